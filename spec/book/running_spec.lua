-- How names and decisions run: once, in any depth, with their faults and secrets; and how they are explained.
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local function open(text, options)
  options = options or {}
  options.dialect = options.dialect or "neon"
  return assert(expr.book(text, options))
end

local function chain(first, form, count)
  local lines = { first }
  for i = 1, count do lines[i + 1] = form:gsub("@", i):gsub("%$", i - 1) end
  return table.concat(lines, "\n")
end

local function counting()
  local calls = {}
  return calls, { functions = { f = function(x)
    calls[#calls + 1] = x
    if x == "bad" then expr.raise("Bad") end
    return x
  end } }
end

describe("a name #neon", function()
  it("remembers that it has failed, and where", function()
    local calls, options = counting()
    local book = open('[define]\nn = f("bad")\nm = try(n, 1) + try(n, 2)\nk = try(n, 1) + n', options)
    assert.same({ 3, { "bad" } }, { book:eval("m"), calls })
    assert.equal(2, select(2, book:eval("k")).line)
    assert.equal(2, select(2, open(chain("[define]\nd0 = 1 / x", "d@ = try(d$, d$)", 80)):eval("d80", { x = 0 })).line)
  end)

  it("keeps its value when it is first reached in a loop", function()
    local book = open('[define]\nmark = upper(s) & "!"\n'
      .. 'all = sum(xs, x, length(upper(x) & mark) + position(mark, "!"))')
    assert.equal(27, book:eval("all", { s = "abc", xs = { "d", "e", "f" } }))
  end)

  it("may end early, as may a rule", function()
    local early = "(TRY x * 2 TRAP DynamicConversionException DO RETURN %s)"
    local book = open(("[define]\nn = %s + 1\nm = n + 100\n[decision d]\n[rule r]\nwhen = %s > 5\n[otherwise]")
      :format(early:format(7), early:format("TRUE")))
    assert.same({ m = 107, d = "r" }, book:eval({ "m", "d" }, { x = "a" }))
    assert.same({ m = 103, d = "otherwise" }, book:eval({ "m", "d" }, { x = 1 }))
  end)

  it("must have its declared type, whatever the input is", function()
    local book = open("[define]\nn: integer = x\nl: string[] = x")
    assert.same({ 2, { "a" } }, { book:eval("n", { x = 2 }), (book:eval("l", { x = { "a" } })) })
    assert.matches("must be an integer, but it is a fraction", select(2, book:eval("n", { x = 2.5 })).message)
    assert.matches("other elements", select(2, book:eval("l", { x = { 1 } })).message)
  end)

  it("is charged at each call if it has parameters", function()
    local book = open(chain("[define]\nr = f60(1)\nf0(x) = x", "f@(x) = f$(x) + f$(x)", 60),
      { limits = { steps = 9999 } })
    assert.equal("limit", select(2, book:eval("r")).kind)
  end)

  it("hides a secret that it is given as an argument, and only the secret field of a record", function()
    local book = open("[inputs]\nu.pin = secret string\nu.id = string\n[define]\nf(x) = g(x)\ng(x) = number(x)\n"
      .. "a = f(u.pin)\nb = number(u.id)")
    local env = { u = { pin = "hunter2", id = "ana" } }
    assert.not_matches("hunter2", select(2, book:eval("a", env)) .. tostring(book:get("a"):explain(env)))
    assert.matches('"ana"', select(2, book:eval("b", env)).message)
  end)

  it("takes no C stack in a long chain, of names, decisions or lists", function()
    assert.equal(5001, open(chain("[define]\nn0 = x", "n@ = n$ + 1", 5000)):eval("n5000", { x = 1 }))
    local rules = "[decision d@]"
    for i = 1, 4 do rules = rules .. ("\n[rule r%d]\nwhen = d$ = %d\nvalue = %d"):format(i, i, i) end
    assert.equal(3, open(chain("[define]\nd0 = x", rules, 1000)):eval("d1000", { x = 3 }))
    local nested = open(chain("[define]\ns0 = [x]", "s@ = [s$]", 5000) .. "\nsame = s5000 = s5000")
    assert.equal("limit", select(2, nested:eval("same", { x = 1 })).kind)
  end)

  it("is worked out anew for each row, however many names there are", function()
    local program = open(chain("[define]\nn0 = x", "n@ = n$ + 1", 100)):get({ "n40", "n100" })
    assert.same({ { n40 = 41, n100 = 101 }, { n40 = 42, n100 = 102 } }, program:map({ { x = 1 }, { x = 2 } }))
  end)

  it("lists the members of a circle, or the first of a long one", function()
    local _, err = expr.book("[define]\na = b + 1\nb = to\n[decision d]\n[rule r]\nwhen = a > 1\nto = 1",
      { dialect = "neon" })
    assert.matches("a -> b -> to -> a", err.message, 1, true)
    _, err = expr.book(chain("[define]\nn0 = n99 + 1", "n@ = n$ + 1", 99), { dialect = "neon" })
    assert.matches("n0 %-> n99 %-> n98 .* %.%.%. %-> n0", err.message)
  end)
end)

describe("a decision", function()
  local function fees(policy, dialect)
    return open("[decision d]\npolicy = " .. policy .. '\n[rule a]\nwhen = n > 1\nfee = n\ntag = "x"\n'
      .. '[rule b]\nwhen = n > 2\nfee = 2\ntag = "y"\n[rule c]\nwhen = n > 3\ntag = "x"',
      { dialect = dialect, variables = true })
  end

  each_dialect("combines its outputs", function(dialect)
    local function outcome(policy, n) return (fees(policy, dialect):eval({ "d", "fee" }, { n = n })) end
    assert.same({ d = { "a", "b", "c" }, fee = { 5, 2 } }, outcome("all", 5))
    assert.same({ d = 3, fee = 2 }, outcome("count", 5))
    assert.same({ d = { "a", "b" }, fee = 2 }, outcome("min", 3))
    assert.same({ d = {} }, outcome("max", 0))
    assert.same({ d = "b", fee = 2 }, outcome("priority\norder = 2, 5", 5))
    assert.same({ d = { "b", "a", "c" }, fee = { 2, 5 } }, outcome("all\norder = 2, 5", 5))
    assert.equal('["x", "y"]', fees("all", dialect):get("tag"):text({ n = 3 }))
    assert.equal("y", fees("max", dialect):eval("tag", { n = 3 }))
    assert.matches("rule 'a' gives is not in",
      select(2, fees("priority\norder = 2", dialect):eval("d", { n = 5 })).message)
  end)

  it("refuses at once what its policy cannot take #neon", function()
    local function refusal(settings)
      local text = "[decision d]\n" .. settings .. '\n[rule a]\nwhen = x\nv = "p"'
      return select(2, expr.book(text, { dialect = "neon" })).message
    end
    assert.matches("needs numbers", refusal("policy = sum"))
    assert.matches("not in the decision's order", refusal("policy = priority\norder = q"))
    local book = open("[decision d]\npolicy = sum\n[rule a]\nwhen = TRUE\nv = x")
    assert.equal("type", select(2, book:eval("v", { x = "a" })).kind)
  end)

  it("leaves out a rule that lacks an output, but not one whose output is undecided #neon", function()
    for _, policy in ipairs({ "sum", "min", "max", "count", "all" }) do
      local book = open("[decision e]\n[rule a]\nwhen = x\nfee = 1\n[decision d]\npolicy = " .. policy
        .. "\n[rule a]\nwhen = TRUE\nv = fee\n[rule b]\nwhen = TRUE\nw = 2")
      assert.same(policy == "all" and { 1 } or 1, book:eval("v", { x = true }))
      local _, err = book:eval("v", { x = false })
      assert.equal("value", err.kind)
      assert.matches("one 'v' is undecided, since no rule holds in [decision e]", err.message, 1, true)
    end
  end)

  it("finds the greatest of dates, but does not order numerals as text #neon", function()
    local book = open("[decision d]\npolicy = max\n[rule a]\nwhen = TRUE\nv = x\n[rule b]\nwhen = TRUE\nv = y")
    assert.equal("2026-10-01", book:eval("v", { x = "2026-10-01", y = "2026-09-01" }))
    assert.equal("type", select(2, book:eval("v", { x = "10", y = "9" })).kind)
  end)

  it("works out only the outputs that are needed, and each once #neon", function()
    local calls, options = counting()
    local book = open("[decision d]\npolicy = any\n[rule a]\nwhen = n > 1\nv = f(1)\n[rule b]\nwhen = n > 2\nv = f(1)",
      options)
    assert.same({ "a", 0 }, { book:eval("d", { n = 2 }), #calls })
    assert.same({ 1, 2 }, { book:eval("v", { n = 3 }), #calls })
  end)

  it("has its own parameters at each call, also where one output uses another #neon", function()
    local book = open(chain("[define]\nprices = map(skus, s, gross(s))\n[decision item(sku)]",
      '[rule r@]\nwhen = upper(sku) = "S@"\nnet = @\ngross = net("s1") * 100 + net(sku)', 9))
    assert.same({ 103, 109, 101 }, book:eval("prices", { skus = { "s3", "S9", "s1" } }))
  end)

  it("is traced with the rules of all its calls #neon", function()
    local book = open("[define]\nr = v(9) + v(2) + v(1)\n[decision d(n)]\n[rule a]\nwhen = n = 1\nv = 10\n"
      .. "[rule b]\nwhen = n = 2\nv = 20\n[otherwise]\nv = 0")
    local step = book:trace("r").steps[1]
    assert.same({ "v", "a, b, otherwise", "10" }, { step.name, step.rule, step.text })
  end)

  it("asks the host nothing for its index that the rules would not #neon", function()
    local calls, options = counting()
    local book = open(chain("[define]\nkind = f(k)\n[decision d]", "[rule r@]\nwhen = on AND kind = @", 9), options)
    assert.same({ "undecided", 0 }, { select(2, book:eval("d", { on = false, k = 7 })).kind, #calls })
    assert.same({ "r7", 1 }, { book:eval("d", { on = true, k = 7 }), #calls })
  end)

  it("is reviewed as its policy has it #neon", function()
    local function warning(settings, second)
      local problems = expr.check("[decision d]\n" .. settings .. "\n[rule a]\nwhen = n > 5\nv = 1\n"
        .. "[rule b]\nwhen = n > 1\nv = " .. second .. "\n[otherwise]\nv = 1",
        { book = true, dialect = "neon" }).problems
      return problems[1] and problems[1].message or "none"
    end
    assert.equal("none", warning("policy = first", 2))
    assert.equal("none", warning("policy = any", "1.0"))
    assert.matches("rule 'a'", warning("policy = any", 2))
    assert.matches("rule 'a'", warning("policy = unique", 1))
    assert.matches("never", warning("policy = priority\norder = 2, 1", 2))
  end)
end)

describe("the explanation of a name #neon", function()
  it("labels names and LETs, and shows the rules that were tried in the last call", function()
    local book = open([[
[define]
total = LET both: Number := sum(xs, x, fee(x))
  both * rate
rate = 2
[decision fee(n)]
[rule small]
when = n < 5
value = 1
[otherwise]
value = n
]])
    assert.equal([[
total                                           => 20
`- LET both: Number := ... fee(x)) both * rate  => 20
   |- both := sum(xs, x, fee(x))                => 10
   |  |- xs                                     => [1, 9]
   |  |- x                                      => 9
   |  `- fee(x)                                 => 9
   |     |- x                                   => 9
   |     |- [decision fee]                      => [otherwise]
   |     |  `- [rule small]                     => FALSE
   |     |     `- n < 5                         => FALSE
   |     |        |- n                          => 9
   |     |        `- 5
   |     `- n                                   => 9
   `- both * rate                               => 20
      |- both                                   => 10
      `- rate                                   => 2
         `- 2
]], tostring(book:get("total"):explain({ xs = { 1, 9 } })) .. "\n")
  end)

  it("has a line for each of several names, and for one that is undecided", function()
    local book = open("[decision d]\n[rule r]\nwhen = x\nv = 1")
    assert.equal([[
(names)             => (below)
|- d                => (undecided)
|  `- [decision d]  => (none)
|     `- [rule r]   => FALSE
|        `- x       => FALSE
`- v                => (undecided)]], tostring(book:get({ "v", "d" }):explain({ x = false })))
    assert.equal("undecided", book:get("v"):explain({ x = false }).error.kind)
    assert.equal("(undecided)", book:trace("v", { x = false }).steps[1].text)
  end)

  it("is refused if the book is too large for it", function()
    local book = open(chain("[define]\nn0 = x", "n@ = n$ + 1", 2000), { limits = { memory = 100000 } })
    assert.equal("limit", select(2, book:get("n2000"):explain({ x = 1 })).kind)
  end)
end)
