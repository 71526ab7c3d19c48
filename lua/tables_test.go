package lua

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// An index lists names as the manual spells them, each with its sorted options.
type index map[string][]string

func addOperations[T any](all index, prefix string, table map[string]operation[T]) {
	for name, op := range table {
		all[fmt.Sprintf("%s%s(%s)", prefix, name, strings.Join(op.params, ", "))] = op.options
	}
}

func (got index) mustMatchTheTables(t *testing.T) {
	want := index{}
	addOperations(want, "tscript.", moduleFunctions)
	addOperations(want, "s:", sessionMethods)
	addOperations(want, "re:", regexMethods)
	for name := range moduleValues {
		want["tscript."+name] = nil
	}
	for name, options := range want {
		if described, ok := got[name]; !ok || !sameSet(described, options) {
			t.Errorf("%s with the options %q is missing; found %q", name, options, described)
		}
	}
	for name := range got {
		if _, ok := want[name]; !ok {
			t.Errorf("%s does not exist", name)
		}
	}
}

func sameSet(a, b []string) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

func read(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

func findAll(expression, text string) [][]string {
	return regexp.MustCompile("(?m)"+expression).FindAllStringSubmatch(text, -1)
}

func TestTheManualListsEveryFunctionAndOption(t *testing.T) {
	got := index{}
	for _, row := range findAll("^\\| `((?:tscript\\.|s:|re:)[^`]+)` \\|.*\\|(.*)\\|$", read(t, "../docs/lua.md")) {
		got[row[1]] = strings.Fields(strings.ReplaceAll(row[2], "`", ""))
	}
	got.mustMatchTheTables(t)
}

func TestTheEditorDefinitionsListEveryFunctionAndOption(t *testing.T) {
	text := read(t, "tscript.d.lua")
	if _, err := Parse("tscript.d.lua", 1, text); err != nil {
		t.Error(err)
	}
	classes := index{}
	for _, class := range findAll(`^---@class ([\w.]+)(?:: (\S+))?\n((?:---@field .*\n)*)`, text) {
		classes[class[1]] = slices.Clone(classes[class[2]])
		for _, field := range findAll(`^---@field (\w+)`, class[3]) {
			classes[class[1]] = append(classes[class[1]], field[1])
		}
	}
	got := index{}
	for _, name := range classes["tscript"] {
		got["tscript."+name] = nil
	}
	for _, function := range findAll(`((?:^---.*\n)*)function (.*) end`, text) {
		got[function[2]] = nil
		for _, options := range findAll(`^---@param options\? (\S+)`, function[1]) {
			got[function[2]] = classes[options[1]]
		}
	}
	got.mustMatchTheTables(t)
	if !sameSet(classes["tscript.Case"], caseFields) || !sameSet(classes["tscript.Stage"], stageFields) {
		t.Errorf("a case has %q, and a stage %q", caseFields, stageFields)
	}
}
