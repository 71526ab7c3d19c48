package luavm

import (
	"maps"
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
