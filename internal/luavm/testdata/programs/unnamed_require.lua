-- Lua's globals are there for code that never spells their names.
print(require("ta" .. "ble").concat({1, 2}, "+"))
print(loadstring("return ma" .. "th.floor(2.5)")())
os = nil
print(loadstring("return os")())
print(require("_" .. "G")["to" .. "number"]("7"), os)
