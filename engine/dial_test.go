package engine

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestAddresses(t *testing.T) {
	for address, want := range map[string]string{
		"sw1": "sw1:23", "sw1:": "sw1:23", "sw1:2323": "sw1:2323", "192.0.2.1:telnet": "192.0.2.1:telnet",
		"::1": "[::1]:23", "[::1]": "[::1]:23", "[::1]:24": "[::1]:24", "fe80::1%eth0": "[fe80::1%eth0]:23",
		"": "", ":23": "",
	} {
		var got string
		d := Dialer{DialContext: func(_ context.Context, _, address string) (net.Conn, error) {
			got = address
			return nil, io.EOF
		}}
		if _, err := d.Dial(context.Background(), address); got != want || err == nil {
			t.Errorf("%q dials %q and gives %v, want %q", address, got, err, want)
		}
	}
}

func TestDialErrorsHaveAKind(t *testing.T) {
	system := func(kind error) error {
		return &net.OpError{Op: "dial", Err: os.NewSyscallError("connect", errnoOf(kind))}
	}
	for _, test := range []struct {
		cause, kind error
		text        string
	}{
		{&net.OpError{Op: "dial", Err: &net.DNSError{IsNotFound: true}}, ErrNoSuchHost, "no such host"},
		{system(ErrRefused), ErrRefused, "connection refused"},
		{system(ErrUnreachable), ErrUnreachable, "host unreachable"},
		{system(ErrReset), ErrReset, "connection reset"},
		{system(ErrExhausted), ErrExhausted, "out of local descriptors or ports ("},
		{context.DeadlineExceeded, ErrTimeout, "timed out"},
		{context.Canceled, ErrCanceled, "cancelled"},
		{io.EOF, ErrPeerClosed, "closed by the peer"},
		{fmt.Errorf("jump host: %w", system(ErrRefused)), ErrRefused, "jump host: "},
		{errors.New("proxy says no"), nil, "proxy says no"},
	} {
		d := Dialer{DialContext: func(context.Context, string, string) (net.Conn, error) { return nil, test.cause }}
		_, err := d.Dial(context.Background(), "sw1")
		e, ok := err.(*Error)
		if !ok || e.Kind != test.kind || e.Op != OpConnect || !errors.Is(err, test.cause) || !strings.HasPrefix(err.Error(), "connect sw1:23: "+test.text) {
			t.Errorf("%v gives %#v: %v", test.cause, err, err)
		}
	}
}

func TestDialRealSockets(t *testing.T) {
	// The near end of a pair holds a port on which nothing listens.
	taken, _ := socketPair(t)
	if _, err := Dial(within(t, patience), taken.LocalAddr().String(), Config{}); !errors.Is(err, ErrRefused) {
		t.Errorf("a closed port gives %v", err)
	}

	address := serve(t, &Server{Handler: func(c *Conn) { fmt.Fprint(c, c.RemoteAddr()) }}, listen(t))
	d := Dialer{Network: "tcp4", LocalAddr: "127.0.0.1"}
	c, err := d.Dial(within(t, patience), address)
	must(t, err)
	defer c.Close()
	expectRest(t, c, c.LocalAddr().String())

	d.LocalAddr = address
	if _, err := d.Dial(within(t, patience), address); err == nil || errors.Is(err, ErrExhausted) || !strings.Contains(err.Error(), "bind") {
		t.Errorf("a local port that is taken gives %v", err)
	}
}

func TestTLS(t *testing.T) {
	certified := httptest.NewTLSServer(nil) // only for its certificate, which names 127.0.0.1
	certified.Close()
	var cfg Config
	log := logEvents(&cfg)
	address := serve(t, &Server{Handler: greeter, Config: cfg}, tls.NewListener(listen(t), &tls.Config{Certificates: certified.TLS.Certificates}))

	d := Dialer{TLS: &tls.Config{}}
	if _, err := d.Dial(within(t, patience), address); err == nil || !strings.Contains(err.Error(), "certificate") {
		t.Errorf("an unknown certificate gives %v", err)
	}

	d.TLS.RootCAs = certified.Client().Transport.(*http.Transport).TLSClientConfig.RootCAs
	c, err := d.Dial(within(t, patience), address)
	must(t, err)
	defer c.Close()
	readExactly(t, c, "2>")
	c.SetReadDeadline(longAgo)
	if _, err := c.Read(make([]byte, 1)); !errors.Is(err, ErrTimeout) {
		t.Errorf("a Read after its deadline gives %v", err)
	}
	expectOutcome(t, c, DO, Binary, Agreed)
	must(t, c.Synch())
	log.await(t, CommandEvent{DM})
	must(t, c.Shutdown(within(t, patience)))
}

func TestDialTimeLimitCoversTheHandshake(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := Dialer{TLS: &tls.Config{}, DialContext: func(context.Context, string, string) (net.Conn, error) {
			near, _ := net.Pipe()
			return near, nil
		}}
		start := time.Now()
		if _, err := d.Dial(context.Background(), "sw1"); !errors.Is(err, ErrTimeout) || time.Since(start) != defaultWait {
			t.Errorf("got %v after %v", err, time.Since(start))
		}
	})
}
