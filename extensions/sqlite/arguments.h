/* The values that xFilter gets, checked and turned into the settings of a search. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "../common/edge_row.h"
#include "../common/query.h"
#include "columns.h"

typedef struct {
    sqlite3_value *value; /* NULL: every vertex. It lasts only until xFilter returns. */
    int column;           /* The argument, or the column of the result, that it came from. */
    bool is_list;
} end_argument;

typedef struct {
    sqlite3_value *values[COLUMN_COUNT]; /* Copies, which own the strings below; NULL if not given. */
    const char *edge_table, *vertex_table;
    graph_layout layout; /* An id_column of NULL means the rowid. */
    query_arguments query;
    end_argument ends[2]; /* The source and the target. */
} arguments;

/* Fills in cleared arguments from a plan of choose_plan's. On failure, the caller owns `*message`. */
int arguments_read(arguments *given, const signature *function, int withheld, const char *plan,
                   sqlite3_value **values, char **message);

/* Appends text that differs whenever a setting does. */
void arguments_append_key(const arguments *given, sqlite3_str *key);

void arguments_clear(arguments *given);

/* Takes what an INTEGER column would: 7, 7.0 and '7'. It leaves the value's type as it is. */
bool value_to_integer(sqlite3_value *value, sqlite3_int64 *integer);

#endif
