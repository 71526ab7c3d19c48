//go:build linux

package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/tscript/tscript/internal/lab"
)

// logInToShell returns what showed of the password.
func (u *seat) logInToShell() string {
	u.t.Helper()
	u.await("login: ")
	u.press("lab\r", "Password: ")
	return strings.TrimSpace(u.press("lab\r", "lab$ "))
}

func TestTelnetOnTelnetd(t *testing.T) {
	for mode, options := range map[string][]lab.Option{"in single character mode": nil, "with LINEMODE option": {lab.Linemode}} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			server, s := lab.Telnetd(t, options...), homeSite(t)
			s.write(".telnetrc", "DEFAULT\n  environ define LABVAR told\n")
			u := s.telnet(server.Host, fmt.Sprint(-server.Port))
			// Under LINEMODE this telnetd never asks for the echo to stop, of inetutils' client either.
			if shown := u.logInToShell(); shown != "" && options == nil {
				t.Errorf("the password showed as %q", shown)
			}
			u.press("junk\x15echo $TERM wrong\x17$LABVARR\x7f; stty size\r", "xterm told\r\n24 100\r\n", "lab$ ")
			u.order("status", "Operating "+mode)
			u.press("sh -c 'echo $((6*7)); exec sleep 600'\r", "42\r\n")
			u.press("\x03", "lab$ ")
			u.order("send ayt", "[Yes]")
			u.press("echo $?.\r", "130.\r\n", "lab$ ")
			u.press("cat; echo $((7*7))\rx\r\x04", "49\r\n", "lab$ ")
			u.order("send getstatus", "The host says: ", "DO NAWS")
			s.check(pty.Setsize(u.keyboard, &pty.Winsize{Rows: 50, Cols: 132}))
			u.press("stty size\r", "50 132\r\n", "lab$ ")
			u.press("exit\r", "Connection closed by foreign host.")
			u.ends(0)
		})
	}
}

func TestTelnetOnFRR(t *testing.T) {
	t.Parallel()
	server := lab.FRR(t)
	u := homeSite(t).telnet()
	u.await("telnet> ")
	u.press("o\r", "(to) ")
	u.press(strings.Join(hostAndPort(server), " ")+"\r", "Connected to 127.0.0.1.", "Password: ")
	u.press("lab\r", "r1> ")
	u.press("show ver\t", "sion ")
	u.order("s", `?Ambiguous command "s"`, "telnet> ")
	u.press("qiut\r", `?Invalid command "qiut"; did you mean`, "telnet> ")
	u.press("\r\r", "FRRouting", "r1> ")
	u.order("close", "Connection closed.", "telnet> ")
	u.press("open "+server.Addr+"\r", "Password: ")
	u.order("quit", "Connection closed.")
	u.ends(0)
}

func TestTelnetSignsInToAHostOfAnInventory(t *testing.T) {
	t.Parallel()
	server := lab.FRR(t)
	s := siteOf(t, server)
	s.write("hosts.csv", "name,host,platform\nedge1,"+server.Addr+",frr\n")
	u := s.telnet("-c", "-i", "hosts.csv", "--sign-in", "--record", "out", "edge1")
	u.await("Connected to edge1.", "r1# ")
	u.press("show version\r", "FRRouting", "r1# ")
	u.order("close", "Recorded.")
	u.ends(0)
	s.passesOnMockAndOn(server)

	s.env = append(s.env, "TSCRIPT_PASSWORD=wrong-one")
	u = s.telnet("-c", "-i", "hosts.csv", "--sign-in", "edge1")
	u.await("telnet: ", "password")
	u.ends(1)
}

// passesOnMockAndOn runs the recording in out as it is.
func (s *site) passesOnMockAndOn(server lab.Server) {
	s.t.Helper()
	for _, where := range [][]string{{"--mock", "out/device.yaml"}, {"-H", server.Addr, "-u", server.User}} {
		if out, err := s.command("tscript", append([]string{"run", "out/playbook.yaml"}, where...)...).CombinedOutput(); err != nil {
			s.t.Errorf("%v: %v\n%s\n%s", where, err, out, s.read("out/playbook.yaml"))
		}
	}
}

