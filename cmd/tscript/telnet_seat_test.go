//go:build linux

package main

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/creack/pty"
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"github.com/tscript/tscript/internal/lab"
)

// patience turns a hang into a failure that shows what had come.
const patience = 30 * time.Second

// A tape collects a stream as it comes, so that its writer never blocks.
type tape struct {
	t     *testing.T
	grown chan struct{} // receives after a change, and is closed at the end

	mu   sync.Mutex // guards the fields below
	text []byte
	used int
}

func newTape(t *testing.T, from io.ReadCloser) *tape {
	p := &tape{t: t, grown: make(chan struct{}, 1)}
	go func() {
		defer close(p.grown)
		_, _ = io.Copy(p, from)
	}()
	t.Cleanup(func() { from.Close() })
	return p
}

func (p *tape) Write(text []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.text = append(p.text, text...)
	select {
	case p.grown <- struct{}{}:
	default:
	}
	return len(text), nil
}

func (p *tape) String() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return string(p.text)
}

// cut uses up the stream as far as the end of want, if that has come.
func (p *tape) cut(want string) (before string, found bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	text, _, found := bytes.Cut(p.text[p.used:], []byte(want))
	if found {
		p.used += len(text) + len(want)
	}
	return string(text), found
}

// await waits for each text in turn, and returns what came between the last two.
func (p *tape) await(wants ...string) (before string) {
	p.t.Helper()
	limit := time.After(patience)
	for _, want := range wants {
		for open, found := true, false; ; {
			if before, found = p.cut(want); found {
				break
			}
			if !open {
				p.t.Fatalf("no %q in %q", want, before[max(len(before)-2000, 0):])
			}
			select {
			case _, open = <-p.grown:
			case <-limit:
				open = false
			}
		}
	}
	return before
}

// next checks that exactly this comes next.
func (p *tape) next(want string) {
	p.t.Helper()
	if before := p.await(want); before != "" {
		p.t.Errorf("%q came before %q", before, want)
	}
}

// rest waits for the end, and returns what has not been used.
func (p *tape) rest() string {
	p.t.Helper()
	for limit := time.After(patience); ; {
		select {
		case _, open := <-p.grown:
			if !open {
				return string(p.text[p.used:])
			}
		case <-limit:
			p.t.Fatalf("no end after %q", p)
		}
	}
}

// A seat is a program on a pty. Its tape is the screen.
type seat struct {
	*tape
	cmd      *exec.Cmd
	keyboard *os.File
	found    *term.State
}

// homeSite has no passwords, and its folder is the home.
func homeSite(t *testing.T) *site {
	s := newSite(t, 0, nil)
	s.env = append(s.env[:2], "HOME="+s.dir, "SHELL=/bin/sh", "USER=me")
	return s
}

func (s *site) read(name string) string {
	s.t.Helper()
	text, err := os.ReadFile(filepath.Join(s.dir, name))
	s.check(err)
	return string(text)
}

func (s *site) sit(program string, args ...string) *seat {
	s.t.Helper()
	keyboard, line, err := pty.Open()
	s.check(err)
	defer line.Close()
	s.check(pty.Setsize(keyboard, &pty.Winsize{Rows: 24, Cols: 100}))
	u := &seat{cmd: s.command(program, args...), keyboard: keyboard}
	u.found, err = term.GetState(int(line.Fd()))
	s.check(err)
	u.cmd.Stdin, u.cmd.Stdout, u.cmd.Stderr = line, line, line
	u.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	s.check(u.cmd.Start())
	u.tape = newTape(s.t, keyboard)
	s.t.Cleanup(func() { _ = u.cmd.Wait() })
	return u
}

func (s *site) telnet(args ...string) *seat {
	s.t.Helper()
	return s.sit("tscript", append([]string{"telnet"}, args...)...)
}

// press types keys, and then waits as await does.
func (u *seat) press(keys string, wants ...string) string {
	u.t.Helper()
	if _, err := io.WriteString(u.keyboard, keys); err != nil {
		u.t.Fatal(err)
	}
	return u.await(wants...)
}

// order escapes from the session and gives a command.
func (u *seat) order(command string, wants ...string) string {
	u.t.Helper()
	u.press("\x1d", "telnet> ")
	return u.press(command+"\r", append([]string{"\n"}, wants...)...)
}

func (u *seat) isRestored() bool {
	now, err := term.GetState(int(u.keyboard.Fd()))
	return err == nil && *now == *u.found
}

// ends checks the exit code, and that the terminal is as the program found it.
func (u *seat) ends(code int) {
	u.t.Helper()
	u.rest()
	if _ = u.cmd.Wait(); u.cmd.ProcessState.ExitCode() != code {
		u.t.Errorf("%v, want %d, after %q", u.cmd.ProcessState, code, u.tape)
	}
	if !u.isRestored() {
		u.t.Error("the terminal was not restored")
	}
}

func hostAndPort(server lab.Server) []string { return []string{server.Host, strconv.Itoa(server.Port)} }

// A wire is a host that the test plays byte by byte. Its tape is what the client sent.
type wire struct {
	*tape
	conn *net.TCPConn
}

type socket struct {
	*net.TCPListener
	site *site
	port string
}

func (s *site) listen() socket {
	var config net.ListenConfig
	config.SetMultipathTCP(false) // it has no urgent data
	plain, err := config.Listen(s.t.Context(), "tcp4", "127.0.0.1:0")
	s.check(err)
	listener := plain.(*net.TCPListener)
	s.t.Cleanup(func() { listener.Close() })
	raw, err := listener.SyscallConn()
	s.check(err)
	s.check(raw.Control(func(fd uintptr) { err = unix.SetsockoptInt(int(fd), unix.SOL_SOCKET, unix.SO_OOBINLINE, 1) }))
	s.check(err)
	return socket{listener, s, fmt.Sprint(listener.Addr().(*net.TCPAddr).Port)}
}

func (l socket) accept() *wire {
	l.site.t.Helper()
	l.site.check(l.SetDeadline(time.Now().Add(patience)))
	conn, err := l.AcceptTCP()
	l.site.check(err)
	return &wire{newTape(l.site.t, conn), conn}
}

// onWire connects the client to a wire, which opens with the given bytes. It returns once they are answered.
func (s *site) onWire(opening string, flags ...string) (*seat, *wire) {
	s.t.Helper()
	l := s.listen()
	u := s.telnet(append(flags, "127.0.0.1", l.port)...)
	w := l.accept()
	u.await("Escape character is", "\n")
	w.ask(opening)
	return u, w
}

const (
	will, wont, do, dont = "\xff\xfb", "\xff\xfc", "\xff\xfd", "\xff\xfe"
	sb, se               = "\xff\xfa", "\xff\xf0"
	// No client knows option 200, so its refusal shows that all before it has been dealt with.
	ping, pong = do + "\xc8", wont + "\xc8"

	characterMode = will + "\x01" + will + "\x03"
	lineMode      = do + "\x22" + sb + "\x22\x01\x03" + se // with EDIT and TRAPSIG
)

func (w *wire) say(text string) {
	w.t.Helper()
	if _, err := io.Copy(w.conn, strings.NewReader(text)); err != nil {
		w.t.Fatal(err)
	}
}

// ask sends bytes, and returns all that the client has sent by the time it has dealt with them.
func (w *wire) ask(text string) string {
	w.t.Helper()
	w.say(text + ping)
	return w.await(pong)
}
