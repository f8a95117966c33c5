package dsw_test

import (
	"context"
	"errors"
	"testing"

	"dsw"
)

// growStack makes the runtime move the stack, which checks each pointer on it.
//
//go:noinline
func growStack(depth int) byte {
	var frame [1024]byte
	if depth > 0 {
		frame[depth] = growStack(depth - 1)
	}
	return frame[depth]
}

func TestARequestThatNamesNoLabel(t *testing.T) {
	store := ladderStore(3)
	edges := store.Outgoing
	store.Outgoing = func(request dsw.EdgeRequest, sink *dsw.EdgeSink) error {
		growStack(500)
		return edges(request, sink)
	}
	store.Incoming = store.Outgoing
	store.Estimate = func(dsw.EdgeRequest) (uint64, error) { return uint64(growStack(100)), nil }
	for expression, want := range map[string]int{".+": 8, "!zz+": 8, "zz+": 0, "(zz|.)+": 8} {
		found := make(chan int)
		// A new goroutine has a small stack.
		go func() { found <- len(must(ask(must(dsw.NewHostDB(store)), expression, 0, 3))) }()
		equal(t, <-found, want)
	}
}

// afterTheSinkFails is a ladder whose callback, at one vertex, makes its sink fail and then calls next.
func afterTheSinkFails(vertex uint64, next func() error) *dsw.DB {
	store := ladderStore(6)
	edges := store.Outgoing
	store.Incoming = nil
	store.Outgoing = func(request dsw.EdgeRequest, sink *dsw.EdgeSink) error {
		if request.Vertices[0] != vertex {
			return edges(request, sink)
		}
		unasked := []uint64{99}
		if sink.Add(dsw.EdgeColumns{Edges: unasked, Sources: unasked, Targets: unasked, Labels: []uint32{5}}) == nil {
			return nil
		}
		return next()
	}
	return must(dsw.NewHostDB(store))
}

func TestAFailedSinkHidesNoPanicOrError(t *testing.T) {
	// At vertex 0 the constructor fails. At vertex 4 a batch that already holds walks does.
	for _, vertex := range []uint64{0, 4} {
		read := func(next func() error) error {
			db, query := afterTheSinkFails(vertex, next), must(dsw.Parse("a+"))
			walks, err := db.WalksBetween(background, query, dsw.Only(0), dsw.AllVertices())
			if err != nil {
				return err
			}
			return errorOf(rest(walks))
		}
		equal(t, panicOf(func() error { return read(func() error { panic(errMishap) }) }), any(errMishap))
		fails(t, read(func() error { return nil }), dsw.ErrInvalidArgument)
		if vertex == 0 {
			fails(t, read(func() error { return errMishap }), dsw.ErrInvalidArgument, errMishap)
		}
	}
}

func TestCancellingHidesNoPanic(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	filter := dsw.WithEdgeFilter(func(_, from, _ uint64) (bool, error) {
		if from == 4 {
			cancel()
			panic(errMishap)
		}
		return true, nil
	})
	walks := must(ladder(6).WalksBetween(ctx, must(dsw.Parse("a+")), dsw.Only(0), dsw.AllVertices(), filter))
	equal(t, panicOf(func() error { return errorOf(rest(walks)) }), any(errMishap))
}

func TestNil(t *testing.T) {
	var db *dsw.DB
	var query *dsw.NFA
	var walks *dsw.Walks
	var graphs *dsw.DBBuilder
	var automata *dsw.NFABuilder
	ok(errors.Join(db.Close(), query.Close(), walks.Close(), graphs.Close(), automata.Close()))
	fails(t, errorOf(ask(db, "h", alix, bob)), dsw.ErrInvalidArgument)
	fails(t, errorOf(bank().Walks(background, query, alix, bob)), dsw.ErrInvalidArgument)
	for _, option := range []dsw.Option{nil, dsw.WithProgress(nil), dsw.WithVertexPredicate("p", nil)} {
		fails(t, errorOf(ask(bank(), "h", alix, bob, option)), dsw.ErrInvalidArgument)
	}
}

func TestProgressStopsAQueryAndLosesNothing(t *testing.T) {
	var stop func() error
	var last uint64
	walks := across(background, 60, dsw.WithProgress(func(work uint64) error {
		if work < last {
			t.Errorf("the work fell from %d to %d", last, work)
		}
		if last = work; stop == nil {
			return nil
		}
		return stop()
	}))
	read := uint64(0)
	loop := func() error {
		for walk, err := range walks.All() {
			if err != nil {
				return err
			}
			equal(t, walk.Edges[:24], ladderWalk(24, read))
			read++
		}
		return nil
	}
	for range 3 {
		stop = func() error { return errMishap }
		fails(t, loop(), dsw.ErrCancelled, errMishap)
		stop = func() error { panic(errMishap) }
		equal(t, panicOf(loop), any(errMishap))
	}
	equal(t, read > 0 && last > 0, true)
}

func TestUnknownLabels(t *testing.T) {
	unknown := func(db *dsw.DB, expression string, options ...dsw.Option) []string {
		return must(must(db.Walks(background, must(dsw.Parse(expression)), 0, 1, options...)).UnknownLabels())
	}
	yes := dsw.WithPredicate("p", func(_, _, _ uint64) (bool, error) { return true, nil })
	equal(t, unknown(bank(), bankQuery), nil)
	equal(t, unknown(bank(), "h/high/p/été/x", yes), []string{"high", "été", "x"})
	equal(t, unknown(must(dsw.NewHostDB(ladderStore(3))), "a|b"), []string{"b"})
}
