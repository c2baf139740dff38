-- Warnings of text that stands for a date, a version or a network.
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local function warnings(source, dialect)
  local report, found = expr.check(source, { dialect = dialect or "neon", library = true }), {}
  assert.is_true(report.ok, source)
  for i, problem in ipairs(report.problems) do found[i] = problem.message end
  return found
end

-- Each row is a source, a part of its one warning, and a sound form of it.
local function pairs_of(rows)
  for _, row in ipairs(rows) do
    it(row[1] .. " #neon", function()
      local found = warnings(row[1])
      assert.equal(1, #found)
      assert.matches(row[2], found[1], 1, true)
      assert.same({}, warnings(row[3]))
    end)
  end
end

describe("check warns of a layout", function()
  pairs_of({
    { 'format_date(d, "YYYY-MM-DD")', "%Y-%m-%d", 'format_date(d, "%Y-%m-%d %H:%M")' },
    { 'format_date(d, "%Y-%M-%d %H:%M")', "write %m", 'format_date(d, "%M:%S")' },
    { 'format_date(d, "%d.%m.%Y %H:%m")', "write %M", 'format_date(d, "%H %m/%d")' },
    { 'moment(s, "%Y%m%d%H%m")', "write %M", 'moment(s, "%Y%m%d%H%M")' },
    { 'format_date(d, "%Y-W%V")', "%G", 'format_date(d, "%G-W%V")' },
    { 'format_date(d, "%G-%m-%d")', "%Y", 'format_date(d, "%Y-%m-%d, week %V")' },
    { 'format_date(date(s), "%H:%M")', "moment()", 'format_date(moment(s), "%H:%M")' },
    { 'format_date(d, "%B", "xx")', "no language", 'format_date(d, "%B", "fi")' },
  })
end)

describe("check warns of a constant that can never work", function()
  pairs_of({
    { 'in_domain(h, ["*.example"])', "not a domain", 'in_domain(h, ["a.example"])' },
    { 'path_matches(p, "/a/*")', "{name...}", 'path_matches(p, "/a/{rest...}")' },
    { 'path_part(p, "/{a}", "b")', "no part", 'path_part(p, r, "b")' },
    { 'rollout(k, "f", 101)', "0 to 100", 'rollout(k, "f", 100)' },
    { 'variant(k, "f", "a", 0.5)', "whole", 'variant("k", f, "a", 5)' },
    { 'format_number(x, 2, "0.00 EUR")', "sample", 'format_number(x, 2, "0.00")' },
    { 'from_zone("2026-01-01T00:00Z", z)', "offset", 'in_zone("2026-01-01T00:00Z", z)' },
    { 'contains(plain(s), " café ")', '"cafe"', 'contains(plain(s), " cafe ")' },
    { 'plain(s) = "a "', '"a"', 'plain(s) = "a"' },
    { "hour(add_days(date(s), 1)) > 9", "moment()", "hour(add_seconds(date(s), 1)) > 9" },
  })
end)

describe("check warns of a comparison", function()
  pairs_of({
    { 'date(s) >= "01.02.2026"', 'write "2026-02-01"', 'date(s) >= "2026-02-01"' },
    { '"2031-9-1" > add_months(date(s), 1)', '"2031-09-01"', 'add_months(s, 1) < "2031-09-01 09:00"' },
    { 'date(s) = "2026-03"', '"2026-03-05"', 'date(s) = date("1.3.2026")' },
    { 'LET d := date(s)\nd IN ["2026-01-01", "2.1.2026"]', '"2026-01-02"', 'date(s) IN ["2026-01-01"]' },
    { '(IF b THEN date(s) ELSE date(t)) < "5.3.2026"', "date", '(IF b THEN date(s) ELSE t) = "none"' },
    { 'moment(s) < "2026-03-10T01:00+01:00"', 'write "2026-03-10T00:00:00Z"', 'moment(s) < "2026-03-10T00:00:00Z"' },
    { 'from_unix(n) >= "2026-03-10T00:00Z"', "moment", 'from_unix(n, "Z") >= moment("2026-03-10")' },
    { "in_zone(m, z) < moment(s)", "pass both through moment()", "moment(in_zone(m, z)) < moment(s)" },
    { 'in_zone(m, z) > "2026-03-10 09:00"', "from_zone(", 'moment(m) > from_zone("2026-03-10 09:00", z)' },
    { "date(s) = moment(t)", "pass both through date()", "date(s) = t" },
    { 'version(v) >= "4.9"', 'write version("4.9")', 'version(v) >= version("4.9")' },
    { 'v >= version("4.9")', "write version(v)", "version(v) >= version(w)" },
    { 'v >= "4.9.0"', 'compare version(v) with version("4.9.0")', 'v = "4.9.0"' },
    { '"v4.9" < v', "version", 'v < "4.9"' },
    { 's < "5.3.2026"', "date(s)", 's < "2026.03.05"' },
    { 's > "03/05/2026"', "date(s, layout)", 's > "2026/03/05"' },
    { 'ip <> "192.0.2.0/24"', 'in_network(ip, "192.0.2.0/24")', 'ip = "192.0.2.1"' },
    { 'one_of(ip, "::1", "fd00::/8", "10.0.0.0/8")', "in_network", 'one_of(route.cidr, "10.0.0.0/8")' },
    { 'one_of(ip, ["10.0.0.0/8"])', "in_network", 'in_network(ip, ["10.0.0.0/8"])' },
  })

  it("through a book's names #neon", function()
    local book = '[book]\ndialect = neon\n[define]\ndue = date(s)\nlate = due > "1.2.2026"\nh = hour(due)\n'
    local problems = expr.check(book, { book = true }).problems
    assert.matches('write "2026-02-01"', problems[1].message, 1, true)
    assert.matches("a date has no time", problems[2].message)
  end)

  it("of Gambas's WeekDay with the library's Sunday", function()
    for _, source in ipairs({ "WeekDay(s) = 7", "weekday(s) >= 6", "one_of(WeekDay(s), 6, 7)" }) do
      assert.same({ "WeekDay gives 0 for Sunday, not 7; test for gb.Sunday" }, warnings(source, "gambas"), source)
    end
    assert.same({}, warnings("WeekDay(s) = 6 Or WeekDay(s) = gb.Sunday Or WeekDay(s) + 7 = n", "gambas"))
  end)

  each_dialect("in every dialect", function(dialect)
    local input = dialect == "autostore" and '"~A::s~"' or "s"
    for _, form in ipairs({ 'date(%s) = "1.1.2026"', '%s >= "4.9.0"', '%s = "10.0.0.0/8"' }) do
      assert.equal(1, #warnings(form:format(input), dialect), form)
    end
    assert.same({}, warnings(('version(%s) > version("4.9.0") '):format(input), dialect))
  end)
end)
