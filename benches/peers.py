"""Times other libraries on the cases that dsw-bench exported, and checks their answers against dsw's.

Usage: peers.py GRAPH CASES_FOLDER RESULTS_FOLDER
"""

import functools
import gc
import json
import math
import multiprocessing
import os
import signal
import statistics
import sys
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import journal
import numpy  # type: ignore[import-not-found, unused-ignore]
from peer_calls import PEERS, Edges, Outcome
from rows import Row, append_rows, quantity

Case = dict[str, Any]
# The outcomes of the first cases, and whether the last had to be stopped.
Timing = tuple[list[Outcome], bool]

# Each row's method in peer_calls.py, and what that takes after the end points.
TASKS: dict[str, tuple[Any, ...]] = {
    "neighbour": ("walk",),
    "pair_distance": ("distance",),
    "pair_any_walk": ("walk",),
    "pair_100_walks": ("all_walks",),
    "pair_cheapest": ("cheapest",),
    "all_distances": ("distances",),
    "all_in_order": ("distances",),
    "all_costs": ("costs",),
    "two_targets": ("walk",),
    "ten_by_ten": ("walk",),
    "64_sources": ("distances",),
    "64_in_order": ("distances",),
    "best_100_acyclic": ("best_paths",),
    "acyclic_within_5": ("acyclic", 5),
    "acyclic_within_6": ("acyclic", 6),
}
# These can take hours, so they run in a process that can be stopped, and on two graphs only.
LISTING_TASKS, LISTING_GRAPHS = ("best_paths", "acyclic"), ("slashdot", "road")
# For all walks, igraph lists those to every nearer vertex too, so it may have to be stopped as well.
STOPPABLE_TASKS = (*LISTING_TASKS, "all_walks")
# A peer cannot stop at 100 walks, and it holds all its paths at once. It gets the pairs that have fewer.
TOO_MANY_PATHS = {"all_walks": 100, "acyclic": 300_000}
# From many sources, only the peers with the quickest searches from one take part.
MANY_SOURCES = {"ten_by_ten": ("NetworKit", "networkx"), "64_sources": ("NetworKit", "scipy")}
MANY_SOURCES["64_in_order"] = MANY_SOURCES["64_sources"]
# The other two take longer to load the grid than all its rows take.
GRID_PEERS = ("NetworKit", "scipy", "igraph")

# A row starts no further case after the first time, or after the second if it has done too few.
SECONDS_FOR_A_ROW, SECONDS_FOR_FEWEST_CASES, FEWEST_CASES = 0.15, 0.5, 3
# As in dsw's turns, the cases are run in rounds. No further round starts after the time for a row.
MOST_ROUNDS = 5
# A listing is stopped at a little more than its target, but within these times.
SOONEST_STOP, LATEST_STOP, LISTING_TARGET = 1.0, 12.0, 100


def read_edges(path: Path) -> tuple[Edges, bool]:
    """Keeps the cheapest of parallel edges, and says whether there were any."""
    sources, targets, costs = numpy.fromfile(path, dtype=numpy.uint32).reshape(3, -1).astype(numpy.uint64)
    by_cost = numpy.argsort(costs, kind="stable")
    kept = by_cost[numpy.unique((sources << 32 | targets)[by_cost], return_index=True)[1]]
    vertex_count = int(max(sources.max(), targets.max())) + 1
    edges = Edges(vertex_count, sources[kept], targets[kept], costs[kept].astype(float))
    return edges, len(kept) < len(sources)


def within(seconds: float, call: Callable[[], Outcome]) -> Outcome | None:
    """Runs the call in a copy of this process. Gives nothing if it had to be stopped."""
    receiver, sender = multiprocessing.Pipe(duplex=False)

    def answer() -> None:
        # The timer's signal ends the process, even inside a peer's compiled code.
        signal.setitimer(signal.ITIMER_REAL, seconds)
        sender.send(call())

    child = multiprocessing.get_context("fork").Process(target=answer)
    child.start()
    child.join()
    if child.exitcode not in (0, -signal.SIGALRM):
        raise RuntimeError(f"it ended with status {child.exitcode}")
    return receiver.recv() if receiver.poll() else None


def run_case(call: Callable[..., Outcome], more: list[int], case: Case) -> Outcome:
    """Sums the peer's calls for each pair, or for each source where the targets are all."""
    seconds, answer = 0.0, Counter[str]()
    for source in case["sources"]:
        for target in [[target] for target in case["targets"]] or [[]]:
            own_seconds, own_answer = call(source, *target, *more)
            seconds += own_seconds
            answer.update(own_answer)
    return seconds, dict(answer)


