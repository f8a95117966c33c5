"""A naive oracle. It lists every path up to a length, and tests each against the expression's tree."""

from collections import defaultdict
from dataclasses import dataclass
from fractions import Fraction

EDGE_LABELS, VERTEX_LABEL = "ab", "V"


@dataclass(frozen=True)
class Edge:
    id: object
    source: object
    target: object
    labels: list
    cost: Fraction


@dataclass(frozen=True)
class Graph:
    vertices: list
    edges: list
    # The vertices that carry VERTEX_LABEL.
    marked: set
    directed: bool

    def takes(self, edge, start, end):
        ends = (edge.source, edge.target)
        return ends == (start, end) or (not self.directed and ends == (end, start))


def random_tree(chance, depth):
    if depth == 0:
        return (chance.choice([*EDGE_LABELS, ".", ".", "!a", "^.", "^b", "@" + VERTEX_LABEL]),)
    operator = chance.choice("//||**+?")
    operands = 2 if operator in "/|" else 1
    return (operator, *(random_tree(chance, chance.randrange(depth)) for _ in range(operands)))


def text(tree):
    operator, *operands = tree
    parts = [f"({text(operand)})" for operand in operands]
    return operator.join(parts) if len(parts) == 2 else "".join(parts) + operator


def advance(graph, tree, vertices, edges, places):
    """The places on a path at which a match of `tree` can end, if it starts at one of `places`."""
    operator, *operands = tree

    def after(operand, starts):
        return advance(graph, operands[operand], vertices, edges, starts)

    def step(place):
        start, end, edge = vertices[place], vertices[place + 1], edges[place]
        goes = graph.takes(edge, end, start) if operator[0] == "^" else graph.takes(edge, start, end)
        return goes and (operator[-1] == "." or (operator[-1] in edge.labels) != (operator[0] == "!"))

    match operator[0]:
        case "/":
            return after(1, after(0, places))
        case "|":
            return after(0, places) | after(1, places)
        case "?":
            return places | after(0, places)
        case "*" | "+":
            reached = places if operator == "*" else after(0, places)
            while not (more := after(0, reached)) <= reached:
                reached = reached | more
            return reached
        case "@":
            return {place for place in places if vertices[place] in graph.marked}
    return {place + 1 for place in places if place < len(edges) and step(place)}


def is_allowed(mode, vertices, edges):
    def distinct(items):
        return len(set(items)) == len(items)

    return {
        "walk": True,
        "trail": distinct([edge.id for edge in edges]),
        "acyclic": distinct(vertices),
        "simple": distinct(vertices[1:]) and distinct(vertices[:-1]),
    }[mode]


def all_paths(graph, mode, longest):
    pending = [([vertex], []) for vertex in graph.vertices]
    while pending:
        vertices, edges = pending.pop()
        if is_allowed(mode, vertices, edges):
            yield vertices, edges
            for edge in graph.edges if len(edges) < longest else []:
                if vertices[-1] in (edge.source, edge.target):
                    far = edge.target if vertices[-1] == edge.source else edge.source
                    pending.append(([*vertices, far], [*edges, edge]))


def answer(graph, tree, mode, groups, cheapest, longest):
    """Maps each pair that has a path to its selected (distance, vertices, edge ids), sorted."""
    by_pair = defaultdict(list)
    for vertices, edges in all_paths(graph, mode, longest):
        if len(edges) in advance(graph, tree, vertices, edges, {0}):
            distance = float(sum(edge.cost for edge in edges)) if cheapest else len(edges)
            by_pair[vertices[0], vertices[-1]].append((distance, vertices, [edge.id for edge in edges]))
    for pair, paths in by_pair.items():
        kept = sorted({distance for distance, _, _ in paths})[:groups]
        by_pair[pair] = sorted(path for path in paths if path[0] in kept)
    return dict(by_pair)
