// Package pattern matches the patterns of Lua 5.1 (its manual, section 5.4.1).
// It gives Lua's results, but remembers where a repetition has failed, so that
// everyday patterns such as ".-x" and "%s*$" take linear time. It knows nothing
// of Lua's values.
package pattern

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	// maxCaptures is Lua's own limit.
	maxCaptures = 32
	// maxLength bounds the matcher's recursion, which is one level an item.
	maxLength = 64 << 10
)

type opcode uint8

const (
	opOne      opcode = iota // x
	opOptional               // x?
	opLongest                // x*; x+ is x followed by x*
	opShortest               // x-
	opOpen                   // (
	opClose                  // )
	opPosition               // ()
	opBalanced               // %bxy
	opFrontier               // %f[set]
	opSame                   // %1
	opEnd                    // $
)

type item struct {
	op          opcode
	left, right byte // of opBalanced
	capture     int
	set         byteSet
}

type byteSet [4]uint64

func (s *byteSet) has(c byte) bool { return s[c>>6]&(1<<(c&63)) != 0 }

func (s *byteSet) addRange(first, last byte) {
	for c := int(first); c <= int(last); c++ {
		s[c>>6] |= 1 << (c & 63)
	}
}

func (s *byteSet) invert() {
	for i := range s {
		s[i] = ^s[i]
	}
}

// classes gives each class as pairs of first and last byte, in the C locale.
var classes = map[byte]string{
	'a': "azAZ", 'c': "\x00\x1f\x7f\x7f", 'd': "09", 'l': "az", 'p': "!/:@[`{~",
	's': "\t\r  ", 'u': "AZ", 'w': "azAZ09", 'x': "afAF09", 'z': "\x00\x00",
}

// addEscaped adds what % followed by c stands for.
func (s *byteSet) addEscaped(c byte) {
	ranges, isClass := classes[c|0x20]
	if !isClass {
		s.addRange(c, c)
		return
	}
	var class byteSet
	for i := 0; i < len(ranges); i += 2 {
		class.addRange(ranges[i], ranges[i+1])
	}
	if c < 'a' {
		class.invert()
	}
	for i := range s {
		s[i] |= class[i]
	}
}

// A Pattern is compiled. Any number of Matchers may use it at once.
type Pattern struct {
	items    []item
	captures int
	anchored bool
	// refersBack is set by %1, with which a failure depends on more than the position.
	refersBack bool
}

// Anchored reports whether the pattern starts with ^.
func (p *Pattern) Anchored() bool { return p.anchored }

// IsLiteral reports whether text has no special character, and so matches only itself.
func IsLiteral(text string) bool { return !strings.ContainsAny(text, "^$*+?.([%-") }

type compiler struct {
	Pattern
	rest string
	open []int // the captures not yet closed
}

// Compile reads a pattern.
func Compile(text string) (*Pattern, error) {
	if len(text) > maxLength {
		return nil, fmt.Errorf("the pattern is longer than %d KiB", maxLength>>10)
	}
	var c compiler
	c.rest, c.anchored = strings.CutPrefix(text, "^")
	for c.rest != "" {
		if err := c.item(); err != nil {
			return nil, err
		}
	}
	if len(c.open) > 0 {
		return nil, errors.New("unfinished capture")
	}
	return &c.Pattern, nil
}

func (c *compiler) take(prefix string) (found bool) {
	c.rest, found = strings.CutPrefix(c.rest, prefix)
	return found
}

func (c *compiler) add(it item) { c.items = append(c.items, it) }

func (c *compiler) item() error {
	switch {
	case c.take("("):
		return c.openCapture()
	case c.take(")"):
		last := len(c.open) - 1
		if last < 0 {
			return errors.New("invalid pattern capture")
		}
		c.add(item{op: opClose, capture: c.open[last]})
		c.open = c.open[:last]
	case c.rest == "$":
		c.rest = ""
		c.add(item{op: opEnd})
	case c.take("%b"):
		if len(c.rest) < 2 {
			return errors.New("unbalanced pattern")
		}
		c.add(item{op: opBalanced, left: c.rest[0], right: c.rest[1]})
		c.rest = c.rest[2:]
	case c.take("%f"):
		if !c.take("[") {
			return errors.New("missing '[' after '%f' in pattern")
		}
		set, err := c.bracket()
		c.add(item{op: opFrontier, set: set})
		return err
	case len(c.rest) > 1 && c.rest[0] == '%' && '0' <= c.rest[1] && c.rest[1] <= '9':
		return c.backReference()
	default:
		return c.repetition()
	}
	return nil
}

func (c *compiler) openCapture() error {
	if c.captures == maxCaptures {
		return errors.New("too many captures")
	}
	if c.take(")") {
		c.add(item{op: opPosition, capture: c.captures})
	} else {
		c.add(item{op: opOpen, capture: c.captures})
		c.open = append(c.open, c.captures)
	}
	c.captures++
	return nil
}

func (c *compiler) backReference() error {
	n := int(c.rest[1]) - '1'
	if n < 0 || n >= c.captures || slices.Contains(c.open, n) {
		return errors.New("invalid capture index")
	}
	c.rest, c.refersBack = c.rest[2:], true
	c.add(item{op: opSame, capture: n})
	return nil
}

func (c *compiler) repetition() error {
	set, err := c.single()
	op := opOne
	switch {
	case c.take("?"):
		op = opOptional
	case c.take("*"):
		op = opLongest
	case c.take("-"):
		op = opShortest
	case c.take("+"):
		c.add(item{op: opOne, set: set})
		op = opLongest
	}
	c.add(item{op: op, set: set})
	return err
}

// single reads what matches one byte.
func (c *compiler) single() (set byteSet, err error) {
	switch {
	case c.take("["):
		return c.bracket()
	case c.take("."):
		set.invert()
		return set, nil
	case c.take("%"):
		if c.rest == "" {
			return set, errors.New("malformed pattern (ends with '%')")
		}
		set.addEscaped(c.rest[0])
	default:
		set.addRange(c.rest[0], c.rest[0])
	}
	c.rest = c.rest[1:]
	return set, nil
}

// bracket reads a set, after its [. A ] that comes first is a member.
func (c *compiler) bracket() (set byteSet, err error) {
	inverted := c.take("^")
	end := 0
	for ; end < len(c.rest) && (end == 0 || c.rest[end] != ']'); end++ {
		if c.rest[end] == '%' {
			end++
		}
	}
	if end >= len(c.rest) {
		return set, errors.New("malformed pattern (missing ']')")
	}
	for i := 0; i < end; i++ {
		switch {
		case c.rest[i] == '%':
			i++
			set.addEscaped(c.rest[i])
		case i+2 < end && c.rest[i+1] == '-':
			set.addRange(c.rest[i], c.rest[i+2])
			i += 2
		default:
			set.addRange(c.rest[i], c.rest[i])
		}
	}
	if inverted {
		set.invert()
	}
	c.rest = c.rest[end+1:]
	return set, nil
}
