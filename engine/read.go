package engine

import (
	"bytes"
	"errors"
	"io"
	"net"
	"os"
	"time"
)

// scratchSize is the size of the connection's own buffer, for waits and for small reads.
// A caller's buffer of at least this size is read into and decoded where it is.
const scratchSize = 512

// Read returns the next text, answering the peer and reporting events on the way. It returns text
// or an error, never both. What came before the peer closed is returned before io.EOF.
func (c *Conn) Read(p []byte) (int, error) {
	if len(p) == 0 {
		return 0, nil
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.readers++
	defer c.leaveRead()
	for {
		for c.nextEvent() != nil {
		}
		if c.in.held.Len() > 0 {
			if c.skipEnterTail() {
				continue
			}
			return c.take(p), nil
		}
		direct := p
		if len(p) < scratchSize || c.editor.afterCR {
			direct = nil
		}
		if n, err := c.fill(direct); n > 0 || err != nil {
			return n, err
		}
	}
}

// leaveRead reports a Close that came while a Read was under way.
func (c *Conn) leaveRead() {
	if c.in.readers--; c.closed && c.in.readers == 0 {
		c.reportClosed()
	}
}

func (c *Conn) reportClosed() {
	if !c.in.toldClosed {
		c.in.toldClosed = true
		c.report(ClosedEvent{c.err})
	}
}

func (c *Conn) report(e Event) {
	if handler := c.core.handlerOf(e); handler != nil {
		c.unlocked(func() { handler(c, e) })
	}
}

// nextEvent reports and returns the event that reading has reached, if there is one.
func (c *Conn) nextEvent() Event {
	e := c.core.events.pop(c.in.consumed)
	if e != nil {
		c.wake()
		c.report(e)
	}
	return e
}

// take moves held text into p, as far as the next event.
func (c *Conn) take(p []byte) int {
	n, _ := c.in.held.Read(p[:c.core.events.room(c.in.consumed, len(p))])
	c.in.consumed += int64(n)
	if c.in.held.Len() == 0 && c.in.held.Cap() > 8*scratchSize {
		c.in.held = bytes.Buffer{} // an idle connection does not keep a burst's memory
	}
	c.wake()
	return n
}

// fill waits, under the read deadline, until something arrives. It is called when nothing is
// held. Text that is next in the stream is left in p, unless that is nil; the rest is held.
func (c *Conn) fill(p []byte) (int, error) {
	switch {
	case c.closed && c.err == io.EOF:
		return 0, c.failure(OpRead, net.ErrClosed)
	case c.err != nil:
		c.reportClosed()
		return 0, c.err
	case c.in.user != nobody:
		if !c.sleep(nil, c.in.deadline) {
			return 0, c.failure(OpRead, os.ErrDeadlineExceeded)
		}
		return 0, nil
	}
	text, err := c.receive(application, p)
	n := 0
	if p != nil {
		n = max(0, c.core.events.room(c.in.consumed, len(text)))
	}
	c.in.consumed += int64(n)
	c.in.held.Write(text[n:])
	if len(text) == 0 && err != nil {
		return 0, c.failure(OpRead, err)
	}
	return n, nil
}

// receive reads from the socket once, into buf or else the scratch buffer, and returns the text.
// Its only error is a passed deadline: any other ends the stream.
func (c *Conn) receive(as user, buf []byte) ([]byte, error) {
	if buf == nil {
		if c.in.scratch == nil {
			c.in.scratch = make([]byte, scratchSize)
		}
		buf = c.in.scratch
	}
	wire := buf[c.core.slack():]
	c.in.user = as
	c.mu.Unlock()
	n, err := c.nc.Read(wire)
	urgent := n > 0 && !c.core.cfg.KeepSynchText && c.urgent.ahead()
	c.mu.Lock()
	c.in.user = nobody
	c.wake()
	if c.closed {
		return nil, nil
	}
	c.moved(received, wire[:n])
	c.ageStorm()
	text := c.core.decode(buf[:0], wire[:n], urgent)
	if c.core.stopped != nil {
		err = c.core.stopped
	}
	if err != nil && !errors.Is(err, os.ErrDeadlineExceeded) {
		text = c.core.finish(text)
		c.endReading(err)
		err = nil
	}
	c.sendQueued()
	return text, err
}

// ageStorm is the core's clock: it starts the count of negotiation messages anew each second.
func (c *Conn) ageStorm() {
	if c.core.storm == 0 {
		return
	}
	if now := time.Now(); now.Sub(c.in.stormStart) > time.Second {
		c.core.storm, c.in.stormStart = 0, now
	}
}

func (c *Conn) endReading(cause error) {
	if cause == io.EOF {
		c.end(io.EOF) // the peer may have closed only its half, so writing goes on
		return
	}
	err := c.failure(OpRead, cause)
	c.end(err)
	c.endWriting(err)
}
