package engine

import (
	"context"
	"errors"
	"fmt"
)

// Outcome is what came of a request for an option.
type Outcome uint8

const (
	Agreed      Outcome = iota + 1 // the peer agreed
	Refused                        // the peer refused
	AlreadySo                      // nothing had to be sent
	Unsupported                    // nothing was sent: the option is unknown here, or both sides would echo
	TimedOut                       // the wait ended with no answer; a later one still takes effect
	Closed                         // the connection ended with no answer
)

// String returns the outcome in lower case, such as "already so".
func (o Outcome) String() string {
	return nameOf([]string{1: "agreed", "refused", "already so", "unsupported", "timed out", "closed"}, int(o))
}

// Request asks to turn one side of an option on or off, and waits for the answer. There is an
// error with the outcomes TimedOut and Closed, and for a verb that is none of the four.
//
// An option that the engine does not implement needs a place in the policy or a handler.
// DO TimingMark sends a new mark each time and leaves the option off; whether Agreed or Refused,
// its answer shows that the peer has read all that was sent before.
func (c *Conn) Request(ctx context.Context, verb Verb, option Option) (Outcome, error) {
	if err := checkVerb(verb); err != nil {
		return Unsupported, err
	}
	side, on := verb.meaning()
	var outcome Outcome
	var mark int
	err := c.queue(func(c *core) error {
		outcome = c.ask(side, option, on)
		mark = c.marks.sent
		return nil
	})
	if err == nil && outcome == 0 {
		err = c.await(ctx, func(c *core) bool {
			outcome = c.answer(side, option, on, mark)
			return outcome != 0
		})
	}
	switch {
	case err == nil:
		return outcome, nil
	case c.Err() == nil && (ctx.Err() != nil || errors.Is(err, ErrTimeout) || errors.Is(err, ErrLimit)):
		return TimedOut, err
	}
	return Closed, err
}

// Ask is Request without the wait. An unsupported option is an error that wraps errors.ErrUnsupported.
func (c *Conn) Ask(verb Verb, option Option) error {
	if err := checkVerb(verb); err != nil {
		return err
	}
	side, on := verb.meaning()
	return c.queue(func(c *core) error {
		if c.ask(side, option, on) == Unsupported {
			return fmt.Errorf("telnet: %v %v: %w", verb, option, errors.ErrUnsupported)
		}
		return nil
	})
}

func checkVerb(verb Verb) error {
	if verbNames[verb] == "" {
		return fmt.Errorf("telnet: %d is not WILL, WONT, DO or DONT", verb)
	}
	return nil
}

// ask starts a request, and returns its outcome if that needs no answer.
func (c *core) ask(side Side, option Option, on bool) Outcome {
	switch s := c.options[option][side]; {
	case !s.pending() && s.wanted() == on:
		return AlreadySo
	case on && !c.supports(side, option):
		return Unsupported
	}
	c.request(side, option, on)
	return 0
}

// answer returns the outcome of a request, or zero while it is open.
func (c *core) answer(side Side, option Option, on bool, mark int) Outcome {
	s := c.options[option][side]
	open, refused := s.pending(), s.wanted() != on || s.defied
	if c.isMark(option) {
		open, refused = c.marks.answered < mark, c.marks.refused
	}
	switch {
	case open:
		return 0
	case refused:
		return Refused
	}
	return Agreed
}

// Offer asks for the options that the policy offers and that are not on yet. It does not wait.
// A client calls it to open negotiation itself, at once or when the server has stayed silent.
func (c *Conn) Offer() error {
	return c.queue(func(c *core) error {
		c.offer()
		return nil
	})
}

// Settle waits until the peer has answered all our requests, and has told whatever it agreed to
// tell of its terminal and environment.
func (c *Conn) Settle(ctx context.Context) error { return c.await(ctx, (*core).settled) }

// Allow changes the policy for one side of an option. It does not turn the option on or off.
func (c *Conn) Allow(side Side, option Option, allowed bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.core.options[option][side].allowed = allowed
}

// Enabled reports whether one side of an option is on.
func (c *Conn) Enabled(side Side, option Option) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.core.enabled(side, option)
}

// Options returns the options that are on at one side, in order of number.
func (c *Conn) Options(side Side) []Option {
	return view(c, func(c *core) (on []Option) {
		for option := range c.options {
			if c.enabled(side, Option(option)) {
				on = append(on, Option(option))
			}
		}
		return on
	})
}

// Negotiated reports whether the peer has sent any WILL, WONT, DO or DONT.
func (c *Conn) Negotiated() bool { return view(c, func(c *core) bool { return c.negotiated }) }
