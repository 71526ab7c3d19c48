package mockserver

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func scriptDevice(t *testing.T, source string) *Device {
	t.Helper()
	m, err := Parse("dev.lua", `local tscript = require("tscript"); local s = tscript.accept(); `+source)
	if err != nil {
		t.Fatal(err)
	}
	d, err := m.New(Options{})
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestAScriptIsAWholeDevice(t *testing.T) {
	tests := map[string]struct{ source, typed, want string }{
		"send is exact": {`s:send("a\r\0\255"); s:sendline("b"); s:close(); s:send("never")`, "", "a\r\x00\xff\xffb\r\n"},
		"expect takes the first match and keeps the rest": {
			`local m = s:expect{"stop", tscript.re("go (\\d+)\n")}; print(m.index, m.before, m.groups[1], s:readline())`,
			"now go 12\r\x00stop\r\n", "2\tnow \t12\tstop\r\n"},
		"an option is agreed or refused": {`print(s:option("will", "ECHO"))`, "\xff\xfd\x01", "\xff\xfb\x01agreed\r\n"},
		"commands go out":                {`s:send("a"); s:telnet_command("GA"); s:telnet_command("synch"); s:send("b")`, "", "a\xff\xf9\xff\xf2b"},
		"commands come in": {`print(s:expect_command(), s:expect_command(), s:readline())`,
			"a\xff\xf3b\xff\xf1c\r\n", "BRK\tNOP\tabc\r\n"},
		"a hang-up cannot be caught": {`while true do pcall(s.readline, s) end`, "", ""},
		"no files or processes":      {`print(io, os.execute, os.getenv, dofile, (pcall(require, "socket")))`, "", "nil\tnil\tnil\tnil\tfalse\r\n"},
		"an error names its line":    {"\nerror('broken')", "", "\r\ntscript mock: dev.lua:2: broken\r\n"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				near := scriptDevice(t, test.source).Connect(t.Context())
				defer near.Close()
				synctest.Wait()
				io.WriteString(near, test.typed)
				near.SetDeadline(time.Now().Add(time.Second))
				if got, _ := io.ReadAll(near); string(got) != test.want {
					t.Errorf("got %q", got)
				}
			})
		})
	}
}

func TestAScriptCatchesATimeOutAndLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := connect(t, scriptDevice(t, `
			local ok, err = pcall(s.expect, s, "never", {timeout = 2})
			print(err.kind, s:option("do", "NAWS", {timeout = 1}))
			tscript.sleep(4)
			print(pcall(s.readline, s, {timeout = 1}) == false and "slow")
			print(s:readline())`))
		start := time.Now()
		c.say("ab", "timeout\ttimeout\nslow\n")
		if took := time.Since(start); took != 8*time.Second {
			t.Errorf("took %v", took)
		}
		c.say("c\n", "abc\n")
	})
}

func TestAScriptKeepsStateAndItsCommandsAreNoted(t *testing.T) {
	d := scriptDevice(t, `
		s:readline{secret = true}
		device.set("visits", (tonumber(device.get("visits")) or 0) + 1)
		device.store("last = " .. s:readline())
		print("visit " .. device.get("visits"))`)
	talk(t, d, "hidden\none\n")
	inOrder(t, talk(t, d, "hidden\ntwo\n"), "visit 2")
	if !slices.Equal(d.Commands(), []string{"one", "two"}) || d.RunningConfig() != "last two\n" {
		t.Errorf("commands %q, configuration %q", d.Commands(), d.RunningConfig())
	}
}

func TestAScriptLearnsTheClientsTerminal(t *testing.T) {
	c := connect(t, scriptDevice(t, `s:send("?"); s:option("do", "NAWS"); local t = s:terminal(); print(t.width, t.height)`))
	c.say("", "?")
	c.say("\xff\xfb\x1f\xff\xfa\x1f\x00\x50\x00\x18\xff\xf0", "80\t24\n")
}

func TestLuaHandlers(t *testing.T) {
	d := newDevice(t, `extends: cisco_ios
patterns:
  add <a:1-9> <b:1-9>: {lua: return args.a + args.b}
  rename:
    lua: |
      local name = device.ask("Name: ")
      if name == "" then pcall(device.reject, "% No name") end
      device.store("hostname = " .. name)
  broken:
    lua: |
      print("half")
      error("oops")
  greedy: {lua: "return ('x'):rep(2^31)"}
  again: {run: again}
`, Options{})
	screen := talk(t, d, userLogin+"add 2 3\nrename\n\nrename\nnew\nbroken\ngreedy\nagain\n")
	inOrder(t, screen, "3\n5\n", "Name: \n% No name\nsw1>", "Name: new\nnew>",
		iosRefusal+"\ntscript mock: test.yaml:12: oops\nnew>", iosRefusal+"\ntscript mock: test.yaml:13: ", "run each other without end\nnew>")
	lacks(t, screen, "half")
}

func TestEndlessInputEndsOnlyItsOwnConnection(t *testing.T) {
	for _, d := range []*Device{newDevice(t, "generic", Options{}), scriptDevice(t, `s:send("login: "); s:expect("never")`)} {
		other := connect(t, d)
		other.say("", "login: ")
		inOrder(t, talk(t, d, strings.Repeat("x", 1<<20)), "tscript mock: the line is longer than 16 KiB")
		if open := d.Counts().Open; open != 1 {
			t.Errorf("%d lines are open", open)
		}
	}
}
