package lua

import (
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"
)

func (r *run) secret(c *call) glua.LValue {
	name := c.args[0].text()
	if r.env.Secret == nil {
		c.refuse("this run has no secrets, so none called %q", name)
	}
	secret, err := r.env.Secret(name)
	c.check(err)
	r.remember(secret)
	return glua.LString(secret)
}

// secretOr reads a password, and has it masked from now on.
func (a argument) secretOr(absent string) string {
	if a.given() {
		a.call.mask(a.text())
	}
	return a.textOr(absent)
}

func (r *run) mask(secret string) {
	r.remember(secret)
	if r.env.Mask != nil && secret != "" {
		r.env.Mask(secret)
	}
}

func (r *run) remember(secret string) {
	if secret != "" && !slices.Contains(r.secrets, secret) {
		r.secrets = append(r.secrets, secret)
	}
}

func (r *run) holdsSecret(text string) bool {
	return slices.ContainsFunc(r.secrets, func(secret string) bool { return strings.Contains(text, secret) })
}
