"""The programs that make up `make bench`. Each part runs one of them and gives its rows."""

import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rows import Row, read_rows

ROOT = Path(__file__).resolve().parent.parent
NEED = "tests/tools/need"
NATIVE = "target/bench/dsw-bench"
SKIP_STATUS = 77


class Skipped(Exception):
    """A part lacks something that it needs, and has said so."""


@dataclass(frozen=True)
class Run:
    scale: float

    @property
    def folder(self) -> Path:
        return ROOT / "target" / "bench" / f"scale-{self.scale:g}"

    @property
    def exports(self) -> Path:
        return self.folder / "exports"

    def scaled(self, full: int, least: int) -> int:
        return max(least, round(full * self.scale))


def call(*command: object) -> None:
    """Its output is progress, which goes to stderr."""
    subprocess.run(list(map(str, command)), cwd=ROOT, check=True, stdout=sys.stderr)


def output_of(*command: object) -> str:
    return subprocess.run(
        list(map(str, command)), cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def require(*requirements: str) -> None:
    try:
        call(NEED, *requirements)
    except subprocess.CalledProcessError as failure:
        raise Skipped if failure.returncode == SKIP_STATUS else failure from None


def rows_written_by(run: Run, *command: object) -> list[Row]:
    """The command's last argument is to be the file for its rows."""
    path = run.folder / "rows.tmp"
    path.unlink(missing_ok=True)
    call(*command, path)
    return read_rows(path)


def dsw_bench(run: Run, *arguments: object) -> list[Row]:
    require("apt:g++", "apt:libigraph-dev")
    call("make", "--silent", "--jobs=2", "-C", "benches/native")
    return rows_written_by(run, NATIVE, "--scale", run.scale, *arguments, "--rows")


def native(run: Run) -> list[Row]:
    require("apt:wordnet-base")
    shutil.rmtree(run.exports, ignore_errors=True)
    run.exports.mkdir()
    wordnet = run.exports / "wordnet.csv"
    wordnet.write_text(output_of("tests/tools/wordnet-csv"))
    return dsw_bench(run, "--wordnet", wordnet, "--export", run.exports)


def python_peers(run: Run) -> list[Row]:
    if not (run.exports / "workloads.jsonl").exists():
        print("SKIPPED: the Python peers need the part `native` to have run", file=sys.stderr)
        raise Skipped
    require("pypi:ladybug", "pypi:numpy", "pypi:rustworkx")
    return rows_written_by(run, "target/tools/bin/python", "benches/peers.py", run.exports)


def matches(pattern: str, text: str) -> list[tuple[str, ...]]:
    found = re.findall(pattern, text, re.MULTILINE)
    if not found:
        sys.exit(f"bench: found no figures in this output:\n{text}")
    return found


def sqlite(run: Run) -> list[Row]:
    require("apt:libsqlite3-dev", "pypi:cmake")
    cmake, build = "target/tools/bin/cmake", "target/cmake"
    call(cmake, "-S", ".", "-B", build, "--log-level=WARNING")
    call(cmake, "--build", build, "--target", "sqlite_bench")
    edges = run.scaled(1_000_000, 2000)
    text = output_of(f"{build}/extensions/sqlite/sqlite_bench", edges)
    print(text, file=sys.stderr)
    rows = []
    dsw_count, dsw_seconds = "", 0.0
    for question, statement, count, ms, ratio in matches(
        r"^\| (.+) \| (.+) \| (\d+) \| (\S+) \| (\S+) \|$", text
    ):
        seconds = float(ms) / 1e3
        if statement == "shortest_walks":
            dsw_count, dsw_seconds = count, seconds
            continue
        # A statement that ran out of time has a ratio over the queries that it finished.
        own = dsw_seconds if count == dsw_count else seconds / float(ratio)
        work = f"SQLite, {edges:,} edges: {question.lower()}"
        rows.append(Row("Embedding", work, own, statement, seconds, "faster"))
    return rows


def binding(run: Run, language: str, *command: str) -> list[Row]:
    diamonds = 20
    text = output_of("bindings/run", *command, diamonds)
    # It prints nothing here when it skips.
    if not text:
        raise Skipped
    [from_c] = dsw_bench(run, "next-short")
    nanoseconds = {name: float(time) for name, time in matches(r"^(reused|owned) ([\d.]+)$", text)}
    return [
        Row(
            "Bindings, a walk",
            f"{2 * diamonds} edges from {language}, {manner}",
            nanoseconds[name] / 1e9,
            "C",
            from_c.dsw,
            "at_most",
            bound,
        )
        for name, manner, bound in [("reused", "buffers reused as in C", 3), ("owned", "each walk kept", 0)]
    ]


def load(run: Run) -> list[Row]:
    edges = run.scaled(10_000_000, 10_000)
    text = output_of("cargo", "bench", "--locked", "--quiet", "--bench", "load", "--", edges)
    print(text, file=sys.stderr)
    rows = []
    for case, dsw, ratio, peak in matches(r"^(\w[a-z, ]*?) +\d+ +[\d.]+ +([\d.]+) +([\d.]+) +(\d+)$", text):
        work = f"Loading {edges:,} edges ({case})"
        seconds = float(dsw)
        rows.append(Row("Command line", work, seconds, "csv crate", seconds / float(ratio), "at_most", 5))
        rows.append(Row("Command line", work, float(peak) * 2**20, "allowance", 2**30, "at_most", 1, "B"))
    return rows


PARTS: dict[str, Callable[[Run], list[Row]]] = {
    "native": native,
    "python-peers": python_peers,
    "sqlite": sqlite,
    "go": lambda run: binding(run, "Go", "go", "run", "./internal/bench"),
    "julia": lambda run: binding(run, "Julia", "julia", "bench/walks.jl"),
    "load": load,
}
