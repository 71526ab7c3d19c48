package engine

import (
	"bytes"
	"fmt"
	"io"
	"unicode/utf8"
)

// editor is the line that ReadLine is gathering.
type editor struct {
	line     []byte
	overflow bool   // the line outgrew maxLine, and is dropped as far as its end
	echo     []byte // not yet written
	afterCR  bool   // the last line ended with CR, so an LF or NUL may still belong to it
}

const (
	keyEOF       = 0x04
	keyBackspace = 0x08
	keyKill      = 0x15
	keyWordErase = 0x17
	keyDelete    = 0x7f
)

var lineEnds = [...]string{NewlineCRLF: "\r\n", NewlineLF: "\n", NewlineCR: "\r", NewlineRaw: "\r\n"}

// ReadLine writes a prompt and returns the next line, without its end: CR LF, CR NUL, CR or LF.
// It echoes if ECHO is on or offered at this side. Backspace, DEL and EC erase a character, ^W a
// word, and ^U and EL the line; ^D or EOF on an empty line is io.EOF. Other control characters,
// except tab, are dropped.
//
// After a time-out the next call goes on with the same line. A line of over 4096 bytes is
// dropped whole, with an error of the kind ErrLimit, and the next can be read.
func (c *Conn) ReadLine(prompt string) (string, error) { return c.readLine(prompt, false) }

// ReadPassword is ReadLine with nothing echoed but the line's end. If the client echoes by
// itself, it is asked not to for this line.
func (c *Conn) ReadPassword(prompt string) (string, error) {
	if !view(c, func(c *core) bool { return c.options[Echo][Local].wanted() }) {
		if err := c.Ask(WILL, Echo); err != nil {
			return "", err
		}
		defer c.Ask(WONT, Echo)
	}
	return c.readLine(prompt, true)
}

func (c *Conn) readLine(prompt string, hidden bool) (string, error) {
	if prompt != "" {
		if _, err := io.WriteString(c, prompt); err != nil {
			return "", err
		}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.readers++
	defer c.leaveRead()
	for {
		key, ok := c.nextKey()
		if !ok {
			c.writeEcho()
			if c.in.held.Len() > 0 || c.core.events.cost > 0 || c.core.cr == heldCR {
				continue // a wait took it in while we wrote
			}
			if _, err := c.fill(nil); err != nil {
				return "", err
			}
			continue
		}
		// A client that has yet to answer our offer will stop its own echo when it does.
		echoing := c.core.options[Echo][Local].wanted()
		switch {
		case key == '\r' || key == '\n':
			return c.endLine(key, echoing)
		case key == keyEOF && len(c.editor.line) == 0:
			c.writeEcho()
			return "", io.EOF
		}
		c.editor.edit(key, echoing && !hidden)
	}
}

// nextKey returns the next byte that is held, taking EC, EL and EOF as the keys that do the same.
func (c *Conn) nextKey() (key byte, ok bool) {
	for {
		switch c.nextEvent() {
		case CommandEvent{EC}:
			return keyDelete, true
		case CommandEvent{EL}:
			return keyKill, true
		case CommandEvent{EOF}:
			return keyEOF, true
		case nil:
			if c.in.held.Len() == 0 && c.core.cr == heldCR {
				c.core.cr = wholeCR // whatever follows, the line has ended
				return '\n', true
			}
			if c.in.held.Len() == 0 {
				return 0, false
			}
			if !c.skipEnterTail() {
				var one [1]byte
				c.take(one[:])
				return one[0], true
			}
		}
	}
}

// skipEnterTail drops the next held byte if it is the second half of the last line's end.
func (c *Conn) skipEnterTail() bool {
	if !c.editor.afterCR {
		return false
	}
	c.editor.afterCR = false
	if next := c.in.held.Bytes()[0]; next != '\n' && next != 0 {
		return false
	}
	var one [1]byte
	c.take(one[:])
	return true
}

func (c *Conn) endLine(key byte, echoing bool) (string, error) {
	e := &c.editor
	if echoing {
		e.echo = append(e.echo, lineEnds[c.core.outNewline()]...)
	}
	c.writeEcho()
	line, overflow := string(e.line), e.overflow
	clear(e.line) // it may be a password
	newline := c.core.inNewline()
	*e = editor{afterCR: key == '\r' && (newline == NewlineCRLF || newline == NewlineRaw)}
	if overflow {
		return "", c.failure(OpRead, limitError(fmt.Sprintf("a line of over %d bytes", maxLine)))
	}
	return line, nil
}

// writeEcho ignores a failure, since lines that arrived before it must still be read.
func (c *Conn) writeEcho() {
	if echo := c.editor.echo; len(echo) > 0 {
		c.editor.echo = nil
		c.unlocked(func() { c.Write(echo) })
	}
}

func (e *editor) edit(key byte, echoing bool) {
	switch {
	case key == keyKill:
		e.overflow = false
		e.eraseTo(0, echoing)
	case key == keyWordErase:
		e.eraseTo(bytes.LastIndexByte(bytes.TrimRight(e.line, " "), ' ')+1, echoing)
	case key == keyBackspace || key == keyDelete:
		_, size := utf8.DecodeLastRune(e.line)
		e.eraseTo(len(e.line)-size, echoing)
	case key < ' ' && key != '\t':
	case len(e.line) == maxLine:
		e.overflow = true
	default:
		if e.line = append(e.line, key); echoing {
			e.echo = append(e.echo, key)
		}
	}
}

func (e *editor) eraseTo(length int, echoing bool) {
	if echoing {
		e.echo = append(e.echo, bytes.Repeat([]byte("\b \b"), utf8.RuneCount(e.line[length:]))...)
	}
	clear(e.line[length:])
	e.line = e.line[:length]
}
