package luavm

import (
	"fmt"
	"runtime/metrics"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

const (
	defaultSteps  = 200_000_000
	defaultMemory = 256 << 20

	// pollEvery steps, a fraction of a millisecond, the limits and the context are checked.
	pollEvery = 8192
	// bytesPerStep bytes are allocated and copied in the time of one instruction.
	bytesPerStep = 64
)

// A meter counts what a state has used.
type meter struct {
	untilPoll int64 // steps
	steps     int64 // those left at the last poll
	// allocated is how many bytes the process had ever allocated at the last census.
	allocated uint64
	// sinceHeapCheck counts steps across renewals.
	sinceHeapCheck int64
}

func (s *State) renewSteps() {
	s.meter.sinceHeapCheck += pollEvery - s.meter.untilPoll
	s.meter.steps, s.meter.untilPoll = s.opts.Limits.Steps, pollEvery
}

// spend counts work that a Go function does for the script.
func spend(L *lua.LState, steps int) {
	s := stateOf(L)
	if s.meter.untilPoll -= int64(steps); s.meter.untilPoll < 0 {
		s.poll(L)
	}
}

func (s *State) poll(L *lua.LState) {
	m := &s.meter
	spent := pollEvery - m.untilPoll
	m.steps, m.sinceHeapCheck, m.untilPoll = m.steps-spent, m.sinceHeapCheck+spent, pollEvery
	if s.ctx.Err() != nil {
		stop(L, canceled(s.ctx))
	}
	if m.steps < 0 {
		overLimit(L, "the script computed for %d steps without waiting for anything: look for an endless loop, or a pattern that backtracks", s.opts.Limits.Steps)
	}
	if m.sinceHeapCheck >= pollEvery {
		m.sinceHeapCheck = 0
		s.checkMemory(L)
	}
}

// checkMemory takes a census only when the whole process holds more than the
// limit, and has allocated a quarter of it since the last one.
func (s *State) checkMemory(L *lua.LState) {
	limit := uint64(s.opts.Limits.Memory)
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}, {Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(heap)
	stacks := heap[1].Value.Uint64()
	held, allocated := heap[0].Value.Uint64()+stacks, heap[2].Value.Uint64()+stacks
	if held < limit || allocated < s.meter.allocated+limit/4 {
		return
	}
	s.meter.allocated = allocated
	if s.bytesHeld() > s.opts.Limits.Memory {
		overLimit(L, "the script holds more than %s of data", sizeText(s.opts.Limits.Memory))
	}
}

func overLimit(L *lua.LState, format string, args ...any) {
	stop(L, &Error{Reason: Limit, Message: fmt.Sprintf(format, args...)})
}

func sizeText(bytes int64) string {
	if bytes < 1<<20 {
		return fmt.Sprintf("%d bytes", bytes)
	}
	return fmt.Sprintf("%d MiB", bytes>>20)
}

// reserve comes before an allocation that may be large.
func reserve(L *lua.LState, bytes int) { spend(L, bytes/bytesPerStep) }

func maxString(L *lua.LState) int { return int(min(stateOf(L).opts.Limits.Memory/4, 1<<30)) }

func checkStringSize(L *lua.LState, size int) {
	if size > maxString(L) {
		overLimit(L, "the script makes a string of more than %s", sizeText(int64(maxString(L))))
	}
}

func reserveString(L *lua.LState, size int) {
	checkStringSize(L, size)
	reserve(L, size)
}

// makeRoom comes before t[key] is set.
func makeRoom(L *lua.LState, t *lua.LTable, key lua.LValue) {
	if i, ok := listIndex(key); ok {
		reserve(L, max(i-tableArray(t).Len(), 0)*slotBytes)
	} else if key == lua.LNumber(maxListItems+1) && t.RawGetInt(maxListItems) != lua.LNil && t.RawGetInt(1) != lua.LNil {
		overLimit(L, "%v", errLongList)
	}
}

// A builder makes a string within the limits.
type builder struct {
	L    *lua.LState
	text strings.Builder
}

func (b *builder) add(part string) {
	checkStringSize(b.L, b.text.Len()+len(part))
	spend(b.L, 1+len(part)/bytesPerStep)
	b.text.WriteString(part)
}

func (b *builder) value() lua.LString { return lua.LString(b.text.String()) }

// substring copies a small part of a large string, which it would otherwise
// keep in memory where no census sees it.
func substring(L *lua.LState, text string, start, end int) lua.LString {
	if len(text) > 256 && end-start < len(text)/2 {
		reserve(L, end-start)
		return lua.LString(strings.Clone(text[start:end]))
	}
	return lua.LString(text[start:end])
}
