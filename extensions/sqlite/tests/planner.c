/* Whatever plan SQLite picks, a statement gives the right rows or says how to write it. */
#include <string.h>

#include "harness.h"

static const char *function; /* Each test runs under both names. */

/* In these, each %s is the function's name. */
static void expect(sqlite3 *db, const char *format, const char *expected) {
    char *sql = sqlite3_mprintf(format, function, function);
    expect_rows(db, sql, expected);
    sqlite3_free(sql);
}

static void expect_refusal(sqlite3 *db, const char *format, const char *part_of_message) {
    char *sql = sqlite3_mprintf(format, function);
    expect_error(db, sql, part_of_message);
    sqlite3_free(sql);
}

/* SQLite's versions differ in what they pass to the function. */
static void expect_or_refusal(sqlite3 *db, const char *format, const char *expected,
                              const char *part_of_message) {
    sqlite3_stmt *statement = prepare(db, format, function);
    char *rows = rows_unless_failed(statement);
    if (rows ? strcmp(rows, expected) != 0 : !strstr(sqlite3_errmsg(db), part_of_message)) {
        die("%s\n    gave %s\n     not %s", sqlite3_sql(statement), rows ? rows : sqlite3_errmsg(db),
            expected);
    }
    sqlite3_free(rows);
    sqlite3_finalize(statement);
}

static void make_diamond(sqlite3 *db) {
    run(db, "CREATE TABLE t(source INTEGER, target INTEGER, label TEXT);"
            "INSERT INTO t VALUES (1, 2, 'a'), (1, 3, 'a'), (2, 4, 'a'), (3, 4, 'a'), (4, 5, 'b');"
            "CREATE TABLE n(id INTEGER PRIMARY KEY); INSERT INTO n VALUES (1), (2), (5)");
}

static void takes_text_for_a_number(sqlite3 *db) {
    make_diamond(db);
    expect(db, "SELECT count(*) FROM %s('t', 'a+', '1', '4')", "2");
    expect(db, "SELECT count(*) FROM %s('t', 'a+', ' +01 ', '0.4e1')", "2");
    expect(db, "SELECT count(*) FROM %s('t', 'a+') WHERE source = '1'", "4");
    expect(db,
           "SELECT count(*) FROM %s('t', 'a+') WHERE source IN ('1', 2.0, 'x', NULL, 99) AND target = '4'",
           "3");
    expect(db, "SELECT count(*) FROM %s('t', 'a+', 1) WHERE max_length = '1' AND walks_per_pair = '1.0'",
           "2");
    expect_refusal(db, "SELECT * FROM %s('t', 'a+', 1) WHERE max_length = '1x'",
                   "max_length must be an integer");
    expect_refusal(db, "SELECT * FROM %s('t', 'a+', '1.5')", "from_vertex must be an integer");
}

static void applies_end_points_that_are_withheld(sqlite3 *db) {
    make_diamond(db);
    expect(db, "SELECT count(w.edges) FROM n LEFT JOIN %s('t', 'a+', n.id) w WHERE w.to_vertex = 4", "3");
    expect(db, "SELECT count(w.edges) FROM n LEFT JOIN %s('t', 'a+', n.id) w WHERE w.to_vertex = '4'", "3");
    expect(db, "SELECT count(w.edges) FROM n LEFT JOIN %s('t', 'a+', n.id) w WHERE w.target = 4", "3");
    expect(db, "SELECT count(*) FROM %s('t', 'a+') WHERE (from_vertex, to_vertex) IN (VALUES (1, 4), (2, 4))",
           "3");
    expect(db, "SELECT count(*) FROM %s('t', 'a+') WHERE (from_vertex, to_vertex) IN (SELECT id, 4 FROM n)",
           "3");
    expect(db, "SELECT count(*) FROM %s('t', 'a+') WHERE (source, target) IN (SELECT id, id + 2 FROM n)",
           "2");
    expect(db,
           "SELECT count(*) FROM %s('t', 'a+')"
           " WHERE from_vertex = 1 AND to_vertex = 4 OR from_vertex = 2 AND to_vertex = 4",
           "3");
    expect(db, "SELECT count(*) FROM %s('t', 'a+') WHERE from_vertex = 2 OR to_vertex = 4", "4");
    expect(db, "SELECT count(*) FROM %s('t', 'a+') WHERE from_vertex IN (1, 2) AND source IN (2, 3)", "1");
    expect(db, "SELECT count(*) FROM %s('t', 'a+', 1) WHERE to_vertex <> 4", "2");
}

