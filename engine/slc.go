package engine

import (
	"fmt"
	"slices"
	"strings"
)

// SLCFunction is something that a special character does under LINEMODE.
type SLCFunction uint8

// The functions of RFC 1184, under its names.
const (
	SLCSynch SLCFunction = iota + 1
	SLCBrk
	SLCIP
	SLCAO
	SLCAYT
	SLCEOR
	SLCAbort
	SLCEOF
	SLCSusp
	SLCEC
	SLCEL
	SLCEW
	SLCRP
	SLCLNext
	SLCXOn
	SLCXOff
	SLCForw1
	SLCForw2
	SLCMCL
	SLCMCR
	SLCMCWL
	SLCMCWR
	SLCMCBOL
	SLCMCEOL
	SLCInsrt
	SLCOver
	SLCECR
	SLCEWR
	SLCEBOL
	SLCEEOL
)

var slcNames = strings.Fields(`0 SYNCH BRK IP AO AYT EOR ABORT EOF SUSP EC EL EW RP LNEXT XON XOFF
	FORW1 FORW2 MCL MCR MCWL MCWR MCBOL MCEOL INSRT OVER ECR EWR EBOL EEOL`)

// String returns the function's name in RFC 1184, without "SLC_".
func (f SLCFunction) String() string { return nameOf(slcNames, int(f)) }

// SLCLevel says how firmly a special character is set.
type SLCLevel uint8

const (
	SLCNoSupport  SLCLevel = iota // the function has no character
	SLCCantChange                 // it has one, and the peer cannot change it
	SLCValue                      // it has one, and the peer may change it
	SLCDefault                    // the peer is to choose
)

// String returns the level's name in RFC 1184, without "SLC_".
func (l SLCLevel) String() string {
	return nameOf([]string{"NOSUPPORT", "CANTCHANGE", "VALUE", "DEFAULT"}, int(l))
}

// SLC is the special character of one function.
type SLC struct {
	Level    SLCLevel
	Value    byte
	FlushIn  bool // a Synch follows the function's command
	FlushOut bool // output is dropped until a timing mark is answered
}

// The bits of a triplet's second byte.
const (
	slcLevelBits = 3
	slcFlushOut  = 32
	slcFlushIn   = 64
	slcAck       = 128
)

type slcTable [SLCEEOL + 1]SLC

var defaultSLCs = slcTable{
	SLCIP:    {Level: SLCValue, Value: 0x03, FlushIn: true, FlushOut: true},
	SLCAO:    {Level: SLCValue, Value: 0x0f, FlushOut: true},
	SLCAYT:   {Level: SLCValue, Value: 0x14},
	SLCAbort: {Level: SLCValue, Value: 0x1c, FlushIn: true, FlushOut: true},
	SLCEOF:   {Level: SLCValue, Value: 0x04},
	SLCSusp:  {Level: SLCValue, Value: 0x1a, FlushIn: true},
	SLCEC:    {Level: SLCValue, Value: 0x7f},
	SLCEL:    {Level: SLCValue, Value: 0x15},
	SLCEW:    {Level: SLCValue, Value: 0x17},
	SLCRP:    {Level: SLCValue, Value: 0x12},
	SLCLNext: {Level: SLCValue, Value: 0x16},
	SLCXOn:   {Level: SLCValue, Value: 0x11},
	SLCXOff:  {Level: SLCValue, Value: 0x13},
}

func checkSLC(function SLCFunction, slc SLC) error {
	if function < SLCSynch || function > SLCEEOL {
		return fmt.Errorf("telnet: SLC function %d is not between 1 and %d", function, SLCEEOL)
	}
	if slc.Level > SLCDefault {
		return fmt.Errorf("telnet: SLC level %d of %v is not between 0 and %d", slc.Level, function, SLCDefault)
	}
	return nil
}

// SLC returns the special character in force for a function.
func (c *Conn) SLC(function SLCFunction) SLC {
	if function > SLCEEOL {
		return SLC{}
	}
	return view(c, func(c *core) SLC { return c.lineState().slc[function] })
}

// SetSLC changes our special character for a function, and tells the peer if LINEMODE is on.
func (c *Conn) SetSLC(function SLCFunction, slc SLC) error {
	if err := checkSLC(function, slc); err != nil {
		return err
	}
	return c.queue(func(c *core) error {
		c.setSLC(function, slc)
		return nil
	})
}

func (c *core) setSLC(function SLCFunction, slc SLC) {
	line := c.lineState()
	changed := line.slc[function] != slc
	line.slc[function], line.ownSLCs[function] = slc, slc
	if changed && c.inLinemode() {
		c.sendSub(Linemode, slc.append([]byte{lineSLC}, function, 0)...)
	}
}

