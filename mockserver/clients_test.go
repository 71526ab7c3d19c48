package mockserver

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/tscript/tscript/internal/lab"
)

// These tests put the mock before clients that share no code with it.

func runClient(t *testing.T, s *Server, program, script string, args ...string) string {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*patience)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, append([]string{filepath.Join("testdata", script), s.Host, strconv.Itoa(s.Port)}, args...)...)
	cmd.Env = append(os.Environ(), "HOME="+t.TempDir(), "TERM=vt100")
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v:\n%s", err, output)
	}
	return textOf(string(output))
}

func TestNetmikoChangesIOSAndReadsItBack(t *testing.T) {
	python := lab.NeedPython(t, "netmiko", "python3-netmiko")
	t.Parallel()
	s := Start(t, "cisco_ios")
	inOrder(t, runClient(t, s, python, "netmiko_client.py"), "prompt: sw1#\n", "interface GigabitEthernet0/4\n description by netmiko\n", "[OK]")
	inOrder(t, s.StartupConfig(), "interface GigabitEthernet0/4\n description by netmiko\n")
}

func TestExpectChangesIOSAndReadsItBack(t *testing.T) {
	expect := lab.Need(t, "expect", "expect")
	t.Parallel()
	s := Start(t, "cisco_ios")
	inOrder(t, runClient(t, s, expect, "session.exp"), "read back: by expect\n")
	inOrder(t, s.RunningConfig(), "interface GigabitEthernet0/4\n description by expect\n")
}

func TestDebiansTelnetChangesIOSInCharacterMode(t *testing.T) {
	expect, telnet := lab.Need(t, "expect", "expect"), lab.Need(t, "inetutils-telnet", "inetutils-telnet")
	t.Parallel()
	s := Start(t, "extends: cisco_ios\nenable_password: hidden")
	screen := runClient(t, s, expect, "session.exp", telnet, "hidden")
	inOrder(t, screen, "Username: admin\nPassword: \n", "sw1#configure terminal\nEnter", " --More-- ", "read back: by expect\n", "Connection closed by foreign host")
	lacks(t, screen, "hidden")
	inOrder(t, s.RunningConfig(), "interface GigabitEthernet0/4\n description by expect\n")
}
