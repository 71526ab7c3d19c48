package luavm

import (
	"fmt"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

const (
	// maxResults is how many values one call may return, as in Lua.
	maxResults = 8000
	// printSteps stops an endless loop that prints after about a million lines.
	printSteps = 200
)

var borrowedBase = borrowed(lua.OpenBase, "getfenv", "setfenv", "getmetatable", "rawequal", "rawget", "type", "module", "newproxy")

var baseLibrary = newLibrary(functions{
	"assert":         baseAssert,
	"collectgarbage": baseCollectGarbage,
	"error":          baseError,
	"ipairs":         func(L *lua.LState) int { return push(L, nextItem, L.CheckTable(1), lua.LNumber(0)) },
	"next":           baseNext,
	"pairs":          func(L *lua.LState) int { return push(L, nextField, L.CheckTable(1), lua.LNil) },
	"pcall":          basePcall,
	"print":          Print,
	"rawset":         baseRawSet,
	"select":         baseSelect,
	"setmetatable":   baseSetMetatable,
	"tonumber":       baseToNumber,
	"tostring":       func(L *lua.LState) int { return push(L, display(L, L.CheckAny(1))) },
	"unpack":         baseUnpack,
	"xpcall":         baseXpcall,
})

var nextItem, nextField = goFunction(baseNextItem), goFunction(baseNext)

func baseNextItem(L *lua.LState) int {
	i := L.CheckInt(2) + 1
	if v := L.CheckTable(1).RawGetInt(i); v != lua.LNil {
		return push(L, lua.LNumber(i), v)
	}
	return 0
}

func baseNext(L *lua.LState) int {
	t, key := L.CheckTable(1), L.Get(2)
	// If table.remove has shortened the array meanwhile, Next would skip a field.
	if isBeyondArray(t, key) {
		key = lua.LNil
		if n := tableArray(t).Len(); n > 0 {
			key = lua.LNumber(n)
		}
	}
	key, v := t.Next(key)
	if key == lua.LNil {
		return push(L, lua.LNil)
	}
	return push(L, key, v)
}

func baseAssert(L *lua.LState) int {
	if lua.LVAsBool(L.CheckAny(1)) {
		return L.GetTop()
	}
	message := L.Get(2)
	if message == lua.LNil {
		message = lua.LString("assertion failed!")
	}
	e := thrown(L, withPlace(L, message, 1))
	if e.Kind == "" {
		e.Kind = "assert"
	}
	panic(e)
}

func baseError(L *lua.LState) int {
	e := thrown(L, withPlace(L, L.Get(1), optInt(L, 2, 1)))
	e.Meant = e.Err == nil
	panic(e)
}

// withPlace puts before a message the place of the function that is level calls up.
func withPlace(L *lua.LState, message lua.LValue, level int) lua.LValue {
	if level <= 0 || !lua.LVCanConvToString(message) {
		return message
	}
	text := ToString(message)
	for f := range threadOf(L).frames() {
		if level == 0 && f.line > 0 {
			text = fmt.Sprintf("%s:%d: %s", f.file, f.line, text)
		}
		if level--; level < 0 {
			break
		}
	}
	reserveString(L, len(text))
	return lua.LString(text)
}

// baseCollectGarbage never runs Go's collector, which all hosts share.
func baseCollectGarbage(L *lua.LState) int {
	if optString(L, 1, "collect") != "count" {
		return push(L, lua.LNumber(0))
	}
	held := stateOf(L).bytesHeld()
	spend(L, int(held/slotBytes))
	return push(L, lua.LNumber(held)/1024)
}

// display is tostring.
func display(L *lua.LState, v lua.LValue) lua.LValue {
	if handler := L.GetMetaField(v, "__tostring"); handler != lua.LNil {
		L.Call(push(L, handler, v)-1, 1)
		defer L.Pop(1)
		return L.Get(-1)
	}
	return lua.LString(ToString(v))
}

// Print is Lua's print, which hands its line to Options.Print.
func Print(L *lua.LState) int {
	line := builder{L: L}
	for i, v := range arguments(L, 1) {
		if i > 0 {
			line.add("\t")
		}
		line.add(ToString(display(L, v)))
	}
	write(L, line.text.String()+"\n")
	return 0
}

// write passes on whole lines, and keeps the rest for later.
func write(L *lua.LState, text string) {
	s := stateOf(L)
	checkStringSize(L, s.unprinted.Len()+len(text)-1)
	spend(L, len(text)/8)
	if end := strings.LastIndexByte(text, '\n'); end >= 0 {
		spend(L, printSteps)
		s.unprinted.WriteString(text[:end])
		s.printLine()
		text = text[end+1:]
	}
	s.unprinted.WriteString(text)
}

func (s *State) printLine() {
	text := s.unprinted.String()
	s.unprinted.Reset()
	if s.opts.Print != nil {
		s.opts.Print(text)
	}
}

func (s *State) flushOutput() {
	if s.unprinted.Len() > 0 {
		s.printLine()
	}
}

func baseRawSet(L *lua.LState) int {
	t := L.CheckTable(1)
	makeRoom(L, t, L.CheckAny(2))
	L.RawSet(t, L.Get(2), L.CheckAny(3))
	return push(L, t)
}

func baseSelect(L *lua.LState) int {
	count := L.GetTop() - 1
	if L.Get(1) == lua.LString("#") {
		return push(L, lua.LNumber(count))
	}
	n := checkInt(L, 1)
	if n < 0 {
		n += count + 1
	}
	if n < 1 {
		L.ArgError(1, "index out of range")
	}
	return max(count-n+1, 0)
}

func baseSetMetatable(L *lua.LState) int {
	t := L.CheckTable(1)
	L.CheckTypes(2, lua.LTNil, lua.LTTable)
	if L.GetMetaField(t, "__metatable") != lua.LNil {
		fail(L, "cannot change a protected metatable")
	}
	t.Metatable = L.Get(2)
	return push(L, t)
}

func baseToNumber(L *lua.LState) int {
	switch base := optInt(L, 2, 10); {
	case base == 10:
		if n, ok := toNumber(L.CheckAny(1)); ok {
			return push(L, lua.LNumber(n))
		}
	case base < 2 || base > 36:
		L.ArgError(2, "base out of range")
	default:
		digits := strings.ToLower(strings.Trim(checkString(L, 1), spaces))
		if base == 16 {
			digits = strings.TrimPrefix(digits, "0x")
		}
		if n, err := strconv.ParseUint(digits, base, 64); err == nil {
			return push(L, lua.LNumber(n))
		}
	}
	return push(L, lua.LNil)
}

func baseUnpack(L *lua.LState) int {
	t := L.CheckTable(1)
	first, last := optInt(L, 2, 1), optInt(L, 3, t.Len())
	count := max(last-first+1, 0)
	if count >= maxResults {
		fail(L, "too many results to unpack")
	}
	spend(L, count)
	for i := range count {
		L.Push(itemAt(t, first+i))
	}
	return count
}
