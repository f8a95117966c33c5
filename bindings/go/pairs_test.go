package dsw_test

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"dsw"
)

func TestAnyMixOfWalksAndPairsKeepsItsPlaceInAList(t *testing.T) {
	db, query := ladder(5), must(dsw.Parse("a+"))
	for seed := range uint64(100) {
		random := rand.New(rand.NewPCG(seed, 0))
		// Neighbours are often the same pair, and target 0 has no walk.
		sources, targets := make([]uint64, 30), make([]uint64, 30)
		for i := range targets {
			if targets[i] = random.Uint64N(5); i > 0 && random.IntN(2) == 0 {
				targets[i] = targets[i-1]
			}
		}
		after := func(place int) int {
			for place++; place < len(targets) && targets[place] == 0; {
				place++
			}
			return place
		}
		walks := must(db.WalksOfPairs(background, query, sources, targets))
		for place, read := -1, uint64(0); ; {
			more := false
			if move := random.IntN(8); move == 0 {
				pair, exists, err := walks.NextPair()
				place, read, more = after(place), 0, must(exists, err)
				equal(t, !more || pair.Target == targets[place], true)
			} else {
				if place < 0 || read == 1<<targets[place] {
					place, read = after(place), 0
				}
				for walk, err := range walks.All() {
					equal(t, must(walk, err).Edges, ladderWalk(targets[place], read))
					read, more = read+1, true
					break
				}
			}
			if equal(t, more, place < len(targets)); !more {
				break
			}
			equal(t, must(walks.Place()), place)
			if random.IntN(10) == 0 {
				walks = must(walks.Clone())
			}
		}
	}
}

func TestBadListsOfPairs(t *testing.T) {
	db, query := ladder(2), must(dsw.Parse("a+"))
	equal(t, must(rest(must(db.WalksOfPairs(background, query, nil, nil)))), nil)
	fails(t, errorOf(db.WalksOfPairs(background, query, []uint64{0}, nil)), dsw.ErrInvalidArgument)
	fails(t, errorOf(db.WalksOfPairs(background, query, []uint64{0}, []uint64{9})), dsw.ErrUnknownVertex)
	fails(t, errorOf(across(background, 2).Place()), dsw.ErrInvalidArgument)
}

func TestAnyOrder(t *testing.T) {
	sorted := func(walks *dsw.Walks) answer {
		return slices.SortedFunc(slices.Values(must(rest(walks))), slices.Compare)
	}
	equal(t, sorted(fromTheFoot(ladder(6), dsw.WithOrder(dsw.AnyOrder))), sorted(fromTheFoot(ladder(6))))
	mixed := fromTheFoot(ladder(6), dsw.WithOrder(dsw.AnyOrder))
	for range mixed.All() {
		break
	}
	_, _, err := mixed.NextPair()
	fails(t, err, dsw.ErrUnsupported)
	fails(t, errorOf(ask(bank(), "h", alix, bob, dsw.WithOrder(7))), dsw.ErrInvalidArgument)
}

func TestVertexTestsOnEveryStore(t *testing.T) {
	builder := dsw.NewDBBuilder()
	for edge := range uint64(4) {
		ok(builder.AddEdge(edge, edge/2, edge/2+1, "a"))
	}
	ok(errors.Join(builder.AddVertexLabels(1, "Hub"), builder.AddVertexLabels(2, "Hub", "Shut")))
	view := dsw.View{
		VertexCount: 3, Blocks: []dsw.Block{{Label: "a", Forward: ladderRows()}}, LabelNames: []string{"Hub", "Shut"},
		VertexLabels: dsw.Borrow([]uint32{0, 0, 1}), VertexLabelOffsets: dsw.Borrow([]uint32{0, 0, 1, 3}),
	}
	store := ladderStore(2)
	// A vertex has the labels whose numbers are no greater than its own.
	store.FindLabel = func(name string) (uint32, bool, error) {
		label, known := map[string]uint32{"a": 5, "Hub": 1, "Shut": 2}[name]
		return label, known, nil
	}
	fails(t, errorOf(ask(must(dsw.NewHostDB(store)), "a/@Hub", 0, 1)), dsw.ErrUnsupported)
	store.VertexLabels = func(vertices []uint64, labels []uint32, carries []bool) error {
		for i := range carries {
			carries[i] = uint64(labels[i%len(labels)]) <= vertices[i/len(labels)]
		}
		return nil
	}
	automaton := dsw.NewNFABuilder(3)
	ok(errors.Join(automaton.AddFormulaTransition(0, "a&!b", dsw.Forward, 1), automaton.AddEpsilon(1, 0),
		automaton.AddVertexTest(1, "Hub&!Shut", 2), automaton.SetInitial(0), automaton.SetFinal(2)))
	fails(t, automaton.AddVertexTest(1, "Hub&", 2), dsw.ErrSyntax)
	odd := dsw.WithVertexPredicate("odd", func(vertex uint64) (bool, error) { return vertex%2 == 1, nil })
	queries := []*dsw.NFA{must(dsw.Parse("a+/@[Hub&!Shut]")), must(dsw.Parse("a+/@odd")), must(automaton.Finish())}
	for _, db := range []*dsw.DB{must(builder.Finish()), must(dsw.NewViewDB(view)), must(dsw.NewHostDB(store))} {
		for _, query := range queries {
			equal(t, must(rest(must(db.WalksBetween(background, query, dsw.Only(0), dsw.AllVertices(), odd)))), answer{{0}, {1}})
		}
	}
	store.VertexLabels = func([]uint64, []uint32, []bool) error { return errMishap }
	fails(t, errorOf(ask(must(dsw.NewHostDB(store)), "a/@Hub", 0, 1)), dsw.ErrCallback, errMishap)
}
