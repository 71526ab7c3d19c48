package engine

import (
	"errors"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"
)

// twoEnds connects a client to a server, both reading, and returns their events too.
func twoEnds(t *testing.T, clientConfig, serverConfig Config) (client, server *Conn, clientLog, serverLog eventLog) {
	near, far := socketPair(t)
	clientLog, serverLog = logEvents(&clientConfig), logEvents(&serverConfig)
	client, server = open(t, near, clientConfig, 0), open(t, far, serverConfig, 1)
	keepReading(t, client)
	keepReading(t, server)
	return client, server, clientLog, serverLog
}

func TestModesFromEitherEnd(t *testing.T) {
	for _, name := range []string{"client", "server"} {
		t.Run(name, func(t *testing.T) {
			c, other, _, _ := twoEnds(t, Config{Policy: allowingAll()}, Config{Policy: allowingAll()})
			if name == "server" {
				c, other = other, c
			}
			for _, mode := range []Mode{CharacterMode, LineMode, CharacterMode, LineByLine, LineMode, LineByLine} {
				expectMode(t, c, mode, mode)
				expectOutcome(t, c, DO, TimingMark, Agreed)
				echo := c.Enabled(c.core.serverSide(), Echo)
				if other.Mode() != mode || echo != (mode == CharacterMode) || (c.ModeBits()&ModeEdit != 0) != (mode == LineMode) {
					t.Errorf("after %v the peer is in %v, with echo %v and bits %v", mode, other.Mode(), echo, c.ModeBits())
				}
			}
		})
	}
}

func TestLineModeFallsBack(t *testing.T) {
	t.Run("to line-by-line", func(t *testing.T) {
		client, _, _, _ := twoEnds(t, Config{}, Config{})
		expectMode(t, client, CharacterMode, CharacterMode)
		expectMode(t, client, LineMode, LineByLine)
	})
	t.Run("to character mode", func(t *testing.T) {
		c, peer := facing(t, Config{}, 0)
		peer.say("IAC WILL SGA IAC WILL ECHO 'x'")
		readExactly(t, c, "x")
		defer background(func() {
			peer.hear("IAC DO SGA IAC DO ECHO IAC WILL LINEMODE")
			peer.say("IAC DONT LINEMODE")
			peer.hear("IAC DONT SGA IAC DONT ECHO")
			peer.say("IAC WILL SGA IAC WILL ECHO")
			peer.hear("IAC DO SGA IAC DO ECHO")
			peer.say("IAC WILL SGA IAC WILL ECHO")
		})()
		expectMode(t, c, LineMode, CharacterMode)
	})
}

func TestLinemodeSettingsReachThePeer(t *testing.T) {
	client, server, clientLog, serverLog := twoEnds(t, Config{}, Config{Policy: allowingAll()})
	for _, err := range []error{client.SetModeBits(ModeEdit), client.ImportSLC(), server.SetForwardMask(nil), server.SetFlow(Flow{}), client.Subnegotiate(99, nil)} {
		if !errors.Is(err, ErrNotAgreed) {
			t.Errorf("before agreement: %v", err)
		}
	}
	backspace := SLC{Level: SLCValue, Value: 8}
	must(t, client.SetSLC(SLCEC, backspace))
	expectMode(t, client, LineMode, LineMode)
	serverLog.await(t, SLCEvent{SLCEC, backspace})
	must(t, client.ImportSLC())
	clientLog.await(t, SLCEvent{SLCEC, defaultSLCs[SLCEC]})
	must(t, server.SetSLC(SLCEL, backspace))
	clientLog.await(t, SLCEvent{SLCEL, backspace})
	must(t, client.ExportSLC())
	serverLog.await(t, SLCEvent{SLCEC, backspace})
	must(t, server.SetModeBits(ModeSoftTab))
	clientLog.await(t, ModeBitsEvent{ModeSoftTab})
	must(t, server.SetForwardMask([]byte("\xff?\t")))
	clientLog.await(t, ForwardMaskEvent{[]byte("\t?\xff")})
	if client.SLC(SLCEC) != backspace || client.ModeBits() != ModeSoftTab || string(client.ForwardMask()) != "\t?\xff" {
		t.Errorf("the client has %v, %v, %q", client.SLC(SLCEC), client.ModeBits(), client.ForwardMask())
	}
}

