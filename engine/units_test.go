package engine

import (
	"fmt"
	"strings"
	"testing"
)

// framed wraps each body in a subnegotiation of the option.
func framed(option string, bodies ...string) (script string) {
	for _, body := range bodies {
		script += " IAC SB " + option + " " + body + " IAC SE "
	}
	return script
}

func TestTerminalOptions(t *testing.T) {
	known := Config{Terminal: Terminal{Types: []string{"xterm", "ansi"}, Width: 255, Height: 300, TransmitSpeed: 9600, ReceiveSpeed: 1200, Display: "x:0"}}
	resize := func(c *core) { c.setTerminal(Terminal{Width: 80, Height: 24}) }
	play(t, []step{
		{name: "the default type", received: "IAC DO TTYPE" + framed("TTYPE", "SEND"), sent: "IAC WILL TTYPE" + framed("TTYPE", "IS 'vt100'")},
		{name: "a list repeats its last name and starts again", config: known, before: "IAC DO TTYPE",
			received: framed("TTYPE", "SEND", "SEND", "SEND", "SEND"), sent: framed("TTYPE", "IS 'xterm'", "IS 'ansi'", "IS 'ansi'", "IS 'xterm'")},
		{name: "a server reads the list and leaves the client at its first name", server: true,
			received: "IAC WILL TTYPE" + framed("TTYPE", "IS 'A'", "IS 'B'", "IS 'B'", "IS 'A'"),
			sent:     "IAC DO TTYPE" + framed("TTYPE", "SEND", "SEND", "SEND", "SEND"), events: []Event{TerminalTypeEvent{"A"}, TerminalTypeEvent{"B"}}},
		{name: "a name that is too long or holds an escape", server: true, before: "IAC WILL TTYPE",
			received: framed("TTYPE", "IS '"+strings.Repeat("x", 41)+"'", "IS 27 '[2J'"), events: []Event{violation, violation}},
		{name: "the size follows agreement, with 255 doubled", config: known, received: "IAC DO NAWS", sent: "IAC WILL NAWS" + framed("NAWS", "0 IAC IAC 1 44")},
		{name: "no size before agreement", config: known, do: resize},
		{name: "no size while our offer is open", config: known, do: func(c *core) { c.request(Local, NAWS, true); resize(c) }, sent: "IAC WILL NAWS"},
		{name: "a new size is sent once", config: known, before: "IAC DO NAWS", do: func(c *core) { resize(c); resize(c) }, sent: framed("NAWS", "0 80 0 24")},
		{name: "a first size is offered to a peer that had asked", before: "IAC DO NAWS", do: resize, received: "IAC DO NAWS",
			sent: "IAC WILL NAWS" + framed("NAWS", "0 80 0 24")},
		{name: "the peer's size", server: true, before: "IAC WILL NAWS", received: framed("NAWS", "1 0 0 IAC IAC", "0 80 0"),
			events: []Event{WindowSizeEvent{256, 255}, violation}},
		{name: "our speed and display", config: known, before: "IAC DO TSPEED IAC DO XDISPLOC",
			received: framed("TSPEED", "SEND") + framed("XDISPLOC", "SEND"), sent: framed("TSPEED", "IS '9600,1200'") + framed("XDISPLOC", "IS 'x:0'")},
		{name: "the peer's speed", server: true, received: "IAC WILL TSPEED" + framed("TSPEED", "IS '300,75'", "IS 'fast'"),
			sent: "IAC DO TSPEED" + framed("TSPEED", "SEND"), events: []Event{SpeedEvent{300, 75}, violation}},
		{name: "the peer's display", server: true, received: "IAC WILL XDISPLOC" + framed("XDISPLOC", "IS 'x:1'"),
			sent: "IAC DO XDISPLOC" + framed("XDISPLOC", "SEND"), events: []Event{DisplayEvent{"x:1"}}},
		{name: "flow control", config: Config{Policy: allowingAll()}, before: "IAC DO LFLOW", received: framed("LFLOW", "2", "0", "3", "1", "4"),
			events: []Event{FlowEvent{Flow{true, true}}, FlowEvent{Flow{false, true}}, FlowEvent{Flow{false, false}}, FlowEvent{Flow{true, false}}, violation}},
	})
}

func TestEndlessListsAreCutOff(t *testing.T) {
	b := newBench(Config{}, true)
	b.feed(wire("IAC WILL TTYPE IAC WILL NEW-ENVIRON"))
	for i := range 2000 {
		b.feed(wire(framed("TTYPE", fmt.Sprintf("IS 't%d'", i)) + framed("NEW-ENVIRON", fmt.Sprintf("INFO USERVAR 'v%04d' VALUE 'x'", i))))
	}
	if n := len(b.terminal.peer.Types); n != maxTerminalTypes {
		t.Errorf("%d terminal types are kept", n)
	}
	if n := len(b.environ.peer); n != maxEnviron/(eventCost+6) {
		t.Errorf("%d variables are kept", n)
	}
}

