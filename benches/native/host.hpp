// A host's own adjacency arrays, which dsw reads through callbacks.
#pragma once

#include "floors/adjacency.hpp"
#include "library.hpp"

// For a graph with one label on each edge, and at most 32 in all.
struct HostArrays {
    struct Arc {
        uint32_t edge, neighbour, label;
    };

    explicit HostArrays(const Graph &graph);

    std::vector<std::string> label_names;
    Adjacency<Arc> arcs[2];
};

// The estimate is the sum of the degrees.
Database host_database(const HostArrays &arrays, bool with_estimate);
