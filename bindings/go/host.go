package dsw

// #include "callbacks.h"
import "C"

import "sync"

// HostStore tells a [DB] how to read the host's own storage. FindLabel and Outgoing are required.
// The graph must not change while an enumerator is open.
type HostStore struct {
	// FindLabel gives the host's own number for a label, if any edge or vertex carries it.
	FindLabel func(name string) (label uint32, found bool, err error)
	// Outgoing and Incoming hand the sink the edges that leave, and enter, the request's vertices, in
	// any order and any number of pieces. Without Incoming, searches run one way. Both must give an
	// edge the same id. An undirected edge is given both ways round, with one id.
	Outgoing, Incoming func(EdgeRequest, *EdgeSink) error
	// HasVertex says whether an end point exists. Without it, every id is a vertex.
	HasVertex VertexTest
	// ListVertices hands the sink every vertex. Only queries from all to all vertices need it.
	ListVertices func(*VertexSink) error
	// Estimate says roughly how many edges a request would give, to steer a search away from hubs.
	Estimate func(EdgeRequest) (uint64, error)
	// VertexLabels sets carries[i*len(labels)+j] if vertices[i] has labels[j]. Only vertex tests need it.
	VertexLabels func(vertices []uint64, labels []uint32, carries []bool) error
}

// EdgeRequest says which edges a search wants.
type EdgeRequest struct {
	Vertices  []uint64
	Direction Direction
	// Labels, in rising order, are those that matter. An edge's others may be left off.
	Labels []uint32
	// AllEdges says that edges with none of the labels are wanted too.
	AllEdges bool
	// Costs says that costs are wanted.
	Costs bool
}

// NewHostDB returns a graph that is read through store. It copies and reads nothing.
func NewHostDB(store HostStore) (*DB, error) {
	builder := C.dsw_host_builder_new()
	if builder == nil {
		return nil, outOfMemory()
	}
	defer C.dsw_host_builder_free(builder)
	var db *C.dsw_db
	err := call(func(e *C.dsw_error) (status C.dsw_status) {
		if store.FindLabel != nil {
			status = C.dsw_host_builder_set_find_label(builder, C.dsw_find_label_fn(C.dswGoFindLabel), e)
		}
		if store.Outgoing != nil && status == C.DSW_OK {
			status = C.dsw_host_builder_set_edges(builder, C.DSW_FORWARD, C.dsw_edges_fn(C.dswGoEdges), e)
		}
		if store.Incoming != nil && status == C.DSW_OK {
			status = C.dsw_host_builder_set_edges(builder, C.DSW_BACKWARD, C.dsw_edges_fn(C.dswGoEdges), e)
		}
		if store.HasVertex != nil && status == C.DSW_OK {
			status = C.dsw_host_builder_set_has_vertex(builder, C.dsw_vertex_test_fn(C.dswGoHasVertex), e)
		}
		if store.ListVertices != nil && status == C.DSW_OK {
			status = C.dsw_host_builder_set_list_vertices(builder, C.dsw_list_vertices_fn(C.dswGoListVertices), e)
		}
		if store.Estimate != nil && status == C.DSW_OK {
			status = C.dsw_host_builder_set_estimate(builder, C.dsw_estimate_fn(C.dswGoEstimate), e)
		}
		if store.VertexLabels != nil && status == C.DSW_OK {
			status = C.dsw_host_builder_set_vertex_labels(builder, C.dsw_vertex_labels_fn(C.dswGoVertexLabels), e)
		}
		if status != C.DSW_OK {
			return status
		}
		return C.dsw_host_builder_finish(builder, newContext(&store), destroy, &db, e)
	})
	return newDB(db, err)
}

// loan is a pointer that the library lends for one callback.
type loan[P comparable] struct {
	mutex   sync.Mutex
	pointer P
}

func (l *loan[P]) call(run func(P, *C.dsw_error) C.dsw_status) error {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	var null P
	if l.pointer == null {
		return invalid("the sink's callback has returned")
	}
	return call(func(e *C.dsw_error) C.dsw_status { return run(l.pointer, e) })
}

func (l *loan[P]) end() {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	var null P
	l.pointer = null
}

// EdgeSink receives edges until its callback returns.
type EdgeSink struct{ loan loan[*C.dsw_edge_sink] }

// Add copies edges, which need their ids and carry the host's own label numbers. Return its error.
func (s *EdgeSink) Add(c EdgeColumns) error {
	if err := c.check(); err != nil {
		return err
	}
	return s.loan.call(func(sink *C.dsw_edge_sink, e *C.dsw_error) C.dsw_status {
		return C.dsw_edge_sink_add(sink, C.size_t(len(c.Sources)), ids(c.Edges), ids(c.Sources), ids(c.Targets),
			first[C.size_t](c.LabelOffsets), first[C.uint32_t](c.Labels), ids(c.Costs), e)
	})
}

// VertexSink receives vertices until its callback returns.
type VertexSink struct{ loan loan[*C.dsw_vertex_sink] }

// Add copies vertex ids; repeats do no harm. Return its error.
func (s *VertexSink) Add(vertices ...uint64) error {
	return s.loan.call(func(sink *C.dsw_vertex_sink, e *C.dsw_error) C.dsw_status {
		return C.dsw_vertex_sink_add(sink, ids(vertices), C.size_t(len(vertices)), e)
	})
}
