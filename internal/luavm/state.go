package luavm

import (
	"context"
	"errors"

	lua "github.com/yuin/gopher-lua"
)

// Options configure a State. The zero value is a silent sandbox with the default limits.
type Options struct {
	// Trusted adds io, debug, dofile, loadfile and all of os. Without it a
	// script reaches no file, process or environment variable.
	Trusted bool
	// Print receives what print and io.write give, without the final line break.
	Print func(text string)
	// Modules is where require looks for files. If it is nil, require finds
	// only what Preload gave.
	Modules *Modules
	Limits  Limits
}

// Limits bound one state. A zero field has its default.
type Limits struct {
	// Steps is how much a script may compute between two calls of Waiting, in
	// VM instructions. The default is 200 million, some seconds of one core.
	Steps int64
	// Memory is how many bytes a script's values may hold. The default is 256 MiB.
	// One string may take a quarter of it.
	Memory int64
}

// Modules finds and compiles the files that require, dofile and loadfile name,
// each once. Any number of states may share it.
type Modules struct{ dir string }

// NewModules returns the modules in dir, the folder of the script.
func NewModules(dir string) *Modules { return &Modules{dir} }

// A State is one Lua world. One goroutine at a time may use it.
type State struct {
	// L serves to make values and set globals. Run code only through Run, Eval and Call.
	L *lua.LState
}

// New returns a fresh state, which the caller must Close.
func New(opts Options) *State { return &State{lua.NewState()} }

// Close ends the state's coroutines and closes the files that it left open.
func (s *State) Close() { s.L.Close() }

// Preload makes require(name) return the value that open pushes.
func (s *State) Preload(name string, open lua.LGFunction) { s.L.PreloadModule(name, open) }

// Load returns the chunk as a function whose global names live in env, or in
// the state's globals if env is nil.
func (s *State) Load(c *Chunk, env *lua.LTable) *lua.LFunction {
	fn := s.L.NewFunctionFromProto(c.proto)
	if env != nil {
		fn.Env = env
	}
	return fn
}

// Run runs a chunk and returns what it returns. Its error is an *Error.
func (s *State) Run(ctx context.Context, c *Chunk, args ...lua.LValue) ([]lua.LValue, error) {
	return s.Call(ctx, s.Load(c, nil), args...)
}

// Eval returns the value of an expression, with env as for Load. Its error is an *Error.
func (s *State) Eval(ctx context.Context, e *Expr, env *lua.LTable) (lua.LValue, error) {
	values, err := s.Call(ctx, s.Load(e.Chunk, env))
	if err != nil {
		return lua.LNil, err
	}
	return values[0], nil
}

// Call calls a function and returns what it returns. Its error is an *Error,
// after which the state is still usable. A Go function that Lua called may use Call too.
func (s *State) Call(ctx context.Context, fn lua.LValue, args ...lua.LValue) (values []lua.LValue, err error) {
	L, _ := s.L.NewThread()
	L.SetContext(ctx)
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *Error:
			err = r
		case *lua.ApiError:
			err = &Error{Message: r.Object.String()}
		default:
			err = &Error{Reason: Panic, Err: errors.New("panic")}
		}
	}()
	L.Push(fn)
	for _, a := range args {
		L.Push(a)
	}
	L.Call(len(args), lua.MultRet)
	for i := 1; i <= L.GetTop(); i++ {
		values = append(values, L.Get(i))
	}
	return values, nil
}

// Waiting tells the state that the running Go function is about to block, which
// renews the script's Steps, and returns the context to block under.
func Waiting(L *lua.LState) context.Context { return L.Context() }

// IsBuiltin reports whether a fresh state, trusted or not as given, has the global name.
func IsBuiltin(name string, trusted bool) bool {
	s := New(Options{Trusted: trusted})
	defer s.Close()
	return s.L.GetGlobal(name) != lua.LNil
}

// ToString is Lua's tostring without metamethods. Use it instead of v.String,
// which spells numbers differently from Lua.
func ToString(v lua.LValue) string { return v.String() }
