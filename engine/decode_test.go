package engine

import (
	"slices"
	"strings"
	"testing"
)

func TestStream(t *testing.T) {
	const lineEnds = "'a' CR LF 'b' CR NUL 'c' CR 'd' LF NUL CR CR LF"
	own := Config{Policy: &Policy{Remote: []Option{200, 255}}}
	play(t, []step{
		{name: "doubled IAC is one byte", received: "'a' IAC IAC IAC IAC 'b'", text: "'a' 255 255 'b'"},
		{name: "CRLF drops only the NUL of CR NUL", received: lineEnds, text: "'a' CR LF 'b' CR 'c' CR 'd' LF NUL CR CR LF"},
		{name: "LF", config: Config{Newline: NewlineLF}, received: lineEnds, text: "'a' LF 'b' CR 'c' CR 'd' LF NUL CR LF"},
		{name: "CR", config: Config{Newline: NewlineCR}, received: lineEnds, text: "'a' CR 'b' CR 'c' CR 'd' LF NUL CR CR"},
		{name: "raw", config: Config{Newline: NewlineRaw}, received: lineEnds, text: lineEnds},
		{name: "BINARY maps nothing but still doubles IAC", config: Config{Newline: NewlineLF}, before: "IAC WILL BINARY",
			received: lineEnds + " IAC IAC", text: lineEnds + " 255"},
		{name: "our BINARY leaves the other direction alone", before: "IAC DO BINARY", received: "CR NUL", text: "CR"},
		{name: "BINARY lasts until the peer confirms its end", before: "IAC WILL BINARY", do: asking(DONT, Binary),
			received: "CR NUL IAC WONT BINARY CR NUL", text: "CR NUL CR", sent: "IAC DONT BINARY"},
		{name: "a held CR survives the start of BINARY", config: Config{Newline: NewlineLF},
			received: "CR IAC WILL BINARY 'x'", text: "CR 'x'", sent: "IAC DO BINARY"},
		{name: "a command between CR and NUL", received: "CR IAC NOP NUL 'x'", text: "CR 'x'", events: []Event{CommandEvent{NOP}}},
		{name: "commands inside a prompt never reach the text", config: own, before: "IAC WILL 200",
			received: "'Rou' IAC DM 'te' IAC SB 200 'junk' IAC SE 'r' IAC NOP '#'", text: "'Router#'",
			events: []Event{CommandEvent{DM}, SubnegotiationEvent{200, []byte("junk")}, CommandEvent{NOP}}},
		{name: "all thirteen commands",
			received: "IAC EOF IAC SUSP IAC ABORT IAC EOR IAC NOP IAC DM IAC BRK IAC IP IAC AO IAC AYT IAC EC IAC EL IAC GA",
			events: []Event{CommandEvent{EOF}, CommandEvent{SUSP}, CommandEvent{ABORT}, CommandEvent{EOR}, CommandEvent{NOP}, CommandEvent{DM},
				CommandEvent{BRK}, CommandEvent{IP}, CommandEvent{AO}, CommandEvent{AYT}, CommandEvent{EC}, CommandEvent{EL}, CommandEvent{GA}}},
		{name: "a server answers AYT", server: true, received: "IAC AYT", sent: "CR LF '[Yes]' CR LF", events: []Event{CommandEvent{AYT}}},
		{name: "doubled IAC and bare SE in a subnegotiation", config: own, before: "IAC WILL 200",
			received: "IAC SB 200 IAC IAC SE 1 IAC SE", events: []Event{SubnegotiationEvent{200, []byte{255, 240, 1}}}},
		{name: "option 255", config: own, received: "IAC WILL 255 IAC SB IAC IAC 7 IAC SE", sent: "IAC DO 255",
			events: []Event{SubnegotiationEvent{255, []byte{7}}}},
		{name: "an unknown command", received: "'a' IAC 17 'b' IAC SE 'c'", text: "'abc'", events: []Event{violation, violation}},
		{name: "an empty subnegotiation", received: "IAC SB IAC SE 'a'", text: "'a'", events: []Event{violation}},
		{name: "a subnegotiation without its end", received: "IAC SB TTYPE SEND IAC WILL ECHO 'login:'", text: "'login:'",
			sent: "IAC DO ECHO", events: []Event{violation}},
		{name: "a subnegotiation before agreement gets no answer", received: "IAC SB TTYPE SEND IAC SE", events: []Event{violation}},
	})
}

func TestEncode(t *testing.T) {
	const text = "'a' CR LF 'b' CR 'c' LF 255 CR"
	for newline, want := range map[Newline]string{
		NewlineCRLF: "'a' CR LF 'b' CR NUL 'c' LF IAC IAC CR NUL",
		NewlineLF:   "'a' CR NUL CR LF 'b' CR NUL 'c' CR LF IAC IAC CR NUL",
		NewlineCR:   "'a' CR LF LF 'b' CR LF 'c' LF IAC IAC CR LF",
		NewlineRaw:  "'a' CR LF 'b' CR 'c' LF IAC IAC CR",
	} {
		if got := encode(nil, []byte(wire(text)), newline); string(got) != wire(want) {
			t.Errorf("newline %d: got %q, want %q", newline, got, wire(want))
		}
	}
}

func TestSynchDropsTextUpToTheLastMarkButNoCommand(t *testing.T) {
	b := newBench(Config{}, true)
	text := b.decode(nil, []byte(wire("'lost' IAC IP IAC DM 'lost'")), true)
	text = b.decode(text, []byte(wire("'lost' IAC DM 'kept' IAC DM 'too'")), false)
	if string(text) != "kepttoo" {
		t.Errorf("text is %q", text)
	}
	if e := b.events.pop(0); e != (CommandEvent{IP}) {
		t.Errorf("the first event is %#v, want IP", e)
	}
}

func TestTraceInWords(t *testing.T) {
	var lines []string
	b := newBench(Config{
		Policy: allowingAll(), Terminal: Terminal{Width: 80, Height: 24}, Environ: map[string]string{"USER": "lab"},
		Trace: func(line string) { lines = append(lines, line) },
	}, false)
	b.feed(wire(`'secret' IAC DO NAWS IAC AYT IAC DO NEW-ENVIRON IAC SB NEW-ENVIRON SEND VAR IAC SE IAC SB 99 1 27 IAC SE
		IAC SB LINEMODE MODE 7 IAC SE IAC SB LINEMODE SLC 3 226 3 IAC SE IAC SB COM-PORT 101 0 0 37 128 IAC SE`))
	want := []string{
		"RCVD DO NAWS", "SENT WILL NAWS", "SENT SB NAWS 80x24", "RCVD IAC AYT",
		"RCVD DO NEW-ENVIRON", "SENT WILL NEW-ENVIRON", "RCVD SB NEW-ENVIRON SEND VAR", `SENT SB NEW-ENVIRON IS VAR "USER" VALUE "lab"`,
		"RCVD SB 99 01 1b", "VIOLATION subnegotiation of 99, which is not agreed",
		"RCVD SB LINEMODE MODE EDIT|TRAPSIG|ACK", "VIOLATION subnegotiation of LINEMODE, which is not agreed",
		"RCVD SB LINEMODE SLC IP VALUE|FLUSHIN|FLUSHOUT|ACK 03", "VIOLATION subnegotiation of LINEMODE, which is not agreed",
		"RCVD SB COM-PORT SERVER SET-BAUDRATE 9600", "VIOLATION subnegotiation of COM-PORT, which is not agreed",
	}
	if !slices.Equal(lines, want) {
		t.Errorf("the trace is\n%s", strings.Join(lines, "\n"))
	}
}
