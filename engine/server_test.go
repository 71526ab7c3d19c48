package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// serve runs the server on the listener until the test ends, and returns its address.
func serve(t *testing.T, s *Server, listener net.Listener) string {
	wait := background(func() {
		if err := s.Serve(listener); err != ErrServerClosed {
			t.Errorf("Serve = %v", err)
		}
	})
	t.Cleanup(func() { s.Close(); wait() })
	return listener.Addr().String()
}

func dial(t *testing.T, address string, cfg Config) *Conn {
	t.Helper()
	c, err := Dial(within(t, patience), address, cfg)
	must(t, err)
	t.Cleanup(func() { c.Close() })
	c.SetDeadline(time.Now().Add(patience))
	return c
}

func expectRest(t *testing.T, c io.Reader, want string) {
	t.Helper()
	if text, err := io.ReadAll(c); string(text) != want || err != nil {
		t.Errorf("read %.100q and %v, want %.100q", text, err, want)
	}
}

// greeter tells the client its ID and waits for a line.
func greeter(c *Conn) { c.ReadLine(fmt.Sprint(c.ID(), ">")) }

func TestConnectionLimitListAndDrop(t *testing.T) {
	s := &Server{Handler: greeter, MaxConns: 2, BusyMessage: "no free line"}
	address := serve(t, s, listen(t))
	first := dial(t, address, Config{})
	readExactly(t, first, "1>")
	second := dial(t, address, Config{})
	readExactly(t, second, "2>")
	expectRest(t, dial(t, address, Config{}), "no free line")
	if live := s.Conns(); len(live) != 2 || live[1].ID() != 2 || live[1].RemoteAddr().String() != second.LocalAddr().String() {
		t.Errorf("the live connections are %v", live)
	}

	io.WriteString(first, "\r\n")
	expectRest(t, first, "\r\n")
	readExactly(t, dial(t, address, Config{}), "4>") // the line is free as soon as its client sees the end

	if !s.Drop(2) || s.Drop(1) {
		t.Error("Drop does not tell a live connection from one that ended")
	}
	io.Copy(io.Discard, second)
	if second.Err() == nil {
		t.Error("the dropped client is still connected")
	}
}

func TestPanicEndsOnlyItsConnection(t *testing.T) {
	complaints := make(chan error, 10)
	s := &Server{Handler: greeter, OnError: func(err error) { complaints <- err }}
	s.Config.OnEvent = func(_ *Conn, e Event) {
		if e == (CommandEvent{BRK}) {
			panic("broken")
		}
	}
	address := serve(t, s, listen(t))
	c := dial(t, address, Config{})
	must(t, c.SendCommand(BRK))
	expectRest(t, c, "1>")
	if err := <-complaints; !strings.Contains(err.Error(), "panic serving "+c.LocalAddr().String()+": broken") {
		t.Errorf("the complaint is %v", err)
	}
	readExactly(t, dial(t, address, Config{}), "2>")
}

func TestLastOutputReachesAClientThatKeptTyping(t *testing.T) {
	output := strings.Repeat("line\r\n", 200000)
	c := dial(t, serve(t, &Server{Handler: func(c *Conn) { io.WriteString(c, output) }}, listen(t)), Config{})
	io.WriteString(c, "never read")
	expectRest(t, c, output)
}

func TestLogoutEndsTheHandlersInput(t *testing.T) {
	c := dial(t, serve(t, &Server{Handler: func(c *Conn) { greeter(c); io.WriteString(c, "bye") }}, listen(t)), Config{})
	expectOutcome(t, c, DO, Logout, Agreed)
	expectRest(t, c, "1>bye")
}

func TestServerTimeLimits(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		go io.Copy(io.Discard, far)
		go func() { <-time.After(50 * time.Second); far.Write([]byte("x")) }()
		start := time.Now()
		s := &Server{NegotiationTimeout: 3 * time.Second, IdleTimeout: time.Minute, Handler: func(c *Conn) {
			if time.Since(start) != 3*time.Second {
				t.Errorf("with a silent client the handler starts after %v", time.Since(start))
			}
			if _, err := io.ReadAll(c); !errors.Is(err, ErrTimeout) || !strings.Contains(err.Error(), "idle for 1m") || time.Since(start) != 110*time.Second {
				t.Errorf("reading ends with %v after %v", err, time.Since(start))
			}
		}}
		must(t, s.ServeConn(near))
	})
}

func TestServerShutdown(t *testing.T) {
	ended := make(chan error, 2)
	s := &Server{Handler: func(c *Conn) { _, err := c.ReadLine(">"); ended <- err }}
	listener := listen(t)
	served := background(func() { s.Serve(listener) })
	polite, stubborn := dial(t, listener.Addr().String(), Config{}), dial(t, listener.Addr().String(), Config{})
	readExactly(t, polite, ">")
	readExactly(t, stubborn, ">")

	ctx, cancel := context.WithCancel(context.Background())
	defer background(func() {
		if err := s.Shutdown(ctx); err != context.Canceled {
			t.Errorf("Shutdown = %v", err)
		}
	})()
	served()
	io.WriteString(polite, "\r\n")
	if err := <-ended; err != nil {
		t.Errorf("a handler could not finish: %v", err)
	}
	cancel()
	if err := <-ended; !errors.Is(err, net.ErrClosed) {
		t.Errorf("the last handler's read ends with %v", err)
	}
	if err := s.Serve(listen(t)); err != ErrServerClosed {
		t.Errorf("a later Serve = %v", err)
	}
}

// starvedListener has no descriptor for its first connection.
type starvedListener struct {
	net.Listener
	failed bool
}

func (l *starvedListener) Accept() (net.Conn, error) {
	if !l.failed {
		l.failed = true
		return nil, &net.OpError{Op: "accept", Err: errnoOf(ErrExhausted)}
	}
	return l.Listener.Accept()
}

func errnoOf(kind error) error {
	for _, entry := range errnoKinds {
		if entry.kind == kind {
			return entry.errno
		}
	}
	return nil
}

func TestServerOutlastsALackOfDescriptors(t *testing.T) {
	complaints := make(chan error, 1)
	s := &Server{Handler: greeter, OnError: func(err error) { complaints <- err }}
	readExactly(t, dial(t, serve(t, s, &starvedListener{Listener: listen(t)}), Config{}), "1>")
	if len(complaints) != 1 {
		t.Error("the failure was not reported")
	}
}
