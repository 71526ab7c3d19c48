package device

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

type mode int

const (
	unknownMode mode = iota // the prompt has none of the platform's shapes
	userMode
	privilegedMode
	configMode
	modeCount
)

const (
	// longestPrompt bounds the lines that are tried as a prompt, a pager or a question.
	longestPrompt = 400
	// cutName is the shortest length to which a CLI cuts its name in a prompt.
	cutName = 16
	// promptEnds are the characters in which prompts end.
	promptEnds = "#>$%]"
)

// A prompt is a last line at which the CLI takes a command.
type prompt struct {
	line  string
	name  string // the device's name in it, if any
	mode  mode
	above []string // lines that were seen to come with it
}

var (
	firstWord = regexp.MustCompile(`\pL[\pL\d_@-]*`)
	// modeSuffix is what may follow the name in a prompt of unknown shape.
	modeSuffix = regexp.MustCompile(`^(?: ?\([^()]*\)|[^\s\pL\d]\S*?)? ?[#>$%\]] ?$`)
	// A number that is no part of a word may be a counter or a clock.
	looseNumber = regexp.MustCompile(`(^|[^\pL\d_-])\d+`)
	anyNumber   = regexp.MustCompile(`\d+`)
	decoration  = strings.NewReplacer("*", "", " ", "")
)

// parsePrompt reads a line as a prompt, by the platform's shapes if one fits.
func (p *Platform) parsePrompt(line []byte) prompt {
	plain := line
	if bytes.IndexByte(line, '*') >= 0 {
		plain = bytes.TrimLeft(bytes.ReplaceAll(line, []byte("*"), nil), " ")
	}
	for m := configMode; m > unknownMode; m-- {
		re := p.prompts.modes[m]
		if re == nil {
			continue
		}
		if groups := re.FindSubmatch(plain); groups != nil {
			found := prompt{line: string(line), mode: m}
			if i := re.SubexpIndex("name"); i > 0 {
				found.name = string(groups[i])
			}
			return found
		}
	}
	return prompt{line: string(line), name: string(firstWord.Find(plain))}
}

// bare reports a prompt with so little in it that a line of output may well start the same.
func (p prompt) bare() bool { return len(decoration.Replace(p.line)) < 2 }

// endsLikePrompt does not take a percentage, or a question's default in brackets, for a prompt.
func endsLikePrompt(line []byte) bool {
	line = bytes.TrimSpace(line)
	n := len(line)
	switch {
	case n == 0:
		return false
	case line[n-1] == '%':
		return n == 1 || line[n-2] < '0' || line[n-2] > '9'
	case line[n-1] == ']':
		word, _, _ := bytes.Cut(line, []byte(" "))
		return bytes.IndexByte(word, '[') >= 0
	}
	return strings.IndexByte(promptEnds, line[n-1]) >= 0
}

// alike reports whether two lines differ only in spaces, a star, or numbers that may be counters.
func alike(a, b string, anyNumberMoves bool) bool {
	numbers, blank := looseNumber, "${1}0"
	if anyNumberMoves {
		numbers, blank = anyNumber, "0"
	}
	return decoration.Replace(numbers.ReplaceAllString(a, blank)) == decoration.Replace(numbers.ReplaceAllString(b, blank))
}

// A likeness says how a line compares with the prompt that the session knows.
type likeness int

const (
	unlike     likeness = iota
	otherMode           // the same device's, or it bears a name that was just typed
	samePrompt          // but for a counter or a star
)

// recognise compares a line with the known prompt.
func (s *Session) recognise(line []byte) (prompt, likeness) {
	known := s.prompt
	switch {
	case known.line == "" || len(line) > longestPrompt:
		return prompt{}, unlike
	case string(line) == known.line:
		return known, samePrompt
	case !endsLikePrompt(line) && !bytes.HasSuffix(bytes.TrimRight(line, " "), lastByte(known.line)):
		return prompt{}, unlike
	case slices.Contains(s.outer, strings.TrimSpace(string(line))):
		return prompt{}, unlike
	}
	p := s.platform.parsePrompt(line)
	p.above = known.above
	if (p.mode == known.mode || p.mode == unknownMode) && alike(p.line, known.line, s.numbersMove) {
		p.mode = known.mode
		return p, samePrompt
	}
	if p.bears(known.name, known.mode) || slices.ContainsFunc(s.typedNames, func(name string) bool { return p.bears(name, known.mode) }) {
		return p, otherMode
	}
	return p, unlike
}

