package engine

// Flow says how a client treats XON and XOFF typed at its terminal (RFC 1372).
type Flow struct {
	Enabled    bool // the client stops and starts output itself and does not send them
	RestartAny bool // any character starts stopped output, not only XON
}

const (
	flowOff = iota
	flowOn
	flowRestartAny
	flowRestartXON
)

// Flow returns what the peer has asked of us, or on a server what we have asked of it.
// It is zero while TOGGLE-FLOW-CONTROL is off.
func (c *Conn) Flow() Flow {
	return view(c, func(c *core) Flow { return c.flow[c.serverSide().other()] })
}

// SetFlow tells the peer how to treat XON and XOFF. It must have agreed to TOGGLE-FLOW-CONTROL.
func (c *Conn) SetFlow(flow Flow) error {
	return c.queue(func(c *core) error {
		if !c.enabled(Remote, FlowControl) {
			return notAgreed(FlowControl)
		}
		c.flow[Remote] = flow
		c.sendSub(FlowControl, pick(flow.Enabled, flowOn, flowOff))
		c.sendSub(FlowControl, pick(flow.RestartAny, flowRestartAny, flowRestartXON))
		return nil
	})
}

func pick(condition bool, ifTrue, ifFalse byte) byte {
	if condition {
		return ifTrue
	}
	return ifFalse
}

// flowChanged follows RFC 1372: agreeing to the option turns flow control on.
func flowChanged(c *core, side Side, on bool) { c.flow[side] = Flow{Enabled: on} }

func receiveFlow(c *core, data []byte) bool {
	if len(data) != 1 || data[0] > flowRestartXON || !c.heard(Local, FlowControl) {
		return false
	}
	if !c.enabled(Local, FlowControl) {
		return true
	}
	flow := &c.flow[Local]
	if data[0] <= flowOn {
		flow.Enabled = data[0] == flowOn
	} else {
		flow.RestartAny = data[0] == flowRestartAny
	}
	c.emit(FlowEvent{*flow})
	return true
}

func describeFlow(data []byte) string {
	if len(data) != 1 {
		return ""
	}
	return nameOf([]string{"OFF", "ON", "RESTART-ANY", "RESTART-XON"}, int(data[0]))
}
