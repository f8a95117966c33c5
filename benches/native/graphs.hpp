// The benchmarks' graphs. Those that are made up come from seeds, so that every run sees the same ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

// The number of one of a graph's label sets. In a made-up graph, its bits stand for a, b, c and d.
using Labels = uint16_t;
constexpr Labels A = 1, B = 2, C = 4, D = 8;

using LabelSet = std::vector<uint32_t>;
std::vector<LabelSet> subsets_of_four();

// An edge list. Vertices are numbered from 0, and an edge's id is its position.
struct Graph {
    uint32_t vertex_count = 0;
    std::vector<uint32_t> sources, targets;
    std::vector<Labels> labels;
    // Empty, or one for each edge.
    std::vector<uint32_t> costs;
    std::vector<std::string> label_names{"a", "b", "c", "d"};
    std::vector<LabelSet> label_sets = subsets_of_four();

    size_t edge_count() const { return sources.size(); }
    void add(uint32_t source, uint32_t target, Labels edge_labels);
};

using Vertices = std::vector<uint64_t>;

struct Pair {
    uint32_t source, target;
};

// Ten edges a vertex, with skewed degrees and one of four labels an edge.
Graph social_graph(uint32_t vertex_count);
// A row of diamonds, with 2^count walks from the first vertex to the last.
Graph diamond_graph(uint32_t count, Labels labels);
// A square in which each vertex has an `a` edge to each of its four neighbours.
Graph grid_graph(uint32_t side);
// Reads lines of `source target`, or CSV under a header that names the columns `source`, `target` and
// perhaps `label` or `labels` (joined by `|`) and `cost`. Vertices are numbered as they first appear.
Graph read_graph(const std::string &path);

// If the graph has no costs, gives it some from 100 to 1999, the same both ways between two vertices.
Graph with_costs(Graph graph);
// Gives every edge the label `a` and no other.
Graph with_one_label(Graph graph);
// Adds `d` edges between `hub` and new vertices, half of them in each direction.
Graph with_hub(Graph graph, uint32_t hub, uint32_t edge_count);
Graph disjoint_copies(const Graph &graph, uint32_t count);
// For a made-up graph: the edges that carry one of `labels`.
Graph edges_with(const Graph &graph, Labels labels);

inline Pair end_to_end(const Graph &graph) { return {0, graph.vertex_count - 1}; }
// Pairs of distinct vertices, drawn uniformly from all, or from those with an edge in `labels`.
std::vector<Pair> random_pairs(const Graph &graph, size_t count, Labels labels = 0);
