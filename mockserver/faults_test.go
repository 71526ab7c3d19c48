package mockserver

import (
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tscript/tscript/mockserver/internal/wire"
)

func faultyDevice(t *testing.T, faults string) *Device {
	return newDevice(t, "extends: generic\ncommands: {long: {output: {repeat: 40, text: '12345678'}}}\nfaults: {"+faults+"}", Options{})
}

func TestLatencyIsARoundTripThatLinesInFlightShare(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := connect(t, faultyDevice(t, "latency: 20ms"))
		c.say(userLogin, "mock> ")
		start := time.Now()
		for range 5 {
			c.say("echo a\n", "mock> ")
		}
		if took := time.Since(start); took != 100*time.Millisecond {
			t.Errorf("five round trips took %v", took)
		}
		start = time.Now()
		for range 500 {
			io.WriteString(c, "echo a\r\n")
			synctest.Wait()
		}
		c.say("echo last\n", "last\nmock> ")
		if took := time.Since(start); took != 20*time.Millisecond {
			t.Errorf("lines in flight together took %v", took)
		}
	})
}

func TestBaudSetsTheSpeedOfOutput(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c := connect(t, faultyDevice(t, "baud: 1200"))
		c.say(userLogin, "mock> ")
		start := time.Now()
		c.say("long\n", "mock> ")
		const size = len("long\r\n") + 40*10 + len("mock> ")
		if took := time.Since(start); took != time.Duration(size)*time.Second/120 {
			t.Errorf("%d bytes took %v", size, took)
		}
	})
}

// A packetLog notes each write that a device makes.
type packetLog struct {
	net.Conn
	packets []string
}

func (p *packetLog) Write(data []byte) (int, error) {
	p.packets = append(p.packets, string(data))
	return p.Conn.Write(data)
}

// packetsOf types the lines one at a time.
func packetsOf(t *testing.T, d *Device, lines ...string) []string {
	near, far := wire.Pipe()
	log, done := &packetLog{Conn: far}, make(chan error)
	go func() { done <- d.ServeConn(t.Context(), log) }()
	for _, line := range lines {
		time.Sleep(time.Minute) // of the bubble's clock: the device has said all
		io.WriteString(near, line+"\r\n")
	}
	time.Sleep(time.Minute)
	near.Close()
	if err := <-done; err != nil {
		t.Error(err)
	}
	return log.packets
}

func TestEachResponseIsOneWrite(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		d := newDevice(t, "extends: generic\nterminal: {negotiation: none}", Options{})
		got := packetsOf(t, d, "admin", "admin", "echo a", "echo b\r\necho c")
		want := []string{"login: ", "admin\r\nPassword: ", "\r\nmock> ", "echo a\r\na\r\nmock> ", "echo b\r\nb\r\nmock> echo c\r\nc\r\nmock> "}
		if !slices.Equal(got, want) {
			t.Errorf("writes: %q", got)
		}
	})
}

func TestASeedRepeatsSplitsAndNoise(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		run := func(seed int) []string {
			file := fmt.Sprintf("extends: generic\nterminal: {negotiation: none}\nfaults: {seed: %d, split: 5, log_noise: 0.5}", seed)
			return packetsOf(t, newDevice(t, file, Options{}), append([]string{"admin", "admin"}, slices.Repeat([]string{"echo hello"}, 20)...)...)
		}
		first := run(1)
		if !slices.Equal(first, run(1)) || slices.Equal(first, run(2)) {
			t.Error("the packets do not follow from the seed")
		}
		if slices.ContainsFunc(first, func(p string) bool { return len(p) > 5 }) {
			t.Errorf("a packet is too large: %q", first)
		}
		screen, noise := textOf(strings.Join(first, "")), "\n"+defaultLogLine+"\n"
		inOrder(t, screen, "mock> "+noise+"echo")
		inOrder(t, screen, "mock> e"+noise+"cho")
		inOrder(t, strings.ReplaceAll(screen, noise, ""), strings.Repeat("mock> echo hello\nhello\n", 20))
	})
}

func TestAStuckPagerIgnoresTheClient(t *testing.T) {
	d := newDevice(t, "cisco_ios", Options{})
	d.SetFaults(Faults{StuckPager: true})
	inOrder(t, talk(t, d, iosLogin+"show version\n"), " --More-- ")
}

func TestRefusalsLetUpAfterTheirCount(t *testing.T) {
	d := faultyDevice(t, "busy: 2, refuse_logins: 1")
	for range 2 {
		if screen := talk(t, d, userLogin); screen != "All lines are in use.\n" {
			t.Errorf("a busy device said %q", screen)
		}
	}
	inOrder(t, talk(t, d, userLogin+userLogin), "Login incorrect\nlogin: ", "mock> ")
	if got := d.Counts(); got.Connections != 3 || got.Logins != 1 || got.FailedLogins != 1 || d.Faults().Harmless() {
		t.Errorf("counts %+v, faults %+v", got, d.Faults())
	}
}

func TestADropAtACommandDoesNotRunIt(t *testing.T) {
	d := faultyDevice(t, "drop_at_command: set b")
	c := connect(t, d)
	c.say(userLogin+"set a 1\nset b 2\nset c 3\n", "set b 2\n")
	if rest := c.rest(); rest != "" || d.RunningConfig() != "set a 1\n" {
		t.Errorf("then came %q, and the configuration is %q", rest, d.RunningConfig())
	}
}

func TestADropAtAByteCutsTheTextThere(t *testing.T) {
	const file, typed = "extends: generic\nterminal: {negotiation: none}", "admin\radmin\recho hello\r"
	d := newDevice(t, file, Options{})
	whole := exchange(t, d, typed)
	if sent := d.Counts().BytesSent; sent != int64(len(whole)) {
		t.Errorf("%d bytes counted of %d", sent, len(whole))
	}
	for at := 1; at <= len(whole); at++ {
		d.SetFaults(Faults{DropAtByte: int64(at), Split: at % 2 * 100})
		if got := exchange(t, d, typed); got != whole[:at] {
			t.Fatalf("at %d: %q", at, got)
		}
	}
}

func TestAStallStopsHalfWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		half := strings.Repeat("12345678\n", 20)
		c := connect(t, faultyDevice(t, "stall_at_command: long, stall: 30s"))
		c.say(userLogin+"long\n", "long\n"+half)
		start := time.Now()
		if rest := c.say("", "mock> "); rest != half+"mock> " || time.Since(start) != 30*time.Second {
			t.Errorf("after %v: %q", time.Since(start), rest)
		}

		c = connect(t, faultyDevice(t, "stall_at_command: long"))
		c.say(userLogin+"long\n", "long\n"+half)
		c.SetDeadline(time.Now().Add(24 * time.Hour))
		if n, err := c.Read(make([]byte, 1)); n > 0 || err == io.EOF {
			t.Errorf("an endless stall gave %d bytes, %v", n, err)
		}
	})
}
