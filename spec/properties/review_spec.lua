-- What `check` says of a decision is so, and among tests of whole numbers it misses nothing: brute force tells.
local Random = require("spec.support.random")
local expr = require("expr")

local ROUNDS = tonumber(os.getenv("SPEC_ROUNDS")) or 60

local function book_of(policy, conditions, head)
  local lines = { head or "", "[decision d]", "policy = " .. policy }
  for i, condition in ipairs(conditions) do
    lines[#lines + 1] = ("[rule r%d]\nwhen = %s\nvalue = %d"):format(i, condition, i % 2)
  end
  return table.concat(lines, "\n")
end

local function warnings(text, dialect)
  local report, messages = expr.check(text, { book = true, dialect = dialect or "itp" }), {}
  assert.is_true(report.ok, tostring(report.problems[1]))
  for i, problem in ipairs(report.problems) do
    messages[i] = problem.message:gsub("^.-%]: ", ""):gsub("; add .*", "")
  end
  return messages
end

local function random_condition(random, depth)
  if depth == 0 or random:chance(25) then
    if random:chance(15) then return random:pick({ "p", "q" }) end
    return table.concat({ random:pick({ "a", "b", "c" }), random:pick({ "<", ">=", "=", "=", "<>" }),
      random:integer(1, 4) }, " ")
  end
  return ("(%s(%s %s %s))"):format(random:chance(15) and "Not " or "", random_condition(random, depth - 1),
    random:pick({ "And", "And", "Or" }), random_condition(random, depth - 1))
end

-- A book whose names p and q are conditions too; and for each input, the numbers of the rules that hold.
local function random_decision(random, policy)
  local names = { p = random_condition(random, 0):gsub("[pq]", "a = 2"), q = "(p Or c = 1) And b <> 3" }
  local conditions, holding = {}, {}
  for i = 1, random:integer(2, 5) do conditions[i] = random_condition(random, 2) end
  local programs = {}
  for i, condition in ipairs(conditions) do
    local written = condition:gsub("q", "(" .. names.q .. ")"):gsub("p", "(" .. names.p .. ")")
    programs[i] = assert(expr.compile(written, { dialect = "itp" }))
  end
  for point = 0, 6 ^ 3 - 1 do
    local env, rules = { a = point % 6, b = math.floor(point / 6) % 6, c = math.floor(point / 36) }, {}
    for i, program in ipairs(programs) do rules[i] = program:test(env) or nil end
    holding[#holding + 1] = { env = env, rules = rules }
  end
  return book_of(policy, conditions, ("[define]\np = %s\nq = %s"):format(names.p, names.q)), holding
end

-- The cases that agree with a warning's example.
local function cases_of(message, holding)
  local cases = {}
  for _, case in ipairs(holding) do
    local agrees = true
    for name, value in message:gmatch("(%l) is (%d)") do agrees = agrees and case.env[name] == tonumber(value) end
    if agrees then cases[#cases + 1] = case end
  end
  assert.is_true(#cases > 0, message)
  return cases
end

describe("the review of a decision", function()
  for _, policy in ipairs({ "unique", "any" }) do
    it("finds just the rules that overlap under " .. policy .. ", and only true gaps", function()
      local random, overlaps, gaps = Random.new(5), 0, 0
      for _ = 1, ROUNDS do
        local text, holding = random_decision(random, policy)
        local wanted, found = {}, {}
        for _, case in ipairs(holding) do
          for later in pairs(case.rules) do
            for earlier in pairs(case.rules) do
              if earlier < later and (policy == "unique" or (later - earlier) % 2 == 1) then wanted[later] = true end
            end
          end
        end
        for _, problem in ipairs(expr.check(text, { book = true, dialect = "itp" }).problems) do
          local earlier = tonumber(problem.message:match("overlaps .-r(%d)"))
          if earlier then
            local later = tonumber(problem.message:match("%[rule r(%d)"))
            found[later], overlaps = true, overlaps + 1
            for _, case in ipairs(cases_of(problem.message, holding)) do
              assert.is_true(case.rules[earlier] and case.rules[later], problem.message .. "\n" .. text)
            end
          elseif problem.message:find("a gap") then
            gaps = gaps + 1
            for _, case in ipairs(cases_of(problem.message, holding)) do
              assert.is_nil(next(case.rules), problem.message .. "\n" .. text)
            end
          end
        end
        assert.same(wanted, found, text)
      end
      assert.is_true(overlaps > 20 and gaps > 20, overlaps .. " overlaps and " .. gaps .. " gaps")
    end)
  end

  local GAP = "the rules leave a gap: none holds when "
  local OVERLAP = "this rule overlaps rule 'r1', but only one may hold: both hold when "
  for _, case in ipairs({
    { "micromine", { "1 <= n <= 9", "n >= 10" }, GAP .. "n is 9.5" },
    { "neon", { "n <= 0.11", "n >= 0.12" }, GAP .. "n is 0.115" },
    { "itp", { "n >= 1 And n <= 9", "n >= 10" } },
    { "neon", { "0 <= n < 10", "10 <= n < 20" } },
    { "itp", { 'c = "FI" And n < 5', 'c = "FI" And n >= 5', 'c = "SE" And n < 5' }, GAP .. 'c is "SE" and n is 5' },
    { "itp", { "a And b", "Not a" }, GAP .. "a is true and b is false" },
    { "itp", { 'c <> "FI"', 'c <> "SE"' }, OVERLAP .. 'c is "other"' },
    { "itp", { 'in_network(ip, "10.0.0.0/8")', 'in_network(ip, "10.1.0.0/16")' }, OVERLAP .. "ip is 10.1.0.0" },
    { "itp", { 'in_network(ip, "fe80::/10")', 'in_network(ip, "fe80::1")' }, OVERLAP .. "ip is fe80:0:0:0:0:0:0:1" },
    { "itp", { "hour(t) <= 12", "hour(t) >= 12" }, OVERLAP .. "hour(t) is 12" },
    { "itp", { "n * 2 > 4", "n * 2 < 6" } },
    { "itp", { 's = "a"', "length(s) = 2" } },
    { "itp", { 'contains(s, "a")', 'Not contains(s, "a") And contains(s, "ab")' } },
    { "itp", { "n <= 3", "twice >= 10" }, head = "[define]\ntwice = n * 2" },
    { "itp", { "w > 3", "w > 5" }, OVERLAP .. "w is 6", head = "[define]\nw = weight" },
  }) do
    it("of " .. table.concat(case[2], "; ") .. " #" .. case[1], function()
      assert.same({ case[3] }, warnings(book_of("unique", case[2], case.head), case[1]))
    end)
  end

  it("names the rules that hide one, also through names", function()
    assert.same({ "this rule can never be first: rule 'r1' and rule 'r2' come before it, and one of them holds "
      .. "whenever it does, as when n is 6" },
      warnings(book_of("first", { "small", "Not small", "n > 5 And n < 15" }, "[define]\nsmall = n < 10")))
  end)

  it("leaves a contradiction inside a name to that name", function()
    local messages = warnings(book_of("first", { "bad Or y = 1", "True" }, "[define]\nbad = Not (x > 1 Or x <= 1)"))
    assert.equal(1, #messages)
  end)

  it("lists the first few of a kind, and counts the rest", function()
    local conditions = {}
    for i = 1, 30 do conditions[i] = "n = 1" end
    local messages = warnings(book_of("first", conditions))
    assert.same({ 6, "of 29 rules that can never be first, only the first 5 are listed" }, { #messages, messages[1] })
  end)

  it("stays small on a chain of names that doubles", function()
    local lines = { "[define]", "d0 = a = 1 Or b = 1" }
    for i = 1, 60 do lines[#lines + 1] = ("d%d = (d%d Or c = %d) And d%d"):format(i, i - 1, i, i - 1) end
    local text = book_of("first", { "d60", "d60", "d3", "True" }, table.concat(lines, "\n"))
    assert.matches("can never be first", warnings(text)[1])
    assert.equal(0, assert(expr.book(text, { dialect = "itp" })):eval("d", { a = 0, b = 0, c = 0 }))
  end)
end)

describe("a decision", function()
  it("takes the first rule that holds, where its tests are in names", function()
    local random = Random.new(6)
    for _ = 1, ROUNDS do
      local text, holding = random_decision(random, "first")
      local book = assert(expr.book((text:gsub("\nvalue = %d", "")), { dialect = "itp" }))
      for _, case in ipairs(holding) do
        local first
        for number in pairs(case.rules) do first = math.min(first or number, number) end
        assert.equal(first and "r" .. first, (book:eval("d", case.env)), text)
      end
    end
  end)
end)
