package luavm_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	lua "github.com/yuin/gopher-lua"
	"go.uber.org/goleak"

	"github.com/tscript/tscript/internal/luavm"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func failure(t *testing.T, err error) *luavm.Error {
	t.Helper()
	e, ok := errors.AsType[*luavm.Error](err)
	if !ok {
		t.Fatalf("got %v, want an *Error", err)
	}
	return e
}

// catchers are the ways in which a script may try to carry on after an error in f.
var catchers = []string{
	"f()",
	"return pcall(f)",
	"while true do pcall(pcall, f) end",
	"xpcall(f, function() return 1 end)",
	"xpcall(error, f)",
	"coroutine.resume(coroutine.create(f))",
	"pcall(coroutine.wrap(f))",
}

func TestNoScriptCatchesALimitOrAnExit(t *testing.T) {
	for body, want := range map[string]luavm.Reason{
		"while true do end":    luavm.Limit,
		"('x'):rep(2^36)":      luavm.Limit,
		"os.exit(0)":           luavm.Exit,
		"string.rep('ab',1/0)": luavm.Limit,
	} {
		for _, catcher := range catchers {
			opts := luavm.Options{Limits: luavm.Limits{Steps: 50_000}}
			_, err := run(t, opts, "a.lua", "local function f()\n"+body+"\nend\n"+catcher)
			if e := failure(t, err); e.Reason != want || e.File != "a.lua" || e.Line != 2 {
				t.Errorf("%s under %s: reason %d, %v", body, catcher, e.Reason, e)
			}
		}
	}
}

func TestRunawayScriptsEndWithLimit(t *testing.T) {
	const steps, data, text = "steps without waiting", "holds more than 4 MiB", "string of more than 1 MiB"
	for _, c := range []struct{ source, want string }{
		{"local function f() return f() end f()", steps},
		{"while true do print('x') end", steps},
		{"('a'):rep(40):find(('a?'):rep(40) .. ('a'):rep(40) .. 'b')", steps},
		{"('a'):rep(5000):find('(.*)(.*)(.*)%1b')", steps},
		{"('('):rep(1e5):find('%b()')", steps},
		{"table.insert({}, -2^40, 1)", steps},
		{"local s = 'x' while true do s = s .. s end", text},
		{"local s = ('x'):rep(1e5) s:gsub('.', s)", text},
		{"local s, t = ('x'):rep(1e5), {} for i = 1, 100 do t[i] = s end table.concat(t)", text},
		{"local s = ('x'):rep(1e6) string.format('%s%s', s, s)", text},
		{"local t = {} while true do t[#t + 1] = {} end", data},
		{"local t while true do t = {next = t} end", data},
		{"local t = {} for i = 1, 1e9 do t[i] = ('x'):rep(1e5) end", data},
		{"local t = {} for i = 1, 1e9 do t[i] = {[1e5] = true} end", data},
		{"local t = {} for i = 1, 1e9 do local u = {} u[1e5] = 1 t[i] = u end", data},
		{"local t = {} for i = 1, 1e9 do t['k' .. i] = i end", data},
		{"local t = {} for i = 1, 1e9 do t[i] = ('x'):rep(1e5):gmatch('.') end", data},
		{"local f while true do local g, s = f, ('x'):rep(1e4) f = function() return g, s end end", data},
		{"while true do coroutine.wrap(coroutine.yield)() end", data},
		{"local function f() local s = ('x'):rep(1e5) return 1 + f() end f()", data},
	} {
		limits := luavm.Limits{Steps: 2_000_000, Memory: 4 << 20}
		_, err := run(t, luavm.Options{Limits: limits}, "a.lua", "do end "+c.source)
		if e := failure(t, err); e.Reason != luavm.Limit || !strings.Contains(e.Message, c.want) {
			t.Errorf("%s: got %v, want %q", c.source, e, c.want)
		}
	}
}

func TestGarbageAndSharedStringsAreNotHeldAgainstAScript(t *testing.T) {
	_, err := run(t, luavm.Options{Limits: luavm.Limits{Memory: 4 << 20}}, "a.lua", `
		local big, t = ("x"):rep(5e5), {}
		for i = 1, 200 do t[i] = big; t[-i] = (big .. i):sub(-3) end
		t[1e7], t[6e7] = 1, 1`)
	if err != nil {
		t.Error(err)
	}
}

func TestAListCannotSilentlyStopGrowing(t *testing.T) {
	for _, add := range []string{"t[#t + 1] = 1", "table.insert(t, 1)"} {
		_, err := run(t, luavm.Options{}, "a.lua", "local t = {1} t[2e6] = 1 "+add)
		if e := failure(t, err); e.Reason != luavm.Limit || !strings.Contains(e.Message, "2000000 items") {
			t.Errorf("%s: %v", add, e)
		}
	}
}

// Steps stand for time here: quadratic work on these would take a million times as many.
func TestTextFunctionsTakeLinearStepsOnLargeOutput(t *testing.T) {
	const start = `local line = "Gi0/1   connected    10   a-full  a-1000 uplink  \n" local s = line:rep(1e4) `
	for source, want := range map[string]string{
		`print(select(2, s:gsub("%s+", " ")))`:                                        "60000",
		`local n = 0 for _ in s:gmatch("[^\n]+") do n = n + 1 end print(n)`:           "10000",
		`print(#s:match("^(.*)$"), #s:match("^%s*(.-)%s*$"))`:                         "500000\t499997",
		`print(s:find(".-absent"), s:find("(.*)absent"), s:find(".*x.*y"))`:           "nil\tnil\tnil",
		`print(s:match("Gi.-full.-absent"), s:find("absent", 1, true))`:               "nil\tnil",
		`print(#((" "):rep(#s) .. "x"):gsub("%s+$", ""))`:                             "500001",
		`local t = {} for i = 1, 1e4 do t[i] = line end print(#table.concat(t, ","))`: "509999",
	} {
		got, err := run(t, luavm.Options{Limits: luavm.Limits{Steps: 3_000_000}}, "a.lua", start+source)
		if err != nil || got != want+"\n" {
			t.Errorf("%s: got %q, %v; want %q", source, got, err, want)
		}
	}
}

func TestWaitingRenewsSteps(t *testing.T) {
	s := luavm.New(luavm.Options{Limits: luavm.Limits{Steps: 30_000}})
	defer s.Close()
	s.L.Register("wait", func(L *lua.LState) int { luavm.Waiting(L); return 0 })
	if _, err := s.Run(t.Context(), compile(t, "for i = 1, 20 do for j = 1, 10000 do end wait() end")); err != nil {
		t.Error(err)
	}
}

func TestNoScriptCatchesACancellationOrAPanic(t *testing.T) {
	cause := errors.New("enough")
	for body, want := range map[string]luavm.Reason{
		"cancel() while true do end": luavm.Canceled,
		"cancel() error('x')":        luavm.Canceled,
		"crash()":                    luavm.Panic,
	} {
		for _, catcher := range catchers {
			ctx, cancel := context.WithCancelCause(t.Context())
			s := luavm.New(luavm.Options{})
			s.L.Register("cancel", func(*lua.LState) int { cancel(cause); return 0 })
			s.L.Register("crash", func(*lua.LState) int { panic(cause) })
			_, err := s.Run(ctx, compile(t, "local function f() "+body+" end "+catcher))
			if e := failure(t, err); e.Reason != want || !errors.Is(err, cause) {
				t.Errorf("%s under %s: reason %d, %v", body, catcher, e.Reason, e)
			}
			s.Close()
			cancel(nil)
		}
	}
}
