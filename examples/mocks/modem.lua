-- A whole device as a script: a modem that negotiates, and hangs up on a telnet BRK.
--   tscript mock examples/mocks/modem.lua
local tscript = require("tscript")
local s = tscript.accept()

s:option("will", "ECHO")
s:option("will", "SGA")
s:sendline("Modem ready")

while true do
  local line = s:readline():upper()
  local number = line:match("^ATDT?(%d+)$")
  if line == "AT" then
    s:sendline("OK")
  elseif line == "ATH" then
    s:close()
  elseif number then
    s:sendline("CONNECT " .. number)
    repeat until s:expect_command() == "BRK"
    s:sendline("NO CARRIER")
  else
    s:sendline("ERROR")
  end
end
