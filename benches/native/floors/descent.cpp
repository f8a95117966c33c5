#include "descent.hpp"

#include <algorithm>
#include <cstring>

constexpr size_t BUFFER = 4096;
// A pair with few paths may still take minutes. So reading this many edges counts towards the limit too.
constexpr uint64_t READS_FOR_AN_ID = 8;
constexpr uint8_t ON_PATH = UINT8_MAX;

Descent::Descent(const Csr &graph)
    : graph(graph), remaining(graph.vertex_count), queue(graph.vertex_count), buffer(BUFFER + MAX_LENGTH) {}

// Writes the path in hand, which has `length` edges, and then `last`.
template <bool CHECKED> void Descent::write(uint32_t length, uint32_t last) {
    uint64_t *const to = &buffer[written];
    // A copy of a fixed size is faster than one of the path's own.
    std::memcpy(to, path, sizeof path);
    to[length] = last;
    if (CHECKED) digest->add(to, length + 1);
    written = (written + length + 1) % BUFFER;
    total += length + 2;
}

template <bool CHECKED> void Descent::extend_acyclic(uint32_t vertex, uint32_t length) {
    const uint32_t *const neighbours = graph.bare[0].items.data(), left = longest - length - 1;
    uint8_t *const bounds = remaining.data();
    const uint8_t own_bound = bounds[vertex];
    bounds[vertex] = ON_PATH;
    edges_read += graph.bare[0].degree(vertex);
    for (uint32_t at = graph.bare[0].offsets[vertex], end = graph.bare[0].offsets[vertex + 1]; at < end; at++) {
        if (bounds[neighbours[at]] > left) continue;
        if (neighbours[at] == target) {
            write<CHECKED>(length, graph.edges[0][at]);
        } else if (total <= limit && edges_read / READS_FOR_AN_ID <= limit) {
            path[length] = graph.edges[0][at];
            extend_acyclic<CHECKED>(neighbours[at], length + 1);
        }
    }
    bounds[vertex] = own_bound;
}

uint64_t Descent::acyclic_paths(Pair pair, uint32_t max_length, WalkSet *paths) {
    total = edges_read = 0, target = pair.target, longest = max_length, digest = paths;
    // The widest level would prune only the first step, so it is left out.
    const uint8_t beyond = max_length - 1;
    std::fill(remaining.begin(), remaining.end(), beyond);
    remaining[queue[0] = target] = 0;
    for (size_t head = 0, tail = 1; head < tail && remaining[queue[head]] + 1 < beyond; head++) {
        const uint8_t further = remaining[queue[head]] + 1;
        for (uint32_t before : graph.bare[1].of(queue[head])) {
            if (remaining[before] == beyond) remaining[queue[tail++] = before] = further;
        }
    }
    paths ? extend_acyclic<true>(pair.source, 0) : extend_acyclic<false>(pair.source, 0);
    return edges_read / READS_FOR_AN_ID <= limit ? total : limit + 1;
}

template <bool CHECKED, uint32_t LENGTH> void Descent::extend_trail(uint32_t vertex) {
    const uint32_t *const edges = graph.edges[0].data();
    for (uint32_t at = graph.bare[0].offsets[vertex], end = graph.bare[0].offsets[vertex + 1]; at < end; at++) {
        bool is_used = false;
        for (uint32_t step = 0; step != LENGTH; step++) is_used |= path[step] == edges[at];
        if (is_used) continue;
        write<CHECKED>(LENGTH, edges[at]);
        if constexpr (LENGTH + 1 < TRAIL_LENGTH) {
            path[LENGTH] = edges[at];
            if (total <= limit) extend_trail<CHECKED, LENGTH + 1>(graph.bare[0].items[at]);
        }
    }
}

uint64_t Descent::trails(uint32_t source, WalkSet *paths) {
    total = 0, digest = paths;
    paths ? extend_trail<true, 0>(source) : extend_trail<false, 0>(source);
    return total;
}
