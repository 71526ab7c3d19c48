package expect

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/tscript/tscript/internal/feed"
)

// A Case is one of the things that an Expect waits for.
type Case struct {
	Pattern Pattern
	// Reply is sent as it is when the pattern matches.
	Reply string
	// Continue keeps waiting after the reply. The end of the stream never continues.
	Continue bool
	// Limit is how often the case may continue in one Expect; one match more is
	// ErrTooOften. The default is 10,000 for text and 3 for Timeout.
	Limit int
}

// A Match is the outcome of an Expect.
type Match struct {
	Index  int    // of the case, from 0
	Before string // the text before the match, with that of cases that continued
	Text   string
	Groups []string          // of a regular expression, from its first group
	Named  map[string]string // its named groups
}

// A wait is one call of Expect.
type wait struct {
	*Stream
	cases    []Case
	counts   []int
	end      time.Time // of Total, or zero
	start    int64     // the feed's count at the call
	searched int       // pending text that is final and holds no match
	// ahead keeps each case's next match, so that many matches in one read cost one search.
	ahead [][]int
}

// Expect waits until a case matches. If several do, the earliest in the text
// wins, and then the first listed. A failed call consumes only the text up to
// the last case that continued.
func (s *Stream) Expect(ctx context.Context, cases ...Case) (Match, error) {
	if len(cases) == 0 {
		return Match{}, errors.New("expect: no case to wait for")
	}
	w := wait{Stream: s, cases: cases, counts: make([]int, len(cases)), start: s.feed.Count}
	if s.Options.Total > 0 {
		w.end = time.Now().Add(s.Options.Total)
	}
	var earlier strings.Builder
	for {
		m, err := w.next(ctx)
		if err != nil {
			return Match{}, err
		}
		c := cases[m.Index]
		again := c.Continue && c.Pattern.kind != eofPattern
		if w.counts[m.Index]++; again && w.counts[m.Index] > c.limit() {
			return Match{}, s.failure(ErrTooOften, w.awaited())
		}
		if c.Reply != "" && c.Pattern.kind != eofPattern {
			if err := s.Send(ctx, c.Reply); err != nil {
				return Match{}, err
			}
		}
		if !again {
			m.Before = earlier.String() + m.Before
			return m, nil
		}
		if c.Pattern.kind != timeoutPattern {
			earlier.WriteString(m.Before)
			earlier.WriteString(m.Text)
		}
	}
}

func (c Case) limit() int {
	if c.Pattern.kind == timeoutPattern {
		return cmp.Or(c.Limit, 3)
	}
	return cmp.Or(c.Limit, 10_000)
}

// next reads until a case matches.
func (w *wait) next(ctx context.Context) (Match, error) {
	for {
		if m, ok := w.search(); ok {
			return m, nil
		}
		if w.feed.Count-w.start > int64(cmp.Or(w.Options.MaxOutput, 256<<20)) {
			return Match{}, w.failure(ErrTooMuch, w.awaited())
		}
		deadline := time.Now().Add(w.timeout())
		if !w.end.IsZero() && w.end.Before(deadline) {
			deadline = w.end
		}
		w.searched, w.ahead = w.feed.Settled(), nil
		if err := w.feed.Receive(ctx, deadline); err != nil {
			return w.ended(ctx, err)
		}
	}
}

func (w *wait) search() (Match, bool) {
	text := w.feed.Pending()
	searched := min(w.searched, len(text))
	fresh := w.ahead == nil
	if fresh {
		w.ahead = make([][]int, len(w.cases))
	}
	best := -1
	for i, c := range w.cases {
		if at := w.ahead[i]; fresh || at != nil && at[0] < 0 {
			w.ahead[i] = c.Pattern.find(text, searched)
		}
		if at := w.ahead[i]; at != nil && (best < 0 || at[0] < w.ahead[best][0]) {
			best = i
		}
	}
	if best < 0 {
		return Match{}, false
	}
	return w.take(best), true
}

// take consumes the text up to the end of the given case's match.
func (w *wait) take(index int) Match {
	at := slices.Clone(w.ahead[index])
	text := w.feed.Take(at[1])
	m := Match{Index: index, Before: text[:at[0]], Text: text[at[0]:]}
	for i := 1; 2*i < len(at); i++ {
		group := ""
		if at[2*i] >= 0 {
			group = text[at[2*i]:at[2*i+1]]
		}
		m.Groups = append(m.Groups, group)
		if name := w.cases[index].Pattern.re.SubexpNames()[i]; name != "" {
			if m.Named == nil {
				m.Named = map[string]string{}
			}
			m.Named[name] = cmp.Or(m.Named[name], group)
		}
	}
	w.searched = 0
	w.ahead[index][0] = -1
	for _, other := range w.ahead {
		for i := range other {
			other[i] -= at[1]
		}
	}
	return m
}

// ended turns the end of the stream or of the time into a match, if a case asks for it.
func (w *wait) ended(ctx context.Context, err error) (Match, error) {
	if ctx.Err() != nil {
		return Match{}, context.Cause(ctx)
	}
	kind := eofPattern
	if errors.Is(err, feed.ErrSilent) {
		kind, err = timeoutPattern, ErrTimeout
	}
	i := slices.IndexFunc(w.cases, func(c Case) bool { return c.Pattern.kind == kind })
	switch {
	case i < 0:
		return Match{}, w.failure(err, w.awaited())
	case kind == eofPattern:
		return Match{Index: i, Before: w.feed.Take(len(w.feed.Pending()))}, nil
	}
	return Match{Index: i, Before: string(w.feed.Pending())}, nil
}

func (w *wait) awaited() string {
	var names []string
	for _, c := range w.cases {
		if !c.Continue || len(w.cases) == 1 {
			names = append(names, c.Pattern.String())
		}
	}
	return cmp.Or(strings.Join(names, " or "), "a case that ends the wait")
}
