/* An ordinary SQLite table as a dsw store, read in place. */
#ifndef EDGE_TABLE_H
#define EDGE_TABLE_H

#include "../common/frontier.h"
#include "ids.h"
#include "statements.h"

typedef struct {
    statement_set statements; /* After a callback fails, it holds the reason. */
    vertex_ids ids;
    label_set labels;
    frontier asked;
    int rows_scanned[2]; /* By the last look-up in each end's column, for want of an index. */
    bool has_read_costs; /* If so, this search's distances are in units of cost. */
} edge_table;

/* NULL if memory has run out. */
edge_table *edge_table_new(sqlite3 *connection);

/* Makes the database for one search, and lets an interrupt stop that search. Free the search before
 * opening the next. */
dsw_status edge_table_open(edge_table *table, const arguments *given, dsw_options *options, dsw_db **db,
                           dsw_error *error);

/* These return 1, 0 or CALLBACK_FAILED. A padded id is text with a leading zero, such as '007'. */
int32_t edge_table_has_vertex(edge_table *table, uint64_t vertex);
int32_t edge_table_has_padded_ids(edge_table *table);
int32_t edge_table_has_padded_id(edge_table *table, sqlite3_value *number); /* NULL: any. */

void edge_table_free(edge_table *table);

#endif
