package conftree

import (
	"slices"
	"strings"
)

// A Section is one step of the way to a line.
type Section struct {
	Line   string
	Closer string // written after the section's lines if it has to be made
}

// An Edit is one change beneath the sections of Path. It removes the lines that
// start with Remove, then stores Line, making the sections if need be. With
// neither, it only makes the sections.
type Edit struct {
	Path   []Section
	Remove string
	Line   string
	Key    string // Line takes the place of the lines that start with these words
}

// Apply makes the edit and reports whether anything changed.
func (t *Tree) Apply(e Edit) (changed bool) {
	nodes := make([]*Node, 1, 8)
	nodes[0] = &t.root
	for _, section := range e.Path {
		parent := nodes[len(nodes)-1]
		n := parent.exact(section.Line)
		if n == nil {
			if e.Line == "" && e.Remove != "" {
				return false
			}
			n, changed = t.add(parent, section.Line, true), true
			if section.Closer != "" {
				n.closer = indentOf(n.raw) + section.Closer
			}
		}
		nodes = append(nodes, n)
	}
	parent := nodes[len(nodes)-1]
	if e.Remove != "" {
		for _, n := range parent.With(e.Remove) {
			t.remove(parent, n)
			changed = true
		}
	}
	if e.Line != "" {
		return t.store(parent, e.Line, e.Key) || changed
	}
	if changed && e.Remove != "" && t.layout.Braces {
		t.prune(nodes)
	}
	return changed
}

func (t *Tree) store(parent *Node, line, key string) bool {
	if parent.exact(line) != nil {
		return false
	}
	var old []*Node
	if key != "" {
		old = parent.With(key)
	}
	if len(old) == 0 {
		t.add(parent, line, false)
		return true
	}
	t.insert(parent, old[0], t.newLine(indentOf(old[0].raw), line))
	for _, n := range old {
		t.remove(parent, n)
	}
	return true
}

func (t *Tree) newLine(indent, line string) *Node {
	n := &Node{raw: indent + line, text: line}
	if t.layout.Braces {
		n.raw += ";"
	}
	return n
}

func (t *Tree) insert(parent, anchor, n *Node) {
	parent.insertAfter(anchor, n)
	t.size += len(n.raw) + 1
}

// add puts a new line where a device would show it.
func (t *Tree) add(parent *Node, line string, section bool) *Node {
	l := t.layout
	if parent != &t.root {
		indent := indentOf(parent.raw)
		if l.Braces && parent.closer == "" {
			parent.raw, parent.closer = indent+parent.text+" {", indent+"}"
		}
		n := t.newLine(indent+l.Indent, line)
		t.insert(parent, t.lastSetting(parent), n)
		return n
	}
	indent := l.TopIndent
	if section {
		indent = ""
	}
	n, anchor := t.newLine(indent, line), t.lastAlike(line)
	if l.Separator != "" && anchor != nil && (section || anchor.first != nil || indentOf(anchor.raw) != indent) {
		t.insert(parent, anchor, &Node{raw: l.Separator, text: l.Separator})
		anchor = anchor.next
	}
	t.insert(parent, anchor, n)
	return n
}

// lastAlike finds the top-level line after which line belongs. It compares two
// words at most: a third would sort the permits of an access list from its denies.
func (t *Tree) lastAlike(line string) *Node {
	words := strings.SplitN(line, " ", 3)
	for n := min(2, len(words)); n > 0; n-- {
		if alike := t.root.with(strings.Join(words[:n], " ")); len(alike) > 0 {
			return alike[len(alike)-1]
		}
	}
	return t.lastSetting(&t.root)
}

func (t *Tree) lastSetting(parent *Node) *Node {
	n := parent.last
	for n != nil && (t.layout.isFiller(n) || slices.Contains(t.layout.Last, n.text)) {
		n = n.prev
	}
	return n
}

func (t *Tree) remove(parent, n *Node) {
	before, after := n.prev, n.next
	parent.unlink(n)
	t.size -= n.size()
	separator := t.layout.Separator
	if separator != "" && before != nil && before.text == separator && (after == nil || after.text == separator) {
		parent.unlink(before)
		t.size -= before.size()
	}
}

func (n *Node) size() int {
	size := len(n.raw) + 1
	for child := range n.Children() {
		size += child.size()
	}
	return size
}

// Merge adds the lines of other that t lacks, each under the same parents.
func (t *Tree) Merge(other *Tree) { t.merge(&other.root, nil) }

func (t *Tree) merge(from *Node, path []Section) {
	for n := range from.Children() {
		switch {
		case t.layout.isFiller(n):
		case n.first == nil:
			t.Apply(Edit{Path: path, Line: n.text})
		case t.layout.Braces:
			t.merge(n, append(slices.Clip(path), Section{Line: n.text}))
		default:
			t.merge(n, append(slices.Clip(path), Section{n.text, strings.TrimSpace(n.closer)}))
		}
	}
}
