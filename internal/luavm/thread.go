package luavm

import (
	"fmt"
	"iter"
	"time"

	lua "github.com/yuin/gopher-lua"
)

const (
	// maxCalls is the depth of recursion. Each thread costs a byte for each.
	maxCalls = 8000
	// maxProtected is how deep pcall and coroutines nest, as in Lua.
	maxProtected = 200
)

var threadOptions = lua.Options{
	SkipOpenLibs:        true,
	CallStackSize:       maxCalls,
	MinimizeStackMemory: true,
	RegistrySize:        128,
	RegistryGrowStep:    1024,
	RegistryMaxSize:     1 << 18,
}

// A thread is one stack of calls. Each protected call has its own, because an
// error in gopher-lua cuts every closure on its thread off from its variables.
//
// It is also its LState's context, whose Done the VM calls before each
// instruction. That is where steps are counted.
type thread struct {
	state     *State
	L         *lua.LState
	caller    *thread
	depth     int
	coroutine *coroutine // that it runs in, if any
}

func (t *thread) Deadline() (time.Time, bool) { return time.Time{}, false }
func (t *thread) Err() error                  { return nil }
func (t *thread) Value(any) any               { return nil }

func (t *thread) Done() <-chan struct{} {
	m := &t.state.meter
	if m.untilPoll--; m.untilPoll < 0 {
		t.state.poll(t.L)
	}
	return nil
}

func threadOf(L *lua.LState) *thread { return L.Context().(*thread) }
func stateOf(L *lua.LState) *State   { return threadOf(L).state }

func (s *State) adopt(L *lua.LState) *thread {
	t := &thread{state: s, L: L}
	L.SetContext(t)
	L.Panic = throwFromVM
	return t
}

func (s *State) newThread() *thread {
	s.L.RemoveContext()
	L, _ := s.L.NewThread()
	s.L.SetContext(s.root)
	s.meter.untilPoll -= threadBytes / bytesPerStep
	return s.adopt(L)
}

// frames yields the running functions of the thread and of its callers, the innermost first.
func (t *thread) frames() iter.Seq[frame] {
	return func(yield func(frame) bool) {
		for ; t != nil; t = t.caller {
			for f := range callFrames(t.L) {
				if !yield(f) {
					return
				}
			}
		}
	}
}

// protect calls fn and returns how it ended.
func (s *State) protect(fn lua.LValue, args []lua.LValue) ([]lua.LValue, *Error) {
	values, _, err := s.protectUnder(s.running, fn, args)
	return values, err
}

// protectUnder also returns the thread, which after an error still has its frames.
func (s *State) protectUnder(caller *thread, fn lua.LValue, args []lua.LValue) ([]lua.LValue, *thread, *Error) {
	var t *thread
	if last := len(s.idle) - 1; last >= 0 {
		t, s.idle = s.idle[last], s.idle[:last]
	} else {
		t = s.newThread()
	}
	t.caller, t.depth, t.coroutine = caller, 0, nil
	if caller != nil {
		t.depth, t.coroutine = caller.depth+1, caller.coroutine
	}
	outer := s.running
	values, err := t.run(fn, args)
	s.running = outer
	// A failed thread is left as it is, for the closures that point into it.
	if err == nil {
		t.caller = nil
		s.idle = append(s.idle, t)
	}
	return values, t, err
}

func (t *thread) run(fn lua.LValue, args []lua.LValue) (values []lua.LValue, err *Error) {
	defer func() {
		if r := recover(); r != nil {
			err = t.recovered(r)
		}
	}()
	t.state.running = t
	if t.depth > maxProtected {
		fail(t.L, "stack overflow")
	}
	t.L.Push(fn)
	t.L.Call(push(t.L, args...), lua.MultRet)
	values = arguments(t.L, 1)
	t.L.SetTop(0)
	return values, nil
}

func (t *thread) recovered(r any) *Error {
	e, ok := r.(*Error)
	file, line := Where(t.L)
	switch {
	case r == "lua callstack overflow":
		e = thrown(t.L, lua.LString(fmt.Sprintf("%s:%d: stack overflow", file, line)))
	case !ok:
		e = &Error{Reason: Panic, File: file, Line: line, Message: fmt.Sprint("internal error: ", r)}
		e.Err, _ = r.(error)
	}
	// Whatever fails once the context has ended fails because of that.
	if ctx := t.state.ctx; e.Reason == Failed && ctx.Err() != nil {
		e = canceled(ctx)
		e.File, e.Line = file, line
	}
	return e
}

// caught returns the value that a script gets for an error, unless it may not catch it.
func caught(e *Error) lua.LValue {
	if e.Reason != Failed {
		panic(e)
	}
	return e.value
}

func basePcall(L *lua.LState) int {
	values, err := stateOf(L).protect(L.CheckAny(1), arguments(L, 2))
	if err != nil {
		return push(L, lua.LFalse, caught(err))
	}
	return push(L, lua.LTrue) + push(L, values...)
}

func baseXpcall(L *lua.LState) int {
	s, handler := stateOf(L), L.CheckAny(2)
	values, failed, err := s.protectUnder(s.running, L.Get(1), arguments(L, 3))
	if err == nil {
		return push(L, lua.LTrue) + push(L, values...)
	}
	// The handler runs above the failed frames, so that debug.traceback shows them.
	values, _, err = s.protectUnder(failed, handler, []lua.LValue{caught(err)})
	if err != nil {
		return push(L, lua.LFalse, caught(err))
	}
	return push(L, lua.LFalse, append(values, lua.LNil)[0])
}
