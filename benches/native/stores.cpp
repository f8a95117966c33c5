// The view and the saved copy of a graph.
#include "subject.hpp"

Stores::Stores(std::string name, Graph edges)
    : name(std::move(name)), graph(with_costs(std::move(edges))), csr(graph), built(build_database(graph)) {
    if (graph.vertex_count > NODE_MASK / 2) throw std::runtime_error("the graph has too many vertices for the floors");
}

// It borrows the floors' forward arrays, and dsw builds the reverse ones. An edge's id is its position.
const Database &Stores::view() {
    if (made_view) return *made_view;
    dsw_view_builder *made;
    ok(REQUIRED(dsw_view_builder_new)(graph.vertex_count, 0, nullptr, nullptr, &made, error()));
    const Owner<dsw_view_builder> builder{made, REQUIRED(dsw_view_builder_free)};
    auto lend = [&](int32_t array, const std::vector<uint32_t> &values) {
        const auto set_array = REQUIRED(dsw_view_builder_set_array);
        ok(set_array(made, DSW_FORWARD, array, values.data(), values.size(), DSW_UINT32, error()));
    };
    const char *only_label = graph.label_names.size() == 1 ? graph.label_names[0].c_str() : nullptr;
    ok(REQUIRED(dsw_view_builder_add_block)(made, DSW_DIRECTED, only_label, error()));
    lend(DSW_OFFSETS, csr.bare[0].offsets);
    lend(DSW_NEIGHBOURS, csr.bare[0].items);
    lend(DSW_COSTS, csr.costs[0]);
    if (!only_label) {
        uint32_t number;
        for (const std::string &label : graph.label_names) {
            ok(REQUIRED(dsw_view_builder_label)(made, label.c_str(), &number, error()));
        }
        label_offsets = {0};
        for (Labels set : csr.labels[0]) {
            labels.insert(labels.end(), graph.label_sets[set].begin(), graph.label_sets[set].end());
            label_offsets.push_back(labels.size());
        }
        lend(DSW_LABELS, labels);
        if (labels.size() > graph.edge_count()) lend(DSW_LABEL_OFFSETS, label_offsets);
    }
    dsw_db *db;
    ok(REQUIRED(dsw_view_builder_finish)(made, &db, error()));
    return made_view.emplace(db, dsw_db_free);
}

// Opening verifies the whole file, which leaves its pages warm.
const Database &Stores::mapped() { return made_mapped ? *made_mapped : made_mapped.emplace(SavedFile(built).open()); }
