// Costs, and edges as columns. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_COLUMNS_HPP
#define DSW_COLUMNS_HPP

#include <cmath>
#include <vector>

#include "core.hpp"

namespace dsw {

/// A cost: a whole number from 0 to UINT64_MAX, given as any type of number. A fraction or a negative
/// number throws when it is used, where a plain conversion would silently change it.
class Cost {
public:
    Cost() = default;
    template <class Number, class = std::enable_if_t<std::is_convertible_v<const Number &, uint64_t>>>
    Cost(const Number &number) {
        if constexpr (std::is_integral_v<Number>) {
            if constexpr (std::is_signed_v<Number>) whole_ = number >= 0;
            if constexpr (sizeof(Number) > sizeof(uint64_t)) whole_ = whole_ && number <= Number(UINT64_MAX);
        } else if constexpr (std::is_convertible_v<const Number &, long double>) {
            const long double real = number;
            whole_ = real >= 0 && real < 0x1p64L && !(std::floor(real) < real);
        }
        if (whole_) value_ = static_cast<uint64_t>(number);
    }
    operator uint64_t() const {
        if (!whole_) refuse("a cost");
        return value_;
    }
    /// The value, or an error that names `edge`.
    uint64_t of(uint64_t edge) const {
        if (!whole_) refuse("the cost of edge " + std::to_string(edge));
        return value_;
    }

private:
    [[noreturn]] static void refuse(const std::string &what) {
        throw Error(DSW_ERR_INVALID_ARGUMENT,
                    what + " is not a whole number from 0 to 2^64 - 1; round fractions with dsw::scale_costs");
    }
    uint64_t value_ = 0;
    bool whole_ = true;
};

/// A column of costs. Those in a braced list are each checked as a Cost.
struct Costs : Span<uint64_t> {
    Costs() = default;
    Costs(std::initializer_list<Cost> costs) : Span(std::vector<uint64_t>(costs.begin(), costs.end())) {}
    template <class U, class = std::enable_if_t<std::is_same_v<U, uint64_t>>>
    Costs(const U *data, size_t size) : Span(data, size) {}
    template <class Items, class = std::enable_if_t<std::is_convertible_v<Items, Span<uint64_t>>>>
    Costs(Items &&items) : Span(std::forward<Items>(items)) {}
};

/// Edges as columns. No `edges`: a builder numbers them. No `label_offsets`: one label an edge;
/// otherwise one more offset than edges. No `costs`: each costs 1.
struct EdgeColumns {
    Span<uint64_t> edges{}, sources{}, targets{};
    Span<size_t> label_offsets{};
    Span<uint32_t> labels{};
    Costs costs{};
};

namespace detail {

template <class Function, class T> void add_columns(Function add, T *handle, const EdgeColumns &in) {
    const size_t count = in.sources.size();
    const auto fits = [&](const auto &column) { return column.empty() || column.size() == count; };
    require(in.targets.size() == count && fits(in.edges) && fits(in.costs), "the columns differ in length");
    require(in.label_offsets.empty()
                ? in.labels.size() == count
                : in.label_offsets.size() == count + 1 && in.label_offsets[count] <= in.labels.size(),
            "the labels need one item an edge, or one more offset than edges, all within them");
    call(add, handle, count, in.edges.data(), in.sources.data(), in.targets.data(), in.label_offsets.data(),
         in.labels.data(), in.costs.data());
}

} // namespace detail

/// Rounds fractional costs to whole units of 10^-decimals. `edges` gives the ids for messages.
inline std::vector<uint64_t> scale_costs(Span<double> costs, uint32_t decimals, Span<uint64_t> edges = {}) {
    detail::require(edges.empty() || edges.size() == costs.size(), "the columns differ in length");
    std::vector<uint64_t> scaled(costs.size());
    detail::call(dsw_scale_costs, costs.size(), edges.data(), costs.data(), decimals, scaled.data());
    return scaled;
}

} // namespace dsw

#endif // DSW_COLUMNS_HPP
