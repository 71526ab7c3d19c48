//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
)

const twoChanges = `steps:
  - config: [ntp server 192.0.2.1]
    compare: false
  - config: [ntp server 192.0.2.2]
    compare: false
`

func TestCtrlC(t *testing.T) {
	t.Parallel()
	for _, presses := range []int{1, 2} {
		t.Run(fmt.Sprint(presses), func(t *testing.T) {
			inStep, goOn := make(chan bool), make(chan bool)
			s := newSite(t, 2, func(text string) {
				if strings.Contains(text, "192.0.2.1") {
					close(inStep)
					select {
					case <-goOn:
					case <-t.Context().Done():
					}
				}
			})
			s.write("a.yaml", twoChanges)
			var stdout bytes.Buffer
			cmd := s.command("tscript", "run", "a.yaml", "-i", "hosts.csv", "-f", "1", "--json", "--timeout", "1h", "--report", "r.csv")
			cmd.Stdout = &stdout
			stderr, err := cmd.StderrPipe()
			s.check(err)
			s.check(cmd.Start())

			<-inStep
			s.check(cmd.Process.Signal(os.Interrupt))
			s.readUntil(bufio.NewReader(stderr), "Ctrl-C again stops at once")
			if presses == 1 {
				close(goOn)
			} else {
				s.check(cmd.Process.Signal(os.Interrupt))
			}
			_ = cmd.Wait()

			hosts := s.parse(stdout.Bytes())
			if code := cmd.ProcessState.ExitCode(); code != 130 || hosts["sw0"].Status != "interrupted" || hosts["sw1"].Status != "skipped" {
				t.Fatalf("exit code %d after\n%s", code, stdout.String())
			}
			finished := s.times(0, "ntp server 192.0.2.1") == 1 && s.times(0, "end") == 1 && hosts["sw0"].Steps[0].Status == "changed"
			if finished != (presses == 1) || s.times(0, "ntp server 192.0.2.2") > 0 || s.switches[1].Counts().Connections > 0 {
				t.Errorf("sw0 got %q, and sw1 has %+v", s.switches[0].Commands(), s.switches[1].Counts())
			}
			_, err = os.Stat(filepath.Join(s.dir, "r.csv"))
			s.check(err)
		})
	}
}

func TestARunKilledAtRandomPointsChangesEachHostAtMostOnce(t *testing.T) {
	t.Parallel()
	const hosts = 60
	seed := rand.Uint64()
	t.Log("seed", seed)
	random := rand.New(rand.NewPCG(seed, 0))
	var readsLeft atomic.Int64
	due := make(chan bool, 1)
	s := newSite(t, hosts, func(string) {
		if readsLeft.Add(-1) == 0 {
			due <- true
		}
	})
	s.write("a.yaml", twoChanges)
	args := []string{"run", "a.yaml", "-i", "hosts.csv", "-f", "8", "--json"}

	var stdout bytes.Buffer
	kills := -1
	for killed := true; killed; kills++ {
		stdout.Reset()
		cmd := s.command("tscript", args...)
		cmd.Stdout = &stdout
		readsLeft.Store(60 + random.Int64N(200))
		s.check(cmd.Start())
		ended := make(chan error)
		go func() { ended <- cmd.Wait() }()
		select {
		case <-due:
			_ = cmd.Process.Kill() // it may just have ended
			<-ended
		case <-ended:
			killed = false
		}
		args = append(args[:7], "--resume")
	}

	results, cutOff := s.parse(stdout.Bytes()), 0
	for i := range hosts {
		first, second := s.times(i, "ntp server 192.0.2.1"), s.times(i, "ntp server 192.0.2.2")
		switch status := results[fmt.Sprint("sw", i)].Status; {
		case status == "changed" && first == 1 && second == 1:
		case status == "interrupted" && second <= first && first <= 1:
			cutOff++
		default:
			t.Errorf("sw%d is %q, and got %q", i, status, s.switches[i].Commands())
		}
	}
	if t.Logf("%d kills cut off %d hosts", kills, cutOff); kills < 2 || cutOff > 8*kills {
		t.Error("too few kills, or more hosts left alone than were running")
	}
}

// breakPipe closes the reader and waits until writes fail. A process that a parallel test is
// starting holds a copy of the reader until its exec, and a short write would still succeed.
func (s *site) breakPipe(reader, writer *os.File) {
	s.t.Helper()
	s.check(reader.Close())
	if _, err := writer.Write(make([]byte, 4<<20)); !errors.Is(err, syscall.EPIPE) {
		s.t.Fatalf("writing more than the closed pipe holds gives %v", err)
	}
}

func TestAClosedPipeLetsTheRunningHostFinish(t *testing.T) {
	t.Parallel()
	s := newSite(t, 2, nil)
	s.write("a.yaml", strings.Replace(twoChanges, "false\n", "false\n  - log: half way\n", 1))
	reader, writer, err := os.Pipe()
	s.check(err)
	defer writer.Close()
	s.breakPipe(reader, writer)
	cmd := s.command("tscript", "run", "a.yaml", "-i", "hosts.csv", "-f", "1")
	cmd.Stdout = writer
	_ = cmd.Run()
	if cmd.ProcessState.ExitCode() != 1 || s.times(0, "ntp server 192.0.2.2") != 1 || s.switches[1].Counts().Connections > 0 {
		t.Errorf("%v; sw0 got %q, and sw1 has %+v", cmd.ProcessState, s.switches[0].Commands(), s.switches[1].Counts())
	}
}

func TestForksAreLoweredToTheDescriptorLimit(t *testing.T) {
	t.Parallel()
	s := newSite(t, 100, nil)
	out, err := s.command("sh", "-c", "ulimit -n 64 && tscript backup configs -i hosts.csv -f 100 --transcripts all").CombinedOutput()
	if err != nil || !strings.Contains(string(out), "--forks is lowered from 100 to 24") {
		t.Errorf("got %v after\n%s", err, out)
	}
}
