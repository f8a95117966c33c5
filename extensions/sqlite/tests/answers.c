/* Compares the extension, on random tables, with an oracle that shares nothing with dsw: a recursive
 * CTE spells out every short walk, and the C library's regular expressions pick those that match. */
#include <regex.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"

enum { LONGEST = 4, VERTEX_COUNT = 6, EDGE_COUNT = 9 };

/* For the oracle, a step is a letter: its label or x for none, and a capital if taken backward. */
static const struct {
    const char *expression, *pattern;
} QUERIES[] = {
    {"a*", "^a*$"},
    {"(a|b)+", "^[ab]+$"},
    {"a*/b/(a|b)*", "^a*b[ab]*$"},
    {".+", "^[abx]+$"},
    {"(a|^a)+/b?", "^[aA]+b?$"},
    {"(a/^b)+", "^(aB)+$"},
    {".{3,4}", "^[abx]{3,4}$"},
    {"^(b/.*)", "^[ABX]*B$"},
};

static const char *const VERTICES[VERTEX_COUNT] = {
    "-9223372036854775808", "-7", "0", "1", "4294967296", "9223372036854775807",
};

static void matches(sqlite3_context *result, int count, sqlite3_value **values) {
    (void)count;
    const char *word = (const char *)sqlite3_value_text(values[0]);
    sqlite3_result_int(result, regexec(sqlite3_user_data(result), word, 0, NULL, 0) == 0);
}

static void fill_table(sqlite3 *db, int seed) {
    static const char *const LABELS[] = {"a", "a", "b", "a;b", "b;a;b", NULL};
    static const char *const TYPES[] = {"INTEGER", "TEXT", ""};
    const char *type = TYPES[seed % 3];
    run(db, "CREATE TABLE edge(id INTEGER PRIMARY KEY, source %s, target %s, label)", type, type);
    run(db, seed & 1 ? "CREATE INDEX edge_out ON edge(source)" : "");
    run(db, seed & 2 ? "CREATE INDEX edge_in ON edge(target)" : "");
    uint64_t state = (uint64_t)seed;
    for (int edge = 0; edge < EDGE_COUNT; edge++) {
        const char *source = VERTICES[draw(&state, VERTEX_COUNT)];
        const char *target = VERTICES[draw(&state, VERTEX_COUNT)];
        run(db, "INSERT INTO edge VALUES (%d, %s, %s, %Q)", edge - EDGE_COUNT / 2, source, target,
            LABELS[draw(&state, 6)]);
    }
    run(db, "CREATE TABLE probe(vertex INTEGER); INSERT INTO probe VALUES (99), (NULL)");
    for (int vertex = 0; vertex < VERTEX_COUNT; vertex++) {
        run(db, "INSERT INTO probe VALUES (%s)", VERTICES[vertex]);
    }
}

static void spell_out_walks(sqlite3 *db) {
    run(db,
        "CREATE TABLE walk AS WITH RECURSIVE"
        "  letter(letter) AS (VALUES ('a'), ('b'), ('x')),"
        "  forward(id, near, far, letter) AS (SELECT id, source + 0, target + 0, letter"
        "    FROM edge, letter WHERE instr(coalesce(label, 'x'), letter)),"
        "  step AS MATERIALIZED (SELECT * FROM forward UNION SELECT id, far, near, upper(letter) FROM forward),"
        "  walk(source, target, length, edges, vertices, word) AS ("
        "    SELECT DISTINCT near, near, 0, '[]', json_array(near), '' FROM step UNION ALL"
        "    SELECT source, far, length + 1, json_insert(edges, '$[#]', id),"
        "      json_insert(vertices, '$[#]', far), word || letter"
        "    FROM walk, step WHERE near = target AND length < %d)"
        "SELECT * FROM walk",
        LONGEST);
}

static char *sorted_rows(sqlite3 *db, const char *from, const char *expression) {
    sqlite3_stmt *statement =
        prepare(db, "SELECT source, target, length, edges, vertices FROM %s ORDER BY 1, 2, 4, 5", from);
    sqlite3_bind_text(statement, 1, expression, -1, SQLITE_STATIC);
    char *rows = rows_of(statement);
    sqlite3_finalize(statement);
    return rows;
}

/* Returns the size of the answer, so that the caller can tell that there was one. */
static size_t check_query(sqlite3 *db, int seed, const char *expression, const char *pattern) {
    static const char *const WAYS_TO_ASK[] = {
        "shortest_walks('edge', ?1) WHERE 1",
        "probe, shortest_walks('edge', ?1, vertex) WHERE 1",
        "probe CROSS JOIN shortest_walks('edge', ?1) WHERE target = vertex",
        "probe AS s, probe AS t, shortest_walks('edge', ?1, s.vertex, t.vertex) WHERE 1",
    };
    regex_t compiled;
    CHECK(regcomp(&compiled, pattern, REG_EXTENDED | REG_NOSUB) == 0);
    sqlite3_create_function(db, "matches", 1, SQLITE_UTF8, &compiled, matches, NULL, NULL);
    char *expected = sorted_rows(db,
                                 "(SELECT DISTINCT source, target, length, edges, vertices,"
                                 "   min(length) OVER (PARTITION BY source, target) AS least"
                                 " FROM walk WHERE matches(word)) WHERE length = least",
                                 NULL);
    for (size_t way = 0; way < sizeof WAYS_TO_ASK / sizeof *WAYS_TO_ASK; way++) {
        char *from =
            sqlite3_mprintf("%s AND label_separator = ';' AND max_length = %d", WAYS_TO_ASK[way], LONGEST);
        char *rows = sorted_rows(db, from, expression);
        if (strcmp(rows, expected) != 0) {
            die("seed %d, %s, %s\n    gave %s\n     not %s", seed, expression, from, rows, expected);
        }
        sqlite3_free(rows);
        sqlite3_free(from);
    }
    size_t size = strlen(expected);
    sqlite3_free(expected);
    regfree(&compiled);
    return size;
}

/* The argument is the number of tables. Twelve cover each mix of column type and indexes. */
int main(int argc, char **argv) {
    int seeds = argc > 1 ? atoi(argv[1]) : 24;
    enum { QUERY_COUNT = sizeof QUERIES / sizeof *QUERIES };
    int answered = 0;
    for (int seed = 0; seed < seeds; seed++) {
        sqlite3 *db = open_database(":memory:");
        fill_table(db, seed);
        spell_out_walks(db);
        for (int query = 0; query < QUERY_COUNT; query++) {
            answered += check_query(db, seed, QUERIES[query].expression, QUERIES[query].pattern) > 0;
        }
        close_database(db);
    }
    CHECK(answered > seeds * QUERY_COUNT * 3 / 4);
    return 0;
}
