//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/creack/pty"
)

func (s *site) onTerminal(args ...string) (*exec.Cmd, *os.File, *bufio.Reader) {
	cmd := s.command("tscript", args...)
	terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 100})
	s.check(err)
	s.t.Cleanup(func() { terminal.Close() })
	return cmd, terminal, bufio.NewReader(terminal)
}

func TestATerminalGetsPromptsABarAndColour(t *testing.T) {
	t.Parallel()
	barSeen := make(chan bool)
	s := newSite(t, 3, func(text string) {
		if strings.Contains(text, "show clock") {
			select {
			case <-barSeen:
			case <-t.Context().Done():
			}
		}
	})
	s.env = s.env[:2] // no passwords
	cmd, keyboard, screen := s.onTerminal("exec", "-i", "hosts.csv", "--ask-enable-password", "show clock")
	s.readUntil(screen, "Password (Enter for none): ")
	io.WriteString(keyboard, "admin\renable\r")
	shown := s.readUntil(screen, "0/3 hosts")
	close(barSeen)
	shown += s.readUntil(screen, "\x1b[32m3 ok\x1b[0m")
	s.check(cmd.Wait())
	if strings.Contains(shown, "admin") || strings.Count(shown, "\x1b[32mok ") != 3 {
		t.Errorf("the screen got %q", shown)
	}
}

func TestNoColorIsHonoured(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, nil)
	s.env = append(s.env, "NO_COLOR=1")
	cmd, _, screen := s.onTerminal("exec", "-i", "hosts.csv", "show clock")
	if shown := s.readUntil(screen, ": 1 ok"); strings.Contains(shown, "\x1b") {
		t.Errorf("the screen got %q", shown)
	}
	s.check(cmd.Wait())
}

func TestCtrlCAtThePasswordPromptContactsNoHost(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, nil)
	s.env = s.env[:2]
	cmd, keyboard, screen := s.onTerminal("exec", "-i", "hosts.csv", "show clock")
	s.readUntil(screen, "Password (Enter for none): ")
	io.WriteString(keyboard, "adm\x03")
	_ = cmd.Wait()
	if cmd.ProcessState.ExitCode() != 130 || s.switches[0].Counts().Connections > 0 {
		t.Errorf("%v, and the switch has %+v", cmd.ProcessState, s.switches[0].Counts())
	}
}
