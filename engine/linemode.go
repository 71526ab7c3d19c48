package engine

import (
	"fmt"
	"slices"
	"strings"
)

// ModeBits says what the client does by itself under LINEMODE (RFC 1184).
type ModeBits uint8

const (
	ModeEdit    ModeBits = 1  // edit a line and send it whole
	ModeTrapSig ModeBits = 2  // send the signal characters as commands
	ModeSoftTab ModeBits = 8  // expand tabs to spaces
	ModeLitEcho ModeBits = 16 // echo control characters as they are

	modeAck   ModeBits = 4
	modeKnown          = ModeEdit | ModeTrapSig | ModeSoftTab | ModeLitEcho
)

// String returns the bits as "EDIT|TRAPSIG", or "0".
func (m ModeBits) String() string {
	var words []string
	for i := range 8 {
		if bit := ModeBits(1) << i; m&bit != 0 {
			words = append(words, nameOf([]string{1: "EDIT", 2: "TRAPSIG", 4: "ACK", 8: "SOFT_TAB", 16: "LIT_ECHO"}, int(bit)))
		}
	}
	if words == nil {
		return "0"
	}
	return strings.Join(words, "|")
}

// The subnegotiations of LINEMODE.
const (
	lineMode        = 1
	lineForwardMask = 2
	lineSLC         = 3
)

// lineState is made on first use, since most connections never need it.
type lineState struct {
	bits         ModeBits
	forward      []byte
	slc, ownSLCs slcTable // in force, and ours to go back to
}

func (c *core) lineState() *lineState {
	if c.line == nil {
		c.line = &lineState{ownSLCs: defaultSLCs}
		for function, slc := range c.cfg.SLC {
			c.line.ownSLCs[function] = slc
		}
		c.line.slc = c.line.ownSLCs
	}
	return c.line
}

// serverSide is the side at which the server is.
func (c *core) serverSide() Side {
	if c.server {
		return Local
	}
	return Remote
}

func (c *core) inLinemode() bool { return c.enabled(c.serverSide().other(), Linemode) }

// ModeBits returns the mode of LINEMODE, which is zero while that is off.
func (c *Conn) ModeBits() ModeBits {
	return view(c, func(c *core) ModeBits { return c.lineState().bits })
}

// SetModeBits changes the mode of LINEMODE, which must be on. The peer may answer with another.
func (c *Conn) SetModeBits(bits ModeBits) error {
	return c.queueLinemode(func(c *core) error {
		if bits&^modeKnown != 0 {
			return fmt.Errorf("telnet: %v cannot be set as a mode", bits&^modeKnown)
		}
		c.setModeBits(bits)
		return nil
	})
}

// ForwardMask returns the characters on which the client sends an unfinished line.
func (c *Conn) ForwardMask() []byte {
	return view(c, func(c *core) []byte { return slices.Clone(c.lineState().forward) })
}

// SetForwardMask asks the client to send an unfinished line on any of the characters, or with
// none to stop that. It is for a server in LINEMODE.
func (c *Conn) SetForwardMask(characters []byte) error {
	return c.queueLinemode(func(c *core) error {
		if !c.server {
			return fmt.Errorf("telnet: only a server sets the forward mask")
		}
		var mask [32]byte
		used := 0
		for _, b := range characters {
			mask[b/8] |= 0x80 >> (b % 8)
			used = max(used, int(b/8)+1)
		}
		c.line.forward = maskedCharacters(mask[:])
		c.sendSub(Linemode, append([]byte{byte(Remote.verb(used > 0)), lineForwardMask}, mask[:used]...)...)
		return nil
	})
}

func (c *Conn) queueLinemode(change func(*core) error) error {
	return c.queue(func(c *core) error {
		if !c.inLinemode() {
			return notAgreed(Linemode)
		}
		c.lineState()
		return change(c)
	})
}

func (c *core) setModeBits(bits ModeBits) {
	if line := c.lineState(); bits != line.bits {
		line.bits = bits
		c.sendSub(Linemode, lineMode, byte(bits))
	}
}

// linemodeReady keeps the option to the client's side, the only one where it has a meaning.
func linemodeReady(c *core, side Side) bool { return side != c.serverSide() }

func linemodeChanged(c *core, side Side, on bool) {
	if side == c.serverSide() {
		return
	}
	line := c.lineState()
	line.bits, line.forward, line.slc = 0, nil, line.ownSLCs
	if on && c.server {
		c.setModeBits(ModeEdit | ModeTrapSig)
	} else if on {
		c.sendSLCTable()
	}
}

func receiveLinemode(c *core, data []byte) bool {
	switch {
	case !c.inLinemode():
		return c.heard(c.serverSide().other(), Linemode)
	case data[0] == lineMode && len(data) == 2:
		c.receiveModeBits(ModeBits(data[1]))
		return true
	case data[0] == lineSLC:
		return c.receiveSLCs(data[1:])
	case len(data) >= 2 && data[1] == lineForwardMask:
		return c.receiveForwardMask(Verb(data[0]), data[2:])
	}
	return false
}

// receiveModeBits never answers an acknowledgement. When two changes cross, the client ignores
// the server's acknowledgement and the server takes the client's, so they end up alike.
func (c *core) receiveModeBits(told ModeBits) {
	bits, acknowledged := told&modeKnown, told&modeAck != 0
	if bits == c.line.bits || acknowledged && !c.server {
		return
	}
	c.line.bits = bits
	if !acknowledged {
		c.sendSub(Linemode, lineMode, byte(bits|modeAck))
	}
	c.emit(ModeBitsEvent{bits})
}

func (c *core) receiveForwardMask(verb Verb, mask []byte) bool {
	switch {
	case c.server && verb == WILL:
	case c.server && verb == WONT:
		c.line.forward = nil
	case !c.server && (verb == DO && len(mask) <= 32 || verb == DONT && len(mask) == 0):
		c.line.forward = maskedCharacters(mask)
		c.sendSub(Linemode, byte(Local.verb(verb == DO)), lineForwardMask)
		c.emit(ForwardMaskEvent{slices.Clone(c.line.forward)})
	default:
		return false
	}
	return true
}

func maskedCharacters(mask []byte) (characters []byte) {
	for i := range 8 * len(mask) {
		if mask[i/8]&(0x80>>(i%8)) != 0 {
			characters = append(characters, byte(i))
		}
	}
	return characters
}

func describeLinemode(data []byte) string {
	switch {
	case data[0] == lineMode && len(data) == 2:
		return "MODE " + ModeBits(data[1]).String()
	case data[0] == lineSLC && len(data)%3 == 1:
		return describeSLCs(data[1:])
	case len(data) >= 2 && data[1] == lineForwardMask:
		return strings.TrimSpace(fmt.Sprintf("%v FORWARDMASK % x", Verb(data[0]), data[2:]))
	}
	return ""
}
