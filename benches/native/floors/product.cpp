#include "product.hpp"

#include <algorithm>
#include <stdexcept>

Product::Product(const Graph &graph, const Pattern &pattern)
    : starts{1, pattern.finals}, state_count(pattern.state_count), set_count(graph.label_sets.size()) {
    for (auto &side : tables) {
        for (auto &table : side) table.resize(set_count << state_count);
    }
    for (const Pattern::Move &move : pattern.moves) {
        std::vector<bool> wanted(graph.label_names.size(), move.labels.empty());
        for (const std::string &name : move.labels) {
            const auto found = std::find(graph.label_names.begin(), graph.label_names.end(), name);
            if (found == graph.label_names.end()) throw std::runtime_error("the graph lacks the label " + name);
            wanted[found - graph.label_names.begin()] = true;
        }
        for (int side = 0; side < 2; side++) {
            const int way = side ^ move.backward;
            const States from = 1 << (side ? move.to : move.from), to = 1 << (side ? move.from : move.to);
            movers[side][way] |= from;
            for (size_t set = 0; set < set_count; set++) {
                const LabelSet &labels = graph.label_sets[set];
                if (std::none_of(labels.begin(), labels.end(), [&](uint32_t label) { return wanted[label]; })) continue;
                for (size_t states = 0; states < size_t{1} << state_count; states++) {
                    if (states & from) tables[side][way][states * set_count + set] |= to;
                }
            }
        }
    }
}

std::vector<uint32_t> Product::levels(const Csr &graph, uint32_t start, int side) const {
    struct Visit {
        uint32_t vertex, level;
        States states;
    };
    std::vector<uint32_t> found(graph.vertex_count);
    std::vector<States> seen(graph.vertex_count);
    std::vector<Visit> queue{{start, 1, seen[start] = starts[side]}};
    for (size_t head = 0; head < queue.size(); head++) {
        const auto [vertex, level, states] = queue[head];
        if (states & starts[1 - side] && !found[vertex]) found[vertex] = level;
        for (int way = 0; way < 2; way++) {
            if (!(states & movers[side][way])) continue;
            for (uint32_t at = graph.bare[way].offsets[vertex]; at < graph.bare[way].offsets[vertex + 1]; at++) {
                const uint32_t next = graph.bare[way].items[at];
                const States fresh = after(side, way, states)[graph.labels[way][at]] & ~seen[next];
                if (fresh) seen[next] |= fresh, queue.push_back({next, level + 1, fresh});
            }
        }
    }
    return found;
}

bool Product::accepts(const Graph &graph, Pair pair, const uint64_t *edges, size_t length) const {
    uint32_t vertex = pair.source;
    States states = starts[0];
    for (size_t step = 0; step < length; step++) {
        if (edges[step] >= graph.edge_count()) return false;
        const uint32_t source = graph.sources[edges[step]], target = graph.targets[edges[step]];
        const Labels labels = graph.labels[edges[step]];
        states = (source == vertex ? after(0, 0, states)[labels] : 0) |
                 (target == vertex ? after(0, 1, states)[labels] : 0);
        vertex = source == vertex ? target : source;
    }
    return vertex == pair.target && states & starts[1];
}
