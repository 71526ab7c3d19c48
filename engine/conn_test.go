package engine

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/net/nettest"
)

func TestIsANetConn(t *testing.T) {
	nettest.TestConn(t, func() (net.Conn, net.Conn, func(), error) {
		near, far := socketPair(t)
		a, b := newConn(near, &Config{Newline: NewlineRaw}, 0), newConn(far, &Config{Newline: NewlineRaw}, 1)
		return a, b, func() { a.Close(); b.Close() }, nil
	})
}

func TestEventsComeInTheirPlaceInTheText(t *testing.T) {
	for _, size := range []int{1, 3, scratchSize, 1 << 16} {
		var got []byte
		c, peer := facing(t, Config{Newline: NewlineLF, OnEvent: func(_ *Conn, e Event) { got = fmt.Appendf(got, "<%v>", e) }}, 0)
		c.announce()
		peer.say("'one' IAC EOR 'two' CR LF IAC EOR IAC GA 'three' CR")
		peer.Close()
		buf := make([]byte, size)
		for n, err := 0, error(nil); err == nil; got = append(got, buf[:n]...) {
			if n, err = c.Read(buf); (n > 0) == (err != nil) || err != nil && err != io.EOF {
				t.Fatalf("Read = %d, %v", n, err)
			}
		}
		c.Close()
		if want := "<{}>one<{EOR}>two\n<{EOR}><{GA}>three\r<{EOF}>"; string(got) != want {
			t.Errorf("with reads of %d: got %q, want %q", size, got, want)
		}
	}
}

func TestSettingsChangeInMidSession(t *testing.T) {
	c, peer := facing(t, Config{Policy: allowingAll()}, 0)
	must(t, c.SetNewline(NewlineLF))
	must(t, c.SetTerminal(Terminal{Types: []string{"ansi"}}))
	must(t, c.SetWindowSize(80, 24))
	peer.say("IAC DO TTYPE IAC SB TTYPE SEND IAC SE IAC DO LINEMODE CR LF")
	readExactly(t, c, "\n")
	peer.hear("IAC WILL TTYPE IAC SB TTYPE IS 'ansi' IAC SE IAC WILL LINEMODE")
	readUntil(t, peer, wire("IAC SE"))
	must(t, c.CheckSLC())
	io.WriteString(c, "\n")
	peer.hear("IAC SB LINEMODE SLC 0 2 0 IAC SE CR LF")
	if got := c.Terminal(); got.Width != 80 || got.Types[0] != "ansi" {
		t.Errorf("the terminal is %v", got)
	}
}

func TestHeldCRIsDecodedInPlace(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, peer := piped(t, Config{Newline: NewlineLF})
		long := strings.Repeat("abc", scratchSize)
		go func() { peer.say("CR"); io.WriteString(peer, long); peer.Close() }()
		if got, err := io.ReadAll(c); string(got) != "\r"+long || err != nil {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

func TestRepliesToOneReadGoInOneWrite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, peer := piped(t, Config{})
		keepReading(t, c)
		peer.say("IAC WILL ECHO IAC WILL SGA IAC DO TTYPE IAC SB TTYPE SEND IAC SE")
		buf := make([]byte, 100)
		n, _ := peer.Read(buf)
		if want := wire("IAC DO ECHO IAC DO SGA IAC WILL TTYPE IAC SB TTYPE IS 'vt100' IAC SE"); string(buf[:n]) != want {
			t.Errorf("the first write is %q, want %q", buf[:n], want)
		}
		if !c.Negotiated() || c.Mode() != CharacterMode || !slices.Equal(c.Options(Remote), []Option{Echo, SGA}) {
			t.Errorf("mode %v with %v", c.Mode(), c.Options(Remote))
		}
	})
}

func TestReadAndWriteDoNotAllocate(t *testing.T) {
	c, peer := facing(t, Config{}, 0)
	text, buf := []byte("show version\r\n"), make([]byte, 4096)
	if n := testing.AllocsPerRun(200, func() { peer.Write(text); c.Read(buf); c.Write(text); peer.Read(buf) }); n > 0 {
		t.Errorf("%v allocations for a read and a write", n)
	}
}

