package lab

import (
	"bytes"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"sync"
	"syscall"
	"testing"
)

// site is one server's folder and processes.
type site struct {
	t       testing.TB
	dir     string
	log     *os.File
	files   []*os.File      // closed once the processes have gone
	ctx     context.Context // ends when the test does
	running sync.WaitGroup  // every goroutine of the server
}

func newSite(t testing.TB) *site {
	t.Helper()
	s := &site{t: t, dir: t.TempDir()}
	var err error
	s.log, err = os.Create(filepath.Join(s.dir, "server.log"))
	s.check(err)
	// Not t.Context, which ends before the cleanups that may still talk to the server.
	ctx, stop := context.WithCancel(context.Background())
	s.ctx = ctx
	t.Cleanup(func() {
		stop()
		s.running.Wait()
		for _, file := range append(s.files, s.log) {
			file.Close()
		}
		if text, _ := os.ReadFile(s.log.Name()); t.Failed() && len(text) > 0 {
			t.Logf("lab: the server said:\n%s", text)
		}
	})
	return s
}

func (s *site) check(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatalf("lab: %v", err)
	}
}

// write saves a file in the site's folder. Scripts are handed to sh rather than executed,
// because a file just written can be "text file busy" while another test forks.
func (s *site) write(name, text string) {
	s.t.Helper()
	s.check(os.WriteFile(filepath.Join(s.dir, name), []byte(text), 0o600))
}

// command prepares a program to run in the site's folder. If hide names a system folder that
// the program insists on writing to, the program sees an empty one of the site's there.
//
// Where the system grants no namespaces, as in a plain container, nothing can be hidden: FRR
// then leaves a log buffer in /var/tmp/frr, and root's telnetd a line in /var/log/wtmp.
func (s *site) command(hide string, argv ...string) *exec.Cmd {
	// The shell stays as the namespace's first process, which treats signals specially.
	script := `"$@"; exit`
	attributes := &syscall.SysProcAttr{}
	if haveNamespaces() {
		attributes = namespaces()
		if hide != "" {
			script = `mkdir -p hidden && mount -n --bind hidden "$0" && ` + script
		}
	}
	attributes.Setsid = true
	attributes.Pdeathsig = syscall.SIGKILL
	// An inherited "ignore SIGINT" would keep Interrupt Process from stopping a command.
	cmd := exec.CommandContext(s.ctx, "env", append([]string{"--default-signal", "/bin/sh", "-c", script, hide}, argv...)...)
	cmd.SysProcAttr = attributes
	cmd.Cancel = func() error {
		killFamily(cmd.Process.Pid)
		return nil
	}
	cmd.Dir = s.dir
	cmd.Env = []string{"PATH=/usr/bin:/bin:/usr/sbin:/sbin"}
	cmd.Stdout, cmd.Stderr = s.log, s.log
	return cmd
}

// start runs a command until it exits or the test ends, and then closes the channel.
func (s *site) start(cmd *exec.Cmd) (<-chan struct{}, error) {
	started, exited := make(chan error), make(chan struct{})
	s.running.Go(func() {
		defer close(exited)
		// Pdeathsig fires when the starting thread ends, so that thread must stay ours.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := cmd.Start()
		started <- err
		if err == nil {
			cmd.Wait()
		}
	})
	return exited, <-started
}

// namespaces gives a process its own mounts and process ids. When it dies the kernel kills
// all that it started, even if the test binary crashed.
func namespaces() *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWPID, Unshareflags: syscall.CLONE_NEWNS}
	if os.Geteuid() != 0 {
		attributes.Cloneflags |= syscall.CLONE_NEWUSER
		attributes.UidMappings = []syscall.SysProcIDMap{{HostID: os.Geteuid(), Size: 1}}
		attributes.GidMappings = []syscall.SysProcIDMap{{HostID: os.Getegid(), Size: 1}}
	}
	return attributes
}

var haveNamespaces = sync.OnceValue(func() bool {
	probe := exec.Command("mount", "-n", "--bind", "/var/log", "/var/log")
	probe.SysProcAttr = namespaces()
	return probe.Run() == nil
})

// killFamily kills a process and its descendants, which may have sessions of their own.
func killFamily(pid int) {
	if !haveNamespaces() {
		syscall.Kill(pid, syscall.SIGSTOP) // so that it starts no more
		for _, child := range children(pid) {
			killFamily(child)
		}
	}
	syscall.Kill(pid, syscall.SIGKILL)
}

func children(parent int) []int {
	var pids []int
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		// The line is "pid (name) state parent ...", and a name may hold anything.
		stat, _ := os.ReadFile(filepath.Join("/proc", entry.Name(), "stat"))
		fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')')+1:])
		if len(fields) > 1 && string(fields[1]) == strconv.Itoa(parent) {
			pids = append(pids, pid)
		}
	}
	return pids
}
