//go:build !linux

package lab

import "testing"

// FRR skips the test.
func FRR(t testing.TB) Server { return linuxOnly(t) }

// Telnetd skips the test.
func Telnetd(t testing.TB, _ ...Option) Server { return linuxOnly(t) }

// Console skips the test.
func Console(t testing.TB, _ ...Option) Server { return linuxOnly(t) }

func linuxOnly(t testing.TB) Server {
	t.Helper()
	t.Skip("the real servers run on Linux only")
	return Server{}
}
