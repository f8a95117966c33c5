// Package dsw streams every shortest walk that matches a regular path query, exactly once.
//
// It wraps the C library, which it finds with pkg-config; dsw.h states each call's cost. A failed
// call loses nothing. Values may be closed in any order, more than once, or left to the garbage
// collector, and closing nil does nothing. A [DB] and an [NFA] serve any number of goroutines at
// once; other values serve one.
//
// Callbacks run on the goroutine that is calling into the package. They may run more than once for
// the same arguments, and must give the same result. An error that one returns comes back wrapped
// in an [Error], and a panic comes back as the same panic. They must not call [runtime.Goexit].
package dsw

// #cgo pkg-config: dsw
// #include <dsw.h>
// #include <stdlib.h>
import "C"

import (
	"strings"
	"unsafe"
)

// Version returns the version of the C library that is running, such as "0.1.0".
func Version() string { return C.GoString(C.dsw_version()) }

// Direction is the way in which an edge is taken.
type Direction int32

const (
	Forward  Direction = C.DSW_FORWARD  // From its source to its target.
	Backward Direction = C.DSW_BACKWARD // From its target to its source.
)

// first points C at a slice, and is nil for an empty one.
func first[To, From any](items []From) *To {
	if len(items) == 0 {
		return nil
	}
	return (*To)(unsafe.Pointer(&items[0]))
}

func ids(items []uint64) *C.uint64_t { return first[C.uint64_t](items) }

// characters points C at a string that it reads by length, so it needs no copy and no NUL.
func characters(text string) *C.char {
	return first[C.char](unsafe.Slice(unsafe.StringData(text), len(text)))
}

// NoLimit lifts a limit in the options, such as that of [WithGroups].
const NoLimit uint64 = C.DSW_NO_LIMIT

func withText(text string, use func(*C.char) error) error {
	if strings.IndexByte(text, 0) >= 0 {
		return invalid("a string must not contain a NUL")
	}
	copied := C.CString(text)
	defer C.free(unsafe.Pointer(copied))
	return use(copied)
}
