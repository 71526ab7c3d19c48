package playbooks

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/tscript/tscript/playbooks/internal/expr"
)

func manual(t *testing.T) string {
	text, err := os.ReadFile("../docs/playbooks.md")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func manualExamples(t *testing.T) (examples []string) {
	for _, m := range regexp.MustCompile("(?s)```yaml\n(.*?)```").FindAllStringSubmatch(manual(t), -1) {
		examples = append(examples, m[1])
	}
	return examples
}

// ManualExamples gives the examples to the tests outside the package.
var ManualExamples = manualExamples

func TestTheManualFollowsTheStepTable(t *testing.T) {
	text := manual(t)
	steps := "|---|---|---|\n"
	for _, k := range kinds {
		options := strings.TrimSpace(strings.ReplaceAll("`"+strings.Join(k.options, "`, `")+"` ", "``", ""))
		steps += strings.Replace(fmt.Sprintf("| `%s` | %s | %s |\n", k.key, k.help, options), "|  |", "| |", 1)
	}
	wanted := []string{steps + "\n"}
	for key, help := range optionHelp {
		wanted = append(wanted, fmt.Sprintf("| `%s` | %s |\n", key, help))
	}
	for _, key := range topKeys {
		wanted = append(wanted, fmt.Sprintf("| `%s` |", key))
	}
	for _, name := range expr.Functions() {
		wanted = append(wanted, fmt.Sprintf("| `%s(", name))
	}
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("docs/playbooks.md lacks:\n%s", want)
		}
	}
}
