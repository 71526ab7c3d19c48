package device

import "testing"

func TestOnlyWhatCannotChangeADeviceCountsAsReadOnly(t *testing.T) {
	for name, commands := range map[string]struct{ reads, changes []string }{
		"cisco_ios": {
			[]string{"sh run", "show run | s bgp", "show ip bgp | i *>"},
			[]string{"sh", "sh ", "dis 1", "show run | r flash:x", "show run | t flash:x", "show run | a flash:x"},
		},
		"cisco_nxos":    {[]string{"sh ver"}, []string{"show run > x", "show run>bootflash:x", "show clock ; reload"}},
		"juniper_junos": {[]string{"sh conf | display set"}, []string{"show conf | s x", "show conf | save x"}},
		"huawei":        {[]string{"dis cur", "display version"}, []string{"dis cur > x", "sh x"}},
		"extreme_exos":  {[]string{"sh ports"}, []string{"dis ports 1", "disable ports 1"}},
		"dlink_ds":      {[]string{"sh switch"}, []string{"dis stp"}},
		"linux":         {[]string{"uname -a"}, []string{"sh upgrade.sh", "echo a>b", "date 0101"}},
		"generic":       {[]string{"show version"}, []string{"sh upgrade.sh", "dis stp"}},
	} {
		p := platform(t, name)
		for _, command := range commands.reads {
			if !p.isReadOnly(command) {
				t.Errorf("%s: --check would skip %q", name, command)
			}
		}
		for _, command := range commands.changes {
			if p.isReadOnly(command) {
				t.Errorf("%s: --check would run %q", name, command)
			}
		}
	}
}
