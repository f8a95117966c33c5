/* Fails each of SQLite's allocations in turn. A query must then say so, or else be right. */
#include <string.h>

#include "harness.h"

static sqlite3_mem_methods real;
static int countdown;

static int fails_now(void) {
    return countdown > 0 && --countdown == 0;
}

static void *failing_malloc(int size) {
    return fails_now() ? NULL : real.xMalloc(size);
}

static void *failing_realloc(void *memory, int size) {
    return fails_now() ? NULL : real.xRealloc(memory, size);
}

/* Not rows_of, whose own allocations would be among those that fail. */
static int read_rows(sqlite3 *db, const char *sql, char *rows, size_t room) {
    sqlite3_stmt *statement;
    int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    while (code == SQLITE_OK && sqlite3_step(statement) == SQLITE_ROW) {
        const char *value = (const char *)sqlite3_column_text(statement, 0);
        if (value) {
            strncat(rows, value, room - 1 - strlen(rows));
        } else {
            code = sqlite3_errcode(db);
        }
    }
    int last_code = sqlite3_finalize(statement);
    return code == SQLITE_OK ? last_code : code;
}

static void fail_each_allocation(sqlite3 *db, const char *sql, const char *expected) {
    int failures = 0;
    for (int allocation = 1, reached = 1; reached; allocation++) {
        char rows[100] = "";
        countdown = allocation;
        int code = read_rows(db, sql, rows, sizeof rows);
        reached = countdown == 0;
        countdown = 0;
        if (code == SQLITE_OK ? strcmp(rows, expected) != 0 : code != SQLITE_NOMEM || !reached) {
            die("allocation %d: code %d, %s, with rows %s", allocation, code, sqlite3_errmsg(db), rows);
        }
        failures += code == SQLITE_NOMEM;
    }
    CHECK(failures > 50);
}

int main(void) {
    CHECK(sqlite3_config(SQLITE_CONFIG_GETMALLOC, &real) == SQLITE_OK);
    sqlite3_mem_methods failing = real;
    failing.xMalloc = failing_malloc;
    failing.xRealloc = failing_realloc;
    CHECK(sqlite3_config(SQLITE_CONFIG_MALLOC, &failing) == SQLITE_OK);
    CHECK(sqlite3_config(SQLITE_CONFIG_LOOKASIDE, 0, 0) == SQLITE_OK);
    sqlite3 *db = open_bank(":memory:");
    fail_each_allocation(db, "SELECT edges || vertices FROM shortest_walks('edge', 's+/h', 1, 5)",
                         "[2,3,7][1,3,2,5]");
    fail_each_allocation(db, "SELECT edges || target FROM shortest_walks('edge', 'h/h')", "[1,5]4[1,7]5");
    close_database(db);
    return 0;
}
