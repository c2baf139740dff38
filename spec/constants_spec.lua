-- Warnings of constants that cannot work, whatever the inputs beside them are.
local expr = require("expr")

local NEON = { dialect = "neon", library = true }

local function warnings(source, options)
  local report, found = expr.check(source, options or NEON), {}
  assert.is_true(report.ok, source)
  for i, problem in ipairs(report.problems) do
    found[i] = problem.message
  end
  return table.concat(found, "\n")
end

local function all_quiet(sources, options)
  for _, source in ipairs(sources) do
    assert.equal("", warnings(source, options), source)
  end
end

describe("a constant argument that can never work", function()
  local env = { ip = "10.0.0.1", net = "10.0.0.0/8", d = "2026-03-05", s = "12", n = 1 }

  local function foretells(source, options)
    local _, err = expr.eval(source, env, options)
    assert.equal("this fails whenever it is reached: " .. err.message, warnings(source, options))
  end

  it("gets the message that evaluation would give #neon", function()
    for _, source in ipairs({
      'in_network(ip, "10.0.0.0/33")', 'in_network(ip, net, "::1", net, "10.0.0.*")', 'in_network("10.0.0", net)',
      'date(s, "DD/MM/YYYY")', 'is_date(s, "%Q")', 'format_date(d, "%Q")', 'format_date("5.3.2026", s)',
      'days_between(d, "31/12/2026")', 'seconds_between("2026-02-30", d)', "add_days(d, 1.5)", "add_months(d, 0.5)",
      'add_days("today", n)', 'from_unix(n, "CET")', 'number(s, ";")', 'is_number(s, "")', 'units(s, n, "comma")',
      "units(s, 0.01)", "round(n, 0.05)", 'escape(s, "xml" & "!")', 'part(s, "", n)', 'part(s, ",", 0.5)',
      "left(s, 1.5)", "slice(s, n, 1.5)", "pad(s, 1.5)", 'LET f := "YYYY" date(s, f)',
    }) do
      foretells(source, NEON)
    end
  end)

  it("is found in every dialect", function()
    for _, dialect in ipairs(expr.dialects) do
      local input = dialect == "autostore" and '"~A::ip~"' or "ip"
      local found = warnings("in_network(" .. input .. ', "10.0.0.0/33")', { dialect = dialect, library = true })
      assert.matches('^this fails whenever it is reached: "10.0.0.0/33" is not a network', found)
    end
  end)

  it("is judged beside its pattern #neon #patterns", function()
    foretells('extract(s, "(a)", 2)', NEON)
    foretells('substitute(s, "a", "$1")', NEON)
    all_quiet({ 'extract(s, "(a)", 1)', "extract(s, p, 9)", 'substitute(s, "(a)", "$1$$")', 'matches("a", p)' })
  end)

  it("raises no false alarm #neon", function()
    all_quiet({
      'in_network(ip, "10.0.0.0/8", "::1")', 'in_network("::1", net)', 'date(s, "%d/%m/%Y")', 'date("5 3 26", s)',
      'format_date(d, "%Y")', 'days_between(d, "2026-12-31")', "add_days(d, 3000000)", 'add_months("9999-12-31", n)',
      'from_unix(n, "+01:00")', 'number("1,250", s)', 'units(s, 2, ",")', "round(0.5, n)", 'escape("<", s)',
      'escape(s, "html")', 'part("", s, -1)', 'pad(s, n, "")', "left(s, 2.0)",
    })
  end)
end)

describe("a constant in the wrong case #neon", function()
  it("is found in comparisons and searches", function()
    for source, mended in pairs({
      ['contains(fold(s), "Rechnung")'] = "rechnung", ['fold(s) = "straße"'] = "strasse", ['"de" <> upper(s)'] = "DE",
      ['starts_with(lower(s), "Ä")'] = "ä", ['ends_with(upper(s), ".pdf")'] = ".PDF", ['"A" IN lower(s)'] = "a",
      ['one_of(lower(s), "a", t, "B")'] = "b", ['lower(s) IN ["a", "B"]'] = "b", ['string.lower(s) = "A"'] = "a",
    }) do
      assert.matches('^the result of [^\n]*; write "' .. mended .. '"$', warnings(source))
    end
    for _, dialect in ipairs({ "gambas", "micromine" }) do
      assert.equal([[the result of 'lower' never has "A" in it; write "a"]],
        warnings('lower(s) = "A"', { dialect = dialect, library = true }))
    end
    assert.matches('write "Ä"', warnings('String.UCase(s) Begins "ä"', { dialect = "gambas" }))
  end)

  it("raises no false alarm", function()
    all_quiet({
      'contains(fold(s), "rechnung 1")', 'lower(s) = "straße"', 'contains("Abc def", lower(s))', 'lower(s) IN "Abc d"',
      'lower(s) < "A"', 'contains(lower(s), "ς")', 'ends_with(lower(s), "οσ")', 'fold(s) = fold("A")',
      'upper(s) & "a" = "Aa"',
    })
    all_quiet({ 'lower("~A::s~") = "Memo"' }, { library = true })
    all_quiet({ 'LCase(s) Like "A*"', 'String.UCaseFirst(s) Ends "x"' }, { dialect = "gambas" })
  end)
end)

describe("a network after IN #neon", function()
  it("is pointed to in_network", function()
    assert.matches('write in_network(ip, "10.0.0.0/8")', warnings('ip IN "10.0.0.0/8"'), 1, true)
    assert.matches([[write NOT in_network(ip, "fc00::/7"), with the option 'library']],
      warnings('ip NOT IN ["::1", "fc00::/7"]', { dialect = "neon" }), 1, true)
  end)

  it("raises no false alarm", function()
    all_quiet({ 'ip IN ["10.0.0.1", "::1"]', 's IN ["1/2", "a/8"]', 'route.cidr IN ["0.0.0.0/0"]', "s IN []" })
  end)
end)

describe("text beside a Micromine field that is read as a number", function()
  local options = { dialect = "micromine", coerce = true, types = { Au = "number?", Note = "string" } }

  it("is warned of if it is no number", function()
    for _, source in ipairs({ '[Au] = "<0.01"', '"<0.01" != Au', '[Au] > "<0.01"', 'IN([Au], 1, "<0.01")' }) do
      assert.matches('is declared a number, so it never holds the text "<0.01"', warnings(source, options), 1, true)
    end
  end)

  it("raises no false alarm", function()
    all_quiet({ '[Au] = " 0.01"', '[Au] = ""', '[Note] = "<0.01"', "[Au] = [Note]", '#[Au] = "x"' }, options)
  end)
end)
