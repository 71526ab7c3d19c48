package engine

import "bytes"

// outNewline is the mapping for text that is sent now.
func (c *core) outNewline() Newline {
	if c.enabled(Local, Binary) {
		return NewlineRaw
	}
	return c.newline
}

// encode appends text to dst in its form on the wire.
func encode(dst, text []byte, newline Newline) []byte {
	for len(text) > 0 {
		run, rest, found := bytes.Cut(text, []byte{iac})
		dst = encodeLineEnds(dst, run, newline)
		if text = rest; found {
			dst = append(dst, iac, iac)
		}
	}
	return dst
}

func encodeLineEnds(dst, run []byte, newline Newline) []byte {
	if newline == NewlineRaw {
		return append(dst, run...)
	}
	start := 0
	for i, b := range run {
		if b > '\r' {
			continue
		}
		if pair := wirePair(run, i, newline); pair != "" {
			dst = append(append(dst, run[start:i]...), pair...)
			start = i + 1
		}
	}
	return append(dst, run[start:]...)
}

// wirePair returns the two bytes that text[i] travels as, or "" if it travels as itself.
func wirePair(text []byte, i int, newline Newline) string {
	switch b := text[i]; {
	case b == iac:
		return "\xff\xff"
	case b == '\n' && newline == NewlineLF, b == '\r' && newline == NewlineCR:
		return "\r\n"
	case b != '\r' || newline == NewlineRaw:
		return ""
	case newline == NewlineCRLF && i+1 < len(text) && text[i+1] == '\n':
		return ""
	}
	return "\r\x00"
}

// covered tells how much of text lies in the first n bytes of its encoding. If those end inside
// a pair, its byte counts as covered and owed is the pair's second half.
func covered(text []byte, newline Newline, n int) (count int, owed string) {
	for ; n > 0; count++ {
		pair := wirePair(text, count, newline)
		if pair != "" && n == 1 {
			return count + 1, pair[1:]
		}
		n -= max(1, len(pair))
	}
	return count, ""
}
