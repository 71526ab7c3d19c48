package luavm

import (
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/ast"
	"github.com/yuin/gopher-lua/parse"
)

// A Chunk is compiled Lua. Any number of states may run it at once.
type Chunk struct {
	proto *lua.FunctionProto
}

// An Expr is a compiled expression: a Chunk that returns one value.
type Expr struct {
	*Chunk
	// Names holds the global names that the expression reads, in the order of
	// their first use. See IsBuiltin.
	Names []string
	// Path holds the parts of an expression that is only a dotted name, such as
	// host.site, which a caller can look up without a state. Otherwise it is nil.
	Path []string
}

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
	stmts, err := parse.Parse(strings.NewReader(strings.Repeat("\n", max(line-1, 0))+source), file)
	if err != nil {
		return nil, &SyntaxError{file, line, err.Error()}
	}
	proto, err := lua.Compile(stmts, file)
	if err != nil {
		return nil, &SyntaxError{file, line, err.Error()}
	}
	return &Chunk{proto}, nil
}

// CompileExpr compiles one expression that starts on the given line of a file.
func CompileExpr(file string, line int, source string) (*Expr, error) {
	chunk, err := CompileAt(file, line, "return ("+source+"\n)")
	if err != nil {
		return nil, err
	}
	stmts, _ := parse.Parse(strings.NewReader("return "+source), file)
	e := &Expr{Chunk: chunk}
	if len(stmts) == 1 {
		e.Path = dottedName(stmts[0].(*ast.ReturnStmt).Exprs[0])
	}
	for _, inst := range chunk.proto.Code {
		if int(inst>>26) == lua.OP_GETGLOBAL {
			e.Names = append(e.Names, chunk.proto.Constants[inst&0x3ffff].String())
		}
	}
	return e, nil
}

func dottedName(e ast.Expr) []string {
	switch e := e.(type) {
	case *ast.IdentExpr:
		return []string{e.Value}
	case *ast.AttrGetExpr:
		key, ok := e.Key.(*ast.StringExpr)
		if path := dottedName(e.Object); ok && path != nil {
			return append(path, key.Value)
		}
	}
	return nil
}
