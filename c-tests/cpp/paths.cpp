// Path modes, GQL, vertex tests, bindings, lists of pairs, any order and progress.
#include <algorithm>
#include <random>

#include "support.hpp"

using dsw::Direction, dsw::Nfa, dsw::Options, dsw::PathMode, dsw::Walks;

namespace {

// 0 -1-> 1 -2-> 0, 1 -3-> 2, and a loop 4 at 1.
dsw::Db loops() {
    dsw::DbBuilder builder;
    builder.add_edge(1, 0, 1, {"a"});
    builder.add_edge(2, 1, 0, {"a"});
    builder.add_edge(3, 1, 2, {"a", "b"});
    builder.add_edge(4, 1, 1, {"a"});
    builder.add_vertex_labels(1, {"Hub"});
    return builder.finish();
}

Answer sorted(Answer answer) {
    std::sort(answer.begin(), answer.end());
    return answer;
}

Answer every(PathMode mode, uint64_t source, uint64_t target) {
    return ask(loops(), "a+", source, target, Options().path_mode(mode).groups(DSW_NO_LIMIT).max_length(3));
}

} // namespace

TEST(path_modes_and_groups) {
    CHECK(every(PathMode::walk, 0, 1) == Answer{{1}, {1, 4}, {1, 2, 1}, {1, 4, 4}});
    CHECK(every(PathMode::trail, 0, 1) == Answer{{1}, {1, 4}});
    CHECK(every(PathMode::acyclic, 0, 1) == Answer{{1}});
    CHECK(every(PathMode::acyclic, 0, 0).empty());
    CHECK(every(PathMode::simple, 0, 0) == Answer{{1, 2}});
    Walks walks(loops(), Nfa::parse("a+"), 0, 2, Options().groups(2));
    CHECK(walks.next()->distance == 2 && walks.next()->distance == 3 && walks.pair()->distance == 3);
    CHECK(!walks.next());
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, Options().groups(0));
}

TEST(a_gql_pattern_sets_the_options) {
    Options options;
    const Nfa nfa = Nfa::parse_gql("ALL TRAIL ()-[:a]->+()", options);
    Walks trails(loops(), nfa, 0, 2, options);
    CHECK(rest(trails) == Answer{{1, 3}, {1, 4, 3}});
    Walks shortest(loops(), Nfa::parse_gql("()-[:a]->+()"), 0, 2);
    CHECK(rest(shortest) == Answer{{1, 3}});
    CHECK_FAILS(DSW_ERR_SYNTAX, Nfa::parse_gql("ALL TRAIL ()-[:a]->+()"));
}

TEST(vertex_tests) {
    CHECK(ask(loops(), "a/@Hub/a", 0, 2) == Answer{{1, 3}} && ask(loops(), "@Hub/a/a", 0, 2).empty());
    const auto is_dan = [](uint64_t vertex) { return vertex == dan; };
    CHECK(ask(bank(), "./@dan/./.", alix, bob, Options().vertex_predicate("dan", is_dan)) ==
          Answer{{2, 3, 7}, {2, 4, 8}});

    dsw::NfaBuilder builder(3);
    builder.add_formula_transition(0, "a&!b", 1, Direction::backward);
    builder.add_vertex_test(1, "!Hub", 2);
    builder.set_initial(0);
    builder.set_final(2);
    CHECK_FAILS(DSW_ERR_SYNTAX, builder.add_vertex_test(1, "Hub&", 2));
    Walks walks = Walks::between(loops(), builder.finish(), dsw::Ends::all(), dsw::Ends::all());
    CHECK(rest(walks) == Answer{{1}});
}

TEST(a_host_gives_vertex_labels) {
    dsw::HostStore store;
    store.find_label = [](const std::string &name) { return std::optional(name == "Odd" ? 1u : 0u); };
    store.outgoing = [](const dsw::EdgeRequest &request, dsw::EdgeSink &sink) {
        for (const uint64_t vertex : request.vertices)
            if (vertex < 3) sink.add({{vertex}, {vertex}, {vertex + 1}, {}, {0}});
    };
    CHECK_FAILS(DSW_ERR_UNSUPPORTED, ask(dsw::Db::from_host(store), "a/@Odd", 0, 1));
    store.vertex_labels = [](dsw::Span<uint64_t> vertices, dsw::Span<uint32_t> labels, uint8_t *carries) {
        for (const uint64_t vertex : vertices)
            for (const uint32_t label : labels) *carries++ = label == 1 && vertex % 2 == 1;
    };
    Walks walks = Walks::between(dsw::Db::from_host(store), Nfa::parse("a+/@Odd"), {0}, dsw::Ends::all());
    CHECK(rest(walks) == Answer{{0}, {0, 1, 2}});
    store.vertex_labels = [](auto...) { throw 7; };
    CHECK(caught<int>([&] { ask(dsw::Db::from_host(store), "a/@Odd", 0, 1); }) == 7);
}

