local cases = require("spec.support.cases")("autostore")
local matrix = require("spec.support.matrix")

describe("AutoStore", function()
  describe("on the vendor's examples", function()
    cases({
      { '"YES"', "YES" }, { "YES", true }, { '"10"', "10" }, { "10", 10 },
      { "(10 > 9)", true }, { '("10" > "9")', false }, { '("YES"!= TRUE)', error = "type" },
      { "(FALSE == OFF)", true }, { "(FALSE == 0)", error = "type" }, { "(FALSE == ((3 + 4) != 0))", false },
      { '("ABCD" == ABCD)', error = "name", env = { ABCD = "ABCD" } },
      { "(~CMP::rrt~ + 0)", 5, env = { CMP = { rrt = "5" } } }, { "(~CMP::rrt~ + 0)", 0, env = { CMP = { rrt = "" } } },
      { "(2 * 100 + 300) / 50", 10 }, { '"Y" + "e" + "S"', holds = true },
    })
  end)

  describe("reading constants", function()
    cases({
      { "on & yEs & True", true }, { "Off | no | FALSE", false }, { "08 + 09", 17 },
      { "2147483647", 2147483647 }, { "2147483648", rejected = "syntax", says = "32-bit" },
      { "-2147483648", rejected = "syntax" }, { "-2147483647 - 1", -2147483648 },
      { "2147483648", 2147483648, options = { bits = 64 } },
      { "9223372036854775808", rejected = "syntax", says = "64-bit", options = { bits = 64 } },
      { [["\"\\\t\v\r\n"]], '"\\\t\v\r\n' }, { [["\q"]], rejected = "syntax", says = "escape" },
      { '"open', rejected = "syntax", says = "not closed" }, { '"two\nlines"', rejected = "syntax" },
      { "", rejected = "syntax" }, { "1 2", rejected = "syntax" }, { "12ab", rejected = "syntax" },
      { "TURE", error = "name", says = "did you mean 'TRUE'?" },
      { "pages > 10", true, env = { pages = 11 }, options = { variables = true } },
    })
  end)

  describe("on every pair of types", function()
    matrix({
      dialect = "autostore",
      samples = { { "integer", "7", "2" }, { "string", '"a"', '"A"' }, { "Boolean", "YES", "NO" } },
      { "x + y", "9 | - | -", '- | "aA" | -', "- | - | -" },
      { "x - y", "5 | - | -", "- | - | -", "- | - | -" },
      { "x * y", "14 | - | -", "- | - | -", "- | - | -" },
      { "x / y", "3 | - | -", "- | - | -", "- | - | -" },
      { "x = y", "F | - | -", "- | T | -", "- | - | F" },
      { "x == y", "F | - | -", "- | F | -", "- | - | F" },
      { "x != y", "T | - | -", "- | T | -", "- | - | T" },
      { "x < y", "F | - | -", "- | F | -", "- | - | -" },
      { "x <= y", "F | - | -", "- | F | -", "- | - | -" },
      { "x > y", "T | - | -", "- | T | -", "- | - | -" },
      { "x >= y", "T | - | -", "- | T | -", "- | - | -" },
      { "x & y", "- | - | -", "- | - | -", "- | - | F" },
      { "x | y", "- | - | -", "- | - | -", "T | T | T" },
      { "NO | x & y", "- | - | -", "- | - | -", "- | - | F" },
      { "NO | x", "- | - | T" },
      { "x ? y : 0", "- | - | -", "- | - | -", '2 | "A" | F' },
      { "+x", "7 | - | -" },
      { "-x", "-7 | - | -" },
      { "!x", "- | - | F" },
    })
  end)

  describe("on neighbouring levels of precedence", function()
    cases({
      { "-2147483647 - 1", -2147483648 }, { "-65536 * 32768", -2147483648 }, { "!TRUE == FALSE", true },
      { "2 + 3 * 4", 14 }, { "1 + 2 < 4", true }, { "TRUE == 1 < 2", true }, { "NO & NO == NO", false },
      { "TRUE | FALSE & FALSE", true }, { "1 > 2 | YES ? 4 : 5", 4 },
      { "10 - 4 - 3", 3 }, { "8 / 4 * 2", 4 }, { "1 = 1 = TRUE", true }, { "1 < 2 < 3", error = "type" },
      { "NO ? 1 : NO ? 2 : 3", 3 }, { "YES ? NO ? 1 : 2 : 3", 2 }, { "1 - -+-2", -1 },
    })
  end)

  describe("checking each step of its arithmetic", function()
    cases({
      { "-7 / 2", -3 }, { "1 / 0", error = "value", says = "division by zero" },
      { "2147483647 + 1", error = "value", says = "32-bit" }, { "2147483647 + 1 - 1", error = "value" },
      { "-2147483647 - 2", error = "value" }, { "46341 * 46341", error = "value" },
      { "(-2147483647 - 1) / -1", error = "value" }, { "-(-2147483647 - 1)", error = "value" },
    })
    cases({
      options = { bits = 64 },
      { "46341 * 46341", 2147488281 }, { "9223372036854775807 + 1", error = "value", says = "64-bit" },
      { "(-9223372036854775807 - 1) / -1", error = "value" }, { "3037000500 * 3037000500", error = "value" },
    })
  end)

  describe("comparing strings", function()
    local long = ("é"):rep(50)
    cases({
      { '"MÜLLER" = "müller"', true }, { '"ΟΔΟΣ" = "οδος"', true }, { '"STRASSE" = "straße"', true },
      { '"é" = "e"', false }, { '"é" = "éa"', false }, { '"B" < "a"', true }, { '"ab" < "abc"', true },
      { '"~A::s~" = "' .. long .. '"', true, env = { A = { s = ("É"):rep(50) } } },
      { '"~A::s~" = "~A::t~"', false, env = { A = { s = "\255", t = "\254" } } },
      { '"~A::s~" = "~A::t~"', true, env = { A = { s = "\255a", t = "\255A" } } },
    })
  end)

  describe("counting a fault only where it is evaluated", function()
    cases({
      { 'FALSE & (1 + "a" > nothing)', false }, { "TRUE | nothing", true }, { "TRUE | 1 / 0 == 1", true },
      { "FALSE & 5", false }, { "NO & unknown(1)", false }, { 'TRUE ? 1 : -"x"', 1 }, { 'FALSE ? nothing : "x"', "x" },
      { "FALSE & (1 +", rejected = "syntax" },
    })
  end)

  describe("as a condition and as text", function()
    cases({
      { "1", holds = true }, { "0", holds = false }, { '"1"', holds = true }, { '"0"', holds = false },
      { '"On"', holds = true }, { '"off"', holds = false },
      { "2", holds = false, error = "type" }, { '"maybe"', holds = false, error = "type", says = '"maybe" is not' },
      { "1 < 2", text = "TRUE" }, { "NO", text = "FALSE" }, { "0 - 12", text = "-12" }, { '"a"', text = "a" },
    })
  end)
end)
