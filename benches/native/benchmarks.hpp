// The benchmarks that have a made-up graph of their own, and the data that they share.
#pragma once

#include "floors/plain.hpp"
#include "harness.hpp"
#include "library.hpp"

struct Benchmark {
    std::string name;
    std::function<void()> run;
};
using Benchmarks = std::vector<Benchmark>;

Benchmarks search_benchmarks();
Benchmarks enumeration_benchmarks();
Benchmarks scaling_benchmarks();
Benchmarks cancel_benchmarks();
Benchmarks opening_benchmarks();
Benchmarks cold_benchmarks();

constexpr size_t PAIR_COUNT = 200;

struct Dataset {
    explicit Dataset(Graph edges) : graph(std::move(edges)), bare(bare_graph(graph)), db(build_database(graph)) {}

    Graph graph;
    BareGraph bare;
    Database db;
};

Graph social_edges();
Graph grid_edges();

// Each is made when it is first asked for.
const Dataset &social();
const Dataset &grid();
const std::vector<Pair> &social_pairs();
// The side of a grid with this share of the full grid's edges.
uint32_t grid_side(double share = 1);

// Searches for each pair and reads all its walks.
inline Runner all_walks(const Query &query, const Database &db, const std::vector<Pair> &pairs) {
    return timed(pairs.size(), [&](size_t index) { query.read_walks(db, pairs[index]); });
}
