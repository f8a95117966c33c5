package dsw

// #include <dsw.h>
import "C"

import "fmt"

// DB is a graph. It never changes.
type DB struct{ handle *handle[*C.dsw_db] }

func newDB(db *C.dsw_db, err error) (*DB, error) {
	if err != nil {
		return nil, err
	}
	return &DB{own(db, shared, func(db *C.dsw_db) { C.dsw_db_free(db) })}, nil
}

// Close releases the graph once its enumerators are closed too. It returns nil.
func (db *DB) Close() error {
	if db == nil {
		return nil
	}
	return db.handle.close()
}

// ReleaseScratch frees the working memory that finished queries left with the graph for later ones.
func (db *DB) ReleaseScratch() error {
	return db.handle.use(func(db *C.dsw_db) error {
		C.dsw_db_release_scratch(db)
		return nil
	})
}

// Save writes the graph to one file, for [Open]. It replaces an older file in one step, and harms no
// process that has it open. A [HostStore] cannot be saved.
func (db *DB) Save(path string) error {
	return withPath(path, func(path *C.char) error {
		return db.handle.call(func(db *C.dsw_db, e *C.dsw_error) C.dsw_status { return C.dsw_db_save(db, path, e) })
	})
}

// Open maps a saved graph into memory, and verifies its checksums.
func Open(path string) (*DB, error) { return open(path, 0) }

// OpenUnchecked is [Open] in constant time. A damaged file may then give a wrong answer.
func OpenUnchecked(path string) (*DB, error) { return open(path, C.DSW_OPEN_UNCHECKED) }

func open(path string, flags C.uint32_t) (*DB, error) {
	var db *C.dsw_db
	err := withPath(path, func(path *C.char) error {
		return call(func(e *C.dsw_error) C.dsw_status { return C.dsw_db_open(path, flags, &db, e) })
	})
	return newDB(db, err)
}

// withPath is withText, and puts the path in an error's message.
func withPath(path string, use func(*C.char) error) error {
	err := withText(path, use)
	if failed, ok := err.(*Error); ok {
		failed.Message = fmt.Sprintf("%q: %s", path, failed.Message)
	}
	return err
}
