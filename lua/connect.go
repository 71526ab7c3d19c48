package lua

import (
	"net"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	glua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/luavm"
)

const (
	// maxSessions stops a loop that never closes from taking the descriptors that other hosts need.
	maxSessions = 64
	maxPort     = 65535
)

var (
	loginOptions   = []string{"platform", "user", "password", "enable_password", "stages", "timeout"}
	connectOptions = slices.Concat([]string{"host", "port", "login", "safe"}, loginOptions, []string{"charset", "newline", "char_delay", "line_delay"})
	stageFields    = []string{"user", "password", "prompt", "send"}
)

func (r *run) connect(c *call) glua.LValue {
	o := r.env.Device
	if address := c.address(o.Address); address != o.Address {
		// The logins on the way to this host do not lead to another.
		o.Address, o.Stages = address, nil
	}
	c.readLogin(&o)
	o.Charset, o.Newline = c.options.get("charset").textOr(o.Charset), c.options.get("newline").textOr(o.Newline)
	if delay := c.options.get("char_delay"); delay.given() {
		o.CharDelay = delay.duration()
	}
	if delay := c.options.get("line_delay"); delay.given() {
		o.LineDelay = delay.duration()
	}
	c.check(o.Validate())
	open := device.Open
	if !c.options.get("login").flagOr(true) {
		open = device.Connect
	}
	c.beforeOpening()
	// The change that makes a new password work has been left out, and trying it may lock the account.
	isNew := o.Password != r.env.Device.Password || o.EnablePassword != r.env.Device.EnablePassword
	if safe := c.options.get("safe").flagOr(false); r.heldBack && isNew && !safe {
		return c.skippedSession("connect to " + o.Address)
	}
	opened, err := open(luavm.Waiting(c.L), o)
	c.check(err)
	return r.keep(&session{device: opened})
}

func (s *session) hop(c *call) glua.LValue {
	command, o := c.args[0].text(), c.env.Device
	o.Stages = nil
	c.readLogin(&o)
	c.beforeOpening()
	ctx := s.waiting(c)
	if s.device == nil {
		return c.skippedSession("hop " + command)
	}
	opened, err := s.device.Hop(ctx, command, o)
	c.check(err)
	return c.keep(&session{device: opened, through: s})
}

// address applies the options host and port to the host's own address.
func (c *call) address(own string) string {
	address := c.options.get("host").textOr(own)
	if address == "" {
		c.refuse("there is no host to connect to")
	}
	port := c.options.get("port")
	if !port.given() {
		return address
	}
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return net.JoinHostPort(strings.Trim(address, "[]"), strconv.Itoa(port.count(1, maxPort)))
}

// readLogin applies the loginOptions.
func (c *call) readLogin(o *device.Options) {
	if platform := c.options.get("platform"); platform.given() {
		name := platform.text()
		if ext := filepath.Ext(name); ext == ".yaml" || ext == ".yml" {
			name = c.script.beside(name)
		}
		var err error
		if o.Platform, err = device.LoadPlatform(name); err != nil {
			c.refuse("%v", err)
		}
	}
	o.User = c.options.get("user").textOr(o.User)
	o.Password = c.options.get("password").secretOr(o.Password)
	o.EnablePassword = c.options.get("enable_password").secretOr(o.EnablePassword)
	o.Timeout = c.options.get("timeout").limitOr(o.Timeout)
	if stages := c.options.get("stages"); stages.given() {
		o.Stages = nil
		for _, item := range stages.items() {
			f := item.fields(stageFields, 0)
			o.Stages = append(o.Stages, device.Stage{
				User: f.get("user").textOr(""), Password: f.get("password").secretOr(""),
				Prompt: f.get("prompt").textOr(""), Send: f.get("send").textOr(""),
			})
		}
	}
}

func (c *call) beforeOpening() {
	c.stopIfAsked(c.L)
	if len(c.open) == maxSessions {
		message := "the script has " + strconv.Itoa(maxSessions) + " sessions open"
		c.check(&device.Error{Kind: device.KindLimit, Message: message, Hint: "close each session when it is done with"})
	}
}

func (r *run) keep(s *session) glua.LValue {
	r.open = append(r.open, s)
	return r.sessionValue(s)
}

// skippedSession stands in for one that Check does not open.
func (c *call) skippedSession(name string) glua.LValue {
	c.record(name, device.Result{Skipped: true}, nil)
	return c.sessionValue(&session{})
}

func (r *run) sessionValue(s *session) glua.LValue {
	return &glua.LUserData{Value: s, Metatable: r.sessionMeta}
}

func (s *session) close(c *call) glua.LValue {
	if s.borrowed {
		c.refuse("this session belongs to the playbook, which closes it after its last step")
	}
	c.check(c.closeSession(s))
	return nil
}

// closeSession first leaves the hops that run inside s.
func (r *run) closeSession(s *session) error {
	if s.closed || s.device == nil {
		return nil
	}
	for _, inner := range slices.Clone(r.open) {
		if inner.through == s {
			r.closeSession(inner) // if that fails, closing s ends it anyway
		}
	}
	s.closed = true
	r.open = slices.DeleteFunc(r.open, func(other *session) bool { return other == s })
	return s.device.Close()
}
