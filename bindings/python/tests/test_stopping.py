"""Ctrl-C, limits, failing callbacks and progress. bench/overhead.py times how soon Ctrl-C acts."""

import contextlib
import itertools
import os
import signal
import threading

import pyarrow
import pytest

import dsw
from support import clique, edges_of, ladder, random_graph, random_pairs, rows_of


def endless_search(**options):
    """It tries every order of 18 vertices, and none gives a path."""
    edges = [*itertools.permutations(range(20), 2), *((0, leaf) for leaf in range(20, 40))]
    return dsw.Graph.from_edges(edges).paths(".{20}", [1, 2], [3, 4], mode="acyclic", **options)


@contextlib.contextmanager
def handling(number, handler):
    before = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, before)


READERS = {
    "next": next,
    "count": dsw.Paths.count,
    "counts": lambda paths: next(paths.counts()),
    "distances": lambda paths: next(paths.distances()),
    "batches": lambda paths: next(paths.batches()),
    "edge_set": dsw.Paths.edge_set,
    "seek": lambda paths: paths.seek(5),
    "stream": pyarrow.table,
}


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("reader", READERS)
def test_ctrl_c_stops_every_reader(reader, threads):
    """The signal comes from a Python thread, which can run only because the search frees the GIL."""
    searching = threading.Event()
    sender = threading.Thread(target=lambda: searching.wait() and os.kill(os.getpid(), signal.SIGINT))
    paths = endless_search(threads=threads, timeout=60, progress=lambda *_: searching.set())
    with handling(signal.SIGINT, signal.default_int_handler), pytest.raises(KeyboardInterrupt):
        sender.start()
        try:
            READERS[reader](paths)
        finally:
            searching.set()
            sender.join()


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("in_batches", [False, True])
def test_an_interrupted_answer_goes_on_and_loses_nothing(in_batches, threads):
    graph, pairs = random_graph(50_000, 150_000), random_pairs(50_000, 4000, seed=1)
    paths, found, interrupts = graph.paths(".+", pairs=pairs, threads=threads), [], 0
    items = paths.batches() if in_batches else paths

    def read():
        found.extend(items)

    def interrupt(_, frame):
        if frame.f_code is read.__code__ and interrupts < 20:
            raise KeyboardInterrupt

    with handling(signal.SIGALRM, interrupt):
        signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
        while True:
            try:
                read()
                break
            except KeyboardInterrupt:
                interrupts += 1
        signal.setitimer(signal.ITIMER_REAL, 0)
    if in_batches:
        rows = [row for batch in found for row in pyarrow.record_batch(batch).to_pylist()]
    else:
        rows = rows_of(found)
    assert interrupts > 0
    assert rows == rows_of(graph.paths(".+", pairs=pairs))


def test_an_interrupt_inside_a_batch_comes_at_once_and_keeps_its_rows():
    interrupts = [KeyboardInterrupt]

    def keep(vertex):
        if vertex == 40 and interrupts:
            raise interrupts.pop()
        return True

    pairs = [(vertex, vertex + 1) for vertex in range(0, 50, 10)]
    paths = ladder(50).paths(".", pairs=pairs, vertex_filter=keep)
    with pytest.raises(KeyboardInterrupt):
        next(paths.batches())
    expected = edges_of(ladder(50).paths(".", pairs=pairs))
    assert pyarrow.table(paths)["edges"].to_pylist() == edges_of(paths) == expected


@pytest.mark.parametrize("threads", [1, 2])
def test_timeout(threads):
    with pytest.raises(dsw.TimeLimitError) as caught:
        next(endless_search(timeout=0.02, threads=threads))
    assert isinstance(caught.value, TimeoutError)


@pytest.mark.parametrize("threads", [1, 2])
def test_memory(threads):
    graph = random_graph(50_000, 150_000)
    with pytest.raises(dsw.MemoryLimitError, match="budget is 50000"):
        list(graph.paths(".+", range(8), memory=50_000, threads=threads))
    assert len(list(graph.paths(".+", range(8), memory=10**8, threads=threads).distances())) > 50_000


def test_an_error_reaches_an_arrow_consumer():
    with pytest.raises(OSError, match="TimeLimitError"):
        pyarrow.table(endless_search(timeout=0.02))


@pytest.mark.parametrize("threads", [1, 2])
def test_a_callbacks_exception_comes_out_unchanged(threads):
    failure = KeyError("mine")

    def fail(*_):
        raise failure

    with pytest.raises(KeyError) as caught:
        list(ladder(5).paths(".+", [0, 1], edge_filter=fail, threads=threads))
    assert caught.value is failure


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_rises_to_the_end(threads):
    reports, pairs = [], random_pairs(50_000, 4000, seed=1)
    graph = random_graph(50_000, 150_000)
    list(graph.paths(".+", pairs=pairs, threads=threads, progress=lambda *report: reports.append(report)))
    assert reports == sorted(reports)
    assert reports[-1][:2] == (4000, 4000)


def test_the_bar_shows_only_for_long_work(capsys):
    list(clique(4).paths(".", 0, progress=True))
    assert capsys.readouterr().err == ""
    with pytest.raises(dsw.TimeLimitError):
        next(endless_search(timeout=1, progress=True))
    assert "] 0/2, " in capsys.readouterr().err
