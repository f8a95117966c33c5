"""The answers, against the oracle's, over every type of column."""

import json
import os
import uuid
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from manual_samples import check_page
from naive_paths import VERTEX_COUNT, Question, Row, check_answer, draw_question
from postgres_server import Connection, ServerTest

# A column's type, the type of its end points, and the value for the oracle's vertex.
VERTEX_TYPES: list[tuple[str, str, Callable[[int], object]]] = [
    ("integer", "bigint", lambda vertex: vertex - 2),
    ("bigint", "bigint", lambda vertex: [-(2**63), 2**63 - 1, 0, -1, 2**40, 7][vertex]),
    ("smallint", "text", str),
    ("text", "text", lambda vertex: ["", "007", "7", "NULL", "é'\"{,}\\", "x"][vertex]),
    ("varchar(9)", "text", lambda vertex: "a" + " " * vertex),
    ("char(3)", "text", lambda vertex: f"v{vertex}"),
    ("uuid", "uuid", lambda vertex: uuid.UUID(int=vertex << 100)),
]
COST_TYPES = ["numeric", "real", "double precision"]


def ask(db: Connection, question: Question, end_type: str, name: Callable[[int], object]) -> list[Row]:
    """Fills the tables `edge` and `vertex`, and searches them with all three functions."""
    db.execute("DELETE FROM edge; DELETE FROM vertex")
    db.cursor().executemany(
        "INSERT INTO edge VALUES (%s, %s, %s, %s, %s, %s)",
        [
            (e.id, name(e.source), name(e.target), list(e.labels), float(e.cost), float(e.reverse_cost))
            for e in question.edges
        ],
    )
    db.cursor().executemany(
        "INSERT INTO vertex VALUES (%s, %s)",
        [
            (name(vertex), label)
            for vertex, labels in enumerate(question.vertex_labels)
            for label in labels or [None]
        ],
    )
    is_array = any(ends and len(ends) > 1 for ends in question.ends)
    cast = end_type + "[]" * is_array
    parameters: list[object] = [question.expression()]
    arguments = ["'edge'", "%s"]
    for ends in question.ends:
        arguments.append(f"%s::{cast}" if ends else f"dsw_every_vertex(NULL::{cast})")
        if ends:
            parameters.append([name(vertex) for vertex in ends] if is_array else name(ends[0]))
    for setting, value in question.settings().items():
        arguments.append(f"{setting} => %s")
        parameters.append(value)
    call = f"({', '.join(arguments)})".replace("%s::", "(%s)::")

    paths = db.execute(f"SELECT * FROM dsw_paths{call}", parameters).fetchall()
    assert all((source, target) == (path[0], path[-1]) for source, target, _, _, path in paths)
    assert db.execute(f"SELECT dsw_count{call}", parameters).fetchall() == [(len(paths),)], question
    least = {(source, target): distance for source, target, distance, *_ in reversed(paths)}
    distances = db.execute(f"SELECT * FROM dsw_distances{call}", parameters).fetchall()
    assert sorted(distances) == sorted((*pair, distance) for pair, distance in least.items()), question
    number = {name(vertex): vertex for vertex in range(VERTEX_COUNT)}
    return [Row(Fraction(row[2]), tuple(row[3]), tuple(number[v] for v in row[4])) for row in paths]


