package dsw

// #include <dsw.h>
import "C"

import (
	"fmt"
	"runtime"
	"sync"
)

// Status is the kind of an [Error]. Test for one with [errors.Is].
type Status int32

// These are the DSW_ERR_ constants of dsw.h. Later versions may add more.
const (
	ErrInvalidArgument Status = C.DSW_ERR_INVALID_ARGUMENT // An argument is wrong, or a value is closed.
	ErrSyntax          Status = C.DSW_ERR_SYNTAX           // An expression is malformed.
	ErrUnknownVertex   Status = C.DSW_ERR_UNKNOWN_VERTEX   // The database lacks an end point.
	ErrDuplicateEdge   Status = C.DSW_ERR_DUPLICATE_EDGE   // An edge id was used twice.
	ErrLimit           Status = C.DSW_ERR_LIMIT            // A fixed limit was passed.
	ErrOutOfMemory     Status = C.DSW_ERR_OUT_OF_MEMORY    // The allocator refused a request.
	ErrCancelled       Status = C.DSW_ERR_CANCELLED        // The context is done, or [WithProgress] stopped the query.
	ErrTimeout         Status = C.DSW_ERR_TIMEOUT          // The time given to [WithTimeout] has passed.
	ErrMemoryBudget    Status = C.DSW_ERR_MEMORY_BUDGET    // The query would pass its memory budget.
	ErrCallback        Status = C.DSW_ERR_CALLBACK         // A callback returned an error.
	ErrInfinite        Status = C.DSW_ERR_INFINITE         // The answer has no end.
	ErrOverflow        Status = C.DSW_ERR_OVERFLOW         // A cost or count does not fit in 64 bits.
	ErrUnsupported     Status = C.DSW_ERR_UNSUPPORTED      // The store or the options do not allow the call.
	ErrInternal        Status = C.DSW_ERR_INTERNAL         // A bug in dsw.
	ErrIO              Status = C.DSW_ERR_IO               // The system could not read or write a file.
	ErrBadFile         Status = C.DSW_ERR_BAD_FILE         // A file is damaged, too new, or no saved graph.
)

func (s Status) Error() string { return fmt.Sprintf("dsw: status %d", int32(s)) }

// Error is the type of every error that this package returns.
type Error struct {
	Status  Status
	Message string
	// Offset is the place in bytes of a syntax error in its expression, and otherwise -1.
	Offset int
	cause  error
}

func (e *Error) Error() string { return "dsw: " + e.Message }

// Unwrap returns the status, then the callback's or the context's own error if there is one.
func (e *Error) Unwrap() []error {
	if e.cause == nil {
		return []error{e.Status}
	}
	return []error{e.Status, e.cause}
}

func newError(status Status, message string) *Error {
	return &Error{Status: status, Message: message, Offset: -1}
}

func invalid(message string) error { return newError(ErrInvalidArgument, message) }

func outOfMemory() error { return newError(ErrOutOfMemory, "out of memory") }

func causedBy(status Status, what string, cause error) error {
	return &Error{Status: status, Message: what + ": " + cause.Error(), Offset: -1, cause: cause}
}

type report struct{ pointer *C.dsw_error }

// Reports are pooled, since making and freeing one would triple the cost of a short call.
var reports = sync.Pool{New: func() any {
	fresh := &report{C.dsw_error_new()}
	runtime.SetFinalizer(fresh, func(old *report) { C.dsw_error_free(old.pointer) })
	return fresh
}}

type operation func(*C.dsw_error) C.dsw_status

func attempt(run operation) (C.dsw_status, error) {
	borrowed := reports.Get().(*report)
	if borrowed.pointer == nil {
		return C.DSW_ERR_OUT_OF_MEMORY, outOfMemory()
	}
	defer reports.Put(borrowed)
	status := run(borrowed.pointer)
	if status >= 0 {
		return status, nil
	}
	return status, &Error{
		Status:  Status(status),
		Message: C.GoString(C.dsw_error_message(borrowed.pointer)),
		Offset:  int(C.dsw_error_offset(borrowed.pointer)),
	}
}

func call(run operation) error {
	_, err := attempt(run)
	return err
}
