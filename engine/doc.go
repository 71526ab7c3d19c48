// Package engine is the telnet protocol, as a client and as a server. It knows nothing of
// prompts, logins or terminals.
//
// [Dial], [Dialer] and [NewClient] make a client; a [Server] calls a function for each
// connection. Both give a [Conn], a net.Conn that reads and writes the application's text
// while the protocol is handled around it.
//
// A connection has no goroutine of its own, so the peer is answered only while the application
// is in [Conn.Read] or in a call that waits for the peer, such as [Conn.Request]. Such a call
// works whether or not another goroutine is reading, and keeps the text that it meets for Read.
//
// Options are negotiated by the Q method of RFC 1143, under a [Policy]. What the peer does
// besides sending text is reported as an [Event], in its place in the stream.
package engine
