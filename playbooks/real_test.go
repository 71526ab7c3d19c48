package playbooks_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/lab"
)

// realHost returns a host that is a real server, with the playbook's own platform.
func realHost(t *testing.T, server lab.Server) *host {
	h := newHost(t, "generic")
	h.mock = nil
	h.env.Device = device.Options{Address: server.Addr, User: server.User, Password: server.Password, EnablePassword: server.EnablePassword}
	return h
}

func TestOnFRR(t *testing.T) {
	router := lab.FRR(t)
	h := realHost(t, router)
	const prefixList = `
platform: frr
vars: {network: 192.0.2.0/24}
steps:
  - config: ip prefix-list CUSTOMERS seq 10 permit {{ network }}
  - command: show running-config
    register: config
  - assert: config:find("ip prefix-list CUSTOMERS")
  - save: if_changed
`
	h.passes(prefixList, "changed ok ok changed")
	if saved, err := os.ReadFile(filepath.Join(router.Dir, "frr.conf")); !strings.Contains(string(saved), "permit 192.0.2.0/24") {
		t.Errorf("the saved file is %q, %v", saved, err)
	}
	h.passes(prefixList, "ok ok ok skipped")

	var sent strings.Builder
	h.env.Device.Tap = func(traffic device.Traffic) {
		if traffic.Sent {
			sent.Write(traffic.Text)
		}
	}
	e := h.fails(`
platform: frr
steps:
  - config:
      - ip prefix-list BEFORE seq 10 permit 198.51.100.0/24
      - ip prefix-list BAD seq 10 allow everything
      - ip prefix-list AFTER seq 10 permit 203.0.113.0/24
  - command: show version
`, device.KindRejected, "Unknown command: ip prefix-list BAD seq 10 allow everything")
	if e.At != "p.yaml:3" || !h.steps[0].Changed || strings.Contains(sent.String(), "AFTER") || strings.Contains(sent.String(), "show version") {
		t.Errorf("got %+v after sending %q", h.steps, sent.String())
	}
	h.passes(`
platform: frr
steps:
  - configuration:
    register: config
  - log: "{{ item }}"
    loop: config:gmatch("prefix-list (%u+)")
`, "")
	slices.Sort(h.logs)
	h.logged("BEFORE", "CUSTOMERS")
}

func TestADialogueWithTelnetd(t *testing.T) {
	h := realHost(t, lab.Telnetd(t))
	h.passes(`
login: false
steps:
  - option: {do: SGA}          # negotiate, and wait for the answer
  - expect: "login:"
  - sendline: lab
  - expect: {re: '[Pp]assword: ?$'}
  - sendline: "{{ password }}"
  - expect: "$ "
  - telnet_command: AYT        # a telnet command; `+"`command`"+` is a CLI command
  - expect: "[Yes]"
  - window_size: 132x50
  - sendline: stty size
  - expect: {re: '^\D*(?P<rows>\d+) (?P<columns>\d+)\n'}
    register: size
  - log: "{{ size.named.columns }} by {{ size.named.rows }}"
`, "")
	h.logged("132 by 50")
}
