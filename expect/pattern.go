package expect

import (
	"bytes"
	"regexp"
	"regexp/syntax"
	"slices"
	"strconv"
)

// lookBack is how far before newly arrived text find looks for a regular expression's
// match. A pattern that cannot match a line break looks back only to the start of the line.
const lookBack = 16 << 10

// A Pattern is something to wait for. It may be shared between goroutines.
type Pattern struct {
	kind    patternKind
	text    string
	literal []byte
	re      *regexp.Regexp
	midLine *regexp.Regexp // re after one character of context, for ^ and \b
	spans   bool           // re can match a line break
}

type patternKind int

const (
	literalPattern patternKind = iota
	regexpPattern
	eofPattern
	timeoutPattern
)

// Literal matches exactly the given text.
func Literal(text string) Pattern { return Pattern{text: text, literal: []byte(text)} }

// Regexp matches re, with ^ as the start of any line and $ as the end of what
// has arrived so far. Building the pattern is slow and using it is fast.
func Regexp(re *regexp.Regexp) Pattern {
	p := Pattern{kind: regexpPattern, text: re.String(), re: re, midLine: re, spans: true}
	tree, err := syntax.Parse(re.String(), syntax.Perl)
	if err != nil {
		return p
	}
	p.spans = anchorToLines(tree)
	lined, err := regexp.Compile(tree.String())
	midLine, midErr := regexp.Compile(`(?s:.)(` + tree.String() + `)`)
	if err == nil && midErr == nil {
		p.re, p.midLine = lined, midLine
	}
	return p
}

// anchorToLines makes ^ match at each line, and reports whether re can match a line break.
func anchorToLines(re *syntax.Regexp) (spans bool) {
	switch re.Op {
	case syntax.OpBeginText:
		re.Op = syntax.OpBeginLine
	case syntax.OpAnyChar:
		spans = true
	case syntax.OpLiteral:
		spans = slices.Contains(re.Rune, '\n')
	case syntax.OpCharClass:
		for r := range slices.Chunk(re.Rune, 2) {
			spans = spans || r[0] <= '\n' && '\n' <= r[1]
		}
	}
	for _, sub := range re.Sub {
		spans = anchorToLines(sub) || spans
	}
	return spans
}

// EOF matches when the peer ends the stream, also by a reset. Any other failure to read is an error.
func EOF() Pattern { return Pattern{kind: eofPattern} }

// Timeout matches when either time limit is reached. It consumes no text.
func Timeout() Pattern { return Pattern{kind: timeoutPattern} }

// String describes the pattern for a message.
func (p Pattern) String() string {
	switch p.kind {
	case regexpPattern:
		return "/" + p.text + "/"
	case eofPattern:
		return "the end of the stream"
	case timeoutPattern:
		return "a time-out"
	}
	return strconv.Quote(p.text)
}

// Index returns where the pattern first matches in text, or -1 and -1.
func (p Pattern) Index(text []byte) (start, end int) {
	if at := p.find(text, 0); at != nil {
		return at[0], at[1]
	}
	return -1, -1
}

// find returns the offsets of the first match and its groups, given that the
// text before searched has been searched already.
func (p Pattern) find(text []byte, searched int) []int {
	switch p.kind {
	case literalPattern:
		from := max(searched-len(p.literal), 0)
		if i := bytes.Index(text[from:], p.literal); i >= 0 {
			return []int{from + i, from + i + len(p.literal)}
		}
	case regexpPattern:
		return p.findRegexp(text, searched)
	}
	return nil
}

// mayMiss reports whether a match could start further back than find looks.
func (p Pattern) mayMiss(text []byte, searched int) bool {
	return p.kind == regexpPattern && searched > lookBack && (p.spans || bytes.IndexByte(text[searched-lookBack:searched], '\n') < 0)
}

func (p Pattern) findRegexp(text []byte, searched int) []int {
	from := max(searched-lookBack, 0)
	if !p.spans {
		from += bytes.LastIndexByte(text[from:searched], '\n') + 1
	}
	re := p.re
	if from > 0 && text[from-1] != '\n' {
		re, from = p.midLine, from-1
	}
	at := re.FindSubmatchIndex(text[from:])
	if at != nil && re != p.re {
		at = at[2:]
	}
	for i := range at {
		if at[i] >= 0 {
			at[i] += from
		}
	}
	return at
}
