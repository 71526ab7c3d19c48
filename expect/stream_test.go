package expect_test

import (
	"errors"
	"io"
	"net"
	"os"
	"runtime"
	"strings"
	"syscall"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/creack/pty"

	"github.com/tscript/tscript/expect"
)

func TestAMatchMayStartFarBack(t *testing.T) {
	for _, filler := range []string{strings.Repeat("some text\n", 30_000), strings.Repeat("x", 300_000)} {
		for _, cases := range [][]expect.Case{
			{re(`(?s)ERROR(.*)sw#`)},
			{re(`(?s)ERROR(.*)sw#`), lit("sw#")},
			{re(`(?s)ERROR(.*)sw#`), {Pattern: expect.Timeout()}},
			{re(`([^R]*)sw#`)},
			{re(`ERROR(x*)sw#`), re(`ERROR((?:some text\n)*)sw#`)},
		} {
			synctest.Test(t, func(t *testing.T) {
				ours, peer := net.Pipe()
				defer peer.Close()
				go io.WriteString(peer, "ERROR"+filler+"sw#")
				start := time.Now()
				m, err := expect.New(ours, expect.Options{}).Expect(t.Context(), cases...)
				if err != nil || len(m.Groups) != 1 || m.Groups[0] != filler || time.Since(start) > time.Second {
					t.Errorf("%v gives %.20q, %v after %v", cases[0].Pattern, m.Groups, err, time.Since(start))
				}
			})
		}
	}
}

func TestOnlyThePeersEndIsEOF(t *testing.T) {
	for cause, matches := range map[error]bool{
		io.EOF: true, syscall.EIO: true, os.NewSyscallError("read", syscall.ECONNRESET): true,
		errors.New("broken"): false, net.ErrClosed: false, syscall.ETIMEDOUT: false,
	} {
		stream := duplex{io.MultiReader(strings.NewReader("half"), iotest.ErrReader(cause)), io.Discard}
		m, err := expect.New(stream, expect.Options{}).Expect(t.Context(), expect.Case{Pattern: expect.EOF()})
		if matches && (err != nil || m.Before != "half") || !matches && !errors.Is(err, cause) {
			t.Errorf("%v gives %+v, %v", cause, m, err)
		}
	}
}

func TestAPatternThatMatchesAnythingIsRefused(t *testing.T) {
	for _, c := range []expect.Case{{}, lit(""), re(`x*`)} {
		if m, err := expect.New(duplex{strings.NewReader("x"), io.Discard}, expect.Options{}).Expect(t.Context(), c); err == nil {
			t.Errorf("%v gives %+v", c.Pattern, m)
		}
	}
}

func TestAWaitOnATerminalEnds(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no pseudo-terminals")
	}
	ours, peer, err := pty.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer ours.Close()
	defer peer.Close()
	ours.Fd() // puts it in blocking mode
	if _, err := expect.New(ours, expect.Options{Timeout: time.Millisecond}).Expect(t.Context(), lit("#")); !errors.Is(err, expect.ErrTimeout) {
		t.Errorf("got %v", err)
	}
}

func TestTotalEndsATimeoutThatContinuesAndLeavesNoDeadline(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ours, peer := net.Pipe()
		heard := make(chan []byte)
		go func() {
			all, _ := io.ReadAll(peer)
			heard <- all
		}()
		s := expect.New(ours, expect.Options{Timeout: 2 * time.Second, Total: 3 * time.Second})
		_, err := s.Expect(t.Context(), lit("#"), expect.Case{Pattern: expect.Timeout(), Reply: "wake ", Continue: true})
		time.Sleep(time.Minute)
		io.WriteString(ours, "direct")
		ours.Close()
		if got := string(<-heard); !errors.Is(err, expect.ErrTimeout) || got != "wake direct" {
			t.Errorf("got %v, and the peer heard %q", err, got)
		}
	})
}
