package dsw

// #include "callbacks.h"
import "C"

import (
	"runtime/cgo"
	"slices"
	"unsafe"
)

var destroy = C.dsw_destroy_fn(C.dswGoDestroy)

// newContext lets the library hold value until it calls destroy. C may keep no Go pointer, and a
// cgo.Handle is no pointer at all, so the handle goes in C's memory.
func newContext(value any) unsafe.Pointer {
	context := C.malloc(C.sizeof_uintptr_t)
	*(*cgo.Handle)(context) = cgo.NewHandle(value)
	return context
}

func held[T any](context unsafe.Pointer) T { return (*cgo.Handle)(context).Value().(T) }

//export dswGoDestroy
func dswGoDestroy(context unsafe.Pointer) {
	(*cgo.Handle)(context).Delete()
	C.free(context)
}

//export dswGoReleaseView
func dswGoReleaseView(context unsafe.Pointer) {
	held[*pins](context).release()
	dswGoDestroy(context)
}

//export dswGoProgress
func dswGoProgress(context unsafe.Pointer, work C.uint64_t) C.int32_t {
	return guard(func() (bool, error) { return false, held[Progress](context)(uint64(work)) })
}

//export dswGoTestEdge
func dswGoTestEdge(context unsafe.Pointer, edge, from, to C.uint64_t) C.int32_t {
	return guard(func() (bool, error) { return held[EdgeTest](context)(uint64(edge), uint64(from), uint64(to)) })
}

//export dswGoTestVertex
func dswGoTestVertex(context unsafe.Pointer, vertex C.uint64_t) C.int32_t {
	return guard(func() (bool, error) { return held[VertexTest](context)(uint64(vertex)) })
}

//export dswGoEdgeCost
func dswGoEdgeCost(context unsafe.Pointer, edge, from, to C.uint64_t, out *C.uint64_t) C.int32_t {
	return guard(func() (bool, error) {
		cost, err := held[EdgeCost](context)(uint64(edge), uint64(from), uint64(to))
		*out = C.uint64_t(cost)
		return false, err
	})
}

//export dswGoFindLabel
func dswGoFindLabel(context unsafe.Pointer, name *C.char, out *C.uint32_t) C.int32_t {
	return guard(func() (bool, error) {
		label, found, err := held[*HostStore](context).FindLabel(C.GoString(name))
		*out = C.uint32_t(label)
		return found, err
	})
}

//export dswGoHasVertex
func dswGoHasVertex(context unsafe.Pointer, vertex C.uint64_t) C.int32_t {
	return guard(func() (bool, error) { return held[*HostStore](context).HasVertex(uint64(vertex)) })
}

//export dswGoListVertices
func dswGoListVertices(context unsafe.Pointer, out *C.dsw_vertex_sink) C.int32_t {
	return guard(func() (bool, error) {
		sink := &VertexSink{loan[*C.dsw_vertex_sink]{pointer: out}}
		defer sink.loan.end()
		return false, held[*HostStore](context).ListVertices(sink)
	})
}

//export dswGoEdges
func dswGoEdges(context unsafe.Pointer, vertices *C.uint64_t, vertexCount C.size_t, direction C.dsw_direction,
	labels *C.uint32_t, labelCount C.size_t, flags C.uint32_t, out *C.dsw_edge_sink) C.int32_t {
	return guard(func() (bool, error) {
		sink := &EdgeSink{loan[*C.dsw_edge_sink]{pointer: out}}
		defer sink.loan.end()
		serve := held[*HostStore](context).Outgoing
		if direction == C.DSW_BACKWARD {
			serve = held[*HostStore](context).Incoming
		}
		return false, serve(newRequest(vertices, vertexCount, direction, labels, labelCount, flags), sink)
	})
}

//export dswGoEstimate
func dswGoEstimate(context unsafe.Pointer, vertices *C.uint64_t, vertexCount C.size_t, direction C.dsw_direction,
	labels *C.uint32_t, labelCount C.size_t, flags C.uint32_t, out *C.uint64_t) C.int32_t {
	return guard(func() (bool, error) {
		request := newRequest(vertices, vertexCount, direction, labels, labelCount, flags)
		estimate, err := held[*HostStore](context).Estimate(request)
		*out = C.uint64_t(estimate)
		return false, err
	})
}

//export dswGoVertexLabels
func dswGoVertexLabels(context unsafe.Pointer, vertices *C.uint64_t, vertexCount C.size_t, labels *C.uint32_t,
	labelCount C.size_t, out *C.uint8_t) C.int32_t {
	return guard(func() (bool, error) {
		carries := make([]bool, vertexCount*labelCount)
		serve := held[*HostStore](context).VertexLabels
		err := serve(copyOf[uint64](vertices, vertexCount), copyOf[uint32](labels, labelCount), carries)
		copy(unsafe.Slice((*bool)(unsafe.Pointer(out)), len(carries)), carries)
		return false, err
	})
}

// newRequest copies the arrays, so that the host may keep or sort them.
func newRequest(vertices *C.uint64_t, vertexCount C.size_t, direction C.dsw_direction,
	labels *C.uint32_t, labelCount C.size_t, flags C.uint32_t) EdgeRequest {
	return EdgeRequest{
		Vertices:  copyOf[uint64](vertices, vertexCount),
		Direction: Direction(direction),
		Labels:    copyOf[uint32](labels, labelCount),
		AllEdges:  flags&C.DSW_WANT_ALL_EDGES != 0,
		Costs:     flags&C.DSW_WANT_COSTS != 0,
	}
}

func copyOf[To, From any](items *From, count C.size_t) []To {
	if count == 0 {
		return nil
	}
	return slices.Clone(unsafe.Slice((*To)(unsafe.Pointer(items)), count))
}
