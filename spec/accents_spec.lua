local cases = require("spec.support.cases")("autostore")
local expr = require("expr")

local UMLAUT, ACUTE, DOT_BELOW, IOTA_BELOW = "\204\136", "\204\129", "\204\163", "\205\133"

local function alike(a, b, wanted)
  return { '"~A::a~" = "~A::b~"', wanted, env = { A = { a = a, b = b } } }
end

local PAIRS = {
  alike("Müller", "MU" .. UMLAUT .. "LLER", true),
  alike("Muller", "Mu" .. UMLAUT .. "ller", false),
  alike("e", "e" .. ACUTE, false),
  alike("éa", "ea" .. ACUTE, false),
  -- Marks of different classes may come in either order, and those of one class may not.
  alike("q" .. ACUTE .. DOT_BELOW, "Q" .. DOT_BELOW .. ACUTE, true),
  alike("q" .. ACUTE .. UMLAUT, "q" .. UMLAUT .. ACUTE, false),
  -- The one mark that folds to a letter.
  alike("α" .. IOTA_BELOW .. ACUTE, "άι", true),
  alike("\226\132\170", "k", true),
  alike("한", "\225\132\146\225\133\161\225\134\171", true),
  alike("\255é", "\255E" .. ACUTE, true),
  alike("\255é", "\254é", false),
  alike("a" .. (ACUTE .. DOT_BELOW):rep(5000), "A" .. DOT_BELOW:rep(5000) .. ACUTE:rep(5000), true),
  alike("a" .. (ACUTE .. DOT_BELOW):rep(50), "a" .. DOT_BELOW:rep(51) .. ACUTE:rep(49), false),
}

describe("an accent, however it is encoded,", function()
  describe("is the same to =", function() cases(PAIRS) end)
  describe("is not to ==", function() cases({ { '"Mu' .. UMLAUT .. 'ller" == "Müller"', false } }) end)

  it("is the same to the rule index", function()
    for _, pair in ipairs(PAIRS) do
      local list = {}
      for i = 1, 20 do list[i] = ('"~A::a~" = "%s"'):format(i == 17 and pair.env.A.b or i) end
      assert.equal(pair[2] and list[17] or nil, (assert(expr.rules(list)):first(pair.env)))
    end
  end)

  it("cannot take more memory than the limit by piling up", function()
    local env = { A = { a = "a" .. ACUTE:rep(1000) } }
    assert.equal("limit", select(2, expr.eval('"~A::a~" = "~A::a~"', env, { limits = { memory = 999 } })).kind)
  end)
end)

describe("explain", function()
  local function drawn(value)
    return tostring(assert(expr.compile('"~A::x~"')):explain({ A = { x = value } })):match('=> "(.*)"')
  end

  it("escapes what the eye cannot tell apart", function()
    assert.equal("u\\u0308 a\\u00A0b \\u200F \\u2126 \225\132\146\\u1161",
      drawn("u" .. UMLAUT .. " a\194\160b \226\128\143 \226\132\166 \225\132\146\225\133\161"))
  end)

  it("leaves other text as it is, marks included", function()
    assert.equal("Müller हिन्दी 漢字", drawn("Müller हिन्दी 漢字"))
  end)

  it("aligns by display width", function()
    assert.equal('"漢字" + "~A::x~"  => "漢字a"\n|- "漢字"\n`- "~A::x~"        => "a"',
      tostring(assert(expr.compile('"漢字" + "~A::x~"')):explain({ A = { x = "a" } })))
  end)
end)
