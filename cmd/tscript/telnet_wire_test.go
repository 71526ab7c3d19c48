//go:build linux

package main

import (
	"strings"
	"testing"
	"time"

	"github.com/tscript/tscript/internal/lab"
)

// A comparison is what two clients are made to do. A step is a command, or after "<" bytes from the host.
type comparison struct {
	opening string
	steps   []string
}

// sentBy returns what a client puts on the wire at each step.
func (c comparison) sentBy(t *testing.T, program ...string) (sent []string) {
	s := homeSite(t)
	s.env = append(s.env, "PRINTER=lp", "PRIVATE=x")
	l := s.listen()
	u := s.sit(program[0], append(program[1:], "127.0.0.1", l.port)...)
	w := l.accept()
	u.await("Escape character is")
	w.ask(c.opening)
	w.ask("") // an answer to the opening may follow the first pong
	for _, step := range c.steps {
		if bytes, fromHost := strings.CutPrefix(step, "<"); fromHost {
			sent = append(sent, w.ask(bytes))
			continue
		}
		u.order(step)
		w.say(ping)
		sent = append(sent, backInSession(u, w))
	}
	return sent
}

// backInSession waits for the pong, and leaves the prompt if the command has stayed there.
func backInSession(u *seat, w *wire) string {
	for limit := time.After(patience); ; {
		if sent, found := w.cut(pong); found {
			return sent
		}
		if _, found := u.cut("telnet> "); found {
			u.press("\r")
		}
		select {
		case <-u.grown:
		case <-w.grown:
		case <-limit:
			u.t.Fatalf("no answer after %q", u.tape)
		}
	}
}

const (
	newEnviron = do + "\x27"
	askAll     = "<" + sb + "\x27\x01" + se
	askByName  = "<" + sb + "\x27\x01\x03PRIVATE\x03NEW\x00PRINTER" + se
	printer    = "\x00PRINTER\x01lp"

	// The special characters of a new pty, as far as AYT and after it.
	slcBefore = "\x03\x62\x03\x04\x02\x0f"
	slcAfter  = "\x07\x62\x1c\x08\x02\x04\x09\x42\x1a\x0a\x02\x7f\x0b\x02\x15\x0c\x02\x17\x0d\x02\x12\x0e\x02\x16\x0f\x02\x11\x10\x02\x13\x11\x00\x00\x12\x00\x00"
	slcUnset  = "\x13\x00\x00\x14\x00\x00\x15\x00\x00\x16\x00\x00\x17\x00\x00\x18\x00\x00\x19\x00\x00\x1a\x00\x00\x1b\x00\x00\x1c\x00\x00\x1d\x00\x00\x1e\x00\x00"
)

func each(opening, command, words string) comparison {
	c := comparison{opening: opening}
	for word := range strings.SplitSeq(words, ", ") {
		c.steps = append(c.steps, command+" "+word)
	}
	return c
}

func TestTelnetSendsWhatInetutilsSends(t *testing.T) {
	t.Parallel()
	inetutils := lab.Need(t, "inetutils-telnet", "inetutils-telnet")
	const bits = "-isig, isig, isig, -edit, edit, softtabs, -softtabs, litecho, -litecho, -litecho"
	for name, c := range map[string]comparison{
		"send commands":          each(characterMode, "send", "abort, ao, ayt, brk, break, ec, el, eof, eor, escape, ga, ip, nop, susp, synch, ip synch, getstatus"),
		"send getstatus":         each(characterMode+will+"\x05", "send", "getstatus"),
		"send options":           each(characterMode+do+"\x1f", "send", "do binary, will bin, do 5, do echo, dont echo, wont naws, do 99, will 99, dont 98, wont 98, do timing"),
		"mode from character":    each(characterMode, "mode", "character, "+bits+", line"),
		"mode from line-by-line": each("", "mode", bits+", character"),
		"mode line at first":     each("", "mode", "line"),
		"mode line, refused":     {characterMode, []string{"mode line", "<" + dont + "\x22" + wont + "\x03" + wont + "\x01", "mode character"}},
		"mode from LINEMODE":     each(lineMode+will+"\x01", "mode", bits+", line"),
		"mode out of LINEMODE":   each(lineMode, "mode", "character"),
		"slc":                    {lineMode, []string{"slc import", "slc check", "set erase ^H"}},
		"slc without LINEMODE":   {characterMode, []string{"slc import", "slc check", "slc export", "logout"}},
		"environ": {newEnviron, []string{
			"environ list", askAll, askByName, "environ send PRINTER", "environ define USER bob", askAll, "environ undefine USER", askAll,
			"environ unexport PRINTER", askAll, askByName, "environ export PRIVATE", askAll, "environ define NEW 'a b'", "environ send NEW", askByName,
		}},
		"toggle binary": {characterMode, []string{"toggle binary", "<" + will + "\x00" + do + "\x00", "toggle inbinary", "toggle outbinary"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			theirs, ours := c.sentBy(t, inetutils), c.sentBy(t, "tscript", "telnet")
			for i, step := range c.steps {
				if ours[i] != theirs[i] {
					t.Errorf("%q: we send %q, and inetutils %q", step, ours[i], theirs[i])
				}
			}
			if strings.Join(ours, "") == "" {
				t.Error("nothing was sent")
			}
		})
	}
}

// Inetutils' side of a difference is not checked, since a later version may mend it.
func TestTelnetDiffersFromInetutilsWhereTheManualSays(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		row, opening string
		steps        []string
		want         string
	}{
		{"send will echo", characterMode, []string{"send will echo"}, ""},
		{"send will timing-mark", characterMode, []string{"send will timing-mark"}, ""},
		{"send will terminal", characterMode, []string{"send will terminal", "send will ttype"}, will + "\x18"},
		{"slc export", lineMode, []string{"slc export"}, sb + "\x22\x03\x01\x00\x00\x02\x00\x00" + slcBefore + "\x05\x02\x14\x06\x00\x00" + slcAfter + slcUnset + se},
		{"unset kill", lineMode, []string{"unset kill"}, sb + "\x22\x03\x0b\x00\x00" + se},
		{"environ send", newEnviron, []string{"environ send PRIVATE"}, ""},
		{"environ export", newEnviron, []string{"environ export PRIVATE", "<" + sb + "\x27\x01\x00\x03" + se}, sb + "\x27\x00" + printer + "\x03PRIVATE\x01x" + se},
	} {
		t.Run(c.row, func(t *testing.T) {
			t.Parallel()
			if got := strings.Join(comparison{c.opening, c.steps}.sentBy(t, "tscript", "telnet"), ""); got != c.want {
				t.Errorf("sent %q, want %q", got, c.want)
			}
			if _, differences, _ := strings.Cut(telnetManual(t), "## Differences"); !strings.Contains(differences, "`"+c.row+"`") {
				t.Error("the manual does not list it")
			}
		})
	}
}
