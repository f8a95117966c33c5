"""The quickest call that each peer has for each task.

A task is a method. It takes a source, and a target unless it searches to all, and returns the seconds of
the peer's own call with what that call found. A peer lacks the tasks that it has no good call for.
"""

import itertools
import signal
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import igraph  # type: ignore[import-not-found, import-untyped, unused-ignore]
import networkit  # type: ignore[import-not-found, import-untyped, unused-ignore]
import networkx  # type: ignore[import-not-found, import-untyped, unused-ignore]
import numpy  # type: ignore[import-not-found, unused-ignore]
import rustworkx  # type: ignore[import-not-found, unused-ignore]
from scipy import sparse  # type: ignore[import-not-found, import-untyped, unused-ignore]

# Seconds, and some of the fields of Answer in native/answer.hpp.
Outcome = tuple[float, dict[str, int]]
BEST_PATHS = 100


@dataclass(frozen=True)
class Edges:
    """No two have the same ends."""

    vertex_count: int
    sources: Any
    targets: Any
    costs: Any

    def triples(self) -> list[tuple[int, int, float]]:
        return list(zip(self.sources.tolist(), self.targets.tolist(), self.costs.tolist(), strict=True))


def timed(call: Callable[[], Any], digest: Callable[[Any], dict[str, int]]) -> Outcome:
    start = time.perf_counter()
    result = call()
    seconds = time.perf_counter() - start
    # A time limit is for the call, and not for the reading of its result.
    signal.setitimer(signal.ITIMER_REAL, 0)
    return seconds, digest(result)


def of_distance(distance: float) -> dict[str, int]:
    return {"total": int(distance) + 1}


def of_vertices(path: list[int]) -> dict[str, int]:
    return {"total": len(path)}


def of_distances(distances: Any) -> dict[str, int]:
    """Each peer gives a huge or infinite distance to a vertex that it did not reach."""
    distances = numpy.asarray(distances, dtype=float)
    [targets] = numpy.nonzero(distances < 1e18)
    found = distances[targets].astype(numpy.uint64)
    weighted = (targets.astype(numpy.uint64) + 1) * found
    return {"total": int(found.sum()) + len(found), "weighted_distances": int(weighted.sum())}


def of_paths(distances: list[float]) -> dict[str, int]:
    return {"walks": len(distances), "sum_of_walk_distances": int(sum(distances))}


def of_vertex_lists(paths: list[list[int]]) -> dict[str, int]:
    return of_paths([len(path) - 1 for path in paths])


class NetworKit:
    """A two-way search that is used again gives wrong distances, so each query makes its own."""

    def __init__(self, edges: Edges) -> None:
        networkit.setNumberOfThreads(1)
        self.plain = networkit.Graph(edges.vertex_count, directed=True)
        self.plain.addEdges((edges.sources, edges.targets))
        self.weighted = networkit.Graph(edges.vertex_count, weighted=True, directed=True)
        self.weighted.addEdges((edges.costs, (edges.sources, edges.targets)))

    def distance(self, source: int, target: int) -> Outcome:
        search = networkit.distance.BidirectionalBFS
        return timed(lambda: search(self.plain, source, target, False).run().getDistance(), of_distance)

    def walk(self, source: int, target: int) -> Outcome:
        search = networkit.distance.BidirectionalBFS
        # Its path leaves out both ends.
        return timed(
            lambda: search(self.plain, source, target, True).run().getPath(),
            lambda inner: of_distance(len(inner) + 1),
        )

    def cheapest(self, source: int, target: int) -> Outcome:
        search = networkit.distance.BidirectionalDijkstra
        return timed(lambda: search(self.weighted, source, target, True).run().getDistance(), of_distance)

    def distances(self, source: int) -> Outcome:
        search = networkit.distance.BFS(self.plain, source, False)
        return timed(search.run, lambda done: of_distances(done.getDistances(asarray=True)))

    def costs(self, source: int) -> Outcome:
        search = networkit.distance.Dijkstra(self.weighted, source, False)
        return timed(search.run, lambda done: of_distances(done.getDistances(asarray=True)))

    def acyclic(self, source: int, target: int, length: int) -> Outcome:
        search = networkit.reachability.AllSimplePaths(self.plain, source, target, length)
        return timed(search.run, lambda _: of_vertex_lists(search.getAllSimplePaths()))


