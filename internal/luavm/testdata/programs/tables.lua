local function show(t) print(#t, table.concat(t, ",")) end
local t = {"b", "d"}
table.insert(t, "e"); table.insert(t, 1, "a"); table.insert(t, 3, "c"); show(t)
print(table.remove(t), table.remove(t, 1), table.remove(t, 10), table.remove({})); show(t)
t[#t] = nil
print(table.remove(t)); show(t)
t = {5, 2, 8, 1, 9}
t[#t] = nil
table.sort(t); show(t)
table.sort(t, function(a, b) return a > b end); show(t)
table.sort(t, nil); show(t)
print(table.concat(t, "-", 2, 3), table.concat({}, "x"), pcall(table.concat, {1, {}, 3}))
print(pcall(table.concat, {1}, ",", 1, 2))
print(unpack({1, 2, 3}, 2), unpack({[0] = "zero"}, 0, 1))
print(select("#", nil, nil), select(-1, "a", "b"), select(2, "a", "b", "c"))
print(table.maxn{1, 2, [10] = 3, [12.5] = 4}, table.getn{1, 2})

local many = {}
for i = 1, 10000 do many[i] = i end
print(#table.concat(many, ", "), select("#", unpack(many, 1, 7000)))

local sparse = {}
sparse[1e7], sparse[436207616], sparse[0], sparse[-1] = "a", "b", "c", "d"
local count = 0
for _ in pairs(sparse) do count = count + 1 end
print(sparse[1e7], sparse[436207616], #sparse, count)

local mixed, seen = {1, 2, x = 1, y = 2}, 0
for k in pairs(mixed) do
  seen = seen + 1
  if k == 2 then table.remove(mixed) end
end
print(seen)
mixed[2], mixed[3] = "b", "c"
for k in pairs(mixed) do mixed[k] = nil end
print(next(mixed), #mixed)
while #many > 1 do many[#many] = nil end
show(many)

local Vector = {}
Vector.__index = Vector
local function vector(x) return setmetatable({x = x}, Vector) end
local function value(v) return type(v) == "table" and v.x or v end
Vector.__add = function(a, b) return vector(value(a) + value(b)) end
Vector.__unm = function(a) return vector(-a.x) end
Vector.__eq = function(a, b) return a.x == b.x end
Vector.__lt = function(a, b) return a.x < b.x end
Vector.__concat = function(a, b) return "(" .. value(a) .. "|" .. value(b) .. ")" end
Vector.__tostring = function(a) return "vector " .. a.x end
function Vector:twice() return self + self end
print(vector(1) + 2, "3" + vector(1), -vector(4):twice(), vector(1) == vector(1), vector(1) <= vector(2))
print("a" .. "b" .. vector(1) .. "c" .. "d")
local log = setmetatable({}, {__newindex = function(self, k, v) rawset(self, k, tostring(v) .. "!") end})
log[1], log.name = "one", "two"
log[2] = nil
print(log[1], log.name, log[2], rawset(log, 3, 3) == log)
print((pcall(setmetatable, "text", {})), getmetatable(setmetatable({}, {__metatable = "locked"})))
print((pcall(function() local k; log = {}; log[k] = 1 end)))

local function global() return name end
setfenv(global, {name = "own environment"})
print(global(), getfenv(global).name)
local pieces, i = {"return ", "1 + ", "2"}, 0
print(load(function() i = i + 1; return pieces[i] end)(), loadstring("return +") == nil)
print(pcall(loadstring("error('inside')")))
