// The enumerator. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_WALKS_HPP
#define DSW_WALKS_HPP

#include <iterator>
#include <optional>
#include <vector>

#include "graph.hpp"
#include "query.hpp"
#include "results.hpp"

namespace dsw {

/// Streams every selected matching walk once. It is a single-pass range: a second loop goes on where
/// the first stopped. It reads ahead, so it keeps its C handle to itself.
class Walks : detail::Owner<dsw_enum, dsw_enum_free> {
public:
    Walks(const Db &db, const Nfa &nfa, uint64_t source, uint64_t target, const Options &options = Options())
        : Walks(detail::make<dsw_enum *>(dsw_enum_new, db.get(), nfa.get(), source, target, options.get()),
                options) {}
    static Walks between(const Db &db, const Nfa &nfa, const Ends &sources, const Ends &targets,
                         const Options &options = Options()) {
        return {detail::make<dsw_enum *>(dsw_enum_new_between, db.get(), nfa.get(), sources.ids_.data(),
                                         sources.count(), targets.ids_.data(), targets.count(),
                                         options.get()),
                options};
    }
    /// Answers the pairs (sources[i], targets[i]) in the order given; see place().
    static Walks pairs(const Db &db, const Nfa &nfa, Span<uint64_t> sources, Span<uint64_t> targets,
                       const Options &options = Options()) {
        detail::require(sources.size() == targets.size(), "the columns differ in length");
        Walks walks(detail::make<dsw_enum *>(dsw_enum_new_pairs, db.get(), nfa.get(), sources.data(),
                                             targets.data(), sources.size(), options.get()),
                    options);
        walks.batch_.wants.places = true;
        return walks;
    }
    Walks clone() const {
        Walks twin(detail::make<dsw_enum *>(dsw_enum_clone, get()));
        twin.batch_ = batch_;
        return twin;
    }

    /// The next walk, which lasts until the one after is read, or null at the end.
    const Walk *next() {
        if (batch_.next >= batch_.count && !batch_.fill(call_, get())) return nullptr;
        batch_.take(walk_);
        return &walk_;
    }
    /// As next(), but gives only what changed. A walk that was read ahead shares nothing.
    const Delta *next_delta() {
        if (batch_.next < batch_.count) {
            delta_.changed.reserve(batch_.offsets[batch_.next + 1] - batch_.offsets[batch_.next]);
            delta_.changed = next()->edges;
            delta_.prefix = delta_.suffix = 0;
            return &delta_;
        }
        batch_.clear();
        const auto read = [&](uint64_t *edges, size_t room, size_t *size, dsw_error *error) {
            return dsw_enum_next_delta(get(), edges, room, size, &delta_.prefix, &delta_.suffix, error);
        };
        return detail::read_all(call_, delta_.changed, read) ? &delta_ : nullptr;
    }
    /// The next way in which the walk last read matches, with an item for each edge. None after the last.
    std::optional<std::vector<Binding>> next_binding() {
        detail::require(!batch_.wants.ahead, "bindings need Options::read_ahead(false)");
        std::vector<uint32_t> steps;
        std::vector<dsw_direction> ways;
        std::vector<Binding> binding;
        const auto read = [&](uint32_t *items, size_t room, size_t *size, dsw_error *error) {
            ways.resize(room);
            binding.reserve(room);
            return dsw_enum_next_binding(get(), items, ways.data(), room, size, error);
        };
        if (!detail::read_all(call_, steps, read)) return std::nullopt;
        for (size_t i = 0; i < steps.size(); ++i) binding.push_back({steps[i], Direction(ways[i])});
        return binding;
    }
    /// Moves past any walks left in this pair. The first call gives the first pair, unless a walk was read.
    std::optional<Pair> next_pair() {
        if (batch_.wants.any_order && batch_.count > 0)
            throw Error(DSW_ERR_UNSUPPORTED, "in any order, read either walks or pairs, not both");
        if (const size_t row = batch_.end_of_pair(); row < batch_.count) {
            batch_.current = batch_.next = row;
            return batch_.pair(row);
        }
        Pair found;
        const bool more = call_(dsw_enum_next_pair, get(), &found.source, &found.target, &found.distance);
        batch_.clear();
        return more ? std::optional(found) : std::nullopt;
    }
    /// The pair that is being read: at first the first, and at the end the last. None if no walk matches.
    std::optional<Pair> pair() const {
        if (batch_.count > 0) return batch_.pair(batch_.current);
        Pair found;
        const bool any = detail::call(dsw_enum_pair, get(), &found.source, &found.target, &found.distance);
        return any ? std::optional(found) : std::nullopt;
    }
    /// For Walks::pairs: the place in that list of the walk or pair last read.
    uint64_t place() const {
        if (batch_.wants.places && batch_.count > 0) return batch_.places[batch_.current];
        uint64_t found = 0;
        const size_t count = detail::make<size_t>(dsw_enum_places, get(), &found, size_t{1});
        detail::require(count == 1, "the last move returned no walk or pair");
        return found;
    }
    /// Makes walk number `n`, counting from 0 over all pairs, the next.
    void seek(uint64_t n) {
        call_(dsw_enum_seek, get(), n);
        batch_.clear();
    }
    /// Makes the walk after this one the next.
    void resume_after(uint64_t source, uint64_t target, Span<uint64_t> edges) {
        call_(dsw_enum_resume_after, get(), source, target, edges.data(), edges.size());
        batch_.clear();
    }

