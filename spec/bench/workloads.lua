-- Each workload makes two functions that do the same job and give the same answer: ours, and what it is held beside.
-- One call does the job once for each row.
local expr = require("expr")
local lua = require("spec.support.lua")

local ROW_COUNT = 1000
local RULE = '(channel = "web" OR region = "eu") AND (total >= 100 OR items = 1)'
local LUA_RULE = '(row.channel == "web" or row.region == "eu") and (row.total >= 100 or row.items == 1)'
local FORMULA = "(a*3 + b*b - c*2) * (a - b) + (c + 7) * (a + b + c) - (a*a - b*5) * (c - 1) + a*b*c"

local function rows_of(make)
  local rows = {}
  for i = 1, ROW_COUNT do rows[i] = make(i) end
  return rows
end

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

local function rule_set(count, form, lua_form)
  local sources, functions = {}, {}
  for i = 1, count do sources[i], functions[i] = form:format(i, i % 30), lua_function(lua_form:format(i, i % 30)) end
  return over(scans, "value = #it:all(row)", assert(expr.rules(sources))), bare(scans, function(row)
    local matches = {}
    for i = 1, count do
      if functions[i](row) then matches[#matches + 1] = sources[i] end
    end
    return #matches
  end)
end

local function routing(count)
  return rule_set(count, '"~ACC::Type~" = "TYPE%d" & ~FRO::Pages~ > %d',
    'row.ACC.Type == "type%d" and row.FRO.Pages > %d')
end

local function workload(name, beside, make)
  return { name = name, beside = beside, make = make }
end

return {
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
  workload("scan", "1,000 Lua functions", function()
    return rule_set(1000, "~FRO::Pages~ * 5 > %d & ~FRO::Pages~ > %d", "row.FRO.Pages * 5 > %d and row.FRO.Pages > %d")
  end),
  workload("route", "1,000 Lua functions", function() return routing(1000) end),
  workload("route10k", "10,000 Lua functions", function() return routing(10000) end),
}
