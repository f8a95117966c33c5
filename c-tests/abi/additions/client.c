/* As ../client.c, for the functions that were frozen after it was written.
 * If it stops passing, so do programs that are already built: mend the library, not this file. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "frozen/dsw.h"

static dsw_error *error;

#define CHECK(condition) \
  ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, dsw_error_message(error)), exit(1)))
#define OK(call) CHECK((call) == DSW_OK)

/* Every store holds the same path: edge 0 joins vertices 0 and 1, and edge 1 joins 1 and 2. Both are
 * undirected and labelled a. Vertex 1 is a Hub. */
enum { A, HUB };
static const uint64_t ids[] = {0, 1, 2};
static const uint32_t edge_labels[] = {A, A}, hub[] = {HUB};

static dsw_db *built(void) {
  dsw_db *db;
  uint32_t label;
  dsw_db_builder *builder = dsw_db_builder_new();
  OK(dsw_db_builder_label(builder, "a", &label, error));
  OK(dsw_db_builder_label(builder, "Hub", &label, error));
  OK(dsw_db_builder_add_undirected_edges(builder, 2, ids, ids, ids + 1, NULL, edge_labels, NULL, error));
  OK(dsw_db_builder_add_vertex_labels(builder, 1, hub, 1, error));
  OK(dsw_db_builder_set_names(builder, DSW_VERTEX, 3, ids, "xyz", (size_t[]){0, 1, 2, 3}, error));
  OK(dsw_db_builder_set_cost_decimals(builder, 3, error));
  OK(dsw_db_builder_finish(builder, &db, error));
  dsw_db_builder_free(builder);
  return db;
}

static dsw_db *saved(dsw_db *db, const char *path) {
  OK(dsw_db_save(db, path, error));
  dsw_db_free(db);
  CHECK(dsw_db_open("absent/graph.dsw", 0, &db, error) == DSW_ERR_IO);
  OK(dsw_db_open(path, DSW_OPEN_UNCHECKED, &db, error));

  const char *name;
  size_t size;
  uint64_t number, source, target;
  uint32_t label;
  int32_t undirected;
  OK(dsw_db_count(db, DSW_EDGE, &number, error));
  CHECK(number == 2 && dsw_db_cost_decimals(db) == 3);
  OK(dsw_db_find(db, DSW_VERTEX, "z", 1, &number, error));
  CHECK(number == 2);
  OK(dsw_db_edge(db, 1, &source, &target, &undirected, &number, &label, 1, &size, error));
  CHECK(source == 1 && target == 2 && undirected == 1 && number == 1 && size == 1);
  OK(dsw_db_name(db, DSW_LABEL, label, &name, &size, error));
  CHECK(size == 1 && *name == 'a');
  return db;
}

static int released;

static void release(void *count) { ++*(int *)count; }

static dsw_db *viewed(void) {
  static const uint32_t label_offsets[] = {0, 0, 1, 1};
  dsw_view_builder *view;
  dsw_db *db;
  uint32_t label;
  OK(dsw_view_builder_new(3, 0, &released, release, &view, error));
  OK(dsw_view_builder_add_block(view, DSW_UNDIRECTED, "a", error));
  OK(dsw_view_builder_label(view, "Hub", &label, error));
  OK(dsw_view_builder_set_array(view, DSW_FORWARD, DSW_OFFSETS, ids, 3, DSW_UINT64, error));
  OK(dsw_view_builder_set_array(view, DSW_FORWARD, DSW_NEIGHBOURS, ids + 1, 2, DSW_INT64, error));
  OK(dsw_view_builder_set_vertex_labels(view, label_offsets, hub, 1, DSW_UINT32, error));
  OK(dsw_view_builder_set_cost_decimals(view, 1, error));
  OK(dsw_view_builder_finish(view, &db, error));
  dsw_view_builder_free(view);
  CHECK(label == HUB && dsw_db_cost_decimals(db) == 1);
  return db;
}

static int32_t find_label(void *context, const char *name, uint32_t *label) {
  (void)context;
  *label = strcmp(name, "Hub") == 0 ? HUB : A;
  return *label == HUB || strcmp(name, "a") == 0;
}

static int32_t outgoing(void *context, const uint64_t *vertices, size_t count, dsw_direction direction,
                        const uint32_t *labels, size_t label_count, uint32_t flags, dsw_edge_sink *sink) {
  (void)context, (void)direction, (void)labels, (void)label_count, (void)flags;
  for (size_t at = 0; at < count; at++) {
    const uint64_t *id = &ids[vertices[at]];
    if (*id < 2) OK(dsw_edge_sink_add(sink, 1, id, id, id + 1, NULL, edge_labels, NULL, NULL));
    if (*id > 0) OK(dsw_edge_sink_add(sink, 1, id - 1, id, id - 1, NULL, edge_labels, NULL, NULL));
  }
  return 0;
}

