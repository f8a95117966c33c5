/* Views of the host's arrays. */
#include "fixtures.h"

#include <stdlib.h>

enum { VERTICES = 4, EDGES = 4 };
/* 0 -> 1, 0 -> 2, 1 -> 3 and 2 -> 3; then the same edges by their targets. */
static const uint32_t offsets[VERTICES + 1] = {0, 2, 3, 4, 4}, targets[EDGES] = {1, 2, 3, 3};
static const uint64_t in_offsets[VERTICES + 1] = {0, 0, 1, 2, 4}, sources[EDGES] = {0, 0, 2, 1};
static const uint32_t positions[EDGES] = {0, 1, 3, 2};

static int releases;

static void release(void *count) { ++*(int *)count; }

#define LEND(view, direction, array, values) \
    OK(dsw_view_builder_set_array(view, direction, array, values, COUNT(values), sizeof *(values), why))

static dsw_view_builder *diamond(uint32_t flags, dsw_block_kind kind, const char *label) {
    dsw_view_builder *view;
    OK(dsw_view_builder_new(VERTICES, flags, &releases, release, &view, why));
    OK(dsw_view_builder_add_block(view, kind, label, why));
    LEND(view, DSW_FORWARD, DSW_OFFSETS, offsets);
    LEND(view, DSW_FORWARD, DSW_NEIGHBOURS, targets);
    return view;
}

static dsw_db *finished(dsw_view_builder *view) {
    dsw_db *db;
    OK(dsw_view_builder_finish(view, &db, why));
    dsw_view_builder_free(view);
    return db;
}

static const char *ask(const dsw_db *db, const char *expression, uint64_t source, uint64_t target, dsw_mode mode) {
    dsw_nfa *nfa = parsed(expression);
    dsw_options *options = options_for(mode);
    dsw_enum *walks;
    OK(dsw_enum_new(db, nfa, source, target, options, &walks, why));
    dsw_options_free(options);
    dsw_nfa_free(nfa);
    return drain(walks);
}

static void the_backward_rows_are_built_given_or_absent(void) {
    dsw_view_builder *both = diamond(0, DSW_DIRECTED, "a");
    LEND(both, DSW_BACKWARD, DSW_OFFSETS, in_offsets);
    LEND(both, DSW_BACKWARD, DSW_NEIGHBOURS, sources);
    LEND(both, DSW_BACKWARD, DSW_POSITIONS, positions);
    dsw_db *dbs[] = {finished(both), finished(diamond(0, DSW_DIRECTED, "a")),
                     finished(diamond(DSW_VIEW_FORWARD_ONLY, DSW_DIRECTED, "a"))};
    dsw_nfa *backward = parsed("^a+");
    dsw_enum *walks;
    FAILS(DSW_ERR_UNSUPPORTED, "", dsw_enum_new_between(dbs[2], backward, &sources[2], 1, NULL, DSW_ALL_VERTICES,
                                                        NULL, &walks, why));
    dsw_nfa_free(backward);
    for (size_t i = 0; i < COUNT(dbs); i++) {
        TEXT(ask(dbs[i], "a+", 0, 3, DSW_SHORTEST), "0 2, 1 3");
        if (i < 2) TEXT(ask(dbs[i], "a/^a", 1, 2, DSW_SHORTEST), "2 3");
        dsw_db_free(dbs[i]);
    }
}

static void columns_of_each_type(void) {
    static const int64_t ids[EDGES] = {10, 11, 12, 13};
    static const uint16_t costs[EDGES] = {300, 1, 1, 1};
    static const uint32_t label_offsets[EDGES + 1] = {0, 1, 3, 4, 4};
    static const uint8_t labels[] = {0, 0, 1, 1};
    static const int32_t vertex_offsets[VERTICES + 1] = {0, 0, 1, 1, 1}, vertex_labels[] = {1};
    dsw_view_builder *view = diamond(0, DSW_DIRECTED, NULL);
    uint32_t label;
    OK(dsw_view_builder_label(view, "a", &label, why));
    OK(dsw_view_builder_label(view, "b", &label, why));
    EQUAL(label, 1);
    OK(dsw_view_builder_set_array(view, DSW_FORWARD, DSW_EDGE_IDS, ids, EDGES, DSW_INT64, why));
    LEND(view, DSW_FORWARD, DSW_COSTS, costs);
    LEND(view, DSW_FORWARD, DSW_LABEL_OFFSETS, label_offsets);
    LEND(view, DSW_FORWARD, DSW_LABELS, labels);
    OK(dsw_view_builder_set_vertex_labels(view, vertex_offsets, vertex_labels, 1, DSW_INT32, why));
    OK(dsw_view_builder_set_cost_decimals(view, 2, why));
    dsw_db *db = finished(view);
    EQUAL(dsw_db_cost_decimals(db), 2);
    TEXT(ask(db, "a/b", 0, 3, DSW_SHORTEST), "10 12");
    TEXT(ask(db, "[a&b]/.", 0, 3, DSW_SHORTEST), "11 13");
    TEXT(ask(db, "./@b/.", 0, 3, DSW_SHORTEST), "10 12");
    TEXT(ask(db, ".+", 0, 3, DSW_CHEAPEST), "11 13");
    dsw_db_free(db);
}

