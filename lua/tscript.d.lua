---@meta tscript
-- Definitions of the tscript module for the Lua language server (LuaLS).
-- To use them, put this file in the folder of your scripts.

---Seconds, or a text such as "1m30s".
---@alias tscript.Time number|string

---Literal text, a regular expression, tscript.EOF or tscript.TIMEOUT.
---@alias tscript.Pattern string|tscript.Regex|tscript.Event

---Each question that the device may ask, with its reply.
---@alias tscript.Answers table<string|tscript.Regex, string>

---@alias tscript.Row table<string, string|string[]>

---@class tscript.Event

---What pcall gives when an operation fails. It also serves as its message.
---@class tscript.Error
---@field kind "connect"|"busy"|"auth"|"timeout"|"closed"|"rejected"|"question"|"assert"|"script"|"limit"
---@field message string
---@field at string The file and line.
---@field awaited string
---@field received string[] The last lines from the device.
---@field hint string
---@field output string What the operation had received.

---@class tscript.Result
---@field changed boolean
---@field skipped boolean
---@field sent string[]
---@field diff string Filled under --diff.
---@field output string

---@class tscript.Found
---@field text string The whole match.
---@field groups string[]
---@field named table<string, string>

---@class tscript.Match: tscript.Found
---@field index integer Which pattern matched, from 1; 0 if the wait was skipped.
---@field before string
---@field skipped boolean

---@class tscript.Case
---@field [1]? tscript.Pattern
---@field re? string A regular expression, in place of the pattern.
---@field reply? string A line to send, with Enter.
---@field sendline? string The same as reply.
---@field send? string Text to send as it is.
---@field continue? boolean Keep waiting after the reply.
---@field limit? integer How often it may continue.

---A login on the way to the device.
---@class tscript.Stage
---@field user? string
---@field password? string
---@field prompt? string Text to wait for at the end of the stage.
---@field send? string The line that answers it.

---@class tscript.HopOptions
---@field platform? string A platform's name or file.
---@field user? string
---@field password? string
---@field enable_password? string
---@field stages? tscript.Stage[]
---@field timeout? tscript.Time The longest silence while waiting.

---@class tscript.ConnectOptions: tscript.HopOptions
---@field host? string
---@field port? integer|string
---@field login? boolean With false, the bare connection.
---@field safe? boolean Try a new password under --check too.
---@field charset? string
---@field newline? "cr"|"lf"|"crlf"|"crnul"
---@field char_delay? tscript.Time
---@field line_delay? tscript.Time

---@class tscript.CommandOptions
---@field answers? tscript.Answers
---@field timeout? tscript.Time
---@field safe? boolean It changes nothing, so --check runs it.
---@field parse? string|boolean A TextFSM template's file, or true to find one in ntc-templates.
---@field templates? string The folder of ntc-templates.

---@class tscript.ConfigOptions
---@field answers? tscript.Answers
---@field timeout? tscript.Time
---@field compare? boolean With false, send without reading the configuration.
---@field pipeline? integer How many lines to keep in flight.
---@field revert_after? tscript.Time The device undoes the change unless a new login works.

---@class tscript.SaveOptions
---@field if_changed? boolean
---@field timeout? tscript.Time

---@class tscript.SendOptions
---@field safe? boolean It changes nothing, so --check sends it.
---@field secret? boolean Keep the text out of reports and transcripts.

---@class tscript.ExpectOptions
---@field timeout? tscript.Time The longest silence.
---@field total? tscript.Time The longest wait in all.
---@field safe? boolean The replies change nothing.

---@class tscript.TelnetCommandOptions
---@field safe? boolean

---@class tscript.EncodeOptions
---@field indent? integer Spaces for each level.

---@class tscript
---@field host table<string, any> name, host, port, platform, user, groups and the host's variables.
---@field vars table<string, any> The variables given with -e.
---@field check boolean True under --check.
---@field password string? The host's password.
---@field enable_password string?
---@field EOF tscript.Event Matches the end of the connection.
---@field TIMEOUT tscript.Event Matches when the wait runs out.
tscript = {json = {}}

