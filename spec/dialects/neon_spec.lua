local expr = require("expr")
local lua = require("spec.support.lua")
local matrix = require("spec.support.matrix")
local cases = require("spec.support.cases")("neon", { price = 19.9, qty = 3, n = 5, word = "naïve" })

local WORDS = 'LET a: Array<String> := ["foo", "bar", "baz"]\n'

local function raising(name, info)
  return { f = function() expr.raise(name, info) end }
end

describe("Neon #neon", function()
  describe("beside the real interpreter", function()
    cases(require("spec.data.neon_observed"))
  end)

  describe("on the examples of its reference", function()
    local fruit = 'LET d: Dictionary<String> := {\n"apple": "red",\n"orange": "orange",\n"banana": "yellow"\n}\n'
    cases({
      { "LET a: Array<Number> := [1, 2, 3] a", { 1, 2, 3 } },
      { 'LET d: Dictionary<Number> := {\n"one": 1,\n"two": 2,\n"three": 3\n}\nd', { one = 1, two = 2, three = 3 } },
      { 'LET numbers: Array<String> := [\n"one",\n"two",\n]\nnumbers', { "one", "two" } },
      { WORDS .. "a[0]", "foo" }, { WORDS .. "a[FIRST] & a[LAST]", "foobaz" },
      { WORDS .. "LET b: Array<String> := a[0 TO 1]\nb", { "foo", "bar" } },
      { WORDS .. "LET c: Array<String> := a[LAST-1 TO LAST]\nc", { "bar", "baz" } },
      { fruit .. 'd["banana"]', "yellow" },
      { 'LET n: Number := 5\nLET s: String := (IF n >= 0 THEN "positive" ELSE "negative")\ns', "positive" },
      { "EXCEPTION TestException\nLET n: Number := (TRY f() TRAP TestException GIVES -1)\nn", -1,
        options = { functions = raising("TestException") } },
      { WORDS .. [[LET i: Number := 1 "i is \(i) and the array element is \(a[i])"]],
        "i is 1 and the array element is bar" },
    })
  end)

  describe("on every pair of types", function()
    local NONE = "- | - | - | - | -"
    local function numbers_only(form, result) return { form, result .. " | - | - | - | -", NONE, NONE, NONE, NONE } end
    local function ordering(form, result)
      return { form, result .. " | - | - | - | -", "- | " .. result .. " | - | - | -", NONE, NONE, NONE }
    end
    matrix({
      dialect = "neon",
      samples = {
        { "Number", "7", "2" }, { "String", '"k"', '"a"' }, { "Boolean", "TRUE", "FALSE" }, { "Array", "[1]", "[7]" },
        { "Dictionary", '{"a": 1}', '{"k": 2}' },
      },
      numbers_only("x + y", "9"), numbers_only("x - y", "5"), numbers_only("x * y", "14"), numbers_only("x / y", "3.5"),
      numbers_only("x INTDIV y", "3"), numbers_only("x MOD y", "1"), numbers_only("x ^ y", "49"),
      ordering("x < y", "F"), ordering("x <= y", "F"), ordering("x > y", "T"), ordering("x >= y", "T"),
      { "x & y", NONE, '- | "ka" | - | - | -', NONE, "- | - | - | [1, 7] | -", NONE },
      { "x AND y", NONE, NONE, "- | - | F | - | -", NONE, NONE },
      { "NOT x OR y", NONE, NONE, "- | - | F | - | -", NONE, NONE },
      { "x = 7", "T | - | - | - | -" }, { 'x <> "k"', "- | F | - | - | -" }, { "x = TRUE", "- | - | T | - | -" },
      { 'x IN {"k": 2}', "- | T | - | - | -" }, { "x IN [7]", "T | - | - | - | -" },
      { 'x NOT IN "a"', "- | T | - | - | -" },
      { "x[0]", '- | "k" | - | 1 | -' }, { "x ISA Array<Number>", "F | F | F | T | F" },
      { "-x", "-7 | - | - | - | -" }, { "+x", "7 | - | - | - | -" }, { "NOT x", "- | - | F | - | -" },
    })
    cases({
      { '[1] = {"a": 1}', rejected = "type" }, { '[1] = ["a"]', rejected = "type" },
      { '[1] & ["a"]', rejected = "type" },
      { '{"a": 1} = {"b": 1}', false }, { '[1, "a"] = [1, "a"]', true }, { '[NIL, TRUE, [1]] = [NIL, TRUE, 1]', false },
      { "[1] & []", { 1 } }, { "1 IN []", false }, { "(IF TRUE THEN [1] ELSE [2])", { 1 } },
      { "1 = NIL", rejected = "type" },
    })
  end)

  describe("on neighbouring levels of precedence", function()
    cases({
      { "-[2][0]", -2 }, { "-2 ^ 2", 4 }, { "2 ^ 3 ^ 2", 64 }, { "2 * 3 ^ 2", 18 }, { "1 + 2 * 3", 7 },
      { "1 + 1 = 2", true }, { "1 < 2 ISA Boolean", true }, { "1 ISA Number IN [TRUE]", true },
      { "FALSE AND TRUE IN [FALSE]", false }, { "TRUE OR FALSE AND FALSE", true },
      { "1 ISA Number ISA Boolean", rejected = "syntax" },
      { "IF TRUE THEN 1 ELSE 2", rejected = "syntax", says = "brackets" },
      { "¬ (1 ∈ [2]) ∧ 6 ÷ 2 − 1 ≤ 2 ∨ 1 ≥ 2", true },
    })
  end)

  describe("with declarations", function()
    cases({
      { 'LET n: Number := "x" n', rejected = "type" }, { "LET n: Number := 1 LET n: Number := 2 n", rejected = "name" },
      { "LET s: String := qty s", exception = "DynamicConversionException" },
      { "LET n: Text := 1 n", rejected = "syntax" },
      { "true", error = "name", says = "did you mean 'TRUE'?" },
      { "LET k: Number := n\n(k + 1) * 2", 12 }, { "LET k: Number := -n\n[k]", { -5 } },
      { "LET b: Boolean := FALSE NOT b", true }, { "LET o: Object := 1 o + 1", 2 }, { "nosuchname", error = "name" },
      { "LET k := 2 LET s ≔ word\n s[k]", "ï" }, { "LET a: Array<Number>≔[3] a[0] ∕ 4", 0.75 },
      { "LET k := n\n(k + 1) * 2", 12 }, { "LET a := n LET b := a\n[a, b]", { 5, 5 } },
      { "LET k := NIL k", null = true },
      { 'LET k := 2 k & "a"', rejected = "type" }, { 'LET a := [1, 2] a[0] & "a"', rejected = "type" },
      { 'LET d := {"k": [1]} d["k"][0] + 1', 2 }, { 'LET d := {"k": 1} d["j"]', error = "value" },
      { 'LET o := n o & "a"', exception = "DynamicConversionException" }, { "LET k := absent 1", error = "name" },
      { 'LET k := n k & "a"', rejected = "type", options = { types = { n = "number" } } },
      { "LET k := 1 LET k := 2 k", rejected = "name" }, { "LET k = 1 k", rejected = "syntax", says = ":=" },
      { "LET k: Number 1 k", rejected = "syntax", says = ":=" }, { "LET k :=", rejected = "syntax" },
    })
  end)

  describe("with the info of a built-in exception", function()
    local function caught(source, name, info)
      return { ("LET a: Object := [1] LET d: Object := {} (TRY (%s).toString() TRAP %s AS e GIVES e.info)")
        :format(source, name), info }
    end
    local function lacks(source, info) return caught(source, "ObjectSubscriptException", info) end
    local function wants(source, info) return caught(source, "DynamicConversionException", info) end
    cases({
      env = { n = 5, s = "text", yes = true, none = expr.null, list = { 1 }, user = { name = "ana" } },
      options = { library = true, functions = { f = { math.abs, params = { "number" } } } },
      lacks('d["k" & s]', "ktext"), lacks("user.nick", "nick"), lacks("user->nick", "nick"), lacks("n[3]", "3"),
      lacks("n[1 / 4]", "0.25"), lacks("n.k", "k"), lacks('yes["k"]', "k"), lacks("n[list]", "[1]"),
      lacks("map([s], k, user[k & k])", "texttext"),
      wants("none[0]", "object is null"), wants("none.k", "object is null"), wants("none[none]", "object is null"),
      wants("none[LAST]", "object is null"), wants("none[0 TO 1]", "object is null"),
      wants("none.size()", "object is null"),
      wants("a[none]", "index is null"), wants("user[none]", "index is null"), wants("n[none]", "index is null"),
      wants("a[s]", "to Number"), wants("a.k", "to Number"), wants("list[yes]", "to Number"),
      wants("s[s]", "to Number"),
      wants("d[0]", "to String"), wants("user[0]", "to String"), wants("user[yes]", "to String"),
      wants("s + 1", "to Number"), wants("-none", "to Number"), wants("math.sin(s)", "to Number"),
      wants("s < 1", "to Number"), wants("1 < s", "to Number"), wants("0 < 1 < s", "to Number"),
      wants('n = "a"', "to String"), wants('"a" = n', "to String"), wants("TRUE = n", "to Boolean"),
      wants('n & "a"', "to String"), wants('"a" & list', "to String"), wants("[1] & s", "to Array"),
      wants("string.repeat(n, 2)", "to String"), wants('string.repeat("a", s)', "to Number"),
      wants('string.join(list, "")', "to String"), wants("n IN user", "to String"), wants("s IN [1]", "to Number"),
      wants("NOT n", "to Boolean"), wants("(IF n THEN 1 ELSE 2)", "to Boolean"), wants("n AND yes", "to Boolean"),
      wants("user.reversed()", "to Array"), wants("n.keys()", "to Dictionary"),
      wants("f(s)", "to Number"), wants("sum([s])", "to Number"),
    })
  end)

  describe("with exceptions", function()
    cases({
      options = { functions = raising("Net.Down", "why"), exceptions = { "Net", "Net.Down", "Ne" } },
      { "f()", exception = "Net.Down", says = "why" }, { "(IF TRUE THEN 1 ELSE f())", 1 },
      { "(TRY f() TRAP Net AS e GIVES e.name & e.info)", "Net.Downwhy" },
      { "(TRY f() TRAP Ne GIVES 1)", exception = "Net.Down" },
      { "(TRY f() TRAP Ne GIVES 1 TRAP Net.Down GIVES 2 TRAP Net GIVES 3)", 2 },
      { "(TRY (TRY f() TRAP Ne GIVES 1) TRAP Net GIVES 2)", 2 },
      { "(TRY 1 TRAP Net GIVES 2) + f()", exception = "Net.Down" },
      { "(TRY f() TRAP Net GIVES f())", exception = "Net.Down" },
      { "EXCEPTION High (TRY f() TRAP Net DO RAISE High)", exception = "High" },
      { "1 + (TRY f() TRAP Net DO RETURN 7)", 7 },
      { "(TRY f() TRAP Net DO NEXT FOR)", error = "value", says = "filter and map" },
      { "(TRY f() TRAP Net DO 1)", rejected = "syntax" }, { "(TRY f() TRAP Net 1)", rejected = "syntax" },
      { "(TRY f() TRAP Nett GIVES 1)", rejected = "name", says = "did you mean 'Net'?" },
      { "(TRY 1 / (n - 5) TRAP Net GIVES 1)", error = "value" },
      { "(TRY [1 TO 1e11] TRAP DynamicConversionException GIVES [1])", error = "limit" },
      { "(TRY f() TRAP Net GIVES 1)", error = "host", options = { functions = { f = error } } },
    })
  end)

  describe("with LETs in a DO block", function()
    local function trapping(block) return "(TRY r.x TRAP ObjectSubscriptException AS e DO " .. block .. ")" end
    cases({
      env = { r = { y = 1 }, m = 5 },
      { trapping('LET m: String := e.info LET n := m & "!" RETURN n'), "x!" },
      { "LET a := 2\nLET b := " .. trapping("LET c := a *\n(3) RETURN c") .. "\n[b]", 6 },
      { "EXCEPTION Gone " .. trapping("LET a := 1 RAISE Gone"), exception = "Gone" },
      { trapping("LET a := 1 / (m - 5) RETURN 1"), error = "value" },
      { trapping("LET m := 1 RETURN m") .. " + m", 7, env = { r = { x = 2 }, m = 5 } },
      { "LET a := 1 " .. trapping("LET a := 2 RETURN a"), rejected = "name", says = "declared twice" },
      { trapping("LET a := 1"), rejected = "syntax", says = "RAISE, RETURN" },
      { ("(TRY 1 TRAP ObjectSubscriptException DO LET a := "):rep(5000), rejected = "limit" },
    })
  end)

  describe("with what a whole Neon program has", function()
    cases({
      { 'parseNumber("1.5") * 2', 3 }, { 'parseNumber("+.5E1")', 5 }, { 'parseNumber("0.1") + 0.2 = 0.3', true },
      { 'parseNumber("")', error = "value" }, { 'parseNumber("1,5")', error = "value", says = "number()" },
      { 'parseNumber("1e9999")', error = "value", says = "too large" }, { "parseNumber(1)", rejected = "type" },
      { "EXCEPTION E\nFUNCTION f(): Number\n RAISE E\nEND FUNCTION\nf()", rejected = "syntax", says = "'functions'" },
      { "FUNCTION + 1", 3, env = { FUNCTION = 2 } },
    })
  end)

  describe("with the greatest integer #integers", function()
    cases({ { "x + 1", text = "9223372036854775808", env = { x = lua.greatest_integer } } })
  end)

  describe("with numbers", function()
    cases({
      { "price * qty", 59.7 }, { "price * qty", text = "59.7" }, { "6 / 2", 3 }, { "1.5 + 1.5", 3 }, { "0o17", 15 },
      { "x", lua.greatest_integer, env = { x = lua.greatest_integer } },
      { "x - 1 + 1", lua.least_integer, env = { x = lua.least_integer } },
      { "1e19", 1e19 }, { "1 / 3", 1 / 3 },
      { "x", text = "0.30000000000000004", env = { x = 0.1 + 0.2 } }, { "x", 5e-324, env = { x = 5e-324 } },
      { "x", error = "value", env = { x = math.huge } }, { "1e400", error = "value", says = "as text" },
      { "0 ^ -1", error = "value" }, { "math.ceil(2.1)", 3 }, { "math.odd(1e30 + 1)", true },
      { "math.odd(0.5)", error = "value" },
      { "math.round(-1, 25)", 20 }, { "math.round(0.5, 1)", error = "value" }, { "math.sqrt(-1)", error = "value" },
    })
  end)

  describe("with strings and formats", function()
    cases({
      { "word[LAST]", "e" }, { "word[1 TO 2]", "aï" }, { '@x@"a"\r\nb"@x@', 'a"\nb' },
      { '@"open', rejected = "syntax" },
      { "@x", rejected = "syntax" }, { [["\ud800"]], rejected = "syntax" }, { [["\(1"]], rejected = "syntax" },
      { [["\(1:5"]], rejected = "syntax" }, { '{"a": 1, "a": 2}', rejected = "syntax" },
      { "{word: 1}", rejected = "syntax" },
      { '{"a" & "b": 1, "ab": 2}', error = "value" }, { [=[["\U0001F600"].toString()]=], [=[["\U0001f600"]]=] },
      { [["\(-42:06d) \(42:+d) \(1234567.891:,.2f) \(2.345:.2f)"]], "-00042 +42 1,234,567.89 2.34" },
      { [["\(1234:08,d)|\(1:f)|\(word:>7)|\(5: d)"]], "0,001,234|1.000000|  naïve| 5" },
      { [["\(1:q)"]], error = "value", says = "not a format" }, { [["\(1.5:x)"]], error = "value" },
      { [["\(word:+5)"]], error = "value" },
      { '{{"a": "k"}["a"]: 1}', { k = 1 } }, { '{{"a": word}["a"]: 1}', rejected = "syntax" },
      { 'string.padRight("a", "xy", 4)', "ayxy" }, { 'string.padLeft("a", "xy", 4)', "xyxa" },
      { 'string.padLeft("abc", "", 2)', "abc" }, { 'string.padLeft("a", "", 2)', error = "value" },
      { 'string.repeat("a", -1)', error = "value" }, { 'string.split("a,,b", ",")', { "a", "", "b" } },
      { 'string.split("a", "")', error = "value" }, { 'string.join([1], "")', rejected = "type" },
      { 'string.hasSuffix(word, "ve")', true }, { "string.uper(word)", rejected = "name", says = "'upper'" },
      { "word.lenght()", rejected = "name", says = "'length'" }, { '{"a": 1}.a', rejected = "type" },
      { "math.x + string.size()", 3, env = { math = { x = 1 }, string = { "a", "b" } } },
      { "math.twice(2)", 4, options = { functions = { ["math.twice"] = function(x) return 2 * x end } } },
    })
  end)
end)
