package engine

import (
	"errors"
	"io"
	"runtime"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// flood sends the script again and again until the connection closes.
func (p rawPeer) flood(script string) {
	block := []byte(strings.Repeat(wire(script), 100))
	for {
		if _, err := p.Write(block); err != nil {
			return
		}
	}
}

func TestHostilePeerMeetsALimit(t *testing.T) {
	for name, test := range map[string]struct {
		first, repeated string
		reads           bool
		want            string
	}{
		"an endless subnegotiation":  {"IAC SB TTYPE", "'x' IAC IAC", true, "subnegotiation of over 16384 bytes"},
		"a negotiation storm":        {"", "IAC WILL SGA IAC WONT SGA", true, "negotiation storm"},
		"a storm of subnegotiations": {"IAC DO TTYPE", "IAC SB TTYPE SEND IAC SE", true, "negotiation storm"},
		"asking and never reading":   {"", "'x' IAC DO TM", false, "does not read"},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c, peer := piped(t, Config{Policy: allowingAll()})
				go func() { peer.say(test.first); peer.flood(test.repeated) }()
				if test.reads {
					go io.Copy(io.Discard, peer)
				}
				writer := background(func() {
					if _, err := c.Write([]byte("x")); !test.reads && !errors.Is(err, ErrLimit) {
						t.Errorf("the blocked writer ends with %v", err)
					}
				})
				start := time.Now()
				_, err := io.Copy(io.Discard, c)
				if writer(); !errors.Is(err, ErrLimit) || !strings.Contains(err.Error(), test.want) || time.Since(start) > 0 {
					t.Errorf("reading ends with %v after %v", err, time.Since(start))
				}
				c.Close()
			})
		})
	}
}

func TestKeepAlivesAreNoStorm(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, peer := piped(t, Config{Policy: allowingAll()})
		c.SetDeadline(time.Time{})
		go func() {
			tick := time.Tick(10 * time.Second)
			for range maxStorm + 10 {
				peer.say("IAC DO TM")
				peer.hear("IAC WILL TM")
				<-tick
			}
			peer.say("'alive'")
		}()
		readExactly(t, c, "alive")
	})
}

func TestWaitHoldsOnlySoMuch(t *testing.T) {
	for name, script := range map[string]string{"text": "'0123456789'", "events": "IAC GA"} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				c, peer := piped(t, Config{OnEvent: func(*Conn, Event) {}})
				go peer.flood(script)
				outcome, err := c.Request(within(t, time.Second), DO, SGA)
				if held := c.in.held.Len() + c.core.events.cost; outcome != TimedOut || !errors.Is(err, ErrLimit) || held > maxHeld+eventCost*scratchSize {
					t.Errorf("%v and %v, holding %d bytes", outcome, err, held)
				}
				if name == "text" {
					readExactly(t, c, strings.Repeat("0123456789", maxHeld/5))
				}
				c.Close()
			})
		})
	}
}

// idleBytes returns the heap that one connection holds after negotiation and a burst of text.
func idleBytes(t testing.TB) int {
	const count = 200
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // the second empties the pools
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	burst, buf := strings.Repeat("x", 30000), make([]byte, 1<<16)
	var conns []io.Closer
	before := heap()
	for range count {
		c, peer := facing(t, Config{OnEvent: func(*Conn, Event) {}}, 0)
		peer.say("IAC WILL ECHO IAC WILL SGA IAC DO TTYPE IAC SB TTYPE SEND IAC SE '" + burst + "'")
		_, err := io.ReadAtLeast(c, buf, len(burst))
		must(t, err)
		io.WriteString(c, burst)
		peer.say("'x'")
		readExactly(t, c, "x")
		conns = append(conns, c, peer)
	}
	grown := heap() - before
	for _, end := range conns {
		end.Close()
	}
	return grown / count
}

func TestIdleConnectionIsSmall(t *testing.T) {
	if size := idleBytes(t); size < 1<<10 || size > 8<<10 {
		t.Errorf("an idle connection and its peer's socket hold %d bytes", size)
	}
}
