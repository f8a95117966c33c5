// Automata, and the options and end points of a query. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_QUERY_HPP
#define DSW_QUERY_HPP

#include <algorithm>
#include <chrono>
#include <functional>
#include <vector>

#include "columns.hpp"

namespace dsw {

class CancelToken : public detail::Owner<dsw_cancel_token, dsw_cancel_token_free> {
public:
    CancelToken() : Owner(dsw_cancel_token_new()) {}
    void fire() const noexcept { dsw_cancel_token_fire(get()); }
    void reset() const noexcept { dsw_cancel_token_reset(get()); }
};

enum class Mode : dsw_mode { shortest = DSW_SHORTEST, cheapest = DSW_CHEAPEST };
enum class PathMode : dsw_path_mode {
    walk = DSW_WALK,
    trail = DSW_TRAIL,
    acyclic = DSW_ACYCLIC,
    simple = DSW_SIMPLE
};
enum class Order : dsw_order { sorted = DSW_SORTED, any = DSW_ANY_ORDER };

namespace detail {

template <class Test, class... Ids> int32_t test(void *context, Ids... ids) noexcept {
    return guard([&] { return (*static_cast<const Test *>(context))(ids...) ? 1 : 0; });
}

/// The options that Walks itself acts on.
struct Reading {
    bool vertices = false, multiplicities = false, places = false, any_order = false, ahead = true;
};

} // namespace detail

/// Each setter is the dsw_options_set_ function of its name. Enumerators keep the callbacks alive.
class Options : public detail::Owner<dsw_options, dsw_options_free> {
public:
    using EdgeTest = std::function<bool(uint64_t edge, uint64_t from, uint64_t to)>;
    using VertexTest = std::function<bool(uint64_t vertex)>;
    using EdgeCost = std::function<Cost(uint64_t edge, uint64_t from, uint64_t to)>;
    /// Returns true to go on. False stops the call that is running, with DSW_ERR_CANCELLED.
    using Progress = std::function<bool(uint64_t work)>;

