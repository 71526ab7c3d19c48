package mockserver

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

const iosWithArchive = "extends: cisco_ios\nadd_config: \"archive\\n path flash:archive\"\n"

// Each change takes the user admin away, so only a rollback lets us in again.
var timedChanges = map[string]struct{ file, login, change, confirm, cancel string }{
	"IOS revert timer": {iosWithArchive, iosLogin,
		"configure terminal revert timer 5\nno username admin\nend\n", "configure confirm\n", "configure revert now\n"},
	"Junos": {"juniper_junos", "admin\nadmin\n",
		"configure\ndelete system login\ncommit confirmed 5\n", "commit\n", "rollback 1\ncommit\n"},
	"EOS": {"arista_eos", iosLogin,
		"configure session s\nno username admin\ncommit timer 00:05:00\n", "configure session s commit\n", "configure session s abort\n"},
	"XR": {"cisco_xr", "admin\nadmin\n",
		"configure\nno username admin\ncommit confirmed minutes 5\n", "commit\n", "end\nyes\n"},
	"IOS reload": {"cisco_ios", iosLogin,
		"reload in 5\n\nconf t\nno username admin\nend\n", "reload cancel\n", "configure replace nvram:startup-config force\n"},
}

func TestTimedRollback(t *testing.T) {
	for name, test := range timedChanges {
		begin := func(t *testing.T, then string) (d *Device, before string) {
			d = newDevice(t, test.file, Options{})
			before = d.RunningConfig()
			connect(t, d).say(test.login+test.change+then+"typed last", "typed last")
			return d, before
		}
		canLogIn := func(t *testing.T, d *Device) bool {
			logins := d.Counts().Logins
			talk(t, d, "admin\nadmin\n")
			return d.Counts().Logins > logins
		}
		t.Run(name+" rolls back on time", func(t *testing.T) {
			d, before := begin(t, "")
			if d.Advance(4 * time.Minute); canLogIn(t, d) {
				t.Error("the change did not hold until its time")
			}
			if d.Advance(time.Minute); !canLogIn(t, d) || d.RunningConfig() != before {
				t.Errorf("not rolled back:\n%s", d.RunningConfig())
			}
		})
		t.Run(name+" keeps what is confirmed", func(t *testing.T) {
			d, _ := begin(t, test.confirm)
			if d.Advance(time.Hour); canLogIn(t, d) {
				t.Error("the change was rolled back")
			}
		})
		t.Run(name+" rolls back on demand", func(t *testing.T) {
			if d, before := begin(t, test.cancel); d.RunningConfig() != before {
				t.Errorf("not rolled back:\n%s", d.RunningConfig())
			}
		})
	}
}

func TestRevertTimerNeedsAnArchive(t *testing.T) {
	screen := talk(t, newDevice(t, "cisco_ios", Options{}), iosLogin+"configure terminal revert timer 5\nconfigure confirm\n")
	inOrder(t, screen, "%Turn config archive on", "\nsw1#configure confirm\n%No Rollback Confirmed Change pending")
}

func TestATimerFiresByItselfAndAReloadDropsEveryLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := newDevice(t, "cisco_ios", Options{Minute: time.Second})
		c, start := connect(t, d), time.Now()
		c.say(iosLogin+"reload in 0:05\n\nconf t\nhostname gone\n", "gone(config)#")
		c.rest()
		if took := time.Since(start).Round(time.Millisecond); took != 5*time.Second {
			t.Errorf("five minutes took %v", took)
		}
		lacks(t, d.RunningConfig(), "gone")
	})
}

func TestXRTrialBelongsToItsSession(t *testing.T) {
	d := newDevice(t, "cisco_xr", Options{})
	c := connect(t, d)
	c.say("admin\nadmin\nconfigure\nhostname trial\ncommit confirmed 300\n", "trial(config)#")
	lacks(t, talk(t, d, "admin\nadmin\nconfigure\ncommit\nend\n"), "Confirming")
	inOrder(t, d.RunningConfig(), "hostname trial")
	c.Close()
	inOrder(t, d.RunningConfig(), "hostname xr1")
}

func TestEOSRefusesToConfirmTooLate(t *testing.T) {
	d := newDevice(t, "arista_eos", Options{})
	talk(t, d, iosLogin+"configure session s\nvlan 20\nend\nconfigure session s commit timer 00:01:00\n")
	inOrder(t, d.RunningConfig(), "vlan 20")
	d.Advance(time.Minute)
	inOrder(t, talk(t, d, iosLogin+"configure session s commit\n"), "% Cannot commit")
	lacks(t, d.RunningConfig(), "vlan 20")
}

func TestJunosCandidate(t *testing.T) {
	d := newDevice(t, "juniper_junos", Options{})
	const login = "admin\nadmin\nset cli screen-length 0\n"
	screen := talk(t, d, login+"configure\nedit interfaces ge-0/0/0\nset description \"to core\"\nshow\ntop\nshow | compare\nexit\n\n")
	inOrder(t, screen, "[edit interfaces ge-0/0/0]\nadmin@ex1# show\ndescription \"to core\";\nunit 0 {\n",
		"compare\n[edit interfaces ge-0/0/0]\n-  description uplink;\n+  description \"to core\";\n", "Exit with uncommitted changes?")
	lacks(t, d.RunningConfig(), "to core")

	talk(t, d, login+"configure private\nset snmp location lab\ncommit and-quit\nconfigure exclusive\nset snmp contact me\nexit\nyes\n")
	inOrder(t, talk(t, d, login+"configure\ncommit\n"), "has been changed but not committed", "commit complete")
	inOrder(t, talk(t, d, login+"show configuration | display set\n"), "set\nset version", "description \"to core\"\n", "set snmp location lab\n")
	lacks(t, d.RunningConfig(), "contact")

	inOrder(t, talk(t, d, login+"configure\ndelete system root-authentication\ncommit\n"), "error: configuration check-out failed")
	if !strings.Contains(d.RunningConfig(), "root-authentication") {
		t.Error("a failed commit took effect")
	}
}
