#include <cmath>

#include "benchmarks.hpp"

Graph social_edges() { return social_graph(scaled(1e6, 100)); }
Graph grid_edges() { return grid_graph(grid_side()); }

const Dataset &social() {
    static const Dataset data(social_edges());
    return data;
}

const std::vector<Pair> &social_pairs() {
    static const std::vector<Pair> pairs = random_pairs(social().graph, PAIR_COUNT);
    return pairs;
}

uint32_t grid_side(double share) { return static_cast<uint32_t>(std::sqrt(share * scaled(1e6, 100))); }

const Dataset &grid() {
    static const Dataset data(grid_edges());
    return data;
}
