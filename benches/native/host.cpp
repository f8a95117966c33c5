#include "host.hpp"

#include <algorithm>
#include <utility>

HostArrays::HostArrays(const Graph &graph) : label_names(graph.label_names) {
    auto arcs_to = [&](const std::vector<uint32_t> &neighbours) {
        return [&](uint32_t edge) { return Arc{edge, neighbours[edge], graph.label_sets[graph.labels[edge]][0]}; };
    };
    arcs[DSW_FORWARD] = counting_sort(graph.vertex_count, graph.sources, arcs_to(graph.targets));
    arcs[DSW_BACKWARD] = counting_sort(graph.vertex_count, graph.targets, arcs_to(graph.sources));
}

namespace {

using Arc = HostArrays::Arc;

int32_t find_label(void *context, const char *name, uint32_t *label) {
    const std::vector<std::string> &names = static_cast<const HostArrays *>(context)->label_names;
    *label = std::find(names.begin(), names.end(), name) - names.begin();
    return *label < names.size();
}

int32_t hand_over_edges(void *context, const uint64_t *vertices, size_t vertex_count, dsw_direction direction,
                        const uint32_t *labels, size_t label_count, uint32_t flags, dsw_edge_sink *sink) {
    uint32_t wanted = flags & DSW_WANT_ALL_EDGES ? UINT32_MAX : 0;
    for (size_t i = 0; i < label_count; i++) wanted |= uint32_t{1} << labels[i];

    constexpr size_t PIECE = 256;
    uint64_t edges[PIECE], near[PIECE], far[PIECE];
    uint32_t edge_labels[PIECE];
    size_t count = 0;
    auto send = [&] {
        const bool forward = direction == DSW_FORWARD;
        return dsw_edge_sink_add(sink, std::exchange(count, 0), edges, forward ? near : far, forward ? far : near,
                                 nullptr, edge_labels, nullptr, nullptr);
    };
    for (size_t i = 0; i < vertex_count; i++) {
        for (Arc arc : static_cast<const HostArrays *>(context)->arcs[direction].of(vertices[i])) {
            edges[count] = arc.edge;
            near[count] = vertices[i];
            far[count] = arc.neighbour;
            edge_labels[count] = arc.label;
            count += wanted >> arc.label & 1;
            if (count == PIECE && send() != DSW_OK) return 1;
        }
    }
    return send();
}

int32_t sum_degrees(void *context, const uint64_t *vertices, size_t vertex_count, dsw_direction direction,
                    const uint32_t *, size_t, uint32_t, uint64_t *estimate) {
    const Adjacency<Arc> &arcs = static_cast<const HostArrays *>(context)->arcs[direction];
    *estimate = 0;
    for (size_t i = 0; i < vertex_count; i++) *estimate += arcs.degree(vertices[i]);
    return 0;
}

}  // namespace

Database host_database(const HostArrays &arrays, bool with_estimate) {
    Owner<dsw_host_builder> builder{dsw_host_builder_new(), dsw_host_builder_free};
    ok(dsw_host_builder_set_find_label(builder.get(), find_label, error()));
    for (dsw_direction direction : {DSW_FORWARD, DSW_BACKWARD}) {
        ok(dsw_host_builder_set_edges(builder.get(), direction, hand_over_edges, error()));
    }
    if (with_estimate) ok(dsw_host_builder_set_estimate(builder.get(), sum_degrees, error()));
    dsw_db *db;
    ok(dsw_host_builder_finish(builder.get(), const_cast<HostArrays *>(&arrays), nullptr, &db, error()));
    return {db, dsw_db_free};
}
