local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local random_rules = require("spec.support.random_rules")

local function summary(report)
  local found = {}
  for i, problem in ipairs(report.problems) do found[i] = problem.rule .. " " .. problem.severity end
  return table.concat(found, ", ")
end

describe("check, on a list of rules,", function()
  it("gives every problem of every rule, in order", function()
    local report = expr.check({ "1 +", { when = "~A::n~ > 1" }, 'f(1) & g("a")', '1 + "a" > 2' }, { name = "rules" })
    assert.is_false(report.ok)
    assert.equal("1 error, 3 error, 3 error, 4 error", summary(report))
    assert.matches("^rules:1:8: there is no function 'g'", tostring(report.problems[3]))
  end)

  it("passes an empty list and a good one", function()
    assert.same({ ok = true, type = "boolean", problems = {} }, expr.check({}))
    assert.same({}, expr.check({ "~A::n~ > 1", { when = '"~A::flag~"', to = "x" } }).problems)
  end)

  it("takes an item with no source for a problem", function()
    local report = expr.check({ { when = expr.null }, { to = "x" }, 7, "~A::n~ > 1" })
    assert.equal("1 error, 2 error, 3 error", summary(report))
    assert.matches("under 'when'; found null", report.problems[1].message)
    assert.has_error(function() expr.check({ when = "YES" }) end)
  end)

  it("refuses a rule that is no condition", function()
    assert.matches("must be a condition", expr.check({ "n + 1" }, { dialect = "itp" }).problems[1].message)
    assert.equal("1 error", summary(expr.check({ "1 + 2", "~A::n~ + 0" })))
    assert.is_true(expr.check({ "n + 1" }, { dialect = "gambas" }).ok)
  end)
end)

