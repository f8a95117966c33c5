"""Draws paths for a notebook, as SVG inside HTML."""

import html
import itertools
import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._dsw import Path

MOST_PATHS = 20
MOST_EDGES = 200
MOST_CHARACTERS = 18
COLUMN, ROW, RADIUS, BEND = 170, 90, 8, 34

Point = tuple[float, float]


@dataclass
class Edge:
    source: Any
    target: Any
    caption: str
    undirected: bool


def escape(text: str) -> str:
    """Characters that cannot be shown are spelled out, as XML cannot hold some of them."""
    return html.escape("".join(char if char.isprintable() else ascii(char)[1:-1] for char in text))


def caption(text: str, x: float, y: float, size: int) -> str:
    short = text if len(text) <= MOST_CHARACTERS else text[: MOST_CHARACTERS - 1] + "…"
    place = f'x="{x:.0f}" y="{y:.0f}" font-size="{size}"'
    return f"<g><title>{escape(text)}</title><text {place}>{escape(short)}</text></g>"


def place_vertices(paths: list[Path]) -> dict[Any, Point]:
    """A vertex stands in the column of its latest place on any path, and columns are centred."""
    columns: dict[Any, int] = {}
    for path in paths:
        for place, vertex in enumerate(dict.fromkeys(path.vertices)):
            columns[vertex] = max(place, columns.get(vertex, 0))
    sizes, filled, points = Counter(columns.values()), Counter[int](), {}
    for vertex, column in columns.items():
        points[vertex] = (column * float(COLUMN), (filled[column] - (sizes[column] - 1) / 2) * ROW)
        filled[column] += 1
    return points


def collect_edges(paths: list[Path]) -> list[Edge]:
    edges = {}
    for path in paths:
        steps = zip(path.edges, itertools.pairwise(path.vertices), path._steps(), strict=True)
        for edge, (before, after), (labels, backwards, undirected) in steps:
            source, target = (after, before) if backwards else (before, after)
            text = f"{edge}: {', '.join(labels)}" if labels else str(edge)
            edges[edge] = Edge(source, target, text, undirected)
    return list(edges.values())


def towards(start: Point, goal: Point, distance: float) -> Point:
    share = distance / math.dist(start, goal)
    return start[0] + (goal[0] - start[0]) * share, start[1] + (goal[1] - start[1]) * share


def draw_edge(edge: Edge, start: Point, end: Point, earlier: int) -> tuple[str, Point]:
    """Gives the SVG and the middle. `earlier` edges join the same two vertices, so this one bends more."""
    if start == end:
        (x, y), height = start, BEND * (earlier + 2)
        controls, middle = [(x - BEND, y - height), (x + BEND, y - height)], (x, y - 0.75 * height)
    else:
        (left, top), (right, bottom) = sorted((start, end))
        # An edge that is not between neighbouring columns would run through other vertices.
        turn = earlier + (right - left != COLUMN)
        bend = BEND * ((turn + 1) // 2) * (-1) ** turn / math.dist(start, end)
        across = (-(bottom - top) * bend, (right - left) * bend)
        x, y = (left + right) / 2, (top + bottom) / 2
        controls = [(x + across[0] / 0.75, y + across[1] / 0.75)] * 2
        middle = towards((x + across[0], y + across[1]), start, math.dist(start, end) / 8)
    tip = towards(end, controls[1], RADIUS)
    curve = " ".join(f"{x:.0f},{y:.0f}" for x, y in (*controls, tip))
    svg = f'<path d="M{start[0]:.0f},{start[1]:.0f} C{curve}" fill="none" stroke="gray"/>'
    if not edge.undirected:
        x, y = towards(tip, controls[1], 10)
        dx, dy = (tip[1] - y) * 0.4, (x - tip[0]) * 0.4
        corners = " ".join(f"{x:.1f},{y:.1f}" for x, y in (tip, (x + dx, y + dy), (x - dx, y - dy)))
        svg += f'<polygon points="{corners}" fill="gray"/>'
    return svg + caption(edge.caption, middle[0], middle[1] - 4, 11), middle


def picture(paths: list[Path]) -> str:
    points, shapes, joined = place_vertices(paths), [], Counter[frozenset[Point]]()
    heights = [y for _, y in points.values()]
    for edge in collect_edges(paths):
        start, end = points[edge.source], points[edge.target]
        svg, (_, y) = draw_edge(edge, start, end, joined[frozenset((start, end))])
        joined[frozenset((start, end))] += 1
        shapes.append(svg)
        heights.append(y)
    ends = {end for path in paths for end in (path.source, path.target)}
    for vertex, (x, y) in points.items():
        fill = "steelblue" if vertex in ends else "silver"
        shapes.append(f'<circle cx="{x:.0f}" cy="{y:.0f}" r="{RADIUS}" fill="{fill}"/>')
        shapes.append(caption(str(vertex), x, y + RADIUS + 16, 14))
    width, top = max(x for x, _ in points.values()) + COLUMN, min(heights) - 24
    height = max(heights) + 36 - top
    box = f'width="{width:.0f}" height="{height:.0f}" viewBox="{-COLUMN // 2} {top:.0f} {width:.0f} {height:.0f}"'
    style = 'font-family="sans-serif" text-anchor="middle" fill="currentColor"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {box} {style}>{"".join(shapes)}</svg>'


def draw(answer: Iterable[Path]) -> str:
    """Draws the first few paths, and says whether there are more."""
    read = list(itertools.islice(answer, MOST_PATHS + 1))
    if not read:
        return "<p>No paths.</p>"
    shown, edges = [], set[Any]()
    for path in read[:MOST_PATHS]:
        edges.update(path.edges)
        if len(edges) > MOST_EDGES:
            break
        shown.append(path)
    if not shown:
        return f"<p>The first path has {len(read[0].edges):,} edges, which are too many to draw.</p>"
    summary = "1 path" if len(shown) == 1 else f"{len(shown)} paths"
    summary += " drawn; there are more." if len(shown) < len(read) else "."
    return f'<div style="overflow-x: auto">{picture(shown)}<p>{summary}</p></div>'
