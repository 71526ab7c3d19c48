package lua_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"sync"
	"testing"
	"unicode/utf16"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/lua"
)

func offline(t testing.TB) *host { return hostAt(t, "generic", device.Options{}) }

func TestTheModuleWorksOnText(t *testing.T) {
	h := offline(t)
	h.prints(`
		local function show(list) print(#list, table.concat(list, "|")) end
		assert(require("tscript") == tscript)
		tscript.log(tscript.host.name, tscript.host.groups[1], tscript.vars.ntp, tscript.vars.absent, tscript.password)
		show(tscript.lines("a\r\n\n b\n"))
		show(tscript.lines(""))
		show(tscript.split("  a  b\tc "))
		show(tscript.split("10,,20", ","))
		local re = tscript.re[[^(?P<port>Gi\S+) +(\w+)$]]
		local text = "Port Status\nGi0/1 up\nGi0/2 down"
		print(re:match(text).named.port, re:all(text)[2].groups[2], re:match("none"), #re:all("none"))
		show(tscript.lines(re:replace(text, "${2}:${port}")))
		print(tscript.json.encode(tscript.json.decode('{"b": [1, 2.5], "a": {}}')), tscript.json.encode({1}, {indent = 1}))
		tscript.sleep("1ms")
		tscript.result{ports = {"Gi0/1"}, count = 1}`,
		"sw1\tedge\t192.0.2.10\tnil\tnil", "3\ta|| b", "0\t", "3\ta|b|c", "3\t10||20", "Gi0/1\tdown\tnil\t0",
		"3\tPort Status|up:Gi0/1|down:Gi0/2", "{\"a\":{},\"b\":[1,2.5]}\t[\n 1\n]")
	if want := map[string]any{"ports": []any{"Gi0/1"}, "count": 1}; !reflect.DeepEqual(h.result, want) {
		t.Errorf("the result is %v", h.result)
	}
}

func TestEachEndingHasItsKindAndLogsOut(t *testing.T) {
	for _, c := range []struct {
		source  string
		kind    device.Kind
		message string
	}{
		{`assert(false, "too old")`, device.KindAssert, "too old"},
		{`error("own")`, device.KindScript, "own"},
		{`error{kind = "rejected", message = "own"}`, device.KindRejected, "own"},
		{`error{kind = "novel", message = "own"}`, device.KindScript, "own"},
		{`return tscript.vars.absent .. "x"`, device.KindScript, "attempt to concatenate a nil value"},
		{`pcall(os.exit, 3)`, device.KindScript, "the script called os.exit(3)"},
		{`pcall(string.rep, "x", 2^36)`, device.KindLimit, "the script makes a string of more than 64 MiB"},
		{`while true do tscript.connect() end`, device.KindLimit, "the script has 64 sessions open"},
		{`os.exit() error("not reached")`, "", ""},
	} {
		h := mockHost(t, "lines: 0")
		if err := h.run(connected + c.source); c.kind == "" {
			check(t, err)
		} else {
			failsWith(t, err, c.kind, "job.lua:2: "+c.message)
		}
		if !h.got("exit") {
			t.Errorf("%s: no logout in %q", c.source, h.mock.Commands())
		}
	}
}

func TestStopEndsTheScriptAfterItsStepDespitePcall(t *testing.T) {
	for _, next := range []string{`s:command("show version")`, "tscript.sleep(600)", "tscript.connect()"} {
		h := mockHost(t)
		stop := make(chan struct{})
		h.Stop, h.Step = stop, func(lua.Step) { close(stop) }
		err := h.run(connected + `s:command("show clock") pcall(function() ` + next + ` end) print("carried on")`)
		if err != lua.ErrStopped || h.logs != nil || h.got("show version") || !h.got("exit") {
			t.Errorf("%s: got %v, printed %q, received %q", next, err, h.logs, h.mock.Commands())
		}
	}
}

func TestTheContextEndsAnyWaitDespitePcall(t *testing.T) {
	tooLong := &device.Error{Kind: device.KindLimit, Message: "the host took too long"}
	for _, wait := range []string{`s:expect("absent")`, "tscript.sleep(600)", "while true do end"} {
		for _, cause := range []error{tooLong, context.Canceled} {
			h := mockHost(t)
			ctx, cancel := context.WithCancelCause(t.Context())
			h.Log = func(string) { go cancel(cause) }
			err := parse(t, connected+`print() pcall(function() `+wait+` end)`).Run(ctx, h.Env)
			if !errors.Is(err, cause) || tooLong.At != "" {
				t.Errorf("%s: got %v, want %v", wait, err, cause)
			}
			if cause == tooLong {
				failsWith(t, err, device.KindLimit, "job.lua:2: the host took too long")
			}
		}
	}
}

func TestAHooksErrorStaysInTheChain(t *testing.T) {
	h, full := mockHost(t), errors.New("the journal cannot be written")
	h.Device.BeforeChange = func() error { return full }
	if err := h.run(connected + `s:config("ntp server 192.0.2.10")`); !errors.Is(err, full) || h.got("ntp") {
		t.Errorf("got %v", err)
	}
}