-- The numbers of the rules that a warning names.
local function named_rules(problem)
  local numbers = {}
  for number in problem.message:gmatch("rule (%d+)") do numbers[#numbers + 1] = tonumber(number) end
  return numbers
end

-- What is said of the last rule: "holds" if it never can, the numbers of the rules that hide it, or nil.
local function fate(list, dialect, types)
  local report = expr.check(list, { dialect = dialect, library = true, types = types })
  assert.is_true(report.ok, tostring(report.problems[1]))
  for _, problem in ipairs(report.problems) do
    if problem.rule == #list and problem.message:find("never") then
      local numbers = named_rules(problem)
      return #numbers > 1 and table.concat(numbers, " ") or numbers[1] or "holds"
    end
  end
end

describe("a dead rule", function()
  for _, case in ipairs({
    { "autostore", { "~A::n~ > 50 & ~A::m~ = 1 & ~A::n~ < 10" }, "holds" },
    { "autostore", { "~A::n~ > 5 & ~A::n~ < 6" }, "holds" },
    { "autostore", { '"~A::t~" = "memo" & "~A::t~" == "Note"' }, "holds" },
    { "autostore", { '"~A::t~" = "memo" & "~A::t~" == "Memo"' }, nil },
    { "autostore", { "1 > 2" }, "holds" },
    { "autostore", { "~A::n~ > 9", "~A::n~ >= 10" }, 1 },
    { "autostore", { "~A::m~ > 9", '"~A::t~" = "STRASSE"', '~A::n~ > 1 & "~A::t~" == "Straße"' }, 2 },
    { "autostore", { '"~A::t~" == "Memo"', '"~A::t~" = "memo"' }, nil },
    { "autostore", { "YES", "~A::n~ > 1" }, 1 },
    { "itp", { 'contains(s, "a")', 'n > 1 And contains(s, "a")' }, 1 },
    { "itp", { "a = 1 Or b = 2", "(a = 1 Or b = 2) And c = 3" }, 1 },
    { "itp", { 'starts_with(p, "/api")', 'starts_with(p, "/api/v1")' }, 1 },
    { "itp", { 'starts_with(p, "/api/v1")', 'starts_with(p, "/api")' }, nil },
    { "itp", { 'in_network(ip, "10.0.0.0/8")', 'in_network(ip, "10.1.0.0/16", "10.2.3.4")' }, 1 },
    { "itp", { "n <> 5", "one_of(n, 1, 2)" }, 1 },
    { "itp", { "flag And Not flag" }, "holds" },
    { "itp", { "n > 1 And 10 / m > 1", "n > 5" }, nil },
    { "itp", { "n < 10", "n >= 10", "n > 5 And n < 15" }, "1 2" },
    { "itp", { "n < 10", "n > 10", "n > 5 And n < 15" }, nil },
    { "itp", { "n < 10", "n >= 10", "m = 1" }, "1 2" },
    { "itp", { "n < 10", "n >= 10", "Not present(n)" }, nil },
    { "itp", { "n < 10", "n >= 10", 'n = "a"' }, nil },
    { "itp", { "10 / n < 1", "10 / n >= 1", "m = 1" }, nil },
    { "itp", { "a = 1 Or b = 2", "b = 2" }, 1 },
    { "itp", { "a = 1", "b = 2", "a = 1 Or b = 2" }, "1 2" },
    { "itp", { "a And b", "Not a", "Not b And c", "c" }, "1 2 3" },
    { "itp", { "10 / m > 1 Or n = 1", "n = 1" }, nil },
    { "itp", { "10 / m > 1 Or n = 1", "10 / m > 1 Or n = 1" }, 1 },
    { "itp", { 'contains(s, "a") Or contains(s, "b")', 'contains(s, "b")' }, 1 },
    { "itp", { 'contains(s, "a")', 'Not contains(s, "a")', "Not present(s)" }, nil },
    { "itp", { 'in_network(ip, "10.0.0.0/9")', 'in_network(ip, "10.128.0.0/9")', 'in_network(ip, "10.0.0.0/8")' },
      "1 2" },
    { "itp", { "(a = 1 Or a = 2) And (a = 3 Or a > 7)" }, "holds" },
    { "gambas", { 't == "a"', 'n > 1 And t = "A"' }, 1 },
    { "gambas", { "a And b", "n > 1 And a And b" }, nil },
    { "gambas", { "n > 9007199254740992.0 And n <= 9007199254740993" }, nil },
    { "micromine", { "a > 5 & a < 6" }, nil },
    { "micromine", { "a / b <= 1", "!(a / b > 1)" }, nil },
    { "micromine", { "#a > 10 & #a < 9" }, nil },
    { "micromine", { "IN(a, 1, 2, 3)", "a = 2" }, 1 },
    { "neon", { "0 <= order.total < 100", "10 < order.total <= 99.5" }, 1 },
    { "neon", { 'c IN ["FI", "SE"] AND c NOT IN ["SE", "FI"]' }, "holds" },
    { "neon", { "(TRY f.x TRAP ObjectSubscriptException DO RETURN TRUE) AND n > 5 AND n < 1" }, nil },
    { "neon", { "o.total > 5", 'o["total"] > 6' }, 1 },
    { "neon", { "n > 5 AND n < 6" }, "holds", { n = "integer" } },
    { "neon", { "n < 5 OR n > 5", "n <> 5" }, nil, { n = "number?" } },
  }) do
    it(table.concat(case[2], "; ") .. " #" .. case[1], function()
      assert.equal(case[3], (fate(case[2], case[1], case[4])))
    end)
  end

  it("may be alive for a missing input, where that is null", function()
    local list = { "n > 5", "!(n <= 5)" }
    assert.equal(1, fate(list, "micromine"))
    assert.same({}, expr.check(list, { dialect = "micromine", missing = "empty" }).problems)
  end)

  each_dialect("is never one that can be first", function(dialect)
    local random, warnings = Random.new(9), 0
    for _ = 1, tonumber(os.getenv("SPEC_ROUNDS")) or 60 do
      local options = Random.options(dialect)
      local list, programs, dead = random_rules.list(random, options, 20, true), {}, {}
      for i, source in ipairs(list) do programs[i] = expr.compile(source, options) end
      for _, problem in ipairs(expr.check(list, options).problems) do
        if problem.message:find("can never", 1, true) then dead[#dead + 1] = problem end
      end
      warnings = warnings + #dead
      for _ = 1, 30 do
        local env = random_rules.env(random, dialect, 0)
        for _, problem in ipairs(dead) do
          local earlier, is_hidden = named_rules(problem), false
          for i = 1, problem.message:find("and others") and problem.rule - 1 or 0 do earlier[i] = i end
          for _, number in ipairs(earlier) do is_hidden = is_hidden or programs[number]:test(env) end
          if programs[problem.rule]:test(env) and not is_hidden then
            error(tostring(problem) .. "\n" .. table.concat(list, "\n"))
          end
        end
      end
    end
    assert.is_true(warnings > 100, warnings .. " warnings")
  end)

  it("is found whenever brute force finds it, among tests of whole numbers", function()
    local random, hidden = Random.new(21), 0
    local function condition(depth)
      if depth == 0 or random:chance(25) then
        return table.concat({ random:pick({ "a", "b", "c" }), random:pick({ "<", ">", "=", "=", "<>" }),
          random:integer(1, 4) }, " ")
      end
      return ("(%s(%s %s %s))"):format(random:chance(15) and "Not " or "", condition(depth - 1),
        random:pick({ "And", "And", "Or" }), condition(depth - 1))
    end
    for _ = 1, 60 do
      local list, is_first, is_dead = {}, {}, {}
      for i = 1, 25 do list[i] = condition(2) .. " And " .. condition(1) end
      local set = assert(expr.rules(list, { dialect = "itp" }))
      for point = 0, 6 ^ 3 - 1 do
        is_first[set:first({ a = point % 6, b = math.floor(point / 6) % 6, c = math.floor(point / 36) }) or ""] = true
      end
      for _, problem in ipairs(expr.check(list, { dialect = "itp" }).problems) do
        if problem.message:find("rule can never") then is_dead[problem.rule] = true end
        if #named_rules(problem) > 1 then hidden = hidden + 1 end
      end
      for i, source in ipairs(list) do assert.equal(not is_first[source], is_dead[i] or false, source) end
    end
    assert.is_true(hidden > 100, hidden .. " hidden by several")
  end)
end)

describe("what is too large to review", function()
  local ITP = { dialect = "itp" }
  local function limit_warnings(report)
    local messages = {}
    for _, problem in ipairs(report.problems) do
      if problem.kind == "limit" then messages[#messages + 1] = problem.message end
    end
    assert.is_true(report.ok)
    return table.concat(messages, "\n")
  end

  it("is said of one rule, and passes as a single source", function()
    local source, options = ("a = 1 And b = 2 Or "):rep(300) .. "c", { dialect = "itp", limits = { memory = 2e6 } }
    assert.equal("this rule is too large to compare with the others (limits.memory)",
      limit_warnings(expr.check({ source }, options)))
    assert.same({}, expr.check(source, options).problems)
  end)

  it("is said of a list that is a hard puzzle", function()
    local random, list = Random.new(3), {}
    for i = 1, 1500 do
      list[i] = ("? And ? And ? And ?"):gsub("?", function()
        return (random:chance(50) and "Not b" or "b") .. random:integer(1, 60)
      end)
    end
    assert.matches("^from here on, the list is too large[^\n]*$", limit_warnings(expr.check(list, ITP)))
  end)

  it("is not said of a long list of ordinary rules", function()
    local list = {}
    for i = 1, 5000 do list[i] = ('contains(s, "w%d") And n < %d Or v%d = 1'):format(i, i, i) end
    assert.same({}, expr.check(list, { dialect = "itp", library = true, limits = { memory = 1e6 } }).problems)
  end)
end)

describe("a condition that contradicts itself", function()
  local NEON = { dialect = "neon", library = true }
  local function warned(source)
    local problem = expr.check(source, NEON).problems[1]
    return problem and source:sub(problem.offset, problem.offset + problem.length - 1), problem and problem.message
  end

  it("is found in a single source, wherever it stands #neon", function()
    assert.same({ "22 <= hour(s) <= 6", "this condition can never hold: no value of hour(s) passes all its tests; "
      .. "if one of them is enough, join them with OR" }, { warned("22 <= hour(s) <= 6") })
    assert.equal('c = "FI" AND c = "SE"', (warned('vip OR c = "FI" AND c = "SE"')))
    assert.equal("n > 5 AND n < 3", (warned("(IF n > 5 AND n < 3 THEN 1 ELSE 2) + 1")))
    assert.equal('c <> "FI" OR c <> "SE"', (warned('vip AND (c <> "FI" OR c <> "SE")')))
    local negated, message = warned("NOT (x > 3) AND NOT (x <= 3)")
    assert.equal("NOT (x > 3) AND NOT (x <= 3)", negated)
    assert.matches("can never hold", message)
    assert.same({}, expr.check('c <> "FI" OR d <> "SE"', NEON).problems)
    assert.matches("always holds", (select(2, warned('NOT (c <> "FI" OR c <> "SE")'))))
  end)

  it("is not seen in the sound forms #neon", function()
    for _, source in ipairs({ "hour(s) >= 22 OR hour(s) <= 6", "6 <= hour(s) <= 22", "FALSE AND n > 1", "5<n<6" }) do
      assert.is_nil((warned(source)))
    end
  end)

  it("is refused under strict", function()
    local program, err = expr.compile("n > 5 And n < 3", { dialect = "itp", strict = true })
    assert.is_nil(program)
    assert.matches("can never hold", err.message)
  end)

  it("is found in a rule that can hold in another way", function()
    local problems = expr.check({ "m = 1 Or n > 5 And n < 3" }, { dialect = "itp" }).problems
    assert.same({ 1, 10 }, { #problems, problems[1].offset })
  end)
end)

describe("on a source that is too large for limits.memory,", function()
  local source, small = ("1+"):rep(5000) .. "1", { limits = { memory = 1e5 } }

  it("check stops and says so", function()
    local report = expr.check(source, small)
    assert.same({ false, 1, "limit" }, { report.ok, #report.problems, report.problems[1].kind })
    assert.is_true(expr.check(source).ok)
  end)

  it("check lists only so many problems", function()
    local problems = expr.check(("x+"):rep(400) .. "1", small).problems
    assert.same({ "name", "limit" }, { problems[1].kind, problems[#problems].kind })
    assert.is_true(#problems < 100)
  end)

  it("explain gives a limit error, and a tree that has only that", function()
    local tree, err = assert(expr.compile(source, small)):explain()
    assert.same({ "limit", 0 }, { err.kind, #tree })
    assert.equal(err, tree.error)
    assert.matches("limits.memory", tostring(tree))
    assert.equal(5001, assert(expr.compile(source)):explain().value)
  end)
end)
