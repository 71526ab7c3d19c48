package tty

import (
	"bytes"
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"
)

// MaxLine is the longest line that can be typed. Real devices take a few hundred
// bytes; a public key in one line is a few thousand.
const MaxLine = 16 << 10

// ErrLineTooLong ends the session, since running a line cut short could do harm.
var ErrLineTooLong = errors.New("the line is longer than 16 KiB")

const (
	backspace = 0x08
	killLine  = 0x15 // Ctrl-U
	quoteNext = 0x16 // Ctrl-V
	killWord  = 0x17 // Ctrl-W
	escape    = 0x1b
	rubOut    = 0x7f
)

// Input says how to read one line.
type Input struct {
	Secret    bool
	Begun     string // already on the screen, and part of the line
	Keys      string // each of these interrupts the line
	Interject string // written after the echo of the first character
}

// ReadLine reads and echoes a line. key is '\n', or the one of in.Keys that came first.
func (t *Terminal) ReadLine(in Input) (text string, key byte, err error) {
	line := append(make([]byte, 0, 128), in.Begun...)
	quoted := false
	for {
		if key, err = t.ReadKey(); err != nil {
			t.Unread(string(line)) // for the next read, if this was only a time-out
			return "", 0, err
		}
		switch {
		case key == '\n':
			if !t.Style.NoEcho {
				t.Write(cmp.Or(t.Style.EchoEnd, "\n"))
			}
			return t.decode(line), key, nil
		case !quoted && strings.IndexByte(in.Keys, key) >= 0:
			return t.decode(line), key, nil
		case !quoted && (key < ' ' && key != '\t' || key == rubOut):
			line = t.erase(line, keptBy(key, line), in.Secret)
		case len(line) >= MaxLine:
			return "", 0, ErrLineTooLong
		default:
			line = append(line, key)
			t.echo(key, in.Secret)
			if in.Interject != "" && key < utf8.RuneSelf {
				t.Write(in.Interject)
				in.Interject = ""
			}
		}
		quoted = !quoted && key == quoteNext
	}
}

func (t *Terminal) echo(key byte, secret bool) {
	switch {
	case t.Style.NoEcho:
	case secret:
		t.out = append(t.out, t.Style.Mask...)
	default:
		t.out = append(t.out, key)
	}
}

// keptBy returns how much of line is left after a control key.
func keptBy(key byte, line []byte) int {
	switch key {
	case backspace, rubOut:
		_, size := utf8.DecodeLastRune(line)
		return len(line) - size
	case killWord:
		return bytes.LastIndexByte(bytes.TrimRight(line, " "), ' ') + 1
	case killLine:
		return 0
	}
	return len(line)
}

func (t *Terminal) erase(line []byte, keep int, secret bool) []byte {
	if !t.Style.NoEcho && (!secret || t.Style.Mask != "") {
		t.Write(strings.Repeat("\b \b", utf8.RuneCount(line[keep:])))
	}
	return line[:keep]
}

func (t *Terminal) decode(line []byte) string {
	if t.Style.Charset != nil {
		// A decoder turns a bad byte into U+FFFD and does not fail.
		line, _ = t.Style.Charset.NewDecoder().Bytes(line)
	}
	return string(line)
}
