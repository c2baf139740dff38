local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

describe("a rule set", function()
  local list = {
    { when = '"~A::t~" = "invoice" & ~A::n~ > 10', to = "big" },
    '"~A::t~" == "memo"',
    { when = '"~A::t~" = "INVOICE"', to = "any" },
  }
  local set = assert(expr.rules(list))

  it("gives the host's own items, in list order", function()
    local env = { A = { t = "Invoice", n = 11 } }
    local all, errors = set:all(env)
    assert.is_true(#all == 2 and all[1] == list[1] and all[2] == list[3])
    assert.is_nil(errors)
    assert.equal(list[1], set:first(env))
    assert.equal(list[2], set:first({ A = { t = "memo" } }))
    assert.is_nil(set:first({ A = { t = "x" } }))
  end)

  it("may be empty", function()
    assert.same({}, assert(expr.rules({})):all())
    assert.is_nil(assert(expr.rules({})):first())
  end)

  it("does not follow later changes to the list", function()
    local changing = { "YES" }
    local kept = assert(expr.rules(changing))
    changing[1] = nil
    assert.equal("YES", kept:first())
  end)

  it("reports a rule that fails, and goes on; first stops at its match", function()
    local failing = assert(expr.rules({ "1 / ~A::n~ > 0", "~A::n~ == 0", '"maybe"' }))
    local match, errors = failing:first({ A = { n = 0 } })
    assert.same({ "~A::n~ == 0", 1, 1, "value" }, { match, #errors, errors[1].rule, errors[1].kind })
    errors = select(2, failing:all({ A = { n = 0 } }))
    assert.same({ 2, 3, "type" }, { #errors, errors[2].rule, errors[2].kind })
  end)

  it("stops at the first error, and then gives no rule, if it is asked to", function()
    local stopping = assert(expr.rules({ "~A::n~ < 5", "1 / ~A::n~ > 0", "~A::gone~", "YES" }, { errors = "stop" }))
    local matches, errors = stopping:all({ A = { n = 0 } })
    assert.same({ {}, 1, 2 }, { matches, #errors, errors[1].rule })
    assert.same({ "~A::n~ < 5" }, { stopping:first({ A = { n = 0 } }) })
    local match
    match, errors = stopping:first({ A = { n = 9 } })
    assert.same({ nil, 1, 3 }, { match, #errors, errors[1].rule })
  end)

  it("puts a rule's name in its errors", function()
    local named = { { name = "ratio", when = "1 / ~A::n~ > 0" } }
    local _, errors = assert(expr.rules(named, { name = "gate" })):first({ A = { n = 0 } })
    assert.matches("^gate:1:3: in the rule 'ratio': .*zero.*\n  1 / ~A::n~ > 0\n    %^$", "" .. errors[1])
    named[1].when = "1 +"
    assert.matches("^in the rule 'ratio': ", select(2, expr.rules(named)).message)
    assert.matches("^in the rule 'ratio': ", expr.check(named).problems[1].message)
  end)

  it("names the rule that does not compile", function()
    local none, err = expr.rules({ "YES", "1 +" })
    assert.same({ nil, 2, "syntax" }, { none, err.rule, err.kind })
  end)

  it("asks for each input once, even one that fails", function()
    local rules, calls = {}, 0
    for i = 1, 100 do rules[i] = "~A::n~ > " .. i .. ' | "~A::bad~" = ""' end
    local matches, errors = assert(expr.rules(rules)):all({ A = function(name)
      calls = calls + 1
      return assert(name == "n") and 51
    end })
    assert.same({ 50, 50, 2 }, { #matches, #errors, calls })
  end)

  it("gives each rule its own limits", function()
    local rules = {}
    for i = 1, 50 do rules[i] = ("Len(Space(n + %d)) > 0"):format(i == 25 and 100000 or 0) end
    local options = { dialect = "gambas", limits = { memory = 100000 } }
    local matches, errors = assert(expr.rules(rules, options)):all({ n = 60000 })
    assert.same({ 49, 1, 25, "limit" }, { #matches, #errors, errors[1].rule, errors[1].kind })
  end)

  it("lets several rules append to a text that they share", function()
    local rules, env = { 's & s & s & "a" = t & "a"', 's & s & s & "b" = t & "b"' }, { s = "xy", t = "xyxyxy" }
    assert.same({ rules }, { assert(expr.rules(rules, { dialect = "gambas" })):all(env) })
  end)

  it("charges a shared term to the first rule that reaches it, and to no other", function()
    local rules = { "Len(UCase(s)) > 0", "Len(UCase(s)) + Len(LCase(s)) > 0" }
    local options, env = { dialect = "gambas", limits = { memory = 15000 } }, { s = ("x"):rep(10000) }
    assert.equal("limit", select(2, expr.eval(rules[2], env, options)).kind)
    assert.same({ rules }, { assert(expr.rules(rules, options)):all(env) })
  end)

  it("works a large shared term out once", function()
    local rules = {}
    for i = 1, 50 do rules[i] = ("Left(UCase(s), %d) = t"):format(i) end
    local shared, env = assert(expr.rules(rules, { dialect = "gambas" })), { s = ("x"):rep(1000000), t = "XX" }
    collectgarbage()
    collectgarbage("stop")
    local before = collectgarbage("count")
    local matches = shared:all(env)
    local kibibytes = collectgarbage("count") - before
    collectgarbage("restart")
    assert.same({ rules[2] }, matches)
    assert.is_true(kibibytes < 3000, kibibytes .. " KiB")
  end)

  it("places the failure of a shared format's operand in each rule #neon", function()
    local formats = { [["\(number(s):.2f) a" = ""]], [["\(number(s):.2f) b" = ""]] }
    local _, errors = assert(expr.rules(formats, { dialect = "neon", library = true })):all({ s = "x" })
    assert.same({ 4, 4 }, { errors[1].column, errors[2].column })
  end)

  it("gives a remembered failure to each rule, at its own place #neon", function()
    local rules = { "o.totl > 1", "2 < o.totl", 'TRUE AND o["totl"] > 3', "gone = 1", "1 + gone = 2" }
    local options, env = { dialect = "neon" }, { o = { total = 1 } }
    local _, errors = assert(expr.rules(rules, options)):all(env)
    for i, rule in ipairs(rules) do
      assert.equal(tostring(select(2, expr.eval(rule, env, options))), tostring(errors[i]))
    end
  end)

  it("pastes tags into each rule when it is asked to", function()
    local pasting = assert(expr.rules({ "1 ~A::op~ 2", "2 ~A::op~ 1", "~A::op~" }, { tags = "text" }))
    local matches, errors = pasting:all({ A = { op = ">" } })
    assert.same({ { "2 ~A::op~ 1" }, 3 }, { matches, errors[1].rule })
  end)
end)

describe("a batch", function()
  local rows = { { Au = 1 }, { Au = 3 }, { Au = 5 } }
  local function compile(source, dialect, limits)
    return assert(expr.compile(source, { dialect = dialect or "micromine", variables = true, limits = limits }))
  end

  each_dialect("filters to the rows themselves, and maps", function(dialect)
    local kept = compile("Au > 2", dialect):filter(rows)
    assert.is_true(#kept == 2 and kept[1] == rows[2] and kept[2] == rows[3])
    assert.same({ 2, 6, 10 }, compile("Au * 2", dialect):map(rows))
    assert.same({}, compile("Au", dialect):map({}))
  end)

  it("keeps a place for false and for null", function()
    assert.same({ false, true, true }, compile("Au > 2"):map(rows))
    assert.same({ expr.null, 1.5, 1.25 }, compile("Au / (Au - 1)"):map(rows))
  end)

  it("numbers Micromine's records", function()
    assert.same({ 1, 6, 15 }, compile("[Au] * [#record]"):map(rows))
  end)

  it("names the row at fault", function()
    local none, err = compile("Au > 2"):filter({ rows[1], {} })
    assert.same({ nil, 2, "name" }, { none, err.row, err.kind })
    none, err = compile("1"):map({ {}, {}, "row" })
    assert.same({ nil, 3, "type" }, { none, err.row, err.kind })
  end)

  it("reads rows that come through __index and __len, and asks anew for each", function()
    local asked = 0
    local row = setmetatable({}, { __index = function() asked = asked + 1; return asked end })
    local many = setmetatable({}, { __index = function() return row end, __len = function() return 300 end })
    local values = compile("Au + Au"):map(many)
    assert.same({ 300, 2, 600 }, { #values, values[1], values[300] })
    assert.equal("host", select(2, compile("1"):map(setmetatable({}, { __len = error }))).kind)
  end)

  it("gives each row its own limits", function()
    local many = {}
    for i = 1, 500 do many[i] = { n = 9000 } end
    local program = compile("Len(Space(n))", "gambas", { memory = 10000 })
    assert.equal(500, #program:map(many))
    many[400].n = 11000
    assert.equal(400, select(2, program:map(many)).row)
  end)

  it("skips a row for NEXT FOR, and ends for EXIT FOR #neon", function()
    local mixed = { { n = 1 }, { n = "x" }, { n = 3 } }
    local form = "(TRY n * 2 TRAP DynamicConversionException DO %s FOR)"
    assert.same({ 2, 6 }, compile(form:format("NEXT"), "neon"):map(mixed))
    assert.same({ 2 }, compile(form:format("EXIT"), "neon"):map(mixed))
    assert.same({ mixed[3] }, compile(form:format("NEXT") .. " > 2", "neon"):filter(mixed))
  end)
end)

describe("what a set has read #neon", function()
  local env = { o = {} }
  local options = { dialect = "neon", library = true, functions = { set = function(n)
    env.n, env.o.total = n, n
    return true
  end } }

  it("stays as it was, whatever a host function changes", function()
    for _, subject in ipairs({ "n", "o.total" }) do
      local list = {}
      for i = 1, 50 do list[i] = ("%s = %d AND set(%d)"):format(subject, i, i + 20) end
      env.n, env.o.total = 3, 3
      assert.same({ { list[3] } }, { assert(expr.rules(list, options)):all(env) })
    end
  end)

  it("stays so however much the rules in between use", function()
    local list = { "n = 3 AND set(4)", 'upper(s) = ""', 'lower(s) = ""', "n = 3" }
    for _, length in ipairs({ 1, 1000000 }) do
      env.n, env.s = 3, ("x"):rep(length)
      assert.same({ { list[1], list[4] } }, { assert(expr.rules(list, options)):all(env) })
    end
  end)
end)
