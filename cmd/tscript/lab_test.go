//go:build unix

package main

import (
	"strings"
	"testing"

	"github.com/tscript/tscript/internal/lab"
)

func siteOf(t *testing.T, server lab.Server) *site {
	s := newSite(t, 0, nil)
	s.env = append(s.env, "TSCRIPT_PASSWORD="+server.Password, "TSCRIPT_ENABLE_PASSWORD="+server.EnablePassword)
	return s
}

func TestExecGivesExactlyTheOutputOfRealServers(t *testing.T) {
	for name, start := range map[string]func(testing.TB, ...lab.Option) lab.Server{"telnetd": lab.Telnetd, "ser2net": lab.Console} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			server := start(t)
			out, err := siteOf(t, server).command("tscript", "exec", "-p", "linux", "-H", server.Addr, "-u", server.User, `printf 'one\n\n  two $\n'`).Output()
			if err != nil || string(out) != "one\n\n  two $\n" {
				t.Errorf("got %q, %v", out, err)
			}
		})
	}
}

func TestAPlaybookChangesRealFRROnce(t *testing.T) {
	t.Parallel()
	server := lab.FRR(t)
	s := siteOf(t, server)
	run := func(args ...string) hostLine {
		out, _ := s.command("tscript", append(args, "-p", "frr", "-H", server.Addr, "--json")...).Output()
		return s.parse(out)[server.Addr]
	}
	s.write("good.yaml", "steps:\n  - config: [ip prefix-list ONE seq 5 permit 192.0.2.0/24]\n")
	s.write("bad.yaml", "steps:\n  - config: [ip prefix-lust x, ip prefix-list TWO seq 5 permit any]\n")
	for _, want := range []string{"changed", "ok"} {
		if host := run("run", "good.yaml"); host.Status != want {
			t.Errorf("got %+v, want %s", host, want)
		}
	}
	if host := run("run", "bad.yaml"); host.Error.Kind != "rejected" || !strings.Contains(host.Error.Message, "Unknown command") {
		t.Errorf("got %+v", host)
	}
	if host := run("exec", "show running-config"); host.Status != "ok" || !strings.Contains(host.Steps[0].Output, "ONE") || strings.Contains(host.Steps[0].Output, "TWO") {
		t.Errorf("got %+v", host)
	}
}
