package fleet

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/hostfile"
	"github.com/tscript/tscript/internal/mask"
)

const (
	// transcriptWindow is how much of a dialogue's end is sure to be kept. Up to twice that is held.
	transcriptWindow = 128 << 10
	// cutMargin is dropped after a cut, which may have fallen inside a secret.
	cutMargin = 2 << 10
)

// A transcript records a host's dialogue. Most are never written, so recording
// only copies bytes; masking and formatting wait until they are needed.
type transcript struct {
	path    string
	secrets *mask.Set
	whole   bool // write it all, a window at a time; otherwise keep the end only

	text    []byte
	turns   []turn
	dropped int
	page    *page // nil until the first write
	err     error
}

// A turn is a stretch of text in one direction.
type turn struct {
	size         int
	sent, secret bool
}

// newTranscript has room for a login and a few short steps, which is all of most dialogues.
func newTranscript(path string, secrets *mask.Set, whole bool) *transcript {
	return &transcript{path: path, secrets: secrets, whole: whole, text: make([]byte, 0, 1<<10), turns: make([]turn, 0, 32)}
}

func (t *transcript) tap(traffic device.Traffic) {
	if last := len(t.turns) - 1; last >= 0 && t.turns[last].sent == traffic.Sent && !t.turns[last].secret && !traffic.Secret {
		t.turns[last].size += len(traffic.Text)
	} else {
		t.turns = append(t.turns, turn{len(traffic.Text), traffic.Sent, traffic.Secret})
	}
	t.text = append(t.text, traffic.Text...)
	switch {
	case len(t.text) < 2*transcriptWindow:
	case t.whole:
		t.write(false)
	default:
		t.drop(len(t.text) - transcriptWindow - cutMargin)
	}
}

func (t *transcript) drop(n int) {
	t.dropped += n
	t.text = t.text[:copy(t.text, t.text[n:])]
	first := 0
	for ; n >= t.turns[first].size; first++ {
		n -= t.turns[first].size
	}
	t.turns = t.turns[:copy(t.turns, t.turns[first:])]
	t.turns[0].size -= n
}

// finish writes what is left, and reports whether there was any dialogue.
func (t *transcript) finish() (bool, error) {
	if t.page == nil && len(t.turns) == 0 {
		return false, nil
	}
	t.write(true)
	return t.err == nil, t.err
}

func (t *transcript) write(last bool) {
	if t.page == nil {
		t.page = newPage(t.secrets)
		if t.dropped > 0 {
			fmt.Fprintf(&t.page.out, "# The first %d bytes or so are left out. --transcripts all keeps everything.\n", t.dropped+cutMargin)
			t.page.skip = cutMargin
		}
	}
	rest := t.text
	for _, turn := range t.turns {
		t.page.add(turn, rest[:turn.size])
		rest = rest[turn.size:]
	}
	t.text, t.turns = t.text[:0], t.turns[:0]
	if last {
		t.page.end()
	}
	if t.err == nil {
		t.err = hostfile.Append(t.path, t.page.out.Bytes())
	}
	t.page.out.Reset()
}

// A page formats a dialogue: "> " before what was sent and "< " before what came.
// Each direction is masked as a stream of its own, so that a secret which is typed
// and echoed a character at a time is still found.
type page struct {
	out            bytes.Buffer
	sent, received *mask.Writer
	mark           string // that of the open line, if there is one
	skip           int    // bytes of masked text still to leave out
}

func newPage(secrets *mask.Set) *page {
	p := &page{}
	p.sent, p.received = secrets.Writer(direction{p, "> "}), secrets.Writer(direction{p, "< "})
	return p
}

// add cannot fail, since a direction does not.
func (p *page) add(turn turn, text []byte) {
	switch {
	case turn.secret:
		p.print("> ", mask.Hidden+"\n")
	case !turn.sent:
		_, _ = p.received.Write(text)
	default:
		_, _ = p.sent.Write(text)
		if bytes.HasSuffix(text, []byte("\r")) || bytes.HasSuffix(text, []byte("\n")) {
			_ = p.sent.Flush() // we do not wrap what we send, so no secret goes on from here
		}
	}
}

func (p *page) end() {
	_, _ = p.sent.Flush(), p.received.Flush()
	p.endLine()
}

func (p *page) endLine() {
	if p.mark != "" {
		p.out.WriteByte('\n')
		p.mark = ""
	}
}

// print spells out control characters: they explain many a failure, and must not reach a terminal.
func (p *page) print(mark, text string) {
	for text = strings.ReplaceAll(text, "\r\n", "\n"); text != ""; {
		r, size := utf8.DecodeRuneInString(text)
		if p.mark != mark {
			p.endLine()
			p.mark = mark
			p.out.WriteString(mark)
		}
		switch {
		case r == '\n':
			p.endLine()
		case r == '\t' || r != utf8.RuneError && unicode.IsGraphic(r):
			p.out.WriteRune(r)
		default:
			p.out.WriteString(strings.Trim(strconv.Quote(text[:size]), `"`))
		}
		text = text[size:]
	}
}

type direction struct {
	page *page
	mark string
}

func (d direction) Write(text []byte) (int, error) {
	skip := min(d.page.skip, len(text))
	d.page.skip -= skip
	d.page.print(d.mark, string(text[skip:]))
	return len(text), nil
}
