package dsw_test

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"dsw"
)

func found[T any](value T, present bool, err error) T {
	if !must(present, err) {
		panic("not found")
	}
	return value
}

func absent[T any](_ T, present bool, err error) bool { return !must(present, err) }

func towns() *dsw.DB {
	builder := dsw.NewDBBuilder()
	defer builder.Close()
	ok(errors.Join(
		builder.AddEdgeWithCost(7, 0, 1, 250, "road", "toll", "wide"),
		builder.AddEdgeWithCost(8, 0, 1, 300),
		builder.AddUndirectedEdges(dsw.EdgeColumns{
			Edges: []uint64{9}, Sources: []uint64{2}, Targets: []uint64{1}, Labels: []uint32{must(builder.Label("road"))},
		}),
		builder.NameVertices(nil, []string{"Nîmes", "", "a\x00b"}),
		builder.NameEdges([]uint64{9}, []string{"D9"}),
		builder.SetCostDecimals(2),
	))
	return must(builder.Finish())
}

func checkTowns(t *testing.T, db *dsw.DB) {
	t.Helper()
	equal(t, []uint64{must(db.VertexCount()), must(db.EdgeCount())}, []uint64{3, 3})
	equal(t, must(db.CostDecimals()), 2)
	for vertex, name := range []string{"Nîmes", "", "a\x00b"} {
		equal(t, found(db.VertexName(uint64(vertex))), name)
		equal(t, found(db.FindVertex(name)), uint64(vertex))
	}
	equal(t, found(db.EdgeName(9)), "D9")
	equal(t, found(db.FindEdge("D9")), 9)
	equal(t, absent(db.EdgeName(7)) && absent(db.FindVertex("D9")) && absent(db.Edge(1)), true)
	equal(t, slices.Sorted(slices.Values(must(db.Labels()))), []string{"road", "toll", "wide"})
	equal(t, found(db.Edge(7)), dsw.Edge{Source: 0, Target: 1, Cost: 250, Labels: []string{"road", "toll", "wide"}})
	equal(t, found(db.Edge(8)), dsw.Edge{Source: 0, Target: 1, Cost: 300, Labels: []string{}})
	equal(t, found(db.Edge(9)), dsw.Edge{Source: 1, Target: 2, Undirected: true, Cost: 1, Labels: []string{"road"}})
	equal(t, must(ask(db, ".+", 0, 2, dsw.WithMode(dsw.Cheapest))), answer{{7, 9}})
	equal(t, must(ask(db, "road", 2, 1)), answer{{9}})
	ok(db.ReleaseScratch())
}

func TestNamesCostsAndUndirectedEdges(t *testing.T) {
	checkTowns(t, towns())
	builder := dsw.NewDBBuilder()
	fails(t, builder.NameVertices([]uint64{1}, []string{"a", "b"}), dsw.ErrInvalidArgument)
	fails(t, builder.NameVertices(nil, []string{"\xff"}), dsw.ErrInvalidArgument)
	ok(builder.NameVertices(nil, []string{"a", "a"}))
	fails(t, errorOf(builder.Finish()), dsw.ErrInvalidArgument)
	fails(t, errorOf(must(dsw.NewHostDB(ladderStore(1))).VertexCount()), dsw.ErrUnsupported)
}

func TestASavedGraph(t *testing.T) {
	path := filepath.Join(t.TempDir(), "é.dsw")
	missing := errorOf(dsw.Open(path))
	fails(t, missing, dsw.ErrIO)
	equal(t, strings.Contains(missing.Error(), path), true)
	fails(t, must(dsw.NewHostDB(ladderStore(1))).Save(path), dsw.ErrUnsupported)
	ok(towns().Save(path))
	checkTowns(t, must(dsw.Open(path)))
	checkTowns(t, must(dsw.OpenUnchecked(path)))

	damaged := strings.Replace(string(must(os.ReadFile(path))), "Nîmes", "Nîmez", 1)
	ok(os.WriteFile(path+"2", []byte(damaged), 0o600))
	fails(t, errorOf(dsw.Open(path+"2")), dsw.ErrBadFile)
	equal(t, found(must(dsw.OpenUnchecked(path+"2")).VertexName(0)), "Nîmez")
}

