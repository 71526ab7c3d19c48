package playbooks

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	glua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"

	"github.com/tscript/tscript/device"
	"github.com/tscript/tscript/internal/luavm"
	"github.com/tscript/tscript/internal/textfile"
	"github.com/tscript/tscript/internal/yamlfile"
	"github.com/tscript/tscript/lua"
	"github.com/tscript/tscript/playbooks/internal/expr"
)

var (
	word           = regexp.MustCompile(`\w+`)
	luaFile        = regexp.MustCompile(`^\S+\.lua$`)
	varsAssignment = regexp.MustCompile(`\btscript\.vars\.(\w+)\s*=[^=]`)
)

// A script is the code of a lua step.
type script struct {
	code  *lua.Script // returns {value = what the step returns, set = the globals that it assigned}
	words []string    // of its source, which tell the variables that it may need
}

func loadLua(l *loader, n stepNode) action {
	l.step.label = "lua"
	file, line, source := l.luaSource(n.value)
	if _, err := lua.Parse(file, line, source); err != nil {
		l.problems = append(l.problems, err)
		return nil
	}
	if m := varsAssignment.FindStringSubmatch(source); m != nil {
		n.value.Errorf("tscript.vars is a copy; to set the variable, assign to its bare name: %s = ...", m[1])
	}
	if strings.HasPrefix(source, "#") {
		source = "--" + source
	}
	for _, name := range assignedGlobals(source) {
		l.step.sets = append(l.step.sets, l.variableName(n.value, name))
	}
	l.playbook.forecast.assigned(l.step.sets...)
	code, err := lua.Parse(file, line, returningGlobals(source, l.step.sets))
	if err != nil {
		l.problems = append(l.problems, err)
		return nil
	}
	l.playbook.interactive = l.playbook.interactive || code.Interactive()
	words := word.FindAllString(source, -1)
	l.playbook.forecast.mention(words...)
	return script{code, words}.run
}

func (l *loader) luaSource(n yamlfile.Node) (file string, line int, source string) {
	if !hasKey(n, "file") {
		if source = n.Text(); luaFile.MatchString(source) {
			n.Errorf("to run a file, write lua: {file: %s}", source)
			source = ""
		}
		return n.File(), n.TextLine(), source
	}
	n = fields(n, "file").Get("file")
	file = beside(n, n.Text())
	l.addFile(file)
	source, err := textfile.Read(file)
	if err != nil {
		n.Errorf("%v", err)
	}
	return file, 1, source
}

// assignedGlobals returns the global names to which valid Lua assigns.
func assignedGlobals(source string) (names []string) {
	statements, err := parse.Parse(strings.NewReader(source), "")
	if err != nil {
		return nil
	}
	main, err := glua.Compile(statements, "")
	if err != nil {
		return nil
	}
	for functions := []*glua.FunctionProto{main}; len(functions) > 0; functions = functions[1:] {
		f := functions[0]
		functions = append(functions, f.FunctionPrototypes...)
		for _, instruction := range f.Code {
			const opcodeShift, operandMask = 26, 1<<18 - 1
			if int(instruction>>opcodeShift) == glua.OP_SETGLOBAL {
				names = append(names, f.Constants[instruction&operandMask].String())
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// returningGlobals wraps source, without moving its lines, so that it also
// returns those of the named globals that hold data.
func returningGlobals(source string, names []string) string {
	var quoted []string
	for _, name := range names {
		quoted = append(quoted, fmt.Sprintf("%q", name))
	}
	return `return (function(step, ipairs, rawget, type, globals) local value, set = step(), {} ` +
		`for _, name in ipairs{` + strings.Join(quoted, ",") + `} do local v = rawget(globals, name) ` +
		`if type(v) ~= "function" and type(v) ~= "userdata" and type(v) ~= "thread" then set[name] = v end end ` +
		`return {value = value, set = set} end)(function(...) ` + source + "\nend, ipairs, rawget, type, _G)"
}

func (s script) run(r *run) (outcome, error) {
	env := r.env
	env.Vars, env.Stop = map[string]any{}, r.stop
	env.Device.Timeout = cmp.Or(r.timeout, env.Device.Timeout)
	for _, name := range r.scope.Names() {
		value, err := r.scope.Lookup(name)
		if err != nil && name != "output" && slices.Contains(s.words, name) {
			return outcome{}, err
		}
		if value != nil && name != "host" {
			env.Vars[name] = value
		}
	}
	changed := false
	env.Step = func(step lua.Step) {
		if changed = changed || step.Changed; r.env.Step != nil {
			r.env.Step(step)
		}
	}
	returned, err := s.code.RunOn(r.ctx, env, r.session)
	both, _ := returned.(map[string]any)
	set, _ := both["set"].(map[string]any)
	for name, value := range set {
		r.scope.Set(name, expr.Variable{Value: value})
	}
	text, _ := expr.Text(both["value"])
	return outcome{Result: device.Result{Changed: changed, Output: text}, value: both["value"]}, markMistake(err)
}

// markMistake keeps a fault in the code, such as a misspelt method, from being
// ignored or rescued. What the code itself gives to error is a failure like any other.
func markMistake(err error) error {
	e, ok := errors.AsType[*device.Error](err)
	if !ok || e.Kind != device.KindScript {
		return err
	}
	if cause, ok := errors.AsType[*luavm.Error](err); ok && cause.Meant {
		return err
	}
	marked := *e
	marked.Err = errors.Join(e.Err, &expr.Mistake{Message: e.Message})
	return &marked
}
