package engine

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// wire spells bytes as words: names of the protocol, decimal numbers, and 'text' in which an
// underscore is a space. Its numbers are written out here so that they check the package's own.
func wire(script string) string {
	codes := map[string]byte{
		"NUL": 0, "LF": 10, "CR": 13, "EOF": 236, "SUSP": 237, "ABORT": 238, "EOR": 239, "SE": 240, "NOP": 241,
		"DM": 242, "BRK": 243, "IP": 244, "AO": 245, "AYT": 246, "EC": 247, "EL": 248, "GA": 249, "SB": 250,
		"WILL": 251, "WONT": 252, "DO": 253, "DONT": 254, "IAC": 255,
		"BINARY": 0, "ECHO": 1, "SGA": 3, "STATUS": 5, "TM": 6, "LOGOUT": 18, "TTYPE": 24, "END-OF-RECORD": 25,
		"NAWS": 31, "TSPEED": 32, "LFLOW": 33, "LINEMODE": 34, "XDISPLOC": 35, "ENVIRON": 36, "AUTH": 37,
		"ENCRYPT": 38, "NEW-ENVIRON": 39, "CHARSET": 42, "COM-PORT": 44,
		"IS": 0, "SEND": 1, "INFO": 2, "VAR": 0, "VALUE": 1, "ESC": 2, "USERVAR": 3, "MODE": 1, "FORWARDMASK": 2, "SLC": 3,
	}
	var b []byte
	for word := range strings.FieldsSeq(script) {
		if code, ok := codes[word]; ok {
			b = append(b, code)
		} else if n, err := strconv.ParseUint(word, 10, 8); err == nil {
			b = append(b, byte(n))
		} else if word[0] == '\'' {
			b = append(b, strings.ReplaceAll(word[1:len(word)-1], "_", " ")...)
		} else {
			panic("unknown word " + word)
		}
	}
	return string(b)
}

// result is all that a core gave out.
type result struct {
	text, sent string
	events     []placedEvent
	stopped    error
}

// bench is a core and what it has given out so far.
type bench struct {
	core
	result result
}

func newBench(cfg Config, server bool) *bench {
	cfg.OnEvent = func(*Conn, Event) {}
	b := &bench{}
	b.init(&cfg, server)
	return b
}

// feed decodes in place, as a connection does.
func (b *bench) feed(piece string) {
	buf := append(make([]byte, b.slack(), b.slack()+len(piece)), piece...)
	b.result.text += string(b.decode(buf[:0], buf[b.slack():], false))
	b.result.events = append(b.result.events, b.events.items...)
	b.result.sent += string(b.out)
	b.result.stopped = b.stopped
	b.events, b.out = eventQueue{}, nil
}

// step is one row of a byte script: what the peer sends, and what must come of it.
type step struct {
	name     string
	server   bool
	config   Config
	before   string      // received first; what comes of it is not checked
	do       func(*core) // then done by the application
	received string
	text     string
	sent     string
	events   []Event // besides OptionEvents; a ViolationEvent stands for any
}

var violation = ViolationEvent{}

// play runs each step twice: with the bytes in one piece, and one at a time.
func play(t *testing.T, steps []step) {
	t.Helper()
	for _, s := range steps {
		for _, size := range []int{1 << 20, 1} {
			t.Run(fmt.Sprintf("%s/by %d", s.name, size), func(t *testing.T) { s.run(t, size) })
		}
	}
}

func (s step) run(t *testing.T, size int) {
	b := newBench(s.config, s.server)
	b.feed(wire(s.before))
	b.result = result{}
	if s.do != nil {
		s.do(&b.core)
	}
	b.feed("")
	for rest := wire(s.received); rest != ""; rest = rest[min(size, len(rest)):] {
		b.feed(rest[:min(size, len(rest))])
	}
	if want := wire(s.text); b.result.text != want {
		t.Errorf("text is %q, want %q", b.result.text, want)
	}
	if want := wire(s.sent); b.result.sent != want {
		t.Errorf("sent %d, want %d", []byte(b.result.sent), []byte(want))
	}
	var events []Event
	for _, e := range b.result.events {
		switch e.Event.(type) {
		case OptionEvent:
		case ViolationEvent:
			events = append(events, violation)
		default:
			events = append(events, e.Event)
		}
	}
	if !reflect.DeepEqual(events, s.events) {
		t.Errorf("events are %#v, want %#v", events, s.events)
	}
}

func asking(verb Verb, option Option) func(*core) {
	side, on := verb.meaning()
	return func(c *core) { c.request(side, option, on) }
}

// allowingAll agrees to every option on both sides.
func allowingAll() *Policy {
	var all []Option
	for option := range 256 {
		all = append(all, Option(option))
	}
	return &Policy{Local: all, Remote: all}
}
