/* The function in the SQL that people write, and on the tables that they have. */
#include <string.h>

#include "harness.h"

static void gives_each_walk_once_in_order(sqlite3 *db) {
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, BANK_WALKS);
    expect_rows(db, "SELECT * FROM " BANK_QUERY " WHERE walks_per_pair = 1", "1|5|3|[2,3,7]|[1,3,2,5]");
    expect_rows(db, "SELECT * FROM shortest_walks('edge', 'h*', 5, 5)", "5|5|0|[]|[5]");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY " WHERE max_length = 2", "");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY " LIMIT 2 OFFSET 1", "[2,4,8] [1,5,8]");
    expect_rows(db, "SELECT edge_table, to_vertex FROM " BANK_QUERY " LIMIT 1", "edge|5");
    run(db, "UPDATE edge SET id = -1 WHERE id = 8");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, "[2,4,-1] [1,5,-1] [1,6,-1] [2,3,7]");
}

static void leaves_out_either_end(sqlite3 *db) {
    expect_rows(db, "SELECT target, edges FROM shortest_walks('edge', 'h+', 1)", "2|[1] 4|[1,5] 5|[1,7]");
    expect_rows(db, "SELECT source, edges FROM shortest_walks('edge', 'h+') WHERE target = 5",
                "2|[7] 1|[1,7]");
    expect_rows(db, "SELECT source, target FROM shortest_walks('edge', 'h/h')", "1|4 1|5");
    expect_rows(db, "SELECT edges FROM shortest_walks('edge', 'h+', 1) WHERE target IN (4, 5, 6)",
                "[1,5] [1,7]");
    expect_rows(db, "SELECT edges FROM shortest_walks('edge', 'h+', 1) WHERE source = 2", "");
    expect_rows(db,
                "SELECT edges FROM shortest_walks('edge', 'h+') WHERE source = 3 OR target = 4 ORDER BY 1",
                "[1,5] [4] [5]");
    expect_rows(
        db,
        "SELECT edges FROM shortest_walks WHERE edge_table = 'edge' AND expression = 'h+' AND source = 3"
        " OR edge_table = 'edge' AND expression = 's+' AND source = 4",
        "[4] [8]");
}

static void tells_rows_apart_by_their_arguments(sqlite3 *db) {
    expect_rows(db,
                "SELECT DISTINCT source, target, edges FROM shortest_walks('edge')"
                " WHERE expression IN ('h', 'h+') AND max_length IN (1, 2) AND source = 3",
                "3|4|[4]");
    expect_rows(
        db,
        "SELECT expression FROM shortest_walks WHERE edge_table = 'edge' AND expression = 's' AND source = 4"
        " OR edge_table = 'edge' AND expression = '.' AND source = 4",
        "s .");
    expect_rows(
        db,
        "SELECT edges FROM shortest_walks WHERE edge_table = 'edge' AND expression = 's' AND source = 4"
        " OR edge_table = 'edge' AND expression = 's' AND target = 5",
        "[8]");
}

static void finds_nothing_for_an_absent_end(sqlite3 *db) {
    expect_rows(db, "SELECT * FROM shortest_walks('edge', 'h*', 99, 99)", "");
    expect_rows(db, "SELECT * FROM shortest_walks('edge', 'h*', NULL, 5)", "");
    expect_rows(db, "SELECT * FROM shortest_walks('edge', 'h*', 1, NULL)", "");
    expect_rows(db, "SELECT * FROM shortest_walks('edge', 'h*') WHERE source = 1.5", "");
    expect_rows(db, "SELECT edges FROM shortest_walks('edge', 'h+', '1', 5.0)", "[1,7]");
    run(db, "DELETE FROM edge");
    expect_rows(db, "SELECT * FROM shortest_walks('edge', 'h*')", "");
}

static void joins(sqlite3 *db) {
    run(db,
        "CREATE TABLE ask(a, b, query); INSERT INTO ask VALUES (1, 5, 'h+'), (5, 1, '.+'), (3, 5, 's+/h')");
    expect_rows(db, "SELECT a, edges FROM shortest_walks('edge', query, a, b), ask", "1|[1,7] 3|[3,7]");
    expect_rows(db, "SELECT a, edges FROM ask LEFT JOIN shortest_walks('edge', query, a, b)",
                "1|[1,7] 5|NULL 3|[3,7]");
    expect_rows(db, "SELECT a, edges FROM shortest_walks('edge', 'h+') JOIN ask ON source = a AND target = b",
                "1|[1,7]");
    expect_rows(db, "SELECT (SELECT count(*) FROM shortest_walks('edge', query, a, b)) FROM ask", "1 0 1");
    expect_rows(db,
                "SELECT x.edges, y.edges FROM shortest_walks('edge', 's', 1) AS x,"
                " shortest_walks('edge', 'h', x.target) AS y",
                "[2]|[4]");
    expect_rows(db,
                "SELECT edge.label FROM shortest_walks('edge', 's+/h', 1, 5) AS w, json_each(w.edges) AS step"
                " JOIN edge ON edge.id = step.value ORDER BY step.key",
                "s s h");
    run(db, "CREATE TABLE other AS SELECT target AS source, source AS target, label FROM edge");
    expect_rows(db, "SELECT edges FROM (VALUES ('edge'), ('other')), shortest_walks(column1, 'h', 2)",
                "[5] [7] [1]");
}

