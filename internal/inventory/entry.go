package inventory

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// An entry is a host as a file gives it, in any format.
type entry struct {
	name   string // may be empty if a field gives the address
	at     string
	fields []field // a later one overrides an earlier
}

// A field is one value given to a host or a group.
type field struct {
	key     string // as the file spells it
	setting string // the setting that it gives, or "" for a plain variable
	value   any    // a string, or from YAML a []any, map[string]any or []Stage
	at      string
}

// hostsOf returns the hosts that entries stand for.
func hostsOf(entries ...entry) ([]Host, error) {
	var hosts []Host
	for _, e := range entries {
		members, err := e.expand()
		if err == nil && len(hosts)+len(members) > MaxHosts {
			err = errTooMany
		}
		if err != nil {
			return nil, errorAt(e.at, err)
		}
		for _, member := range members {
			h, err := member.host()
			if err != nil {
				return nil, err
			}
			hosts = append(hosts, h)
		}
	}
	return hosts, nil
}

// expand gives an entry for each value of its ranges. Those in the name, the
// address and the port advance together.
func (e entry) expand() ([]entry, error) {
	names, err := expandRanges(e.name)
	if err != nil {
		return nil, err
	}
	count := len(names)
	ranges := map[int][]string{}
	for i, f := range e.fields {
		text, _ := f.value.(string)
		if f.setting != "host" && f.setting != "port" || !rangePattern.MatchString(text) {
			continue
		}
		if ranges[i], err = expandRanges(text); err != nil {
			return nil, err
		}
		if e.name == "" && len(ranges) == 1 {
			count = len(ranges[i])
		}
		if len(ranges[i]) != count {
			return nil, fmt.Errorf("the range %q has %d values for %d hosts; the name needs a range as long", text, len(ranges[i]), count)
		}
	}
	members := make([]entry, count)
	for n := range members {
		members[n] = entry{names[n%len(names)], e.at, slices.Clone(e.fields)}
		for i, values := range ranges {
			members[n].fields[i].value = values[n]
		}
	}
	return members, nil
}

// host applies an entry that has no ranges.
func (e entry) host() (Host, error) {
	h := Host{Name: e.name, At: e.at, Vars: map[string]any{}}
	for _, f := range e.inEffect() {
		if err := f.apply(&h); err != nil {
			return Host{}, errorAt(f.at, err)
		}
	}
	if err := h.complete(); err != nil {
		return Host{}, errorAt(e.at, err)
	}
	return h, nil
}

// inEffect leaves out the settings that are overridden, so that a group's
// value which tscript cannot use does no harm to a host with its own.
func (e entry) inEffect() []field {
	last := map[string]int{}
	for i, f := range e.fields {
		if f.value != "" {
			last[subject(f.setting)] = i
		}
	}
	var fields []field
	for i, f := range e.fields {
		if f.setting == "" || f.setting == "groups" || f.value == "" || last[subject(f.setting)] == i {
			fields = append(fields, f)
		}
	}
	return fields
}

// complete takes the name from the address or the address from the name.
func (h *Host) complete() error {
	switch {
	case h.Name == "" && h.Host == "":
		return errors.New("the host has neither a name nor an address")
	case h.Name == "" && h.Port != 0 && h.Port != telnetPort:
		h.Name = net.JoinHostPort(h.Host, strconv.Itoa(h.Port))
	case h.Name == "":
		h.Name = h.Host
	case h.Host == "":
		host, port, err := splitAddress(h.Name)
		if err != nil {
			return err
		}
		h.Host, h.Port = host, cmp.Or(port, h.Port)
	}
	if strings.ContainsFunc(h.Name, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return fmt.Errorf("the name %q holds a line break or a control character", h.Name)
	}
	groups := map[string]bool{}
	for _, group := range h.Groups {
		groups[group] = true
	}
	delete(groups, "all")
	h.Groups = slices.Sorted(maps.Keys(groups))
	return nil
}

// trim removes white space, and the invisible characters that come with pasted text.
func trim(text string) string {
	return strings.TrimFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}
