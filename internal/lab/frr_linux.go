package lab

import (
	"strconv"
	"testing"
)

// FRR starts the vty of FRR's bgpd, a Cisco-like router CLI. Its hostname is "r1"; it asks
// for no user, the password "lab" and the enable password "labenable". A save goes to
// frr.conf in Dir. Its listen backlog is 3, so connect a few at a time.
func FRR(t testing.TB) Server {
	t.Helper()
	bgpd := Need(t, "/usr/lib/frr/bgpd", "frr")
	s := newSite(t)
	s.write("frr.conf", "hostname r1\npassword lab\nenable password labenable\nline vty\n exec-timeout 0 0\n")
	port := s.reservePort()
	// Paths go through the working folder: a socket's must be short, and Dir may be in /var/tmp.
	server := s.serve(s.command("/var/tmp", bgpd,
		"--skip_runas", "--no_zebra", "--no_kernel", "--bgp_port=0",
		"--vty_addr="+loopback, "--vty_port="+strconv.Itoa(port), "--vty_socket=.",
		"--config_file=/proc/self/cwd/frr.conf", "--pid_file=frr.pid", "--socket=/proc/self/cwd/zebra.socket",
	), port)
	server.Password, server.EnablePassword, server.Prompt = "lab", "labenable", "r1> "
	return server
}
