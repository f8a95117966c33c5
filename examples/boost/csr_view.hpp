// A Boost.Graph compressed_sparse_row_graph as a dsw view: its own arrays are searched, and none is copied.
#pragma once

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <dsw.hpp>

namespace boost_example {

// Each edge holds its cost. With boost::bidirectionalS, Boost keeps the reverse arrays too.
template <class Direction>
using Roads = boost::compressed_sparse_row_graph<Direction, boost::no_property, uint64_t, boost::no_property,
                                                 uint32_t, uint32_t>;

// Every edge carries the label `road`, and its id is its boost::edge_index. The database shares in owning
// the graph. Boost leaves the members that hold the arrays public, though it does not document them.
template <class Direction> dsw::Db view_of(const std::shared_ptr<Roads<Direction>> &graph) {
    dsw::ViewBuilder view(boost::num_vertices(*graph), graph);
    view.add_block(dsw::BlockKind::directed, "road");
    view.set_array(dsw::Array::offsets, graph->m_forward.m_rowstart);
    view.set_array(dsw::Array::neighbours, graph->m_forward.m_column);
    view.set_array(dsw::Array::costs, graph->m_forward.m_edge_properties);
    if constexpr (std::is_same_v<Direction, boost::bidirectionalS>) {
        view.set_array(dsw::Array::offsets, graph->m_backward.m_rowstart, dsw::Direction::backward);
        view.set_array(dsw::Array::neighbours, graph->m_backward.m_column, dsw::Direction::backward);
        view.set_array(dsw::Array::positions, graph->m_backward.m_edge_properties, dsw::Direction::backward);
    }
    return view.finish();
}

} // namespace boost_example
