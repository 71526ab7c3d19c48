package engine

import (
	"context"
	"fmt"
)

// Mode is how the client's user types.
type Mode uint8

const (
	// LineByLine is the mode in which a connection starts: the client edits and sends whole lines.
	LineByLine Mode = iota
	// CharacterMode sends each key at once. It holds while the server suppresses go-ahead.
	CharacterMode
	// LineMode is LINEMODE, in which ModeBits says what the client does.
	LineMode
)

// String returns "line-by-line", "character" or "linemode".
func (m Mode) String() string {
	return nameOf([]string{"line-by-line", "character", "linemode"}, int(m))
}

// Mode returns the mode that the options now amount to.
func (c *Conn) Mode() Mode { return view(c, (*core).mode) }

func (c *core) mode() Mode {
	switch {
	case c.inLinemode():
		return LineMode
	case c.enabled(c.serverSide(), SGA):
		return CharacterMode
	}
	return LineByLine
}

// SetMode negotiates a mode and returns the one then in force. If the peer refuses LineMode it
// tries LineByLine, and if the peer insists on its echo or on SGA, CharacterMode.
func (c *Conn) SetMode(ctx context.Context, mode Mode) (Mode, error) {
	if mode > LineMode {
		return c.Mode(), fmt.Errorf("telnet: unknown mode %d", mode)
	}
	ctx, cancel := bounded(ctx)
	defer cancel()
	server := c.core.serverSide()
	granted, err := c.requestAll(ctx, mode == LineMode, sideOption{server.other(), Linemode})
	switch {
	case err != nil:
	case mode == LineMode && granted:
		err = c.startEditing(ctx)
	default:
		keys := []sideOption{{server, SGA}, {server, Echo}}
		granted, err = c.requestAll(ctx, mode == CharacterMode, keys...)
		if err == nil && !granted && mode != CharacterMode {
			_, err = c.requestAll(ctx, true, keys...)
		}
	}
	return c.Mode(), err
}

// startEditing hands editing and echo to the client, once LINEMODE is on.
func (c *Conn) startEditing(ctx context.Context) error {
	err := c.queue(func(c *core) error {
		if c.inLinemode() {
			c.setModeBits(c.lineState().bits | ModeEdit | ModeTrapSig)
		}
		return nil
	})
	if err == nil {
		_, err = c.requestAll(ctx, false, sideOption{c.core.serverSide(), Echo})
	}
	return err
}

// SetBinary turns BINARY on or off in both directions, and reports whether the peer agreed to
// both. Request changes one alone: DO for what we read, WILL for what we write.
func (c *Conn) SetBinary(ctx context.Context, on bool) (bool, error) {
	return c.requestAll(ctx, on, sideOption{Remote, Binary}, sideOption{Local, Binary})
}

type sideOption struct {
	side   Side
	option Option
}

// requestAll makes several requests in one round trip, and reports whether all were granted.
func (c *Conn) requestAll(ctx context.Context, on bool, requests ...sideOption) (granted bool, err error) {
	err = c.queue(func(c *core) error {
		for _, r := range requests {
			c.options[r.option][r.side].defied = false
			c.ask(r.side, r.option, on)
		}
		return nil
	})
	if err != nil {
		return false, err
	}
	err = c.await(ctx, func(c *core) bool {
		granted = true
		for _, r := range requests {
			outcome := c.answer(r.side, r.option, on, 0)
			if outcome == 0 {
				return false
			}
			granted = granted && outcome == Agreed
		}
		return true
	})
	return granted && err == nil, err
}
