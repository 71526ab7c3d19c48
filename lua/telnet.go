package lua

import (
	"context"
	"math"

	glua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/device"
)

func (s *session) option(c *call) glua.LValue {
	verb, option := c.args[0].text(), c.args[1].text()
	return s.outcome(c, "option "+verb+" "+option, func(ctx context.Context) (string, error) {
		return s.device.Option(ctx, verb, option)
	})
}

func (s *session) telnetCommand(c *call) glua.LValue {
	name, options := c.args[0].text(), device.SendOptions{Safe: c.options.get("safe").flagOr(false)}
	return resultTable(c, s.step(c, "telnet_command "+name, func(ctx context.Context) (device.Result, error) {
		return s.device.TelnetCommand(ctx, name, options)
	}))
}

func (s *session) binary(c *call) glua.LValue {
	on := c.args[0].flagOr(true)
	return s.outcome(c, c.name, func(ctx context.Context) (string, error) { return s.device.SetBinary(ctx, on) })
}

func (s *session) lineMode(c *call) glua.LValue {
	on := c.args[0].flagOr(true)
	return s.outcome(c, c.name, func(ctx context.Context) (string, error) { return s.device.SetLineMode(ctx, on) })
}

func (s *session) windowSize(c *call) glua.LValue {
	// RFC 1073 gives each 16 bits, and lets zero mean unknown.
	size := func(a argument) int {
		if a.value == glua.LNumber(0) {
			return 0
		}
		return a.count(math.MaxUint16)
	}
	width, height := size(c.args[0]), size(c.args[1])
	s.step(c, c.name, func(ctx context.Context) (device.Result, error) {
		return device.Result{}, s.device.SetWindowSize(ctx, width, height)
	})
	return nil
}

// telnetOptions avoids the field name local, which is a keyword of Lua.
func (s *session) telnetOptions(c *call) glua.LValue {
	options := map[string]any{}
	for _, o := range s.device.TelnetOptions() {
		options[o.Name] = map[string]any{"number": o.Number, "ours": o.Local, "theirs": o.Remote}
	}
	return c.toLua(options)
}