static void works_in_views_and_triggers(sqlite3 *db) {
    run(db, "CREATE VIEW reach AS SELECT * FROM shortest_walks('edge', 'h+');"
            "CREATE TRIGGER no_cycle BEFORE INSERT ON edge BEGIN"
            "  SELECT RAISE(ABORT, 'a cycle') FROM shortest_walks('edge', '.*', new.target, new.source); END;"
            "INSERT INTO edge VALUES (9, 5, 6, 'h')");
    expect_rows(db, "SELECT edges FROM reach WHERE source = 1 AND target = 6", "[1,7,9]");
    expect_error(db, "INSERT INTO edge VALUES (10, 6, 7, 'h'), (11, 7, 1, 'h')", "a cycle");
    run(db, "PRAGMA trusted_schema = OFF");
    expect_error(db, "SELECT * FROM reach", "unsafe use of virtual table");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, BANK_WALKS);
}

static void reads_other_kinds_of_table(sqlite3 *db) {
    run(db,
        "CREATE VIEW some AS SELECT * FROM edge WHERE id <> 7;"
        "CREATE TABLE keyed(id, source, target, PRIMARY KEY (source, id)) WITHOUT ROWID;"
        "INSERT INTO keyed SELECT id, source, target FROM edge;"
        "CREATE VIEW endless AS SELECT 1 AS id, * FROM shortest_walks('endless', '.') WHERE id_column = 'id'");
    expect_rows(db, "SELECT edges FROM shortest_walks('some', 'h+/s', 1, 5) WHERE id_column = 'id'",
                "[1,5,8]");
    expect_rows(db, "SELECT edges FROM shortest_walks('keyed', '.+', 1, 5) WHERE id_column = 'id'", "[1,7]");
    expect_error(db, "SELECT * FROM shortest_walks('keyed', '.+', 1, 5)", "rowid");
    expect_error(db, "SELECT * FROM shortest_walks('some', '.+', 1, 5)", "id_column");
    expect_error(db, "SELECT * FROM shortest_walks('endless', '.') WHERE id_column = 'id'",
                 "nested more than");
}

static void reads_labels_exactly(sqlite3 *db) {
    run(db,
        "CREATE TABLE t(source, target, label COLLATE NOCASE);"
        "INSERT INTO t VALUES (0, 1, 'a'), (0, 2, 'A'), (0, 3, 'a, b'), (0, 4, NULL), (0, 5, 7), (0, 6, ''),"
        "  (0, 7, 'a' || char(0) || 'b'), (0, 8, 'été'), (0, 9, 'ab')");
    expect_rows(db, "SELECT target FROM shortest_walks('t', 'a|7|été', 0)", "1 5 8");
    expect_rows(db, "SELECT target FROM shortest_walks('t', '`a, b`', 0)", "3");
    expect_rows(db, "SELECT target FROM shortest_walks('t', '[a&b]', 0) WHERE label_separator = ', '", "3");
    expect_rows(db, "SELECT target FROM shortest_walks('t', '!a', 0)", "2 3 4 5 6 7 8 9");
}

static void refuses_ids_that_are_not_integers(sqlite3 *db) {
    static const char *const BAD[] = {"2.5", "x'32'", "1e30", "'a' || char(0) || 'b'"};
    run(db,
        "CREATE TABLE t(id, source, target); INSERT INTO t VALUES (1, 1, 2.0), (2, 1, NULL), (3, NULL, 2)");
    expect_rows(db, "SELECT * FROM shortest_walks('t', '.')", "1|2|1|[1]|[1,2]");
    expect_rows(db, "SELECT source FROM shortest_walks('t', '.') WHERE target = 2", "1");
    for (size_t i = 0; i < sizeof BAD / sizeof *BAD; i++) {
        run(db, "BEGIN; UPDATE t SET target = %s WHERE id = 2", BAD[i]);
        expect_error(db, "SELECT * FROM shortest_walks('t', '.', 1)",
                     "vertex ids must be integers, but \"t\" has '");
        expect_error(db, "SELECT * FROM shortest_walks('t', '.')", "vertex ids must be integers");
        run(db, "ROLLBACK");
    }
    run(db, "UPDATE t SET id = NULL");
    expect_error(db, "SELECT * FROM shortest_walks('t', '.', 1) WHERE id_column = 'id'",
                 "edge ids must be integers, but \"t\" has NULL");
}

