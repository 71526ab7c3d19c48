package luavm

import (
	"iter"

	lua "github.com/yuin/gopher-lua"
)

// maxCoroutines may be unfinished at once. Each is a goroutine until the state closes.
const maxCoroutines = 10_000

type coroutineStatus string

const (
	suspended coroutineStatus = "suspended"
	running   coroutineStatus = "running"
	normal    coroutineStatus = "normal" // it has resumed another
	dead      coroutineStatus = "dead"
)

// A coroutine runs on a Go coroutine, so it can yield from anywhere, even inside
// pcall. gopher-lua's own cannot, and would catch what must not be caught.
type coroutine struct {
	thread    *thread
	innermost *thread // where it yielded
	body      lua.LValue
	status    coroutineStatus

	// passed holds what resume gives to yield, and what yield or return gives back.
	passed []lua.LValue
	err    *Error
	next   func() (struct{}, bool)
	yield  func(struct{}) bool
	stop   func()
}

var coroutineLibrary = newLibrary(functions{
	"create":  func(L *lua.LState) int { return push(L, newCoroutine(L)) },
	"resume":  coroutineResume,
	"running": coroutineRunning,
	"status":  coroutineStatusOf,
	"wrap":    coroutineWrap,
	"yield":   coroutineYield,
})

func newCoroutine(L *lua.LState) *lua.LState {
	s := stateOf(L)
	if len(s.coroutines) == maxCoroutines {
		overLimit(L, "the script has %d unfinished coroutines", maxCoroutines)
	}
	co := &coroutine{body: L.CheckFunction(1), thread: s.newThread(), status: suspended}
	co.thread.coroutine = co
	co.next, co.stop = iter.Pull(func(yield func(struct{}) bool) {
		co.yield = yield
		co.passed, co.err = co.thread.run(co.body, co.passed)
	})
	if s.coroutines == nil {
		s.coroutines = map[*lua.LState]*coroutine{}
	}
	s.coroutines[co.thread.L] = co
	return co.thread.L
}

func (co *coroutine) resume(L *lua.LState, args []lua.LValue) ([]lua.LValue, *Error) {
	s, resumer := stateOf(L), threadOf(L)
	if co.status != suspended {
		return nil, thrown(L, lua.LString("cannot resume "+co.status+" coroutine"))
	}
	if resumer.depth >= maxProtected {
		return nil, thrown(L, lua.LString("stack overflow"))
	}
	if outer := resumer.coroutine; outer != nil {
		outer.status = normal
		defer func() { outer.status = running }()
	}
	spend(L, 16)
	co.status, co.passed = running, args
	co.thread.caller, co.thread.depth = resumer, resumer.depth+1
	_, yielded := co.next()
	s.running, co.thread.caller, co.status = resumer, nil, suspended
	if !yielded {
		co.status = dead
		delete(s.coroutines, co.thread.L)
	}
	return co.passed, co.err
}

func coroutineYield(L *lua.LState) int {
	t := threadOf(L)
	co := t.coroutine
	if co == nil {
		fail(L, "attempt to yield from outside a coroutine")
		return 0
	}
	co.passed, co.innermost = arguments(L, 1), t
	if !co.yield(struct{}{}) {
		stop(L, &Error{Reason: Canceled, Message: "the state was closed"})
	}
	t.state.running, co.innermost = t, nil
	return push(L, co.passed...)
}

func checkCoroutine(L *lua.LState) *coroutine { return threadOf(L.CheckThread(1)).coroutine }

func coroutineResume(L *lua.LState) int {
	values, err := checkCoroutine(L).resume(L, arguments(L, 2))
	if err != nil {
		return push(L, lua.LFalse, caught(err))
	}
	return push(L, lua.LTrue) + push(L, values...)
}

func coroutineWrap(L *lua.LState) int {
	co := threadOf(newCoroutine(L)).coroutine
	return push(L, L.NewFunction(func(L *lua.LState) int {
		values, err := co.resume(L, arguments(L, 1))
		if err != nil {
			panic(err)
		}
		return push(L, values...)
	}))
}

func coroutineStatusOf(L *lua.LState) int { return push(L, lua.LString(checkCoroutine(L).status)) }

func coroutineRunning(L *lua.LState) int {
	if co := threadOf(L).coroutine; co != nil {
		return push(L, co.thread.L)
	}
	return push(L, lua.LNil)
}
