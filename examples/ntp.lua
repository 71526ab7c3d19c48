-- Point every switch at the new NTP server, and record where it stands.
--
--   tscript run ntp.lua -i hosts.csv --mock cisco_ios --diff
local tscript = require("tscript")
local ntp = tscript.vars.ntp or "192.0.2.10"

local s = tscript.connect()
s:config{"ntp server " .. ntp, "snmp-server location " .. tscript.host.site}
local peers = s:command("show ntp associations")
assert(tscript.check or peers:find(ntp, 1, true), "the switch does not list " .. ntp)
s:save{if_changed = true}
