package mockserver

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// builtinVariables are the names that every template knows. A yes is "yes" and
// a no is empty. They are called with the device locked.
var builtinVariables = map[string]func(c *call) string{
	"hostname": func(c *call) string { return c.device.hostname() },
	"user":     func(c *call) string { return c.user },
	"line":     func(c *call) string { return c.line },
	"command":  func(c *call) string { return c.spelledOut() },
	"count":    func(c *call) string { return strconv.Itoa(c.count + 1) },
	"word":     func(c *call) string { return c.wrongWord() },
	"caret":    func(c *call) string { return strings.Repeat(" ", c.column+c.match.At) + "^" },

	"now":         func(c *call) string { return stamp(c.device.now()) },
	"changed_at":  func(c *call) string { return stamp(c.device.changedAt) },
	"saved_at":    func(c *call) string { return stamp(c.device.savedAt) },
	"config_size": func(c *call) string { return strconv.Itoa(c.device.tree().Size()) },
	"log":         func(c *call) string { return strings.Join(c.device.log, "") },

	"twin":           func(c *call) string { return yes(c.device.twin) },
	"unsaved":        func(c *call) string { return yes(c.device.unsaved) },
	"pending":        func(c *call) string { return yes(c.candidate.pending()) },
	"revert_pending": func(c *call) string { return yes(c.device.revert != nil) },
	"reload_pending": func(c *call) string { return yes(c.device.reload != nil) },
}

func stamp(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) }

func yes(b bool) string {
	if b {
		return "yes"
	}
	return ""
}

// lookup finds a variable, from the narrowest scope to the widest. One that has
// no value yet is empty.
func (c *call) lookup(name string) string {
	if value, ok := c.locals[name]; ok {
		return value
	}
	if value, ok := c.match.Arg(name); ok || c.match.Value != nil && slices.Contains(c.match.Value.names, name) {
		return value
	}
	for i := len(c.frames) - 1; i >= 0; i-- {
		if value, ok := c.frames[i].variables[name]; ok {
			return value
		}
	}
	if value, ok := c.remembered[name]; ok {
		return value
	}
	c.device.mu.Lock()
	defer c.device.mu.Unlock()
	if value, ok := c.device.state[name]; ok {
		return value
	}
	if builtin := builtinVariables[name]; builtin != nil {
		return builtin(c)
	}
	return c.model.state[name]
}

// arguments returns the command's arguments and the variables that it has set.
func (c *call) arguments() map[string]string {
	all := map[string]string{}
	for _, name := range c.match.Names() {
		all[name], _ = c.match.Arg(name)
	}
	for name, value := range c.locals {
		all[name] = value
	}
	return all
}

func (c *call) wrongWord() string {
	word, _, _ := strings.Cut(c.line[min(c.match.At, len(c.line)):], " ")
	return word
}

// put sets an entry of a map that is made on first use.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}
