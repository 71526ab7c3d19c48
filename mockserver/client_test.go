package mockserver

import (
	"io"
	"net"
	"regexp"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/tscript/tscript/mockserver/internal/wire"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// What takes a session on the built-in cisco_ios to privileged mode, with no pager.
const iosLogin = "admin\nadmin\nenable\nenable\nterminal length 0\n"

// patience only ends a test that would otherwise hang.
const patience = time.Minute

func newDevice(t testing.TB, file string, opts Options) *Device {
	t.Helper()
	load := Load
	if strings.Contains(file, "\n") {
		load = func(text string) (*Model, error) { return Parse("test.yaml", text) }
	}
	m, err := load(file)
	if err != nil {
		t.Fatal(err)
	}
	d, err := m.New(opts)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// agreement is a client's answer to the device's offers: DO ECHO, DO SGA, WONT
// TERMINAL-TYPE and WONT NAWS.
const agreement = "\xff\xfd\x01\xff\xfd\x03\xff\xfc\x18\xff\xfc\x1f"

// exchange sends input as it is, hangs up, and returns every byte that the device sent.
func exchange(t testing.TB, d *Device, input string) string {
	t.Helper()
	near, far := wire.Pipe()
	defer near.Close()
	near.SetDeadline(time.Now().Add(patience))
	ended := make(chan struct{}, 2)
	go func() {
		if err := d.ServeConn(t.Context(), far); err != nil && strings.Contains(err.Error(), "panic serving") {
			t.Error(err)
		}
		ended <- struct{}{}
	}()
	go func() {
		io.WriteString(near, input)
		near.(interface{ CloseWrite() error }).CloseWrite()
		ended <- struct{}{}
	}()
	output, err := io.ReadAll(near)
	if err != nil {
		t.Fatalf("%v after %q", err, output)
	}
	<-ended
	<-ended
	return string(output)
}

var telnetWords = regexp.MustCompile("(?s)ÿ[û-þ].|ÿú.*?ÿð")

// textOf drops telnet's negotiation, and the CRs.
func textOf(raw string) string {
	var wide strings.Builder // a rune for each byte, so that an expression can see them
	for _, b := range []byte(raw) {
		wide.WriteRune(rune(b))
	}
	var text []byte
	for _, r := range telnetWords.ReplaceAllString(wide.String(), "") {
		if r != '\r' {
			text = append(text, byte(r))
		}
	}
	return string(text)
}

// talk types the lines, hangs up, and returns what the screen got.
func talk(t testing.TB, d *Device, lines string) string {
	t.Helper()
	return textOf(exchange(t, d, agreement+strings.ReplaceAll(lines, "\n", "\r\n")))
}

// inOrder checks that text has the parts, one after another.
func inOrder(t testing.TB, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("%q is missing or out of place in:\n%s", part, text)
		}
	}
}

func lacks(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Fatalf("%q should not be in:\n%s", part, text)
		}
	}
}

// A client stays connected while a test does something else.
type client struct {
	net.Conn
	t testing.TB
}

func connect(t testing.TB, d *Device) client {
	c := client{d.Connect(t.Context()), t}
	t.Cleanup(func() { c.Close() })
	return c
}

// say types the lines, and reads until the text received ends in want.
func (c client) say(lines, want string) string {
	c.t.Helper()
	c.SetDeadline(time.Now().Add(patience))
	io.WriteString(c, strings.ReplaceAll(lines, "\n", "\r\n"))
	var raw []byte
	for buffer := make([]byte, 4096); !strings.HasSuffix(textOf(string(raw)), want); {
		n, err := c.Read(buffer)
		if raw = append(raw, buffer[:n]...); err != nil {
			c.t.Fatalf("%v before %q, after:\n%s", err, want, raw)
		}
	}
	return textOf(string(raw))
}

// rest reads until the device hangs up.
func (c client) rest() string {
	c.t.Helper()
	c.SetDeadline(time.Now().Add(patience))
	raw, err := io.ReadAll(c)
	if err != nil {
		c.t.Fatalf("%v after:\n%s", err, raw)
	}
	return textOf(string(raw))
}
