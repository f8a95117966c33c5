"""The parts that run dsw-bench, and the peers that follow it."""

import gzip
import os
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import journal
from commands import ROOT, Skipped, call, output_of, require

BUILD = ROOT / "target" / "bench"
# In $DSW_DATA_DIR.
FILES = {
    "slashdot": "graphs/slashdot.txt.gz",
    "web": "graphs/web-cnr.txt.gz",
    "road": "graphs/road-ny.csv.gz",
    "fb15k237": "graphs/fb15k237.csv.gz",
    "flights": "flights.csv",
}
PEERS = ("NetworKit", "scipy", "networkx", "igraph", "rustworkx")
# After these times, a row is stopped, and so are a graph's peers.
SECONDS_FOR_A_ROW, SECONDS_FOR_PEERS = 30, 75


@dataclass(frozen=True)
class Job:
    """One run of one part."""

    # Where its rows and its journal go.
    folder: Path
    # The folder that holds the libdsw.so to time.
    library: Path
    # Whether that is an earlier release, which may lack what some rows need.
    may_skip: bool
    scale: float
    patterns: list[str]
    # By time.monotonic().
    deadline: float

    @property
    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()


def edge_list(graph: str) -> Path:
    """A real graph as plain text, which is kept for later runs."""
    kept = BUILD / "graphs" / graph
    if kept.exists():
        return kept
    if graph == "wordnet":
        require("apt:wordnet-base")
        text = output_of("tests/tools/wordnet-csv").encode()
    else:
        require(f"data:{FILES[graph]}")
        text = (ROOT / os.environ["DSW_DATA_DIR"] / FILES[graph]).read_bytes()
        text = gzip.decompress(text) if FILES[graph].endswith(".gz") else text
    kept.parent.mkdir(parents=True, exist_ok=True)
    unfinished = kept.with_suffix(f".{os.getpid()}")
    unfinished.write_bytes(text)
    return unfinished.replace(kept)


def native(job: Job, *work: object, row_seconds: int = SECONDS_FOR_A_ROW) -> None:
    """If a row ends the process, another process goes on with the next row."""
    options = ["--scale", job.scale, "--folder", job.folder, *["--skip-unsupported"] * job.may_skip]
    options += ["--row-seconds", round(row_seconds * max(1, job.scale))]
    options += [word for pattern in job.patterns for word in ("--row", pattern)]
    command = ["env", f"LD_LIBRARY_PATH={job.library}", BUILD / "dsw-bench", *options, *work]
    while True:
        try:
            return call(*command, seconds=job.seconds_left)
        except subprocess.CalledProcessError as failure:
            # Status 1 says that it ran to the end, and the journal has the rows that failed.
            if failure.returncode == 1:
                return
            row = journal.unfinished(job.folder)
            if row is None or failure.returncode > 0:
                raise
            cause = signal.Signals(-failure.returncode)
            state = "it took too long" if cause == signal.SIGUSR1 else f"it ended with {cause.name}"
            print(f"  {row} FAILED: {state}", file=sys.stderr)
            journal.record(job.folder, row, state)


def plain(graph: str, job: Job) -> None:
    path = [edge_list(graph)] if graph in (*FILES, "wordnet") else []
    native(job, *["--export"] * (graph != "social"), "plain", graph, *path)


def labelled(graph: str, job: Job) -> None:
    native(job, "labelled", graph, edge_list(graph))


def require_peers() -> None:
    require(*(f"pypi:{peer.lower()}" for peer in PEERS))


def peers(graph: str, job: Job) -> None:
    cases = job.folder.with_name(graph)
    if not (cases / "cases.jsonl").exists():
        print(f"SKIPPED: the peers need the part `{graph}` to have run", file=sys.stderr)
        raise Skipped
    command = ["target/tools/bin/python", "-B", "benches/peers.py", graph, cases, job.folder]
    call(*command, seconds=min(SECONDS_FOR_PEERS, job.seconds_left))
