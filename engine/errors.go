package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
)

// The kinds of [Error]. Test for them with errors.Is. Use after Close is of the kind net.ErrClosed.
var (
	ErrNoSuchHost  = errors.New("no such host")
	ErrRefused     = errors.New("connection refused")
	ErrUnreachable = errors.New("host unreachable")
	ErrTimeout     = errors.New("timed out")
	ErrReset       = errors.New("connection reset")
	ErrPeerClosed  = errors.New("closed by the peer") // but Read returns io.EOF itself
	ErrCanceled    = errors.New("cancelled")
	ErrExhausted   = errors.New("out of local descriptors or ports")
	ErrLimit       = errors.New("limit exceeded") // by the peer, or by a server's number of connections
)

// ErrNotAgreed is wrapped by the error of a call that needs an option which is off or was refused.
var ErrNotAgreed = errors.New("not agreed with the peer")

func notAgreed(option Option) error { return fmt.Errorf("telnet: %v is %w", option, ErrNotAgreed) }

// Op is what a connection was doing when it failed.
type Op string

// The operations that can fail.
const (
	OpConnect   Op = "connect"
	OpRead      Op = "read"
	OpWrite     Op = "write"
	OpNegotiate Op = "negotiate"
	OpClose     Op = "close"
)

// Error is a failure of the network or of the peer. It is a net.Error, and errors.Is finds both
// its kind and its cause.
type Error struct {
	Op   Op
	Addr string // the peer's
	Kind error  // one of this package's Err values, net.ErrClosed, or nil if none fits
	Err  error  // the cause
}

// Error returns the operation, the address and the cause.
func (e *Error) Error() string {
	cause := e.Err
	if op, ok := cause.(*net.OpError); ok {
		cause = op.Err // the rest would repeat the operation and the address
	}
	switch {
	case e.Kind == ErrExhausted:
		cause = fmt.Errorf("%v (%v)", e.Kind, cause)
	case e.Kind != nil && isBare(cause):
		cause = e.Kind
	}
	return fmt.Sprintf("%s %s: %v", e.Op, e.Addr, cause)
}

// isBare reports whether a cause says no more than its kind. One from a proxy or from TLS does.
func isBare(cause error) bool {
	switch cause.(type) {
	case limitError:
		return false
	case *os.SyscallError, *net.DNSError:
		return true
	}
	return errors.Unwrap(cause) == nil
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Is reports whether target is the error's kind.
func (e *Error) Is(target error) bool { return target == e.Kind }

// Timeout reports whether a time limit passed.
func (e *Error) Timeout() bool { return e.Kind == ErrTimeout }

// Temporary is the same as Timeout. It is there for net.Error.
func (e *Error) Temporary() bool { return e.Timeout() }

// limitError says in words which limit was met.
type limitError string

func (e limitError) Error() string { return string(e) }

func newError(op Op, addr string, cause error) *Error {
	if known, ok := cause.(*Error); ok {
		return &Error{op, addr, known.Kind, known.Err}
	}
	return &Error{op, addr, kindOf(cause), cause}
}

func kindOf(err error) error {
	if call, ok := errors.AsType[*os.SyscallError](err); ok && call.Syscall == "bind" {
		return nil // the chosen local address is wrong or taken; nothing has run out
	}
	for _, entry := range errnoKinds {
		if errors.Is(err, entry.errno) {
			return entry.kind
		}
	}
	var limit limitError
	var lookup *net.DNSError
	var network net.Error
	switch {
	case errors.As(err, &limit):
		return ErrLimit
	case errors.Is(err, context.Canceled):
		return ErrCanceled
	case errors.Is(err, os.ErrDeadlineExceeded), errors.As(err, &network) && network.Timeout():
		return ErrTimeout
	case errors.As(err, &lookup) && lookup.IsNotFound:
		return ErrNoSuchHost
	case errors.Is(err, net.ErrClosed):
		return net.ErrClosed
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, io.ErrClosedPipe):
		return ErrPeerClosed
	}
	return nil
}

type errnoKind struct{ errno, kind error }
