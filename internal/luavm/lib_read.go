package luavm

import (
	"bufio"
	"errors"
	"io"
	"math"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func checkReader(L *lua.LState) *bufio.Reader {
	f := checkFile(L)
	if f.handle == nil {
		fail(L, "a script has no standard input: open a file, or take a variable")
	}
	return f.reader
}

func fileRead(L *lua.LState) int {
	r := checkReader(L)
	if L.GetTop() == 1 {
		L.Push(lua.LString("*l"))
	}
	formats := arguments(L, 2)
	for i, format := range formats {
		v, err := readOne(L, r, format)
		if err != nil && !errors.Is(err, io.EOF) {
			return pushOutcome(L, err)
		}
		if L.Push(v); v == lua.LNil {
			return i + 1
		}
	}
	return len(formats)
}

// readOne gives nil at the end of the file.
func readOne(L *lua.LState, r *bufio.Reader, format lua.LValue) (lua.LValue, error) {
	if count, ok := format.(lua.LNumber); ok {
		if _, err := r.Peek(1); err != nil {
			return lua.LNil, err
		}
		return readBytes(L, r, int(min(count, math.MaxInt32)))
	}
	switch name := strings.TrimPrefix(ToString(format), "*"); {
	case strings.HasPrefix(name, "l"):
		return readLine(L, r)
	case strings.HasPrefix(name, "a"):
		return readBytes(L, r, math.MaxInt)
	case strings.HasPrefix(name, "n"):
		return readNumber(L, r)
	}
	fail(L, `invalid format for read: use "*l", "*a", "*n" or a number`)
	return lua.LNil, nil
}

func readBytes(L *lua.LState, r *bufio.Reader, count int) (lua.LValue, error) {
	var text strings.Builder
	_, err := io.CopyN(&text, r, int64(min(count, maxString(L)+1)))
	reserveString(L, text.Len())
	return lua.LString(text.String()), err
}

func readLine(L *lua.LState, r *bufio.Reader) (lua.LValue, error) {
	line := builder{L: L}
	for {
		part, err := r.ReadSlice('\n')
		line.add(string(part))
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
		case line.text.Len() == 0:
			return lua.LNil, err
		default:
			return lua.LString(strings.TrimSuffix(line.text.String(), "\n")), err
		}
	}
}

func readNumber(L *lua.LState, r *bufio.Reader) (lua.LValue, error) {
	var err error
	span := func(members string) string {
		out := builder{L: L}
		for {
			var next []byte
			if next, err = r.Peek(1); err != nil || strings.IndexByte(members, next[0]) < 0 {
				return out.text.String()
			}
			out.add(string(next))
			r.Discard(1)
		}
	}
	span(spaces)
	if n, ok := parseNumber(span("+-.0123456789eE")); ok {
		return lua.LNumber(n), err
	}
	return lua.LNil, err
}

func fileLines(L *lua.LState) int { return pushLineReader(L, false) }

func ioLines(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		L.Insert(stateOf(L).io.input, 1)
		return pushLineReader(L, false)
	}
	L.Replace(1, mustOpenPath(L, "r"))
	return pushLineReader(L, true)
}

func pushLineReader(L *lua.LState, closeAtEnd bool) int {
	f, r := checkFile(L), checkReader(L)
	return push(L, L.NewFunction(func(L *lua.LState) int {
		if f.closed {
			fail(L, "file is already closed")
		}
		line, err := readLine(L, r)
		if err != nil && !errors.Is(err, io.EOF) {
			fail(L, "%v", err)
		}
		if line == lua.LNil && closeAtEnd {
			stateOf(L).io.close(f)
		}
		return push(L, line)
	}))
}
