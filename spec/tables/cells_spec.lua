-- What one cell matches, or gives, in each kind.
local expr = require("expr")
local lua = require("spec.support.lua")
local support = require("spec.tables.support")

local null = expr.null
local FLOATS, NEON = { dialect = "micromine" }, { dialect = "neon" }

local function file_of(cell) return "A;Note\n" .. support.quoted(cell) .. ";n\n" end

-- A "y" or an "n" for each subject.
local function verdicts(entries, cell, subjects, options)
  local book, found = support.open(entries, file_of(cell), options), ""
  for _, x in ipairs(subjects) do
    local value, err = book:eval("t", { x = x })
    assert(value or err.kind == "undecided", tostring(err))
    found = found .. (value and "y" or "n")
  end
  return found
end

describe("a `when` cell", function()
  for _, case in ipairs({
    { "string", "FI, SE", { "fi", " SE ", "FI, SE", "", null }, "yynnn" },
    { "string", "Straße", { "STRASSE", "Strase" }, "yn" },
    { "string", "Müller", { "MU\204\136LLER", "Muller" }, "yn" },
    { "string", '"Li, Wei", "*", "say ""hi"""', { "Li, Wei", "Li", "*", 'Say "hi"' }, "ynyy" },
    { "string", "NOT (FI, SE)", { "FI", "DE", null, " " }, "nyyy" },
    { "string", 'not("")', { "FI", "", null }, "ynn" },
    { "string", "not(-)", { "FI", null }, "nn" },
    { "string", '"", 4010,4020,', { " ", null, "4020", "FI" }, "yyyn" },
    { "string", "AB*, *.pdf, *mid*, a*z", { "ab1", "a.PDF", "cab", "amidst", "a*z", "abz", "a-z" }, "yynyyyn" },
    { "string", "AB *", { "ab c", "abc" }, "yn" },
    { "string", "not(AB*, ABC)", { "abc", "abd", "b", null }, "nnyy" },
    { "string", "*", { "x", "", null }, "ynn" },
    { "string", "-", { "x", "", null }, "yyy" },
    { "string", " – ", { "x" }, "y" },
    { "string", "", { "x", null }, "yy" },
    { "string", '"-", notes', { "-", "notes", "x" }, "yyn" },
    { "exact", 'aB, " c", d*', { "aB", "ab", " c", "c", "d*", "de" }, "ynynyn" },
    { "phrase", "Müller GmbH", { "An: MULLER  GmbH, Bonn", "Obermüller GmbH", "Müller GmbHs" }, "ynn" },
    { "phrase", "O’Neil’s, d'Arc", { "at o'neil's", "D’ARC", "oneils" }, "yyn" },
    { "phrase", "東京", { "株式会社東京商事", "京都" }, "yn" },
    { "phrase", "c++, 24", { "c++17", "abc++", "a 24 h", "124" }, "ynyn" },
    { "phrase", "not(past due, late)", { "past\ndue, and late", "later" }, "ny" },
    { "domain", "Example.com, a.b.org", { "a.example.COM", "example.com", "badexample.com", "b.org" }, "yynn" },
    { "domain", "a.example.com, com", { "https://a.example.com:8443/x", "ana@b.com", "com.org" }, "yyn" },
    { "network", "10.0.0.0/8, fd00::/8", { "10.1.2.3", "fd00::1", "11.0.0.0", "::ffff:10.0.0.1" }, "yyny" },
    { "network", "0.0.0.0/0", { "255.255.255.255", "::" }, "yn" },
    { "network", "::/0", { "ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff", "1.2.3.4" }, "yn" },
    { "network", "fd00::1, fd00::3, fd00::5", { "fd00::", "fd00::1", "fd00::2", "fd00::5", "fd00::6" }, "nynyn" },
    { "number", "1..9", { 1, 9, 9.5, 0.999, null, " " }, "yynnnn" },
    { "number", "(-5..-1], >=1e3", { -5, -4.99, -1, -0.99, 1000 }, "nyyny" },
    { "number", "]1..2[", { 1, 1.5, 2 }, "nyn" },
    { "number", "≤0, ≥ 7", { 0, 0.001, 7 }, "yny" },
    { "number", "<-1.00001, 0.1, >1.00001", { -1, -1.00002, 0.1, 0.1 + 0.2 - 0.2, 1, 1.0000101 }, "nyynny" },
    { "number", "0,5", { 0.5, 0, 5 }, "ynn" },
    { "number", "1, 5", { 1.5, 1, 5 }, "nyy" },
    { "number", "<5,5 %", { 0.054, 0.055 }, "yn" },
    { "number", "1,250", { 1.25, 1250 }, "yn", "decimal = ,\n" },
    { "number", '"1,250", (7)', { 1.25, 1250, -7 }, "nyy", "decimal = .\n" },
    { "number", "1 000 €..2 000 €", { 999, 1500 }, "ny" },
    { "integer", "(1..3), >9, <-9", { 1, 2, 3, 9, 10, -9, -10 }, "nynnyny" },
    { "units(2)", "<=99.50", { 9950, 9951 }, "yn" },
    { "units(2)", "0.1250", { 13, 12 }, "yn" },
    { "date", "1.11.2026..31.12.2026", { "2026-11-01", "2026-12-31T23:59Z", "2027-01-01" }, "yyn" },
    { "date", ">=03/04/2026", { "2026-03-20", "2026-04-03" }, "ny", "dates = %d/%m/%Y\n" },
    { "date", "2026-03-04", { "2026-03-04" }, "y", "dates = %d/%m/%Y\n" },
    { "date", "March 5, 2026, 2026-04-01, 2026-05-01", { "2026-03-05", "2026-05-01", "2026-03-06" }, "yyn" },
    { "version", ">=2.9", { "2.10.0", "2.9.0-rc.1", "v2.9" }, "yny" },
    { "version", "[1..2)", { "1.99", "2.0.0" }, "yn" },
    { "boolean", "Yes", { true, false, null }, "ynn" },
    { "boolean", "EPÄTOSI", { true, false }, "ny" },
    { "boolean", "not(WAHR)", { true, false, null }, "nyy" },
  }) do
    it(("of the kind %s: %s"):format(case[1], case[2]), function()
      assert.equal(case[4], verdicts((case[5] or "") .. "when A: " .. case[1] .. " = x", case[2], case[3], FLOATS))
    end)
  end

  it("is one pattern, commas and all #patterns", function()
    assert.equal("ynn", verdicts("when A: pattern = x", "^\\d{2,4}$", { "123", "1", "" }))
    assert.equal("yn", verdicts("when A: pattern = x", "not(a|b)", { "nota", "c" }))
  end)

  it("keeps all the digits of a decimal #neon", function()
    local book = support.open("when A: number = x / 3", file_of("0.3333333333333333333333333333333333"), NEON)
    assert.equal("row 2", book:eval("t", { x = 1 }))
  end)

  it("tells neighbouring 64-bit integers apart #integers", function()
    local largest = lua.greatest_integer
    for _, kind in ipairs({ "integer", "number" }) do
      assert.equal("yn", verdicts("when A: " .. kind .. " = x", "9223372036854775807", { largest, largest - 1 },
        { dialect = "gambas" }))
    end
  end)
end)

