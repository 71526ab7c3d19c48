package luavm_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"
)

// A writer makes random Lua whose every result is defined by the language.
type writer struct{ *rand.Rand }

func (w writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }

// expand picks a form and fills each of its $ marks.
func (w writer) expand(depth int, forms ...string) string {
	parts := strings.Split(w.pick(forms...), "$")
	for i, part := range parts[1:] {
		var text string
		switch part[0] {
		case 'E':
			text = w.expression(depth - 1)
		case 'B':
			text = w.statement(depth-1) + "; " + w.statement(depth-1) + ";"
		case 'V':
			text = w.pick("a", "b", "c", "d", "up", "G", "t.x", "t[1]")
		case 'L':
			text = w.pick("a", "b", "c", "d")
		}
		parts[i+1] = text + part[1:]
	}
	return strings.Join(parts, "")
}

func (w writer) expression(depth int) string {
	if depth <= 0 || w.IntN(4) == 0 {
		return w.expand(0, "$V", "$V", "$L", "nil", "false", "true", "1", "2.5", "'s'", "...", "id()")
	}
	return w.expand(depth, "$E and $E", "$E or $E", "($E and $E)", "($E or $E)", "not ($E)", "not $V", "($E == $E)", "($E ~= $E)",
		"(n($E) < n($E))", "n($E) + 1", "-n($E)", "(n($E) .. n($E) .. 'z')", "id($E, $E)", "(id($E, $E))", "t:m($E)",
		"({$E, k = $E})[2]", "({k = $E, $E})[1]", "select('#', $E, $E)", "(function(...) return $E end)($E)", "t[$E or 1]")
}

func (w writer) statement(depth int) string {
	if depth <= 0 || w.IntN(3) == 0 {
		return w.expand(3, "$V = $E", "$L = $E", "$V, $V = $E, $E", "$V, $V, $V = $E", "$V = $E, $E", "local $L = $E",
			"local $L, $L = $E", "local $L", "show($E, $E)", "later[#later + 1] = function() $L = $L; return $L end")
	}
	return w.expand(depth, "if $E then $B end", "if $E then $B else $B end", "if $E then elseif $E then $B end", "do $B end",
		"for i = 1, 2 do $B end", "for _, $L in ipairs{1, 2} do $B end", "for $L = 1, 3 do if $E then $B break end $B end",
		"while ($E) and fuel() do $B end", "while true do do $B if not fuel() then break end end end",
		"repeat $B until $E or not fuel()", "pcall(function(...) $B error('x') end, $E)")
}

const preamble = `
local up, left, later = 0, 0, {}
local t = {m = function(_, v) return v end}
local function id(...) return ... end
local function n(v) return type(v) == "number" and v ~= 0 and v or 7 end
local function fuel() left = left - 1; return left > 0 end
local function show(...) print(select("#", ...), ...) end
local function try(case, f)
  print("case", case)
  left, later, up, G, t.x, t[1] = 5, {}, 0, nil, false, 1
  show(f(1, false, "v", nil))
  for _, g in ipairs(later) do show(g()) end
  show(up, G, t.x, t[1])
end
`

// generated compares many random cases with lua5.1. TSCRIPT_LUA_SEED gives others.
func generated(t *testing.T, start string, cases int, one func(w writer, n int) string) {
	seed, _ := strconv.ParseUint(os.Getenv("TSCRIPT_LUA_SEED"), 10, 64)
	w := writer{rand.New(rand.NewPCG(seed, 0))}
	lines := []string{start}
	for n := range cases {
		lines = append(lines, one(w, n))
	}
	t.Chdir(t.TempDir()) // Lua shortens a long path in its messages
	if err := os.WriteFile("cases.lua", []byte(strings.Join(lines, "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	sameAsLua(t, "cases.lua")
}

func TestRandomProgramsPrintWhatLua51Prints(t *testing.T) {
	generated(t, preamble, 600, func(w writer, n int) string {
		return fmt.Sprintf("try(%d, function(a, b, ...) local c, d = 3; %s end)", n, w.expand(3, "$B return a, b, c, d, $E"))
	})
}

func TestRandomPatternsMatchAsInLua51(t *testing.T) {
	const start = `
local function try(s, p)
  print(s, p, s:find(p))
  print(s:match(p, 3))
  print(s:gsub(p, "<%0|%1>"))
  for a, b in s:gmatch(p) do io.write(a, ",", b or "", ";") end
  print()
end`
	generated(t, start, 3000, func(w writer, _ int) string {
		items := func() (text string) {
			for range w.IntN(3) {
				text += w.pick("a", "b", ".", "%s", "%S", "%a", "%p", "[ab]", "[^a]", "[%d-]", "[]a-b]", "%(") + w.pick("", "", "*", "+", "-", "?")
			}
			return text + w.pick("", "", "", "", "", "%b()", "%f[%w]", "()")
		}
		pattern := w.pick("", "", "^") + items() + w.pick("", "("+items()+")", "(a*.)"+items()+"%1") + items() + w.pick("", "", "$")
		if strings.Contains(pattern, "%1") {
			pattern = strings.ReplaceAll(pattern, "()", "xy")
		}
		subject := ""
		for range w.IntN(14) {
			subject += w.pick("a", "a", "a", "b", " ", " ", "1", "(", ")", "-", "]")
		}
		return fmt.Sprintf("try(%q, %q)", subject, pattern)
	})
}

func TestThousandsOfStringsKeepTheirValuesAndPlaces(t *testing.T) {
	const start = `local function show(...) local t = {...} print(#t, t[1], t[2][1], t[2].k, t[3]) end`
	generated(t, start, 700, func(_ writer, n int) string {
		return fmt.Sprintf(`do local a, b = "a%[1]d", "b%[1]d" a, b = b, "c%[1]d" show(a, {"d%[1]d", k = "e%[1]d"}, b) end`, n)
	})
}
