#include "question.hpp"

#include <set>

#include "harness.hpp"

namespace {

constexpr size_t BATCH = 2048, EDGE_CAPACITY = 1 << 16;
uint64_t edges[EDGE_CAPACITY], sources[BATCH], targets[BATCH], distances[BATCH];
size_t offsets[BATCH + 1];

template <class Id> bool has_repeats(const std::vector<Id> &ids) {
    return std::set<Id>(ids.begin(), ids.end()).size() < ids.size();
}

void check_walk(const Question &question, const Subject &subject, Pair pair, const Vertices &walk, uint64_t distance) {
    const Graph &graph = subject.stores.graph;
    expect_same(subject.product.accepts(graph, pair, walk.data(), walk.size()), "a walk does not match");
    uint64_t sum = 0;
    std::vector<uint32_t> vertices{pair.source};
    for (uint64_t edge : walk) {
        sum += question.mode == DSW_CHEAPEST ? graph.costs[edge] : 1;
        vertices.push_back(graph.sources[edge] == vertices.back() ? graph.targets[edge] : graph.sources[edge]);
    }
    expect_same(sum == distance, "a walk's distance and the sum over its edges");
    // The rows with a path mode have different end points, so a path of any mode there repeats no vertex.
    expect_same(question.path_mode == DSW_WALK || !has_repeats(vertices), "a path repeats a vertex");
}

}  // namespace

Enumerator Question::start(const Database &db, const dsw_nfa *nfa, const Case &ends) const {
    const Owner<dsw_options> owner{dsw_options_new(), dsw_options_free};
    dsw_options *const options = owner.get();
    dsw_error *const message = error();
    ok(dsw_options_set_mode(options, mode, message));
    ok(dsw_options_set_walks_per_pair(options, walks_per_pair, message));
    if (max_length != DSW_NO_LIMIT) ok(dsw_options_set_max_length(options, max_length, message));
    // A release without this option always sorts, which is one of the orders that were asked for.
    if (const auto set_order = IF_PRESENT(dsw_options_set_order); set_order && order != DSW_SORTED) {
        ok(set_order(options, order, message));
    }
    if (path_mode != DSW_WALK) ok(REQUIRED(dsw_options_set_path_mode)(options, path_mode, message));
    if (groups != 1) ok(REQUIRED(dsw_options_set_groups)(options, groups, message));
    dsw_enum *walks;
    ok(dsw_enum_new_between(db.get(), nfa, ends.sources.data(), ends.sources.size(), ends.targets.data(),
                            ends.targets.empty() ? DSW_ALL_VERTICES : ends.targets.size(), options, &walks, message));
    return {walks, dsw_enum_free};
}

uint64_t Question::total(const Database &db, const dsw_nfa *nfa, const Case &ends) const {
    const Enumerator owner = start(db, nfa, ends);
    dsw_enum *const walks = owner.get();
    dsw_error *const message = error();
    uint64_t sum = 0, distance;
    size_t count;
    if (walks_per_pair == 0) {
        while (ok(dsw_enum_next_pair_batch(walks, nullptr, nullptr, distances, BATCH, &count, message))) {
            for (size_t i = 0; i < count; i++) sum += distances[i] + 1;
        }
    } else if (walks_per_pair == DSW_NO_LIMIT) {
        while (ok(dsw_enum_next_batch(walks, edges, EDGE_CAPACITY, offsets, BATCH / 2, nullptr, nullptr, nullptr,
                                      nullptr, nullptr, &count, message))) {
            sum += offsets[count] + count;
        }
    } else if (ends.sources.size() == 1 && ends.targets.size() == 1) {
        if (ok(dsw_enum_pair(walks, nullptr, nullptr, &distance, message))) sum = distance + 1;
        while (ok(dsw_enum_next(walks, edges, EDGE_CAPACITY, &count, message))) {}
    } else {
        // Sets of end points are asked for one shortest walk a pair.
        while (ok(dsw_enum_next(walks, edges, EDGE_CAPACITY, &count, message))) sum += count + 1;
    }
    return sum;
}

Answer Question::inspect(const Subject &subject, const dsw_nfa *nfa, const Case &ends) const {
    const Enumerator walks = start(subject.stores.built, nfa, ends);
    Answer answer;
    size_t count;
    if (walks_per_pair == 0) {
        while (ok(dsw_enum_next_pair_batch(walks.get(), nullptr, targets, distances, BATCH, &count, error()))) {
            for (size_t i = 0; i < count; i++) {
                answer.total += distances[i] + 1;
                answer.weighted_distances += (targets[i] + 1) * distances[i];
            }
        }
        return answer;
    }
    std::set<std::pair<uint64_t, uint64_t>> pairs;
    std::set<std::pair<uint64_t, Vertices>> seen;
    uint64_t last_distance = 0;
    while (ok(dsw_enum_next_batch(walks.get(), edges, EDGE_CAPACITY, offsets, BATCH, nullptr, sources, targets,
                                  distances, nullptr, &count, error()))) {
        for (size_t i = 0; i < count; i++) {
            answer.walks.add(edges + offsets[i], offsets[i + 1] - offsets[i]);
            answer.sum_of_walk_distances += distances[i];
            if (walks_per_pair == DSW_NO_LIMIT) {
                answer.total += distances[i] + 1;
                continue;
            }
            const Vertices walk(edges + offsets[i], edges + offsets[i + 1]);
            const Pair pair{static_cast<uint32_t>(sources[i]), static_cast<uint32_t>(targets[i])};
            check_walk(*this, subject, pair, walk, distances[i]);
            expect_same(seen.emplace(pair.source, walk).second, "a walk comes twice");
            if (pairs.emplace(pair.source, pair.target).second) {
                answer.total += distances[i] + 1;
            } else {
                const bool is_in_order = groups == 1 ? distances[i] == last_distance : distances[i] >= last_distance;
                expect_same(is_in_order, "a walk's distance and that of the walk before it");
            }
            last_distance = distances[i];
        }
    }
    return answer;
}
