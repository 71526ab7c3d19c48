package expect

import (
	"errors"
	"fmt"
)

// The causes of an Error, beside io.EOF and the stream's own errors.
var (
	ErrTimeout  = errors.New("timed out")
	ErrTooMuch  = errors.New("too much output")
	ErrTooOften = errors.New("a case matched more often than its limit")
)

// An Error says why a wait failed. A call whose context ends returns the context's cause instead.
type Error struct {
	Err      error
	Awaited  string
	Received []string // the last lines
}

func (e *Error) Error() string { return fmt.Sprintf("waiting for %s: %v", e.Awaited, e.Err) }

func (e *Error) Unwrap() error { return e.Err }

func (s *Stream) failure(err error, awaited string) *Error {
	return &Error{Err: err, Awaited: awaited, Received: s.feed.Recent(5)}
}
