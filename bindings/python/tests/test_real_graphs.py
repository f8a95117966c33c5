"""The graphs of DSW_DATA_DIR, against networkx, igraph and recorded answers."""

import itertools
import json
import random

import igraph
import networkx
import numpy
import pyarrow
import pytest

import dsw
from support import data_file, random_pairs, read_table

# igraph warns of each vertex that it cannot reach.
pytestmark = pytest.mark.filterwarnings("ignore:Couldn't reach some vertices")
MOST_PATHS = 20_000


def rows(table, *columns):
    return zip(*(table[column].to_pylist() for column in columns), strict=True)


def to_igraph(table):
    graph = igraph.Graph(directed=True)
    ends = numpy.column_stack([table["source"], table["target"]])
    graph.add_vertices(int(ends.max()) + 1)
    graph.add_edges(ends)
    return graph


def assert_same_distances(paths, expected):
    found, distances = pyarrow.table(paths.distances()), numpy.full(len(expected), numpy.inf)
    distances[found["target"].to_numpy()] = found["distance"].to_numpy()
    assert found.num_rows == numpy.isfinite(expected).sum()
    assert numpy.array_equal(distances, expected)


@pytest.mark.parametrize("name", ["slashdot.txt.gz", "web-cnr.txt.gz", "fb15k237.csv.gz"])
def test_shortest_paths_against_igraph(name):
    """Both keep parallel edges, so a list of vertices comes once for each choice of them."""
    table = read_table(f"graphs/{name}")
    peer, compared = to_igraph(table), 0
    graph = dsw.Graph.from_edges(table, vertices=range(peer.vcount()))
    for source, target in random_pairs(peer.vcount(), 40, seed=3):
        paths = graph.paths(".*", source, target)
        if compared < 4 and 0 < paths.count() <= MOST_PATHS:
            ahead = numpy.array(peer.distances(source)[0])
            assert_same_distances(graph.paths(".*", source), ahead)
            # igraph keeps the ties of every vertex, which can take gigabytes. So it gets only those between.
            between = numpy.flatnonzero(ahead + peer.distances(target, mode="in")[0] == ahead[target])
            part = peer.induced_subgraph(between, "create_from_scratch")
            expected = part.get_all_shortest_paths(*between.searchsorted([source, target]).tolist())
            assert sorted(path.vertices for path in paths) == sorted(
                between[path].tolist() for path in expected
            )
            compared += 1
    assert compared == 4


def test_cheapest_roads_against_igraph():
    table = read_table("graphs/road-ny.csv.gz")
    peer, costs = to_igraph(table), table["cost"].to_pylist()
    graph = dsw.Graph.from_edges(table, label="label", cost="cost")
    for source, target in random_pairs(peer.vcount(), 2, seed=4):
        assert_same_distances(
            graph.paths("road*", source, cheapest=True), peer.distances(source, None, costs)[0]
        )
        found = sorted(path.vertices for path in graph.paths("road*", source, target, cheapest=True))
        assert found == sorted(peer.get_all_shortest_paths(source, target, costs))


def test_shortest_paths_against_networkx():
    table = read_table("graphs/slashdot.txt.gz")
    peer, graph = networkx.DiGraph(rows(table, "source", "target")), dsw.Graph.from_edges(table)
    pairs = random_pairs(graph.vertex_count, 300, seed=5)
    joined = [pair for pair in pairs if networkx.has_path(peer, *pair)]
    expected = [(*pair, networkx.shortest_path_length(peer, *pair)) for pair in joined]
    assert list(graph.paths(".*", pairs=pairs, threads=2).distances()) == expected
    for pair in joined[:2]:
        found = sorted(path.vertices for path in graph.paths(".*", *pair))
        assert found == sorted(networkx.all_shortest_paths(peer, *pair))


@pytest.fixture(scope="module")
def flights():
    table = read_table("flights.csv")
    table = table.append_column(
        "label", pyarrow.array(text.split("|") for text in table["labels"].to_pylist())
    )
    return table, dsw.Graph.from_edges(table, label="label", cost="cost", id="id")


def test_flights_against_the_recorded_answers(flights):
    cases = [json.loads(line) for line in data_file("flights.expected.jsonl").read_text().splitlines()]
    assert len(cases) == 16
    for case in cases:
        paths = list(
            flights[1].paths(case["query"], case["source"], case["target"], cheapest=case["cheapest"])
        )
        assert len(paths) == case["count"], case
        if paths:
            assert (paths[0].edges, paths[-1].edges) == (case["first"], case["last"]), case
            assert paths[0].distance == case["cost" if case["cheapest"] else "length"], case
            assert sum(sum(path.edges) for path in paths) == case["sum_of_edge_ids"], case


def test_one_airlines_acyclic_paths_against_networkx(flights):
    table, graph = flights
    peer = networkx.DiGraph()
    routes = rows(table, "source", "target", "cost", "label")
    peer.add_weighted_edges_from(route[:3] for route in routes if "LH" in route[3])
    copy, chance = dsw.Graph.from_networkx(peer, cost="weight"), random.Random(6)
    connected = sorted(max(networkx.strongly_connected_components(peer), key=len))
    options, compared = {"mode": "acyclic", "groups": None}, 0
    for pair in (chance.sample(connected, 2) for _ in range(6)):
        found = sorted(path.vertices for path in graph.paths("LH+", *pair, **options, max_length=4))
        assert found == sorted(networkx.all_simple_paths(peer, *pair, cutoff=4))
        best = itertools.islice(networkx.shortest_simple_paths(peer, *pair, "weight"), 20)
        costs = [networkx.path_weight(peer, path, "weight") for path in best]
        for own, query in ((graph, "LH+"), (copy, ".+")):
            assert [
                path.distance for path in own.paths(query, *pair, **options, per_pair=20, cheapest=True)
            ] == costs
        compared += len(found)
    assert compared > 100
