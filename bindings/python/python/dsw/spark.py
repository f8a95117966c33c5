"""Answers a DataFrame of pairs or sources on a Spark cluster. It needs the extra dsw-graph[spark].

Each worker maps the whole graph, and answers the rows of its partitions. Nothing is shuffled, and
Spark alone schedules and retries the tasks.
"""

import functools
import hashlib
import os
import shutil
import uuid
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal

try:
    import pyarrow
    from pyspark import SparkContext, SparkFiles
    from pyspark.sql import DataFrame
    from pyspark.sql.pandas.types import from_arrow_schema
except ImportError as error:
    raise ImportError(f"dsw.spark needs {error.name}: install dsw-graph[spark]") from error

from ._errors import InputError
from ._graph import Graph
from ._job import Job

__all__ = ["paths"]


def paths(
    graph: str | os.PathLike[str] | DataFrame,
    ends: DataFrame,
    query: str,
    *,
    output: Literal["paths", "distances", "counts"] = "paths",
    errors: Literal["fail", "row"] = "fail",
    directed: bool = True,
    ship: bool = True,
    verify: bool = True,
    **options: Any,
) -> DataFrame:
    """Gives the columns source, target and distance, and then vertices and edges, or count.

    graph: a saved graph on the driver's file system; or a DataFrame with the columns source and target,
        and perhaps label, cost and id, which the driver collects and saves.
    ends: a DataFrame with the columns source and target. With source alone, each goes to all vertices.
    output: a row for each path, or for each pair with its distance, or with its count as well.
    errors: what happens when a row of `ends` meets a limit, has an endless answer or names no vertex.
        "row" adds the column error, and gives one row with the message there, after any found before.
    directed: False makes the edges of a DataFrame undirected.
    ship: False says that every worker has the file at the same path already.
    verify: False opens the file without reading its checksums.
    options: those of Graph.paths. The timeout and the memory are for each row of `ends`.
    """
    if isinstance(graph, Graph):
        raise TypeError("workers need the graph as a file: save it, and give its path")
    if not isinstance(ends, DataFrame):
        raise TypeError(f"the ends must be a Spark DataFrame, not {type(ends).__name__}")
    columns = columns_among(ends, "source", "target")
    if "source" not in columns:
        raise InputError(f"the ends have no column 'source'; their columns are {ends.columns}")
    if "target" not in columns and len(ends.columns) > 1:
        raise InputError(
            f"the ends have no column 'target' among {ends.columns}; "
            "for paths to all vertices, select the column 'source' alone"
        )
    job = Job(query, output, errors, options)
    context = ends.sparkSession.sparkContext
    if isinstance(graph, DataFrame):
        if not ship:
            raise InputError("a DataFrame of edges must be shipped")
        file = staging_folder() / f"{uuid.uuid4().hex}.dsw"
        build(graph, directed).save(file)
    elif not directed:
        raise InputError("directed=False is for a DataFrame of edges; a saved graph has its own directions")
    else:
        file = Path(graph).resolve()
    # This checks the file and the query once, before any task starts.
    schema = job.schema(Graph.open(file, verify=False))
    name = send(context, file) if ship else str(file)
    version = identity(file)

    def answer(batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
        opened = open_once(SparkFiles.get(name) if ship else name, version, verify)
        return job.run(opened, schema, batches)

    # Sorting brings the rows of a source together, so that they share a search.
    return select(ends, columns).sortWithinPartitions("source").mapInArrow(answer, from_arrow_schema(schema))


def columns_among(frame: DataFrame, *roles: str) -> dict[str, str]:
    """The column for each role that has one. As in Spark, case does not matter, but an exact name comes first."""
    names = {name.lower(): name for name in frame.columns} | {name: name for name in frame.columns}
    return {role: names[role] for role in roles if role in names}


def select(frame: DataFrame, columns: dict[str, str]) -> DataFrame:
    return frame.select(*columns.values()).toDF(*columns)


def build(edges: DataFrame, directed: bool) -> Graph:
    columns = columns_among(edges, "source", "target", "label", "cost", "id")
    if not {"source", "target"} <= columns.keys():
        raise InputError(f"the edges need the columns 'source' and 'target'; theirs are {edges.columns}")
    label, cost, id = (role if role in columns else None for role in ("label", "cost", "id"))
    table = select(edges, columns).toArrow()
    return Graph.from_edges(table, label=label, cost=cost, id=id, directed=directed)


def staging_folder() -> Path:
    """Spark deletes it when the application ends."""
    folder = Path(SparkFiles.getRootDirectory(), "dsw-graphs")
    folder.mkdir(exist_ok=True)
    return folder


def identity(file: Path) -> str:
    """It changes when a graph is saved over the file."""
    status = file.stat()
    facts = (str(file), status.st_ino, status.st_size, status.st_mtime_ns)
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:32]


def send(context: SparkContext, file: Path) -> str:
    """Ships a file, unless it was shipped before, and gives its name on the workers.

    Spark knows files by their last name alone, so each version of each graph gets a name of its own.
    """
    staged = staging_folder() / f"{identity(file)}.dsw"
    if not os.path.exists(SparkFiles.get(staged.name)):
        staged.unlink(missing_ok=True)
        try:
            os.link(file, staged)
        except OSError:
            shutil.copyfile(file, staged)
        context.addFile(str(staged))
    return staged.name


@functools.lru_cache(maxsize=4)
def open_once(path: str, version: str, verify: bool) -> Graph:
    """A worker process serves many tasks. `version` only keeps it from using a replaced file."""
    return Graph.open(path, verify=verify)
