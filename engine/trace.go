package engine

import (
	"fmt"
	"slices"
	"strings"
)

// direction starts each line of a trace.
type direction string

const (
	sent     direction = "SENT"
	received direction = "RCVD"
)

// SetTrace replaces Config.Trace and Config.TraceHex. Nil turns a trace off.
func (c *Conn) SetTrace(words, hex func(line string)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.core.trace, c.hexTrace = c.labelled(words), c.labelled(hex)
}

// labelled tells a server's connections apart in the trace that they share.
func (c *Conn) labelled(trace func(string)) func(string) {
	if trace == nil || c.id == 0 {
		return trace
	}
	return func(line string) { trace(fmt.Sprintf("#%d %s", c.id, line)) }
}

func (c *Conn) traceHex(d direction, wire []byte) {
	if c.hexTrace == nil {
		return
	}
	for row := range slices.Chunk(wire, 16) {
		c.hexTrace(fmt.Sprintf("%s % x", d, row))
	}
}

func (c *core) traceCommand(d direction, command Command) {
	if c.trace != nil {
		c.trace(fmt.Sprintf("%s IAC %v", d, command))
	}
}

func (c *core) traceVerb(d direction, verb Verb, option Option) {
	if c.trace != nil {
		c.trace(fmt.Sprintf("%s %v %v", d, verb, option))
	}
}

func (c *core) traceSub(d direction, option Option, data []byte) {
	if c.trace == nil {
		return
	}
	var words string
	if describe := c.unit(option).describe; describe != nil && len(data) > 0 {
		words = describe(data)
	}
	if words == "" {
		words = fmt.Sprintf("% x", data)
	}
	c.trace(strings.TrimSpace(fmt.Sprintf("%s SB %v %s", d, option, words)))
}
