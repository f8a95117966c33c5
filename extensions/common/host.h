/* Makes a database from the callbacks that read an engine's tables. */
#ifndef HOST_H
#define HOST_H

#include <dsw.h>
#include <stdbool.h>

typedef struct {
    dsw_find_label_fn find_label;
    dsw_edges_fn edges; /* For both directions. */
    dsw_estimate_fn estimate;
    dsw_list_vertices_fn list_vertices;
    dsw_vertex_labels_fn vertex_labels;
    dsw_progress_fn progress; /* Polls the engine's interrupts. It is set in the options. */
} host_callbacks;

/* The caller keeps `context`, which must outlive the database and the options. */
dsw_status host_open(const host_callbacks *callbacks, void *context, dsw_options *options, dsw_db **db,
                     dsw_error *error);

/* Sets `*mixes` if the query takes some edges forwards and others backwards. */
dsw_status mixes_directions(const dsw_nfa *nfa, bool *mixes, dsw_error *error);

#endif
