package dsw

// #include "callbacks.h"
import "C"

import "time"

// EdgeTest tests a step over edge. Under ^, from and to are the edge's target and source.
type EdgeTest func(edge, from, to uint64) (bool, error)

// VertexTest tests a vertex.
type VertexTest func(vertex uint64) (bool, error)

// EdgeCost gives the cost of a step.
type EdgeCost func(edge, from, to uint64) (uint64, error)

// Progress is told the units of work that a query has done so far.
type Progress func(work uint64) error

// Mode says which walks of a pair are optimal.
type Mode int32

const (
	Shortest Mode = C.DSW_SHORTEST // Those with the fewest edges; the default.
	Cheapest Mode = C.DSW_CHEAPEST // Those of least total cost.
)

// PathMode says what a path may not repeat.
type PathMode int32

const (
	WalkMode    PathMode = C.DSW_WALK    // Nothing is forbidden; the default.
	TrailMode   PathMode = C.DSW_TRAIL   // No edge comes twice.
	AcyclicMode PathMode = C.DSW_ACYCLIC // No vertex comes twice.
	SimpleMode  PathMode = C.DSW_SIMPLE  // No vertex comes twice, but the last may be the first.
)

// Order says whether the answer is sorted.
type Order int32

const (
	Sorted   Order = C.DSW_SORTED    // Pair by pair, and by rising distance within each; the default.
	AnyOrder Order = C.DSW_ANY_ORDER // Whatever is fastest. Pairs may interleave.
)

// Option changes a query. One may serve any number of queries.
type Option func(*settings) error

type settings struct {
	options *C.dsw_options
	layout  layout
}

func setter(set func(*C.dsw_options, *C.dsw_error) C.dsw_status) Option {
	return func(s *settings) error {
		return call(func(e *C.dsw_error) C.dsw_status { return set(s.options, e) })
	}
}

// needing refuses a nil callback now, rather than letting it panic in the middle of a search.
func needing(given bool, option Option) Option {
	if given {
		return option
	}
	return func(*settings) error { return invalid("the callback is nil") }
}

// WithMode chooses between shortest and cheapest walks.
func WithMode(mode Mode) Option {
	return setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_mode(o, C.dsw_mode(mode), e)
	})
}

// WithPathMode drops the paths that mode forbids, before the best of each pair are chosen.
func WithPathMode(mode PathMode) Option {
	return setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_path_mode(o, C.dsw_path_mode(mode), e)
	})
}

// WithGroups keeps the paths at each pair's count least distances. The default is 1, and [NoLimit]
// keeps all. For the k best paths, give NoLimit here and k to [WithWalksPerPair].
func WithGroups(count uint64) Option {
	return setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_groups(o, C.uint64_t(count), e)
	})
}

// WithOrder chooses between a sorted answer and a faster one. In [AnyOrder], read either walks or
// pairs from one enumerator, and not both.
func WithOrder(order Order) Option {
	return func(s *settings) error {
		s.layout.anyOrder = order == AnyOrder
		return call(func(e *C.dsw_error) C.dsw_status { return C.dsw_options_set_order(s.options, C.dsw_order(order), e) })
	}
}

// WithMaxLength drops the paths that have more edges than limit, before the best of each pair are chosen.
func WithMaxLength(limit uint64) Option {
	return setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_max_length(o, C.uint64_t(limit), e)
	})
}

// WithWalksPerPair keeps only the first walks of each pair. 0 leaves just [Walks.Pairs], and is fastest.
func WithWalksPerPair(limit uint64) Option {
	return setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_walks_per_pair(o, C.uint64_t(limit), e)
	})
}

// WithTimeout makes the query fail with [ErrTimeout] from this long after it starts.
func WithTimeout(timeout time.Duration) Option {
	return setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_timeout_us(o, C.uint64_t(max(timeout.Microseconds(), 0)), e)
	})
}

// WithMemoryBudget bounds what the C library holds for an enumerator and its clones.
func WithMemoryBudget(bytes uint64) Option {
	return setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_memory_budget(o, C.uint64_t(bytes), e)
	})
}

// WithPredicate makes the label name stand for test.
func WithPredicate(name string, test EdgeTest) Option {
	return needing(test != nil, func(s *settings) error {
		return withText(name, func(name *C.char) error {
			return call(func(e *C.dsw_error) C.dsw_status {
				callback := C.dsw_edge_test_fn(C.dswGoTestEdge)
				return C.dsw_options_set_predicate(s.options, name, callback, newContext(test), destroy, e)
			})
		})
	})
}

// WithVertexPredicate makes name stand for test inside vertex tests, as in @name.
func WithVertexPredicate(name string, test VertexTest) Option {
	return needing(test != nil, func(s *settings) error {
		return withText(name, func(name *C.char) error {
			return call(func(e *C.dsw_error) C.dsw_status {
				callback := C.dsw_vertex_test_fn(C.dswGoTestVertex)
				return C.dsw_options_set_vertex_predicate(s.options, name, callback, newContext(test), destroy, e)
			})
		})
	})
}

// WithEdgeFilter lets walks take only the steps for which test holds.
func WithEdgeFilter(test EdgeTest) Option {
	return needing(test != nil, setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_edge_filter(o, C.dsw_edge_test_fn(C.dswGoTestEdge), newContext(test), destroy, e)
	}))
}

// WithVertexFilter lets walks visit only the vertices for which test holds, end points included.
func WithVertexFilter(test VertexTest) Option {
	return needing(test != nil, setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		callback := C.dsw_vertex_test_fn(C.dswGoTestVertex)
		return C.dsw_options_set_vertex_filter(o, callback, newContext(test), destroy, e)
	}))
}

// WithEdgeCost replaces the stored costs, for [Cheapest] walks.
func WithEdgeCost(cost EdgeCost) Option {
	return needing(cost != nil, setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_edge_cost(o, C.dsw_edge_cost_fn(C.dswGoEdgeCost), newContext(cost), destroy, e)
	}))
}

// WithProgress calls progress about once for each millisecond of work. If that returns an error, the
// call that is running fails with it and with [ErrCancelled]. The enumerator may then be read again.
func WithProgress(progress Progress) Option {
	return needing(progress != nil, setter(func(o *C.dsw_options, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_progress(o, C.dsw_progress_fn(C.dswGoProgress), newContext(progress), destroy, e)
	}))
}

// WithBindings allows [Walks.Bindings]. Walks are then read one at a time, which is slower.
func WithBindings() Option {
	return func(s *settings) error { s.layout.bindings = true; return nil }
}

// WithVertices fills the Vertices of each [Walk].
func WithVertices() Option {
	return func(s *settings) error { s.layout.vertices = true; return nil }
}

// WithMultiplicities fills the Multiplicity of each [Walk].
func WithMultiplicities() Option {
	return func(s *settings) error { s.layout.multiplicities = true; return nil }
}

// WithReusedBuffers makes reading allocate nothing. In return, the slices of a [Walk] or a [Delta]
// last only until the next is read.
func WithReusedBuffers() Option {
	return func(s *settings) error { s.layout.reused = true; return nil }
}
