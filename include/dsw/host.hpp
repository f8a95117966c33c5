// The callbacks by which a database reads the host's own storage. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_HOST_HPP
#define DSW_HOST_HPP

#include <functional>
#include <optional>

#include "columns.hpp"

namespace dsw {

/// The edges that a search wants; see dsw_edges_fn. It lasts for one callback, as do the sinks.
struct EdgeRequest {
    Span<uint64_t> vertices;
    Direction direction;
    Span<uint32_t> labels;
    bool all_edges, costs;
};

class EdgeSink {
public:
    explicit EdgeSink(dsw_edge_sink *sink) : sink_(sink) {}
    void add(const EdgeColumns &columns) { detail::add_columns(dsw_edge_sink_add, sink_, columns); }

private:
    dsw_edge_sink *sink_;
};

class VertexSink {
public:
    explicit VertexSink(dsw_vertex_sink *sink) : sink_(sink) {}
    void add(Span<uint64_t> ids) { detail::call(dsw_vertex_sink_add, sink_, ids.data(), ids.size()); }

private:
    dsw_vertex_sink *sink_;
};

/// How a database reads the host's own storage. The first two are required; see dsw_host_builder.
struct HostStore {
    std::function<std::optional<uint32_t>(const std::string &name)> find_label;
    std::function<void(const EdgeRequest &, EdgeSink &)> outgoing, incoming;
    std::function<bool(uint64_t vertex)> has_vertex;
    std::function<void(VertexSink &)> list_vertices;
    std::function<uint64_t(const EdgeRequest &)> estimate;
    /// Sets carries[i * labels.size() + j] to 1 if vertices[i] has labels[j].
    std::function<void(Span<uint64_t> vertices, Span<uint32_t> labels, uint8_t *carries)> vertex_labels{};
};

namespace detail {

struct HostBuilder : Owner<dsw_host_builder, dsw_host_builder_free> {
    explicit HostBuilder(const HostStore &store) : Owner(dsw_host_builder_new()) {
        if (store.find_label) call(dsw_host_builder_set_find_label, get(), find_label);
        if (store.outgoing) call(dsw_host_builder_set_edges, get(), DSW_FORWARD, serve<dsw_edge_sink>);
        if (store.incoming) call(dsw_host_builder_set_edges, get(), DSW_BACKWARD, serve<dsw_edge_sink>);
        if (store.has_vertex) call(dsw_host_builder_set_has_vertex, get(), has_vertex);
        if (store.list_vertices) call(dsw_host_builder_set_list_vertices, get(), list_vertices);
        if (store.estimate) call(dsw_host_builder_set_estimate, get(), serve<uint64_t>);
        if (store.vertex_labels) call(dsw_host_builder_set_vertex_labels, get(), vertex_labels);
    }

    static const HostStore &of(void *context) { return *static_cast<const HostStore *>(context); }
    static int32_t find_label(void *context, const char *name, uint32_t *label) noexcept {
        return guard([&] {
            const std::optional<uint32_t> found = of(context).find_label(name);
            *label = found.value_or(0);
            return found ? 1 : 0;
        });
    }
    static int32_t has_vertex(void *context, uint64_t vertex) noexcept {
        return guard([&] { return of(context).has_vertex(vertex) ? 1 : 0; });
    }
    static int32_t list_vertices(void *context, dsw_vertex_sink *out) noexcept {
        VertexSink sink(out);
        return guard([&] {
            of(context).list_vertices(sink);
            return 0;
        });
    }
    static int32_t vertex_labels(void *context, const uint64_t *vertices, size_t vertex_count,
                                 const uint32_t *labels, size_t label_count, uint8_t *carries) noexcept {
        return guard([&] {
            of(context).vertex_labels({vertices, vertex_count}, {labels, label_count}, carries);
            return 0;
        });
    }
    template <class Out>
    static int32_t serve(void *context, const uint64_t *vertices, size_t vertex_count, dsw_direction way,
                         const uint32_t *labels, size_t label_count, uint32_t flags, Out *out) noexcept {
        const EdgeRequest request{{vertices, vertex_count},
                                  Direction(way),
                                  {labels, label_count},
                                  (flags & DSW_WANT_ALL_EDGES) != 0,
                                  (flags & DSW_WANT_COSTS) != 0};
        return guard([&] {
            answer(of(context), request, out);
            return 0;
        });
    }
    static void answer(const HostStore &store, const EdgeRequest &request, uint64_t *estimate) {
        *estimate = store.estimate(request);
    }
    static void answer(const HostStore &store, const EdgeRequest &request, dsw_edge_sink *out) {
        EdgeSink sink(out);
        (request.direction == Direction::forward ? store.outgoing : store.incoming)(request, sink);
    }
};

} // namespace detail

} // namespace dsw

#endif // DSW_HOST_HPP
