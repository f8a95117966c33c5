/* The statements that read the caller's tables, through the caller's connection. */
#ifndef STATEMENTS_H
#define STATEMENTS_H

#include "arguments.h"

typedef enum {
    /* These three, and FIND_VERTEX, take a JSON array of vertices. */
    EDGES_BY_SOURCE,
    EDGES_BY_TARGET,
    VERTEX_LABELS,
    FIND_VERTEX,
    ALL_VERTICES,
    FIND_PADDED_ID, /* Gives a row if a vertex starts as '007' does, and equals any number that is bound. */
    ID_RANGE,
    NO_ROWS,
    STATEMENT_COUNT
} statement_kind;

/* The columns of the first two statements. */
enum { ROW_SOURCE, ROW_TARGET, ROW_ID, ROW_LABEL, ROW_COST, ROW_REVERSE_COST };

/* The optional columns among them. */
enum { WITH_LABEL = 1, WITH_COSTS = 2 };

enum { CALLBACK_FAILED = -1 };

/* Statements are kept from one search to the next, since a join starts a search for each of its rows. */
typedef struct {
    sqlite3 *connection;
    const arguments *given;
    sqlite3_stmt *prepared[STATEMENT_COUNT];
    int current[STATEMENT_COUNT]; /* 0, or one more than the optional columns of a statement that fits
                                     `given`. */

    /* What is known of the edge table. */
    char *inspected; /* The names of the table and columns that this is about. */
    bool has_rowid;
    bool has_integer_ends; /* By their declared types. */
    int has_padded_ids;    /* 1, 0, or -1 until it has been looked up. */
    bool hides_new_rows;   /* Whether rows outside `id_range` are left out. */
    sqlite3_int64 id_range[2];

    int failure;
    char *message;
} statement_set;

/* Begins a search with these arguments, which must outlive it. Returns 0 or CALLBACK_FAILED. */
int32_t statements_begin(statement_set *set, const arguments *given);

/* NULL after a failure. */
sqlite3_stmt *statement(statement_set *set, statement_kind kind, int columns);

/* Resets a statement whose last step gave `code`. Returns `result`, unless that step failed. */
int32_t statement_finish(statement_set *set, sqlite3_stmt *rows, int code, int32_t result);

/* Notes why the search failed, and takes the message, which may be NULL. Returns CALLBACK_FAILED. */
int32_t fail(statement_set *set, int code, char *message);

/* Whether a statement that writes is running on the connection. */
bool is_writing(sqlite3 *connection);

void statements_clear(statement_set *set);

#endif
