#include "towns.h"

#include <string.h>

/* These need more than 32 bits. */
#define FAR_ID 5000000000u
#define FAR_COST 6000000000u
#define EVRY "\xc3\x89vry"

static const uint64_t vertices[] = {1, 2, FAR_ID};
/* They do not rise with the ids, so finding one takes the hash table. */
static const char *const names[] = {"Pau", "", EVRY};

dsw_db *towns(void) {
    static const uint64_t roads[] = {5, 6}, one_end[] = {2, 2}, other_end[] = {1, FAR_ID}, costs[] = {250, FAR_COST};
    dsw_db_builder *builder = dsw_db_builder_new();
    uint32_t toll, road, port;
    OK(dsw_db_builder_label(builder, "toll", &toll, why));
    OK(dsw_db_builder_label(builder, "road", &road, why));
    OK(dsw_db_builder_label(builder, "Port", &port, why));
    const uint32_t labels[] = {toll, road, road};
    OK(dsw_db_builder_add_edge(builder, FAR_ID, FAR_ID, 1, NULL, 0, why));
    OK(dsw_db_builder_add_undirected_edges(builder, 2, roads, one_end, other_end, (size_t[]){0, 2, 3}, labels, costs,
                                           why));
    OK(dsw_db_builder_add_vertex_labels(builder, 2, &port, 1, why));
    OK(dsw_db_builder_set_names(builder, DSW_VERTEX, 3, vertices, "Pau" EVRY, (size_t[]){0, 3, 3, 8}, why));
    OK(dsw_db_builder_set_names(builder, DSW_EDGE, 1, roads, "A6", (size_t[]){0, 2}, why));
    OK(dsw_db_builder_set_cost_decimals(builder, 2, why));
    return built(builder);
}

static void check_name(const dsw_db *db, dsw_item item, uint64_t id, const char *expected) {
    const char *name;
    size_t length;
    uint64_t found;
    OK(dsw_db_name(db, item, id, &name, &length, why));
    CHECK(length == strlen(expected) && memcmp(name, expected, length) == 0);
    OK(dsw_db_find(db, item, expected, length, &found, why));
    EQUAL(found, id);
}

static void check_look_ups(const dsw_db *db) {
    uint64_t number, source, target;
    uint32_t labels[2];
    int32_t undirected;
    const char *name;
    size_t size;
    for (dsw_item item = DSW_VERTEX; item <= DSW_LABEL; item++) {
        OK(dsw_db_count(db, item, &number, why));
        EQUAL(number, 3);
        DONE(dsw_db_find(db, item, "Pa", 2, &number, why));
        DONE(dsw_db_name(db, item, 6, &name, &size, why));
    }
    for (size_t i = 0; i < COUNT(vertices); i++) check_name(db, DSW_VERTEX, vertices[i], names[i]);
    check_name(db, DSW_EDGE, 5, "A6");
    EQUAL(dsw_db_cost_decimals(db), 2);
    OK(dsw_db_edge(db, 5, &source, &target, &undirected, &number, labels, 2, &size, why));
    CHECK(source == 1 && target == 2 && undirected == 1 && number == 250 && size == 2);
    check_name(db, DSW_LABEL, labels[0], "road");
    check_name(db, DSW_LABEL, labels[1], "toll");
    OK(dsw_db_edge(db, FAR_ID, &source, NULL, &undirected, NULL, NULL, 0, &size, why));
    CHECK(source == FAR_ID && undirected == 0 && size == 0);
    DONE(dsw_db_edge(db, 7, NULL, NULL, NULL, NULL, NULL, 0, NULL, why));
}

static void check_journey(const dsw_db *db, const char *expression, uint64_t source, uint64_t target, uint64_t cost,
                          const char *expected) {
    dsw_nfa *nfa = parsed(expression);
    dsw_options *options = options_for(DSW_CHEAPEST);
    dsw_enum *walks;
    uint64_t distance;
    OK(dsw_enum_new(db, nfa, source, target, options, &walks, why));
    OK(dsw_enum_pair(walks, NULL, NULL, &distance, why));
    EQUAL(distance, cost);
    TEXT(drain(walks), expected);
    dsw_options_free(options);
    dsw_nfa_free(nfa);
}

void check_towns(dsw_db *db) {
    check_look_ups(db);
    check_journey(db, "toll/@Port/road", 1, FAR_ID, FAR_COST + 250, "5 6");
    check_journey(db, "road+", FAR_ID, 1, FAR_COST + 250, "6 5");
    check_journey(db, ".+", FAR_ID, 2, 251, "5000000000 5");
    dsw_db_free(db);
}
