package luavm

import (
	"slices"
	"strconv"

	"github.com/yuin/gopher-lua/ast"
)

// maxSyntaxDepth keeps the compiler's recursion shallow. Each elseif, and each
// operator of a chain, is a level.
const maxSyntaxDepth = 1000

// A rewriter turns a syntax tree into one of the same meaning that avoids the
// forms which gopher-lua compiles wrongly. testdata/programs/compiler.lua shows each.
type rewriter struct {
	err   *SyntaxError
	depth int
	// functions and breaks count those seen so far.
	functions, breaks int
	literals          literals
}

func (r *rewriter) refuse(n ast.PositionHolder, message string) {
	if r.err == nil {
		r.err = &SyntaxError{Line: n.Line(), Message: message}
	}
}

// enter goes one level down, unless that is too deep.
func (r *rewriter) enter(n ast.PositionHolder) bool {
	if r.depth == maxSyntaxDepth {
		r.refuse(n, "the code is nested too deeply")
		return false
	}
	r.depth++
	return true
}

// at gives a new node the line of an old one.
func at[N ast.PositionHolder](old ast.PositionHolder, n N) N {
	n.SetLine(old.Line())
	n.SetLastLine(max(old.Line(), old.LastLine()))
	return n
}

func (r *rewriter) block(stmts []ast.Stmt) []ast.Stmt {
	for i, s := range stmts {
		if r.enter(s) {
			stmts[i] = r.stmt(s)
			r.depth--
		}
	}
	return stmts
}

func (r *rewriter) stmt(s ast.Stmt) ast.Stmt {
	switch s := s.(type) {
	case *ast.AssignStmt:
		return assignment(s, r.exprs(s.Lhs), r.exprs(s.Rhs))
	case *ast.LocalAssignStmt:
		r.local(s)
	case *ast.FuncCallStmt:
		s.Expr = r.expr(s.Expr)
	case *ast.FuncDefStmt:
		r.expr(s.Func)
	case *ast.ReturnStmt:
		r.exprs(s.Exprs)
	case *ast.DoBlockStmt:
		r.block(s.Stmts)
	case *ast.IfStmt:
		s.Condition, s.Then, s.Else = r.expr(s.Condition), r.block(s.Then), r.block(s.Else)
	case *ast.WhileStmt:
		s.Condition, s.Stmts = r.expr(s.Condition), r.loopBody(s, s.Stmts)
	case *ast.RepeatStmt:
		s.Stmts, s.Condition = r.loopBody(s, s.Stmts), r.expr(s.Condition)
	case *ast.NumberForStmt:
		s.Init, s.Limit, s.Step = r.bound(s.Init), r.bound(s.Limit), r.bound(s.Step)
		s.Stmts = r.loopBody(s, s.Stmts)
	case *ast.GenericForStmt:
		r.genericFor(s)
	case *ast.BreakStmt:
		r.breaks++
	case *ast.GotoStmt, *ast.LabelStmt:
		r.refuse(s, "Lua 5.1 has no goto: use if, break or a function")
	}
	return s
}

func (r *rewriter) local(s *ast.LocalAssignStmt) {
	if len(r.exprs(s.Exprs)) != 1 {
		return
	}
	// "local f = function" would see itself, as only "local function f" should.
	// The parser gives only the latter a last line.
	if _, ok := s.Exprs[0].(*ast.FunctionExpr); ok && s.LastLine() == 0 {
		s.Exprs = append(s.Exprs, at(s, &ast.NilExpr{}))
	}
}

// genericFor always gives the loop exactly three values: the compiler fills
// only as many as the loop has variables.
func (r *rewriter) genericFor(s *ast.GenericForStmt) {
	call := intrinsicCall(s, passValues, r.exprs(s.Exprs)...)
	call.AdjustRet = false
	s.Exprs = []ast.Expr{call}
	s.Stmts = r.loopBody(s, s.Stmts)
}

// bound lets a numeric for take "3" for 3.
func (r *rewriter) bound(e ast.Expr) ast.Expr {
	if e == nil {
		return nil
	}
	e = r.expr(e)
	if _, ok := e.(*ast.NumberExpr); ok {
		return e
	}
	return intrinsicCall(e, loopBound, single(e))
}

func (r *rewriter) loopBody(loop ast.Stmt, body []ast.Stmt) []ast.Stmt {
	functions, breaks := r.functions, r.breaks
	r.block(body)
	// Starting with a local keeps the jump back from landing on another jump,
	// which the optimiser would follow to the wrong place.
	first := []ast.Stmt{declare(loop, []string{temporary(0)})}
	if r.functions > functions && r.breaks > breaks {
		// break detaches closures from the locals of inner blocks only if one
		// refers to the loop's own block. This one is never made.
		use := at(loop, &ast.ReturnStmt{Exprs: []ast.Expr{name(loop, temporary(0))}})
		closure := at(loop, &ast.FunctionExpr{ParList: &ast.ParList{}, Stmts: []ast.Stmt{use}})
		never := []ast.Stmt{declare(loop, []string{temporary(1)}, closure)}
		first = append(first, at(loop, &ast.IfStmt{Condition: name(loop, temporary(0)), Then: never}))
	}
	return append(first, body...)
}

// temporary returns a name that no script can spell.
func temporary(n int) string { return "(temporary " + strconv.Itoa(n) + ")" }

func name(where ast.PositionHolder, text string) ast.Expr {
	return at(where, &ast.IdentExpr{Value: text})
}

func declare(where ast.PositionHolder, names []string, values ...ast.Expr) ast.Stmt {
	return at(where, &ast.LocalAssignStmt{Names: names, Exprs: values})
}

// assignment computes every value before it stores any. The compiler would
// build each in its target, while the others, or the rest of itself, still read that.
func assignment(s ast.Stmt, targets, values []ast.Expr) ast.Stmt {
	if len(targets) == 1 && len(values) == 1 && !buildsInPlace(targets[0], values[0]) {
		return store(targets[0], values[0])
	}
	var steps []ast.Stmt
	keep := func(e ast.Expr) ast.Expr {
		if _, constant := e.(*ast.StringExpr); constant {
			return e
		}
		held := temporary(len(targets) + len(steps))
		steps = append(steps, declare(s, []string{held}, e))
		return name(s, held)
	}
	names := make([]string, len(targets))
	for i, target := range targets {
		names[i] = temporary(i)
		if field, ok := target.(*ast.AttrGetExpr); ok {
			field.Object, field.Key = keep(field.Object), keep(field.Key)
		}
	}
	steps = append(steps, declare(s, names, values...))
	for i, target := range slices.Backward(targets) {
		steps = append(steps, store(target, name(s, names[i])))
	}
	return at(s, &ast.DoBlockStmt{Stmts: steps})
}

func buildsInPlace(target, value ast.Expr) bool {
	switch value.(type) {
	case *ast.LogicalOpExpr, *ast.FuncCallExpr, *ast.Comma3Expr:
		_, isName := target.(*ast.IdentExpr)
		return isName
	}
	return false
}

// store assigns one value. A key that may be a number goes through setIndex,
// because t[n] = v takes room for n values.
func store(target, value ast.Expr) ast.Stmt {
	if field, ok := target.(*ast.AttrGetExpr); ok {
		if _, named := field.Key.(*ast.StringExpr); !named {
			call := intrinsicCall(target, setIndex, field.Object, field.Key, single(value))
			return at(target, &ast.FuncCallStmt{Expr: call})
		}
	}
	return at(target, &ast.AssignStmt{Lhs: []ast.Expr{target}, Rhs: []ast.Expr{value}})
}
