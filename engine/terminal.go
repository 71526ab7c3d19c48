package engine

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Terminal describes the terminal at one end. A zero field is unknown.
type Terminal struct {
	// Types are its names, best first, of up to 40 characters each. We say vt100 if there is none.
	Types []string
	// Width and Height are in characters, up to 65535.
	Width, Height int
	// TransmitSpeed and ReceiveSpeed are in bits a second.
	TransmitSpeed, ReceiveSpeed int
	// Display is its X display, such as "host:0".
	Display string
}

const (
	maxTypeName    = 40  // RFC 1091
	maxDisplayName = 300 // a DNS name and a screen
)

func (t Terminal) check() error {
	for _, name := range t.Types {
		if !isName(name, maxTypeName) {
			return fmt.Errorf("telnet: terminal type %q is not 1 to %d printable ASCII characters", name, maxTypeName)
		}
	}
	switch {
	case min(t.Width, t.Height) < 0 || max(t.Width, t.Height) > 0xffff:
		return fmt.Errorf("telnet: window size %dx%d is not within 0 to 65535", t.Width, t.Height)
	case min(t.TransmitSpeed, t.ReceiveSpeed) < 0:
		return fmt.Errorf("telnet: terminal speed %d,%d is negative", t.TransmitSpeed, t.ReceiveSpeed)
	case t.Display != "" && !isName(t.Display, maxDisplayName):
		return fmt.Errorf("telnet: display %q is not up to %d printable ASCII characters", t.Display, maxDisplayName)
	}
	return nil
}

func isName(s string, limit int) bool {
	return s != "" && len(s) <= limit && !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' })
}

// optionSet is a set of built-in options, whose numbers are all below 64.
type optionSet uint64

func (s optionSet) has(option Option) bool { return s&(1<<option) != 0 }
func (s *optionSet) add(option Option)     { *s |= 1 << option }
func (s *optionSet) remove(option Option)  { *s &^= 1 << option }

type terminalState struct {
	own, peer Terminal
	nextType  int       // index of the name that we tell next
	listEnded bool      // the peer has told all its names
	awaited   optionSet // options whose value the peer has yet to tell
}

// Terminal returns what we tell the peer about our terminal.
func (c *Conn) Terminal() Terminal {
	return view(c, func(c *core) Terminal { return c.terminal.own.clone() })
}

// PeerTerminal returns what the peer has told about its terminal so far.
func (c *Conn) PeerTerminal() Terminal {
	return view(c, func(c *core) Terminal { return c.terminal.peer.clone() })
}

func (t Terminal) clone() Terminal {
	t.Types = slices.Clone(t.Types)
	return t
}

// SetTerminal changes what we tell the peer. A new size is sent at once if NAWS is agreed; the
// rest when the peer next asks. An option that was refused for want of a value is now offered.
func (c *Conn) SetTerminal(t Terminal) error {
	return c.queue(func(c *core) error { return c.setTerminal(t.clone()) })
}

// SetWindowSize is SetTerminal for the size alone.
func (c *Conn) SetWindowSize(width, height int) error {
	return c.queue(func(c *core) error {
		t := c.terminal.own
		t.Width, t.Height = width, height
		return c.setTerminal(t)
	})
}

func (c *core) setTerminal(t Terminal) error {
	if err := t.check(); err != nil {
		return err
	}
	old := c.terminal.own
	c.terminal.own = t
	if !slices.Equal(old.Types, t.Types) {
		c.terminal.nextType = 0
	}
	if (t.Width != old.Width || t.Height != old.Height) && c.enabled(Local, NAWS) {
		c.sendSize()
	}
	for _, option := range []Option{NAWS, TerminalSpeed, XDisplay} {
		c.offerMissed(option)
	}
	return nil
}

func (c *core) askFor(option Option) {
	c.terminal.awaited.add(option)
	c.sendSub(option, subSend)
}

func askOnAgreement(option Option) func(*core, Side, bool) {
	return func(c *core, side Side, on bool) {
		if side == Remote && on {
			c.askFor(option)
		}
	}
}

// exchange runs an option in which one side sends SEND and the other IS and a string.
func (c *core) exchange(option Option, data []byte, tell func() string, learn func(string) bool) bool {
	switch {
	case data[0] == subSend && c.heard(Local, option):
		if c.enabled(Local, option) {
			c.sendSub(option, append([]byte{subIs}, tell()...)...)
		}
		return true
	case data[0] == subIs && c.heard(Remote, option):
		c.terminal.awaited.remove(option)
		return learn(string(data[1:]))
	}
	return false
}