func TestRequestOutcomes(t *testing.T) {
	for _, reading := range []bool{false, true} {
		t.Run(fmt.Sprint("with a reader ", reading), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c, peer := piped(t, Config{})
				c.SetDeadline(time.Time{})
				var text []byte
				read := func() { text, _ = io.ReadAll(c) }
				if reading {
					read = background(read)
				}
				go func() {
					peer.hear("IAC DO ECHO")
					peer.say("'a' IAC WILL ECHO 'b'")
					peer.hear("IAC WILL BINARY")
					peer.say("'c' IAC DONT BINARY")
					peer.hear("IAC DO TM")
					peer.say("IAC WONT TM")
					peer.hear("IAC DO SGA IAC DO STATUS")
					peer.say("IAC WILL SGA 'd'")
					peer.Close()
				}()
				expectOutcome(t, c, DO, Echo, Agreed)
				expectOutcome(t, c, DO, Echo, AlreadySo)
				expectOutcome(t, c, WONT, 99, AlreadySo)
				expectOutcome(t, c, WILL, Echo, Unsupported)
				expectOutcome(t, c, WILL, 38, Unsupported)
				expectOutcome(t, c, WILL, Binary, Refused)
				expectOutcome(t, c, DO, TimingMark, Refused)
				expectOutcome(t, c, DO, SGA, TimedOut)
				expectOutcome(t, c, DO, Status, Closed)
				if read(); string(text) != "abcd" || !c.Enabled(Remote, SGA) {
					t.Errorf("text is %q and options are %v", text, c.Options(Remote))
				}
			})
		})
	}
}

func TestWaitsAndDeadlinesDoNotDisturbEachOther(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, peer := piped(t, Config{})
		start, buf := time.Now(), make([]byte, 10)
		c.SetDeadline(longAgo)
		ctx, cancel := context.WithCancel(context.Background())
		wait := background(func() {
			if outcome, err := c.Request(ctx, DO, SGA); outcome != TimedOut || !errors.Is(err, ErrCanceled) || !errors.Is(err, context.Canceled) {
				t.Errorf("a cancelled request gives %v, %v", outcome, err)
			}
		})
		peer.hear("IAC DO SGA")
		synctest.Wait()
		c.SetReadDeadline(start.Add(time.Second))
		if _, err := c.Read(buf); !errors.Is(err, os.ErrDeadlineExceeded) || time.Since(start) != time.Second {
			t.Errorf("a Read beside the wait gives %v after %v", err, time.Since(start))
		}
		c.SetReadDeadline(start.Add(2 * time.Second))
		go peer.say("'x'")
		readExactly(t, c, "x")
		cancel()
		wait()
		if _, err := c.Read(buf); !errors.Is(err, ErrTimeout) || time.Since(start) != 2*time.Second {
			t.Errorf("a Read after the wait gives %v after %v", err, time.Since(start))
		}
		if _, err := c.Write(buf); !errors.Is(err, ErrTimeout) {
			t.Errorf("a Write after its deadline gives %v", err)
		}
		if err := c.Settle(context.Background()); !errors.Is(err, ErrTimeout) || time.Since(start) != 2*time.Second+defaultWait {
			t.Errorf("a wait with no deadline gives %v after %v", err, time.Since(start))
		}
	})
}

func TestWriteThatTimesOutInsideAPairGoesOn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, peer := piped(t, Config{})
		go peer.hear("'a' IAC")
		text := []byte("a\xffb")
		n, err := c.Write(text)
		if n != 2 || !errors.Is(err, ErrTimeout) {
			t.Fatalf("Write = %d, %v", n, err)
		}
		c.SetWriteDeadline(time.Time{})
		go c.Write(text[n:])
		peer.hear("IAC 'b'")
	})
}

func TestLongWriteKeepsCRWithItsLF(t *testing.T) {
	c, peer := facing(t, Config{}, 0)
	text := strings.Repeat("x", maxPiece-1) + "\r\ny"
	defer background(func() { io.WriteString(c, text) })()
	readExactly(t, peer, text)
}

func TestHandlerMayCallBack(t *testing.T) {
	var outcome Outcome
	var last Event
	c, peer := facing(t, Config{OnEvent: func(c *Conn, e Event) {
		switch last = e; e {
		case CommandEvent{AYT}:
			outcome, _ = c.Request(within(t, patience), DO, SGA)
		case CommandEvent{IP}:
			c.Close()
		}
	}}, 0)
	defer background(func() {
		peer.say("'a' IAC AYT 'b'")
		peer.hear("IAC DO SGA")
		peer.say("IAC WILL SGA 'c' IAC IP 'd'")
	})()
	text, err := io.ReadAll(c)
	if _, closed := last.(ClosedEvent); string(text) != "abc" || outcome != Agreed || !errors.Is(err, net.ErrClosed) || !closed {
		t.Errorf("got %q, %v, %v and last %#v", text, outcome, err, last)
	}
}

// Both ends write and negotiate from several goroutines, over a pipe that buffers nothing.
func TestManyWritersAndWaitersAtBothEnds(t *testing.T) {
	const writers, writes, size = 3, 40, 2000
	near, far := net.Pipe()
	var all sync.WaitGroup
	for id, nc := range []net.Conn{near, far} {
		c := open(t, nc, Config{Policy: allowingAll()}, uint64(id))
		var senders sync.WaitGroup
		for w := range writers {
			senders.Go(func() {
				for range writes {
					c.Write(bytes.Repeat([]byte{byte(255 - w)}, size))
				}
			})
			senders.Go(func() {
				for range writes {
					expectOutcome(t, c, DO, TimingMark, Agreed)
				}
			})
		}
		all.Go(senders.Wait)
		all.Go(func() {
			block := make([]byte, size)
			for range writers * writes {
				if _, err := io.ReadFull(c, block); err != nil || bytes.Count(block, block[:1]) != size {
					t.Errorf("a write was mixed with another or lost: %v", err)
					return
				}
			}
			keepReading(t, c)
		})
	}
	all.Wait()
}

