-- Shut every port that has neither a link nor a description.
--
--   tscript run shut_unused.lua -i hosts.csv --mock cisco_ios --check
--
-- With -e keep=Gi0/6,Gi0/7 it leaves those alone.
local tscript = require("tscript")
local keep = {}
for port in (tscript.vars.keep or ""):gmatch("[^%s,]+") do
  keep[port] = true
end

local s = tscript.connect()
local ports = s:command("show interfaces status", {parse = "ports.textfsm"})
assert(#ports > 0, "no port was found in the output")
for _, row in ipairs(ports) do
  if row.status == "notconnect" and row.name == "" and not keep[row.port] then
    s:config{"interface " .. row.port, " shutdown"}
  end
end
s:save{if_changed = true}
