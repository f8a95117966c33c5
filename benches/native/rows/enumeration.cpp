// The time for each walk, against a copy of it and against the textbook method.
#include <algorithm>
#include <cstring>

#include "benchmarks.hpp"
#include "floors/textbook.hpp"

namespace {

const std::string SECTION = "Enumeration, a walk";

// dsw and memcpy write to the same buffer, since a copy's speed depends on its alignment.
alignas(64) uint64_t output[Query::MAX_LENGTH];

// Copies a walk `count` times with the C library's memcpy, to each of `places` places in turn.
void copy_walks(uint64_t *to, const uint64_t *from, size_t length, size_t count, size_t places = 1) {
    // Hides the length, so that the compiler calls memcpy.
    asm volatile("" : "+r"(length));
    for (size_t walk = 0, place = 0; walk < count; walk++, place = place + 1 == places ? 0 : place + 1) {
        std::memcpy(to + place * length, from, length * sizeof *to);
        // Keeps the compiler from folding the copies into one.
        asm volatile("" : : "r"(to) : "memory");
    }
}

// Reads the first walks of a row of diamonds.
class Diamonds {
  public:
    Diamonds(uint32_t count, Labels labels, const std::string &expression, size_t walks)
        : length(2 * count), walks(walks), graph(diamond_graph(count, labels)), db(build_database(graph)),
          query(expression) {}

    template <class Visit> double read_whole(Visit visit) const {
        return read([&](dsw_enum *from, dsw_error *message) {
            size_t written;
            return dsw_enum_next(from, output, Query::MAX_LENGTH, &written, message);
        }, visit);
    }
    template <class Visit> double read_differences(Visit visit) const {
        return read([&](dsw_enum *from, dsw_error *message) {
            size_t written, prefix, suffix;
            return dsw_enum_next_delta(from, output, Query::MAX_LENGTH, &written, &prefix, &suffix, message);
        }, visit);
    }
    // `edges` has room for `capacity` walks.
    template <class Visit> double read_batches(uint64_t *edges, size_t capacity, Visit visit) const {
        const Enumerator enumerator = query.start(db, end_to_end(graph));
        std::vector<size_t> offsets(capacity + 1);
        size_t number = 0, count;
        const double total = seconds([&] {
            while (number < walks &&
                   ok(dsw_enum_next_batch(enumerator.get(), edges, capacity * length, offsets.data(), capacity, nullptr,
                                          nullptr, nullptr, nullptr, nullptr, &count, error()))) {
                for (size_t i = 0; i < count; i++) visit(number + i, edges + offsets[i]);
                number += count;
            }
        });
        expect_same(number >= walks, "the number of walks over the diamonds");
        return total / number;
    }

    // In the order of walks, bit d of a walk's number says which side of diamond d it takes.
    void expect_walk(size_t number, const uint64_t *edges = output) const {
        for (size_t step = 0; step < length; step++) {
            const size_t diamond = step / 2, side = diamond < 64 ? number >> diamond & 1 : 0;
            if (edges[step] != 4 * diamond + 2 * side + step % 2) expect_same(false, "a walk over the diamonds");
        }
    }

    const size_t length, walks;

  private:
    template <class Next, class Visit> double read(Next next, Visit visit) const {
        const Enumerator enumerator = query.start(db, end_to_end(graph));
        dsw_enum *from = enumerator.get();
        dsw_error *message = error();
        size_t number = 0;
        const double total = seconds([&, limit = walks] {
            for (; number < limit && ok(next(from, message)); number++) visit(number);
        });
        expect_same(number == walks, "the number of walks over the diamonds");
        return total / walks;
    }

