package luavm

import (
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// What values cost on a 64-bit machine, roughly.
const (
	slotBytes        = 16
	objectBytes      = 96
	fieldBytes       = 130  // an entry in two maps and a list
	mapBytes         = 1200 // between a constructor's small maps and the 32 slots that {} grows at once
	instructionBytes = 32   // with its line and its share of constants
	frameBytes       = 1024 // with the Go stack beneath a metamethod
	threadBytes      = 24 << 10
	// A string of sharedFrom bytes is worth the look-up that counts it only once.
	sharedFrom = 128
)

// A census adds up the memory that a state can reach.
type census struct {
	bytes   int64
	seen    map[unsafe.Pointer]int // with a string's length
	pending []lua.LValue
}

// bytesHeld stops counting soon after the limit.
func (s *State) bytesHeld() int64 {
	c := census{seen: map[unsafe.Pointer]int{}}
	c.add(s.L.G.Global, s.L.G.Registry, s.loaded, s.preload, s.L.GetMetatable(lua.LString("")))
	c.addThreads(s.running)
	for _, co := range s.coroutines {
		c.add(co.thread.L, co.body)
		c.addThreads(co.innermost)
	}
	for len(c.pending) > 0 && c.bytes <= s.opts.Limits.Memory {
		last := len(c.pending) - 1
		v := c.pending[last]
		c.pending = c.pending[:last]
		c.visit(v)
	}
	return c.bytes
}

func (c *census) addThreads(t *thread) {
	for ; t != nil; t = t.caller {
		c.add(t.L)
	}
}

func (c *census) add(values ...lua.LValue) {
	for _, v := range values {
		var address unsafe.Pointer
		switch v := v.(type) {
		case lua.LNumber:
			c.bytes += 8
		case lua.LString:
			c.addString(string(v))
		case *lua.LTable:
			address = unsafe.Pointer(v)
		case *lua.LFunction:
			address = unsafe.Pointer(v)
		case *lua.LUserData:
			address = unsafe.Pointer(v)
		case *lua.LState:
			address = unsafe.Pointer(v)
		}
		if address != nil && c.isNew(address) {
			c.bytes += objectBytes
			c.pending = append(c.pending, v)
		}
	}
}

func (c *census) isNew(address unsafe.Pointer) bool {
	_, seen := c.seen[address]
	c.seen[address] = 0
	return !seen
}

func (c *census) addString(text string) {
	size := len(text)
	if size >= sharedFrom {
		address := unsafe.Pointer(unsafe.StringData(text))
		counted := c.seen[address]
		c.seen[address] = max(size, counted)
		size = max(size-counted, 0)
	}
	c.bytes += int64(slotBytes + size)
}

func (c *census) visit(v lua.LValue) {
	switch v := v.(type) {
	case *lua.LTable:
		keys := keysEverSet(v)
		c.bytes += int64(tableArray(v).Cap()*slotBytes + len(keys)*fieldBytes + min(len(keys), 1)*mapBytes)
		c.add(v.Metatable)
		c.add(valuesOf(tableArray(v))...)
		for _, key := range keys {
			c.add(key, v.RawGetH(key))
		}
	case *lua.LFunction:
		c.add(v.Env)
		c.addCode(v.Proto)
		for _, up := range v.Upvalues {
			if up != nil {
				c.bytes += objectBytes / 2
				c.add(up.Value())
			}
		}
	case *lua.LUserData:
		c.add(v.Metatable, v.Env)
	case *lua.LState:
		c.bytes += int64(threadBytes + len(registers(v))*slotBytes)
		c.add(registers(v)...)
		for f := range callFrames(v) {
			c.bytes += frameBytes
			c.add(f.fn)
		}
	}
}

func (c *census) addCode(proto *lua.FunctionProto) {
	if proto == nil || !c.isNew(unsafe.Pointer(proto)) {
		return
	}
	c.bytes += int64(mapBytes + len(proto.Code)*instructionBytes)
	c.add(proto.Constants...)
	for _, inner := range proto.FunctionPrototypes {
		c.addCode(inner)
	}
}
