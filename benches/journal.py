"""A part's journal, which holds the state of each row. native/journal.cpp writes the same lines."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

STARTED, DONE, SKIPPED = "started", "done", "skipped"
NAME = "journal.tsv"


def record(folder: Path, row: str, state: str) -> None:
    with (folder / NAME).open("a") as file:
        print(row, " ".join(state.split()), sep="\t", file=file)


@contextmanager
def entry(folder: Path, row: str) -> Iterator[None]:
    """Runs one row. If it raises an error, that is its state, and the next row can run."""
    record(folder, row, STARTED)
    try:
        yield
        record(folder, row, DONE)
    except Exception as problem:  # noqa: BLE001
        record(folder, row, repr(problem))


def states(folder: Path) -> dict[str, str]:
    lines = (folder / NAME).read_text().splitlines() if (folder / NAME).exists() else []
    return dict(line.split("\t", 1) for line in lines)


def unfinished(folder: Path) -> str | None:
    """The row that was running when its process ended."""
    return next((row for row, state in states(folder).items() if state == STARTED), None)


def failures(folder: Path) -> dict[str, str]:
    return {row: state for row, state in states(folder).items() if state not in (DONE, SKIPPED)}
