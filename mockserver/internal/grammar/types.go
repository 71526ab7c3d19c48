package grammar

import (
	"fmt"
	"maps"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Type says which words an argument takes.
type Type struct {
	label string // shown in help
	// accept returns the argument as a device would spell it, and how many of
	// the one or two words given it used; 0 refuses them.
	accept func(word, next string) (string, int)
}

// Types are the types that a device defines, by name.
type Types map[string]*Type

var (
	word = checked("WORD", func(string) bool { return true })
	rest = &Type{label: "LINE"}

	standard = Types{
		"ip": checked("A.B.C.D", func(s string) bool {
			_, err := netip.ParseAddr(s)
			return err == nil
		}),
		"prefix": checked("A.B.C.D/M", func(s string) bool {
			_, err := netip.ParsePrefix(s)
			return err == nil
		}),
	}
)

func checked(label string, valid func(string) bool) *Type {
	return &Type{label: label, accept: func(word, _ string) (string, int) {
		if !valid(word) {
			return "", 0
		}
		return word, 1
	}}
}

// Define adds a type, or replaces it in the patterns that already use it.
func (types Types) Define(name string, t *Type) {
	if old := types[name]; old != nil {
		*old = *t
		return
	}
	types[name] = t
}

// Matching is the type of the words that re matches whole. It makes re prefer the longest match.
func Matching(name string, re *regexp.Regexp) *Type {
	re.Longest()
	return checked(strings.ToUpper(name), func(word string) bool { return re.FindString(word) == word })
}

// Numbered is the type of names such as Ethernet1/2: one of the stems, which may
// be abbreviated, then a number, which may stand apart. The first stem that fits wins.
func Numbered(name string, stems []string) *Type {
	return &Type{label: strings.ToUpper(name), accept: func(word, next string) (string, int) {
		stem, number, used := word, next, 2
		if i := strings.IndexAny(word[1:], "0123456789"); i >= 0 {
			stem, number, used = word[:i+1], word[i+1:], 1
		}
		if number == "" || number[0] < '0' || number[0] > '9' || strings.Trim(number, "0123456789/.:") != "" {
			return "", 0
		}
		for _, full := range stems {
			if hasPrefixFold(full, stem) {
				return full + number, used
			}
		}
		return "", 0
	}}
}

func hasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix)
}

func (types Types) lookup(name string) (*Type, error) {
	if t, ok := types[name]; ok {
		return t, nil
	}
	if t, ok := standard[name]; ok {
		return t, nil
	}
	from, to, _ := strings.Cut(name, "-")
	low, errLow := strconv.ParseUint(from, 10, 64)
	high, errHigh := strconv.ParseUint(to, 10, 64)
	if errLow != nil || errHigh != nil || low > high {
		known := append(slices.Sorted(maps.Keys(standard)), slices.Sorted(maps.Keys(types))...)
		return nil, fmt.Errorf("unknown type %q: use a range such as 1-4094, or one of %s", name, strings.Join(known, ", "))
	}
	return checked("<"+name+">", func(s string) bool {
		n, err := strconv.ParseUint(s, 10, 64)
		return err == nil && low <= n && n <= high
	}), nil
}
