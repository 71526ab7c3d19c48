-- Give each switch the VLANs in its row of the inventory, and put its printer
-- port in the VLAN that the row names, if it names one.
--
--   tscript run vlans.lua -i hosts.csv --mock cisco_ios --diff
local tscript = require("tscript")
local names = {["10"] = "users", ["20"] = "voice", ["30"] = "guests", ["40"] = "printers"}
local access = tscript.host.access_vlan or ""

local lines, wanted = {}, {}
for id in tscript.host.vlans:gmatch("[^%s,;]+") do
  wanted[id] = true
  table.insert(lines, "vlan " .. id)
  table.insert(lines, " name " .. (names[id] or "vlan" .. id))
end
if access ~= "" then
  assert(wanted[access], "access_vlan " .. access .. " is not among the VLANs " .. tscript.host.vlans)
  table.insert(lines, "interface GigabitEthernet0/4")
  table.insert(lines, " switchport access vlan " .. access)
  table.insert(lines, " switchport mode access")
end

local s = tscript.connect()
s:config(lines)
s:save{if_changed = true}
