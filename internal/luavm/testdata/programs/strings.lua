local s = "Interface Gi0/1 is up"
print(s:sub(11), s:sub(-2), s:sub(0), s:sub(5, 2), s:sub(-100, 3), s:sub(20, 100), s:sub("2", "3"))
print(s:byte(), s:byte(-1), s:byte(1, 3), s:byte(100))
print(select("#", s:byte(0)), select("#", s:byte(2)))
print(s:upper(), s:lower(), s:reverse(), s:len(), ("ab"):rep(3), ("x"):rep(-1), string.len(123))
print(("\200é"):upper():byte(1, -1))
print(string.char(72, 105, 255):byte(1, -1))

print(("%5d|%-5d|%05d|%+d|%i|%d"):format(42, 42, 42, 42, -7, 3.9))
print(("%x|%X|%#x|%o|%04x|%u|%c"):format(255, 255, 255, 8, 10, 12, 65))
print(("%f|%.2f|%8.3f|%e|%g|%g|%g|%G"):format(1.5, 1 / 3, 2, 12345.678, 0.1, 1e20, 1234567, 1e-10))
print(("%s|%10s|%-10s|%.3s|%5s|%%|%s"):format("a", "right", "left", "abcdef", "é", 0.1 + 0.2))
print(("%d|%d|%5.1f"):format("010", 2 ^ 53, "2.25"))
print(("%q"):format('a "b"\n\r\0\\'))
print((pcall(string.format, "%d", "x")), (pcall(string.format, "%s")), (pcall(string.format, "%y", 1)))

print(s:find("Gi"), s:find("%d+/%d+"), s:find("(%a+)(%d)"))
print(s:find(".", 1, true), s:find("i", -5), s:find("", 100), s:find(""))
print(s:match("^(%S+)%s+(%S+)"), s:match("()is()"), s:match("down"), s:match("%a+", 11))
print(("  trim me \t"):match("^%s*(.-)%s*$"))
print(("f(a(b)c) d"):match("%b()"), ("THE (quick) fox"):find("%f[%a]%a+", 5))
print(([[say "hi" 'there']]):match("([\"'])(.-)%1"))
print(("a-b]c^"):gsub("[]^-]", "."))
for k, v in ("a=1, b=2"):gmatch("(%w+)=(%w+)") do print(k, v) end
for w in ("ab  c"):gmatch("%a*") do io.write("[", w, "]") end
for w in ("^a^b"):gmatch("^%a") do io.write(w, ";") end
print()
print(("hello world"):gsub("o", "0", 1))
print(("hello"):gsub("", "-"))
print(("hello"):gsub("^h", "%0%0"))
print(("abc"):gsub("%w", "%1%%"))
print(("abc"):gsub("()", "%1"))
print(("$a $b $c"):gsub("%$(%w)", {a = 1, b = false}))
print(("a b"):gsub("%w", function(c) if c == "a" then return c:upper() end end))
for _, bad in ipairs{"(", "%", "[a", "a)", "%1", "%f", "%b"} do print(pcall(string.match, "a", bad)) end
print([==[
long ]] string]==], "tab\tnew\
line", '\65\066\0671') --[[ comment ]] --[=not long
