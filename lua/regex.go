package lua

import (
	"regexp"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/tscript/tscript/expect"
)

// maxCachedRegexes is far more than a script spells out, and bounds those that it builds for each host.
const maxCachedRegexes = 1000

var regexMethods = map[string]operation[*regex]{
	"match":   {[]string{"text"}, nil, (*regex).match},
	"all":     {[]string{"text"}, nil, (*regex).all},
	"replace": {[]string{"text", "replacement"}, nil, (*regex).replace},
}

// A regex is one expression in its two uses.
type regex struct {
	inText  *regexp.Regexp // with ^ and $ at each line
	waiting func() expect.Pattern
}

type regexCache struct {
	mu       sync.Mutex // guards compiled
	compiled map[string]*regex
}

func (rc *regexCache) compile(source string) (*regex, error) {
	rc.mu.Lock()
	defer rc.mu.Unlock()
	if re, ok := rc.compiled[source]; ok {
		return re, nil
	}
	plain, err := regexp.Compile(source)
	if err != nil {
		return nil, err
	}
	re := &regex{waiting: sync.OnceValue(func() expect.Pattern { return expect.Regexp(plain) })}
	if re.inText, err = regexp.Compile("(?m)" + source); err != nil {
		return nil, err
	}
	if rc.compiled == nil || len(rc.compiled) == maxCachedRegexes {
		rc.compiled = map[string]*regex{}
	}
	rc.compiled[source] = re
	return re, nil
}

func (a argument) regex() *regex {
	re, err := a.call.script.regexes.compile(a.text())
	if err != nil {
		a.call.refuse("%v (the syntax is Go's: no lookaround and no backreference)", err)
	}
	return re
}

func (r *run) re(c *call) glua.LValue {
	if r.regexMeta == nil {
		r.regexMeta = methodsOf(r, "regular expression", regexMethods)
	}
	return &glua.LUserData{Value: c.args[0].regex(), Metatable: r.regexMeta}
}

func (re *regex) match(c *call) glua.LValue {
	groups := re.inText.FindStringSubmatch(c.args[0].text())
	if groups == nil {
		return glua.LNil
	}
	return re.matchTable(c, groups)
}

func (re *regex) all(c *call) glua.LValue {
	var matches []any
	for _, groups := range re.inText.FindAllStringSubmatch(c.args[0].text(), -1) {
		matches = append(matches, re.matchTable(c, groups))
	}
	return c.toLua(matches)
}

func (re *regex) replace(c *call) glua.LValue {
	return glua.LString(re.inText.ReplaceAllString(c.args[0].text(), c.args[1].text()))
}

func (re *regex) matchTable(c *call, found []string) glua.LValue {
	named := map[string]string{}
	for i, name := range re.inText.SubexpNames() {
		// Alternatives may share a name, and then the one that matched counts.
		if name != "" && named[name] == "" {
			named[name] = found[i]
		}
	}
	return c.fixedTable("regular expression's match", map[string]any{"text": found[0], "groups": found[1:], "named": named})
}
