package mockserver

import (
	"context"
	"fmt"
	"io"
	"net"
	"runtime"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func dial(t testing.TB, s *Server) client {
	t.Helper()
	conn, err := net.Dial("tcp", s.Addr)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return client{conn, t}
}

func TestCloseEndsEverySessionWhateverItIsDoing(t *testing.T) {
	s := Start(t, `extends: generic
commands:
  nap: [{print: asleep}, {wait: 1h}]
  spin: [{print: spinning}, {wait: 1ms}, {lua: while true do end}]
  flood: {output: {repeat: 4000000, text: "123456789"}}`)
	dial(t, s).say("", "login: ")
	dial(t, s).say(userLogin+"nap\n", "asleep\n")
	dial(t, s).say(userLogin+"spin\n", "spinning\n")
	unread := dial(t, s)
	unread.say(userLogin, "mock> ")
	io.WriteString(unread, "flood\r\n")
	io.ReadFull(unread, make([]byte, 10))
	if err := s.Close(); err != nil || s.Counts().Open != 0 {
		t.Errorf("%v, counts %+v", err, s.Counts())
	}
}

func TestAClientThatNeverReadsIsHeldBack(t *testing.T) {
	for _, faults := range []Faults{{}, {Latency: time.Millisecond}} {
		synctest.Test(t, func(t *testing.T) {
			d := newDevice(t, "generic", Options{})
			d.SetFaults(faults)
			ctx, cancel := context.WithCancel(t.Context())
			flooder := d.Connect(ctx)
			flooder.SetDeadline(time.Now().Add(time.Hour))
			if _, err := io.WriteString(flooder, "admin\radmin\r"+strings.Repeat("help\r", 1<<20)); err == nil {
				t.Error("the device took it all")
			}
			if sent := d.Counts().BytesSent; sent > 5<<20 {
				t.Errorf("%d bytes are waiting", sent)
			}
			connect(t, d).say(userLogin, "mock> ")
			cancel()
			flooder.Close()
		})
	}
}

func TestOnlyTheNewestCommandsAreKept(t *testing.T) {
	d := newDevice(t, "extends: generic\nterminal: {echo: false}\npatterns: {x <rest>: }", Options{})
	talk(t, d, userLogin+strings.Repeat("x "+strings.Repeat("y", 8000)+"\n", 600)+"x last\n")
	if got := d.Commands(); len(got) > maxHistory/8000 || len(got) < 500 || got[len(got)-1] != "x last" {
		t.Errorf("%d commands are kept", len(got))
	}
}

func TestSessionsShareOneConfiguration(t *testing.T) {
	s := Start(t, "cisco_ios")
	var sessions sync.WaitGroup
	for i := range 12 {
		sessions.Go(func() {
			talk(t, s.Device, fmt.Sprintf("%sconf t\nvlan %d\nname v%[2]d\nend\nshow vlan\nwrite\nshow run\n", iosLogin, 100+i))
		})
	}
	sessions.Wait()
	for i := range 12 {
		inOrder(t, s.StartupConfig(), fmt.Sprintf("vlan %d\n name v%[1]d\n", 100+i))
	}
}

// heldMemory is what the process needs for its live data and its stacks.
func heldMemory() uint64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapInuse + stats.StackInuse
}

func BenchmarkIdleDevices(b *testing.B) {
	const count = 5000
	for b.Loop() {
		before := heldMemory()
		var servers []*Server
		for i := range count {
			s, err := newDevice(b, "cisco_ios", Options{Hostname: fmt.Sprint("sw", i)}).Listen("127.0.0.1:0")
			if err != nil {
				b.Fatal(err)
			}
			servers = append(servers, s)
		}
		b.ReportMetric(float64(heldMemory()-before)/1e6, "MB-new")
		for _, s := range servers {
			talk(b, s.Device, iosLogin+iosChange+"write\n")
		}
		b.ReportMetric(float64(heldMemory()-before)/1e6, "MB-used")
		var clients []client
		for _, s := range servers {
			clients = append(clients, dial(b, s))
			clients[len(clients)-1].say(userLogin, ">")
		}
		b.ReportMetric(float64(heldMemory()-before)/1e6, "MB-logged-in")
		for i, s := range servers {
			clients[i].Close()
			s.Close()
		}
	}
}

// awaitPrompt reads to the next "#" at the end of a read, as cheaply as a client can.
func awaitPrompt(b *testing.B, c net.Conn, buffer []byte) {
	for {
		n, err := c.Read(buffer)
		if err != nil {
			b.Fatal(err)
		}
		if buffer[n-1] == '#' {
			return
		}
	}
}

func BenchmarkCommand(b *testing.B) {
	for _, lines := range []int{1, 10_000, 100_000} {
		b.Run(fmt.Sprint(lines, "-lines"), func(b *testing.B) {
			c := dial(b, Start(b, fmt.Sprintf("extends: cisco_ios\ncommands: {show it: {output: {repeat: %d, text: %s}}}", lines, strings.Repeat("x", 78))))
			c.say(iosLogin, "length 0\nsw1#")
			buffer := make([]byte, 256<<10)
			b.SetBytes(int64(80 * lines))
			for b.Loop() {
				io.WriteString(c, "show it\r\n")
				awaitPrompt(b, c, buffer)
			}
		})
	}
}

func BenchmarkConfigure(b *testing.B) {
	for _, device := range []struct{ name, enter, line, leave string }{
		{"cisco_ios", iosLogin + "conf t\n", "ip route 10.%d.%d.0 255.255.255.0 192.0.2.1\n", ""},
		{"juniper_junos", userLogin + "configure\n", "set routing-options static route 10.%d.%d.0/24 next-hop 192.0.2.1\n", "commit\n"},
	} {
		for _, lines := range []int{2000, 20_000} {
			b.Run(fmt.Sprint(device.name, "/", lines, "-lines"), func(b *testing.B) {
				var typed strings.Builder
				for i := range lines {
					fmt.Fprintf(&typed, device.line, i/256, i%256)
				}
				for b.Loop() {
					exchange(b, newDevice(b, device.name, Options{}), device.enter+typed.String()+device.leave)
				}
			})
		}
	}
}