func lastByte(line string) []byte {
	line = strings.TrimRight(line, " ")
	return []byte(line[max(len(line)-1, 0):])
}

// bears reports whether p is a prompt of the device with the given name, last seen in the given mode.
func (p prompt) bears(name string, was mode) bool {
	if p.mode == unknownMode {
		rest, ok := strings.CutPrefix(strings.TrimLeft(p.line, "<[(~* "), name)
		if !ok && len(p.name) >= cutName && strings.HasPrefix(name, p.name) {
			_, rest, ok = strings.Cut(p.line, p.name)
		}
		return was == unknownMode && name != "" && ok && modeSuffix.MatchString(rest)
	}
	short, long := strings.TrimSuffix(p.name, "~"), strings.TrimSuffix(name, "~")
	if len(short) > len(long) {
		short, long = long, short
	}
	rest, ok := strings.CutPrefix(long, short)
	switch {
	case !ok:
		return p.mode == configMode && was == configMode && sameUpToView(short, long)
	case rest == "" || p.mode == configMode && p.name == "":
		return true
	}
	// Configuration prompts cut the name, lose it, or add the view to it.
	return (p.mode == configMode || was == configMode) && (len(short) >= cutName || short == "" || rest[0] == '-')
}

// sameUpToView reports two names such as sw1-vlan10 and sw1-aaa.
func sameUpToView(a, b string) bool {
	device, _, ok := strings.Cut(a, "-")
	return ok && strings.HasPrefix(b, device+"-")
}

// cutPrompt removes one of this device's prompts from the start of a line.
func (s *Session) cutPrompt(line []byte) (p prompt, rest []byte, ok bool) {
	if known := strings.TrimRight(s.prompt.line, " "); known != "" && bytes.HasPrefix(line, []byte(known)) {
		return s.prompt, bytes.TrimPrefix(line[len(known):], []byte(" ")), true
	}
	const tries = 3
	for end, try := 0, 0; try < tries; try++ {
		i := bytes.IndexAny(line[end:min(len(line), longestPrompt)], promptEnds)
		if i < 0 {
			break
		}
		if end += i + 1; end < len(line) && line[end] == ' ' {
			end = min(end+1, longestPrompt)
		}
		if p, like := s.recognise(line[:end]); like != unlike {
			return p, line[end:], true
		}
	}
	return prompt{}, line, false
}

// noteNames remembers the last word of each line, in case it is the device's new name.
func (s *Session) noteNames(lines ...string) {
	const most = 64
	s.typedNames = s.typedNames[:0]
	for _, line := range lines {
		if len(s.typedNames) < most && (len(lines) == 1 || strings.Contains(line, "name")) {
			s.typedNames = append(s.typedNames, strings.Trim(line[strings.LastIndexAny(line, " =")+1:], `"';`))
		}
	}
}

// withoutAbove cuts from the end of an output the lines that belong to the prompt after it.
func (s *Session) withoutAbove(output []byte, p prompt) []byte {
	for i := len(p.above) - 1; i >= 0; i-- {
		rest, line := cutLastLine(output)
		if len(line) == 0 || line[0] != p.above[i][0] && !alike(string(line), p.above[i], true) {
			break
		}
		output = rest
	}
	for len(s.platform.prompts.above) > 0 {
		rest, line := cutLastLine(output)
		if len(line) == 0 || !s.platform.prompts.above.match(line) {
			break
		}
		output = rest
	}
	return output
}

// cutLastLine splits whole lines before their last one, which it returns without its line break.
func cutLastLine(text []byte) (rest, line []byte) {
	text = bytes.TrimSuffix(text, []byte("\n"))
	start := bytes.LastIndexByte(text, '\n') + 1
	return text[:start], text[start:]
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