func TestStatus(t *testing.T) {
	play(t, []step{
		{name: "our report doubles SE", config: Config{Policy: allowingAll()}, before: "IAC DO STATUS IAC WILL ECHO IAC DO 240 IAC WILL 255",
			received: framed("STATUS", "SEND"), sent: framed("STATUS", "IS DO ECHO WILL STATUS WILL SE SE DO IAC IAC")},
		{name: "the peer's report, with a subnegotiation inside", before: "IAC WILL STATUS",
			received: framed("STATUS", "IS WILL ECHO SB NAWS 0 SE SE 0 24 SE DO SE SE DONT SGA"),
			events:   []Event{StatusEvent{PeerStatus{[]Option{Echo}, []Option{240}, map[Option][][]byte{NAWS: {{0, 240, 0, 24}}}}}}},
		{name: "only the side that said WILL reports", before: "IAC WILL STATUS", received: framed("STATUS", "SEND"), events: []Event{violation}},
		{name: "a broken report", before: "IAC WILL STATUS", received: framed("STATUS", "IS WILL", "IS 1 2"), events: []Event{violation, violation}},
	})
}

func TestEnviron(t *testing.T) {
	t.Setenv("HOME", "/home/secret")
	exported := Config{Environ: map[string]string{"USER": "lab", "ODD": "\x01\xff"}}
	learnt := func(pairs ...string) []Event {
		variables := map[string]string{}
		for i := 0; i < len(pairs); i += 2 {
			variables[pairs[i]] = pairs[i+1]
		}
		return []Event{EnvironEvent{variables}}
	}
	answer := func(name, option, asked, told string) step {
		return step{name: name, config: exported, before: "IAC DO " + option, received: framed(option, asked), sent: framed(option, told)}
	}
	learn := func(name, option, told string, events []Event) step {
		return step{name: name, server: true, before: "IAC WILL " + option, received: framed(option, told), events: events}
	}
	play(t, []step{
		answer("everything", "NEW-ENVIRON", "SEND", "IS VAR 'USER' VALUE 'lab' USERVAR 'ODD' VALUE ESC 1 IAC IAC"),
		answer("one kind, asked for many times", "NEW-ENVIRON", "SEND VAR VAR VAR 'USER'", "IS VAR 'USER' VALUE 'lab'"),
		answer("a name that is not exported", "NEW-ENVIRON", "SEND USERVAR 'HOME'", "IS USERVAR 'HOME'"),
		answer("a server after RFC 1408", "ENVIRON", "SEND VAR 'USER'", "IS VAR 'USER' VALUE 'lab'"),
		answer("a server with BSD's swapped markers", "ENVIRON", "SEND 1 'USER'", "IS 1 'USER' 0 'lab'"),
		{name: "the old option is refused beside the new", config: exported, received: "IAC DO NEW-ENVIRON IAC DO ENVIRON", sent: "IAC WILL NEW-ENVIRON IAC WONT ENVIRON"},
		{name: "and withdrawn for it", config: exported, before: "IAC DO ENVIRON", received: "IAC DO NEW-ENVIRON", sent: "IAC WILL NEW-ENVIRON IAC WONT ENVIRON"},
		learn("empty, undefined and escaped", "NEW-ENVIRON", "IS VAR 'JOB' VALUE VAR 'ACCT' USERVAR 'A' ESC 3 VALUE 'b'", learnt("JOB", "", "A\x03", "b")),
		learn("a later change", "NEW-ENVIRON", "INFO VAR 'USER' VALUE 'x'", learnt("USER", "x")),
		learn("swapped, by the first marker", "ENVIRON", "IS 1 'USER' 0 'x'", learnt("USER", "x")),
		learn("swapped, by counting", "ENVIRON", "IS USERVAR 'A' 0 'b' 1 'C' 0 'd'", learnt("A", "b", "C", "d")),
		learn("not swapped, by counting", "ENVIRON", "IS USERVAR 'A' 1 'b' 0 'C' 1 'd'", learnt("A", "b", "C", "d")),
		learn("swapped, by an empty value", "ENVIRON", "IS USERVAR 'A' 0", learnt("A", "")),
		learn("a dangling escape", "NEW-ENVIRON", "IS VAR 'A' ESC", []Event{violation}),
	})
}

