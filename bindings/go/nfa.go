package dsw

// #include <dsw.h>
import "C"

// NFA is a query. It names labels by text, so it serves any database. It never changes.
type NFA struct {
	handle *handle[*C.dsw_nfa]
	// pattern is the text given to [ParseGQL], whose prefix sets each query's options.
	pattern string
}

func newNFA(nfa *C.dsw_nfa, err error) (*NFA, error) {
	if err != nil {
		return nil, err
	}
	return &NFA{handle: own(nfa, shared, func(nfa *C.dsw_nfa) { C.dsw_nfa_free(nfa) })}, nil
}

// Parse compiles a regular path expression, such as "knows+/^owns".
func Parse(expression string) (*NFA, error) {
	var nfa *C.dsw_nfa
	err := withText(expression, func(text *C.char) error {
		return call(func(e *C.dsw_error) C.dsw_status { return C.dsw_nfa_parse(text, &nfa, e) })
	})
	return newNFA(nfa, err)
}

// ParseGQL compiles a GQL or Cypher path pattern, such as "ANY SHORTEST TRAIL (:Person)-[:knows]->+()".
// Its selector and path mode hold in every query of it, unless that query's own options replace them.
// As in GQL, a pattern with no prefix asks for all walks.
func ParseGQL(pattern string) (*NFA, error) {
	options := C.dsw_options_new()
	if options == nil {
		return nil, outOfMemory()
	}
	defer C.dsw_options_free(options)
	nfa, err := newNFA(parseGQL(pattern, options))
	if err == nil {
		nfa.pattern = pattern
	}
	return nfa, err
}

func parseGQL(pattern string, options *C.dsw_options) (*C.dsw_nfa, error) {
	var nfa *C.dsw_nfa
	err := withText(pattern, func(text *C.char) error {
		return call(func(e *C.dsw_error) C.dsw_status { return C.dsw_nfa_parse_gql(text, options, &nfa, e) })
	})
	return nfa, err
}

// applyPrefix parses the pattern again, since the library gives its prefix only by setting options.
func (nfa *NFA) applyPrefix(s *settings) error {
	if nfa.pattern == "" {
		return nil
	}
	again, err := parseGQL(nfa.pattern, s.options)
	C.dsw_nfa_free(again)
	return err
}

// Close releases the automaton once its enumerators are closed too. It returns nil.
func (nfa *NFA) Close() error {
	if nfa == nil {
		return nil
	}
	return nfa.handle.close()
}

// NFABuilder collects an automaton.
type NFABuilder struct{ handle *handle[*C.dsw_nfa_builder] }

// NewNFABuilder returns a builder with the states 0 to stateCount - 1.
func NewNFABuilder(stateCount uint32) *NFABuilder {
	free := func(builder *C.dsw_nfa_builder) { C.dsw_nfa_builder_free(builder) }
	return &NFABuilder{own(C.dsw_nfa_builder_new(C.uint32_t(stateCount)), exclusive, free)}
}

// AddTransition adds a transition that takes an edge that carries label.
func (b *NFABuilder) AddTransition(from uint32, label string, direction Direction, to uint32) error {
	return withText(label, func(label *C.char) error {
		return b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
			return C.dsw_nfa_builder_add_directed_transition(builder, C.uint32_t(from), label,
				C.dsw_direction(direction), C.uint32_t(to), e)
		})
	})
}

// AddAnyTransition adds a transition that takes any edge, with or without labels.
func (b *NFABuilder) AddAnyTransition(from uint32, direction Direction, to uint32) error {
	return b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_nfa_builder_add_any_transition(builder, C.uint32_t(from), C.dsw_direction(direction),
			C.uint32_t(to), e)
	})
}

// AddFormulaTransition adds a transition that takes an edge whose labels satisfy formula, such as "a&!b".
func (b *NFABuilder) AddFormulaTransition(from uint32, formula string, direction Direction, to uint32) error {
	return withText(formula, func(formula *C.char) error {
		return b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
			return C.dsw_nfa_builder_add_formula_transition(builder, C.uint32_t(from), formula,
				C.dsw_direction(direction), C.uint32_t(to), e)
		})
	})
}

// AddVertexTest adds a move that takes no edge, and is open only at a vertex whose labels satisfy formula.
func (b *NFABuilder) AddVertexTest(from uint32, formula string, to uint32) error {
	return withText(formula, func(formula *C.char) error {
		return b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
			return C.dsw_nfa_builder_add_vertex_test(builder, C.uint32_t(from), formula, C.uint32_t(to), e)
		})
	})
}

// AddEpsilon adds a move that takes no edge.
func (b *NFABuilder) AddEpsilon(from, to uint32) error {
	return b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_nfa_builder_add_epsilon(builder, C.uint32_t(from), C.uint32_t(to), e)
	})
}

// SetInitial makes state one of the initial states.
func (b *NFABuilder) SetInitial(state uint32) error {
	return b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_nfa_builder_set_initial(builder, C.uint32_t(state), e)
	})
}

// SetFinal makes state one of the final states.
func (b *NFABuilder) SetFinal(state uint32) error {
	return b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_nfa_builder_set_final(builder, C.uint32_t(state), e)
	})
}

// Finish builds the automaton. The builder keeps only its number of states.
func (b *NFABuilder) Finish() (*NFA, error) {
	var nfa *C.dsw_nfa
	err := b.handle.call(func(builder *C.dsw_nfa_builder, e *C.dsw_error) C.dsw_status {
		return C.dsw_nfa_builder_finish(builder, &nfa, e)
	})
	return newNFA(nfa, err)
}

// Close releases the builder. It returns nil.
func (b *NFABuilder) Close() error {
	if b == nil {
		return nil
	}
	return b.handle.close()
}
