// Checks the view on random graphs, against Boost's own Dijkstra.
#include <boost/core/lightweight_test.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <random>

#include "csr_view.hpp"

using namespace boost_example;

namespace {

constexpr uint32_t vertex_count = 12;

template <class Direction> std::shared_ptr<Roads<Direction>> random_graph(unsigned seed) {
    std::mt19937 random(seed);
    std::vector<std::pair<uint32_t, uint32_t>> ends(30);
    std::vector<uint64_t> costs;
    for (auto &[source, target] : ends) {
        source = random() % vertex_count;
        target = random() % vertex_count;
        costs.push_back(1 + random() % 3);
    }
    return std::make_shared<Roads<Direction>>(boost::edges_are_unsorted_multi_pass, ends.begin(), ends.end(),
                                              costs.begin(), vertex_count);
}

// Lists every cheapest walk from the source, by following the edges on which the distances are tight.
template <class Graph> struct Oracle {
    const Graph &graph;
    std::vector<uint64_t> distance = std::vector<uint64_t>(vertex_count);
    std::vector<std::vector<std::vector<uint64_t>>> walks_to{vertex_count};

    Oracle(const Graph &roads, uint32_t source) : graph(roads) {
        boost::dijkstra_shortest_paths(
            graph, source, boost::weight_map(boost::get(boost::edge_bundle, graph)).distance_map(distance.data()));
        follow(source, {});
    }
    void follow(uint32_t at, const std::vector<uint64_t> &walk) {
        walks_to[at].push_back(walk);
        for (const auto edge : boost::make_iterator_range(boost::out_edges(at, graph))) {
            if (distance[at] + graph[edge] != distance[boost::target(edge, graph)]) continue;
            std::vector<uint64_t> longer = walk;
            longer.push_back(boost::get(boost::edge_index, graph, edge));
            follow(boost::target(edge, graph), longer);
        }
    }
};

template <class Direction> void check_against_dijkstra(unsigned seed) {
    const auto graph = random_graph<Direction>(seed);
    const dsw::Db db = view_of(graph);
    const dsw::Nfa forward = dsw::Nfa::parse("road*"), backward = dsw::Nfa::parse("^road*");
    dsw::Options options;
    options.mode(dsw::Mode::cheapest);
    const Oracle oracle(*graph, 0);
    for (uint32_t target = 0; target < vertex_count; target++) {
        std::vector<std::vector<uint64_t>> expected = oracle.walks_to[target], there, back;
        for (const dsw::Walk &walk : dsw::Walks(db, forward, 0, target, options)) there.push_back(walk.edges);
        for (const dsw::Walk &walk : dsw::Walks(db, backward, target, 0, options))
            back.emplace_back(walk.edges.rbegin(), walk.edges.rend());
        for (auto *walks : {&expected, &there, &back}) std::sort(walks->begin(), walks->end());
        BOOST_TEST(there == expected);
        BOOST_TEST(back == expected);
    }
}

} // namespace

int main() {
    for (unsigned seed = 0; seed < 20; seed++) {
        check_against_dijkstra<boost::directedS>(seed);
        check_against_dijkstra<boost::bidirectionalS>(seed);
    }
    return boost::report_errors();
}