func TestADialogueWithFRRBecomesAPlaybookThatPassesUnedited(t *testing.T) {
	for _, platform := range []string{"generic", "frr"} {
		t.Run(platform, func(t *testing.T) {
			t.Parallel()
			server := lab.FRR(t)
			s := siteOf(t, server)
			u := s.telnet("-c", "-p", platform, "--record", "out", server.Addr)
			u.await("Password: ")
			u.press("mistyped\r", "Password: ")
			u.press("lab\r", "r1> ")
			u.press("enable\r", "Password: ")
			u.press("labenable\r", "r1# ")
			u.press("show verz\x7fs\t", "ion ")
			u.press("\r", "r1# ")
			u.press("list\r", "--More--")
			u.press(" ", "--More--")
			u.press("q", "r1# ")
			u.press("shw it\r", "Unknown command", "r1# ")
			u.press("conf t\r", "r1(config)# ")
			u.press("ip prefix-list ONE ?", "permit", "r1(config)# ip prefix-list ONE ")
			u.press("seq 5 permit 192.0.2.0/24\r", "r1(config)# ")
			u.press("\x1b[A\x17198.51.100.0/24\x01\x1bf\x1bf\x1bf\x1bf2\r", "r1(config)# ")
			u.press("never mind\x15\x1a", "r1# ")
			u.press("show ip prefix-list\r", "198.51.100.0/24", "r1# ")
			u.press("exit\r", "Connection closed by foreign host.", "Recorded.")
			u.ends(0)

			want := `steps:
  - command: enable
    when: host.platform == "generic"   # any other takes privilege at login
    answers:
      'Password:': '{{ enable_password }}'
  - command: show version
  - command: list
  # Left out, since the device rejected it: shw it
  - command: conf t
  - command: ip prefix-list ONE seq 5 permit 192.0.2.0/24
  - command: ip prefix-list ONE seq 25 permit 198.51.100.0/24
  - command: end
  - command: show ip prefix-list

`
			if playbook := s.read("out/playbook.yaml"); !strings.Contains(playbook, want) {
				t.Errorf("the playbook is\n%s", playbook)
			}
			for _, secret := range []string{"mistyped", "labenable", " lab\n"} {
				if strings.Contains(s.read("out/playbook.yaml")+s.read("out/device.yaml"), secret) {
					t.Errorf("%q was recorded", secret)
				}
			}
			fresh := lab.FRR(t)
			s.passesOnMockAndOn(fresh)
			out, err := s.command("tscript", "exec", "-p", "frr", "-H", fresh.Addr, "show running-config").Output()
			if !strings.Contains(string(out), "ONE seq 25 permit 198.51.100.0/24") {
				t.Errorf("the router has %s, %v", out, err)
			}
		})
	}
}

func TestADialogueWithAShellBecomesAPlaybook(t *testing.T) {
	t.Parallel()
	server := lab.Telnetd(t)
	s := siteOf(t, server)
	s.env = append(s.env, "SECRET_1=tok3n")
	u := s.telnet("-c", "--record", "out", server.Addr)
	u.logInToShell()
	u.press(`printf 'Go%s: ' ' on'; read aa`+"\x7f\r", "Go on: ")
	u.press("yes\r", "lab$ ")
	u.press(`stty -echo; printf 'To%s: ' ken; read b; stty echo; echo`+"\r", "Token: ")
	u.press("tok3n\r", "lab$ ")
	u.press("echo $a $b\r", "yes tok3n\r\n", "lab$ ")
	u.press("\x04", "Recorded.")
	u.ends(0)
	playbook := s.read("out/playbook.yaml")
	if !strings.Contains(playbook, "read a'\n    answers:\n      'Go on:': \"yes\"\n") || !strings.Contains(playbook, `'Token:': '{{ secret("SECRET_1") }}'`) ||
		strings.Contains(playbook+s.read("out/device.yaml"), "tok3n") {
		t.Errorf("the playbook is\n%s", playbook)
	}
	s.passesOnMockAndOn(server)
}

func TestInteractHandsFRROverAndTakesItBack(t *testing.T) {
	for file, text := range map[string]string{
		"job.yaml": "steps:\n  - interact:\n  - command: show ip prefix-list\n",
		"job.lua":  "local s = tscript.connect()\ns:interact()\ns:command('show ip prefix-list')\n",
	} {
		t.Run(file, func(t *testing.T) {
			t.Parallel()
			server := lab.FRR(t)
			s := siteOf(t, server)
			s.write(file, text)
			u := s.sit("tscript", "run", file, "-p", "frr", "-H", server.Addr, "--report", "report.html")
			u.await("Type ^] to hand it back.", "r1# ")
			u.press("conf t\r", "r1(config)# ")
			// The escape comes with answers still on their way, and a line half typed.
			u.press("ip prefix-list BYHAND seq 5 permit any\rend\rshow version\rshow ru\x1d", "1 ")
			u.ends(0)
			if report := s.read("report.html"); !strings.Contains(report, "BYHAND: 1 entries") || strings.Contains(report, "FRRouting") {
				t.Errorf("the report is %s", report)
			}
		})
	}
}
