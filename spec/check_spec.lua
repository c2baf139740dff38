local expr = require("expr")

local TYPES = { FRO = { PagesCount = "integer" }, IMA = { Subject = "string" } }

local BROKEN_TAG = "this is plain text, not a tag; a tag has two tildes and two colons, as in ~ID::Name~"

local function problems(source, options)
  local lines = {}
  for i, problem in ipairs(expr.check(source, options).problems) do lines[i] = tostring(problem) .. "\n" end
  return table.concat(lines)
end

describe("check", function()
  for _, case in ipairs({
    { "~FRO::PagesCount~ < 50", "boolean", types = TYPES }, { "~FRO::PagesCount~ + 1", "integer", types = TYPES },
    { '"~A::x~"', "string" }, { "~A::x~", "any" }, { 'YES ? 1 : "a"', "any" }, { "1 +", "any" },
    { "1 / 2", "number", dialect = "gambas" }, { "7 Mod 2", "integer", dialect = "gambas" },
    { 'IIf(x, "a", "b")', "string", dialect = "gambas" },
    { "x", "integer?", dialect = "gambas", types = { x = "integer?" } },
    { "[a] * 2", "number", dialect = "micromine" },
    { "f()", "string", functions = { f = { print, returns = "string" } } },
    { "[[1], []]", "number[][]", dialect = "neon" }, { '{"a": "b"}', "table<string, string>", dialect = "neon" },
  }) do
    it(("gives %s the type %s #%s"):format(case[1], case[2], case.dialect or "autostore"), function()
      local options = { dialect = case.dialect, types = case.types, functions = case.functions }
      assert.equal(case[2], expr.check(case[1], options).type)
    end)
  end

  it("finds nothing in a sound source", function()
    assert.same({ ok = true, type = "boolean", problems = {} }, expr.check("~FRO::PagesCount~ < 50", { types = TYPES }))
  end)

  it("reports every fault in source order, in skipped operands too, and each cause once", function()
    local source = 'FALSE & (1 + "a") * 2 > 2 |\n!3 | x'
    assert.is_false(expr.check(source).ok)
    assert.equal([[
expression:1:12: cannot apply '+' to an integer and a string
  FALSE & (1 + "a") * 2 > 2 |
             ^
expression:2:1: '!' needs a Boolean, not an integer
  !3 | x
  ^
expression:2:6: 'x' is not defined; write a string in double quotes, a tag as ~ID::Name~, or give the option 'variables'
  !3 | x
       ^
]], problems(source))
  end)

  it("offers the nearest declared name, and compile then refuses the source too", function()
    local source = "~FRO::PageCount~ < ~FOR::PagesCount~"
    assert.equal([[
expression:1:1: the tag ~FRO::PageCount~ is not declared; did you mean 'PagesCount'?
  ~FRO::PageCount~ < ~FOR::PagesCount~
  ^~~~~~~~~~~~~~~~
expression:1:20: the tag ~FOR::PagesCount~ is not declared; did you mean 'FRO'?
  ~FRO::PageCount~ < ~FOR::PagesCount~
                     ^~~~~~~~~~~~~~~~~
]], problems(source, { types = TYPES }))
    assert.equal(1, select(2, expr.compile(source, { types = TYPES })).column)
    assert.matches("did you mean 'price'", problems("prize", { dialect = "itp", types = { price = "integer" } }))
  end)

  it("holds a call to its function's params and returns", function()
    local functions = { size = { string.len, params = { "string" }, returns = "integer" } }
    assert.equal([[
expression:1:6: argument 1 of 'size' must be a string, not an integer
  size(1 + 1) + "a" + size()
       ^~~~~
expression:1:13: cannot apply '+' to an integer and a string
  size(1 + 1) + "a" + size()
              ^
expression:1:21: 'size' takes 1 argument, not 0
  size(1 + 1) + "a" + size()
                      ^~~~
]], problems('size(1 + 1) + "a" + size()', { functions = functions }))
  end)

  for _, case in ipairs({
    { '~A::t~ = "memo"', 'a bare tag is no string when it holds digits, YES or nothing; write "~A::t~"' },
    { '"~A::n~" > "9"', 'strings are ordered as text, so "10" comes before "9"; remove the quotes to order numbers' },
    { '"~A:n~" = "a"', BROKEN_TAG }, { '"~A::%n%" = "a"', BROKEN_TAG }, { '"A::n~" = "a"', BROKEN_TAG },
    { "Not x = 4", "Not takes only the operand next to it; to negate the comparison, write Not (...)",
      dialect = "gambas" },
    { "5 – 2", "– is a typographic character; type a plain -" },
    { '“a" = "a"', '“ is a typographic character; type a plain "' },
    { "YES | 1 / 0 == 1", "this fails whenever it is reached: division by zero" },
    { "2 * 7 Mod 4", "Gambas refuses this chain as ambiguous; put brackets around 2 * 7", dialect = "gambas" },
    { "2 ^ 3 ^ 2", "Gambas refuses this chain as ambiguous; put brackets around 2 ^ 3", dialect = "gambas" },
    { "1 < 2 = True", "Gambas refuses this chain as ambiguous; put brackets around 1 < 2", dialect = "gambas" },
    { "[hole] > 9", 'a text field is ordered as text, so "10" comes before "9"; write 0 + [hole] to order numbers',
      dialect = "micromine", types = { hole = "string" } },
  }) do
    it("warns of " .. case[1], function()
      local report = expr.check(case[1], { dialect = case.dialect, types = case.types })
      assert.is_true(report.ok)
      assert.equal(1, #report.problems)
      assert.same({ "warning", case[2] }, { report.problems[1].severity, report.problems[1].message })
    end)
  end

  it("does not warn of what is sound", function()
    assert.equal("", problems('~IMA::Subject~ = "memo"', { types = TYPES }))
    assert.equal("", problems('"~/a:b ~ ~A::n~~ std::x y~"'))
    assert.equal("", problems("Not x = True And (Not x) = 4", { dialect = "gambas" }))
    assert.equal("", problems("(2 * 7) Mod 4 + 8 / 4 * 2", { dialect = "gambas" }))
    assert.equal("", problems("hole > 9", { dialect = "micromine", types = { hole = "string" } }))
  end)
end)
