-- What a book is refused for, and what it is warned of.
local expr = require("expr")
local support = require("spec.book.support")

local ITP, NEON = support.ITP, support.NEON
local RULE = "[decision d]\n[rule a]\nwhen = YES\n"

describe("a book is refused", function()
  for _, case in ipairs({
    { "x = 1", 1, "needs a section" },
    { "[defines]\nx = 1", 1, "did you mean 'define'" },
    { "[decison d]\n[rule a]\nwhen = YES", 1, "did you mean 'decision'" },
    { "[book]\nformat = 2\n[future\n???", 2, "format 2" },
    { "[book]\nformat = one", 2, "format must be 1" },
    { "[book]\ndialect = cobol\n[define]\nx = MOVE 1", 2, "unknown dialect" },
    { "[book]\nbits = 64 # wide", 2, "line of its own" },
    { "[book]\nbits = 64\n  coerce = no", 3, "must be on one line" },
    { "[book]\nbits: integer = 64", 2, "takes no kind" },
    { "[book]\nbits = 64\n[book]\nBITS = 64", 4, "on line 2 too" },
    { "[book]\nmissing = keep", 2, "error or empty" },
    { "[book]\nlimits = 5", 2, "cannot set 'limits'" },
    { "[book]\ntrusted = A B", 2, "components and tags" },
    { "[book]\nbits = 64", 2, "its host sets it to '32'", { bits = 32 } },
    { "[book]\ntrusted = A, B", 2, "its host sets it to 'A'", { trusted = { "A" } } },
    { "", 1, 'missing = "keep"', { missing = "keep" } },
    { "", 1, 'tags = "text"', { tags = "text" } },

    { "[inputs]\nA::x = strng", 2, "did you mean 'string'" },
    { "[inputs]\nA::x = date", 2, "string (also for a date)" },
    { "[inputs]\nA::x = string" .. ("[]"):rep(100), 2, "is no type" },
    { "[inputs]\nA:x = string", 2, "two colons" },
    { "[inputs]\nA::x = string\n~A::x~ = string", 3, "given twice" },
    { "[inputs]\nA = string\nA::x = string", 3, "does not fit" },
    { "[inputs]\nA::x = string", 2, "'integer'", { types = { A = { x = "integer" } } } },
    { "[inputs]\nA = record?", 2, "does not fit", { types = { A = { x = "integer" } } } },
    { "[inputs]\norder.total = number", 2, "need dialect = neon" },
    { NEON .. "[inputs]\no.l[].x = number\no.l.x = number", 5, "a list of records" },
    { NEON .. "[inputs]\no.x = number\n[define]\no = 1", 4, "name of the book, from line 6" },

    { "[define]\nx = 1\n[decision x]", 3, "on line 2 too" },
    { "[define]\nyes = 1", 2, "yes" },
    { "[define]\na b = 1", 2, "a b" },
    { "[define]\nx := 1", 2, "name = text" },
    { "[define]\nto:path = /a", 2, "blank after the colon" },
    { "[book]\ndialect = micromine\n[define]\nx = a\n\n  & b = 1", 6, "no blank line above it" },
    { "[define]\nf(a, a) = 1", 2, "a name of its own" },
    { "[define]\nf() = 1", 2, "a name of its own" },
    { "[define]\nx: paht = /a\ny = x + 1", 2, "did you mean 'path'" },
    { "[define]\nx: secret string = 1", 2, "is no kind" },
    { "[define]\nx: integer = YES", 2, "in x: " },
    { "[define]\nx: url =\n  https://example.com/", 3, "a url template must be on one line" },
    { "[define]\nx = 2026-03-05", 2, "in quotes" },
    { "[define]\nx = 25/3/2026", 2, "in quotes" },
    { "[define]\nx = 1 # one", 2, "line of its own" },
    { "[define]\nto = /in/a", 2, "write to: path = ..." },
    { "[define]\nqueue = inbox", 2, "write queue: text = ..." },
    { "[define]\nx = total > 5", 2, "dialect = neon" },
    { "[define]\na = b\nb = c\nc = a", 2, "a -> b -> c -> a" },
    { '[define]\nx = in_network("~A::x~", "192.0.2.0/33")', 2, "33" },

    { "[decision]", 1, "needs a name" },
    { "[decision d]\n[otherwise]\no: nmber = 1\no = 2", 3, "nmber" },
    { "[rule a]\nwhen = YES", 1, "needs a [decision NAME]" },
    { "[decision d]\nwhen = YES", 2, "[rule TITLE] missing" },
    { "[decision d]\npolicy = frist\norder = a", 2, "did you mean 'first'" },
    { "[decision d]\npolicy = sum\nPolicy = sum", 3, "given twice" },
    { "[decision d]\npolicy = priority", 2, "needs order" },
    { "[decision d]\norder = a", 2, "only for policy = priority" },
    { "[decision d]\npolicy = all\norder = a,\n  a\n[rule a]\nwhen = YES", 4, "twice" },
    { "[decision d]\npolicy = all\n[otherwise]", 3, "takes one rule" },
    { "[decision d]\n[otherwise]\n[otherwise]", 3, "given twice" },
    { "[decision d]\n[otherwise]\nwhen = YES", 3, "has no 'when'" },
    { "[decision d]\n[rule]\nwhen = YES", 2, "needs a title" },
    { "[decision d]\n[rule a]\nx = 1", 2, "has no 'when'" },
    { "[decision d]\n[rule a]\nwehn = YES", 3, "is 'wehn' meant" },
    { RULE .. "when = NO", 4, "join the two" },
    { RULE .. "x = 1\nx = 2", 5, "on line 4 too" },
    { RULE .. "d = 1", 4, "on line 1 too" },
    { RULE .. "Order = 1", 4, "cannot be an output" },
    { RULE .. "f(x) = 1", 4, "no parameters of its own" },
    { RULE .. "x = 1\n[decision e]\n[otherwise]\nx = 2", 7, "on line 4 too" },
    { RULE .. "VALUE = 1\n[otherwise]", 5, "either every rule" },
    { RULE .. 'to: path = /a\n[otherwise]\nto = "/b"', 6, "one kind in all rules" },
    { RULE .. "n: integer = 1\n[otherwise]\nn: number = 2", 6, "one kind in all rules" },
    { RULE .. 'n = "a"\n[otherwise]\nn: integer = 2', 4, "in n of [rule a]: " },

    { "[define]\ntotal = 1\n[test t]\nexpect totl = 1", 4, "did you mean 'total'" },
    { "[define]\nf(x) = x\n[test t]\nexpect f = 1", 4, "has parameters" },
    { "[define]\nx = 1\n[test t]\nx = 1\nexpect x = 1", 4, "is 'expect' missing" },
    { "[define]\nx = 1\n[test t]\nexpect x: integer = 1", 4, "is 'error'" },
    { "[define]\nx = 1\n[test t]\nA::n = 1\nA::n = 2\nexpect x = 1", 5, "given twice" },
    { "[define]\nx = 1\n[test t]\nl = [1,\nexpect x = 1", 4, "not valid JSON" },
    { ITP .. "[inputs]\nn = integer\n[define]\nx = n\n[test t]\nn = many\nexpect x = 1", 8, "no number" },

    { "[define]\n\nx = \"\233\"", 3, "UTF-8" },
    { "[\0d\0", 1, "NUL" },
    { "[define]\nx = 1\n", 1, "limits.book", { limits = { book = 14 } } },
    { "[define]\nx = 1\n", 1, "limits.files", { limits = { files = 14 } } },
  }) do
    it(("for %q%s"):format(case[1], case[1]:find("neon") and " #neon" or ""), function()
      support.assert_refused(case[1], case[2], case[3], case[4])
    end)
  end

  it("with the file's own line under the caret", function()
    local text = "\239\187\191[decision d]\r\n[rule é]\r\nwhen = YES\r\n# no\r\n     & \"é\" + * 3\r\n"
    local _, err = expr.book(text, { name = "a.rules" })
    assert.equal("a.rules:5:14: in when of [rule é]: expected a value, found '*'\n"
      .. '       & "é" + * 3\n               ^', tostring(err))
    assert.same({ "a.rules", "when of [rule é]", "*" }, { err.file, err.entry, text:sub(err.offset, err.offset) })
  end)

  it("with every problem in one check, in the order of the text", function()
    local lines = {}
    for i, problem in ipairs(support.problems("[define]\na = 1 +\nb\nc = 1 + YES\n[x]\n[define]\nd = a + c\nd = 1")) do
      lines[i] = problem:match("%d+")
    end
    assert.same({ "2", "3", "4", "5", "8" }, lines)
  end)

  it("with a report of bounded size", function()
    local report = expr.check("[define]\n" .. ("x = " .. ("1"):rep(9000) .. "\n"):rep(4000),
      { book = true, limits = { book = 2 ^ 26 } })
    assert.is_true(#report.problems < 4000)
    assert.same({ false, "limit" }, { report.ok, report.problems[#report.problems].kind })
  end)

  it("and a mistake in the call is raised", function()
    assert.error_matches(function() expr.book() end, "bad argument #1 to 'book'")
    assert.error_matches(function() expr.load_book("x", { dialet = "itp" }) end, "#2 to 'load_book' .*'dialect'")
    assert.error_matches(function() expr.book("", { read = "x" }) end, "'read' must be a function")
    assert.error_matches(function() expr.book("", { limits = { book = 0 } }) end, "limits.book must")
  end)
end)

describe("a book is warned", function()
  local OPEN = ITP .. "[decision d]\n[rule a]\nwhen = n > 1\n"
  for _, case in ipairs({
    { "[define]\ncode = 0042", 2, 'write "0042"' },
    { ITP .. "[define]\nlate = n > 2026-03-05", 4, 'write "2026-03-05"' },
    { OPEN .. "queue = inbox", 6, 'write "inbox"' },
    { OPEN .. "copies = 1\n[otherwise]\ncopeis = 2", 8, "nearly 'copies', on line 6" },
    { OPEN .. "fee = 1\n[otherwise]\nfees = 2", 8, "nearly 'fee'" },
    { "[define]\nis_large = 1\nIsLarge = 2", 3, "nearly 'is_large'" },
    { ITP .. "[define]\ndiscount = 1\nnet = 5 - discuont", 5, "nearly the name 'discount'" },
    { "[define]\nto: path = /in # for now", 2, "looks like a comment" },
    { "[define]\nt: text = a\n  ; why", 3, "looks like a comment" },
    { "[define]\nt: html = a\n  to: path = /b", 3, "looks like an entry" },
    { "[define]\nt: text =\n  a\n  [Rule b]", 4, "looks like a section" },
    { "[define]\nx = 1\n[test t]\nexpect x = 1\nA::s = a\n  expect x = 2", 6, "looks like an entry" },
    { '[define]\nto: path = "/in"', 2, "needs no quotes" },
    { "[define]\nx = 1\nto: path = /in/{x}/{y}", 3, "write {{ x }}" },
    { '[define]\nx = 1\nto = "/in/{{ x }}"', 3, "only in a template" },
    { "[define]\nletter: text = Dear\n\n  total = 5", 4, "a blank line has ended" },
    { "[decision d]\n[rule Otherwise]\nwhen = YES", 2, "an ordinary rule" },
    { "[test t]\nA::x = 1", 1, "no 'expect'" },
    { "[inputs]\nA::x = string\n[define]\nx = 1\n[test t]\nA::y = 1\nexpect x = 1", 6, "not among the declared" },
    { "[decision d]\n[otherwise]\n[rule a]\nwhen = ~A::n~ > 1", 3, "tried before the [otherwise]" },
    { "[book]\ncoerce = yes", 2, "until [inputs]" },
    { OPEN .. "[rule b]\nwhen = n > 2", 7, "never" },
  }) do
    it(("of %q, which strict refuses"):format(case[1]), function()
      local problems = support.problems(case[1])
      assert.equal(1, #problems, table.concat(problems, "\n"))
      assert.matches("^" .. case[2] .. " warning: ", problems[1])
      assert.matches(case[3], problems[1], 1, true)
      assert.is_not_nil(expr.book(case[1]))
      support.assert_refused(case[1], case[2], case[3], { strict = true })
    end)
  end

  for _, text in ipairs({
    "[define]\nzero = 0\nsum = 1000-20-40\nv1 = 1\nv2 = 2\nrate_a = 1\nrate_b = 2\nlevel10 = 1\nlevel11 = 2",
    "[define]\nheight = 1\nweight = 2\nprice = 1\nprices = 2\nmin_age = 1\nmax_age = 2",
    OPEN .. "a = True\nb = c\nwidth = 1\nwidths = 2\n[define]\nc = 1",
    ITP .. "[decision d(total)]\n[rule a]\nwhen = total > 1\nvalue = total\n[define]\ntotals = d(1)",
    '[define]\nx = 1\nt: path = {{x}}/{{ "a # b" }}',
    ITP .. "[inputs]\ninbox = string\n[decision d]\n[otherwise]\nqueue = inbox",
    '[define]\nt: html =\n  <a\n  href="x">No. #1</a>\nj: json =\n  [1]\nc: shell = a ; b\nu: url = /a#b',
  }) do
    it(("of nothing in %q"):format(text), function() assert.same({}, support.problems(text)) end)
  end
end)
