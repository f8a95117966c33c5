/* Drives the extension as an application does: loaded into a connection, and used through SQL. */
#ifndef HARNESS_H
#define HARNESS_H

#include <sqlite3.h>
#include <stdint.h>

#define CHECK(condition) ((condition) ? (void)0 : die("%s:%d: %s is false", __FILE__, __LINE__, #condition))

_Noreturn void die(const char *format, ...);

/* A connection with the extension loaded. */
sqlite3 *open_database(const char *path);

/* Fails if a statement was left unfinalised. */
void close_database(sqlite3 *db);

/* These take sqlite3_mprintf's formats, and die if SQLite fails. */
void run(sqlite3 *db, const char *format, ...);
sqlite3_stmt *prepare(sqlite3 *db, const char *format, ...);

/* Steps to the end, and resets. Columns are joined by '|' and rows by ' '. For sqlite3_free. */
char *rows_of(sqlite3_stmt *statement);

/* The same, but NULL where that would die. */
char *rows_unless_failed(sqlite3_stmt *statement);

void expect_rows(sqlite3 *db, const char *sql, const char *expected);
void expect_error(sqlite3 *db, const char *sql, const char *part_of_message);

/* A number below `bound`, from a sequence that is the same on every machine. */
int draw(uint64_t *state, int bound);

/* A table `edge` with the four walks of BANK_WALKS. */
sqlite3 *open_bank(const char *path);

#define BANK_QUERY "shortest_walks('edge', 'h*/s/(h|s)*', 1, 5)"
#define BANK_WALKS "[2,3,7] [2,4,8] [1,5,8] [1,6,8]"

/* Runs each test on a fresh bank. The list ends in NULL. */
void run_on_banks(void (*const tests[])(sqlite3 *));

#endif
