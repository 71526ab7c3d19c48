package expect_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"reflect"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"

	"github.com/tscript/tscript/expect"
)

type duplex struct {
	io.Reader
	io.Writer
}

func re(s string) expect.Case  { return expect.Case{Pattern: expect.Regexp(regexp.MustCompile(s))} }
func lit(s string) expect.Case { return expect.Case{Pattern: expect.Literal(s)} }

func TestMatchesHoweverTheBytesArrive(t *testing.T) {
	long := strings.Repeat("x", 40<<10)
	more := expect.Case{Pattern: expect.Literal("more?"), Reply: "y", Continue: true}
	tests := []struct {
		name, in string
		cases    []expect.Case
		want     expect.Match
		sent     string
	}{
		{"literal is not a regexp", "ab a.", []expect.Case{lit("a.")}, expect.Match{Before: "ab ", Text: "a."}, ""},
		{"earliest wins", "one two", []expect.Case{lit("two"), lit("one")}, expect.Match{Index: 1, Text: "one"}, ""},
		{"as a terminal shows it", "a\r\n\x1b[1mlox\bgin\x00:", []expect.Case{lit("login:")}, expect.Match{Before: "a\n", Text: "login:"}, ""},
		{"caret is a line start", "a r1#\r\nr1#", []expect.Case{re(`^r1#$`)}, expect.Match{Before: "a r1#\n", Text: "r1#"}, ""},
		{"caret is not a window's start", long + "\nxy", []expect.Case{re(`^x{1,9}y`)}, expect.Match{Before: long + "\n", Text: "xy"}, ""},
		{"groups across lines", "v=1\r\nw=2;", []expect.Case{re(`v=(?P<v>\d)\s+(z)?w=(\d);`)},
			expect.Match{Text: "v=1\nw=2;", Groups: []string{"1", "", "2"}, Named: map[string]string{"v": "1"}}, ""},
		{"groups in a long line", long + "=7;", []expect.Case{re(`=(\d);`)}, expect.Match{Before: long, Text: "=7;", Groups: []string{"7"}}, ""},
		{"continue", "a more? b more? end", []expect.Case{more, re(`(e)nd`)},
			expect.Match{Index: 1, Before: "a more? b more? ", Text: "end", Groups: []string{"e"}}, "yy"},
		{"end of stream", "bye", []expect.Case{lit("#"), {Pattern: expect.EOF()}}, expect.Match{Index: 1, Before: "bye"}, ""},
		{"terminal query", "\x1b[6n>", []expect.Case{lit(">")}, expect.Match{Text: ">"}, "\x1b[500;1R"},
	}
	for _, tt := range tests {
		readers := []io.Reader{iotest.DataErrReader(strings.NewReader(tt.in))}
		if len(tt.in) < 1000 {
			readers = append(readers, iotest.OneByteReader(strings.NewReader(tt.in)))
		}
		for _, r := range readers {
			var sent bytes.Buffer
			got, err := expect.New(duplex{r, &sent}, expect.Options{}).Expect(t.Context(), tt.cases...)
			if err != nil || !reflect.DeepEqual(got, tt.want) || sent.String() != tt.sent {
				t.Errorf("%s: got %.80v, %v and sent %q", tt.name, got, err, sent.String())
			}
		}
	}
}

func TestFailuresSayWhy(t *testing.T) {
	tests := []struct {
		in   string
		c    expect.Case
		want error
	}{
		{"hello\r\n", lit("#"), io.EOF},
		{strings.Repeat("hello\r\n", 5000), lit("#"), expect.ErrTooMuch},
		{strings.Repeat("hello\r\n", 1500) + "#", lit("#"), expect.ErrTooMuch},
		{"hello\nhello\nhello", expect.Case{Pattern: expect.Literal("hello"), Continue: true, Limit: 2}, expect.ErrTooOften},
	}
	for _, tt := range tests {
		s := expect.New(duplex{strings.NewReader(tt.in), io.Discard}, expect.Options{MaxOutput: 10_000})
		_, err := s.Expect(t.Context(), tt.c)
		e, ok := errors.AsType[*expect.Error](err)
		if !ok || !errors.Is(err, tt.want) || e.Awaited != tt.c.Pattern.String() || e.Received[0] != "hello" {
			t.Errorf("got %#v, want %v", err, tt.want)
		}
	}
}

func TestEveryWaitEndsAndLosesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		go func() {
			for range 10 {
				time.Sleep(time.Second)
				fmt.Fprint(w, ".")
			}
			time.Sleep(time.Minute)
			fmt.Fprint(w, "#")
		}()
		s := expect.New(duplex{r, io.Discard}, expect.Options{Timeout: 2 * time.Second, Total: 4500 * time.Millisecond})
		start := time.Now()
		check := func(ctx context.Context, want error, at time.Duration) {
			t.Helper()
			if _, err := s.Expect(ctx, lit("#")); !errors.Is(err, want) || time.Since(start) != at {
				t.Fatalf("got %v after %v, want %v after %v", err, time.Since(start), want, at)
			}
		}
		check(t.Context(), expect.ErrTimeout, 4500*time.Millisecond)
		s.Options.Total = 0
		check(t.Context(), expect.ErrTimeout, 12*time.Second)
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		check(ctx, context.DeadlineExceeded, 13*time.Second)

		if m, err := s.Expect(t.Context(), lit("#"), expect.Case{Pattern: expect.Timeout()}); err != nil || m.Index != 1 {
			t.Fatalf("got %v, %v", m, err)
		}
		s.Options.Timeout = time.Hour
		if m, err := s.Expect(t.Context(), lit("#")); err != nil || m.Before != ".........." {
			t.Fatalf("got %v, %v", m, err)
		}
	})
}

func TestSendToAPeerThatNeverReadsTimesOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		r, w := io.Pipe()
		defer r.Close()
		if err := expect.New(duplex{r, w}, expect.Options{}).Send(t.Context(), "x"); !errors.Is(err, expect.ErrTimeout) {
			t.Fatal(err)
		}
	})
}

func ExampleStream_Batch() {
	peer := strings.NewReader("login: \r\nPassword: \r\nWelcome to r1\r\nr1> ")
	var sent bytes.Buffer
	s := expect.New(duplex{peer, &sent}, expect.Options{Timeout: 5 * time.Second})
	matches, err := s.Batch(context.Background(),
		[]expect.Case{{Pattern: expect.Literal("login:"), Reply: "lab\n"}},
		[]expect.Case{{Pattern: expect.Literal("Password:"), Reply: "secret\n"}},
		[]expect.Case{{Pattern: expect.Regexp(regexp.MustCompile(`^(\w+)> $`))}},
	)
	fmt.Printf("%q %v %v\n", sent.String(), matches[2].Groups, err)
	// Output: "lab\nsecret\n" [r1] <nil>
}

// Ten times the bytes should take ten times as long.
func BenchmarkExpect(b *testing.B) {
	for _, lines := range []int{10_000, 100_000} {
		text := strings.Repeat("interface GigabitEthernet0/1 is up, line protocol is up\r\n", lines) + "r1#"
		prompt := re(`r\d#$`)
		b.Run(fmt.Sprint(lines), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				s := expect.New(duplex{strings.NewReader(text), io.Discard}, expect.Options{})
				if _, err := s.Expect(b.Context(), prompt); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