// ladderRows is the forward rows of ladder(2).
func ladderRows() dsw.Rows {
	return dsw.Rows{Offsets: dsw.Borrow([]int{0, 2, 4, 4}), Neighbours: dsw.Borrow([]uint32{1, 1, 2, 2})}
}

func viewOf(blocks ...dsw.Block) (*dsw.DB, error) {
	return dsw.NewViewDB(dsw.View{VertexCount: 3, Blocks: blocks})
}

func TestAViewsArrays(t *testing.T) {
	with := func(change func(*dsw.Rows)) *dsw.DB {
		rows := ladderRows()
		change(&rows)
		return must(dsw.NewViewDB(dsw.View{
			VertexCount: 3, Blocks: []dsw.Block{{Forward: rows}}, LabelNames: []string{"x", "y"}, CostDecimals: 3,
		}))
	}
	equal(t, must(with(func(*dsw.Rows) {}).CostDecimals()), 3)
	db := with(func(r *dsw.Rows) { r.Deleted = dsw.Borrow([]bool{true, false, false, true}) })
	equal(t, must(ask(db, ".+", 0, 2)), answer{{1, 2}})
	db = with(func(r *dsw.Rows) { r.Deleted = dsw.BorrowBits([]byte{0b0110}, 4) })
	equal(t, must(ask(db, ".+", 0, 2)), answer{{0, 3}})
	db = with(func(r *dsw.Rows) {
		r.EdgeIDs, r.Costs = dsw.Borrow([]uint64{10, 11, 12, 13}), dsw.Borrow([]int32{5, 4, 1, 2})
	})
	equal(t, must(ask(db, ".+", 0, 2, dsw.WithMode(dsw.Cheapest))), answer{{11, 12}})
	db = with(func(r *dsw.Rows) { r.Labels = dsw.Borrow([]uint8{0, 1, 1, 0}) })
	equal(t, must(ask(db, "y/x", 0, 2)), answer{{1, 3}})
	db = with(func(r *dsw.Rows) {
		r.Labels, r.LabelOffsets = dsw.Borrow([]uint16{0, 1, 1}), dsw.Borrow([]uint32{0, 0, 2, 3, 3})
	})
	equal(t, must(ask(db, "[x&y]/y", 0, 2)), answer{{1, 2}})
}

func TestAViewsBlocksAndDirections(t *testing.T) {
	ferry := dsw.Rows{Offsets: dsw.Borrow([]int{0, 1}), Neighbours: dsw.Borrow([]int{2})}
	db := must(viewOf(dsw.Block{Label: "a", Forward: ladderRows()},
		dsw.Block{Label: "ferry", Kind: dsw.Undirected, Forward: ferry}))
	equal(t, must(ask(db, "ferry/a", 2, 1)), answer{{4, 0}, {4, 1}})

	backward := dsw.Rows{
		Offsets: dsw.Borrow([]int{0, 0, 2, 4}), Neighbours: dsw.Borrow([]int{0, 0, 1, 1}),
		Positions: dsw.Borrow([]int{1, 0, 3, 2}),
	}
	db = must(viewOf(dsw.Block{Label: "a", Forward: ladderRows(), Backward: backward}))
	equal(t, must(ask(db, "^a", 2, 1)), answer{{2}, {3}})

	both := dsw.Rows{Offsets: dsw.Borrow([]int{0, 1, 2}), Neighbours: dsw.Borrow([]int{1, 0})}
	equal(t, must(ask(must(viewOf(dsw.Block{Kind: dsw.Symmetric, Forward: both})), ".", 1, 0)), answer{{0}})

	db = must(dsw.NewViewDB(dsw.View{VertexCount: 3, Blocks: []dsw.Block{{Forward: ladderRows()}}, ForwardOnly: true}))
	fails(t, errorOf(ask(db, "./^.", 0, 0)), dsw.ErrUnsupported)
}

