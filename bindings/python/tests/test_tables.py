"""Each way to make a graph."""

import collections
import decimal
import subprocess
import sys

import duckdb
import networkx
import numpy
import pandas
import polars
import pyarrow
import pytest
from scipy import sparse

import dsw
from support import BANK, BANK_ANSWER, BANK_QUERY, ROOT, bank, edges_of

NAMES = ["source", "target", "label", "id"]
COLUMNS = dict(zip(NAMES, map(list, zip(*BANK, strict=True)), strict=True))
Row = collections.namedtuple("Row", NAMES)


def with_types(text, labels):
    return pyarrow.table(COLUMNS).cast(pyarrow.schema(zip(NAMES, [text, text, labels, text], strict=True)))


def in_slices():
    padded = pyarrow.concat_tables([pyarrow.table(COLUMNS)] * 2).combine_chunks()
    return pyarrow.concat_tables([padded.slice(8, 3), padded.slice(2, 0), padded.slice(3, 5)])


TABLES = {
    "tuples": lambda: BANK,
    "generator": lambda: iter(BANK),
    "named tuples": lambda: [Row(*row) for row in BANK],
    "dicts": lambda: [Row(*row)._asdict() for row in BANK],
    "dict of columns": lambda: COLUMNS,
    "pyarrow": lambda: pyarrow.table(COLUMNS),
    "record batch": lambda: pyarrow.record_batch(COLUMNS),
    "reader": lambda: pyarrow.table(COLUMNS).to_reader(max_chunksize=3),
    "slices": in_slices,
    "large types": lambda: with_types(pyarrow.large_string(), pyarrow.large_list(pyarrow.large_string())),
    "dictionaries": lambda: with_types(
        pyarrow.dictionary(pyarrow.int8(), pyarrow.string()), pyarrow.list_(pyarrow.string())
    ),
    "polars": lambda: polars.DataFrame(COLUMNS),
    "polars categories": lambda: polars.DataFrame(COLUMNS).cast({"source": polars.Categorical}),
    "duckdb": lambda: duckdb.from_arrow(pyarrow.table(COLUMNS)),
    "pandas": lambda: pandas.DataFrame(COLUMNS, index=range(8, 0, -1)).assign(other=object()),
    "pandas categories": lambda: pandas.DataFrame(COLUMNS).astype({"source": "category"}),
}


@pytest.mark.parametrize("kind", TABLES)
def test_each_kind_of_table(kind):
    graph = dsw.Graph.from_edges(TABLES[kind](), label="label", id="id")
    paths = list(graph.paths(*BANK_QUERY))
    assert edges_of(paths) == BANK_ANSWER
    assert (paths[0].vertices, paths[0].distance) == (["Alix", "Dan", "Cassie", "Bob"], 3)
    assert (graph.vertex_count, graph.edge_count, graph.labels) == (5, 8, ["h", "s"])


def test_pandas_without_pyarrow(monkeypatch):
    frame = pandas.DataFrame(COLUMNS, dtype=object)
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    assert edges_of(dsw.Graph.from_edges(frame, label="label", id="id").paths(*BANK_QUERY)) == BANK_ANSWER


def test_no_optional_package_is_imported():
    script = """if True:
        import sys, dsw
        list(dsw.Graph.from_edges([(1, 2)]).paths("."))
        print(sorted({"numpy", "pandas", "pyarrow", "pyspark", "networkx", "scipy"} & set(sys.modules)))
    """
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "[]\n"


@pytest.mark.parametrize("kind", ["int8", "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64"])
def test_integers_come_back_as_given(kind):
    least, most = int(numpy.iinfo(kind).min), int(numpy.iinfo(kind).max)
    columns = {"source": numpy.array([most, least], kind), "target": numpy.array([least, 7], kind)}
    for table in (columns, pyarrow.table(columns), numpy.column_stack(list(columns.values()))):
        graph = dsw.Graph.from_edges(table)
        assert [path.vertices for path in graph.paths(".+", columns["source"][0], 7)] == [[most, least, 7]]
        assert pyarrow.table(graph.paths("./."))["vertices"].to_pylist() == [[most, least, 7]]