TEST(bindings_belong_to_the_walk_in_hand) {
    Walks walks(bank(), Nfa::parse(bank_query), alix, bob, Options().read_ahead(false));
    std::vector<Answer> all;
    while (walks.next()) {
        Answer bindings;
        while (const auto binding = walks.next_binding()) {
            bindings.emplace_back();
            for (const dsw::Binding &each : *binding) bindings.back().push_back(each.step);
        }
        all.push_back(sorted(bindings));
    }
    // The steps of h*/s/(h|s)* are h, s, h and s.
    CHECK(all == std::vector<Answer>{{{0, 1, 2}, {1, 3, 2}},
                                     {{0, 0, 1}, {1, 2, 2}, {1, 2, 3}},
                                     {{0, 0, 1}},
                                     {{0, 1, 2}, {0, 1, 3}}});

    Walks back(bank(), Nfa::parse("^h"), cassie, alix, Options().read_ahead(false));
    CHECK(back.next() && back.next_binding()->at(0).direction == Direction::backward);
    Walks ahead(bank(), Nfa::parse(bank_query), alix, bob);
    CHECK(ahead.next());
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, ahead.next_binding());
}

TEST(a_list_of_pairs_under_any_mix_of_moves) {
    // On a ladder, 2^t walks lead from 0 to t. None leads from 3 to 0.
    const Ids sources{0, 0, 3, 0, 0}, targets{2, 2, 0, 3, 1}, answered{0, 1, 3, 4};
    for (unsigned seed = 0; seed < 100; ++seed) {
        std::mt19937 random(seed);
        Walks walks = Walks::pairs(ladder(3), Nfa::parse("a+"), sources, targets);
        CHECK(walks.next_pair() && walks.place() == 0);
        for (size_t at = 0, read = 0;;) {
            const bool skips = random() % 5 == 0;
            if (skips || read == 1u << targets[answered[at]]) ++at, read = 0;
            if (random() % 7 == 0) walks = walks.clone();
            if (at == answered.size()) {
                CHECK(skips ? !walks.next_pair() : !walks.next());
                break;
            }
            const uint64_t target = targets[answered[at]];
            CHECK(skips ? walks.next_pair()->target == target : walks.next()->edges == ladder_walk(target, read++));
            CHECK(walks.place() == answered[at]);
        }
    }
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, Walks::pairs(ladder(3), Nfa::parse("a"), {0, 1}, {1}));
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, Walks(ladder(3), Nfa::parse("a"), 0, 1).place());
}

TEST(any_order_gives_the_same_walks) {
    const auto start = [](dsw::Order order) {
        return Walks::between(ladder(4), Nfa::parse("a+"), {0, 1}, dsw::Ends::all(), Options().order(order));
    };
    Walks any = start(dsw::Order::any), in_order = start(dsw::Order::sorted), mixed = start(dsw::Order::any);
    CHECK(sorted(rest(any)) == sorted(rest(in_order)));
    CHECK(mixed.next());
    CHECK_FAILS(DSW_ERR_UNSUPPORTED, mixed.next_pair());
}

TEST(progress_stops_a_query_and_loses_nothing) {
    enum { going, stopping, throwing } wish = going;
    Options options;
    options.progress([&](uint64_t work) {
        const auto now = std::exchange(wish, going);
        if (now == throwing) throw work;
        return now == going;
    });
    Walks walks(ladder(60), Nfa::parse("a+"), 0, 60, options);
    uint64_t n = 0;
    const auto read_for_ever = [&] {
        for (const dsw::Walk &walk : walks) CHECK(walk.edges == ladder_walk(60, n++) && n < 10000000);
    };
    wish = throwing;
    CHECK(caught<uint64_t>(read_for_ever) > 0);
    wish = stopping;
    CHECK_FAILS(DSW_ERR_CANCELLED, read_for_ever());
    CHECK(walks.next()->edges == ladder_walk(60, n));
}

TEST(unknown_labels_are_listed) {
    const std::string long_name(100, 'x');
    Options options;
    options.predicate("big", [](uint64_t, uint64_t, uint64_t) { return true; });
    const Walks walks(bank(), Nfa::parse("h|hh|big|" + long_name), alix, dan, options);
    std::vector<std::string> names = walks.unknown_labels();
    std::sort(names.begin(), names.end());
    CHECK(names == std::vector<std::string>{"hh", long_name});
    CHECK(Walks(bank(), Nfa::parse("h"), alix, dan).unknown_labels().empty());
}
