/* What the function sees of writes, by its own connection and by others. */
#include <stdio.h>
#include <string.h>

#include "harness.h"

#define FILE_NAME "transactions.db"
#define SHORTCUT "INSERT INTO edge VALUES (9, 1, 5, 's')"

static void sees_its_own_uncommitted_rows(sqlite3 *db, sqlite3 *other) {
    run(db, "BEGIN; " SHORTCUT);
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, "[9]");
    expect_rows(other, "SELECT edges FROM " BANK_QUERY, BANK_WALKS);
    run(db, "SAVEPOINT inner_work; DELETE FROM edge WHERE id >= 8");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, "[2,3,7]");
    run(db, "ROLLBACK TO inner_work");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, "[9]");
    run(db, "ROLLBACK");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, BANK_WALKS);
}

static void expect_after_first_row(sqlite3 *db, const char *sql, sqlite3 *writer, const char *write,
                                   const char *expected) {
    sqlite3_stmt *walks = prepare(db, "%s", sql);
    CHECK(sqlite3_step(walks) == SQLITE_ROW);
    run(writer, "%s", write);
    char *rows = rows_of(walks);
    if (strcmp(rows, expected) != 0) {
        die("%s\nafter %s\n    gave %s\n     not %s", sql, write, rows, expected);
    }
    sqlite3_free(rows);
    sqlite3_finalize(walks);
}

/* The search runs many statements, and with no BEGIN they must still share one snapshot. */
static void is_isolated_from_other_connections(sqlite3 *db, sqlite3 *other) {
    expect_after_first_row(db, "SELECT edges FROM shortest_walks('edge', 'h*', 1)", other, "DELETE FROM edge",
                           "[1] [1,5] [1,7]");
    expect_rows(db, "SELECT edges FROM shortest_walks('edge', 'h*', 1)", "");
}

static void is_isolated_in_an_attached_database(sqlite3 *db, sqlite3 *other) {
    (void)db;
    sqlite3 *attaching = open_database(":memory:");
    run(attaching, "ATTACH %Q AS far", FILE_NAME);
    is_isolated_from_other_connections(attaching, other);
    close_database(attaching);
}

static void keeps_a_pair_that_it_has_begun(sqlite3 *db, sqlite3 *other) {
    (void)other;
    expect_after_first_row(db, "SELECT edges FROM " BANK_QUERY, db, "DELETE FROM edge",
                           "[2,4,8] [1,5,8] [1,6,8]");
}

static void does_not_feed_on_its_own_inserts(sqlite3 *db, sqlite3 *other) {
    (void)other;
    run(db, "INSERT INTO edge(source, target, label)"
            " SELECT target, target + 100, 'h' FROM shortest_walks('edge', 'h*', 1) LIMIT 50");
    expect_rows(db, "SELECT source FROM edge WHERE id > 8", "1 2 4 5");
}

/* The answer is undefined, as it is for any SELECT. It must still end, and be made of real vertices. */
static void survives_updates_under_an_open_cursor(sqlite3 *db, sqlite3 *other) {
    (void)other;
    uint64_t state = 1;
    for (int round = 0; round < 30; round++) {
        run(db, "BEGIN");
        sqlite3_stmt *walks =
            prepare(db, "SELECT target, vertices FROM shortest_walks('edge', '(h|^s)*/.?')");
        for (int rows = 0; sqlite3_step(walks) == SQLITE_ROW; rows++) {
            CHECK(rows < 10000 && sqlite3_column_int(walks, 0) >= 1 && sqlite3_column_int(walks, 0) <= 5);
            const char *column = draw(&state, 2) ? "source" : "target";
            int vertex = 1 + draw(&state, 5);
            run(db, "UPDATE edge SET %s = %d WHERE id = %d", column, vertex, 1 + draw(&state, 8));
            expect_error(db, "DROP TABLE edge", "locked");
        }
        CHECK(sqlite3_finalize(walks) == SQLITE_OK);
        run(db, "ROLLBACK");
    }
}

static void follows_changes_to_the_schema(sqlite3 *db, sqlite3 *other) {
    sqlite3_stmt *walks = prepare(db, "SELECT edges FROM shortest_walks('edge', 'h*', 1)");
    CHECK(sqlite3_step(walks) == SQLITE_ROW);
    run(db, "ALTER TABLE edge RENAME TO moved");
    while (sqlite3_step(walks) == SQLITE_ROW) {
    }
    CHECK(sqlite3_reset(walks) == SQLITE_ERROR && strstr(sqlite3_errmsg(db), "no such table: edge"));
    run(other, "SELECT 1 FROM sqlite_schema; CREATE TABLE edge AS SELECT * FROM moved WHERE id = 1");
    char *rows = rows_of(walks);
    CHECK(strcmp(rows, "[] [1]") == 0);
    sqlite3_free(rows);
    sqlite3_finalize(walks);
}

int main(void) {
    static void (*const TESTS[])(sqlite3 *, sqlite3 *) = {
        sees_its_own_uncommitted_rows,       is_isolated_from_other_connections,
        is_isolated_in_an_attached_database, keeps_a_pair_that_it_has_begun,
        does_not_feed_on_its_own_inserts,    survives_updates_under_an_open_cursor,
        follows_changes_to_the_schema,
    };
    for (size_t i = 0; i < sizeof TESTS / sizeof *TESTS; i++) {
        remove(FILE_NAME);
        sqlite3 *db = open_bank(FILE_NAME);
        run(db, "PRAGMA journal_mode = WAL");
        sqlite3 *other = open_database(FILE_NAME);
        TESTS[i](db, other);
        close_database(other);
        close_database(db);
    }
    return remove(FILE_NAME);
}
