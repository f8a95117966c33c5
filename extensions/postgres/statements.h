/* The statements that read the caller's tables, with the caller's rights and snapshot. */
#ifndef STATEMENTS_H
#define STATEMENTS_H

#include "values.h"

#include "executor/spi.h"

#define ROLE_BIT(role) (1u << (role))

/* SELECT `columns` FROM the key's table WHERE `key` is among `vertices` AND the row has one of `labels`. */
typedef struct {
    unsigned columns;         /* ROLE_BITs. */
    column_role key;          /* SOURCE, TARGET or VERTEX_ID. */
    const uint64_t *vertices; /* NULL: the distinct rows of the whole table. */
    size_t vertex_count;
    Datum labels; /* A text[], or 0 for any. Rows with none of them may still come. */
} selection;

/* Gets a row's values by their roles, labels as text or text[]. Returns false to stop the statement. */
typedef bool (*row_reader)(void *context, const NullableDatum *row);

typedef struct kept_plan kept_plan;

typedef struct {
    graph_columns graph;
    vertex_ids ids;
    MemoryContext row_memory; /* Emptied after each row. */
    kept_plan *plans;
} statement_set;

void select_rows(statement_set *set, const selection *wanted, row_reader read, void *context);

/* Frees the plans, which belong to no memory context of the search's. It raises no error. */
void statements_clear(statement_set *set);

#endif
