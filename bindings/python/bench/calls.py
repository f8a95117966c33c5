"""dsw called from Python, on the cases that benches/peers.py gives to the other libraries.

Paths are timed as far as lists of vertices, and the distances to all vertices as far as an Arrow table.
"""

import time
from typing import Any

import pyarrow

import dsw

QUERY = ".*"
ACYCLIC = {"mode": "acyclic", "groups": None}
# The options of each row.
PATH_ROWS: dict[str, dict[str, Any]] = {
    "neighbour": {"per_pair": 1},
    "pair_any_walk": {"per_pair": 1, "ordered": False},
    "pair_100_walks": {"per_pair": 100},
    "pair_cheapest": {"per_pair": 1, "cheapest": True},
    "two_targets": {"per_pair": 1},
    "ten_by_ten": {"per_pair": 1},
    "best_100_acyclic": {**ACYCLIC, "per_pair": 100, "cheapest": True},
    "acyclic_within_5": {**ACYCLIC, "max_length": 5, "ordered": False},
    "acyclic_within_6": {**ACYCLIC, "max_length": 6, "ordered": False},
}
DISTANCE_ROWS: dict[str, dict[str, Any]] = {
    "pair_distance": {},
    "all_distances": {"ordered": False},
    "all_in_order": {},
    "all_costs": {"cheapest": True},
    "64_sources": {"ordered": False},
    "64_in_order": {},
}


class Dsw:
    def __init__(self, edges: Any) -> None:
        """Takes the Edges of benches/peer_calls.py."""
        columns = {"source": edges.sources, "target": edges.targets, "cost": edges.costs.astype("uint64")}
        self.graph = dsw.Graph.from_edges(
            pyarrow.table(columns), cost="cost", vertices=range(edges.vertex_count)
        )

    def answer(self, case: dict[str, Any]) -> tuple[float, dict[str, int]]:
        """The seconds, and some of the fields of the case's answer."""
        name, graph = case["name"], self.graph
        source, target = (
            ends[0] if len(ends) == 1 else ends or None for ends in (case["sources"], case["targets"])
        )
        start = time.perf_counter()
        if name in PATH_ROWS:
            paths = [
                (path.distance, path.vertices)
                for path in graph.paths(QUERY, source, target, **PATH_ROWS[name])
            ]
            seconds, distances = time.perf_counter() - start, [distance for distance, _ in paths]
            if "groups" in PATH_ROWS[name]:
                return seconds, {"walks": len(paths), "sum_of_walk_distances": int(sum(distances))}
            least = {(vertices[0], vertices[-1]): distance for distance, vertices in paths}
            return seconds, {"total": int(sum(least.values())) + len(least)}
        answer = graph.paths(QUERY, source, target, **DISTANCE_ROWS[name]).distances()
        if target is not None:
            pairs = list(answer)
            return time.perf_counter() - start, {"total": sum(int(pair[2]) + 1 for pair in pairs)}
        batches = pyarrow.RecordBatchReader.from_stream(answer).read_all()
        seconds = time.perf_counter() - start
        return seconds, {"total": int(batches["distance"].to_numpy().sum()) + batches.num_rows}
