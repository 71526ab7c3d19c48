package luavm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// maxTraceback lines show where an error came from; a stack overflow would give thousands.
const maxTraceback = 22

var borrowedDebug = borrowed(lua.OpenDebug, "getmetatable", "setmetatable", "getupvalue", "setupvalue")

var debugLibrary = newLibrary(functions{"getinfo": debugGetInfo, "traceback": debugTraceback})

func debugTraceback(L *lua.LState) int {
	var lines []string
	if L.GetTop() > 0 {
		// An error with a kind passes through whole, as any table does in Lua.
		if !lua.LVCanConvToString(L.Get(1)) {
			return push(L, L.Get(1))
		}
		lines = append(lines, checkString(L, 1))
	}
	lines = append(lines, "stack traceback:")
	skip := optInt(L, 2, 1)
	for f := range threadOf(L).frames() {
		if skip--; skip >= 0 || f.fn.IsG {
			continue
		}
		if len(lines) > maxTraceback {
			lines = append(lines, "\t...")
			break
		}
		within := "main chunk"
		if start := f.fn.Proto.LineDefined; start > 0 {
			within = fmt.Sprintf("function <%s:%d>", f.file, start)
		}
		lines = append(lines, fmt.Sprintf("\t%s:%d: in %s", f.file, f.line, within))
	}
	text := strings.Join(lines, "\n")
	reserveString(L, len(text))
	return push(L, lua.LString(text))
}

func debugGetInfo(L *lua.LState) int {
	if fn, ok := L.Get(1).(*lua.LFunction); ok {
		return push(L, frameInfo(L, frame{fn: fn}))
	}
	level := checkInt(L, 1)
	for f := range threadOf(L).frames() {
		if level--; level < 0 {
			return push(L, frameInfo(L, f))
		}
	}
	return push(L, lua.LNil)
}

func frameInfo(L *lua.LState, f frame) lua.LValue {
	info := map[string]any{"func": f.fn, "what": "C", "source": "=[C]", "short_src": "[C]", "currentline": -1, "linedefined": -1}
	if proto := f.fn.Proto; proto != nil {
		info["what"], info["linedefined"] = "Lua", proto.LineDefined
		info["source"], info["short_src"] = "@"+proto.SourceName, proto.SourceName
		if proto.LineDefined == 0 {
			info["what"] = "main"
		}
	}
	if f.line > 0 {
		info["currentline"] = f.line
	}
	t, _ := ToLua(L, info) // each value has a Lua form
	return t
}
