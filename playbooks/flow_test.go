package playbooks_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/lua"
)

func TestPrecedence(t *testing.T) {
	h := newHost(t, "generic")
	h.env.Vars = map[string]any{"a": "flag", "b": "flag", "c": "flag"}
	for _, name := range []string{"a", "b", "c", "d"} {
		h.env.Host[name] = "host"
	}
	h.passes(`
vars: {a: book, b: book, c: book, d: book, e: book, port: Gi0/1, later: "{{ b }}!"}
steps:
  - log: "{{ later }}"
  - set: {a: set, b: set}
  - log: "{{ a }} {{ b }} {{ c }} {{ d }} {{ e }} {{ port }} {{ host.port }} {{ host.c }} {{ later }}"
    vars: {a: step}
  - log: "{{ a }}"
  - set: {a: "{{ host.site }}", b: "{{ {a} }}"}
  - result: {site: "{{ b }}", vlan: 010}
`, "")
	h.logged("flag!", "step set flag host book Gi0/1 23 host set!", "set")
	if want := map[string]any{"site": []any{"Leeds"}, "vlan": "010"}; !reflect.DeepEqual(h.result, want) {
		t.Errorf("the result is %v, want %v", h.result, want)
	}
}

func TestAValueIsNeverATemplate(t *testing.T) {
	h := newHost(t, "generic")
	h.env.Host["site"] = "{{ password }}"
	h.passes("- set: {a: '{{ site }}'}\n- command: echo {{ a }}\n- log: '{{ output }}'", "")
	h.logged("{{ password }}")
}

func TestAMissingNameFailsBeforeTheHostIsContacted(t *testing.T) {
	for text, want := range map[string]string{
		"- command: set a b\n- command: echo {{ host.stie }}":             `p.yaml:2: host has no field "stie"; did you mean "site"?`,
		"- {command: echo, register: version}\n- {log: x, when: verison}": `p.yaml:2: "verison" is not defined`,
		"- block: [{log: x, loop: vlans}]":                                `"vlans" is not defined`,
		"vars: {a: '{{ b }}'}\nsteps: [command: echo, assert: a == 1]":    `in the variable a: "b" is not defined`,
		"- command: set a b\n- command: echo {{ secret('MISSING') }}":     `MISSING is not set`,
		"vars: {a: \"{{ secret('MISSING') }}\"}\nsteps: [log: '{{ a }}']": `MISSING is not set`,
	} {
		h := newHost(t, "generic")
		if h.fails(text, device.KindScript, want); h.mock.Counts().Connections != 0 {
			t.Errorf("%s: the host was contacted", text)
		}
	}
	h := newHost(t, "generic")
	h.fails("- {fail: give -e ntp=ADDRESS, when: not defined(ntp)}\n- log: '{{ ntp }}'", device.KindAssert, "give -e ntp=ADDRESS")
	h.fails("vars: {a: '{{ b }}', b: '{{ a }}'}\nsteps: [log: '{{ a }}']", device.KindScript, "a -> b -> a")
}

func TestLoops(t *testing.T) {
	h := newHost(t, "generic")
	h.env.Host["vlans"] = "10, 20"
	h.passes(`
vars: {names: {20: voice, 3: data}, big: "{{ item > 1 }}"}
steps:
  - {log: "{{ item }}/{{ loop_index }}", loop: [a, "{{ site }}"]}
  - {log: "{{ item.key }}={{ item.value }}", loop: "{{ names }}"}
  - {log: "{{ item }}", loop: split(vlans), when: item > 10}
  - {log: "{{ item }}", loop: "range(1, 2)", when: big}
  - block: [{log: "{{ outer }}{{ item }}", loop: [1, 2]}]
    loop: [x]
    loop_var: outer
  - {log: never, loop: []}
  - {log: never, loop: split(host.nothing), when: defined(host.nothing)}
  - {command: "echo {{ item }}", loop: [a, b, c], when: item ~= "b", register: all}
  - log: "{{ all }} {{ all.failed }} {{ defined(item) }}"
`, "ok ok ok ok skipped ok skipped ok ok ok skipped skipped ok skipped ok ok")
	h.logged("a/1", "Leeds/2", "3=data", "20=voice", "20", "2", "x1", "x2", `["a","c"] false false`)

	h.fails("- {log: x, loop: vlans}", device.KindScript, "write split(vlans)")
	h.env.Host["vlans"] = ""
	h.fails("- {log: x, loop: vlans}", device.KindScript, "loop needs a list")
	h.fails(`- {log: x, loop: 'site:match("nope")'}`, device.KindScript, "gives nothing")
}

func TestALoopStopsAtAFailureUnlessItIsIgnored(t *testing.T) {
	h := newHost(t, "cisco_ios")
	const loop = "- command: show {{ item }}\n  loop: [nonsense, clock]\n  register: r\n"
	h.fails(loop, device.KindRejected, "nonsense")
	h.neverReceived("show clock")
	h.passes(loop+"  ignore_errors: true\n- assert: [r.failed, r.kind == 'rejected', '#r == 2']", "failed ok ok")
	h.fails(loop+"  ignore_errors: true\n- assert: not contains(r, 'Invalid')", device.KindScript, "search NAME.output")
}

