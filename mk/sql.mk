# The SQL extensions. test-c runs SQLite's C tests on the system's SQLite.

.PHONY: test-sqlite test-postgres test-postgres-debian test-postgres-current bench-postgres postgres-client
test: test-sqlite
test-engines: test-postgres
# mypy reads the client's types.
lint-python: postgres-client

SQL_TESTS := -B -m unittest discover --start-directory extensions/tests --pattern
SQLITE_TESTS := env DSW_SQLITE_EXTENSION=$(BUILD)/extensions/sqlite/shortest_walks python3 $(SQL_TESTS) 'test_sqlite*'

test-sqlite: cmake-build
	$(NEED) apt:libsqlite3-dev apt:sqlite3 -- $(SQLITE_TESTS)
	$(NEED) apt:libsqlite3-dev conda:sqlite -- $(SQLITE_TESTS)
	@prefix=$$($(NEED) --prefix conda:sqlite) || exit $$(($$? != 77)); \
	$(NEED) apt:libsqlite3-dev -- extensions/sqlite/tests/run-on "$$prefix" $(BUILD)/extensions/sqlite

POSTGRES_CLIENT := pypi:psycopg pypi:psycopg-binary
# A conda environment may bring a Python of its own, which lacks the client.
CLIENT_PYTHON := target/tools/bin/python
WITH_POSTGRES := extensions/tests/with-postgres $(PREFIX)/lib/libdsw.a

postgres-client:
	$(NEED) $(POSTGRES_CLIENT) -- true

test-postgres: test-postgres-debian test-postgres-current

test-postgres-debian: installed
	$(NEED) apt:postgresql-15 apt:postgresql-server-dev-15 $(POSTGRES_CLIENT) -- \
	    $(WITH_POSTGRES) /usr/lib/postgresql/15/bin/pg_config $(CLIENT_PYTHON) $(SQL_TESTS) 'test_postgres*'

test-postgres-current: installed
	$(NEED) conda:postgresql $(POSTGRES_CLIENT) -- \
	    $(WITH_POSTGRES) pg_config $(CLIENT_PYTHON) $(SQL_TESTS) 'test_postgres*'

# See docs/postgres.md. For example: make bench-postgres PAIRS=3 VERTICES=5000
PAIRS := 9
VERTICES := 100000

bench-postgres: installed
	$(NEED) conda:pgrouting $(POSTGRES_CLIENT) -- \
	    $(WITH_POSTGRES) pg_config \
	    $(CLIENT_PYTHON) -B extensions/tests/bench_postgres.py --pairs $(PAIRS) --vertices $(VERTICES)