    Graph graph;
    Database db;
    Query query;
};

constexpr auto ignore = [](size_t) {};
size_t walk_count() { return std::min(scaled(1 << 20, 64), 1u << 20); }

void against_memcpy(const std::string &work, const Diamonds &diamonds, double bound) {
    diamonds.read_whole([&](size_t number) { diamonds.expect_walk(number); });
    alignas(64) static uint64_t walk[Query::MAX_LENGTH];
    std::copy_n(output, diamonds.length, walk);
    auto copy = [&](size_t) {
        return seconds([&] { copy_walks(output, walk, diamonds.length, diamonds.walks); }) / diamonds.walks;
    };
    auto times = race({{3, [&](size_t) { return diamonds.read_whole(ignore); }}, {3, copy}});
    report({SECTION, work, median(times[0]), "memcpy", median(times[1]), at_most(bound)});
}

void in_batches() {
    constexpr size_t BATCH = 1024, LENGTH = 40;
    alignas(64) static uint64_t batch[BATCH * LENGTH], walk[LENGTH];
    const Diamonds diamonds(LENGTH / 2, A, "a+", walk_count());
    diamonds.read_batches(batch, BATCH, [&](size_t number, uint64_t *edges) { diamonds.expect_walk(number, edges); });
    std::copy_n(batch, LENGTH, walk);
    auto read = [&](size_t) { return diamonds.read_batches(batch, BATCH, [](size_t, uint64_t *) {}); };
    auto copy = [&](size_t) {
        return seconds([&] { copy_walks(batch, walk, LENGTH, diamonds.walks, BATCH); }) / diamonds.walks;
    };
    auto times = race({{3, read}, {3, copy}});
    report({SECTION, "`dsw_enum_next_batch`, 20 diamonds", median(times[0]), "memcpy", median(times[1]), at_most(2)});
}

void by_difference() {
    const Diamonds many(1000, A, "a+", walk_count()), few(20, A, "a+", walk_count());
    for (const Diamonds *diamonds : {&many, &few}) {
        diamonds->read_differences([&](size_t number) { diamonds->expect_walk(number); });
    }
    auto times = race({{3, [&](size_t) { return many.read_differences(ignore); }},
                       {3, [&](size_t) { return few.read_differences(ignore); }}});
    report({SECTION, "`dsw_enum_next_delta`, 1,000 diamonds", median(times[0]), "20 diamonds", median(times[1]),
            at_most(1.5)});
}

// With both labels on every edge, the position automaton of (a|b)+ has 4^n runs for each walk.
void ambiguous() {
    const Automaton positions{3, {{0, A, 1}, {0, B, 2}, {1, A, 1}, {1, B, 2}, {2, A, 1}, {2, B, 2}}, {1, 2}};
    const Query query("(a|b)+");
    for (uint32_t count = 2; count <= (settings.scale < 1 ? 4 : 8); count += 2) {
        const Dataset data(diamond_graph(count, A | B));
        const Textbook textbook(data.graph);
        const Pair ends = end_to_end(data.graph);
        WalkSet expected;
        auto times = race({timed(3, [&](size_t) { query.read_walks(data.db, ends); }),
                           timed(3, [&](size_t) { expected = textbook.walks(positions, ends); }, 2)});
        expect_same(query.walks(data.db, ends) == expected, "textbook");
        report({"Textbook method", std::to_string(count) + " diamonds with both labels, all walks of `(a|b)+`",
                median(times[0]), "textbook", median(times[1]), faster()});
    }
}

}  // namespace

Benchmarks enumeration_benchmarks() {
    const std::string lookback = "(a|b)*/a/(a|b){20}";
    return {
        {"next_short", [] { against_memcpy("`dsw_enum_next`, 20 diamonds", {20, A, "a+", walk_count()}, 3); }},
        {"next_two_labels",
         [=] { against_memcpy("With both labels, " + code(lookback), {20, A | B, lookback, walk_count()}, 3); }},
        {"next_long",
         [] { against_memcpy("`dsw_enum_next`, 1,000 diamonds", {1000, A, "a+", walk_count() / 8}, 1.3); }},
        {"next_delta", by_difference},
        {"next_batch", in_batches},
        {"textbook_diamonds", ambiguous},
    };
}