func TestAViewReadsInPlaceUntilItsLastEnumeratorCloses(t *testing.T) {
	// The arrays lie beside a Go pointer, which cgo must not mind.
	host := &struct {
		owner   *int
		offsets [3]uint32
		targets [2]uint32
		costs   [2]uint64
	}{new(int), [...]uint32{0, 2, 2}, [...]uint32{1, 1}, [...]uint64{1, 2}}
	released := make(chan bool, 2)
	db := must(dsw.NewViewDB(dsw.View{
		VertexCount: 2,
		Blocks: []dsw.Block{{Forward: dsw.Rows{
			Offsets: dsw.Borrow(host.offsets[:]), Neighbours: dsw.Borrow(host.targets[:]), Costs: dsw.Borrow(host.costs[:]),
		}}},
		Release: func() { released <- true },
	}))
	// A host must not do this, but only a view that made no copy can see it.
	host.costs[0] = 3
	equal(t, found(db.Edge(0)).Cost, 3)
	walks := must(db.WalksBetween(background, must(dsw.Parse(".")), dsw.AllVertices(), dsw.AllVertices()))
	ok(db.Close())
	runtime.GC()
	equal(t, len(must(rest(walks))), 2)
	equal(t, len(released), 0)
	ok(walks.Close())
	<-released
}

func TestABadViewIsRefusedAndReleased(t *testing.T) {
	for _, spoil := range []func(*dsw.View, *dsw.Rows){
		func(_ *dsw.View, r *dsw.Rows) { r.Offsets = dsw.Array{} },
		func(_ *dsw.View, r *dsw.Rows) { r.Neighbours = dsw.Borrow([]int{1, 1, 2}) },
		func(_ *dsw.View, r *dsw.Rows) { r.Neighbours = dsw.Borrow([]int{1, 1, 2, 3}) },
		func(_ *dsw.View, r *dsw.Rows) { r.Costs = dsw.Borrow([]int{1, 1, -1, 1}) },
		func(_ *dsw.View, r *dsw.Rows) { r.Costs = dsw.Borrow([]int(nil)) },
		func(_ *dsw.View, r *dsw.Rows) { r.Deleted = dsw.BorrowBits(nil, 4) },
		func(v *dsw.View, _ *dsw.Rows) { v.LabelNames = []string{"a", "a"} },
		func(v *dsw.View, _ *dsw.Rows) { v.VertexLabelOffsets = dsw.Borrow([]int{0, 0, 0, 0}) },
		func(v *dsw.View, _ *dsw.Rows) {
			v.VertexLabels, v.VertexLabelOffsets = dsw.Borrow([]int{}), dsw.Borrow([]int{0, 0, 0})
		},
		func(v *dsw.View, _ *dsw.Rows) {
			v.VertexLabels, v.VertexLabelOffsets = dsw.Borrow([]int{}), dsw.Borrow([]uint8{0, 0, 0, 0})
		},
	} {
		released := make(chan bool)
		view := dsw.View{VertexCount: 3, Blocks: []dsw.Block{{Forward: ladderRows()}}, Release: func() { close(released) }}
		spoil(&view, &view.Blocks[0].Forward)
		fails(t, errorOf(dsw.NewViewDB(view)), dsw.ErrInvalidArgument)
		<-released
	}
	rows := dsw.Rows{Offsets: dsw.Borrow([]int{0, 1}), Neighbours: dsw.Borrow([]int{1}), Costs: dsw.Borrow([]int{-1})}
	view := dsw.View{VertexCount: 2, Blocks: []dsw.Block{{Forward: rows}}, ForwardOnly: true}
	fails(t, errorOf(dsw.NewViewDB(view)), dsw.ErrInvalidArgument)
	view.Unchecked = true
	equal(t, must(must(dsw.NewViewDB(view)).VertexCount()), 2)
}
