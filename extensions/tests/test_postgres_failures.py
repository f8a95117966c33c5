"""Errors, interrupts and memory: a call fails cleanly, and the session goes on."""

import random
import re
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psycopg
from postgres_server import ServerTest

# Once the clique has been read, these run for years within the library, or between its rows.
ENDLESS = [
    "SELECT dsw_count('clique', '.+', 1, 2, path_mode => 'TRAIL', selector => 'ALL')",
    "SELECT count(*) FROM (SELECT dsw_paths('clique', '.{60}', 1, 2)) paths",
]


class Failures(ServerTest):
    def make_clique(self) -> None:
        self.db.execute(
            """CREATE TABLE clique AS SELECT 100 * source + target AS id, source, target
            FROM generate_series(1, 12) source, generate_series(1, 12) target"""
        )

    def test_names_what_is_wrong_with_an_argument(self) -> None:
        self.make_diamond()
        self.db.execute("CREATE TABLE place(id text, label text)")
        for arguments, state, message in [
            ("NULL, 'a'", "22004", "must not be NULL"),
            ("'edge', NULL", "22004", "must not be NULL"),
            ("0, 'a'", "42P01", "no table with OID 0"),
            ("'edge_pkey', 'a'", "42809", "no table or view"),
            ("'edge', 'a b'", "42601", "expected"),
            ("'edge', '()-[:a]->+()'", "42601", "ALL SHORTEST"),
            ("'edge', '()-[:a]->()', selector => 'ALL'", "22023", "as a prefix"),
            ("'edge', 'a', 'one'", "22P02", "bigint"),
            ("'edge', 'a', gen_random_uuid()", "42804", "the end points have type uuid"),
            ("'edge', 'a', path_mode => 'loop'", "22023", "path_mode must be"),
            ("'edge', 'a', selector => 'SHORTEST 0'", "22023", "selector must be"),
            ("'edge', 'a', max_length => -1", "22023", "max_length must be 0 or more"),
            ("'edge', 'a', walks_per_pair => 0", "22023", "walks_per_pair must be 1 or more"),
            ("'edge', 'a', cost_decimals => 19", "22023", "cost_decimals must be"),
            ("'edge', 'a', label_separator => ''", "22023", "label_separator must be"),
            ("'edge', 'a', source_column => 'ctid'", "42703", "Name the column with source_column"),
            ("'edge', 'a', source_column => 'cost'", "42804", "must hold integers, text or uuids"),
            ("'edge', 'a', target_column => 'label'", "42804", "the same kind of vertex"),
            ("'edge', 'a', vertex_table => 'place'", "42804", "the same kind of vertex"),
            ("'edge', 'a', id_column => 'label'", "42804", "id_column must hold integers"),
            ("'edge', 'a', label_column => 'cost'", "42804", "label_column must hold text"),
            ("'edge', 'a', cheapest => true, cost_column => 'label'", "42804", "must hold numbers"),
            ("'edge', 'a|^b', cheapest => true, reverse_cost_column => 'cost'", "22023", "and backwards"),
            ("'edge', '()-[:%]->()'", "0A000", "'%' needs all"),
            ("'edge', 'a/@Hub'", "22023", "give vertex_table"),
        ]:
            self.refused(f"SELECT * FROM dsw_paths({arguments})", state, message)

    def test_names_the_edge_that_is_wrong(self) -> None:
        self.make_diamond()
        query = "SELECT * FROM dsw_paths('edge', '.+', 1, 5, cheapest => true)"
        for cost, fault in {
            "NULL": "is NULL",
            "-1": "is negative",
            "'NaN'": "is not a number",
            "'Infinity'": "is infinite",
            "1e131071": "is infinite, or too large",
            "1e-9": "would round to zero",
        }.items():
            self.db.execute(f"UPDATE edge SET cost = {cost} WHERE id = 5")
            self.refused(query, "22000", f"the cost of edge 5 {fault}")
        self.db.execute("UPDATE edge SET cost = 1; INSERT INTO edge VALUES (-7, 4, 4, 'a', 0)")
        self.refused(query, "22000", "edge -7")
        self.db.execute("CREATE VIEW v AS SELECT nullif(id, 5) AS id, source, target FROM edge")
        self.refused("SELECT dsw_count('v', '.+', 1)", "22004", "NULL for its id")

    def make_failing_view(self) -> None:
        self.make_ladder()
        self.db.execute(
            """CREATE FUNCTION checked(id int) RETURNS int LANGUAGE plpgsql AS $$ BEGIN
                IF id = 6 THEN RAISE 'edge % is shut', id USING ERRCODE = 'ZZ123', HINT = 'Go round.'; END IF;
                RETURN id; END $$;
            CREATE VIEW failing AS SELECT checked(id) AS id, source::text, target::text FROM ladder WHERE id < 8"""
        )

    def test_passes_on_a_views_error(self) -> None:
        self.make_failing_view()
        self.db.execute(
            "CREATE VIEW outer_view AS SELECT 1 AS id, source, target FROM dsw_paths('failing', '.+', '0')"
        )
        for table in ("failing", "outer_view"):
            error = self.refused(f"SELECT * FROM dsw_paths('{table}', '.+', '0')", "ZZ123", "edge 6 is shut")
            self.assertEqual(
                (error.diag.message_primary, error.diag.message_hint), ("edge 6 is shut", "Go round.")
            )

    def test_stops_a_view_that_searches_itself(self) -> None:
        self.db.execute(
            """CREATE VIEW v AS SELECT 1 AS id, 1::bigint AS source, 2::bigint AS target;
            CREATE OR REPLACE VIEW v AS SELECT 1 AS id, source, target FROM dsw_paths('v', '.', 1)"""
        )
        self.refused("TABLE v", "54001", "stack depth limit exceeded")

    def test_survives_any_expression(self) -> None:
        self.make_diamond()
        draw = random.Random(1)
        pieces = [*"ab.()[]|/*+?^!@&`<>-:{},%é 0", "{2,99999999999}", "->", "ANY ", "SHORTEST 2 ", "TRAIL "]
        texts = ["".join(draw.choices(pieces, k=draw.randrange(8))) for _ in range(500)]
        texts += [
            "(" * 100000,
            "^" * 100000 + "a",
            "(" * 100000 + ")->()",
            "((a{999}){999}){999}",
            "é" * 9999 + " é",
        ]
        states = set()
        for text in texts:
            try:
                self.rows("SELECT * FROM dsw_paths('edge', %s, 1)", text)
            except psycopg.Error as error:
                states.add(error.sqlstate)
        self.assertLessEqual(states, {"42601", "54000", "22023"})
        self.assertEqual(self.column("SELECT dsw_count('edge', 'a+', 1, 4)"), [2])

    def test_obeys_the_statement_timeout(self) -> None:
        self.make_clique()
        for query in ENDLESS:
            self.db.execute("SET statement_timeout = 200")
            self.refused(query, "57014", "statement timeout")

    def test_can_be_cancelled_and_terminated(self) -> None:
        self.make_clique()
        for function, state in (("pg_cancel_backend", "57014"), ("pg_terminate_backend", "57P01")):
            for query in ENDLESS:
                other = self.connect()
                pid = other.info.backend_pid
                is_searching = "SELECT FROM pg_locks WHERE pid = %s AND relation = 'clique'::regclass"
                with ThreadPoolExecutor() as pool:
                    running = pool.submit(other.execute, query)
                    while not self.rows(is_searching, pid) and not running.done():
                        time.sleep(0.01)
                    time.sleep(0.1)
                    self.rows(f"SELECT {function}(%s)", pid)
                    self.assertEqual(getattr(running.exception(), "sqlstate", None), state)
        self.assertEqual(self.column("SELECT dsw_count('clique', '.', 1)"), [12])

    def test_keeps_to_the_memory_budget(self) -> None:
        self.make_clique()
        query = "SELECT distance FROM dsw_paths('clique', '.{900}', 1, 2, max_rows => 1, memory_budget => %s)"
        self.assertEqual(self.column(query, None), [900])
        self.assertEqual(self.column("SHOW dsw.memory_budget"), ["256MB"])
        self.db.execute("SET dsw.memory_budget = '100kB'")
        self.refused(query % "NULL", "53400", "dsw.memory_budget")
        self.assertEqual(self.column(query, 10**8), [900])
        self.db.execute("CREATE TABLE wide AS SELECT 1 AS id, 'a' AS source, repeat('b', 200000) AS target")
        self.refused("SELECT dsw_count('wide', '.', 'a')", "53400", "ids would pass the memory budget")

    def test_leaks_nothing_in_ten_thousand_calls(self) -> None:
        self.make_failing_view()
        self.db.execute(
            """SET client_min_messages = warning;
            CREATE PROCEDURE misbehave(rounds int) LANGUAGE plpgsql AS $$ BEGIN FOR i IN 1..rounds LOOP
                BEGIN PERFORM * FROM dsw_paths('failing', '.+', '2'); ASSERT false;
                EXCEPTION WHEN SQLSTATE 'ZZ123' THEN END;
                BEGIN PERFORM dsw_count('ladder', '.{50}', 0, memory_budget => 2000); ASSERT false;
                EXCEPTION WHEN configuration_limit_exceeded THEN END;
                BEGIN PERFORM dsw_distances('ladder', 'a b', 0); ASSERT false;
                EXCEPTION WHEN syntax_error THEN END;
                BEGIN PERFORM 1 / cardinality((dsw_paths('ladder', '.*', 0)).edges); ASSERT false;
                EXCEPTION WHEN division_by_zero THEN END;
                PERFORM dsw_paths('ladder', '.+', 0) LIMIT 1;
            END LOOP; END $$"""
        )

        def kilobytes_after(rounds: int) -> int:
            self.db.execute("CALL misbehave(%s)", [rounds])
            status = Path(f"/proc/{self.db.info.backend_pid}/status").read_text()
            return int(re.findall(r"RssAnon:\s*(\d+)", status)[0])

        before = kilobytes_after(200)
        # That allows 26 bytes a call, which is less than any block from malloc.
        self.assertLess(kilobytes_after(2000) - before, 256)
