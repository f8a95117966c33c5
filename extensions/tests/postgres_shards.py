"""A table whose rows are hash-partitioned over three servers, through postgres_fdw."""

import re
import subprocess

from manual_samples import ROOT, SAMPLE
from postgres_server import Server

SHARD_COUNT = 3
RECIPE = ROOT / "extensions/postgres/add-shard.sql"


def start_shards() -> list[Server]:
    shards = [Server(f"shard{i}", shared_preload_libraries="pg_stat_statements") for i in range(SHARD_COUNT)]
    for shard in shards:
        with shard.connect() as db:
            db.execute("CREATE EXTENSION pg_stat_statements")
    return shards


def spread(server: Server, shards: list[Server], columns: str) -> None:
    """Makes the table `edge`, by the manual's recipe but with these columns."""
    on_a_shard, on_the_coordinator = (
        "DROP TABLE IF EXISTS edge; " + re.sub(r"\(id .*?\)", f"({columns})", sql)
        for sql, _ in SAMPLE.findall((ROOT / "docs/scale.md").read_text())
    )
    with server.connect() as db:
        db.execute(on_the_coordinator)
        for i, shard in enumerate(shards):
            with shard.connect() as remote:
                remote.execute(on_a_shard)
            db.execute(f"DROP SERVER IF EXISTS shard{i} CASCADE")
            values = [
                f"shard=shard{i}",
                f"remainder={i}",
                f"host={shard.folder}",
                "database=postgres",
                "user=postgres",
            ]
            command = [*server.psql("postgres"), *(f"--set={value}" for value in values), f"--file={RECIPE}"]
            subprocess.run(command, check=True)


def take_traffic(shards: list[Server]) -> list[tuple[str, int, int]]:
    """The statements that the shards have run since the last call, with their calls and rows."""
    traffic = []
    for shard in shards:
        with shard.connect() as db:
            traffic += db.execute("SELECT query, calls, rows FROM pg_stat_statements").fetchall()
            db.execute("SELECT pg_stat_statements_reset()")
    return [entry for entry in traffic if "pg_stat_statements" not in entry[0]]
