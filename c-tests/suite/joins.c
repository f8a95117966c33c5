/* What an engine's join asks for: a list of pairs, rows in any order, and its memory back. */
#include "answer.h"

#include <stdlib.h>
#include <string.h>

static dsw_options *options_of(const scenario *s) {
    dsw_options *options = options_for(s->mode);
    OK(dsw_options_set_walks_per_pair(options, s->walks_per_pair, why));
    return options;
}

static uint64_t place_of(const dsw_enum *walks) {
    uint64_t place;
    size_t count;
    OK(dsw_enum_places(walks, &place, 1, &count, why));
    EQUAL(count, 1);
    return place;
}

static void check_list(const scenario *s) {
    /* Runs with one source and with one target, a pair twice, and a vertex with itself. */
    const uint64_t sources[] = {'t', 'p', 'p', 'p', 'q', 'r', 's', 'p'};
    const uint64_t targets[] = {'p', 't', 't', 'q', 'q', 'q', 'q', 't'};
    dsw_options *options = options_of(s);
    dsw_enum *list, *alone;
    walk actual, expected;
    OK(dsw_enum_new_pairs(s->db, s->nfa, sources, targets, COUNT(sources), options, &list, why));
    for (size_t i = 0; i < COUNT(sources); i++) {
        OK(dsw_enum_new(s->db, s->nfa, sources[i], targets[i], options, &alone, why));
        while (read_walk(alone, &expected)) {
            CHECK(read_walk(list, &actual));
            check_same_walk(&actual, &expected);
            EQUAL(place_of(list), i);
        }
        dsw_enum_free(alone);
    }
    TEXT(drain(list), "");
    dsw_options_free(options);
}

static void a_list_gives_what_each_pair_gives_alone(void) { for_each_scenario(check_list); }

static void a_batch_has_a_place_for_each_row(void) {
    const uint64_t sources[] = {'C', 'B', 'A'}, targets[] = {'E', 'A', 'D'};
    dsw_db *db = db_of(BANK);
    dsw_nfa *nfa = parsed(".+");
    dsw_enum *walks;
    uint64_t edges[8], places[4];
    size_t offsets[5], count;
    OK(dsw_enum_new_pairs(db, nfa, sources, targets, 3, NULL, &walks, why));
    OK(dsw_enum_next_batch(walks, edges, 8, offsets, 4, NULL, NULL, NULL, NULL, NULL, &count, why));
    FAILS(DSW_ERR_BUFFER_TOO_SMALL, "3", dsw_enum_places(walks, places, 2, &count, why));
    EQUAL(count, 3);
    OK(dsw_enum_places(walks, places, 4, &count, why));
    TEXT(ids_text(places, count), "0 0 2");
    REFUSED("`places` is NULL", dsw_enum_places(walks, NULL, 4, &count, why));
    REFUSED("`count` is NULL", dsw_enum_places(walks, places, 4, NULL, why));
    REFUSED("`walks` is NULL", dsw_enum_places(NULL, places, 4, &count, why));
    dsw_enum_free(walks);

    OK(dsw_enum_new_pairs(db, nfa, sources, targets, 3, NULL, &walks, why));
    OK(dsw_enum_next_pair_batch(walks, NULL, NULL, NULL, 4, &count, why));
    OK(dsw_enum_places(walks, places, 4, &count, why));
    TEXT(ids_text(places, count), "0 2");
    dsw_enum_free(walks);
    dsw_nfa_free(nfa);
    dsw_db_free(db);
}

static void bad_lists(void) {
    const uint64_t known[] = {'A', 'B'}, unknown[] = {'B', 'Z'};
    dsw_db *db = db_of(BANK);
    dsw_nfa *nfa = parsed(".+");
    dsw_enum *walks;
    uint64_t place;
    size_t count;
    FAILS(DSW_ERR_UNKNOWN_VERTEX, "vertex 90 ", dsw_enum_new_pairs(db, nfa, known, unknown, 2, NULL, &walks, why));
    CHECK(walks == NULL);
    REFUSED("`sources` is NULL", dsw_enum_new_pairs(db, nfa, NULL, known, 2, NULL, &walks, why));
    REFUSED("`targets` is NULL", dsw_enum_new_pairs(db, nfa, known, NULL, 2, NULL, &walks, why));
    REFUSED("`db` is NULL", dsw_enum_new_pairs(NULL, nfa, known, known, 2, NULL, &walks, why));
    REFUSED("`nfa` is NULL", dsw_enum_new_pairs(db, NULL, known, known, 2, NULL, &walks, why));
    REFUSED("`walks` is NULL", dsw_enum_new_pairs(db, nfa, known, known, 2, NULL, NULL, why));
    REFUSED("", dsw_enum_new_pairs(db, nfa, known, known, DSW_ALL_VERTICES, NULL, &walks, why));
    OK(dsw_enum_new_pairs(db, nfa, NULL, NULL, 0, NULL, &walks, why));
    TEXT(drain(walks), "");
    OK(dsw_enum_new(db, nfa, 'A', 'B', NULL, &walks, why));
    REFUSED("list of pairs", dsw_enum_places(walks, &place, 1, &count, why));
    dsw_enum_free(walks);
    dsw_nfa_free(nfa);
    dsw_db_free(db);
}

static void check_any_order(const scenario *s) {
    /* Under a limit, ties fall freely. */
    if (s->walks_per_pair != DSW_NO_LIMIT) return;
    dsw_options *options = options_of(s);
    dsw_enum *walks;
    char *seen = memset(allocate(s->count, 1), 0, s->count);
    size_t read = 0;
    OK(dsw_options_set_order(options, DSW_ANY_ORDER, why));
    OK(try_search(s->db, s->nfa, s->sources, s->targets, options, &walks));
    for (walk next; read_walk(walks, &next); read++) {
        size_t i = 0;
        while (i < s->count && (seen[i] || !same_pair(&next, &s->walks[i]) || next.length != s->walks[i].length ||
                                memcmp(next.edges, s->walks[i].edges, next.length * sizeof(uint64_t))))
            i++;
        CHECK(i < s->count);
        check_same_walk(&next, &s->walks[i]);
        seen[i] = 1;
    }
    EQUAL(read, s->count);
    free(seen);
    dsw_enum_free(walks);
    dsw_options_free(options);
}

static void any_order_gives_the_same_walks(void) {
    dsw_options *options = dsw_options_new();
    REFUSED("`order`", dsw_options_set_order(options, 2, why));
    REFUSED("`options` is NULL", dsw_options_set_order(NULL, DSW_SORTED, why));
    dsw_options_free(options);
    for_each_scenario(check_any_order);
}

static void scratch_may_be_released_at_any_time(void) {
    /* Only a large database keeps scratch space. */
    dsw_db *db = ladder(10000, 2);
    dsw_nfa *nfa = parsed("a+");
    dsw_db_release_scratch(NULL);
    for (int round = 0; round < 3; round++) {
        dsw_enum *walks;
        OK(dsw_enum_new(db, nfa, 0, 2, NULL, &walks, why));
        dsw_db_release_scratch(db);
        TEXT(drain(walks), "0 2, 1 2, 0 3, 1 3");
        if (round == 0) dsw_db_release_scratch(db);
    }
    dsw_nfa_free(nfa);
    dsw_db_free(db);
}

int main(void) {
    RUN(a_list_gives_what_each_pair_gives_alone);
    RUN(a_batch_has_a_place_for_each_row);
    RUN(bad_lists);
    RUN(any_order_gives_the_same_walks);
    RUN(scratch_may_be_released_at_any_time);
    return 0;
}
