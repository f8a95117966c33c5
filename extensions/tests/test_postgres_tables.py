"""The search reads the live table as any statement of the caller's would."""

from postgres_server import ServerTest
from psycopg import sql

PATHS = "SELECT edges FROM dsw_paths('edge', 'a+', 1, 4)"


class Tables(ServerTest):
    def setUp(self) -> None:
        super().setUp()
        self.make_diamond()

    def test_reads_every_kind_of_table(self) -> None:
        self.db.execute(
            """CREATE VIEW plain AS TABLE edge; CREATE MATERIALIZED VIEW stored AS TABLE edge;
            CREATE TEMP TABLE scratch AS TABLE edge;
            CREATE TABLE parted (LIKE edge) PARTITION BY HASH (source);
            CREATE TABLE part0 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 0);
            CREATE TABLE part1 PARTITION OF parted FOR VALUES WITH (MODULUS 2, REMAINDER 1);
            INSERT INTO parted TABLE edge;
            CREATE DOMAIN node AS smallint;
            CREATE TABLE mixed AS SELECT id::node, source::node, target::bigint, label FROM edge"""
        )
        for table in ("plain", "stored", "scratch", "parted", "mixed"):
            self.assertEqual(self.column(PATHS.replace("'edge'", "%s"), table), [[1, 3], [2, 4]], table)

    def test_takes_a_row_without_an_end_for_no_edge(self) -> None:
        self.db.execute("INSERT INTO edge VALUES (6, 1, NULL, 'a'), (7, NULL, 4, 'a'), (8, 1, 4, NULL)")
        self.assertEqual(self.column(PATHS), [[1, 3], [2, 4]])
        self.assertEqual(self.column("SELECT edges FROM dsw_paths('edge', '.+', 1, 4)"), [[8]])

    def test_sees_its_own_transaction_and_no_other(self) -> None:
        other = self.connect()
        self.db.execute("BEGIN ISOLATION LEVEL REPEATABLE READ; DELETE FROM edge WHERE id = 1")
        other.execute("INSERT INTO edge VALUES (6, 1, 4, 'a')")
        self.assertEqual(self.column(PATHS), [[2, 4]])
        self.db.execute("ROLLBACK")
        self.assertEqual(self.column(PATHS), [[6]])

    def test_keeps_one_snapshot_while_a_cursor_reads_on(self) -> None:
        self.db.execute("BEGIN; DECLARE c CURSOR FOR SELECT (dsw_paths('edge', '.', ARRAY[1, 4])).edges")
        self.assertEqual(self.column("FETCH 1 FROM c"), [[1]])
        self.connect().execute("DELETE FROM edge WHERE id = 5")
        self.db.execute("INSERT INTO edge VALUES (6, 4, 6, 'a')")
        self.assertEqual(self.column("FETCH ALL FROM c"), [[2], [5]])

    def test_refuses_a_table_that_is_altered_under_a_cursor(self) -> None:
        self.db.execute(
            "BEGIN; DECLARE c CURSOR FOR SELECT dsw_paths('edge', '.', ARRAY[1, 4]); FETCH 1 FROM c"
        )
        self.db.execute("ALTER TABLE edge ALTER target TYPE text")
        self.refused("FETCH ALL FROM c", "55006", "altered during the search")

    def test_does_not_feed_on_its_own_inserts(self) -> None:
        inserted = self.column(
            """INSERT INTO edge SELECT 10 * n + target, source, target, 'a'
            FROM generate_series(5, 1, -1) n, dsw_distances('edge', './.', n) RETURNING id"""
        )
        self.assertEqual(inserted, [35, 25, 14])

    def test_obeys_privileges_and_row_security(self) -> None:
        self.db.execute("CREATE ROLE reader; GRANT USAGE ON SCHEMA test TO reader; SET ROLE reader")
        self.refused(PATHS, "42501", "permission denied for table edge")
        self.db.execute(
            "RESET ROLE; GRANT SELECT (id, source, target, label) ON edge TO reader; SET ROLE reader"
        )
        self.assertEqual(self.column(PATHS), [[1, 3], [2, 4]])
        self.refused("SELECT dsw_paths('edge', 'a+', 1, 4, cheapest => true)", "42501", "permission denied")
        self.db.execute(
            """RESET ROLE; ALTER TABLE edge ENABLE ROW LEVEL SECURITY;
            CREATE POLICY hides ON edge USING (2 NOT IN (source, target)); SET ROLE reader"""
        )
        self.assertEqual(self.column(PATHS), [[2, 4]])
        self.assertEqual(self.column("SELECT dsw_count('edge', '.*', 2, 2)"), [0])
        self.assertCountEqual(self.column("SELECT source FROM dsw_paths('edge', '.{0}')"), "1345")

    def test_keeps_names_and_labels_as_text(self) -> None:
        name = 'it\'s "odd"; -- $1 \\'
        self.db.execute(
            sql.SQL("CREATE TABLE {0} AS SELECT 1 AS id, {1} AS {0}, 'b' AS \"select\", {1} AS label").format(
                sql.Identifier(name), name
            )
        )
        query = """SELECT vertices FROM dsw_paths(quote_ident(%s)::regclass, %s, %s,
                                                  source_column => %s, target_column => 'select')"""
        self.assertEqual(self.column(query, name, f"`{name}`", name, name), [[name, "b"]])
        self.refused("SELECT dsw_paths('edge', '.', 1, id_column => 'id + 1')", "42703", 'no column "id + 1"')

    def test_ignores_operators_on_the_search_path(self) -> None:
        self.db.execute(
            """CREATE OPERATOR test.= (LEFTARG = int, RIGHTARG = int, FUNCTION = int4ne);
            CREATE OPERATOR test.= (LEFTARG = text, RIGHTARG = text, FUNCTION = textne);
            SET search_path = test, pg_catalog, public"""
        )
        self.assertEqual(self.column(PATHS), [[1, 3], [2, 4]])

    def test_reads_through_the_indexes(self) -> None:
        self.db.execute(
            "INSERT INTO edge SELECT i, i, i + 1, 'a' FROM generate_series(10, 20000) i; ANALYZE edge"
        )
        self.db.execute("SELECT pg_stat_force_next_flush()")
        self.db.execute("BEGIN")
        self.assertEqual(self.column(PATHS), [[1, 3], [2, 4]])
        [(scans, rows)] = self.rows(
            "SELECT seq_scan, idx_tup_fetch FROM pg_stat_xact_user_tables WHERE relname = 'edge'"
        )
        self.assertEqual(scans, 0)
        self.assertIn(rows, range(4, 9))
        self.assertEqual(self.notices, [])

    def test_gives_the_index_that_is_missing(self) -> None:
        self.db.execute(
            """CREATE TABLE "Bare" AS SELECT id, source AS "From", target FROM edge; CREATE INDEX ON "Bare"(id, "From");
            CREATE VIEW v AS SELECT id, "From" AS source, target FROM "Bare" """
        )
        query = "SELECT sum(dsw_count('v', '.+', n, 5)) FROM generate_series(1, 4) n"
        self.assertEqual(self.column(query), [5])
        advice = sorted(notice.partition("run: ")[2] for notice in self.notices)
        self.assertEqual(
            advice, ['CREATE INDEX ON test."Bare" ("From");', 'CREATE INDEX ON test."Bare" (target);']
        )
        self.db.execute("".join(advice))
        self.assertEqual(self.column(query), [5])
        self.assertEqual(len(self.notices), 2)
