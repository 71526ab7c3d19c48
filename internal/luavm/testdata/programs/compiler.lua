-- Forms that gopher-lua's compiler gets wrong when they are not rewritten.
local function id(...) return ... end

print("multiple assignment")
do
  local a, b = 1, 2
  a, b = b, a
  print(a, b)
  local x, y, z = 1, 2, 3
  x, y, z = y, z, x
  print(x, y, z)
  local previous, current = 0, 1
  for _ = 1, 10 do previous, current = current, previous + current end
  print(previous, current)
  local t, i = {10, 20}, 1
  i, t[i] = i + 1, 99
  t[1], t[2] = t[2], t[1]
  print(i, t[1], t[2])
  t.p, a, t.q = a, t, id(5, 6)
  print(t.p, a == t, t.q)
  x, y, z = id(7)
  print(x, y, z)
  x = 8, print("extra values are computed first", x)
  G1, G2 = 1, 2
  G1, G2 = G2, G1
  print(G1, G2)
  print(loadstring("local a, b = 1, 2; a, b = b, a; return a, b")())
end

print("assignment to a variable that the value reads")
do
  local function last(a, b)
    local kept = "kept"
    b = id(b)
    b = string.upper(b)
    b = b:lower()
    return a, b, kept
  end
  print(last("a", "b"))
  local v, w = 1, 2
  v = (id(w) or w) and v
  print(v)
  local function varargs(...)
    local first, second = 1, 2
    first = ...
    return first, second
  end
  print(varargs("x", "y"))
end

print("a local is not seen by its own value")
do
  local function greet() return "outer" end
  local greet = function() return "wrapped " .. greet() end
  print(greet())
  local function down(n) return n == 0 and "bottom" or down(n - 1) end
  print(down(3))
end

print("break detaches closures")
do
  local get
  while true do
    do
      local inner = "inner"
      get = function() return inner end
      break
    end
  end
  local a, b, c = "a", "b", "c"
  print(get(), a, b, c)
end

print("loops that start with a jump")
do
  local n = 0
  while true do
    if false then print("never") end
    n = n + 1
    if n == 3 then break end
  end
  for _ in pairs({1, 2}) do break end
  repeat
    if nil then n = 100 end
    n = n + 1
  until n > 5
  while false and n or n < 9 do n = n + 1 end
  print(n)
end

print("for")
do
  do local _, _, _ = "stale", "stale", "stale" end
  local calls = 0
  for v in function(state, control) calls = calls + 1; print(state, control); return calls < 2 or nil end do print(v) end
  for k in next, {5} do print(k) end
  for i = "1", "010", "4" do print(i) end
end

print("constructors")
do
  print(#{1, 2, key = id(3)})
  for _, n in ipairs{49, 50, 51, 100} do
    local items = ("0,"):rep(n)
    local keyed = loadstring("return {" .. items .. " key = tostring(1), other = {}}")()
    local open = loadstring("return {" .. items .. " ...}")("x", "y")
    print(#keyed, keyed[1], keyed[n], keyed.key, #open, open[1], open[n + 1])
  end
end

print("numbers", 010, 0010, 0x10, 1e2, .5, 3., 1e308 * 10)
