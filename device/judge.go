package device

import (
	"bytes"
	"slices"
	"strings"
	"time"
)

type action int

const (
	giveUp action = iota
	finish
	turnPage
	answer
	unanswered
	testPrompt // type Enter, to see if the last line comes back
	leftBehind // a hop's connection has ended
)

// A verdict is what an exchange does if nothing more arrives for a while, or at once.
type verdict struct {
	action   action
	after    time.Duration
	end      int // offset of the end of the output
	prompt   prompt
	text     string
	response *response
}

// mostNoise is how many log and blank lines may hide a prompt above them.
const mostNoise = 64

// judge decides what the text so far means.
func (x *exchange) judge() verdict {
	s := x.s
	text, ended := s.feed.Pending(), s.feed.Ended()
	fresh := x.typed.fresh(text, ended)
	last := text[fresh:]
	if x.ahead {
		if v, ok := x.promptAhead(text); ok {
			return v
		}
	}
	if x.probe != nil {
		if p, ok := s.confirmed(x.probe); ok {
			return verdict{action: finish, after: x.probe.doubt(s, p), end: x.probe.subject.start, prompt: p}
		}
	}
	if ended == 0 && isBlank(last) && x.line != "" {
		return x.nothingYet()
	}
	if x.body != nil {
		return x.afterBody(text, fresh)
	}
	if v, ok := x.prompted(text, fresh); ok {
		return v
	}
	if len(last) > 0 && len(last) <= longestPrompt && !x.echo.underWay(last) {
		if pager := responseTo(s.platform.pagers, last); pager != nil {
			return verdict{action: turnPage, response: pager}
		}
	}
	v, ok := x.asked(text, fresh)
	if !ok {
		v = x.unknownEnd(text, fresh)
	}
	switch {
	case x.echo.underWay(last), !x.echo.seen() && !x.echo.cutShort() && s.echoing == doesEcho:
		v.after = max(v.after, patience(x.timeout))
	case x.echo.cutShort():
		v.after = max(v.after, pause)
	}
	return v
}

// nothingYet covers a device with no echo that draws its next prompt over the old one.
func (x *exchange) nothingYet() verdict {
	if s := x.s; s.echoing != doesEcho && s.feed.Count-x.count >= int64(len(s.prompt.line)) && x.typed.line == s.prompt.line {
		return verdict{action: finish, after: pause, prompt: s.prompt}
	}
	return verdict{after: x.timeout}
}

// afterBody believes a prompt at once only when the body's last line has been echoed.
func (x *exchange) afterBody(text []byte, fresh int) verdict {
	lines := bytes.Count(text[min(x.echo.start, fresh):fresh], []byte("\n"))
	echoed := lines >= len(x.body) || x.s.echoing != doesEcho
	v, ok := x.prompted(text, fresh)
	switch {
	case ok && !echoed:
		v.after = max(v.after, pause)
	case !ok:
		if v, ok = x.asked(text, fresh); !ok || !echoed {
			return verdict{after: x.timeout}
		}
	}
	return v
}

// prompted looks for a known prompt on the last line, or above log lines.
func (x *exchange) prompted(text []byte, fresh int) (verdict, bool) {
	s, last := x.s, text[fresh:]
	v := verdict{action: finish, end: -1}
	noise := false
	p, like := s.recognise(last)
	switch {
	case like == samePrompt || like == otherMode && !x.readOnly:
		v.end, v.prompt = fresh, p
	case isBlank(last):
	case len(last) > 4*longestPrompt:
		return v, false
	case s.platform.logs.match(last):
		noise = true
	default:
		p, rest, ok := s.cutPrompt(last)
		if !ok || !s.platform.logs.match(rest) {
			return v, false
		}
		v.end, v.prompt = fresh, p
	}
	if end, p, ok := x.promptAbove(text[:fresh], noise, v.end >= 0); ok {
		if v.end < 0 {
			v.prompt = p
		}
		v.end = end
	}
	if v.end < 0 {
		return v, false
	}
	v.after = x.doubt(v.prompt)
	return v, true
}

// promptAbove finds the first prompt from which on there are only log lines,
// or prompts brought by a spare Enter. A probe counts as that only with a prompt
// below, or the line that it doubts would pass for its answer.
func (x *exchange) promptAbove(text []byte, noise, promptBelow bool) (end int, p prompt, ok bool) {
	s := x.s
	floor := max(x.echo.start, 1)
	for range mostNoise {
		var line []byte
		if text, line = cutLastLine(text); len(text) < floor {
			break
		}
		if isBlank(line) || ok && s.platform.prompts.above.match(line) {
			continue
		}
		if s.platform.logs.match(line) {
			noise = true
			continue
		}
		spare := x.answered > 0 || x.probe != nil && (promptBelow || ok)
		if !noise && !spare && bytes.IndexByte(line, '%') < 0 {
			break
		}
		found, rest, prompted := s.cutPrompt(line)
		if !prompted || !s.platform.logs.match(rest) && !(isBlank(rest) && (noise || spare)) {
			break
		}
		end, p, ok = len(text), found, true
	}
	return end, p, ok
}

