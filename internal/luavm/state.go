package luavm

import (
	"cmp"
	"context"
	"math/rand/v2"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/internal/luavm/pattern"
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

// A State is one Lua world. One goroutine at a time may use it.
type State struct {
	// L serves to make values and set globals. Read a global with Global, and run
	// code only through Run, Eval and Call.
	L *lua.LState

	opts  Options
	ctx   context.Context // of the innermost Call
	meter meter

	root       *thread
	running    *thread   // nil between calls
	idle       []*thread // ready for the next protected call
	coroutines map[*lua.LState]*coroutine

	defined         builtinSet
	files           map[string]bool // the names of the chunks loaded
	loaded, preload *lua.LTable     // package.loaded and package.preload
	patterns        map[string]*pattern.Pattern
	random          *rand.Rand
	io              ioState
	unprinted       strings.Builder // what io.write gave since its last line break
}

// New returns a fresh state, which the caller must Close.
func New(opts Options) *State {
	opts.Limits.Steps = cmp.Or(opts.Limits.Steps, defaultSteps)
	opts.Limits.Memory = cmp.Or(opts.Limits.Memory, defaultMemory)
	s := &State{opts: opts, ctx: context.Background(), files: map[string]bool{}}
	s.L = lua.NewState(threadOptions)
	s.root = s.adopt(s.L)
	s.idle = []*thread{s.root}
	s.meter = meter{steps: opts.Limits.Steps, untilPoll: pollEvery}
	s.startGlobals()
	return s
}

// Close ends the state's coroutines and closes the files that it left open.
func (s *State) Close() {
	for _, co := range s.coroutines {
		co.stop()
	}
	s.io.closeAll()
}

// Preload makes require(name) return the value that open pushes.
func (s *State) Preload(name string, open lua.LGFunction) {
	s.preload.RawSetString(name, s.L.NewFunction(open))
}

// Load returns the chunk as a function whose global names live in env, or in
// the state's globals if env is nil.
func (s *State) Load(c *Chunk, env *lua.LTable) *lua.LFunction {
	s.files[c.proto.SourceName] = true
	s.define(c.builtins)
	return &lua.LFunction{Proto: c.proto, Env: cmp.Or(env, s.L.G.Global)}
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
func (s *State) Call(ctx context.Context, fn lua.LValue, args ...lua.LValue) ([]lua.LValue, error) {
	outer := s.ctx
	s.ctx = ctx
	defer func() { s.ctx = outer }()
	if ctx.Err() != nil {
		return nil, canceled(ctx)
	}
	if s.running == nil {
		s.renewSteps()
		defer s.flushOutput()
	}
	values, err := s.protect(fn, args)
	if err == nil {
		return values, nil
	}
	if t, ok := err.value.(*lua.LTable); ok && err.Message == tableError {
		if text, failed := s.protect(s.L.GetMetaField(t, "__tostring"), []lua.LValue{t}); failed == nil && len(text) > 0 {
			err.Message = ToString(text[0])
		}
	}
	return nil, err
}

func canceled(ctx context.Context) *Error {
	cause := context.Cause(ctx)
	return &Error{Reason: Canceled, Err: cause, Message: cause.Error()}
}

// Waiting tells the state that the running Go function is about to block, which
// renews the script's Steps, and returns the context to block under.
func Waiting(L *lua.LState) context.Context {
	s := stateOf(L)
	s.poll(L)
	s.renewSteps()
	return s.ctx
}
