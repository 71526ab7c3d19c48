package engine

import (
	"bytes"
	"context"
	"io"
	"net"
	"reflect"
	"testing"
	"time"
)

// patience is how long a test waits for what must happen. Only a failure takes that long.
const patience = 20 * time.Second

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func within(t testing.TB, limit time.Duration) context.Context {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	t.Cleanup(cancel)
	return ctx
}

func listen(t testing.TB) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { listener.Close() })
	return listener
}

func socketPair(t testing.TB) (near, far *net.TCPConn) {
	listener := listen(t)
	defer listener.Close()
	a, err := net.Dial("tcp", listener.Addr().String())
	must(t, err)
	b, err := listener.Accept()
	must(t, err)
	t.Cleanup(func() { a.Close(); b.Close() })
	return a.(*net.TCPConn), b.(*net.TCPConn)
}

func open(t testing.TB, nc net.Conn, cfg Config, id uint64) *Conn {
	c := newConn(nc, &cfg, id)
	c.SetDeadline(time.Now().Add(patience))
	t.Cleanup(func() { c.Close() })
	return c
}

// rawPeer is the other end of a connection, played byte by byte.
type rawPeer struct {
	net.Conn
	t testing.TB
}

// facing returns a client, or with an id a server's connection, and its peer.
func facing(t testing.TB, cfg Config, id uint64) (*Conn, rawPeer) {
	near, far := socketPair(t)
	far.SetDeadline(time.Now().Add(patience))
	return open(t, near, cfg, id), rawPeer{far, t}
}

// piped is facing without a socket's buffers, for a test in a synctest bubble.
func piped(t testing.TB, cfg Config) (*Conn, rawPeer) {
	near, far := net.Pipe()
	t.Cleanup(func() { far.Close() })
	return open(t, near, cfg, 0), rawPeer{far, t}
}

func (p rawPeer) say(script string) {
	p.t.Helper()
	if _, err := io.WriteString(p, wire(script)); err != nil {
		p.t.Error(err)
	}
}

func (p rawPeer) hear(script string) {
	p.t.Helper()
	readExactly(p.t, p, wire(script))
}

func readExactly(t testing.TB, r io.Reader, want string) {
	t.Helper()
	got := make([]byte, len(want))
	if n, err := io.ReadFull(r, got); string(got[:n]) != want {
		t.Errorf("read %.200q and %v, want %.200q", got[:n], err, want)
	}
}

// readUntil returns all the text up to and including want.
func readUntil(t testing.TB, r io.Reader, want string) string {
	t.Helper()
	var text []byte
	for one := make([]byte, 1); !bytes.HasSuffix(text, []byte(want)); text = append(text, one[0]) {
		if _, err := io.ReadFull(r, one); err != nil {
			t.Fatalf("waiting for %q after %q: %v", want, text, err)
		}
	}
	return string(text)
}

// background runs f until it returns, and gives a function that waits for that.
func background(f func()) (wait func()) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		f()
	}()
	return func() { <-done }
}

// keepReading answers the peer until the test ends.
func keepReading(t testing.TB, c *Conn) {
	wait := background(func() { io.Copy(io.Discard, c) })
	t.Cleanup(func() { c.Close(); wait() })
}

// eventLog passes a connection's events to the test.
type eventLog chan Event

func logEvents(cfg *Config) eventLog {
	log := make(eventLog, 1000)
	cfg.OnEvent = func(_ *Conn, e Event) { log <- e }
	return log
}

// await skips events until want.
func (l eventLog) await(t testing.TB, want Event) {
	t.Helper()
	var seen []Event
	for limit := time.After(patience); ; {
		select {
		case e := <-l:
			if reflect.DeepEqual(e, want) {
				return
			}
			seen = append(seen, e)
		case <-limit:
			t.Fatalf("no %#v among %#v", want, seen)
		}
	}
}

func expectOutcome(t testing.TB, c *Conn, verb Verb, option Option, want Outcome) {
	t.Helper()
	if got, err := c.Request(within(t, patience), verb, option); got != want || (err != nil) != (want >= TimedOut) {
		t.Errorf("%v %v: %v and %v, want %v", verb, option, got, err, want)
	}
}

func expectMode(t testing.TB, c *Conn, ask, want Mode) {
	t.Helper()
	if got, err := c.SetMode(within(t, patience), ask); got != want || err != nil {
		t.Errorf("SetMode(%v) = %v, %v; want %v", ask, got, err, want)
	}
}
