// Package playbooks loads, checks and runs YAML playbooks. It owns the playbook
// language: steps, variables and the flow between them. What a step does on the
// wire belongs to package device, and running many hosts belongs to the caller.
//
// The language is described in docs/playbooks.md, and for editors in schema.json.
package playbooks

import (
	"context"
	"slices"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/lua"
	"github.com/tscript/tscript/playbooks/internal/expr"
)

// An Env is what a playbook is given for one host.
type Env = lua.Env

// A Playbook is a checked and compiled playbook. It can run on many hosts at once.
type Playbook struct {
	platformName string
	platform     *device.Platform
	bare         bool // login: false
	vars         map[string]expr.Data
	steps        []*step
	manner       manner
	revertAfter  setting[duration]
	forecast     forecast
	files        []string
	interactive  bool
}

// Commands returns a playbook that runs each line as a command, exactly as given.
func Commands(lines []string) *Playbook {
	p := &Playbook{}
	for _, line := range lines {
		p.steps = append(p.steps, &step{label: line, do: command{lines: []*expr.Template{expr.Literal(line)}}.run})
	}
	return p
}

// Platform returns the platform for hosts that name none, or "". It is a name or
// a path that device.LoadPlatform takes.
func (p *Playbook) Platform() string { return p.platformName }

// Files returns the playbook's file and then the others that it reads: includes and templates.
func (p *Playbook) Files() []string { return slices.Clone(p.files) }

// Interactive reports whether a step hands the session to a person.
func (p *Playbook) Interactive() bool { return p.interactive }

// Run runs the playbook on one host, in a session that it opens and closes. Its
// error is a *device.Error, lua.ErrStopped, the cause of ctx's end, or what one
// of env's hooks returned.
func (p *Playbook) Run(ctx context.Context, env Env) error {
	if env.Device.Platform == nil {
		env.Device.Platform = p.platform
	}
	r := newRun(ctx, p, env)
	defer r.scope.Close()
	if err := p.forecast.check(r); err != nil {
		return err
	}
	if err := r.interrupted(); err != nil {
		return err
	}
	session, err := open(ctx, env.Device, !p.bare)
	if err != nil {
		return err
	}
	return r.within(session, env.Device.Address, p.steps)
}

func open(ctx context.Context, options device.Options, login bool) (*device.Session, error) {
	if login {
		return device.Open(ctx, options)
	}
	return device.Connect(ctx, options)
}
