/* GQL patterns, vertex tests, label formulas in automata, and bindings. */
#include "answer.h"

#include <string.h>

/* From s to t through h, a Hub; through c, a closed Hub; or through m. Edge 7 leads back to s. */
static dsw_db *airports(void) {
    static const uint64_t ids[] = {1, 2, 3, 4, 5, 6, 7};
    static const uint64_t from[] = {'s', 'h', 's', 'c', 's', 'm', 't'}, to[] = {'h', 't', 'c', 't', 'm', 't', 's'};
    dsw_db_builder *builder = dsw_db_builder_new();
    uint32_t flights[COUNT(ids)] = {0}, hub, closed, unknown = 9;
    OK(dsw_db_builder_label(builder, "flight", &flights[0], why));
    OK(dsw_db_builder_label(builder, "Hub", &hub, why));
    OK(dsw_db_builder_label(builder, "closed", &closed, why));
    OK(dsw_db_builder_add_vertex_labels(builder, 'h', &hub, 1, why));
    OK(dsw_db_builder_add_edges(builder, COUNT(ids), ids, from, to, NULL, flights, NULL, why));
    OK(dsw_db_builder_add_vertex_labels(builder, 'c', &hub, 1, why));
    OK(dsw_db_builder_add_vertex_labels(builder, 'c', &closed, 1, why));
    OK(dsw_db_builder_add_vertex_labels(builder, 'm', NULL, 0, why));
    REFUSED("label", dsw_db_builder_add_vertex_labels(builder, 'm', &unknown, 1, why));
    REFUSED("`labels` is NULL", dsw_db_builder_add_vertex_labels(builder, 'm', NULL, 1, why));
    REFUSED("`builder` is NULL", dsw_db_builder_add_vertex_labels(NULL, 'm', &hub, 1, why));
    return built(builder);
}

/* Frees the automaton. */
static dsw_enum *fly(dsw_nfa *nfa, const char *sources, const char *targets, const dsw_options *options) {
    dsw_db *db = airports();
    dsw_enum *walks;
    OK(try_search(db, nfa, sources, targets, options, &walks));
    dsw_nfa_free(nfa);
    dsw_db_free(db);
    return walks;
}

static dsw_nfa *gql(const char *pattern, dsw_options *options) {
    dsw_nfa *nfa;
    OK(dsw_nfa_parse_gql(pattern, options, &nfa, why));
    return nfa;
}

static void vertex_tests_hold_in_the_middle_and_at_the_ends(void) {
    TEXT(drain(fly(parsed("flight/@Hub/flight"), "s", "t", NULL)), "1 2, 3 4");
    TEXT(drain(fly(parsed("flight/@[Hub&!closed]/flight"), "s", "t", NULL)), "1 2");
    TEXT(drain_pairs(fly(parsed("@closed/flight+/@Hub"), "*", "*", NULL)), "cc=3 ch=3");
}

static int32_t is_vertex(void *name, uint64_t vertex) { return name ? vertex == *(unsigned char *)name : -1; }

static void a_vertex_predicate_stands_for_a_label(void) {
    dsw_options *options = dsw_options_new();
    OK(dsw_options_set_vertex_predicate(options, "Hub", is_vertex, "m", NULL, why));
    REFUSED("`name` is NULL", dsw_options_set_vertex_predicate(options, NULL, is_vertex, "h", NULL, why));
    REFUSED("`callback` is NULL", dsw_options_set_vertex_predicate(options, "Hub", NULL, "h", NULL, why));
    TEXT(drain(fly(parsed("flight/@Hub/flight"), "s", "t", options)), "5 6");

    dsw_db *db = airports();
    dsw_nfa *nfa = parsed("flight/@Hub/flight");
    dsw_enum *walks;
    OK(dsw_options_set_vertex_predicate(options, "Hub", is_vertex, NULL, NULL, why));
    FAILS(DSW_ERR_CALLBACK, "", try_search(db, nfa, "s", "t", options, &walks));
    dsw_nfa_free(nfa);
    dsw_db_free(db);
    dsw_options_free(options);
}

/* A host whose edge i leads from vertex i to i + 1, up to vertex 4. Odd vertices have its one label. */
static int32_t find_label(void *context, const char *name, uint32_t *label) {
    (void)context;
    *label = 7;
    return strcmp(name, "Odd") == 0;
}