---Opens a session to this host, or to the one in the options.
---@param options? tscript.ConnectOptions
---@return tscript.Session
function tscript.connect(options) end

---Returns the environment variable, and masks its value from now on.
---@param name string
---@return string
function tscript.secret(name) end

---Shows a line under the host's name, as print does.
---@param ... any
function tscript.log(...) end

---@param time tscript.Time
function tscript.sleep(time) end

---Sets the host's result, which --json shows.
---@param value any
function tscript.result(value) end

---Compiles a regular expression in Go's syntax.
---@param expression string
---@return tscript.Regex
function tscript.re(expression) end

---@param text string
---@return string[]
function tscript.lines(text) end

---Splits at a literal separator, or without one at runs of white space.
---@param text string
---@param separator? string
---@return string[]
function tscript.split(text, separator) end

---@param text string
---@return string
function tscript.trim(text) end

---Turns text into rows with a TextFSM template's file.
---@param text string
---@param template string
---@return tscript.Row[]
function tscript.parse(text, template) end

---@param value any
---@param options? tscript.EncodeOptions
---@return string
function tscript.json.encode(value, options) end

---@param text string
---@return any
function tscript.json.decode(text) end

---@class tscript.Regex
local re = {}

---Returns the first match.
---@param text string
---@return tscript.Found?
function re:match(text) end

---Returns every match.
---@param text string
---@return tscript.Found[]
function re:all(text) end

---Replaces every match. ${1} and ${name} stand for groups.
---@param text string
---@param replacement string
---@return string
function re:replace(text, replacement) end

---@class tscript.Session
local s = {}

---Runs a CLI command. Returns its output, or with parse its rows.
---@param line string
---@param options? tscript.CommandOptions
---@return string|tscript.Row[]
---@overload fun(self: tscript.Session, line: string): string
function s:command(line, options) end

---Sends a block of configuration, unless it all stands there already.
---@param lines string|string[]
---@param options? tscript.ConfigOptions
---@return tscript.Result
function s:config(lines, options) end

---@param options? tscript.SaveOptions
---@return tscript.Result
function s:save(options) end

---Returns the configuration, without the lines that change by themselves.
---@return string
function s:configuration() end

---Sends text as it is.
---@param text string
---@param options? tscript.SendOptions
---@return tscript.Result
function s:send(text, options) end

---Sends text and then Enter.
---@param text? string
---@param options? tscript.SendOptions
---@return tscript.Result
function s:sendline(text, options) end

---Waits for a pattern, or for the first of several.
---@param patterns tscript.Pattern|tscript.Case|(tscript.Pattern|tscript.Case)[]
---@param options? tscript.ExpectOptions
---@return tscript.Match
function s:expect(patterns, options) end

---Hands the session to the person at the terminal.
function s:interact() end

---Negotiates a telnet option.
---@param verb "will"|"wont"|"do"|"dont"
---@param option string|integer
---@return "agreed"|"refused"|"already"|"unsupported"|"timeout"
function s:option(verb, option) end

---Sends a telnet command, such as AYT or BRK.
---@param name string
---@param options? tscript.TelnetCommandOptions
---@return tscript.Result
function s:telnet_command(name, options) end

---@param on? boolean
---@return "agreed"|"refused"|"timeout"
function s:binary(on) end

---@param on? boolean
---@return "linemode"|"line"|"character"
function s:line_mode(on) end

---@param width integer
---@param height integer
function s:window_size(width, height) end

---Returns the telnet options that are on, by name.
---@return table<string, {number: integer, ours: boolean, theirs: boolean}>
function s:telnet_options() end

---Logs in, on a connection that was opened with login = false.
function s:login() end

---Reaches another device through this one's CLI.
---@param command string
---@param options? tscript.HopOptions
---@return tscript.Session
function s:hop(command, options) end

---Logs out.
function s:close() end

---@return string
function s:prompt() end

---@return string
function s:platform() end

---Whether a config of this session has changed the device.
---@return boolean
function s:changed() end

return tscript
