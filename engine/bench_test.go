package engine

import (
	"bytes"
	"context"
	"io"
	"net"
	"testing"
	"time"
)

// ordinaryText is 64 KiB of a switch's output.
var ordinaryText = bytes.Repeat([]byte("Gi0/12    uplink to core     connected    trunk    a-full 1000\r\n"), 1024)

func eachNewline(b *testing.B, run func(*testing.B, Newline)) {
	for newline, name := range []string{"CRLF", "LF", "CR", "raw"} {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(ordinaryText)))
			b.ReportAllocs()
			run(b, Newline(newline))
		})
	}
}

// Each round includes a copy of the text, which stands for the kernel's.
func BenchmarkDecode(b *testing.B) {
	eachNewline(b, func(b *testing.B, newline Newline) {
		var c core
		c.init(&Config{Newline: newline}, false)
		buf := make([]byte, len(ordinaryText))
		for b.Loop() {
			copy(buf, ordinaryText)
			c.decode(buf[:0], buf, false)
		}
	})
}

func BenchmarkEncode(b *testing.B) {
	eachNewline(b, func(b *testing.B, newline Newline) {
		buf := make([]byte, 2*len(ordinaryText))
		for b.Loop() {
			encode(buf[:0], ordinaryText, newline)
		}
	})
}

// besideTCP runs a benchmark on a bare loopback socket and on a connection over one.
func besideTCP(b *testing.B, peer func(net.Conn), run func(*testing.B, net.Conn)) {
	for _, name := range []string{"tcp", "telnet", "telnet keeping Synch text"} {
		b.Run(name, func(b *testing.B) {
			near, far := socketPair(b)
			defer background(func() { peer(far) })()
			var c net.Conn = near
			if name != "tcp" {
				c = newConn(near, &Config{KeepSynchText: name != "telnet"}, 0)
			}
			defer c.Close()
			b.ReportAllocs()
			run(b, c)
		})
	}
}

func BenchmarkBulkRead(b *testing.B) {
	besideTCP(b, func(far net.Conn) {
		for err := error(nil); err == nil; {
			_, err = far.Write(ordinaryText)
		}
	}, func(b *testing.B, c net.Conn) {
		buf := make([]byte, len(ordinaryText))
		b.SetBytes(int64(len(buf)))
		for b.Loop() {
			_, err := io.ReadFull(c, buf)
			must(b, err)
		}
	})
}

func BenchmarkRoundTrip(b *testing.B) {
	besideTCP(b, func(far net.Conn) { io.Copy(struct{ io.Writer }{far}, struct{ io.Reader }{far}) }, func(b *testing.B, c net.Conn) {
		command, buf := []byte("show clock\r\n"), make([]byte, 4096)
		for b.Loop() {
			c.Write(command)
			_, err := c.Read(buf)
			must(b, err)
		}
	})
}

// A whole session: connect, negotiate, one line from the server, close.
func BenchmarkSession(b *testing.B) {
	s := &Server{NegotiationTimeout: time.Minute, Handler: func(c *Conn) { io.WriteString(c, "hello\r\n") }}
	listener := listen(b)
	defer background(func() { s.Serve(listener) })()
	defer s.Close()
	b.ReportAllocs()
	for b.Loop() {
		c, err := Dial(context.Background(), listener.Addr().String(), Config{})
		must(b, err)
		io.Copy(io.Discard, c)
		c.Close()
	}
}

func BenchmarkIdleConnection(b *testing.B) {
	size := 0
	for b.Loop() {
		size = idleBytes(b)
	}
	b.ReportMetric(float64(size), "B/connection")
	b.ReportMetric(0, "ns/op")
}
