//go:build linux

package main

import (
	"strings"
	"testing"
)

func TestTelnetKeys(t *testing.T) {
	t.Parallel()
	const mark, binary, flow = do + "\x06", do + "\x00", do + "\x21" + sb + "\x21\x01" + se
	var ascii string
	for code := range 128 {
		ascii += string(rune(code))
	}
	for _, c := range []struct {
		name, flags, opening, command string
		keys, sent, shown             string
	}{
		{name: "all 128 codes", flags: "-E", opening: characterMode, keys: ascii, sent: strings.Replace(ascii, "\r", "\r\x00", 1)},
		{name: "IAC is doubled", opening: characterMode, keys: "\xff", sent: "\xff\xff"},
		{name: "crlf", opening: characterMode, command: "toggle crlf", keys: "a\r", sent: "a\r\n"},
		{name: "binary", opening: characterMode + binary, keys: "\ra", sent: "\ra"},
		{name: "a host's own newline", flags: "--newline=lf", opening: characterMode, keys: "a\r", sent: "a\n"},
		{name: "a host's own charset", flags: "--charset=gbk", keys: "日\r", sent: "\xc8\xd5\r\n", shown: "日\r\n"},
		{name: "localchars", opening: characterMode, command: "set localchars", keys: "\x7f\x15\x14\x03\x1c\x1a\x0f",
			sent: "\xff\xf7\xff\xf8\xff\xf6" + mark + "\xff\xf4" + mark + "\xff\xf3" + mark + "\xff\xed" + mark + "\xff\xf5"},
		{name: "no autoflush", command: "unset autoflush", keys: "lost\x03a\r", sent: "\xff\xf4a\r\n", shown: "lost^Ca\r\n"},
		{name: "autosynch", command: "toggle autosynch autoflush", keys: "\x03", sent: "\xff\xf4\xff\xf2"},
		{name: "line-by-line edits", keys: "ab\x7fc\r\x04", sent: "ac\r\n\x04", shown: "ab\b \bc\r\n"},
		{name: "the echo key", keys: "a\x05hidden\x05b\r", sent: "ahiddenb\r\n", shown: "ab\r\n"},
		{name: "the escape as text in a line", keys: "\x16\x1d\r", sent: "\x1d\r\n", shown: "^]\r\n"},
		{name: "forw1", command: "set forw1 ;", keys: "a;b", sent: "a;"},
		{name: "a long line is sent whole", keys: strings.Repeat("x", 5000) + "\r", sent: strings.Repeat("x", 5000) + "\r\n"},
		{name: "LINEMODE's EOF and quit", opening: lineMode, keys: "a\x04\x04\x1c", sent: "a\xff\xec" + mark + "\xff\xee"},
		{name: "LINEMODE with the host's erase key", opening: lineMode + sb + "\x22\x03\x0a\x02#" + se, keys: "ab#\r", sent: "a\r\n"},
		{name: "LINEMODE with the host's echo", opening: lineMode + will + "\x01", keys: "secret\r", sent: "secret\r\n", shown: "-"},
		{name: "LINEMODE's forward mask", opening: lineMode + sb + "\x22\xfd\x02\x40" + se, keys: "a\x01b", sent: "a\x01"},
		{name: "flow control keeps its keys", opening: characterMode + flow, keys: "\x13a\x11b", sent: "ab"},
		{name: "another escape", flags: "-e^A", opening: characterMode, keys: "\x1d\x01send nop\r", sent: "\x1d\xff\xf1"},
		{name: "the escape twice", opening: characterMode, keys: "a\x1d\x1db", sent: "a\x1db"},
		{name: "the prompt loses no half line", keys: "ab\x1d\rc\r", sent: "abc\r\n", shown: "ab\r\ntelnet> \r\nabc\r\n"},
		{name: "Ctrl-C at the prompt drops its line", opening: characterMode, keys: "\x1dquit\x03\ra", sent: "a"},
		{name: "rlogin", flags: "-r", opening: characterMode, keys: "~~a~.\x1d\r~b\r~\x1dsend nop\r", sent: "~a~.\x1d\r\x00~b\r\x00\xff\xf1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			u, w := homeSite(t).onWire(c.opening, strings.Fields(c.flags)...)
			if c.command != "" {
				u.order(c.command, ".\r\n")
			}
			w.ask("")
			u.press(c.keys)
			w.next(c.sent)
			if more := w.ask(""); more != "" {
				t.Errorf("%q was sent too", more)
			}
			if c.shown == "-" {
				w.say(c.shown)
			}
			u.next(c.shown)
		})
	}
}

func TestTelnetShows(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ name, flags, opening, command, received, shown string }{
		{name: "text as it is", opening: characterMode, received: "a\r\x00b\nc\r\n\xff\xff\x1b[1m", shown: "a\rb\nc\r\n\xff\x1b[1m"},
		{name: "the bare LF of another protocol", received: "a\nb\r\n", shown: "a\r\nb\r\n"},
		{name: "crmod", opening: characterMode, command: "set crmod", received: "a\r\x00b\r\nc", shown: "a\r\nb\r\nc"},
		{name: "soft tabs", opening: do + "\x22" + sb + "\x22\x01\x08" + se, received: "ab\tc", shown: "ab      c"},
		{name: "a host's own charset", flags: "--charset=gbk", received: "\xc8\xd5", shown: "日"},
		{name: "options", command: "set options", received: will + "\x01", shown: "RCVD WILL ECHO\r\nSENT DO ECHO\r\n"},
		{name: "netdata", command: "set netdata", received: "a\xff\xf1", shown: "RCVD 61fff1\r\n"},
		{name: "termdata", command: "set termdata", received: "ab", shown: "SHOW 6162\r\nab"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			u, w := homeSite(t).onWire(c.opening, strings.Fields(c.flags)...)
			if c.command != "" {
				u.order(c.command, ".\r\n")
			}
			w.say(c.received)
			// The trace of the last pong may come late.
			if before := u.await(c.shown); before != "" && !strings.HasPrefix(before, "SENT ") {
				t.Errorf("%q showed first", before)
			}
		})
	}
}

func TestTelnetDropsOutputUntilAnInterruptIsAnswered(t *testing.T) {
	t.Parallel()
	u, w := homeSite(t).onWire("")
	u.press("\x03", "^C")
	w.await(do + "\x06")
	w.say("stale" + will + "\x06fresh")
	u.next("fresh")
}

func TestTelnetKeepsWhatComesWhileItPrompts(t *testing.T) {
	t.Parallel()
	u, w := homeSite(t).onWire(characterMode)
	u.press("\x1d", "telnet> ")
	w.say("meanwhile")
	w.conn.Close()
	u.press("\r", "meanwhile", "Connection closed by foreign host.")
	u.ends(0)
}
