/* Searches a graph that is held as compressed sparse rows, in place. */
#include <dsw.h>
#include <inttypes.h>
#include <stdio.h>

/* Vertex v's edges lead to targets[offsets[v]] up to, but without, targets[offsets[v + 1]].
 * An edge's id is its position in `targets`. The arrays must outlive the database. */
static dsw_status view_csr(size_t n, const uint32_t *offsets, const uint32_t *targets, dsw_db **db, dsw_error *e) {
    dsw_view_builder *view = NULL;
    dsw_status s = dsw_view_builder_new(n, 0, NULL, NULL, &view, e);
    if (!s) s = dsw_view_builder_add_block(view, DSW_DIRECTED, "knows", e);
    if (!s) s = dsw_view_builder_set_array(view, DSW_FORWARD, DSW_OFFSETS, offsets, n + 1, DSW_UINT32, e);
    if (!s) s = dsw_view_builder_set_array(view, DSW_FORWARD, DSW_NEIGHBOURS, targets, offsets[n], DSW_UINT32, e);
    if (!s) s = dsw_view_builder_finish(view, db, e);
    dsw_view_builder_free(view);
    return s;
}

int main(void) {
    static const uint32_t offsets[] = {0, 2, 3, 4, 4}, targets[] = {1, 2, 3, 3};
    dsw_error *error = dsw_error_new();
    dsw_db *db = NULL;
    dsw_nfa *nfa = NULL;
    dsw_enum *walks = NULL;
    uint64_t edges[2];
    size_t length;

    dsw_status status = view_csr(4, offsets, targets, &db, error);
    if (!status) status = dsw_nfa_parse("knows/knows", &nfa, error);
    if (!status) status = dsw_enum_new(db, nfa, 0, 3, NULL, &walks, error);
    while (!status && !(status = dsw_enum_next(walks, edges, 2, &length, error))) {
        printf("0 reaches 3 through %" PRIu32 "\n", targets[edges[0]]);
    }
    if (status < 0) fprintf(stderr, "%s\n", dsw_error_message(error));

    dsw_enum_free(walks);
    dsw_nfa_free(nfa);
    dsw_db_free(db);
    dsw_error_free(error);
    return status < 0;
}
