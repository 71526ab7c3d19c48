package device

import (
	"regexp"
	"slices"
	"strings"
)

// A unit is one line of configuration, with the lines that the device takes
// after it without a prompt, as it does a banner's.
type unit struct {
	indent int
	line   string // without its indentation
	body   []string
	key    string // equal for units that say the same
}

// units groups lines and drops blank ones. If a block has no end, its lines
// count as ordinary ones and the first of them is returned as open.
func (r *configRules) units(lines []string) (units []unit, open string) {
	for i := 0; i < len(lines); i++ {
		line := strings.TrimLeft(lines[i], " \t")
		u := unit{indent: len(lines[i]) - len(line), line: strings.TrimRight(line, " \t")}
		if u.line == "" {
			continue
		}
		u.key = r.key(u.line)
		for _, rule := range r.blocks {
			if !rule.start.MatchString(u.line) {
				continue
			}
			if !rule.extend(&u, lines[i+1:]) && open == "" {
				open = u.line
			}
			break
		}
		i += len(u.body)
		units = append(units, u)
	}
	return units, open
}

// key makes one space of each gap between words, up to where free text begins.
func (r *configRules) key(line string) string {
	if !strings.Contains(line, "  ") && !strings.Contains(line, "\t") {
		return line
	}
	end := len(line)
	if r.freeText != nil {
		if at := r.freeText.FindStringIndex(line); at != nil {
			end = at[1]
		}
	}
	return gap.ReplaceAllString(line[:end], " ") + line[end:]
}

var gap = regexp.MustCompile(`[ \t]+`)

// extend gives u its body from the lines that follow, and reports whether the block ends.
func (rule blockRule) extend(u *unit, following []string) bool {
	ends, head, rest, delimiter := func(line string) bool { return rule.end.MatchString(line) }, u.key, "", ""
	if rule.end == nil {
		at := rule.start.FindStringSubmatchIndex(u.line)[2*rule.start.SubexpIndex("delimiter"):]
		if at[0] < 0 {
			return true
		}
		head, delimiter, rest = u.line[:at[0]], u.line[at[0]:at[1]], u.line[at[1]:]
		ends = func(line string) bool { return strings.Contains(line, delimiter) }
	}
	if rest == "" || !ends(rest) {
		n := slices.IndexFunc(following, ends)
		if n < 0 {
			return false
		}
		u.body = following[:n+1]
	}
	text := strings.Join(append([]string{rest}, u.body...), "\n")
	if delimiter != "" {
		text, _, _ = strings.Cut(text, delimiter)
	}
	u.key = strings.TrimSpace(head) + "\n" + strings.Trim(text, "\n")
	return true
}

// A section is the lines of a configuration that share a parent, each with its own children.
type section map[string]section

// parse arranges a configuration by its indentation.
func (r *configRules) parse(config string) section {
	type level struct {
		indent  int
		section section
		key     string
	}
	root := section{}
	var path []level
	units, _ := r.units(strings.Split(config, "\n"))
	for _, u := range units {
		for len(path) > 0 && path[len(path)-1].indent >= u.indent {
			path = path[:len(path)-1]
		}
		if r.comments.match([]byte(u.line)) {
			continue
		}
		parent := root
		if len(path) > 0 {
			up := path[len(path)-1]
			if up.section[up.key] == nil {
				up.section[up.key] = section{}
			}
			parent = up.section[up.key]
		}
		if _, known := parent[u.key]; !known {
			parent[u.key] = nil
		}
		path = append(path, level{u.indent, parent, u.key})
	}
	return root
}

// stands reports whether every unit is in the configuration under its parent.
// In doubt it says no: sending a block again is safe, and skipping it is not.
func (r *configRules) stands(units []unit, config section) bool {
	type level struct {
		indent   int
		children section
	}
	path := []level{{-1, config}}
	flat := !slices.ContainsFunc(units, func(u unit) bool { return u.indent != units[0].indent })
	for _, u := range units {
		if line := []byte(u.line); r.comments.match(line) {
			continue
		} else if r.closers.match(line) {
			if flat && len(path) > 1 {
				path = path[:len(path)-1]
			}
			continue
		}
		for !flat && path[len(path)-1].indent >= u.indent {
			path = path[:len(path)-1]
		}
		children, found := path[len(path)-1].children[u.key]
		// With no indentation, only a line that opens a section is sure to leave the last one.
		for flat && !found && len(path) > 1 {
			path = path[:len(path)-1]
			children = path[len(path)-1].children[u.key]
			found = children != nil
		}
		if !found {
			return false
		}
		if !flat || children != nil {
			path = append(path, level{u.indent, children})
		}
	}
	return true
}
