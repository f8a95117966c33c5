"""Times the extension against pgRouting and a recursive CTE, and checks that their distances agree.

It also gives the delay of a statement timeout, and the traffic of a pair query on three shards.
`make bench-postgres` runs it. The road graph is graphs/road-ny.csv.gz in $DSW_DATA_DIR.
"""

import argparse
import gzip
import os
import random
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

import psycopg
from postgres_server import Connection, Server
from postgres_shards import spread, start_shards, take_traffic

# For each contender, what `timed` gave for each pair.
Runs = dict[str, list[tuple[float, list[float] | None]]]

COLUMNS = "id int, source int, target int, label text, cost int"
# A statement is stopped after the first time. A contender gets no further pair of a task after the second.
TIMEOUT, ALLOWANCE_MS = "15s", 5000
# How many times faster dsw should be on the small world.
TARGETS = {"all shortest": 100, "cheapest": 10, "10 best acyclic": 10}
# pgRouting 4.0.1 sometimes misses a best path in this. Every other peer must agree with dsw.
INEXACT = {"pgr_bdDijkstra"}
# In these, {0} is the table, and {1} and {2} are the end points. Each gives a distance for each path.
DSW = "SELECT distance FROM dsw_paths('{0}', '.+', {1}, {2}"
PGR_COSTS = "'SELECT id, source, target, cost FROM {0}', {1}, {2}"
PGR_HOPS = "'SELECT id, source, target, 1 AS cost FROM {0}', {1}, {2}"
# Both CTEs stop at the target, and find only the distance. The usual one keeps a vertex once for each depth.
USUAL_CTE = """WITH RECURSIVE reached(vertex, depth) AS (
        SELECT {1}, 0 UNION SELECT target, depth + 1 FROM reached JOIN {0} ON source = vertex)
    SELECT depth FROM reached WHERE vertex = {2} LIMIT 1"""
# This one keeps each vertex once, and reads a whole frontier at a time.
TUNED_CTE = """WITH RECURSIVE level(depth, frontier, seen) AS (
        SELECT 0, ARRAY[{1}], ARRAY[{1}]
    UNION ALL
        SELECT depth + 1, next, seen || next FROM level, LATERAL (
            SELECT ARRAY(SELECT target FROM {0} WHERE source = ANY(frontier) EXCEPT SELECT unnest(seen)) AS next
            OFFSET 0) step
        WHERE {2} <> ALL(frontier) AND cardinality(frontier) > 0)
    SELECT depth FROM level WHERE {2} = ANY(frontier)"""
# For each task: how many of the least distances are compared, dsw's statement, and its peers'.
TASKS = {
    "all shortest": (
        1,
        DSW + ", max_rows => 1000)",
        {
            "pgr_bdDijkstra": f"SELECT agg_cost FROM pgr_bdDijkstra({PGR_HOPS}) WHERE edge = -1",
            "usual CTE": USUAL_CTE,
            "tuned CTE": TUNED_CTE,
        },
    ),
    "cheapest": (
        1,
        DSW + ", cheapest => true)",
        {
            name: f"SELECT agg_cost FROM {name}({PGR_COSTS}) WHERE edge = -1"
            for name in ("pgr_bdDijkstra", "pgr_dijkstra")
        },
    ),
    "10 best acyclic": (
        10,
        DSW + ", cheapest => true, path_mode => 'ACYCLIC', selector => 'SHORTEST 10')",
        {"pgr_ksp": f"SELECT agg_cost FROM pgr_ksp({PGR_COSTS}, 10) WHERE edge = -1"},
    ),
}


def small_world(vertex_count: int) -> Iterator[str]:
    """Watts and Strogatz's graph: a ring with five neighbours ahead, three in ten rewired, each both ways."""
    draw = random.Random(1)
    for vertex in range(vertex_count):
        for ahead in range(1, 6):
            other = draw.randrange(vertex_count) if draw.random() < 0.3 else (vertex + ahead) % vertex_count
            cost = draw.randint(1, 100)
            yield f"{vertex},{other},link,{cost}\n"
            yield f"{other},{vertex},link,{cost}\n"


def load(db: Connection, table: str, lines: Iterator[str]) -> None:
    db.execute(f"CREATE TABLE {table} ({COLUMNS})")
    with db.cursor().copy(f"COPY {table} FROM STDIN (FORMAT csv)") as copy:
        copy.write("".join(f"{number},{line}" for number, line in enumerate(lines)))
    db.execute(f"CREATE INDEX ON {table} (source); CREATE INDEX ON {table} (target)")
    db.execute(f"VACUUM ANALYZE {table}")


def draw_pairs(db: Connection, table: str, count: int) -> list[list[int]]:
    [(last,)] = db.execute(f"SELECT max(source) FROM {table}").fetchall()
    draw = random.Random(2)
    return [draw.sample(range(last + 1), 2) for _ in range(count)]


def timed(db: Connection, sql: str) -> tuple[float, list[float] | None]:
    """Milliseconds, and the sorted distances, or None if the statement timed out."""
    start = time.perf_counter()
    try:
        distances = sorted(float(row[0]) for row in db.execute(sql))
    except psycopg.errors.QueryCanceled:
        distances = None
    return 1000 * (time.perf_counter() - start), distances


