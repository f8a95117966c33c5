/* The function's columns, and how SQLite's constraints on them become a plan. */
#ifndef COLUMNS_H
#define COLUMNS_H

#include <sqlite3ext.h>
#include <stdbool.h>

/* Those from EDGE_TABLE on are hidden. Up to LAST_ARGUMENT, they are the function's arguments, in order. */
enum {
    SOURCE,
    TARGET,
    SHOWN_MEASURE, /* The length or the distance. */
    EDGES,
    VERTICES,
    EDGE_TABLE,
    EXPRESSION,
    FROM_VERTEX,
    TO_VERTEX,
    SOURCE_COLUMN,
    TARGET_COLUMN,
    LABEL_COLUMN,
    ID_COLUMN,
    LABEL_SEPARATOR,
    MAX_LENGTH,
    WALKS_PER_PAIR,
    MEMORY_BUDGET,
    PATH_MODE,
    SELECTOR,
    CHEAPEST,
    COST_COLUMN,
    REVERSE_COST_COLUMN,
    COST_DECIMALS,
    UNDIRECTED,
    VERTEX_TABLE,
    VERTEX_ID_COLUMN,
    VERTEX_LABEL_COLUMN,
    LAST_ARGUMENT = VERTEX_LABEL_COLUMN,
    HIDDEN_MEASURE, /* The other of the two. */
    ARGUMENTS_KEY,  /* Tells apart the rows that different arguments give. */
    COLUMN_COUNT
};

/* One function has two names, which differ only in their columns. */
typedef struct {
    const char *name;
    const char *shown_measure, *hidden_measure;
    const char *later_prefix; /* Starts the names of the columns after MEMORY_BUDGET. */
    int length_column;
    /* Whether `source` and `target` are INTEGER columns. If not, they give ids as the table holds them. */
    bool has_integer_ends;
} signature;

extern const signature SHORTEST_WALKS, DSW_PATHS;

/* A plan's text has two characters for each value that xFilter gets: a role, then PLAN_COLUMN + a column. */
enum { ROLE_VALUE = '=', ROLE_LIST = 'I', ROLE_BELOW = '<', ROLE_AT_MOST = 'L', PLAN_COLUMN = 'A' };

const char *column_name(const signature *function, int column);

int declare_columns(sqlite3 *connection, const signature *function);

/* xBestIndex. The plan's number is an argument that the statement uses but SQLite withholds, or else 0. */
int choose_plan(const signature *function, sqlite3_index_info *plan, char **message);

#endif
