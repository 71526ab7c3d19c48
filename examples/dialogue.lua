-- Drive a bare connection: negotiate an option, log in by hand, and ask the
-- telnet server whether it is there.
--
--   tscript run dialogue.lua -i hosts.csv --mock cisco_ios
local tscript = require("tscript")
local s = tscript.connect{login = false}

local sga = s:option("do", "SGA")
assert(sga == "agreed" or sga == "already", "DO SGA: " .. sga)

s:expect(tscript.re[[(login|Username): $]])
s:sendline(tscript.host.user)
s:expect(tscript.re[[[Pp]assword: ?$]])
s:sendline(tscript.password)
local prompt = s:expect{tscript.re[[Login (invalid|incorrect)]], tscript.re[[^([\w.@:~-]+[>#$])(?:\s|$)]]}
if prompt.skipped then
  return -- under --check, which sends nothing
end
assert(prompt.index == 2, "the password was refused")

s:telnet_command("AYT")
s:expect("[Yes]")
print("it is there, at the prompt " .. prompt.groups[1])
