-- Writes the fuzzer's first inputs, from our own generator: lua seed.lua TARGET FOLDER
local Random = require("spec.support.random")

local target, folder = arg[1], arg[2]
local random = Random.new(1)

local OPENINGS = {
  neon = { "", 'LET n: Number := 2\nLET l: Array<Object> := [n, "\\u00e9", @x@"\n"@x@]\nEXCEPTION A.B\n', "-- c\n" },
  micromine = { "", "=", "[#record] + " },
  autostore = { "", "", "~A::%$p%~ + ", "\239\187\191“a” = " },
}

-- What the input s starts as: something for each of the library's readers to work on.
local TEXTS = {
  "ab", "ab", "aΣ e\204\129ß", "(EUR 1.250,50)", "12,34,567.5-", "2026-03-05T09:30:00.5+01:00", "25/03/2026",
  "2026-W10-4", "Thu, 5 Mar 2026 09:30:00 GMT", "%d.%m.%Y %j", "::ffff:10.1.2.3", "10.0.0.0/8",
  "(?i)(a|b)+\\1[^c]{2,}$",
}

for i = 1, 600 do
  local source = random:source(target == "template" and "autostore" or target, random:integer(1, 4))
  local file = assert(io.open(("%s/seed-%d"):format(folder, i), "wb"))
  file:write(string.char(random:integer(0, 255)), random:pick(OPENINGS[target] or { "" }), source)
  file:write("\1", random:pick(TEXTS), "\00112\0017")
  file:close()
end
