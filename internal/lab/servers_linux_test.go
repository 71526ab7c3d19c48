package lab

import (
	"bufio"
	"bytes"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const linemode = 34

// client is the least of telnet clients: it refuses every option but LINEMODE.
type client struct {
	t       *testing.T
	conn    net.Conn
	reader  *bufio.Reader
	offered map[byte]bool // offered and not withdrawn
}

func dial(t *testing.T, server Server) *client {
	t.Helper()
	conn, err := net.Dial("tcp", server.Addr)
	if err != nil {
		t.Fatal(err)
	}
	conn.SetDeadline(time.Now().Add(time.Minute))
	return &client{t, conn, bufio.NewReader(conn), map[byte]bool{}}
}

// say sends text and returns what comes back, up to the awaited text.
func (c *client) say(text, await string) string {
	c.t.Helper()
	const will, wont, do, dont, iac = 251, 252, 253, 254, 255
	c.conn.Write([]byte(text))
	var got []byte
	next := func() byte {
		b, err := c.reader.ReadByte()
		if err != nil {
			c.t.Fatalf("waiting for %q: %v after %q", await, err, got)
		}
		return b
	}
	for !bytes.HasSuffix(got, []byte(await)) {
		if b := next(); b != iac {
			got = append(got, b)
		} else if verb := next(); verb >= will {
			option := next()
			answer, offer := map[byte]byte{will: dont, do: wont}[verb]
			if offer && option == linemode {
				answer = will
			}
			if offer && !c.offered[option] {
				c.conn.Write([]byte{iac, answer, option})
			}
			c.offered[option] = offer
		}
	}
	return string(got)
}

func (c *client) login(server Server) {
	c.t.Helper()
	c.say("", "login: ")
	c.say(server.User+"\r\n", "Password: ")
	c.say(server.Password+"\r\n", server.Prompt)
}

func TestFRRTakesItsPasswordsAndSavesInItsFolder(t *testing.T) {
	t.Parallel()
	server := FRR(t)
	c := dial(t, server)
	defer c.conn.Close()
	c.say("", "Password: ")
	c.say(server.Password+"\r\n", server.Prompt)
	c.say("enable\r\n", "Password: ")
	c.say(server.EnablePassword+"\r\n", "r1# ")
	c.say("configure terminal\r\nhostname r2\r\nend\r\n", "r2# ")
	said := c.say("write memory\r\n", "r2# ")
	if saved, _ := os.ReadFile(filepath.Join(server.Dir, "frr.conf")); !strings.Contains(string(saved), "hostname r2") {
		t.Errorf("it said %q and saved %q", said, saved)
	}
}

func TestTelnetdKeepsLinemodeOnlyWhenAsked(t *testing.T) {
	t.Parallel()
	for _, options := range [][]Option{nil, {Linemode}} {
		server := Telnetd(t, options...)
		c := dial(t, server)
		defer c.conn.Close()
		c.login(server)
		c.say("echo $((6 * 7))\r\n", "42\r\n"+server.Prompt)
		if got := c.offered[linemode]; got != (options != nil) {
			t.Errorf("options %v: LINEMODE on is %v", options, got)
		}
	}
}

func TestConsoleReplacesAShellThatExits(t *testing.T) {
	t.Parallel()
	const comPort = 44
	for _, options := range [][]Option{nil, {RFC2217}} {
		server := Console(t, options...)
		c := dial(t, server)
		defer c.conn.Close()
		if got := c.say("\r", server.Prompt); got != "\r\n"+server.Prompt {
			t.Errorf("the first key brought %q", got)
		}
		c.say("x=old; exit\r", server.Prompt)
		c.say("echo ${x-new}shell\r", "newshell\r\n"+server.Prompt)
		if got := c.offered[comPort]; got != (options != nil) {
			t.Errorf("options %v: COM-PORT-OPTION offered is %v", options, got)
		}
	}
}

func TestNoProcessOutlivesItsTest(t *testing.T) {
	if !haveNamespaces() {
		t.Skip("without namespaces the processes are killed but not waited for")
	}
	var dirs []string
	var c *client
	t.Run("servers", func(t *testing.T) {
		server := Telnetd(t)
		dirs = []string{server.Dir, FRR(t).Dir, Console(t).Dir}
		c = dial(t, server)
		c.login(server)
		c.say("setsid -f sleep 600\r\n", server.Prompt)
		for _, dir := range dirs {
			if len(processesIn(dir)) == 0 {
				t.Errorf("nothing runs in %s", dir)
			}
		}
	})
	if c != nil {
		c.conn.Close()
	}
	for _, dir := range dirs {
		if left := processesIn(dir); len(left) > 0 {
			t.Errorf("left running in %s: %v", dir, left)
		}
	}
}

func processesIn(dir string) (found []string) {
	links, _ := filepath.Glob("/proc/[0-9]*/cwd")
	for _, link := range links {
		if target, _ := os.Readlink(link); strings.HasPrefix(target, dir) {
			found = append(found, link)
		}
	}
	return found
}

// verdict records how a test would have ended.
type verdict struct {
	testing.TB
	text string
}

func (v *verdict) Fatal(args ...any) { v.end("fail: " + args[0].(string)) }
func (v *verdict) Skip(args ...any)  { v.end("skip: " + args[0].(string)) }

func (v *verdict) end(text string) {
	if v.text == "" {
		v.text = text
	}
}

func TestAMissingProgramSkipsUnlessRequired(t *testing.T) {
	for required, want := range map[string]string{"": "skip", "1": "fail"} {
		t.Setenv("TSCRIPT_REQUIRE_LAB", required)
		program, module := &verdict{TB: t}, &verdict{TB: t}
		Need(program, "no-such-program", "some-package")
		NeedPython(module, "no_such_module", "python3-some")
		if program.text != want+": no-such-program is missing: apt-get install some-package" {
			t.Errorf("Need: %q", program.text)
		}
		if module.text != want+": the Python module no_such_module is missing: apt-get install python3-some" {
			t.Errorf("NeedPython: %q", module.text)
		}
	}
}
