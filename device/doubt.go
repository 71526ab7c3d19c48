package device

import (
	"bytes"
	"slices"
	"time"
)

// Silences that settle a doubt. None is waited for at a known prompt.
const (
	// glance lets the rest of a line that was split between packets arrive.
	glance = 50 * time.Millisecond
	// settle lets a device finish reacting to a key that it was not waiting for.
	settle = 300 * time.Millisecond
	// pause is long enough to believe that the device waits for us.
	pause = time.Second
)

// patience is the silence after which something unlikely is believed after all.
func patience(timeout time.Duration) time.Duration { return max(timeout/3, pause) }

// A mark is the last line as it stood when something was typed at it.
type mark struct {
	start int // its offset in the pending text
	line  string
}

func (s *Session) markLine() mark {
	ended := s.feed.Ended()
	return mark{ended, string(s.feed.Pending()[ended:])}
}

// end returns the offset of what has arrived since.
func (m mark) end(text []byte) int {
	start := min(m.start, len(text))
	if n := len(m.line); len(text)-start >= n && string(text[start:start+n]) == m.line {
		return start + n
	}
	return start
}

// fresh returns the offset of the last line, or of its part that is newer than the mark.
func (m mark) fresh(text []byte, ended int) int { return max(ended, m.end(text)) }

// confirmed reports whether an Enter typed at the mark has brought the same line
// back, as it does at a prompt and does not in mid-output.
func (s *Session) confirmed(m mark) (prompt, bool) {
	text, ended := s.feed.Pending(), s.feed.Ended()
	from, fresh := m.end(text), m.fresh(text, ended)
	last := text[fresh:]
	if from == m.start || isBlank(last) || len(last) > longestPrompt || !alike(string(last), m.line, true) {
		return prompt{}, false
	}
	p := s.platform.parsePrompt(last)
	before := text[:m.start]
	for between := text[from:fresh]; len(between) > 0; {
		var line, earlier []byte
		if between, line = cutLastLine(between); isBlank(line) || s.platform.logs.match(line) || alike(string(line), m.line, true) {
			continue
		}
		if before, earlier = cutLastLine(before); !alike(string(line), string(earlier), true) {
			return prompt{}, false
		}
		if !s.platform.prompts.above.match(line) {
			p.above = slices.Insert(p.above, 0, string(line))
		}
	}
	// The line's end may still be on its way.
	if len(p.line) < len(m.line) && bytes.HasPrefix([]byte(m.line), last) {
		return prompt{}, false
	}
	return p, true
}

// waitsForInput reports a line that ends as questions do, though output may too.
func waitsForInput(line []byte) bool {
	line = bytes.TrimRight(line, " ")
	return len(line) > 0 && bytes.IndexByte([]byte(":?])"), line[len(line)-1]) >= 0
}

// lastWords returns the last line of text that is not blank.
func lastWords(text []byte) []byte {
	_, line := cutLastLine(bytes.TrimRight(text, " \n"))
	return line[max(len(line)-longestPrompt, 0):]
}