static void refuses_settings_that_are_withheld(sqlite3 *db) {
    make_diamond(db);
    expect(db, "SELECT count(w.edges) FROM n LEFT JOIN %s('t', 'a+', n.id) w ON w.walks_per_pair = 1", "4");
    expect_or_refusal(
        db, "SELECT count(w.edges) FROM n LEFT JOIN %s('t', 'a+', n.id) w WHERE w.walks_per_pair = 1", "4",
        "uses walks_per_pair, but SQLite passed no value");
    /* Without the argument there is no row here, so no row could raise the error. */
    run(db, "UPDATE t SET label = label || ';c'");
    expect_or_refusal(
        db, "SELECT count(w.edges) FROM n LEFT JOIN %s('t', 'c', n.id) w WHERE w.label_separator = ';'", "3",
        "in ON for an outer join");
    expect_or_refusal(db,
                      "SELECT count(*) FROM %s('t', '.+')"
                      " WHERE source = 1 AND max_length = 1 OR source = 2 AND max_length = 2",
                      "4", "UNION in place of OR");
    expect_or_refusal(
        db, "SELECT count(*) FROM %s('t', '.+') WHERE (source, max_length) IN (VALUES (1, 1), (2, 2))", "4",
        "uses max_length");
    expect_refusal(db, "SELECT count(*) FROM %s('t', '.+') WHERE max_length + 1 = 2", "uses max_length");
    expect(db, "SELECT count(*) FROM %s('t', '.+', 1) WHERE max_length = 1 OR max_length = 2", "6");
}

static void reads_columns_of_any_type(sqlite3 *db) {
    static const char *const TYPES[] = {"INTEGER", "TEXT", "REAL", ""};
    for (int i = 0; i < 16; i++) {
        const char *first = TYPES[i / 4], *second = TYPES[i % 4];
        run(db,
            "BEGIN; CREATE TABLE x(id %s, source %s, target %s); CREATE TABLE y(id %s, source %s, target %s);"
            "INSERT INTO x VALUES (1, 1, 2), ('2', '2', '3'); INSERT INTO y VALUES (3, 3, '4'), ('4', '4', 5);"
            "CREATE INDEX x_out ON x(source); CREATE VIEW mixed AS SELECT * FROM x UNION ALL SELECT * FROM y",
            first, first, first, second, second, second);
        expect(db, "SELECT edges FROM %s('x', '.{2}', 1)", "[1,2]");
        expect(db, "SELECT edges FROM %s('mixed', '.{4}', 1) WHERE id_column = 'id'", "[1,2,3,4]");
        expect(db, "SELECT edges FROM %s('mixed', '^.{4}', 5, 1) WHERE id_column = 'id'", "[4,3,2,1]");
        expect(db, "SELECT count(*) FROM %s('mixed', '.*') WHERE id_column = 'id'", "15");
        run(db, "ROLLBACK");
    }
}

