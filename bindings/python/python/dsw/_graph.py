"""The ways to make a graph."""

import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any, Self

from . import _dsw
from ._errors import InputError
from ._tables import is_instance

Column = str | int


class Graph(_dsw.Core):
    """An immutable graph, which any number of threads may query.

    Make one with from_edges, from_networkx, from_scipy or open.
    """

    __module__ = "dsw"

    @classmethod
    def from_edges(
        cls,
        table: Any,
        source: Column = "source",
        target: Column = "target",
        label: Column | None = None,
        cost: Column | None = None,
        id: Column | None = None,
        *,
        directed: bool = True,
        vertices: Iterable[str | int] | None = None,
        vertex_labels: Any = None,
        decimals: int | None = None,
    ) -> Self:
        """Builds a graph with one edge for each row.

        table: an Arrow table (pyarrow, polars, DuckDB), a pandas frame, a dict of columns, or tuples.
        source, target: the columns of the vertices, which are all strings or all integers. A column is
            given by name or by position. Plain tuples hold the named columns in this order.
        label: a column with a label, or a list of labels, for each edge.
        cost: a column of numbers that are not negative. Without it, each edge costs 1.
        id: a column of distinct strings or integers. Without it, an edge's id is its row, from 0.
        directed: False lets every edge be taken either way.
        vertices: adds vertices that may have no edge.
        vertex_labels: maps vertices to a label or a list; or a table with "vertex" and "label" columns.
        decimals: the places to which costs are rounded. By default floats get those they need, within
            15 digits for the largest cost and 19 for the sum of all.
        """
        if isinstance(vertices, str | bytes):
            raise InputError(f"vertices must be a collection, not the one value {vertices!r}")
        if isinstance(vertex_labels, Mapping):
            vertex_labels = {"vertex": vertex_labels.keys(), "label": vertex_labels.values()}
        listed = None if vertices is None else {"vertex": vertices}
        columns = (source, target, label, cost, id)
        return cls(_dsw.build(table, columns, listed, vertex_labels, directed, decimals))

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        label: str | None = None,
        cost: str | None = None,
        id: str | None = None,
        *,
        vertex_label: str | None = None,
        decimals: int | None = None,
    ) -> Self:
        """Copies a Graph, DiGraph, MultiGraph or MultiDiGraph. The arguments name its attributes.

        Without `id`, an edge's id is its place in `graph.edges`. A label may be missing; a cost or an id
        may not. Nodes may be any objects, but only strings or integers can be saved or go to Arrow.
        """
        if not is_instance(graph, "networkx", "Graph"):
            raise TypeError(f"a networkx graph is needed, not {type(graph).__name__}")
        nodes = list(graph)
        plain = all(isinstance(node, str) for node in nodes) or all(map(is_signed_word, nodes))
        vertex = dict(zip(nodes, nodes if plain else range(len(nodes)), strict=True))
        edges = list(graph.edges(data=True))
        table: dict[str, list[Any]] = {
            "source": [vertex[source] for source, _, _ in edges],
            "target": [vertex[target] for _, target, _ in edges],
        }
        if label is not None:
            table["label"] = [data.get(label, []) for _, _, data in edges]
        for role, attribute in (("cost", cost), ("id", id)):
            if attribute is not None:
                table[role] = edge_attribute(edges, attribute)
        labelled = None
        if vertex_label is not None:
            labelled = [(vertex[node], data.get(vertex_label, [])) for node, data in graph.nodes(data=True)]
        columns = [role if role in table else None for role in ("source", "target", "label", "cost", "id")]
        listed = {"vertex": vertex.values()}
        storage = _dsw.build(table, columns, listed, labelled, graph.is_directed(), decimals)
        return cls(storage, None if plain else nodes)

    @classmethod
    def from_scipy(
        cls,
        matrix: Any,
        label: str | None = None,
        *,
        costs: bool = True,
        directed: bool = True,
        decimals: int | None = None,
    ) -> Self:
        """A view of a square sparse matrix: each stored entry (i, j) is an edge from i to j.

        The arrays of a CSR or CSC matrix are read in place, so do not change them while the graph
        lives. Other formats are first converted to CSR. An edge's id is its place in `matrix.data`.

        label: the label of every edge.
        costs: False ignores the values. Integers of 32 or 64 bits are read in place, and other values
            are rounded into a column of their own.
        directed: False lets each entry be taken either way, so give one triangle of a symmetric matrix.
        """
        if not hasattr(matrix, "tocsr"):
            raise TypeError(f"a scipy sparse matrix is needed, not {type(matrix).__name__}")
        if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"the matrix must be square, and its shape is {matrix.shape}")
        if matrix.format not in ("csr", "csc"):
            matrix = matrix.tocsr()
        import numpy

        data = matrix.data if costs else None
        if data is not None and data.dtype.kind in "biu" and data.dtype.itemsize < 4:
            data = data.astype("int32")
        offsets, neighbours = numpy.ascontiguousarray(matrix.indptr), numpy.ascontiguousarray(matrix.indices)
        data = None if data is None else numpy.ascontiguousarray(data[: offsets[-1]])
        by_column = matrix.format == "csc"
        return cls(
            _dsw.view(matrix.shape[0], offsets, neighbours, data, by_column, directed, label, decimals)
        )

    @classmethod
    def open(cls, path: str | os.PathLike[str], *, verify: bool = True) -> Self:
        """Maps a saved graph into memory, where processes share it.

        With verify=False the checksums are not read, so opening takes constant time.
        """
        return cls(_dsw.open_file(path, verify))

    def __repr__(self) -> str:
        return f"<dsw.Graph with {self.vertex_count:,} vertices and {self.edge_count:,} edges>"

    def __reduce__(self) -> Any:
        raise TypeError("a graph cannot be pickled; save it, and open the file in the other process")


def is_signed_word(node: object) -> bool:
    return isinstance(node, numbers.Integral) and not isinstance(node, bool) and -(2**63) <= int(node) < 2**63


def edge_attribute(edges: list[tuple[Any, Any, Mapping[str, Any]]], name: str) -> list[Any]:
    for row, (source, target, data) in enumerate(edges):
        if name not in data:
            raise InputError(f"row {row}: the edge from {source!r} to {target!r} has no attribute {name!r}")
    return [data[name] for _, _, data in edges]
