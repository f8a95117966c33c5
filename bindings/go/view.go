package dsw

/*
#include "callbacks.h"

// Given a void *, cgo refuses an array that lies in the same object as any Go pointer. Bytes it lets by.
static dsw_status set_array(dsw_view_builder *builder, dsw_direction direction, dsw_array array, uint8_t *values,
                            size_t count, dsw_type type, dsw_error *error) {
	return dsw_view_builder_set_array(builder, direction, array, values, count, type, error);
}

static dsw_status set_vertex_labels(dsw_view_builder *builder, uint8_t *offsets, uint8_t *labels, size_t count,
                                    dsw_type type, dsw_error *error) {
	return dsw_view_builder_set_vertex_labels(builder, offsets, labels, count, type, error);
}
*/
import "C"

import (
	"fmt"
	"reflect"
	"runtime"
)

// Element is a type that a [View] can read in place. A negative value is an error.
type Element interface {
	~bool | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uint | ~int32 | ~int64 | ~int
}

// Array is a slice that a [View] borrows. The zero value is an array that is not given.
type Array struct {
	values  *C.uint8_t
	count   int
	element C.dsw_type
	given   bool
}

// Borrow lends values to a [View], with no copy.
func Borrow[T Element](values []T) Array {
	of := reflect.TypeFor[T]()
	element := C.dsw_type(of.Size())
	if reflect.Zero(of).CanInt() {
		element = -element
	}
	return Array{first[C.uint8_t](values), len(values), element, true}
}

// BorrowBits lends a bit set for [Rows].Deleted. Position i is bit i%8 of bits[i/8].
func BorrowBits(bits []byte, count int) Array {
	// The library refuses a mask that is too short.
	return Array{first[C.uint8_t](bits), max(min(count, 8*len(bits)), 0), C.DSW_BITS, true}
}

// Rows holds one direction of a [Block], as compressed sparse rows. Offsets and Neighbours are required.
type Rows struct {
	// Vertex v has the edges at the positions Offsets[v] up to Offsets[v+1]. Both take 32 or 64 bits.
	Offsets, Neighbours Array
	// Without EdgeIDs, an edge's id is its position, counted on through the blocks.
	EdgeIDs Array
	// Labels holds indices into the view's LabelNames: one for each edge, or as LabelOffsets divides them.
	Labels, LabelOffsets Array
	// Without Costs, each edge costs 1.
	Costs Array
	// An edge is absent where Deleted is not zero.
	Deleted Array
	// Positions, for backward rows, gives each edge's position in the forward rows, whose other
	// arrays it then shares.
	Positions Array
}

// BlockKind says how a [Block] lists its edges.
type BlockKind int32

const (
	Directed   BlockKind = C.DSW_DIRECTED   // Each edge leads from its source to its target.
	Undirected BlockKind = C.DSW_UNDIRECTED // Each edge is undirected, and listed at one of its ends.
	Symmetric  BlockKind = C.DSW_SYMMETRIC  // Each edge is undirected, and listed at both ends.
)

// Block is a set of edges, such as those of one type.
type Block struct {
	Kind BlockKind
	// Label, unless it is empty, is carried by every edge of the block.
	Label string
	// Forward has a row for each source, and Backward one for each target. Give either or both.
	Forward, Backward Rows
}

// View describes a graph that lies in the host's own slices.
type View struct {
	// The vertices are 0 to VertexCount - 1.
	VertexCount uint64
	Blocks      []Block
	// LabelNames names the numbers in every array of labels.
	LabelNames []string
	// VertexLabels has one label for each vertex, or as VertexLabelOffsets, of the same type, divides them.
	VertexLabels, VertexLabelOffsets Array
	// CostDecimals is recorded for [DB.CostDecimals].
	CostDecimals uint32
	// ForwardOnly goes without the backward rows that are otherwise built for a block that lacks them.
	ForwardOnly bool
	// Unchecked skips the pass that checks the arrays, unless rows must be built from them. Bad ones
	// may then give a wrong answer.
	Unchecked bool
	// Release, if not nil, is started as a goroutine once the slices are no longer in use.
	Release func()
}

// pins keeps the collector from moving or freeing a view's arrays while the library points at them.
type pins struct {
	pinner runtime.Pinner
	then   func()
}