func describeText(data []byte) string {
	switch {
	case data[0] == subSend && len(data) == 1:
		return "SEND"
	case data[0] == subIs:
		return fmt.Sprintf("IS %+q", data[1:])
	}
	return ""
}

func typeChanged(c *core, side Side, on bool) {
	if side == Local {
		c.terminal.nextType = 0
	} else if on {
		c.terminal.peer.Types, c.terminal.listEnded = nil, false
		c.askFor(TerminalType)
	}
}

func receiveType(c *core, data []byte) bool {
	return c.exchange(TerminalType, data, c.terminal.tellType, c.learnType)
}

// tellType goes through the names, repeats the last to mark the end, and starts again (RFC 1091).
func (t *terminalState) tellType() string {
	names := t.own.Types
	if len(names) == 0 {
		return "vt100"
	}
	name := names[min(t.nextType, len(names)-1)]
	t.nextType = (t.nextType + 1) % (len(names) + 1)
	return name
}

func (c *core) learnType(name string) bool {
	t := &c.terminal
	if !isName(name, maxTypeName) {
		return false
	}
	if t.listEnded {
		return true
	}
	again := true
	if slices.Contains(t.peer.Types, name) {
		// A client emulates the name that it told last, so one more question takes it back to its best.
		t.listEnded, again = true, name != t.peer.Types[0]
	} else {
		t.peer.Types = append(t.peer.Types, name)
		c.emit(TerminalTypeEvent{name})
		t.listEnded = len(t.peer.Types) == maxTerminalTypes
	}
	if again && c.enabled(Remote, TerminalType) {
		c.askFor(TerminalType)
	}
	return true
}

func sizeReady(c *core, side Side) bool {
	return side == Remote || c.terminal.own.Width > 0 || c.terminal.own.Height > 0
}

func sizeChanged(c *core, side Side, on bool) {
	if on && side == Local {
		c.sendSize()
	} else if on {
		c.terminal.awaited.add(NAWS)
	}
}

func (c *core) sendSize() {
	width, height := c.terminal.own.Width, c.terminal.own.Height
	c.sendSub(NAWS, byte(width>>8), byte(width), byte(height>>8), byte(height))
}

func parseSize(data []byte) (width, height int) {
	return int(binary.BigEndian.Uint16(data)), int(binary.BigEndian.Uint16(data[2:]))
}

func receiveSize(c *core, data []byte) bool {
	if len(data) != 4 || !c.heard(Remote, NAWS) {
		return false
	}
	peer := &c.terminal.peer
	peer.Width, peer.Height = parseSize(data)
	c.terminal.awaited.remove(NAWS)
	c.emit(WindowSizeEvent{peer.Width, peer.Height})
	return true
}

func describeSize(data []byte) string {
	if len(data) != 4 {
		return ""
	}
	width, height := parseSize(data)
	return fmt.Sprintf("%dx%d", width, height)
}

func speedReady(c *core, side Side) bool {
	return side == Remote || c.terminal.own.TransmitSpeed > 0 || c.terminal.own.ReceiveSpeed > 0
}

func receiveSpeed(c *core, data []byte) bool {
	own, peer := &c.terminal.own, &c.terminal.peer
	tell := func() string { return fmt.Sprintf("%d,%d", own.TransmitSpeed, own.ReceiveSpeed) }
	return c.exchange(TerminalSpeed, data, tell, func(text string) bool {
		first, second, _ := strings.Cut(text, ",")
		transmit, err1 := strconv.Atoi(first)
		receive, err2 := strconv.Atoi(second)
		if err1 != nil || err2 != nil || min(transmit, receive) < 0 {
			return false
		}
		peer.TransmitSpeed, peer.ReceiveSpeed = transmit, receive
		c.emit(SpeedEvent{transmit, receive})
		return true
	})
}

func displayReady(c *core, side Side) bool { return side == Remote || c.terminal.own.Display != "" }

func receiveDisplay(c *core, data []byte) bool {
	tell := func() string { return c.terminal.own.Display }
	return c.exchange(XDisplay, data, tell, func(display string) bool {
		if display != "" && !isName(display, maxDisplayName) {
			return false
		}
		c.terminal.peer.Display = display
		c.emit(DisplayEvent{display})
		return true
	})
}
