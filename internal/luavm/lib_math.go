package luavm

import (
	"math"
	"math/rand/v2"

	lua "github.com/yuin/gopher-lua"
)

var mathLibrary = newLibrary(functions{
	"abs": unary(math.Abs), "ceil": unary(math.Ceil), "floor": unary(math.Floor), "sqrt": unary(math.Sqrt),
	"exp": unary(math.Exp), "log": unary(math.Log), "log10": unary(log10),
	"sin": unary(math.Sin), "cos": unary(math.Cos), "tan": unary(math.Tan),
	"asin": unary(math.Asin), "acos": unary(math.Acos), "atan": unary(math.Atan),
	"sinh": unary(math.Sinh), "cosh": unary(math.Cosh), "tanh": unary(math.Tanh),
	"deg":   unary(func(x float64) float64 { return x / (math.Pi / 180) }),
	"rad":   unary(func(x float64) float64 { return x * (math.Pi / 180) }),
	"atan2": binary(math.Atan2), "fmod": binary(math.Mod), "mod": binary(math.Mod), "pow": binary(math.Pow),
	"ldexp":      binary(func(x, exponent float64) float64 { return math.Ldexp(x, int(exponent)) }),
	"max":        extreme(func(a, b float64) bool { return a > b }),
	"min":        extreme(func(a, b float64) bool { return a < b }),
	"frexp":      mathFrexp,
	"modf":       mathModf,
	"random":     mathRandom,
	"randomseed": mathRandomSeed,
})

func unary(f func(float64) float64) lua.LGFunction {
	return func(L *lua.LState) int { return push(L, lua.LNumber(f(checkNumber(L, 1)))) }
}

func binary(f func(a, b float64) float64) lua.LGFunction {
	return func(L *lua.LState) int { return push(L, lua.LNumber(f(checkNumber(L, 1), checkNumber(L, 2)))) }
}

func extreme(beats func(a, b float64) bool) lua.LGFunction {
	return func(L *lua.LState) int {
		best := checkNumber(L, 1)
		for i := 2; i <= L.GetTop(); i++ {
			if n := checkNumber(L, i); beats(n, best) {
				best = n
			}
		}
		return push(L, lua.LNumber(best))
	}
}

// log10 is exact for a power of ten, where Go's gives 2.9999999999999996 for 1000.
func log10(x float64) float64 {
	log := math.Log10(x)
	if whole := math.Round(log); math.Pow(10, whole) == x {
		return whole
	}
	return log
}

func mathFrexp(L *lua.LState) int {
	fraction, exponent := math.Frexp(checkNumber(L, 1))
	return push(L, lua.LNumber(fraction), lua.LNumber(exponent))
}

func mathModf(L *lua.LState) int {
	whole, fraction := math.Modf(checkNumber(L, 1))
	if math.IsInf(whole, 0) {
		fraction = 0
	}
	return push(L, lua.LNumber(whole), lua.LNumber(fraction))
}

// mathRandom has a generator for each state, so one host's seed does not steer another.
func mathRandom(L *lua.LState) int {
	s := stateOf(L)
	if s.random == nil {
		s.random = rand.New(rand.NewPCG(rand.Uint64(), 0))
	}
	if L.GetTop() == 0 {
		return push(L, lua.LNumber(s.random.Float64()))
	}
	low, high := 1, checkInt(L, 1)
	if L.GetTop() > 1 {
		low, high = high, checkInt(L, 2)
	}
	if low > high {
		L.ArgError(L.GetTop(), "interval is empty")
	}
	return push(L, lua.LNumber(low+s.random.IntN(high-low+1)))
}

func mathRandomSeed(L *lua.LState) int {
	stateOf(L).random = rand.New(rand.NewPCG(uint64(checkInt(L, 1)), 0))
	return 0
}

// stringArithmetic, in the strings' metatable, takes over from the VM, for which "010" + 0 is 8.
var stringArithmetic = newLibrary(functions{
	"__add": arithmetic("__add", func(a, b float64) float64 { return a + b }),
	"__sub": arithmetic("__sub", func(a, b float64) float64 { return a - b }),
	"__mul": arithmetic("__mul", func(a, b float64) float64 { return a * b }),
	"__div": arithmetic("__div", func(a, b float64) float64 { return a / b }),
	"__mod": arithmetic("__mod", func(a, b float64) float64 { return a - math.Floor(a/b)*b }),
	"__pow": arithmetic("__pow", math.Pow),
	"__unm": func(L *lua.LState) int { return push(L, lua.LNumber(-operand(L, 1))) },
})

func arithmetic(event string, f func(a, b float64) float64) lua.LGFunction {
	return func(L *lua.LState) int {
		if right := L.Get(2); right.Type() != lua.LTString {
			if handler := L.GetMetaField(right, event); handler != lua.LNil {
				L.Call(push(L, handler, L.Get(1), right)-1, 1)
				return 1
			}
		}
		return push(L, lua.LNumber(f(operand(L, 1), operand(L, 2))))
	}
}

func operand(L *lua.LState, i int) float64 {
	n, ok := toNumber(L.Get(i))
	if !ok {
		fail(L, "attempt to perform arithmetic on %s", describe(L.Get(i)))
	}
	return n
}
