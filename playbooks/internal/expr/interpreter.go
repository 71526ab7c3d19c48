package expr

import (
	"errors"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/internal/luavm"
)

// An interpreter is the Lua state of one scope.
type interpreter struct {
	state *luavm.State
	env   *lua.LTable
	// tables keeps lists and mappings that have been converted, by variable and
	// then by path, so that a loop that reads one does not copy it each time.
	tables map[string]map[string]lua.LValue
}

// functionPrefix starts the global names that rewritten code calls. No variable can have it.
const functionPrefix = "$"

func (s *Scope) eval(e *Expr) (lua.LValue, error) {
	if s.lua == nil {
		state := luavm.New(luavm.Options{Trusted: true, Print: s.sources.Print})
		s.lua = &interpreter{state, state.L.CreateTable(0, 4), map[string]map[string]lua.LValue{}}
		meta := state.L.CreateTable(0, 1)
		meta.RawSetString("__index", state.L.NewFunction(s.global))
		s.lua.env.Metatable = meta
	}
	result, err := s.lua.state.Eval(s.ctx, e.code, s.lua.env)
	return result, failure(e, err)
}

// asWritten takes out of a message what only the rewritten code has: a line with no file, and the prefix.
func asWritten(message string) string {
	return strings.Replace(strings.TrimPrefix(message, ":1: "), " to "+functionPrefix, " to ", 1)
}

// failure turns an error of Lua's into a Mistake, and lets a limit or a cancellation pass.
func failure(e *Expr, err error) error {
	failed, ok := errors.AsType[*luavm.Error](err)
	switch {
	case !ok || failed.Reason == luavm.Limit:
		return err
	case failed.Err != nil && failed.Reason != luavm.Panic:
		return failed.Err
	case failed.Reason == luavm.Exit:
		return Mistakef("%s calls os.exit; to end a playbook, use the fail step", quote(e.source))
	}
	return Mistakef("%s failed: %s", quote(e.source), asWritten(failed.Message))
}

// global resolves the names that are left after the rewrite: operators, called
// functions, and whatever the body of a function reads.
func (s *Scope) global(L *lua.LState) int {
	key := L.CheckString(2)
	name, called := strings.CutPrefix(key, functionPrefix)
	if _, isVariable := s.find(name); isVariable && !called {
		L.Push(s.pathValue(L, Path{name}, asValue))
		return 1
	}
	f, ours := operators[key]
	if !ours {
		f, ours = functions[name]
	}
	value := luavm.Global(L, name)
	if ours {
		value = L.NewFunction(func(L *lua.LState) int {
			L.Push(f(s, L))
			return 1
		})
	}
	if value == lua.LNil {
		raise(L, s.undefined(Path{name}, nil))
	}
	if called {
		s.lua.env.RawSetString(key, value)
	}
	L.Push(value)
	return 1
}

// raise fails the running Go function if err is not nil.
func raise(L *lua.LState, err error) {
	if err != nil {
		luavm.Raise(L, "script", err)
	}
}

func toLua(L *lua.LState, value any) lua.LValue {
	v, err := luavm.ToLua(L, value)
	if err != nil {
		raise(L, Mistakef("%v", err))
	}
	return v
}

func toGo(L *lua.LState, v lua.LValue) any {
	value, err := luavm.FromLua(v)
	if err != nil {
		raise(L, Mistakef("%v", err))
	}
	return value
}

// maxItems bounds the lists that an iterator or range gives.
const maxItems = 1_000_000

// fromLua converts a result. An iterator, as from gmatch, becomes the list of what it gives.
func (s *Scope) fromLua(e *Expr, result lua.LValue) (any, error) {
	if next, ok := result.(*lua.LFunction); ok {
		return s.collect(e, next)
	}
	value, err := luavm.FromLua(result)
	if err != nil {
		return nil, Mistakef("%s gives no usable value: %v", quote(e.source), err)
	}
	return value, nil
}

func (s *Scope) collect(e *Expr, next *lua.LFunction) (any, error) {
	items := s.lua.state.L.NewTable()
	for n := 1; n <= maxItems; n++ {
		values, err := s.lua.state.Call(s.ctx, next)
		if err != nil {
			return nil, failure(e, err)
		}
		if len(values) == 0 || values[0] == lua.LNil {
			return s.fromLua(e, items)
		}
		item := values[0]
		if len(values) > 1 {
			captures := s.lua.state.L.CreateTable(len(values), 0)
			for _, v := range values {
				captures.Append(v)
			}
			item = captures
		}
		items.RawSetInt(n, item)
	}
	return nil, &luavm.Error{Reason: luavm.Limit, Message: quote(e.source) + " gives more than a million items"}
}
