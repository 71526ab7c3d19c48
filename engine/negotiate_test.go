package engine

import (
	"strings"
	"testing"
)

func TestNegotiation(t *testing.T) {
	both := func(first, second func(*core)) func(*core) { return func(c *core) { first(c); second(c) } }
	play(t, []step{
		{name: "a repeated WILL ECHO is accepted once", received: "IAC WILL ECHO IAC WILL ECHO IAC WILL ECHO", sent: "IAC DO ECHO"},
		{name: "WILL ECHO with DO ECHO", received: "IAC WILL ECHO IAC DO ECHO", sent: "IAC DO ECHO IAC WONT ECHO"},
		{name: "DO ECHO with WILL ECHO", received: "IAC DO ECHO IAC WILL ECHO", sent: "IAC WONT ECHO IAC DO ECHO"},
		{name: "no policy lets both sides echo", config: Config{Policy: allowingAll()},
			received: "IAC DO ECHO IAC WILL ECHO", sent: "IAC WILL ECHO IAC DONT ECHO"},
		{name: "a refusal is not acknowledged", received: "IAC WONT ECHO IAC DONT SGA"},
		{name: "turning off is acknowledged once", before: "IAC WILL SGA", received: "IAC WONT SGA IAC WONT SGA", sent: "IAC DONT SGA"},
		{name: "the default client gives nothing away",
			received: "IAC DO LINEMODE IAC DO NEW-ENVIRON IAC DO ENVIRON IAC DO XDISPLOC IAC DO TSPEED IAC DO NAWS IAC DO AUTH IAC WILL ENCRYPT IAC WILL 99",
			sent:     "IAC WONT LINEMODE IAC WONT NEW-ENVIRON IAC WONT ENVIRON IAC WONT XDISPLOC IAC WONT TSPEED IAC WONT NAWS IAC WONT AUTH IAC DONT ENCRYPT IAC DONT 99"},
		{name: "a client's offer", do: (*core).offer, sent: "IAC WILL TTYPE IAC DO SGA IAC DO ECHO"},
		{name: "an offer leaves out what is on", before: "IAC WILL ECHO IAC DO TTYPE", do: (*core).offer, sent: "IAC DO SGA"},
		{name: "a server's offer", server: true, do: (*core).offer, sent: "IAC WILL ECHO IAC WILL SGA IAC DO TTYPE IAC DO NAWS"},
		{name: "agreement is not answered", do: asking(DO, SGA), received: "IAC WILL SGA", sent: "IAC DO SGA"},
		{name: "a change of mind waits for the answer", do: both(asking(DO, SGA), asking(DONT, SGA)), sent: "IAC DO SGA"},
		{name: "and then follows it", do: both(asking(DO, SGA), asking(DONT, SGA)), received: "IAC WILL SGA IAC WONT SGA", sent: "IAC DO SGA IAC DONT SGA"},
		{name: "off and on again", before: "IAC DO SGA", do: both(asking(WONT, SGA), asking(WILL, SGA)),
			received: "IAC DONT SGA IAC DO SGA", sent: "IAC WONT SGA IAC WILL SGA"},
		{name: "DONT answered by WILL", before: "IAC WILL SGA", do: asking(DONT, SGA), received: "IAC WILL SGA", sent: "IAC DONT SGA", events: []Event{violation}},
		{name: "every timing mark is answered", server: true, received: "IAC DO TM IAC DO TM IAC DONT TM", sent: "IAC WILL TM IAC WILL TM"},
		{name: "a timing mark against policy", received: "IAC DO TM", sent: "IAC WONT TM"},
		{name: "one answer to our mark, and one too many", do: asking(DO, TimingMark), received: "IAC WILL TM IAC WILL TM",
			sent: "IAC DO TM IAC DONT TM", events: []Event{TimingMarkEvent{}}},
		{name: "a logout ends the stream", server: true, received: "'a' IAC DO LOGOUT 'b'", text: "'a'", sent: "IAC WILL LOGOUT", events: []Event{LogoutEvent{}}},
		{name: "a client that is warned asks to stay", received: "IAC WILL LOGOUT 'b'", text: "'b'", sent: "IAC DONT LOGOUT", events: []Event{LogoutEvent{}}},
	})
}

func TestPeerThatAsksAgainAfterEachRefusalMeetsSilence(t *testing.T) {
	b := newBench(Config{}, false)
	b.feed(strings.Repeat(wire("IAC DO ECHO"), 3*maxRefusals))
	if want := strings.Repeat(wire("IAC WONT ECHO"), maxRefusals); b.result.sent != want || b.stopped != nil {
		t.Fatalf("sent %d bytes and stopped with %v, want %d bytes", len(b.result.sent), b.stopped, len(want))
	}
	b.result = result{}
	b.feed(wire("'text' IAC DO ECHO"))
	if b.result.sent != wire("IAC WONT ECHO") {
		t.Errorf("after text, sent %q", b.result.sent)
	}
}

func TestNames(t *testing.T) {
	for code := range 256 {
		name := Option(code).String()
		if option, err := ParseOption(strings.ToLower(name)); err != nil || option != Option(code) {
			t.Errorf("ParseOption(%q) = %d, %v", name, option, err)
		}
		if named := optionNames[code] != ""; named != (code <= 44 || code == 255) {
			t.Errorf("option %d is called %q", code, name)
		}
	}
	for name, want := range map[string]Option{"ttype": 24, "Suppress Go Ahead": 3, "new_environ": 39, "COM-PORT": 44, "3270-regime": 29, "encrypt": 38} {
		if option, err := ParseOption(name); err != nil || option != want {
			t.Errorf("ParseOption(%q) = %d, %v", name, option, err)
		}
	}
	if command, err := ParseCommand("ayt"); command != 246 || err != nil {
		t.Errorf("ParseCommand = %d, %v", command, err)
	}
	if verb, err := ParseVerb("don't"); verb != 254 || err != nil {
		t.Errorf("ParseVerb = %d, %v", verb, err)
	}
	for name, want := range map[string]string{"linemod": `did you mean "LINEMODE"`, "256": "between 0 and 255", "-1": "between 0 and 255", "": "use one of BINARY"} {
		if _, err := ParseOption(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("ParseOption(%q) fails with %v, want %q", name, err, want)
		}
	}
}
