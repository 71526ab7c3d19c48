local co = coroutine.create(function(a, b)
  local c, d = coroutine.yield(a + b)
  print(c, d)
  print(coroutine.yield())
  return "end", nil
end)
print(coroutine.status(co), coroutine.resume(co, 1, 2))
print(coroutine.resume(co, "only one"))
print(coroutine.resume(co, 1, 2, 3))
print(coroutine.status(co), coroutine.resume(co))

local function lines(text)
  return coroutine.wrap(function()
    for line in text:gmatch("[^\n]+") do coroutine.yield(line) end
  end)
end
for line in lines("a\nb\nc") do print(line) end

local outer
outer = coroutine.create(function()
  print(coroutine.running() == outer, coroutine.status(outer), coroutine.resume(outer))
  coroutine.wrap(function() print(coroutine.status(outer)) end)()
  error("failed inside")
end)
print(coroutine.resume(outer))
print(coroutine.running(), (pcall(coroutine.yield)))

local count = 0
local function bump() count = count + 1 end
print(select(2, pcall(coroutine.wrap(function() bump(); error({code = 3}) end))).code)
bump()
print(count)
coroutine.wrap(function() coroutine.yield(); print("never resumed") end)()
