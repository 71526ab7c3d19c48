package engine

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
)

// The subnegotiations of RFC 2066.
const (
	charsetRequest = iota + 1
	charsetAccepted
	charsetRejected
	charsetTable
	charsetTableRejected
)

const maxCharsetName = 64 // registered names have up to 45 characters

type charsetState struct {
	name     string   // agreed
	offered  []string // in our request, until it is answered
	accepted string   // the answer to our last request
}

// Charset returns the character set that was last agreed, or "".
func (c *Conn) Charset() string { return view(c, func(c *core) string { return c.charset.name }) }

// RequestCharset offers the peer character sets, best first, and returns the one that it accepts,
// or "" if it rejects them all. It first asks for CHARSET if that is not on.
func (c *Conn) RequestCharset(ctx context.Context, names ...string) (string, error) {
	if len(names) == 0 {
		return "", fmt.Errorf("telnet: no character set to request")
	}
	if err := checkCharsets(names); err != nil {
		return "", err
	}
	var accepted string
	err := c.converse(ctx, WILL, Charset, func(c *core) {
		c.charset.offered, c.charset.accepted = slices.Clone(names), ""
		c.sendSub(Charset, append([]byte{charsetRequest}, " "+strings.Join(names, " ")...)...)
	}, func(c *core) bool {
		accepted = c.charset.accepted
		return c.charset.offered == nil
	})
	return accepted, err
}

func checkCharsets(names []string) error {
	for _, name := range names {
		if !isName(name, maxCharsetName) || strings.Contains(name, " ") {
			return fmt.Errorf("telnet: character set %q is not 1 to %d printable ASCII characters without a space", name, maxCharsetName)
		}
	}
	return nil
}

func charsetReady(c *core, _ Side) bool { return len(c.cfg.Charsets) > 0 }

func charsetChanged(c *core, side Side, on bool) {
	if side == Local && !on {
		c.charset.offered = nil
	}
}

func findCharset(names []string, name string) string {
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
		return names[i]
	}
	return ""
}

func receiveCharset(c *core, data []byte) bool {
	s := &c.charset
	offered := s.offered
	switch data[0] {
	case charsetRequest:
		c.answerCharset(data[1:])
		return true
	case charsetAccepted:
		if s.accepted = findCharset(offered, string(data[1:])); s.accepted != "" {
			c.agreeCharset(s.accepted)
		}
		s.offered = nil
		return s.accepted != ""
	case charsetRejected:
		s.offered = nil
		return offered != nil
	case charsetTable: // we never say that we take one
		s.offered = nil
		c.sendSub(Charset, charsetTableRejected)
	}
	return false
}

func (c *core) answerCharset(list []byte) {
	if rest, ok := bytes.CutPrefix(list, []byte("[TTABLE]")); ok && len(rest) > 0 {
		list = rest[1:] // after the table's version
	}
	crossed := c.server && c.charset.offered != nil // then the server's request wins
	if len(list) > 1 && !crossed {
		for name := range bytes.SplitSeq(list[1:], list[:1]) {
			if ours := findCharset(c.cfg.Charsets, string(name)); ours != "" {
				c.sendSub(Charset, append([]byte{charsetAccepted}, name...)...)
				c.agreeCharset(ours)
				return
			}
		}
	}
	c.sendSub(Charset, charsetRejected)
}

func (c *core) agreeCharset(name string) {
	c.charset.name = name
	c.emit(CharsetEvent{name})
}

func describeCharset(data []byte) string {
	word := nameOf([]string{1: "REQUEST", "ACCEPTED", "REJECTED", "TTABLE-IS", "TTABLE-REJECTED"}, int(data[0]))
	if len(data) == 1 {
		return word
	}
	return fmt.Sprintf("%s %+q", word, data[1:])
}