describe("a `key` cell", function()
  it("is one item, with no signs of its own", function()
    for _, cell in ipairs({ "Berg, Dahl & Co", "-", "not(x)", "A*", '"x"', 'a" Or TRUE Or "' }) do
      assert.equal("ynnn", verdicts("key A = x", cell, { cell, "Berg", "Ab", "x" }))
    end
  end)

  it("matches nothing if it is blank", function()
    assert.equal("nnn", verdicts("key A = x", " ", { " ", "", "x" }))
  end)

  it("may be a range, or a number with groups", function()
    assert.equal("yn", verdicts("key A: integer = x", "10..19", { 19, 20 }))
    assert.equal("y", verdicts("key A: integer = x", "1,250,000", { 1250000 }))
  end)
end)

describe("a subject", function()
  for _, case in ipairs({
    { "string", "a", 5, "type", "give it the kind number" },
    { "number", "5", "5", "type", "number(text)" },
    { "integer", "5", 5.5, "type", "has a fraction" },
    { "integer", "5", 1e30, "type", "does not fit" },
    { "units(2)", "5", 5.5, "type", "small units" },
    { "boolean", "yes", 1, "type", "a Boolean" },
    { "date", "2026-01-01", "03/04/2026", "value", "either of two dates" },
    { "version", "1", "one", "value", "not a version" },
    { "network", "::1", "localhost", "value", "not an IP address" },
    { "domain", "a.org", "a b", "value", "no host" },
  }) do
    it(("of the kind %s cannot be %s"):format(case[1], case[3]), function()
      local book = support.open("when A: " .. case[1] .. " = x", file_of(case[2]), FLOATS)
      local _, err = book:eval("t", { x = case[3] })
      assert.same({ case[4], 3 }, { err.kind, err.line })
      assert.matches(case[5], err.message, 1, true)
    end)
  end

  it("may have been through `version` already", function()
    assert.equal("yn", verdicts("when A: version = version(x)", ">=2.9", { "10.1", "2.8" }))
  end)

  it("stays out of the message if it is a secret", function()
    local book = support.open("when A: network = x\n[inputs]\nx = secret string", file_of("::1"))
    assert.not_matches("hunter2", tostring(select(2, book:eval("t", { x = "hunter2" }))))
  end)
end)

