"""A graph that is spread over three servers gives the same answers, or an error."""

import psycopg
from naive_paths import check_answer, draw_question
from postgres_server import Server, ServerTest
from postgres_shards import spread, start_shards, take_traffic
from test_postgres_answers import ask

PAIR = "SELECT * FROM dsw_paths('{}', '(a|b)+', 1, 2)"


class Shards(ServerTest):
    shards: list[Server]

    @classmethod
    def setUpClass(cls) -> None:
        cls.shards = start_shards()

    def tearDown(self) -> None:
        super().tearDown()
        self.db.execute("DROP TABLE public.edge")

    def make_graph(self) -> None:
        """The same 30,000 edges in the table `whole`, and over the shards in `edge`."""
        spread(self.server, self.shards, "id int, source int, target int, label text")
        self.db.execute(
            """CREATE TABLE whole AS SELECT i AS id, i % 5000 AS source, abs(hashint4(i) % 5000) AS target,
                chr(97 + i % 3) AS label FROM generate_series(1, 30000) i;
            INSERT INTO edge TABLE whole"""
        )

    def test_agrees_with_the_oracle(self) -> None:
        columns = "id int, source text, target text, label text[], cost numeric, reverse_cost numeric"
        spread(self.server, self.shards, columns)
        self.db.execute("CREATE TABLE vertex(id text, label text)")
        questions = map(draw_question, range(1000, 1030))
        self.assertGreater(sum(check_answer(each, ask(self.db, each, "text", str)) for each in questions), 30)

    def test_filters_each_frontier_on_the_shards(self) -> None:
        self.make_graph()
        expected = self.rows(PAIR.format("whole"))
        self.assertTrue(expected)
        take_traffic(self.shards)
        self.assertEqual(self.rows(PAIR.format("edge")), expected)
        traffic = take_traffic(self.shards)
        cursors = [query for query, _, _ in traffic if query.startswith("DECLARE")]
        self.assertTrue(cursors)
        for query in cursors:
            self.assertRegex(query, r"\((source|target) = ANY")
            self.assertRegex(query, r"\(label = ANY")
        self.assertIn(sum(rows for query, _, rows in traffic if query.startswith("FETCH")), range(1, 1500))

        # The edges out of one vertex are on one shard, and only that one is asked.
        self.rows("SELECT * FROM dsw_paths('edge', '.', 1)")
        self.assertEqual(sum(bool(take_traffic([shard])) for shard in self.shards), 1)

    def test_reads_a_foreign_table_alone(self) -> None:
        self.make_graph()
        [(source, count)] = self.rows("SELECT source, count(*) FROM shard0 GROUP BY 1 ORDER BY 1 LIMIT 1")
        self.assertEqual(self.column("SELECT dsw_count('shard0', '.', %s)", source), [count])

    def test_fails_when_a_shard_is_down(self) -> None:
        self.make_graph()
        expected = self.rows(PAIR.format("edge"))
        for shard in self.shards:
            # It goes down in the middle of one search, and is still down as the next begins.
            self.db.execute("BEGIN; DECLARE c CURSOR FOR SELECT dsw_distances('edge', '.+', ARRAY[1, 2])")
            self.rows("FETCH 100 FROM c")
            with shard.connect() as remote:
                remote.execute("CHECKPOINT")
            shard.stop()
            try:
                self.assertRaises(psycopg.OperationalError, self.rows, "FETCH ALL FROM c")
                self.db.execute("ROLLBACK")
                self.refused(PAIR.format("edge"), "08001", "could not connect to server")
            finally:
                shard.start()
            self.assertEqual(self.rows(PAIR.format("edge")), expected)