def check(answer: dict[str, int], case: Case, counts_walks: bool) -> None:
    """Where parallel edges were merged, the peer finds fewer walks, so only their length is compared."""
    if not counts_walks and "walks" in answer:
        answer = {"total": answer["sum_of_walk_distances"] // answer["walks"] + 1}
    if not answer.items() <= case["answer"].items():
        raise RuntimeError(f"the answers differ: {answer}, where dsw from C has {case}")


def time_cases(run: Callable[[Case], Outcome], cases: list[Case], bound: int, is_stoppable: bool) -> Timing:
    """Runs as many of the first cases as there is time for."""
    outcomes: list[Outcome] = []
    start = time.monotonic()
    for case in cases:
        limit = min(LATEST_STOP, max(SOONEST_STOP, 1.2 * bound * case["dsw"]))
        outcome = within(limit, functools.partial(run, case)) if is_stoppable else run(case)
        if outcome is None:
            return [*outcomes, (limit, {})], True
        outcomes.append(outcome)
        allowed = SECONDS_FOR_A_ROW if len(outcomes) >= FEWEST_CASES else SECONDS_FOR_FEWEST_CASES
        if time.monotonic() - start > allowed:
            break
    for _ in range(1, MOST_ROUNDS):
        if time.monotonic() - start > SECONDS_FOR_A_ROW:
            break
        outcomes = [(min(best, run(case)[0]), answer) for (best, answer), case in zip(outcomes, cases)]
    return outcomes, False


class Peer:
    """One library, with one graph loaded."""

    def __init__(self, name: str, graph: str, edges: Edges, counts_walks: bool) -> None:
        self.name, self.graph, self.counts_walks = name, graph, counts_walks
        self.calls = PEERS[name](edges)
        # Rows that make the same calls share their timing.
        self.timings: dict[str, Timing] = {}

    def takes(self, row: str) -> bool:
        return hasattr(self.calls, TASKS[row][0]) and self.name in MANY_SOURCES.get(row, PEERS)

    def measure(self, cases: list[Case]) -> Row:
        name, work = cases[0]["name"], cases[0]["work"]
        task, *more = TASKS[name]
        is_hundredfold = (task, self.name) == ("best_paths", "networkx")
        bound = LISTING_TARGET if is_hundredfold or (task, self.graph) == ("acyclic", "slashdot") else 1
        key = repr((task, more, [(case["sources"], case["targets"]) for case in cases]))
        if key not in self.timings:
            run = functools.partial(run_case, getattr(self.calls, task), more)
            self.timings[key] = time_cases(run, cases, bound, task in STOPPABLE_TASKS)
        outcomes, was_stopped = self.timings[key]
        for (_, answer), case in zip(outcomes, cases):
            check(answer, case, self.counts_walks)
        ours = statistics.median(case["dsw"] for case in cases[: len(outcomes)])
        theirs = statistics.median(seconds for seconds, _ in outcomes)
        figures = f"{quantity(ours, 's')}; {self.name}: {'over ' * was_stopped}{quantity(theirs, 's')}"
        print(f"  {self.graph} {name}: {figures} ({len(outcomes)} cases)", flush=True)
        row = Row("Peers", work, ours, self.name, theirs, "faster", bound, "s", name, self.graph)
        return replace(row, was_stopped=was_stopped, cases=len(outcomes))


def read_cases(graph: str, path: Path) -> dict[str, list[Case]]:
    by_row: dict[str, list[Case]] = {}
    for case in map(json.loads, path.read_text().splitlines()):
        task = TASKS.get(case["name"], [None])[0]
        if task is None or (task in LISTING_TASKS and graph not in LISTING_GRAPHS):
            continue
        if case["answer"]["walks"] < TOO_MANY_PATHS.get(task, math.inf):
            by_row.setdefault(case["name"], []).append(case)
    return by_row


def keep(folder: Path, row: Row) -> None:
    """dsw should beat every peer. A higher target gets a row of its own, so that the best peer hides none."""
    append_rows(folder, replace(row, bound=1))
    if row.bound > 1:
        append_rows(folder, replace(row, section="Peers that list paths"))


def main() -> None:
    # The collector would charge a peer for scanning the lists that it returns.
    gc.disable()
    graph, exported, folder = sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])
    edges, had_parallel_edges = read_edges(exported / "edges.bin")
    by_row = read_cases(graph, exported / "cases.jsonl")
    loaded = []
    for name in GRID_PEERS if graph == "grid" else PEERS:
        peer = Peer(name, graph, edges, not had_parallel_edges)
        loaded.append(peer)
        for row in filter(peer.takes, by_row):
            with journal.entry(folder, f"{row} of {name} on {graph}"):
                keep(folder, peer.measure(by_row[row]))
    # Freeing the peers' graphs would take seconds.
    os._exit(0)


if __name__ == "__main__":
    main()
