-- Change the password of the user that we log in as. A second login proves the
-- new one while the first session is still open to put the old one back.
--
--   NEW_PASSWORD=... tscript run rotate_password.lua -i hosts.csv --mock cisco_ios
local tscript = require("tscript")
local new_password = tscript.secret("NEW_PASSWORD")
local set_password = "username " .. tscript.host.user .. " secret "

local s = tscript.connect()
local ok, err = pcall(function()
  s:config(set_password .. new_password)
  tscript.connect{password = new_password}:close()
end)
if not ok then
  s:config(set_password .. tscript.password)
  error{kind = "assert", message = "the old password is back, because " .. err}
end
s:save{if_changed = true}