def take_turns(db: Connection, statements: dict[str, str], table: str, pairs: list[list[int]]) -> Runs:
    """Taking turns lets a busy machine slow the contenders alike. Each runs as many pairs as it has time for."""
    runs: Runs = {name: [] for name in statements}
    for pair in pairs:
        for name, sql in statements.items():
            if sum(milliseconds for milliseconds, _ in runs[name]) < ALLOWANCE_MS:
                runs[name].append(timed(db, sql.format(table, *pair)))
    return runs


def compare(db: Connection, table: str, pair_count: int) -> None:
    """Each row is over the pairs that both sides ran."""
    for task, (compared, ours, peers) in TASKS.items():
        runs = take_turns(db, {"dsw": ours, **peers}, table, draw_pairs(db, table, pair_count))
        for peer in peers:
            both = list(zip(runs["dsw"], runs[peer], strict=False))
            notes = set()
            for (_, own), (_, other) in both:
                if own is None or other is None:
                    notes |= {
                        f"{name} timed out" for name, run in (("dsw", own), (peer, other)) if run is None
                    }
                elif own[:compared] != other[:compared]:
                    assert peer in INEXACT and other[:compared] > own[:compared], (task, peer, own, other)
                    notes.add("it missed a best path")
            mine, theirs = (statistics.median(ms for ms, _ in side) for side in zip(*both, strict=True))
            if table == "small_world":
                notes.add(f"target {TARGETS[task]}: {'met' if theirs >= TARGETS[task] * mine else 'MISSED'}")
            cells = [table, task, len(both), f"{mine:.1f}", peer, f"{theirs:.0f}", f"{theirs / mine:.2f}"]
            print("|", " | ".join(map(str, [*cells, "; ".join(sorted(notes))])), "|", flush=True)


def measure_timeouts(db: Connection) -> None:
    db.execute(
        """CREATE TABLE clique AS SELECT 100 * source + target AS id, source, target
            FROM generate_series(1, 12) source, generate_series(1, 12) target;
        CREATE VIEW named AS SELECT id, source::text, target::text FROM small_world"""
    )
    for what, sql in {
        "reading no table": "dsw_count('clique', '.+', 1, 2, path_mode => 'TRAIL', selector => 'ALL')",
        "reading a table": "dsw_count('small_world', '.+')",
        "reading text ids with no index": "dsw_count('named', '.+')",
    }.items():
        delays = []
        for timeout in range(50, 500, 50):
            db.execute(f"SET statement_timeout = {timeout}")
            milliseconds, answer = timed(db, f"SELECT {sql}")
            assert answer is None, f"{sql} ended before its timeout; give more vertices"
            delays.append(milliseconds - timeout)
        print(
            f"A timeout while {what} is late by {statistics.median(delays):.1f} ms, at most {max(delays):.1f}"
        )
    db.execute("RESET statement_timeout")


def measure_shards(server: Server, db: Connection, pair_count: int) -> None:
    shards = start_shards()
    spread(server, shards, COLUMNS)
    db.execute("INSERT INTO edge TABLE small_world")
    for shard in shards:
        with shard.connect() as remote:
            remote.execute("ANALYZE edge")
    for task in ("all shortest", "cheapest"):
        figures = []
        for pair in draw_pairs(db, "small_world", pair_count):
            take_traffic(shards)
            milliseconds, distances = timed(db, TASKS[task][1].format("edge", *pair))
            traffic = take_traffic(shards)
            assert distances == timed(db, TASKS[task][1].format("small_world", *pair))[1]
            cursors = sum(calls for query, calls, _ in traffic if query.startswith("DECLARE"))
            rows = sum(rows for query, _, rows in traffic if query.startswith("FETCH"))
            figures.append((cursors, sum(calls for _, calls, _ in traffic), rows, milliseconds))
        medians = map(statistics.median, zip(*figures, strict=True))
        print(
            "Three shards, {}: {:.0f} look-ups, {:.0f} round trips, {:.0f} rows, {:.0f} ms".format(
                task, *medians
            )
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pairs", type=int, default=5)
    parser.add_argument("--vertices", type=int, default=100_000, help="each has ten edges")
    given = parser.parse_args()
    server = Server("bench", shared_buffers="512MB", work_mem="64MB")
    db = server.connect()
    db.execute("CREATE EXTENSION dsw; CREATE EXTENSION postgres_fdw; CREATE EXTENSION pgrouting CASCADE")
    load(db, "small_world", small_world(given.vertices))
    measure_timeouts(db)
    measure_shards(server, db, given.pairs)
    db.execute(f"SET statement_timeout = '{TIMEOUT}'")
    print("| Graph | Task | Pairs | dsw, median ms | Peer | Its median ms | Ratio | Notes |", flush=True)
    compare(db, "small_world", given.pairs)
    roads = Path(os.environ.get("DSW_DATA_DIR", ""), "graphs/road-ny.csv.gz")
    if not roads.exists():
        print(f"SKIPPED: the road graph needs {roads} (set DSW_DATA_DIR; see docs/install.md)")
        return
    with gzip.open(roads, "rt") as lines:
        next(lines)
        load(db, "roads", lines)
    compare(db, "roads", given.pairs)


if __name__ == "__main__":
    main()
