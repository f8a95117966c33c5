"""What a Spark task does with its rows. It takes and gives Arrow batches, and knows nothing of Spark."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import pyarrow
import pyarrow.compute

from ._dsw import Paths
from ._errors import Error, InfiniteError, InputError, LimitError, UnknownVertexError
from ._graph import Graph

# How many rows of the input go into one search.
GROUP = 1024
COUNTS_IN_A_BATCH = 8192
COUNT = pyarrow.decimal128(38, 0)
# What one row of the input may meet. Any other error is the whole job's.
ROW_ERRORS = (LimitError, InfiniteError, UnknownVertexError, InputError)

# A source and a target, or a source alone.
Ends = tuple[Any, ...]


def spark_type(kind: pyarrow.DataType) -> pyarrow.DataType:
    """Spark has no unsigned integers, and takes only 32-bit offsets."""
    if pyarrow.types.is_large_list(kind):
        return pyarrow.list_(spark_type(kind.value_type))
    return {pyarrow.large_string(): pyarrow.string(), pyarrow.uint64(): pyarrow.int64()}.get(kind, kind)


@dataclass(frozen=True)
class Job:
    query: str
    output: str
    errors: str
    options: dict[str, Any]

    def __post_init__(self) -> None:
        if self.output not in ("paths", "distances", "counts"):
            raise InputError(f"output must be 'paths', 'distances' or 'counts', not {self.output!r}")
        if self.errors not in ("fail", "row"):
            raise InputError(f"errors must be 'fail' or 'row', not {self.errors!r}")
        # A row that is answered again must give its paths in the same order.
        for name in {"source", "target", "pairs", "ordered", "progress"} & self.options.keys():
            raise InputError(f"the option {name} is not for Spark")

    def schema(self, graph: Graph) -> pyarrow.Schema:
        """The schema of the output. Asking for it checks the query and the options."""
        paths = graph.paths(self.query, [], [], **self.options)
        schema = pyarrow.schema(paths if self.output == "paths" else paths.distances())
        fields = [(field.name, spark_type(field.type)) for field in schema]
        fields += [("count", COUNT)] * (self.output == "counts")
        fields += [("error", pyarrow.string())] * (self.errors == "row")
        return pyarrow.schema(fields)

    def run(
        self, graph: Graph, schema: pyarrow.Schema, batches: Iterable[pyarrow.RecordBatch]
    ) -> Iterator[pyarrow.RecordBatch]:
        for batch in batches:
            rows = list(zip(*(column.to_pylist() for column in batch.columns), strict=True))
            for group in groups(rows):
                yield from self.answer_group(graph, schema, group)

    def answer_group(
        self, graph: Graph, schema: pyarrow.Schema, group: list[Ends]
    ) -> Iterator[pyarrow.RecordBatch]:
        """Answers the rows together. If that fails, it goes on row by row from where it stopped."""
        key = "pair" if len(group[0]) == 2 else "source"
        begun: set[Any] = set()
        last, given = None, 0
        try:
            for batch in self.search(graph, group):
                yield conform(batch, schema)
                keys = batch[key]
                begun.update(keys.unique().to_pylist())
                at_the_end = pyarrow.compute.sum(pyarrow.compute.equal(keys, keys[-1])).as_py()
                given = at_the_end + (given if keys[-1].as_py() == last else 0)
                last = keys[-1].as_py()
        except ROW_ERRORS:
            for place, ends in enumerate(group):
                own = place if key == "pair" else ends[0]
                if own == last or own not in begun:
                    yield from self.answer_row(graph, schema, ends, given if own == last else 0)

    def answer_row(
        self, graph: Graph, schema: pyarrow.Schema, ends: Ends, skip: int
    ) -> Iterator[pyarrow.RecordBatch]:
        """Leaves out the first `skip` rows of the answer, which were given already."""
        try:
            for batch in self.search(graph, [ends]):
                if skip < batch.num_rows:
                    yield conform(batch.slice(skip), schema)
                skip = max(0, skip - batch.num_rows)
        except ROW_ERRORS as error:
            if self.errors == "fail":
                raise type(error)(f"from {' to '.join(map(repr, ends))}: {error}") from None
            yield error_row(ends, error, schema)

    def search(self, graph: Graph, group: list[Ends]) -> Iterator[pyarrow.RecordBatch]:
        listed = len(group[0]) == 2
        ends: dict[str, Any] = {"pairs": group} if listed else {"source": [source for (source,) in group]}
        # The driver has warned already.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            paths = graph.paths(self.query, **ends, **self.options)
        if self.output == "counts":
            return count_batches(paths)
        return map(pyarrow.record_batch, (paths if self.output == "paths" else paths.distances()).batches())


def groups(rows: list[Ends]) -> Iterator[list[Ends]]:
    """A list of sources is answered as a set, so a source that comes again waits for a later group."""
    rounds: list[list[Ends]] = []
    seen: dict[Ends, int] = {}
    for ends in rows:
        earlier = 0
        if len(ends) == 1:
            earlier = seen[ends] = seen.get(ends, -1) + 1
        if earlier == len(rounds):
            rounds.append([])
        rounds[earlier].append(ends)
    return (ends[start : start + GROUP] for ends in rounds for start in range(0, len(ends), GROUP))


def count_batches(paths: Paths) -> Iterator[pyarrow.RecordBatch]:
    counts = paths.counts()
    types = {field.name: field.type for field in pyarrow.schema(paths.distances())}
    names = ["pair", "source", "target", "distance", "count"]
    schema = pyarrow.schema(
        (name, {"pair": pyarrow.int64(), "count": COUNT, **types}[name]) for name in names
    )
    rows: list[tuple[Any, ...]] = []
    failure = None
    try:
        for row in counts:
            if row[3] >= 10**COUNT.precision:
                raise LimitError(f"the count has over {COUNT.precision} digits, which Spark cannot hold")
            rows.append((counts.pair, *row))
            if len(rows) == COUNTS_IN_A_BATCH:
                yield pyarrow.record_batch(list(zip(*rows, strict=True)), schema=schema)
                rows = []
    except Error as error:
        failure = error
    if rows:
        yield pyarrow.record_batch(list(zip(*rows, strict=True)), schema=schema)
    if failure:
        raise failure


def conform(batch: pyarrow.RecordBatch, schema: pyarrow.Schema) -> pyarrow.RecordBatch:
    try:
        columns = [
            pyarrow.nulls(batch.num_rows, field.type)
            if field.name == "error"
            else batch[field.name].cast(field.type)
            for field in schema
        ]
    except pyarrow.ArrowInvalid as error:
        raise Error(f"Spark cannot hold an id or a distance of 2**63 or more: {error}") from None
    return pyarrow.record_batch(columns, schema=schema)


def error_row(ends: Ends, error: Exception, schema: pyarrow.Schema) -> pyarrow.RecordBatch:
    """An end of the wrong type for this graph cannot go in its column, so it is null."""
    kind = str if schema.field("source").type == pyarrow.string() else int
    row = {name: end for name, end in zip(("source", "target"), ends, strict=False) if type(end) is kind}
    message = f"{type(error).__name__}: {str(error).removeprefix('row 0: ')}"
    return pyarrow.RecordBatch.from_pylist([{**row, "error": message}], schema=schema)