static void a_base_with_deletions_and_additions(void) {
    static const uint8_t deleted = 1 << 2;
    static const uint32_t new_offsets[] = {0, 0, 1}, new_targets[] = {2};
    dsw_view_builder *view = diamond(0, DSW_DIRECTED, "a");
    OK(dsw_view_builder_set_array(view, DSW_FORWARD, DSW_DELETED, &deleted, EDGES, DSW_BITS, why));
    OK(dsw_view_builder_add_block(view, DSW_UNDIRECTED, "a", why));
    LEND(view, DSW_FORWARD, DSW_OFFSETS, new_offsets);
    LEND(view, DSW_FORWARD, DSW_NEIGHBOURS, new_targets);
    dsw_db *db = finished(view);
    TEXT(ask(db, "a+", 1, 3, DSW_SHORTEST), "4 3");
    TEXT(ask(db, "a+", 2, 1, DSW_SHORTEST), "4");
    dsw_db_free(db);
}

static void a_symmetric_matrix_that_counts_from_one(void) {
    static const uint64_t starts[] = {1, 2, 4, 5}, rows[] = {2, 1, 3, 2};
    dsw_view_builder *view;
    OK(dsw_view_builder_new(3, DSW_VIEW_ONE_BASED, NULL, NULL, &view, why));
    OK(dsw_view_builder_add_block(view, DSW_SYMMETRIC, "a", why));
    LEND(view, DSW_FORWARD, DSW_OFFSETS, starts);
    LEND(view, DSW_FORWARD, DSW_NEIGHBOURS, rows);
    dsw_db *db = finished(view);
    TEXT(ask(db, "a+", 1, 3, DSW_SHORTEST), "1 3");
    TEXT(ask(db, "a+", 3, 1, DSW_SHORTEST), "3 1");
    dsw_db_free(db);
}

static void the_arrays_are_released_after_their_last_use(void) {
    dsw_view_builder *view;
    dsw_nfa *nfa = parsed("a+");
    dsw_enum *walks;
    releases = 0;
    dsw_db *db = finished(diamond(0, DSW_DIRECTED, "a"));
    OK(dsw_enum_new(db, nfa, 0, 3, NULL, &walks, why));
    dsw_db_free(db);
    dsw_nfa_free(nfa);
    EQUAL(releases, 0);
    TEXT(drain(walks), "0 2, 1 3");
    EQUAL(releases, 1);
    dsw_view_builder_free(diamond(0, DSW_DIRECTED, "a"));
    REFUSED("`flags`", dsw_view_builder_new(1, 8, &releases, release, &view, why));
    CHECK(view == NULL);
    REFUSED("`builder` is NULL", dsw_view_builder_new(1, 0, &releases, release, NULL, why));
    FAILS(DSW_ERR_LIMIT, "vertices", dsw_view_builder_new(UINT64_MAX, 0, &releases, release, &view, why));
    EQUAL(releases, 5);
}

