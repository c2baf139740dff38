-- Speed, memory and growth, as ratios within one run. docs/performance.md has the method.
--   lua run.lua [WORKLOAD | memory | growth | index | patterns | books | tables | worst | luajit]...
local expr = require("expr")
local measure = require("spec.bench.measure")
local workloads = require("spec.bench.workloads")

local time, race, weigh, list_of = measure.time, measure.race, measure.weigh, measure.list_of

local sections = {}
local function section(name, show) sections[#sections + 1] = { name = name, show = show } end

for _, workload in ipairs(workloads) do
  section(workload.name, function()
    local ours, other = workload.make()
    assert(ours() == other(), workload.name .. ": the two sides give different answers")
    local a, b = race(ours, other)
    local scale = 1e9 / workloads.row_count
    print(("%-9s %8.2fx %8.0f ns beside %8.0f ns: %s"):format(workload.name, b / a, a * scale, b * scale,
      workload.beside))
  end)
end

section("memory", function()
  local options, row = { dialect = "itp" }, { channel = "app", region = "eu", total = 5, items = 1 }
  local program = assert(expr.compile(workloads.rule, options))
  print(("memory    the compiled rule keeps %.0f bytes, and 1,000 evaluations allocate %.0f"):format(
    select(2, weigh(function() return expr.compile(workloads.rule, options) end)),
    (weigh(function() for _ = 1, 1000 do program:eval(row) end end))))
end)

section("growth", function()
  local env = { A = { s = "0123456789", n = 5 } }
  local function chain(count) return '"~A::s~"' .. (' + "~A::s~"'):rep(count) end
  local function rules(count) return list_of(count, function(i) return ("~A::n~ == %d & YES"):format(i) end) end
  local function calling(work, a, b)
    return function() return assert(work(a, b)) end
  end
  local program = assert(expr.compile("~A::n~ > 1"))
  for _, case in ipairs({
    { "compiling a source", function(count) return calling(expr.compile, chain(count)) end },
    { "running it", function(count) return calling(program.eval, expr.compile(chain(count)), env) end },
    { "compiling rules", function(count) return calling(expr.rules, rules(count)) end },
    { "mapping rows", function(count)
      return calling(program.map, program, list_of(count, function() return env end))
    end },
  }) do
    local small, large = case[2](8000), case[2](80000)
    local a, b = race(small, large)
    print(("growth    %-19s at ten times the size: %4.1fx the time, %4.1fx the memory"):format(case[1], b / a,
      weigh(large) / weigh(small)))
  end
end)

section("index", function()
  for _, shape in ipairs(require("spec.bench.rule_sets")) do
    local options, figures = { dialect = shape.dialect, library = true }, {}
    local rows = list_of(100, function(i) return shape.row(i * 7) end)
    for size, count in ipairs({ 10000, 100000 }) do
      local list = list_of(count, shape.rule)
      local function build() return assert(expr.rules(list, options)) end
      local _, kept, set = weigh(build)
      local function search()
        for _, row in ipairs(rows) do set:all(row) end
      end
      figures[size] = { build = math.min(time(build), time(build)), kept = kept, search = measure.least_time(search),
        check = time(function() assert(expr.check(list, options)) end) }
    end
    local small, large = figures[1], figures[2]
    print(("index     %-9s from 10,000 to 100,000 rules: %4.1fx to build, %4.1fx the memory, %4.1fx to search, "
      .. "%4.1fx to check"):format(shape.name, large.build / small.build, large.kept / small.kept,
      large.search / small.search, large.check / small.check))
  end
end)

section("patterns", require("spec.bench.patterns"))
section("books", require("spec.bench.books"))

section("tables", function()
  local tables = require("spec.bench.tables")
  for _, shape in ipairs(tables.shapes) do
    local figures = {}
    for size, count in ipairs({ 100000, 1000000 }) do
      local file, envs = tables.file_of(shape, count), tables.envs_of(shape, count, 1000)
      local function load() return tables.read(expr.book, shape, file) end
      local seconds = measure.least_time(load)
      local allocated, kept, book = weigh(load)
      local program = book:get("out")
      figures[size] = { load = seconds, allocated = allocated, kept = kept / count,
        search = measure.least_time(function() for _, env in ipairs(envs) do assert(program(env)) end end) }
    end
    local small, large, file = figures[1], figures[2], tables.file_of(shape, 10000)
    local load, review = race(function() tables.read(expr.book, shape, file) end,
      function() tables.read(expr.check, shape, file) end)
    print(("tables    %-9s %.0f bytes a row; from 100,000 rows to a million: %4.1fx to load, %4.1fx the memory, "
      .. "%4.1fx to search; checking 10,000 takes %.1fx their loading"):format(shape.name, small.kept,
      large.load / small.load, large.allocated / small.allocated, large.search / small.search, review / load))
  end
end)

section("worst", function()
  local worst = require("spec.bench.worst")
  local sources, loops, explained = { count = 0 }, { count = 0 }, { count = 0 }
  local function note(group, name, work)
    local seconds = time(work)
    group.count = group.count + 1
    if seconds > (group.seconds or 0) then group.seconds, group.name = seconds, name end
  end
  for _, case in ipairs(worst) do
    local options, body = { dialect = case[1], library = case[3] ~= nil }, case[3]
    if body then
      local program = assert(expr.compile(case[2], options))
      note(loops, body, function()
        local _, err = program:eval(worst.env)
        assert(err and err.kind == "limit", body .. " ends before it reaches a limit")
      end)
      note(explained, body, function() program:explain(worst.env) end)
    else
      note(sources, case[2]:sub(1, 30) .. "...", function() expr.eval(case[2], worst.env, options) end)
    end
  end
  for _, line in ipairs({ { sources, "hostile sources" }, { loops, "loops" }, { explained, "explained loops" } }) do
    local group = line[1]
    print(("worst     the slowest of %d %s takes %.2f s: %s"):format(group.count, line[2], group.seconds, group.name))
  end
end)

-- `make bench` sets LUAJIT to a command that runs LuaJIT with its own build of the module. That times the short rule
-- with --time-rule.
local function time_rule()
  for _, workload in ipairs(workloads) do
    if workload.name == "rule" then return time((workload.make())) * 1e9 / workloads.row_count end
  end
end

if arg[1] == "--time-rule" then return print(time_rule()) end

section("luajit", function()
  if not os.getenv("LUAJIT") then return end
  local here, there = math.huge, math.huge
  for _ = 1, measure.ROUNDS do
    local pipe = assert(io.popen(os.getenv("LUAJIT") .. " spec/bench/run.lua --time-rule"))
    there = math.min(there, (assert(pipe:read("*n"), "LuaJIT gave no time")))
    pipe:close()
    here = math.min(here, time_rule())
  end
  print(("luajit    the short rule takes %.2f times as long on LuaJIT: %.0f ns beside %.0f ns on %s"):format(
    there / here, there, here, _VERSION))
end)

local chosen = {}
for _, name in ipairs(arg) do chosen[name] = true end
for _, each in ipairs(sections) do
  if #arg == 0 or chosen[each.name] then each.show() end
end