describe("an output cell", function()
  for _, case in ipairs({
    { "string", " 0042 ", "0042" },
    { "exact", " a ", " a " },
    { "string", "{{ x }} ~A::b~", "{{ x }} ~A::b~" },
    { "number", "1.009,90 €", 1009.9 },
    { "number?", "12.5%", 0.125 },
    { "number", "1.5E+12", 1.5e12 },
    { "integer", "(1 200)", -1200 },
    { "units(2)", "4,90", 490 },
    { "date", "5 March 2026", "2026-03-05" },
    { "boolean", "no", false },
    { "network", "10.0.0.0/8", "10.0.0.0/8" },
  }) do
    it(("of the kind %s: %s"):format(case[1], case[2]), function()
      assert.equal(case[3], support.open("give a: " .. case[1] .. " = A", file_of(case[2]), FLOATS):eval("a"))
    end)
  end

  it("of the kind version orders as `version` does", function()
    local book = support.open("give least: version = A\n[define]\nis_new = version(x) >= least", file_of("2.9"))
    assert.same({ true, false }, { book:eval("is_new", { x = "2.10" }), (book:eval("is_new", { x = "1.0" })) })
  end)

  it("is undecided if it is blank", function()
    assert.equal("undecided", select(2, support.open("give a: number = A", file_of(" ")):eval("a")).kind)
  end)

  it("must be a value that the dialect has", function()
    assert.matches("units(2)", support.refusal("give a: number = A", file_of("4.90")).message, 1, true)
    assert.matches("32-bit", support.refusal("give a: integer = A", file_of("3000000000")).message, 1, true)
  end)
end)

describe("a cell that cannot be read", function()
  for _, case in ipairs({
    { "number", "1.250", "set 'decimal = .' or 'decimal = ,'" },
    { "number", "80,443", 'write "80, 443" for a list' },
    { "number", "1,000.5", "comma between digits" },
    { "number", "1,5", "comma between digits", "decimal = .\n" },
    { "number", "4.90", "as 'decimal' says", "decimal = ,\n" },
    { "integer", "22,80", 'write "22, 80"' },
    { "integer", "2.5", "use the kind number" },
    { "integer", "12345678901234567890", "use the kind string" },
    { "integer", "1,23457E+11", "the spreadsheet has shortened" },
    { "number", "1-9", "two dots" },
    { "number", "1…9", "one character of the dots" },
    { "number", "0...9", "is not a range" },
    { "number", "[1..9", "is not a range" },
    { "number", "1..", "lacks an end" },
    { "number", "9..1", "empty range" },
    { "integer", "(1..2)", "empty range" },
    { "number", "1-Sep", "made a date of it" },
    { "number", "01.09.2026", "made a date of it" },
    { "number", "'5", "apostrophe" },
    { "number", "=>5", "with the = last" },
    { "number", "<>5", "not(5)" },
    { "number", "100+", ">=" },
    { "number", "5 MIO", "millions" },
    { "number", "#N/A", "a formula that has failed" },
    { "number", "#WERT!", "a formula that has failed" },
    { "date", "Err:502", "a formula that has failed" },
    { "date", "########", "too narrow" },
    { "date", "46086", "own number for a day" },
    { "date", "03/04/2026", "'dates = %d/%m/%Y' or 'dates = %m/%d/%Y'" },
    { "date", "03.04.26", "'dates = %d.%m.%y'" },
    { "date", "2026-02-30", "no such day" },
    { "date", "soon", "'dates' says", "dates = %d/%m/%Y\n" },
    { "date", "2026-01-01 - 2026-02-01", "two dots" },
    { "version", "1.x", "not a version" },
    { "boolean", "maybe", "not a Boolean" },
    { "network", "192.0.2.0/33", "prefix length" },
    { "network", "192.0.02.0", "octal" },
    { "network", "intranet", "not a network" },
    { "domain", "*.example.com", "not a domain" },
    { "phrase", "\194\173", "nothing to look for" },
    { "string", '"FI, SE', "never closed" },
    { "string", '"FI" SE', "after its closing quote" },
    { "string", "“Li, Wei”", "curled" },
    { "string", "not(FI), not(SE)", "around all of it" },
    { "string", "not(FI) or not(SE)", "around all of it" },
    { "date", "25/03/2026, 03/26/2026", "in another order" },
    { "string", "not()", "no items" },
    { "string", ",", "no items" },
  }) do
    it(("of the kind %s: %s"):format(case[1], case[2]), function()
      local err = support.refusal((case[4] or "") .. "when A: " .. case[1] .. " = x", file_of(case[2]), FLOATS)
      assert.same({ "t.csv", 2, 1, 2 }, { err.file, err.line, err.column, err.row })
      assert.matches("^row 2, column 'A': ", err.message)
      assert.matches(case[3], err.message, 1, true)
    end)
  end

  it("may be a pattern #patterns", function()
    assert.equal(3, support.refusal("when A: pattern = x", "A\na\n(b\n").line)
  end)

  it("is listed by check in each row that has it", function()
    assert.same({
      [[2: row 2, column 'B': "x" is not a number]], [[3: row 3, column 'A': "y" is not a number]],
      [[3: row 3, column 'B': "x" is not a number]],
    }, support.messages("when A: number = a\ngive b: number = B", "A,B\n1,x\ny,x\n"))
  end)
end)

