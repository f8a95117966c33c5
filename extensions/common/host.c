#include "host.h"

static dsw_status make_database(const host_callbacks *callbacks, bool has_incoming_edges, void *context,
                                dsw_db **db, dsw_error *error) {
    dsw_host_builder *builder = dsw_host_builder_new();
    if (!builder) {
        return DSW_ERR_OUT_OF_MEMORY;
    }
    /* A setter fails only on a bad argument, such as a callback that is NULL. */
    dsw_host_builder_set_find_label(builder, callbacks->find_label, NULL);
    dsw_host_builder_set_edges(builder, DSW_FORWARD, callbacks->edges, NULL);
    if (has_incoming_edges) {
        dsw_host_builder_set_edges(builder, DSW_BACKWARD, callbacks->edges, NULL);
    }
    dsw_host_builder_set_estimate(builder, callbacks->estimate, NULL);
    dsw_host_builder_set_list_vertices(builder, callbacks->list_vertices, NULL);
    dsw_host_builder_set_vertex_labels(builder, callbacks->vertex_labels, NULL);
    dsw_status status = dsw_host_builder_finish(builder, context, NULL, db, error);
    dsw_host_builder_free(builder);
    return status;
}

dsw_status host_open(const host_callbacks *callbacks, void *context, dsw_options *options, dsw_db **db,
                     dsw_error *error) {
    dsw_status status = dsw_options_set_progress(options, callbacks->progress, context, NULL, error);
    return status == DSW_OK ? make_database(callbacks, true, context, db, error) : status;
}

static int32_t number_any_label(void *count, const char *name, uint32_t *label) {
    (void)name;
    *label = (*(uint32_t *)count)++;
    return 1;
}

static int32_t give_no_edges(void *context, const uint64_t *vertices, size_t vertex_count,
                             dsw_direction direction, const uint32_t *labels, size_t label_count,
                             uint32_t flags, dsw_edge_sink *sink) {
    (void)context, (void)vertices, (void)vertex_count, (void)direction;
    (void)labels, (void)label_count, (void)flags, (void)sink;
    return 0;
}

static int32_t give_no_labels(void *context, const uint64_t *vertices, size_t vertex_count,
                              const uint32_t *labels, size_t label_count, uint8_t *carries) {
    (void)context, (void)vertices, (void)vertex_count, (void)labels, (void)label_count, (void)carries;
    return 0;
}

static dsw_status search_empty_graph(const dsw_nfa *nfa, bool has_incoming_edges, dsw_error *error) {
    static const host_callbacks EMPTY = {number_any_label, give_no_edges, .vertex_labels = give_no_labels};
    uint32_t label_count = 0;
    dsw_db *db = NULL;
    dsw_enum *walks = NULL;
    dsw_status status = make_database(&EMPTY, has_incoming_edges, &label_count, &db, error);
    if (status == DSW_OK) {
        status = dsw_enum_new(db, nfa, 0, 1, NULL, &walks, error);
    }
    dsw_enum_free(walks);
    dsw_db_free(db);
    return status;
}

/* A store without incoming edges serves a pair from one end or the other, unless the query goes both ways. */
dsw_status mixes_directions(const dsw_nfa *nfa, bool *mixes, dsw_error *error) {
    dsw_status status = search_empty_graph(nfa, false, error);
    *mixes = status == DSW_ERR_UNSUPPORTED;
    return *mixes ? search_empty_graph(nfa, true, error) : status;
}
