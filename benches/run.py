"""Runs the benchmarks and prints their table. It fails if a row fails, but not for a missed target."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import journal
from commands import NEED, Skipped, built_library, call, require
from native_parts import BUILD, Job
from parts import BASELINE, GROUPS, PARTS, RESULTS, failures_of, part_named, rows_of
from summary import text_report


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--scale", type=float, default=1, help="multiplies the sizes and cases; the targets are for 1")
    add("--rows", default="", help="shell patterns with commas between, such as 'pair_*,view:pair_*'")
    add("--minutes", type=float, default=16, help="stop after so long, builds aside (default 16)")
    add("--library", type=Path, help="the libdsw.so to time, in place of building this checkout's")
    add("--baseline", type=Path, help="an earlier libdsw.so, with which some rows are compared")
    add("--prepare", action="store_true", help="only fetch and build what the parts need")
    add("--publish", action="store_true", help="then rewrite the documentation from each part's last run")
    add("--no-table", action="store_true", help="only check that the rows run and agree")
    names = ", ".join([*PARTS, *GROUPS])
    add("parts", nargs="*", metavar="PART", help=f"any of {names}, or an edge list; the default is all")
    arguments = parser.parse_args()
    parts = [part for name in arguments.parts for part in GROUPS.get(name, [name])] or list(PARTS)
    files = [name for name in parts if name not in PARTS]
    arguments.parts = [name for name in PARTS if name in parts] + files
    if arguments.rows:
        arguments.parts = [name for name in arguments.parts if name not in GROUPS["programs"]]
    if unknown := [name for name in files if not Path(name).is_file()]:
        parser.error(f"{unknown[0]} is neither a file nor one of {names}")
    if absent := [path for path in (arguments.library, arguments.baseline) if path and not path.is_file()]:
        parser.error(f"there is no library at {absent[0]}")
    if not 1e-3 <= arguments.scale <= 5:
        parser.error("the scale must be from 0.001 to 5")
    arguments.is_whole = arguments.scale == 1 and not (arguments.rows or arguments.library or files)
    if arguments.publish and not arguments.is_whole:
        parser.error("--publish takes no --scale, --rows, --library or edge list")
    return arguments


def build(library: Path | None) -> Path:
    """Builds dsw-bench, and gives the library to time."""
    require("apt:g++")
    library = library or built_library()
    call("make", "--silent", "--jobs=2", "-C", "benches/native", f"LIBRARY={library.resolve()}")
    return library


def copy_of(library: Path, folder: Path) -> Path:
    """A library is copied, so that a build elsewhere cannot change it during the run."""
    folder.mkdir()
    # dsw-bench asks for it by the name of the library that it was linked with, which may have a version.
    for name in set(re.findall(rb"libdsw\.so[.\d]*", (BUILD / "dsw-bench").read_bytes())):
        shutil.copy(library, folder / name.decode())
    return folder


def run_part(name: str, job: Job, baseline: Path | None) -> None:
    part = part_named(name)
    part.run(job)
    if baseline and name not in GROUPS["peers"] and (patterns := job.patterns or list(part.baseline_rows)):
        folder = job.folder / BASELINE
        folder.mkdir()
        part.run(replace(job, folder=folder, library=baseline, may_skip=True, patterns=patterns))


def run_parts(arguments: argparse.Namespace, results: Path, library: Path, baseline: Path | None) -> None:
    """A part that fails keeps the rows that it has, and the others still run. One not run has no folder."""
    patterns = arguments.rows.split(",") if arguments.rows else []
    left = 60 * arguments.minutes
    for name in arguments.parts:
        if left <= 0:
            return
        folder = results / Path(name).name
        folder.mkdir(parents=True)
        print(f"== {name}", file=sys.stderr)
        start = None
        try:
            part_named(name).prepare()
            start = time.monotonic()
            job = Job(folder, library, False, arguments.scale, patterns, start + left)
            run_part(name, job, baseline)
        except Skipped:
            shutil.rmtree(folder)
        except (subprocess.TimeoutExpired, KeyboardInterrupt) as stop:
            is_interrupt = isinstance(stop, KeyboardInterrupt)
            why = "it was interrupted" if is_interrupt else "time ran out"
            journal.record(folder, journal.unfinished(folder) or name, why)
            if is_interrupt:
                return
        except (subprocess.CalledProcessError, OSError, ValueError) as problem:
            journal.record(folder, journal.unfinished(folder) or name, str(problem))
        if start:
            took = time.monotonic() - start
            left -= took
            print(f"== {name} took {took:.0f} s; {max(left, 0):.0f} s are left", file=sys.stderr)


def report(arguments: argparse.Namespace, results: Path) -> bool:
    folders = {name: results / Path(name).name for name in arguments.parts}
    rows = [row for folder in folders.values() for row in rows_of(folder)]
    if rows and not arguments.no_table:
        print(text_report(rows))
    failed = [(name, *each) for name, folder in folders.items() for each in failures_of(folder).items()]
    for name, row, why in failed:
        print(f"FAILED in the part {name}: {row}: {why}")
    if not_run := [name for name, folder in folders.items() if not folder.exists()]:
        print(f"NOT RUN, for lack of time or of a requirement: {' '.join(not_run)}")
    if not (rows or failed or not_run):
        sys.exit(f"bench: no row of these parts matches '{arguments.rows}'")
    return not failed


def prepare(names: list[str]) -> None:
    for name in names:
        try:
            part_named(name).prepare()
        except (Skipped, subprocess.CalledProcessError) as problem:
            print(f"NOT READY: {name} {problem}")
    require("pypi:matplotlib")


def run_all(arguments: argparse.Namespace) -> bool:
    library = build(arguments.library)
    if arguments.prepare:
        prepare(arguments.parts)
        return True
    with tempfile.TemporaryDirectory(dir=BUILD) as temporary:
        scratch = Path(temporary)
        results = RESULTS if arguments.is_whole else scratch / "results"
        # The peers' rows hold dsw's times, so they go with their graph's.
        for name in arguments.parts:
            for stale in (name, f"peers-{name}") if name in PARTS else ():
                shutil.rmtree(results / stale, ignore_errors=True)
        baseline = arguments.baseline and copy_of(arguments.baseline, scratch / "baseline")
        run_parts(arguments, results, copy_of(library, scratch / "library"), baseline)
        succeeded = report(arguments, results)
    if arguments.publish:
        sys.stdout.flush()
        call(NEED, "pypi:matplotlib", "--", "python", "-B", "benches/publish.py")
    return succeeded


def main() -> None:
    try:
        sys.exit(0 if run_all(parse_arguments()) else 1)
    except Skipped:
        return
    except subprocess.CalledProcessError as failure:
        sys.exit(f"bench: `{' '.join(failure.cmd)}` failed with status {failure.returncode}")


if __name__ == "__main__":
    main()
