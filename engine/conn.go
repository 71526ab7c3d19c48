package engine

import (
	"bytes"
	"fmt"
	"net"
	"sync"
	"time"
)

// Conn is a telnet connection in either role. It is a net.Conn whose Read and Write carry the
// application's text. One goroutine at a time may read; all other methods are safe for many.
//
// A method that takes a context waits for the peer: until the context ends, or for 30 seconds if
// it has no deadline. The read and write deadlines do not apply to it, and the connection stays
// usable when it gives up. Meanwhile up to 1 MiB of text is kept for Read.
//
// A method that changes state and takes no context never blocks. What it has to send goes out
// at once, and before anything that is written after it.
type Conn struct {
	nc     net.Conn
	urgent *urgentSocket
	id     uint64
	done   chan struct{}

	mu       sync.Mutex // guards all below; never held during I/O or a call to a handler
	core     core
	hexTrace func(line string)
	changed  chan struct{} // made by a sleeper, closed by wake
	in       inbound
	out      outbound
	editor   editor
	err      error // why the stream ended
	closed   bool
	watched  bool      // by an idle timer, which needs active
	active   time.Time // when a byte last moved
}

// user says who has one direction of the socket.
type user uint8

const (
	nobody      user = iota
	application      // Read or Write, under the application's deadline
	engine           // a wait that reads, or the sender of replies, under no deadline
)

type inbound struct {
	user       user
	deadline   time.Time
	held       bytes.Buffer // text that is decoded and not yet returned
	consumed   int64        // bytes of text returned so far
	scratch    []byte
	readers    int // calls of Read under way; a handler's may be inside another
	toldClosed bool
	stormStart time.Time
}

type outbound struct {
	user     user
	deadline time.Time
	err      error // why nothing more can be sent
}

// NewClient runs the client's role on a connection that is already open. It sends nothing until
// the server does or [Conn.Offer] is called. Waits can be cut short only if nc honours deadlines.
func NewClient(nc net.Conn, cfg Config) (*Conn, error) {
	if err := cfg.check(); err != nil {
		return nil, err
	}
	c := newConn(nc, cfg.clone(), 0)
	c.announce()
	return c, nil
}

// newConn makes a server's connection, or with an id of zero a client.
func newConn(nc net.Conn, cfg *Config, id uint64) *Conn {
	c := &Conn{nc: nc, urgent: newUrgentSocket(nc), id: id, done: make(chan struct{})}
	c.core.init(cfg, id != 0)
	c.SetTrace(cfg.Trace, cfg.TraceHex)
	return c
}

func (c *Conn) announce() {
	if handler := c.core.cfg.OnEvent; handler != nil {
		handler(c, ConnectedEvent{})
	}
}

// ID numbers a server's connections from 1. It is 0 for a client.
func (c *Conn) ID() uint64 { return c.id }

// LocalAddr returns this end's address.
func (c *Conn) LocalAddr() net.Addr { return c.nc.LocalAddr() }

// RemoteAddr returns the peer's address.
func (c *Conn) RemoteAddr() net.Addr { return c.nc.RemoteAddr() }

// Done is closed when the connection is closed, or when reading has met the end of the stream.
// In the second case Read may still have text to return.
func (c *Conn) Done() <-chan struct{} { return c.done }

// Err returns nil until Done is closed, and then io.EOF if the peer closed, or else an [Error].
func (c *Conn) Err() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.err
}

// SetDeadline sets the deadlines of both reading and writing.
func (c *Conn) SetDeadline(t time.Time) error {
	if err := c.SetReadDeadline(t); err != nil {
		return err
	}
	return c.SetWriteDeadline(t)
}

// SetReadDeadline sets the deadline of Read, ReadLine and ReadPassword, even of a call under way.
// Text that has already been received is returned whatever the deadline.
func (c *Conn) SetReadDeadline(t time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.deadline = t
	if c.in.user == engine {
		c.wake()
		return nil
	}
	return c.nc.SetReadDeadline(t)
}

// SetWriteDeadline sets the deadline of Write, SendCommand and Synch, even of a call under way.
func (c *Conn) SetWriteDeadline(t time.Time) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.out.deadline = t
	c.wake()
	if c.out.user == engine || c.out.err != nil {
		return nil
	}
	return c.nc.SetWriteDeadline(t)
}

// SetNewline changes Config.Newline, for text that is written or arrives from now on.
func (c *Conn) SetNewline(newline Newline) error {
	if newline > NewlineRaw {
		return fmt.Errorf("telnet: unknown newline %d", newline)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.core.newline = newline
	return nil
}

// view reads the protocol's state.
func view[T any](c *Conn, read func(*core) T) T {
	c.mu.Lock()
	defer c.mu.Unlock()
	return read(&c.core)
}

// unlocked runs f with the lock released.
func (c *Conn) unlocked(f func()) {
	c.mu.Unlock()
	defer c.mu.Lock()
	f()
}

func (c *Conn) failure(op Op, cause error) *Error {
	return newError(op, fmt.Sprint(c.nc.RemoteAddr()), cause)
}

// end records the first reason for which the stream ended.
func (c *Conn) end(err error) {
	if c.err == nil {
		c.err = err
		close(c.done)
	}
	c.wake()
}

// moved notes bytes that have passed through the socket.
func (c *Conn) moved(d direction, wire []byte) {
	c.traceHex(d, wire)
	if c.watched && len(wire) > 0 {
		c.active = time.Now()
	}
}
