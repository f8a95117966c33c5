#include "textbook.hpp"

#include <unordered_set>

namespace {

constexpr uint32_t NONE = UINT32_MAX;
using Walk = std::vector<uint32_t>;

struct HashWalk {
    size_t operator()(const Walk &walk) const { return hash_sequence(walk.data(), walk.size()); }
};

// For each node of the product, a linked list of the steps that reach it on a shortest run.
struct Predecessors {
    struct Step {
        uint32_t edge, from, next;
    };
    std::vector<uint32_t> heads;
    std::vector<Step> steps;

    void add(uint32_t node, uint32_t edge, uint32_t from) {
        steps.push_back({edge, from, heads[node]});
        heads[node] = static_cast<uint32_t>(steps.size() - 1);
    }
    void collect(uint32_t node, size_t left, Walk &walk, std::unordered_set<Walk, HashWalk> &seen) const {
        if (left == 0) seen.insert(walk);
        for (uint32_t at = heads[node]; at != NONE; at = steps[at].next) {
            walk[left - 1] = steps[at].edge;
            collect(steps[at].from, left - 1, walk, seen);
        }
    }
};

}  // namespace

Textbook::Textbook(const Graph &graph) {
    arcs = counting_sort(graph.vertex_count, graph.sources, [&](uint32_t edge) {
        return Arc{edge, graph.targets[edge], graph.labels[edge]};
    });
}

WalkSet Textbook::walks(const Automaton &automaton, Pair pair) const {
    const uint32_t states = automaton.state_count;
    std::vector<uint32_t> levels((arcs.offsets.size() - 1) * states, NONE), frontier{pair.source * states}, next;
    Predecessors predecessors{levels, {}};
    levels[frontier[0]] = 0;
    std::unordered_set<Walk, HashWalk> seen;
    for (uint32_t level = 0; !frontier.empty(); level++) {
        Walk walk(level);
        for (uint32_t state : automaton.final_states) {
            const uint32_t node = pair.target * states + state;
            if (levels[node] == level) predecessors.collect(node, level, walk, seen);
        }
        if (!seen.empty()) break;
        for (uint32_t node : frontier) {
            for (const Transition &transition : automaton.transitions) {
                if (transition.from != node % states) continue;
                for (const Arc &arc : arcs.of(node / states)) {
                    if (!(arc.labels & transition.labels)) continue;
                    const uint32_t reached = arc.target * states + transition.to;
                    if (levels[reached] == NONE) {
                        levels[reached] = level + 1;
                        next.push_back(reached);
                    }
                    if (levels[reached] == level + 1) predecessors.add(reached, arc.edge, node);
                }
            }
        }
        frontier.swap(next);
        next.clear();
    }
    WalkSet answer;
    for (const Walk &walk : seen) answer.add(walk.data(), walk.size());
    return answer;
}
