local expr = require("expr")
local lua = require("spec.support.lua")
local matrix = require("spec.support.matrix")
local cases = require("spec.support.cases")("micromine", {
  x = 2.5, A = 2, RL = 100, BLOCK = "2", MCAF = 10, RECOVERY = 0.7, FLAG = "False", ["Au g/t"] = 1.25, ["größe"] = 3,
  none = expr.null,
})

describe("Micromine", function()
  describe("on the vendor's examples", function()
    cases({
      { "12 % 10", 2 }, { "20 % 10", 0 }, { '"42" == 42', false }, { '"42" = 42', true }, { "2<=2+1<4", true },
      { "2<x<3", true }, { "2<=x<3", true }, { "2<x<=3", true }, { "2<=x<=3", true },
      { "2>x>3", false }, { "2>=x>3", false }, { "2>x>=3", false }, { "2>=x>=3", false },
      { '=[BLOCK] = "1" | [BLOCK] = "2" | [BLOCK] = "3"', true }, { '=IN([BLOCK], "1", "2", "3")', true },
      { "MCAF + if RECOVERY > 0.5 then MCAF * 2 else 0 fi", 30 },
      { 'if [FLAG]="True" then 1 elseif [FLAG]="False" then 2 else 3 endif', 2 },
      { 'if [FLAG]="1" then 1 elseif [FLAG]="0" then 2 else 3 endif', 2, env = { FLAG = "0" } },
      { "if [FLAG]=1 then 1 elseif [FLAG]=0 then 2 else 3 endif", 1, env = { FLAG = 1 } },
      { '=[RL] + "m"', null = true }, { '=#[RL] + "m"', "100m" },
      { "=3 + 4", 7 }, { "=#(3 + 4)", "7" }, { "=#3 + 4", "34" }, { '“5.0" + 5', "5.05" }, { '5.0 + “5"', 10 },
      { '=2 + "3"', 5 }, { "=A + “3”", "23" }, { "{TRUE}", text = "1" }, { "#{FALSE}", "0" },
      { 'if([#record] % 25) = 0 then "Label" else "" endif', "Label", env = { ["#record"] = 50 } },
    })
  end)

  describe("on every pair of types", function()
    matrix({
      dialect = "micromine",
      input = "[%s]",
      samples = {
        { "number", "6", "4" }, { "text", '"5"', '"2"' }, { "Boolean", "TRUE", "TRUE" }, { "NIL", "NIL", "NIL" },
      },
      { "x + y", "10 | 8 | 7 | null", '"54" | "52" | "51" | null', "- | - | T | null", "null | null | null | null" },
      { "x - y", "2 | 4 | 5 | null", "- | - | - | -", "- | - | F | null", "null | null | null | null" },
      { "x * y", "24 | 12 | 6 | null", "- | - | - | -", "- | - | T | null", "null | null | null | null" },
      { "x / y", "1.5 | 3 | 6 | null", "- | - | - | -", "- | - | F | null", "null | null | null | null" },
      { "x % y", "2 | 0 | 0 | null", "- | - | - | -", "- | - | - | -", "null | null | null | null" },
      { "x ^ y", "1296 | 36 | 6 | null", "- | - | - | -", "- | - | - | -", "null | null | null | null" },
      { "x = y", "F | F | F | F", "F | F | F | F", "- | - | T | F", "F | F | F | T" },
      { "x != y", "T | T | T | T", "T | T | T | T", "- | - | F | T", "T | T | T | F" },
      { "x == y", "F | F | F | F", "F | F | F | F", "F | F | T | F", "F | F | F | T" },
      { "x < y", "F | F | F | F", "F | F | F | F", "- | - | F | F", "F | F | F | F" },
      { "x <= y", "F | F | F | F", "F | F | F | F", "- | - | T | F", "F | F | F | F" },
      { "x > y", "T | T | T | F", "T | T | T | F", "- | - | F | F", "F | F | F | F" },
      { "x >= y", "T | T | T | F", "T | T | T | F", "- | - | T | F", "F | F | F | F" },
      { "x & y", "- | - | - | -", "- | - | - | -", "- | - | T | null", "- | - | null | null" },
      { "x | y", "- | - | - | -", "- | - | - | -", "T | T | T | T", "- | - | T | null" },
      { "-x", "-6 | - | - | null" },
      { "+x", "6 | - | - | null" },
      { "!x", "- | - | F | null" },
      { "#x", '"6" | "5" | "1" | null' },
      { "if x then 1 else 2 fi", "- | - | 1 | 2" },
    })
  end)

  describe("on neighbouring levels of precedence", function()
    cases({
      { "#2 ^ 2", error = "type" }, { "-2^2", -4 }, { "2^-1", 0.5 }, { "2^3^2", 512 }, { "-2 * 3 ^ 2", -18 },
      { "2 + 3 * 4", 14 }, { "1 + 2 < 4", true }, { "FALSE & FALSE = FALSE", false }, { "TRUE | FALSE & FALSE", true },
      { "!FALSE & FALSE", false }, { "10 - 4 - 3", 3 }, { "2 * 7 % 4", 2 },
    })
  end)

  describe("with range checks and choices", function()
    cases({
      { "3>x>2", true }, { "3>=x>=2.5", true }, { "2<A<=3", false }, { "1 < none < 3", false },
      { "1 < x > 2", rejected = "syntax", says = "range check" }, { "1 < 2 < 3 < 4", rejected = "syntax" },
      { "1 = 1 = 1", rejected = "syntax" }, { "if TRUE then 1 fi", rejected = "syntax" },
      { "IF FALSE THEN 1 ELIF FALSE THEN 2 ELSIF TRUE THEN 3 ELSE 4 FI", 3 }, { 'if TRUE then 1 else "a" - 1 fi', 1 },
    })

    it("evaluates the middle of a range check, and the subject of IN, once", function()
      local calls = 0
      local options = { dialect = "micromine", functions = { f = function() calls = calls + 1; return 2 end } }
      assert.is_true(expr.eval("1 < f() < 3 & IN(f(), 0, 1, 2)", nil, options))
      assert.equal(2, calls)
    end)
  end)

  describe("with fields, constants and conversions", function()
    cases({
      { "[Au g/t] * 2 + größe", 5.5 }, { "[NOPE] > 1", error = "name" }, { "[rl]", error = "name" },
      { "[NOPE] > 1", false, options = { missing = "empty" } }, { "[RL", rejected = "syntax" },
      { "[]", rejected = "syntax" }, { "{Tau}", rejected = "syntax" }, { "1e999", rejected = "syntax" },
      { "always & {Always}", true }, { "{NIL} = {BLANK}", true }, { "{e} == EXP(1)", true }, { ".5 + 1.", 1.5 },
      { "{PI}", text = "3.14159265358979" }, { '"a""b\\"', 'a"b\\' },
      { "BLOCK + 1", 3 }, { "[BLOCK] + 1", "21" }, { "BLOCK * -2", -4 }, { "BLOCK < 10", true },
      { "[BLOCK] < 10", false },
      { "#(0.1 + 0.2)", "0.3" }, { "#1e21", "1e+21" }, { "#0.000001", "0.000001" }, { '1 + " 1e1 "', 11 },
      { '1 + "x"', null = true }, { '1 + "1,5"', null = true }, { "1 / 0", null = true }, { "-7 % 3", -1 },
      { "1e300 * 1e300", null = true }, { "NIL", text = "" }, { "NIL", holds = false },
      { "NIL & FALSE", false }, { "FALSE & 1", false }, { "FALSE - FALSE", true }, { "TRUE / FALSE", true },
      { "0." .. ("0"):rep(5) .. ("3"):rep(900), 1e-5 / 3, float = true },
    })
  end)

  describe("calling functions", function()
    cases({
      { "abs(-2)", 2 }, { "INT(-2.7)", -2 }, { "EXP10(2)", 100 }, { "LN(1)", 0 }, { "LG(1000)", 3 }, { "SQRT(9)", 3 },
      { "LN(0)", null = true }, { "ABS(NIL)", null = true }, { 'ABS("-3")', 3 }, { 'ABS("x")', null = true },
      { "ROUND(1.2345, 2)", 1.23 }, { "ROUND(1.005, 2)", 1.01 }, { "ROUND(-2.5)", -3 }, { "ROUND(99.9, -1)", 100 },
      { "ROUNDSIG(12345, 2)", 12000 }, { "ROUNDSIG(1, 0)", null = true },
      { "MIN(3, NIL, 2)", 2 }, { 'MAX(1, 2, 3, 4, "9")', 9 }, { "max(NIL, NIL)", null = true },
      { "CUTHIGHS(35, 20)", 20 }, { "CUTHIGHS(35, NIL)", 35 }, { "CUTHIGHS(NIL, 20)", null = true },
      { "IN(3, 1, 2)", false }, { "DEFINED([NOPE])", false }, { "DEFINED([RL])", true }, { "DEFINED(none)", false },
      { "DEFINED(DEFINED([NOPE]) + DEFINED([NOR]) + [NOPE])", false },
      { "MIN()", error = "type", says = "at least 1 argument," }, { "ROUND(1, 2, 3)", error = "type", says = "1 to 2" },
      { "SQR(4)", error = "name", says = "did you mean 'SQRT'?" },
    })
  end)

  describe("with a choice written as a call", function()
    cases({
      { "if(x > 1, 1, 2)", rejected = "syntax", says = "then" },
      { "IF(x>1,100,200)", rejected = "syntax", says = "then" },
      { '1 + if (x > 1, "a")', rejected = "syntax", says = "then" },
      { "if(x > 1, 1, if(x > 2, 2, 3))", rejected = "syntax", says = "then" },
      { "if (x > 1,000) then 1 else 2 fi", rejected = "syntax", says = "1000" },
      { "if (MAX(x, 3) > 2) then 1 else 2 fi", 1 },
    })
  end)

  describe("with long whole numbers", function()
    local NUMBER = { coerce = true, types = { id = "number?" } }
    local function coerced(text)
      return { "#[id]", error = "value", says = "exactly", env = { id = text }, options = NUMBER }
    end
    cases({
      { "#[id]", "1234567890123456", env = { id = 1234567890123456 } }, { "-(2^53)", text = "-9007199254740992" },
      { "#(2^60)", "1152921504606846976" }, { "#(2^69)", "590295810358705651712" },
      { "#1e20", "100000000000000000000" },
      { "#(2^70)", "1.18059162071741e+21" }, { "#(2^50 + 0.5)", "1125899906842620" },
      { "#[id]", "9007199254740994", env = { id = 2 ^ 53 + 2 } }, { "[id]", 1e300, env = { id = 1e300 } },
      coerced("9007199254740993"), coerced(" -9007199254740993 "), coerced("123456789012345678901"),
      { "#[id]", "18446744073709551616", env = { id = "18446744073709551616" }, options = NUMBER },
      { "[id] = 1.234567e18", true, env = { id = "1.234567e18" }, options = NUMBER },
      { "units(2^60, 0) = 2^60", true, options = { library = true } },
    })
  end)

  describe("given an integer that a float would round #integers", function()
    local ODD = lua.to_integer(2 ^ 53) + 1
    local options = { dialect = "micromine" }
    local function refused(source, id) return { source, error = "value", says = "exactly", env = { id = id } } end
    cases({
      refused("id", ODD), refused("[id] = 1", -ODD), refused("[id]", lua.greatest_integer), refused("DEFINED(id)", ODD),
      { "id", error = "value", env = setmetatable({}, { __index = function() return ODD end }) },
      { "id", error = "value", env = { id = ODD }, options = { types = { id = "integer" } } },
      { "f()", error = "value", says = "the result of 'f'",
        options = { functions = { f = function() return ODD end } } },
      { "id", ODD + 1, env = { id = ODD + 1 } }, { "id", lua.least_integer, env = { id = lua.least_integer } },
    })

    it("refuses it when it is bound, in a batch and in a rule set", function()
      local program = assert(expr.compile("[id] = 9007199254740992", options))
      assert.equal("value", select(2, assert(program:bind({ id = ODD })):eval({})).kind)
      assert.equal("value", select(2, program:filter({ { id = 1 }, { id = ODD } })).kind)
      local list = {}
      for i = 1, 40 do list[i] = ("[id] = %d"):format(ODD - i) end
      local rules = assert(expr.rules(list, options))
      assert.same({ list[1] }, (rules:all({ id = ODD - 1 })))
      local matches, errors = rules:all({ id = ODD })
      assert.same({ {}, 40, "value" }, { matches, #errors, errors[1].kind })
    end)
  end)
end)
