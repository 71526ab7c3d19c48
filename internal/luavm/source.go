package luavm

import (
	"fmt"
	"strconv"
	"strings"
)

// withoutPreamble drops a byte-order mark and the text of a #! line.
func withoutPreamble(source string) string {
	source = strings.TrimPrefix(source, "\ufeff")
	if strings.HasPrefix(source, "#!") {
		return source[lineLength(source):]
	}
	return source
}

func lineLength(text string) int {
	if n := strings.IndexAny(text, "\r\n"); n >= 0 {
		return n
	}
	return len(text)
}

// foreignSpellings are habits from other languages, each with Lua's way.
var foreignSpellings = []struct{ text, advice string }{
	{"!=", "Lua writes != as ~="},
	{"!", "Lua writes ! as not"},
	{"&&", "Lua writes && as and"},
	{"||", "Lua writes || as or"},
	{"//", "Lua 5.1 has no //: a comment starts with --, and math.floor(a / b) divides"},
	{"+=", "Lua has no +=: write n = n + 1"},
	{"“", "this is a typographic quote: write a plain \""},
	{"”", "this is a typographic quote: write a plain \""},
	{"‘", "this is a typographic quote: write a plain '"},
	{"’", "this is a typographic quote: write a plain '"},
	{"\u00a0", "this line has a no-break space: type a plain space in its place"},
}

// A preparer copies source for gopher-lua's lexer, keeping its lines. It turns
// \x41 into \065, and refuses the escapes whose backslash Lua 5.1 would drop.
type preparer struct {
	source string
	pos    int
	out    strings.Builder
}

func prepare(source string) (string, *SyntaxError) {
	p := preparer{source: source}
	p.out.Grow(len(source) + 1)
	for p.pos < len(source) {
		if problem := p.token(); problem != "" {
			return "", &SyntaxError{Line: 1 + strings.Count(source[:p.pos], "\n"), Message: problem}
		}
	}
	// With a final line break, an error at the last token keeps its line.
	return p.out.String() + "\n", nil
}

func (p *preparer) copy(n int) {
	p.out.WriteString(p.source[p.pos : p.pos+n])
	p.pos += n
}

func (p *preparer) token() (problem string) {
	rest := p.source[p.pos:]
	switch c := rest[0]; {
	case c == '"' || c == '\'':
		return p.quoted(c)
	case strings.HasPrefix(rest, "--"):
		if closer := longCloser(rest[2:]); closer != "" {
			return p.long(closer, "comment")
		}
		p.pos += lineLength(rest)
		return ""
	case longCloser(rest) != "":
		return p.long(longCloser(rest), "string")
	case c == '\f' || c == '\v':
		p.out.WriteByte(' ')
		p.pos++
		return ""
	}
	for _, habit := range foreignSpellings {
		if rest[0] == habit.text[0] && strings.HasPrefix(rest, habit.text) {
			return habit.advice
		}
	}
	p.copy(1)
	return ""
}

// longCloser returns ]==] for text that starts with [==[, and otherwise "".
func longCloser(text string) string {
	if !strings.HasPrefix(text, "[") {
		return ""
	}
	after := strings.TrimLeft(text[1:], "=")
	if !strings.HasPrefix(after, "[") {
		return ""
	}
	return "]" + text[1:len(text)-len(after)] + "]"
}

func (p *preparer) long(closer, what string) (problem string) {
	n := strings.Index(p.source[p.pos:], closer)
	if n < 0 {
		return fmt.Sprintf("the %s that starts here has no closing %s", what, closer)
	}
	p.copy(n + len(closer))
	return ""
}

func (p *preparer) quoted(quote byte) (problem string) {
	p.copy(1)
	for p.pos < len(p.source) && p.source[p.pos] != '\n' && p.source[p.pos] != '\r' {
		c := p.source[p.pos]
		if c == '\\' && p.pos+1 < len(p.source) {
			if problem := p.escape(); problem != "" {
				return problem
			}
			continue
		}
		if p.copy(1); c == quote {
			return ""
		}
	}
	return fmt.Sprintf("the string has no closing %c on its line", quote)
}

func (p *preparer) escape() (problem string) {
	rest := p.source[p.pos+1:]
	three := rest[:min(3, len(rest))]
	switch c := rest[0]; {
	case strings.HasPrefix(rest, "\r\n"):
		p.copy(3)
	case c == 'x':
		code, err := strconv.ParseUint(three[1:], 16, 8)
		if err != nil || len(three) < 3 {
			return `\x needs two hexadecimal digits, as in \x1b`
		}
		fmt.Fprintf(&p.out, `\%03d`, code)
		p.pos += 4
	case '0' <= c && c <= '9':
		if code, _ := strconv.Atoi(three); code > 255 {
			return fmt.Sprintf(`\%s is too large: the escape is decimal, up to \255`, three)
		}
		p.copy(2)
	case strings.IndexByte("abfnrtv\\\"'\n\r", c) >= 0:
		p.copy(2)
	default:
		return fmt.Sprintf(`\%.1[1]s is not an escape: write \\%.1[1]s for a backslash, put the text in [[...]], or write %%%.1[1]s in a Lua pattern`, rest)
	}
	return ""
}
