package dsw

// #include <dsw.h>
import "C"

import "unsafe"

// lookUp makes a call that reads the graph, and says whether it found what was asked for.
func (db *DB) lookUp(run func(*C.dsw_db, *C.dsw_error) C.dsw_status) (found bool, err error) {
	err = db.handle.call(func(db *C.dsw_db, e *C.dsw_error) C.dsw_status {
		status := run(db, e)
		found = status == C.DSW_OK
		return status
	})
	return found, err
}

// VertexCount returns the number of vertices. Like every look-up, it fails with [ErrUnsupported] on
// a [HostStore].
func (db *DB) VertexCount() (uint64, error) { return db.count(C.DSW_VERTEX) }

// EdgeCount returns the number of edges.
func (db *DB) EdgeCount() (uint64, error) { return db.count(C.DSW_EDGE) }

func (db *DB) count(item C.dsw_item) (uint64, error) {
	var count C.uint64_t
	_, err := db.lookUp(func(db *C.dsw_db, e *C.dsw_error) C.dsw_status { return C.dsw_db_count(db, item, &count, e) })
	return uint64(count), err
}

// VertexName returns the name from [DBBuilder.NameVertices], if the vertex has one.
func (db *DB) VertexName(vertex uint64) (name string, found bool, err error) {
	return db.name(C.DSW_VERTEX, vertex)
}

// EdgeName returns the name from [DBBuilder.NameEdges], if the edge has one.
func (db *DB) EdgeName(edge uint64) (name string, found bool, err error) {
	return db.name(C.DSW_EDGE, edge)
}

func (db *DB) name(item C.dsw_item, id uint64) (name string, found bool, err error) {
	found, err = db.lookUp(func(db *C.dsw_db, e *C.dsw_error) C.dsw_status {
		var text *C.char
		var length C.size_t
		status := C.dsw_db_name(db, item, C.uint64_t(id), &text, &length, e)
		if status == C.DSW_OK {
			// The text belongs to the graph, so it is copied while that is held open.
			name = string(unsafe.Slice((*byte)(unsafe.Pointer(text)), length))
		}
		return status
	})
	return name, found, err
}

// FindVertex returns the vertex that has this name, if there is one.
func (db *DB) FindVertex(name string) (vertex uint64, found bool, err error) {
	return db.find(C.DSW_VERTEX, name)
}

// FindEdge returns the edge that has this name, if there is one.
func (db *DB) FindEdge(name string) (edge uint64, found bool, err error) {
	return db.find(C.DSW_EDGE, name)
}

func (db *DB) find(item C.dsw_item, name string) (uint64, bool, error) {
	var id C.uint64_t
	found, err := db.lookUp(func(db *C.dsw_db, e *C.dsw_error) C.dsw_status {
		return C.dsw_db_find(db, item, characters(name), C.size_t(len(name)), &id, e)
	})
	return uint64(id), found, err
}

// Labels returns the name of every label in the graph.
func (db *DB) Labels() ([]string, error) {
	count, err := db.count(C.DSW_LABEL)
	if err != nil {
		return nil, err
	}
	return db.labelNames(int(count), func(i int) uint64 { return uint64(i) })
}

func (db *DB) labelNames(count int, number func(int) uint64) (names []string, err error) {
	names = make([]string, count)
	for i := range names {
		if names[i], _, err = db.name(C.DSW_LABEL, number(i)); err != nil {
			return nil, err
		}
	}
	return names, nil
}

// Edge is what a graph holds about one edge.
type Edge struct {
	// An undirected edge has its lower end as its source.
	Source, Target uint64
	Undirected     bool
	Cost           uint64
	Labels         []string
}

// Edge returns the edge with this id, if there is one.
func (db *DB) Edge(id uint64) (edge Edge, found bool, err error) {
	var source, target, cost C.uint64_t
	var undirected C.int32_t
	// With no buffer at all, the library would give only the number of labels.
	labels := make([]uint32, 1)
	found, err = db.lookUp(func(db *C.dsw_db, e *C.dsw_error) C.dsw_status {
		return readAll(&labels, func(labels *C.uint32_t, capacity C.size_t, count *C.size_t) C.dsw_status {
			return C.dsw_db_edge(db, C.uint64_t(id), &source, &target, &undirected, &cost, labels, capacity, count, e)
		})
	})
	if !found {
		return Edge{}, false, err
	}
	names, err := db.labelNames(len(labels), func(i int) uint64 { return uint64(labels[i]) })
	return Edge{uint64(source), uint64(target), undirected != 0, uint64(cost), names}, err == nil, err
}

// CostDecimals returns the decimal places of the graph's costs: a cost of 1 stands for 10^-decimals.
func (db *DB) CostDecimals() (decimals uint32, err error) {
	err = db.handle.use(func(db *C.dsw_db) error {
		decimals = uint32(C.dsw_db_cost_decimals(db))
		return nil
	})
	return decimals, err
}
