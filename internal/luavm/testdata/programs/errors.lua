-- pcall, xpcall and error, and the closures that live through them.
local n = 0
local function try() n = n + 1; error("x") end
for _ = 1, 3 do pcall(try) end
print(n)

local function viaGo() n = n + 1; return ("x"):rep({}) end
local function viaVM() n = n + 1; return nil + 1 end
for _ = 1, 3 do pcall(viaGo); pcall(viaVM); xpcall(try, tostring) end
print(n)

local get, set
xpcall(function()
  local inner = "escaped"
  get, set = function() return inner end, function(v) inner = v end
  error("x")
end, tostring)
pcall(function() local a, b, c = 1, 2, 3; return a + b + c end)
print(get())
set("changed")
print(get())

print(pcall(error, "plain"))
print(pcall(error))
print(pcall(function() error("placed") end))
print(pcall(function() error("bare", 0) end))
local function blame() error("the caller's", 2) end
print(pcall(function()
  blame()
end))
print(pcall(function() error(42) end))
print(pcall(function() error("100%d %s") end))
print(select(2, pcall(error, {code = 7})).code)
print(pcall(function() assert(false) end))
print(pcall(function() assert(nil, "50% done") end))
print(assert(1, 2, 3))
print(pcall(pcall, error, "nested"))
print(xpcall(function() return 1, 2 end, print))
print(xpcall(function() error({}) end, type))
print((pcall(nil)))
print(pcall(setmetatable({}, {__call = function(_, a) return a end}), "called"))

local function endless() return 1 + endless() end
local ok, message = pcall(endless)
print(ok, message)
local function depth(k) if k == 0 then return 0 end return 1 + depth(k - 1) end
print(depth(5000))
local function tail(k) if k == 0 then return "done" end return tail(k - 1) end
print(tail(100000))
local function nest() return pcall(nest) end
print(select(-2, nest()) == false)
