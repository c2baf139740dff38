local expr = require("expr")
local cases = require("spec.support.cases")("neon", { word = "naïve", stray = "\255", half = 0.5 })

describe("Neon's module #neon", function()
  describe("math", function()
    cases({
      -- Each is from mpmath, to 30 places.
      { "math.round(30, math.exp(half))", text = "1.648721270700128146848650787814" },
      { "math.round(30, math.expm1(half))", text = "0.648721270700128146848650787814" },
      { "math.round(30, math.log(half))", text = "-0.693147180559945309417232121458" },
      { "math.round(30, math.log10(half))", text = "-0.301029995663981195213738894724" },
      { "math.round(30, math.log1p(half))", text = "0.405465108108164381978013115464" },
      { "math.round(30, math.cbrt(half))", text = "0.793700525984099737375852819636" },
      { "math.round(30, math.sin(half))", text = "0.479425538604203000273287935216" },
      { "math.round(30, math.cos(half))", text = "0.877582561890372716116281582604" },
      { "math.round(30, math.tan(half))", text = "0.54630248984379051325517946578" },
      { "math.round(30, math.asin(half))", text = "0.523598775598298873077107230547" },
      { "math.round(30, math.acos(half))", text = "1.047197551196597746154214461093" },
      { "math.round(30, math.atan(half))", text = "0.463647609000806116214256231461" },
      { "math.round(30, math.sinh(half))", text = "0.521095305493747361622425626411" },
      { "math.round(30, math.cosh(half))", text = "1.127625965206380785226225161403" },
      { "math.round(30, math.tanh(half))", text = "0.462117157260009758502318483644" },
      { "math.round(30, math.asinh(half))", text = "0.481211825059603447497758913424" },
      { "math.round(30, math.atanh(half))", text = "0.549306144334054845697622618461" },
      { "math.round(30, math.erf(half))", text = "0.520499877813046537682746653892" },
      { "math.round(30, math.erfc(half))", text = "0.479500122186953462317253346108" },
      { "math.round(30, math.exp2(half))", text = "1.41421356237309504880168872421" },
      { "math.round(30, math.log2(3))", text = "1.584962500721156181453738943948" },
      { "math.round(30, math.acosh(3))", text = "1.76274717403908605046521864996" },
      { "math.round(30, math.lgamma(half))", text = "0.572364942924700087071713675677" },
      { "math.round(30, math.tgamma(half))", text = "1.772453850905516027298167483341" },
      { "math.round(30, math.hypot(half, 3))", text = "3.041381265149109844499842122601" },
      { "math.round(30, math.atan2(half, -3))", text = "2.976443976175166400183515093636" },
    })

    cases({
      { "math.exp(0)", 1 }, { "math.exp2(10)", 1024 }, { "math.log(1)", 0 }, { "math.log2(1024)", 10 },
      { "math.log10(1000)", 3 }, { "math.cbrt(-27)", -3 }, { "math.hypot(5, 12)", 13 }, { "math.tgamma(6)", 120 },
      { "math.atan2(0, -2) = math.Pi", true }, { "math.atan2(-(1e-2000 * 0), -2) = math.Pi", true },
      { "math.exp(-1e6000)", 0 }, { "math.abs(math.sin(9e49)) <= 1", true },
      { "math.round(9, math.hypot(3, 1/30))", 3.000185179 },
      { "1.05 ^ -10", text = "0.6139132535407593743585468986044903" }, { "1e4000 ^ -2", 0 },
      { "1e-4000 ^ -2", error = "value", says = "too large" }, { "0x10000000000000000", text = "18446744073709551616" },
      { "math.nearbyint(2.5)", 2 }, { "math.nearbyint(3.5)", 4 }, { "math.nearbyint(-2.6)", -3 },
      { "math.intdiv(-7, 2)", -3 }, { "math.intdiv(7.5, half)", 15 }, { "math.intdiv(1, 0)", error = "value" },
      { "math.ldexp(15, -2)", 0.15 }, { "math.ldexp(half, 3)", 500 }, { "math.ldexp(1, -1e30)", 0 },
      { "math.ldexp(0, 1e30)", 0 }, { "math.ldexp(1e-6176, 12320) = 1e6144", true },
      { "math.ldexp(1, 4294967297)", error = "value", says = "too large" },
      { "math.ldexp(1, half)", error = "value", says = "whole" },
      { "math.log(0)", error = "value", says = "infinite" }, { "math.atanh(1)", error = "value", says = "infinite" },
      { "math.tgamma(0)", error = "value", says = "infinite" }, { "math.lgamma(-2)", error = "value" },
      { "math.log(-1)", error = "value", says = "not a real number" }, { "math.asin(2)", error = "value" },
      { "math.acosh(half)", error = "value" }, { "math.tgamma(-1)", error = "value" },
      { "math.exp(1e5)", error = "value", says = "too large" }, { "math.tgamma(1e6000)", error = "value" },
      { 'math.sin("1")', rejected = "type" }, { "math.atan2(1)", rejected = "type" },
      { "sin(1)", rejected = "name", says = "math.sin" },
    })

    it("has no sine of a huge angle with mpdecimal, and says so", function()
      local value, err = expr.eval("math.abs(math.sin(1e6000)) <= 1", nil, { dialect = "neon" })
      assert.equal(expr.features.decimals == "intel" or nil, value)
      if err then assert.matches("less than 1e50", err.message, 1, true) end
    end)

    it("charges for a slow function", function()
      local options = { dialect = "neon", limits = { steps = 60 } }
      assert.equal(24, expr.eval("math.floor(x) * 6", { x = 4 }, options))
      assert.equal("limit", select(2, expr.eval("math.tgamma(x)", { x = 5 }, options)).kind)
    end)
  end)

  describe("string", function()
    cases({
      { 'string.splitLines("")', {} }, { [[string.splitLines("\n")]], { "" } },
      { "string.splitLines(word)", { "naïve" } },
      { [[string.splitLines("a\r\nb\rc\n\rd\n")]], { "a", "b", "c", "", "d" } },
      { [[string.splitLines("a\r")]], { "a" } }, { 'string.splitLines("a")[0] + 1', rejected = "type" },

      { "string.toCodePoint(word[2])", 0xEF }, { [[string.toCodePoint("\U0001F600")]], 0x1F600 },
      { 'string.toCodePoint("")', error = "value" }, { "string.toCodePoint(word)", error = "value", says = "naïve" },
      { "string.toCodePoint(stray)", error = "value" },
      { "string.fromCodePoint(0xEF)", "ï" }, { "string.fromCodePoint(0)", "\0" },
      { "string.fromCodePoint(0x10FFFF)", "\244\143\191\191" }, { "string.fromCodePoint(0x110000)", error = "value" },
      { "string.fromCodePoint(0xD800)", error = "value" }, { "string.fromCodePoint(65.5)", error = "value" },
      { "string.fromCodePoint(65 - 2 ^ 32)", error = "value" }, { "string.fromCodePoint(1e40)", error = "value" },

      { 'string.trimCharacters("-+a-+", "+-", "+")', "a-" }, { 'string.trimCharacters("-a-", "", "")', "-a-" },
      { 'string.trimCharacters("ab", "a", "ab")', "" }, { 'string.trimCharacters("", "a", "a")', "" },
      { 'string.trimCharacters("éèé", "é", "é")', "è" },

      { 'string.replaceOne("a.b.c", ".", "--")', "a--b.c" }, { 'string.replaceOne(word, "ve", "f")', "naïf" },
      { 'string.replaceOne("ab", "c", "d")', "ab" }, { 'string.replaceOne("ab", "", "-")', "-ab" },

      { 'string.isBlank("")', true }, { [[string.isBlank(" \t ")]], true }, { 'string.isBlank(" a ")', false },
      { [[string.isBlank("\n")]], false },

      { 'string.quoted("")', '""' }, { "string.quoted(word)", [["na\u00efve"]] },
      { [[string.quoted("\"\\\n\u0001\U0001F600")]], [["\"\\\n\u0001\U0001f600"]] },
    })
  end)
end)
