-- The fast paths for small numbers give the digits that Intel's library gives.
local Random = require("spec.support.random")
local expr = require("expr")

local NEON = { dialect = "neon" }
local EDGES = { "0", "1", "9223372036854775807", "9223372036854775808", "3037000500", "999999999999999999" }

local function number(random)
  local digits = {}
  for i = 1, random:pick({ 1, 2, 4, 9, 17, 18, 19, 20, 34 }) do digits[i] = random:integer(0, 9) end
  local exponent = random:pick({ 0, 0, 0, -1, -2, -2, 3, -9, -18, 19, -40, 999, -1001 })
  return ("%s%se%d"):format(random:pick({ "", "-" }), random:chance(15) and random:pick(EDGES) or table.concat(digits),
    exponent)
end

-- "-125E-2" as "-1.25", without any help from the code under test.
local function plain(scientific)
  local sign, digits, exponent = scientific:match("^%+?(%-?)(%d+)E([+-]%d+)$")
  if not digits then return nil end
  local places = -tonumber(exponent)
  digits = ("0"):rep(places) .. digits .. ("0"):rep(-places)
  local whole = digits:sub(1, #digits - math.max(places, 0))
  local text = (whole:match("[1-9].*") or "0") .. (("." .. digits:sub(#whole + 1)):match("^.*[1-9]") or "")
  return text == "0" and text or sign .. text
end

describe("decimal arithmetic #neon", function()
  for _, operator in ipairs({ "+", "-", "*", "/", "INTDIV", "MOD", "<" }) do
    it("agrees with the library on " .. operator, function()
      local oracle, random = require("decimal_oracle"), Random.new(5)
      local form = operator == "<" and "(IF %s %s %s THEN 1 ELSE 0)" or "%s %s %s"
      for _ = 1, 3000 do
        local a, b = number(random), number(random)
        local source = form:format(a, operator, b)
        local wanted, found = plain(oracle(a, operator, b)), expr.compile(source, NEON):text()
        if wanted ~= found then error(("%s: wanted %s, got %s"):format(source, wanted, found)) end
      end
    end)
  end

  it("takes a float by its shortest digits, and gives it back as it came", function()
    local random, program = Random.new(6), expr.compile("x", NEON)
    for _ = 1, 5000 do
      local x = random:integer(-99999999, 99999999) / 10 ^ random:integer(-30, 30) + random:pick({ 0, 0, 1 / 3 })
      if program({ x = x }) ~= x then error(("%a came back as %a"):format(x, program({ x = x }))) end
      -- A tag finds the shortest digits another way: through the C library.
      assert.is_true(expr.eval("x = " .. expr.expand("~A::x~", { A = { x = x } }), { x = x }, NEON) or x % 1 == 0)
    end
  end)
end)
