-- Messages and warnings for someone who came with another language's habits.
local expr = require("expr")

local HAS_FRACTIONS = { gambas = true, micromine = true, neon = true }

local function fails(source, options, env, kind, ending)
  local _, err = expr.eval(source, env, options)
  assert.is_table(err, source)
  assert.same({ source, kind, ending }, { source, err.kind, err.message:sub(-#ending) })
end

local function messages(source, options)
  local found = {}
  for i, problem in ipairs(expr.check(source, options).problems) do
    found[i] = problem.severity .. ": " .. problem.message
  end
  return table.concat(found, "\n")
end

for _, dialect in ipairs(expr.dialects) do
  describe("advice #" .. dialect, function()
    local options = { dialect = dialect, library = true }

    it("gives the number that digit groups stand for", function()
      for source, plain in pairs({
        ["1,000 * 2"] = "1000", ["2 + (1,250,000)"] = "1250000", ["12,34,567"] = "1234567", ["-1.000.000"] = "1000000",
        ["1 000 000"] = "1000000", ["25\194\160000"] = "25000",
      }) do
        fails(source, options, nil, "syntax", "in groups; write " .. plain)
      end
      local has_fractions = HAS_FRACTIONS[dialect]
      fails("1,250", options, nil, "syntax", has_fractions and "write 1250, or 1.250 for a fraction" or "write 1250")
      for _, source in ipairs({ "1,000.50", "1.000,50" }) do
        fails(source, options, nil, "syntax", has_fractions and "write 1000.50" or "whole numbers only")
      end
    end)

    it("tells a decimal comma and a list from digit groups", function()
      for _, source in ipairs({ "1,5", "0,125", "1234,567", "1,2345", "12,34" }) do
        assert.matches("decimal comma", messages(source, options))
      end
      assert.equal("error: expected ')', found ','", messages("(1,2,3)", options))
      assert.not_matches("groups", messages("192.168.100.200", options))
    end)

    it("finds digit groups among arguments", function()
      local split = "a comma splits 1,000 into separate numbers; for one, write 1000"
      fails("abs(1,000)", options, nil, "type", "takes 1 argument, not 2: " .. split)
      assert.equal("warning: " .. split, messages("one_of(5, 1,000)", options))
      assert.equal("", messages("one_of(5, 1,200, 1, 000)", options))
    end)

    it("answers another language's word for null", function()
      local wanted = ({ gambas = "'Null'?", micromine = "'NIL'?", neon = "'NIL'?" })[dialect] or "has no null"
      for _, word in ipairs({ "None", "undefined", "Nothing", dialect == "gambas" and "nil" or "null" }) do
        local _, err = expr.eval(word, {}, options)
        assert.equal("name", err.kind)
        assert.matches(wanted, err.message, 1, true)
        assert.matches(wanted, messages(word, { dialect = dialect, types = {} }), 1, true)
      end
    end)

    it("names the odd one out in a long membership test", function()
      assert.matches("a string and an? [in]%a+$", messages('one_of("a", "b", "c", "d", 1, "e")', options))
      local functions = { f = function() return true end }
      local _, err = expr.eval('one_of("a", "b", "c", "d", f())', nil,
        { dialect = dialect, library = true, functions = functions })
      assert.matches("a string and a Boolean$", err.message)
    end)

    it("says how to test membership", function()
      local wanted = ({ micromine = "IN(x, a, b)", neon = "write IN" })[dialect] or "one_of(x, a, b)"
      assert.matches(wanted, messages("1 in (1, 2)", options), 1, true)
      assert.matches(dialect == "neon" and "write NOT" or "before it", messages("1 not in (1, 2)", options))
    end)
  end)
end

describe("advice", function()
  it("says what stands in for another language's function", function()
    fails('len("a")', { dialect = "micromine" }, nil, "name", "write length(text), with the option 'library'")
    fails("iif(YES, 1, 2)", nil, nil, "name", "write condition ? a : b")
  end)

  it("does not show a secret that was pasted in", function()
    local _, err = expr.eval("~A::$pin~ + 1", { A = { ["$pin"] = "7,654,321" } }, { tags = "text" })
    assert.not_matches("654", tostring(err))
  end)
end)

describe("advice #neon", function()
  local neon = { dialect = "neon" }
  local env = { n = 9, s = "a", list = { 1 }, map = { k = 1 } }

  it("names each keyword that is in the wrong case", function()
    local tried = 0
    for _, source in ipairs({
      "n IN list AND n NOT IN list OR NOT TRUE OR FALSE", "n ISA Number AND n MOD 2 = n INTDIV 2 AND n = NIL",
      "(IF n = 9 THEN list[FIRST TO LAST] ELSE [1 TO 5 STEP 2])", "EXCEPTION E LET a: Number := 1 a",
      "EXCEPTION E (TRY n TRAP E AS e GIVES 1 TRAP E DO RAISE E TRAP E DO RETURN 1)",
      "EXCEPTION E (TRY n TRAP E DO NEXT FOR TRAP E DO EXIT FOR)",
    }) do
      for start, keyword, after in source:gmatch("()(%u%u+)()") do
        local changed = source:sub(1, start - 1) .. keyword:lower() .. source:sub(after)
        local options = { dialect = "neon", types = { n = "any", list = "any" } }
        assert.matches("[ ']" .. keyword .. "'?%??$", messages(changed, options))
        tried = tried + 1
      end
    end
    assert.equal(46, tried)
  end)

  it("leaves such words free as names", function()
    assert.equal(6, expr.eval("null + last + in", { null = 1, last = 2, ["in"] = 3 }, neon))
    assert.equal("error: expected an operator, found 'last'", messages("first last", neon))
    assert.equal("error: expected an operator, found 'n'", messages("mail.to n", neon))
  end)

  it("points from a bare function, a method or the wrong module to the right one", function()
    for module, names in pairs({
      math = "abs sign min max floor ceil trunc round sqrt odd",
      string = "upper lower trim hasPrefix hasSuffix split join replaceAll repeat padLeft padRight format",
    }) do
      for name in names:gmatch("%a+") do
        for _, before in ipairs({ "", "s.", module == "math" and "string." or "math." }) do
          local _, err = expr.compile(before .. name .. "(s)", neon)
          assert.equal("name", err.kind)
          assert.matches("write " .. module .. "." .. name .. "(", err.message, 1, true)
        end
      end
    end
  end)

  for _, case in ipairs({
    { "string.find(s, s)", "name",
      "there is no function 'string.find'; write the method array.find(x), or part IN text to search a string" },
    { "string.length(s)", "name", "write the method text.length(), or array.size()" },
    { "math.toString(n)", "name", "write the method x.toString()" },
    { "keys(map)", "name", "write the method x.keys()" },
    { "string.find(s)", "name", "a method follows its value: s.length(), array.find(x)" },
    { "string.gsub(s)", "name", "there is no function 'string.gsub'" },
    { "string.hasPrefx(s, s)", "name", "did you mean 'hasPrefix'?" },
    { "s.matches(s)", "name", "write matches(...), with the option 'library'" },
    { "math.pow(2, 3)", "name", "write ^" },
    { "math.pi", "name", "only math.Pi and calls such as math.abs(x)" },
    { "n IN (1,2)", "syntax", "square brackets, as in x IN [1, 2]" },
    { 'n IN ["9"]', "exception", "cannot look for a number in an array of strings" },
    { "s NOT IN [1]", "exception", "cannot look for a string in an array of numbers" },
    { '["9"].find(n)', "exception", "cannot look for a number in an array of strings" },
    { '[1] IN [["a"]]', "type", "an array of numbers in an array of arrays of strings" },
    { "n IN map", "exception", "in a dictionary; IN looks at its keys, which are strings" },
    { '1 IN {"a": 1}', "type", "IN looks at its keys, which are strings" },
    { '1 IN "123"', "type", "make it a string with .toString()" },
    { "[1] IN 1", "type", "the container comes after IN" },
    { "s.find(s)", "exception", "find is for arrays, so test with IN" },
    { "s.length", "exception", "a method needs its brackets, as in .length()" },
    { "math.round(n / 2, 2)", "value", "it comes first, as in math.round(2, x)" },
  }) do
    it("on " .. case[1], function() fails(case[1], neon, env, case[2], case[3]) end)
  end

  it("lets a host's variable have a module's name", function()
    assert.equal(1, expr.eval("string.find(7)", { string = { 6, 7 } }, neon))
    fails("string.find(1, 2)", { dialect = "neon", types = { string = "number[]" } }, nil, "type", "not 2")
    assert.not_matches("declared", messages("string.find(1, 2)", { dialect = "neon", types = {} }))
  end)

  local typed = { dialect = "neon", library = true, types = {
    total = "number", tip = "number?", n = "integer", s = "string", x = "any", tags = "string[]?",
    lines = { { price = "number", qty = "integer" } },
  } }

  for warning, sources in pairs({
    ["the places come first; write math.round("] = {
      "math.round(total, 2)", "math.round(x * 1.2, 0)", "math.round(1234, -2)", "math.round(total, n)",
    },
    ["for decimal places, write "] = {
      '"\\(1234.567:.2)"', '"\\(tip:8.2)"', '"\\(x:,.2)"', '"\\(x:.2d)"', 'string.format(str(x), ".2")',
    },
    ["a comma splits "] = { "[1,000, 2,000]", "[1,250, 2,500]", "[1,000,2,000]", "[-1,250,000.5]", "[n + 1,050]" },
    ["to test the bounds, write "] = {
      "total IN [0 TO 100]", "tip NOT IN [0 TO n]", "0.5 IN [0 TO 1]", "n / 2 IN [0 TO 9]", "-total + 1 IN [0 TO 9]",
      "any(lines, l, l.price IN [1 TO 9])", "LET t: Number := total t IN [0 TO 9]",
    },
    ["a number cannot be found in an array of strings"] = { "total IN tags" },
  }) do
    for _, source in ipairs(sources) do
      it("warns of " .. source, function()
        local found = messages(source, typed)
        assert.matches("^warning: [^\n]*$", found)
        assert.matches(warning, found, 1, true)
      end)
    end
  end

  it("raises no false alarm", function()
    for _, source in ipairs({
      "math.round(2, total)", "math.round(2, 5)", "math.round(n, total)", "math.round(n, 2)", "math.round(x, 2.5)",
      "math.round(n - 1, n)", '"\\(total:.2f) \\(s:.2) \\(x:.2) \\(total:.2s) \\(total:8) \\(total:)"',
      'string.format(s, ".2")', "[1, 200]", "[1,200]", "[100,200,300]", "[100,200,\n 300,400]", "[1,2, 3,4]",
      "[001,002]", "[0.5,100, 2]", "n IN [0 TO 100]", "n * 2 + 1 IN [0 TO 9]", "x IN [0 TO 9]", "total IN [1, 2]",
      "s.length() IN [1 TO 9]", "math.floor(total) IN [0 TO 9]", "total IN [0 TO 9 STEP 0.5]", "1.5 IN [0.5 TO 9]",
      "any(lines, l, l.qty IN [1 TO 9])", "LET t: Number := n t IN [0 TO 9]", "[1, 2][n] IN [0 TO 9]", "s IN tags",
    }) do
      assert.equal("", messages(source, typed), source)
    end
  end)
end)

describe("advice on a first attempt", function()
  local neon = { dialect = "neon", library = true }
  local DEFAULT = "write default(x, fallback)"

  it("says what to do with a function in the env #neon", function()
    for _, dialect in ipairs({ "neon", "gambas", "micromine" }) do
      fails("f", { dialect = dialect }, { f = print }, "type", "pass it in the option 'functions'")
    end
    fails("f", neon, { f = coroutine.create(function() end) }, "type", "has no type for")
  end)

  it("offers default for a null, if the library is there #neon", function()
    local lenient = { dialect = "neon", library = true, missing = "empty" }
    for _, source in ipairs({ "x > 1", "1 + x", "lower(x)" }) do
      fails(source, lenient, {}, "exception", DEFAULT)
    end
    fails("x > 1", { dialect = "neon", missing = "empty" }, {}, "exception", "NIL with a number")
    fails("one_of(x, y, z)", lenient, { y = 1, z = "a" }, "exception", "a number and a string")
  end)

  it("tells a percentage from a remainder", function()
    for _, dialect in ipairs(expr.dialects) do
      for _, source in ipairs({ "5 * 10%", "(5 * 10 %) > 1", "10% * 5" }) do
        fails(source, { dialect = dialect }, nil, "syntax", "divide by 100, as in x * 10 / 100")
      end
    end
  end)

  it("points from a remainder's sign to MOD #neon", function()
    fails("1 + %", neon, nil, "syntax", "write MOD")
    fails("%", neon, nil, "syntax", "write MOD")
    fails("x * 10% + 1", neon, nil, "syntax", "x * 10 / 100")
    for _, source in ipairs({ "x % 10", "x%10", "x % -1", "x%-1", "x % (2)" }) do
      fails(source, neon, nil, "syntax", "write MOD")
    end
  end)

  it("shows how to write a key with hyphens #neon", function()
    local mend = 'as ["x-api-key"]'
    fails("header.x-api-key", neon, { header = { ["x-api-key"] = "k" } }, "exception", mend)
    for _, header in ipairs({ "any", { host = "string" } }) do
      assert.matches(mend, messages("header.x-api-key", { dialect = "neon", types = { header = header } }), 1, true)
    end
    fails("order.total-1", neon, { order = {} }, "exception", 'no key "total" (ObjectSubscriptException)')
    assert.equal(2, expr.eval("order.total-fee", { order = { total = 3 }, fee = 1 }, neon))
  end)

  it("says to list values as arguments #neon", function()
    for _, source in ipairs({ 'in_network(ip, ["a", "b"])', "one_of(1, [1, 2])" }) do
      for _, dialect in ipairs({ "gambas", "itp" }) do
        assert.matches("list the values as arguments", messages(source, { dialect = dialect, library = true }))
      end
    end
    assert.not_matches("list the values", messages("in_network(1, x)", neon))
  end)

  it("turns a function between two operands into a call", function()
    for _, dialect in ipairs(expr.dialects) do
      fails('"s" contains "x"', { dialect = dialect, library = true }, nil, "syntax", "write contains(a, b)")
    end
  end)

  it("does so for any function of two arguments, and for no other #neon", function()
    fails('s CONTAINS "x"', { dialect = "neon" }, nil, "syntax", "contains(a, b), with the option 'library'")
    fails("a near b", { dialect = "neon", functions = { near = print } }, nil, "syntax", "write near(a, b)")
    fails("1 max(2, 3)", neon, nil, "syntax", "found 'max'")
    fails("s trim t", neon, nil, "syntax", "found 'trim'")
  end)

  it("offers units for a fraction that the dialect lacks", function()
    assert.matches("units(amount, 2)", messages("~A::total~ > 999.99"), 1, true)
  end)
end)
