/* One call's search: the library's handles, freed with the memory context however the call ends. */
#ifndef SEARCH_H
#define SEARCH_H

#include "store.h"

typedef struct {
    arguments given;
    table_store store;
    dsw_error *error;
    dsw_options *options;
    dsw_nfa *nfa;
    dsw_db *db;
    dsw_enum *walks; /* NULL if an end point is no vertex. */
    bool is_in_library;
    MemoryContextCallback cleanup;

    /* The path or pair last read. */
    uint64_t ends[2], distance;
    uint64_t *edges, *vertices;
    size_t length, capacity;
} path_search;

/* The search lives in the current memory context. */
path_search *search_begin(FunctionCallInfo fcinfo, bool wants_paths);

/* These return false after the last. */
bool search_next_path(path_search *search);
bool search_next_pair(path_search *search);

/* The number of paths, in decimal digits. */
char *search_count(path_search *search);

#endif
