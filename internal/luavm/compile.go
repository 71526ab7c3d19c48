package luavm

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"
)

// A Chunk is compiled Lua. Any number of states may run it at once.
type Chunk struct {
	proto    *lua.FunctionProto
	builtins builtinSet // that it can reach
}

// IsEmpty reports whether the source had no statement, so that the code is a lone return.
func (c *Chunk) IsEmpty() bool { return len(c.proto.Code) == 1 }

// Calls reports whether the code calls a function or a method of the given name anywhere.
func (c *Chunk) Calls(name string) bool {
	return slices.ContainsFunc(c.proto.DbgCalls, func(call lua.DbgCall) bool { return call.Name == name }) ||
		slices.ContainsFunc(c.proto.FunctionPrototypes, func(inner *lua.FunctionProto) bool { return (&Chunk{proto: inner}).Calls(name) })
}

// An Expr is a compiled expression: a Chunk that returns one value.
type Expr struct{ *Chunk }

// A SyntaxError says why source text is not Lua.
type SyntaxError struct {
	File    string
	Line    int
	Message string
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message) }

// Compile compiles the text of the named file. Its error is a *SyntaxError.
func Compile(file, source string) (*Chunk, error) { return CompileAt(file, 1, source) }

// CompileAt compiles source that starts on the given line of a larger file.
func CompileAt(file string, line int, source string) (*Chunk, error) {
	stmts, err := parseAt(file, line, withoutPreamble(source))
	if err != nil {
		return nil, err
	}
	return compileTree(file, stmts)
}

// RewriteExpr compiles one expression that starts on the given line of a file,
// after passing its tree through rewrite. The result must not hold any node twice.
func RewriteExpr(file string, line int, source string, rewrite func(ast.Expr) ast.Expr) (*Expr, error) {
	stmts, err := parseAt(file, line, "return "+source)
	if bad, ok := errors.AsType[*SyntaxError](err); ok && bad.Message == endsTooSoon {
		bad.Message = "the expression is not complete"
	}
	if err != nil {
		return nil, err
	}
	values := stmts[0].(*ast.ReturnStmt).Exprs
	if len(values) != 1 {
		return nil, &SyntaxError{file, line, fmt.Sprintf("expected one expression, found %d", len(values))}
	}
	values[0] = single(rewrite(values[0]))
	chunk, err := compileTree(file, stmts)
	if err != nil {
		return nil, err
	}
	return &Expr{chunk}, nil
}

const endsTooSoon = "the code ends too soon: an end or a closing bracket is missing"

func parseAt(file string, line int, source string) ([]ast.Stmt, error) {
	source = strings.Repeat("\n", max(line-1, 0)) + source
	clean, bad := prepare(source)
	if bad != nil {
		bad.File = file
		return nil, bad
	}
	stmts, err := parse.Parse(strings.NewReader(clean), file)
	if err == nil {
		return stmts, nil
	}
	cause, ok := errors.AsType[*parse.Error](err)
	switch {
	case !ok:
		return nil, &SyntaxError{file, line, err.Error()}
	case cause.Pos.Line == parse.EOF:
		return nil, &SyntaxError{file, 1 + strings.Count(strings.TrimRight(source, " \t\r\n"), "\n"), endsTooSoon}
	}
	return nil, &SyntaxError{file, cause.Pos.Line, fmt.Sprintf("%s near %.40q", strings.ToLower(cause.Message), cause.Token)}
}

func compileTree(file string, stmts []ast.Stmt) (*Chunk, error) {
	var r rewriter
	stmts = r.block(stmts)
	if r.err != nil {
		r.err.File = file
		return nil, r.err
	}
	proto, err := lua.Compile(stmts, file)
	if cause, ok := errors.AsType[*lua.CompileError](err); ok {
		return nil, &SyntaxError{file, max(cause.Line, 1), cause.Message}
	} else if err != nil {
		return nil, &SyntaxError{file, 1, err.Error()}
	}
	proto.IsVarArg &^= lua.VarArgNeedsArg // a chunk has no arg, so each call would make it for nothing
	link(proto, r.literals.pages)
	return &Chunk{proto, builtinsIn(proto) | r.literals.builtins}, nil
}

// link puts the intrinsics in the place of their names, and gives back the
// compiler's spare room, which is 12 KiB a function.
func link(proto *lua.FunctionProto, pages *lua.LTable) {
	for i, constant := range proto.Constants {
		if name, ok := constant.(lua.LString); ok && intrinsics[intrinsic(name)] != nil {
			proto.Constants[i] = intrinsics[intrinsic(name)]
		} else if intrinsic(name) == literalPages && pages != nil {
			proto.Constants[i] = pages
		}
	}
	proto.Code = slices.Clone(proto.Code)
	proto.DbgSourcePositions = slices.Clone(proto.DbgSourcePositions)
	proto.DbgCalls = slices.Clone(proto.DbgCalls)
	for _, inner := range proto.FunctionPrototypes {
		link(inner, pages)
	}
}
