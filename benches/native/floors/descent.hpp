// The floors that list paths: depth-first searches that copy each path's edges to a buffer.
#pragma once

#include "adjacency.hpp"
#include "answer.hpp"

// Each search gives the sum of (length + 1) over its paths. With `paths`, it also adds them there.
class Descent {
  public:
    explicit Descent(const Csr &graph);

    // Searches back from the target for distances, and then descends only where the target is in reach.
    uint64_t acyclic_paths(Pair pair, uint32_t max_length, WalkSet *paths = nullptr);
    // Those of 1 to TRAIL_LENGTH edges.
    uint64_t trails(uint32_t source, WalkSet *paths = nullptr);

    // A search stops early once its sum has passed this, or once it has read several times as many edges.
    uint64_t limit = UINT64_MAX;

    static constexpr uint32_t MAX_LENGTH = 6, TRAIL_LENGTH = 4;

  private:
    template <bool CHECKED> void write(uint32_t length, uint32_t last);
    template <bool CHECKED> void extend_acyclic(uint32_t vertex, uint32_t length);
    template <bool CHECKED, uint32_t LENGTH> void extend_trail(uint32_t vertex);

    const Csr &graph;
    // A lower bound on each vertex's distance to the target; for one on the path, more than any length.
    std::vector<uint8_t> remaining;
    std::vector<uint32_t> queue;
    std::vector<uint64_t> buffer;
    uint64_t path[MAX_LENGTH] = {};
    // These differ in type from the buffer, so that the compiler knows that writing a path leaves them alone.
    unsigned long long total = 0, written = 0, edges_read = 0;
    uint32_t target = 0, longest = 0;
    WalkSet *digest = nullptr;
};
