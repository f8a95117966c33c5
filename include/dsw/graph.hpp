// Databases: built in memory, or read from the host's own storage. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_GRAPH_HPP
#define DSW_GRAPH_HPP

#include <optional>
#include <vector>

#include "columns.hpp"
#include "host.hpp"

namespace dsw {

class Db : public detail::Owner<dsw_db, dsw_db_free> {
public:
    /// Takes over a handle from the C interface.
    explicit Db(dsw_db *handle) : Owner(handle) {}
    static Db from_host(HostStore store) {
        detail::Caller call;
        const detail::HostBuilder builder(store);
        dsw_db *db = nullptr;
        call(dsw_host_builder_finish, builder.get(), new HostStore(std::move(store)),
             detail::destroy<HostStore>, &db);
        return Db(db);
    }
};

class DbBuilder : public detail::Owner<dsw_db_builder, dsw_db_builder_free> {
public:
    DbBuilder() : Owner(dsw_db_builder_new()) {}
    /// The number that stands for `name` in add_edges.
    uint32_t label(const std::string &name) {
        return detail::make<uint32_t>(dsw_db_builder_label, get(), detail::text(name));
    }
    void add_vertex(uint64_t vertex) { detail::call(dsw_db_builder_add_vertex, get(), vertex); }
    void add_edge(uint64_t edge, uint64_t source, uint64_t target, Span<std::string> labels, Cost cost = 1) {
        const uint64_t whole = cost.of(edge);
        std::vector<uint32_t> numbers;
        for (const std::string &name : labels) numbers.push_back(label(name));
        const size_t offsets[] = {0, numbers.size()};
        add_edges({{&edge, 1}, {&source, 1}, {&target, 1}, offsets, numbers, {&whole, 1}});
    }
    void add_edges(const EdgeColumns &columns) {
        detail::add_columns(dsw_db_builder_add_edges, get(), columns);
    }
    Db finish() { return Db(detail::make<dsw_db *>(dsw_db_builder_finish, get())); }
};

} // namespace dsw

#endif // DSW_GRAPH_HPP
