package luavm

import (
	"math"
	"slices"
	"sync"

	lua "github.com/yuin/gopher-lua"
)

// A builtin is one of Lua's own globals. Together they take more memory than the rest of a
// host, so a state defines each when it first loads code that can reach it.
type builtin struct {
	name    string
	trusted bool // only a trusted state has it
	value   lua.LValue
	open    func(*State) *lua.LTable // for a library, in place of value
}

// A builtinSet has a bit for each index in builtins.
type builtinSet uint64

const everyBuiltin = ^builtinSet(0)

var (
	builtins []builtin
	// builtinsBehind gives what code can reach if it holds a name.
	builtinsBehind = map[string]builtinSet{}
)

func init() {
	builtins = []builtin{
		{name: "_G", open: func(s *State) *lua.LTable { return s.L.G.Global }},
		{name: "_VERSION", value: lua.LString("Lua 5.1")},
		{name: "package", open: (*State).openPackage},
		{name: "string", open: (*State).openString},
		{name: "math", open: (*State).openMath},
		{name: "table", open: func(s *State) *lua.LTable { return s.newTable(tableLibrary) }},
		{name: "coroutine", open: func(s *State) *lua.LTable { return s.newTable(coroutineLibrary) }},
		{name: "os", open: (*State).openOS},
		{name: "io", trusted: true, open: (*State).openIO},
		{name: "debug", trusted: true, open: func(s *State) *lua.LTable { return s.newTable(debugLibrary, borrowedDebug) }},
	}
	for _, entry := range slices.Concat(baseLibrary, borrowedBase, loadLibrary) {
		builtins = append(builtins, builtin{name: entry.name, value: entry.fn})
	}
	for _, entry := range loadFileLibrary {
		builtins = append(builtins, builtin{name: entry.name, trusted: true, value: entry.fn})
	}
	for i, b := range builtins {
		builtinsBehind[b.name] = 1 << i
	}
	builtinsBehind["getmetatable"] |= builtinsBehind["string"]
	// Through these, code finds globals that it does not name.
	for _, name := range []string{"_G", "getfenv", "package", "module", "debug"} {
		builtinsBehind[name] = everyBuiltin
	}
}

// IsBuiltin reports whether Lua, trusted or not as given, has the global name.
func IsBuiltin(name string, trusted bool) bool {
	return slices.ContainsFunc(builtins, func(b builtin) bool { return b.name == name && (trusted || !b.trusted) })
}

// Global returns a global's value, also that of a builtin which no code has named.
func Global(L *lua.LState, name string) lua.LValue {
	stateOf(L).define(builtinsBehind[name])
	return L.GetGlobal(name)
}

// builtinsIn counts every string of the code as a name.
func builtinsIn(proto *lua.FunctionProto) (set builtinSet) {
	for _, constant := range proto.Constants {
		if name, ok := constant.(lua.LString); ok {
			set |= builtinsBehind[string(name)]
		}
	}
	for _, inner := range proto.FunctionPrototypes {
		set |= builtinsIn(inner)
	}
	return set
}

func (s *State) startGlobals() {
	// gopher-lua's own two tables have room for 96 names.
	s.L.G.Global, s.L.G.Registry = s.newTable(), s.newTable()
	s.L.Env = s.L.G.Global
	s.loaded, s.preload = s.newTable(), s.newTable()
	s.L.G.Registry.RawSetString("_LOADED", s.loaded) // where module looks
	s.L.SetMetatable(lua.LString(""), sharedStringMeta())
}

func (s *State) define(set builtinSet) {
	if set &^= s.defined; set == 0 {
		return
	}
	s.defined |= set
	for i, b := range builtins {
		if set&(1<<i) == 0 || b.trusted && !s.opts.Trusted {
			continue
		}
		if b.open != nil {
			b.value = b.open(s)
			s.loaded.RawSetString(b.name, b.value)
		}
		s.L.G.Global.RawSetString(b.name, b.value)
	}
}

func (s *State) openPackage() *lua.LTable {
	t := s.newTable(packageLibrary)
	t.RawSetString("loaded", s.loaded)
	t.RawSetString("preload", s.preload)
	t.RawSetString("path", lua.LString(modulePath))
	return t
}

// sharedStringMeta gives strings their methods in each state whose code cannot get hold of
// the string library, and so cannot change it.
var sharedStringMeta = sync.OnceValue(func() *lua.LTable {
	s := &State{L: lua.NewState(threadOptions)}
	defer s.L.Close()
	return s.stringMeta(s.newTable(stringLibrary))
})

func (s *State) openString() *lua.LTable {
	t := s.newTable(stringLibrary)
	s.L.SetMetatable(lua.LString(""), s.stringMeta(t))
	return t
}

func (s *State) stringMeta(methods *lua.LTable) *lua.LTable {
	meta := s.newTable(stringArithmetic)
	meta.RawSetString("__index", methods)
	return meta
}

func (s *State) openMath() *lua.LTable {
	t := s.newTable(mathLibrary)
	t.RawSetString("pi", lua.LNumber(math.Pi))
	t.RawSetString("huge", lua.LNumber(math.Inf(1)))
	return t
}

func (s *State) openOS() *lua.LTable {
	if s.opts.Trusted {
		return s.newTable(osLibrary, trustedOSLibrary)
	}
	return s.newTable(osLibrary)
}
