-- What the dialects say of sources that are valid but misleading, and of limits that can be lifted.
local expr = require("expr")

local function problems(source, options)
  local found = {}
  for i, problem in ipairs(expr.check(source, options).problems) do found[i] = problem.message end
  return table.concat(found, "\n")
end

describe("an integer that does not fit", function()
  it("is told of the option bits only where that would help", function()
    for _, source in ipairs({ "2147483647 + 1", "4000000000" }) do
      assert.matches("set the option 'bits' to 64", select(2, expr.eval(source)).message, 1, true)
      assert.not_matches("'bits'", select(2, expr.eval(source, nil, { dialect = "itp" })).message, 1, true)
    end
    assert.not_matches("'bits'", select(2, expr.eval("9223372036854775807 + 1", nil, { bits = 64 })).message, 1, true)
  end)
end)

describe("a % that is written like a percentage", function()
  for _, dialect in ipairs({ "gambas", "itp", "micromine" }) do
    it("is warned of in " .. dialect, function()
      local options = { dialect = dialect }
      for _, source in ipairs({ "x * 15% - 5", "x * 15% -y", "x * 15 % - 5", dialect ~= "itp" and "y%+5" or nil }) do
        assert.matches("for a percentage, write / 100", problems(source, options), 1, true)
      end
      for _, source in ipairs({ "x % 15 + 5", "x % -2", "x%-2", "x% 2", "x % (- 2)" }) do
        assert.equal("", problems(source, options))
      end
    end)
  end
end)

describe("a Micromine if whose condition may be NIL", function()
  local options = { dialect = "micromine", types = { au = "number?", cu = "number", ok = "boolean?" } }
  for source, field in pairs({
    ['if [au] < 0.5 then "waste" else "ore" endif'] = "[au]",
    ["if ok then 1 else 2 endif"] = "ok",
    ["if cu > 1 & !ok then 1 else 2 endif"] = "ok",
    ["if cu > 9 then 0 elif 1 < au * 2 < 5 then 1 elif au > 7 then 2 else 3 endif"] = "au",
  }) do
    it("is warned of once in " .. source, function()
      local wanted = "%s may be NIL, which is not true and so can fall through to else; test DEFINED(%s) first"
      assert.equal(wanted:format(field, field), problems(source, options))
    end)
  end
  for _, source in ipairs({
    "if cu < 1 then 1 else 2 endif", "if au = 1 then 1 else 2 endif", "if ok = TRUE then 1 else 2 endif",
    "if DEFINED(au) & au < 1 then 1 else 2 endif", "if au = NIL then 0 elif au < 1 then 1 else 2 endif",
    'if au > 1 then "ore" else "" endif', "if au > 1 then au else NIL endif", "if MAX(au, 0) > 1 then 1 else 2 endif",
    "if au < 1 then 1 elif au >= 1 then 2 else 3 endif",
  }) do
    it("is not warned of in " .. source, function() assert.equal("", problems(source, options)) end)
  end
end)

describe("a name that is used before its LET #neon", function()
  local neon = { dialect = "neon" }
  it("is warned of", function()
    assert.matches("'b' is read as an input here", problems("LET a := b + 1\nLET b := 2\na", neon), 1, true)
  end)
  it("is not warned of where an input is meant", function()
    assert.equal("", problems("LET b := 2\nLET a := b + 1\na", neon))
    assert.equal("", problems("LET a := b + 1\nLET b := b * 2\na + b", neon))
    assert.equal("", problems("LET a := b\nLET b := 2\na + b", { dialect = "neon", types = { b = "number" } }))
  end)
end)
