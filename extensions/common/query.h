/* How the SQL functions' arguments become an automaton and its options. */
#ifndef QUERY_H
#define QUERY_H

#include "edge_row.h"

/* The fields are named after the arguments. One that is not given is NULL, false or DSW_NO_LIMIT. */
typedef struct {
    const char *expression, *path_mode, *selector;
    bool cheapest;
    uint64_t max_length, walks_per_pair, memory_budget;
} query_arguments;

/* Parses the expression, in either syntax, and sets the options. If an argument other than the
 * expression is at fault, it returns DSW_ERR_INVALID_ARGUMENT and sets `*complaint` in place of `error`. */
dsw_status query_prepare(const query_arguments *query, const graph_layout *layout, dsw_options *options,
                         dsw_nfa **nfa, const char **complaint, dsw_error *error);

/* False only if the query is sure to ask for shortest paths. */
bool query_may_be_cheapest(const query_arguments *query);

/* Writes the library's message for `status`, with any edge id in it as the table has it. */
void query_explain(dsw_status status, const dsw_error *error, char *text, size_t room);

enum { EXPLANATION_ROOM = 1024 };

#endif
