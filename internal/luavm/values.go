package luavm

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// ToString is Lua's tostring without metamethods. Use it instead of v.String,
// which spells numbers differently from Lua.
func ToString(v lua.LValue) string {
	if text, ok := Text(v); ok {
		return text
	}
	return v.String()
}

// Text returns what a value stands for where a string is wanted: a string, a
// number, or the message of an error from Raise.
func Text(v lua.LValue) (string, bool) {
	switch v := v.(type) {
	case lua.LString:
		return string(v), true
	case lua.LNumber:
		return formatNumber(float64(v)), true
	}
	if e := Raised(v); e != nil {
		return e.Message, true
	}
	return "", false
}

func isText(v lua.LValue) bool { return lua.LVCanConvToString(v) || Raised(v) != nil }

// describe names a value for an error message.
func describe(v lua.LValue) string {
	if text, ok := v.(lua.LString); ok {
		return fmt.Sprintf("the string %.40q", string(text))
	}
	return "a " + v.Type().String() + " value"
}

// formatNumber is C's %.14g.
func formatNumber(n float64) string {
	switch {
	case math.IsNaN(n):
		return "nan"
	case math.IsInf(n, 1):
		return "inf"
	case math.IsInf(n, -1):
		return "-inf"
	case n != 0 && n == math.Trunc(n) && math.Abs(n) < 1e14:
		return strconv.FormatInt(int64(n), 10)
	}
	return strconv.FormatFloat(n, 'g', 14, 64)
}

const spaces = " \t\n\v\f\r"

// parseNumber is C's strtod on the whole text: 010 is ten, and 1_000 is no number.
func parseNumber(text string) (float64, bool) {
	text = strings.Trim(text, spaces)
	if strings.Contains(text, "_") {
		return 0, false
	}
	if strings.ContainsAny(text, "xX") && !strings.ContainsAny(text, "pP") {
		text += "p0"
	}
	n, err := strconv.ParseFloat(text, 64)
	return n, err == nil || errors.Is(err, strconv.ErrRange)
}

func toNumber(v lua.LValue) (float64, bool) {
	switch v := v.(type) {
	case lua.LNumber:
		return float64(v), true
	case lua.LString:
		return parseNumber(string(v))
	}
	return 0, false
}

func push(L *lua.LState, values ...lua.LValue) int {
	for _, v := range values {
		L.Push(v)
	}
	return len(values)
}

// arguments returns those from the first on.
func arguments(L *lua.LState, first int) []lua.LValue {
	values := make([]lua.LValue, max(L.GetTop()-first+1, 0))
	for i := range values {
		values[i] = L.Get(first + i)
	}
	return values
}

// The checks below convert between numbers and strings as Lua does, which gopher-lua's own do not.

func checkString(L *lua.LState, n int) string {
	text, ok := Text(L.Get(n))
	if !ok {
		L.TypeError(n, lua.LTString)
	}
	return text
}

func optString(L *lua.LState, n int, absent string) string {
	if L.Get(n) == lua.LNil {
		return absent
	}
	return checkString(L, n)
}

func checkNumber(L *lua.LState, n int) float64 {
	number, ok := toNumber(L.Get(n))
	if !ok {
		L.TypeError(n, lua.LTNumber)
	}
	return number
}

// checkInt clamps, so that the sum of two results cannot overflow.
func checkInt(L *lua.LState, n int) int {
	const largest = min(1<<53, math.MaxInt/2)
	number := checkNumber(L, n)
	if math.IsNaN(number) {
		return 0
	}
	return int(max(-largest, min(number, largest)))
}

func optInt(L *lua.LState, n, absent int) int {
	if L.Get(n) == lua.LNil {
		return absent
	}
	return checkInt(L, n)
}