class Answers(ServerTest):
    def test_agrees_with_the_oracle(self) -> None:
        for index, (column_type, end_type, name) in enumerate(VERTEX_TYPES):
            cost_type = COST_TYPES[index % len(COST_TYPES)]
            self.db.execute(
                f"""DROP TABLE IF EXISTS edge, vertex;
                CREATE TABLE edge(id int, source {column_type}, target {column_type}, label text[],
                                  cost {cost_type}, reverse_cost {cost_type});
                CREATE TABLE vertex(id {column_type}, label text)"""
            )
            questions = map(draw_question, range(40 * index, 40 * (index + 1)))
            checked = sum(check_answer(each, ask(self.db, each, end_type, name)) for each in questions)
            self.assertGreater(checked, 40)

    def test_agrees_on_the_worlds_flights(self) -> None:
        folder = Path(os.environ.get("DSW_DATA_DIR", ""))
        if not (folder / "flights.expected.jsonl").exists():
            reason = "it needs flights.csv and its answers (set DSW_DATA_DIR; see docs/install.md)"
            self.assertNotEqual(os.environ.get("CI"), "true", reason)
            print("SKIPPED:", reason)
            self.skipTest(reason)
        self.db.execute("CREATE TABLE flights(id int, source text, target text, label text, cost int)")
        with self.db.cursor().copy("COPY flights FROM STDIN (FORMAT csv, HEADER)") as copy:
            copy.write((folder / "flights.csv").read_bytes())
        self.db.execute("CREATE INDEX ON flights(source); CREATE INDEX ON flights(target); ANALYZE flights")
        for case in map(json.loads, (folder / "flights.expected.jsonl").read_text().splitlines()):
            paths = self.column(
                "SELECT edges FROM dsw_paths('flights', %s, %s, %s, cheapest => %s, label_separator => '|')",
                *(case[key] for key in ("query", "source", "target", "cheapest")),
            )
            self.assertEqual(len(paths), case["count"], case)
            if paths:
                self.assertEqual((paths[0], paths[-1]), (case["first"], case["last"]))
                self.assertEqual(sum(map(sum, paths)), case["sum_of_edge_ids"])

    def test_reads_a_frontier_that_takes_several_statements(self) -> None:
        self.db.execute(
            """CREATE TABLE star AS SELECT i AS id, 'hub' AS source, 'v' || i AS target FROM generate_series(1, 9000) i
                UNION ALL SELECT -i, 'v' || i, 'w' || i FROM generate_series(1, 9000) i;
            CREATE TABLE vertex AS SELECT 'v' || i AS id, 'Kept' AS label FROM generate_series(3, 9000, 3) i"""
        )
        found = self.column(
            "SELECT target FROM dsw_paths('star', './@Kept/.', 'hub', vertex_table => 'vertex')"
        )
        self.assertCountEqual(found, [f"w{i}" for i in range(3, 9001, 3)])
        ends = [f"w{i}" for i in range(-3000, 12000, 2)]
        found = self.column("SELECT target FROM dsw_paths('star', '.*', %s::text[])", ends)
        self.assertCountEqual(found, [f"w{i}" for i in range(2, 9001, 2)])

    def test_takes_end_points_in_every_form(self) -> None:
        self.make_diamond()
        for ends, pairs in {
            "": [("1", "5"), ("1", "5")],
            ", 1": [(1, 5), (1, 5)],
            ", to_vertex => 5::smallint": [(1, 5), (1, 5)],
            ", '1', '5'": [("1", "5"), ("1", "5")],
            ", 1, NULL": [],
            ", 4294967297, 5": [],
            ", ARRAY[[1, NULL], [1, 9]], ARRAY[5]": [(1, 5), (1, 5)],
            ", '{}'::int[]": [],
        }.items():
            self.assertEqual(self.rows(f"SELECT source, target FROM dsw_paths('edge', 'a/a/b'{ends})"), pairs)

    def test_joins_laterally(self) -> None:
        self.make_diamond()
        self.db.execute("CREATE TABLE trip AS VALUES (1, 4), (2, NULL), (NULL, 5), (9, 9), (4, 4)")
        query = "SELECT p.edges FROM trip LEFT JOIN dsw_paths('edge', '.*', column1, column2) p ON true"
        self.assertEqual(self.column(query), [[1, 3], [2, 4], None, None, None, []])
        # A view stores the call, with the end point that it leaves out.
        self.db.execute("CREATE VIEW reach AS SELECT dsw_count('edge', '.+', column1) FROM trip")
        self.assertEqual(self.column("TABLE reach"), [6, 2, 0, 0, 1])

    def test_limits_and_counts_without_reading_every_path(self) -> None:
        self.make_ladder()
        self.assertEqual(self.column("SELECT dsw_count('ladder', '.+', 0, 100)"), [2**100])
        self.assertEqual(self.column("SELECT distance FROM dsw_distances('ladder', '.+', 0, 100)"), [100])
        for query, count in {
            "SELECT * FROM dsw_paths('ladder', '.+', 0, 100, max_rows => 3)": 3,
            "SELECT * FROM dsw_paths('ladder', '.+', 0, 100, max_rows => 0)": 0,
            "SELECT * FROM dsw_paths('ladder', '.+', 0, walks_per_pair => 2)": 200,
            "SELECT * FROM dsw_distances('ladder', '.+', 0, max_rows => 7)": 7,
            "SELECT dsw_paths('ladder', '.+', 0, 100) LIMIT 3": 3,
        }.items():
            self.assertEqual(len(self.rows(query)), count, query)

    def test_keeps_costs_exact(self) -> None:
        for cost_type, cost, decimals, distance in [
            ("numeric", "123456789012.000001", 6, "246913578024.000002"),
            ("numeric", "0.0000005", 6, "0.000002"),
            ("real", "1234.56", 6, "2469.12"),
            ("double precision", "1e-9", 9, "0.000000002"),
            ("bigint", "9223372036854775807", 0, "18446744073709551614"),
            ("smallint", "0", 6, "0"),
        ]:
            self.db.execute(
                f"""DROP TABLE IF EXISTS e; CREATE TABLE e AS
                SELECT i AS id, i AS source, i + 1 AS target, {cost}::{cost_type} AS cost FROM generate_series(1, 2) i"""
            )
            query = "SELECT distance FROM dsw_paths('e', '.+', 1, 3, cheapest => true, cost_decimals => %s)"
            self.assertEqual(self.column(query, decimals), [Decimal(distance)])

    def test_reads_labels_of_every_type(self) -> None:
        self.make_diamond()
        self.db.execute("CREATE TYPE kind AS ENUM ('a', 'b'); CREATE DOMAIN tags AS varchar[]")
        for label in ("label::kind", "label::char(4)", "label::varchar", "ARRAY[NULL, 'x', label]::tags"):
            self.db.execute(f"CREATE VIEW v AS SELECT id, source, target, {label} AS label FROM edge")
            self.assertEqual(self.column("SELECT edges FROM dsw_paths('v', '(a|no)/b', 2)"), [[3, 5]], label)
            self.assertEqual(self.column("SELECT edges FROM dsw_paths('v', '!b', 2)"), [[3]], label)
            self.db.execute("DROP VIEW v")

    def test_converts_the_servers_encoding(self) -> None:
        self.db.execute("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0")
        with self.server.connect("latin") as self.db:
            self.db.execute(
                "CREATE EXTENSION dsw; CREATE TABLE e AS SELECT 1 id, 'é' source, 'ü' target, 'été' label"
            )
            self.assertEqual(self.column("SELECT vertices FROM dsw_paths('e', 'été', 'é')"), [["é", "ü"]])
            self.refused("SELECT dsw_paths('e', 'été ü')", "42601", "ü")

    def test_runs_the_manuals_samples(self) -> None:
        self.db.execute("CREATE DATABASE manual")
        check_page("postgres.md", self.server.psql("manual"))