func TestASkippedStepLeavesNoStaleResult(t *testing.T) {
	h := newHost(t, "generic")
	h.fails(`
- loop: [a, b]
  block:
    - {command: "echo {{ item }}", register: r, when: item == "a"}
    - assert: not r:find("Error")
`, device.KindScript, "r has no value, because its step at p.yaml:3 was skipped")
	h.fails("- command: echo a\n- {command: echo b, when: false}\n- log: '{{ output }}'", device.KindScript, "there is no output")
	h.passes(`
- {command: echo a, register: r}
- {command: echo b, register: r, when: false}
- {block: [{command: echo c, register: inner}], when: no}
- log: "{{ r }} {{ inner.skipped }} {{ inner.changed }} {{ defined(inner) }}"
`, "ok skipped skipped ok")
	h.logged("a true false false")
}

const counter = "extends: generic\ncommands:\n  count: {in_turn: [\"1\\n\", \"2\\n\", \"3\\n\"]}"

func TestUntil(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newHost(t, counter)
		start := time.Now()
		h.passes("- {command: count, register: n, until: n == 3, delay: 1m}", "ok")
		if took := time.Since(start); took < 2*time.Minute || took > 3*time.Minute || h.steps[0].Output != "3" {
			t.Errorf("took %v and gave %q", took, h.steps[0].Output)
		}
		h = newHost(t, counter)
		h.fails("- {command: count, until: output > 5, retries: 1}", device.KindAssert, `until: output > 5 does not hold after 2 tries: output is "2"`)
		h.reported("failed")
		h.passes("- {command: count, register: n, until: n == 0, retries: 0, ignore_errors: true}\n- assert: n.failed", "failed ok")
		h.fails("- {command: count, register: n, until: n.stdout == 0, retries: 99}", device.KindScript, "write n")

		h = newHost(t, counter)
		h.passes("- block: [command: count, assert: output == 2]\n  retries: 2", "ok failed ok ok")
		h.fails("- block: [command: count]\n  until: output == 0\n  retries: 0", device.KindAssert, "p.yaml:1: until")
		h.reported("ok failed")
	})
}

func TestAssertForms(t *testing.T) {
	h := newHost(t, "generic")
	h.env.Vars["n"] = "3"
	for step, want := range map[string]string{
		`assert: n == 0`:                                   `p.yaml:1: assert: n == 0 does not hold: n is "3"`,
		`assert: [n == 3, n < 2]`:                          `n < 2 does not hold`,
		`{assert: n == 0, message: "n is {{ n }}"}`:        `p.yaml:1: n is 3`,
		`assert: {that: [n == 0], fail_msg: wrong}`:        `p.yaml:1: wrong`,
		`assert: {that: n == 0, msg: "bad {{ nothing }}"}`: `"nothing" is not defined`,
		`fail: {msg: "stop {{ n }}"}`:                      `stop 3`,
	} {
		h.fails("- "+step, device.KindAssert, want)
	}
	e := h.fails("- command: help\n- assert: contains(output, 'reboot')", device.KindAssert, "output is text of")
	if len(e.Received) == 0 || !strings.Contains(e.Received[len(e.Received)-1], "log out") {
		t.Errorf("the error shows %q", e.Received)
	}
}

func TestExtract(t *testing.T) {
	h := newHost(t, "cisco_ios")
	h.passes(`
- command: show version
  register: text
  extract: ['Version (?P<version>[^,]+),', {re: '^{{ host.name }} uptime is (?<weeks>\d+)'}]
- extract: 'register is (?P<flags>\S+)$'
- extract: {from: version, re: '^(?P<major>\d+)'}
- log: "{{ version }} {{ weeks + 1 }} {{ flags }} {{ major }}"
- {extract: {from: text, re: 'nope (?P<major>\d+)'}, ignore_errors: true}
- assert: not defined(major)
`, "ok ok ok ok failed ok")
	h.logged("15.2(7)E4 13 0xF 15")
	h.fails("- {command: show clock, extract: 'x(?P<y>z)'}", device.KindAssert, "nothing matches /x(?P<y>z)/")
}

func TestBlocks(t *testing.T) {
	h := newHost(t, "cisco_ios")
	const rest = "  rescue: [log: '{{ error.kind }} {{ error.at }}']\n  always: [log: always]\n- log: after"
	h.passes("- block: [log: fine]\n"+rest, "ok ok ok")
	h.passes("- block: [command: nonsense, log: never]\n"+rest, "failed ok ok ok")
	h.logged("rejected p.yaml:1", "always", "after")
	h.fails("- block: [fail: first]\n  always: [log: always, fail: second]", device.KindAssert, "first")
	h.logged("always")
	h.fails("- block: [fail: first]\n  rescue: [fail: second]", device.KindAssert, "second")
	h.fails("- block: [log: fine]\n  always: [fail: last]", device.KindAssert, "last")
	h.passes("- block: [fail: x, log: never]\n  ignore_errors: true\n- log: after", "failed ok")
}

