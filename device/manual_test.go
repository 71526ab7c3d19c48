package device

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheManualNamesEveryPlatformAndKeyAndItsExampleLoads(t *testing.T) {
	data, err := os.ReadFile("../docs/platforms.md")
	if err != nil {
		t.Fatal(err)
	}
	manual := string(data)
	for _, p := range Platforms() {
		_, row, _ := strings.Cut(manual, "\n| `"+p.name+"` |")
		row, _, _ = strings.Cut(row, "\n")
		if row == "" || !strings.Contains(row, p.save.command) && !p.save.automatic || strings.HasSuffix(row, "| |") != (len(p.revert.confirm) == 0) {
			t.Errorf("the row of %s is %q", p.name, row)
		}
	}
	for _, key := range platformKeys {
		if !strings.Contains(manual, "`"+key+"`") {
			t.Errorf("the key %s is missing", key)
		}
	}
	_, example, _ := strings.Cut(manual, "```yaml\n")
	example, _, _ = strings.Cut(example, "```")
	path := filepath.Join(t.TempDir(), "acme.yaml")
	if err := os.WriteFile(path, []byte(example), 0o600); err != nil {
		t.Fatal(err)
	}
	if p := platform(t, path); p.save.command != "write flash" {
		t.Errorf("the example saves with %q", p.save.command)
	}
}
