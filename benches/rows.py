"""The rows that every benchmark reports, and how their figures are written."""

import json
import math
from dataclasses import asdict, dataclass
from pathlib import Path

ROWS = "rows.jsonl"
UNITS: dict[str, list[tuple[float, str]]] = {
    "s": [(1, "s"), (1e-3, "ms"), (1e-6, "µs"), (1e-9, "ns")],
    "B": [(2**30, "GiB"), (2**20, "MiB"), (2**10, "KiB"), (1, "B")],
}


def divide(numerator: float, denominator: float) -> float:
    """At a tiny scale, a figure may round to zero."""
    return numerator / denominator if denominator else math.inf


@dataclass(frozen=True)
class Row:
    section: str
    work: str
    dsw: float
    against: str
    other: float
    # "at_most": dsw / other <= bound. "faster": other / dsw >= bound. A bound of 0 is no target.
    kind: str
    bound: float = 0
    unit: str = "s"
    # What --rows chooses it by.
    name: str = ""
    # Empty where the work has a graph of its own.
    graph: str = ""
    # The peer was stopped, so it needs more than `other`.
    was_stopped: bool = False
    # How many of dsw's first cases the peer ran.
    cases: int = 0

    @property
    def is_limit(self) -> bool:
        return self.kind == "at_most"

    @property
    def ratio(self) -> float:
        return divide(self.dsw, self.other) if self.is_limit else divide(self.other, self.dsw)

    def misses(self, slack: float = 1) -> bool:
        if self.is_limit:
            return self.bound > 0 and self.ratio > self.bound * slack
        return self.ratio < self.bound


def read_rows(folder: Path) -> list[Row]:
    lines = (folder / ROWS).read_text().splitlines() if (folder / ROWS).exists() else []
    return [Row(**json.loads(line)) for line in lines]


def append_rows(folder: Path, *rows: Row) -> None:
    with (folder / ROWS).open("a") as file:
        file.writelines(json.dumps(asdict(row)) + "\n" for row in rows)


def digits(number: float) -> str:
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:#.3g}"


def quantity(amount: float, unit: str) -> str:
    size, name = next((step for step in UNITS[unit] if amount >= step[0]), UNITS[unit][-1])
    return f"{digits(amount / size)} {name}"
