// The shapes that ask for trails, acyclic paths or simple paths.
#include <random>

#include "floors/descent.hpp"
#include "shape.hpp"

namespace {

constexpr size_t LISTED_CASES = 5, CANDIDATES = 40;

// The first candidates whose answer is neither empty nor so large that listing it would take seconds.
Cases of_fit_size(const Cases &candidates, Descent &descent, const Solver &floor) {
    Cases cases;
    const uint64_t limit = descent.limit = scaled(20e6, 100'000);
    for (size_t i = 0; i < candidates.size() && cases.size() < LISTED_CASES; i++) {
        const uint64_t total = floor(candidates[i]);
        if (total > 0 && total <= limit) cases.push_back(candidates[i]);
    }
    descent.limit = UINT64_MAX;
    return cases;
}

// The usual pairs, but a target more than five edges away gives way to the end of a random walk of five.
Cases near_pairs(const Subject &subject) {
    const Adjacency<uint32_t> &successors = subject.stores.csr.bare[0];
    std::mt19937_64 random(1);
    Cases cases;
    for (size_t i = 0; i < CANDIDATES; i++) {
        Case ends{{subject.sources[i]}, {subject.targets[i]}};
        if (subject.is_deep || subject.floors->two_way_bfs(ends.pair(), false) > 6) {
            uint64_t &target = ends.targets[0] = ends.sources[0];
            for (int step = 0; step < 5 && successors.degree(target); step++) {
                target = successors.of(target).begin()[random() % successors.degree(target)];
            }
        }
        if (ends.sources != ends.targets) cases.push_back(ends);
    }
    return cases;
}

// The shortest walks of `a*` between two vertices are already paths of every mode.
void where_walks_qualify(const Subject &subject) {
    const Owner<dsw_nfa> nfa = parse(subject.expression);
    auto row = [&](const std::string &name, const std::string &work, uint64_t walks, dsw_path_mode mode) {
        const Question as_walks{walks};
        auto check = [&](const Case &ends, const Answer &answer) {
            const Answer expected = as_walks.inspect(subject, nfa.get(), ends);
            expect_same(answer.walks.count == expected.walks.count, "the numbers of paths and of walks");
        };
        auto cases = [&] { return subject.cases(subject.is_deep ? 5 : subject.pair_count(), 1, 1); };
        measure(subject, "Path modes",
                {name, work, {walks, DSW_SORTED, DSW_SHORTEST, mode}, cases, "dsw, as walks",
                 solver(as_walks, subject.stores.built, nfa.get()), 1.1, check});
    };
    row("shortest_trails", "Pair: 100 shortest trails", 100, DSW_TRAIL);
    row("shortest_simple", "Pair: 100 shortest simple paths", 100, DSW_SIMPLE);
    row("any_acyclic", "Pair: any shortest acyclic path", 1, DSW_ACYCLIC);
}

}  // namespace

void path_rows(const Subject &subject) {
    where_walks_qualify(subject);
    measure(subject, "Path modes",
            {"best_100_acyclic", "Pair: 100 cheapest acyclic paths",
             {100, DSW_SORTED, DSW_CHEAPEST, DSW_ACYCLIC, DSW_NO_LIMIT},
             [&] { return subject.cases(subject.is_large() ? 5 : subject.pair_count() / 2, 1, 1); }, "two-way Dijkstra",
             [&](const Case &ends) { return subject.floors->two_way_dijkstra(ends.pair()); }, 10});

    Descent descent(subject.stores.csr);
    using Lister = std::function<uint64_t(const Case &, WalkSet *)>;
    auto list = [&](Shape shape, const Lister &lister) {
        shape.floor = [&](const Case &ends) { return lister(ends, nullptr); };
        shape.cases = [&, candidates = shape.cases] { return of_fit_size(candidates(), descent, shape.floor); };
        shape.check = [&](const Case &ends, const Answer &answer) {
            WalkSet expected;
            lister(ends, &expected);
            expect_same(answer.walks == expected, "dsw's paths and the descent's");
        };
        measure(subject, "Path modes", shape);
    };
    for (uint32_t length : {5, 6}) {
        list({"acyclic_within_" + std::to_string(length),
              "Pair: all acyclic paths within " + std::to_string(length) + " edges",
              {DSW_NO_LIMIT, DSW_ANY_ORDER, DSW_SHORTEST, DSW_ACYCLIC, DSW_NO_LIMIT, length},
              [&] { return near_pairs(subject); }, "pruned descent", nullptr, 2},
             [&](const Case &ends, WalkSet *paths) { return descent.acyclic_paths(ends.pair(), length, paths); });
    }
    auto lone_sources = [&] {
        Cases cases;
        for (size_t i = 0; i < CANDIDATES; i++) cases.push_back({{subject.sources[i]}, {}});
        return cases;
    };
    list({"trails_within_4", "One source: all trails of 1 to 4 edges",
          {DSW_NO_LIMIT, DSW_ANY_ORDER, DSW_SHORTEST, DSW_TRAIL, DSW_NO_LIMIT}, lone_sources, "depth-first search",
          nullptr, 2, nullptr, "a{1,4}"},
         [&](const Case &ends, WalkSet *paths) { return descent.trails(ends.sources[0], paths); });
}
