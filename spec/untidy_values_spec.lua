-- Values as scanners, forms and files give them.
local expr = require("expr")
local cases_in = require("spec.support.cases")

local cases = cases_in("autostore")
local function tags(values) return { A = values } end

describe("two bare tags that hold amounts", function()
  local function refused(source, a, b, says)
    return { source, error = "type", says = says, env = tags({ a = a, b = b }) }
  end
  local function kept(source, a, b, wanted, options)
    return { source, wanted, env = tags({ a = a, b = b }), options = options }
  end
  cases({
    refused("~A::a~ > ~A::b~", "950.00", "1000.00", '~A::a~ gives "950.00" and ~A::b~ gives "1000.00"'),
    refused("~A::a~ <= ~A::b~", "9,000", "10,000", 'units("~A::a~", 2)'),
    refused("~A::a~ + ~A::b~", "1.234,50", " 19,00 ", "joined"),
    refused("~A::a~ < ~A::b~ ", "EUR 9.50", "$10", "ordered"),
    refused("(YES ? ~A::a~ : 0) >= ~A::b~0", "9.5", "10.5"),
    kept("~A::a~ = ~A::b~", "1.2", "1.2", true),
    kept('~A::a~ + " EUR"', "12.50", "", "12.50 EUR"),
    kept('"~A::a~" > "~A::b~"', "950.00", "1000.00", true),
    kept("~A::a~ >  ~A::b~", '"950.00"', '"1000.00"', true),
    kept("~A::a~ < ~A::b~", "192.168.100.100", "192.168.100.101", true),
    kept("~A::a~  < ~A::b~", "INV 100", "INV 200", true),
    kept("~A::a~ +  ~A::b~", "1.5", " kg", "1.5 kg"),
    kept("~A::a~ <  ~A::b~", "10.5", "9.5", true, { types = { A = { a = "string", b = "string" } } }),
  })
end)

describe("a type error that a bare tag's text causes", function()
  local function message(source, value, options)
    return select(2, expr.eval(source, tags({ x = value, ["$x"] = value, e = "" }), options)).message
  end

  it("shows the value and the mend", function()
    assert.equal('cannot compare a string with an integer: ~A::x~ gives "1,250.50"; '
      .. [[read an amount with units("~A::x~", 2) and the option 'library']], message("~A::x~ > 1000", "1,250.50"))
    assert.equal('cannot compare an integer with a string: ~A::x~ gives "007"; write "~A::x~" to take it as text',
      message('~A::x~ = "a"', "007"))
    assert.equal('the tag ~A::x~ is a string, but is declared as integer: it gives "n/a"; '
      .. 'mend the value, or declare it as "string"', message("~A::x~", "n/a", { types = { A = { x = "integer" } } }))
  end)

  it("does so wherever the text has gone", function()
    local options = { functions = { f = { math.abs, params = { "integer" } } } }
    for _, source in ipairs({
      "-~A::x~", "!~A::x~", "~A::x~ & YES", "~A::x~ ? 1 : 2", "f(~A::x~)", "~A::e~ + ~A::x~", "(YES ? ~A::x~ : 1) * 2",
      "~A::x~~A::e~ * 2", "(~A::x~ + ~A::x~) * 2",
    }) do
      assert.matches('~A::x~ gives "n/a.*; mend the value', message(source, "n/a", options))
    end
    assert.matches('gives "yes"', message("~A::x~ + 1", "yes"))
  end)

  it("shows nothing of a secret", function()
    assert.equal('cannot compare a string with an integer: ~A::%$x%~ gives <secret>; '
      .. 'mend the value, or write "~A::%$x%~" to take it as text', message("~A::%$x%~ > 1000", "1,250.50"))
    assert.not_matches("250", message("~A::%$x%~", "2,250", { types = { A = { ["$x"] = "integer" } }, coerce = true }))
  end)
end)

