"""The parts of `make bench`, in the order in which they run. Each leaves its rows in a folder of its own."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import journal
import program_parts as programs
from native_parts import BUILD, Job, edge_list, labelled, native, peers, plain, require_peers
from rows import Row, read_rows
from summary import SYNTHETIC, against_baseline

# What whole runs measured. benches/publish.py reads it.
RESULTS = BUILD / "results"
REAL = ("slashdot", "web", "road", "fb15k237", "wordnet")
LABELLED = ("fb15k237", "flights", "wordnet")
# Within a part's folder, what the baseline library measured.
BASELINE = "baseline"


@dataclass(frozen=True)
class Part:
    run: Callable[[Job], None]
    # Fetches and builds what it needs. That is not counted against the run's time.
    prepare: Callable[[], object] = lambda: None
    # The rows that a baseline library runs too, unless --rows chooses others.
    baseline_rows: tuple[str, ...] = ()


def of_work(*work: object) -> Callable[[Job], None]:
    return lambda job: native(job, *work)


def graph_parts(graph: str) -> dict[str, Part]:
    """The peers run straight after dsw, so that the machine has little time to drift."""
    compared = {
        "wordnet": ("pair_100_walks", "all_in_order", "host_all_in_order"),
        "grid": ("all_in_order",),
    }.get(graph, ())
    own = Part(partial(plain, graph), lambda: graph in SYNTHETIC or edge_list(graph), compared)
    return {graph: own, f"peers-{graph}": Part(partial(peers, graph), require_peers)}


def labelled_part(graph: str) -> Part:
    compared = ("pair_100_walks",) if graph == "wordnet" else ()
    return Part(partial(labelled, graph), partial(edge_list, graph), compared)


# If time runs out, the last parts are the ones that are lost.
PARTS: dict[str, Part] = {
    **{name: part for graph in REAL for name, part in graph_parts(graph).items()},
    **{f"labelled-{graph}": labelled_part(graph) for graph in LABELLED},
    "social": Part(partial(plain, "social")),
    **graph_parts("grid"),
    **{name: Part(of_work(name), baseline_rows=("*",)) for name in ("search", "enumeration", "scaling")},
    **{name: Part(of_work(name)) for name in ("opening", "cancelling")},
    **{
        language.lower(): Part(partial(programs.binding, language), partial(programs.build_binding, language))
        for language in programs.BINDINGS
    },
    "python": Part(partial(programs.python, REAL), programs.build_python),
    "sqlite": Part(programs.sqlite, programs.build_sqlite),
    "command": Part(programs.command, programs.build_command),
    "cold": Part(lambda job: native(job, "cold", row_seconds=120)),
}
GROUPS = {
    "real": list(REAL),
    "synthetic": list(SYNTHETIC),
    "labelled": [name for name in PARTS if name.startswith("labelled-")],
    "peers": [name for name in PARTS if name.startswith("peers-")],
    "fixed": ["search", "enumeration", "scaling", "opening", "cancelling"],
    "programs": ["go", "julia", "python", "sqlite", "command"],
}


def part_named(name: str) -> Part:
    """A name that is no part's is the path of an edge list."""
    return PARTS.get(name) or Part(of_work("plain", Path(name).stem, Path(name).resolve()))


def rows_of(folder: Path) -> list[Row]:
    rows = read_rows(folder)
    return rows + against_baseline(rows, read_rows(folder / BASELINE))


def failures_of(folder: Path) -> dict[str, str]:
    earlier = {f"{row}, baseline": why for row, why in journal.failures(folder / BASELINE).items()}
    return journal.failures(folder) | earlier
