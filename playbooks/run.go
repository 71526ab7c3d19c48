package playbooks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/luavm"
	"github.com/tscript/tscript/lua"
	"github.com/tscript/tscript/playbooks/internal/expr"
)

// A run is one playbook on one host.
type run struct {
	ctx      context.Context
	env      Env
	playbook *Playbook
	scope    *expr.Scope
	session  *device.Session
	place    string          // the session's address, and any hops from there
	unsaved  map[string]bool // the places that any session has changed since they were saved

	step    *step
	timeout duration
	safe    bool
	stop    <-chan struct{} // nil inside always, which an orderly stop lets finish
}

// A manner holds the options that a block hands down to its steps.
type manner struct {
	timeout setting[duration]
	safe    setting[bool]
}

func newRun(ctx context.Context, p *Playbook, env Env) *run {
	scope := expr.NewScope(ctx, expr.Sources{
		Vars: env.Vars, Host: env.Host, Defaults: p.vars,
		Password: env.Device.Password, EnablePassword: env.Device.EnablePassword,
		Check: env.Device.Check, Secret: withHint(env.Secret), Print: env.Log,
	})
	return &run{ctx: ctx, env: env, playbook: p, scope: scope, stop: env.Stop, unsaved: map[string]bool{}}
}

// withHint moves the hint of a missing secret into its message, which is all that a Mistake keeps.
func withHint(secret func(string) (string, error)) func(string) (string, error) {
	return func(name string) (string, error) {
		if secret == nil {
			return "", fmt.Errorf("there is no secret %q: this run was given no secrets", name)
		}
		value, err := secret(name)
		if e, ok := errors.AsType[*device.Error](err); ok && e.Hint != "" {
			err = errors.New(e.Message + "; " + e.Hint)
		}
		return value, err
	}
}

func (r *run) filler() filler { return filler{scope: r.scope} }

// within runs steps in a session, and closes it.
func (r *run) within(session *device.Session, place string, steps []*step) (err error) {
	outer, outerPlace := r.session, r.place
	r.session, r.place = session, place
	defer func() {
		// A logout that goes wrong does not undo the work, but one that discards lines does.
		if e, ok := errors.AsType[*device.Error](session.Close()); ok && e.Kind == device.KindScript && err == nil {
			err = e
		}
		r.session, r.place = outer, outerPlace
	}()
	return r.steps(steps)
}