func TestScriptsRunHoweverTheyWereSaved(t *testing.T) {
	const clean = "#!/usr/bin/env tscript\r\nprint(require('site'), [[Zürich\r\n]])\r\nerror('end')\r\n"
	wide := "\xff\xfe"
	for _, unit := range utf16.Encode([]rune(clean)) {
		wide += string([]byte{byte(unit), byte(unit >> 8)})
	}
	inFolder(t, map[string]string{
		"jobs/site.lua": "\ufeffreturn 'beside'\r\n", "jobs/bom.lua": "\ufeff" + clean, "jobs/utf16.lua": wide,
		"jobs/ansi.lua": "\nprint(require('site'), [[Z\xfcrich\r]])\rerror('end')",
	})
	for _, path := range []string{"jobs/bom.lua", "jobs/utf16.lua", "jobs/ansi.lua"} {
		script, err := lua.Load(path)
		check(t, err)
		h := offline(t)
		failsWith(t, script.Run(t.Context(), h.Env), device.KindScript, path+":4: end")
		same(t, path, h.logs, "beside\tZürich\n")
	}
}

func TestLoadRefusesAScriptThatCannotWork(t *testing.T) {
	inFolder(t, map[string]string{"empty.lua": "", "comments.lua": "-- to do\n", "wrong.lua": "\nif a != b then end"})
	for path, want := range map[string]string{
		"empty.lua":    "empty.lua:1: the script has no code",
		"comments.lua": "comments.lua:1: the script has no code",
		"wrong.lua":    "wrong.lua:2: Lua writes != as ~=",
	} {
		if _, err := lua.Load(path); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestOneScriptServesManyHostsAtOnce(t *testing.T) {
	script := parse(t, connected+`
		count = (count or 0) + 1
		tscript.vars.ntp = tscript.host.name
		s:config("hostname " .. tscript.vars.ntp)
		s:sendline()
		tscript.result(s:expect(tscript.re[[(\w+)#$]]).groups[1] .. count)`)
	shared := map[string]any{"ntp": "kept"}
	var wg sync.WaitGroup
	for i := range 20 {
		h, name := mockHost(t), fmt.Sprint("edge", i)
		h.Host["name"], h.Vars = name, shared
		wg.Go(func() {
			if err := script.Run(t.Context(), h.Env); err != nil || h.result != name+"1" || shared["ntp"] != "kept" {
				t.Errorf("%s: got %v, %v", name, h.result, err)
			}
		})
	}
	wg.Wait()
}

func TestRunOnBorrowsASessionAndVariables(t *testing.T) {
	h := mockHost(t)
	session, err := device.Open(t.Context(), h.Device)
	check(t, err)
	defer session.Close()
	h.Vars["type"] = "access"
	runOn := func(source string) (any, error) {
		script, err := lua.Parse("play.yaml", 12, source)
		check(t, err)
		return script.RunOn(t.Context(), h.Env, session)
	}
	got, err := runOn(`return {ntp, host.name, password, absent == nil, tscript.vars.type, type(1), session:command("show privilege")}`)
	want := []any{"192.0.2.10", "sw1", "admin", true, "access", "number", "Current privilege level is 15"}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = runOn("\nsession:close()")
	failsWith(t, err, device.KindScript, "play.yaml:13: close: this session belongs to the playbook")
	_, err = runOn("return print")
	failsWith(t, err, device.KindScript, "the code cannot return that value")
	_, err = runOn("os.exit(0)")
	failsWith(t, err, device.KindScript, "play.yaml:12: os.exit cannot end a playbook")
	if got, err := runOn(`session:command("show clock")`); got != nil || err != nil {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestAReturnedFailureFailsTheHost(t *testing.T) {
	h := mockHost(t)
	for _, source := range []string{"return", "return nil", "return 0", "return true, 'x'", "return pcall(print)"} {
		check(t, h.run(source))
	}
	failsWith(t, h.run("return false"), device.KindScript, "job.lua: the script returned false")
	failsWith(t, h.run("return nil, 'no uplink'"), device.KindScript, "job.lua: the script returned a failure: no uplink")
	failsWith(t, h.run("return pcall(function()\ntscript.connect():command('bogus') end)"), device.KindRejected, "job.lua:2: the device rejected")
}

func TestAMistakeThatWouldPassForSuccessIsRefused(t *testing.T) {
	h := mockHost(t)
	for source, want := range map[string]string{
		`assert(not s:config("vlan 5").chagned)`:  `a result has no field "chagned"; did you mean "changed"?`,
		`s:sendline() print(s:expect("#").idnex)`: `a match has no field "idnex"; did you mean "index"?`,
		`print(tscript.re"(a)":match("a")[1])`:    `a regular expression's match has no field "1"; use one of: groups, named, text`,
		`s:expect(tscript.re"Password:|")`:        "expect: the regular expression in patterns matches empty text",
		`s:expect{re = ".*"}`:                     "expect: the regular expression in re matches empty text",
	} {
		failsWith(t, h.run("local s = tscript.connect() "+source), device.KindScript, "job.lua:1: "+want)
	}
}
