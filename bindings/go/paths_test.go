package dsw_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"dsw"
)

type arc struct{ source, target, cost uint64 }

func distinct(items []uint64) bool {
	return len(slices.Compact(slices.Sorted(slices.Values(items)))) == len(items)
}

// naivePaths tries every sequence of 1 to 4 arcs from vertex 0, and lists the legal ones by target and cost.
func naivePaths(arcs []arc, mode dsw.PathMode) map[uint64]map[uint64][]string {
	paths := map[uint64]map[uint64][]string{}
	var extend func(edges, vertices []uint64, cost uint64)
	extend = func(edges, vertices []uint64, cost uint64) {
		end := vertices[len(edges)]
		legal := map[dsw.PathMode]bool{
			dsw.WalkMode: true, dsw.TrailMode: distinct(edges), dsw.AcyclicMode: distinct(vertices),
			dsw.SimpleMode: distinct(vertices[1:]) && distinct(vertices[:len(edges)]),
		}
		if len(edges) > 0 && legal[mode] {
			if paths[end] == nil {
				paths[end] = map[uint64][]string{}
			}
			paths[end][cost] = append(paths[end][cost], fmt.Sprint(edges, vertices, cost))
		}
		for id, next := range arcs {
			if len(edges) < 4 && next.source == end {
				extend(append(slices.Clip(edges), uint64(id)), append(slices.Clip(vertices), next.target), cost+next.cost)
			}
		}
	}
	extend(nil, []uint64{0}, 0)
	return paths
}

func TestPathModesAndGroupsMatchANaiveSearch(t *testing.T) {
	for seed := range uint64(120) {
		random := rand.New(rand.NewPCG(seed, 1))
		builder, arcs := dsw.NewDBBuilder(), make([]arc, 9)
		ok(builder.AddVertex(0))
		for id := range arcs {
			arcs[id] = arc{random.Uint64N(4), random.Uint64N(4), 1 + random.Uint64N(3)}
			ok(builder.AddEdgeWithCost(uint64(id), arcs[id].source, arcs[id].target, arcs[id].cost, "a"))
		}
		mode, groups := dsw.PathMode(seed%4), []uint64{1, 2, dsw.NoLimit}[seed%3]
		var want, got []string
		least := map[uint64]uint64{}
		for target, byCost := range naivePaths(arcs, mode) {
			for cost, kept := uint64(1), uint64(0); cost <= 12 && kept < groups; cost++ {
				if want = append(want, byCost[cost]...); byCost[cost] != nil {
					if kept++; kept == 1 {
						least[target] = cost
					}
				}
			}
		}
		walks := fromTheFoot(must(builder.Finish()), dsw.WithPathMode(mode), dsw.WithGroups(groups),
			dsw.WithMode(dsw.Cheapest), dsw.WithMaxLength(4), dsw.WithVertices())
		twin := must(walks.Clone())
		for walk, err := range walks.All() {
			got = append(got, fmt.Sprint(must(walk, err).Edges, walk.Vertices, walk.Distance))
		}
		equal(t, slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want)))

		// Each pair comes once, though the walks read ahead lie in several of its groups.
		for pair, err := range twin.Pairs() {
			equal(t, must(pair, err).Distance, least[pair.Target])
			delete(least, pair.Target)
			for range twin.All() {
				break
			}
		}
		equal(t, len(least), 0)
	}
}

func TestAPatternBringsItsPrefix(t *testing.T) {
	count := func(pattern string, options ...dsw.Option) int {
		return len(must(rest(must(bank().Walks(background, must(dsw.ParseGQL(pattern)), alix, bob, options...)))))
	}
	equal(t, count("ALL SHORTEST ()-[:h|s]->+()"), 1)
	equal(t, count("SHORTEST 2 GROUPS ()-[:h|s]->+()"), 5)
	equal(t, count("MATCH p = TRAIL ()-[:h|s]->+()"), 7)
	equal(t, count("()-->{1,3}()"), 5)
	equal(t, count("SHORTEST 3 ()-->+()"), 3)
	equal(t, count("SHORTEST 3 ()-->+()", dsw.WithWalksPerPair(6)), 6)
	var syntax *dsw.Error
	equal(t, errors.As(errorOf(dsw.ParseGQL("ANY (a WHERE a.x)-->()")), &syntax), true)
	equal(t, []any{syntax.Status, syntax.Offset}, []any{dsw.ErrSyntax, 7})
}

func TestBindings(t *testing.T) {
	bindingsOf := func(walks *dsw.Walks) (all []string) {
		for bindings, err := range walks.Bindings() {
			all = append(all, fmt.Sprint(must(bindings, err)))
		}
		return slices.Sorted(slices.Values(all))
	}
	var all [][]string
	walks := must(bank().Walks(background, must(dsw.Parse(bankQuery)), alix, bob, dsw.WithBindings()))
	for _, err := range walks.All() {
		ok(err)
		all = append(all, bindingsOf(walks))
	}
	equal(t, all, [][]string{
		{"[{0 0} {1 0} {2 0}]", "[{1 0} {3 0} {2 0}]"},
		{"[{0 0} {0 0} {1 0}]", "[{1 0} {2 0} {2 0}]", "[{1 0} {2 0} {3 0}]"},
		{"[{0 0} {0 0} {1 0}]"},
		{"[{0 0} {1 0} {2 0}]", "[{0 0} {1 0} {3 0}]"},
	})
	back := must(bank().Walks(background, must(dsw.Parse("h/^s")), alix, dan, dsw.WithBindings()))
	for range back.All() {
		equal(t, bindingsOf(back), []string{"[{0 0} {1 1}]"})
	}
	for _, err := range across(background, 2).Bindings() {
		fails(t, err, dsw.ErrInvalidArgument)
		return
	}
	t.Fatal("bindings were not refused")
}