describe("a blank tag between two operators", function()
  local env, declared = tags({ x = "" }), { types = { A = { x = "integer" } } }
  for source, misleads in pairs({
    ["100 - ~A::x~ + 5"] = true, ["100 - ~A::x~ - 5"] = true, ["3 * ~A::x~ + 5"] = true, ["9 + 8 / ~A::x~ - 2"] = true,
    ["-~A::x~ + 5"] = true, ["7 + -~A::x~ + 5"] = true, ["100 - ~A::x~~A::x~ + 5"] = true,
    ["100 + ~A::x~ - 5"] = false, ["~A::x~ + 5"] = false, ["100 - (~A::x~ + 0) + 5"] = false,
    ["7 - -~A::x~ + 5"] = false, ["3 * ~A::x~ + 0"] = false,
  }) do
    it((misleads and "misleads in " or "counts as 0 in ") .. source, function()
      local with_zero = expr.eval(source, tags({ x = "0" }))
      assert.equal(misleads, assert(expr.eval(source, env)) ~= with_zero)
      assert.equal(misleads and 1 or 0, #expr.check(source).problems)
      local value, err = expr.eval(source, env, declared)
      assert.equal(misleads and "value" or with_zero, value or err.kind)
    end)
  end
end)

describe("the option coerce", function()
  local function read(dialect, declared, text, case)
    case[1], case[2], case.env = dialect == "autostore" and "~A::x~" or "x", case[1], { x = text, A = { x = text } }
    case.options = { coerce = true, types = { x = declared, A = { x = declared } } }
    describe(("reads %q as %s #%s"):format(text, declared, dialect), function() cases_in(dialect)({ case }) end)
  end
  for _, dialect in ipairs(expr.dialects) do
    read(dialect, "integer", " -012 ", { -12 })
    read(dialect, "integer", "12.0", { 12 })
    read(dialect, "integer", "12.5", { error = "value", says = '"12.5"' })
    read(dialect, "number", "1,250", { error = "value", says = '"1,250"' })
    read(dialect, "number", "1e9999", { error = "value" })
    read(dialect, "boolean", "Yes", { true })
    read(dialect, "boolean", "0", { false })
    read(dialect, "boolean", "maybe", { error = "value", says = '"maybe"' })
    read(dialect, "string", "007", { "007" })
  end
  read("gambas", "number", "2.5", { 2.5 })
  read("itp", "number", "2.5", { error = "value", says = "whole number" })
  read("itp", "integer?", "", { error = "value", says = "no null" })
  read("neon", "number", "0.1234567890123456789012345", { text = "0.1234567890123456789012345" })
  read("neon", "number?", " ", { null = true })
  read("neon", "number?", "NS", { error = "value" })
  read("neon", "number", "", { error = "type", says = "null" })
  read("micromine", "number?", "<0.01", { null = true })
  read("micromine", "number", "<0.01", { error = "value" })

  describe("reaches a record's fields and a list's elements #neon", function()
    cases_in("neon")({
      env = { r = { size = "12", bad = "x" }, l = { "0.1", "0.2" } },
      options = { coerce = true, types = { r = { size = "integer" }, l = "number[]" } },
      { "r.size + l[0] + l[1]", text = "12.3" },
      { "r.size", error = "value", says = "the field 'bad'",
        options = { types = { r = { size = "integer", bad = "number" } } } },
    })
  end)

  it("is off by default", function()
    assert.equal("type", select(2, expr.eval("x", { x = "1" }, { dialect = "itp", types = { x = "integer" } })).kind)
  end)
end)

describe("a null component", function()
  cases({
    env = { A = expr.null },
    { '"~A::x~"', error = "name", says = "no component 'A'" },
    { '"~A::x~!"', "!", options = { missing = "empty" } },
  })
end)

describe("an ITP file name with either slash", function()
  cases_in("itp")({
    { '"/srv/in.v2/readme"[, "pdf"]', "/srv/in.v2/readme.pdf" },
    { '"/srv/in/a.doc"["/srv/out", ]', "/srv/out/a.doc" },
    { '"/srv/in/a.doc"["/srv/out/", ]', "/srv/out/a.doc" },
    { '"../../a.doc"["d:\\out", ]', "d:\\out\\a.doc" },
    { '"c:\\in\\a.doc"["/srv", ]', "/srv/a.doc" },
    { '"/in/a.doc"["out", ]', "out/a.doc" },
    { '"/in/a.doc"["d:", ]', "d:\\a.doc" },
  })
end)