static int32_t outgoing(void *context, const uint64_t *vertices, size_t count, dsw_direction direction,
                        const uint32_t *labels, size_t label_count, uint32_t flags, dsw_edge_sink *sink) {
    (void)context, (void)direction, (void)labels, (void)label_count, (void)flags;
    for (const uint64_t *at = vertices; at < vertices + count; at++) {
        const uint64_t next = *at + 1;
        if (next <= 4) CHECK(!dsw_edge_sink_add(sink, 1, at, at, &next, (size_t[]){0, 0}, NULL, NULL, NULL));
    }
    return 0;
}

static int32_t odd_vertices(void *result, const uint64_t *vertices, size_t count, const uint32_t *labels,
                            size_t label_count, uint8_t *carries) {
    CHECK(label_count == 1 && labels[0] == 7);
    for (size_t i = 0; i < count; i++) carries[i] = vertices[i] % 2;
    return *(int32_t *)result;
}

static void a_host_gives_vertex_labels(void) {
    dsw_host_builder *builder = dsw_host_builder_new();
    dsw_db *without, *with;
    dsw_nfa *nfa = parsed(".+/@Odd");
    dsw_enum *walks;
    int32_t result = 0;
    const uint64_t first = 0;
    OK(dsw_host_builder_set_find_label(builder, find_label, why));
    OK(dsw_host_builder_set_edges(builder, DSW_FORWARD, outgoing, why));
    REFUSED("`callback` is NULL", dsw_host_builder_set_vertex_labels(builder, NULL, why));
    OK(dsw_host_builder_finish(builder, NULL, NULL, &without, why));
    OK(dsw_host_builder_set_vertex_labels(builder, odd_vertices, why));
    OK(dsw_host_builder_finish(builder, &result, NULL, &with, why));
    FAILS(DSW_ERR_UNSUPPORTED, "label", dsw_enum_new(without, nfa, 0, 3, NULL, &walks, why));
    OK(dsw_enum_new_between(with, nfa, &first, 1, NULL, DSW_ALL_VERTICES, NULL, &walks, why));
    TEXT(drain(walks), "0, 0 1 2");
    result = -1;
    FAILS(DSW_ERR_CALLBACK, "", dsw_enum_new(with, nfa, 0, 3, NULL, &walks, why));
    dsw_host_builder_free(builder);
    dsw_nfa_free(nfa);
    dsw_db_free(with);
    dsw_db_free(without);
}

static void a_prefix_sets_the_options_unless_the_pattern_is_refused(void) {
    dsw_options *options = dsw_options_new();
    dsw_nfa *nfa;
    TEXT(drain(fly(gql("()-[:flight]->(:Hub)-[:flight]->()", NULL), "s", "t", NULL)), "1 2, 3 4");
    TEXT(drain(fly(gql("SHORTEST 2 GROUPS ()-[:flight]->+()", options), "t", "s", options)),
         "7, 7 1 2 7, 7 3 4 7, 7 5 6 7");
    TEXT(drain(fly(gql("ALL TRAIL ()-[:flight]->+()", options), "t", "s", options)), "7");
    TEXT(drain(fly(gql("ANY SHORTEST ()-->+()", options), "s", "t", options)), "1 2");

    FAILS(DSW_ERR_SYNTAX, "WHERE", dsw_nfa_parse_gql("ALL SHORTEST (a WHERE a.x = 1)-->()", options, &nfa, why));
    EQUAL(dsw_error_offset(why), 16);
    CHECK(nfa == NULL);
    FAILS(DSW_ERR_SYNTAX, "TRAIL", dsw_nfa_parse_gql("()-->+()", options, &nfa, why));
    FAILS(DSW_ERR_SYNTAX, "", dsw_nfa_parse_gql("ANY ()-->()", NULL, &nfa, why));
    REFUSED("`pattern` is NULL", dsw_nfa_parse_gql(NULL, options, &nfa, why));
    REFUSED("`nfa` is NULL", dsw_nfa_parse_gql("ALL ()-->()", options, NULL, why));
    REFUSED("UTF-8", dsw_nfa_parse_gql("(:\xff)", options, &nfa, why));
    TEXT(drain(fly(parsed("flight+"), "s", "t", options)), "1 2");
    dsw_options_free(options);
}