def test_strings_come_back_as_given(tmp_path):
    names = ["1", "01", "", " é\n", "a\0b", "longer than the twelve bytes of a view"]
    dsw.Graph.from_edges(polars.DataFrame({"source": names[:-1], "target": names[1:]})).save(tmp_path / "g")
    graph = dsw.Graph.open(tmp_path / "g")
    assert next(graph.paths(".+", names[0], names[-1])).vertices == names
    assert "1" in graph and 1 not in graph


def test_many_rows_with_uneven_labels():
    rows = 40_000
    labels = [["a"]] * 20_000 + [[], ["a", "b"]] + [["b"]] * (rows - 20_002)
    table = pyarrow.table({"source": range(rows), "target": range(1, rows + 1), "label": labels})
    graph = dsw.Graph.from_edges(table.to_reader(max_chunksize=17_000), label="label", cost="source")
    [path] = graph.paths("a+/!(a|b)/[a&b]/b+", 0, rows, cheapest=True)
    assert (path.edges, path.distance) == (list(range(rows)), sum(range(rows)))


def test_a_structured_array():
    table = numpy.array([(0.1, 2, 1)], [("km", "float32"), ("target", "int8"), ("source", "int8")])
    assert list(dsw.Graph.from_edges(table, cost="km").paths(".", cheapest=True).distances()) == [(1, 2, 0.1)]


def test_columns_by_position_and_integer_labels():
    graph = dsw.Graph.from_edges([(7, "b", "a")], source=2, target=1, label=0)
    assert [path.vertices for path in graph.paths("7")] == [["a", "b"]]


@pytest.mark.parametrize("table", [[], pyarrow.table({"source": [], "target": []})])
def test_no_edges(table):
    assert list(dsw.Graph.from_edges(table).paths(".*")) == []
    alone = dsw.Graph.from_edges(table, vertices=["a"])
    assert [(path.vertices, path.edges) for path in alone.paths(".*")] == [(["a"], [])]


def triangle(costs, **options):
    table = {"source": [0, 1, 0], "target": [1, 2, 2], "cost": costs}
    table = pyarrow.table(table) if isinstance(costs, pyarrow.Array) else table
    graph = dsw.Graph.from_edges(table, cost="cost", **options)
    return [(path.edges, path.distance) for path in graph.paths(".+", 0, 2, cheapest=True)], graph.decimals


@pytest.mark.parametrize(
    "costs",
    [
        [0.1, 0.2, 0.3],
        pyarrow.array([0.1, 0.2, 0.3]),
        pyarrow.array([0.1, 0.2, 0.3], pyarrow.float32()),
        numpy.array([0.1, 0.2, 0.3], "float32"),
        pandas.Series([0.1, 0.2, 0.3], dtype="float32"),
        [decimal.Decimal(text) for text in ("0.1", "0.2", "0.3")],
        pyarrow.array([decimal.Decimal(text) for text in ("0.10", "0.20", "0.30")]),
        [0.1, 0.2, 0.1 + 0.2],
    ],
)
def test_float_costs_tie_as_their_decimals_do(costs):
    assert triangle(costs) == ([([0, 1], 0.3), ([2], 0.3)], 1)


def test_rounding():
    assert triangle([1 / 3, 1 / 3, 1.0]) == ([([0, 1], 0.66666666666666)], 14)
    assert triangle([0.104, 0.2, 0.295], decimals=2) == ([([0, 1], 0.3), ([2], 0.3)], 2)
    assert triangle([2**62, 1, 2**62 + 2]) == ([([0, 1], 2**62 + 1)], 0)


@pytest.mark.parametrize(
    ("kind", "there", "back"),
    [
        (networkx.DiGraph, 1, 0),
        (networkx.Graph, 1, 1),
        (networkx.MultiDiGraph, 2, 0),
        (networkx.MultiGraph, 2, 2),
    ],
)
def test_networkx(kind, there, back):
    source = kind()
    source.add_node("alone")
    source.add_node("b", role="Hub")
    source.add_edges_from([("a", "b"), ("a", "b")], by="road", km=1.5)
    source.add_edge("b", "c", km=2)
    graph = dsw.Graph.from_networkx(source, label="by", cost="km", vertex_label="role")
    paths = list(graph.paths("road/@Hub/.", "a", "c", cheapest=True))
    assert [(path.vertices, path.distance) for path in paths] == [(["a", "b", "c"], 3.5)] * there
    assert {frozenset(list(source.edges)[path.edges[0]][:2]) for path in paths} == {frozenset("ab")}
    assert graph.paths(".+", "c", "a").count() == back
    assert "alone" in graph