static void names_what_is_wrong(sqlite3 *db) {
    expect_error(db, "SELECT * FROM shortest_walks('edge')", "edge_table and expression, are required");
    expect_error(db, "SELECT * FROM shortest_walks('nope', 'h', NULL)",
                 "shortest_walks: no such table: nope");
    expect_error(db, "SELECT * FROM shortest_walks('edge', 'h', 1, 5, 'nope')", "no such column: e.nope");
    expect_error(db, "SELECT * FROM " BANK_QUERY " WHERE label_column = 'nope'", "no such column: e.nope");
    expect_error(db, "SELECT * FROM shortest_walks('edge', '(h', 1, 5)", "expected");
    expect_error(db, "SELECT * FROM shortest_walks('edge', NULL)", "expression must be text");
    expect_error(db, "SELECT * FROM shortest_walks('edge', 'h' || char(0) || '+')", "has no NUL");
    expect_error(db, "SELECT * FROM shortest_walks('edge', CAST(x'ff' AS TEXT))", "UTF-8");
    expect_error(db, "SELECT * FROM shortest_walks('edge', 'h', 'Alix')", "from_vertex must be an integer");
    expect_error(db, "SELECT * FROM " BANK_QUERY " WHERE label_separator = ''", "not empty");
    expect_error(db, "SELECT * FROM " BANK_QUERY " WHERE max_length = -1", "0 or more");
    expect_error(db, "SELECT * FROM " BANK_QUERY " WHERE max_length < 4", "give max_length with =");
    expect_error(db, "SELECT * FROM " BANK_QUERY " WHERE walks_per_pair = 0", "1 or more");
    expect_error(db, "SELECT * FROM " BANK_QUERY " WHERE memory_budget = 10", "budget");
    expect_rows(db, "SELECT edges FROM " BANK_QUERY, BANK_WALKS);
}

static void quotes_names(sqlite3 *db) {
    static const char *const NAMES[] = {
        "x\"; DROP TABLE edge; --", "it's", "a.b", "select", "%s%n", "?1", "e", "value", "[é] `"};
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++) {
        const char *name = NAMES[i];
        run(db,
            "CREATE TABLE \"%w\" AS SELECT source AS \"%w\", target AS \"%wt\", label AS \"%wl\", id AS \"%wi\""
            " FROM edge ORDER BY id DESC",
            name, name, name, name, name);
        char *sql = sqlite3_mprintf("SELECT edges FROM shortest_walks(%Q, 'h/h') WHERE source_column = %Q AND"
                                    " target_column = '%qt' AND label_column = '%ql' AND id_column = '%qi'",
                                    name, name, name, name, name);
        expect_rows(db, sql, "[1,5] [1,7]");
        sqlite3_free(sql);
    }
    expect_rows(db, "SELECT count(*) FROM edge", "8");
}

static int note_sql(unsigned event, void *log, void *statement, void *unused) {
    (void)event, (void)unused;
    sqlite3_str_appendall(log, sqlite3_sql(statement));
    return 0;
}

static void binds_values(sqlite3 *db) {
    run(db, "INSERT INTO edge VALUES (9, 5, 31337, 'zq'' OR 1 --'), (10, 5, 31337, 'other')");
    sqlite3_str *log = sqlite3_str_new(NULL);
    sqlite3_trace_v2(db, SQLITE_TRACE_STMT, note_sql, log);
    sqlite3_stmt *walks = prepare(db, "SELECT edges FROM shortest_walks(?, ?, ?, ?)");
    sqlite3_bind_text(walks, 1, "edge", -1, SQLITE_STATIC);
    sqlite3_bind_text(walks, 2, "h*/`zq' OR 1 --`", -1, SQLITE_STATIC);
    sqlite3_bind_int(walks, 4, 31337);
    for (int source = 1; source <= 2; source++) {
        sqlite3_bind_int(walks, 3, source);
        char *rows = rows_of(walks);
        CHECK(strcmp(rows, source == 1 ? "[1,7,9]" : "[7,9]") == 0);
        sqlite3_free(rows);
    }
    sqlite3_finalize(walks);
    sqlite3_trace_v2(db, 0, NULL, NULL);
    char *sql = sqlite3_str_finish(log);
    CHECK(strstr(sql, "FROM \"edge\"") && !strstr(sql, "31337") && !strstr(sql, "zq"));
    sqlite3_free(sql);
}

int main(void) {
    static void (*const TESTS[])(sqlite3 *) = {
        gives_each_walk_once_in_order,
        leaves_out_either_end,
        tells_rows_apart_by_their_arguments,
        finds_nothing_for_an_absent_end,
        joins,
        works_in_views_and_triggers,
        reads_other_kinds_of_table,
        reads_labels_exactly,
        refuses_ids_that_are_not_integers,
        names_what_is_wrong,
        quotes_names,
        binds_values,
    };
    for (size_t i = 0; i < sizeof TESTS / sizeof *TESTS; i++) {
        sqlite3 *db = open_bank(":memory:");
        TESTS[i](db);
        close_database(db);
    }
    return 0;
}
