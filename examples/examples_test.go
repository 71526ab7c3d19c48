// Package examples_test runs each example, as a playbook and as a script, on
// a simulated switch for each host of the inventory.
package examples_test

import (
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/inventory"
	"github.com/tscript/tscript/internal/lab"
	"github.com/tscript/tscript/lua"
	"github.com/tscript/tscript/mockserver"
	"github.com/tscript/tscript/playbooks"
)

// A trial is one example on one host.
type trial struct {
	*testing.T
	file string
	sw   *mockserver.Server
	env  lua.Env

	changed bool
	logs    []string
	result  any
}

// inBothLanguages runs a test for a job's two files, on the named hosts of hosts.csv.
func inBothLanguages(t *testing.T, job, names string, test func(*trial)) {
	t.Parallel()
	hosts, err := inventory.Load(inventory.Sources{Files: []string{"hosts.csv"}})
	if err == nil {
		hosts, err = inventory.Limit(hosts, names)
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, host := range hosts {
		for _, file := range []string{job + ".yaml", job + ".lua"} {
			t.Run(file+"/"+host.Name, func(t *testing.T) {
				t.Parallel()
				test(newTrial(t, file, host))
			})
		}
	}
}

func newTrial(t *testing.T, file string, host inventory.Host) *trial {
	platform, err := device.LoadPlatform(host.Platform)
	if err != nil {
		t.Fatal(err)
	}
	x := &trial{T: t, file: file, sw: mockserver.Start(t, host.Platform)}
	login := x.sw.Credentials()
	x.env = lua.Env{
		Device: device.Options{Address: x.sw.Addr, Platform: platform, User: login.User, Password: login.Password, EnablePassword: login.EnablePassword},
		Host:   map[string]any{"name": host.Name, "user": login.User},
		Vars:   map[string]any{},
		Secret: func(string) (string, error) { return "n3w-secret", nil },
		Log:    func(text string) { x.logs = append(x.logs, text) },
		Step:   func(s lua.Step) { x.changed = x.changed || s.Changed },
		Result: func(value any) { x.result = value },
	}
	maps.Copy(x.env.Host, host.Vars)
	return x
}

func (x *trial) run() error {
	x.changed, x.logs = false, nil
	if filepath.Ext(x.file) == ".lua" {
		script, err := lua.Load(x.file)
		if err != nil {
			return err
		}
		return script.Run(x.Context(), x.env)
	}
	playbook, err := playbooks.Load(x.file)
	if err != nil {
		return err
	}
	return playbook.Run(x.Context(), x.env)
}

func (x *trial) passes(changed bool) {
	x.Helper()
	if err := x.run(); err != nil || x.changed != changed {
		x.Fatalf("got %v, and changed is %v; want success and %v", err, x.changed, changed)
	}
}

func (x *trial) fails(text string) {
	x.Helper()
	if err := x.run(); device.KindOf(err) != device.KindAssert || !strings.Contains(err.Error(), text) {
		x.Fatalf("got %v; want a failed assertion with %q", err, text)
	}
}

// changes shows that --check foresees a change without making it, and that a run makes it.
func (x *trial) changes() {
	x.Helper()
	before := x.sw.RunningConfig()
	x.env.Device.Check = true
	if x.passes(true); x.sw.RunningConfig() != before {
		x.Fatal("--check changed the configuration")
	}
	x.env.Device.Check = false
	x.passes(true)
}

func (x *trial) saved(text string, want bool) {
	x.Helper()
	if config := x.sw.StartupConfig(); strings.Contains(config, text) != want {
		x.Errorf("%q is in the saved configuration: %v, want %v\n%s", text, !want, want, config)
	}
}

func TestCollect(t *testing.T) {
	inBothLanguages(t, "collect", "edge1", func(x *trial) {
		out := x.TempDir()
		x.env.Vars["out"] = out
		x.passes(false)
		if want := map[string]any{"model": "WS-C2960CX-8TC-L", "serial": "FOC0000X0AA", "version": "15.2(7)E4"}; !reflect.DeepEqual(x.result, want) {
			x.Errorf("the result is %v, want %v", x.result, want)
		}
		if text, err := os.ReadFile(filepath.Join(out, "edge1.txt")); x.file == "collect.yaml" && !strings.HasPrefix(string(text), "Cisco IOS") {
			x.Errorf("the file holds %q, %v", text, err)
		}
	})
}

func TestNTP(t *testing.T) {
	inBothLanguages(t, "ntp", "edge3", func(x *trial) {
		x.changes()
		x.saved("ntp server 192.0.2.10\n", true)
		x.saved("snmp-server location York\n", true)
		x.passes(false)
	})
}

func TestVLANs(t *testing.T) {
	want := map[any][]bool{"edge1": {true, false, true}, "edge3": {false, true, true}, "edge4": {false, false, false}}
	inBothLanguages(t, "vlans", "edge1,edge3,edge4", func(x *trial) {
		has := want[x.env.Host["name"]]
		if !slices.Contains(has, true) {
			x.passes(false)
			return
		}
		x.changes()
		x.saved("vlan 30\n name guests\n", has[0])
		x.saved("vlan 40\n name printers\n", has[1])
		x.saved("GigabitEthernet0/4\n switchport access vlan "+x.env.Host["access_vlan"].(string)+"\n", has[2])
		x.passes(false)
		x.env.Host["access_vlan"] = "99"
		x.fails("access_vlan 99 is not among the VLANs")
	})
}

func TestShutUnused(t *testing.T) {
	inBothLanguages(t, "shut_unused", "edge1", func(x *trial) {
		x.env.Vars["keep"] = "Gi0/1,Gi0/6"
		x.changes()
		x.saved("GigabitEthernet0/4\n shutdown\n", true)
		x.saved("GigabitEthernet0/7\n shutdown\n", true)
		if n := strings.Count(x.sw.StartupConfig(), "shutdown"); n != 2 {
			x.Errorf("%d ports were shut", n)
		}
		x.passes(false)
	})
}

func TestRotatePassword(t *testing.T) {
	inBothLanguages(t, "rotate_password", "edge1", func(x *trial) {
		x.changes()
		if err := x.run(); device.KindOf(err) != device.KindAuth {
			x.Errorf("with the old password: %v", err)
		}
		x.env.Device.Password = "n3w-secret"
		if err := x.run(); err != nil || x.sw.StartupConfig() != x.sw.RunningConfig() {
			x.Errorf("with the new password: %v; or it was not saved", err)
		}
	})
}

func TestRotatePasswordPutsTheOldOneBack(t *testing.T) {
	inBothLanguages(t, "rotate_password", "edge1", func(x *trial) {
		step := x.env.Step
		x.env.Step = func(s lua.Step) {
			if step(s); s.Changed {
				x.sw.SetFaults(mockserver.Faults{RefuseLogins: mockserver.Always})
			}
		}
		x.fails("the old password is back, because the device refused the password")
		x.sw.SetFaults(mockserver.Faults{})
		s, err := device.Open(x.Context(), x.env.Device)
		if err != nil {
			x.Fatalf("with the old password: %v", err)
		}
		s.Close()
	})
}

func TestDialogue(t *testing.T) {
	inBothLanguages(t, "dialogue", "edge1", func(x *trial) {
		if x.passes(false); !slices.Equal(x.logs, []string{"it is there, at the prompt sw1>"}) {
			x.Errorf("logged %q", x.logs)
		}
		x.env.Device.Check = true
		x.passes(false)
		x.env.Device.Check, x.env.Device.Password = false, "wrong"
		x.fails("the password was refused")
	})
}

func TestDialogueWithTelnetd(t *testing.T) {
	inBothLanguages(t, "dialogue", "edge1", func(x *trial) {
		server := lab.Telnetd(x)
		x.env.Device, x.env.Host["user"] = device.Options{Address: server.Addr, Password: server.Password}, server.User
		if x.passes(false); !slices.Equal(x.logs, []string{"it is there, at the prompt lab$"}) {
			x.Errorf("logged %q", x.logs)
		}
	})
}
