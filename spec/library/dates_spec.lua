local cases = require("spec.support.cases")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local function in_dialect(dialect, list)
  list.options = { library = true }
  cases(dialect)(list)
end

-- Each row is a text, its date or a part of its error, and its layout if it has one. is_date must agree.
local function readings(rows)
  local list = {}
  for _, row in ipairs(rows) do
    local arguments = row[3] and ('("%s", "%s")'):format(row[1], row[3]) or ('("%s")'):format(row[1])
    local is_date = row[2]:find("^%d+%-%d+%-%d+$") ~= nil
    list[#list + 1] = is_date and { "date" .. arguments, row[2] }
      or { "date" .. arguments, error = "value", says = row[2] }
    list[#list + 1] = { "is_date" .. arguments, is_date }
  end
  in_dialect("gambas", list)
end

describe("the library's dates", function()
  describe("are read with no layout", function()
    local rows = {
      { "0001-01-01", "0001-01-01" }, { "9999-12-31", "9999-12-31" }, { "2000-02-29", "2000-02-29" },
      { "25/03/2026", "2026-03-25" }, { "03/25/2026", "2026-03-25" }, { "4/4/2026", "2026-04-04" },
      { "25-03-2026", "2026-03-25" }, { "1 Sept. 2026", "2026-09-01" }, { "2026-W53-7", "2027-01-03" },
      { "2026-W01-1", "2025-12-29" },
      { "03/04/2026", '"03/04/2026" could be either of two dates; give the layout "%d/%m/%Y" or "%m/%d/%Y"' },
      { "03-04-2026", '"%d-%m-%Y" or "%m-%d-%Y"' },
      { "5.3.26", "%y" }, { "5 Mar 26", "%y" }, { "Friday 5 March 2026", "contradict" },
    }
    for wanted, texts in pairs({
      ["2026-03-05"] = {
        " 2026-03-05\194\160", "2026/3/5", "2026.3.5", "20260305", "2026-W10-4", "2026W104", "5.3.2026", "5. 3. 2026",
        "5 march 2026", "05-MAR-2026", "05Mar2026", "5th Mar. 2026", "5 March, 2026", "March 5, 2026", "Mar. 5th 2026",
        "2026-Mar-05", "2026-03-05T23:30:00.5-05:00", "20260305T233000Z", "5.3.2026 9:30", "March 5, 2026, 9:30 pm",
        "Thu, 5 Mar 2026 09:30:00 +0100", "Thu, 05 Mar 2026 09:30:00 GMT",
        "Thu, 5 Mar 2026 09:30:00 +0000 (UTC)", "5 Mar 2026 09:30 +0100 (GMT+01:00 (winter)) (sic)",
      },
      ["no such day"] = {
        "2026-02-29", "1900-02-29", "0000-01-01", "2026-13-01", "2026-01-00", "3.25.2026", "13/13/2026", "31/04/2026",
        "2025-W53-1", "2026-W00-7", "2026-W10-8", "9999-W52-7",
      },
      ["no such time"] = { "2026-03-05T24:00", "2026-03-05 10:60", "2026-03-05 23:59:60", "5.3.2026 13:00 pm" },
      ["known form"] = {
        "", "soon", "2026", "2026-03", "2026-03/05", "2026-03-051", "12026-03-05", "5 Marc 2026", "March 2026",
        "March 52026", "2026-03-05T", "2026-03-05 x", "2026-03-05T09:30+24:00",
      },
    }) do
      for _, text in ipairs(texts) do rows[#rows + 1] = { text, wanted } end
    end
    readings(rows)
  end)

  describe("are read by a layout", function()
    readings({
      { "03/04/2026", "2026-04-03", "%d/%m/%Y" }, { " 3/4/2026 ", "2026-03-04", "%m/%d/%Y" },
      { "680101", "2068-01-01", "%y%m%d" }, { "690101", "1969-01-01", "%y%m%d" },
      { "thu,  5 MARCH 2026", "2026-03-05", "%A, %D %b %Y" }, { "2024 366%", "2024-12-31", "%Y %j%%" },
      { "2026 00 4", "2026-01-01", "%Y %U %w" }, { "2026 09 Sun", "2026-03-08", "%Y %W %a" },
      { "5.3.2026 12:30 am", "2026-03-05", "%d.%m.%Y %I:%M %p" },
      { "2026111", 'does not have the layout "%Y%m%d"', "%Y%m%d" }, { "5.3.26", "layout", "%d.%m.%Y" },
      { "5.3.2026 x", "layout", "%d.%m.%Y" }, { "2026 366", "no such day", "%Y %j" },
      { "2026 00 Mon", "no such day", "%Y %U %a" }, { "2026 1 13", "no such time", "%Y %j %I" },
      { "Fri 5.3.2026", "contradict", "%a %d.%m.%Y" }, { "5.3.2026 Apr", "contradict", "%d.%m.%Y %b" },
      { "2026 1 25", "contradict", "%Y %j %y" }, { "2026 1 13 AM", "contradict", "%Y %j %H %p" },
    })
    in_dialect("gambas", {
      { 'is_date("x", "%Y%m%d%q")', error = "value", says = 'unknown code "%q"' },
      { 'is_date("03/2026", "%m/%Y")', error = "value", says = "does not fix a date" },
      { 'date("5.3", "%d.%m")', error = "value", says = "does not fix a date" },
    })
  end)

  describe("are written by a layout", function()
    in_dialect("gambas", {
      { 'format_date("2011-02-03T13:05:06+09:00", "%a %A %b %B %d %D %H %I %j %m %M %p %S %U %w %W %y %Y %%d")',
        "Thu Thursday Feb February 03 3 13 01 034 02 05 PM 06 05 4 05 11 2011 %d" },
      { 'format_date("0001-01-07", "%Y %y %I%p %w %U %W")', "0001 01 12AM 0 01 01" },
      { 'format_date("2026-03-05", "")', "" },
      { 'format_date("2026-03-05", "%d%")', error = "value", says = 'unknown code "%"' },
    })
  end)

  describe("are counted with", function()
    in_dialect("gambas", {
      { 'add_days("2024-02-28", 2)', "2024-03-01" },
      { 'add_days("2026-01-01 09:30:00.250+0530", -1.0)', "2025-12-31 09:30:00.250+0530" },
      { 'add_days("0001-01-01", 3652058)', "9999-12-31" },
      { 'add_days("9999-12-31", 1)', error = "value", says = '"9999-12-31" plus 1 days is outside the years' },
      { 'add_days("0001-01-01", -1)', error = "value" },
      { 'add_days("2026-01-01", -1e300)', error = "value", says = "so many days" },
      { 'add_days("2026-01-01", 0.5)', error = "value", says = "whole number" },
      { 'add_days("2026-01-01", "1")', error = "type" },
      { 'add_months("2024-03-31T09:30Z", -1)', "2024-02-29T09:30Z" },
      { 'add_months("2024-02-29", 12)', "2025-02-28" },
      { 'add_months("9999-12-01", 1)', error = "value" },
      { 'add_months("0001-01-31", -1)', error = "value" },
      { 'days_between("2026-03-05T00:30+14:00", "2026-03-04T23:30-12:00")', -1 },
      { 'seconds_between("2026-03-05", "2026-03-05T00:00:01,9-01")', 3601 },
      { 'seconds_between("0001-01-01", "9999-12-31 23:59:59")', 315537897599 },
      { 'year("2026-12-31T23:30-05:00") & month("2026-12-31") & day("2026-12-31")', "20261231" },
      { 'hour("2026-12-31T23:30-05:00") & minute("2026-12-31T23:30+05:45")', "2330" },
      { 'hour("2026-12-31") + minute("2026-12-31")', 0 },
      { 'weekday("2026-12-21") & weekday("2026-12-26")', "16" },
      { 'year("5.3.2026")', error = "value", says = '"5.3.2026" is not an ISO date' },
      { 'days_between("2026-03-05", "2026-3-5")', error = "value", says = "date()" },
      { 'day("2026-02-30")', error = "value", says = "no such day" },
      { 'hour("2026-02-03T10:00:00.Z")', error = "value" },
      { "is_date(Null)", false },
    })
    in_dialect("micromine", { { "year(NIL)", null = true }, { 'add_days("2026-01-01", NIL)', null = true } })
    in_dialect("autostore", {
      { 'seconds_between("1900-01-01", "2026-01-01")', error = "value" },
      { 'date("~A::%$Born%~")', error = "value", says = "<secret> could", env = { A = { ["%$Born%"] = "3/4/1980" } } },
    })
  end)

  describe("come from Unix time", function()
    in_dialect("gambas", {
      { "from_unix(-0.5)", "1969-12-31T23:59:59Z" },
      { 'from_unix(1.9, "Z")', "1970-01-01T00:00:01Z" },
      { 'from_unix(0, "-0330")', "1969-12-31T20:30:00-03:30" },
      { 'from_unix(0, "+00")', "1970-01-01T00:00:00+00:00" },
      { "from_unix(-62135596800)", "0001-01-01T00:00:00Z" },
      { "from_unix(-62135596801)", error = "value" },
      { "from_unix(253402300799)", "9999-12-31T23:59:59Z" },
      { 'from_unix(253402300799, "+00:01")', error = "value" },
      { "from_unix(1800000000000)", error = "value", says = "milliseconds" },
      { 'from_unix(0, "CET")', error = "value", says = '"CET" is not an offset' },
      { 'from_unix(0, "")', error = "value" },
    })
  end)

  each_dialect("work together", function(dialect)
    local source = 'days_between(date("1 Jan 1970"), add_months(from_unix(86400), 2))'
    assert.equal("60", assert(expr.compile(source, { dialect = dialect, library = true })):text({}))
  end)

  it("follow one another through a whole cycle of leap years", function()
    local after = assert(expr.compile('add_days("1999-12-31", n)', { dialect = "gambas", library = true }))
    local count = 0
    for year = 2000, 2399 do
      local leap = year % 4 == 0 and (year % 100 ~= 0 or year == 2000)
      for month, length in ipairs({ 31, leap and 29 or 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31 }) do
        local ends = after:eval({ n = count + 1 }) .. after:eval({ n = count + length })
        local wanted = ("%d-%02d-01%d-%02d-%d"):format(year, month, year, month, length)
        if ends ~= wanted then assert.equal(wanted, ends) end
        count = count + length
      end
    end
  end)

  it("pay for long text", function()
    local options = { dialect = "gambas", library = true, limits = { steps = 1000 } }
    for _, source in ipairs({ "is_date(s)", "year(s)", 'format_date("2026-01-01", s)', 'is_date("", s)' }) do
      assert.equal("limit", select(2, expr.eval(source, { s = (" "):rep(10000) }, options)).kind)
    end
  end)
end)

describe("a comment after a mail date", function()
  it("must be closed, and last", function()
    for ending, is_date in pairs({ ["(a\\))"] = true, ["(UTC"] = false, ["(UTC))"] = false, ["(UTC) x"] = false }) do
      local env = { s = "5 Mar 2026 09:30 +0000 " .. ending }
      assert.equal(is_date, expr.eval("is_date(s)", env, { dialect = "gambas", library = true }), ending)
    end
  end)
end)

describe("the library's moments", function()
  local list = {}
  for wanted, texts in pairs({
    ["2026-03-05T14:30:00Z"] = {
      "2026-03-05T15:30+01:00", "5.3.2026 14:30", "March 5, 2026, 2:30 pm", "20260305T143000.9Z", "6.3.2026 0:30 +10",
      "Thu, 5 Mar 2026 09:30:00 EST", "5 Mar 2026 07:30 PDT (x)", "Thu, 05 Mar 26 14:30 UT",
      "5 Mar 2026 15:30 GMT+0100",
      "Thursday, 05-Mar-26 14:30:00 GMT", "Thu Mar  5 14:30:00 2026", "Thu Mar 5 15:30:00 2026 +0100",
      "Thu Mar  5 14:30:00 UTC 2026",
    },
    ["2026-03-05T00:00:00Z"] = { "2026-03-05", "5 March 2026 12:00 am" },
    ["2016-12-31T23:59:59Z"] = { "2016-12-31T23:59:60Z", "2017-01-01T05:29:60+05:30" },
  }) do
    for _, text in ipairs(texts) do list[#list + 1] = { ('moment("%s")'):format(text), wanted } end
  end
  in_dialect("gambas", list)
  in_dialect("gambas", {
    { 'moment("05/Mar/2026:15:30:00 +0100", "%d/%b/%Y:%H:%M:%S %z")', "2026-03-05T14:30:00Z" },
    { 'moment("5.3.26 02:30 PM", "%d.%m.%y %I:%M %p")', "2026-03-05T14:30:00Z" },
    { 'moment("2026-03-05T12:30:60Z")', error = "value", says = "no such time" },
    { 'moment("5 Mar 2026 09:30 CET")', error = "value", says = "known form" },
    { 'moment("Thu, 5 Mar 26 09:30")', error = "value", says = "four-digit" },
    { 'moment("Sunday, 06-Nov-64 08:49:37 GMT")', error = "value", says = "contradict" },
    { 'moment("0001-01-01T00:00+01")', error = "value", says = "outside the years" },
    { 'add_seconds("2026-03-05T23:30-05:00", 1800)', "2026-03-06T00:00:00-05:00" },
    { 'add_seconds("2026-03-05 00:00z", -1)', "2026-03-04T23:59:59Z" },
    { 'add_seconds("2026-03-05", 1e300)', error = "value", says = "so many seconds" },
    { 'years_between("2008-02-29", "2026-02-27") & years_between("2008-02-29", "2026-02-28")', "1718" },
    { 'years_between("2026-03-05", "2008-03-06") & years_between("2026-03-05", "2026-01-01")', "-170" },
    { 'format_date("2027-01-03T00:00-03:30", "%G-W%V %z") & format_date("2014-12-29", " %G-W%V")',
      "2026-W53 -0330 2015-W01" },
    { 'date("2026-W53 Sun", "%G-W%V %a")', "2027-01-03" },
    { 'date("2025-W53 1", "%G-W%V %w")', error = "value", says = "no such day" },
  })
end)

describe("the library's languages", function()
  readings({
    { "5. MÄRZ 2026", "2026-03-05" }, { "5 Ma\204\136r 2026", "2026-03-05" }, { "1er fevrier 2026", "2026-02-01" },
    { "1.º de março de 2026", "2026-03-01" }, { "5 de dic. del 2026", "2026-12-05" },
    { "5 marrask. 2026", "2026-11-05" },
    { "mar. 3 mars 2026", "2026-03-03" }, { "5 października 2026 r.", "2026-10-05" },
    { "5th of May 2026", "2026-05-05" },
    { "Freitag, 5. März 2026", "contradict" }, { "5 juillette 2026", "known form" }, { "5 jui 2026", "known form" },
    { "5 janv. 2026", "2026-01-05", "%d %b %Y" },
  })
  in_dialect("gambas", {
    { 'format_date("2026-03-05", "%A %D %B", "pl") & format_date("2026-03-05", " / %B %Y", "pl")',
      "czwartek 5 marca / marzec 2026" },
    { 'format_date("2026-02-05", "%a %D %b", "fr")', "jeu. 5 févr." },
    { 'format_date("2026-03-05", "%B", "ja")', error = "value", says = "en, de, fr" },
  })

  it("read all that they write", function()
    local program = assert(expr.compile("date(format_date(d, layout, language))",
      { dialect = "gambas", library = true }))
    for language in ("en de fr es it nl pt sv da nb fi pl"):gmatch("%a+") do
      for _, layout in ipairs({ "%A, %D %B %Y", "%a %D. %b %Y", "%b %D, %Y" }) do
        for month = 1, 12 do
          local day = ("2026-%02d-15"):format(month)
          assert.equal(day, assert(program:eval({ d = day, layout = layout, language = language })))
        end
      end
    end
  end)
end)
