package luavm

import (
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

var stringLibrary = newLibrary(functions{
	"byte":    stringByte,
	"char":    stringChar,
	"find":    stringFind,
	"format":  stringFormat,
	"gmatch":  stringGmatch,
	"gsub":    stringGsub,
	"len":     func(L *lua.LState) int { return push(L, lua.LNumber(len(checkString(L, 1)))) },
	"lower":   bytewise(func(b []byte) { flipCase(b, 'A', 'Z') }),
	"match":   stringMatch,
	"rep":     stringRep,
	"reverse": bytewise(slices.Reverse[[]byte]),
	"sub":     stringSub,
	"upper":   bytewise(func(b []byte) { flipCase(b, 'a', 'z') }),
})

// bytewise changes a copy of the string. Go's own functions would damage text that is not UTF-8.
func bytewise(change func([]byte)) lua.LGFunction {
	return func(L *lua.LState) int {
		text := checkString(L, 1)
		spend(L, len(text)/16)
		b := []byte(text)
		change(b)
		return push(L, lua.LString(b))
	}
}

func flipCase(b []byte, first, last byte) {
	for i, c := range b {
		if first <= c && c <= last {
			b[i] ^= 'a' - 'A'
		}
	}
}

// fromStart turns a position counted from the end, -1 for the last byte, into one from the start.
func fromStart(pos int, text string) int {
	if pos < 0 {
		return max(pos+len(text)+1, 0)
	}
	return pos
}

// offsets turns Lua's inclusive positions into the bounds of a slice.
func offsets(text string, first, last int) (start, end int) {
	end = min(fromStart(last, text), len(text))
	return min(max(fromStart(first, text)-1, 0), end), end
}

func stringSub(L *lua.LState) int {
	text := checkString(L, 1)
	start, end := offsets(text, checkInt(L, 2), optInt(L, 3, -1))
	return push(L, substring(L, text, start, end))
}

func stringByte(L *lua.LState) int {
	text, first := checkString(L, 1), optInt(L, 2, 1)
	start, end := offsets(text, first, optInt(L, 3, first))
	if end-start >= maxResults {
		fail(L, "string slice too long")
	}
	spend(L, end-start)
	for i := start; i < end; i++ {
		L.Push(lua.LNumber(text[i]))
	}
	return end - start
}

func stringChar(L *lua.LState) int {
	b := make([]byte, L.GetTop())
	for i := range b {
		code := checkInt(L, i+1)
		if code < 0 || code > 255 {
			L.ArgError(i+1, "invalid value")
		}
		b[i] = byte(code)
	}
	return push(L, lua.LString(b))
}

func stringRep(L *lua.LState) int {
	text, count := checkString(L, 1), checkInt(L, 2)
	if text == "" || count <= 0 {
		return push(L, lua.LString(""))
	}
	reserveString(L, len(text)*min(count, maxString(L)/len(text)+1))
	return push(L, lua.LString(strings.Repeat(text, count)))
}
