/* A table of edges as a dsw store, read in place.
 *
 * PostgreSQL raises an error with longjmp, which must not cross the library's frames. So each callback
 * catches it and fails. The error stays on PostgreSQL's stack, and no more of PostgreSQL's code runs
 * until store_rethrow has sent it on its way. */
#ifndef STORE_H
#define STORE_H

#include "statements.h"

#include "../common/frontier.h"

typedef struct {
    statement_set statements;
    label_set labels;
    frontier asked;
    MemoryContext request_memory; /* Emptied after each callback. */
    bool has_checked_index[VERTEX_ID + 1];
    uint64_t unindexed_rows[VERTEX_ID + 1];
    bool has_read_costs; /* If so, distances are in units of cost. */
    bool has_caught_error;
} table_store;

/* Fills in a store of all zeros, in the current memory context. `given` must outlive it. */
void store_begin(table_store *store, const arguments *given);

/* Makes the database, and lets an interrupt stop the searches that use `options`. It raises no error. */
dsw_status store_open(table_store *store, dsw_options *options, dsw_db **db, dsw_error *error);

/* Raises the error that a callback caught, if any. Call it whenever the library returns. */
void store_rethrow(const table_store *store);

/* Drops the vertices that no row has, and returns how many are left. */
size_t store_keep_known(table_store *store, uint64_t *vertices, size_t count);

/* Frees what no memory context owns. It raises no error. */
void store_clear(table_store *store);

#endif
