package engine

import (
	"io"
	"syscall"
	"testing"
	"time"

	"golang.org/x/sys/unix"
)

// awaitUrgent returns once urgent data has reached the connection's socket.
func awaitUrgent(t *testing.T, c *Conn) {
	must(t, control(c.urgent.raw, func(fd uintptr) error {
		for {
			if _, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLPRI}}, int(patience/time.Millisecond)); err != unix.EINTR {
				return err
			}
		}
	}))
}

func TestSynchBetweenTwoEngines(t *testing.T) {
	for keep, want := range map[bool]string{false: "after", true: "beforeafter"} {
		near, far := socketPair(t)
		cfg := Config{KeepSynchText: keep}
		log := logEvents(&cfg)
		client, server := open(t, near, Config{}, 0), open(t, far, cfg, 1)
		io.WriteString(client, "before")
		must(t, client.SendCommand(IP))
		must(t, client.Synch())
		io.WriteString(client, "after")
		client.Close()
		awaitUrgent(t, server)
		expectRest(t, server, want)
		log.await(t, CommandEvent{IP})
		log.await(t, CommandEvent{DM})
	}
}

func TestSynchWhoseUrgentByteIsTheDM(t *testing.T) {
	c, peer := facing(t, Config{}, 0)
	peer.say("'before' IAC")
	_, err := newUrgentSocket(peer.Conn).Write([]byte{242})
	must(t, err)
	peer.say("'after'")
	peer.Close()
	awaitUrgent(t, c)
	expectRest(t, c, "after")
}

func TestSocketOptions(t *testing.T) {
	d := Dialer{TOS: 0x10}
	c, err := d.Dial(within(t, patience), listen(t).Addr().String())
	must(t, err)
	defer c.Close()
	raw, err := c.nc.(syscall.Conn).SyscallConn()
	must(t, err)
	raw.Control(func(fd uintptr) {
		tos, _ := unix.GetsockoptInt(int(fd), unix.IPPROTO_IP, unix.IP_TOS)
		noDelay, _ := unix.GetsockoptInt(int(fd), unix.IPPROTO_TCP, unix.TCP_NODELAY)
		if tos != 0x10 || noDelay == 0 {
			t.Errorf("TOS is %#x and TCP_NODELAY %d", tos, noDelay)
		}
	})
}
