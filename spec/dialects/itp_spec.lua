local cases = require("spec.support.cases")("itp", { TempDir = [[d:\tmp]], _error = false, count = 3 })
local matrix = require("spec.support.matrix")

describe("ITP", function()
  describe("on the vendor's examples", function()
    cases({
      { "1 + 1 # results in 2.", 2 }, { '"1" + "1" # results in "11"', "11" }, { "(10+15)/5", 5 }, { "10+15/5", 13 },
    })
  end)

  describe("on every pair of types", function()
    matrix({
      dialect = "itp",
      samples = { { "Number", "7", "2" }, { "Text", '"a"', '"A"' }, { "Boolean", "True", "False" } },
      { "x + y", "9 | - | -", '- | "aA" | -', "- | - | -" },
      { "x - y", "5 | - | -", "- | - | -", "- | - | -" },
      { "x * y", "14 | - | -", "- | - | -", "- | - | -" },
      { "x / y", "3 | - | -", "- | - | -", "- | - | -" },
      { "x % y", "1 | - | -", "- | - | -", "- | - | -" },
      { "x = y", "F | - | -", "- | F | -", "- | - | F" },
      { "x <> y", "T | - | -", "- | T | -", "- | - | T" },
      { "x < y", "F | - | -", "- | F | -", "- | - | -" },
      { "x <= y", "F | - | -", "- | F | -", "- | - | -" },
      { "x > y", "T | - | -", "- | T | -", "- | - | -" },
      { "x >= y", "T | - | -", "- | T | -", "- | - | -" },
      { "x And y", "- | - | -", "- | - | -", "- | - | F" },
      { "Not x Or y", "- | - | -", "- | - | -", "- | - | F" },
      { "x[y,]", "- | - | -", [[- | "A\a" | -]], "- | - | -" },
      { "-x", "-7 | - | -" },
      { "Not x", "- | - | F" },
    })
  end)

  describe("on neighbouring priorities", function()
    cases({
      { '"a" + "b"[, "c"]', "ab.c" }, { "-(65536) * 32768", -2147483648 }, { "Not True = False", true },
      { "Not 1 = 2", rejected = "type" }, { "2 + 3 * 4", 14 }, { "1 + 2 < 4", true }, { "1 < 2 = 2 < 3", true },
      { "False And False = False", false }, { "True Or False And False", true },
      { "2 * 7 % 4", 2 }, { "10 – 4 - 3", 3 },
    })
  end)

  describe("with numbers, names and comments", function()
    cases({
      { "-7 / 2", -3 }, { "-7 % 3", -1 }, { "0xFF + 0X1", 256 }, { "-2147483648", -2147483648 }, { "-count", -3 },
      { "2147483648", rejected = "syntax" }, { "2147483647 + 1", error = "value" }, { "1 % 0", error = "value" },
      { "-2147483648 % -1", 0 }, { "+1", rejected = "syntax" }, { "TRUE and not false", true },
      { "Not _error /* a\nnote */ And count > 2", true }, { "1 /* open", rejected = "syntax", says = "*/" },
      { "Count", error = "name" }, { [[TempDir+"\checkdir"]], [[d:\tmp\checkdir]] }, { '"a""b"', 'a"b' },
      { "1 = 1", text = "True" }, { "count", holds = false, error = "type" },
      { 'twice ("ab")', "abab", options = { functions = { twice = function(s) return s .. s end } } },
    })
  end)

  describe("skipping an operand", function()
    cases({
      { "True Or 1 / 0 = 1", true }, { "False And unknown", false }, { "True And unknown", error = "name" },
      { 'True Or "a" + 1 = 2', rejected = "type" },
    })
  end)

  describe("rewriting a file name", function()
    cases({
      { [=["c:\temp\test.doc"[,"ps"]]=], [[c:\temp\test.ps]] },
      { [=["c:\temp\test.doc"["c:\in",]]=], [[c:\in\test.doc]] },
      { [=["c:\in\a67348.doc"["c:\out","ps"]]=], [[c:\out\a67348.ps]] }, { [=["c:\a.b"["d:\",]]=], [[d:\a.b]] },
      { [=["c:\temp\test.doc" ["",]]=], [[\test.doc]] }, { [=["c:\temp\test.doc"[,""]]=], [[c:\temp\test.]] },
      { [=["c:\temp\test.doc"[,]]=], [[c:\temp\test.doc]] }, { [=["c:\temp\test.doc"["",""]]=], [[\test.]] },
      { [=[("result" + "1")[TempDir, "doc"]]=], [[d:\tmp\result1.doc]] }, { '"plain"["", ""]', "plain" },
      { [=["c:\v1.2\notes"[,"txt"]]=], [[c:\v1.2\notes.txt]] }, { '"a"["b"]', rejected = "syntax" },
    })
  end)
end)
