-- What we work out ourselves has the digits that Intel's library gives, and so has a build with mpdecimal.
local Random = require("spec.support.random")
local expr = require("expr")
local samples = require("spec.support.decimal_samples")
local shell = require("spec.support.shell")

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
    it("agrees with the library on " .. operator .. " #intel", function()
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

  for _, name in ipairs({ "exp", "erfc", "cbrt", "sinh", "^" }) do
    it("agrees with the library's own crossings to binary in " .. name .. " #intel", function()
      local oracle, random = require("decimal_oracle"), Random.new(8)
      for _ = 1, 1000 do
        -- A last zero, which we would drop, can change the last digit of the result.
        local a, b = samples.number(random):gsub("0e", "1e"):gsub("0$", "1"),
          random:pick({ "-1", "-12", "0.5", "-2.25" })
        local source = name == "^" and ("(%s) ^ %s"):format(a, b) or ("math.%s(%s)"):format(name, a)
        local wanted, found = plain(oracle(a, name, b)), expr.compile(source, NEON):text()
        if wanted ~= found then error(("%s: wanted %s, got %s"):format(source, wanted, found)) end
      end
    end)
  end

  it("gives the float that is nearest to a number #integers", function()
    local random = Random.new(9)
    local texts = { "4.9406564584124654e-324", "2.4703282292062327e-324", "2.4703282292062328e-324",
      "1.7976931348623158e308", "9007199254740993e4", "4503599627370496.5", "4503599627370497.5", "1e-6000" }
    for i = #texts + 1, 5000 do
      texts[i] = samples.number(random, true):gsub("e.*", "") .. "e" .. random:pick({ 0, 3, random:integer(-330, 307) })
    end
    for _, text in ipairs(texts) do
      if expr.eval(text, nil, NEON) + 0.0 ~= tonumber(text) then error(text) end
    end
  end)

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

-- `make mpdecimal` has the two.
if not os.getenv("OTHER_BUILD") then return end

describe("two builds with different decimal libraries", function()
  -- Whether two results differ by no more than a unit in their 29th digit.
  local function are_near(a, b)
    local source = ("math.abs(%s - %s) <= math.abs(%s) * 1e-29"):format(a, b, a)
    return a:find("%d") and b:find("%d") and expr.eval(source, nil, NEON)
  end

  it("agree on arithmetic, rounding and text digit for digit, and on the rest but for the last digits", function()
    local out, err, status = shell.run(([[LUA_CPATH='%s/?.so' $LUA -e 'print(require("expr").features.decimals)
      print(table.concat(require("spec.support.decimal_samples").lines(), "\n"))']]):format(os.getenv("OTHER_BUILD")))
    assert.equal(0, status, err)
    local theirs, is_exact = out:gmatch("[^\n]+"), {}
    assert.not_equal(expr.features.decimals, theirs())
    for _, form in ipairs(samples.EXACT) do is_exact[form] = true end
    for _, ours in ipairs(samples.lines()) do
      local form, source, found = ours:match("(.*)\t(.*)\t(.*)")
      local wanted = theirs():match("[^\t]*$")
      if found ~= wanted and (is_exact[form] or not are_near(found, wanted)) then
        error(("%s: %s here, %s there"):format(source, found, wanted))
      end
    end
  end)
end)
