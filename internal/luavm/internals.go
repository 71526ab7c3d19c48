package luavm

import (
	"reflect"

	lua "github.com/yuin/gopher-lua"
)

const maxListItems = 2_000_000

var errLongList = errTooLarge

func listIndex(key lua.LValue) (int, bool) {
	n, ok := key.(lua.LNumber)
	return int(n), ok && n >= 1 && n <= maxListItems && n == lua.LNumber(int(n))
}

func hasRoomForNames(t *lua.LTable) bool {
	return !reflect.ValueOf(t).Elem().FieldByName("strdict").IsNil()
}
