package engine

// qState is the state of one side of one option, with its queue bit, as RFC 1143 names them.
type qState uint8

const (
	no qState = iota
	yes
	wantNo
	wantNoOpposite
	wantYes
	wantYesOpposite
)

type optionSide struct {
	q       qState
	allowed bool // by the policy
	missed  bool // the peer asked when we had nothing to tell
	defied  bool // the peer answered our last "off" with "on"
}

func (s optionSide) pending() bool { return s.q >= wantNo }

// wanted says whether the side will be on if the peer agrees to all that we asked.
func (s optionSide) wanted() bool { return s.q == yes || s.q == wantYes || s.q == wantNoOpposite }

func (c *core) enabled(side Side, option Option) bool { return c.options[option][side].q == yes }

// heard says whether the bytes arriving now were sent with the option on. That lasts until the
// peer has seen our request to turn it off.
func (c *core) heard(side Side, option Option) bool {
	q := c.options[option][side].q
	return q == yes || q == wantNo || q == wantNoOpposite
}

// wouldEchoTwice says whether turning this side on would bounce each byte for ever (RFC 857).
func (c *core) wouldEchoTwice(side Side, option Option) bool {
	return option == Echo && c.options[Echo][side.other()].wanted()
}

func (c *core) move(side Side, option Option, to qState) {
	was := c.enabled(side, option)
	c.options[option][side].q = to
	if on := to == yes; on != was {
		c.emit(OptionEvent{option, side, on})
		if changed := c.unit(option).changed; changed != nil {
			changed(c, side, on)
		}
	}
}

// receiveVerb is section 7 of RFC 1143, with "him" and "us" folded into side.
func (c *core) receiveVerb(verb Verb, option Option) {
	c.traceVerb(received, verb, option)
	c.negotiated = true
	side, on := verb.meaning()
	side = side.other()
	switch {
	case c.isMark(option):
		c.receiveMark(side, on)
	case on:
		c.receiveOn(side, option)
	default:
		c.receiveOff(side, option)
	}
}

func (c *core) receiveOn(side Side, option Option) {
	s := &c.options[option][side]
	switch s.q {
	case no:
		if !c.agreesTo(side, option) {
			c.refuse(side, option)
			return
		}
		c.sendVerb(side.verb(true), option)
		c.move(side, option, yes)
	case wantNo:
		c.violation("%v %v was answered with its opposite", side.verb(false), option)
		s.defied = true
		c.move(side, option, no)
	case wantNoOpposite:
		c.violation("%v %v was answered with its opposite", side.verb(false), option)
		c.move(side, option, yes)
	case wantYes:
		c.move(side, option, yes)
	case wantYesOpposite:
		c.sendVerb(side.verb(false), option)
		c.move(side, option, wantNo)
	}
}

func (c *core) receiveOff(side Side, option Option) {
	switch c.options[option][side].q {
	case yes:
		c.sendVerb(side.verb(false), option)
		c.move(side, option, no)
	case wantNoOpposite:
		c.sendVerb(side.verb(true), option)
		c.move(side, option, wantYes)
	case wantNo, wantYes, wantYesOpposite:
		c.move(side, option, no)
	}
}

func (c *core) agreesTo(side Side, option Option) bool {
	s := &c.options[option][side]
	if !s.allowed || c.wouldEchoTwice(side, option) {
		return false
	}
	ready := c.unit(option).ready
	s.missed = ready != nil && !ready(c, side)
	return !s.missed
}

func (c *core) refuse(side Side, option Option) {
	switch c.refusals++; {
	case c.refusals <= maxRefusals:
		c.sendVerb(side.verb(false), option)
	case c.refusals == maxRefusals+1:
		c.violation("%d requests in a row were refused; further ones get no answer", maxRefusals)
	}
	if option == Logout && side == Remote {
		c.emit(LogoutEvent{}) // a server's warning counts even when we ask to stay (RFC 727)
	}
}

// supports says whether the application may ask to turn this side on.
func (c *core) supports(side Side, option Option) bool {
	if c.isMark(option) {
		return side == Remote
	}
	known := units[option] != nil || c.options[option][side].allowed
	return known && !c.wouldEchoTwice(side, option)
}

// request starts to turn a side on or off, unless it is so or on its way there.
func (c *core) request(side Side, option Option, on bool) {
	s := &c.options[option][side]
	if c.isMark(option) {
		if on && side == Remote {
			c.sendMark()
		}
		return
	}
	if s.wanted() == on {
		return
	}
	s.defied, s.missed = false, false
	if !s.pending() {
		c.sendVerb(side.verb(on), option)
	}
	c.move(side, option, reversed[s.q])
}

// reversed gives the state after we change our mind.
var reversed = [...]qState{
	no: wantYes, yes: wantNo,
	wantNo: wantNoOpposite, wantNoOpposite: wantNo,
	wantYes: wantYesOpposite, wantYesOpposite: wantYes,
}

// offer asks for the policy's opening options.
func (c *core) offer() {
	policy := c.policy()
	for side, options := range [][]Option{Local: policy.OfferLocal, Remote: policy.OfferRemote} {
		for _, option := range options {
			if c.agreesTo(Side(side), option) {
				c.request(Side(side), option, true)
			}
		}
	}
}

// offerMissed offers an option that was refused only because we had nothing to tell then.
func (c *core) offerMissed(option Option) {
	if c.options[option][Local].missed && c.agreesTo(Local, option) {
		c.request(Local, option, true)
	}
}

// settled says whether the peer has answered every request and told what it agreed to tell.
func (c *core) settled() bool {
	for option := range c.options {
		sides := &c.options[option]
		if sides[Local].pending() || sides[Remote].pending() || sides[Remote].q == yes && c.terminal.awaited.has(Option(option)) {
			return false
		}
	}
	return true
}
