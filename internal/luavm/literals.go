package luavm

import (
	"strconv"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

const (
	// plainLiterals is how many strings of a chunk stay constants.
	plainLiterals = 1000
	pageSize      = 256

	literalPages intrinsic = intrinsicMark + "literals"
)

// literals holds the strings of a long chunk, such as a generated list of config lines. The
// compiler compares each constant with all before it, so they would take quadratic time.
type literals struct {
	seen     int
	pages    *lua.LTable // a list of lists of strings, which no script can get hold of
	builtins builtinSet
}

// shelve turns a string, after the first plainLiterals, into pages[page][slot].
func (l *literals) shelve(e ast.Expr) ast.Expr {
	text, ok := e.(*ast.StringExpr)
	if !ok {
		return e
	}
	n := l.seen - plainLiterals
	if l.seen++; n < 0 {
		return e
	}
	if n == 0 {
		l.pages = &lua.LTable{Metatable: lua.LNil}
	}
	page, slot := n/pageSize+1, n%pageSize+1
	if slot == 1 {
		l.pages.RawSetInt(page, &lua.LTable{Metatable: lua.LNil})
	}
	l.pages.RawGetInt(page).(*lua.LTable).RawSetInt(slot, lua.LString(text.Value))
	l.builtins |= builtinsBehind[text.Value]
	return item(item(at(e, &ast.StringExpr{Value: string(literalPages)}), page), slot)
}

func item(list ast.Expr, index int) ast.Expr {
	return at(list, &ast.AttrGetExpr{Object: list, Key: at(list, &ast.NumberExpr{Value: strconv.Itoa(index)})})
}
