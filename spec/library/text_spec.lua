local cases = require("spec.support.cases")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local LIBRARY = { library = true }

describe("the library", function()
  cases("autostore")({
    options = LIBRARY,
    { 'contains("a", "a")', error = "name", says = "option 'library'", options = { library = false } },
    { 'contains("a", "a")', 7, options = { functions = { contains = function() return 7 end } } },
    { 'Contains("a", "a")', error = "name", says = "did you mean 'contains'" },
    { 'contains("a")', error = "type", says = "takes 2 arguments" },
    { "contains(12, 1)", error = "type" },
    { 'count("a")', error = "name", says = "lists" },
    { 'length("~A::%$Pin%~") / 0', error = "value", env = { A = { ["$Pin"] = "1234" } } },
    { 'number("~A::%$Pin%~")', error = "value", says = "<secret>", env = { A = { ["$Pin"] = "x" } } },
  })
  cases("gambas")({
    options = LIBRARY,
    { "Round(1234, 2)", text = "1200" },
    { 'Starts_With("ab", Null) And LENGTH(Null) = 0', true },
    { 'pad("a", Null)', error = "type" },
    { "text(True) & text(0.5)", "True0.5" },
  })
  cases("micromine")({
    options = LIBRARY,
    { 'LEFT("abc", 1 + 1) + pad("a", 2)', "ab a" },
    { "length(NIL)", null = true },
    { 'left("abc", NIL)', null = true },
    { "text(NIL)", null = true },
    { 'left("abc", 1.5)', error = "value", says = "whole" },
  })

  each_dialect("has one type of count", function(dialect)
    local options = { dialect = dialect, library = true, types = {} }
    assert.equal(4, expr.eval('length("abc") + 1', nil, options))
    assert.matches("^[in]", expr.check('length("abc")', options).type)
  end)
end)

describe("the library's text", function()
  cases("autostore", { A = { stray = "a\255\0b", sigma = "ΟΔΟΣ. Σ ΑΣ'Α", mac = "Mu\204\136ller" } })({
    options = LIBRARY,
    { 'length("żółć") * 10 + length("~A::stray~")', 44 },
    { 'upper("straße ǆ ﬁ") + upper("~A::stray~")', "STRASSE Ǆ FIA\255\0B" },
    { 'lower("~A::sigma~")', "οδος. σ ασ'α" },
    { 'lower("İẞ")', "i\204\135ß" },
    { 'fold("~A::mac~") == fold("MÜLLER") & fold("ß") == "ss"', true },
    { 'trim("\194\160 a b\\t\226\128\168")', "a b" },
    { 'contains("ab", "") & !contains("ab", "B") & starts_with("ab", "a") & !ends_with("b", "ab")', true },
    { 'left("żółć", 2) + "|" + left("ab", -1) + "|" + left("ab", 9)', "żó||ab" },
    { 'right("żółć", 2) + "|" + right("ab", 0) + "|" + right("ab", 9)', "łć||ab" },
    { 'slice("żółć", 2, 3) + "|" + slice("ab", -5, 1) + "|" + slice("ab", 2, 1) + slice("ab", 3, 9)', "ół|a|" },
    { 'part("a,,b", ",", 3) + part("a,,b", ",", 2) + part("a,,b", ",", -3)', "ba" },
    { 'part("a,b", ",", 0) + part("a,b", ",", 3) + part("a,b", ",", -3) + part("aaa", "aa", -1)', "a" },
    { 'part("a", "", 1)', error = "value", says = "separator" },
    { 'replace("a.b.c", ".", "--") + replace("x", "", "y")', "a--b--cx" },
    { 'pad(text(7), 3, "0") + pad("ż", 2) + pad("long", 2) + pad("x", 4, "ab")', "007 żlongabax" },
    { 'pad("a", 3, "")', error = "value" },
    { 'pad("a", 2000000000)', error = "limit" },
    { "text(YES)", "TRUE" },
    { 'escape(" con.pdf", "path") + escape("..", "path") + escape("a/b", "path")', "_con.pdf_a_b" },
    { [[escape("a b", "url") + escape("<", "html") + escape("\"", "json") + escape("'", "shell")]],
      [[a%20b&lt;\"''\''']] },
    { 'escape("..", "url")', error = "value" },
    { 'escape("a", "sql")', error = "value", says = "'path'" },
  })
end)

describe("plain, position and shorten", function()
  cases("gambas")({
    options = { library = true },
    { "plain(s)", "creme brulee", env = { s = " Cre\204\128me\194\160\r\n BRÛ\194\173LÉE\226\128\168" } },
    { 'plain("İ Straße Ά Việt ø ≠ 한 が कि")', "i strasse α viet ø ≠ 한 が कि" },
    { "plain(s)", "\255 a", env = { s = "\255  A" } },
    { 'position("äbcb", "b") & position("a", "z") & position("a", "")', "201" },
    { 'shorten("ääää.pdf", 9) & shorten(" a.pdf", 6)', "ää.pdf a.pdf" },
    { "shorten(s, 7)", "a.pdf", env = { s = "ae\204\129e.pdf" } },
    { 'shorten("Re. the long one", 6) & shorten(".profile", 4) & shorten("abc", 0)', "Re. th.pro" },
    { 'shorten("abc.pdf", 4)', error = "value", says = "keep its extension" },
  })
end)
