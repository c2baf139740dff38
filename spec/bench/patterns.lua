-- Lists of patterns as rule sets: beside RE2::Set and Hyperscan where those are installed, and as they grow.
-- PATTERN_FILES and SUBJECT_FILE name further lists, and the subjects for them, with one to a line.
local Random = require("spec.support.random")
local expr = require("expr")
local measure = require("spec.bench.measure")

local SYLLABLES = { "ar", "bo", "cle", "da", "en", "fi", "go", "hu", "ix", "ka", "lo", "mi", "nu", "or", "pe", "ri" }
local FORMS = { "@", "@/(\\d+)\\.(\\d+)", "(?i)\\b@\\b", "; *@[ -]([A-Z0-9]+) Build", "(@|@)/\\d+.*Mobile", "^@ \\d" }

-- A made-up product, which is another for each number.
local function product(number)
  local name = ""
  for _ = 1, 4 do name, number = name .. SYLLABLES[number % 16 + 1], math.floor(number / 16) end
  return (name:gsub("^.", string.upper))
end

local function made_patterns(count)
  return measure.list_of(count, function(i)
    local number = i - 30000
    return (FORMS[i % #FORMS + 1]:gsub("@", function()
      number = number + 30000
      return product(number)
    end))
  end)
end

local function made_subjects()
  local random = Random.new(1)
  return measure.list_of(1000, function()
    return ("Mozilla/5.0 (Linux; Android %d; %s X%d Build/K%d) AppleWebKit/537.36 %s/%d.0 Mobile Safari/537.36"):format(
      random:integer(8, 15), product(random:integer(1, 3000)), random:integer(1, 99), random:integer(100, 999),
      product(random:integer(1, 3000)), random:integer(1, 130))
  end)
end

local function read_lines(path)
  local lines = {}
  for line in io.lines(path) do lines[#lines + 1] = line end
  return lines
end

local function write_lines(lines)
  local path = os.tmpname()
  local file = assert(io.open(path, "wb"))
  assert(file:write(table.concat(lines, "\n"), "\n"))
  assert(file:close())
  return path
end

local function measure_set(patterns, subjects)
  local rules = measure.list_of(#patterns, function(i)
    return ('matches(s, "%s")'):format((patterns[i]:gsub('[\\"]', "\\%0")))
  end)
  local rows = measure.list_of(#subjects, function(i) return { s = subjects[i] } end)
  local function build() return assert(expr.rules(rules, { dialect = "neon", library = true })) end
  local _, kept, set = measure.weigh(build)
  local figures = { build = measure.least_time(build), kept = kept, search = math.huge }
  for _ = 1, measure.ROUNDS do
    figures.search = math.min(figures.search, measure.time(function()
      figures.matches = 0
      for _, row in ipairs(rows) do figures.matches = figures.matches + #set:all(row) end
    end))
  end
  return figures
end

-- The program that times the peers; or nil.
local function build_peers()
  local path = os.tmpname()
  local status = os.execute(("c++ -O2 spec/bench/peers.cc -o %s -lre2 -lhs 2>/dev/null"):format(path))
  if status == true or status == 0 then return path end
  os.remove(path)
  print("patterns  RE2 and Hyperscan are left out: they need a C++ compiler, libre2-dev and libhyperscan-dev")
end

local function compare(name, patterns, subjects, peers)
  local ours = measure_set(patterns, subjects)
  local line = ("patterns  %-9s %.1f us a subject"):format(name, ours.search / #subjects * 1e6)
  if peers then
    local files = { write_lines(patterns), write_lines(subjects) }
    local pipe = assert(io.popen(peers .. " " .. table.concat(files, " ")))
    for engine, seconds, matches in pipe:read("*a"):gmatch("(%S+) (%S+) (%S+)") do
      assert(tonumber(matches) == ours.matches, engine .. " finds other matches")
      line = line .. (", %.2fx %s"):format(tonumber(seconds) / ours.search, engine)
    end
    pipe:close()
    for _, file in ipairs(files) do os.remove(file) end
  end
  print(line)
end

return function()
  local peers, subjects = build_peers(), made_subjects()
  compare("generated", made_patterns(1500), subjects, peers)
  for path in (os.getenv("PATTERN_FILES") or ""):gmatch("%S+") do
    compare(path:match("([^/.]*)[^/]*$"), read_lines(path), read_lines(assert(os.getenv("SUBJECT_FILE"))), peers)
  end
  if peers then os.remove(peers) end
  for _, count in ipairs({ 1500, 15000 }) do
    local figures = measure_set(made_patterns(count), subjects)
    print(("patterns  %-9d %.0f ms to build, keeping %.1f MB; %.1f us a subject"):format(count, figures.build * 1e3,
      figures.kept / 1e6, figures.search / #subjects * 1e6))
  end
end