static void an_automaton_takes_formulas_and_vertex_tests(void) {
    dsw_nfa_builder *builder = dsw_nfa_builder_new(3);
    dsw_nfa *nfa;
    OK(dsw_nfa_builder_set_initial(builder, 0, why));
    OK(dsw_nfa_builder_set_final(builder, 2, why));
    FAILS(DSW_ERR_SYNTAX, "", dsw_nfa_builder_add_formula_transition(builder, 0, "a&", DSW_FORWARD, 2, why));
    EQUAL(dsw_error_offset(why), 2);
    FAILS(DSW_ERR_SYNTAX, "", dsw_nfa_builder_add_vertex_test(builder, 0, "", 2, why));
    REFUSED("`formula` is NULL", dsw_nfa_builder_add_formula_transition(builder, 0, NULL, DSW_FORWARD, 2, why));
    REFUSED("`direction`", dsw_nfa_builder_add_formula_transition(builder, 0, "a", 2, 2, why));
    REFUSED("state", dsw_nfa_builder_add_formula_transition(builder, 0, "a", DSW_FORWARD, 3, why));
    REFUSED("state", dsw_nfa_builder_add_vertex_test(builder, 3, "Hub", 0, why));
    REFUSED("`formula` is NULL", dsw_nfa_builder_add_vertex_test(builder, 0, NULL, 2, why));
    OK(dsw_nfa_builder_add_formula_transition(builder, 0, "flight&!`night train`", DSW_BACKWARD, 1, why));
    OK(dsw_nfa_builder_add_vertex_test(builder, 1, "!closed", 2, why));
    OK(dsw_nfa_builder_finish(builder, &nfa, why));
    dsw_nfa_builder_free(builder);
    TEXT(drain_pairs(fly(nfa, "t", "*", NULL)), "th=1 tm=1");
}

static void check_binding_counts(const scenario *s) {
    dsw_enum *walks = start(s);
    uint32_t steps[LONGEST];
    dsw_direction directions[LONGEST];
    size_t length;
    for (walk next; read_walk(walks, &next);) {
        uint64_t count = 0;
        for (; MORE(dsw_enum_next_binding(walks, steps, directions, LONGEST, &length, why)); count++)
            EQUAL(length, next.length);
        EQUAL(count, next.multiplicity);
    }
    dsw_enum_free(walks);
}

static void a_walk_has_as_many_bindings_as_its_multiplicity(void) { for_each_scenario(check_binding_counts); }

static void a_binding_gives_steps_and_directions(void) {
    dsw_enum *walks = search("s-a>m t-b>m", "(b|a)/(b|^b)", "s", "t", NULL);
    uint32_t steps[2];
    dsw_direction directions[2];
    size_t length;
    REFUSED("no current walk", dsw_enum_next_binding(walks, steps, directions, 2, &length, why));
    TEXT(next_text(walks), "1 2");
    FAILS(DSW_ERR_BUFFER_TOO_SMALL, "2", dsw_enum_next_binding(walks, steps, directions, 1, &length, why));
    EQUAL(length, 2);
    REFUSED("`walks` is NULL", dsw_enum_next_binding(NULL, steps, directions, 2, &length, why));
    REFUSED("`length` is NULL", dsw_enum_next_binding(walks, steps, directions, 2, NULL, why));
    OK(dsw_enum_next_binding(walks, steps, directions, 2, &length, why));
    CHECK(steps[0] == 1 && directions[0] == DSW_FORWARD && steps[1] == 3 && directions[1] == DSW_BACKWARD);
    DONE(dsw_enum_next_binding(walks, steps, directions, 2, &length, why));
    DONE(dsw_enum_next_binding(walks, steps, directions, 2, &length, why));
    TEXT(drain(walks), "");
}

int main(void) {
    RUN(vertex_tests_hold_in_the_middle_and_at_the_ends);
    RUN(a_vertex_predicate_stands_for_a_label);
    RUN(a_host_gives_vertex_labels);
    RUN(a_prefix_sets_the_options_unless_the_pattern_is_refused);
    RUN(an_automaton_takes_formulas_and_vertex_tests);
    RUN(a_walk_has_as_many_bindings_as_its_multiplicity);
    RUN(a_binding_gives_steps_and_directions);
    return 0;
}
