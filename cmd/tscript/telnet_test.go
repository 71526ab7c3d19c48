package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func telnetManual(t *testing.T) string {
	manual, err := os.ReadFile(filepath.Join("..", "..", "docs", "telnet.md"))
	if err != nil {
		t.Fatal(err)
	}
	return string(manual)
}

func TestTheManualNamesEveryFlagOfTelnet(t *testing.T) {
	manual := telnetManual(t)
	telnetCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		spelling := "--" + flag.Name
		if flag.Shorthand != "" {
			spelling = "-" + flag.Shorthand + ", " + spelling
		}
		if !flag.Hidden && !regexp.MustCompile("(?m)^\\|.*`"+spelling+"[ `]").MatchString(manual) {
			t.Errorf("no table has %s", spelling)
		}
	})
}

func TestTelnetTellsADashedPortFromFlags(t *testing.T) {
	for line, want := range map[string]string{
		"host -2323":              "host -2323",
		"host -telnet -8":         "host -telnet",
		"-8 -l bob host -23 -a":   "host -23",
		"host -8":                 "host",
		"-48 host":                "host",
		"-l bob -48 host":         "host",
		"host -l bob 23":          "host 23",
		"host -- -7":              "host -7",
		"host -99999 --log x.txt": "host -99999",
		"-d":                      "",
	} {
		places, err := parseAroundPort(telnetCommand().Flags(), strings.Fields(line))
		if got := strings.Join(places, " "); got != want || err != nil {
			t.Errorf("%s: got %q, %v", line, got, err)
		}
	}
}

func TestALinkNamedTelnetIsThatCommand(t *testing.T) {
	for program, want := range map[string]string{"bin/telnet": "telnet host", "TELNET.EXE": "telnet host", "telnet/tscript": "host"} {
		if got := strings.Join(commandLine([]string{program, "host"}), " "); got != want {
			t.Errorf("%s: got %q", program, got)
		}
	}
}
