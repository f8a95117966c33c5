"""The parts that have programs of their own: the bindings, SQLite and the command.

They always time this checkout's library. Each program checks its answers, and states its method.
"""

import re
import sys
from dataclasses import replace

from commands import Skipped, built_library, call, output_of, require
from native_parts import BUILD, Job, native, require_peers
from rows import ROWS, Row, append_rows, read_rows

DIAMONDS = 20
BINDINGS = {"Go": ("go", "run", "./internal/bench"), "Julia": ("julia", "bench/walks.jl")}
CMAKE, CMAKE_BUILD = "target/tools/bin/cmake", BUILD / "cmake"
# The command's features would make cargo build the library again, so it gets a folder of its own.
LOAD = ("cargo", "bench", "--locked", "--quiet", "--bench", "load", "--target-dir", BUILD / "cargo")


def figures(pattern: str, text: str) -> list[tuple[str, ...]]:
    if found := re.findall(pattern, text, re.MULTILINE):
        return found
    raise ValueError(f"found no figures in this output: {text}")


def build_binding(language: str) -> None:
    # It prints nothing here when it skips.
    if not output_of("bindings/run", *BINDINGS[language], 2):
        raise Skipped


def binding(language: str, job: Job) -> None:
    text = output_of("bindings/run", *BINDINGS[language], DIAMONDS, seconds=job.seconds_left)
    nanoseconds = {name: float(time) for name, time in figures(r"^(reused|owned) ([\d.]+)$", text)}
    native(replace(job, patterns=["next_short"]), "enumeration")
    [from_c] = read_rows(job.folder)
    (job.folder / ROWS).unlink()
    for name, manner, bound in [("reused", "buffers reused as in C", 3), ("owned", "each walk kept", 0)]:
        work = f"{2 * DIAMONDS} edges from {language}, {manner}"
        row = Row("Bindings, a walk", work, nanoseconds[name] / 1e9, "C", from_c.dsw, "at_most", bound)
        append_rows(job.folder, replace(row, name=f"{language.lower()}_{name}"))


def build_python() -> None:
    require_peers()
    require("pypi:pyarrow")
    call("make", "python-release")


def python(graphs: tuple[str, ...], job: Job) -> None:
    with_peers = [graph for graph in graphs if read_rows(job.folder.with_name(f"peers-{graph}"))]
    if not with_peers:
        print("SKIPPED: the part `python` needs the peers to have run", file=sys.stderr)
        raise Skipped
    script = ["target/tools/bin/python", "-B", "benches/from_python.py"]
    call(*script, job.folder, *with_peers, seconds=job.seconds_left)


def build_sqlite() -> None:
    require("apt:libsqlite3-dev", "pypi:cmake")
    call(
        CMAKE,
        "-S",
        ".",
        "-B",
        CMAKE_BUILD,
        "--log-level=WARNING",
        f"-DDSW_PREBUILT_DIR={built_library().parent}",
    )
    call(CMAKE, "--build", CMAKE_BUILD, "--target", "sqlite_bench")


def sqlite(job: Job) -> None:
    edges = max(2000, round(1e6 * job.scale))
    text = output_of(CMAKE_BUILD / "extensions/sqlite/sqlite_bench", edges, seconds=job.seconds_left)
    print(text, file=sys.stderr)
    questions: dict[str, tuple[str, float]] = {}
    for question, statement, count, ms, ratio in figures(
        r"^\| (.+) \| (.+) \| (\d+) \| (\S+) \| (\S+) \|$", text
    ):
        seconds = float(ms) / 1e3
        # A question's first statement is dsw's.
        if question not in questions:
            questions[question] = count, seconds
            continue
        # A statement that ran out of time has a ratio over the queries that it finished.
        own = questions[question][1] if count == questions[question][0] else seconds / float(ratio)
        work = f"{edges:,} edges: {question.lower()}"
        append_rows(job.folder, Row("SQLite", work, own, statement, seconds, "faster", name="sqlite"))


def build_command() -> None:
    call(*LOAD, "--no-run")


def command(job: Job) -> None:
    edges = max(10_000, round(1e7 * job.scale))
    text = output_of(*LOAD, "--", edges, seconds=job.seconds_left)
    print(text, file=sys.stderr)

    def row(name: str, work: str, dsw: float, against: str, other: float, bound: int, unit: str) -> None:
        append_rows(job.folder, Row("Command line", work, dsw, against, other, "at_most", bound, unit, name))

    for case, dsw, ratio, peak in figures(r"^(\w[a-z, ]*?) +\d+ +[\d.]+ +([\d.]+) +([\d.]+) +(\d+)$", text):
        work = f"Loading {edges:,} edges ({case})"
        row("load", work, float(dsw), "csv crate", float(dsw) / float(ratio), 5, "s")
        row("load_memory", f"{work}, memory", float(peak) * 2**20, "allowance", 2**30, 1, "B")
    [(_, ms)] = figures(r"^(one pair), saved graph: ([\d.]+) ms$", text)
    row(
        "saved_pair", f"The command, one pair on {edges:,} saved edges", float(ms) / 1e3, "goal", 0.02, 1, "s"
    )
