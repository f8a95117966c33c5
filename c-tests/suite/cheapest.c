/* Cheapest walks, and the scaling of fractional costs. */
#include "fixtures.h"

#include <math.h>

static dsw_enum *cheapest(const char *edges, const char *expression, const char *sources, const char *targets) {
    dsw_options *options = options_for(DSW_CHEAPEST);
    dsw_enum *walks = search(edges, expression, sources, targets, options);
    dsw_options_free(options);
    return walks;
}

#define DETOUR "s-a:10>t s-a:2>m m-b:3>n n-a:4>t"

static void cost_decides_among_the_walks_that_match(void) {
    TEXT(drain(search(DETOUR, ".+", "s", "t", NULL)), "1");
    TEXT(drain(cheapest(DETOUR, ".+", "s", "t")), "2 3 4");
    TEXT(drain(cheapest(DETOUR, "a+", "s", "t")), "1");
    TEXT(drain(cheapest(DETOUR, "^.+", "t", "s")), "4 3 2");
    TEXT(drain_pairs(cheapest(DETOUR, ".*", "s", "*")), "ss=0 sm=2 sn=5 st=9");
    TEXT(drain_pairs(cheapest(DETOUR, ".+", "*", "t")), "nt=4 mt=7 st=9");
}

static void a_hop_bound_is_part_of_the_search(void) {
    TEXT(drain(cheapest(DETOUR, ".{1,2}", "s", "t")), "1");
    TEXT(drain(cheapest(DETOUR, ".{1,3}", "s", "t")), "2 3 4");
}

static void a_maximum_length_bounds_the_edges(void) {
    dsw_options *options = options_for(DSW_CHEAPEST);
    OK(dsw_options_set_max_length(options, 2, why));
    TEXT(drain(search(DETOUR, ".+", "s", "t", options)), "1");
    dsw_options_free(options);
}

static void tied_walks_differ_in_length(void) {
    dsw_enum *walks = cheapest("s-a:3>t s-a:1>m m-a:1>n n-a:1>t", "a+", "s", "t");
    uint64_t edges[1];
    size_t length;
    OK(dsw_enum_edge_capacity(walks, &length, why));
    CHECK(length >= 3);
    OK(dsw_enum_next(walks, edges, 1, &length, why));
    FAILS(DSW_ERR_BUFFER_TOO_SMALL, "3 are needed", dsw_enum_next(walks, edges, 1, &length, why));
    TEXT(drain(walks), "2 3 4");
}

static void a_suffix_comes_first(void) {
    TEXT(drain(cheapest("s-a:0>s s-b:1>t", "a?/b", "s", "t")), "2, 1 2");
    TEXT(drain(cheapest("s-a:0>s", "a?", "s", "s")), "(), 1");
}

static void sums_are_exact_and_never_wrap(void) {
    TEXT(drain(cheapest("s-a:9007199254740993>t s-a:9007199254740992>t", "a", "s", "t")), "2");
    TEXT(drain_pairs(cheapest("s-a:18446744073709551614>m m-a:1>t", "a+", "s", "t")), "st=18446744073709551615");
    TEXT(drain(cheapest("s-a:18446744073709551615>m m-a:2>t s-a:7>t", "a+", "s", "t")), "3");

    dsw_options *options = options_for(DSW_CHEAPEST);
    dsw_db *db = db_of("s-a:18446744073709551615>m m-a:2>t");
    dsw_nfa *nfa = parsed("a+");
    dsw_enum *walks;
    FAILS(DSW_ERR_OVERFLOW, "64 bits", try_search(db, nfa, "s", "t", options, &walks));
    dsw_db_free(db);
    dsw_nfa_free(nfa);
    dsw_options_free(options);
}

static void an_infinite_pair_can_be_skipped(void) {
    dsw_enum *walks = cheapest("s-a:1>m m-a:0>m s-a:2>t", "a+", "s", "*");
    uint64_t edges[4], target;
    size_t length;
    OK(dsw_enum_next_pair(walks, NULL, &target, NULL, why));
    EQUAL(target, 'm');
    FAILS(DSW_ERR_INFINITE, "edge 2 ", dsw_enum_next(walks, edges, 4, &length, why));
    OK(dsw_enum_next_pair(walks, NULL, &target, NULL, why));
    EQUAL(target, 't');
    TEXT(drain(walks), "3");
}

static void fractions_are_rounded_once_half_up(void) {
    const double costs[] = {0.1, 0.2, 0.3, 1.005, 0.005, 0.0, -0.0, 1e17};
    uint64_t scaled[COUNT(costs)];
    OK(dsw_scale_costs(COUNT(costs), NULL, costs, 2, scaled, why));
    TEXT(ids_text(scaled, COUNT(costs)), "10 20 30 101 1 0 0 10000000000000000000");
    OK(dsw_scale_costs(0, NULL, NULL, 2, NULL, why));
}

static void a_bad_fraction_is_refused_with_its_edge(void) {
    static const struct {
        double cost;
        const char *message;
    } cases[] = {
        {-0.5, "edge 77 is negative"},     {NAN, "edge 77 is NaN"},
        {INFINITY, "edge 77 is infinite"}, {2e17, "edge 77 is too large"},
        {0.004, "edge 77 is positive but rounds to zero"},
    };
    const uint64_t edges[] = {76, 77};
    uint64_t scaled[2];
    for (size_t i = 0; i < COUNT(cases); i++) {
        const double costs[] = {1, cases[i].cost};
        REFUSED(cases[i].message, dsw_scale_costs(2, edges, costs, 2, scaled, why));
        REFUSED("edge 1 ", dsw_scale_costs(2, NULL, costs, 2, scaled, why));
    }
    const double one = 1;
    FAILS(DSW_ERR_LIMIT, "the limit is 19", dsw_scale_costs(1, NULL, &one, 20, scaled, why));
    REFUSED("`costs` is NULL", dsw_scale_costs(1, NULL, NULL, 2, scaled, why));
    REFUSED("`scaled` is NULL", dsw_scale_costs(1, NULL, &one, 2, NULL, why));
}

int main(void) {
    RUN(cost_decides_among_the_walks_that_match);
    RUN(a_hop_bound_is_part_of_the_search);
    RUN(a_maximum_length_bounds_the_edges);
    RUN(tied_walks_differ_in_length);
    RUN(a_suffix_comes_first);
    RUN(sums_are_exact_and_never_wrap);
    RUN(an_infinite_pair_can_be_skipped);
    RUN(fractions_are_rounded_once_half_up);
    RUN(a_bad_fraction_is_refused_with_its_edge);
    return 0;
}
