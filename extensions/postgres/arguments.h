/* The arguments of a call, checked and turned into the settings of a search. */
#ifndef ARGUMENTS_H
#define ARGUMENTS_H

#include "postgres.h"

#include "fmgr.h"

#include "../common/edge_row.h"
#include "../common/query.h"

typedef struct {
    bool is_every_vertex, is_array;
    NullableDatum value; /* It lasts only until the function first returns. */
} end_argument;

typedef struct {
    Oid edge_table, vertex_table; /* The second may be InvalidOid. */
    graph_layout layout;
    query_arguments query; /* Its text is UTF-8. All other text is in the server's encoding. */
    end_argument ends[2];  /* The source and the target. */
    Oid vertex_type;       /* Of the end points and the result: bigint, text or uuid. */
    uint64_t max_rows;
} arguments;

/* Declares dsw.memory_budget. */
void define_settings(void);

/* Copies the text into the current memory context. */
void arguments_read(arguments *given, FunctionCallInfo fcinfo);

#endif