static void bad_arguments_change_nothing(void) {
    dsw_view_builder *view;
    dsw_db *db;
    OK(dsw_view_builder_new(VERTICES, 0, NULL, NULL, &view, why));
    REFUSED("block", dsw_view_builder_set_array(view, DSW_FORWARD, DSW_OFFSETS, offsets, 5, DSW_UINT32, why));
    dsw_view_builder_free(view);
    dsw_view_builder_free(NULL);

    view = diamond(0, DSW_DIRECTED, "a");
    const void *odd = (const char *)targets + 1;
    REFUSED("`kind`", dsw_view_builder_add_block(view, 3, "a", why));
    REFUSED("`direction`", dsw_view_builder_set_array(view, 2, DSW_COSTS, targets, EDGES, DSW_UINT32, why));
    REFUSED("`array`", dsw_view_builder_set_array(view, DSW_FORWARD, 8, targets, EDGES, DSW_UINT32, why));
    REFUSED("`value_type`", dsw_view_builder_set_array(view, DSW_FORWARD, DSW_COSTS, targets, EDGES, 3, why));
    REFUSED("NULL", dsw_view_builder_set_array(view, DSW_FORWARD, DSW_COSTS, NULL, EDGES, DSW_UINT32, why));
    REFUSED("aligned", dsw_view_builder_set_array(view, DSW_FORWARD, DSW_COSTS, odd, 2, DSW_UINT32, why));
    REFUSED("NULL", dsw_view_builder_set_vertex_labels(view, NULL, NULL, VERTICES, DSW_UINT32, why));
    REFUSED("`label` is NULL", dsw_view_builder_label(view, "b", NULL, why));
    FAILS(DSW_ERR_LIMIT, "400", dsw_view_builder_set_cost_decimals(view, 401, why));
    REFUSED("`db` is NULL", dsw_view_builder_finish(view, NULL, why));
    REFUSED("`builder` is NULL", dsw_view_builder_finish(NULL, &db, why));
    OK(dsw_view_builder_finish(view, &db, why));
    REFUSED("finished", dsw_view_builder_add_block(view, DSW_DIRECTED, "a", why));
    dsw_view_builder_free(view);
    TEXT(ask(db, "a+", 0, 3, DSW_SHORTEST), "0 2, 1 3");
    dsw_db_free(db);
}

/* The array is on the heap, so that valgrind sees any read past it. */
static void check_bad_array(dsw_array array, const int32_t *values, size_t count, const char *cause) {
    int32_t *copy = allocate(count, sizeof *copy);
    for (size_t i = 0; i < count; i++) copy[i] = values[i];
    dsw_nfa *nfa = parsed("a+");
    for (int checked = 0; checked < 2; checked++) {
        dsw_view_builder *view = diamond(checked ? 0 : DSW_VIEW_UNCHECKED | DSW_VIEW_FORWARD_ONLY, DSW_DIRECTED, "a");
        dsw_db *db = NULL;
        dsw_enum *walks = NULL;
        uint64_t total;
        OK(dsw_view_builder_set_array(view, DSW_FORWARD, array, copy, count, DSW_INT32, why));
        dsw_status status = dsw_view_builder_finish(view, &db, why);
        if (checked) REFUSED(cause, status);
        if (!status) status = dsw_enum_new(db, nfa, 0, 3, NULL, &walks, why);
        if (!status) status = dsw_enum_count(walks, &total, why);
        CHECK(status != DSW_ERR_INTERNAL);
        dsw_enum_free(walks);
        dsw_db_free(db);
        dsw_view_builder_free(view);
    }
    dsw_nfa_free(nfa);
    free(copy);
}

static void inconsistent_arrays_are_named_and_never_overrun(void) {
    check_bad_array(DSW_OFFSETS, (int32_t[]){0, 3, 2, 4, 4}, 5, "offsets");
    check_bad_array(DSW_OFFSETS, (int32_t[]){0, 2, 3, 9, 9}, 5, "block 0");
    check_bad_array(DSW_NEIGHBOURS, (int32_t[]){1, 2, 4, 3}, 4, "neighbours");
    check_bad_array(DSW_NEIGHBOURS, (int32_t[]){1, -1, 3, 3}, 4, "neighbours");
    check_bad_array(DSW_NEIGHBOURS, (int32_t[]){1, 2, 3}, 3, "block 0");
    check_bad_array(DSW_COSTS, (int32_t[]){1, 1, -1, 1}, 4, "costs");
    check_bad_array(DSW_EDGE_IDS, (int32_t[]){1, 2}, 2, "block 0");
}

int main(void) {
    RUN(the_backward_rows_are_built_given_or_absent);
    RUN(columns_of_each_type);
    RUN(a_base_with_deletions_and_additions);
    RUN(a_symmetric_matrix_that_counts_from_one);
    RUN(the_arrays_are_released_after_their_last_use);
    RUN(bad_arguments_change_nothing);
    RUN(inconsistent_arrays_are_named_and_never_overrun);
    return 0;
}
