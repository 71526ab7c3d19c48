package pattern

import "strings"

// reportEvery is how much work passes between two reports: some microseconds.
const reportEvery = 4096

const noMatch = -1

// A Span is a part of the subject. That of a position capture has a negative End.
type Span struct{ Start, End int }

// A Matcher searches one subject for one pattern, any number of times.
type Matcher struct {
	// Captures holds those of the last match.
	Captures []Span

	pattern *Pattern
	subject string
	// failed holds, for each repetition, positions from which it and the rest of
	// the pattern are known not to match. End is one past the end of their run.
	failed []Span
	work   int
	report func(work int)
}

// Matcher returns a matcher that calls report now and then with the number of
// bytes that it has tried. report may panic to end a search that takes too long.
func (p *Pattern) Matcher(subject string, report func(work int)) *Matcher {
	spans := make([]Span, p.captures+len(p.items))
	return &Matcher{Captures: spans[:p.captures], failed: spans[p.captures:], pattern: p, subject: subject, report: report}
}

// Find returns the first match that starts at or after from; only at from, if the pattern is anchored.
func (m *Matcher) Find(from int) (match Span, found bool) {
	for start := from; start <= len(m.subject) && !found; start++ {
		match = Span{start, m.match(0, start)}
		found = match.End != noMatch
		if m.pattern.anchored {
			break
		}
	}
	m.report(m.work)
	m.work = 0
	return match, found
}

// match returns where the items from i on, tried at pos, end.
func (m *Matcher) match(i, pos int) int {
	if m.work >= reportEvery {
		m.report(m.work)
		m.work = 0
	}
	for items := m.pattern.items; i < len(items) && pos != noMatch; i++ {
		m.work++
		switch it := &items[i]; it.op {
		case opOne:
			if !m.takes(it, pos) {
				return noMatch
			}
			pos++
		case opOptional:
			if m.takes(it, pos) {
				if end := m.match(i+1, pos+1); end != noMatch {
					return end
				}
			}
		case opLongest, opShortest:
			return m.repeat(i, pos)
		default:
			pos = m.special(it, pos)
		}
	}
	return pos
}

func (m *Matcher) takes(it *item, pos int) bool {
	return pos < len(m.subject) && it.set.has(m.subject[pos])
}

func (m *Matcher) repeat(i, pos int) int {
	it, known := &m.pattern.items[i], m.failed[i]
	if known.Start <= pos && pos < known.End {
		return noMatch
	}
	last := pos
	for {
		if it.op == opShortest {
			if end := m.match(i+1, last); end != noMatch {
				return end
			}
		}
		if !m.takes(it, last) {
			known.End = last + 1
			break
		}
		if last+1 == known.Start {
			break // the rest of this run has been tried
		}
		last++
	}
	m.work += last - pos
	for ; it.op == opLongest && last >= pos; last-- {
		if end := m.match(i+1, last); end != noMatch {
			return end
		}
	}
	if !m.pattern.refersBack {
		m.failed[i] = Span{pos, known.End}
	}
	return noMatch
}

// special matches an item that leaves no choice to come back to.
func (m *Matcher) special(it *item, pos int) int {
	switch it.op {
	case opOpen, opPosition:
		m.Captures[it.capture] = Span{pos, -1}
	case opClose:
		m.Captures[it.capture].End = pos
	case opEnd:
		if pos != len(m.subject) {
			return noMatch
		}
	case opFrontier:
		if it.set.has(m.byteAt(pos-1)) || !it.set.has(m.byteAt(pos)) {
			return noMatch
		}
	case opBalanced:
		return m.balanced(it, pos)
	case opSame:
		c := m.Captures[it.capture]
		m.work += max(c.End-c.Start, 0) / 16
		if c.End < 0 || !strings.HasPrefix(m.subject[pos:], m.subject[c.Start:c.End]) {
			return noMatch
		}
		return pos + c.End - c.Start
	}
	return pos
}

// byteAt gives zero outside the subject, as %f wants.
func (m *Matcher) byteAt(pos int) byte {
	if pos < 0 || pos >= len(m.subject) {
		return 0
	}
	return m.subject[pos]
}

func (m *Matcher) balanced(it *item, pos int) int {
	if pos >= len(m.subject) || m.subject[pos] != it.left {
		return noMatch
	}
	for depth := 1; pos+1 < len(m.subject); {
		pos++
		m.work++
		switch m.subject[pos] {
		case it.right:
			if depth--; depth == 0 {
				return pos + 1
			}
		case it.left:
			depth++
		}
	}
	return noMatch
}
