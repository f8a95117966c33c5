package dsw

// #include <dsw.h>
import "C"

import "iter"

// Place returns the index, in the lists given to [DB.WalksOfPairs], of the walk or pair last read.
func (w *Walks) Place() (int, error) {
	if w.batch.layout.places && w.batch.count > 0 {
		return int(w.batch.places[w.batch.current]), nil
	}
	var places []uint64
	if err := w.handle.call(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		return readAll(&places, func(places *C.uint64_t, capacity C.size_t, count *C.size_t) C.dsw_status {
			return C.dsw_enum_places(walks, places, capacity, count, e)
		})
	}); err != nil {
		return 0, err
	}
	if len(places) == 0 {
		return 0, invalid("the last move returned no walk or pair")
	}
	return int(places[len(places)-1]), nil
}

// Binding says how a query took one edge of a walk.
type Binding struct {
	// Step numbers the query's edge tests from 0, in the order of its text or of its builder's calls.
	Step      uint32
	Direction Direction
}

// Bindings yields each way in which the walk last read matches the query, as one [Binding] for each of
// its edges. There are as many as its multiplicity. The query needs [WithBindings].
func (w *Walks) Bindings() iter.Seq2[[]Binding, error] {
	var steps []uint32
	var directions []Direction
	return sequence(func() ([]Binding, bool, error) {
		if !w.batch.layout.bindings {
			return nil, false, invalid("to read bindings, give the query WithBindings")
		}
		more, err := w.search(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
			return readAll(&steps, func(steps *C.uint32_t, capacity C.size_t, length *C.size_t) C.dsw_status {
				directions = resized(directions, int(capacity), true)
				return C.dsw_enum_next_binding(walks, steps, first[C.dsw_direction](directions), capacity, length, e)
			})
		})
		if !more {
			return nil, false, err
		}
		bindings := make([]Binding, len(steps))
		for i, step := range steps {
			bindings[i] = Binding{step, directions[i]}
		}
		return bindings, true, nil
	})
}

// UnknownLabels returns the names in the query that the graph lacks and no predicate stands for. Such a
// name matches nothing, so look here when an answer is empty.
func (w *Walks) UnknownLabels() (names []string, err error) {
	err = w.handle.call(func(walks *C.dsw_enum, e *C.dsw_error) C.dsw_status {
		for name := []byte(nil); ; {
			if status := readAll(&name, func(text *C.char, capacity C.size_t, size *C.size_t) C.dsw_status {
				return C.dsw_enum_unknown_label(walks, C.size_t(len(names)), text, capacity, size, e)
			}); status != C.DSW_OK {
				return status
			}
			names = append(names, string(name[:len(name)-1]))
		}
	})
	return names, err
}
