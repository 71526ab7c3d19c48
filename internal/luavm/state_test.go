package luavm_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"

	"github.com/tscript/tscript/internal/luavm"
)

func compile(t testing.TB, source string) *luavm.Chunk {
	t.Helper()
	chunk, err := luavm.Compile("a.lua", source)
	if err != nil {
		t.Fatal(err)
	}
	return chunk
}

func TestSyntaxErrorsNameTheLineAndTheCure(t *testing.T) {
	for source, want := range map[string]string{
		"x = 1\nif x != 2 then end":               "a.lua:2: Lua writes != as ~=",
		"x = 1\r\nx = '\\d+'":                     `a.lua:2: \d is not an escape: write \\d`,
		`x = "\x4"`:                               `a.lua:1: \x needs two hexadecimal digits`,
		`x = "\256"`:                              `a.lua:1: \256 is too large`,
		"x = 'open\ny = 2":                        "a.lua:1: the string has no closing '",
		"\nx = [[open\n\n":                        "a.lua:2: the string that starts here has no closing ]]",
		"if x then\n  y()\n\n":                    "a.lua:2: the code ends too soon",
		"x = 1\nx = = 2":                          `a.lua:2: syntax error near "="`,
		"print(“hi”)":                             "a.lua:1: this is a typographic quote",
		"for i = 1, 2 do\ngoto next ::next:: end": "a.lua:2: Lua 5.1 has no goto",
		"\nbreak":                                 "a.lua:2: no loop to break",
		"x = 1e+ 1":                               "a.lua:1: malformed number",
		"x = " + strings.Repeat("{", 1e5) + strings.Repeat("}", 1e5): "a.lua:1: the code is nested too deeply",
	} {
		_, err := luavm.Compile("a.lua", source)
		if _, ok := errors.AsType[*luavm.SyntaxError](err); !ok || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", source, err, want)
		}
	}
}

func TestWhatGoesBeyondLua51(t *testing.T) {
	for source, want := range map[string]string{
		"\ufeff#!/usr/bin/env tscript\r\nprint('\\x41\\x0a1', '!=') -- it's != \\d": "A\n1\t!=\n",
		"print(coroutine.wrap(function() pcall(coroutine.yield, 'inside') end)())":  "inside\n",
		"print(xpcall(math.max, print, 1, 2))":                                      "true\t2\n",
		"print(#{" + strings.Repeat("0,", 26_000) + "})":                            "26000\n",
	} {
		if got, err := run(t, luavm.Options{}, "a.lua", source); got != want || err != nil {
			t.Errorf("%.60q: got %q, %v; want %q", source, got, err, want)
		}
	}
}

func TestErrorsNameTheirPlace(t *testing.T) {
	for source, want := range map[string]string{
		"\nerror('boom')":                     "a.lua:2: boom",
		"\nerror('192.0.2.1:23: refused', 0)": "a.lua:2: 192.0.2.1:23: refused",
		"\nerror({message = 'from a table'})": "a.lua:2: from a table",
		"\nerror()":                           "a.lua:2: error raised with the value nil",
		"\nprnt(1)":                           "a.lua:2: attempt to call 'prnt', which is not a function",
		"\nx = 'a' .. nil":                    "a.lua:2: attempt to concatenate a nil value",
		"\nx = 'up' + 1":                      `a.lua:2: attempt to perform arithmetic on the string "up"`,
		"local function f()\nf() end\nf()":    "a.lua:2: stack overflow",
		"local _, e = pcall(function()\nerror('first') end)\nerror(e, 0)":       "a.lua:2: first",
		"\nerror(setmetatable({}, {__tostring = function() return 'own' end}))": "a.lua:2: own",
	} {
		_, err := run(t, luavm.Options{}, "a.lua", source)
		if e := failure(t, err); e.Reason != luavm.Failed || e.Error() != want {
			t.Errorf("%q: got %v, want %s", source, e, want)
		}
	}
}

func TestRaisedErrorsKeepTheirKindThroughPcall(t *testing.T) {
	cause := errors.New("no answer")
	var printed string
	s := luavm.New(luavm.Options{Print: func(text string) { printed = text }})
	defer s.Close()
	s.L.Register("wait", func(L *lua.LState) int { luavm.Raise(L, "timeout", cause); return 0 })
	_, err := s.Run(t.Context(), compile(t, `
		local ok, err = pcall(wait)
		print(ok, err.kind, err.message, err, "got " .. err, err:match("%a+$"), ("%s"):format(err), #err)
		error(err)`))
	if want := "false\ttimeout\tno answer\tno answer\tgot no answer\tanswer\tno answer\t9"; printed != want {
		t.Errorf("printed %q, want %q", printed, want)
	}
	if e := failure(t, err); e.Kind != "timeout" || e.Line != 2 || !errors.Is(err, cause) {
		t.Errorf("got %+v", e)
	}
}

