-- Writes the fuzzer's first inputs into FOLDER, and its dictionary to FOLDER.words: lua seed.lua TARGET FOLDER
local Random = require("spec.support.random")
local examples_of = require("spec.support.examples")
local input = require("spec.fuzz.input")
local properties = require("spec.fuzz.properties")
local random_rules = require("spec.support.random_rules")

local target, folder = arg[1], arg[2]
local choices = properties[target] or properties.expression
local random = Random.new(1)

local OPENINGS = {
  neon = { "", "", "-- c\n",
    'LET n: Number := 2\nLET l: Array<Object> := [n, "\\u00e9", @x@"\n"@x@]\nEXCEPTION A.B\n' },
  micromine = { "", "=", "[#record] + " },
  autostore = { "", "", "", "~A::%$p%~ + ", "\239\187\191“a” = " },
}

-- What the input s starts as: something for each of the library's readers to work on.
local TEXTS = {
  "ab", "ab", "aΣ e\204\129ß", "(EUR 1.250,50)", "12,34,567.5-", "2026-03-05T09:30:00.5+01:00", "25/03/2026",
  "2026-W10-4", "Thu, 5 Mar 2026 09:30:00 GMT", "%d.%m.%Y %j", "::ffff:10.1.2.3", "10.0.0.0/8",
  "(?i)(a|b)+\\1[^c]{2,}$", "..", " con.pdf", "<a href='/x?y'>\"\n",
}

local TEMPLATE_PIECES = {
  "~A::s~", "~A::s~", "~A::n~", "~A::b~", "~A::%$p%~", "~A::%i%~", "~B::x~", "~A:s~", "<?>x</?>", "/", "/in/", ".",
  "\\", "?q=", "#", " ", "\n", '"', "'", '{"a": ', "$(", "$((", ")", "`", "<<E\n", "é",
}

local function source_for(property)
  if properties.lists[property] then
    return table.concat(random_rules.list(random, Random.options(target), random:pick({ 1, 1, 2, 4 }), true), "\2")
  end
  if target ~= "template" then
    return random:pick(OPENINGS[target] or { "" }) .. random:source(target, random:integer(1, 3))
  end
  local pieces = {}
  for i = 1, random:integer(1, 8) do pieces[i] = random:pick(TEMPLATE_PIECES) end
  return table.concat(pieces)
end

local function write(path, ...)
  local file = assert(io.open(path, "wb"))
  assert(file:write(...))
  file:close()
end

local count = 0

-- `make_source` is given the property that the header picks.
local function add_seed(make_source)
  local header = {}
  for place = 1, input.HEADER_SIZE do header[place] = string.char(random:integer(0, 255)) end
  local source = make_source(choices[header[input.PROPERTY]:byte() % #choices + 1])
  local calls_host = source:find("half") or source:find("same") or source:find("fail")
  header[input.FUNCTIONS] = calls_host and "\1" or "\0"
  count = count + 1
  write(("%s/seed-%d"):format(folder, count), table.concat(header), source, "\1", random:pick(TEXTS), "\00112\0017")
end

-- Every name and symbol that the manual sets as code, so a new function is fuzzed as soon as it is described.
local function words_of_manual()
  local words, is_listed = {}, {}
  for _, page in ipairs(target == "template" and { "templates", "autostore" } or { target, "library" }) do
    local file = assert(io.open("docs/" .. page .. ".md", "rb"))
    for code in file:read("*a"):gsub("```.-```", ""):gmatch("`([^`]+)`") do
      for _, pattern in ipairs({ "%a[%w_]*", "%p%p?%p?" }) do
        for word in code:gmatch(pattern) do
          if not is_listed[word] then words[#words + 1], is_listed[word] = word, true end
        end
      end
    end
    file:close()
  end
  return words
end

-- Each function as in its example, and with the fuzzer's inputs for arguments.
local function add_calls()
  local inputs = target == "autostore" and { s = '"~A::s~"', n = "~A::i~" } or { s = "s", n = "i", l = "l" }
  for _, example in ipairs(examples_of(target)) do
    for changed = 0, #example.arguments do
      local call = example:with(function(argument, position) return position == changed and inputs[argument.kind] end)
      add_seed(function() return call end)
    end
  end
end

for _ = 1, 1500 do add_seed(source_for) end
if target ~= "template" then add_calls() end
local entries = {}
for i, word in ipairs(words_of_manual()) do
  entries[i] = '"' .. word:gsub('["\\]', "\\%0") .. '"\n'
end
write(folder .. ".words", table.concat(entries))
