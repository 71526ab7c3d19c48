package engine

import (
	"context"
	"fmt"
	"time"
)

// wake ends every sleep. It costs nothing when there is none.
func (c *Conn) wake() {
	if c.changed != nil {
		close(c.changed)
		c.changed = nil
	}
}

// sleep releases the lock until wake. It returns false if cancel or the deadline comes first.
func (c *Conn) sleep(cancel <-chan struct{}, deadline time.Time) bool {
	var expired <-chan time.Time
	if !deadline.IsZero() {
		left := time.Until(deadline)
		if left <= 0 {
			return false
		}
		timer := time.NewTimer(left)
		defer timer.Stop()
		expired = timer.C
	}
	if c.changed == nil {
		c.changed = make(chan struct{})
	}
	changed := c.changed
	c.mu.Unlock()
	defer c.mu.Lock()
	select {
	case <-changed:
		return true
	case <-cancel:
	case <-expired:
	}
	return false
}

// bounded gives a context the default limit if it has none.
func bounded(ctx context.Context) (context.Context, context.CancelFunc) {
	if _, ok := ctx.Deadline(); ok {
		return ctx, func() {}
	}
	return context.WithTimeout(ctx, defaultWait)
}

// await waits until done holds, reading from the socket whenever no one else is.
func (c *Conn) await(ctx context.Context, done func(*core) bool) error {
	ctx, cancel := bounded(ctx)
	defer cancel()
	c.mu.Lock()
	defer c.mu.Unlock()
	for !done(&c.core) {
		full := c.in.held.Len()+c.core.events.cost >= maxHeld
		switch {
		case c.err != nil:
			return c.failure(OpNegotiate, c.err)
		case full && ctx.Err() == context.DeadlineExceeded:
			return c.failure(OpNegotiate, limitError(fmt.Sprintf("no answer within %d bytes of text that is not being read", maxHeld)))
		case ctx.Err() != nil:
			return c.failure(OpNegotiate, ctx.Err())
		case full || c.in.user != nobody:
			c.sleep(ctx.Done(), time.Time{})
		default:
			c.in.held.Write(c.pump(ctx))
		}
	}
	return nil
}

// pump reads once on behalf of a wait, under ctx in place of the read deadline.
func (c *Conn) pump(ctx context.Context) []byte {
	pumping := true
	c.nc.SetReadDeadline(time.Time{})
	stop := context.AfterFunc(ctx, func() {
		c.mu.Lock()
		defer c.mu.Unlock()
		if pumping {
			c.nc.SetReadDeadline(longAgo)
		}
	})
	text, _ := c.receive(engine, nil) // the caller sees a time-out in ctx
	pumping = false
	stop()
	c.nc.SetReadDeadline(c.in.deadline)
	return text
}

// converse turns an option on, asks a question under it and waits for the answer.
func (c *Conn) converse(ctx context.Context, verb Verb, option Option, ask func(*core), answered func(*core) bool) error {
	ctx, cancel := bounded(ctx)
	defer cancel()
	if _, err := c.Request(ctx, verb, option); err != nil {
		return err
	}
	side, _ := verb.meaning()
	err := c.queue(func(c *core) error {
		if !c.enabled(side, option) {
			return notAgreed(option)
		}
		ask(c)
		return nil
	})
	if err != nil {
		return err
	}
	withdrawn := false
	err = c.await(ctx, func(c *core) bool {
		if answered(c) {
			return true
		}
		withdrawn = !c.enabled(side, option)
		return withdrawn
	})
	if withdrawn {
		return notAgreed(option)
	}
	return err
}
