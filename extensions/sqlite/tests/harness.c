#include "harness.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FORMATTED(text, format)                                                                              \
    va_list values;                                                                                          \
    va_start(values, format);                                                                                \
    char *text = sqlite3_vmprintf(format, values);                                                           \
    va_end(values)

void die(const char *format, ...) {
    FORMATTED(message, format);
    fprintf(stderr, "%s\n", message ? message : format);
    exit(1);
}

sqlite3 *open_database(const char *path) {
    sqlite3 *db;
    char *message = NULL;
    const char *version = getenv("DSW_EXPECTED_SQLITE");
    CHECK(!version || strcmp(version, sqlite3_libversion()) == 0);
    CHECK(sqlite3_open(path, &db) == SQLITE_OK);
    CHECK(sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 1, NULL) == SQLITE_OK);
    if (sqlite3_load_extension(db, EXTENSION_PATH, NULL, &message) != SQLITE_OK) {
        die("%s", message);
    }
    return db;
}

void close_database(sqlite3 *db) {
    CHECK(sqlite3_close(db) == SQLITE_OK);
}

void run(sqlite3 *db, const char *format, ...) {
    FORMATTED(sql, format);
    if (sqlite3_exec(db, sql, NULL, NULL, NULL) != SQLITE_OK) {
        die("%s\nfailed: %s", sql, sqlite3_errmsg(db));
    }
    sqlite3_free(sql);
}

sqlite3_stmt *prepare(sqlite3 *db, const char *format, ...) {
    FORMATTED(sql, format);
    sqlite3_stmt *statement;
    if (sqlite3_prepare_v2(db, sql, -1, &statement, NULL) != SQLITE_OK) {
        die("%s\nfailed: %s", sql, sqlite3_errmsg(db));
    }
    sqlite3_free(sql);
    return statement;
}

char *rows_unless_failed(sqlite3_stmt *statement) {
    sqlite3_str *text = sqlite3_str_new(NULL);
    for (int row = 0; sqlite3_step(statement) == SQLITE_ROW; row++) {
        for (int column = 0; column < sqlite3_column_count(statement); column++) {
            const char *value = (const char *)sqlite3_column_text(statement, column);
            sqlite3_str_appendf(text, "%s%s", column ? "|" : row ? " " : "", value ? value : "NULL");
        }
    }
    char *rows = sqlite3_mprintf("%z", sqlite3_str_finish(text));
    if (sqlite3_reset(statement) != SQLITE_OK) {
        sqlite3_free(rows);
        return NULL;
    }
    return rows;
}

char *rows_of(sqlite3_stmt *statement) {
    char *rows = rows_unless_failed(statement);
    if (!rows) {
        die("%s\nfailed: %s", sqlite3_sql(statement), sqlite3_errmsg(sqlite3_db_handle(statement)));
    }
    return rows;
}

void expect_rows(sqlite3 *db, const char *sql, const char *expected) {
    sqlite3_stmt *statement = prepare(db, "%s", sql);
    char *rows = rows_of(statement);
    if (strcmp(rows, expected) != 0) {
        die("%s\n    gave %s\n     not %s", sql, rows, expected);
    }
    sqlite3_free(rows);
    sqlite3_finalize(statement);
}

void expect_error(sqlite3 *db, const char *sql, const char *part_of_message) {
    if (sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK ||
        !strstr(sqlite3_errmsg(db), part_of_message)) {
        die("%s\n    gave %s\n     not %s", sql, sqlite3_errmsg(db), part_of_message);
    }
}

int draw(uint64_t *state, int bound) {
    *state = *state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((*state >> 33) % (uint64_t)bound);
}

sqlite3 *open_bank(const char *path) {
    sqlite3 *db = open_database(path);
    run(db, "CREATE TABLE edge(id INTEGER PRIMARY KEY, source INTEGER, target INTEGER, label TEXT);"
            "CREATE INDEX edge_out ON edge(source); CREATE INDEX edge_in ON edge(target);"
            "INSERT INTO edge VALUES (1, 1, 2, 'h'), (2, 1, 3, 's'), (3, 3, 2, 's'), (4, 3, 4, 'h'),"
            "  (5, 2, 4, 'h'), (6, 2, 4, 's'), (7, 2, 5, 'h'), (8, 4, 5, 's')");
    return db;
}

void run_on_banks(void (*const tests[])(sqlite3 *)) {
    for (; *tests; tests++) {
        sqlite3 *db = open_bank(":memory:");
        (*tests)(db);
        close_database(db);
    }
}
