//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/tscript/tscript/mockserver"
)

// A site is a folder in which tscript runs as a process, with hosts.csv for its mock switches.
type site struct {
	t        *testing.T
	dir      string
	env      []string
	switches []*mockserver.Device // sw0, sw1 and so on
	sessions sync.WaitGroup
	// hear is called with what a switch has read, before the switch acts on it.
	hear func(text string)
}

func newSite(t *testing.T, hosts int, hear func(text string)) *site {
	s := &site{t: t, dir: t.TempDir(), hear: hear}
	s.env = []string{"XDG_STATE_HOME=" + filepath.Join(s.dir, "state"), "TERM=xterm", "TSCRIPT_PASSWORD=admin", "TSCRIPT_ENABLE_PASSWORD=enable"}
	model, err := mockserver.Load("cisco_ios")
	s.check(err)
	inventory := "name,host,user,platform\n"
	for i := range hosts {
		sw, err := model.New(mockserver.Options{})
		s.check(err)
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		s.check(err)
		s.sessions.Go(func() { _ = sw.Serve(t.Context(), overheard{listener, s}) })
		s.switches = append(s.switches, sw)
		inventory += fmt.Sprintf("sw%d,%s,admin,cisco_ios\n", i, listener.Addr())
	}
	t.Cleanup(s.sessions.Wait)
	s.write("hosts.csv", inventory)
	return s
}

type overheard struct {
	net.Listener
	site *site
}

func (l overheard) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil || l.site.hear == nil {
		return conn, err
	}
	return overheardConn{conn, l.site}, nil
}

type overheardConn struct {
	net.Conn
	site *site
}

func (c overheardConn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	c.site.hear(string(p[:n]))
	return n, err
}

func (s *site) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

func (s *site) write(name, text string) {
	s.check(os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o600))
}

// command returns a process that is killed, at the latest, when the test ends.
func (s *site) command(program string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(s.t.Context(), program, args...)
	cmd.Dir = s.dir
	cmd.Env = append([]string{"PATH=" + os.Getenv("PATH"), "GORACE=" + os.Getenv("GORACE"), "GOCOVERDIR=" + os.Getenv("GOCOVERDIR")}, s.env...)
	return cmd
}

// times counts how often a switch was given a line.
func (s *site) times(host int, line string) (n int) {
	for _, command := range s.switches[host].Commands() {
		if command == line {
			n++
		}
	}
	return n
}

type hostLine struct {
	Host, Status string
	Steps        []struct{ Status, Output string }
	Error        struct{ Kind, Message string }
}

func (s *site) parse(stdout []byte) map[string]hostLine {
	s.t.Helper()
	hosts := map[string]hostLine{}
	for line := range bytes.Lines(stdout) {
		var host hostLine
		s.check(json.Unmarshal(line, &host))
		hosts[host.Host] = host
	}
	return hosts
}

// readUntil reads no further than the end of want, and returns all that it read.
func (s *site) readUntil(from *bufio.Reader, want string) string {
	s.t.Helper()
	var seen strings.Builder
	for !strings.HasSuffix(seen.String(), want) {
		if _, err := io.CopyN(&seen, from, 1); err != nil {
			s.t.Fatalf("%v before %q, after %q", err, want, seen.String())
		}
	}
	return seen.String()
}
