package engine

// Event is something that happened on a connection, other than text. It is one of this
// package's types whose names end in Event; more may be added. See [Config.OnEvent].
type Event interface{ event() }

type (
	// ConnectedEvent is the first event. It is reported as the connection is made.
	ConnectedEvent struct{}
	// ClosedEvent is the last, with the value of Conn.Err. Close reports it if no Read does.
	ClosedEvent struct{ Err error }
	// CommandEvent is a command from the peer.
	CommandEvent struct{ Command Command }
	// OptionEvent says that one side of an option went on or off.
	OptionEvent struct {
		Option  Option
		Side    Side
		Enabled bool
	}
	// SubnegotiationEvent is a subnegotiation of an agreed option that the engine leaves to the application.
	SubnegotiationEvent struct {
		Option Option
		Data   []byte
	}
	// ViolationEvent says that the peer broke the protocol. The connection goes on.
	ViolationEvent struct{ Message string }
	// StatusEvent is the peer's view of the options.
	StatusEvent struct{ Status PeerStatus }
	// TimingMarkEvent is the peer's answer, for or against, to one of our timing marks.
	TimingMarkEvent struct{}
	// LogoutEvent says that the peer means to log us out, or that we agreed to log it out.
	// In the second case the stream ends there.
	LogoutEvent struct{}
	// TerminalTypeEvent is one name in the peer's list of terminal types.
	TerminalTypeEvent struct{ Name string }
	// WindowSizeEvent is the size of the peer's window.
	WindowSizeEvent struct{ Width, Height int }
	// SpeedEvent is the speed of the peer's terminal, in bits a second.
	SpeedEvent struct{ Transmit, Receive int }
	// DisplayEvent is the peer's X display.
	DisplayEvent struct{ Display string }
	// EnvironEvent holds the variables that the peer has just sent with a value.
	EnvironEvent struct{ Variables map[string]string }
	// FlowEvent says how the peer wants us to treat XON and XOFF.
	FlowEvent struct{ Flow Flow }
	// ModeBitsEvent says that the peer changed the mode of LINEMODE.
	ModeBitsEvent struct{ Bits ModeBits }
	// ForwardMaskEvent holds the characters on which the peer wants an unfinished line sent.
	ForwardMaskEvent struct{ Characters []byte }
	// SLCEvent says that the peer changed a special character.
	SLCEvent struct {
		Function SLCFunction
		SLC      SLC
	}
	// CharsetEvent says that a character set was agreed.
	CharsetEvent struct{ Name string }
	// BreakEvent tells a COM-PORT server to start or end a break on its serial line.
	BreakEvent struct{ On bool }
)

func (ConnectedEvent) event()      {}
func (ClosedEvent) event()         {}
func (CommandEvent) event()        {}
func (OptionEvent) event()         {}
func (SubnegotiationEvent) event() {}
func (ViolationEvent) event()      {}
func (StatusEvent) event()         {}
func (TimingMarkEvent) event()     {}
func (LogoutEvent) event()         {}
func (TerminalTypeEvent) event()   {}
func (WindowSizeEvent) event()     {}
func (SpeedEvent) event()          {}
func (DisplayEvent) event()        {}
func (EnvironEvent) event()        {}
func (FlowEvent) event()           {}
func (ModeBitsEvent) event()       {}
func (ForwardMaskEvent) event()    {}
func (SLCEvent) event()            {}
func (CharsetEvent) event()        {}
func (BreakEvent) event()          {}

// placedEvent is an event and the number of text bytes that came before it.
type placedEvent struct {
	Event
	at   int64
	cost int
}

// eventQueue holds the events that Read has not reached yet.
type eventQueue struct {
	items []placedEvent
	head  int
	cost  int // of the items from head on
}

func (q *eventQueue) push(e placedEvent) {
	if q.head > 0 && q.head >= len(q.items)/2 {
		kept := copy(q.items, q.items[q.head:])
		clear(q.items[kept:])
		q.items, q.head = q.items[:kept], 0
	}
	q.items = append(q.items, e)
	q.cost += e.cost
}

// pop removes and returns the next event if at most the given number of bytes came before it.
func (q *eventQueue) pop(position int64) Event {
	if q.head == len(q.items) || q.items[q.head].at > position {
		return nil
	}
	e := q.items[q.head]
	q.items[q.head] = placedEvent{}
	q.head++
	q.cost -= e.cost
	if q.head == len(q.items) && cap(q.items) > 64 {
		*q = eventQueue{} // an idle connection does not keep a burst's memory
	}
	return e.Event
}

// room returns how many of n bytes from position come before the next event.
func (q *eventQueue) room(position int64, n int) int {
	if q.head == len(q.items) {
		return n
	}
	return int(min(int64(n), q.items[q.head].at-position))
}
