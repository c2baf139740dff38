local Random = require("spec.support.random")
local expr = require("expr")
local patterns = require("spec.support.random_patterns")

describe("what a pattern needs #patterns", function()
  it("never changes its answer", function()
    local random, counts = Random.new(11), { yes = 0, no = 0 }
    for _ = 1, 2500 do
      local check = patterns.checker((random:chance(25) and "(?i)" or "") .. patterns.pattern(random))
      for _ = 1, 12 do
        local answer = (check(patterns.subject(random)) or ""):match("^yes") and "yes" or "no"
        counts[answer] = counts[answer] + 1
      end
    end
    assert.is_true(counts.yes > 5000 and counts.no > 5000)
  end)
end)

describe("a pattern that a set's index has not seen #patterns", function()
  it("is still ruled out by what it needs", function()
    local list = { [9] = 'f() & matches("~A::s~", "(a+)+xyz.")' }
    for i = 1, 8 do list[i] = ('matches("~A::s~", "word%d.")'):format(i) end
    local set = assert(expr.rules(list, { library = true, functions = { f = function() return true end } }))
    assert.same({ {} }, { set:all({ A = { s = ("a"):rep(60) .. " zz" } }) })
  end)
end)

describe("a pattern's machine code #patterns", function()
  it("tries a repeat again after a group has given something back", function()
    for _, pattern in ipairs({ "((?:b|)a|)c*?\\w", "(?:a|){2}c*(c?|\\b|)a" }) do
      local check = patterns.checker(pattern)
      for _ = 1, 20 do assert.matches("^yes", check("a")) end
    end
  end)
end)

describe("a pattern's gist #patterns", function()
  local STARTS = { "", "", "", "(?i)", "^.{0,3}", "^.{0,5}?", "(?i)^.*", "^.?", "^.{1,3}", "^", ".*" }
  local ITEMS = { "a", "b", "B", ".", "\\w", "\\|", "\\)", "[ab]", "[]a]", "[^]a]", "[|)]", "[\\]b]", "\\b", "^", "$" }
  local REPEATS = { "", "", "", "", "?", "*", "*?", "+", "{0,2}", "{0,1}?", "{0,}", "{2}", "{0}" }
  local LETTERS = { "a", "a", "b", "b", "B", "c", " ", "|", ")", "]", "\n", "\r" }

  local function sequence(random, depth)
    local parts = {}
    for i = 1, random:integer(1, 3) do
      local item = depth < 2 and random:chance(35)
        and random:pick({ "(", "(?:" }) .. sequence(random, depth + 1) .. random:pick({ ")", ")", "|)" })
        or random:pick(ITEMS)
      parts[i] = (i > 1 and random:chance(15) and "|" or "") .. item .. random:pick(REPEATS)
    end
    return table.concat(parts)
  end

  it("never changes its answer", function()
    local random, counts = Random.new(12), { yes = 0, no = 0 }
    for _ = 1, 600 do
      local check = patterns.checker(random:pick(STARTS) .. sequence(random, 0) .. random:pick({ "a", "\\w", "" }))
      for _ = 1, 40 do
        local letters = {}
        for i = 1, random:integer(1, 7) do letters[i] = random:pick(LETTERS) end
        local answer = (check(table.concat(letters)) or ""):match("^yes") and "yes" or "no"
        counts[answer] = counts[answer] + 1
      end
    end
    assert.is_true(counts.yes > 5000 and counts.no > 5000)
  end)
end)
