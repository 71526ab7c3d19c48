package lua

import (
	"context"

	glua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/luavm"
)

var sessionMethods = map[string]operation[*session]{
	"command":       {[]string{"line", "options"}, []string{"answers", "timeout", "safe", "parse", "templates"}, (*session).command},
	"config":        {[]string{"lines", "options"}, []string{"answers", "timeout", "compare", "pipeline", "revert_after"}, (*session).config},
	"save":          {[]string{"options"}, []string{"if_changed", "timeout"}, (*session).save},
	"configuration": {nil, nil, (*session).configuration},

	"send":     {[]string{"text", "options"}, sendOptions, (*session).send},
	"sendline": {[]string{"text", "options"}, sendOptions, (*session).sendLine},
	"expect":   {[]string{"patterns", "options"}, []string{"timeout", "total", "safe"}, (*session).expect},
	"interact": {nil, nil, (*session).interact},

	"option":         {[]string{"verb", "option"}, nil, (*session).option},
	"telnet_command": {[]string{"name", "options"}, []string{"safe"}, (*session).telnetCommand},
	"binary":         {[]string{"on"}, nil, (*session).binary},
	"line_mode":      {[]string{"on"}, nil, (*session).lineMode},
	"window_size":    {[]string{"width", "height"}, nil, (*session).windowSize},
	"telnet_options": {nil, nil, (*session).telnetOptions},

	"login":    {nil, nil, (*session).login},
	"hop":      {[]string{"command", "options"}, loginOptions, (*session).hop},
	"close":    {nil, nil, (*session).close},
	"prompt":   {nil, nil, func(s *session, _ *call) glua.LValue { return glua.LString(s.device.Prompt()) }},
	"platform": {nil, nil, func(s *session, _ *call) glua.LValue { return glua.LString(s.device.Platform().Name()) }},
	"changed":  {nil, nil, func(s *session, _ *call) glua.LValue { return glua.LBool(s.device.Changed()) }},
}

// A session is a device session as a script holds it.
type session struct {
	device   *device.Session
	through  *session // the one that it hopped from
	borrowed bool     // from the caller of RunOn
	closed   bool
}

// waiting comes before each operation that talks to the device.
func (s *session) waiting(c *call) context.Context {
	if s.closed {
		c.refuse("the script has closed this session")
	}
	c.stopIfAsked(c.L)
	return luavm.Waiting(c.L)
}

// step runs an operation, records it, and raises its error.
func (s *session) step(c *call, name string, operate func(context.Context) (device.Result, error)) device.Result {
	result, err := operate(s.waiting(c))
	if c.env.Step != nil {
		step := Step{Name: name, At: place(luavm.Where(c.L)), Result: result, Err: err}
		if device.KindOf(err) != "" {
			step.Err = placed(err, step.At)
		}
		c.env.Step(step)
	}
	if err != nil {
		c.raise(err, result.Output)
	}
	return result
}

// outcome runs a step whose result is a word.
func (s *session) outcome(c *call, name string, operate func(context.Context) (string, error)) glua.LValue {
	return glua.LString(s.step(c, name, func(ctx context.Context) (device.Result, error) {
		word, err := operate(ctx)
		return device.Result{Output: word}, err
	}).Output)
}

func resultTable(c *call, r device.Result) glua.LValue {
	return c.toLua(map[string]any{"changed": r.Changed, "skipped": r.Skipped, "sent": r.Sent, "diff": r.Diff, "output": r.Output})
}

func (s *session) login(c *call) glua.LValue {
	c.check(s.device.Login(s.waiting(c)))
	return nil
}
