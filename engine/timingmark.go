package engine

// markState counts our timing marks (RFC 860). The option itself is never on: each DO is a
// question of its own, and the peer answers them in order.
type markState struct {
	sent, answered int
	refused        bool // the last answer was WONT
}

func (c *core) isMark(option Option) bool {
	return option == TimingMark && c.cfg.Handlers[option] == nil
}

func (c *core) sendMark() {
	c.marks.sent++
	c.sendVerb(DO, TimingMark)
}

func (c *core) receiveMark(side Side, on bool) {
	switch {
	case side == Remote && c.marks.answered < c.marks.sent:
		c.marks.answered++
		c.marks.refused = !on
		c.emit(TimingMarkEvent{})
	case side == Local && on && c.options[TimingMark][Local].allowed:
		c.sendVerb(WILL, TimingMark)
	case on:
		c.refuse(side, TimingMark)
	}
}
