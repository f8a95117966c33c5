// The time from firing a cancel token to the return of the call that it stops. A timer's signal
// fires the token on the working thread, so no second thread has to be scheduled.
#include <sys/time.h>

#include <algorithm>
#include <atomic>
#include <csignal>

#include "benchmarks.hpp"

namespace {

const Owner<dsw_cancel_token> token{dsw_cancel_token_new(), dsw_cancel_token_free};
std::atomic<double> fired_at;

void fire(int) {
    fired_at = now();
    dsw_cancel_token_fire(token.get());
}

// A delay of 0 stops the timer.
void fire_after(double delay) {
    const auto microseconds = static_cast<long>(delay * 1e6);
    const itimerval timer{{0, 0}, {microseconds / 1000000, microseconds % 1000000}};
    std::signal(SIGALRM, fire);
    setitimer(ITIMER_REAL, &timer, nullptr);
}

Query cancellable(const std::string &expression, uint64_t walks_per_pair = DSW_NO_LIMIT) {
    Query query(expression, walks_per_pair);
    ok(dsw_options_set_cancel_token(query.options(), token.get(), error()));
    return query;
}

// Fires at moments spread evenly over `call`, which gets what `prepare` made.
void worst_latency(const std::string &work, const std::function<dsw_status(Enumerator &)> &call,
                   const std::function<Enumerator()> &prepare = no_enumerator) {
    auto latency_after = [&](double delay, double &duration) {
        Enumerator walks = prepare();
        fired_at = 0;
        const double start = now();
        fire_after(delay);
        const dsw_status status = call(walks);
        const double end = now();
        fire_after(0);
        dsw_cancel_token_reset(token.get());
        if (status != DSW_ERR_CANCELLED) ok(status);
        duration = end - start;
        // A call that ran on to its end after the firing counts too.
        return fired_at > 0 ? std::max(0.0, end - fired_at) : 0;
    };
    double whole, part;
    for (int run = 0; run < 2; run++) latency_after(0, whole);
    constexpr size_t MOMENTS = 20;
    auto times = race({{MOMENTS, [&](size_t i) { return latency_after(whole * (i + 0.5) / MOMENTS, part); }, 1}});
    report({"Cancelling, worst of 20", work, *std::max_element(times[0].begin(), times[0].end()), "goal", 1e-3,
            at_most()});
}

void in_pair_search() {
    const Query query = cancellable("a+");
    const Dataset &data = grid();
    worst_latency("Search, Grid between opposite corners",
                  [&](Enumerator &walks) { return query.try_start(data.db, end_to_end(data.graph), walks); });
}

void in_search_to_all() {
    const Query query = cancellable("(a|b|c|d)*", 0);
    const uint32_t source = social().graph.sources[0];
    worst_latency("Search, Social from one source to all", [&](Enumerator &walks) {
        uint64_t distances[1024];
        size_t count;
        dsw_status status = query.try_start_from(social().db, source, walks);
        while (status == DSW_OK) {
            status = dsw_enum_next_pair_batch(walks.get(), nullptr, nullptr, distances, 1024, &count, error());
        }
        return status;
    });
}

void in_count() {
    const Query query = cancellable("a+");
    const Dataset data(grid_graph(grid_side(0.25)));
    auto count = [](Enumerator &walks) {
        char digits[4096];
        size_t size;
        return dsw_enum_count_decimal(walks.get(), digits, sizeof digits, &size, error());
    };
    worst_latency("Count, a quarter of Grid", count, [&] { return query.start(data.db, end_to_end(data.graph)); });
}

void in_enumeration() {
    const Query query = cancellable("a+");
    const Dataset data(diamond_graph(20, A));
    const size_t capacity = scaled(1 << 20, 64);
    std::vector<uint64_t> edges(40 * capacity);
    std::vector<size_t> offsets(capacity + 1);
    auto read_batch = [&](Enumerator &walks) {
        size_t count;
        return dsw_enum_next_batch(walks.get(), edges.data(), edges.size(), offsets.data(), capacity, nullptr, nullptr,
                                   nullptr, nullptr, nullptr, &count, error());
    };
    worst_latency("Enumeration, one batch of " + with_commas(capacity) + " walks", read_batch,
                  [&] { return query.start(data.db, end_to_end(data.graph)); });
}

}  // namespace

Benchmarks cancel_benchmarks() {
    return {{"cancel_pair", in_pair_search},
            {"cancel_distances", in_search_to_all},
            {"cancel_count", in_count},
            {"cancel_enumeration", in_enumeration}};
}
