package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/spf13/pflag"
)

func TestTheManualNamesEveryFlagOfRun(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join("..", "..", "docs", "running.md"))
	if err != nil {
		t.Fatal(err)
	}
	runCommand().Flags().VisitAll(func(flag *pflag.Flag) {
		spelling := "--" + flag.Name
		if flag.Shorthand != "" {
			spelling = "-" + flag.Shorthand + ", " + spelling
		}
		if !regexp.MustCompile("(?m)^\\|.*`" + spelling + "[ `]").Match(manual) {
			t.Errorf("no table has %s", spelling)
		}
	})
}
