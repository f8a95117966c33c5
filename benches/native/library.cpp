#include "library.hpp"

#include <unistd.h>

#include <cstdio>

#include "harness.hpp"

dsw_error *error() {
    thread_local Owner<dsw_error> handle{dsw_error_new(), dsw_error_free};
    return handle.get();
}

void throw_status(dsw_status status) {
    if (status == DSW_ERR_UNSUPPORTED) throw Unsupported(dsw_error_message(error()));
    throw std::runtime_error("dsw returned " + std::to_string(status) + ": " + dsw_error_message(error()));
}

Columns::Columns(const Graph &graph)
    : label_names(graph.label_names), sources(graph.sources.begin(), graph.sources.end()),
      targets(graph.targets.begin(), graph.targets.end()), costs(graph.costs.begin(), graph.costs.end()),
      label_offsets{0} {
    std::vector<bool> has_edge(graph.vertex_count);
    bool one_label_each = true;
    for (size_t edge = 0; edge < graph.edge_count(); edge++) {
        has_edge[sources[edge]] = has_edge[targets[edge]] = true;
        for (uint32_t label : graph.label_sets[graph.labels[edge]]) labels.push_back(label);
        label_offsets.push_back(labels.size());
        one_label_each &= labels.size() == edge + 1;
    }
    if (one_label_each) label_offsets = std::vector<size_t>();
    for (uint32_t vertex = 0; vertex < graph.vertex_count; vertex++) {
        if (!has_edge[vertex]) isolated.push_back(vertex);
    }
}

Database Columns::build() const {
    Owner<dsw_db_builder> builder{dsw_db_builder_new(), dsw_db_builder_free};
    uint32_t number;
    for (const std::string &name : label_names) ok(dsw_db_builder_label(builder.get(), name.c_str(), &number, error()));
    ok(dsw_db_builder_add_edges(builder.get(), sources.size(), nullptr, sources.data(), targets.data(),
                                label_offsets.empty() ? nullptr : label_offsets.data(), labels.data(),
                                costs.empty() ? nullptr : costs.data(), error()));
    for (uint64_t vertex : isolated) ok(dsw_db_builder_add_vertex(builder.get(), vertex, error()));
    dsw_db *db;
    ok(dsw_db_builder_finish(builder.get(), &db, error()));
    return {db, dsw_db_free};
}

SavedFile::SavedFile(const Database &db)
    : path((settings.folder.empty() ? "." : settings.folder) + "/saved-" + std::to_string(getpid()) + ".dsw") {
    ok(REQUIRED(dsw_db_save)(db.get(), path.c_str(), error()));
}

SavedFile::~SavedFile() { std::remove(path.c_str()); }

Database SavedFile::open(uint32_t flags) const {
    dsw_db *db;
    ok(REQUIRED(dsw_db_open)(path.c_str(), flags, &db, error()));
    return {db, dsw_db_free};
}

Owner<dsw_nfa> parse(const std::string &expression) {
    dsw_nfa *parsed;
    ok(dsw_nfa_parse(expression.c_str(), &parsed, error()));
    return {parsed, dsw_nfa_free};
}

Query::Query(const std::string &expression, uint64_t walks_per_pair) : nfa(parse(expression)) {
    ok(dsw_options_set_walks_per_pair(options(), walks_per_pair, error()));
}

dsw_status Query::try_start(const Database &db, Pair pair, Enumerator &walks) const {
    dsw_enum *made;
    dsw_status status = dsw_enum_new(db.get(), nfa.get(), pair.source, pair.target, options(), &made, error());
    if (status == DSW_OK) walks.reset(made);
    return status;
}

dsw_status Query::try_start_from(const Database &db, uint64_t source, Enumerator &walks) const {
    dsw_enum *made;
    dsw_status status =
        dsw_enum_new_between(db.get(), nfa.get(), &source, 1, nullptr, DSW_ALL_VERTICES, options(), &made, error());
    if (status == DSW_OK) walks.reset(made);
    return status;
}

Enumerator Query::start(const Database &db, Pair pair) const {
    Enumerator walks = no_enumerator();
    ok(try_start(db, pair, walks));
    return walks;
}

WalkSet Query::walks(const Database &db, Pair pair) const {
    WalkSet answer;
    each_walk(db, pair, [&](const uint64_t *edges, size_t length) { answer.add(edges, length); });
    return answer;
}

uint64_t Query::total(const Database &db, Pair pair) const {
    uint64_t distance;
    return ok(dsw_enum_pair(start(db, pair).get(), nullptr, nullptr, &distance, error())) ? distance + 1 : 0;
}
