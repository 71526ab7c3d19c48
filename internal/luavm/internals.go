package luavm

import (
	"fmt"
	"iter"
	"reflect"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// This file holds all that we know of gopher-lua's private layout. Private fields
// are only read, and the tests fail if a new version moves one.

// maxListItems is the longest list. gopher-lua keeps every whole key below
// MaxArrayIndex in one array, so by default t[6e7] = true takes a gigabyte.
const maxListItems = 2_000_000

var errLongList = fmt.Errorf("a list may hold %d items at most", maxListItems)

// The setting is gopher-lua's only one for this, and holds for the whole process.
func init() { lua.MaxArrayIndex = maxListItems + 1 }

// listIndex returns the key as an index, if it is one that a table keeps in its array.
func listIndex(key lua.LValue) (int, bool) {
	n, ok := key.(lua.LNumber)
	return int(n), ok && n >= 1 && n <= maxListItems && n == lua.LNumber(int(n))
}

// field returns what reads a field through a pointer of the given type, and the field's own type.
func field(pointer reflect.Type, name string) (func(reflect.Value) reflect.Value, reflect.Type) {
	f, _ := pointer.Elem().FieldByName(name)
	return func(p reflect.Value) reflect.Value { return p.Elem().Field(f.Index[0]) }, f.Type
}

func tableField(name string) func(*lua.LTable) reflect.Value {
	read, _ := field(reflect.TypeFor[*lua.LTable](), name)
	return func(t *lua.LTable) reflect.Value { return read(reflect.ValueOf(t)) }
}

var (
	tableArray, tableNames, tableKeys = tableField("array"), tableField("strdict"), tableField("keys")

	currentFrame, frameType = field(reflect.TypeFor[*lua.LState](), "currentFrame")
	frameParent, _          = field(frameType, "Parent")
	frameFunction, _        = field(frameType, "Fn")
	framePC, _              = field(frameType, "Pc")
)

func hasRoomForNames(t *lua.LTable) bool { return !tableNames(t).IsNil() }

func isBeyondArray(t *lua.LTable, key lua.LValue) bool {
	i, ok := listIndex(key)
	return ok && i > tableArray(t).Len()
}

func valuesOf(slice reflect.Value) []lua.LValue {
	return unsafe.Slice((*lua.LValue)(slice.UnsafePointer()), slice.Len())
}

// keysEverSet includes the keys of deleted fields, which a table never forgets.
func keysEverSet(t *lua.LTable) []lua.LValue { return valuesOf(tableKeys(t)) }

// registers returns a thread's stack of values, whose unused slots are nil.
func registers(L *lua.LState) []lua.LValue {
	return valuesOf(reflect.ValueOf(L).Elem().FieldByName("reg").Elem().FieldByName("array"))
}

// A frame is one running function. That of a Go function has no file or line.
type frame struct {
	fn   *lua.LFunction
	pc   int
	file string
	line int
}

// callFrames yields a thread's frames, the innermost first. GetStack would
// take quadratic time, and loses its way at a tail call.
func callFrames(L *lua.LState) iter.Seq[frame] {
	return func(yield func(frame) bool) {
		for p := currentFrame(reflect.ValueOf(L)); !p.IsNil(); p = frameParent(p) {
			f := frame{fn: (*lua.LFunction)(frameFunction(p).UnsafePointer())}
			if proto := f.fn.Proto; proto != nil {
				f.pc = max(int(framePC(p).Int())-1, 0)
				f.file, f.line = proto.SourceName, proto.DbgSourcePositions[f.pc]
			}
			if !yield(f) {
				return
			}
		}
	}
}

// calledName says what the running instruction tries to call.
func calledName(L *lua.LState) string {
	for f := range callFrames(L) {
		if f.fn.IsG {
			break
		}
		for _, call := range f.fn.Proto.DbgCalls {
			if call.Pc == f.pc && call.Name != "?" {
				return "'" + call.Name + "'"
			}
		}
		break
	}
	return "a value"
}
