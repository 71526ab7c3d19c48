package luavm

import (
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/internal/luavm/pattern"
)

const (
	// A state keeps up to maxCachedPatterns compiled, of up to maxCachedLength bytes each.
	maxCachedPatterns = 64
	maxCachedLength   = 256
	// triesPerStep bytes are tried against a pattern in the time of one instruction.
	triesPerStep = 2
)

// A search is one pattern applied to one string.
type search struct {
	*pattern.Matcher
	L        *lua.LState
	subject  string
	anchored bool
}

func newSearch(L *lua.LState, subject, source string) *search {
	s := stateOf(L)
	p := s.patterns[source]
	if p == nil {
		spend(L, 4*len(source))
		var err error
		if p, err = pattern.Compile(source); err != nil {
			fail(L, "%v", err)
		}
		if s.patterns == nil || len(s.patterns) == maxCachedPatterns {
			s.patterns = map[string]*pattern.Pattern{}
		}
		if len(source) <= maxCachedLength {
			s.patterns[source] = p
		}
	}
	q := &search{L: L, subject: subject, anchored: p.Anchored()}
	q.Matcher = p.Matcher(subject, func(work int) { spend(q.L, 1+work/triesPerStep) })
	return q
}

// capture returns capture i, counted from 0. The whole match stands in when there is none.
func (q *search) capture(i int, match pattern.Span) lua.LValue {
	switch {
	case i < len(q.Captures):
		match = q.Captures[i]
	case i > 0:
		fail(q.L, "invalid capture index")
	}
	if match.End < 0 {
		return lua.LNumber(match.Start + 1)
	}
	return substring(q.L, q.subject, match.Start, match.End)
}

func (q *search) pushCaptures(match pattern.Span, atLeast int) int {
	count := max(len(q.Captures), atLeast)
	for i := range count {
		q.L.Push(q.capture(i, match))
	}
	return count
}

func searchStart(L *lua.LState, subject string) int {
	return min(max(fromStart(optInt(L, 3, 1), subject)-1, 0), len(subject))
}

func stringFind(L *lua.LState) int {
	subject, source := checkString(L, 1), checkString(L, 2)
	from := searchStart(L, subject)
	if L.ToBool(4) || pattern.IsLiteral(source) {
		skipped := strings.Index(subject[from:], source)
		if skipped < 0 {
			reserve(L, len(subject)-from)
			return push(L, lua.LNil)
		}
		reserve(L, skipped+len(source))
		return push(L, lua.LNumber(from+skipped+1), lua.LNumber(from+skipped+len(source)))
	}
	q := newSearch(L, subject, source)
	match, found := q.Find(from)
	if !found {
		return push(L, lua.LNil)
	}
	return push(L, lua.LNumber(match.Start+1), lua.LNumber(match.End)) + q.pushCaptures(match, 0)
}

func stringMatch(L *lua.LState) int {
	q := newSearch(L, checkString(L, 1), checkString(L, 2))
	match, found := q.Find(searchStart(L, q.subject))
	if !found {
		return push(L, lua.LNil)
	}
	return q.pushCaptures(match, 1)
}

// after returns where the next search starts: an empty match moves on by a byte.
func after(match pattern.Span) int { return max(match.End, match.Start+1) }

func stringGmatch(L *lua.LState) int {
	source := checkString(L, 2)
	if strings.HasPrefix(source, "^") {
		source = "%" + source // in gmatch it is no anchor
	}
	q, from := newSearch(L, checkString(L, 1), source), 0
	next := func(L *lua.LState) int {
		q.L = L
		match, found := q.Find(from)
		if !found {
			return 0
		}
		from = after(match)
		return q.pushCaptures(match, 1)
	}
	// As an upvalue, the subject is counted in a census.
	return push(L, L.NewClosure(next, L.Get(1)))
}

func stringGsub(L *lua.LState) int {
	q := newSearch(L, checkString(L, 1), checkString(L, 2))
	replace, limit := q.replacer(), optInt(L, 4, len(q.subject)+1)
	if q.anchored {
		limit = min(limit, 1)
	}
	out, copied, count := builder{L: L}, 0, 0
	for from := 0; count < limit; count++ {
		match, found := q.Find(from)
		if !found {
			break
		}
		out.add(q.subject[copied:match.Start])
		replace(&out, match)
		copied, from = match.End, after(match)
	}
	if count == 0 {
		return push(L, lua.LString(q.subject), lua.LNumber(0))
	}
	out.add(q.subject[copied:])
	return push(L, out.value(), lua.LNumber(count))
}

// replacer reads gsub's third argument.
func (q *search) replacer() func(*builder, pattern.Span) {
	L, with := q.L, q.L.Get(3)
	if template, ok := Text(with); ok {
		return func(out *builder, match pattern.Span) { q.expand(out, template, match) }
	}
	L.CheckTypes(3, lua.LTString, lua.LTTable, lua.LTFunction)
	return func(out *builder, match pattern.Span) {
		if with.Type() == lua.LTTable {
			L.Push(L.GetTable(with, q.capture(0, match)))
		} else {
			L.Push(with)
			L.Call(q.pushCaptures(match, 1), 1)
		}
		v := L.Get(-1)
		L.Pop(1)
		text, ok := Text(v)
		if lua.LVIsFalse(v) {
			text = q.subject[match.Start:match.End]
		} else if !ok {
			fail(L, "invalid replacement value (a %s)", v.Type())
		}
		out.add(text)
	}
}

func (q *search) expand(out *builder, template string, match pattern.Span) {
	for {
		literal, rest, found := strings.Cut(template, "%")
		out.add(literal)
		switch {
		case !found:
			return
		case rest == "":
			fail(q.L, "the replacement ends with '%%': write '%%%%' for a percent sign")
		case rest[0] == '0':
			out.add(q.subject[match.Start:match.End])
		case '1' <= rest[0] && rest[0] <= '9':
			out.add(ToString(q.capture(int(rest[0]-'1'), match)))
		default:
			out.add(rest[:1])
		}
		template = rest[1:]
	}
}
