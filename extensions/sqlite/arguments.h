/* The columns of shortest_walks, and how constraints on them become the arguments of a search. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "edge_table.h"

/* Those from EDGE_TABLE on are hidden: they are the function's arguments, in order. */
enum {
    SOURCE,
    TARGET,
    LENGTH,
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
    COLUMN_COUNT
};

typedef struct {
    uint64_t vertex;
    size_t count; /* 1, DSW_ALL_VERTICES if it was left out, or 0 if no vertex can equal it. */
} end_point;

typedef struct {
    sqlite3_value *values[COLUMN_COUNT]; /* Copies, which own the strings below; NULL if not given. */
    edge_layout layout;
    const char *expression;
    end_point source, target;
    uint64_t max_length, walks_per_pair, memory_budget;
} arguments;

int declare_columns(sqlite3 *connection);

/* xBestIndex. The plan's number has a bit for each column whose value xFilter will get. */
int choose_plan(sqlite3_vtab *function, sqlite3_index_info *plan);

/* Fills in cleared arguments. On failure, the caller owns `*message`. */
int arguments_read(arguments *given, int plan, sqlite3_value **values, char **message);

void arguments_clear(arguments *given);

#endif
