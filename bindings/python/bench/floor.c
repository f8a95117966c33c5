/* The work of overhead.py, done from C. That program loads this as a library, to time both in turn. */
#include <dsw.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROWS = 1 << 16, EDGES = 1 << 18 };

static dsw_db *db;
static dsw_nfa *nfa;
static uint64_t edges[EDGES], vertices[EDGES + ROWS], sources[ROWS], targets[ROWS], distances[ROWS];
static size_t offsets[ROWS + 1];

/* Whether there is more to read. */
static int ok(dsw_status status) {
    if (status != DSW_OK && status != DSW_DONE) {
        fprintf(stderr, "floor.c: a call failed with status %d\n", (int)status);
        exit(1);
    }
    return status == DSW_OK;
}

void open_graph(const char *path, const char *query) {
    dsw_db_free(db);
    dsw_nfa_free(nfa);
    ok(dsw_db_open(path, 0, &db, NULL));
    ok(dsw_nfa_parse(query, &nfa, NULL));
}

/* Asks for the first path of each pair. Returns how many had one. */
size_t first_paths(size_t count, const uint64_t *from, const uint64_t *to) {
    size_t found = 0, length;
    for (size_t i = 0; i < count; i++) {
        dsw_enum *walks;
        ok(dsw_enum_new(db, nfa, from[i], to[i], NULL, &walks, NULL));
        if (ok(dsw_enum_next(walks, edges, EDGES, &length, NULL))) {
            found += ok(dsw_enum_vertices(walks, vertices, EDGES, &length, NULL));
        }
        dsw_enum_free(walks);
    }
    return found;
}

/* Reads the paths to `to`, or with NULL to all vertices, into the columns that Arrow gets. */
size_t path_batches(uint64_t from, const uint64_t *to) {
    dsw_enum *walks;
    size_t total = 0, rows;
    ok(dsw_enum_new_between(db, nfa, &from, 1, to, to ? 1 : DSW_ALL_VERTICES, NULL, &walks, NULL));
    while (ok(dsw_enum_next_batch(walks, edges, EDGES, offsets, ROWS, vertices, sources, targets, distances, NULL,
                                  &rows, NULL))) {
        total += rows;
    }
    dsw_enum_free(walks);
    return total;
}

size_t distance_batches(uint64_t from) {
    dsw_enum *walks;
    dsw_options *options = dsw_options_new();
    size_t total = 0, rows;
    ok(dsw_options_set_walks_per_pair(options, 0, NULL));
    ok(dsw_enum_new_between(db, nfa, &from, 1, NULL, DSW_ALL_VERTICES, options, &walks, NULL));
    while (ok(dsw_enum_next_pair_batch(walks, sources, targets, distances, ROWS, &rows, NULL))) total += rows;
    dsw_enum_free(walks);
    dsw_options_free(options);
    return total;
}

/* Builds and frees a graph without labels. Returns its number of edges. */
size_t build(size_t count, const uint64_t *from, const uint64_t *to) {
    dsw_db_builder *builder = dsw_db_builder_new();
    size_t *no_labels = calloc(count + 1, sizeof *no_labels);
    dsw_db *built;
    uint64_t edge_count;
    ok(dsw_db_builder_add_edges(builder, count, NULL, from, to, no_labels, NULL, NULL, NULL));
    ok(dsw_db_builder_finish(builder, &built, NULL));
    ok(dsw_db_count(built, DSW_EDGE, &edge_count, NULL));
    dsw_db_free(built);
    dsw_db_builder_free(builder);
    free(no_labels);
    return edge_count;
}
