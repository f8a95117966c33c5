/* How much the function reads, and how it stops. Work is counted, never timed. */
#include <string.h>

#include "harness.h"

enum { CHAIN = 20000 };

/* SQLite reports each row of every statement, the extension's own among them. */
static struct {
    int rows, interrupt_at;
} watch;

static int note_row(unsigned event, void *db, void *statement, void *unused) {
    (void)event, (void)statement, (void)unused;
    if (++watch.rows == watch.interrupt_at) {
        sqlite3_interrupt(db);
    }
    return 0;
}

static int note_steps(void *hundreds) {
    ++*(int *)hundreds;
    return 0;
}

/* Each vertex has two edges to the next, so there are 2^n walks of length n. */
static sqlite3 *open_chain(void) {
    sqlite3 *db = open_database(":memory:");
    run(db,
        "CREATE TABLE edge AS WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT %d)"
        "  SELECT i / 2 AS source, i / 2 + 1 AS target, 'a' AS label FROM n;"
        "CREATE INDEX edge_out ON edge(source); CREATE INDEX edge_in ON edge(target)",
        2 * CHAIN);
    sqlite3_trace_v2(db, SQLITE_TRACE_ROW, note_row, db);
    return db;
}

/* A scan of the table takes at least three of SQLite's instructions for each row. */
static void expect_rows_within_scans(sqlite3 *db, double scans, const char *sql, const char *expected) {
    int hundreds = 0;
    sqlite3_progress_handler(db, 100, note_steps, &hundreds);
    expect_rows(db, sql, expected);
    sqlite3_progress_handler(db, 0, NULL, NULL);
    if (hundreds == 0 || hundreds * 100 > scans * 3 * 2 * CHAIN) {
        die("%s\ntook %d hundred instructions", sql, hundreds);
    }
}

static void reads_only_what_it_reaches(sqlite3 *db) {
    run(db, "PRAGMA query_only = ON");
    expect_rows_within_scans(db, 0.01, "SELECT count(*) FROM shortest_walks('edge', 'a+', 9000, 9004)", "16");
    /* The planner must hand over the ends, and not search all pairs and then filter them. */
    expect_rows_within_scans(db, 0.01,
                             "SELECT count(*) FROM shortest_walks('edge', 'a{1,3}') AS w JOIN edge AS ask"
                             " ON w.source = ask.source AND w.target = ask.target + 1 WHERE ask.rowid < 4",
                             "12");
    run(db, "PRAGMA query_only = OFF");
}

static void streams_under_limit(sqlite3 *db) {
    expect_rows_within_scans(db, 0.1, "SELECT length FROM shortest_walks('edge', 'a+', 0, 100) LIMIT 3",
                             "100 100 100");
    expect_rows_within_scans(db, 0.01, "SELECT target FROM shortest_walks('edge', 'a+', 0) LIMIT 7",
                             "1 1 2 2 2 2 3");
    expect_rows_within_scans(db, 0.01,
                             "SELECT source FROM shortest_walks('edge', 'a+') WHERE target = 9999 LIMIT 7",
                             "9998 9998 9997 9997 9997 9997 9996");
}

static void avoids_a_column_with_no_index(sqlite3 *db) {
    run(db, "BEGIN; DROP INDEX edge_in");
    expect_rows_within_scans(db, 8, "SELECT length FROM shortest_walks('edge', 'a+', 0, 100) LIMIT 1", "100");
    run(db, "ROLLBACK; BEGIN; DROP INDEX edge_out");
    expect_rows_within_scans(db, 8, "SELECT length FROM shortest_walks('edge', 'a+', 0, 100) LIMIT 1", "100");
    run(db, "ROLLBACK");
}

static void expect_interrupt(sqlite3 *db, const char *sql, int row) {
    watch.rows = 0;
    watch.interrupt_at = row;
    CHECK(sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_INTERRUPT);
    CHECK(strcmp(sqlite3_errmsg(db), "interrupted") == 0);
    CHECK(watch.rows == row);
    watch.interrupt_at = 0;
}

static void stops_on_interrupt(sqlite3 *db) {
    for (int row = 1; row < 60; row++) {
        /* The first two give no row for a long time, so only the search itself can notice. */
        expect_interrupt(db, "SELECT * FROM shortest_walks('edge', 'a+', 0, 19999)", row);
        expect_interrupt(db, "SELECT * FROM shortest_walks('edge', 'a+/b', 0)", row);
        expect_interrupt(db, "SELECT * FROM shortest_walks('edge', 'a+', 0, 10)", row);
    }
    expect_interrupt(db, "SELECT * FROM shortest_walks('edge', 'a+/b')", 100);
    expect_rows(db, "SELECT count(*) FROM shortest_walks('edge', 'a+', 0, 10)", "1024");
}

int main(void) {
    sqlite3 *db = open_chain();
    reads_only_what_it_reaches(db);
    streams_under_limit(db);
    avoids_a_column_with_no_index(db);
    stops_on_interrupt(db);
    close_database(db);
    return 0;
}
