-- The environment holds all of Lua's globals, named here or not.
for name in ([[
  assert collectgarbage coroutine debug dofile error getmetatable io ipairs load loadfile loadstring math module newproxy
  next os package pairs pcall rawequal rawget rawset require select setfenv setmetatable string table tonumber tostring
  unpack xpcall _G _VERSION]]):gmatch("%S+") do
  print(name, type(getfenv(1)[name]))
end
