/* Vertices that are named by text. */
#include <stddef.h>

#include "harness.h"

static void finds_airports(sqlite3 *db) {
    run(db, "CREATE TABLE f(source TEXT, target TEXT); INSERT INTO f VALUES ('BOS', 'LAX'), ('LAX', 'HBA')");
    expect_rows(db, "SELECT * FROM dsw_paths('f', '.+', 'BOS', 'HBA')",
                "BOS|HBA|2|[1,2]|[\"BOS\",\"LAX\",\"HBA\"]");
    expect_rows(db, "SELECT * FROM shortest_walks('f', '.+', 'LAX')", "LAX|HBA|1|[2]|[\"LAX\",\"HBA\"]");
    expect_rows(db, "SELECT source FROM shortest_walks('f', '.+') WHERE target IN ('LAX', 'XXX')", "BOS");
    expect_rows(db, "SELECT * FROM dsw_paths('f', '.*', 'XXX')", "");
    expect_error(db, "SELECT * FROM dsw_paths('f', '.*', x'00')", "from_vertex must be an integer or text");
}

static void keeps_leading_zeros(sqlite3 *db) {
    run(db, "CREATE TABLE z(source TEXT, target TEXT); CREATE TABLE town(zip TEXT PRIMARY KEY, name);"
            "INSERT INTO z VALUES ('10001', '02134'), ('02134', '90210'), ('2134', '60601');"
            "INSERT INTO town VALUES ('02134', 'Allston'), ('2134', 'Burwood'), ('90210', 'Beverly Hills')");
    expect_rows(db, "SELECT vertices FROM dsw_paths('z', './.', '10001')", "[\"10001\",\"02134\",\"90210\"]");
    expect_rows(db, "SELECT vertices FROM shortest_walks('z', './.', '10001')",
                "[\"10001\",\"02134\",\"90210\"]");
    expect_rows(db, "SELECT quote(target) FROM shortest_walks('z', '.') WHERE source = '02134'", "'90210'");
    expect_rows(db, "SELECT quote(target) FROM dsw_paths('z', '.') WHERE source IN ('02134', '002134')",
                "'90210'");
    expect_rows(db, "SELECT quote(target) FROM dsw_paths('z', '.', 2134)", "'60601'");
    expect_rows(db, "SELECT * FROM shortest_walks('z', '.', '002134')", "");
    expect_rows(db, "SELECT name FROM dsw_paths('z', '.', '10001') CROSS JOIN town ON zip = target",
                "Allston");
    expect_rows(db, "SELECT name FROM town CROSS JOIN dsw_paths('z', '.', '10001') ON zip = target",
                "Allston");
    expect_error(db, "SELECT * FROM shortest_walks('z', '.') WHERE source IN ('02134', '10001')",
                 "call dsw_paths");
    expect_rows(db, "SELECT target FROM shortest_walks('z', '.', 10001)", "02134");
}

static void gives_ids_as_the_table_holds_them(sqlite3 *db) {
    run(db, "CREATE TABLE imported(source, target); INSERT INTO imported VALUES ('1', '2')");
    expect_rows(db, "SELECT quote(source), vertices FROM dsw_paths('imported', '.', 1)", "'1'|[\"1\",\"2\"]");
    expect_rows(db, "SELECT quote(source), vertices FROM shortest_walks('imported', '.', 1)", "1|[1,2]");
    expect_rows(db, "SELECT quote(source), vertices FROM dsw_paths('edge', 'h', '1')", "1|[1,2]");
}

static void compares_byte_by_byte(sqlite3 *db) {
    run(db,
        "CREATE TABLE c(source COLLATE NOCASE, target COLLATE NOCASE); INSERT INTO c VALUES ('a', 'b'), ('B', 'c');"
        "CREATE TABLE i(source INTEGER, target); INSERT INTO i VALUES (1, '07'), (7, 8)");
    expect_rows(db, "SELECT target FROM dsw_paths('c', '.+', 'a')", "b");
    expect_rows(db, "SELECT target FROM dsw_paths('c', '.*', 'A')", "");
    expect_rows(db, "SELECT count(*) FROM dsw_paths('c', '.{0}')", "4");
    expect_rows(db, "SELECT target FROM dsw_paths('c', '.') WHERE source = 'A' COLLATE NOCASE", "b");
    expect_rows(db, "SELECT target FROM dsw_paths('i', '.+', 1)", "07");
}

/* Each is a vertex of its own, on one chain. The last two are among the ids that names are given. */
static void takes_any_text(sqlite3 *db) {
    run(db,
        "CREATE TABLE name(id INTEGER PRIMARY KEY, name);"
        "INSERT INTO name(name) VALUES (''), ('\"'), ('\\'), ('a' || char(1, 10, 127)), ('été'), (''' OR 1 --'),"
        "  ('-'), ('-0'), (0), ('0.0'), ('9223372036854775808'), ('%%s'), (' 0'),"
        "  (0x73A7C59100000000), (0x73A7C59100000001);"
        "CREATE TABLE chain AS SELECT a.name AS source, b.name AS target FROM name a, name b WHERE b.id = a.id + 1");
    expect_rows(
        db,
        "SELECT count(*) FROM dsw_paths('chain', '.+', '', 0x73A7C59100000001) AS p, json_each(p.vertices) AS v"
        " JOIN name ON name.id = v.key + 1 AND name.name = v.value",
        "15");
    expect_rows(db, "SELECT count(*) FROM dsw_paths('chain', '.+')", "105");
}

static void keeps_text_within_the_budget(sqlite3 *db) {
    run(db, "CREATE TABLE wide AS SELECT 'a' AS source, hex(zeroblob(500000)) AS target");
    expect_error(db, "SELECT * FROM dsw_paths('wide', '.', 'a') WHERE memory_budget = 500000",
                 "memory budget");
}

int main(void) {
    static void (*const TESTS[])(sqlite3 *) = {
        finds_airports,
        keeps_leading_zeros,
        gives_ids_as_the_table_holds_them,
        compares_byte_by_byte,
        takes_any_text,
        keeps_text_within_the_budget,
        NULL,
    };
    run_on_banks(TESTS);
    return 0;
}
