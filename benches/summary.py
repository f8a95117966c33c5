"""Sums up the rows of one piece of work over the graphs, and judges them against its target."""

import statistics
from dataclasses import dataclass

from rows import Row, digits, quantity

SYNTHETIC = ("social", "grid")
# A time's target is for the mean over the real graphs. One graph may take this many times the target.
SLACK = 1.5
# A figure is worse than the baseline's once it is this many times as large. Less may be noise.
BASELINE_TOLERANCE = 1.1
# These repeat a figure of dsw's, or hold none.
NOT_COMPARED = ("Textbook method", "The machine")


@dataclass(frozen=True)
class Summary:
    """One row for each graph. Against peers, that is the fastest peer's."""

    rows: list[Row]

    @property
    def first(self) -> Row:
        return self.rows[0]

    @property
    def mean(self) -> float:
        real = [row for row in self.rows if row.graph not in SYNTHETIC]
        return statistics.geometric_mean(max(row.ratio, 1e-9) for row in real or self.rows)

    @property
    def worst(self) -> Row:
        return max(self.rows, key=lambda row: row.ratio if row.is_limit else -row.ratio)

    @property
    def has_slack(self) -> bool:
        return bool(self.first.graph) and self.first.is_limit and self.first.unit == "s"

    @property
    def mean_misses(self) -> bool:
        return self.first.is_limit and 0 < self.first.bound < self.mean

    @property
    def missing_rows(self) -> list[Row]:
        return [row for row in self.rows if row.misses(SLACK if self.has_slack else 1)]

    @property
    def is_missed(self) -> bool:
        return self.mean_misses or bool(self.missing_rows)


def summarise(rows: list[Row]) -> list[Summary]:
    """In the order in which the sections, and then their pieces of work, first appear."""
    sections: dict[str, dict[str, dict[str, Row]]] = {}
    for row in rows:
        by_graph = sections.setdefault(row.section, {}).setdefault(row.work, {})
        if row.graph not in by_graph or row.ratio < by_graph[row.graph].ratio:
            by_graph[row.graph] = row
    return [Summary(list(each.values())) for works in sections.values() for each in works.values()]


def tally(summaries: list[Summary]) -> str:
    targets = [summary for summary in summaries if summary.first.bound]
    return f"{sum(not summary.is_missed for summary in targets)} of {len(targets)} targets are met."


def aligned(lines: list[list[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]).rstrip()
        for line in lines
    )


def section_lines(summaries: list[Summary]) -> list[list[str]]:
    def verdict(summary: Summary) -> list[str]:
        bound = min(row.bound for row in summary.rows)
        target = f"{'≤' if summary.first.is_limit else '≥'} {bound:g}" if bound else ""
        return [target, "MISSED" if summary.is_missed else "met" if bound else ""]

    section = summaries[0].first.section
    graphs = list(dict.fromkeys(row.graph for summary in summaries for row in summary.rows))
    if graphs == [""]:
        lines = [[section, "dsw", "against", "its figure", "ratio", "target", ""]]
        for summary in summaries:
            row = summary.first
            figures = [quantity(row.dsw, row.unit), row.against, quantity(row.other, row.unit)]
            lines.append([row.work.replace("`", ""), *figures, digits(row.ratio), *verdict(summary)])
        return lines
    lines = [[section, *(graph.split()[-1] for graph in graphs), "mean", "worst", "target", ""]]
    for summary in summaries:
        ratios = {row.graph: ">" * row.was_stopped + digits(row.ratio) for row in summary.rows}
        overall = [digits(summary.mean), digits(summary.worst.ratio)]
        lines.append(
            [summary.first.name, *(ratios.get(graph, "") for graph in graphs), *overall, *verdict(summary)]
        )
    return lines


def text_misses(summaries: list[Summary]) -> str:
    lines = [["MISSED TARGETS", "target", "ratio", "graphs that miss"]]
    for each in summaries:
        if each.is_missed:
            row = each.first
            title = f"{row.section}: {row.name if row.graph else row.work}"
            graphs = ", ".join(f"{own.graph} {digits(own.ratio)}" for own in each.missing_rows if own.graph)
            lines.append([title, f"{'≤' if row.is_limit else '≥'} {row.bound:g}", digits(each.mean), graphs])
    return aligned(lines) if len(lines) > 1 else "No target is missed."


def text_report(rows: list[Row]) -> str:
    summaries = summarise(rows)
    sections: dict[str, list[Summary]] = {}
    for summary in summaries:
        sections.setdefault(summary.first.section, []).append(summary)
    tables = [aligned(section_lines(each)) for each in sections.values()]
    return "\n\n".join([*tables, text_misses(summaries), tally(summaries)])


def against_baseline(rows: list[Row], baseline: list[Row]) -> list[Row]:
    """dsw's own figure in each row, against its figure with another library."""
    before = {(row.section, row.work, row.graph): row.dsw for row in baseline}
    compared = []
    for row in rows:
        if row.section not in NOT_COMPARED and (old := before.get((row.section, row.work, row.graph))):
            work = f"{row.name} on {row.graph}" if row.graph else row.work
            limit = ("at_most", BASELINE_TOLERANCE, row.unit, row.name)
            compared.append(Row("Against the baseline", work, row.dsw, "baseline", old, *limit))
    return compared
