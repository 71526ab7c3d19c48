package lua_test

import (
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/lua"
	"github.com/tscript/tscript/mockserver"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// A host is an Env that keeps what scripts report.
type host struct {
	lua.Env
	t    testing.TB
	mock *mockserver.Server

	steps                 []lua.Step
	logs, masked, dialled []string
	result                any
}

func hostAt(t testing.TB, platformName string, o device.Options) *host {
	t.Helper()
	var err error
	o.Platform, err = device.LoadPlatform(platformName)
	check(t, err)
	h := &host{t: t}
	h.Env = lua.Env{
		Device: o,
		Host:   map[string]any{"name": "sw1", "user": o.User, "groups": []any{"edge"}, "vlan": "010"},
		Vars:   map[string]any{"ntp": "192.0.2.10"},
		Secret: func(name string) (string, error) {
			if name == "NEW_PASSWORD" {
				return `n3w"pass`, nil
			}
			return "", fmt.Errorf("%s is not set", name)
		},
		Mask:   func(secret string) { h.masked = append(h.masked, secret) },
		Log:    func(text string) { h.logs = append(h.logs, text) },
		Step:   func(s lua.Step) { h.steps = append(h.steps, s) },
		Result: func(value any) { h.result = value },
	}
	return h
}

// mockHost serves a simulated IOS switch, with the given lines added to its
// device file. Every address leads to it.
func mockHost(t testing.TB, extra ...string) *host {
	t.Helper()
	mock := mockserver.Start(t, "extends: cisco_ios\n"+strings.Join(extra, "\n"))
	h := hostAt(t, "cisco_ios", device.Options{Address: "sw1.example:2323", User: "admin", Password: "admin", EnablePassword: "enable"})
	h.mock = mock
	h.Device.Dial = func(ctx context.Context, network, address string) (net.Conn, error) {
		h.dialled = append(h.dialled, address)
		return new(net.Dialer).DialContext(ctx, network, mock.Addr)
	}
	return h
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func parse(t testing.TB, source string) *lua.Script {
	t.Helper()
	script, err := lua.Parse("job.lua", 1, source)
	check(t, err)
	return script
}

func (h *host) run(source string) error {
	h.t.Helper()
	h.steps, h.logs = nil, nil
	return parse(h.t, source).Run(h.t.Context(), h.Env)
}

// prints runs a script that must succeed and print the given lines.
func (h *host) prints(source string, want ...string) {
	h.t.Helper()
	check(h.t, h.run(source))
	same(h.t, "printed", h.logs, want...)
}

// stepsWere checks each step's status and name.
func (h *host) stepsWere(want ...string) {
	h.t.Helper()
	var got []string
	for _, s := range h.steps {
		got = append(got, s.Status()+" "+s.Name)
	}
	same(h.t, "steps", got, want...)
}

func (h *host) got(command string) bool {
	return slices.ContainsFunc(h.mock.Commands(), func(c string) bool { return strings.Contains(c, command) })
}

func same(t testing.TB, what string, got []string, want ...string) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s:\n got %q\nwant %q", what, got, want)
	}
}

// failsWith checks an error's kind and the start of its text.
func failsWith(t testing.TB, err error, kind device.Kind, start string) *device.Error {
	t.Helper()
	e, ok := errors.AsType[*device.Error](err)
	if !ok || e.Kind != kind || !strings.HasPrefix(e.Error(), start) {
		t.Errorf("got %s: %v\nwant %s: %s", device.KindOf(err), err, kind, start)
		return new(device.Error)
	}
	return e
}

// inFolder moves the test to a new folder with the given files.
func inFolder(t testing.TB, files map[string]string) {
	t.Chdir(t.TempDir())
	check(t, os.Mkdir("jobs", 0o700))
	for name, text := range files {
		check(t, os.WriteFile(name, []byte(text), 0o600))
	}
}
