// Package simulate puts mock devices in the place of a run's hosts. It does not
// say how a device behaves: mockserver does.
package simulate

import (
	"context"
	"net"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/fleet"
	"github.com/tscript/tscript/internal/inventory"
	"github.com/tscript/tscript/internal/report"
	"github.com/tscript/tscript/mockserver"
)

// Apply changes settings so that each host is a device of its own, of the model
// that --mock names, and nothing else can be dialled. Without hosts, it adds one.
func Apply(mock string, settings *fleet.Settings) error {
	model, err := mockserver.Load(mock)
	if err != nil {
		return err
	}
	settings.Offline = true
	if settings.IsEmpty() {
		settings.Given = []inventory.Host{{Name: "mock", Host: "192.0.2.1", At: "--mock"}}
	}
	settings.Hooks = append(settings.Hooks, func(t *fleet.Target) (func(*report.Host) error, error) {
		mock, err := model.New(mockserver.Options{})
		if err != nil {
			return nil, err
		}
		if t.Options.Platform == nil && model.Platform() != "" {
			if t.Options.Platform, err = device.LoadPlatform(model.Platform()); err != nil {
				return nil, err
			}
		}
		login := model.Credentials()
		t.Options.User, t.Options.Password, t.Options.EnablePassword = login.User, login.Password, login.EnablePassword
		t.Options.Stages = nil
		ctx, hangUp := context.WithCancel(context.Background())
		t.Options.Dial = func(context.Context, string, string) (net.Conn, error) { return mock.Connect(ctx), nil }
		return func(*report.Host) error { hangUp(); return nil }, nil
	})
	return nil
}
