package lab

import (
	"bufio"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"syscall"
	"time"
)

const (
	loopback = "127.0.0.1"
	// startLimit is generous because only a broken server ever reaches it.
	startLimit = time.Minute
)

// reservePort holds a free port until the test ends. Its socket is bound but does not listen,
// so Linux hands the port to nobody else, yet a server that sets SO_REUSEADDR can take it.
func (s *site) reservePort() int {
	s.t.Helper()
	fd, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	s.check(err)
	s.t.Cleanup(func() { syscall.Close(fd) })
	s.check(syscall.SetsockoptInt(fd, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1))
	s.check(syscall.Bind(fd, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	address, err := syscall.Getsockname(fd)
	s.check(err)
	return address.(*syscall.SockaddrInet4).Port
}

// serve starts a server and returns once it listens on the port.
func (s *site) serve(cmd *exec.Cmd, port int) Server {
	s.t.Helper()
	exited, err := s.start(cmd)
	s.check(err)
	giveUp := time.After(startLimit)
	for !s.listening(port) {
		select {
		case <-exited:
			s.t.Fatalf("lab: the server ended before it listened: %v", cmd.ProcessState)
		case <-giveUp:
			s.t.Fatalf("lab: the server did not listen within %v", startLimit)
		case <-time.After(5 * time.Millisecond): // the kernel has no event for this
		}
	}
	return s.server(port)
}

// listening asks the kernel, because a trial connection would take a console's only line.
func (s *site) listening(port int) bool {
	table, err := os.Open("/proc/net/tcp")
	s.check(err)
	defer table.Close()
	const stateListen = "0A"
	suffix := fmt.Sprintf(":%04X", port)
	lines := bufio.NewScanner(table)
	lines.Scan() // the header
	for lines.Scan() {
		fields := strings.Fields(lines.Text())
		if fields[3] != stateListen {
			break // listeners come first
		}
		if strings.HasSuffix(fields[1], suffix) {
			return true
		}
	}
	return false
}

func (s *site) server(port int) Server {
	return Server{Addr: net.JoinHostPort(loopback, strconv.Itoa(port)), Host: loopback, Port: port, Dir: s.dir}
}
