package device

import (
	"bytes"
	"slices"
	"strings"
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
	// longPause comes before a key that could do harm if the device were only slow.
	longPause = 4 * time.Second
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

// unfinished reports whether the text ends before the marked line does.
func (m mark) unfinished(text []byte) bool {
	shown := text[min(m.start, len(text)):]
	return len(shown) < len(m.line) && string(shown) == m.line[:len(shown)]
}

// fresh returns the offset of the last line, or of its part that is newer than the mark.
func (m mark) fresh(text []byte, ended int) int { return max(ended, m.end(text)) }

// A probe is an Enter typed to learn whether a line is a prompt.
type probe struct {
	typed   mark
	subject mark // the line, which is the one typed at unless a message has buried it
}

func (s *Session) newProbe(start int) *probe {
	line, _, _ := bytes.Cut(s.feed.Pending()[start:], []byte("\n"))
	if start < s.feed.Ended() {
		p, _, _ := s.cutPrompt(line)
		line = []byte(p.line)
	}
	return &probe{s.markLine(), mark{start, string(line)}}
}

// doubt returns the silence after which a confirmed probe is believed. A
// banner's frame repeats itself too.
func (pr *probe) doubt(s *Session, p prompt) time.Duration {
	if s.feed.Ended() == pr.typed.start || p.name == "" && !strings.HasSuffix(p.line, " ") {
		return pause
	}
	return 0
}

// endOfOutput leaves out a prompt that followed the output on its last line, once
// the probe has brought that prompt alone and nothing else.
func (pr *probe) endOfOutput(text []byte, p prompt) int {
	end := pr.subject.end(text)
	if end > pr.subject.start && strings.HasSuffix(pr.subject.line, p.line) && isBlank(text[end:]) {
		return end - len(p.line)
	}
	return len(text)
}

// confirmed reports whether the probe has brought the same line back and nothing
// else, as it does at a prompt and does not in mid-output.
func (s *Session) confirmed(pr *probe) (prompt, bool) {
	text, m := s.feed.Pending(), pr.subject
	from := pr.typed.end(text)
	if from < pr.typed.start+len(pr.typed.line) {
		return prompt{}, false // it has been drawn over
	}
	// The prompt may come back with a message under it.
	for fresh, tries := pr.typed.fresh(text, s.feed.Ended()), 0; fresh >= from && tries < 4; tries++ {
		if line := text[fresh:]; len(line) <= longestPrompt && !isBlank(line) && alike(string(line), m.line, true) {
			return s.repeated(m, text[:m.start], text[from:fresh], line)
		}
		if fresh == 0 || text[fresh-1] != '\n' || tries == 0 && !isBlank(text[fresh:]) {
			break
		}
		text = text[:fresh-1]
		fresh = bytes.LastIndexByte(text, '\n') + 1
	}
	return prompt{}, false
}

// repeated checks that the lines between two showings of a prompt stood before the first too.
func (s *Session) repeated(m mark, before, between, last []byte) (prompt, bool) {
	p := s.platform.parsePrompt(last)
	for len(between) > 0 {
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
