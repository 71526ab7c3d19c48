package lua

import (
	"context"
	"time"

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
	"prompt":   {nil, nil, (*session).prompt},
	"platform": {nil, nil, func(s *session, _ *call) glua.LValue { return glua.LString(s.platformName()) }},
	"changed":  {nil, nil, func(s *session, _ *call) glua.LValue { return glua.LBool(s.device != nil && s.device.Changed()) }},
}

// A session is a device session as a script holds it.
type session struct {
	device   *device.Session // nil if Check did not open it, and then every step is skipped
	through  *session        // the one that it hopped from
	borrowed bool            // from the caller of RunOn
	timeout  time.Duration   // for operations that give none; zero leaves it to the device session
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
	ctx, result := s.waiting(c), device.Result{Skipped: true}
	var err error
	if s.device != nil {
		result, err = operate(ctx)
	}
	c.record(name, result, err)
	if err != nil {
		c.raise(err, result.Output)
	}
	return result
}

func (c *call) record(name string, result device.Result, err error) {
	c.heldBack = c.heldBack || c.env.Device.Check && (result.Skipped || result.Changed)
	if c.env.Step == nil {
		return
	}
	step := Step{Name: name, At: place(luavm.Where(c.L)), Result: result, Err: err}
	if device.KindOf(err) != "" {
		step.Err = placed(err, step.At)
	}
	c.env.Step(step)
}

// outcome runs a step whose result is a word.
func (s *session) outcome(c *call, name string, operate func(context.Context) (string, error)) glua.LValue {
	return glua.LString(s.step(c, name, func(ctx context.Context) (device.Result, error) {
		word, err := operate(ctx)
		return device.Result{Output: word}, err
	}).Output)
}

func resultTable(c *call, r device.Result) glua.LValue {
	return c.fixedTable("result", map[string]any{"changed": r.Changed, "skipped": r.Skipped, "sent": r.Sent, "diff": r.Diff, "output": r.Output})
}

func (s *session) login(c *call) glua.LValue {
	if ctx := s.waiting(c); s.device != nil {
		c.check(s.device.Login(ctx))
	}
	return nil
}

func (s *session) prompt(*call) glua.LValue {
	if s.device == nil {
		return glua.LString("")
	}
	return glua.LString(s.device.Prompt())
}

func (s *session) platformName() string {
	if s.device == nil {
		return ""
	}
	return s.device.Platform().Name()
}
