-- Random patterns and subjects, and a check that the ways of speeding a pattern up never change its answer.
local expr = require("expr")

local patterns = {}

local LONG_S, KELVIN = "\197\191", "\226\132\170"

local ITEMS = {
  "a", "b", "ab", "abk", "s", "K", "ks", "é", "É", "漢", " ", "/", "\\.", "\\n", "\\r", "\26", LONG_S, KELVIN, ".",
  "\\d", "\\s", "\\w", "\\b", "^", "$", "\\z", "[ab]", "[Kk]", "[^a]", "[a-k]", "[]a]", "[a-]", "[[:alpha:]]",
  "[\\]b]", "[|)]", "\\x61", "\\x{61}", "\\141", "\\pL", "\\p{Lu}", "\\Qa.\\E", "\\Q\\E", "\\Q|)\\Q\\E", "\\E",
  "(?i)", "(?-i)", "(?x)", "(?s)", "(?m)", "(?#c)", "#", "{", "}", "{a}", "\\K", "\\1", "\\R", "(*ACCEPT)",
  "(*COMMIT)", "(*F)",
}
local QUANTIFIERS = { "?", "*", "+", "??", "?+", "+?", "*+", "{0}", "{2}", "{0,2}", "{1,}", "{,2}", "{ 0 }" }
local GROUPS = { "(", "(", "(?:", "(?:", "(?i:", "(?>", "(?=", "(?!", "(?<=", "(?<!", "(?<n>", "(?|" }
local LETTERS = {
  "a", "a", "b", "ab", "abk", "A", "B", "k", "K", "s", "S", "é", "É", "漢", " ", "/", ".", "1", "\n", "\r\n",
  "\255", "]", "|)", "{", "}", "-", LONG_S, KELVIN, "0123456789abcdef",
}

function patterns.pattern(random, depth)
  local parts = {}
  for i = 1, random:integer(1, 4) do
    local is_group = (depth or 0) < 2 and random:chance(25)
    parts[i] = (i > 1 and random:chance(20) and "|" or "")
      .. (is_group and random:pick(GROUPS) .. patterns.pattern(random, (depth or 0) + 1) .. ")" or random:pick(ITEMS))
      .. (random:chance(25) and random:pick(QUANTIFIERS) or "")
  end
  return table.concat(parts)
end

function patterns.subject(random)
  local parts = {}
  for i = 1, random:integer(0, 8) do parts[i] = random:pick(LETTERS) end
  return table.concat(parts)
end

local OPTIONS = { library = true }
local SOURCE = [[(matches("~A::s~", "~A::p~") ? "yes" : "no") + extract("~A::s~", "~A::p~")
  + substitute("~A::s~", "~A::p~", "<$0>")]]
local program = assert(expr.compile(SOURCE, OPTIONS))

-- Returns a function that raises an error if the pattern gives a subject another answer than PCRE2 alone does, and that
-- otherwise returns the answer. A comment in front leaves a pattern with no needs, and one that comes from an input is
-- always run with callouts. A bound one gets every short cut, and machine code after a few subjects.
function patterns.checker(pattern)
  local quick = assert(program:bind({ A = { p = pattern } }))
  return function(subject)
    local wanted = program({ A = { s = subject, p = "(?#)" .. pattern } })
    local found, err = quick({ A = { s = subject } })
    if wanted and found ~= wanted and not (err and err.kind == "limit") then
      error(("%q on %q gives %q, not %q"):format(pattern, subject, tostring(found or err), wanted))
    end
    return wanted
  end
end

return patterns