func TestAStateIsUsableAfterAnErrorAndFromInsideACall(t *testing.T) {
	s := luavm.New(luavm.Options{})
	defer s.Close()
	s.L.Register("again", func(L *lua.LState) int {
		_, err := s.Call(luavm.Waiting(L), L.Get(1))
		L.Push(lua.LString(err.Error()))
		return 1
	})
	_, err := s.Run(t.Context(), compile(t, "local n = 0; function count() n = n + 1; return n end; count(); os.exit(3)"))
	if e := failure(t, err); e.Reason != luavm.Exit || e.ExitCode != 3 {
		t.Fatalf("got %+v", e)
	}
	got, err := s.Run(t.Context(), compile(t, "return count(), again(function() error('inner') end), ..."), lua.LTrue)
	if want := []lua.LValue{lua.LNumber(2), lua.LString("a.lua:1: inner"), lua.LTrue}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestTheSandboxReachesNothingOutside(t *testing.T) {
	got, err := run(t, luavm.Options{}, "a.lua", `
		print(io, debug, dofile, loadfile, os.execute, os.getenv, os.remove, os.rename, os.tmpname, package.loadlib)
		print(pcall(require, "io"))`)
	if want := strings.Repeat("nil\t", 9) + "nil\nfalse\tmodule 'io' not found\n"; got != want || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
	if luavm.IsBuiltin("io", false) || !luavm.IsBuiltin("io", true) || !luavm.IsBuiltin("tonumber", false) {
		t.Error("IsBuiltin disagrees")
	}
}

func TestStatesShareCodeAndModulesButNoValues(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"swap.lua":       "\ufefflocal a, b = 1, 2\r\na, b = b, a\r\nreturn {a = a, b = b}",
		"site/init.lua":  "return ...",
		"site/ports.lua": "module('ports', package.seeall) count = math.max(48)",
		"broken.lua":     "\nreturn +",
	} {
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(text), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
	opts := luavm.Options{Trusted: true, Modules: luavm.NewModules(dir)}
	chunk := compile(t, `
		local m = require("swap")
		assert(m.a == 2 and m.b == 1 and m == require("swap") and dofile("swap.lua").a == 2 and not string.mine)
		m.a, string.mine = 0, true
		require("site.ports")
		assert(require("site") == "site" and ports.count == 48)
		assert(select(2, pcall(require, "absent")):find("looked for .*absent.lua"))
		require("broken")`)
	var wg sync.WaitGroup
	for range 8 {
		wg.Go(func() {
			s := luavm.New(opts)
			defer s.Close()
			_, err := s.Run(t.Context(), chunk)
			if want := filepath.Join(dir, "broken.lua") + `:2: syntax error near "+"`; err == nil || err.Error() != want {
				t.Errorf("got %v, want %s", err, want)
			}
		})
	}
	wg.Wait()
}

func TestACommandEndsWithTheContext(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs a Unix shell")
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s := luavm.New(luavm.Options{Trusted: true, Print: func(string) { cancel() }})
	defer s.Close()
	_, err := s.Run(ctx, compile(t, `local p = io.popen("echo up; exec sleep 600") print(p:read()) p:read() p:close()`))
	if e := failure(t, err); e.Reason != luavm.Canceled {
		t.Errorf("got %+v", e)
	}
}

func TestExpressions(t *testing.T) {
	s := luavm.New(luavm.Options{})
	defer s.Close()
	env, _ := luavm.ToLua(s.L, map[string]any{"host": map[string]string{"site": "ams"}, "n": 2})
	unchanged := func(e ast.Expr) ast.Expr { return e }
	for source, want := range map[string]string{
		"host.site -- a comment":                        "ams",
		"host.site:find('m')":                           "2",
		"(function() return n end)() .. host.site .. n": "2ams2",
		"(function() end)()":                            "nil",
	} {
		e, err := luavm.RewriteExpr("p.yaml", 7, source, unchanged)
		if err != nil {
			t.Fatal(err)
		}
		if v, err := s.Eval(t.Context(), e, env.(*lua.LTable)); err != nil || luavm.ToString(v) != want {
			t.Errorf("%s: got %v, %v", source, v, err)
		}
	}
	for _, source := range []string{"", "1, 2", "1) + (2", "n +", "n = 1"} {
		if _, err := luavm.RewriteExpr("p.yaml", 7, source, unchanged); err == nil || !strings.HasPrefix(err.Error(), "p.yaml:7: ") {
			t.Errorf("%q: got %v", source, err)
		}
	}
}

func TestDataCrossesToGoAndJSON(t *testing.T) {
	s := luavm.New(luavm.Options{})
	defer s.Close()
	const text = `{"empty":{},"list":[1,2.5,"<a>",true],"none":[]}`
	v, err := luavm.DecodeJSON(s.L, text)
	if got, _ := luavm.EncodeJSON(v, ""); err != nil || got != text {
		t.Errorf("got %s, %v", got, err)
	}
	if _, err := luavm.DecodeJSON(s.L, "{\n\"a\": }"); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("got %v", err)
	}
	values, _ := s.Run(t.Context(), compile(t, "local t = {} t[1] = t return {[10] = 'users', [20] = {1}}, t, {print}, 0/0"))
	want := map[string]any{"10": "users", "20": []any{1}}
	if got, err := luavm.FromLua(values[0]); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	for i, want := range []string{"contains itself", "function is not data", "no number NaN"} {
		if _, err := luavm.EncodeJSON(values[i+1], ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAChangeToTheMethodsOfStringsStaysInItsState(t *testing.T) {
	for _, change := range []string{
		`string.upper = string.lower`,
		`getmetatable("").__index.upper = ("").lower`,
		`debug["getmeta" .. "table"]("").__index.upper = ("").lower`,
		`require("str" .. ("ing"):lower()).upper = ("").lower`,
		`loadstring("string.upper = string.lower")()`,
	} {
		for _, source := range []string{change + ` assert(("Ab"):upper() == "ab")`, `assert(("Ab"):upper() == "AB" and "1" + 1 == 2)`} {
			s := luavm.New(luavm.Options{Trusted: true})
			if _, err := s.Run(t.Context(), compile(t, source)); err != nil {
				t.Errorf("%s, after %s: %v", source, change, err)
			}
			s.Close()
		}
	}
}
