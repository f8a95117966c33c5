package dsw

// #include <dsw.h>
import "C"

import (
	"context"
	"iter"
)

// Pair is two end points that a matching walk joins.
type Pair struct {
	Source, Target uint64
	// Distance is a length or, for cheapest walks, a cost: a [Walk]'s own, or else the pair's least.
	Distance uint64
}

// Walk is one answer. It is the caller's to keep, unless the query has [WithReusedBuffers].
type Walk struct {
	Pair
	// Edges holds the ids, from source to target.
	Edges []uint64
	// Vertices is nil without [WithVertices].
	Vertices []uint64
	// Multiplicity is the number of ways in which the walk matches, or 0 without [WithMultiplicities].
	// The greatest uint64 stands for that many or more.
	Multiplicity uint64
}

// Delta is a walk, as the first Prefix edges of the one before, then Changed, then its last Suffix edges.
type Delta struct {
	Prefix  int
	Changed []uint64
	Suffix  int
}

// Walks streams every optimal matching walk once, pair by pair. Its readers share one position, so a
// second loop goes on where the first stopped.
type Walks struct {
	handle   *handle[*C.dsw_enum]
	searcher searcher
	token    token
	batch    batch
	changed  []uint64
}

func newWalks(ctx context.Context, walks *C.dsw_enum, token token, batch batch) *Walks {
	stop := token.watch(ctx)
	free := func(walks *C.dsw_enum) {
		stop()
		C.dsw_enum_free(walks)
	}
	return &Walks{handle: own(walks, exclusive, free), searcher: searcher{ctx: ctx}, token: token, batch: batch}
}

// Close releases the enumerator. It returns nil. To stop another goroutine's query, cancel its context.
func (w *Walks) Close() error {
	if w == nil {
		return nil
	}
	w.batch.clear()
	return w.handle.close()
}

// search makes a call that may search, and says whether there was anything left to read.
func (w *Walks) search(run func(*C.dsw_enum, *C.dsw_error) C.dsw_status) (more bool, err error) {
	err = w.handle.use(func(walks *C.dsw_enum) error {
		status, err := w.searcher.attempt(func(e *C.dsw_error) C.dsw_status { return run(walks, e) })
		more = status == C.DSW_OK
		return err
	})
	return more, err
}

// move is a search after which the walks read ahead no longer come next.
func (w *Walks) move(run func(*C.dsw_enum, *C.dsw_error) C.dsw_status) (more bool, err error) {
	if more, err = w.search(run); err == nil {
		w.batch.clear()
		w.searcher.deferred = nil
	}
	return more, err
}

// All yields the walks that are left. An error ends the loop.
func (w *Walks) All() iter.Seq2[Walk, error] {
	return func(yield func(Walk, error) bool) {
		for b := &w.batch; ; {
			if b.next >= b.count {
				if more, err := w.refill(); !more {
					if err != nil {
						yield(Walk{}, err)
					}
					return
				}
			}
			row := b.take()
			if !yield(Walk{b.pair(row), b.edgesOf(row), b.verticesOf(row), b.multiplicityOf(row)}, nil) {
				return
			}
		}
	}
}

func (w *Walks) refill() (bool, error) { return w.search(w.batch.fill) }

// Deltas is [Walks.All], but yields only what changed. It makes one call into C for each walk, so it
// pays for long walks. The first walk of a pair, one after a jump, and one read ahead share nothing.
func (w *Walks) Deltas() iter.Seq2[Delta, error] { return sequence(w.nextDelta) }

func (w *Walks) nextDelta() (Delta, bool, error) {
	if w.batch.next < w.batch.count {
		return Delta{Changed: w.batch.edgesOf(w.batch.take())}, true, nil
	}
	var prefix, suffix C.size_t
	more, err := w.move(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		return readAll(&w.changed, func(edges *C.uint64_t, capacity C.size_t, length *C.size_t) C.dsw_status {
			return C.dsw_enum_next_delta(walks, edges, capacity, length, &prefix, &suffix, e)
		})
	})
	changed := w.changed
	if more && !w.batch.layout.reused {
		changed = append([]uint64{}, changed...)
	}
	return Delta{int(prefix), changed, int(suffix)}, more, err
}

// Pairs yields the pairs that are left, and passes over their unread walks. It starts with the first
// pair unless a walk has been read, and otherwise with the one after that walk's.
func (w *Walks) Pairs() iter.Seq2[Pair, error] { return sequence(w.NextPair) }

// NextPair is one step of [Walks.Pairs]. The next walk is then the first of that pair.
func (w *Walks) NextPair() (pair Pair, ok bool, err error) {
	if w.batch.layout.anyOrder && w.batch.count > 0 {
		return Pair{}, false, newError(ErrUnsupported, "in any order, an enumerator gives either walks or pairs")
	}
	if row := w.batch.endOfPair(); row < w.batch.count {
		w.batch.current, w.batch.next = row, row
		return w.batch.pair(row), true, nil
	}
	var out [3]C.uint64_t
	ok, err = w.move(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		return C.dsw_enum_next_pair(walks, &out[0], &out[1], &out[2], e)
	})
	return Pair{uint64(out[0]), uint64(out[1]), uint64(out[2])}, ok, err
}

// Pair returns the pair that is being read: at first the first, and at the end the last. If no walk
// matches at all, ok is false.
func (w *Walks) Pair() (pair Pair, ok bool, err error) {
	if w.batch.count > 0 {
		return w.batch.pair(w.batch.current), true, nil
	}
	var out [3]C.uint64_t
	err = w.handle.call(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		status := C.dsw_enum_pair(walks, &out[0], &out[1], &out[2], e)
		ok = status == C.DSW_OK
		return status
	})
	return Pair{uint64(out[0]), uint64(out[1]), uint64(out[2])}, ok, err
}

// SeekTo makes walk number n, counting from 0 over all pairs, the next. It may go back.
func (w *Walks) SeekTo(n uint64) error {
	_, err := w.move(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		return C.dsw_enum_seek(walks, C.uint64_t(n), e)
	})
	return err
}

// ResumeAfter makes the walk after this one the next. It may come from another run of the same query.
func (w *Walks) ResumeAfter(source, target uint64, edges []uint64) error {
	_, err := w.move(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		return C.dsw_enum_resume_after(walks, C.uint64_t(source), C.uint64_t(target), ids(edges),
			C.size_t(len(edges)), e)
	})
	return err
}

// Clone returns an enumerator at the same place that shares the search. Another goroutine may read it.
func (w *Walks) Clone() (*Walks, error) {
	var twin *C.dsw_enum
	if err := w.handle.call(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		return C.dsw_enum_clone(walks, &twin, e)
	}); err != nil {
		return nil, err
	}
	return newWalks(w.searcher.ctx, twin, w.token, w.batch.clone()), nil
}

func sequence[T any](next func() (T, bool, error)) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		for {
			item, more, err := next()
			if err != nil {
				var none T
				yield(none, err)
			}
			if !more || !yield(item, nil) {
				return
			}
		}
	}
}

// readAll grows items until what read writes fits.
func readAll[T, Item any](items *[]T, read func(*Item, C.size_t, *C.size_t) C.dsw_status) C.dsw_status {
	for size := C.size_t(cap(*items)); ; {
		*items = resized(*items, int(size), true)
		status := read(first[Item](*items), size, &size)
		if status == C.DSW_OK {
			*items = (*items)[:size]
		}
		if status != C.DSW_ERR_BUFFER_TOO_SMALL {
			return status
		}
	}
}
