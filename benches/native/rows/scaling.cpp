// dsw against itself, as the graph, the expression or the number of threads grows.
#include <future>
#include <numeric>

#include "benchmarks.hpp"

namespace {

const std::string SECTION = "Scaling";
constexpr double ABOUT_TENFOLD = 12;

void hub() {
    const Graph plain = diamond_graph(4, A);
    const uint32_t middle = plain.vertex_count / 2, unwanted = scaled(1e6, 100);
    const Database with = build_database(with_hub(plain, middle, unwanted)), without = build_database(plain);
    const std::vector<Pair> pairs(PAIR_COUNT, end_to_end(plain));
    const Query query("a+");
    auto times = race({all_walks(query, with, pairs), all_walks(query, without, pairs)});
    const WalkSet answer = query.walks(with, pairs[0]);
    expect_same(answer.count == 16 && answer == query.walks(without, pairs[0]), "with and without the hub");
    report({SECTION, "Through a hub with " + with_commas(unwanted) + " unwanted edges", median(times[0]),
            "without them", median(times[1]), at_most(2)});
}

std::vector<Pair> two_hops_apart(const Graph &graph) {
    const Adjacency<uint32_t> successors = bare_graph(graph)[0];
    std::vector<Pair> pairs = random_pairs(graph, PAIR_COUNT, A | B | C | D);
    for (Pair &pair : pairs) {
        pair.target = pair.source;
        for (int hop = 0; hop < 2; hop++) {
            if (successors.degree(pair.target)) pair.target = *successors.of(pair.target).begin();
        }
    }
    return pairs;
}

// The larger graph is 100 copies of the smaller, so the answers are the same and only size differs.
void two_hops() {
    const Graph small = social_graph(scaled(1e4, 100));
    const std::vector<Pair> pairs = two_hops_apart(small);
    const Query query("(a|b|c|d)/(a|b|c|d)");
    const Columns columns[] = {Columns(disjoint_copies(small, 100)), Columns(small)};
    Database dbs[] = {{nullptr, dsw_db_free}, {nullptr, dsw_db_free}};
    auto on_new_database = [&](size_t size) {
        return Runner{pairs.size(), [&, size](size_t index) {
                          if (index == 0) {
                              dbs[size] = columns[size].build();
                              flush_caches();
                          }
                          return seconds([&] { query.read_walks(dbs[size], pairs[index]); });
                      }};
    };
    auto times = race({on_new_database(0), on_new_database(1)});
    for (Pair pair : pairs) expect_same(query.walks(dbs[0], pair) == query.walks(dbs[1], pair), "two hops");
    auto mean = [](const Times &each) { return std::accumulate(each.begin(), each.end(), 0.0) / each.size(); };
    report({SECTION, "Two hops on 100 times the graph, first query", times[0][0], "small graph", times[1][0],
            at_most(2)});
    report({SECTION, "Two hops on 100 times the graph, mean of 200", mean(times[0]), "small graph", mean(times[1]),
            at_most(2)});
}

// The times to sum `answer(thread, pair)` over the pairs, on two threads and on one.
template <class Answer> std::vector<Times> shared_and_alone(const std::vector<Pair> &pairs, Answer answer) {
    auto share = [&](size_t thread, size_t threads) {
        uint64_t sum = 0;
        for (size_t i = thread; i < pairs.size(); i += threads) sum += answer(thread, pairs[i]);
        return sum;
    };
    uint64_t shared = 0, alone = 0;
    auto on_two = [&](size_t) {
        auto other = std::async(std::launch::async, share, 1, 2);
        shared = share(0, 2);
        shared += other.get();
    };
    auto times = race({timed(1, on_two), timed(1, [&](size_t) { alone = share(0, 1); })});
    expect_same(shared == alone, "two threads and one");
    return times;
}

// The floor's row shows how much of a second core the machine really gives.
void two_threads() {
    const std::vector<Pair> pairs = random_pairs(social().graph, scaled(8000, 20));
    const Query query("(a|b|c|d)+");
    auto times = shared_and_alone(pairs, [&](size_t, Pair pair) { return query.walks(social().db, pair).hash; });
    report({SECTION, with_commas(pairs.size()) + " Social pairs on two threads", times[0][0], "one thread",
            times[1][0], faster(1.8)});
    struct alignas(128) {
        TwoWayBfs search{social().bare};
    } floors[2];
    times = shared_and_alone(pairs, [&](size_t thread, Pair pair) { return floors[thread].search.total<false>(pair); });
    report({"The machine", "The two-way BFS on two threads", times[0][0], "one thread", times[1][0], faster()});
}

struct Search {
    const Dataset &data;
    std::string expression;
};

// Times the parse, the search from end to end and the first walk, and reads the peak of memory.
void tenfold(const std::string &work, const Search &large, const Search &small) {
    uint64_t peaks[2];
    auto runner = [&](const Search &search, uint64_t &peak) {
        const Pair ends = end_to_end(search.data.graph);
        const uint64_t distance = TwoWayBfs(search.data.bare).total<false>(ends) - 1;
        return timed(1, [&search, &peak, ends, distance](size_t) {
            const Enumerator walks = Query(search.expression).start(search.data.db, ends);
            std::vector<uint64_t> edges(distance);
            size_t length;
            const bool found = ok(dsw_enum_next(walks.get(), edges.data(), edges.size(), &length, error()));
            expect_same(found && length == distance, "two-way BFS");
            ok(dsw_enum_stat(walks.get(), DSW_STAT_PEAK_BYTES, &peak, error()));
        });
    };
    auto times = race({runner(large, peaks[0]), runner(small, peaks[1])});
    report({SECTION, work + ", time", times[0][0], "a tenth", times[1][0], at_most(ABOUT_TENFOLD)});
    report({SECTION, work + ", memory", static_cast<double>(peaks[0]), "a tenth", static_cast<double>(peaks[1]),
            at_most(ABOUT_TENFOLD), "B"});
}

// The floor's row shows what the larger graph costs any search, once it no longer fits in the caches.
void tenfold_edges() {
    const Dataset tenth(grid_graph(grid_side(0.1)));
    tenfold("Ten times the edges (Grid)", {grid(), "a+"}, {tenth, "a+"});
    TwoWayBfs large(grid().bare), small(tenth.bare);
    auto times = race({timed(1, [&](size_t) { large.total<false>(end_to_end(grid().graph)); }),
                       timed(1, [&](size_t) { small.total<false>(end_to_end(tenth.graph)); })});
    report({"The machine", "The two-way BFS on ten times the edges", times[0][0], "a tenth", times[1][0], at_most()});
}

// With both labels on every edge, each part stays live at nearly every vertex, from either end.
void tenfold_expression() {
    auto expression = [](uint32_t parts) {
        std::string text = "(a|b)*/a";
        while (--parts) text += "/(a|b)*/a";
        return text;
    };
    const uint32_t diamonds = scaled(5000, 50);
    const Dataset data(diamond_graph(diamonds, A | B));
    for (uint32_t parts = 100; parts <= 2 * diamonds && parts <= 1000; parts *= 10) {
        tenfold("Ten times the expression (" + with_commas(parts) + " parts)", {data, expression(parts)},
                {data, expression(parts / 10)});
    }
}

}  // namespace

Benchmarks scaling_benchmarks() {
    return {{"hub", hub},
            {"two_hops", two_hops},
            {"two_threads", two_threads},
            {"tenfold_edges", tenfold_edges},
            {"tenfold_expression", tenfold_expression}};
}
