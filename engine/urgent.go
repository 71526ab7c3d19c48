package engine

import (
	"net"
	"syscall"
)

// urgentSocket is a TCP socket's urgent data, which carries the Synch of RFC 854.
type urgentSocket struct {
	raw   syscall.RawConn
	poll  func(fd uintptr) // made once, so that a read allocates nothing
	found bool
}

// newUrgentSocket returns nil for a connection that is not plain TCP.
func newUrgentSocket(nc net.Conn) *urgentSocket {
	socket, ok := nc.(syscall.Conn)
	if _, tcp := nc.LocalAddr().(*net.TCPAddr); !ok || !tcp {
		return nil
	}
	raw, err := socket.SyscallConn()
	// Out of line, the urgent byte would be missing from the stream and its neighbour be read as text.
	if err != nil || control(raw, setInline) != nil {
		return nil
	}
	u := &urgentSocket{raw: raw}
	u.poll = func(fd uintptr) { u.found = hasUrgent(fd) }
	return u
}

func control(raw syscall.RawConn, set func(fd uintptr) error) error {
	var failure error
	if err := raw.Control(func(fd uintptr) { failure = set(fd) }); err != nil {
		return err
	}
	return failure
}

// ahead reports whether the urgent mark lies beyond what has been read. A read never crosses
// the mark, so all that the last one returned came before it.
func (u *urgentSocket) ahead() bool {
	return u != nil && u.raw.Control(u.poll) == nil && u.found
}

// Write sends the first byte of p as urgent data.
func (u *urgentSocket) Write(p []byte) (int, error) {
	var failure error
	err := u.raw.Write(func(fd uintptr) (done bool) {
		done, failure = sendUrgent(fd, p[0])
		return done
	})
	if err == nil {
		err = failure
	}
	if err != nil {
		return 0, err
	}
	return 1, nil
}
