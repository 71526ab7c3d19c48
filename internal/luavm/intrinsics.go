package luavm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// An intrinsic names a function that rewritten code uses. It is compiled as a
// string constant, which link then replaces, so it needs no global name and
// works under any environment.
type intrinsic string

const (
	intrinsicMark = "\x00\xfftscript intrinsic\xff\x00"

	passValues   intrinsic = intrinsicMark + "pass"
	loopBound    intrinsic = intrinsicMark + "bound"
	concatenate  intrinsic = intrinsicMark + "concatenate"
	setIndex     intrinsic = intrinsicMark + "set"
	newKey       intrinsic = intrinsicMark + "key"
	appendValues intrinsic = intrinsicMark + "append"
)

var intrinsics = map[intrinsic]lua.LValue{
	passValues:   goFunction((*lua.LState).GetTop),
	loopBound:    goFunction(runLoopBound),
	concatenate:  goFunction(runConcatenate),
	setIndex:     goFunction(runSetIndex),
	newKey:       goFunction(runNewKey),
	appendValues: goFunction(runAppendValues),
}

func runLoopBound(L *lua.LState) int {
	n, ok := toNumber(L.Get(1))
	if !ok {
		fail(L, "'for' needs numbers, got %s", describe(L.Get(1)))
	}
	return push(L, lua.LNumber(n))
}

func runSetIndex(L *lua.LState) int {
	object, key, value := L.Get(1), L.Get(2), L.Get(3)
	t, isTable := object.(*lua.LTable)
	if i, ok := listIndex(key); ok && isTable && value == lua.LNil && t.Metatable == lua.LNil {
		clearItem(t, i)
		return 0
	}
	if isTable {
		makeRoom(L, t, key)
	}
	L.SetTable(object, key, value)
	return 0
}

// clearItem leaves no nil at the end of the array, where each # would scan it again.
func clearItem(t *lua.LTable, i int) {
	size := tableArray(t).Len()
	if i <= size {
		t.RawSetInt(i, lua.LNil)
	}
	for ; size > 0 && t.RawGetInt(size) == lua.LNil; size-- {
		t.Remove(size)
	}
}

func runNewKey(L *lua.LState) int {
	if i, ok := listIndex(L.Get(1)); ok {
		reserve(L, i*slotBytes)
	}
	return 1
}

func runAppendValues(L *lua.LState) int {
	t, count := L.CheckTable(1), L.CheckInt(2)
	for i := 3; i <= L.GetTop(); i++ {
		t.RawSetInt(count+i-2, L.Get(i))
	}
	return push(L, t)
}

// runConcatenate joins its arguments from the right, as .. does.
func runConcatenate(L *lua.LState) int {
	for top := L.GetTop(); top > 1; top = L.GetTop() {
		first := top + 1
		for first > 1 && isText(L.Get(first-1)) {
			first--
		}
		if first < top {
			L.Replace(first, joinArguments(L, first))
			L.SetTop(first)
			continue
		}
		left, right := L.Get(top-1), L.Get(top)
		handler := binaryHandler(L, "__concat", left, right)
		if handler == lua.LNil {
			if isText(left) {
				left = right
			}
			fail(L, "attempt to concatenate a %s value", left.Type())
		}
		L.Insert(handler, top-1)
		L.Call(2, 1)
	}
	return 1
}

func binaryHandler(L *lua.LState, event string, left, right lua.LValue) lua.LValue {
	if handler := L.GetMetaField(left, event); handler != lua.LNil {
		return handler
	}
	return L.GetMetaField(right, event)
}

func joinArguments(L *lua.LState, first int) lua.LString {
	parts, size := make([]string, 0, 8), 0
	for i := first; i <= L.GetTop(); i++ {
		part, _ := Text(L.Get(i))
		parts, size = append(parts, part), size+len(part)
	}
	reserveString(L, size)
	return lua.LString(strings.Join(parts, ""))
}
