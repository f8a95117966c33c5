// The floors for `a*` on a graph with one label: the plain algorithms, with no automaton.
#pragma once

#include <memory>

#include "floors.hpp"

// As Floors::two_way_bfs.
class TwoWayBfs {
  public:
    explicit TwoWayBfs(const BareGraph &graph);
    template <bool WHOLE_LEVEL> uint64_t total(Pair pair);

  private:
    const BareGraph &graph;
    // One bit for each side.
    std::vector<uint8_t> marks;
    std::vector<uint32_t> queues[2];
};

std::unique_ptr<Floors> plain_floors(const Csr &graph);
