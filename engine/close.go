package engine

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"time"
)

// Close closes the connection and releases every call that waits on it. It does not wait for the
// peer, except up to a second to send replies that are still queued. A second Close does nothing.
//
// If the peer has sent anything that was not read, if only negotiation, the system resets the
// connection and may drop text that Write has accepted. Shutdown does not.
func (c *Conn) Close() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.out.user == engine {
		for deadline := time.Now().Add(closeWait); c.out.user == engine && c.sleep(nil, deadline); {
		}
	}
	return c.closeAndReport()
}

func (c *Conn) closeAndReport() error {
	err := c.closeNow(net.ErrClosed)
	if c.in.readers == 0 {
		c.reportClosed()
	}
	return err
}

// abort closes the connection from outside, leaving the last event to its own goroutine.
func (c *Conn) abort(cause error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.closeNow(cause)
}

func (c *Conn) closeNow(cause error) (err error) {
	if c.closed {
		return nil
	}
	c.closed = true
	c.in.held, c.core.events = bytes.Buffer{}, eventQueue{}
	c.end(c.failure(OpRead, cause))
	c.endWriting(cause)
	c.unlocked(func() { err = closeSocket(c.nc) })
	for c.out.user == engine {
		c.sleep(nil, time.Time{})
	}
	if err != nil {
		return c.failure(OpClose, err)
	}
	return nil
}

// closeSocket does not let TLS's farewell wait long for a peer that has stopped reading.
func closeSocket(nc net.Conn) error {
	if secure, ok := nc.(*tls.Conn); ok {
		defer time.AfterFunc(closeWait, func() { secure.NetConn().Close() }).Stop()
	}
	return nc.Close()
}

// CloseWrite tells the peer that nothing more will be sent, replies included; reading goes on.
// It blocks as Write does. The error wraps errors.ErrUnsupported if the transport has no half close.
func (c *Conn) CloseWrite() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.claimWriting(); err != nil {
		return err
	}
	defer c.releaseWriting()
	if err := c.flush(); err != nil {
		return err
	}
	return c.closeHalf()
}

func (c *Conn) closeHalf() (err error) {
	half, ok := c.nc.(interface{ CloseWrite() error })
	if !ok {
		return fmt.Errorf("telnet: closing half of a %T: %w", c.nc, errors.ErrUnsupported)
	}
	c.out.err = net.ErrClosed
	if c.unlocked(func() { err = half.CloseWrite() }); err != nil {
		return c.failure(OpClose, err)
	}
	return nil
}

// Shutdown closes gracefully: it lets writes finish, tells the peer, and waits for the peer to
// close too. If ctx ends first it resets the connection and returns an error. Either way the
// connection is closed and unread text is dropped; to read to the end, use CloseWrite.
func (c *Conn) Shutdown(ctx context.Context) error {
	ctx, cancel := bounded(ctx)
	defer cancel()
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.linger(ctx) {
		return c.closeAndReport()
	}
	if tcp, ok := transport(c.nc).(interface{ SetLinger(int) error }); ok {
		tcp.SetLinger(0)
	}
	c.closeAndReport()
	return c.failure(OpClose, ctx.Err())
}

// transport returns the connection under TLS, or nc itself.
func transport(nc net.Conn) net.Conn {
	if secure, ok := nc.(*tls.Conn); ok {
		return secure.NetConn()
	}
	return nc
}

// linger ends our half and waits for the peer's end. It returns false if ctx ends first.
// Closing with input unread would send a reset, which can destroy our last output on its way.
func (c *Conn) linger(ctx context.Context) bool {
	for c.out.user != nobody {
		if !c.sleep(ctx.Done(), time.Time{}) {
			return false
		}
	}
	if c.out.err == nil && c.closeHalf() != nil {
		return true
	}
	for c.err == nil {
		switch {
		case ctx.Err() != nil:
			return false
		case c.in.user != nobody:
			c.sleep(ctx.Done(), time.Time{})
		default:
			c.in.held.Reset()
			c.pump(ctx)
			c.in.consumed, c.core.events = c.core.produced, eventQueue{}
		}
	}
	if c.core.stopped == io.EOF && !c.closed {
		return c.drain(ctx)
	}
	return true
}

// drain waits for the end of a socket whose stream a logout has already ended.
func (c *Conn) drain(ctx context.Context) bool {
	c.nc.SetReadDeadline(time.Time{})
	stop := context.AfterFunc(ctx, func() { c.nc.SetReadDeadline(longAgo) })
	c.unlocked(func() { io.Copy(io.Discard, c.nc) })
	return stop()
}
