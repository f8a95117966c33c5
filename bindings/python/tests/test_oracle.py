"""Seeded random graphs and queries, against the naive oracle."""

import itertools
import random
from collections import defaultdict
from fractions import Fraction

import pyarrow
import pytest

import dsw
import oracle
from support import rows_of

pytestmark = pytest.mark.filterwarnings("ignore::dsw.UnknownLabelWarning")

MODES = ["walk", "trail", "acyclic", "simple"]
NAMINGS = [lambda n: n, lambda n: 3 - 7 * n, lambda n: 2**64 - 1 - n, lambda n: f"né{n}"]
EDGES = 6


def random_graph(chance):
    vertex, edge_id = chance.choice(NAMINGS), chance.choice(NAMINGS)
    vertices = [vertex(number) for number in range(4)]
    edges = [
        oracle.Edge(
            edge_id(number),
            *chance.choices(vertices, k=2),
            chance.sample(oracle.EDGE_LABELS, chance.randrange(3)),
            Fraction(chance.randint(1, 3), 10),
        )
        for number in chance.sample(range(EDGES), EDGES)
    ]
    return oracle.Graph(vertices, edges, set(chance.sample(vertices, 2)), chance.random() < 0.8)


def build(model):
    return dsw.Graph.from_edges(
        [(edge.source, edge.target, edge.labels, float(edge.cost), edge.id) for edge in model.edges],
        label="label",
        cost="cost",
        id="id",
        directed=model.directed,
        vertices=model.vertices,
        vertex_labels=dict.fromkeys(model.marked, oracle.VERTEX_LABEL),
    )


def random_ends(chance, vertices):
    """The arguments for the ends, and the pairs that they stand for."""
    if chance.random() < 0.25:
        pairs = chance.sample(list(itertools.product(vertices, repeat=2)), 6)
        return {"pairs": pairs}, pairs

    def end():
        one, some = chance.choice(vertices), chance.sample(vertices, 2)
        return chance.choice([(None, vertices), (one, [one]), (some, some)])

    (source, sources), (target, targets) = end(), end()
    return {"source": source, "target": target}, list(itertools.product(sources, targets))


def by_pair(paths):
    found = defaultdict(list)
    for path in paths:
        found[path.source, path.target].append((path.distance, path.vertices, path.edges))
    return found


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("cheapest", [False, True])
def test_every_reader_agrees_with_the_oracle(mode, cheapest, tmp_path):
    paths_checked = 0
    for seed in range(120):
        chance = random.Random(f"{mode} {cheapest} {seed}")
        model, tree = random_graph(chance), oracle.random_tree(chance, 3)
        graph = build(model)
        if seed % 10 == 0:
            graph.save(tmp_path / "graph.dsw")
            graph = dsw.Graph.open(tmp_path / "graph.dsw")
        ends, pairs = random_ends(chance, model.vertices)
        groups, per_pair = chance.choice([1, 1, 2, None]), chance.choice([None, None, 1, 3])
        max_length = chance.choice([2, 4] if mode == "walk" else [3, None])
        options = {"mode": mode, "groups": groups, "per_pair": per_pair, "cheapest": cheapest}
        options |= {"max_length": max_length, "threads": chance.choice([1, 2])}
        whole = oracle.answer(model, tree, mode, groups, cheapest, max_length or EDGES)
        expected = {pair: whole[pair] for pair in pairs if pair in whole}
        context = f"seed {seed}: {oracle.text(tree)} {ends} {options} on {model}"

        paths = graph.paths(oracle.text(tree), **ends, **options, timeout=30)
        table, listed = pyarrow.table(paths), list(paths.copy())
        found = by_pair(listed)
        assert found.keys() == expected.keys(), context
        for pair, own in found.items():
            assert [path[0] for path in own] == [path[0] for path in expected[pair][:per_pair]], context
            assert sorted(own) == [path for path in expected[pair] if path in own], context
        assert table.to_pylist() == rows_of(listed), context
        assert paths.count() == len(listed), context
        assert sorted(paths.distances()) == sorted((*pair, own[0][0]) for pair, own in found.items()), context
        assert list(paths.counts()) == [(*pair, own[0][0], len(own)) for pair, own in found.items()], context
        paths_checked += len(listed)
    assert paths_checked > 200


def test_shortest_walks_need_no_maximum_length():
    longest, paths_checked = 4, 0
    for seed in range(150):
        chance = random.Random(seed)
        model, tree = random_graph(chance), oracle.random_tree(chance, 3)
        found = by_pair(build(model).paths(oracle.text(tree), ordered=seed % 2 == 0))
        short = {pair: sorted(own) for pair, own in found.items() if own[0][0] <= longest}
        assert short == oracle.answer(model, tree, "walk", 1, False, longest), f"seed {seed}"
        paths_checked += sum(map(len, short.values()))
    assert paths_checked > 1000