def test_networkx_nodes_of_any_type():
    grid = networkx.grid_2d_graph(3, 3)
    graph, ends = dsw.Graph.from_networkx(grid), ((0, 0), (2, 2))
    expected = sorted(networkx.all_shortest_paths(grid, *ends))
    assert sorted(path.vertices for path in graph.paths(".+", *ends)) == expected
    assert sorted(path.vertices for path in graph.paths(".+", pairs=[ends])) == expected
    assert graph.paths(".", [(0, 0), (1, 1)]).count() == 6


MATRIX = [[0, 1, 5, 0], [0, 0, 2, 0], [0, 0, 0, 1], [0, 0, 0, 0]]


@pytest.mark.parametrize("form", [sparse.csr_array, sparse.csc_array, sparse.csr_matrix, sparse.coo_array])
@pytest.mark.parametrize("kind", ["int8", "int32", "uint64", "float32", "float64"])
def test_scipy(form, kind, tmp_path):
    matrix = form(numpy.array(MATRIX, kind))
    view = dsw.Graph.from_scipy(matrix, "road")
    view.save(tmp_path / "view.dsw")
    for graph in (view, dsw.Graph.open(tmp_path / "view.dsw")):
        [path] = graph.paths("road+", 0, 3, cheapest=True)
        assert (path.vertices, path.distance, matrix.data[path.edges].tolist()) == (
            [0, 1, 2, 3],
            4,
            [1, 2, 1],
        )
        assert list(graph.paths(".+", 3, 0)) == []
    undirected = dsw.Graph.from_scipy(matrix, costs=False, directed=False)
    [path] = undirected.paths(".+", 3, 0, cheapest=True)
    assert (path.vertices, path.distance, matrix.data[path.edges].tolist()) == ([3, 2, 0], 2, [1, 5])


def test_a_view_holds_the_arrays_of_its_matrix_and_reads_them_in_place():
    matrix = sparse.csr_array(numpy.array(MATRIX, "uint64"))
    graph, costs = dsw.Graph.from_scipy(matrix), matrix.data
    del matrix
    # Users must not do this, but nothing shows better that no copy was made.
    costs[0] = 2
    assert list(graph.paths(".", 0, cheapest=True).distances()) == [(0, 1, 2), (0, 2, 5)]


@pytest.mark.parametrize("verify", [True, False])
def test_an_open_graph_outlives_its_file(tmp_path, verify):
    file = tmp_path / "bank.dsw"
    bank().save(str(file))
    graph = dsw.Graph.open(file, verify=verify)
    dsw.Graph.from_edges([(1, 2)]).save(file)
    assert edges_of(graph.paths(*BANK_QUERY)) == BANK_ANSWER
    assert repr(graph) == "<dsw.Graph with 5 vertices and 8 edges>"


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.MultiDiGraph])
def test_the_edges_of_a_networkx_graph_are_tuples(kind):
    graph = dsw.Graph.from_edges(networkx.path_graph(3, kind).edges)
    assert [path.vertices for path in graph.paths(".+", 0, 2)] == [[0, 1, 2]]


def test_closed_and_missing_costs_in_a_graph_that_the_command_saved():
    """`dsw import` saved it from labelled edges with the costs a-b inf, a-c 1, c-b 2, x-y none and b-d inf."""
    graph = dsw.Graph.open(ROOT / "bindings/python/tests/cost_gaps.dsw")
    assert list(graph.paths(".+", "a", cheapest=True).distances()) == [("a", "c", 1), ("a", "b", 3)]
    assert graph.paths(".+", "b", "d", cheapest=True).count() == 0
    assert graph.paths(".+", "b", "d").count() == 1
    assert graph.paths(".+", "b", "d", cheapest=True, edge_cost=lambda *_: 1).count() == 1
    assert graph.paths(".+", "a", cheapest=True, edge_filter=lambda edge, *_: edge != 3).count() == 1
    with pytest.raises(dsw.InputError, match="the edge 4 has no cost"):
        list(graph.paths(".+", "x", cheapest=True))