    /// How many walks there are from the start. Past 64 bits it throws; see count_decimal().
    uint64_t count() {
        uint64_t total = 0;
        call_(dsw_enum_count, get(), &total);
        return total;
    }
    std::string count_decimal() {
        std::vector<char> digits;
        detail::read_all(call_, digits, [&](auto... rest) { return dsw_enum_count_decimal(get(), rest...); });
        return digits.data();
    }
    /// The edges that lie on any walk of the answer, in rising order.
    std::vector<uint64_t> edge_set() {
        std::vector<uint64_t> edges;
        detail::read_all(call_, edges, [&](auto... rest) { return dsw_enum_edge_set(get(), rest...); });
        return edges;
    }
    /// The query's labels that the database lacks and no predicate stands for. They match nothing.
    std::vector<std::string> unknown_labels() const {
        detail::Caller call;
        std::vector<std::string> names;
        const auto read = [&](auto... rest) { return dsw_enum_unknown_label(get(), names.size(), rest...); };
        for (std::vector<char> text; detail::read_all(call, text, read);) names.emplace_back(text.data());
        return names;
    }
    Stats stats() const {
        const auto stat = [&](dsw_stat which) { return detail::make<uint64_t>(dsw_enum_stat, get(), which); };
        return {stat(DSW_STAT_EDGES_SCANNED), stat(DSW_STAT_STATES_REACHED), stat(DSW_STAT_PEAK_BYTES)};
    }

    /// Takes a walk only once it is compared or dereferenced, so a loop that stops after ++ loses none.
    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Walk;
        using difference_type = std::ptrdiff_t;
        using pointer = const Walk *;
        using reference = const Walk &;

        explicit iterator(Walks *walks) : walks_(walks) {}
        iterator() = default;
        reference operator*() const { return *load(); }
        pointer operator->() const { return load(); }
        iterator &operator++() {
            load();
            walk_ = nullptr;
            return *this;
        }
        iterator operator++(int) {
            load();
            const iterator before = *this;
            ++*this;
            return before;
        }
        bool operator==(const iterator &other) const { return load() == other.load(); }
        bool operator!=(const iterator &other) const { return !(*this == other); }

    private:
        pointer load() const {
            if (walks_ && !walk_ && !(walk_ = walks_->next())) walks_ = nullptr;
            return walk_;
        }
        mutable Walks *walks_ = nullptr;
        mutable pointer walk_ = nullptr;
    };
    iterator begin() { return iterator(this); }
    iterator end() { return {}; }

private:
    explicit Walks(dsw_enum *handle) : Owner(handle) {}
    Walks(dsw_enum *handle, const Options &options) : Owner(handle) { batch_.wants = options.reading_; }
    detail::Caller call_;
    detail::Batch batch_;
    Walk walk_;
    Delta delta_;
};

} // namespace dsw

#endif // DSW_WALKS_HPP
