// What an enumerator gives, and the batch in which it reads ahead. Part of dsw.hpp.
// SPDX-License-Identifier: MIT OR Apache-2.0

#ifndef DSW_RESULTS_HPP
#define DSW_RESULTS_HPP

#include <algorithm>
#include <vector>

#include "query.hpp"

namespace dsw {

/// `distance` is a length or, for cheapest walks, a cost: the walk's own, or the pair's least.
struct Pair {
    uint64_t source = 0, target = 0, distance = 0;
};

/// `vertices` and `multiplicity` are filled if the options ask. UINT64_MAX means that many or more.
struct Walk : Pair {
    std::vector<uint64_t> edges, vertices;
    uint64_t multiplicity = 0;
};

/// A walk, as the first `prefix` edges of the one before, then `changed`, then its last `suffix`.
struct Delta {
    size_t prefix = 0, suffix = 0;
    std::vector<uint64_t> changed;
};

/// How a query matched one edge: by which of its edge tests, numbered from 0, and which way round.
struct Binding {
    uint32_t step = 0;
    Direction direction = Direction::forward;
};

struct Stats {
    uint64_t edges_scanned = 0, states_reached = 0, peak_bytes = 0;
};

namespace detail {

/// Walks read ahead of the caller. If there are rows, `current` is in the caller's pair.
struct Batch {
    std::vector<uint64_t> edges, vertices, sources, targets, distances, multiplicities, places;
    std::vector<size_t> offsets;
    size_t rows = 0, count = 0, next = 0, current = 0;
    Reading wants;

    void clear() { rows = count = next = 0; }
    Pair pair(size_t row) const { return {sources[row], targets[row], distances[row]}; }
    size_t end_of_pair() const {
        size_t row = next;
        while (row < count && in_current_pair(row)) ++row;
        return row;
    }
    // A list may hold the same pair twice, so there the places decide.
    bool in_current_pair(size_t row) const {
        if (wants.places) return places[row] == places[current];
        return sources[row] == sources[current] && targets[row] == targets[current];
    }
    // Batches start at one walk and double, so that a caller who wants few pays for few.
    bool fill(Caller &call, dsw_enum *walks) {
        rows = std::clamp<size_t>(2 * rows, 1, wants.ahead ? 256 : 1);
        size_t room = std::max(edges.size(), 16 * rows), read = 0;
        count = next = 0;
        for (;; room = read) {
            edges.resize(room);
            offsets.resize(rows + 1);
            for (auto *column : {&sources, &targets, &distances}) column->resize(rows);
            if (wants.vertices) vertices.resize(room + rows);
            if (wants.multiplicities) multiplicities.resize(rows);
            if (wants.places) places.resize(rows);
            const dsw_status status =
                call.attempt(dsw_enum_next_batch, walks, edges.data(), room, offsets.data(), rows,
                             wants.vertices ? vertices.data() : nullptr, sources.data(), targets.data(),
                             distances.data(), wants.multiplicities ? multiplicities.data() : nullptr, &read);
            if (status == DSW_ERR_BUFFER_TOO_SMALL) continue;
            if (!call.check(status)) return false;
            if (wants.places) call(dsw_enum_places, walks, places.data(), rows, &read);
            count = read;
            return count > 0;
        }
    }
    void take(Walk &walk) {
        const size_t start = offsets[next], stop = offsets[next + 1];
        walk.edges.assign(edges.data() + start, edges.data() + stop);
        if (wants.vertices)
            walk.vertices.assign(vertices.data() + start + next, vertices.data() + stop + next + 1);
        if (wants.multiplicities) walk.multiplicity = multiplicities[next];
        static_cast<Pair &>(walk) = pair(next);
        current = next++;
    }
};

} // namespace detail

} // namespace dsw

#endif // DSW_RESULTS_HPP
