package dsw

// #include <dsw.h>
import "C"

import "strings"

// EdgeColumns holds edges, one column a field.
type EdgeColumns struct {
	// Edges holds the ids. Without it, a [DBBuilder] gives each the number of edges added before.
	Edges            []uint64
	Sources, Targets []uint64
	// Edge i carries Labels[LabelOffsets[i]:LabelOffsets[i+1]] or, without offsets, Labels[i].
	LabelOffsets []int
	Labels       []uint32
	// Without Costs, each edge costs 1.
	Costs []uint64
}

// check keeps C from reading past the end of a column.
func (c *EdgeColumns) check() error {
	count, offsets := len(c.Sources), c.LabelOffsets
	fits := func(column []uint64) bool { return len(column) == 0 || len(column) == count }
	switch {
	case len(c.Targets) != count || !fits(c.Edges) || !fits(c.Costs):
		return invalid("the columns differ in length")
	case len(offsets) == 0 && len(c.Labels) != count:
		return invalid("without label offsets, there must be one label for each edge")
	case len(offsets) > 0 && (len(offsets) != count+1 || uint(offsets[count]) > uint(len(c.Labels))):
		return invalid("there must be one more label offset than edges, all within the labels")
	}
	return nil
}

// DBBuilder collects a graph. Vertex and edge ids are the caller's own: any values, in any order.
type DBBuilder struct{ handle *handle[*C.dsw_db_builder] }

// NewDBBuilder returns an empty builder.
func NewDBBuilder() *DBBuilder {
	free := func(builder *C.dsw_db_builder) { C.dsw_db_builder_free(builder) }
	return &DBBuilder{own(C.dsw_db_builder_new(), exclusive, free)}
}

// Label returns the number that stands for name in [EdgeColumns].
func (b *DBBuilder) Label(name string) (uint32, error) {
	var label C.uint32_t
	err := withText(name, func(name *C.char) error {
		return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
			return C.dsw_db_builder_label(builder, name, &label, e)
		})
	})
	return uint32(label), err
}

// AddVertex adds a vertex, if it is new. The ends of an edge need no adding.
func (b *DBBuilder) AddVertex(vertex uint64) error {
	return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_add_vertex(builder, C.uint64_t(vertex), e)
	})
}

func (b *DBBuilder) labels(names []string) (numbers []uint32, err error) {
	numbers = make([]uint32, len(names))
	for i, name := range names {
		if numbers[i], err = b.Label(name); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// AddVertexLabels gives a vertex more labels, for vertex tests such as @Hub. It adds the vertex if it is new.
func (b *DBBuilder) AddVertexLabels(vertex uint64, labels ...string) error {
	numbers, err := b.labels(labels)
	if err != nil {
		return err
	}
	return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_add_vertex_labels(builder, C.uint64_t(vertex), first[C.uint32_t](numbers),
			C.size_t(len(numbers)), e)
	})
}

// AddEdge adds an edge of cost 1. For many edges, [DBBuilder.AddEdges] is faster.
func (b *DBBuilder) AddEdge(edge, source, target uint64, labels ...string) error {
	numbers, err := b.labels(labels)
	if err != nil {
		return err
	}
	return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_add_edge(builder, C.uint64_t(edge), C.uint64_t(source), C.uint64_t(target),
			first[C.uint32_t](numbers), C.size_t(len(numbers)), e)
	})
}

// AddEdgeWithCost is [DBBuilder.AddEdge] for any cost. For fractional costs, see [ScaleCosts].
func (b *DBBuilder) AddEdgeWithCost(edge, source, target, cost uint64, labels ...string) error {
	numbers, err := b.labels(labels)
	if err != nil {
		return err
	}
	return b.AddEdges(EdgeColumns{
		Edges: []uint64{edge}, Sources: []uint64{source}, Targets: []uint64{target},
		LabelOffsets: []int{0, len(numbers)}, Labels: numbers, Costs: []uint64{cost},
	})
}

// AddEdges adds all of the edges or, on failure, none.
func (b *DBBuilder) AddEdges(c EdgeColumns) error {
	if err := c.check(); err != nil {
		return err
	}
	return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_add_edges(builder, C.size_t(len(c.Sources)), ids(c.Edges), ids(c.Sources),
			ids(c.Targets), first[C.size_t](c.LabelOffsets), first[C.uint32_t](c.Labels), ids(c.Costs), e)
	})
}

// AddUndirectedEdges is [DBBuilder.AddEdges] for edges that every step may take either way.
func (b *DBBuilder) AddUndirectedEdges(c EdgeColumns) error {
	if err := c.check(); err != nil {
		return err
	}
	return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_add_undirected_edges(builder, C.size_t(len(c.Sources)), ids(c.Edges), ids(c.Sources),
			ids(c.Targets), first[C.size_t](c.LabelOffsets), first[C.uint32_t](c.Labels), ids(c.Costs), e)
	})
}

// NameVertices gives vertices[i] the name names[i], and adds it if it is new. With nil vertices, each
// id is the number of vertex names given before. No two vertices may share a name.
func (b *DBBuilder) NameVertices(vertices []uint64, names []string) error {
	return b.name(C.DSW_VERTEX, vertices, names)
}

// NameEdges is [DBBuilder.NameVertices] for edges. They must exist by the time of [DBBuilder.Finish].
func (b *DBBuilder) NameEdges(edges []uint64, names []string) error {
	return b.name(C.DSW_EDGE, edges, names)
}

func (b *DBBuilder) name(item C.dsw_item, named []uint64, names []string) error {
	if len(named) > 0 && len(named) != len(names) {
		return invalid("the columns differ in length")
	}
	offsets := make([]int, len(names)+1)
	for i, name := range names {
		offsets[i+1] = offsets[i] + len(name)
	}
	return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_set_names(builder, item, C.size_t(len(names)), ids(named),
			characters(strings.Join(names, "")), first[C.size_t](offsets), e)
	})
}

// SetCostDecimals records the decimals that [ScaleCosts] was given, for [DB.CostDecimals].
func (b *DBBuilder) SetCostDecimals(decimals uint32) error {
	return b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_set_cost_decimals(builder, C.uint32_t(decimals), e)
	})
}

// Finish builds the graph, and leaves the builder empty.
func (b *DBBuilder) Finish() (*DB, error) {
	var db *C.dsw_db
	err := b.handle.call(func(builder *C.dsw_db_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_builder_finish(builder, &db, e)
	})
	return newDB(db, err)
}

// Close releases the builder. It returns nil.
func (b *DBBuilder) Close() error {
	if b == nil {
		return nil
	}
	return b.handle.close()
}

// ScaleCosts rounds fractional costs to whole units of 10^-decimals, so that sums and ties are exact.
// The edges, which may be nil, are the ids to name in an error.
func ScaleCosts(costs []float64, decimals uint32, edges []uint64) ([]uint64, error) {
	if len(edges) > 0 && len(edges) != len(costs) {
		return nil, invalid("the columns differ in length")
	}
	scaled := make([]uint64, len(costs))
	if err := call(func(e *C.dsw_error) C.dsw_status {
		return C.dsw_scale_costs(C.size_t(len(costs)), ids(edges), first[C.double](costs),
			C.uint32_t(decimals), ids(scaled), e)
	}); err != nil {
		return nil, err
	}
	return scaled, nil
}
