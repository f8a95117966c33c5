"""Seeded questions for both engines, and an oracle that answers them by trying every walk."""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

VERTEX_COUNT = 5
# The oracle tries walks of up to this many edges. No edge costs less than LEAST_COST.
HORIZON = 5
LEAST_COST = Fraction(1, 10)
# For each selector, the groups and the paths that it keeps of a pair. None is no limit.
SELECTORS = {
    "ALL SHORTEST": (1, None),
    "ANY SHORTEST": (1, 1),
    "SHORTEST 3": (None, 3),
    "SHORTEST 2 GROUPS": (2, None),
    "ALL": (None, None),
}


class Edge(NamedTuple):
    id: int
    source: int
    target: int
    labels: tuple[str, ...]
    cost: Fraction
    reverse_cost: Fraction  # Negative if that way is closed.


class Step(NamedTuple):
    edge: Edge
    to: int
    # The cost of matching it as an edge read forwards ("") or backwards ("^"), where that is possible.
    costs: dict[str, Fraction]


class Row(NamedTuple):
    distance: Fraction
    edges: tuple[int, ...]
    vertices: tuple[int, ...]


class Pattern(NamedTuple):
    """An operator and its parts; or a label, after "" or "^" for an edge and "@" for a vertex."""

    kind: str
    label: str = ""
    parts: tuple["Pattern", ...] = ()

    def kinds(self) -> set[str]:
        return {self.kind}.union(*(part.kinds() for part in self.parts))

    def expression(self) -> str:
        parts = [part.expression() for part in self.parts]
        if self.kind in ("/", "|"):
            return f"({self.kind.join(parts)})"
        return f"({parts[0]}){self.kind}" if parts else self.kind + self.label

    def gql(self) -> str:
        parts = [part.gql() for part in self.parts]
        if self.kind in ("/", "|"):
            return f"({' '.join(parts)})" if self.kind == "/" else f"(({parts[0]}) | ({parts[1]}))"
        if parts:
            return f"({parts[0]}){self.kind}"
        label = "" if self.label == "." else f":{self.label}"
        return {"": f"()-[{label}]->()", "^": f"()<-[{label}]-()", "@": f"({label})"}[self.kind]


@dataclass
class Question:
    edges: list[Edge]
    vertex_labels: list[tuple[str, ...]]
    pattern: Pattern
    ends: list[list[int] | None]  # The sources and the targets. None is every vertex.
    path_mode: str
    selector: str
    cheapest: bool
    undirected: bool
    has_reverse_cost: bool
    max_length: int | None
    is_gql: bool

    def expression(self) -> str:
        if self.is_gql:
            words = self.selector.removesuffix(" GROUPS")
            return f"{words} {self.path_mode}{self.selector.removeprefix(words)} {self.pattern.gql()}"
        return self.pattern.expression()

    def settings(self) -> dict[str, str | int]:
        """The named arguments, which are the same in both engines."""
        settings: dict[str, str | int | None] = {
            "path_mode": None if self.is_gql else self.path_mode,
            "selector": None if self.is_gql else self.selector,
            "cheapest": self.cheapest,
            "undirected": self.undirected,
            "reverse_cost_column": "reverse_cost" if self.has_reverse_cost else None,
            "max_length": self.max_length,
            "vertex_table": "vertex",
        }
        return {name: value for name, value in settings.items() if value is not None}


def draw_pattern(draw: random.Random, depth: int) -> Pattern:
    kind = draw.choice(["", "", "^"] if depth == 0 else ["", "/", "/", "|", "*", "+", "+", "@"])
    if kind in ("", "^"):
        return Pattern(kind, draw.choice("ab.."))
    if kind == "@":
        return Pattern("/", parts=(draw_pattern(draw, depth - 1), Pattern("@", draw.choice("AB"))))
    return Pattern(kind, parts=tuple(draw_pattern(draw, depth - 1) for _ in range(2 if kind in "/|" else 1)))


def draw_question(seed: int) -> Question:
    draw = random.Random(seed)

    def subset(names: str) -> tuple[str, ...]:
        return tuple(name for name in names if draw.random() < 0.6)

    def cost(*choices: int) -> Fraction:
        return draw.choice(choices) * LEAST_COST

    def end_points() -> list[int] | None:
        # The last id is no vertex.
        return [draw.randrange(VERTEX_COUNT + 1) for _ in range(draw.choice([0, 0, 1, 1, 3]))] or None

    vertices = range(VERTEX_COUNT)
    edges = [
        Edge(id, draw.choice(vertices), draw.choice(vertices), subset("ab"), cost(1, 2, 3), cost(-1, 1, 2))
        for id in draw.sample(range(-20, 20), 7)
    ]
    selector = draw.choice(list(SELECTORS))
    path_mode = draw.choice(["WALK", "WALK", "TRAIL", "ACYCLIC", "SIMPLE"])
    is_endless = selector == "ALL" and path_mode == "WALK"
    question = Question(
        edges=edges,
        vertex_labels=[subset("AB") for _ in vertices],
        pattern=draw_pattern(draw, 3),
        ends=[end_points(), end_points()],
        path_mode=path_mode,
        selector=selector,
        cheapest=draw.random() < 0.4,
        undirected=draw.random() < 0.2,
        has_reverse_cost=draw.random() < 0.2,
        max_length=draw.randrange(1, HORIZON) if is_endless or draw.random() < 0.3 else None,
        is_gql=not is_endless and draw.random() < 0.3,
    )
    # Both engines refuse reverse costs for cheapest paths that go both forwards and backwards.
    if question.cheapest and not question.undirected and {"", "^"} <= question.pattern.kinds():
        question.has_reverse_cost = False
    return question