func (r *run) steps(steps []*step) error {
	for _, s := range steps {
		if err := r.interrupted(); err != nil {
			return err
		}
		var err error
		if s.loop != nil {
			err = r.loop(s)
		} else {
			err = r.once(s, nil)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *run) interrupted() error {
	if r.ctx.Err() != nil {
		return context.Cause(r.ctx)
	}
	select {
	case <-r.stop:
		return lua.ErrStopped
	default:
		return nil
	}
}

func (r *run) pause(d duration) error {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-r.ctx.Done():
	case <-r.stop:
	}
	return r.interrupted()
}

// once runs a step, or one item of its loop.
func (r *run) once(s *step, item any) error {
	outer := *r
	r.step = s
	defer func() { r.step, r.timeout, r.safe = outer.step, outer.timeout, outer.safe }()

	// when may guard the step's vars, or need them.
	if holds, err := r.holds(whenBefore(s.when, s.vars)); !holds {
		return r.pass(s, item, err)
	}
	f := r.filler()
	for _, v := range s.vars {
		defer r.scope.Bind(v.name, variableOf(&f, v.data))()
	}
	if f.err != nil {
		return r.pass(s, item, f.err)
	}
	if holds, err := r.holds(s.when[len(whenBefore(s.when, s.vars)):]); !holds {
		return r.pass(s, item, err)
	}
	r.timeout = s.manner.timeout.or(&f, r.timeout)
	if r.timeout == 0 {
		r.timeout = r.playbook.manner.timeout.or(&f, 0)
	}
	r.safe = s.manner.safe.or(&f, r.safe)
	ignore := s.ignoreErrors.or(&f, false)
	name := f.text(s.name, expr.AsShown)
	if f.err != nil {
		return r.pass(s, item, f.err)
	}
	err := r.tries(s, withItem(name, s.name, item))
	if ignore && r.recoverable(err) {
		return nil
	}
	return err
}

// variableOf evaluates data. What --check held back stays so, without stopping the step.
func variableOf(f *filler, data expr.Data) expr.Variable {
	value := f.value(data)
	if errors.Is(f.err, expr.ErrHeldBack) {
		f.err = nil
		return expr.Variable{Absent: expr.ErrHeldBack}
	}
	return expr.Variable{Value: value}
}

// whenBefore returns the leading conditions that use none of the variables.
func whenBefore(when []*expr.Expr, vars []assignment) []*expr.Expr {
	for i, e := range when {
		for _, v := range vars {
			if e.Uses(v.name) {
				return when[:i]
			}
		}
	}
	return when
}

func (r *run) holds(conditions []*expr.Expr) (bool, error) {
	for _, e := range conditions {
		if holds, err := r.scope.Holds(e); !holds {
			return false, err
		}
	}
	return true, nil
}

// pass reports a step that does not run: it is skipped, or err kept it from starting.
func (r *run) pass(s *step, item any, err error) error {
	t, name := s.name, s.label
	if t != nil {
		f := r.filler()
		if name = f.text(t, expr.AsShown); f.err != nil {
			name = t.String()
		}
	}
	out := outcome{name: withItem(name, t, item)}
	switch {
	case err == nil:
		out.Skipped = true
		r.forget(s)
	case errors.Is(err, expr.ErrHeldBack):
		out.Skipped, out.Output, err = true, err.Error(), nil
		r.holdBack(s)
	}
	return r.report(s, out, r.locate(s.at, err))
}

// withItem adds a loop's item to a name that does not tell the items apart.
func withItem(name string, from *expr.Template, item any) string {
	text, ok := expr.Text(item)
	if !ok || name == "" || len(text) > 80 || from != nil && len(from.Reads()) > 0 {
		return name
	}
	return name + " (" + text + ")"
}

// attempt runs a step's action and keeps its results.
func (r *run) attempt(s *step, do action) (outcome, error) {
	out, err := do(r)
	if errors.Is(err, expr.ErrHeldBack) {
		r.holdBack(s)
		return outcome{Result: device.Result{Skipped: true, Output: err.Error()}}, nil
	}
	err = r.keep(s, &out, err)
	return out, r.locate(s.at, err)
}

func (r *run) report(s *step, out outcome, err error) error {
	if out.private {
		out.Output = ""
	}
	if r.env.Step != nil && (!out.silent || err != nil) {
		r.env.Step(lua.Step{Name: cmp.Or(out.name, s.label), At: s.at, Result: out.Result, Err: err})
	}
	return err
}

// locate makes a failure into a device.Error that names its place.
func (r *run) locate(at string, err error) error {
	if err == nil {
		return nil
	}
	if r.ctx.Err() != nil {
		return context.Cause(r.ctx)
	}
	if e, ok := errors.AsType[*device.Error](err); ok {
		if e.At != "" {
			return err
		}
		located := *e // hooks may give many hosts the same error
		located.At = at
		return &located
	}
	if m, ok := errors.AsType[*expr.Mistake](err); ok {
		return &device.Error{Kind: device.KindScript, Message: m.Message, At: at, Err: m}
	}
	if e, ok := errors.AsType[*luavm.Error](err); ok && e.Reason == luavm.Limit {
		return &device.Error{Kind: device.KindLimit, Message: e.Message, At: at}
	}
	return err
}

// failed reports a failure of a step, as opposed to an order to stop.
func (r *run) failed(err error) bool {
	return r.ctx.Err() == nil && device.KindOf(err) != "" && !errors.Is(err, context.Canceled)
}

// recoverable reports a failure that a playbook may put aside. Its own mistakes
// are not among them, or a misspelt name would pass for success.
func (r *run) recoverable(err error) bool {
	_, mistake := errors.AsType[*expr.Mistake](err)
	return r.failed(err) && !mistake && device.KindOf(err) != device.KindLimit
}
