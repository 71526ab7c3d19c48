package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/tscript/tscript/mockserver"
)

// TestMain also puts this program on the PATH as tscript.
func TestMain(m *testing.M) {
	os.Setenv("GORACE", "atexit_sleep_ms=0") // or each process would wait a second as it ends
	testscript.Main(m, map[string]func(){"tscript": main})
}

// TestScripts runs testdata/script. Besides testscript's own commands, a script has:
//
//	exits N PROGRAM ARGS...   like exec, for a program that must end with that code
//	serve NAME DEVICE         serve a mock device, whose address is then $NAME
//	commands NAME             print the commands that it has received
//	expand FILE...            fill in the variables, such as $NAME, in the files
//	private FILE...           the files have mode 0600
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("testdata", "script"),
		RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("XDG_STATE_HOME", filepath.Join(env.WorkDir, "state"))
			env.Setenv("GORACE", os.Getenv("GORACE"))
			env.Values[served{}] = map[string]*mockserver.Server{}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": scriptExits, "serve": scriptServe, "commands": scriptCommands, "expand": scriptExpand, "private": scriptPrivate,
		},
	})
}

type served struct{}

func scriptExits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func scriptServe(ts *testscript.TestScript, _ bool, args []string) {
	name, source := args[0], args[1]
	if filepath.Ext(source) != "" {
		source = ts.MkAbs(source)
	}
	model, err := mockserver.Load(source)
	ts.Check(err)
	device, err := model.New(mockserver.Options{})
	ts.Check(err)
	server, err := device.Listen("127.0.0.1:0")
	ts.Check(err)
	ts.Defer(func() { server.Close() })
	ts.Setenv(name, server.Addr)
	ts.Value(served{}).(map[string]*mockserver.Server)[name] = server
}

func scriptCommands(ts *testscript.TestScript, _ bool, args []string) {
	server := ts.Value(served{}).(map[string]*mockserver.Server)[args[0]]
	fmt.Fprint(ts.Stdout(), strings.Join(server.Commands(), "\n"))
}

func scriptExpand(ts *testscript.TestScript, _ bool, args []string) {
	for _, name := range args {
		ts.Check(os.WriteFile(ts.MkAbs(name), []byte(os.Expand(ts.ReadFile(name), ts.Getenv)), 0o600))
	}
}

func scriptPrivate(ts *testscript.TestScript, _ bool, args []string) {
	for _, name := range args {
		info, err := os.Stat(ts.MkAbs(name))
		ts.Check(err)
		if runtime.GOOS != "windows" && info.Mode() != 0o600 {
			ts.Fatalf("%s has mode %v", name, info.Mode())
		}
	}
}