describe("the decimal mark", function()
  local ENTRIES = "when A: number = x\ngive b: number = B"

  it("is shown by any cell of any numeric column", function()
    assert.equal(1.25, support.open(ENTRIES, "A;B\n1;1,250\n2,5;1\n", FLOATS):eval("b", { x = 1 }))
    assert.equal(1250, support.open(ENTRIES, "A;B\n1;1,250\n2;0.5\n", FLOATS):eval("b", { x = 1 }))
  end)

  it("is the table's, or else the book's", function()
    local options = { dialect = "micromine", decimal = "," }
    assert.equal(1.25, support.open(ENTRIES, "A;B\n1;1,250\n", options):eval("b", { x = 1 }))
    assert.equal(1250, support.open("decimal = .\n" .. ENTRIES, "A;B\n1;1,250\n", options):eval("b", { x = 1 }))
  end)

  it("is one for the whole table", function()
    assert.matches("',', as row 2 shows", support.refusal(ENTRIES, "A;B\n1;4,90\n2;4.90\n", FLOATS).message, 1, true)
  end)
end)

describe("check, on a cell that a spreadsheet has spoilt", function()
  for cell, words in pairs({
    ["1.23E+15"] = "shortened", ["#N/A"] = "formula", ["#NAME?"] = "formula", ["MÃ¼ller"] = "wrong encoding",
    ["M\239\191\189ller"] = "lost a character", ['="0042"'] = "not its result",
  }) do
    it("warns of " .. cell, function()
      local problems = support.problems("key A = x", file_of(cell))
      assert.same({ 1, "warning" }, { #problems, problems[1].severity })
      assert.matches(words, problems[1].message)
      assert.is_not_nil(support.refusal("key A = x", file_of(cell), { strict = true }))
    end)
  end

  it("warns of a blank that would count", function()
    assert.matches("blank at one end", support.problems("key A: exact = x", file_of("a "))[1].message)
  end)

  it("is silent on what only looks like that", function()
    for _, cell in ipairs({ "#1", "#FF0000", "#sale!", "1E5", "SÃO PAULO", "E+15" }) do
      assert.same({}, support.messages("key A = x", file_of(cell)))
    end
  end)
end)

describe("check, on a cell that is unlikely to mean what it says", function()
  for _, case in ipairs({
    { "integer", ">=1, <5", "a comma means or" }, { "integer", "<5, >=1", "a comma means or" },
    { "string", ">=18", "a kind such as number" }, { "string", "1..17", "a kind such as number" },
    { "string", "<>FI", "not(FI)" }, { "string", "FI\nSE", "line break" }, { "phrase", "inv*", "wildcard" },
    { "integer", ">=5, <1" }, { "string", '">=18"' }, { "string", "FI,\nSE" }, { "string", "<none>" },
  }) do
    it((case[3] and "warns of " or "is silent on ") .. case[2]:gsub("\n", " / "), function()
      local messages = support.messages("when A: " .. case[1] .. " = x\n[otherwise]", file_of(case[2]))
      assert.equal(case[3] and 1 or 0, #messages)
      assert.matches(case[3] or "", messages[1] or "", 1, true)
    end)
  end

  it("warns of a row that is only a note", function()
    assert.matches("^3: .*only a note", support.messages("when A = x\ngive b = B", "A;B;Note\nFI;1;\n;;see below")[1])
  end)
end)
