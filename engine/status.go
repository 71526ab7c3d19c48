package engine

import (
	"context"
	"fmt"
	"strings"
)

// PeerStatus is the peer's own view of the options (RFC 859).
type PeerStatus struct {
	Will []Option // on at the peer's side
	Do   []Option // on at our side
	// Parameters holds the subnegotiations that the peer says are in force.
	Parameters map[Option][][]byte
}

// String lists the options as "WILL ECHO, DO NAWS".
func (s PeerStatus) String() string {
	var words []string
	for _, option := range s.Will {
		words = append(words, "WILL "+option.String())
	}
	for _, option := range s.Do {
		words = append(words, "DO "+option.String())
	}
	return strings.Join(words, ", ")
}

type statusState struct {
	reports int
	last    []byte // the body of the last report, parsed anew for each caller
}

// PeerStatus asks for the peer's view of the options and waits for it, first asking for STATUS
// if that is not on.
func (c *Conn) PeerStatus(ctx context.Context) (PeerStatus, error) {
	var before int
	var status PeerStatus
	err := c.converse(ctx, DO, Status, func(c *core) {
		before = c.status.reports
		c.sendSub(Status, subSend)
	}, func(c *core) bool {
		if c.status.reports == before {
			return false
		}
		status, _ = parseStatus(c.status.last)
		return true
	})
	return status, err
}

func receiveStatus(c *core, data []byte) bool {
	switch {
	case data[0] == subSend && c.heard(Local, Status):
		if c.enabled(Local, Status) {
			c.sendSub(Status, c.ownStatus()...)
		}
		return true
	case data[0] == subIs && c.heard(Remote, Status):
		status, ok := parseStatus(data[1:])
		if ok {
			c.status.reports++
			c.status.last = append([]byte{}, data[1:]...)
			c.emit(StatusEvent{status})
		}
		return ok
	}
	return false
}

func (c *core) ownStatus() []byte {
	report := []byte{subIs}
	for option := range c.options {
		for _, side := range []Side{Local, Remote} {
			if !c.enabled(side, Option(option)) {
				continue
			}
			report = append(report, byte(side.verb(true)), byte(option))
			if option == se {
				report = append(report, se)
			}
		}
	}
	return report
}

// parseStatus reads a report. Inside one, a subnegotiation ends with a bare SE and a byte of
// that value is doubled.
func parseStatus(data []byte) (status PeerStatus, ok bool) {
	for len(data) >= 2 {
		kind, option := data[0], Option(data[1])
		if data = data[2:]; option == se && len(data) > 0 && data[0] == se {
			data = data[1:]
		}
		switch kind {
		case byte(WILL):
			status.Will = append(status.Will, option)
		case byte(DO):
			status.Do = append(status.Do, option)
		case byte(WONT), byte(DONT): // off, like all that are not listed
		case sb:
			if status.Parameters == nil {
				status.Parameters = map[Option][][]byte{}
			}
			var parameters []byte
			parameters, data = cutAtBareSE(data)
			status.Parameters[option] = append(status.Parameters[option], parameters)
		default:
			return status, false
		}
	}
	return status, len(data) == 0
}

func cutAtBareSE(data []byte) (before, after []byte) {
	for i := 0; i < len(data); i++ {
		if data[i] == se {
			if i++; i == len(data) || data[i] != se {
				return before, data[i:]
			}
		}
		before = append(before, data[i])
	}
	return before, nil
}

func describeStatus(data []byte) string {
	if data[0] != subIs {
		return describeText(data)
	}
	if status, ok := parseStatus(data[1:]); ok {
		return fmt.Sprint("IS ", status)
	}
	return ""
}
