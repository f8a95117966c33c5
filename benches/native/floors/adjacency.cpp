#include "adjacency.hpp"

BareGraph bare_graph(const Graph &graph) {
    return {counting_sort(graph.vertex_count, graph.sources, [&](uint32_t edge) { return graph.targets[edge]; }),
            counting_sort(graph.vertex_count, graph.targets, [&](uint32_t edge) { return graph.sources[edge]; })};
}

Csr::Csr(const Graph &graph) : vertex_count(graph.vertex_count) {
    for (int way = 0; way < 2; way++) {
        const auto &near = way ? graph.targets : graph.sources, &far = way ? graph.sources : graph.targets;
        bare[way] = counting_sort(vertex_count, near, [](uint32_t edge) { return edge; });
        edges[way] = bare[way].items;
        costs[way].resize(near.size());
        labels[way].resize(near.size());
        for (size_t at = 0; at < near.size(); at++) {
            const uint32_t edge = edges[way][at];
            bare[way].items[at] = far[edge];
            costs[way][at] = graph.costs[edge];
            labels[way][at] = graph.labels[edge];
        }
    }
}
