package lua

import (
	"context"
	"fmt"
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
	// RFC 1073 gives each 16 bits.
	width, height := c.args[0].count(0, math.MaxUint16), c.args[1].count(0, math.MaxUint16)
	s.step(c, fmt.Sprintf("window_size %dx%d", width, height), func(ctx context.Context) (device.Result, error) {
		return device.Result{}, s.device.SetWindowSize(ctx, width, height)
	})
	return nil
}

func (s *session) telnetOptions(c *call) glua.LValue {
	options := map[string]any{}
	if s.device == nil {
		return c.toLua(options)
	}
	for _, o := range s.device.TelnetOptions() {
		options[o.Name] = map[string]any{"number": o.Number, "ours": o.Local, "theirs": o.Remote}
	}
	return c.toLua(options)
}
