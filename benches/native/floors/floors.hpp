// A floor is a search written by hand for one expression. It finds distances and no walks, it checks
// nothing, and it keeps its scratch space between calls.
#pragma once

#include <functional>
#include <queue>

#include "adjacency.hpp"

// Each search gives the sum of (distance + 1) over the pairs that are joined.
class Floors {
  public:
    virtual ~Floors() = default;

    // Grows the side with fewer edges to read. It stops when the sides meet or, with `whole_level`, at
    // the end of that level, as a search for every tie must.
    virtual uint64_t two_way_bfs(Pair pair, bool whole_level) = 0;
    // Goes bottom-up while the frontier holds a large share of the edges (Beamer, Asanovic and Patterson).
    virtual uint64_t bfs_to_all(uint32_t source) = 0;
    // One bit for each of up to 64 sources (Then and others). It writes each pair, in no order.
    virtual uint64_t shared_bfs(const Vertices &sources) = 0;
    virtual uint64_t two_way_dijkstra(Pair pair) = 0;
    virtual uint64_t dijkstra_to_all(uint32_t source) = 0;
};

// Dijkstra's binary heap. An entry holds a cost above the bits of its node.
using Heap = std::priority_queue<uint64_t, std::vector<uint64_t>, std::greater<>>;
constexpr int NODE_BITS = 24;
constexpr uint64_t NODE_MASK = (uint64_t{1} << NODE_BITS) - 1, FAR = UINT64_MAX / 4;

inline bool goes_bottom_up(size_t frontier_edges, size_t unread_edges, size_t vertex_count) {
    return frontier_edges > unread_edges / 15 && frontier_edges > vertex_count / 4;
}

// The shared search writes its pairs round a buffer of this many.
constexpr size_t PAIR_BUFFER = 2048;
