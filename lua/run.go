package lua

import (
	"errors"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/luavm"
)

// A run is one script on one host.
type run struct {
	script *Script
	env    Env
	state  *luavm.State

	module                 *glua.LTable // tscript
	sessionMeta, regexMeta *glua.LTable
	fixedMeta              map[string]*glua.LTable // by kind of fixedTable
	open                   []*session              // those that the script opened, oldest first
	secrets                []string                // those that the script has been given, or has named
	// heldBack is set under Check, once a change may have been left out.
	heldBack bool
}

func newRun(script *Script, env Env) *run {
	r := &run{script: script, env: env, fixedMeta: map[string]*glua.LTable{}}
	r.remember(env.Device.Password)
	r.remember(env.Device.EnablePassword)
	r.state = luavm.New(luavm.Options{Trusted: true, Print: env.Log, Modules: script.modules})
	r.module = r.members("")
	r.sessionMeta = methodsOf(r, "session", sessionMethods)
	r.state.L.SetGlobal("tscript", r.module)
	r.state.Preload("tscript", func(L *glua.LState) int {
		L.Push(r.module)
		return 1
	})
	return r
}

// close goes from the newest session to the oldest, since a hop runs inside
// an older one. A failed logout does not undo the work that was done, but one
// that discards lines does, and fails a run that has no other error.
func (r *run) close(outcome *error) {
	for _, s := range slices.Backward(r.open) {
		if e, ok := errors.AsType[*device.Error](s.device.Close()); ok && e.Kind == device.KindScript && *outcome == nil {
			*outcome = e
		}
	}
	r.state.Close()
}

// defineGlobals gives embedded code the names that a playbook's expressions
// have. A variable is converted only when it is read, as it may be large.
func (r *run) defineGlobals(borrowed *device.Session) {
	L := r.state.L
	r.heldBack = r.env.Device.Check
	if borrowed != nil {
		L.SetGlobal("session", r.sessionValue(&session{device: borrowed, borrowed: true, timeout: r.env.Device.Timeout}))
	}
	globals := L.G.Global
	own := map[string]bool{} // names that the code has read or assigned, whose nil must stay nil
	meta := r.onMissing(func(c *call, name string) glua.LValue {
		if own[name] {
			return glua.LNil
		}
		if value, ok := r.env.Vars[name]; ok {
			own[name] = true
			globals.RawSetString(name, c.toLua(value))
			return globals.RawGetString(name)
		}
		if slices.Contains([]string{"host", "password", "enable_password", "secret"}, name) {
			return c.L.GetField(r.module, name)
		}
		return glua.LNil
	})
	meta.RawSetString("__newindex", r.function("", func(c *call) glua.LValue {
		own[luavm.ToString(c.L.Get(2))] = true
		c.L.RawSet(globals, c.L.Get(2), c.L.Get(3))
		return nil
	}))
	globals.Metatable = meta
}

// onMissing returns a metatable that asks find for each field that a value lacks.
func (r *run) onMissing(find func(c *call, name string) glua.LValue) *glua.LTable {
	meta := r.state.L.CreateTable(0, 2)
	meta.RawSetString("__index", r.function("", func(c *call) glua.LValue {
		return find(c, luavm.ToString(c.L.Get(2)))
	}))
	return meta
}

// stopIfAsked comes before each operation.
func (r *run) stopIfAsked(L *glua.LState) {
	select {
	case <-r.env.Stop:
		luavm.Cancel(L, ErrStopped)
	default:
	}
}
