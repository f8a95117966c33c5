"""Draws docs/performance.svg: each row on each graph, against its floor and against the fastest peer."""

from pathlib import Path
from typing import Any

import matplotlib  # type: ignore[import-not-found, unused-ignore]
from matplotlib.figure import Figure  # type: ignore[import-not-found, unused-ignore]
from rows import Row
from summary import Summary
from tables import GRAPHS, by_name

# Each has its own shape too, so that the plot does not rely on colour.
STYLES = {
    "slashdot": ("#0072b2", "o"),
    "web": ("#d55e00", "s"),
    "road": ("#009e73", "^"),
    "fb15k237": ("#cc79a7", "D"),
    "wordnet": ("#e69f00", "v"),
    "social": ("#707070", "x"),
    "grid": ("#707070", "+"),
}


def draw(axes: Any, lines: list[list[Row]], title: str) -> None:
    for index, (graph, (colour, marker)) in enumerate(STYLES.items()):
        # The graphs are set a little apart, since their ratios often coincide.
        nudge = 0.07 * (index - 3)
        points = [
            (row.ratio, y + nudge) for y, rows in enumerate(lines) for row in rows if row.graph == graph
        ]
        if points:
            label = GRAPHS.get(graph, graph.title())
            axes.scatter(*zip(*points, strict=True), color=colour, marker=marker, s=20, label=label)
    axes.axvline(1, color="#909090", linewidth=0.8, zorder=0)
    axes.set_xscale("log")
    axes.xaxis.set_major_formatter(lambda value, _: f"{value:,g}×")
    axes.xaxis.set_minor_formatter(lambda *_: "")
    axes.tick_params(axis="both", which="both", length=0)
    axes.set_title(title, fontsize=9)
    axes.grid(color="#ececec")
    axes.set_axisbelow(True)
    axes.spines[:].set_visible(False)


def plot(summaries: list[Summary], path: Path) -> None:
    floors = {**by_name(summaries, "Floors"), **by_name(summaries, "Path modes")}
    peers = by_name(summaries, "Peers")
    # With a fixed salt and no date, the same figures give the same file.
    matplotlib.rcParams.update({"svg.hashsalt": "dsw", "svg.fonttype": "none", "font.size": 9})
    figure = Figure(figsize=(10, 6), layout="constrained")
    left, right = figure.subplots(1, 2, sharey=True)
    draw(left, [each.rows for each in floors.values()], "Time over the floor's (left is better)")
    bounds = [each.first.bound for each in floors.values()]
    left.scatter(bounds, range(len(bounds)), color="black", marker="|", s=160, label="Target")
    best = [peers[name].rows if name in peers else [] for name in floors]
    draw(right, best, "Times faster than the fastest peer (right is better)")
    left.set_yticks(range(len(floors)), [each.first.work for each in floors.values()])
    left.invert_yaxis()
    figure.legend(*left.get_legend_handles_labels(), loc="outside upper center", ncols=8, frameon=False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})
