"""Times one job in plain Python, and on Spark with one worker and two. Usage: scaling.py [PAIRS]

The job finds all shortest paths of random pairs on Slashdot, and sums their lengths. Each figure is the
best of its rounds, and leaves out starting the cluster and shipping the file.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy
import pyarrow
import pyarrow.compute
import pyarrow.parquet

import dsw
import dsw.spark
from cluster import cluster
from support import read_table

ROUNDS, PARTITIONS, QUERY = 2, 4, ".+"


def best(call):
    """The seconds, and what the call returns."""
    outcomes = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        result = call()
        outcomes.append((time.perf_counter() - start, result))
    return min(outcomes)


def in_python(file, folder):
    paths = dsw.Graph.open(file).paths(QUERY, pairs=pyarrow.parquet.read_table(folder))
    return sum(
        pyarrow.compute.sum(pyarrow.record_batch(batch)["distance"]).as_py() for batch in paths.batches()
    )


def on_spark(workers, file, folder):
    """The seconds of the job, its result, and the seconds of a job of one pair."""
    with cluster(workers) as spark:
        # One file makes one task.
        spark.conf.set("spark.sql.files.minPartitionNum", PARTITIONS)
        pairs = spark.read.parquet(str(folder))

        def job(ends):
            return dsw.spark.paths(file, ends, QUERY).groupBy().sum("distance").collect()[0][0] or 0

        # This starts every worker's Python, and ships the file.
        job(pairs.sample(0.01, seed=1))
        return *best(lambda: job(pairs)), best(lambda: job(pairs.limit(1)))[0]


def main():
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    graph, chance = dsw.Graph.from_edges(read_table("graphs/slashdot.txt.gz")), numpy.random.default_rng(1)
    with tempfile.TemporaryDirectory() as scratch:
        file, folder = Path(scratch, "graph.dsw"), Path(scratch, "pairs")
        graph.save(file)
        folder.mkdir()
        for part in range(PARTITIONS):
            ends = chance.integers(graph.vertex_count, size=(2, count // PARTITIONS))
            pyarrow.parquet.write_table(
                pyarrow.table(list(ends), ["source", "target"]), folder / f"{part}.parquet"
            )
        paths = graph.paths(QUERY, pairs=pyarrow.parquet.read_table(folder)).count()
        print(
            f"{count:,} pairs, {paths:,} paths; {file.stat().st_size / graph.edge_count:.1f} bytes an edge on file"
        )
        plain, expected = best(lambda: in_python(file, folder))
        print(f"Plain Python: {plain:.2f} s", flush=True)
        times = []
        for workers in (1, 2):
            seconds, total, least = on_spark(workers, file, folder)
            if total != expected:
                sys.exit(f"scaling.py: Spark gave {total}, and plain Python {expected}")
            figures = (
                f"{seconds:.2f} s, {seconds / plain:.2f} x plain Python; a job of one pair: {least:.2f} s"
            )
            print(f"Spark, workers: {workers}: {figures}", flush=True)
            times.append(seconds)
        print(f"Two workers are {times[0] / times[1]:.2f} x as fast as one")


if __name__ == "__main__":
    main()
