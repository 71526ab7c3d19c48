package playbooks_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/lua"
	"github.com/tscript/tscript/mockserver"
	"github.com/tscript/tscript/playbooks"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A host is a simulated device, a folder for playbooks, and what the last run reported.
type host struct {
	t    testing.TB
	mock *mockserver.Device
	env  playbooks.Env

	steps  []lua.Step
	logs   []string
	masked []string
	result any
}

// newHost takes a built-in device's name, or the text of a device file. It
// moves the test into an empty folder.
func newHost(t testing.TB, description string) *host {
	t.Helper()
	t.Chdir(t.TempDir())
	model, err := mockserver.Load(description)
	if strings.Contains(description, "\n") {
		model, err = mockserver.Parse("device.yaml", description)
	}
	must(t, err)
	h := &host{t: t}
	h.mock, err = model.New(mockserver.Options{})
	must(t, err)
	platform, err := device.LoadPlatform(model.Platform())
	must(t, err)
	login := model.Credentials()
	h.env = playbooks.Env{
		Device: device.Options{
			Address: "192.0.2.1:23", Platform: platform,
			User: login.User, Password: login.Password, EnablePassword: login.EnablePassword,
			Dial: func(context.Context, string, string) (net.Conn, error) { return h.mock.Connect(t.Context()), nil },
		},
		Host: map[string]any{"name": "sw1", "host": "192.0.2.1", "port": 23, "user": login.User, "site": "Leeds"},
		Vars: map[string]any{},
		Secret: func(name string) (string, error) {
			if name != "NEW_PASSWORD" {
				return "", fmt.Errorf("the environment variable %s is not set", name)
			}
			return "n3w-secret", nil
		},
		Mask:   func(secret string) { h.masked = append(h.masked, secret) },
		Log:    func(text string) { h.logs = append(h.logs, text) },
		Step:   func(s lua.Step) { h.steps = append(h.steps, s) },
		Result: func(value any) { h.result = value },
	}
	return h
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, path, text string) {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o700))
	must(t, os.WriteFile(path, []byte(text), 0o600))
}

// load reads text as p.yaml, without a first line that is empty.
func (h *host) load(text string) *playbooks.Playbook {
	h.t.Helper()
	write(h.t, "p.yaml", strings.TrimPrefix(text, "\n"))
	p, err := playbooks.Load("p.yaml")
	must(h.t, err)
	return p
}

func (h *host) run(text string) error {
	h.t.Helper()
	h.steps, h.logs = nil, nil
	return h.load(text).Run(h.t.Context(), h.env)
}

// passes runs a playbook and checks the statuses of its steps, if any are given.
func (h *host) passes(text, statuses string) {
	h.t.Helper()
	must(h.t, h.run(text))
	if statuses != "" {
		h.reported(statuses)
	}
}

// fails runs a playbook whose error must have the kind, and hold the text.
func (h *host) fails(text string, kind device.Kind, want string) *device.Error {
	h.t.Helper()
	err := h.run(text)
	e, ok := errors.AsType[*device.Error](err)
	if !ok || e.Kind != kind || !strings.Contains(e.Error(), want) {
		h.t.Fatalf("got the %s error %v; want %s with %q", device.KindOf(err), err, kind, want)
	}
	return e
}

func (h *host) reported(statuses string) {
	h.t.Helper()
	var got []string
	for _, s := range h.steps {
		got = append(got, s.Status())
	}
	if strings.Join(got, " ") != statuses {
		h.t.Errorf("the steps were %q, want %q: %+v", got, statuses, h.steps)
	}
}

func (h *host) logged(want ...string) {
	h.t.Helper()
	if !slices.Equal(h.logs, want) {
		h.t.Errorf("logged %q, want %q", h.logs, want)
	}
}

func (h *host) configured(want string) {
	h.t.Helper()
	if config := h.mock.RunningConfig(); !strings.Contains(config, want) {
		h.t.Errorf("the configuration lacks %q:\n%s", want, config)
	}
}

func (h *host) received(part string) int {
	return strings.Count(strings.Join(h.mock.Commands(), "\n"), part)
}

func (h *host) neverReceived(part string) {
	h.t.Helper()
	if h.received(part) > 0 {
		h.t.Errorf("the device received %q: %q", part, h.mock.Commands())
	}
}
