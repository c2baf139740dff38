-- What `check` says of a table; and random tables, whose answers and warnings are held against brute force.
local Random = require("spec.support.random")
local expr = require("expr")
local support = require("spec.tables.support")

local FLOATS = { dialect = "micromine" }
local UNIQUE, ELSE = "policy = unique\n", "\n[otherwise]"

describe("the review of a table", function()
  local function gap(example)
    return "1: there is a gap: no row matches when " .. example .. "; add a row, or an [otherwise]"
  end
  local function overlap(example)
    return "3: row 3 overlaps row 2: both match when " .. example .. ", and the policy is unique"
  end
  local function hidden(example)
    return "3: row 3 can never be taken, since row 2 matches all that it does, and comes first, as when " .. example
  end

  for _, case in ipairs({
    { "whole numbers that touch", UNIQUE .. "when A: integer = x", "1..9\n10..49\n>=50" },
    { "days that touch", UNIQUE .. "when A: date = x", "<=2026-02-28\n>=2026-03-01" },
    { "nothing beyond the bounds", "when A: number = x", "(0..10)\n[10..20)" },
    { "no gap beside a key", "key A: integer = x", "1\n3" },
    { "no gap above an otherwise", "when A: integer = x" .. ELSE, "1\n3" },
    { "nothing where all rows count", "policy = all\nwhen A: integer = x", "1\n1\n3" },
    { "a last row that only a blank reaches", "when A: integer = x", "<5\n>=5\n-" },
    { "a gap of fractions", "when A: number = x", "1..9\n>=10", gap("x is 9.5") },
    { "a small gap", "when A: number = x", "<=0.0001\n>=0.0002", gap("x is 0.00015") },
    { "a gap of one value", "when A: number = x", "<-2.5\n>-2.5", gap("x is -2.5") },
    { "a gap of days", "when A: date = x", "<=2028-02-28\n>=2028-03-01", gap('x is "2028-02-29"') },
    { "a gap of versions", "when A: version = x", "<=1.9\n>=2", gap('x is "1.9.1"') },
    { "a gap among strings", "when A = x", "not(FI, SE)\nSE", gap('x is "FI"') },
    { "an overlap", UNIQUE .. "when A: integer = x", "1..10\n10..49", overlap("x is 10") },
    { "one with no low end", UNIQUE .. "when A: number = x", "<5\n<7.5", overlap("x is 4") },
    { "one with no high end", UNIQUE .. "when A: number = x", ">5\n>7.5", overlap("x is 8") },
    { "one of exceptions", UNIQUE .. "when A = x" .. ELSE, "not(a)\nnot(b)", overlap('x is "other"') },
    { "one of blanks", UNIQUE .. "when A: boolean = x", "not(yes)\nnot(no)", overlap("x is blank") },
    { "one of networks", UNIQUE .. "when A: network = x", "fd00::/8\nfd00:1::/32", overlap('x is "fd00:1::"') },
    { "a wider prefix", "when A = x", "A*\nAB*", hidden('x is "ABx"') },
    { "a narrower prefix", "when A = x", "AB*\nA*" },
    { "a domain above", "when A: domain = x", "example.com\na.example.com", hidden('x is "a.example.com"') },
    { "a shorter phrase", "when A: phrase = x", "Berg\nBerg & Dahl", hidden('x is "Berg & Dahl"') },
    { "no phrase behind an exception", "when A: phrase = x" .. ELSE, "not(late)\ndue" },
    { "two halves of a network", "when A: network = x", "10.0.0.0/9, 10.128.0.0/9\n10.0.0.0/8",
      hidden('x is "10.0.0.0"') },
    { "rows that hide one together", "when A: integer = x", "<10\n>=10\n5..15",
      "4: row 4 can never be taken, since rows 2 and 3 match all that it does, and come first, as when x is 5" },
    { "a key given twice", "key A = x", "a\nb\nA",
      '4: row 4 can never be taken, since its key is given twice: row 2 is taken when x is "a"' },
    { "a pattern given twice #patterns", "key A: pattern = x", "a+\na*\na+",
      '4: row 4 can never be taken, since its key is given twice: row 2 is taken when x is a match for "a+"' },
  }) do
    it("finds " .. case[1], function()
      assert.same({ case[4] }, support.messages(case[2], "A\n" .. case[3], FLOATS))
    end)
  end

  it("takes two columns on one subject together", function()
    local entries = UNIQUE .. "when From: integer = x\nwhen To: integer = x"
    assert.same({}, support.messages(entries, "From,To\n>=1,<=9\n>=10,<=19"))
    assert.same({ "2: row 2 can never be taken, since nothing matches it" },
      support.messages(entries, "From,To\n>=9,<=1"))
  end)

  it("does not promise that subjects which share an input can differ", function()
    assert.same({ overlap("x is 1 and x + 1 is 5, if these can be so together") },
      support.messages(UNIQUE .. "when A: integer = x\nwhen B: integer = x + 1", "A,B\n1,-\n-,5"))
  end)

  it("lets rows overlap under `any` while their outputs agree", function()
    local entries = "policy = any\nwhen A: integer = x\ngive b: number = B"
    assert.same({}, support.messages(entries, "A,B\n1..5,2\n5..9,2.00", FLOATS))
    assert.same({ "3: row 3 overlaps row 2: both match when x is 5, and their outputs differ" },
      support.messages(entries, "A,B\n1..5,2\n5..9,3", FLOATS))
  end)

  it("goes by the order under `priority`", function()
    local entries = "policy = priority\norder = deny, allow\nwhen A: integer = x\ngive b = B"
    assert.same(
      { "2: row 2 can never be taken, since row 3 matches all that it does, and ranks first, as when x is 1" },
      support.messages(entries, "A,B\n1,allow\n1..2,deny"))
  end)

  it("warns of an output that the order lacks", function()
    assert.same({ "3: row 3 has a first output that 'order' does not list" },
      support.messages("policy = priority\norder = deny\nkey A = x\ngive b = B", "A,B\na,deny\nb,Deny\nc,"))
  end)

  it("lists the first few, and counts the rest", function()
    local messages = support.messages("key A = x", "A\n" .. ("a\n"):rep(30))
    assert.same({ 6, "7: in [table t], 24 more of its rows can never be taken" }, { #messages, messages[6] })
  end)

  it("warns of a table with no rows", function()
    assert.same({ "1: the table has no rows" }, support.messages("when A: integer = x", "A\n"))
  end)

  it("says so if the table is too large, and does not fail", function()
    local lines = { "A" }
    for i = 1, 300 do lines[i + 1] = ("a"):rep(i) .. "*" end
    local file, options = table.concat(lines, "\n"), { limits = { steps = 5000 }, strict = true }
    local problems = support.problems("when A = x", file, options)
    assert.is_not_nil(support.load("when A = x", file, options))
    assert.same({ 1, "warning" }, { #problems, problems[1].severity })
    assert.matches("too large to review", problems[1].message)
  end)
end)

-- ---- Brute force
--
-- Each kind makes random items, as text and as a Lua function, and lists enough subjects to tell any two rows apart.

local BLANK = expr.null

local function ordered(step)
  local subjects = { BLANK }
  for x = -1, 6, step do subjects[#subjects + 1] = x end
  return { subjects = subjects, is_exact = true, item = function(random)
    local a, b = random:integer(0, 3), random:integer(1, 2)
    return random:pick({
      { ("%d"):format(a), function(x) return x == a end },
      { ("<%d"):format(a), function(x) return x < a end },
      { (">=%d"):format(a), function(x) return x >= a end },
      { (">%d"):format(a), function(x) return x > a end },
      { ("%d..%d"):format(a, a + b), function(x) return x >= a and x <= a + b end },
      { ("[%d..%d)"):format(a, a + b), function(x) return x >= a and x < a + b end },
    })
  end }
end

-- All the texts of up to four of these parts.
local function texts(parts, gap)
  local all, longest = { BLANK }, { "" }
  for _ = 1, 4 do
    local longer = {}
    for _, start in ipairs(longest) do
      for _, part in ipairs(parts) do longer[#longer + 1] = start == "" and part or start .. gap .. part end
    end
    for _, text in ipairs(longer) do all[#all + 1] = text end
    longest = longer
  end
  return all
end

local function spelt(gap, forms)
  return { subjects = texts({ "a", "b", "x" }, gap), item = function(random)
    local stem = random:pick({ "a", "b", "a" .. gap .. "b", "b" .. gap .. "a" })
    local form = random:pick(forms)
    local pattern = form[2]:format((stem:gsub("%.", "%%.")))
    return { form[1]:format(stem), function(x) return (gap .. x .. gap):find(pattern) ~= nil end }
  end }
end

local KINDS = {
  integer = ordered(1),
  number = ordered(0.5),
  exact = spelt("", { { "%s", "^%s$" } }),
  string = spelt("", { { "%s", "^%s$" }, { "%s*", "^%s" }, { "*%s", "%s$" }, { "*%s*", "%s" } }),
  phrase = spelt(" ", { { "%s", " %s " } }),
  domain = spelt(".", { { "%s", "%%.%s%%.$" } }),
}
KINDS.exact.subjects, KINDS.exact.is_exact = { BLANK, "a", "b", "ab", "ba", "x" }, true
local KIND_NAMES = { "integer", "number", "exact", "string", "phrase", "domain" }

local function random_cell(random, kind)
  if random:chance(20) then return "-", function() return true end end
  local items, words, is_negated, has_blank = {}, {}, random:chance(20), random:chance(10)
  for i = 1, random:integer(1, 2) do
    items[i] = KINDS[kind].item(random)
    words[i] = items[i][1]
  end
  words[#words + 1] = has_blank and '""' or nil
  return (is_negated and "not(%s)" or "%s"):format(table.concat(words, ", ")), function(x)
    local has = x == BLANK and has_blank
    for _, item in ipairs(items) do has = has or x ~= BLANK and item[2](x) end
    return has ~= is_negated
  end
end

-- Two columns, which may have one subject. `matches(env)` gives the labels of the rows that match.
local function random_table(random)
  local is_twin = random:chance(25)
  local first = random:pick(KIND_NAMES)
  local second = is_twin and first or random:pick({ "integer", "number", "exact" })
  local lines, tests, envs = { "A,B,C" }, {}, {}
  for row = 2, random:integer(2, 14) do
    local a, test_a = random_cell(random, first)
    local b, test_b = random_cell(random, second)
    lines[row] = support.quoted(a) .. "," .. support.quoted(b) .. "," .. row
    tests[row] = function(env) return test_a(env.x) and test_b(env[is_twin and "x" or "y"]) end
  end
  for _, x in ipairs(KINDS[first].subjects) do
    for _, y in ipairs(is_twin and { BLANK } or KINDS[second].subjects) do envs[#envs + 1] = { x = x, y = y } end
  end
  return {
    entries = ("when A: %s = x\nwhen B: %s = %s\ngive c: integer = C"):format(first, second, is_twin and "x" or "y"),
    csv = table.concat(lines, "\n"), last_row = #lines, envs = envs, is_exact = KINDS[first].is_exact,
    matches = function(env)
      local rows = {}
      for row = 2, #lines do rows[#rows + 1] = tests[row](env) and row or nil end
      return rows
    end,
  }
end

-- The inputs that a warning gives as its example. Any value will do for the others.
local function example_in(message)
  local env = { x = BLANK, y = BLANK }
  for name, text in message:gmatch(' ([xy]) is "([^"]*)"') do env[name] = text end
  for name, whole, half in message:gmatch(" ([xy]) is (%-?%d+)%.?(5?)") do
    env[name] = tonumber(whole) + (half == "" and 0 or whole:find("-") and -0.5 or 0.5)
  end
  return env
end

local function has(list, wanted)
  for _, each in ipairs(list) do
    if each == wanted then return true end
  end
  return false
end

-- SPEC_TABLES asks for a longer run.
local function for_random_tables(try)
  for seed = 1, tonumber(os.getenv("SPEC_TABLES") or 60) do
    local sample = random_table(Random.new(seed))
    local is_sound, why = pcall(try, sample)
    if not is_sound then error(("%s\n%s\n%s"):format(tostring(why), sample.entries, sample.csv), 0) end
  end
end

describe("a random table", function()
  it("takes the rows that its cells say", function()
    for_random_tables(function(sample)
      local first = support.open(sample.entries, sample.csv, FLOATS)
      local total = support.open("policy = sum\n" .. sample.entries, sample.csv, FLOATS)
      for _, env in ipairs(sample.envs) do
        local rows, sum = sample.matches(env), 0
        for _, row in ipairs(rows) do sum = sum + row end
        local is_right = first:eval("c", env) == rows[1] and total:eval("c", env) == sum
        if not is_right then error(tostring(env.x) .. ", " .. tostring(env.y)) end
      end
    end)
  end)

  it("is warned of only for dead rows and real gaps; and, unless items are sought, for each dead row", function()
    local seen = { dead = 0, gaps = 0 }
    for_random_tables(function(sample)
      local is_taken, unreported = {}, 0
      for _, env in ipairs(sample.envs) do is_taken[sample.matches(env)[1] or 0] = true end
      for row = 2, sample.last_row do unreported = unreported + (is_taken[row] and 0 or 1) end
      for _, problem in ipairs(support.problems(sample.entries, sample.csv, FLOATS)) do
        local message = problem.message
        if message:find("^row %d+ can never") then
          assert(not is_taken[problem.row], message)
          assert(not message:find("as when") or has(sample.matches(example_in(message)), problem.row), message)
          seen.dead, unreported = seen.dead + 1, unreported - 1
        elseif message:find("^there is a gap") then
          assert(#sample.matches(example_in(message)) == 0, message)
          seen.gaps = seen.gaps + 1
        else
          unreported = unreported - (message:match("(%d+) more of its rows") or 0)
        end
      end
      assert(unreported == 0 or unreported > 0 and not sample.is_exact, "the count of dead rows is wrong")
    end)
    assert.is_true(seen.dead > 20 and seen.gaps > 20)
  end)

  it("is warned of only for real overlaps; and, unless items are sought, for each", function()
    for_random_tables(function(sample)
      local clashes, unreported = {}, 0
      for _, env in ipairs(sample.envs) do
        for i, row in ipairs(sample.matches(env)) do clashes[row] = clashes[row] or i > 1 end
      end
      for _, does in pairs(clashes) do unreported = unreported + (does and 1 or 0) end
      for _, problem in ipairs(support.problems(UNIQUE .. sample.entries, sample.csv, FLOATS)) do
        local message = problem.message
        local other = tonumber(message:match("^row %d+ overlaps row (%d+)") or "")
        local rows = sample.matches(example_in(message))
        assert(not other or has(rows, other) and has(rows, problem.row), message)
        unreported = unreported - (other and 1 or message:match("(%d+) more of its rows overlap") or 0)
      end
      assert(unreported == 0 or not sample.is_exact, "the count of overlaps is wrong")
    end)
  end)
end)
