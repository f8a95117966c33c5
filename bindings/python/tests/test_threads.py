"""Threads of the package, and threads of the user."""

import itertools
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pyarrow
import pytest

import dsw
from support import ladder, random_graph, random_pairs, rows_of

GRAPH = random_graph(150, 400)
ENDS = {
    "pairs": {"pairs": random_pairs(150, 3000, seed=2)},
    "all to all": {},
    "some to all": {"source": range(0, 150, 3)},
    "all to some": {"target": range(0, 150, 3)},
    "some to one": {"source": range(100), "target": 7},
    "one to some": {"source": 7, "target": range(100)},
    "some to some": {"source": range(50), "target": range(40, 60)},
}


@pytest.mark.parametrize("threads", [2, 5])
@pytest.mark.parametrize("ends", ENDS)
def test_threads_give_the_same_rows_in_the_same_order(ends, threads):
    alone, shared = GRAPH.paths(".+", **ENDS[ends]), GRAPH.paths(".+", **ENDS[ends], threads=threads)
    expected = pyarrow.table(alone)
    assert expected.num_rows > 50
    assert pyarrow.table(shared).equals(expected)
    assert list(shared.distances()) == list(alone.distances())
    assert rows_of(itertools.islice(shared, 50)) == expected.slice(0, 50).to_pylist()
    assert shared.count() == expected.num_rows
    assert pyarrow.table(shared).equals(expected.slice(50))
    shared.seek(9)
    assert pyarrow.table(shared).equals(expected.slice(9))


def test_what_needs_one_thread_says_so():
    paths = GRAPH.paths(".+", threads=2)
    next(paths)
    with pytest.raises(dsw.InputError, match="threads=1"):
        paths.multiplicity()


def test_workers_do_not_run_ahead_without_bound():
    paths = ladder(60).paths(".+", [0, 1, 2], [59, 60], threads=2)
    assert [path.source for path in itertools.islice(paths, 3)] == [0, 0, 0]


def test_many_python_threads_share_a_graph():
    def answer(source):
        return rows_of(GRAPH.paths(f".{{1,{source}}}", source, edge_filter=lambda edge, *_: edge % 7))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(answer, range(1, 150))) == list(map(answer, range(1, 150)))


def test_python_exits_cleanly_while_workers_call_it():
    script = """if True:
        import dsw
        graph = dsw.Graph.from_edges([(n, (n * 7 + k) % 3000) for n in range(3000) for k in range(3)])
        paths = graph.paths(".+", threads=3, edge_filter=lambda *step: True)
        print(next(paths).distance)
    """
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert (done.stdout, done.stderr) == ("1\n", "")
