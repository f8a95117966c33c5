#include "subject.hpp"

#include <algorithm>
#include <random>

#include "floors/plain.hpp"
#include "harness.hpp"

namespace {

constexpr uint64_t SEED = 20261221;
constexpr size_t END_POINTS = 256;

// Those with a level, in a random order.
Vertices reached(const std::vector<uint32_t> &levels, uint64_t seed) {
    Vertices vertices;
    for (uint32_t vertex = 0; vertex < levels.size(); vertex++) {
        if (levels[vertex]) vertices.push_back(vertex);
    }
    std::shuffle(vertices.begin(), vertices.end(), std::mt19937_64(seed));
    return vertices;
}

// What the side reaches from the best of the first few candidates.
Vertices widest_reach(const Subject &subject, const Vertices &candidates, int side) {
    Vertices widest;
    for (size_t i = 0; i < std::min<size_t>(candidates.size(), 32); i++) {
        Vertices found = reached(subject.product.levels(subject.stores.csr, candidates[i], side), SEED + 1 + side);
        if (found.size() > widest.size()) widest = std::move(found);
    }
    return widest;
}

void expect_enough(const Vertices &vertices, size_t count, const std::string &name) {
    if (vertices.size() < count) throw std::runtime_error(name + " joins too few vertices to draw end points from");
}

}  // namespace

// End points come from the strong component of a busy vertex, so that every pair is joined.
Subject::Subject(Stores &stores)
    : stores(stores), name(stores.name), expression("a*"), is_plain(true),
      product(stores.graph, {expression, 1, {{0, {}, 0}}, 1}), floors(plain_floors(stores.csr)) {
    const Csr &csr = stores.csr;
    auto lesser_degree = [&](uint32_t v) { return std::min(csr.bare[0].degree(v), csr.bare[1].degree(v)); };
    uint32_t hub = 0;
    for (uint32_t vertex = 0; vertex < csr.vertex_count; vertex++) {
        if (lesser_degree(vertex) > lesser_degree(hub)) hub = vertex;
    }
    std::vector<uint32_t> both = product.levels(csr, hub, 0);
    const std::vector<uint32_t> backward = product.levels(csr, hub, 1);
    for (uint32_t vertex = 0; vertex < csr.vertex_count; vertex++) both[vertex] = both[vertex] && backward[vertex];
    const Vertices component = reached(both, SEED);
    expect_enough(component, 2 * END_POINTS, name);
    sources.assign(component.begin(), component.begin() + END_POINTS);
    targets.assign(component.begin() + END_POINTS, component.begin() + 2 * END_POINTS);
    is_deep = floors->two_way_bfs(cases(1, 1, 1)[0].pair(), false) > 100;
}

// The targets are what a well-placed source reaches, and the sources are what reaches a well-placed
// target. Most pairs are then joined, and the others stay in.
Subject::Subject(Stores &stores, const std::string &name, const Pattern &pattern)
    : stores(stores), name(name), expression(pattern.expression), is_plain(false), product(stores.graph, pattern) {
    const Graph &graph = stores.graph;
    std::vector<uint32_t> can_start(graph.vertex_count);
    for (size_t edge = 0; edge < graph.edge_count(); edge++) {
        if (product.after(0, 0, product.starts[0])[graph.labels[edge]]) can_start[graph.sources[edge]] = 1;
    }
    targets = widest_reach(*this, reached(can_start, SEED), 0);
    sources = widest_reach(*this, targets, 1);
    expect_enough(sources, END_POINTS, name);
    expect_enough(targets, END_POINTS, name);
    floors = product_floors(stores.csr, product, sources[0]);
}

Cases Subject::cases(size_t count, size_t source_count, size_t target_count) const {
    Cases made(std::min<size_t>(count, scaled(count, 3)));
    for (size_t i = 0; i < made.size(); i++) {
        made[i].sources.assign(sources.begin() + i * source_count, sources.begin() + (i + 1) * source_count);
        made[i].targets.assign(targets.begin() + i * target_count, targets.begin() + (i + 1) * target_count);
    }
    return made;
}

std::vector<std::pair<std::string, Pattern>> patterns_for(const std::string &graph) {
    // Any walk that takes an edge with this label. It matches once for each such edge.
    auto through = [](const std::string &label) {
        return Pattern{".*/" + label + "/.*", 2, {{0, {}, 0}, {0, {label}, 1}, {1, {}, 1}}, 2};
    };
    if (graph == "fb15k237") {
        const std::string acted = "film_actor_film_film_performance_film";
        return {{"co-stars", {"(" + acted + "/^" + acted + ")*", 2, {{0, {acted}, 1}, {1, {acted}, 0, true}}, 1}},
                {"via-genre", through("film_film_genre")}};
    }
    if (graph == "flights") {
        const std::vector<std::string> group{"AF", "KL", "DL"};
        return {{"airlines", {"(AA|BA|QF)*", 1, {{0, {"AA", "BA", "QF"}, 0}}, 1}},
                {"via-AF", {"(AF|KL|DL)*/AF/(AF|KL|DL)*", 2, {{0, group, 0}, {0, {"AF"}, 1}, {1, group, 1}}, 2}}};
    }
    if (graph == "wordnet") {
        const std::vector<std::string> up{"hypernym"}, down{"hyponym"};
        return {{"taxonomy", {"(hypernym|hyponym)*", 1, {{0, {"hypernym", "hyponym"}, 0}}, 1}},
                {"up-down", {"hypernym*/hyponym*", 2, {{0, up, 0}, {0, down, 1}, {1, down, 1}}, 3}},
                {"via-part", through("part")}};
    }
    throw std::invalid_argument("no expressions with labels are written for " + graph);
}
