-- Writes the fuzzer's first inputs, from our own generator: lua seed.lua TARGET FOLDER
local Random = require("spec.support.random")

local target, folder = arg[1], arg[2]
local random = Random.new(1)

local OPENINGS = {
  neon = { "", 'LET n: Number := 2\nLET l: Array<Object> := [n, "\\u00e9", @x@"\n"@x@]\nEXCEPTION A.B\n', "-- c\n" },
  micromine = { "", "=", "[#record] + " },
  autostore = { "", "", "~A::%$p%~ + ", "\u{FEFF}“a” = " },
}

for i = 1, 300 do
  local source = random:source(target == "template" and "autostore" or target, random:integer(1, 4))
  local file = assert(io.open(("%s/seed-%d"):format(folder, i), "wb"))
  file:write(string.char(random:integer(0, 255)), random:pick(OPENINGS[target] or { "" }), source, "\1ab\00112\0017")
  file:close()
end
