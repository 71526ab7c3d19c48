package engine

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// The markers of RFC 1572. RFC 1408 has the same, but BSD swapped the first two (RFC 1571).
const (
	envVar = iota
	envValue
	envEscape
	envUserVar
)

// wellKnown are the names that travel as VAR. All others are USERVAR.
var wellKnown = []string{"USER", "JOB", "ACCT", "PRINTER", "SYSTEMTYPE", "DISPLAY"}

type environState struct {
	own, peer map[string]string
	peerSize  int
}

// envField is a marker and the text after it.
type envField struct {
	marker byte
	text   string
}

// SetEnviron replaces Config.Environ, for the peer's later questions.
func (c *Conn) SetEnviron(variables map[string]string) error {
	if err := checkEnviron(variables); err != nil {
		return err
	}
	return c.queue(func(c *core) error {
		c.environ.own = maps.Clone(variables)
		c.offerMissed(NewEnviron)
		return nil
	})
}

// PeerEnviron returns the variables that the peer has sent. They are the peer's word alone:
// check a value, USER above all, before it reaches a command line or a process.
func (c *Conn) PeerEnviron() map[string]string {
	return view(c, func(c *core) map[string]string { return maps.Clone(c.environ.peer) })
}

func checkEnviron(variables map[string]string) error {
	size := 2 // the option and IS
	for name, value := range variables {
		if name == "" {
			return fmt.Errorf("telnet: an environment variable has no name")
		}
		size += len(appendField(appendField(nil, envVar, name), envValue, value))
	}
	if size > maxSubnegotiation {
		return fmt.Errorf("telnet: the environment takes %d bytes; the limit is %d", size, maxSubnegotiation)
	}
	return nil
}

// environUnit makes either option. We keep only the newer one on: a BSD server that has both
// asks under that one alone, and then waits for ever for an answer under the other.
func environUnit(option Option) *unit {
	return &unit{
		ready: func(c *core, side Side) bool {
			superseded := option == OldEnviron && c.options[NewEnviron][Local].wanted()
			return side == Remote || c.environ.own != nil && !superseded
		},
		changed: func(c *core, side Side, on bool) {
			if on && side == Remote {
				c.askFor(option)
			} else if on && option == NewEnviron {
				c.request(Local, OldEnviron, false)
			}
		},
		receive:  func(c *core, data []byte) bool { return c.receiveEnviron(option, data) },
		describe: describeEnviron,
	}
}

func (c *core) receiveEnviron(option Option, data []byte) bool {
	fields, ok := parseEnviron(data[1:])
	if !ok {
		return false
	}
	swapped := option == OldEnviron && isSwapped(data[0], fields)
	if swapped {
		for i := range fields {
			fields[i].marker = swapMarker(fields[i].marker, true)
		}
	}
	switch {
	case data[0] == subSend && c.heard(Local, option):
		if c.enabled(Local, option) {
			c.sendSub(option, c.environ.answer(fields, swapped)...)
		}
		return true
	case (data[0] == subIs || data[0] == subInfo) && c.heard(Remote, option):
		c.terminal.awaited.remove(option)
		return c.learnEnviron(fields)
	}
	return false
}

func parseEnviron(data []byte) (fields []envField, ok bool) {
	for i := 0; i < len(data); {
		marker := data[i]
		if marker == envEscape || marker > envUserVar {
			return nil, false
		}
		var text []byte
		for i++; i < len(data) && (data[i] == envEscape || data[i] > envUserVar); i++ {
			if data[i] == envEscape {
				if i++; i == len(data) {
					return nil, false
				}
			}
			text = append(text, data[i])
		}
		fields = append(fields, envField{marker, string(text)})
	}
	return fields, true
}

func appendField(dst []byte, marker byte, text string) []byte {
	dst = append(dst, marker)
	for _, b := range []byte(text) {
		if b <= envUserVar {
			dst = append(dst, envEscape)
		}
		dst = append(dst, b)
	}
	return dst
}

func swapMarker(marker byte, swapped bool) byte {
	if swapped && marker <= envValue {
		return marker ^ 1
	}
	return marker
}

// isSwapped guesses, after RFC 1571, whether the peer has VAR and VALUE the wrong way round.
func isSwapped(kind byte, fields []envField) bool {
	if kind == subSend {
		return slices.ContainsFunc(fields, func(f envField) bool { return f.marker == envValue })
	}
	if len(fields) > 0 && fields[0].marker != envUserVar {
		return fields[0].marker == envValue
	}
	var count [envUserVar + 1]int
	for i, f := range fields {
		repeated := i > 0 && fields[i-1].marker == f.marker
		switch {
		case f.marker == envUserVar && repeated:
			continue
		case f.marker == envUserVar:
		case repeated: // two values never follow each other
			return f.marker == envValue
		case f.text == "": // a name is never empty
			return f.marker == envVar
		}
		count[f.marker]++
	}
	switch {
	case count[envVar]+count[envUserVar] == count[envValue]:
		return false
	case count[envValue]+count[envUserVar] == count[envVar]:
		return true
	}
	i := slices.IndexFunc(fields, func(f envField) bool { return f.marker != envUserVar && slices.Contains(wellKnown, f.text) })
	return i >= 0 && fields[i].marker == envValue
}

// answer tells each exported variable that was asked for, once. A name that is not exported is
// told without a value, which means undefined.
func (e *environState) answer(asked []envField, swapped bool) []byte {
	if len(asked) == 0 {
		asked = []envField{{marker: envVar}, {marker: envUserVar}}
	}
	reply := []byte{subIs}
	told := map[envField]bool{}
	for i := 0; i < len(asked); i++ {
		f := asked[i]
		if told[f] || f.marker == envValue {
			continue
		}
		told[f] = true
		if f.text == "" {
			for _, name := range slices.Sorted(maps.Keys(e.own)) {
				if slices.Contains(wellKnown, name) == (f.marker == envVar) {
					asked = append(asked, envField{f.marker, name})
				}
			}
			continue
		}
		reply = appendField(reply, swapMarker(f.marker, swapped), f.text)
		if value, ok := e.own[f.text]; ok {
			reply = appendField(reply, swapMarker(envValue, swapped), value)
		}
	}
	return reply
}

func (c *core) learnEnviron(fields []envField) bool {
	e := &c.environ
	if e.peer == nil {
		e.peer = map[string]string{}
	}
	learnt := map[string]string{}
	sound := true
	for i := 0; i < len(fields); i++ {
		name := fields[i].text
		if fields[i].marker == envValue || name == "" {
			sound = false
			continue
		}
		if old, ok := e.peer[name]; ok {
			e.peerSize -= len(name) + len(old) + eventCost
			delete(e.peer, name)
		}
		if i+1 == len(fields) || fields[i+1].marker != envValue {
			continue
		}
		i++
		value := fields[i].text
		size := e.peerSize + len(name) + len(value) + eventCost
		if size > maxEnviron {
			c.violation("the peer's environment is over %d bytes; the rest is dropped", maxEnviron)
			break
		}
		e.peer[name], learnt[name], e.peerSize = value, value, size
	}
	c.emit(EnvironEvent{learnt})
	return sound
}

func describeEnviron(data []byte) string {
	fields, ok := parseEnviron(data[1:])
	if !ok || data[0] > subInfo {
		return ""
	}
	words := []string{[]string{"IS", "SEND", "INFO"}[data[0]]}
	for _, f := range fields {
		words = append(words, []string{"VAR", "VALUE", "", "USERVAR"}[f.marker])
		if f.text != "" {
			words = append(words, fmt.Sprintf("%+q", f.text))
		}
	}
	return strings.Join(words, " ")
}
