package device_test

import (
	"fmt"
	"testing"
	"testing/synctest"
	"time"

	"github.com/tscript/tscript/device"
)

func TestDelaysComeBeforeALineAndAfterEachCharacter(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, options := simulate(t, "cisco_ios", "")
		options.CharDelay, options.LineDelay = 20*time.Millisecond, time.Second
		const line = "show privilege"
		s, start := open(t, options), time.Now()
		if got := output(t, s, line); got != "Current privilege level is 15" {
			t.Errorf("got %q", got)
		}
		if took, want := time.Since(start), options.LineDelay+time.Duration(len(line))*options.CharDelay; took != want {
			t.Errorf("took %v, want %v", took, want)
		}
	})
}

func TestLogLinesAroundTheFirstPromptDoNotStallALogin(t *testing.T) {
	for seed := range 30 {
		synctest.Test(t, func(t *testing.T) {
			_, options := simulate(t, "cisco_ios", fmt.Sprintf("faults: {log_noise: 1, seed: %d}", seed+1))
			start := time.Now()
			s, err := device.Open(t.Context(), options)
			if err != nil {
				t.Fatalf("seed %d: %v", seed+1, err)
			}
			defer s.Close()
			if took, got := time.Since(start), output(t, s, "show privilege"); took > 3*time.Second || got != "Current privilege level is 15" {
				t.Errorf("seed %d: %q after a login of %v", seed+1, got, took)
			}
		})
	}
}
