// Costs keep their value or are refused, and columns never point at what is gone.
#include <array>
#include <atomic>
#include <cmath>

#include "support.hpp"

using dsw::Nfa, dsw::Options, dsw::Walks;

namespace {

uint64_t cheapest(const dsw::Db &db, Options options = Options()) {
    return Walks(db, Nfa::parse("a"), 0, 1, options.mode(dsw::Mode::cheapest)).pair()->distance;
}

// Each way in which one cost can be given. All return what the search then finds.
template <class Number> std::vector<std::function<uint64_t()>> ways_to_give(Number cost) {
    const auto by_add_edge = [=] {
        dsw::DbBuilder builder;
        builder.add_edge(7, 0, 1, {"a"}, cost);
        return cheapest(builder.finish());
    };
    const auto by_braces = [=] {
        dsw::DbBuilder builder;
        builder.add_edges({{}, {0, 5}, {1, 6}, {}, {builder.label("a"), 0}, {cost, 1}});
        return cheapest(builder.finish());
    };
    const auto by_lambda = [=] {
        Options options;
        options.edge_cost([=](uint64_t, uint64_t, uint64_t) { return cost; });
        return cheapest(ladder(1), std::move(options));
    };
    const auto by_function = [=] {
        Options options;
        const Options::EdgeCost function = [=](uint64_t, uint64_t, uint64_t) { return cost; };
        options.edge_cost(function);
        return cheapest(ladder(1), std::move(options));
    };
    return {by_add_edge, by_braces, by_lambda, by_function};
}

template <class Number> void check_kept(Number cost, uint64_t expected) {
    for (const auto &give : ways_to_give(cost)) CHECK(give() == expected);
}

template <class Number> void check_refused(Number cost) {
    for (const auto &give : ways_to_give(cost)) {
        const auto error = caught<dsw::Error>(give);
        CHECK(error.status() == DSW_ERR_INVALID_ARGUMENT);
        CHECK(std::string(error.what()).find("scale_costs") != std::string::npos);
    }
}

struct Price {
    double euros;
    operator double() const { return euros; }
};

// Fills freed memory and dead stack frames with other values.
void scribble() {
    volatile uint64_t stack[64];
    for (volatile uint64_t &word : stack) word = 99;
    const std::vector<Ids> heap(16, Ids(2, 99));
}

void check_chain(dsw::DbBuilder &builder, const dsw::EdgeColumns &columns) {
    scribble();
    builder.add_edges(columns);
    Walks walks(builder.finish(), Nfa::parse("a+"), 10, 30, Options().mode(dsw::Mode::cheapest));
    CHECK(walks.pair()->distance == 30 && rest(walks) == Answer{{0, 1}});
}

} // namespace

static_assert(!std::is_convertible_v<std::vector<double>, dsw::Costs>);
static_assert(!std::is_convertible_v<std::vector<int64_t>, dsw::Costs>);

TEST(whole_costs_keep_their_value) {
    check_kept(0, 0);
    check_kept(INT64_MAX, INT64_MAX);
    check_kept(UINT64_MAX - 1, UINT64_MAX - 1);
    check_kept(std::round(2.6), 3);
    check_kept(Price{4}, 4);
    const std::atomic<uint32_t> shared{5};
    CHECK(dsw::Cost(shared) == 5u);
    const std::function<uint64_t(uint64_t, uint64_t, uint64_t)> empty;
    CHECK_FAILS(DSW_ERR_INVALID_ARGUMENT, Options().edge_cost(empty));
}

TEST(other_costs_are_refused) {
    for (const double cost : {0.7, 1.5, -1.0, 0x1p64, double(NAN), HUGE_VAL}) check_refused(cost);
    check_refused(-1);
    check_refused(Price{0.7});
    const auto error = caught<dsw::Error>(ways_to_give(0.7)[0]);
    CHECK(std::string(error.what()).find("edge 7") != std::string::npos);
}

TEST(columns_keep_braced_lists_and_temporaries) {
    dsw::DbBuilder builder;
    uint64_t s = 10, t = 20;
    dsw::EdgeColumns assigned;
    assigned.sources = {s, t};
    assigned.targets = std::array<uint64_t, 2>{t, s + 20};
    assigned.labels = std::vector<uint32_t>(2, builder.label("a"));
    assigned.costs = dsw::scale_costs({0.1, 0.2}, 2);
    check_chain(builder, assigned);

    const auto make = [&] { return dsw::EdgeColumns{{}, {s, t}, {t, 30}, {}, {builder.label("a"), 0}, {s, t}}; };
    check_chain(builder, make());

    dsw::Span<uint64_t> copy;
    {
        dsw::Costs original = {s, t}, second = original;
        copy = second;
    }
    scribble();
    CHECK(Ids(copy.begin(), copy.end()) == Ids{10, 20});
}

TEST(columns_borrow_what_has_a_name) {
    Ids values{1, 2};
    const dsw::EdgeColumns columns{values, {values.data(), 2}, dsw::Span<uint64_t>(values), {}, {}, values};
    for (const uint64_t *data :
         {columns.edges.data(), columns.sources.data(), columns.targets.data(), columns.costs.data()})
        CHECK(data == values.data());
}
