-- Each workload makes two functions that do the same job and give the same answer: ours, and what it is held beside.
-- One call does the job once for each row.
local expr = require("expr")
local component = require("expr.rrt").component
local list_of = require("spec.bench.measure").list_of
local lua = require("spec.support.lua")
local rule_sets = require("spec.bench.rule_sets")
local tables = require("spec.bench.tables")

local ROW_COUNT = 1000
local RULE = '(channel = "web" OR region = "eu") AND (total >= 100 OR items = 1)'
local LUA_RULE = '(row.channel == "web" or row.region == "eu") and (row.total >= 100 or row.items == 1)'
local FORMULA = "(a*3 + b*b - c*2) * (a - b) + (c + 7) * (a + b + c) - (a*a - b*5) * (c - 1) + a*b*c"

local function rows_of(make) return list_of(ROW_COUNT, make) end

local orders = rows_of(function(i)
  return { channel = i % 8 == 0 and "web" or "app", region = i % 7 == 0 and "us" or "eu", total = i % 120,
    items = i % 2 + 1, price = i % 400 / 4 + 0.25 }
end)
local samples = rows_of(function(i) return { a = i % 9 + 0.5, b = i % 5 + 0.25, c = i % 7 + 0.5 } end)
local scans = rows_of(function(i)
  return { FRO = { Pages = i % 60 }, ACC = { User = "user" .. i % 5, Type = "type" .. i * 19 % 20000 } }
end)
local mails = rows_of(function(i)
  return {
    subject = ("%s INV-%05d for your order"):format(i % 3 == 0 and "Invoice" or "Re: about", i * 37),
    sender = ("clerk%d@%s"):format(i, i % 4 == 0 and "example.org" or "example.com"),
  }
end)
local baskets = rows_of(function(i)
  local lines = {}
  for j = 1, 20 do lines[j] = { price = (i + j) % 400 / 4, qty = j % 3 + 1 } end
  return { lines = lines }
end)

local function compile(source, dialect) return assert(expr.compile(source, { dialect = dialect })) end
local function with_library(source, dialect)
  return assert(expr.compile(source, { dialect = dialect, library = true }))
end
local function lua_function(source)
  return lua.load("return function(row) return " .. source .. " end", "=rule", {})()
end

-- The loop is compiled for each side, so that neither pays for a call that the other does not make.
local function over(rows, call, subject)
  local loop = [[
    local rows, it, pcall = ...
    return function()
      local sum = 0
      for i = 1, #rows do
        local row = rows[i]
        local %s
        sum = sum + (value == true and 1 or value or 0)
      end
      return sum
    end]]
  return assert(lua.load(loop:format(call), "=loop", {}))(rows, subject, pcall)
end

local function ours(rows, program) return over(rows, "value = it:eval(row)", program) end
local function bare(rows, work) return over(rows, "value = it(row)", work) end
local function protected(rows, source) return over(rows, "_, value = pcall(it, row)", lua_function(source)) end

local function paste(text, row)
  return (text:gsub("~(%w+)::(%w+)~", function(id, name) return row[id][name] end))
end