func TestAMistakeIsNeverPutAside(t *testing.T) {
	h := newHost(t, "generic")
	const mistake = "{log: '{{ nothing }}', when: true"
	h.fails("- "+mistake+", ignore_errors: true}", device.KindScript, `"nothing" is not defined`)
	h.fails("- block: ["+mistake+"}]\n  rescue: [log: undo]\n  ignore_errors: true", device.KindScript, `"nothing" is not defined`)
	h.logged("undo")
	h.fails(`- {log: '{{ ("x"):rep(2^36) }}', ignore_errors: true}`, device.KindLimit, "p.yaml:1")
}

func TestAnOrderlyStopRunsAlwaysAndLogsOut(t *testing.T) {
	h := newHost(t, "cisco_ios")
	stop := make(chan struct{})
	h.env.Stop = stop
	h.env.Step = func(s lua.Step) {
		if s.Name == "show clock" {
			close(stop)
		}
	}
	err := h.run(`
- block: [command: show clock, log: never]
  rescue: [log: never]
  always: [log: always]
  ignore_errors: true
- log: never`)
	if h.logged("always"); err != lua.ErrStopped || h.received("exit")+h.received("logout") == 0 {
		t.Errorf("got %v after %q", err, h.mock.Commands())
	}
}

func TestNothingSwallowsTheEndOfTheContext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		h := newHost(t, "generic")
		cause := &device.Error{Kind: device.KindLimit, Message: "too long"}
		ctx, cancel := context.WithTimeoutCause(t.Context(), time.Minute, cause)
		defer cancel()
		p := h.load("- block: [sleep: 1h]\n  rescue: [log: never]\n  always: [log: never]\n  ignore_errors: true\n  retries: 5")
		if err := p.Run(ctx, h.env); !errors.Is(err, cause) || cause.At != "" {
			t.Errorf("got %v", err)
		}
		h.logged()
	})
}

func TestAHooksErrorIsNotIgnored(t *testing.T) {
	h := newHost(t, "cisco_ios")
	full := errors.New("the journal is full")
	h.env.Device.BeforeChange = func() error { return full }
	if err := h.run("- {config: ntp server 192.0.2.9, ignore_errors: true}"); err != full {
		t.Errorf("got %v", err)
	}
}

func TestHostsShareAPlaybook(t *testing.T) {
	h := newHost(t, "generic")
	p := h.load(`
vars: {list: [a, b]}
steps:
  - {command: "echo {{ item .. host.name }}", loop: list, register: said}
  - assert: said == {"a" .. host.name, "b" .. host.name}`)
	var hosts sync.WaitGroup
	for _, name := range strings.Fields("p q r s t u v w") {
		env := h.env
		env.Host, env.Step = map[string]any{"name": name}, nil
		hosts.Go(func() {
			if err := p.Run(t.Context(), env); err != nil {
				t.Error(err)
			}
		})
	}
	hosts.Wait()
}

func TestAMisspeltVariableDoesNotLeaveTheDefaultInForce(t *testing.T) {
	h := newHost(t, "cisco_ios")
	const job = "vars: {ntp: 192.0.2.1}\nsteps:\n- config: ntp server {{ ntp }}"
	h.env.Vars = map[string]any{"npt": "192.0.2.2"}
	h.fails(job, device.KindScript, `p.yaml: the variable "npt" was given, but no step uses it; did you mean "ntp"?`)
	h.neverReceived("ntp")
	h.passes(job+"\n- lua: print(npt)", "")
	write(t, "sw1.cfg", "ntp server {{ npt }}")
	h.passes(job+"\n- config: {file: '{{ host.name }}.cfg'}", "")
	h.env.Vars = map[string]any{"ticket": "42", "ntp": "192.0.2.4", "ntp2": "192.0.2.3"}
	h.passes(job, "")
	h.configured("ntp server 192.0.2.4")
}

func TestAFunctionRefusesABadArgument(t *testing.T) {
	h := newHost(t, "generic")
	h.fails(`- assert: matches("up", host.wanted or "")`, device.KindScript, "an empty regular expression")
	h.fails(`- assert: contains("up")`, device.KindScript, "failed: bad argument #2 to contains (")
}

func TestContainsDoesNotMissTextInALoopsOutputs(t *testing.T) {
	h := newHost(t, "cisco_ios")
	const clocks = "- {command: show clock, loop: [1, 2], register: r}\n- assert: not contains(r, "
	h.fails(clocks+"'UTC')", device.KindScript, "write r.output")
	h.passes(clocks+"'CET')", "")
}