func TestLinemode(t *testing.T) {
	client := func(name, received, sent string, events ...Event) step {
		return step{name: name, before: "IAC DO LINEMODE", received: framed("LINEMODE", received), sent: sent, events: events,
			config: Config{Policy: allowingAll(), SLC: map[SLCFunction]SLC{SLCEL: {Level: SLCCantChange, Value: 21}}}}
	}
	server := func(name, received, sent string, events ...Event) step {
		s := client(name, received, sent, events...)
		s.server, s.before, s.config.SLC = true, "IAC WILL LINEMODE", nil
		return s
	}
	reply := func(body string) string { return framed("LINEMODE", body) }
	table := "SLC 1 0 0 2 0 0 3 98 3 4 34 15 5 2 20 6 0 0 7 98 28 8 2 4 9 66 26 10 2 127 11 2 21 12 2 23 13 2 18 14 2 22 15 2 17 16 2 19"
	for function := 17; function <= 30; function++ {
		table += fmt.Sprintf(" %d 0 0", function)
	}
	all := Config{Policy: allowingAll()}
	play(t, []step{
		{name: "a client opens with its characters", config: all, received: "IAC DO LINEMODE", sent: "IAC WILL LINEMODE" + reply(table)},
		{name: "a server opens with the mode", config: all, server: true, received: "IAC WILL LINEMODE", sent: "IAC DO LINEMODE" + reply("MODE 3")},
		{name: "a server does not edit", config: all, server: true, received: "IAC DO LINEMODE", sent: "IAC WONT LINEMODE"},
		client("a new mode is acknowledged", "MODE 27", reply("MODE 31"), ModeBitsEvent{ModeEdit | ModeTrapSig | ModeSoftTab | ModeLitEcho}),
		client("the same mode is not", "MODE 0", ""),
		client("unknown bits are left out", "MODE 129", reply("MODE 5"), ModeBitsEvent{ModeEdit}),
		client("a client ignores another mode with ACK", "MODE 5", ""),
		server("a server takes it", "MODE 5", "", ModeBitsEvent{ModeEdit}),
		client("a forward mask", "DO FORWARDMASK 128 64", reply("WILL FORWARDMASK"), ForwardMaskEvent{[]byte{0, 9}}),
		client("its end", "DONT FORWARDMASK", reply("WONT FORWARDMASK"), ForwardMaskEvent{}),
		client("a mask that is too long", "DO FORWARDMASK"+strings.Repeat(" 0", 33), "", violation),
		client("a new character", "SLC 10 2 8", reply("SLC 10 130 8"), SLCEvent{SLCEC, SLC{Level: SLCValue, Value: 8}}),
		client("the same character", "SLC 10 2 127", ""),
		client("no support", "SLC 10 0 0", reply("SLC 10 128 0"), SLCEvent{SLCEC, SLC{}}),
		client("our default", "SLC 10 3 0 30 3 0", reply("SLC 10 2 127 30 0 0")),
		client("a character that cannot change", "SLC 11 2 1", reply("SLC 11 1 21")),
		client("at either end", "SLC 11 1 1", reply("SLC 11 0 0"), SLCEvent{SLCEL, SLC{}}),
		client("an unknown function", "SLC 31 2 1 32 0 0", reply("SLC 31 0 0")),
		client("a client takes an acknowledged value", "SLC 10 130 8", "", SLCEvent{SLCEC, SLC{Level: SLCValue, Value: 8}}),
		server("a server does not", "SLC 10 130 8", ""),
		server("an import, asked for twice, is answered once", "SLC 0 3 0 0 3 0", reply(table)),
		server("a check", "SLC 0 2 0", reply(table)),
		client("half a triplet", "SLC 10 2", "", violation),
	})
}

func TestCharset(t *testing.T) {
	row := func(name, received, sent string, events ...Event) step {
		return step{name: name, config: Config{Charsets: []string{"UTF-8", "KOI8-R"}}, before: "IAC WILL CHARSET",
			received: framed("CHARSET", received), sent: framed("CHARSET", sent), events: events}
	}
	crossed := row("when requests cross, the server rejects the client's", "1 ';UTF-8'", "3")
	crossed.server, crossed.do = true, func(c *core) { c.charset.offered = []string{"GBK"} }
	play(t, []step{
		row("the peer's first choice that we have", "1 ';GBK;koi8-r;UTF-8'", "2 'koi8-r'", CharsetEvent{"KOI8-R"}),
		row("none", "1 '_GBK_BIG5'", "3"),
		row("an empty list", "1", "3"),
		row("an offer of tables", "1 '[TTABLE]' 1 '_UTF-8'", "2 'UTF-8'", CharsetEvent{"UTF-8"}),
		row("a table", "4 1 'x'", "5", violation),
		crossed,
	})
}

func TestComPort(t *testing.T) {
	console := Config{OnSerial: func(*Conn, Serial) Serial { return Serial{} }}
	row := func(name, received, sent string, events ...Event) step {
		return step{name: name, server: true, config: console, before: "IAC WILL COM-PORT", received: framed("COM-PORT", received), sent: sent, events: events}
	}
	play(t, []step{
		{name: "a server without a serial line", server: true, received: "IAC WILL COM-PORT", sent: "IAC DONT COM-PORT"},
		row("a speed", "1 0 1 194 0", "", serialRequest{1, Serial{Baud: 115200}}),
		row("an impossible value is only a question", "2 9", "", serialRequest{2, Serial{}}),
		row("a short speed", "1 0 1", "", violation),
		row("a break", "5 5", framed("COM-PORT", "105 5"), BreakEvent{true}),
		row("DTR is left to the application", "5 8", "", SubnegotiationEvent{ComPort, []byte{5, 8}}),
	})
}
