package dsw

/*
#include <dsw.h>

// Clones share their callbacks, so only the thread tells whose call a failure belongs to.
static _Thread_local uintptr_t failure;

static uintptr_t swap_failure(uintptr_t next) {
	uintptr_t last = failure;
	failure = next;
	return last;
}
*/
import "C"

import (
	"context"
	"runtime"
	"runtime/cgo"
)

// failure is what a callback returned or, if err is nil, what it panicked with.
type failure struct {
	err   error
	value any
}

// guard runs a callback and gives its result as C wants it. No panic gets past it.
func guard(callback func() (bool, error)) (code C.int32_t) {
	var failed failure
	code = -1
	defer func() {
		if failed.value = recover(); code < 0 {
			record(&failure{failed.err, failed.value})
		}
	}()
	var holds bool
	switch holds, failed.err = callback(); {
	case failed.err != nil:
		return -1
	case holds:
		return 1
	}
	return 0
}

// record keeps a call's first failure, which is the cause of any later one, unless a panic follows an error.
func record(failed *failure) {
	if earlier := swapFailure(failed); earlier != nil && (earlier.err == nil || failed.err != nil) {
		swapFailure(earlier)
	}
}

func swapFailure(next *failure) *failure {
	var ticket cgo.Handle
	if next != nil {
		ticket = cgo.NewHandle(next)
	}
	if ticket = cgo.Handle(C.swap_failure(C.uintptr_t(ticket))); ticket == 0 {
		return nil
	}
	defer ticket.Delete()
	return ticket.Value().(*failure)
}

// searcher makes the calls that may search, and so may run callbacks or be cancelled.
type searcher struct {
	ctx context.Context
	// A batch that already holds walks succeeds, and leaves a callback's failure to a later call.
	deferred *failure
}

func (s *searcher) attempt(run operation) (C.dsw_status, error) {
	// The token is fired from another goroutine, which may not have run yet.
	if s.ctx.Err() != nil {
		return C.DSW_ERR_CANCELLED, s.explain(newError(ErrCancelled, ""), nil)
	}
	runtime.LockOSThread()
	// This may be a query inside another's callback.
	outer := swapFailure(nil)
	status, err := attempt(run)
	failed := swapFailure(outer)
	runtime.UnlockOSThread()

	if err != nil {
		return status, s.explain(err.(*Error), failed)
	}
	if failed != nil {
		s.deferred = failed
	}
	return status, nil
}

// explain adds the cause to what the library reported, or raises a callback's panic. A callback may
// lie behind any status: once its sink has failed, the library reports only that.
func (s *searcher) explain(reported *Error, failed *failure) error {
	byCallback := reported.Status == ErrCallback || reported.Status == ErrCancelled
	if failed == nil && s.deferred != nil && (byCallback || s.deferred.err == nil) {
		failed, s.deferred = s.deferred, nil
	}
	switch {
	case failed != nil && failed.err == nil:
		panic(failed.value)
	case reported.Status == ErrCancelled && s.ctx.Err() != nil:
		return causedBy(ErrCancelled, "the query was cancelled", s.ctx.Err())
	case failed == nil:
		return reported
	case reported.Status == ErrCancelled:
		return causedBy(ErrCancelled, "the query was cancelled", failed.err)
	case reported.Status == ErrCallback:
		return causedBy(ErrCallback, "a callback failed", failed.err)
	}
	reported.cause = failed.err
	return reported
}
