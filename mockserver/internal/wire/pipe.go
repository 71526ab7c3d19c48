package wire

import (
	"bytes"
	"io"
	"net"
	"os"
	"sync"
	"time"
)

// A writer waits once its peer has this much unread, as on a socket.
const pipeCapacity = 256 << 10

// Pipe returns the two ends of a connection in memory. Unlike net.Pipe it has
// buffers, so both ends may write first, as telnet peers do.
func Pipe() (net.Conn, net.Conn) {
	a, b := newStream(), newStream()
	return &pipeEnd{in: a, out: b}, &pipeEnd{in: b, out: a}
}

// A stream is one direction of a pipe.
type stream struct {
	mu             sync.Mutex // guards the rest
	changed        *sync.Cond
	data           bytes.Buffer
	reader, writer side
}

type side struct {
	closed   bool
	deadline time.Time
	alarm    *time.Timer
}

func newStream() *stream {
	s := &stream{}
	s.changed = sync.NewCond(&s.mu)
	return s
}

func (s *side) err() error {
	switch {
	case s.closed:
		return net.ErrClosed
	case !s.deadline.IsZero() && !time.Now().Before(s.deadline):
		return os.ErrDeadlineExceeded
	}
	return nil
}

// update changes one side and wakes whoever waits, now and at the side's deadline.
func (s *stream) update(side *side, change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	if side.alarm != nil {
		side.alarm.Stop()
	}
	if !side.closed && !side.deadline.IsZero() {
		side.alarm = time.AfterFunc(time.Until(side.deadline), s.wake)
	}
	s.changed.Broadcast()
}

func (s *stream) wake() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.changed.Broadcast()
}

type pipeEnd struct{ in, out *stream }

func (e *pipeEnd) Read(p []byte) (int, error) {
	s := e.in
	s.mu.Lock()
	defer s.mu.Unlock()
	for {
		switch err := s.reader.err(); {
		case err != nil:
			return 0, err
		case s.data.Len() > 0 || len(p) == 0:
			s.changed.Broadcast()
			return s.data.Read(p)
		case s.writer.closed:
			return 0, io.EOF
		}
		s.changed.Wait()
	}
}

func (e *pipeEnd) Write(p []byte) (n int, err error) {
	s := e.out
	s.mu.Lock()
	defer s.mu.Unlock()
	for {
		if err := s.writer.err(); err != nil {
			return n, err
		}
		if s.reader.closed {
			return n, io.ErrClosedPipe
		}
		size := min(len(p)-n, pipeCapacity-s.data.Len())
		if size > 0 {
			s.data.Write(p[n : n+size])
			s.changed.Broadcast()
		}
		if n += size; n == len(p) {
			return n, nil
		}
		s.changed.Wait()
	}
}

func (e *pipeEnd) Close() error {
	e.in.update(&e.in.reader, func() { e.in.reader.closed = true })
	return e.CloseWrite()
}

// CloseWrite ends one direction, as on a TCP connection.
func (e *pipeEnd) CloseWrite() error {
	e.out.update(&e.out.writer, func() { e.out.writer.closed = true })
	return nil
}

func (e *pipeEnd) SetDeadline(t time.Time) error {
	e.SetReadDeadline(t)
	return e.SetWriteDeadline(t)
}

func (e *pipeEnd) SetReadDeadline(t time.Time) error {
	e.in.update(&e.in.reader, func() { e.in.reader.deadline = t })
	return nil
}

func (e *pipeEnd) SetWriteDeadline(t time.Time) error {
	e.out.update(&e.out.writer, func() { e.out.writer.deadline = t })
	return nil
}

func (e *pipeEnd) LocalAddr() net.Addr  { return pipeAddr{} }
func (e *pipeEnd) RemoteAddr() net.Addr { return pipeAddr{} }

type pipeAddr struct{}

func (pipeAddr) Network() string { return "memory" }
func (pipeAddr) String() string  { return "mock" }
