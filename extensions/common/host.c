#include "host.h"

dsw_status host_open(const host_callbacks *callbacks, void *context, dsw_options *options, dsw_db **db,
                     dsw_error *error) {
    dsw_status status = dsw_options_set_progress(options, callbacks->progress, context, NULL, error);
    if (status != DSW_OK) {
        return status;
    }
    dsw_host_builder *builder = dsw_host_builder_new();
    if (!builder) {
        return DSW_ERR_OUT_OF_MEMORY;
    }
    /* A setter fails only on a bad argument. */
    dsw_host_builder_set_find_label(builder, callbacks->find_label, NULL);
    dsw_host_builder_set_edges(builder, DSW_FORWARD, callbacks->edges, NULL);
    dsw_host_builder_set_edges(builder, DSW_BACKWARD, callbacks->edges, NULL);
    dsw_host_builder_set_estimate(builder, callbacks->estimate, NULL);
    dsw_host_builder_set_list_vertices(builder, callbacks->list_vertices, NULL);
    dsw_host_builder_set_vertex_labels(builder, callbacks->vertex_labels, NULL);
    status = dsw_host_builder_finish(builder, context, NULL, db, error);
    dsw_host_builder_free(builder);
    return status;
}
