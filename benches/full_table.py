"""Writes docs/performance.csv."""

import csv
from pathlib import Path

from rows import Row
from summary import Summary

HEADER = ("section", "row", "work", "graph", "unit", "dsw", "against", "other", "ratio", "target", "result")


def figures(row: Row) -> dict[str, str]:
    over = ">" * row.was_stopped
    return {
        "graph": row.graph,
        "unit": row.unit,
        "dsw": f"{row.dsw:.3g}",
        "against": row.against,
        "other": f"{over}{row.other:.3g}",
        "ratio": f"{over}{row.ratio:.3g}",
    }


def write_full_table(
    path: Path, rows: list[Row], summaries: list[Summary], gaps: list[dict[str, str]]
) -> None:
    """Every row that was measured, each piece of work followed by its verdict, and then what is missing."""
    with path.open("w", newline="") as file:
        out = csv.DictWriter(file, HEADER, lineterminator="\n")
        out.writeheader()
        for each in summaries:
            first = each.first
            title = {"section": first.section, "row": first.name, "work": first.work}
            if first.bound:
                title["target"] = f"{'at most' if first.is_limit else 'faster by'} {first.bound:g}"
            verdict = {"result": "missed" if each.is_missed else "met" if first.bound else ""}
            for row in rows:
                if (row.section, row.work) == (first.section, first.work):
                    out.writerow(title | figures(row) | ({} if row.graph else verdict))
            if first.graph:
                out.writerow(title | {"graph": "geometric mean", "ratio": f"{each.mean:.3g}"} | verdict)
        out.writerows(gaps)
