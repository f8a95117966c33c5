"""Rewrites the figures in README.md and under docs/, from each part's last whole run."""

import re
import sys
from pathlib import Path

import tables
from commands import ROOT
from full_table import write_full_table
from machine import describe_machine
from parts import PARTS, RESULTS, failures_of, rows_of
from summary import summarise

PLOT = "![Each row on each graph, against its floor and the fastest peer](performance.svg)"


def rewrite(path: Path, blocks: dict[str, str]) -> list[str]:
    """Puts each block between its markers, and gives a complaint for each that has none."""
    page = path.read_text()
    complaints = []
    for name, text in blocks.items():
        start, end = f"<!-- {name}: written by make bench-docs -->", f"<!-- end of {name} -->"
        if found := re.search(f"(?s){start}(.*?){end}", page):
            page = f"{page[: found.start(1)]}\n\n{text}\n\n{page[found.end(1) :]}"
        else:
            complaints.append(f"{path.name} lacks the lines {start} and {end}")
    path.write_text(page)
    return complaints


def gaps_in(results: Path) -> list[dict[str, str]]:
    """The rows that failed and the parts that were not run, as lines of the full table."""
    gaps = []
    for part in PARTS:
        if not (results / part).exists():
            gaps.append({"section": part, "result": "not run"})
        gaps += [{"section": part, "row": row, "result": "failed"} for row in failures_of(results / part)]
    return gaps


def write_text(results: Path, root: Path) -> list[str]:
    """Writes all but the plot, and gives any complaints."""
    rows = [row for part in PARTS for row in rows_of(results / part)]
    summaries, gaps = summarise(rows), gaps_in(results)
    write_full_table(root / "docs/performance.csv", rows, summaries, gaps)
    outcome = tables.losses(summaries)
    if gaps:
        outcome += f" {len(gaps)} rows or parts failed or were not run."
    blocks = {
        "outcome": f"{PLOT}\n\n{outcome} [The full table](performance.csv) has every row.",
        "peers": tables.peers_table(summaries),
        "floors": tables.floors_table(summaries),
        "others": tables.others_table(summaries),
        "machine": describe_machine(),
    }
    complaints = rewrite(root / "docs/performance.md", blocks)
    return complaints + rewrite(root / "README.md", {"speed": tables.readme_table(summaries)})


def main() -> None:
    # Only the plot needs more than Python's own library.
    from plot import plot

    rows = [row for part in PARTS for row in rows_of(RESULTS / part)]
    if not rows:
        sys.exit("bench-docs: there are no results; run make bench-docs")
    complaints = write_text(RESULTS, ROOT)
    plot(summarise(rows), ROOT / "docs/performance.svg")
    sys.exit("\n".join(complaints) or 0)


if __name__ == "__main__":
    main()
