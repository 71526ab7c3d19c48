//go:build linux

package main

import (
	"crypto/tls"
	"fmt"
	"io"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"

	"github.com/tscript/tscript/internal/lab"
)

func TestTelnetRestoresTheTerminalHoweverItEnds(t *testing.T) {
	t.Parallel()
	kill := func(signal syscall.Signal) func(*seat, *wire) {
		return func(u *seat, _ *wire) { _ = u.cmd.Process.Signal(signal) }
	}
	for name, c := range map[string]struct {
		end  func(*seat, *wire)
		code int
	}{
		"SIGTERM": {kill(syscall.SIGTERM), 130},
		"SIGINT":  {kill(syscall.SIGINT), 130},
		"SIGQUIT": {kill(syscall.SIGQUIT), 130},
		"SIGABRT": {kill(syscall.SIGABRT), 130},
		"a signal at the prompt": {func(u *seat, w *wire) {
			u.press("~\x1d", "telnet> ")
			kill(syscall.SIGTERM)(u, w)
		}, 130},
		"Ctrl-D at the prompt": {func(u *seat, _ *wire) { u.press("~\x1d\x04") }, 0},
		"rlogin's full stop":   {func(u *seat, _ *wire) { u.press("~.") }, 0},
		"a reset": {func(_ *seat, w *wire) {
			_ = w.conn.SetLinger(0)
			w.conn.Close()
		}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			u, w := homeSite(t).onWire(characterMode, "-r")
			if u.isRestored() {
				t.Error("the terminal is not raw")
			}
			c.end(u, w)
			u.ends(c.code)
		})
	}
}

func TestTelnetEndsWhenItsOutputIsClosedOrStuck(t *testing.T) {
	t.Parallel()
	for name, code := range map[string]int{"closed": 1, "stuck": 130} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := homeSite(t)
			path, l := filepath.Join(s.dir, "fifo"), s.listen()
			s.check(syscall.Mkfifo(path, 0o600))
			fifo, err := os.OpenFile(path, os.O_RDWR, 0)
			s.check(err)
			defer fifo.Close()
			u, w := s.sit("sh", "-c", "exec tscript telnet 127.0.0.1 "+l.port+" >fifo"), l.accept()
			w.ask(characterMode)
			if name == "closed" {
				writer, err := os.OpenFile(path, os.O_WRONLY, 0)
				s.check(err)
				defer writer.Close()
				s.breakPipe(fifo, writer)
				w.say("text")
				u.await("broken pipe")
			} else {
				go fifo.Write(make([]byte, 4<<20)) // fills it until it is closed
				w.ask(strings.Repeat("x", 100))
				s.check(u.cmd.Process.Signal(syscall.SIGTERM))
			}
			u.ends(code)
		})
	}
}

func TestTelnetLendsTheTerminalToAShell(t *testing.T) {
	t.Parallel()
	s := homeSite(t)
	l := s.listen()
	u := s.sit("sh", "-c", "PS1='local$ ' exec sh -i")
	u.await("local$ ")
	u.press("tscript telnet 127.0.0.1 " + l.port + "\r")
	w := l.accept()
	w.ask(characterMode + do + "\x1f")

	u.order("!echo $((6*7)); read x; echo got $x", "42\r\n")
	u.press("it\r", "got it\r\n")
	w.ask("")
	u.order("z", "local$ ")
	if !u.isRestored() {
		t.Error("the terminal is raw while telnet is stopped")
	}
	s.check(pty.Setsize(u.keyboard, &pty.Winsize{Rows: 30, Cols: 90}))
	u.press("fg\r")
	w.await(sb + "\x1f\x00\x5a\x00\x1e" + se)
	u.press("\x03")
	w.next("\x03")
	u.order("quit", "local$ ")
	u.press("exit\r")
	u.ends(0)
}

func TestTelnetOpensNegotiationOnlyOnADashedPort(t *testing.T) {
	t.Parallel()
	const offers = do + "\x03" + will + "\x18" + will + "\x1f" + will + "\x20" + will + "\x21" + will + "\x22" + will + "\x27" + do + "\x05"
	for args, want := range map[string]string{"%s": "", "-%s": offers, "%s -8": do + "\x00" + will + "\x00", "-%s -L -4 -S 0x10": offers + will + "\x00"} {
		s := homeSite(t)
		l := s.listen()
		s.telnet(strings.Fields("127.0.0.1 " + fmt.Sprintf(args, l.port))...)
		if got := l.accept().ask(""); got != want {
			t.Errorf("%s: sent %q, want %q", args, got, want)
		}
	}
}

func TestTelnetTellsTheUserOnlyWhenToldTo(t *testing.T) {
	t.Parallel()
	for flags, want := range map[string]string{"-c": "\x00USER", "-ca": "\x00USER\x01me", "-caK": "\x00USER", "-clbob": "\x00USER\x01bob", "-4": "\x00USER\x01me"} {
		s := homeSite(t)
		s.write(".telnetrc", "DEFAULT set autologin\n")
		_, w := s.onWire(newEnviron, flags)
		if got := w.ask(sb + "\x27\x01\x00USER" + se); got != sb+"\x27\x00"+want+se {
			t.Errorf("%s: sent %q", flags, got)
		}
	}
}

