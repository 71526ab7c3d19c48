// Package wire makes a connection behave like a worse one: far away, slow, or
// cutting its bytes into small packets. It changes when bytes arrive, never which.
package wire

import (
	"errors"
	"math/rand/v2"
	"net"
	"slices"
	"sync"
	"syscall"
	"time"
)

const (
	// A writer waits once this many pieces are in flight, as on a full TCP window.
	window    = 64
	pieceSize = 64 << 10

	// Without a gap the peer's kernel would join split packets again. Only the
	// two ends of a write get gaps, since echo and prompt are there, and a long
	// output would otherwise take minutes.
	gap        = 50 * time.Microsecond
	gappedEnds = 24
)

// Shape describes the link from the device to its client.
type Shape struct {
	Latency time.Duration // added to each round trip
	Baud    int           // bits a second, ten to a byte; 0 is no limit
	Split   int           // the largest packet in bytes; 0 is no limit
}

type piece struct {
	data []byte
	due  time.Time
}

// A Conn delivers what is written to it according to a Shape.
type Conn struct {
	net.Conn
	shape  Shape
	random *rand.Rand
	queue  chan piece

	closing   chan struct{} // no more is accepted
	aborted   chan struct{} // what is queued is dropped
	done      chan struct{} // deliver has returned
	closeOnce sync.Once
	abortOnce sync.Once
}

// New wraps c. The result must be closed.
func New(c net.Conn, shape Shape, random *rand.Rand) *Conn {
	w := &Conn{
		Conn: c, shape: shape, random: random, queue: make(chan piece, window),
		closing: make(chan struct{}), aborted: make(chan struct{}), done: make(chan struct{}),
	}
	go w.deliver()
	return w
}

// Write returns without waiting out the latency, so that writes made one after
// another are in flight together.
func (w *Conn) Write(p []byte) (n int, err error) {
	due := time.Now().Add(w.shape.Latency)
	for data := range slices.Chunk(p, pieceSize) {
		select {
		case w.queue <- piece{slices.Clone(data), due}:
			n += len(data)
		case <-w.done:
			return n, net.ErrClosed
		}
	}
	return n, nil
}

// CloseWrite delivers what is in flight, then ends our half of the connection.
func (w *Conn) CloseWrite() error {
	w.drain()
	if half, ok := w.Conn.(interface{ CloseWrite() error }); ok {
		return half.CloseWrite()
	}
	return errors.ErrUnsupported
}

// Close delivers what is in flight, then closes the connection. Abort cuts it short.
func (w *Conn) Close() error {
	w.drain()
	return w.Conn.Close()
}

func (w *Conn) drain() {
	w.closeOnce.Do(func() { close(w.closing) })
	<-w.done
}

// SyscallConn gives the socket, for its options.
func (w *Conn) SyscallConn() (syscall.RawConn, error) {
	if socket, ok := w.Conn.(syscall.Conn); ok {
		return socket.SyscallConn()
	}
	return nil, errors.ErrUnsupported
}

// Abort closes the connection at once.
func (w *Conn) Abort() {
	w.abortOnce.Do(func() { close(w.aborted) })
	w.Conn.Close()
}

func (w *Conn) deliver() {
	defer close(w.done)
	for {
		var p piece
		select {
		case p = <-w.queue:
		case <-w.aborted:
			return
		case <-w.closing:
			if len(w.queue) == 0 {
				return
			}
			p = <-w.queue
		}
		if !w.sleep(time.Until(p.due)) || !w.send(p.data) {
			return
		}
	}
}

func (w *Conn) send(data []byte) bool {
	start := time.Now()
	for sent := 0; sent < len(data); {
		size, pause := len(data)-sent, time.Duration(0)
		if w.shape.Split > 0 {
			size = min(size, 1+w.random.IntN(w.shape.Split))
			if sent > 0 && min(sent, len(data)-sent) < gappedEnds {
				pause = gap
			}
		}
		if w.shape.Baud > 0 {
			size = min(size, max(1, w.shape.Baud/1000)) // a hundredth of a second's worth
			elapsed := time.Duration(sent+size) * 10 * time.Second / time.Duration(w.shape.Baud)
			pause = max(pause, time.Until(start.Add(elapsed)))
		}
		if !w.sleep(pause) {
			return false
		}
		if _, err := w.Conn.Write(data[sent : sent+size]); err != nil {
			return false
		}
		sent += size
	}
	return true
}

func (w *Conn) sleep(d time.Duration) bool {
	if d <= 0 {
		return true
	}
	select {
	case <-time.After(d):
		return true
	case <-w.aborted:
		return false
	}
}
