package playbooks_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/playbooks"
)

const ntpPlaybook = `
name: Move to the new NTP server
platform: cisco_ios            # for hosts that name none
vars:
  ntp: 192.0.2.10
steps:
  - command: show version
    register: version
  - config:
      - ntp server {{ ntp }}
      - snmp-server location {{ host.site }}
    when: version:find("Version 15")
  - command: clear counters
    answers: {"[confirm]": ""}
  - save: if_changed
`

func TestASecondRunChangesNothing(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.env.Device.Platform = nil
	h.passes(ntpPlaybook, "ok changed ok changed")
	h.configured("snmp-server location Leeds")
	if !strings.Contains(h.mock.StartupConfig(), "ntp server 192.0.2.10") {
		t.Error("the change was not saved")
	}
	if s := h.steps[0]; s.Name != "show version" || s.At != "p.yaml:6" || !strings.HasPrefix(s.Output, "Cisco IOS") {
		t.Errorf("the first step is %+v", s)
	}
	h.passes(ntpPlaybook, "ok ok ok skipped")
}

func TestCheckChangesNothing(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.env.Device.Check = true
	before := h.mock.RunningConfig()
	h.passes(ntpPlaybook, "ok changed skipped skipped")
	if h.neverReceived("clear"); h.mock.RunningConfig() != before {
		t.Error("the configuration changed")
	}
	if want := []string{"ntp server 192.0.2.10", "snmp-server location Leeds"}; !slices.Equal(h.steps[1].Sent, want) {
		t.Errorf("it would send %q, want %q", h.steps[1].Sent, want)
	}
}

func TestCheckSkipsWhatNeedsASkippedStep(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.env.Device.Check = true
	h.passes(`
- command: clear counters
  register: said
  extract: '(?P<word>\w+)'
  until: said:find("done")
- assert: not said:find("Error")
- set: {copied: "{{ word }}", known: x}
- block:
    - {command: show clock, register: clock}
  when: copied == "x"
- log: "{{ clock }}"
- log: "{{ known }} {{ said.skipped }} {{ check_mode }}"
- write_file: {path: out.txt, content: x}
- connect: {password: other}
- interact:
- block:
    - command: clear counters
      answers: {"[confirm]": ""}
  safe: true
`, "skipped skipped skipped skipped skipped ok skipped skipped skipped ok")
	if h.logged("x true true"); h.received("clear counters") != 1 {
		t.Errorf("the device received %q", h.mock.Commands())
	}
}

func TestCommandsAreNotTemplates(t *testing.T) {
	h := newHost(t, "generic")
	must(t, playbooks.Commands([]string{"echo {{ x }} {% if", "echo b"}).Run(t.Context(), h.env))
	if len(h.steps) != 2 || h.steps[0].Output != "{{ x }} {% if" || h.steps[1].Name != "echo b" {
		t.Errorf("got %+v", h.steps)
	}
}

func TestACommandListStopsAtARejection(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.fails("- command: [show privilege, show nonsense, show clock]", device.KindRejected, `p.yaml:1: the device rejected "show nonsense"`)
	if h.neverReceived("show clock"); !strings.HasPrefix(h.steps[0].Output, "Current privilege level is 15\n") {
		t.Errorf("the output is %q", h.steps[0].Output)
	}
}

func TestAnswers(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.passes(`
- command: copy running-config startup-config
  answers:
    - {re: 'filename \[\S+\]\? $', reply: ""}
    - "never asked": "no"
- assert: output:find("OK")
`, "ok ok")
}

func TestConfigForms(t *testing.T) {
	for name, step := range map[string]string{
		"list":     `config: ["vlan {{ id }}", " name {{ host.site }}"]`,
		"block":    "config: |\n    vlan {{ id }}\n     name {{ host.site }}",
		"lines":    `config: {lines: ["vlan {{ id }}", " name Leeds"]}`,
		"variable": `config: "{{ block }}"`,
		"indented": `config: ["vlan 020", " {{ {'name Leeds'} }}", "{{ {} }}"]`,
		"file":     `config: {file: files\vlan.cfg}`,
		"per host": `config: {file: "files/{{ host.name }}.cfg"}`,
		"options":  "config: [vlan 020, name Leeds]\n  compare: false\n  pipeline: 10\n  timeout: 5",
	} {
		t.Run(name, func(t *testing.T) {
			h := newHost(t, "cisco_ios")
			write(t, "files/vlan.cfg", "\ufeffvlan {{ id }}\r\n name {{ host.site }}\r\n")
			write(t, "files/sw1.cfg", "vlan {{ id }}\n name Leeds")
			h.passes("vars: {id: 020, block: [vlan 020, ' name Leeds']}\nsteps:\n- "+step, "changed")
			if h.configured("name Leeds"); strings.TrimSpace(strings.Join(h.steps[0].Sent[:1], "")) != "vlan 020" || len(h.steps[0].Sent) != 2 {
				t.Errorf("sent %q", h.steps[0].Sent)
			}
		})
	}
}