// ExportSLC goes back to our own special characters and sends them all. LINEMODE must be on.
func (c *Conn) ExportSLC() error {
	return c.queueLinemode(func(c *core) error {
		c.line.slc = c.line.ownSLCs
		c.sendSLCTable()
		return nil
	})
}

// ImportSLC asks the server to go back to its default special characters and send them.
// It is for a client in LINEMODE. Those that differ from ours come as SLCEvents.
func (c *Conn) ImportSLC() error { return c.askForSLCs(SLCDefault) }

// CheckSLC is like ImportSLC, for the characters that the server has in force.
func (c *Conn) CheckSLC() error { return c.askForSLCs(SLCValue) }

func (c *Conn) askForSLCs(level SLCLevel) error {
	return c.queueLinemode(func(c *core) error {
		if c.server {
			return fmt.Errorf("telnet: only a client asks for the special characters")
		}
		c.sendSub(Linemode, lineSLC, 0, byte(level), 0)
		return nil
	})
}

func (s SLC) append(dst []byte, function SLCFunction, flags byte) []byte {
	flags |= byte(s.Level) | pick(s.FlushIn, slcFlushIn, 0) | pick(s.FlushOut, slcFlushOut, 0)
	return append(dst, byte(function), flags, s.Value)
}

func parseSLC(triplet []byte) (function SLCFunction, slc SLC, acknowledged bool) {
	flags := triplet[1]
	slc = SLC{SLCLevel(flags & slcLevelBits), triplet[2], flags&slcFlushIn != 0, flags&slcFlushOut != 0}
	return SLCFunction(triplet[0]), slc, flags&slcAck != 0
}

func (t *slcTable) append(dst []byte) []byte {
	for function := SLCSynch; function <= SLCEEOL; function++ {
		dst = t[function].append(dst, function, 0)
	}
	return dst
}

func (c *core) sendSLCTable() { c.sendSub(Linemode, c.line.slc.append([]byte{lineSLC})...) }

func (c *core) receiveSLCs(data []byte) bool {
	if len(data)%3 != 0 {
		return false
	}
	before := c.line.slc
	reply := []byte{lineSLC}
	wantsTable := false
	for triplet := range slices.Chunk(data, 3) {
		switch function, told, acknowledged := parseSLC(triplet); {
		case function == 0:
			if c.server && told.Level == SLCDefault {
				c.line.slc = c.line.ownSLCs
			}
			wantsTable = wantsTable || c.server && told.Level >= SLCValue
		case function > SLCEEOL:
			if told.Level != SLCNoSupport && !acknowledged {
				reply = SLC{}.append(reply, function, 0)
			}
		case !acknowledged:
			reply = c.line.answerSLC(reply, function, told)
		case !c.server: // when two changes cross, the client yields
			c.line.slc[function] = told
		}
	}
	if wantsTable {
		reply = c.line.slc.append(reply)
	}
	if len(reply) > 1 {
		c.sendSub(Linemode, reply...)
	}
	for function, slc := range c.line.slc {
		if slc != before[function] {
			c.emit(SLCEvent{SLCFunction(function), slc})
		}
	}
	return true
}

// answerSLC agrees with an acknowledgement or disagrees at a lower level, so every exchange ends.
func (l *lineState) answerSLC(reply []byte, function SLCFunction, told SLC) []byte {
	current := &l.slc[function]
	switch {
	case told.Level == SLCDefault:
		if *current = l.ownSLCs[function]; current.Level == SLCDefault {
			*current = SLC{}
		}
	case told == *current:
		return reply
	case current.Level == SLCCantChange && told.Level == SLCValue:
	case current.Level == SLCCantChange && told.Level == SLCCantChange && told.Value != current.Value:
		*current = SLC{}
	default:
		*current = told
		return told.append(reply, function, slcAck)
	}
	return current.append(reply, function, 0)
}

func describeSLCs(data []byte) string {
	var entries []string
	for triplet := range slices.Chunk(data, 3) {
		function, slc, acknowledged := parseSLC(triplet)
		flags := slc.Level.String()
		if slc.FlushIn {
			flags += "|FLUSHIN"
		}
		if slc.FlushOut {
			flags += "|FLUSHOUT"
		}
		if acknowledged {
			flags += "|ACK"
		}
		entries = append(entries, fmt.Sprintf("%v %s %02x", function, flags, slc.Value))
	}
	return "SLC " + strings.Join(entries, ", ")
}
