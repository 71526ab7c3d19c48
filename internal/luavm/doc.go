// Package luavm runs Lua 5.1 on gopher-lua, made correct, bounded and cheap.
// It knows nothing of telnet or devices.
//
// Compile a Chunk once and run it in any number of States. A Go function that
// Lua calls is a plain lua.LGFunction. It must use the LState that it is given,
// fail with Raise or L.ArgError, and take the context for anything that blocks
// from Waiting, never from L.Context.
package luavm
