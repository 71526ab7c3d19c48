package luavm

import (
	"sort"

	lua "github.com/yuin/gopher-lua"
)

var tableLibrary = newLibrary(functions{
	"concat": tableConcat,
	"getn":   func(L *lua.LState) int { return push(L, lua.LNumber(L.CheckTable(1).Len())) },
	"insert": tableInsert,
	"maxn":   tableMaxN,
	"remove": tableRemove,
	"sort":   tableSort,
	"unpack": baseUnpack,
})

// itemAt is t[i] for any i; RawGetInt looks only in the array.
func itemAt(t *lua.LTable, i int) lua.LValue {
	if 1 <= i && i <= maxListItems {
		return t.RawGetInt(i)
	}
	return t.RawGetH(lua.LNumber(i))
}

func tableConcat(L *lua.LState) int {
	t, separator := L.CheckTable(1), optString(L, 2, "")
	out := builder{L: L}
	for i, last := optInt(L, 3, 1), optInt(L, 4, t.Len()); i <= last; i++ {
		text, ok := Text(itemAt(t, i))
		if !ok {
			fail(L, "invalid value (%s) at index %d in table for 'concat'", itemAt(t, i).Type(), i)
		}
		out.add(text)
		if i < last {
			out.add(separator)
		}
	}
	return push(L, out.value())
}

func tableInsert(L *lua.LState) int {
	t := L.CheckTable(1)
	end := t.Len() + 1
	pos := end
	switch L.GetTop() {
	case 2:
	case 3:
		pos = checkInt(L, 2)
	default:
		fail(L, "wrong number of arguments to 'insert'")
	}
	makeRoom(L, t, lua.LNumber(max(pos, end)))
	if 1 <= pos && pos < end {
		reserve(L, (end-pos)*slotBytes/8)
		t.Insert(pos, L.Get(-1))
		return 0
	}
	for i := end; i > pos; i-- {
		spend(L, 4)
		t.RawSetInt(i, itemAt(t, i-1))
	}
	t.RawSetInt(pos, L.Get(-1))
	return 0
}

func tableRemove(L *lua.LState) int {
	t := L.CheckTable(1)
	length := t.Len()
	pos := optInt(L, 2, length)
	if pos < 1 || pos > length {
		return 0
	}
	reserve(L, (length-pos)*slotBytes/8)
	return push(L, t.Remove(pos))
}

func tableMaxN(L *lua.LState) int {
	t := L.CheckTable(1)
	largest := lua.LNumber(t.Len())
	spend(L, len(keysEverSet(t)))
	for _, key := range keysEverSet(t) {
		if n, ok := key.(lua.LNumber); ok && t.RawGetH(key) != lua.LNil {
			largest = max(largest, n)
		}
	}
	return push(L, largest)
}

func tableSort(L *lua.LState) int {
	t, less := L.CheckTable(1), L.OptFunction(2, nil)
	items := make([]lua.LValue, t.Len())
	for i := range items {
		items[i] = t.RawGetInt(i + 1)
	}
	sort.Slice(items, func(i, j int) bool {
		spend(L, 1)
		if less == nil {
			return L.LessThan(items[i], items[j])
		}
		L.Call(push(L, less, items[i], items[j])-1, 1)
		defer L.Pop(1)
		return L.ToBool(-1)
	})
	for i, v := range items {
		t.RawSetInt(i+1, v)
	}
	return 0
}
