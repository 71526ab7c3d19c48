package expect_test

import (
	"context"
	"fmt"
	"io"
	"log"
	"regexp"
	"strings"

	"github.com/tscript/tscript/expect"
)

func Example() {
	// Any stream will do: an engine.Conn, a serial port, or a program's pipes.
	modem := struct {
		io.Reader
		io.Writer
	}{strings.NewReader("Dial? \r\n\x1b[1mCONNECT 9600\x1b[0m\r\n"), io.Discard}

	stream := expect.New(modem, expect.Options{})
	match, err := stream.Expect(context.Background(),
		expect.Case{Pattern: expect.Literal("Dial?"), Reply: "y\r", Continue: true},
		expect.Case{Pattern: expect.Regexp(regexp.MustCompile(`^CONNECT (\d+)\n`))},
		expect.Case{Pattern: expect.Literal("BUSY")},
	)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(match.Index, match.Groups[0])
	// Output: 1 9600
}
