-- Warnings of text that stands for a date, a version or a network.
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
