package device_test

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/lab"
)

func reach(t *testing.T, server lab.Server, platform string) device.Options {
	return device.Options{
		Address: server.Addr, Platform: must(device.LoadPlatform(platform))(t), Diff: true,
		User: server.User, Password: server.Password, EnablePassword: server.EnablePassword,
	}
}

func output(t *testing.T, s *device.Session, line string) string {
	t.Helper()
	return must(s.Command(t.Context(), line, device.CommandOptions{}))(t).Output
}

func TestRealFRR(t *testing.T) {
	t.Parallel()
	server, ctx := lab.FRR(t), t.Context()
	s := open(t, reach(t, server, "auto"))
	if got := s.Platform().Name(); got != "frr" {
		t.Fatalf("auto found %s", got)
	}
	lines := []string{"hostname core", "route-map m permit 10", " set metric 5"}
	for i := range 600 {
		lines = append(lines, "ip prefix-list p seq "+strconv.Itoa(i+1)+" permit 10."+strconv.Itoa(i/250)+"."+strconv.Itoa(i%250)+".0/24")
	}
	if r := must(s.Config(ctx, lines, device.ConfigOptions{Pipeline: 8}))(t); !strings.Contains(r.Diff, "\n+ set metric 5\n") || s.Prompt() != "core# " {
		t.Fatalf("at %q the diff is %.300s", s.Prompt(), r.Diff)
	}
	if r := must(s.Config(ctx, lines, device.ConfigOptions{}))(t); r.Changed || len(r.Sent) > 0 {
		t.Errorf("a second run sent %d lines", len(r.Sent))
	}
	r, err := s.Config(ctx, []string{"ip prefix-list q bogus", "hostname never"}, device.ConfigOptions{})
	if device.KindOf(err) != device.KindRejected || !strings.Contains(err.Error(), "Unknown command") || r.Changed {
		t.Errorf("a bad line gives %+v, %v", r, err)
	}
	must(s.Save(ctx, device.SaveOptions{}))(t)
	if saved := must(os.ReadFile(filepath.Join(server.Dir, "frr.conf")))(t); !strings.Contains(string(saved), "set metric 5") {
		t.Errorf("saved %.200s", saved)
	}

	unpaged := output(t, s, "show running-config")
	output(t, s, "terminal length 20")
	if paged := output(t, s, "show running-config"); paged != unpaged {
		t.Errorf("paged output has %d bytes and unpaged %d", len(paged), len(unpaged))
	}
	if got := output(t, open(t, reach(t, server, "generic")), "show ip prefix-list p"); strings.Count(got, "\n") != 600 {
		t.Errorf("generic got %d lines", strings.Count(got, "\n"))
	}

	wrong := reach(t, server, "frr")
	wrong.Password = "wrong"
	if _, err := device.Open(ctx, wrong); device.KindOf(err) != device.KindAuth {
		t.Errorf("a wrong password gives %v", err)
	}
}

func TestRealShells(t *testing.T) {
	long := strings.Repeat("0123456789", 70)
	outputs := map[string]string{
		"echo hello":                  "hello",
		"true":                        "",
		`printf '\n a  \n\nlab$ x\n'`: "\n a  \n\nlab$ x",
		"printf no-newline":           "no-newline",
		"echo " + long:                long,
		"echo 'a?\tb'":                "a?\tb",
		"seq 30000 | tail -n 20000":   "",
	}
	for i := 10001; i <= 30000; i++ {
		outputs["seq 30000 | tail -n 20000"] += strconv.Itoa(i) + "\n"[:min(30000-i, 1)]
	}
	for name, start := range map[string]func(testing.TB, ...lab.Option) lab.Server{"telnetd": lab.Telnetd, "ser2net": lab.Console} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			options := reach(t, start(t), "linux")
			s := open(t, options)
			for line, want := range outputs {
				if got := output(t, s, line); got != want {
					t.Errorf("%.40s gives %.80q", line, got)
				}
			}
			if _, err := s.Command(t.Context(), "frobnicate", device.CommandOptions{}); device.KindOf(err) != device.KindRejected {
				t.Errorf("an unknown command gives %v", err)
			}
			if name == "telnetd" {
				options.Platform = must(device.LoadPlatform("auto"))(t)
				if got := open(t, options).Platform().Name(); got != "linux" {
					t.Errorf("auto found %s", got)
				}
			} else if _, err := device.Open(t.Context(), options); device.KindOf(err) != device.KindBusy {
				t.Errorf("a second client gives %v", err)
			}
		})
	}
}

func TestHopFromARealShellToARealRouterAndBack(t *testing.T) {
	t.Parallel()
	telnet, router := lab.Need(t, "telnet", "inetutils-telnet"), lab.FRR(t)
	shell := open(t, reach(t, lab.Telnetd(t), "linux"))
	next := must(shell.Hop(t.Context(), telnet+" "+router.Host+" "+strconv.Itoa(router.Port), reach(t, router, "frr")))(t)
	if got := output(t, next, "show version"); !strings.HasPrefix(got, "FRRouting") {
		t.Errorf("the router says %q", got)
	}
	if _, err := shell.Command(t.Context(), "true", device.CommandOptions{}); device.KindOf(err) != device.KindScript {
		t.Errorf("using the shell during the hop gives %v", err)
	}
	must(0, next.Close())(t)
	if _, err := shell.Hop(t.Context(), "echo Connection refused", reach(t, router, "generic")); device.KindOf(err) != device.KindConnect {
		t.Errorf("a hop that goes nowhere gives %v", err)
	}
	if got := output(t, shell, "echo back"); got != "back" {
		t.Errorf("the shell says %q", got)
	}
}
