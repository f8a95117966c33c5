/* The columns that the arguments name, as the catalog has them. */
#ifndef COLUMNS_H
#define COLUMNS_H

#include "arguments.h"

#include "access/attnum.h"

/* The first two are also the sides of an edge: 0 and 1. */
typedef enum {
    SOURCE,
    TARGET,
    VERTEX_ID,
    EDGE_ID,
    LABEL,
    VERTEX_LABEL,
    COST,
    REVERSE_COST,
    ROLE_COUNT
} column_role;

typedef struct {
    Oid table;
    AttrNumber number; /* 0 until the column has been looked up. */
    Oid declared_type;
    Oid type; /* The same without any domain. */
    /* These two are quoted, and come from the catalog. No text of the caller's enters a statement. */
    const char *table_sql, *name_sql;
} table_column;

typedef struct {
    const arguments *given;
    MemoryContext memory; /* Lasts as long as the search. */
    table_column columns[ROLE_COUNT];
} graph_columns;

/* Looks the column up when it is first needed, so a table may lack those that a query does not read.
 * Raises an error if it is missing or of a type that will not do. */
const table_column *column_of(graph_columns *graph, column_role role);

/* What a column of this type holds as vertices: INT8OID, TEXTOID, UUIDOID, or else InvalidOid. */
Oid vertex_kind(Oid type);

/* The name with its schema, quoted. */
char *table_sql(Oid table);

#endif
