package luavm

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

// EncodeJSON writes what FromLua gives as JSON with sorted keys, on one line if indent is empty.
func EncodeJSON(v lua.LValue, indent string) (string, error) {
	data, err := FromLua(v)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	enc := json.NewEncoder(&out)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", indent)
	if err := enc.Encode(data); err != nil {
		if bad, ok := errors.AsType[*json.UnsupportedValueError](err); ok {
			return "", fmt.Errorf("JSON has no number %s", bad.Str)
		}
		return "", err
	}
	return strings.TrimSuffix(out.String(), "\n"), nil
}

// DecodeJSON reads one JSON value. null becomes nil.
func DecodeJSON(L *lua.LState, text string) (lua.LValue, error) {
	text = strings.TrimPrefix(text, "\ufeff")
	var data any
	if err := json.Unmarshal([]byte(text), &data); err != nil {
		if bad, ok := errors.AsType[*json.SyntaxError](err); ok {
			line := 1 + strings.Count(text[:max(bad.Offset-1, 0)], "\n")
			return lua.LNil, fmt.Errorf("line %d of the JSON: %w", line, err)
		}
		return lua.LNil, err
	}
	return ToLua(L, data)
}
