"""SQLite's modes, selectors, costs and vertex labels against the oracle, and the manual's samples.

It drives the sqlite3 shell on PATH. DSW_SQLITE_EXTENSION names the extension's file.
"""

import json
import os
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from fractions import Fraction

from manual_samples import check_page
from naive_paths import VERTEX_COUNT, Question, Row, check_answer, draw_question

# The columns' type, and the value for the oracle's vertex.
VERTEX_TYPES: list[tuple[str, Callable[[int], int | str]]] = [
    ("INTEGER", lambda vertex: vertex - 2),
    ("TEXT", lambda vertex: ["BOS", "007", "7", "", 'é"', "x"][vertex]),
    ("", lambda vertex: f"{vertex:03}"),
]
ONE_EDGE = "CREATE TABLE e AS SELECT 1 AS source, 2 AS target, 'a' AS label, {} AS cost;"


def shell(database: str = ":memory:") -> list[str]:
    load = f".load '{os.environ['DSW_SQLITE_EXTENSION']}'"
    return ["sqlite3", "-init", os.devnull, "-bail", "-cmd", load, database]


def run(sql: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(shell(), input=sql, capture_output=True, text=True, timeout=120, check=False)


def ask(
    question: Question, column_type: str, name: Callable[[int], int | str], bound: str = "1"
) -> list[Row]:
    # For these values, Python's repr is also SQL.
    edges = [
        (e.id, name(e.source), name(e.target), ";".join(e.labels), float(e.cost), float(e.reverse_cost))
        for e in question.edges
    ]
    vertices = [(name(vertex), ";".join(labels)) for vertex, labels in enumerate(question.vertex_labels)]
    conditions = [f"{setting} = {value!r}" for setting, value in question.settings().items()]
    for column, ends in zip(("source", "target"), question.ends, strict=True):
        if ends:
            conditions.append(f"{column} IN ({', '.join(repr(name(vertex)) for vertex in ends)})")
    done = run(
        f"""CREATE TABLE edge(id, source {column_type}, target {column_type}, label, cost, reverse_cost);
        CREATE TABLE vertex(id {column_type}, label);
        INSERT INTO edge VALUES {", ".join(map(repr, edges))};
        INSERT INTO vertex VALUES {", ".join(map(repr, vertices))};
        SELECT json_array(distance, json(edges), json(vertices)) FROM dsw_paths('edge', {question.expression()!r})
        WHERE id_column = 'id' AND label_separator = ';' AND {" AND ".join(conditions)} AND {bound};"""
    )
    assert done.returncode == 0, (question, done.stderr)
    number = {str(name(vertex)): vertex for vertex in range(VERTEX_COUNT)}
    rows = (json.loads(line, parse_float=Fraction) for line in done.stdout.splitlines())
    return [Row(distance, tuple(ids), tuple(number[str(v)] for v in path)) for distance, ids, path in rows]


class SQLite(unittest.TestCase):
    def test_agrees_with_the_oracle(self) -> None:
        for index, (column_type, name) in enumerate(VERTEX_TYPES):
            checked = 0
            for question in map(draw_question, range(2000 + 50 * index, 2050 + 50 * index)):
                rows = ask(question, column_type, name)
                checked += check_answer(question, rows)
                # A bound that reaches the search must still act as WHERE does, after the selector.
                short = [row for row in rows if len(row.edges) <= 2]
                self.assertCountEqual(ask(question, column_type, name, "length <= 2"), short, question)
            self.assertGreater(checked, 50)

    def test_names_what_is_wrong(self) -> None:
        for cost, expression, condition, message in [
            ("NULL", "a", "cheapest = 1", "the cost of edge 1 is NULL"),
            ("-1", "a", "cheapest = 1", "the cost of edge 1 is negative"),
            ("'free'", "a", "cheapest = 1", "the cost of edge 1 is not a number"),
            ("0.01", "a", "cheapest = 1 AND cost_decimals = 1", "would round to zero"),
            ("0", "a+", "cheapest = 1 AND undirected = 1", "edge 1"),
            ("1", "a", "cheapest = 1 AND cost_column = 'fare'", "no such column: e.fare"),
            ("1", "a/^a", "cheapest = 1 AND reverse_cost_column = 'cost'", "both forwards and backwards"),
            ("1", "a", "path_mode = 'loop'", "path_mode must be"),
            ("1", "a", "selector = 'BEST'", "selector must be"),
            ("1", "()-[:a]->()", "selector = 'ALL'", "as a prefix"),
            ("1", "a/@Hub", "1", "give vertex_table"),
        ]:
            done = run(
                f"{ONE_EDGE.format(cost)} SELECT * FROM dsw_paths('e', '{expression}', 1) WHERE {condition};"
            )
            self.assertIn(message, done.stderr)

    def test_runs_the_manuals_samples(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            check_page("sqlite.md", shell(f"{folder}/manual.db"))
