package engine

import "bytes"

type decodeState uint8

const (
	inText decodeState = iota
	afterIAC
	afterVerb
	inSub
	inSubAfterIAC
)

// crState says what the last byte of text leaves open.
type crState uint8

const (
	noCR     crState = iota
	passedCR         // a CR was given out; a NUL after it is dropped
	wholeCR          // a CR was given out as a whole line end; a NUL or LF after it is dropped
	heldCR           // a CR was kept back, since with an LF after it both become one LF
)

// decoder is what decode remembers between calls, which makes it blind to how bytes are split.
type decoder struct {
	state    decodeState
	verb     Verb
	body     []byte // of the subnegotiation so far, starting with the option
	cr       crState
	dropping bool // a Synch is under way (RFC 854)
}

// slack is by how many bytes the next decode's output may run ahead of its input.
func (d *decoder) slack() int {
	if d.cr == heldCR {
		return 1
	}
	return 0
}

// decode appends the text in wire to dst and acts on all else. To decode in place, dst starts
// slack bytes before wire. urgent says that TCP's urgent mark lies beyond the end of wire.
func (c *core) decode(dst, wire []byte, urgent bool) []byte {
	c.dropping = c.dropping || urgent
	for len(wire) > 0 && c.stopped == nil {
		if c.state != inText && c.state != inSub {
			dst = c.decodeControl(dst, wire[0], urgent)
			wire = wire[1:]
			if len(c.out) > maxQueued {
				c.exceed("the peer keeps asking and does not read: over %d bytes of replies are waiting", maxQueued)
			}
			continue
		}
		run, rest, found := bytes.Cut(wire, []byte{iac})
		next := afterIAC
		if c.state == inText {
			dst = c.decodeText(dst, run)
		} else {
			c.collect(run)
			next = inSubAfterIAC
		}
		if wire = rest; found {
			c.state = next
		}
	}
	return dst
}

func (c *core) decodeControl(dst []byte, b byte, urgent bool) []byte {
	state := c.state
	c.state = inText
	switch {
	case state == afterVerb:
		c.countMessage()
		c.receiveVerb(c.verb, Option(b))
	case state == inSubAfterIAC && b == iac:
		c.state = inSub
		c.collect([]byte{iac})
	case state == inSubAfterIAC && b == se:
		c.countMessage()
		if len(c.body) == 0 {
			c.violation("subnegotiation without an option")
		} else {
			c.receiveSub(Option(c.body[0]), c.body[1:])
		}
		c.forgetBody()
	case state == inSubAfterIAC:
		// The peer most likely left out IAC SE. Reading on for one would swallow its text.
		c.forgetBody()
		c.violation("subnegotiation cut short by IAC %d", b)
		c.state = afterIAC
		return c.decodeControl(dst, b, urgent)
	case b == iac:
		return c.decodeText(dst, []byte{iac})
	case b == sb:
		c.state = inSub
	case b >= byte(WILL):
		c.state, c.verb = afterVerb, Verb(b)
	default:
		if Command(b) == DM && !urgent {
			c.dropping = false
		}
		c.receiveCommand(Command(b))
	}
	return dst
}

func (c *core) countMessage() {
	if c.storm++; c.storm > maxStorm {
		c.exceed("negotiation storm: over %d messages in a second, with no text", maxStorm)
	}
}

func (c *core) collect(run []byte) {
	if len(c.body)+len(run) > maxSubnegotiation {
		c.body = nil
		c.exceed("the peer sent a subnegotiation of over %d bytes", maxSubnegotiation)
		return
	}
	c.body = append(c.body, run...)
}

func (c *core) forgetBody() {
	if c.body = c.body[:0]; cap(c.body) > 256 {
		c.body = nil
	}
}

// inNewline is the mapping for text that arrives now.
func (c *core) inNewline() Newline {
	if c.heard(Remote, Binary) {
		return NewlineRaw
	}
	return c.newline
}

// decodeText appends a run of text, mapping its line ends.
func (c *core) decodeText(dst, run []byte) []byte {
	if len(run) == 0 {
		return dst
	}
	c.storm, c.refusals = 0, 0
	if c.dropping {
		c.cr = noCR
		return dst
	}
	start := len(dst)
	if c.inNewline() == NewlineRaw {
		dst = append(c.releaseCR(dst), run...)
	} else {
		dst = c.mapLineEnds(dst, run)
	}
	c.produced += int64(len(dst) - start)
	return dst
}

func (c *core) mapLineEnds(dst, run []byte) []byte {
	if c.newline == NewlineCRLF && c.cr == noCR && bytes.IndexByte(run, 0) < 0 {
		// Only a NUL would change, so ordinary text is not even split into lines.
		if run[len(run)-1] == '\r' {
			c.cr = passedCR
		}
		return append(dst, run...)
	}
	for len(run) > 0 {
		if c.cr != noCR {
			next := run[0]
			if c.cr == heldCR && next != '\n' {
				dst = append(dst, '\r')
			}
			if next == 0 || next == '\n' && c.cr == wholeCR {
				run = run[1:]
			}
			c.cr = noCR
		}
		i := bytes.IndexByte(run, '\r')
		switch {
		case i < 0:
			return append(dst, run...)
		case c.newline == NewlineLF:
			dst, c.cr = append(dst, run[:i]...), heldCR
		case c.newline == NewlineCR:
			dst, c.cr = append(dst, run[:i+1]...), wholeCR
		default:
			dst, c.cr = append(dst, run[:i+1]...), passedCR
		}
		run = run[i+1:]
	}
	return dst
}

func (c *core) releaseCR(dst []byte) []byte {
	if c.cr == heldCR {
		dst = append(dst, '\r')
	}
	c.cr = noCR
	return dst
}

// finish appends what decode still holds when the stream ends.
func (c *core) finish(dst []byte) []byte {
	c.produced += int64(c.slack())
	if c.state != inText && c.stopped == nil {
		c.violation("the stream ends inside a command")
	}
	return c.releaseCR(dst)
}