// doubt returns how long the device must stay silent before a prompt is believed.
func (x *exchange) doubt(p prompt) time.Duration {
	s, e := x.s, &x.echo
	switch {
	case x.line == "", e.seen() && !e.logged:
	case e.seen():
		return settle // the echo may be drawn again after the log line
	case e.cutShort() && !e.logged:
		return pause
	case s.echoing == doesEcho, s.echoing == mayEcho && s.sparePrompts && len(e.foreign) == 0:
		return patience(x.timeout)
	case len(e.foreign) == 0 && e.logged:
		return pause
	case len(e.foreign) == 0 && s.echoing == mayEcho, x.answered > 0:
		return settle
	}
	switch {
	case x.probe != nil:
		return settle
	case p.bare(), s.platform.prompts.redrawn, strings.HasSuffix(s.prompt.line, " ") && !strings.HasSuffix(p.line, " "):
		return glance
	}
	return 0
}

// promptAhead finds the prompt at which the next line of a pipeline was taken.
func (x *exchange) promptAhead(text []byte) (verdict, bool) {
	if !x.echo.seen() {
		return verdict{}, false
	}
	for x.searched = max(x.searched, x.echo.start); x.searched < len(text); {
		line, _, whole := bytes.Cut(text[x.searched:], []byte("\n"))
		if !whole {
			break
		}
		if p, _, ok := x.s.cutPrompt(line); ok {
			return verdict{action: finish, end: x.searched, prompt: p}, true
		}
		x.searched += len(line) + 1
	}
	return verdict{}, false
}

// asked looks for a question that has come since the last key.
func (x *exchange) asked(text []byte, fresh int) (verdict, bool) {
	s := x.s
	since := text[min(max(x.typed.end(text), x.echo.start), fresh):]
	question, onLastLine := lastWords(since), !isBlank(text[fresh:])
	if len(question) == 0 || !onLastLine && !waitsForInput(question) {
		return verdict{}, false
	}
	plain := s.platform.questions.match(question)
	v := verdict{action: answer, text: string(bytes.TrimSpace(question)), response: x.replyTo(question)}
	if v.response == nil && plain && x.ask == nil {
		// The listed words may be in the lines that lead up to the question.
		v.response, v.after = x.replyTo(since[max(len(since)-4*longestPrompt, 0):]), settle
	}
	switch {
	case v.response != nil || x.ask != nil && (s.platform.login.maybePassword.match(question) || s.platform.login.user.match(question)):
		if !onLastLine || !waitsForInput(question) {
			v.after = pause
		}
	case !plain:
		return verdict{}, false
	case x.readOnly || !onLastLine:
		v.action, v.after = unanswered, patience(x.timeout)
	default:
		v.action, v.after = unanswered, pause
	}
	if x.answered > 0 && fresh > s.feed.Ended() {
		v.after = patience(x.timeout) // it may be the end of the question just answered
	}
	return v, true
}

func (x *exchange) replyTo(question []byte) *response {
	for _, a := range x.answers {
		if start, _ := a.Question.Index(question); start >= 0 {
			return &response{text: a.Reply}
		}
	}
	return responseTo(x.built, question)
}

// unknownEnd decides about text that ends in no known prompt, pager or question.
func (x *exchange) unknownEnd(text []byte, fresh int) verdict {
	s, last := x.s, text[fresh:]
	known, trimmed := strings.TrimSpace(s.prompt.line), bytes.TrimSpace(last)
	switch {
	case len(s.outer) > 0 && slices.Contains(s.outer, string(trimmed)):
		return verdict{action: leftBehind, after: glance, text: string(trimmed)}
	case s.platform.prompts.afterOutput && known != "" && bytes.HasSuffix(last, []byte(s.prompt.line)):
		end := len(text) - len(s.prompt.line)
		if x.probe != nil { // its Enter has brought a second prompt
			end = len(bytes.TrimSuffix(text[:end], []byte(s.prompt.line)))
		}
		return verdict{action: finish, after: settle, end: end, prompt: s.prompt}
	case x.mayBePrompt(last):
		v := verdict{action: testPrompt, after: pause, end: fresh}
		if known == "" {
			v.after = settle
		} else if x.readOnly || !endsLikePrompt(last) {
			v.after = patience(x.timeout)
		}
		return v
	case waitsForInput(last):
		return verdict{action: unanswered, after: x.timeout, text: string(lastWords(last))}
	case isBlank(last):
		if end, ok := x.buriedPrompt(text[:fresh]); ok {
			return verdict{action: testPrompt, after: settle, end: end}
		}
	}
	return verdict{after: x.timeout}
}

// buriedPrompt finds a prompt under which the device has printed a message of unknown shape.
func (x *exchange) buriedPrompt(text []byte) (end int, ok bool) {
	const deepest = 8
	floor := x.echo.start
	if x.probe != nil {
		floor = x.probe.typed.start
	}
	for range deepest {
		var line []byte
		if text, line = cutLastLine(text); len(text) < floor || len(text) == 0 && x.line != "" || len(text)+len(line) == 0 {
			break
		}
		if _, _, prompted := x.s.cutPrompt(line); prompted && !x.s.prompt.bare() {
			return len(text), true
		}
	}
	return 0, false
}

// mayBePrompt reports a line at which an Enter is likely to be harmless.
func (x *exchange) mayBePrompt(last []byte) bool {
	s := x.s
	switch {
	case isBlank(last) || len(last) > longestPrompt:
		return false
	case s.prompt.line == "":
		return endsLikePrompt(last) || !waitsForInput(last)
	case s.prompt.mode != unknownMode:
		return s.platform.parsePrompt(last).mode != unknownMode || endsLikePrompt(last) && !waitsForInput(last)
	}
	return endsLikePrompt(last) || bytes.HasSuffix(bytes.TrimRight(last, " "), lastByte(s.prompt.line))
}