func (p *pins) pin(array Array) *C.uint8_t {
	if array.values != nil {
		p.pinner.Pin(array.values)
	}
	return array.values
}

func (p *pins) release() {
	p.pinner.Unpin()
	if p.then != nil {
		// Run here, a panic would cross the library, and a call into this package could deadlock.
		go p.then()
	}
}

// NewViewDB returns a graph that searches the view's slices in place. They are pinned, and must not
// change, until the graph and all of its enumerators are closed.
func NewViewDB(view View) (*DB, error) {
	var flags C.uint32_t
	if view.ForwardOnly {
		flags |= C.DSW_VIEW_FORWARD_ONLY
	}
	if view.Unchecked {
		flags |= C.DSW_VIEW_UNCHECKED
	}
	b := viewBuilder{pins: &pins{then: view.Release}}
	var pointer *C.dsw_view_builder
	if err := call(func(e *C.dsw_error) C.dsw_status {
		release := C.dsw_destroy_fn(C.dswGoReleaseView)
		return C.dsw_view_builder_new(C.uint64_t(view.VertexCount), flags, newContext(b.pins), release, &pointer, e)
	}); err != nil {
		return nil, err
	}
	defer C.dsw_view_builder_free(pointer)
	b.pointer = pointer
	if err := b.describe(&view); err != nil {
		return nil, err
	}
	var db *C.dsw_db
	err := call(func(e *C.dsw_error) C.dsw_status { return C.dsw_view_builder_finish(pointer, &db, e) })
	return newDB(db, err)
}

type viewBuilder struct {
	pointer *C.dsw_view_builder
	pins    *pins
}

func (b viewBuilder) describe(view *View) error {
	for i, name := range view.LabelNames {
		var label C.uint32_t
		if err := withText(name, func(name *C.char) error {
			return call(func(e *C.dsw_error) C.dsw_status { return C.dsw_view_builder_label(b.pointer, name, &label, e) })
		}); err != nil {
			return err
		}
		if int(label) != i {
			return invalid(fmt.Sprintf("LabelNames has %q twice", name))
		}
	}
	for _, block := range view.Blocks {
		if err := b.addBlock(block); err != nil {
			return err
		}
	}
	if err := b.setVertexLabels(view); err != nil {
		return err
	}
	return call(func(e *C.dsw_error) C.dsw_status {
		return C.dsw_view_builder_set_cost_decimals(b.pointer, C.uint32_t(view.CostDecimals), e)
	})
}

func (b viewBuilder) addBlock(block Block) error {
	return withText(block.Label, func(label *C.char) error {
		if block.Label == "" {
			label = nil
		}
		return call(func(e *C.dsw_error) C.dsw_status {
			status := C.dsw_view_builder_add_block(b.pointer, C.dsw_block_kind(block.Kind), label, e)
			for direction, rows := range [...]Rows{Forward: block.Forward, Backward: block.Backward} {
				for role, array := range [...]Array{
					C.DSW_OFFSETS: rows.Offsets, C.DSW_NEIGHBOURS: rows.Neighbours, C.DSW_EDGE_IDS: rows.EdgeIDs,
					C.DSW_LABELS: rows.Labels, C.DSW_LABEL_OFFSETS: rows.LabelOffsets, C.DSW_COSTS: rows.Costs,
					C.DSW_DELETED: rows.Deleted, C.DSW_POSITIONS: rows.Positions,
				} {
					if array.given && status == C.DSW_OK {
						status = C.set_array(b.pointer, C.dsw_direction(direction), C.dsw_array(role), b.pins.pin(array),
							C.size_t(array.count), array.element, e)
					}
				}
			}
			return status
		})
	})
}

func (b viewBuilder) setVertexLabels(view *View) error {
	labels, offsets := view.VertexLabels, view.VertexLabelOffsets
	switch {
	case !labels.given && !offsets.given:
		return nil
	case offsets.given && (!labels.given || offsets.element != labels.element):
		return invalid("VertexLabelOffsets needs VertexLabels of the same type")
	case offsets.given && (offsets.count == 0 || uint64(offsets.count-1) != view.VertexCount):
		return invalid("there must be one more vertex label offset than vertices")
	}
	return call(func(e *C.dsw_error) C.dsw_status {
		return C.set_vertex_labels(b.pointer, b.pins.pin(offsets), b.pins.pin(labels), C.size_t(labels.count),
			labels.element, e)
	})
}
