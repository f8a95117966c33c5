"""Times the package against the same work from C, and times Ctrl-C and threads. Usage: overhead.py FLOOR

FLOOR is floor.c as a shared library; `make bench-python` sees to that. The two sides of a row take turns,
and each figure is the best of its rounds.
"""

import ctypes
import itertools
import signal
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy
import pyarrow

import dsw
from support import ladder, read_table

ROUNDS = 11
QUERY = ".+"


def race(*calls):
    """The seconds of each call. They must return the same."""
    best, results = [float("inf")] * len(calls), set()
    for _, (place, call) in itertools.product(range(ROUNDS), enumerate(calls)):
        start = time.perf_counter()
        results.add(call())
        best[place] = min(best[place], time.perf_counter() - start)
    if len(results) > 1:
        sys.exit(f"overhead.py: the answers differ: {results}")
    return best


def report(work, figures, target, is_met):
    print(f"{work}: {figures} (target: {target}; {'met' if is_met else 'MISSED'})", flush=True)


def compare(work, from_python, from_c):
    ours, theirs = race(from_python, from_c)
    figures = f"{ours * 1e3:.2f} ms; C: {theirs * 1e3:.2f} ms; {ours / theirs:.2f} x"
    report(work, figures, "1.2 x", ours <= 1.2 * theirs)


def pointer(array):
    return array.ctypes.data_as(ctypes.c_void_p)


def rows_in(answer):
    return sum(batch.num_rows for batch in pyarrow.RecordBatchReader.from_stream(answer))


def share(floor, graph, folder):
    """Both sides map the same file."""
    graph.save(folder / "graph.dsw")
    floor.open_graph(bytes(folder / "graph.dsw"), QUERY.encode())
    return dsw.Graph.open(folder / "graph.dsw")


def one_call(floor, folder):
    graph, count = share(floor, ladder(1000), folder), 20_000
    sources = numpy.arange(count) % 998
    targets = sources + 2
    pairs = list(zip(sources.tolist(), targets.tolist(), strict=True))

    def from_python():
        for source, target in pairs:
            _ = next(graph.paths(QUERY, source, target)).vertices
        return count

    seconds = race(from_python, lambda: floor.first_paths(count, pointer(sources), pointer(targets)))
    ours, theirs = (total / count * 1e6 for total in seconds)
    figures = f"{ours:.2f} µs; C: {theirs:.2f} µs; {ours - theirs:.2f} µs more"
    report("A call with a repeated query, and its first path", figures, "3 µs more", ours - theirs <= 3)


def batches(floor, table, folder):
    graph, end = share(floor, ladder(21), folder), ctypes.c_uint64(21)
    compare(
        "Arrow batches: 2^21 paths of one pair",
        lambda: rows_in(graph.paths(QUERY, 0, end.value)),
        lambda: floor.path_batches(0, ctypes.byref(end)),
    )
    graph = share(floor, dsw.Graph.from_edges(table), folder)
    compare(
        "Arrow batches: Slashdot, all paths from one source",
        lambda: rows_in(graph.paths(QUERY, 0)),
        lambda: floor.path_batches(0, None),
    )
    compare(
        "Arrow batches: Slashdot, distances from one source",
        lambda: rows_in(graph.paths(QUERY, 0).distances()),
        lambda: floor.distance_batches(0),
    )


def building(floor, table):
    sources, targets = table["source"].to_numpy(), table["target"].to_numpy()
    compare(
        "Building Slashdot from Arrow integers",
        lambda: dsw.Graph.from_edges(table).edge_count,
        lambda: floor.build(len(sources), pointer(sources), pointer(targets)),
    )


def threads(table):
    graph = dsw.Graph.from_edges(table)
    ends = numpy.random.default_rng(1).integers(graph.vertex_count, size=(2, 10_000))
    pairs = pyarrow.table(list(ends), ["source", "target"])
    one, two = race(*(lambda n=n: rows_in(graph.paths(QUERY, pairs=pairs, threads=n)) for n in (1, 2)))
    print(f"10,000 pairs on Slashdot: {one:.3f} s; on two threads: {two:.3f} s; {one / two:.2f} x faster")


def ctrl_c(table):
    """A timer's signal runs the handler of Ctrl-C, so the moment of the signal is known."""
    graph, delays = dsw.Graph.from_edges(table), []
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    searches = [{"query": ".{400}"}, {"query": ".{1,9}", "mode": "trail", "groups": None}]
    for search, count, wait in itertools.product(searches, (1, 2), numpy.linspace(0.01, 0.1, 10)):
        paths = graph.paths(**search, source=[0, 1], target=[2, 3], threads=count)
        due = time.perf_counter() + wait
        try:
            signal.setitimer(signal.ITIMER_REAL, wait)
            rows = sum(map(len, paths.batches()))
            sys.exit(f"overhead.py: a search ended too soon, with {rows} rows")
        except KeyboardInterrupt:
            delays.append((time.perf_counter() - due) * 1e3)
    figures = f"median {statistics.median(delays):.1f} ms, worst of {len(delays)} {max(delays):.1f} ms"
    report("Ctrl-C", figures, "50 ms", max(delays) <= 50)


def main():
    floor, table = ctypes.CDLL(sys.argv[1]), read_table("graphs/slashdot.txt.gz")
    floor.first_paths.argtypes = floor.build.argtypes = [ctypes.c_size_t, ctypes.c_void_p, ctypes.c_void_p]
    floor.path_batches.argtypes = [ctypes.c_uint64, ctypes.c_void_p]
    floor.distance_batches.argtypes = [ctypes.c_uint64]
    for function in (floor.first_paths, floor.build, floor.path_batches, floor.distance_batches):
        function.restype = ctypes.c_size_t
    with tempfile.TemporaryDirectory() as folder:
        one_call(floor, Path(folder))
        batches(floor, table, Path(folder))
    building(floor, table)
    threads(table)
    ctrl_c(table)


if __name__ == "__main__":
    main()