func TestOptionsBetweenTwoEngines(t *testing.T) {
	line := Serial{9600, 8, ParityNone, StopOne}
	client, server, clientLog, serverLog := twoEnds(t, Config{Charsets: []string{"KOI8-R"}}, Config{
		Charsets: []string{"UTF-8"},
		OnSerial: func(_ *Conn, want Serial) Serial {
			line.Baud = max(line.Baud, want.Baud)
			return line
		},
	})
	ctx := within(t, patience)

	if agreed, err := client.SetBinary(ctx, true); !agreed || err != nil {
		t.Errorf("SetBinary = %v, %v", agreed, err)
	}
	if status, err := server.PeerStatus(ctx); status.String() != "WILL BINARY, WILL STATUS, DO BINARY" || err != nil {
		t.Errorf("PeerStatus = %v, %v", status, err)
	}
	for offer, want := range map[string]string{"GBK UTF-8": "UTF-8", "GBK": ""} {
		if name, err := client.RequestCharset(ctx, strings.Fields(offer)...); name != want || err != nil {
			t.Errorf("RequestCharset(%s) = %q, %v", offer, name, err)
		}
	}
	if name, err := server.RequestCharset(ctx, "KOI8-R"); name != "KOI8-R" || client.Charset() != name || err != nil {
		t.Errorf("the server's RequestCharset = %q, %v", name, err)
	}
	if got, err := client.SetSerial(ctx, Serial{Baud: 65535, DataBits: 7}); got != (Serial{65535, 8, ParityNone, StopOne}) || err != nil {
		t.Errorf("SetSerial = %v, %v", got, err)
	}
	must(t, client.SetBreak(ctx, true))
	serverLog.await(t, BreakEvent{true})

	expectOutcome(t, server, DO, FlowControl, Refused)
	client.Allow(Local, FlowControl, true)
	expectOutcome(t, server, DO, FlowControl, Agreed)
	must(t, server.SetFlow(Flow{RestartAny: true}))
	clientLog.await(t, FlowEvent{Flow{RestartAny: true}})

	expectOutcome(t, server, DO, NewEnviron, Refused)
	variables := map[string]string{"USER": "lab"}
	must(t, client.SetEnviron(variables))
	serverLog.await(t, EnvironEvent{variables})
	if !maps.Equal(server.PeerEnviron(), variables) || client.Flow() != server.Flow() {
		t.Errorf("the server has %v and %v, the client %v", server.PeerEnviron(), server.Flow(), client.Flow())
	}

	expectOutcome(t, client, DO, Logout, Agreed)
	serverLog.await(t, LogoutEvent{})
	serverLog.await(t, ClosedEvent{io.EOF})
}

func TestBadArgumentsSendNothing(t *testing.T) {
	c, peer := facing(t, Config{}, 0)
	ctx := within(t, patience)
	second := func(_ any, err error) error { return err }
	newClient := func(cfg Config) error { return second(NewClient(nil, cfg)) }
	for want, err := range map[string]error{
		"terminal type":     newClient(Config{Terminal: Terminal{Types: []string{strings.Repeat("x", 41)}}}),
		"unknown newline":   newClient(Config{Newline: 9}),
		"has no name":       newClient(Config{Environ: map[string]string{"": "x"}}),
		"environment takes": c.SetEnviron(map[string]string{"A": strings.Repeat("x", maxSubnegotiation)}),
		"window size":       c.SetWindowSize(70000, 24),
		"speed":             c.SetTerminal(Terminal{TransmitSpeed: -1}),
		"not a command":     c.SendCommand(se),
		"not WILL":          c.Ask(7, Echo),
		"unsupported":       c.Ask(WILL, 37),
		"SLC function":      c.SetSLC(31, SLC{}),
		"data bits":         second(c.SetSerial(ctx, Serial{DataBits: 9})),
		"character set":     second(c.RequestCharset(ctx, "a b")),
		"unknown mode":      second(c.SetMode(ctx, 3)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	c.Close()
	if sent, _ := io.ReadAll(peer); !slices.Equal(sent, nil) {
		t.Errorf("sent %v", sent)
	}
}