static void does_not_feed_on_its_own_inserts(sqlite3 *db) {
    static const char *const TABLES[] = {
        "CREATE TABLE g(id INTEGER PRIMARY KEY, source, target); CREATE VIEW v AS SELECT * FROM g",
        "CREATE TABLE g(id TEXT, source, target); CREATE VIEW v AS SELECT * FROM g",
        "CREATE TABLE g(id PRIMARY KEY, source, target) WITHOUT ROWID; CREATE VIEW v AS SELECT * FROM g",
    };
    /* Each gives the three pairs that are two edges apart. They take the function and the table. */
    static const char *const SELECTS[] = {
        "%s(%Q, '././.?') WHERE id_column = 'id' AND length = 2 AND target IN (1, 2, 3, 4, 5)",
        "n CROSS JOIN %s(%Q, './.') WHERE id_column = 'id' AND target = n.id",
        "(SELECT a.id AS source, b.id AS target FROM n AS b CROSS JOIN n AS a) AS p"
        " WHERE EXISTS (SELECT 1 FROM %s(%Q, './.', p.source, p.target) WHERE id_column = 'id')",
    };
    run(db, "CREATE TABLE n(id INTEGER PRIMARY KEY); INSERT INTO n VALUES (1), (2), (3), (4), (5)");
    for (int i = 0; i < 3 * 3 * 2 * 2; i++) {
        run(db, "BEGIN; %s; INSERT INTO g VALUES (8, 1, 2), (9, 2, 3), (10, 3, 4), (11, 4, 5)",
            TABLES[i % 3]);
        char *from = sqlite3_mprintf(SELECTS[i / 3 % 3], function, i / 9 % 2 ? "v" : "g");
        run(db, "INSERT INTO g SELECT %d * (10 * source + target), source, target FROM %s", i / 18 ? -1 : 1,
            from);
        expect(db, "SELECT source, target FROM g WHERE target > source + 1 ORDER BY 1, 2", "1|3 2|4 3|5");
        sqlite3_free(from);
        run(db, "ROLLBACK");
    }
}

static int note_steps(void *steps) {
    ++*(int *)steps;
    return 0;
}

/* Each of these would read the whole chain if its constraint stayed with SQLite. */
static void hands_bounds_and_lists_to_the_search(sqlite3 *db) {
    static const char *const CASES[][2] = {
        {"SELECT target FROM %s('chain', '.+', 0) WHERE length <= 3", "1 2 3"},
        {"SELECT target FROM %s('chain', '.+', 0) WHERE length < 3 AND length < 900", "1 2"},
        {"SELECT target FROM %s('chain', '.+', 0) WHERE length < 2.5", "1 2"},
        {"SELECT target FROM %s('chain', '.+', 0) WHERE length = '2'", "2"},
        {"SELECT target FROM %s('chain', '.*', 0) WHERE length < 0", ""},
        {"SELECT target FROM n, %s('chain', '.+', 0) WHERE length BETWEEN 2 AND n.id", "2 3"},
        {"SELECT length FROM %s('chain', '.+') WHERE source IN (0, 1, -1) AND target IN (3, 5) ORDER BY 1",
         "2 3 4 5"},
    };
    run(db, "CREATE TABLE n(id INTEGER PRIMARY KEY); INSERT INTO n VALUES (3);"
            "CREATE TABLE chain(source INTEGER PRIMARY KEY, target INTEGER UNIQUE);"
            "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT 2000)"
            "  INSERT INTO chain SELECT i, i + 1 FROM n");
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        int steps = 0;
        sqlite3_progress_handler(db, 1, note_steps, &steps);
        expect(db, CASES[i][0], CASES[i][1]);
        sqlite3_progress_handler(db, 0, NULL, NULL);
        if (steps > 2000) {
            die("%s\ntook %d steps", CASES[i][0], steps);
        }
    }
    expect(db, "SELECT count(*) FROM %s('chain', '.+', 1990) WHERE length < 'text' AND length < 1e30", "10");
}

static void leaves_common_names_to_other_tables(sqlite3 *db) {
    run(db, "CREATE TABLE road(id, distance, cheapest); INSERT INTO road VALUES (5, 12, 3)");
    expect_rows(db, "SELECT distance, cheapest FROM " BANK_QUERY " JOIN road ON id = target LIMIT 1", "12|3");
}

int main(void) {
    static void (*const TESTS[])(sqlite3 *) = {
        takes_text_for_a_number,
        applies_end_points_that_are_withheld,
        refuses_settings_that_are_withheld,
        reads_columns_of_any_type,
        does_not_feed_on_its_own_inserts,
        hands_bounds_and_lists_to_the_search,
        leaves_common_names_to_other_tables,
        NULL,
    };
    function = "shortest_walks";
    run_on_banks(TESTS);
    function = "dsw_paths";
    run_on_banks(TESTS);
    return 0;
}
