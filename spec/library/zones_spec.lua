local Random = require("spec.support.random")
local cases = require("spec.support.cases")
local expr = require("expr")

local function bytes_of(number, size)
  local bytes = {}
  for place = size, 1, -1 do bytes[place], number = string.char(number % 256), math.floor(number / 256) end
  return table.concat(bytes)
end

-- A TZif file that starts at `first` seconds ahead of UTC, and has changes such as { time, offset }. With no footer, it
-- is of version 1.
local function tzif(first, changes, footer, leaps)
  local function block(size)
    local times, numbers, types = {}, {}, { bytes_of(first, 4) .. "\0\0" }
    for i, change in ipairs(changes) do
      times[i], numbers[i], types[i + 1] = bytes_of(change[1], size), string.char(i), bytes_of(change[2], 4) .. "\0\0"
    end
    return "TZif" .. (footer and "2" or "\0") .. ("\0"):rep(23) .. bytes_of(leaps or 0, 4) .. bytes_of(#times, 4)
      .. bytes_of(#types, 4) .. bytes_of(1, 4) .. table.concat(times) .. table.concat(numbers) .. table.concat(types)
      .. ("\0"):rep(1 + (leaps or 0) * (size + 4))
  end
  return block(4) .. (footer and block(8) .. "\n" .. footer .. "\n" or "")
end

local function only(footer) return tzif(0, {}, footer) end

local FILES = {
  Helsinki = tzif(5989, { { -1535938789, 7200 }, { 354672000, 10800 }, { 370396800, 7200 } },
    "EET-2EEST,M3.5.0/3,M10.5.0/4"),
  Old = tzif(-3600, { { 0, 1800 } }),
  Ended = tzif(0, { { 0, 3600 } }, ""),
  Dublin = only("IST-1GMT0,M10.5.0,M3.5.0/1"),
  Nuuk = only("<-02>2<-01>,M3.5.0/-1,M10.5.0/0"),
  Gaza = only("EET-2EEST,M3.4.4/50,M10.4.4/50"),
  Chatham = only("<+1245>-12:45<+1345>,M9.5.0/2:45,M4.1.0/3:45"),
  Always = only("EST5EDT,0/0,J365/25"),
  Julian = only("AAA0BBB,J60/0,J61/0"),
  Kolkata = only("IST-5:30"),
}
local OPTIONS = { dialect = "gambas", library = true, zones = function(name) return FILES[name] end }

describe("time zones", function()
  local list = { options = OPTIONS }
  for _, row in ipairs({
    { "Helsinki", "2026-03-29T00:59:59Z", "2026-03-29T02:59:59+02:00" },
    { "Helsinki", "2026-03-29T01:00:00Z", "2026-03-29T04:00:00+03:00" },
    { "Helsinki", "2026-10-25T00:30:00Z", "2026-10-25T03:30:00+03:00" },
    { "Helsinki", "2026-10-25T02:00:00Z", "2026-10-25T04:00:00+02:00" },
    { "Helsinki", "1970-07-01T00:00:00Z", "1970-07-01T02:00:00+02:00" },
    { "Helsinki", "1981-07-01T00:00:00Z", "1981-07-01T03:00:00+03:00" },
    { "Helsinki", "9999-12-31T21:59:59Z", "9999-12-31T23:59:59+02:00" },
    { "Old", "1969-12-31T23:00:00Z", "1969-12-31T22:00:00-01:00" },
    { "Old", "2050-01-01T00:00:00Z", "2050-01-01T00:30:00+00:30" },
    { "Ended", "2050-01-01T00:00:00Z", "2050-01-01T01:00:00+01:00" },
    { "Dublin", "2050-01-01T00:00:00Z", "2050-01-01T00:00:00+00:00" },
    { "Dublin", "2050-07-01T00:00:00Z", "2050-07-01T01:00:00+01:00" },
    { "Nuuk", "2045-03-26T00:59:00Z", "2045-03-25T22:59:00-02:00" },
    { "Nuuk", "2045-03-26T01:00:00Z", "2045-03-26T00:00:00-01:00" },
    { "Gaza", "2026-03-28T00:00:00Z", "2026-03-28T03:00:00+03:00" },
    { "Chatham", "2026-01-01T00:00:00Z", "2026-01-01T13:45:00+13:45" },
    { "Always", "2026-01-01T05:00:00Z", "2026-01-01T01:00:00-04:00" },
    { "Julian", "2024-02-29T12:00:00Z", "2024-02-29T12:00:00+00:00" },
    { "Julian", "2024-03-01T12:00:00Z", "2024-03-01T13:00:00+01:00" },
    { "Kolkata", "0001-01-01T00:00:00Z", "0001-01-01T05:30:00+05:30" },
    { "-03:30", "2026-01-01T00:00:00Z", "2025-12-31T20:30:00-03:30" },
  }) do
    list[#list + 1] = { ('in_zone("%s", "%s")'):format(row[2], row[1]), row[3] }
    list[#list + 1] = { ('from_zone("%s", z)'):format(row[3]:sub(1, 19)), row[2], env = { z = row[1] } }
  end
  cases("gambas")(list)

  cases("gambas")({
    options = OPTIONS,
    { 'from_zone("29.3.2026 3:30", "Helsinki")', "2026-03-29T01:30:00Z" },
    { 'from_zone("1981-03-29 02:30", "Helsinki")', "1981-03-29T00:30:00Z" },
    { 'from_zone("1900-01-01", "Helsinki")', "1899-12-31T22:20:11Z" },
    { 'in_zone("1900-01-01", "Helsinki")', "1900-01-01T01:40:00+01:40" },
    { 'from_zone("2026-01-01T00:00Z", "Helsinki")', error = "value", says = "has an offset" },
    { 'from_zone("soon", "Helsinki")', error = "value", says = "known form" },
    { 'from_zone("0001-01-01", "Helsinki")', error = "value", says = "outside the years" },
    { 'in_zone("2026-01-01", "Helsinky")', error = "value", says = 'there is no time zone "Helsinky"' },
    { 'in_zone("2026-01-01", 2)', error = "type", says = "a time zone must be a string" },
    { 'in_zone(2, "Helsinki")', error = "type", says = "an integer and a string" },
  })

  local function read(file, name)
    local options = { dialect = "gambas", library = true, zones = function() return file end }
    return expr.eval('in_zone("2026-07-01", z) & from_zone("1975-01-01", z)', { z = name or "A" }, options)
  end

  it("are never asked for by a name that could leave their folder", function()
    for _, name in ipairs({ "", "/UTC", "../UTC", "a/../b", "a/", "a//b", "a\\b", "a\0", "C:a", "localtime",
      ("a"):rep(65) }) do
      assert.matches("there is no time zone", select(2, read(FILES.Old, name)).message)
    end
  end)

  it("refuse a file that is not sound", function()
    local files = { tzif(86400, {}), tzif(0, { { 5, 0 }, { 5, 60 } }), tzif(0, {}, "UTC0", 1), "<html>" }
    for _, footer in ipairs({ "EET", "<+02-2", "A-25", "A0B", "A0B,M13.1.0,J1", "A0B,J0,J1", "A0B,1/168,2",
      "A0:60" }) do
      files[#files + 1] = only(footer)
    end
    for length = 0, #FILES.Helsinki - 1 do files[#files + 1] = FILES.Helsinki:sub(1, length) end
    for _, file in ipairs(files) do assert.matches("not a sound TZif file", select(2, read(file)).message) end
  end)

  it("give a moment or a value error, whichever bytes are changed", function()
    local random, read_count = Random.new(1), 0
    for _ = 1, 2000 do
      local at = random:integer(1, #FILES.Helsinki)
      local value, err = read(FILES.Helsinki:sub(1,
        at - 1) .. string.char(random:integer(0, 255)) .. FILES.Helsinki:sub(at + 1))
      assert(value or err.kind == "value", tostring(err))
      read_count = read_count + (value and 1 or 0)
    end
    assert.is_true(read_count > 200 and read_count < 1800, read_count)
  end)
end)
