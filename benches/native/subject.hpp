// A graph, an expression and end points: what the rows that run on every graph have in common.
#pragma once

#include <optional>

#include "floors/product.hpp"
#include "library.hpp"

// One graph in each of the forms that are searched.
struct Stores {
    Stores(std::string name, Graph edges);

    std::string name;
    Graph graph;
    Csr csr;
    Database built;
    // Each is made when it is first asked for.
    const Database &view();
    const Database &mapped();

  private:
    std::vector<uint32_t> label_offsets, labels;
    std::optional<Database> made_view, made_mapped;
};

// No targets means all vertices.
struct Case {
    Vertices sources, targets;

    Pair pair() const { return {static_cast<uint32_t>(sources[0]), static_cast<uint32_t>(targets[0])}; }
};
using Cases = std::vector<Case>;

struct Subject {
    // `a*`, on a graph that has only that label.
    explicit Subject(Stores &stores);
    Subject(Stores &stores, const std::string &name, const Pattern &pattern);

    // Case i has the i-th run of so many sources, and of so many targets. Small scales get fewer cases.
    Cases cases(size_t count, size_t source_count, size_t target_count) const;
    // Pairs that take long get fewer cases.
    size_t pair_count() const { return is_deep ? 21 : 201; }
    bool is_large() const { return stores.graph.edge_count() > 3'500'000; }

    Stores &stores;
    std::string name, expression;
    bool is_plain;
    Product product;
    Vertices sources, targets;
    std::unique_ptr<Floors> floors;
    // Whether its pairs lie a hundred edges apart or more, as on roads.
    bool is_deep = false;
};

// The expressions with labels for the graph of this name, each under a short name of its own.
std::vector<std::pair<std::string, Pattern>> patterns_for(const std::string &graph);
