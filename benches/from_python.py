"""Times dsw's Python package on the cases of each row's fastest peer, so that both sides pay for Python.

Usage: from_python.py RESULTS_FOLDER GRAPH...
"""

import gc
import math
import runpy
import statistics
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import journal
from commands import ROOT
from peer_calls import Outcome
from peers import MOST_ROUNDS, SECONDS_FOR_A_ROW, Case, check, read_cases, read_edges
from rows import append_rows, read_rows
from summary import summarise


def median_time(answer: Callable[[Case], Outcome], cases: list[Case], counts_walks: bool) -> float:
    best = [math.inf] * len(cases)
    start = time.monotonic()
    for _ in range(MOST_ROUNDS):
        for place, case in enumerate(cases):
            seconds, found = answer(case)
            check(found, case, counts_walks)
            best[place] = min(best[place], seconds)
        if time.monotonic() - start > SECONDS_FOR_A_ROW:
            break
    return statistics.median(best)


def measure(graph: str, folder: Path) -> None:
    exported = folder.with_name(graph)
    edges, had_parallel_edges = read_edges(exported / "edges.bin")
    by_row = read_cases(graph, exported / "cases.jsonl")
    package = runpy.run_path(str(ROOT / "bindings/python/bench/calls.py"))["Dsw"](edges)
    rows = [row for row in read_rows(folder.with_name(f"peers-{graph}")) if row.section == "Peers"]
    for row in (each.first for each in summarise(rows)):
        with journal.entry(folder, f"{row.name} from Python on {graph}"):
            seconds = median_time(package.answer, by_row[row.name][: row.cases], not had_parallel_edges)
            append_rows(folder, replace(row, section="Peers, with dsw in Python", dsw=seconds, bound=1))


def main() -> None:
    # As for the peers.
    gc.disable()
    for graph in sys.argv[2:]:
        measure(graph, Path(sys.argv[1]))


if __name__ == "__main__":
    main()
