// Digests by which two programs' answers are compared.
#pragma once

#include <cstddef>
#include <cstdint>

template <class Id> uint64_t hash_sequence(const Id *ids, size_t count) {
    uint64_t hash = count;
    for (size_t i = 0; i < count; i++) {
        hash = (hash ^ static_cast<uint64_t>(ids[i])) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return hash;
}

// A set of walks, in any order. The length is that of the longest.
struct WalkSet {
    uint64_t length = 0, count = 0, hash = 0;

    template <class Id> void add(const Id *edges, size_t edge_count) {
        if (edge_count > length) length = edge_count;
        count++;
        hash += hash_sequence(edges, edge_count);
    }
    bool operator==(const WalkSet &other) const {
        return length == other.length && count == other.count && hash == other.hash;
    }
};

// What a query gave. A timed run finds only `total`; an untimed one finds the rest.
struct Answer {
    // The sum of (distance + 1) over the pairs that are joined, or over the paths if all are asked for.
    uint64_t total = 0;
    // The sum of (target + 1) * distance over the pairs, where no walks are asked for.
    uint64_t weighted_distances = 0;
    WalkSet walks;
    uint64_t sum_of_walk_distances = 0;
};
