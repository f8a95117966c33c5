// Searching Social with its four labels, in the built-in store and through callbacks, and building it.
#include <malloc.h>
#include <unistd.h>

#include <fstream>

#include "benchmarks.hpp"
#include "floors/textbook.hpp"
#include "host.hpp"
#include "shape.hpp"

namespace {

const std::string SECTION = "Search";
constexpr Labels ALL_FOUR = A | B | C | D;

void social_pair(const std::string &expression, const Automaton &automaton, double bound) {
    const Database &db = social().db;
    const std::vector<Pair> &pairs = social_pairs();
    const Query query(expression);
    TwoWayBfs floor(social().bare);
    auto run_floor = [&](size_t i) { floor.total<false>(pairs[i]); };
    auto times = race({all_walks(query, db, pairs), timed(pairs.size(), run_floor)});
    report({SECTION, "Social pair, all walks of " + code(expression), median(times[0]), "two-way BFS",
            median(times[1]), at_most(bound)});

    // Where the query only picks labels, a blind search of their edges gives every pair's distance.
    if (automaton.transitions.size() == 2) {
        const BareGraph allowed = bare_graph(edges_with(social().graph, automaton.transitions[0].labels));
        TwoWayBfs check(allowed);
        for (Pair pair : pairs) expect_same(query.total(db, pair) == check.total<false>(pair), "two-way BFS");
    }
    constexpr size_t TEXTBOOK_PAIRS = 5;
    const Textbook textbook(social().graph);
    WalkSet expected[TEXTBOOK_PAIRS];
    auto slow = race({timed(TEXTBOOK_PAIRS, [&](size_t i) { expected[i] = textbook.walks(automaton, pairs[i]); }, 1)});
    for (size_t i = 0; i < TEXTBOOK_PAIRS; i++) expect_same(query.walks(db, pairs[i]) == expected[i], "textbook");
    report({"Textbook method", "Social pair, all walks of " + code(expression) + " (5 pairs)",
            median(times[0], TEXTBOOK_PAIRS), "textbook", median(slow[0]), faster()});
}

// The rows for `a*` run on a Social with one label. These must read all four.
void with_four_labels(const std::string &work, const Question &question, const std::string &against, double bound) {
    static const Stores stores("social", social().graph);
    static const std::unique_ptr<Floors> floors = plain_floors(stores.csr);
    const bool is_to_all = question.walks_per_pair == 0;
    Cases cases;
    for (Pair pair : random_pairs(stores.graph, is_to_all ? 3 : 25, ALL_FOUR)) {
        cases.push_back({{pair.source}, is_to_all ? Vertices{} : Vertices{pair.target}});
    }
    const Owner<dsw_nfa> nfa = parse("(a|b|c|d)*");
    auto floor = [&](const Case &ends) {
        return is_to_all ? floors->bfs_to_all(ends.sources[0]) : floors->two_way_dijkstra(ends.pair());
    };
    auto times = race_on(cases, {solver(question, stores.built, nfa.get()), floor});
    report({SECTION, work + ", `(a|b|c|d)*`", median(times[0]), against, median(times[1]), at_most(bound)});
}

void grid_pair() {
    const Pair corners = end_to_end(grid().graph);
    const Query query("a+", 1);
    TwoWayBfs floor(grid().bare);
    auto times = race({timed(1, [&](size_t) { query.read_walks(grid().db, corners); }),
                       timed(1, [&](size_t) { floor.total<false>(corners); })});
    expect_same(query.total(grid().db, corners) == floor.total<false>(corners), "two-way BFS");
    report({SECTION, "Grid, one walk between opposite corners", times[0][0], "two-way BFS", times[1][0], at_most()});
}

void through_callbacks(const std::string &expression) {
    static const HostArrays arrays(social().graph);
    const Database steered = host_database(arrays, true), blind = host_database(arrays, false);
    const std::vector<Pair> &pairs = social_pairs();
    const Query query(expression);
    auto times =
        race({all_walks(query, social().db, pairs), all_walks(query, steered, pairs), all_walks(query, blind, pairs)});
    for (Pair pair : pairs) {
        const WalkSet expected = query.walks(social().db, pair);
        expect_same(query.walks(steered, pair) == expected && query.walks(blind, pair) == expected, "the two stores");
    }
    auto row = [&](const std::string &work, const Times &own) {
        report({"Callbacks, with labels", "Social pair through callbacks, " + code(expression) + work, median(own),
                "built-in store", median(times[0]), at_most(4)});
    };
    row(", with estimates", times[1]);
    row(", without estimates", times[2]);
}

double resident_bytes() {
    malloc_trim(0);
    double mapped_pages = 0, resident_pages = 0;
    std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
    return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE));
}

void build() {
    const Graph &graph = social().graph;
    const Columns columns(graph);
    auto times = race({timed(1, [&](size_t) { columns.build(); }), timed(1, [&](size_t) { bare_graph(graph); })});
    report({SECTION, "Building Social", times[0][0], "counting sort", times[1][0], at_most(4)});

    const double before = resident_bytes();
    const Database db = columns.build();
    const double bytes = resident_bytes() - before;
    report({SECTION, "Social at rest, an edge", bytes / graph.edge_count(), "allowance", 32, at_most(1), "B"});
}

}  // namespace

Benchmarks search_benchmarks() {
    const Automaton through_c{2, {{0, A | B, 0}, {0, C, 1}, {1, ALL_FOUR, 1}}, {1}};
    return {
        {"social_any_label", [] { social_pair("(a|b|c|d)+", one_or_more(ALL_FOUR), 3); }},
        {"social_one_label", [] { social_pair("a+", one_or_more(A), 3); }},
        // No shortest walk of Social comes near 30 edges, so the bound changes no answer.
        {"social_bounded", [] { social_pair("(a|b|c|d){1,30}", one_or_more(ALL_FOUR), 3); }},
        {"social_two_states", [=] { social_pair("(a|b)*/c/(a|b|c|d)*", through_c, 4); }},
        {"social_host_any_label", [] { through_callbacks("(a|b|c|d)+"); }},
        {"social_host_two_states", [] { through_callbacks("(a|b)*/c/(a|b|c|d)*"); }},
        {"social_to_all", [] { with_four_labels("Social, one source to all", {0}, "direction-optimising BFS", 2.5); }},
        {"social_cheapest",
         [] { with_four_labels("Social pair, cheapest", {100, DSW_SORTED, DSW_CHEAPEST}, "two-way Dijkstra", 1.2); }},
        {"grid_corners", grid_pair},
        {"build", build},
    };
}
