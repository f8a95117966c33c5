// Databases, and how to build one in memory. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_GRAPH_HPP
#define DSW_GRAPH_HPP

#include <optional>
#include <string_view>
#include <vector>

#include "columns.hpp"
#include "host.hpp"

namespace dsw {

enum class Item : dsw_item { vertex = DSW_VERTEX, edge = DSW_EDGE, label = DSW_LABEL };

/// An edge as a database holds it. `labels` are in the database's own numbers; see Db::name.
struct Edge {
    uint64_t source = 0, target = 0, cost = 0;
    bool undirected = false;
    std::vector<uint32_t> labels;
};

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
    /// Maps a saved graph. `path` is UTF-8, and `flags` may be DSW_OPEN_UNCHECKED.
    static Db open(const std::string &path, uint32_t flags = 0) {
        return Db(detail::make<dsw_db *>(dsw_db_open, detail::text(path), flags));
    }
    void save(const std::string &path) const { detail::call(dsw_db_save, get(), detail::text(path)); }

    uint64_t count(Item item) const { return detail::make<uint64_t>(dsw_db_count, get(), dsw_item(item)); }
    std::optional<std::string> name(Item item, uint64_t id) const {
        const char *text = nullptr;
        size_t length = 0;
        if (!detail::call(dsw_db_name, get(), dsw_item(item), id, &text, &length)) return std::nullopt;
        return std::string(text, text + length);
    }
    /// The id of the vertex, edge or label that has this name.
    std::optional<uint64_t> find(Item item, std::string_view text) const {
        uint64_t id = 0;
        if (!detail::call(dsw_db_find, get(), dsw_item(item), text.data(), text.size(), &id)) return std::nullopt;
        return id;
    }
    std::optional<Edge> edge(uint64_t id) const {
        Edge found;
        int32_t undirected = 0;
        const auto read = [&](auto... labels) {
            return dsw_db_edge(get(), id, &found.source, &found.target, &undirected, &found.cost, labels...);
        };
        detail::Caller call;
        found.labels.reserve(1); // A null array would ask only for their number.
        if (!detail::read_all(call, found.labels, read)) return std::nullopt;
        found.undirected = undirected != 0;
        return found;
    }
    uint32_t cost_decimals() const noexcept { return dsw_db_cost_decimals(get()); }
    /// Frees the scratch space that finished queries left with the database.
    void release_scratch() const noexcept { dsw_db_release_scratch(get()); }
};

class DbBuilder : public detail::Owner<dsw_db_builder, dsw_db_builder_free> {
public:
    DbBuilder() : Owner(dsw_db_builder_new()) {}
    /// The number that stands for `name` in add_edges.
    uint32_t label(const std::string &name) {
        return detail::make<uint32_t>(dsw_db_builder_label, get(), detail::text(name));
    }
    void add_vertex(uint64_t vertex) { detail::call(dsw_db_builder_add_vertex, get(), vertex); }
    void add_vertex_labels(uint64_t vertex, Span<std::string> labels) {
        const std::vector<uint32_t> numbers = number(labels);
        detail::call(dsw_db_builder_add_vertex_labels, get(), vertex, numbers.data(), numbers.size());
    }
    void add_edge(uint64_t edge, uint64_t source, uint64_t target, Span<std::string> labels, Cost cost = 1) {
        add_one(dsw_db_builder_add_edges, edge, source, target, labels, cost.of(edge));
    }
    void add_undirected_edge(uint64_t edge, uint64_t one_end, uint64_t other_end, Span<std::string> labels,
                             Cost cost = 1) {
        add_one(dsw_db_builder_add_undirected_edges, edge, one_end, other_end, labels, cost.of(edge));
    }
    void add_edges(const EdgeColumns &columns) {
        detail::add_columns(dsw_db_builder_add_edges, get(), columns);
    }
    void add_undirected_edges(const EdgeColumns &columns) {
        detail::add_columns(dsw_db_builder_add_undirected_edges, get(), columns);
    }
    /// Names vertices or edges. With no `ids`, each id is the number of such names given before it.
    void set_names(Item item, Span<std::string> names, Span<uint64_t> ids = {}) {
        detail::require(ids.empty() || ids.size() == names.size(), "the columns differ in length");
        std::string text;
        std::vector<size_t> offsets{0};
        for (const std::string &name : names) offsets.push_back(text.append(name).size());
        detail::call(dsw_db_builder_set_names, get(), dsw_item(item), names.size(), ids.data(), text.data(),
                     offsets.data());
    }
    void set_cost_decimals(uint32_t decimals) { detail::call(dsw_db_builder_set_cost_decimals, get(), decimals); }
    Db finish() { return Db(detail::make<dsw_db *>(dsw_db_builder_finish, get())); }

private:
    std::vector<uint32_t> number(const Span<std::string> &labels) {
        std::vector<uint32_t> numbers;
        for (const std::string &name : labels) numbers.push_back(label(name));
        return numbers;
    }
    template <class Function>
    void add_one(Function add, uint64_t edge, uint64_t source, uint64_t target, const Span<std::string> &labels,
                 uint64_t cost) {
        const std::vector<uint32_t> numbers = number(labels);
        const size_t offsets[] = {0, numbers.size()};
        detail::call(add, get(), size_t{1}, &edge, &source, &target, offsets, numbers.data(), &cost);
    }
};

} // namespace dsw

#endif // DSW_GRAPH_HPP
