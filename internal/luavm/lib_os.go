package luavm

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	lua "github.com/yuin/gopher-lua"
)

var osLibrary = newLibrary(functions{
	"clock":    func(L *lua.LState) int { return push(L, lua.LNumber(time.Since(started).Seconds())) },
	"date":     osDate,
	"difftime": func(L *lua.LState) int { return push(L, lua.LNumber(checkInt(L, 1)-optInt(L, 2, 0))) },
	"exit":     osExit,
	"time":     osTime,
})

var trustedOSLibrary = newLibrary(functions{
	"execute": osExecute,
	"getenv":  osGetenv,
	"remove":  func(L *lua.LState) int { return pushOutcome(L, os.Remove(checkString(L, 1))) },
	"rename":  func(L *lua.LState) int { return pushOutcome(L, os.Rename(checkString(L, 1), checkString(L, 2))) },
	"tmpname": osTmpName,
})

var started = time.Now()

func osExit(L *lua.LState) int {
	code := 0
	if v := L.Get(1); v == lua.LFalse {
		code = 1
	} else if v != lua.LTrue {
		code = optInt(L, 1, 0)
	}
	stop(L, &Error{Reason: Exit, ExitCode: code, Message: fmt.Sprintf("the script called os.exit(%d)", code)})
	return 0
}

func osGetenv(L *lua.LState) int {
	if value, ok := os.LookupEnv(checkString(L, 1)); ok {
		return push(L, lua.LString(value))
	}
	return push(L, lua.LNil)
}

func osTmpName(L *lua.LState) int {
	spend(L, fileSteps)
	f, err := os.CreateTemp("", "lua_")
	if err == nil {
		err = f.Close()
	}
	if err != nil {
		fail(L, "%v", err)
	}
	return push(L, lua.LString(f.Name()))
}

func osTime(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return push(L, lua.LNumber(time.Now().Unix()))
	}
	const required = -1
	field := func(name string, absent int) int {
		if n, ok := toNumber(L.GetField(L.CheckTable(1), name)); ok {
			return int(n)
		}
		if absent == required {
			fail(L, "field '%s' missing in date table", name)
		}
		return absent
	}
	day, month, year := field("day", required), field("month", required), field("year", required)
	t := time.Date(year, time.Month(month), day, field("hour", 12), field("min", 0), field("sec", 0), 0, time.Local)
	return push(L, lua.LNumber(t.Unix()))
}

func osDate(L *lua.LState) int {
	t := time.Now()
	if L.Get(2) != lua.LNil {
		t = time.Unix(int64(checkNumber(L, 2)), 0)
	}
	format, utc := strings.CutPrefix(optString(L, 1, "%c"), "!")
	if utc {
		t = t.In(time.FixedZone("GMT", 0))
	}
	if format == "*t" {
		fields, _ := ToLua(L, map[string]any{ // each value has a Lua form
			"year": t.Year(), "month": int(t.Month()), "day": t.Day(), "hour": t.Hour(), "min": t.Minute(),
			"sec": t.Second(), "wday": int(t.Weekday()) + 1, "yday": t.YearDay(), "isdst": t.IsDST(),
		})
		return push(L, fields)
	}
	out := builder{L: L}
	for {
		literal, rest, found := strings.Cut(format, "%")
		if !found || rest == "" {
			out.add(format)
			return push(L, out.value())
		}
		out.add(literal)
		out.add(dateField(t, rest[0]))
		format = rest[1:]
	}
}

// dateLayouts gives Go's layout for each of strftime's letters that has one.
var dateLayouts = map[byte]string{
	'a': "Mon", 'A': "Monday", 'b': "Jan", 'B': "January", 'c': time.ANSIC, 'd': "02", 'D': "01/02/06",
	'e': "_2", 'F': time.DateOnly, 'h': "Jan", 'H': "15", 'I': "03", 'j': "002", 'm': "01", 'M': "04",
	'n': "\n", 'p': "PM", 'r': "03:04:05 PM", 'R': "15:04", 'S': "05", 't': "\t", 'T': time.TimeOnly,
	'x': "01/02/06", 'X': time.TimeOnly, 'y': "06", 'Y': "2006", 'z': "-0700", 'Z': "MST", '%': "%",
}

func dateField(t time.Time, letter byte) string {
	if layout, ok := dateLayouts[letter]; ok {
		return t.Format(layout)
	}
	sinceSunday := int(t.Weekday())
	sinceMonday := (sinceSunday + 6) % 7
	isoYear, isoWeek := t.ISOWeek()
	switch letter {
	case 's':
		return strconv.FormatInt(t.Unix(), 10)
	case 'w':
		return strconv.Itoa(sinceSunday)
	case 'u':
		return strconv.Itoa(sinceMonday + 1)
	case 'U':
		return fmt.Sprintf("%02d", (t.YearDay()+6-sinceSunday)/7)
	case 'W':
		return fmt.Sprintf("%02d", (t.YearDay()+6-sinceMonday)/7)
	case 'V':
		return fmt.Sprintf("%02d", isoWeek)
	case 'G':
		return strconv.Itoa(isoYear)
	}
	return string([]byte{'%', letter})
}
