"""Runs the programs that the benchmarks need, from the root of the checkout."""

import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NEED = "tests/tools/need"
SKIP_STATUS = 77


class Skipped(Exception):
    """A part lacks something that it needs, and has said so."""


def output_of(*command: object, seconds: float | None = None, is_progress: bool = False) -> str:
    """A command that runs out of time is ended with all that it started."""
    words = list(map(str, command))
    stdout = sys.stderr if is_progress else subprocess.PIPE
    with subprocess.Popen(words, cwd=ROOT, stdout=stdout, text=True, start_new_session=True) as process:
        try:
            text, _ = process.communicate(timeout=seconds)
        except (subprocess.TimeoutExpired, KeyboardInterrupt):
            os.killpg(process.pid, signal.SIGKILL)
            raise
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, words)
    return text or ""


def call(*command: object, seconds: float | None = None) -> None:
    """Its output is progress, which goes to stderr."""
    output_of(*command, seconds=seconds, is_progress=True)


def require(*requirements: str) -> None:
    try:
        call(NEED, *requirements)
    except subprocess.CalledProcessError as failure:
        raise Skipped if failure.returncode == SKIP_STATUS else failure from None


def built_library() -> Path:
    call("cargo", "build", "--release", "--locked", "--lib", "--no-default-features", "--target-dir=target")
    return ROOT / "target" / "release" / "libdsw.so"
