-- Collect each switch's model, version and serial number. It changes nothing.
--
--   tscript run collect.lua -i hosts.csv --mock cisco_ios --json
local tscript = require("tscript")

local text = tscript.connect():command("show version")
local facts = {
  version = assert(text:match("Software.-, Version ([^,]+),"), "no version in the output"),
  model = assert(text:match("Model [Nn]umber%s*: (%S+)"), "no model in the output"),
  serial = assert(text:match("System [Ss]erial [Nn]umber%s*: (%S+)"), "no serial number in the output"),
}
print(facts.model .. " " .. facts.serial .. " runs " .. facts.version)
tscript.result(facts)
