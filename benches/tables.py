"""The generated parts of the documentation, as Markdown. Each has a bounded length."""

import statistics

from rows import Row, digits, divide, quantity
from summary import Summary, tally

GRAPHS = {
    "slashdot": "Slashdot",
    "web": "Web",
    "road": "Roads",
    "fb15k237": "FB15k",
    "wordnet": "WordNet",
    "grid": "Grid",
}
# The rows that the page shows. The full table has the rest.
PEER_ROWS = (
    "pair_any_walk",
    "pair_cheapest",
    "all_distances",
    "all_costs",
    "best_100_acyclic",
    "acyclic_within_6",
)
PATH_ROWS = ("shortest_trails", "best_100_acyclic", "acyclic_within_6", "trails_within_4")
OTHER_ROWS = (
    ("host_all_in_order", "Callbacks"),
    ("bytes_per_state", "Memory"),
    ("bytes_per_state", "Memory, with labels"),
    ("next_batch", "Enumeration, a walk"),
    ("tenfold_edges", "Scaling"),
    ("tenfold_expression", "Scaling"),
)
README_ROWS = [
    ("pair_any_walk", "slashdot", "A shortest path between two Slashdot users"),
    ("pair_cheapest", "road", "The cheapest route across New York's roads"),
    ("all_distances", "web", "Distances from one web page to all"),
    ("best_100_acyclic", "slashdot", "The 100 cheapest acyclic paths on Slashdot"),
]
MOST_LOSSES = 4
UNMEASURED = "`make bench-docs` measures these rows and writes them here."


def table(header: list[str], alignment: str, lines: list[list[str]]) -> str:
    """`alignment` has a letter for each column: l for left, r for right."""
    if not lines:
        return UNMEASURED
    text = ["| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in [header, *lines]]
    text.insert(1, "|" + "|".join("---" if side == "l" else "--:" for side in alignment) + "|")
    return "\n".join(text)


def bold_if(condition: bool, text: str) -> str:
    return f"**{text}**" if condition else text


def by_name(summaries: list[Summary], section: str) -> dict[str, Summary]:
    return {each.first.name: each for each in summaries if each.first.section == section}


def mean_and_worst(summary: Summary | None) -> str:
    if summary is None:
        return ""
    mean = bold_if(summary.mean_misses, digits(summary.mean))
    if not summary.first.graph:
        return mean
    return f"{mean} ({bold_if(bool(summary.missing_rows), digits(summary.worst.ratio))})"


def cells(summary: Summary) -> list[str]:
    row = summary.first
    against = quantity(row.other, row.unit) if row.against == "allowance" else row.against
    return [row.work, against, f"{row.bound:g}" if row.bound else "", mean_and_worst(summary)]


def floors_table(summaries: list[Summary]) -> str:
    labelled = by_name(summaries, "Floors, with labels")
    paths = {name: each for name, each in by_name(summaries, "Path modes").items() if name in PATH_ROWS}
    lines = [
        [*cells(each), mean_and_worst(labelled.get(name))]
        for name, each in (by_name(summaries, "Floors") | paths).items()
    ]
    return table(["Work", "Floor", "Target", "`a*`", "With labels"], "llrrr", lines)


def others_table(summaries: list[Summary]) -> str:
    lines = []
    for title, section in [("A view, all rows", "Views"), ("A mapped file, all rows", "Mapped")]:
        if own := [each for each in summaries if each.first.section.startswith(section)]:
            means, bound = [each.mean for each in own], own[0].first.bound
            mean, worst = (
                bold_if(x > bound, digits(x)) for x in (statistics.geometric_mean(means), max(means))
            )
            lines.append([title, "built-in store", f"{bound:g}", f"{mean} ({worst})"])
    # Of a row's several figures, the page has the worst.
    worst_of = {
        (each.first.name, each.first.section): each for each in sorted(summaries, key=lambda x: x.mean)
    }
    lines += [cells(worst_of[key]) for key in OTHER_ROWS if key in worst_of]
    return table(["Work", "Against", "Target", "Ratio"], "llrr", lines)


def speed_up(row: Row) -> str:
    return bold_if(row.ratio < 1, ">" * row.was_stopped + digits(row.ratio))


def peers_table(summaries: list[Summary]) -> str:
    lines = []
    best = by_name(summaries, "Peers")
    for each in (best[name] for name in PEER_ROWS if name in best):
        ratios = {row.graph: speed_up(row) for row in each.rows}
        peers = ", ".join(dict.fromkeys(row.against for row in each.rows))
        lines.append([each.first.work, *(ratios.get(graph, "") for graph in GRAPHS), peers])
    return table(["Work", *GRAPHS.values(), "Fastest peers"], "l" + "r" * len(GRAPHS) + "l", lines)


def losses(summaries: list[Summary]) -> str:
    best = [row for each in by_name(summaries, "Peers").values() for row in each.rows]
    lost = sorted((row for row in best if row.ratio < 1 and not row.was_stopped), key=lambda row: row.ratio)
    text = f"{tally(summaries)} A peer is faster in {len(lost)} of {len(best)} comparisons"
    largest = "; ".join(
        f"{row.against}, {digits(divide(1, row.ratio))} times, at `{row.name}` on {GRAPHS[row.graph]}"
        for row in lost[:MOST_LOSSES]
    )
    return f"{text}{', above all' * (len(lost) > MOST_LOSSES)}: {largest}." if lost else f"{text}."


def readme_table(summaries: list[Summary]) -> str:
    best = {(row.name, row.graph): row for each in by_name(summaries, "Peers").values() for row in each.rows}
    lines = []
    for name, graph, work in README_ROWS:
        if row := best.get((name, graph)):
            theirs = "over " * row.was_stopped + quantity(row.other, "s")
            lines.append([work, quantity(row.dsw, "s"), row.against, theirs])
    return table(["Work", "dsw", "Fastest peer", "Its time"], "lrlr", lines)
