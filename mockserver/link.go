package mockserver

import (
	"context"
	"errors"
	"math/rand/v2"
	"net"
	"os"
	"time"

	"github.com/tscript/tscript/engine"
	"github.com/tscript/tscript/mockserver/internal/tty"
	"github.com/tscript/tscript/mockserver/internal/wire"
)

// A link is one client's connection, on which it may hop to further devices.
// It reads and writes the session's text, and counts what is sent.
type link struct {
	ctx    context.Context
	hangUp context.CancelFunc // may be called from any goroutine
	device *Device            // the first
	faults Faults
	number uint64 // of the connection, since the faults were set
	busy   bool   // by a fault
	random *rand.Rand
	hops   int

	conn   *engine.Conn
	sent   int64
	broken bool // the client has gone
	rows   int  // of the client's window; negative until it tells

	commands      []engine.Command // received, for a script
	awaitsCommand bool
}

func (d *Device) newLink(ctx context.Context) *link {
	l := &link{device: d, rows: -1}
	l.ctx, l.hangUp = context.WithCancel(ctx)
	l.faults, l.number, l.busy = d.countConnection()
	l.random = rand.New(rand.NewPCG(l.faults.Seed, 2*l.number))
	return l
}

func (d *Device) countConnection() (f Faults, number uint64, busy bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.counts.Connections++
	d.connections++
	return d.faults, uint64(d.connections), d.connections <= d.faults.Busy
}

func (d *Device) serve(l *link, conn net.Conn) (err error) {
	defer l.hangUp()
	abort := func() { conn.Close() }
	shaped := conn
	if f := l.faults; f.shapesWire() {
		w := wire.New(conn, wire.Shape{Latency: f.Latency, Baud: f.Baud, Split: f.Split}, rand.New(rand.NewPCG(f.Seed, 2*l.number+1)))
		shaped, abort = w, w.Abort
	}
	defer context.AfterFunc(l.ctx, abort)()
	// The device plays its own line ends, and like most takes no notice of a Synch.
	config := engine.Config{Newline: engine.NewlineRaw, KeepSynchText: true, OnEvent: l.notice}
	if d.model.terminal.negotiation == negotiationNone {
		config.Policy = engine.ServerPolicy()
		config.Policy.OfferLocal, config.Policy.OfferRemote = nil, nil
	}
	server := engine.Server{
		Config:  config,
		Handler: func(c *engine.Conn) { err = l.run(c) },
		OnError: func(bug error) { err = bug },
	}
	if refused := server.ServeConn(shaped); refused != nil {
		return refused
	}
	return err
}

func (l *link) run(conn *engine.Conn) error {
	l.conn = conn
	spec := &l.device.model.terminal
	if spec.negotiation == negotiationWait {
		_ = conn.Settle(l.ctx) // a client that never answers is served in the end
	}
	term := tty.New(l, &spec.style)
	err := l.device.occupy(l, term, l.busy)
	if errors.Is(err, tty.ErrLineTooLong) {
		term.Write("\ntscript mock: " + err.Error() + "\n")
	}
	if term.Flush(); l.broken || l.ctx.Err() != nil || errors.Is(err, errDropped) {
		return nil
	}
	return err
}

// A script that takes no notice of telnet commands keeps only so many.
const maxCommands = 64

func (l *link) notice(conn *engine.Conn, event engine.Event) {
	switch event := event.(type) {
	case engine.WindowSizeEvent:
		l.rows = event.Height
	case engine.CommandEvent:
		if len(l.commands) < maxCommands {
			l.commands = append(l.commands, event.Command)
		}
		if l.awaitsCommand {
			conn.SetReadDeadline(time.Now()) // ends the Read that this is called from
		}
	}
}

// occupy runs a session on one of the device's lines, if one is free.
func (d *Device) occupy(l *link, term *tty.Terminal, busy bool) error {
	if busy || !d.takeLine(l) {
		term.Write(terminated(d.model.busy))
		return nil
	}
	defer d.freeLine(l)
	s := &session{device: d, model: d.model, link: l, term: term}
	return s.converse()
}

func (d *Device) takeLine(l *link) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.model.lines > 0 && len(d.links) >= d.model.lines {
		return false
	}
	put(&d.links, l, struct{}{})
	return true
}

func (d *Device) freeLine(l *link) {
	d.mu.Lock()
	defer d.mu.Unlock()
	delete(d.links, l)
}

func (l *link) Read(p []byte) (int, error) {
	n, err := l.conn.Read(p)
	l.broken = l.broken || err != nil && !errors.Is(err, os.ErrDeadlineExceeded)
	return n, err
}

func (l *link) Write(p []byte) (int, error) {
	var dropped error
	if limit := l.faults.DropAtByte; limit > 0 && l.sent+int64(len(p)) >= limit {
		p, dropped = p[:limit-l.sent], errDropped
	}
	// Counted first, so that a client that has read the text finds it counted.
	l.sent += int64(len(p))
	l.device.sent.Add(int64(len(p)))
	n, err := l.conn.Write(p)
	if err != nil {
		l.broken = true
		return n, err
	}
	return n, dropped
}
