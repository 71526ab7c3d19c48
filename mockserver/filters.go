package mockserver

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/tscript/tscript/mockserver/internal/grammar"
)

type filterKind int

const (
	filterNone filterKind = iota
	filterInclude
	filterExclude
	filterBegin
	filterSection
	filterCount
	filterNoPager
	filterStatements
	filterChanges
)

var filterNames = []string{"none", "include", "exclude", "begin", "section", "count", "no_pager", "statements", "changes"}

// A filter is what follows a "|".
type filter struct {
	kind filterKind
	re   *regexp.Regexp
}

// parseFilters reads the filters after the bar at that offset. A later " | "
// starts another filter only if one follows; else it is part of an expression.
func (c *call) parseFilters(bar int) ([]filter, bool) {
	set := &c.model.cli.filterSet
	var texts []string
	for i, text := range strings.Split(c.line[bar+1:], " | ") {
		if i > 0 && set.Match(text).Status != grammar.Matched {
			texts[len(texts)-1] += " | " + text
		} else {
			texts = append(texts, text)
		}
	}
	var filters []filter
	for _, text := range texts {
		match := set.Match(text)
		pattern, _ := match.Arg("pattern")
		re, err := compileFilter(pattern)
		if match.Status != grammar.Matched || err != nil {
			c.match.Status, c.match.At = match.Status, bar+1+match.At
			return nil, false
		}
		for _, kind := range match.Value {
			filters = append(filters, filter{kind, re})
		}
	}
	return filters, true
}

// compileFilter reads an expression in which "_" is also any edge of a word.
func compileFilter(pattern string) (*regexp.Regexp, error) {
	if len(pattern) > 1 && pattern[0] == '"' {
		pattern = strings.Trim(pattern, `"`)
	}
	return regexp.Compile(strings.ReplaceAll(pattern, "_", `(?:^|$|[ _,{}()])`))
}

func (c *call) runFiltered(filters []filter) error {
	earlier := c.takeOutput()
	for _, f := range filters {
		c.unpaged = c.unpaged || f.kind == filterNoPager
		if f.kind == filterStatements || f.kind == filterChanges {
			c.view = f.kind
		}
	}
	if err := c.match.Value.run(c); err != nil {
		return err
	}
	text := c.takeOutput()
	for _, f := range filters {
		text = f.apply(text)
	}
	return c.print(earlier + text)
}

func (f filter) apply(text string) string {
	if f.kind == filterNone || f.kind > filterCount {
		return text
	}
	var kept strings.Builder
	count, sectionIndent := 0, -1
	for line := range strings.Lines(text) {
		matches := f.re.MatchString(strings.TrimSuffix(line, "\n"))
		keep := matches
		switch f.kind {
		case filterExclude:
			keep = !matches
		case filterBegin:
			keep = matches || count > 0
		case filterSection:
			indent := len(line) - len(strings.TrimLeft(line, " "))
			if indent <= sectionIndent {
				sectionIndent = -1
			}
			if matches && sectionIndent < 0 {
				sectionIndent = indent
			}
			keep = sectionIndent >= 0
		}
		if keep {
			kept.WriteString(line)
			count++
		}
	}
	if f.kind == filterCount {
		return "Count: " + strconv.Itoa(count) + " lines\n"
	}
	return kept.String()
}