class Scipy:
    def __init__(self, edges: Edges) -> None:
        ends = (edges.sources.astype(numpy.int32), edges.targets.astype(numpy.int32))
        self.matrix = sparse.csr_array((edges.costs, ends), shape=(edges.vertex_count,) * 2)

    def distances(self, source: int) -> Outcome:
        """Its search gives a tree. Working out the distances from that is not timed."""

        def depths(tree: tuple[Any, Any]) -> dict[str, int]:
            order, parents = tree
            has_parent = parents >= 0
            depth = has_parent.astype(float)
            above = numpy.where(has_parent, parents, numpy.arange(len(parents)))
            while depth[above].any():
                depth, above = depth + depth[above], above[above]
            distances = numpy.full(len(parents), numpy.inf)
            distances[order] = depth[order]
            return of_distances(distances)

        return timed(lambda: sparse.csgraph.breadth_first_order(self.matrix, source), depths)

    def costs(self, source: int) -> Outcome:
        return timed(lambda: sparse.csgraph.dijkstra(self.matrix, indices=source), of_distances)

    def cheapest(self, source: int, target: int) -> Outcome:
        search = sparse.csgraph.dijkstra
        return timed(lambda: search(self.matrix, indices=source)[target], of_distance)


class Networkx:
    def __init__(self, edges: Edges) -> None:
        self.graph = networkx.DiGraph()
        self.graph.add_weighted_edges_from(edges.triples())

    def walk(self, source: int, target: int) -> Outcome:
        return timed(lambda: networkx.bidirectional_shortest_path(self.graph, source, target), of_vertices)

    distance = walk

    def cheapest(self, source: int, target: int) -> Outcome:
        return timed(lambda: networkx.bidirectional_dijkstra(self.graph, source, target)[0], of_distance)

    def best_paths(self, source: int, target: int) -> Outcome:
        paths = networkx.shortest_simple_paths(self.graph, source, target, "weight")
        return timed(
            lambda: list(itertools.islice(paths, BEST_PATHS)),
            lambda best: of_paths([networkx.path_weight(self.graph, path, "weight") for path in best]),
        )


class Igraph:
    def __init__(self, edges: Edges) -> None:
        ends = numpy.column_stack((edges.sources, edges.targets)).astype(numpy.int64)
        self.graph = igraph.Graph(edges.vertex_count, ends, directed=True)
        self.weights = edges.costs.tolist()

    def walk(self, source: int, target: int) -> Outcome:
        return timed(lambda: self.graph.get_shortest_path(source, target), of_vertices)

    distance = walk

    def all_walks(self, source: int, target: int) -> Outcome:
        return timed(lambda: self.graph.get_all_shortest_paths(source, target), of_vertex_lists)

    def distances(self, source: int) -> Outcome:
        return timed(lambda: self.graph.distances(source)[0], of_distances)

    def costs(self, source: int) -> Outcome:
        return timed(lambda: self.graph.distances(source, weights=self.weights)[0], of_distances)

    def best_paths(self, source: int, target: int) -> Outcome:
        search = self.graph.get_k_shortest_paths
        return timed(
            lambda: search(source, target, BEST_PATHS, weights=self.weights, output="epath"),
            lambda best: of_paths([sum(self.weights[edge] for edge in path) for path in best]),
        )

    def acyclic(self, source: int, target: int, length: int) -> Outcome:
        return timed(lambda: self.graph.get_all_simple_paths(source, target, maxlen=length), of_vertex_lists)


class Rustworkx:
    def __init__(self, edges: Edges) -> None:
        self.graph = rustworkx.PyDiGraph()
        self.graph.extend_from_weighted_edge_list(edges.triples())

    def all_walks(self, source: int, target: int) -> Outcome:
        search = rustworkx.digraph_all_shortest_paths
        return timed(lambda: search(self.graph, source, target), of_vertex_lists)

    def distances(self, source: int) -> Outcome:
        def of_layers(layers: list[list[int]]) -> dict[str, int]:
            distances = numpy.full(self.graph.num_nodes(), numpy.inf)
            for distance, layer in enumerate(layers):
                distances[layer] = distance
            return of_distances(distances)

        return timed(lambda: rustworkx.bfs_layers(self.graph, [source]), of_layers)

    def acyclic(self, source: int, target: int, length: int) -> Outcome:
        # Its cutoff counts vertices.
        search = rustworkx.digraph_all_simple_paths
        return timed(lambda: search(self.graph, source, target, cutoff=length + 1), of_vertex_lists)


PEERS: dict[str, Callable[[Edges], object]] = {
    "NetworKit": NetworKit,
    "scipy": Scipy,
    "igraph": Igraph,
    "rustworkx": Rustworkx,
    "networkx": Networkx,
}
