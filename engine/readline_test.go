package engine

import (
	"errors"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestReadLine(t *testing.T) {
	const erased = " 8 32 8 "
	for name, test := range map[string]struct {
		typed string
		lines []string
		echo  string
	}{
		"every line end": {"'a' CR LF 'b' CR NUL 'c' CR 'd' LF CR LF CR NUL CR LF", []string{"a", "b", "c", "d", "", "", ""},
			"'a' CR LF 'b' CR LF 'c' CR LF 'd' CR LF CR LF CR LF CR LF"},
		"erasing":            {"127 'ab' 8 'é' 127 'c' IAC EC 'd' CR", []string{"ad"}, "'ab'" + erased + "'é'" + erased + "'c'" + erased + "'d' CR LF"},
		"a word":             {"'a_b_' 23 'c' CR", []string{"a c"}, "'a_b_'" + erased + erased + "'c' CR LF"},
		"the line":           {"'a' 21 'bc' IAC EL 'd' CR", []string{"d"}, "'a'" + erased + "'bc'" + erased + erased + "'d' CR LF"},
		"control characters": {"'a' 7 4 9 IAC NOP CR 4 'b' CR", []string{"a\t"}, "'a' 9 CR LF"},
		"the EOF command":    {"IAC EOF 'b' CR", nil, ""},
		"half a line":        {"'reload'", nil, "'reload'"},
	} {
		for newline := range NewlineRaw + 1 {
			t.Run(name, func(t *testing.T) {
				c, peer := facing(t, Config{Newline: newline}, 1)
				peer.say("IAC DO ECHO " + test.typed)
				peer.Conn.(*net.TCPConn).CloseWrite()
				var lines []string
				line, err := c.ReadLine("")
				for ; err == nil; line, err = c.ReadLine("") {
					lines = append(lines, line)
				}
				c.Close()
				echo, _ := io.ReadAll(peer)
				if !slices.Equal(lines, test.lines) || err != io.EOF || string(echo) != wire("IAC WILL ECHO "+test.echo) {
					t.Errorf("newline %d: got %q and %v, with the echo %q", newline, lines, err, echo)
				}
			})
		}
	}
}

func expectLine(t *testing.T, read func(string) (string, error), prompt, want string) {
	t.Helper()
	if line, err := read(prompt); line != want || err != nil {
		t.Errorf("read %q and %v, want %q", line, err, want)
	}
}

func TestLineEndsAtItsCRAndItsLFIsNotRead(t *testing.T) {
	for newline := range NewlineRaw + 1 {
		c, peer := facing(t, Config{Newline: newline}, 1)
		peer.say("'a' CR")
		expectLine(t, c.ReadLine, "", "a")
		peer.say("LF 'b'")
		readExactly(t, c, "b")
	}
}

func TestPasswordIsHiddenFromAClientThatEchoes(t *testing.T) {
	c, peer := facing(t, Config{}, 1)
	defer background(func() {
		peer.hear("'login:'")
		peer.say("'lab' CR LF")
		peer.hear("IAC WILL ECHO 'Password:'")
		peer.say("IAC DO ECHO 'secrex' 127 't' CR LF")
		peer.hear("CR LF IAC WONT ECHO")
	})()
	expectLine(t, c.ReadLine, "login:", "lab")
	expectLine(t, c.ReadPassword, "Password:", "secret")
}

func TestLineThatIsTooLongIsDroppedWhole(t *testing.T) {
	c, peer := facing(t, Config{}, 1)
	peer.say("'" + strings.Repeat("x", maxLine+1) + "' CR LF 'next' CR LF")
	if line, err := c.ReadLine(""); line != "" || !errors.Is(err, ErrLimit) {
		t.Errorf("read %d bytes and %v", len(line), err)
	}
	expectLine(t, c.ReadLine, "", "next")
}

func TestLineOutlastsATimeOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, peer := piped(t, Config{})
		go peer.say("'sh'")
		if _, err := c.ReadLine(""); !errors.Is(err, ErrTimeout) {
			t.Errorf("ReadLine fails with %v", err)
		}
		c.SetDeadline(time.Time{})
		go peer.say("'ow' CR")
		expectLine(t, c.ReadLine, "", "show")
	})
}