static int32_t vertex_labels(void *context, const uint64_t *vertices, size_t count, const uint32_t *labels,
                             size_t label_count, uint8_t *carries) {
  (void)context;
  for (size_t at = 0; at < count * label_count; at++)
    carries[at] = vertices[at / label_count] == 1 && labels[at % label_count] == HUB;
  return 0;
}

static dsw_db *hosted(void) {
  dsw_db *db;
  dsw_host_builder *builder = dsw_host_builder_new();
  OK(dsw_host_builder_set_find_label(builder, find_label, error));
  OK(dsw_host_builder_set_edges(builder, DSW_FORWARD, outgoing, error));
  OK(dsw_host_builder_set_vertex_labels(builder, vertex_labels, error));
  OK(dsw_host_builder_finish(builder, NULL, NULL, &db, error));
  dsw_host_builder_free(builder);
  return db;
}

/* [a&!typo]/@[Hub&odd]/a */
static dsw_nfa *automaton(void) {
  dsw_nfa *nfa;
  dsw_nfa_builder *builder = dsw_nfa_builder_new(4);
  OK(dsw_nfa_builder_set_initial(builder, 0, error));
  OK(dsw_nfa_builder_add_formula_transition(builder, 0, "a&!typo", DSW_FORWARD, 1, error));
  OK(dsw_nfa_builder_add_vertex_test(builder, 1, "Hub&odd", 2, error));
  OK(dsw_nfa_builder_add_transition(builder, 2, "a", 3, error));
  OK(dsw_nfa_builder_set_final(builder, 3, error));
  OK(dsw_nfa_builder_finish(builder, &nfa, error));
  dsw_nfa_builder_free(builder);
  return nfa;
}

static int32_t is_odd(void *context, uint64_t vertex) { return context == &released && vertex % 2 == 1; }

static int32_t go_on(void *context, uint64_t work) { return (void)work, context != &released; }

/* Of the pairs (0, 0) and (2, 0), only the second has a trail of two edges. */
static void expect_one_trail(const dsw_db *db, dsw_nfa *nfa, const dsw_options *options, const char *unknown) {
  dsw_enum *walks;
  uint64_t edges[2], place;
  uint32_t steps[2];
  dsw_direction directions[2];
  char name[8] = "";
  size_t size;
  OK(dsw_enum_new_pairs(db, nfa, (uint64_t[]){0, 2}, (uint64_t[]){0, 0}, 2, options, &walks, error));
  OK(dsw_enum_next(walks, edges, 2, &size, error));
  OK(dsw_enum_places(walks, &place, 1, &size, error));
  CHECK(edges[0] == 1 && edges[1] == 0 && place == 1 && size == 1);
  OK(dsw_enum_next_binding(walks, steps, directions, 2, &size, error));
  CHECK(size == 2 && steps[0] == 0 && steps[1] == 1 && directions[1] == DSW_FORWARD);
  CHECK(dsw_enum_next(walks, edges, 2, &size, error) == DSW_DONE);
  CHECK(dsw_enum_unknown_label(walks, 0, name, sizeof name, &size, error) >= 0 && strcmp(name, unknown) == 0);
  dsw_enum_free(walks);
  dsw_nfa_free(nfa);
}

static void query_and_free(dsw_db *db) {
  dsw_nfa *pattern;
  dsw_options *options = dsw_options_new();
  OK(dsw_options_set_path_mode(options, DSW_TRAIL, error));
  OK(dsw_options_set_groups(options, 2, error));
  OK(dsw_options_set_order(options, DSW_ANY_ORDER, error));
  OK(dsw_options_set_vertex_predicate(options, "odd", is_odd, &released, release, error));
  OK(dsw_options_set_progress(options, go_on, &released, release, error));
  expect_one_trail(db, automaton(), options, "typo");
  dsw_db_release_scratch(db);
  OK(dsw_nfa_parse_gql("ALL ACYCLIC ()-[:a]->(:Hub)-[:a]->()", options, &pattern, error));
  expect_one_trail(db, pattern, options, "");
  dsw_options_free(options);
  dsw_db_free(db);
}

int main(void) {
  const char *path = "additions.dsw";
  error = dsw_error_new();
  query_and_free(saved(built(), path));
  query_and_free(viewed());
  query_and_free(hosted());
  CHECK(released == 1 + 3 * 2 && remove(path) == 0);
  dsw_error_free(error);
  return 0;
}