def steps_from(question: Question, vertex: int) -> Iterator[Step]:
    for edge in question.edges:
        arcs = [(edge.source, edge.target, edge.cost)]
        if question.has_reverse_cost and edge.reverse_cost >= 0:
            arcs.append((edge.target, edge.source, edge.reverse_cost))
        if question.undirected:
            arcs += [(head, tail, cost) for tail, head, cost in arcs]
        if vertex in (edge.source, edge.target):
            to = edge.source + edge.target - vertex
            costs = {
                way: [cost if question.cheapest else Fraction(1) for *arc, cost in arcs if arc == ends]
                for way, ends in (("", [vertex, to]), ("^", [to, vertex]))
            }
            yield Step(edge, to, {way: min(each) for way, each in costs.items() if each})


Matches = dict[int, Fraction]  # For each place in a walk, the least cost of matching up to there.


def merge(*all_matches: Matches) -> Matches:
    return {place: min(m[place] for m in all_matches if place in m) for m in all_matches for place in m}


def match(question: Question, pattern: Pattern, steps: list[Step], path: list[int], at: Matches) -> Matches:
    def after(part: int, start: Matches) -> Matches:
        return match(question, pattern.parts[part], steps, path, start) if start else {}

    if pattern.kind == "/":
        return after(1, after(0, at))
    if pattern.kind == "|":
        return merge(after(0, at), after(1, at))
    if pattern.kind in ("*", "+"):
        reached = at if pattern.kind == "*" else after(0, at)
        while (more := merge(reached, after(0, reached))) != reached:
            reached = more
        return reached
    if pattern.kind == "@":
        return {place: at[place] for place in at if pattern.label in question.vertex_labels[path[place]]}
    return {
        place + 1: at[place] + step.costs[pattern.kind]
        for place, step in enumerate(steps)
        if place in at and pattern.kind in step.costs and pattern.label in (".", *step.edge.labels)
    }


def is_legal(mode: str, edges: list[int], path: list[int]) -> bool:
    lists = {"WALK": [], "TRAIL": [edges], "ACYCLIC": [path], "SIMPLE": [path[1:], path[:-1]]}[mode]
    return all(len(set(items)) == len(items) for items in lists)


def matching_paths(question: Question) -> Iterator[Row]:
    sources, targets = (range(VERTEX_COUNT) if ends is None else ends for ends in question.ends)
    steps_of = [list(steps_from(question, vertex)) for vertex in range(VERTEX_COUNT)]

    def extend(steps: list[Step], path: list[int]) -> Iterator[Row]:
        edges = [step.edge.id for step in steps]
        if not is_legal(question.path_mode, edges, path):
            return
        if path[-1] in targets:
            matches = match(question, question.pattern, steps, path, {0: Fraction(0)})
            if len(steps) in matches:
                yield Row(matches[len(steps)], tuple(edges), tuple(path))
        if len(steps) < (question.max_length or HORIZON):
            for step in steps_of[path[-1]]:
                yield from extend([*steps, step], [*path, step.to])

    for source in range(VERTEX_COUNT):
        if source in sources:
            yield from extend([], [source])


def by_pair(question: Question, rows: Iterable[Row]) -> dict[tuple[int, int], list[Row]]:
    """Leaves out the paths so far away that a walk which the oracle did not try might tie with them."""
    farthest = HORIZON * (LEAST_COST if question.cheapest else 1)
    pairs = defaultdict(list)
    for row in rows:
        if question.max_length or row.distance <= farthest:
            pairs[row.vertices[0], row.vertices[-1]].append(row)
    return pairs


def check_answer(question: Question, rows: list[Row]) -> int:
    """Fails unless the rows answer the question. Returns how many it could check."""
    groups, limit = SELECTORS[question.selector]
    got, matching = by_pair(question, rows), by_pair(question, matching_paths(question))
    assert got.keys() == matching.keys(), (question, sorted(got), sorted(matching))
    for pair, paths in matching.items():
        kept = sorted({path.distance for path in paths})[:groups]
        distances = sorted(path.distance for path in paths if path.distance in kept)[:limit]
        # Under a limit, any of the tied paths will do.
        assert [row.distance for row in got[pair]] == distances, (question, got[pair], sorted(paths))
        assert len(set(got[pair]) & set(paths)) == len(distances), (question, got[pair], sorted(paths))
    return sum(map(len, got.values()))
