package lua_test

import (
	"os"
	"regexp"
	"testing"
)

func TestTheManualsExamplesRun(t *testing.T) {
	manual, err := os.ReadFile("../docs/lua.md")
	check(t, err)
	examples := regexp.MustCompile("(?s)```lua\n(.*?)```").FindAllSubmatch(manual, -1)
	if len(examples) == 0 {
		t.Fatal("no examples")
	}
	t.Chdir("../examples") // for ports.textfsm
	for _, example := range examples {
		h := mockHost(t)
		if err := h.run(string(example[1])); err != nil || len(h.steps) == 0 {
			t.Errorf("%s\ngot %v after %d steps", example[1], err, len(h.steps))
		}
	}
}
