// Graphs as the floors hold them: compressed sparse rows of 32-bit numbers.
#pragma once

#include <array>

#include "graphs.hpp"

// The items of vertex v are items[offsets[v]] up to items[offsets[v + 1]].
template <class Item> struct Adjacency {
    std::vector<uint32_t> offsets;
    std::vector<Item> items;

    struct Range {
        const Item *first, *last;
        const Item *begin() const { return first; }
        const Item *end() const { return last; }
    };
    Range of(size_t vertex) const { return {items.data() + offsets[vertex], items.data() + offsets[vertex + 1]}; }
    uint32_t degree(size_t vertex) const { return offsets[vertex + 1] - offsets[vertex]; }
};

// Groups item_of(edge) by ends[edge].
template <class ItemOf> auto counting_sort(uint32_t vertex_count, const std::vector<uint32_t> &ends, ItemOf item_of) {
    Adjacency<decltype(item_of(0))> sorted;
    sorted.offsets.resize(size_t{vertex_count} + 1);
    for (uint32_t end : ends) sorted.offsets[end + 1]++;
    for (uint32_t vertex = 0; vertex < vertex_count; vertex++) sorted.offsets[vertex + 1] += sorted.offsets[vertex];
    std::vector<uint32_t> next(sorted.offsets);
    sorted.items.resize(ends.size());
    for (uint32_t edge = 0; edge < ends.size(); edge++) sorted.items[next[ends[edge]]++] = item_of(edge);
    return sorted;
}

// Each vertex's successors, then its predecessors.
using BareGraph = std::array<Adjacency<uint32_t>, 2>;
BareGraph bare_graph(const Graph &graph);

// A bare graph with columns that lie in the order of its neighbours, for each direction.
struct Csr {
    // The graph must have costs.
    explicit Csr(const Graph &graph);

    uint32_t vertex_count;
    BareGraph bare;
    std::vector<uint32_t> edges[2], costs[2];
    std::vector<Labels> labels[2];
};