    Options() : Owner(dsw_options_new()) {}
    Options &mode(Mode value) { return set(dsw_options_set_mode, dsw_mode(value)); }
    Options &path_mode(PathMode value) { return set(dsw_options_set_path_mode, dsw_path_mode(value)); }
    Options &groups(uint64_t count) { return set(dsw_options_set_groups, count); }
    Options &order(Order value) {
        set(dsw_options_set_order, dsw_order(value));
        reading_.any_order = value == Order::any;
        return *this;
    }
    Options &max_length(uint64_t edges) { return set(dsw_options_set_max_length, edges); }
    Options &walks_per_pair(uint64_t walks) { return set(dsw_options_set_walks_per_pair, walks); }
    Options &memory_budget(uint64_t bytes) { return set(dsw_options_set_memory_budget, bytes); }
    Options &cancel_token(const CancelToken &token) { return set(dsw_options_set_cancel_token, token.get()); }
    Options &timeout(std::chrono::duration<double, std::micro> time) {
        const double micros = std::max(time.count(), 0.0);
        return set(dsw_options_set_timeout_us, micros < 1e19 ? uint64_t(micros) : DSW_NO_LIMIT);
    }
    Options &predicate(const std::string &name, EdgeTest test) {
        return give(std::move(test), dsw_options_set_predicate, detail::text(name), test_edge);
    }
    Options &vertex_predicate(const std::string &name, VertexTest test) {
        return give(std::move(test), dsw_options_set_vertex_predicate, detail::text(name), test_vertex);
    }
    Options &edge_filter(EdgeTest test) {
        return give(std::move(test), dsw_options_set_edge_filter, test_edge);
    }
    Options &vertex_filter(VertexTest test) {
        return give(std::move(test), dsw_options_set_vertex_filter, test_vertex);
    }
    Options &edge_cost(EdgeCost cost) { return give(std::move(cost), dsw_options_set_edge_cost, price); }
    Options &progress(Progress callback) { return give(std::move(callback), dsw_options_set_progress, report); }
    /// Fills Walk::vertices.
    Options &vertices(bool wanted = true) {
        reading_.vertices = wanted;
        return *this;
    }
    /// Fills Walk::multiplicity.
    Options &multiplicities(bool wanted = true) {
        reading_.multiplicities = wanted;
        return *this;
    }
    /// With false, Walks finds each walk only when it is asked for. Walks::next_binding needs that, and it
    /// suits a query whose next path may take long.
    Options &read_ahead(bool wanted) {
        reading_.ahead = wanted;
        return *this;
    }

private:
    friend class Walks;
    static constexpr dsw_edge_test_fn test_edge = detail::test<EdgeTest, uint64_t, uint64_t, uint64_t>;
    static constexpr dsw_vertex_test_fn test_vertex = detail::test<VertexTest, uint64_t>;
    static int32_t report(void *context, uint64_t work) noexcept {
        const Progress &goes_on = *static_cast<const Progress *>(context);
        return detail::guard([&] { return goes_on(work) ? 0 : 1; }, DSW_ERR_CANCELLED);
    }
    static int32_t price(void *context, uint64_t edge, uint64_t from, uint64_t to, uint64_t *cost) noexcept {
        return detail::guard([&] {
            *cost = (*static_cast<const EdgeCost *>(context))(edge, from, to).of(edge);
            return 0;
        });
    }
    template <class Setter, class Value> Options &set(Setter setter, Value value) {
        detail::call(setter, get(), value);
        return *this;
    }
    template <class Callback, class Setter, class... Args>
    Options &give(Callback callback, Setter setter, Args... args) {
        detail::require(bool(callback), "the callback is empty");
        detail::Caller call; // Made first: nothing may throw between `new` and the hand-over.
        call(setter, get(), args..., new Callback(std::move(callback)), detail::destroy<Callback>);
        return *this;
    }
    detail::Reading reading_;
};

class Nfa : public detail::Owner<dsw_nfa, dsw_nfa_free> {
public:
    /// Takes over a handle from the C interface.
    explicit Nfa(dsw_nfa *handle) : Owner(handle) {}
    static Nfa parse(const std::string &expression) {
        return Nfa(detail::make<dsw_nfa *>(dsw_nfa_parse, detail::text(expression)));
    }
    /// Parses a GQL or Cypher path pattern that has no prefix.
    static Nfa parse_gql(const std::string &pattern) {
        return Nfa(detail::make<dsw_nfa *>(dsw_nfa_parse_gql, detail::text(pattern), nullptr));
    }
    /// Parses any such pattern, and sets `options` as its prefix says.
    static Nfa parse_gql(const std::string &pattern, Options &options) {
        return Nfa(detail::make<dsw_nfa *>(dsw_nfa_parse_gql, detail::text(pattern), options.get()));
    }
};

class NfaBuilder : public detail::Owner<dsw_nfa_builder, dsw_nfa_builder_free> {
public:
    explicit NfaBuilder(uint32_t state_count) : Owner(dsw_nfa_builder_new(state_count)) {}
    void add_transition(uint32_t from, const std::string &label, uint32_t to,
                        Direction way = Direction::forward) {
        detail::call(dsw_nfa_builder_add_directed_transition, get(), from, detail::text(label),
                     dsw_direction(way), to);
    }
    void add_any_transition(uint32_t from, uint32_t to, Direction way = Direction::forward) {
        detail::call(dsw_nfa_builder_add_any_transition, get(), from, dsw_direction(way), to);
    }
    /// `formula` is written as between the brackets of `[a&!b]`, here and in add_vertex_test.
    void add_formula_transition(uint32_t from, const std::string &formula, uint32_t to,
                                Direction way = Direction::forward) {
        detail::call(dsw_nfa_builder_add_formula_transition, get(), from, detail::text(formula),
                     dsw_direction(way), to);
    }
    void add_vertex_test(uint32_t from, const std::string &formula, uint32_t to) {
        detail::call(dsw_nfa_builder_add_vertex_test, get(), from, detail::text(formula), to);
    }
    void add_epsilon(uint32_t from, uint32_t to) {
        detail::call(dsw_nfa_builder_add_epsilon, get(), from, to);
    }
    void set_initial(uint32_t state) { detail::call(dsw_nfa_builder_set_initial, get(), state); }
    void set_final(uint32_t state) { detail::call(dsw_nfa_builder_set_final, get(), state); }
    Nfa finish() { return Nfa(detail::make<dsw_nfa *>(dsw_nfa_builder_finish, get())); }
};

/// The sources or the targets of a query: a list of vertices, or Ends::all().
class Ends {
public:
    Ends(std::vector<uint64_t> ids) : ids_(std::move(ids)) {}
    Ends(std::initializer_list<uint64_t> ids) : ids_(ids) {}
    static Ends all() { return Ends(All{}); }

private:
    friend class Walks;
    struct All {};
    explicit Ends(All) : all_(true) {}
    size_t count() const { return all_ ? DSW_ALL_VERTICES : ids_.size(); }
    std::vector<uint64_t> ids_;
    bool all_ = false;
};

} // namespace dsw

#endif // DSW_QUERY_HPP
