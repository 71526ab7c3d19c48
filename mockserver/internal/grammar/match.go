package grammar

import (
	"slices"
	"strings"
)

// A Set holds forms, each with a value. Once filled it is safe for concurrent use.
type Set[T any] struct {
	// Abbreviate lets a keyword be any unique beginning of it, in either case.
	Abbreviate bool
	root       node[T]
}

type node[T any] struct {
	part     part
	keywords map[string]*node[T]
	args     []*node[T] // the most particular type first
	form     Form       // has parts if a form ends here
	value    T
}

// Add adds a form. It replaces an earlier one that is typed the same way.
func (s *Set[T]) Add(f Form, value T) {
	n := &s.root
	for _, p := range f.parts {
		n = n.child(p)
	}
	n.form, n.value = f, value
}

func (n *node[T]) child(p part) *node[T] {
	if p.kind == nil {
		if n.keywords == nil {
			n.keywords = map[string]*node[T]{}
		}
		if n.keywords[p.keyword] == nil {
			n.keywords[p.keyword] = &node[T]{part: p}
		}
		return n.keywords[p.keyword]
	}
	for _, arg := range n.args {
		if arg.part.kind.label == p.kind.label {
			return arg
		}
	}
	child := &node[T]{part: p}
	n.args = append(n.args, child)
	breadth := map[*Type]int{word: 1, rest: 2}
	slices.SortStableFunc(n.args, func(a, b *node[T]) int { return breadth[a.part.kind] - breadth[b.part.kind] })
	return child
}

// Status is the outcome of matching a line.
type Status int

const (
	Invalid    Status = iota // a word fits nothing
	Ambiguous                // a word begins several keywords
	Incomplete               // the line stops too soon
	Matched
)

// A Match is what a line turned out to be.
type Match[T any] struct {
	Status Status
	At     int // the offset of the mistake in the line
	Value  T
	Words  []string // the line spelled out, an element a keyword or an argument
	form   Form
}

// Arg returns the named argument, if the line has it.
func (m *Match[T]) Arg(name string) (string, bool) {
	for i, p := range m.form.parts {
		if p.name == name {
			return m.Words[i], true
		}
	}
	return "", false
}

// Names lists the arguments that the line has.
func (m *Match[T]) Names() []string { return m.form.Names() }

// Key returns the words before the pattern's "=", or nil if it has none.
func (m *Match[T]) Key() []string {
	if m.form.keyLen == 0 {
		return nil
	}
	return m.Words[:m.form.keyLen]
}

// Match finds the form that line is typed in.
func (s *Set[T]) Match(line string) Match[T] {
	w := walker[T]{abbreviate: s.Abbreviate, line: line}
	w.walk(&s.root, 0, make([]string, 0, 8))
	return w.best
}

// Next lists what may follow line or, if line stops within a word, the keywords
// that complete the word. complete says that the line could also end there.
func (s *Set[T]) Next(line string) (choices []string, complete bool) {
	cut := strings.LastIndexByte(line, ' ') + 1
	begun := line[cut:]
	w := walker[T]{abbreviate: s.Abbreviate, line: line[:cut]}
	w.reached = func(n *node[T]) {
		for keyword := range n.keywords {
			if hasPrefixFold(keyword, begun) {
				choices = append(choices, keyword)
			}
		}
		for _, arg := range n.args {
			if begun == "" || len(n.keywords) == 0 {
				choices = append(choices, arg.part.kind.label)
			}
		}
		complete = complete || begun == "" && n.form.parts != nil
	}
	w.walk(&s.root, 0, nil)
	slices.Sort(choices)
	return slices.Compact(choices), complete
}

type walker[T any] struct {
	abbreviate bool
	line       string
	best       Match[T] // the match, or the mistake that is furthest into the line
	reached    func(*node[T])
}

func (w *walker[T]) fail(status Status, at int) bool {
	if at > w.best.At || at == w.best.At && status > w.best.Status {
		w.best = Match[T]{Status: status, At: at}
	}
	return false
}

func (w *walker[T]) walk(n *node[T], from int, words []string) bool {
	start, end := nextWord(w.line, from)
	if start == end {
		if w.reached != nil {
			w.reached(n)
		}
		if n.form.parts == nil {
			return w.fail(Incomplete, len(w.line))
		}
		w.best = Match[T]{Status: Matched, Value: n.value, Words: words, form: n.form}
		return true
	}
	typed := w.line[start:end]
	child, count := w.keyword(n, typed)
	if count == 1 && w.walk(child, end, append(words, child.part.keyword)) {
		return true
	}
	for _, arg := range n.args {
		if arg.part.kind == rest {
			if w.walk(arg, len(w.line), append(words, strings.TrimRight(w.line[start:], " \t"))) {
				return true
			}
			continue
		}
		start2, end2 := nextWord(w.line, end)
		value, used := arg.part.kind.accept(typed, w.line[start2:end2])
		if used > 0 && w.walk(arg, [...]int{1: end, 2: end2}[used], append(words, value)) {
			return true
		}
	}
	if count > 1 {
		return w.fail(Ambiguous, start)
	}
	return w.fail(Invalid, start)
}

// keyword returns a keyword that typed may stand for, and how many there are.
func (w *walker[T]) keyword(n *node[T], typed string) (found *node[T], count int) {
	if child := n.keywords[typed]; child != nil {
		return child, 1
	}
	if !w.abbreviate {
		return nil, 0
	}
	for keyword, child := range n.keywords {
		if !hasPrefixFold(keyword, typed) {
			continue
		}
		if len(keyword) == len(typed) {
			return child, 1
		}
		found, count = child, count+1
	}
	return found, count
}

// nextWord finds the next word at or after from. Double quotes hold spaces.
func nextWord(line string, from int) (start, end int) {
	for start = from; start < len(line) && (line[start] == ' ' || line[start] == '\t'); start++ {
	}
	for end = start; end < len(line) && line[end] != ' ' && line[end] != '\t'; end++ {
		if line[end] == '"' {
			end += strings.IndexByte(line[end+1:], '"') + 1
		}
	}
	return start, end
}

// Words splits a line at the spaces that stand outside double quotes.
func Words(line string) []string {
	var words []string
	for start, end := nextWord(line, 0); start < end; start, end = nextWord(line, end) {
		words = append(words, line[start:end])
	}
	return words
}
