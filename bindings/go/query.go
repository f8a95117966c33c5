package dsw

// #include <dsw.h>
import "C"

import "context"

// Ends are the sources or the targets of a query. The zero value has no vertices.
type Ends struct {
	ids []uint64
	all bool
}

// Only returns these vertices. Repeats count once.
func Only(vertices ...uint64) Ends { return Ends{ids: vertices} }

// AllVertices returns every vertex.
func AllVertices() Ends { return Ends{all: true} }

func (ends Ends) count() C.size_t {
	if ends.all {
		return ^C.size_t(0)
	}
	return C.size_t(len(ends.ids))
}

// Walks searches for the walks from source to target that match nfa. That there is none is no error.
// The context governs the enumerator and its clones for as long as they live.
func (db *DB) Walks(ctx context.Context, nfa *NFA, source, target uint64, options ...Option) (*Walks, error) {
	return db.WalksBetween(ctx, nfa, Only(source), Only(target), options...)
}

// WalksBetween is [DB.Walks] for every pair of a source and a target. It searches as it is read.
func (db *DB) WalksBetween(ctx context.Context, nfa *NFA, sources, targets Ends, options ...Option) (*Walks, error) {
	return db.start(ctx, nfa, options, func(db *C.dsw_db, nfa *C.dsw_nfa, s *settings, walks **C.dsw_enum,
		e *C.dsw_error) C.dsw_status {
		return C.dsw_enum_new_between(db, nfa, ids(sources.ids), sources.count(), ids(targets.ids), targets.count(),
			s.options, walks, e)
	})
}

// WalksOfPairs is [DB.Walks] for each pair of sources[i] and targets[i], in the order given. Pairs that
// share an end share work, and a repeated pair is answered again. [Walks.Place] gives each answer's i.
func (db *DB) WalksOfPairs(ctx context.Context, nfa *NFA, sources, targets []uint64, options ...Option) (*Walks, error) {
	if len(sources) != len(targets) {
		return nil, invalid("the columns differ in length")
	}
	return db.start(ctx, nfa, options, func(db *C.dsw_db, nfa *C.dsw_nfa, s *settings, walks **C.dsw_enum,
		e *C.dsw_error) C.dsw_status {
		s.layout.places = true
		return C.dsw_enum_new_pairs(db, nfa, ids(sources), ids(targets), C.size_t(len(sources)), s.options, walks, e)
	})
}

type constructor func(*C.dsw_db, *C.dsw_nfa, *settings, **C.dsw_enum, *C.dsw_error) C.dsw_status

func (db *DB) start(ctx context.Context, nfa *NFA, options []Option, construct constructor) (*Walks, error) {
	if db == nil || ctx == nil || nfa == nil {
		return nil, invalid("the database, the context and the query must not be nil")
	}
	chosen := settings{options: C.dsw_options_new()}
	if chosen.options == nil {
		return nil, outOfMemory()
	}
	defer C.dsw_options_free(chosen.options)
	if err := nfa.applyPrefix(&chosen); err != nil {
		return nil, err
	}
	for _, option := range options {
		if option == nil {
			return nil, invalid("an option is nil")
		}
		if err := option(&chosen); err != nil {
			return nil, err
		}
	}
	token, err := newToken(ctx, chosen.options)
	if err != nil {
		return nil, err
	}
	defer token.watch(ctx)()

	var walks *C.dsw_enum
	if err := db.handle.use(func(db *C.dsw_db) error {
		return nfa.handle.use(func(nfa *C.dsw_nfa) error {
			_, err := (&searcher{ctx: ctx}).attempt(func(e *C.dsw_error) C.dsw_status {
				return construct(db, nfa, &chosen, &walks, e)
			})
			return err
		})
	}); err != nil {
		return nil, err
	}
	return newWalks(ctx, walks, token, batch{layout: chosen.layout}), nil
}

// token carries a context's end into the library. Clones share it, so the finalizer frees it.
type token struct{ handle *handle[*C.dsw_cancel_token] }

func newToken(ctx context.Context, options *C.dsw_options) (token, error) {
	if ctx.Done() == nil {
		return token{}, nil
	}
	made := own(C.dsw_cancel_token_new(), shared, func(t *C.dsw_cancel_token) { C.dsw_cancel_token_free(t) })
	return token{made}, made.call(func(t *C.dsw_cancel_token, e *C.dsw_error) C.dsw_status {
		return C.dsw_options_set_cancel_token(options, t, e)
	})
}

func (t token) watch(ctx context.Context) (stop func() bool) {
	return context.AfterFunc(ctx, func() {
		// It cannot fail: a token is never closed while this function holds it.
		_ = t.handle.use(func(t *C.dsw_cancel_token) error {
			C.dsw_cancel_token_fire(t)
			return nil
		})
	})
}
