package playbooks_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/tscript/tscript/device"
)

// The playbook's own cost is the difference between each pair of benchmarks.

func BenchmarkCommands(b *testing.B) {
	const count = 2000
	b.Run("device", func(b *testing.B) {
		benchmarkDevice(b, func(s *device.Session) (err error) {
			for i := 0; i < count && err == nil; i++ {
				_, err = s.Command(b.Context(), "show privilege", device.CommandOptions{})
			}
			return err
		})
	})
	b.Run("playbook", func(b *testing.B) {
		benchmarkPlaybook(b, "vars: {what: privilege}\nsteps:\n"+strings.Repeat("- command: show {{ what }}\n", count))
	})
	b.Run("loop", func(b *testing.B) {
		benchmarkPlaybook(b, fmt.Sprintf("- command: show privilege\n  loop: range(1, %d)\n  when: item > 0", count))
	})
}

func BenchmarkHost(b *testing.B) {
	b.Run("device", func(b *testing.B) {
		benchmarkDevice(b, func(s *device.Session) error {
			_, err := s.Command(b.Context(), "show privilege", device.CommandOptions{})
			if err == nil {
				_, err = s.Config(b.Context(), []string{"snmp-server location Leeds"}, device.ConfigOptions{NoCompare: true})
			}
			return err
		})
	})
	const steps = "- command: show privilege\n  register: level\n- config: snmp-server location {{ host.site }}\n  compare: false\n"
	b.Run("playbook", func(b *testing.B) { benchmarkPlaybook(b, steps) })
	b.Run("expression", func(b *testing.B) { benchmarkPlaybook(b, steps+`  when: level:find("15")`) })
}

func BenchmarkLoad(b *testing.B) {
	for _, count := range []int{2000, 20000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			h := newHost(b, "cisco_ios")
			text := strings.Repeat("- command: show {{ what }}\n", count)
			for b.Loop() {
				h.load(text)
			}
		})
	}
}

func benchmarkDevice(b *testing.B, work func(*device.Session) error) {
	h := newHost(b, "cisco_ios")
	b.ReportAllocs()
	for b.Loop() {
		s, err := device.Open(b.Context(), h.env.Device)
		if err != nil {
			b.Fatal(err)
		}
		if err := work(s); err != nil {
			b.Fatal(err)
		}
		s.Close()
	}
}

func benchmarkPlaybook(b *testing.B, text string) {
	h := newHost(b, "cisco_ios")
	p := h.load(text)
	h.env.Step = nil
	b.ReportAllocs()
	for b.Loop() {
		if err := p.Run(b.Context(), h.env); err != nil {
			b.Fatal(err)
		}
	}
}