func TestCloseReleasesEveryCall(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := piped(t, Config{})
		results := make(chan error)
		calls := []func() error{
			func() error { _, err := c.Read(make([]byte, 1)); return err },
			func() error { _, err := c.Write([]byte("x")); return err },
			func() error { return c.SendCommand(NOP) },
			func() error { _, err := c.PeerStatus(context.Background()); return err },
		}
		for _, call := range calls {
			go func() { results <- call() }()
			synctest.Wait()
		}
		start := time.Now()
		must(t, errors.Join(c.Close(), c.Close()))
		<-c.Done()
		for range calls {
			if err := <-results; !errors.Is(err, net.ErrClosed) || time.Since(start) > 0 {
				t.Errorf("a call ended with %v after %v", err, time.Since(start))
			}
		}
	})
}

func TestCloseGivesUpOnRepliesThatAreNotRead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, _ := piped(t, Config{})
		must(t, c.Offer())
		start := time.Now()
		if c.Close(); time.Since(start) != closeWait {
			t.Errorf("Close took %v", time.Since(start))
		}
	})
}

func TestShutdown(t *testing.T) {
	t.Run("the peer gets all and closes", func(t *testing.T) {
		c, peer := facing(t, Config{}, 0)
		io.WriteString(c, "bye")
		peer.say("'unread'")
		defer background(func() {
			if text, err := io.ReadAll(peer); string(text) != "bye" || err != nil {
				t.Errorf("the peer got %q, %v", text, err)
			}
			peer.Close()
		})()
		must(t, c.Shutdown(within(t, patience)))
	})
	t.Run("a peer that stays is reset", func(t *testing.T) {
		c, peer := facing(t, Config{}, 0)
		if err := c.Shutdown(within(t, 20*time.Millisecond)); !errors.Is(err, ErrTimeout) {
			t.Errorf("Shutdown = %v", err)
		}
		// After a plain close the first write would still succeed.
		if _, err := peer.Write([]byte("x")); err == nil {
			t.Error("the peer can still write")
		}
	})
}

func TestEndsOfTheStream(t *testing.T) {
	t.Run("reset", func(t *testing.T) {
		c, peer := facing(t, Config{}, 0)
		peer.Conn.(*net.TCPConn).SetLinger(0)
		peer.Close()
		_, err := c.Read(make([]byte, 1))
		if e, ok := err.(*Error); !ok || e.Kind != ErrReset || e.Op != OpRead || c.Err() != err {
			t.Errorf("Read fails with %#v", err)
		}
		if _, err := c.Write([]byte("x")); err == nil || err.Error() != "write "+c.RemoteAddr().String()+": connection reset" {
			t.Errorf("Write fails with %v", err)
		}
	})
	t.Run("a reply that cannot be sent loses no text", func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) {
			c, peer := piped(t, Config{})
			go func() { peer.say("IAC WILL ECHO"); peer.say("'no_free_line'"); peer.Close() }()
			if text, err := io.ReadAll(c); string(text) != "no free line" || err != nil || c.Err() != io.EOF {
				t.Errorf("got %q, %v", text, err)
			}
			if _, err := c.Write([]byte("x")); !errors.Is(err, ErrPeerClosed) {
				t.Errorf("Write fails with %v", err)
			}
		})
	})
	t.Run("our half", func(t *testing.T) {
		c, peer := facing(t, Config{}, 0)
		must(t, c.CloseWrite())
		if _, err := peer.Read(make([]byte, 1)); err != io.EOF {
			t.Errorf("the peer reads %v", err)
		}
		peer.say("IAC WILL ECHO 'more'")
		readExactly(t, c, "more")
	})
}

func TestHexTraceIsASeparateChoice(t *testing.T) {
	var words, hex []string
	c, peer := facing(t, Config{Trace: func(line string) { words = append(words, line) }}, 7)
	io.WriteString(c, "secret")
	must(t, c.SendCommand(NOP))
	c.SetTrace(nil, func(line string) { hex = append(hex, line) })
	must(t, c.SendCommand(GA))
	peer.say("'ok'")
	readExactly(t, c, "ok")
	if got := fmt.Sprint(words, hex); got != "[#7 SENT IAC NOP] [#7 SENT ff f9 #7 RCVD 6f 6b]" {
		t.Errorf("the traces are %s", got)
	}
}
