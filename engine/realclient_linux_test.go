package engine

import (
	"io"
	"net"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/creack/pty"
	"github.com/tscript/tscript/internal/lab"
)

// typist is inetutils telnet on a pty, connected to our server, which reads lines.
type typist struct {
	t      *testing.T
	screen *os.File
	server *Conn
	log    eventLog
	lines  chan string
}

func startTelnet(t *testing.T, policy *Policy) typist {
	program := lab.Need(t, "inetutils-telnet", "inetutils-telnet")
	u := typist{t: t, lines: make(chan string, 100)}
	accepted := make(chan *Conn, 1)
	s := &Server{Config: Config{Policy: policy}, NegotiationTimeout: patience, Handler: func(c *Conn) {
		accepted <- c
		for line, err := c.ReadLine("ready>"); err == nil; line, err = c.ReadLine("ready>") {
			u.lines <- line
		}
	}}
	u.log = logEvents(&s.Config)
	host, port, _ := net.SplitHostPort(serve(t, s, listen(t)))
	cmd := exec.Command(program, "-l", "lab", host, port)
	cmd.Env = []string{"TERM=xterm", "DISPLAY=screen:0", "HOME=" + t.TempDir()}
	screen, err := pty.StartWithSize(cmd, &pty.Winsize{Cols: 132, Rows: 43})
	must(t, err)
	watchdog := time.AfterFunc(patience, func() { cmd.Process.Kill() })
	t.Cleanup(func() { watchdog.Stop(); cmd.Process.Kill(); cmd.Wait(); screen.Close() })
	readUntil(t, screen, "ready>")
	u.screen, u.server = screen, <-accepted
	return u
}

// command runs a command at the client's own prompt.
func (u typist) command(line string) {
	u.t.Helper()
	io.WriteString(u.screen, "\x1d")
	readUntil(u.t, u.screen, "telnet> ")
	io.WriteString(u.screen, line+"\n")
}

// sync returns once the client is back in the session and both ends have dealt with all before.
func (u typist) sync() {
	u.t.Helper()
	for range 2 {
		_, err := u.server.Request(within(u.t, patience), DO, TimingMark)
		must(u.t, err)
	}
}

// typeLine checks what the server reads and that the screen shows it once.
func (u typist) typeLine(keys, want string) {
	u.t.Helper()
	u.sync()
	io.WriteString(u.screen, keys+"\r")
	if shown := readUntil(u.t, u.screen, "ready>"); strings.Count(shown, want[:3]) != 1 {
		u.t.Errorf("the screen shows %q", shown)
	}
	if line := <-u.lines; line != want {
		u.t.Errorf("the server read %q, want %q", line, want)
	}
}

func TestInetutilsTelnetTellsItsTerminal(t *testing.T) {
	policy := ServerPolicy()
	policy.OfferRemote = append(policy.OfferRemote, TerminalSpeed, XDisplay, NewEnviron)
	u := startTelnet(t, policy)
	want := Terminal{[]string{"XTERM"}, 132, 43, 38400, 38400, "screen:0"}
	if got := u.server.PeerTerminal(); !reflect.DeepEqual(got, want) || u.server.PeerEnviron()["USER"] != "lab" {
		t.Errorf("the terminal is %v and the environment %v", got, u.server.PeerEnviron())
	}
	must(t, pty.Setsize(u.screen, &pty.Winsize{Cols: 255, Rows: 50}))
	u.log.await(t, WindowSizeEvent{255, 50})
	u.typeLine("showx\x7f version", "show version")
}

func TestInetutilsTelnetCommands(t *testing.T) {
	u := startTelnet(t, nil)
	u.command("send ayt")
	readUntil(t, u.screen, "[Yes]")
	u.command("send synch")
	u.log.await(t, CommandEvent{DM})
	u.typeLine("after the mark", "after the mark")

	expectOutcome(t, u.server, WILL, Status, Agreed)
	u.command("toggle options")
	readUntil(t, u.screen, "option processing")
	u.sync()
	u.command("send getstatus")
	readUntil(t, u.screen, "RCVD IAC SB STATUS IS")
	for _, word := range []string{"WILL ECHO", "WILL SUPPRESS GO AHEAD", "WILL STATUS", "DO TERMINAL TYPE", "DO NAWS"} {
		readUntil(t, u.screen, word)
	}
	u.command("logout")
	u.log.await(t, LogoutEvent{})
	readUntil(t, u.screen, "Connection closed by foreign host")
}

func TestInetutilsTelnetModes(t *testing.T) {
	policy := ServerPolicy()
	policy.Remote = append(policy.Remote, Linemode)
	u := startTelnet(t, policy)
	u.command("mode line")
	u.log.await(t, OptionEvent{Linemode, Remote, true})
	u.typeLine("editedx\x7f there", "edited there")
	if u.server.Mode() != LineMode || u.server.ModeBits()&ModeEdit == 0 {
		t.Errorf("the mode is %v with %v", u.server.Mode(), u.server.ModeBits())
	}

	must(t, u.server.SetSLC(SLCEC, SLC{Level: SLCValue, Value: '#'}))
	u.typeLine("erasedx#", "erased")
	u.command("slc export")
	u.log.await(t, SLCEvent{SLCEC, defaultSLCs[SLCEC]})

	u.sync()
	u.command("mode character")
	u.log.await(t, OptionEvent{Linemode, Remote, false})
	u.typeLine("one key at a time", "one key at a time")
	if u.server.Mode() != CharacterMode {
		t.Errorf("the mode is %v", u.server.Mode())
	}
}