func TestTelnetrcSkipsABadLineHoweverTheFileWasSaved(t *testing.T) {
	t.Parallel()
	const text = "# mine\nDEFAULT\n\tset escape ^A\n\tsned ayt\nother send brk\n127.0.0.1 send nop\n  send ayt"
	for _, saved := range []string{text, strings.Replace(text, "mine", "é \xff", 1), "\ufeff" + strings.ReplaceAll(text, "\n", " \r\n"), "\xff\xfe" + strings.Join(strings.Split(text, ""), "\x00") + "\x00"} {
		s := homeSite(t)
		s.write(".telnetrc", saved)
		l := s.listen()
		u := s.telnet("127.0.0.1", l.port)
		if got := l.accept().ask(""); got != "\xff\xf1\xff\xf6" {
			t.Errorf("sent %q", got)
		}
		u.await(`.telnetrc:4: skipped: Invalid command "sned"`, "Escape character is '^A'.")
	}
}

func TestTelnetLogsAndTracesToFiles(t *testing.T) {
	t.Parallel()
	s := homeSite(t)
	u, w := s.onWire(characterMode, "-d", "-n", "trace", "--log", "log", "-b", "127.0.0.2")
	for _, step := range [][2]string{{"one ", "unset logfile"}, {"two ", "set logfile log"}, {"three", "quit"}} {
		w.say(step[0])
		u.await(step[0])
		u.order(step[1])
	}
	u.ends(0)
	if log, trace := s.read("log"), s.read("trace"); log != "one three" || !strings.Contains(trace, "from 127.0.0.2:") || !strings.Contains(trace, "RCVD WILL ECHO\n") {
		t.Errorf("the log is %q, and the trace %q", log, trace)
	}
}

func TestTelnetTakesTLSAndCharsetFromAnInventory(t *testing.T) {
	t.Parallel()
	s := homeSite(t)
	certified := httptest.NewTLSServer(nil)
	certified.Close()
	l := s.listen()
	s.write("hosts.csv", "name,host,tls,charset\nsafe,127.0.0.1:"+l.port+",yes,latin1\n")
	u := s.telnet("-i", "hosts.csv", "--tls-insecure", "safe")
	conn, err := tls.NewListener(l, &tls.Config{Certificates: certified.TLS.Certificates}).Accept()
	s.check(err)
	_, err = io.WriteString(conn, "caf\xe9")
	s.check(err)
	conn.Close()
	u.await("Connected to safe.", "café")
	u.ends(0)
}

func TestTelnetWithAPipeAsInput(t *testing.T) {
	t.Parallel()
	s := homeSite(t)
	l := s.listen()
	cmd := s.command("tscript", "telnet", "127.0.0.1", l.port)
	lines := strings.Repeat("a line of some length\n", 100_000)
	var shown strings.Builder
	cmd.Stdin, cmd.Stdout = strings.NewReader(lines+"\x03end\r\n"), &shown
	s.check(cmd.Start())
	w := l.accept()
	w.say("answer\r\n")
	if sent := w.rest(); sent != strings.ReplaceAll(lines, "\n", "\r\n")+"\x03end\r\n" {
		t.Errorf("sent %d bytes, which end %q", len(sent), sent[max(len(sent)-40, 0):])
	}
	if err := cmd.Wait(); err != nil || !strings.HasSuffix(shown.String(), "answer\nConnection closed.\n") {
		t.Errorf("showed %q, %v", shown.String(), err)
	}
}

func TestASignalStillSavesTheRecording(t *testing.T) {
	t.Parallel()
	server, s := lab.FRR(t), homeSite(t)
	u := s.telnet("--record", "out", server.Addr)
	u.await("Password: ")
	u.press("lab\r", "r1> ")
	u.press("show version\r", "FRRouting", "r1> ")
	s.check(u.cmd.Process.Signal(syscall.SIGTERM))
	u.ends(130)
	if playbook := s.read("out/playbook.yaml"); !strings.Contains(playbook, "steps:\n  - command: show version\n\n") {
		t.Errorf("the playbook is\n%s", playbook)
	}
}

func TestASignalDuringInteractEndsTheRun(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, nil)
	s.write("job.yaml", "steps:\n  - interact:\n  - command: show clock\n")
	u := s.sit("tscript", "run", "job.yaml", "-i", "hosts.csv")
	u.await("sw0 is yours", "#")
	s.check(u.cmd.Process.Signal(syscall.SIGTERM))
	if u.ends(130); s.times(0, "show clock") > 0 {
		t.Error("the run went on")
	}
}

func TestTwoHostsNeverShareTheKeyboard(t *testing.T) {
	t.Parallel()
	s := newSite(t, 2, nil)
	s.write("hand.lua", "return function(s) s:interact() end\n")
	s.write("job.lua", "require('hand')(tscript.connect())\n")
	u := s.sit("tscript", "run", "job.lua", "-i", "hosts.csv")
	u.await("is yours")
	u.press("\x1d", "interact needs a terminal and a single host")
	u.ends(1)
}
