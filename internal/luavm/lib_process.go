package luavm

import (
	"bufio"
	"context"
	"os"
	"os/exec"
	"runtime"
	"time"

	lua "github.com/yuin/gopher-lua"
)

// orphanGrace is how long the children of a finished command may keep its output open.
const orphanGrace = time.Second

// shell returns a command that ends with ctx. It has no standard input, which all hosts would share.
func shell(ctx context.Context, line string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, "/bin/sh", "-c", line)
	if runtime.GOOS == "windows" {
		cmd = exec.CommandContext(ctx, "cmd", "/c", line)
	}
	cmd.WaitDelay = orphanGrace
	return cmd
}

// A capture keeps a command's output, to be printed under the host's name. It drops what is past its limit.
type capture struct {
	text  []byte
	limit int
}

func newCapture(L *lua.LState) *capture { return &capture{limit: maxString(L) / 2} }

func (c *capture) Write(p []byte) (int, error) {
	c.text = append(c.text, p[:min(len(p), c.limit-len(c.text))]...)
	return len(p), nil
}

// osExecute returns the command's exit code.
func osExecute(L *lua.LState) int {
	if L.Get(1) == lua.LNil {
		return push(L, lua.LNumber(1)) // there is a shell
	}
	cmd, output := shell(Waiting(L), checkString(L, 1)), newCapture(L)
	cmd.Stdout, cmd.Stderr = output, output
	if err := cmd.Run(); cmd.ProcessState == nil {
		fail(L, "%v", err)
	}
	stateOf(L).poll(L)
	write(L, string(output.text))
	return push(L, lua.LNumber(cmd.ProcessState.ExitCode()))
}

func ioPopen(L *lua.LState) int {
	line, mode := checkString(L, 1), optString(L, 2, "r")
	if mode != "r" && mode != "w" {
		L.ArgError(2, "invalid mode")
	}
	checkFileCount(L)
	ours, theirs, err := os.Pipe()
	if err != nil {
		return pushOutcome(L, err)
	}
	ctx, kill := context.WithCancel(Waiting(L))
	f := &file{command: shell(ctx, line), kill: kill, output: newCapture(L)}
	f.command.Stdout, f.command.Stderr = theirs, f.output
	if mode == "w" {
		ours, theirs = theirs, ours
		f.command.Stdin, f.command.Stdout = theirs, f.output
	}
	defer theirs.Close()
	if err := f.command.Start(); err != nil {
		kill()
		ours.Close()
		return pushOutcome(L, err)
	}
	// The shell's children may outlive it, and would leave a read blocked.
	context.AfterFunc(ctx, func() { ours.Close() })
	f.handle, f.reader = ours, bufio.NewReader(ours)
	return push(L, stateOf(L).openFile(f))
}
