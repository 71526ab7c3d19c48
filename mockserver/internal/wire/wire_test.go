package wire

import (
	"net"
	"testing"

	"golang.org/x/net/nettest"
)

func TestPipeBehavesAsANetConn(t *testing.T) {
	nettest.TestConn(t, func() (net.Conn, net.Conn, func(), error) {
		a, b := Pipe()
		return a, b, func() { a.Close(); b.Close() }, nil
	})
}
