// The textbook method: a one-way search of graph x automaton, then every shortest run, with a hash
// set to drop the walks that come up again. It shares nothing with dsw, so it also checks its answers.
#pragma once

#include "adjacency.hpp"
#include "answer.hpp"

struct Transition {
    uint32_t from;
    Labels labels;
    uint32_t to;
};

// It starts in state 0.
struct Automaton {
    uint32_t state_count;
    std::vector<Transition> transitions;
    std::vector<uint32_t> final_states;
};

inline Automaton one_or_more(Labels labels) { return {2, {{0, labels, 1}, {1, labels, 1}}, {1}}; }

class Textbook {
  public:
    explicit Textbook(const Graph &graph);
    WalkSet walks(const Automaton &automaton, Pair pair) const;

  private:
    struct Arc {
        uint32_t edge, target;
        Labels labels;
    };
    Adjacency<Arc> arcs;
};
