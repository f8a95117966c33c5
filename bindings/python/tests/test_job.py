"""What a Spark task does with its rows, without Spark."""

import pyarrow
import pytest

import dsw
from dsw._job import Job
from support import ladder, ladder_edges, random_graph, random_pairs, rows_of


def batches(graph, ends, output="paths", errors="fail", query=".+", **options):
    job = Job(query, output, errors, options)
    columns = [pyarrow.array(column) for column in zip(*ends, strict=True)]
    return job.run(
        graph, job.schema(graph), [pyarrow.record_batch(columns, ["source", "target"][: len(columns)])]
    )


def rows(*arguments, **options):
    return [row for batch in batches(*arguments, **options) for row in batch.to_pylist()]


def test_pairs_in_several_groups():
    graph, pairs = random_graph(200, 600), random_pairs(200, 2500, seed=7)
    assert rows(graph, pairs) == [row for pair in pairs for row in rows_of(graph.paths(".+", *pair))]
    counts = [tuple(row.values()) for row in rows(graph, pairs, "counts")]
    assert counts == list(graph.paths(".+", pairs=pairs).counts())


def test_a_source_that_comes_twice_is_answered_twice():
    found = [tuple(row.values()) for row in rows(ladder(2), [(0,), (1,), (0,)], "distances")]
    assert sorted(found) == [(0, 1, 1), (0, 1, 1), (0, 2, 2), (0, 2, 2), (1, 2, 1)]


def test_a_huge_answer_streams():
    assert next(batches(ladder(60), [(0, 60)])).num_rows > 0


@pytest.mark.parametrize("output", ["paths", "distances", "counts"])
def test_a_bad_row_spoils_no_other(output):
    ends = [(0, 1), (0, 99), (None, 1), (1, 3)]
    found = rows(ladder(3), ends, output, "row")
    assert [(row["source"], row["target"], row["error"]) for row in found if row["error"]] == [
        (0, 99, "UnknownVertexError: the vertex 99 is not in the graph"),
        (None, 1, "InputError: the source is null"),
    ]
    assert [row for row in found if not row["error"]] == rows(ladder(3), [(0, 1), (1, 3)], output, "row")
    with pytest.raises(dsw.UnknownVertexError, match="from 0 to 99: "):
        rows(ladder(3), ends, output)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("ends", [[(0, 9), (1, 9), (20, 22), (2, 9)], [(0,), (1,), (20,), (30,)]])
def test_a_failure_half_way_repeats_no_row(ends, threads):
    edges = [(*edge, 1) for edge in ladder_edges(9)] + [
        (20, 23, 1),
        (20, 21, 2),
        (21, 21, 0),
        (21, 22, 1),
        (30, 0, 1),
    ]
    graph = dsw.Graph.from_edges(edges, cost="cost")
    found = rows(graph, ends, errors="row", cheapest=True, threads=threads)
    assert found == [row for one in ends for row in rows(graph, [one], errors="row", cheapest=True)]
    assert [row["error"].split(":")[0] for row in found if row["error"]] == ["InfiniteError"]


def test_what_spark_cannot_hold_is_refused():
    fits, too_many = rows(ladder(130), [(0, 126), (0, 130)], "counts", "row")
    assert fits["count"] == 2**126 and "over 38 digits" in too_many["error"]
    with pytest.raises(dsw.Error, match=r"2\*\*63 or more"):
        rows(dsw.Graph.from_edges([(1, 2**63)]), [(1,)])


@pytest.mark.parametrize("options", [{"output": "walks"}, {"errors": "skip"}, {"ordered": False}])
def test_bad_options(options):
    with pytest.raises(dsw.InputError, match=next(iter(options))):
        rows(ladder(1), [(0, 1)], **options)
