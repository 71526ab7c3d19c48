package lua_test

import (
	"context"
	"testing"

	"github.com/tscript/tscript/lua"
	"github.com/tscript/tscript/playbooks"
)

// BenchmarkLanguages runs the same jobs in YAML and in Lua, each with its login, over loopback.
func BenchmarkLanguages(b *testing.B) {
	for _, count := range []string{"1", "2000"} {
		inFolder(b, map[string]string{"job.yaml": "- command: show privilege\n  loop: range(1, " + count + ")\n"})
		playbook, err := playbooks.Load("job.yaml")
		check(b, err)
		script := parse(b, connected+"for _ = 1, "+count+` do s:command("show privilege") end`)
		b.Run("commands="+count+"/yaml", func(b *testing.B) { benchmarkRun(b, playbook.Run) })
		b.Run("commands="+count+"/lua", func(b *testing.B) { benchmarkRun(b, script.Run) })
	}
}

func benchmarkRun(b *testing.B, run func(context.Context, lua.Env) error) {
	h := mockHost(b)
	h.Step = func(lua.Step) {}
	b.ReportAllocs()
	for b.Loop() {
		check(b, run(b.Context(), h.Env))
	}
}
