package mockserver

import (
	"slices"
	"strings"

	"github.com/tscript/tscript/mockserver/internal/conftree"
	"github.com/tscript/tscript/mockserver/internal/grammar"
)

// A real configuration has commands that no device file lists. A twin takes such
// a line if its configuration has a precedent: a line that is the same up to and
// including the word that would be refused. A mistyped word still has none.
type precedent struct {
	nested  bool // it stands inside a section
	section bool // it has lines beneath it
	negated bool // it starts with the negation
}

func (c *call) precedent() (precedent, bool) {
	if !c.device.twin || c.model.cli.unlisted == "" || !c.top().mode.config || c.match.Status != grammar.Invalid {
		return precedent{}, false
	}
	start, _ := c.withoutNegation(c.line[:c.match.At] + c.wrongWord())
	inSection := len(c.top().sections[0]) > 0
	c.device.mu.Lock()
	defer c.device.mu.Unlock()
	root := c.editable().Root()
	for _, nested := range []bool{true, false} {
		for _, prefix := range []string{"", c.model.cli.negation + " "} {
			if n := findStart(root, prefix+start, nested); n != nil && (inSection || !nested) {
				return precedent{nested: nested, section: n.HasChildren(), negated: prefix != ""}, true
			}
		}
	}
	return precedent{}, false
}

// findStart finds a line that starts with the words: directly beneath parent, or else deeper.
func findStart(parent *conftree.Node, words string, deeper bool) *conftree.Node {
	if !deeper {
		if found := parent.With(words); len(found) > 0 {
			return found[0]
		}
		return nil
	}
	for child := range parent.Children() {
		for _, deeper := range []bool{false, true} {
			if n := findStart(child, words, deeper); n != nil {
				return n
			}
		}
	}
	return nil
}

func (c *call) withoutNegation(line string) (rest string, negated bool) {
	return strings.CutPrefix(strings.Join(grammar.Words(line), " "), c.model.cli.negation+" ")
}

// imitate keeps the line as it was typed, where its precedent suggests.
func (c *call) imitate(p precedent) error {
	if !p.nested {
		c.frames = c.frames[:1+slices.IndexFunc(c.frames, func(f frame) bool { return f.mode.config })]
	}
	line, negated := c.withoutNegation(c.line)
	opposite := c.model.cli.negation + " " + line
	switch {
	case negated && p.negated:
		return c.edit(conftree.Edit{Remove: line, Line: opposite})
	case negated:
		return c.edit(conftree.Edit{Remove: line})
	case !p.section:
		return c.edit(conftree.Edit{Remove: opposite, Line: line})
	}
	if err := c.open(conftree.Section{Line: line}); err != nil {
		return err
	}
	return c.enter(c.model.cli.unlisted)
}
