// The floors for expressions with labels. They search graph x automaton, with the automaton written by
// hand and turned into tables before the clock starts.
#pragma once

#include <memory>

#include "floors.hpp"

// A set of states, one bit for each.
using States = uint8_t;

// An expression, and its automaton with the fewest states. It starts in state 0.
struct Pattern {
    struct Move {
        uint32_t from;
        // The edge carries one of these; with none, it is any edge.
        std::vector<std::string> labels;
        uint32_t to;
        bool backward = false;
    };

    std::string expression;
    uint32_t state_count;
    std::vector<Move> moves;
    States finals;
};

// A side is 0 for a search from the source, and 1 from the target. A way is 0 along a vertex's outgoing
// edges, and 1 along its incoming ones.
class Product {
  public:
    Product(const Graph &graph, const Pattern &pattern);

    // The states that follow `states` over an edge, for each of the graph's label sets.
    const States *after(int side, int way, States states) const { return &tables[side][way][states * set_count]; }
    // The states that have a move.
    States movers[2][2] = {};
    // The states that each side starts in.
    States starts[2];
    uint32_t state_count;

    // By a plain search: each vertex's distance + 1, or 0 if no matching walk joins it to `start`.
    std::vector<uint32_t> levels(const Csr &graph, uint32_t start, int side) const;
    // Whether the edges make a matching walk from the pair's source to its target.
    bool accepts(const Graph &graph, Pair pair, const uint64_t *edges, size_t length) const;

  private:
    size_t set_count;
    std::vector<States> tables[2][2];
};

// Labels can make going bottom-up a loss, so both are timed from `sample`, and the faster is kept.
std::unique_ptr<Floors> product_floors(const Csr &graph, const Product &product, uint32_t sample);
