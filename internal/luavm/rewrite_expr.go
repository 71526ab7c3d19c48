package luavm

import (
	"strconv"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
)

func (r *rewriter) exprs(list []ast.Expr) []ast.Expr {
	for i, e := range list {
		list[i] = r.literals.shelve(r.expr(e))
	}
	return list
}

func (r *rewriter) expr(e ast.Expr) ast.Expr {
	if e == nil || !r.enter(e) {
		return e
	}
	defer func() { r.depth-- }()
	switch e := e.(type) {
	case *ast.NumberExpr:
		// The compiler reads 0010 as octal, and what it cannot read as NaN.
		n, ok := parseNumber(e.Value)
		if !ok {
			r.refuse(e, "malformed number "+strconv.Quote(e.Value))
		}
		e.Value = strconv.FormatFloat(n, 'g', -1, 64)
	case *ast.AttrGetExpr:
		e.Object, e.Key = r.expr(e.Object), r.expr(e.Key)
	case *ast.TableExpr:
		return r.table(e)
	case *ast.FuncCallExpr:
		e.Func, e.Receiver, e.Args = r.expr(e.Func), r.expr(e.Receiver), r.exprs(e.Args)
	case *ast.LogicalOpExpr:
		e.Lhs, e.Rhs = r.tested(e.Lhs), r.expr(e.Rhs)
	case *ast.RelationalOpExpr:
		e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
	case *ast.ArithmeticOpExpr:
		e.Lhs, e.Rhs = r.expr(e.Lhs), r.expr(e.Rhs)
	case *ast.StringConcatOpExpr:
		return r.concatenation(e)
	case *ast.UnaryMinusOpExpr:
		e.Expr = r.expr(e.Expr)
	case *ast.UnaryNotOpExpr:
		e.Expr = r.expr(e.Expr)
	case *ast.UnaryLenOpExpr:
		e.Expr = r.expr(e.Expr)
	case *ast.FunctionExpr:
		r.functions++
		r.block(e.Stmts)
	}
	return e
}

// tested rewrites the left side of and or or. A constant there would become a
// bare jump, which must not start a loop: see loopBody.
func (r *rewriter) tested(e ast.Expr) ast.Expr {
	e = r.expr(e)
	for inner := e; ; {
		switch v := inner.(type) {
		case *ast.UnaryNotOpExpr:
			inner = v.Expr
		case ast.ConstExpr:
			return intrinsicCall(e, passValues, e)
		default:
			return e
		}
	}
}

// isMultiple reports whether e gives all its values at the end of a list.
func isMultiple(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		return !e.AdjustRet
	case *ast.Comma3Expr:
		return !e.AdjustRet
	}
	return false
}

// single puts e in parentheses.
func single(e ast.Expr) ast.Expr {
	switch e := e.(type) {
	case *ast.FuncCallExpr:
		e.AdjustRet = true
	case *ast.Comma3Expr:
		e.AdjustRet = true
	}
	return e
}

func intrinsicCall(where ast.PositionHolder, fn intrinsic, args ...ast.Expr) *ast.FuncCallExpr {
	return at(where, &ast.FuncCallExpr{Func: at(where, &ast.StringExpr{Value: string(fn)}), Args: args, AdjustRet: true})
}

// concatenation calls concatenate, which spells numbers as Lua does and bounds the result.
func (r *rewriter) concatenation(chain *ast.StringConcatOpExpr) ast.Expr {
	var parts []ast.Expr
	for link := chain; ; {
		parts = append(parts, r.expr(link.Lhs))
		next, ok := link.Rhs.(*ast.StringConcatOpExpr)
		if !ok {
			return intrinsicCall(chain, concatenate, append(parts, single(r.expr(link.Rhs)))...)
		}
		link = next
	}
}

func (r *rewriter) table(t *ast.TableExpr) ast.Expr {
	items := 0
	for _, field := range t.Fields {
		field.Value = r.literals.shelve(r.expr(field.Value))
		if field.Key == nil {
			items++
			continue
		}
		// Without parentheses, {1, k = f()} gets f() as a second item too.
		field.Key, field.Value = r.expr(field.Key), single(field.Value)
		if _, named := field.Key.(*ast.StringExpr); !named {
			field.Key = intrinsicCall(field.Key, newKey, single(field.Key))
		}
	}
	if items < lua.FieldsPerFlush {
		return t
	}
	return longTable(t)
}

// longTable turns {a, b, c, f()} into appendValues({a, b, [3] = c}, 3, f()).
// The compiler stores items in batches. It loses count when a named field or a
// call follows a full batch, and after 511 batches.
func longTable(t *ast.TableExpr) ast.Expr {
	const maxBatches = 511
	var tail []ast.Expr
	if last := t.Fields[len(t.Fields)-1]; isMultiple(last.Value) {
		tail, t.Fields = []ast.Expr{last.Value}, t.Fields[:len(t.Fields)-1]
	}
	batched := 0
	for batched < min(len(t.Fields), maxBatches*lua.FieldsPerFlush) && t.Fields[batched].Key == nil {
		batched++
	}
	if batched%lua.FieldsPerFlush == 0 {
		batched--
	}
	items := 0
	count := func() ast.Expr { return at(t, &ast.NumberExpr{Value: strconv.Itoa(items)}) }
	for _, field := range t.Fields {
		if single(field.Value); field.Key != nil {
			continue
		}
		if items++; items > batched {
			field.Key = count()
		}
	}
	return intrinsicCall(t, appendValues, append([]ast.Expr{t, count()}, tail...)...)
}
