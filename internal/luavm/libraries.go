package luavm

import (
	"maps"
	"math"
	"slices"

	lua "github.com/yuin/gopher-lua"
)

// A library is a list of functions that all states share, each in its own table.
type library []libraryEntry

type libraryEntry struct {
	name string
	fn   *lua.LFunction
}

type functions map[string]lua.LGFunction

func newLibrary(fns functions) library {
	var lib library
	for _, name := range slices.Sorted(maps.Keys(fns)) {
		lib = append(lib, libraryEntry{name: name, fn: goFunction(fns[name])})
	}
	return lib
}

// borrowed returns those of gopher-lua's own functions that are right as they are.
func borrowed(open lua.LGFunction, names ...string) library {
	L := lua.NewState(threadOptions)
	defer L.Close()
	open(L)
	fns := functions{}
	for _, name := range names {
		fns[name] = L.GetField(L.Get(-1), name).(*lua.LFunction).GFunction
	}
	return newLibrary(fns)
}

func fill(t *lua.LTable, libs ...library) *lua.LTable {
	for _, lib := range libs {
		for _, entry := range lib {
			t.RawSetString(entry.name, entry.fn)
		}
	}
	return t
}

func (s *State) newTable(libs ...library) *lua.LTable {
	size := 1
	for _, lib := range libs {
		size += len(lib)
	}
	return fill(s.L.CreateTable(0, size), libs...)
}

func (s *State) register(name string, t *lua.LTable) *lua.LTable {
	s.L.G.Global.RawSetString(name, t)
	s.loaded.RawSetString(name, t)
	return t
}

func (s *State) openLibraries() {
	s.loaded, s.preload = s.newTable(), s.newTable()
	s.L.G.Registry.RawSetString("_LOADED", s.loaded) // where module looks
	globals := s.register("_G", fill(s.L.G.Global, baseLibrary, borrowedBase, loadLibrary))
	globals.RawSetString("_VERSION", lua.LString("Lua 5.1"))

	packages := s.register("package", s.newTable(packageLibrary))
	packages.RawSetString("loaded", s.loaded)
	packages.RawSetString("preload", s.preload)
	packages.RawSetString("path", lua.LString(modulePath))

	stringMeta := s.newTable(stringArithmetic)
	stringMeta.RawSetString("__index", s.register("string", s.newTable(stringLibrary)))
	s.L.SetMetatable(lua.LString(""), stringMeta)

	numbers := s.register("math", s.newTable(mathLibrary))
	numbers.RawSetString("pi", lua.LNumber(math.Pi))
	numbers.RawSetString("huge", lua.LNumber(math.Inf(1)))

	s.register("table", s.newTable(tableLibrary))
	s.register("coroutine", s.newTable(coroutineLibrary))
	system := s.register("os", s.newTable(osLibrary))
	if s.opts.Trusted {
		fill(globals, loadFileLibrary)
		fill(system, trustedOSLibrary)
		s.register("debug", s.newTable(debugLibrary, borrowedDebug))
		s.openIO()
	}
}
