package engine

import (
	"maps"
	"reflect"
	"testing"
)

func FuzzDecode(f *testing.F) {
	for i, seed := range []string{
		"'a' CR LF CR NUL CR IAC IAC IAC AYT CR",
		"IAC WILL BINARY CR NUL IAC WONT BINARY IAC DO TM IAC DO LOGOUT 'x'",
		"IAC DO STATUS IAC SB STATUS SEND IAC SE IAC SB IAC SE IAC SB NAWS IAC WILL ECHO",
		"IAC DO LINEMODE IAC SB LINEMODE SLC 3 2 IAC IAC IAC SE IAC DONT LINEMODE",
	} {
		f.Add([]byte(wire(seed)), uint8(i), uint8(i))
	}
	f.Fuzz(func(t *testing.T, stream []byte, setting, size uint8) {
		stream = stream[:min(len(stream), 2000)] // the limits depend on the split, and this stays under them
		cfg, server := talkative(), setting&4 != 0
		cfg.Newline = Newline(setting & 3)
		whole, split := newBench(cfg, server), newBench(cfg, server)
		whole.feed(string(stream))
		for rest := stream; len(rest) > 0; {
			n := min(len(rest), int(size)+1)
			split.feed(string(rest[:n]))
			rest = rest[n:]
		}
		if !reflect.DeepEqual(whole.result, split.result) {
			t.Fatalf("whole: %#v\nsplit: %#v", whole.result, split.result)
		}
		if len(whole.result.text) > len(stream) || whole.produced != int64(len(whole.result.text)) {
			t.Fatalf("%d bytes gave %d of text, counted as %d", len(stream), len(whole.result.text), whole.produced)
		}
	})
}

// fuzzUnit hands one subnegotiation to each role, with the option on at both sides. Nothing of it
// may reach the text, and the conversation that follows must end.
func fuzzUnit(f *testing.F, option Option, seeds ...string) {
	for _, seed := range seeds {
		f.Add([]byte(wire(seed)))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		body = body[:min(len(body), 2000)]
		for sender := range 2 {
			l := link{newBench(talkative(), false), newBench(talkative(), true)}
			l[0].request(Local, option, true)
			l[0].request(Remote, option, true)
			l.talk(t)
			l[sender].sendSub(option, body...)
			l.talk(t)
		}
	})
}

func (l link) talk(t *testing.T) {
	for round := 0; len(l[0].out)+len(l[1].out) > 0; round++ {
		if round == 30 {
			t.Fatalf("still talking: %v and %v", l[0].out, l[1].out)
		}
		l.deliver(round%2, len(l[round%2].out))
	}
	for _, b := range l {
		if b.produced != 0 || b.state != inText || b.stopped != nil {
			t.Fatalf("%d bytes of text, state %d, stopped by %v", b.produced, b.state, b.stopped)
		}
	}
}

func FuzzStatus(f *testing.F) {
	fuzzUnit(f, Status, "SEND", "IS WILL ECHO SB NAWS 0 SE SE 0 24 SE DO SE SE")
}
func FuzzTerminalType(f *testing.F)  { fuzzUnit(f, TerminalType, "SEND", "IS 'xterm'") }
func FuzzNAWS(f *testing.F)          { fuzzUnit(f, NAWS, "0 80 0 255", "1") }
func FuzzTerminalSpeed(f *testing.F) { fuzzUnit(f, TerminalSpeed, "SEND", "IS '9600,300'") }
func FuzzFlowControl(f *testing.F)   { fuzzUnit(f, FlowControl, "0", "3", "4 4") }
func FuzzXDisplay(f *testing.F)      { fuzzUnit(f, XDisplay, "SEND", "IS 'host:0'") }
func FuzzLinemode(f *testing.F) {
	fuzzUnit(f, Linemode, "MODE 3", "DO FORWARDMASK 255 1", "WONT FORWARDMASK", "SLC 0 3 0 10 2 8 40 130 1")
}
func FuzzOldEnviron(f *testing.F) {
	fuzzUnit(f, OldEnviron, "SEND 1 'USER' USERVAR", "IS USERVAR 'A' 0 'b' 1 'USER' 0 'd' 1 'E'")
}
func FuzzNewEnviron(f *testing.F) {
	fuzzUnit(f, NewEnviron, "SEND VAR USERVAR 'X'", "INFO VAR 'USER' VALUE ESC 1 USERVAR 'A'")
}
func FuzzCharset(f *testing.F) {
	fuzzUnit(f, Charset, "1 ';GBK;UTF-8'", "1 '[TTABLE]' 1 '_A'", "2 'UTF-8'", "3", "4 1")
}
func FuzzComPort(f *testing.F) {
	fuzzUnit(f, ComPort, "1 0 0 37 128", "102 8", "5 5", "105 6", "100 'ser2net'")
}

func FuzzEnvironRoundTrip(f *testing.F) {
	f.Add("USER", "lab", "A\x00\x01", "\x02\x03\xff")
	f.Fuzz(func(t *testing.T, name1, value1, name2, value2 string) {
		cfg := Config{Environ: map[string]string{name1: value1, name2: value2}}
		if cfg.check() != nil {
			t.Skip("not a valid environment")
		}
		l := link{newBench(cfg, false), newBench(Config{}, true)}
		l[1].request(Remote, NewEnviron, true)
		l.talk(t)
		if !maps.Equal(l[1].environ.peer, cfg.Environ) {
			t.Fatalf("got %q, want %q", l[1].environ.peer, cfg.Environ)
		}
	})
}
