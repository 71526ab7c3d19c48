package luavm_test

import (
	"fmt"
	"testing"

	"github.com/tscript/tscript/internal/luavm"
)

func BenchmarkNewState(b *testing.B) {
	chunk := compile(b, "return 1")
	b.ReportAllocs()
	for b.Loop() {
		s := luavm.New(luavm.Options{})
		if _, err := s.Run(b.Context(), chunk); err != nil {
			b.Fatal(err)
		}
		s.Close()
	}
}

// BenchmarkText shows linear time as the same MB/s at both sizes.
func BenchmarkText(b *testing.B) {
	const line = "Gi0/1   connected    10   a-full  a-1000 uplink  "
	for _, c := range []struct{ name, source string }{
		{"gsub", `s:gsub("%s+", " ")`},
		{"gmatch", `for _ in s:gmatch("[^\n]+") do end`},
		{"find", `s:find(".-absent")`},
		{"match", `s:match("^%s*(.-)%s*$")`},
		{"concat", `local t = {} for i = 1, #s / 50 do t[i] = line end table.concat(t, "\n")`},
	} {
		for _, size := range []int{500_000, 5_000_000} {
			source := fmt.Sprintf(`local line = %q local s = (line .. "\n"):rep(%d) %s`, line, size/50, c.source)
			b.Run(fmt.Sprintf("%s/%dkB", c.name, size/1000), func(b *testing.B) {
				b.SetBytes(int64(size))
				for b.Loop() {
					if _, err := run(b, luavm.Options{}, "a.lua", source); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
