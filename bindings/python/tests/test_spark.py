"""dsw.spark on a real cluster of two workers. `make test-engines` runs this file."""

import itertools
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pyarrow
import pytest
from pyspark.errors import PythonException

import dsw
import dsw.spark
from cluster import cluster
from support import BANK, BANK_ANSWER, BANK_QUERY, check_samples, ladder, random_graph, random_pairs, rows_of

VERTICES = 20_000
GRAPH = random_graph(VERTICES, 80_000)
PAIRS = random_pairs(VERTICES, 8000, seed=8)


@pytest.fixture(scope="module")
def spark():
    with cluster(2) as session:
        yield session


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("graph") / "graph.dsw"
    GRAPH.save(path)
    return path


def frame(spark, ends, partitions=2):
    columns = dict(zip(("source", "target"), zip(*ends, strict=True), strict=False))
    return spark.createDataFrame(pyarrow.table(columns)).repartition(partitions)


def collected(answer):
    return sorted(tuple(row.values()) for row in answer.toArrow().to_pylist())


def in_one_process(graph, pairs):
    return sorted(tuple(row.values())[:5] for row in rows_of(graph.paths(".+", pairs=pairs)))


def test_the_same_rows_as_one_process(spark, file):
    before, expected = file.stat(), in_one_process(GRAPH, PAIRS)
    assert len(expected) > len(PAIRS)
    assert collected(dsw.spark.paths(file, frame(spark, PAIRS), ".+")) == expected
    assert (file.stat().st_mode, file.stat().st_mtime_ns) == (before.st_mode, before.st_mtime_ns)


def test_sources_and_counts_share_one_shipped_file(spark, file):
    sources = frame(spark, [(source,) for source in range(50)])
    distances = dsw.spark.paths(file, sources, ".{1,3}", output="distances")
    shipped = len(spark.sparkContext.listFiles)
    counts = dsw.spark.paths(file, sources, ".{1,3}", output="counts")
    assert len(spark.sparkContext.listFiles) == shipped
    assert collected(distances) == sorted(GRAPH.paths(".{1,3}", range(50)).distances())
    assert collected(counts) == sorted(GRAPH.paths(".{1,3}", range(50)).counts())


def test_a_frame_of_edges(spark):
    edges = spark.createDataFrame(BANK, "source string, Target string, LABEL array<string>, Id string")
    query, *ends = BANK_QUERY
    assert dsw.spark.paths(edges, frame(spark, [ends]), query).toArrow()["edges"].to_pylist() == BANK_ANSWER


@pytest.mark.parametrize("ship", [True, False])
def test_a_file_that_is_saved_again_is_read_again(spark, tmp_path, ship):
    for target in (1, 2):
        dsw.Graph.from_edges([(0, target)]).save(tmp_path / "graph.dsw")
        ends = frame(spark, [(0,)] * 4)
        answer = dsw.spark.paths(tmp_path / "graph.dsw", ends, ".", output="distances", ship=ship)
        assert collected(answer) == [(0, target, 1)] * 4


def test_a_limit_gives_a_row_or_fails_the_job(spark, tmp_path):
    ladder(50_000).save(tmp_path / "ladder.dsw")
    arguments = (tmp_path / "ladder.dsw", frame(spark, [(0, 2), (1, 50_000), (3, 4)], 1), ".+")
    options = {"output": "distances", "memory": 100_000}
    near, far, other = collected(dsw.spark.paths(*arguments, **options, errors="row"))
    assert (near, far[:3], other) == ((0, 2, 2, None), (1, 50_000, None), (3, 4, 1, None))
    assert far[3].startswith("MemoryLimitError: ")
    with pytest.raises(PythonException, match="MemoryLimitError: from 1 to 50000"):
        dsw.spark.paths(*arguments, **options).collect()


def test_a_huge_answer_streams(spark, tmp_path):
    ladder(60).save(tmp_path / "ladder.dsw")
    rows = dsw.spark.paths(tmp_path / "ladder.dsw", frame(spark, [(0, 60)], 1), ".+").take(3)
    assert [row.distance for row in rows] == [60, 60, 60]


def test_mistakes_are_found_before_any_task_starts(spark, file):
    ends = spark.createDataFrame([], "source long, target long")
    with pytest.raises(dsw.QueryError):
        dsw.spark.paths(file, ends, "a//")
    with pytest.raises(dsw.InputError, match="no column 'target'"):
        dsw.spark.paths(file, ends.withColumnRenamed("target", "to"), ".")
    with pytest.raises(dsw.InputError, match="the edges need"):
        dsw.spark.paths(ends.toDF("src", "dst"), ends, ".")
    with pytest.raises(TypeError, match="save it"):
        dsw.spark.paths(GRAPH, ends, ".")
    with pytest.raises(TypeError, match="Spark DataFrame"):
        dsw.spark.paths(file, PAIRS, ".")
    with pytest.raises(FileNotFoundError):
        dsw.spark.paths(file.with_name("absent.dsw"), ends, ".")
    with pytest.warns(dsw.UnknownLabelWarning):
        dsw.spark.paths(file, ends, "knows")


def test_the_manuals_sample(spark, tmp_path):
    check_samples("scale.md", tmp_path)


def ancestors(process):
    while process > 1:
        process = int(Path(f"/proc/{process}/stat").read_text().rpartition(")")[2].split()[1])
        yield process


def executor_above(process):
    """The worker's JVM. It must descend from this process, as nothing else is ours to kill."""
    line = list(ancestors(process))
    assert os.getpid() in line
    own = itertools.takewhile(lambda ancestor: ancestor != os.getpid(), line)
    return next(pid for pid in own if b"ExecutorBackend" in Path(f"/proc/{pid}/cmdline").read_bytes())


def test_a_worker_killed_half_way_changes_no_row(spark, tmp_path):
    # Tasks sort their pairs, so thousands of rows are given before a search meets this lone vertex.
    middle, stopped = VERTICES // 2 + 1, str(tmp_path / "stopped")
    edges = [(2 * source, 2 * target) for source, target in random_pairs(VERTICES // 2, 20_000, seed=9)]
    graph = dsw.Graph.from_edges([*edges, (middle, 1)], vertices=range(VERTICES))
    graph.save(tmp_path / "graph.dsw")
    pairs = [(source & ~1, target & ~1) for source, target in PAIRS] + [(middle, 1)]

    def stop_once(vertex):
        """The first worker to get here leaves its process id in a link, and waits to be killed."""
        if vertex == middle and not os.path.lexists(stopped):
            os.symlink(str(os.getpid()), stopped)
            time.sleep(120)
        return True

    answer = dsw.spark.paths(tmp_path / "graph.dsw", frame(spark, pairs), ".+", vertex_filter=stop_once)
    with ThreadPoolExecutor(1) as pool:
        rows = pool.submit(collected, answer)
        while not os.path.lexists(stopped):
            assert not rows.done(), rows.exception()
            time.sleep(0.05)
        os.kill(executor_above(int(os.readlink(stopped))), signal.SIGKILL)
        assert rows.result() == in_one_process(graph, pairs)