func TestAValueCannotAddACommand(t *testing.T) {
	for _, step := range []string{
		`command: show {{ host.site }}`, `command: "{{ host.site }}"`, `config: snmp-server location {{ host.site }}`,
		`config: "{{ {host.site} }}"`, `send: "{{ host.site }}"`, `sendline: "{{ host.site }}"`,
		`{command: clear counters, answers: {"[confirm]": "{{ host.site }}"}}`, `expect: {text: "#", send: "{{ host.site }}"}`,
	} {
		for _, site := range []string{"x\nreload", "x\rreload", "x\x1areload"} {
			h := newHost(t, "cisco_ios")
			h.env.Host["site"] = site
			h.fails("- "+step, device.KindRejected, "so nothing was sent")
			h.neverReceived("reload")
		}
	}
}

func TestAnEmptyCellIsNotSent(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.env.Host["site"] = ""
	h.fails("- config: no ntp server {{ host.site }}", device.KindScript, "host.site is empty for this host")
	h.fails("- {command: 'show {{ site }}', when: true}", device.KindScript, "site is empty for this host")
	h.passes(`
vars: {site: Hull}
steps:
  - {config: "snmp-server location {{ host.site }}", when: defined(host.site)}
  - command: show clock{{ host.site or "" }}
  - config: snmp-server location {{ site }}
`, "skipped ok changed")
	h.configured("snmp-server location Hull")
}

func TestRevertAfterIsTheDefaultOfConfigSteps(t *testing.T) {
	h := newHost(t, "extends: cisco_ios\nadd_config: \"archive\\n path flash:archive\"")
	h.passes(`
revert_after: 5m
steps:
  - config: ntp server 192.0.2.1
  - {config: ntp server 192.0.2.2, revert_after: false}
  - {config: ntp server 192.0.2.3, revert_after: 7m}
`, "changed changed changed")
	if h.received("revert timer 5") != 1 || h.received("revert timer 7") != 1 || h.received("revert timer") != 2 {
		t.Errorf("the device received %q", h.mock.Commands())
	}
}

func TestConnectProvesALogin(t *testing.T) {
	h := newHost(t, "cisco_ios")
	const prove = "- connect: {password: \"{{ secret('NEW_PASSWORD') }}\"}\n"
	h.fails(prove+"  retries: 3", device.KindAuth, "p.yaml:1: the device refused the password")
	if n := h.mock.Counts().FailedLogins; n != 1 {
		t.Errorf("the wrong password was tried %d times", n)
	}
	h.passes("- config: username admin secret {{ secret('NEW_PASSWORD') }}\n"+prove+"  steps: [command: show clock]\n- command: show clock", "changed ok ok ok")
	if !slices.Contains(h.masked, "n3w-secret") {
		t.Errorf("masked only %q", h.masked)
	}
}

func TestHopComesBack(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.passes(`
- hop: telnet 192.0.2.2
  steps:
    - {configuration: , extract: '^hostname (?P<there>\S+)'}
- {configuration: , extract: '^hostname (?P<here>\S+)'}
- log: "{{ there }} {{ here }}"
`, "ok ok ok ok")
	h.logged("sw2 sw1")
}

const portsTemplate = "Value PORT (\\S+)\nValue STATUS (connected|notconnect)\n\nStart\n  ^${PORT}\\s.*\\s${STATUS}\\s -> Record\n"

func TestParseGivesRows(t *testing.T) {
	for _, option := range []string{"parse: ntc/ports.textfsm", "parse: true\n  templates: ntc", "parse: true"} {
		h := newHost(t, "cisco_ios")
		write(t, "ntc/ports.textfsm", portsTemplate)
		write(t, "ntc/index", "Template, Hostname, Platform, Command\nports.textfsm, .*, cisco_ios, sh[[ow]] int[[erfaces]] status\n")
		if option == "parse: true" {
			t.Setenv("NET_TEXTFSM", "ntc")
		}
		h.passes("- command: show interfaces status\n  register: ports\n  "+option+`
- {log: "{{ item.port }}", loop: ports, when: item.status == "notconnect"}
- assert: ['contains(ports.output, "uplink")', "#ports == 8"]`, "")
		h.logged("Gi0/4", "Gi0/6", "Gi0/7")
	}
}
