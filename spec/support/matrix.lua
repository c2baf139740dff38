-- Specs for an operator on every pair of types. Each cell is tried with literals, with inputs, and with one of each.
--
-- `samples` has one { name, left, right } for each type, as sources. A grid has a line for each left type and a column
-- for each right one, between bars. A cell is the result's text, with a string in quotes; or - for a type error, and !
-- for a value error. A unary operator, written as "-x", has one line.
local assert = require("luassert")
local expr = require("expr")
local it = require("busted").it

-- What Neon raises for an input of the wrong type.
local REFUSALS = { DynamicConversionException = true, ObjectSubscriptException = true }

local function outcome(source, env, options)
  local program, err = expr.compile(source, options)
  local value
  if program then value, err = program:eval(env) end
  if err then return (err.kind == "type" or REFUSALS[err.exception]) and "-" or
    err.kind == "value" and "!" or err.message end
  if type(value) == "boolean" then return value and "T" or "F" end
  if value == expr.null then return "null" end
  if type(value) == "string" then return '"' .. value .. '"' end
  return program:text(env)
end

local function cells(line)
  local list = {}
  for cell in line:gmatch("[^|]+") do list[#list + 1] = cell:match("^%s*(.-)%s*$") end
  return list
end

local function check_cell(form, left, right, wanted, settings)
  local options = { dialect = settings.dialect, variables = true }
  local env = { x = expr.eval(left, nil, options), y = expr.eval(right, nil, options) }
  local input = settings.input or "%s"
  for _, x in ipairs({ "(" .. left .. ")", input:format("x") }) do
    for _, y in ipairs({ "(" .. right .. ")", input:format("y") }) do
      local source = form:gsub("%f[%a][xy]%f[%A]", { x = x, y = y })
      assert.equal(wanted, outcome(source, env, options), source)
    end
  end
end

return function(settings)
  local samples = settings.samples
  for _, entry in ipairs(settings) do
    local form = entry[1]
    local is_binary = form:find("%f[%a]y%f[%A]")
    it(form, function()
      assert.equal(is_binary and #samples or 1, #entry - 1)
      for line = 1, #entry - 1 do
        local row = cells(entry[line + 1])
        assert.equal(#samples, #row)
        for column, wanted in ipairs(row) do
          check_cell(form, samples[is_binary and line or column][2], samples[column][3], wanted, settings)
        end
      end
    end)
  end
end
