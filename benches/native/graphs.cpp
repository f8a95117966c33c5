#include "graphs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

namespace {

// The standard fixes this engine's output but not its distributions', so those are written out.
class Random {
  public:
    explicit Random(uint64_t seed) : engine(seed) {}
    uint32_t below(size_t bound) { return static_cast<uint32_t>(engine() % bound); }
    double unit() { return static_cast<double>(engine() >> 11) * 0x1p-53; }

  private:
    std::mt19937_64 engine;
};

}  // namespace

void Graph::add(uint32_t source, uint32_t target, Labels edge_labels) {
    sources.push_back(source);
    targets.push_back(target);
    labels.push_back(edge_labels);
    vertex_count = std::max({vertex_count, source + 1, target + 1});
}

std::vector<LabelSet> subsets_of_four() {
    std::vector<LabelSet> sets(16);
    for (uint32_t bits = 0; bits < sets.size(); bits++) {
        for (uint32_t left = bits; left; left &= left - 1) sets[bits].push_back(__builtin_ctz(left));
    }
    return sets;
}

Graph social_graph(uint32_t vertex_count) {
    Random random(1);
    std::vector<uint32_t> scatter(vertex_count);
    std::iota(scatter.begin(), scatter.end(), 0);
    for (uint32_t i = vertex_count; i > 1; i--) std::swap(scatter[i - 1], scatter[random.below(i)]);
    auto draw_end = [&] {
        double u = random.unit();
        return scatter[static_cast<size_t>(vertex_count * (u * u * std::sqrt(u)))];
    };
    constexpr Labels tenths[] = {A, A, A, A, B, B, B, C, C, D};
    Graph graph;
    graph.vertex_count = vertex_count;
    for (size_t edge = 0; edge < size_t{10} * vertex_count; edge++) {
        uint32_t source = draw_end(), target = draw_end();
        graph.add(source, target, tenths[random.below(10)]);
    }
    return graph;
}

Graph diamond_graph(uint32_t count, Labels labels) {
    Graph graph;
    for (uint32_t start = 0; start < 3 * count; start += 3) {
        for (uint32_t middle : {start + 1, start + 2}) {
            graph.add(start, middle, labels);
            graph.add(middle, start + 3, labels);
        }
    }
    return graph;
}

Graph grid_graph(uint32_t side) {
    Graph graph;
    for (uint32_t vertex = 0; vertex < side * side; vertex++) {
        uint32_t row = vertex / side, column = vertex % side;
        if (row > 0) graph.add(vertex, vertex - side, A);
        if (column > 0) graph.add(vertex, vertex - 1, A);
        if (column + 1 < side) graph.add(vertex, vertex + 1, A);
        if (row + 1 < side) graph.add(vertex, vertex + side, A);
    }
    return graph;
}

Graph with_costs(Graph graph) {
    for (size_t edge = graph.costs.size(); edge < graph.edge_count(); edge++) {
        const uint64_t ends = uint64_t{graph.sources[edge]} + graph.targets[edge];
        graph.costs.push_back(100 + (ends * 0x9e3779b97f4a7c15 >> 33) % 1900);
    }
    return graph;
}

Graph with_one_label(Graph graph) {
    graph.labels.assign(graph.edge_count(), 0);
    graph.label_names = {"a"};
    graph.label_sets = {{0}};
    return graph;
}

Graph with_hub(Graph graph, uint32_t hub, uint32_t edge_count) {
    for (uint32_t i = 0; i < edge_count; i++) {
        uint32_t leaf = graph.vertex_count;
        graph.add(i % 2 ? hub : leaf, i % 2 ? leaf : hub, D);
    }
    return graph;
}

Graph disjoint_copies(const Graph &graph, uint32_t count) {
    Graph copies;
    copies.vertex_count = graph.vertex_count * count;
    for (uint32_t base = 0; base < copies.vertex_count; base += graph.vertex_count) {
        for (size_t edge = 0; edge < graph.edge_count(); edge++) {
            copies.add(base + graph.sources[edge], base + graph.targets[edge], graph.labels[edge]);
        }
    }
    return copies;
}

Graph edges_with(const Graph &graph, Labels labels) {
    Graph kept;
    kept.vertex_count = graph.vertex_count;
    for (size_t edge = 0; edge < graph.edge_count(); edge++) {
        if (graph.labels[edge] & labels) kept.add(graph.sources[edge], graph.targets[edge], graph.labels[edge]);
    }
    return kept;
}

std::vector<Pair> random_pairs(const Graph &graph, size_t count, Labels labels) {
    std::vector<bool> eligible(graph.vertex_count, labels == 0);
    for (size_t edge = 0; edge < graph.edge_count(); edge++) {
        if (graph.labels[edge] & labels) eligible[graph.sources[edge]] = true;
    }
    Random random(2);
    std::vector<Pair> pairs;
    while (pairs.size() < count) {
        Pair pair{random.below(graph.vertex_count), random.below(graph.vertex_count)};
        if (pair.source != pair.target && eligible[pair.source] && eligible[pair.target]) pairs.push_back(pair);
    }
    return pairs;
}
