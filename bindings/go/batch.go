package dsw

// #include <dsw.h>
import "C"

import "slices"

const (
	maxRows = 256
	// This keeps a batch's edges under 32 KiB, past which Go allocates by a slower path.
	edgesPerRow = 15
)

type layout struct{ vertices, multiplicities, places, bindings, anyOrder, reused bool }

// batch holds the walks that were read ahead of the caller.
type batch struct {
	layout layout
	// rows and room are how many walks and edges the last read asked for.
	rows, room int
	// Rows next to count - 1 are still to come. If there are rows, current is in the caller's pair.
	count, next, current int

	offsets                                     []int
	edges, vertices, places                     []uint64
	sources, targets, distances, multiplicities []uint64
}

func (b *batch) clear() { b.rows, b.count, b.next = 0, 0, 0 }

func (b *batch) clone() batch {
	twin := *b
	twin.offsets = slices.Clone(b.offsets)
	for _, column := range []*[]uint64{
		&twin.edges, &twin.vertices, &twin.places, &twin.sources, &twin.targets, &twin.distances, &twin.multiplicities,
	} {
		*column = slices.Clone(*column)
	}
	return twin
}

func resized[T any](items []T, length int, reuse bool) []T {
	if reuse && cap(items) >= length {
		return items[:length]
	}
	return make([]T, length)
}

func (b *batch) reserve() {
	b.edges = resized(b.edges, b.room, b.layout.reused)
	b.offsets = resized(b.offsets, b.rows+1, true)
	b.sources = resized(b.sources, b.rows, true)
	b.targets = resized(b.targets, b.rows, true)
	b.distances = resized(b.distances, b.rows, true)
	if b.layout.vertices {
		b.vertices = resized(b.vertices, b.room+b.rows, b.layout.reused)
	}
	if b.layout.places {
		b.places = resized(b.places, b.rows, true)
	}
	if b.layout.multiplicities {
		b.multiplicities = resized(b.multiplicities, b.rows, true)
	}
}

// fill starts at one walk and doubles, so that a caller who wants few pays for few.
func (b *batch) fill(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
	longest := 0
	if b.count > 0 {
		longest = b.offsets[1]
	}
	b.count, b.next = 0, 0
	b.rows = min(max(2*b.rows, 1), maxRows)
	if b.layout.bindings {
		// The library gives the bindings of only the last walk that it returned.
		b.rows = 1
	}
	b.room = max(longest, edgesPerRow*b.rows)
	for {
		b.reserve()
		var read C.size_t
		status := C.dsw_enum_next_batch(walks, ids(b.edges), C.size_t(b.room), first[C.size_t](b.offsets),
			C.size_t(b.rows), ids(b.vertices), ids(b.sources), ids(b.targets), ids(b.distances),
			ids(b.multiplicities), &read, e)
		if status == C.DSW_OK && b.layout.places {
			status = C.dsw_enum_places(walks, ids(b.places), C.size_t(b.rows), &read, e)
		}
		if status == C.DSW_OK {
			b.count = int(read)
		}
		if status != C.DSW_ERR_BUFFER_TOO_SMALL {
			return status
		}
		b.room = int(read)
	}
}

func (b *batch) pair(row int) Pair { return Pair{b.sources[row], b.targets[row], b.distances[row]} }

// samePair ignores distances, which differ between a pair's groups. In a list, a pair may come twice.
func (b *batch) samePair(row, other int) bool {
	return b.sources[row] == b.sources[other] && b.targets[row] == b.targets[other] &&
		(!b.layout.places || b.places[row] == b.places[other])
}

// endOfPair returns the first row to come that is not in the caller's pair.
func (b *batch) endOfPair() int {
	row := b.next
	for row < b.count && b.samePair(row, b.current) {
		row++
	}
	return row
}

func (b *batch) take() (row int) {
	b.current = b.next
	b.next++
	return b.current
}

// edgesOf clips the slice's capacity, so that appending to one walk cannot overwrite the next.
func (b *batch) edgesOf(row int) []uint64 {
	return slices.Clip(b.edges[b.offsets[row]:b.offsets[row+1]])
}

func (b *batch) verticesOf(row int) []uint64 {
	if !b.layout.vertices {
		return nil
	}
	return slices.Clip(b.vertices[b.offsets[row]+row : b.offsets[row+1]+row+1])
}

func (b *batch) multiplicityOf(row int) uint64 {
	if !b.layout.multiplicities {
		return 0
	}
	return b.multiplicities[row]
}
