-- Lists from the host, and a book's own.
local expr = require("expr")

local function listed(list, x, dialect)
  return expr.eval("listed(x, l)", { x = x, l = list }, { dialect = dialect or "micromine", library = true })
end

local function verdicts(list, subjects)
  local found = ""
  for _, x in ipairs(subjects) do
    local value, err = listed(list, x)
    assert(value ~= nil, tostring(err))
    found = found .. (value and "y" or "n")
  end
  return found
end

describe("expr.list", function()
  for _, case in ipairs({
    { nil, { "Li, Wei", " Ana ", "-", "" }, { "LI, WEI", "ana", "Li", "-", "", expr.null }, "yynynn" },
    { "string", { "*.exe", "*" }, { "a.EXE", "a.txt", "*" }, "yny" },
    { "exact", { "a*", " b" }, { "a*", "ab", " b", "b" }, "ynyn" },
    { "phrase", { "wire transfer", "gift card" }, { "Buy a GIFT  card.", "gift cards" }, "yn" },
    { "domain", { "example.com" }, { "a.example.com", "example.org" }, "yn" },
    { "network", { "10.0.0.0/8", "10.1.0.0/16", "2001:db8::/32" }, { "10.2.0.0", "2001:db8::1", "9.0.0.0" }, "yyn" },
    { "integer", { 42, "43", "100..199" }, { 42, 43, 44, 150 }, "yyny" },
    { "number", { 1.25, "1,500", "0,5", -1e300 }, { 1.25, 1.5, 1500, -1e300 }, "yyny" },
    { "units(2)", { 4.9 }, { 490, 5 }, "yn" },
    { "date", { "24.12.2026" }, { "2026-12-24", "2026-12-25" }, "yn" },
    { "version", { "<2" }, { "1.9", "2.0" }, "yn" },
    { "boolean", { false }, { true, false }, "ny" },
    { "network", {}, { "::1" }, "n" },
  }) do
    it(("of the kind %s, with %d items"):format(case[1] or "string", #case[2]), function()
      assert.equal(case[4], verdicts(assert(expr.list(case[2], case[1])), case[3]))
    end)
  end

  it("of patterns, with a literal to look for or none #patterns", function()
    local list = assert(expr.list({ "(?i)googlebot/", "^curl ", "^[a-z]$", "(bing|msn)bot" }, "pattern"))
    assert.equal("yynyyn", verdicts(list, { "GoogleBot/2", "curl 8", "a curl 8", "q", "msnbot", "bingo" }))
  end)

  it("of patterns is held to the limit on memory #patterns", function()
    local items = {}
    for i = 1, 4000 do items[i] = "(?:a){1500}" .. i end
    assert.equal("limit", select(2, expr.list(items, "pattern")).kind)
  end)

  it("serves every dialect, and outlives its items", function()
    local list = assert(expr.list({ ("a"):rep(50) .. "b" }))
    collectgarbage()
    for _, dialect in ipairs(expr.dialects) do
      local source = dialect == "autostore" and 'listed("~A::x~", ~A::l~)' or "listed(x, l)"
      local env = { x = ("A"):rep(50) .. "B", l = list }
      assert.is_true(expr.eval(source, { A = env, x = env.x, l = list }, { dialect = dialect, library = true }))
    end
  end)

  it("shows its size and no item", function()
    local list = assert(expr.list({ "hunter2", "b" }))
    local program = assert(expr.compile("listed(x, l)", { dialect = "itp", library = true }))
    local drawing = tostring(program:explain({ x = "a", l = list }))
    assert.matches("a list of 2", drawing)
    assert.not_matches("hunter2", drawing)
    assert.same({ 2, "a list of 2 items" }, { #list, tostring(list) })
  end)

  it("names the item that it cannot read", function()
    for _, case in ipairs({
      { { "10.0.0.0/8", "10.0.0.0/33" }, "network", "value", "/33" },
      { { "a", 5 }, "string", "type", "takes strings" },
      { { 1, {} }, "integer", "type", "takes numbers" },
      { { 1, 1.5 }, "integer", "value", "whole number" },
      { { 1, 1e30 }, "integer", "value", "as a string" },
      { { 1, math.huge }, "number", "value", "finite" },
      { { "1", "#N/A" }, "number", "value", "formula" },
    }) do
      local list, err = expr.list(case[1], case[2])
      assert.same({ nil, case[3], 2 }, { list, err.kind, err.row })
      assert.matches("^item 2: .*" .. case[4], err.message)
    end
  end)

  it("raises an error for a wrong call", function()
    assert.error_matches(function() expr.list({}, "cidr") end, "the kinds are")
    assert.error_matches(function() expr.list({ ana = true }) end, "must be an array")
    assert.error_matches(function() expr.list("a, b") end, "table expected")
  end)
end)

describe("listed", function()
  it("refuses a subject that the kind cannot take, and what is no list", function()
    assert.equal("value", select(2, listed(expr.list({ "::1" }, "network"), "unknown")).kind)
    assert.equal("type", select(2, listed(expr.list({ 42 }, "integer"), "42")).kind)
    assert.matches("expr.list", select(2, listed("a, b", "a")).message, 1, true)
  end)

  it("pays for a long subject", function()
    local env = { x = ("word "):rep(100000), l = expr.list({ "other" }, "phrase") }
    local options = { dialect = "itp", library = true, limits = { steps = 1000 } }
    assert.equal("limit", select(2, expr.eval("listed(x, l)", env, options)).kind)
  end)
end)

describe("a book's list", function()
  local function text_of(entries) return "[list l]\n" .. entries .. "\n[define]\nis = listed(x, l)\n" end
  local function options_for(file) return { dialect = "itp", book = true, read = function() return file end } end

  it("has an item on each line of its file", function()
    local book = assert(expr.book(text_of("file = l.txt"), options_for("\239\187\191# Who\r\n\r\n  Li, Wei \rRoom #5")))
    assert.same({ true, true, false }, {
      book:eval("is", { x = "li, wei" }), book:eval("is", { x = "room #5" }), (book:eval("is", { x = "# Who" })),
    })
  end)

  it("may have a comment after an item that cannot hold one", function()
    local book = assert(expr.book(text_of("file = l.txt\nkind = Network"), options_for("10.0.0.0/8  # office\n")))
    assert.is_true(book:eval("is", { x = "10.0.0.1" }))
  end)

  it("may be written in the book", function()
    local remarks = expr.check("[list l]\nitems = a\n  # why\n  #b", { book = true }).problems
    assert.same({ 1, 3 }, { #remarks, remarks[1].line })
    local book = assert(expr.book(text_of('items = 80,443\n  "1,250,000"\nkind = integer'), options_for()))
    assert.same({ true, true }, { book:eval("is", { x = 443 }), (book:eval("is", { x = 1250000 })) })
  end)

  it("has each bad item listed by check, where it stands", function()
    local problems = expr.check(text_of("file = l.txt\nkind = network"), options_for("::1\n\n  bad\n::/200\n")).problems
    assert.same({ 2, "l.txt", 3, 3, 4 },
      { #problems, problems[1].file, problems[1].line, problems[1].column, problems[2].line })
    problems = expr.check(text_of("items = a, #REF!"), options_for()).problems
    assert.same({ 1, "warning", 12 }, { #problems, problems[1].severity, problems[1].column })
  end)

  it("is warned of if its file has nothing in it, not even a comment", function()
    assert.matches("file is empty", expr.check(text_of("file = a"), options_for("\n")).problems[1].message)
    assert.same({}, expr.check(text_of("file = a"), options_for("# None yet\n")).problems)
  end)

  for entries, words in pairs({
    ["kind = string"] = "needs either", ["file = a\nitems = b"] = "needs either", ["item = a"] = "did you mean 'items'",
    ["items = a\nkind = netwrok"] = "did you mean 'network'", ['items = "a'] = "never closed",
    ["items = 1,5\nkind = number"] = "part of a number",
    ["items = ^a{1,2}$\nkind = pattern"] = "part of a pattern",
  }) do
    it("is refused with " .. entries:gsub("\n", "; "), function()
      local problems = expr.check(text_of(entries), options_for("")).problems
      assert.matches(words, problems[#problems].message, 1, true)
    end)
  end
end)