local function rule_set(shape)
  local sources, functions, rows = {}, {}, rows_of(shape.row)
  for i = 1, 1000 do
    local source, lua_source = shape.rule(i)
    sources[i], functions[i] = source, lua_function(lua_source)
  end
  local set = assert(expr.rules(sources, { dialect = shape.dialect, library = true }))
  return over(rows, "value = #it:all(row)", set), bare(rows, function(row)
    local matches = {}
    for i = 1, #functions do
      if functions[i](row) then matches[#matches + 1] = sources[i] end
    end
    return #matches
  end)
end

local function workload(name, beside, make)
  return { name = name, beside = beside, make = make }
end

local SCAN, LUA_SCAN = '~FRO::Pages~ < 50 & "~ACC::User~" == "user1"', 'row.FRO.Pages < 50 and row.ACC.User == "user1"'

-- The same rule, on each row of `scans` as `wrap` gives it.
local function way_in(name, wrap, lua_source, source, options)
  return workload(name, "a Lua function under pcall", function()
    local rows = rows_of(function(i) return wrap(scans[i]) end)
    return ours(rows, assert(expr.compile(source or SCAN, options))), protected(rows, lua_source or LUA_SCAN)
  end)
end

local function as_it_is(row) return row end
local function asking(table) return function(name) return table[name] end end
local function proxy(table) return setmetatable({}, { __index = function(_, name) return table[name] end }) end
local function is_first(user) return user == "user1" end

local workloads = {
  rule = RULE,
  row_count = ROW_COUNT,
  workload("once", "load and run", function()
    local options, texts, lua_texts = { dialect = "itp" }, {}, {}
    for i, row in ipairs(orders) do
      texts[row] = RULE:gsub("100", i)
      lua_texts[row] = "return " .. LUA_RULE:gsub("row%.", ""):gsub("100", i)
    end
    return bare(orders, function(row) return expr.eval(texts[row], row, options) end),
      bare(orders, function(row) return lua.load(lua_texts[row], "=rule", row)() end)
  end),
  workload("rrt", "gsub, load and run", function()
    return ours(scans, compile('~FRO::Pages~ < 50 & "~ACC::User~" == "user1"')), bare(scans, function(row)
      return lua.load(paste('return ~FRO::Pages~ < 50 and "~ACC::User~" == "user1"', row), "=rule", {})()
    end)
  end),
  workload("template", "gsub", function()
    local text = "/scans/~ACC::User~/~ACC::Type~_~FRO::Pages~.pdf"
    return over(scans, "value = #it:eval(row)", assert(expr.template(text))),
      bare(scans, function(row) return #paste(text, row) end)
  end),
  workload("rule", "a Lua function under pcall", function()
    return ours(orders, compile(RULE, "itp")), protected(orders, LUA_RULE)
  end),
  workload("bare", "a Lua function, with no pcall", function()
    return ours(orders, compile(RULE, "itp")), bare(orders, lua_function(LUA_RULE))
  end),
  workload("sandbox", "a Lua function under pcall and a count hook", function()
    local work, sethook = lua_function(LUA_RULE), debug.sethook
    return ours(orders, compile(RULE, "itp")), bare(orders, function(row)
      sethook(error, "", 100000)
      local _, value = pcall(work, row)
      sethook()
      return value
    end)
  end),
  workload("floor", "the rule by hand in C", function()
    return ours(orders, compile(RULE, "itp")), bare(orders, (require("floor")))
  end),
  workload("neon", "a Lua function under pcall", function()
    return ours(orders, compile(RULE, "neon")), protected(orders, LUA_RULE)
  end),
  workload("decimal", "Lua's floats under pcall", function()
    local source = "price * items * 1.25 - 0.5"
    return ours(orders, compile(source, "neon")), protected(orders, (source:gsub("%a+", "row.%0")))
  end),
  workload("formula", "a Lua function under pcall", function()
    return ours(samples, compile(FORMULA, "micromine")), protected(samples, (FORMULA:gsub("%a", "row.%0")))
  end),
  workload("text", "Lua's string functions under pcall", function()
    return ours(mails, with_library('contains(lower(subject), "invoice") And ends_with(sender, ".com")', "itp")),
      protected(mails, 'row.subject:lower():find("invoice", 1, true) ~= nil and row.sender:sub(-4) == ".com"')
  end),
  workload("pattern", "a Lua pattern under pcall", function()
    return ours(mails, with_library('extract(subject, "INV-([0-9]+)") > "20000"', "itp")),
      protected(mails, 'row.subject:match("INV%-([0-9]+)") > "20000"')
  end),
  workload("sum", "a Lua loop in floats, under pcall", function()
    return ours(baskets, with_library("sum(lines, l, l.price * l.qty)", "neon")),
      over(baskets, "_, value = pcall(it, row)", function(basket)
        local total = 0
        for _, line in ipairs(basket.lines) do total = total + line.price * line.qty end
        return total
      end)
  end),
  workload("filter", "a Lua loop, with no pcall", function()
    local program, holds = compile(RULE, "itp"), lua_function(LUA_RULE)
    return function() return #program:filter(orders) end, function()
      local kept, count = {}, 0
      for i = 1, #orders do
        if holds(orders[i]) then count, kept[count + 1] = count + 1, orders[i] end
      end
      return #kept
    end
  end),
  workload("gambas", "a Lua function under pcall", function()
    return ours(orders, compile(RULE, "gambas")), protected(orders, LUA_RULE)
  end),
  way_in("tags", as_it_is),
  way_in("fields", as_it_is, nil, (SCAN:gsub("::(%a+)", "::%%%1%%"))),
  way_in("paths", as_it_is, nil, 'FRO.Pages < 50 AND ACC.User = "user1"', { dialect = "neon" }),
  way_in("inherited", function(row) return setmetatable({}, { __index = row }) end),
  way_in("component", function(row)
    return { FRO = component({ values = row.FRO }), ACC = component({ values = row.ACC }), plain = row }
  end, (LUA_SCAN:gsub("row", "row.plain"))),
  way_in("resolver", function(row) return { FRO = asking(row.FRO), ACC = asking(row.ACC) } end,
    'row.FRO("Pages") < 50 and row.ACC("User") == "user1"'),
  way_in("proxy", function(row) return { FRO = proxy(row.FRO), ACC = proxy(row.ACC) } end),
  way_in("host", function(row) return { FRO = row.FRO, ACC = row.ACC, is_first = is_first } end,
    "row.FRO.Pages < 50 and row.is_first(row.ACC.User)", '~FRO::Pages~ < 50 & is_first("~ACC::User~")',
    { functions = { is_first = is_first } }),
  way_in("pasted", as_it_is, nil, nil, { tags = "text" }),

  workload("names", "a Lua function with locals, under pcall", function()
    local lines = { "n1 = a + b", "n2 = b * c" }
    for i = 3, 12 do lines[i] = ("n%d = n%d - n%d * 0.25"):format(i, i - 1, i - 2) end
    local book = assert(expr.book("[define]\n" .. table.concat(lines, "\n"), { dialect = "micromine" }))
    local body = "local row = ... local a, b, c = row.a, row.b, row.c local " .. table.concat(lines, " local ")
    return ours(samples, book:get("n12")),
      over(samples, "_, value = pcall(it, row)", lua.load(body .. " return n12", "=names", {}))
  end),
  workload("decision", "1,000 Lua functions, and a concatenation", function()
    local names, rules, functions = { "[define]" }, { "[decision route]" }, {}
    for i = 1, 1000 do
      names[i + 1] = ('is_type%d = "~ACC::Type~" == "type%d"'):format(i, i * 19)
      rules[i + 1] = ("[rule r%d]\nwhen = is_type%d & ~FRO::Pages~ > 5\nto: path = /f%d/~ACC::User~"):format(i, i, i)
      functions[i] = lua_function(('row.ACC.Type == "type%d" and row.FRO.Pages > 5'):format(i * 19))
    end
    local book = assert(expr.book(table.concat(names, "\n") .. "\n" .. table.concat(rules, "\n")
      .. "\n[otherwise]\nto: path = /inbox"))
    return over(scans, "value = #it:eval(row)", book:get("to")), bare(scans, function(row)
      for i = 1, #functions do
        if functions[i](row) then return #("/f" .. i .. "/" .. row.ACC.User) end
      end
      return #"/inbox"
    end)
  end),
  workload("member", "a Lua function under pcall that looks in a table", function()
    local types, is_wanted = list_of(10000, function(i) return "type" .. i * 2 end), {}
    for _, name in ipairs(types) do is_wanted[name] = true end
    return ours(scans, with_library('one_of("~ACC::Type~", "' .. table.concat(types, '", "') .. '")')),
      over(scans, "_, value = pcall(it, row)", function(row) return is_wanted[row.ACC.Type] end)
  end),
  workload("long_or", "the same 200 searches in Lua, under pcall", function()
    local words = list_of(200, function(i) return ("INV-%05d"):format(i * 111) end)
    local source = 'contains(subject, "' .. table.concat(words, '") Or contains(subject, "') .. '")'
    return ours(mails, with_library(source, "itp")),
      over(mails, "_, value = pcall(it, row)", function(row)
        for i = 1, #words do
          if row.subject:find(words[i], 1, true) then return true end
        end
      end)
  end),
}

for _, shape in ipairs(rule_sets) do
  workloads[#workloads + 1] = workload(shape.name, "1,000 Lua functions", function() return rule_set(shape) end)
end

for _, each in ipairs(tables.workloads) do
  workloads[#workloads + 1] = workload(each.name, each.beside, function() return each.make(ROW_COUNT) end)
end

return workloads
