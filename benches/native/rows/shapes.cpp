// The shapes of a search for shortest or cheapest walks, each against the floor for the same expression.
#include "shape.hpp"

namespace {

constexpr double BYTES_FOR_A_STATE = 12;
// The allowance leaves out the results, each of which is a vertex's index.
constexpr uint64_t BYTES_FOR_A_RESULT = 4;

// Each source with the first vertex that one matching edge leads to.
Cases neighbours(const Subject &subject) {
    const Csr &csr = subject.stores.csr;
    const States *after = subject.product.after(0, 0, subject.product.starts[0]);
    Cases cases;
    for (Case &ends : subject.cases(201, 1, 0)) {
        const uint64_t source = ends.sources[0];
        for (uint32_t at = csr.bare[0].offsets[source]; at < csr.bare[0].offsets[source + 1]; at++) {
            if (!(after[csr.labels[0][at]] & subject.product.starts[1])) continue;
            cases.push_back({{source}, {csr.bare[0].items[at]}});
            break;
        }
    }
    return cases;
}

// It starts without scratch space, so that all the memory which the search needs is counted.
void bytes_for_each_state(const Subject &subject) {
    const Database &db = subject.stores.built;
    if (const auto release_scratch = IF_PRESENT(dsw_db_release_scratch)) release_scratch(db.get());
    const Owner<dsw_nfa> nfa = parse(subject.expression);
    const Case ends = subject.cases(1, 1, 0)[0];
    const Enumerator walks = Question{0, DSW_ANY_ORDER}.start(db, nfa.get(), ends);
    uint64_t distances[1024], total = 0, results = 0, bytes, states;
    for (size_t count; ok(dsw_enum_next_pair_batch(walks.get(), nullptr, nullptr, distances, 1024, &count, error()));) {
        for (size_t i = 0; i < count; i++) total += distances[i] + 1;
        results += count;
    }
    expect_same(total == subject.floors->bfs_to_all(ends.sources[0]), "dsw and the floor");
    ok(dsw_enum_stat(walks.get(), DSW_STAT_PEAK_BYTES, &bytes, error()));
    ok(dsw_enum_stat(walks.get(), DSW_STAT_STATES_REACHED, &states, error()));
    bytes -= results * BYTES_FOR_A_RESULT;
    const std::string labels = subject.is_plain ? "" : ", with labels";
    report({"Memory" + labels, "Bytes for each vertex and state" + labels, static_cast<double>(bytes) / states,
            "allowance", BYTES_FOR_A_STATE, at_most(1), "B", subject.name});
}

}  // namespace

void search_rows(const Subject &subject) {
    Floors &floors = *subject.floors;
    const std::string section = subject.is_plain ? "Floors" : "Floors, with labels";
    auto row = [&](const Shape &shape) { measure(subject, section, shape); };
    auto cases = [&](size_t count, size_t sources, size_t targets) {
        return [=, &subject] { return subject.cases(count, sources, targets); };
    };
    const Solver bfs = [&](const Case &ends) { return floors.two_way_bfs(ends.pair(), false); };
    const Solver whole_bfs = [&](const Case &ends) { return floors.two_way_bfs(ends.pair(), true); };
    const Solver dijkstra = [&](const Case &ends) { return floors.two_way_dijkstra(ends.pair()); };
    const size_t pairs = subject.pair_count();
    row({"neighbour", "Pair of neighbours", {100}, [&] { return neighbours(subject); }, "two-way BFS", whole_bfs, 10});
    row({"pair_distance", "Pair: distance", {0}, cases(pairs, 1, 1), "two-way BFS", bfs, 1.5});
    row({"pair_any_walk", "Pair: any shortest walk", {1, DSW_ANY_ORDER}, cases(pairs, 1, 1), "two-way BFS", bfs, 1.5});
    row({"pair_100_walks", "Pair: 100 shortest walks", {100}, cases(pairs, 1, 1), "two-way BFS", whole_bfs, 2});
    row({"pair_cheapest", "Pair: cheapest walks", {100, DSW_SORTED, DSW_CHEAPEST}, cases(pairs / 2, 1, 1),
         "two-way Dijkstra", dijkstra, 1.2});

    const Solver to_all = [&](const Case &ends) { return floors.bfs_to_all(ends.sources[0]); };
    auto check_targets = [&](const Case &ends, const Answer &answer) {
        const std::vector<uint32_t> levels = subject.product.levels(subject.stores.csr, ends.sources[0], 0);
        uint64_t weighted = 0;
        for (uint64_t v = 0; v < levels.size(); v++) weighted += levels[v] ? (v + 1) * (levels[v] - 1) : 0;
        expect_same(answer.weighted_distances == weighted, "each target's distance, by a plain search");
    };
    row({"all_distances", "One source to all, any order", {0, DSW_ANY_ORDER}, cases(5, 1, 0),
         "direction-optimising BFS", to_all, 1.5, check_targets});
    row({"all_in_order", "One source to all, sorted", {0}, cases(5, 1, 0), "direction-optimising BFS", to_all, 2.5,
         check_targets});
    row({"all_costs", "One source to all costs", {0, DSW_SORTED, DSW_CHEAPEST}, cases(subject.is_large() ? 1 : 3, 1, 0),
         "Dijkstra", [&](const Case &ends) { return floors.dijkstra_to_all(ends.sources[0]); }, 1});
    benchmark(subject.name, "bytes_per_state", [&] { bytes_for_each_state(subject); });

    const Owner<dsw_nfa> nfa = parse(subject.expression);
    const Solver each_pair = pair_by_pair(solver({1}, subject.stores.built, nfa.get()));
    auto check_pairs = [&](const Case &ends, const Answer &answer) {
        expect_same(answer.total == pair_by_pair(bfs)(ends), "dsw and the two-way BFS");
    };
    row({"two_targets", "One source, two targets", {1}, cases(subject.is_large() && subject.is_deep ? 3 : 11, 1, 2),
         "dsw, pair by pair", each_pair, 1.2, check_pairs});

    // Searches from far apart on a deep graph share next to nothing, and their floors take seconds.
    if (subject.is_deep) return;
    row({"ten_by_ten", "Ten sources, ten targets", {1}, cases(3, 10, 10), "dsw, pair by pair", each_pair, 1,
         check_pairs});
    const Solver shared = [&](const Case &ends) { return floors.shared_bfs(ends.sources); };
    row({"64_sources", "64 sources to all, any order", {0, DSW_ANY_ORDER}, cases(1, 64, 0), "bit-parallel BFS", shared,
         2});
    row({"64_in_order", "64 sources to all, sorted", {0}, cases(1, 64, 0), "bit-parallel BFS", shared, 4});
}
