local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local lua = require("spec.support.lua")

local COMPARISONS = "x = y,x < y,x >= y,-x,"
local FORMS = {
  autostore = COMPARISONS .. "x + y,x - y,x * y,x / y,+x",
  itp = COMPARISONS .. "x + y,x - y,x * y,x / y,x % y",
  micromine = COMPARISONS .. "x + y,x - y,x * y,x / y,x % y,x ^ y,#x,ROUND(x; y),ROUNDSIG(x; y),INT(x),ABS(x)",
  gambas = COMPARISONS .. "x + y,x - y,x * y,x / y,x \\ y,x Mod y,x ^ y,x And y,x Xor y,Not x,x & y,Abs(x),Sgn(x),"
    .. "Round(x; y),Hex(x; y),Bin(x),Chr(x),Space(x) = s,Left(s; x),Right(s; x),Mid(s; x; y),Asc(s; x),InStr(s; s; x),"
    .. "RInStr(s; s; x),Choose(x; 1),CInt(x),Odd(x),Min(x; y)",
  neon = COMPARISONS .. "x + y,x - y,x * y,x / y,x INTDIV y,x MOD y,x ^ y,s[x],s[x TO y],[1][LAST - x],[x TO y].size(),"
    .. '[x TO y STEP y].size(),math.abs(x),math.round(x; y),math.odd(x),"\\(x:x)",string.repeat(s; x) = s',
}
local EDGES = { lua.least_integer, -2147483648, -1, 0, 2147483647, lua.greatest_integer }

describe("the ends of the integers", function()
  each_dialect("give a value or a value error with every operator", function(dialect)
    for _, bits in ipairs({ 32, 64 }) do
      for form in FORMS[dialect]:gmatch("[^,]+") do
        local options = { dialect = dialect, variables = true, bits = bits, limits = { memory = 1000 } }
        local program = assert(expr.compile(form:gsub(";", ","), options))
        for _, x in ipairs(EDGES) do
          for _, y in ipairs(EDGES) do
            local _, err = program({ x = x, y = y, s = "ab" })
            assert(not err or err.kind == "value" or err.kind == "limit", tostring(err))
          end
        end
      end
    end
  end)

  it("never wrap round", function()
    for _, form in ipairs({ "-x", "x - 1", "x * -1", "x \\ -1", "Abs(x)", "x + x" }) do
      assert.equal("value", select(2, expr.eval(form, { x = lua.least_integer }, { dialect = "gambas" })).kind, form)
    end
    assert.equal(0, expr.eval("x Mod -1", { x = lua.least_integer }, { dialect = "gambas" }))
  end)
end)

-- Under the sanitizers, each of these once did what C leaves undefined.
describe("what fuzzing found", function()
  it("runs a program with no inputs, and one with no constants", function()
    assert.equal(1, expr.eval("1"))
    assert.equal(2, expr.eval("~A::n~", { A = { n = 2 } }))
  end)

  it("slices an empty array #neon", function()
    assert.same({}, expr.eval("[][n TO n]", { n = 0 }, { dialect = "neon" }))
  end)

  it("copies a number whose spare fields were never set", function()
    local options = { variables = true, functions = { half = function(n) return math.floor(n / 2) end } }
    assert.equal(-3, expr.eval("-half(+7)", nil, options))
    assert.equal(-6, expr.eval("-(7 - i)", { i = 1 }, options))
  end)
end)
