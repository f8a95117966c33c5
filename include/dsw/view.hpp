// Databases that search the host's own arrays in place. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_VIEW_HPP
#define DSW_VIEW_HPP

#include <optional>
#include <vector>

#include "graph.hpp"

namespace dsw {

enum class BlockKind : dsw_block_kind {
    directed = DSW_DIRECTED,
    undirected = DSW_UNDIRECTED,
    symmetric = DSW_SYMMETRIC
};

enum class Array : dsw_array {
    offsets = DSW_OFFSETS,
    neighbours = DSW_NEIGHBOURS,
    edge_ids = DSW_EDGE_IDS,
    labels = DSW_LABELS,
    label_offsets = DSW_LABEL_OFFSETS,
    costs = DSW_COSTS,
    deleted = DSW_DELETED,
    positions = DSW_POSITIONS
};

/// An array of any integer type that a view can read. As with a Span, an array that has a name is
/// borrowed, and a temporary is kept.
class Values {
public:
    template <class T> Values(const T *data, size_t size) : data_(data), size_(size), type_(type_of<T>()) {}
    template <class T> Values(const Span<T> &items) : Values(items.data(), items.size()) {
        kept_ = std::make_shared<const Span<T>>(items);
    }
    template <class Items, class T = detail::ItemOf<Items>,
              class = std::enable_if_t<std::is_integral_v<T> && !std::is_same_v<std::decay_t<Items>, Span<T>>>>
    Values(Items &&items) : Values(static_cast<const Span<T> &>(Span<T>(std::forward<Items>(items)))) {}
    /// `count` bits, the lowest of each byte first.
    static Values bits(const void *bytes, size_t count) {
        Values values(static_cast<const uint8_t *>(bytes), count);
        values.type_ = DSW_BITS;
        return values;
    }

private:
    friend class ViewBuilder;
    template <class T> static constexpr dsw_type type_of() {
        static_assert(std::is_integral_v<T>, "a view reads integers; round fractions with dsw::scale_costs");
        static_assert(sizeof(T) <= 8 && (std::is_unsigned_v<T> || sizeof(T) >= 4),
                      "a view reads unsigned integers of 8 to 64 bits, and signed ones of 32 or 64");
        return std::is_signed_v<T> ? -dsw_type(sizeof(T)) : dsw_type(sizeof(T));
    }
    const void *data_;
    size_t size_;
    dsw_type type_;
    std::shared_ptr<const void> kept_;
};

/// See dsw_view_builder_new. Borrowed arrays must stay as they are while the database or any of its
/// enumerators lives. `owner` is held for exactly that long.
class ViewBuilder : public detail::Owner<dsw_view_builder, dsw_view_builder_free> {
public:
    /// `flags` are the DSW_VIEW_ constants.
    explicit ViewBuilder(uint64_t vertex_count, std::shared_ptr<const void> owner = nullptr, uint32_t flags = 0)
        : ViewBuilder(std::make_shared<Kept>(1, std::move(owner)), vertex_count, flags) {}
    /// The number that stands for `name` in arrays of labels.
    uint32_t label(const std::string &name) {
        return detail::make<uint32_t>(dsw_view_builder_label, get(), detail::text(name));
    }
    /// Starts a block, to which the arrays set next belong. All its edges carry `name`, if there is one.
    void add_block(BlockKind kind, const std::optional<std::string> &name = std::nullopt) {
        detail::call(dsw_view_builder_add_block, get(), dsw_block_kind(kind), name ? detail::text(*name) : nullptr);
    }
    void set_array(Array array, const Values &values, Direction way = Direction::forward) {
        detail::call(dsw_view_builder_set_array, get(), dsw_direction(way), dsw_array(array), keep(values),
                     values.size_, values.type_);
    }
    /// One label for each vertex.
    void set_vertex_labels(const Values &labels) {
        detail::call(dsw_view_builder_set_vertex_labels, get(), nullptr, keep(labels), labels.size_, labels.type_);
    }
    /// The labels of each vertex, as `offsets` divides them.
    void set_vertex_labels(const Values &offsets, const Values &labels) {
        detail::require(offsets.type_ == labels.type_, "the offsets and the labels differ in type");
        detail::require(offsets.size_ > 0 && offsets.size_ - 1 == vertex_count_,
                        "the labels need one more offset than vertices");
        detail::call(dsw_view_builder_set_vertex_labels, get(), keep(offsets), keep(labels), labels.size_,
                     labels.type_);
    }
    void set_cost_decimals(uint32_t decimals) {
        detail::call(dsw_view_builder_set_cost_decimals, get(), decimals);
    }
    Db finish() {
        Db db(detail::make<dsw_db *>(dsw_view_builder_finish, get()));
        kept_.reset();
        return db;
    }

private:
    using Kept = std::vector<std::shared_ptr<const void>>;
    ViewBuilder(std::shared_ptr<Kept> kept, uint64_t vertex_count, uint32_t flags)
        : Owner(create(kept, vertex_count, flags)), kept_(std::move(kept)), vertex_count_(vertex_count) {}
    static dsw_view_builder *create(const std::shared_ptr<Kept> &kept, uint64_t vertex_count, uint32_t flags) {
        detail::Caller call; // Made first: nothing may throw between `new` and the hand-over.
        dsw_view_builder *builder = nullptr;
        call(dsw_view_builder_new, vertex_count, flags, new std::shared_ptr<Kept>(kept),
             detail::destroy<std::shared_ptr<Kept>>, &builder);
        return builder;
    }
    const void *keep(const Values &values) {
        if (kept_) kept_->push_back(values.kept_);
        return values.data_;
    }
    // Shared with the library's context until finish(), which leaves it to the database.
    std::shared_ptr<Kept> kept_;
    uint64_t vertex_count_;
};

} // namespace dsw

#endif // DSW_VIEW_HPP
