local BIG = 1099511627776 -- 2 ^ 40
local cases = require("spec.support.cases")("gambas", { n = 6, s = "ab", done = false, big = BIG, half = 0.5 })
local matrix = require("spec.support.matrix")

describe("Gambas", function()
  describe("beside the real interpreter", function()
    cases(require("spec.data.gambas_observed"))
  end)

  describe("where the vendor's page wins over its interpreter", function()
    cases({
      { "True And 2", true }, { "0 Or False", false }, { "True Xor 2", false }, { "1.5 And True", true },
      { "True = 2", true }, { "(2 > 1) And 4", true }, { "6 And 3", 2 }, { "Not done And n", true },
      { "True And Not 2", false }, { "True And (Not 2)", true }, { "Not 1.5 Or False", false }, { "7 And Not 2", 5 },
      { "True And Not Not 2", true }, { "Not half Or 1", error = "type" },
      { "2 * 7 Mod 4", 2 }, { "2 ^ 3 ^ 2", 64.0 }, { "1 < 2 = True", true },
    })
  end)

  describe("on every pair of types", function()
    local NONE = "- | - | - | - | -"
    matrix({
      dialect = "gambas",
      samples = {
        { "Integer", "7", "2" }, { "Float", "1.5", "0.5" }, { "String", '"6"', '"3"' }, { "Boolean", "True", "True" },
        { "Null", "Null", "Null" },
      },
      { "x + y", "9 | 7.5 | 10 | 6 | -", "3.5 | 2 | 4.5 | 0.5 | -", "8 | 6.5 | 9 | 5 | -", "1 | -0.5 | 2 | T | -",
        NONE },
      { "x - y", "5 | 6.5 | 4 | 8 | -", "-0.5 | 1 | -1.5 | 2.5 | -", "4 | 5.5 | 3 | 7 | -", "-3 | -1.5 | -4 | F | -",
        NONE },
      { "x * y", "14 | 3.5 | 21 | -7 | -", "3 | 0.75 | 4.5 | -1.5 | -", "12 | 3 | 18 | -6 | -",
        "-2 | -0.5 | -3 | T | -",
        NONE },
      { "x / y", "3.5 | 14 | 2.33333333333333 | -7 | -", "0.75 | 3 | 0.5 | -1.5 | -", "3 | 12 | 2 | -6 | -",
        "-0.5 | -2 | -0.333333333333333 | 1 | -", NONE },
      { "x \\ y", "3 | - | - | -7 | -", NONE, NONE, "0 | - | - | T | -", NONE },
      { "x Mod y", "1 | - | - | 0 | -", NONE, NONE, "-1 | - | - | F | -", NONE },
      { "x ^ y", "49 | 2.64575131106459 | - | 0.142857142857143 | -",
        "2.25 | 1.22474487139159 | - | 0.666666666666667 | -",
        NONE, "1 | ! | - | -1 | -", NONE },
      { "x & y", '"72" | "70.5" | "73" | "7T" | "7"', '"1.52" | "1.50.5" | "1.53" | "1.5T" | "1.5"',
        '"62" | "60.5" | "63" | "6T" | "6"', '"T2" | "T0.5" | "T3" | "TT" | "T"', '"2" | "0.5" | "3" | "T" | ""' },
      { "x = y", "F | F | F | T | F", "F | F | F | T | F", "F | F | F | F | F", "T | T | F | T | F",
        "F | F | F | F | T" },
      { "x <> y", "T | T | T | F | T", "T | T | T | F | T", "T | T | T | T | T", "F | F | T | F | T",
        "T | T | T | T | F" },
      { "x == y", "F | F | F | T | F", "F | F | F | T | F", "F | F | F | F | F", "T | T | F | T | F",
        "F | F | F | F | T" },
      { "x < y", "F | F | - | F | -", "T | F | - | F | -", "- | - | F | - | F", "F | F | - | F | -",
        "- | - | T | - | F" },
      { "x >= y", "T | T | - | T | -", "F | T | - | T | -", "- | - | T | - | T", "T | T | - | T | -",
        "- | - | F | - | T" },
      { "x And y", "2 | - | 7 | T | 0", "- | - | - | T | -", "2 | - | T | T | F", "T | T | T | T | F",
        "0 | - | F | F | F" },
      { "x Or y", "7 | - | -1 | T | 7", "- | - | - | T | -", "-1 | - | T | T | T", "T | T | T | T | T",
        "2 | - | T | T | F" },
      { "x Xor y", "5 | - | -8 | F | 7", "- | - | - | F | -", "-3 | - | F | F | T", "F | F | F | F | T",
        "2 | - | T | T | F" },
      { "x Like y", NONE, NONE, "- | - | F | - | F", NONE, "- | - | F | - | T" },
      { "-x", "-7 | -1.5 | - | T | -" },
      { "Not x", "-8 | - | F | F | T" },
    })
  end)

  describe("on neighbouring levels of precedence", function()
    cases({
      { "-1 & 2", "-12" }, { '"a/" &/ "" & "/b"', "a/b" }, { "2 ^ 1 &/ 2", error = "type" }, { "2 * 3 ^ 2", 18.0 },
      { "1 + 7 Mod 4", 4 }, { "1 + 2 = 3", true }, { "1 = 1 And 2 = 2", true }, { "True Or False And False", false },
      { "-2 ^ 2", 4.0 }, { "1 + 2 & 3", 24.0 },
    })
  end)

  describe("with the host's variables and functions", function()
    cases({
      { "n * -2", -12 }, { 's & "c" & n', "abc6" }, { "big + 1", BIG + 1 }, { "big * big", error = "value" },
      { "big > half", true }, { "N", error = "name" }, { "name$", "x", env = { ["name$"] = "x" } },
      { "n", holds = true }, { "0", holds = false }, { '""', holds = false }, { "1 < 2", text = "True" },
      { "Len + Len(s)", 3, env = { Len = 1, s = "ab" } },
      { "len(s)", 99, options = { functions = { Len = function() return 99 end } } },
      { "s &ab", rejected = "syntax", says = "hexadecimal" }, { "s &n", "ab6" }, { "%101", 5 },
      { "gb.Tabs", error = "name", says = "'Tab'" }, { "gb.", rejected = "syntax" }, { "1 Not 2", rejected = "syntax" },
      { "& 1", rejected = "syntax" },
    })
  end)

  describe("matching text", function()
    cases({
      { '"report.pdf" Like "*.PDF"', true }, { '"ab" Like "?"', false }, { '"b7" Like "[a-c][^a-z]"', true },
      { '"]" Like "[]]"', true }, { [["a*" Like "a\\*"]], true }, { '"a \\t b" Like "a b"', true },
      { '"a.tif" Like "*.{pdf,tif}"', true }, { '"a.doc" Like "*.{pdf,tif}"', false },
      { '"a" Like "[a"', error = "value" }, { 'String(60, "x") Like "' .. ("*x"):rep(25) .. '*y"', false },
      { 's Begins "a"', true }, { 's Not Begins "A"', true }, { 's Not Ends "b"', false },
    })
  end)

  describe("calling intrinsic functions", function()
    cases({
      { "UCase(s) & Lower$(\"É\")", "ABÉ" }, { 'String(3, "ab")', "ababab" }, { "Len(\"é\")", 2 },
      { 'Replace("aAa", "a", "-", gb.IgnoreCase)', "---" }, { 'RInStr("abab", "ab", 2)', 1 },
      { 'RInStr("a", "ab")', 0 },
      { 'InStr("abab", "a", -2)', 3 }, { "Abs(-3)", 3 }, { "Abs(-1.5)", 1.5 }, { "Min(2, 1)", 1 },
      { "Max(2, big)", BIG },
      { "Max(1, 2.5)", 2.5 }, { "Odd(3)", true }, { "ATan2(1, 1)", math.pi / 4, float = true }, { "Log2(8)", 3.0 },
      { "Log10(100) + Cos(0) + Tan(0) + ACos(1) + ATan(0)", 3.0 }, { 'CFloat(" 2")', 2.0 },
      { "CLong(1E30)", error = "value" },
      { 'CLong("99999999999999999999")', error = "value" }, { "Hex(-1, 4)", "FFFF" }, { "Hex(1, 17)", error = "value" },
      { 'Val("true")', true }, { 'Val("FALSE")', false }, { 'Val("-&HFF")', -255 }, { "IIf(True, 1, 2.5)", 1.0 },
    })
  end)

  describe("with types and days", function()
    cases({
      { "TypeOf(True) = gb.Boolean", true }, { "TypeOf(1)", 4 }, { "TypeOf(4000000000)", 5 }, { "TypeOf(6 / 2)", 7 },
      { 'TypeOf("")', 9 }, { "TypeOf(Null) = GB.NULL", true }, { "TypeOf(n)", 4, env = { n = 3 } },
      { 'WeekDay("2026-03-08") = gb.Sunday', true }, { 'WeekDay("2026-03-14T23:30-05:00")', 6 },
      { 'weekday("2026-03-08")', 0, options = { library = true } },
      { 'WeekDay("8.3.2026")', error = "value", says = "ISO date" }, { "WeekDay(Null)", error = "value" },
      { "gb.Fryday", error = "name", says = "'Friday'" },
    })
  end)

  describe("where its interpreter slips, or guesses", function()
    cases({
      { 'String.UCase("ı") & String.LCase("İ")', "Ii" }, { 'String.RInStr("a", "A", 0, gb.IgnoreCase)', 1 },
      { 'String.RInStr("aAaéA", "é", 2)', 0 }, { 'String.InStr("ÉéAéaÉa", "é", 3, gb.IgnoreCase)', 4 },
      { [[String.Len("\xFF\x80a")]], 3 }, { [[String.IsValid("\x80")]], false }, { [[Url("\0")]], "%00" },
      { [[IsSpace("\0")]], false }, { 'IsNumber(".") Or IsNumber("e5")', false }, { 'Val("1/2")', null = true },
      { "String.Chr(&HD800&)", error = "value", says = "Unicode character" }, { "String.Chr(-1)", error = "value" },
      { [[Shell("\0")]], error = "value", says = "NUL" }, { 'Subst("&{1", 1)', error = "value", says = "never closed" },
      { 'Format(1E308, "0%")', error = "value" }, { "Round(1.5, -400)", error = "value" },
      { "0.1 + 0.2 = 0.3", false }, { "Round(57 / 100, -2) = 57 / 100", true },
      { "True + 1", 0 }, { "Not(1 = 2)", true },
    })
  end)

  describe("on a wrong argument or name", function()
    cases({
      { 'Format(n, "No. 0")', error = "value", says = "put a backslash" }, { "Format(n, 9)", error = "value" },
      { "Lsl(n, 32)", error = "value", says = "from 0 to 31 in an Integer, not 32" }, { "Lsl(big, 0)", BIG },
      { "Comp(s, s, gb.Like + gb.IgnoreCase)", error = "value", says = "gb.Match" },
      { 'Comp(s, "[a", gb.Like)', error = "value", says = "never closed" },
      { "String.Lenn(s)", error = "name", says = "'String.Lenn'; did you mean 'Len'" },
      { "String.Len(s, 1)", error = "type" }, { "String.Len", rejected = "syntax" },
      { "String.", rejected = "syntax", says = "the name of a function" }, { "Comp$(s, s)", error = "name" },
    })
  end)

  describe("when the host has one of its names", function()
    local function mine() return "mine" end
    cases({
      { "Format(1) & Url(2, 3)", "minemine", options = { functions = { Format = mine, url = mine } } },
      { "String.Len(s)", "mine", options = { functions = { ["String.Len"] = mine } } },
      { "String.Len(s)", 2, options = { functions = { Len = mine, String = mine } } },
      { "Url & Format & Url(Url)", "a b1a%20b", env = { Url = "a b", Format = 1 } },
      { "String & String.Len(String) & String(2, String)", "é1éé", env = { String = "é" } },
      { 'String.Upper("ß") & Upper("é") & length("é")', "ßé1", options = { library = true } },
    })
  end)

  describe("charges for the text that it reads", function()
    local list = { env = { s = ("a"):rep(9000) }, options = { limits = { steps = 1000 } } }
    for _, call in ipairs({
      "String.Len(s)", "String.Right(s)", "String.UCase(s)", 'String.InStr(s, "a", 9000)', 'String.RInStr(s, "b")',
      "String.Code(s, 9000)", "String.Byte(s, 9000)", "String.Index(s, 9000)", "String.IsValid(s)", "Comp(s, s)",
      "IsLetter(s)", "IsNumber(s)", "Html(s)", "FromUrl(s)", "UnQuote(s)", "Base64(s)", "UnBase64(s)", "Subst(s)",
      "Format(1, s & 0)",
    }) do
      list[#list + 1] = { call, error = "limit", says = "limits.steps" }
    end
    cases(list)
  end)
end)

describe("a whole power in Gambas", function()
  describe("of ten is the nearest float, on every machine", function()
    for exponent = -22, 22 do
      local nearest = tonumber("1e" .. exponent)
      cases({ { ("Exp10(%d)"):format(exponent), nearest }, { ("10 ^ (%d)"):format(exponent), nearest } })
    end
  end)

  describe("gathers no error from repeated multiplying", function()
    cases({ { "1.05 ^ 30", 4.321942375150668 }, { "1.1 ^ (-7)", 0.5131581182307065 } })
  end)
end)
