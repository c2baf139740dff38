-- What the command does with one source.
local core = require("expr.core")
local expr = require("expr")
local outcomes = require("expr.cli.outcomes")
local unicode = require("expr.unicode")

local actions = {}

---@alias expr.cli.Mode { check: boolean?, explain: boolean?, expand: boolean?, format: boolean?, listing: boolean? }

---@param compiled expr.Program|expr.RuleSet
---@return string
function actions.listing(compiled)
  return (core.listing(compiled):gsub("\n$", ""))
end

local Untidiness = { __tostring = function(problem) return problem.report end }

---A problem at the first character where a text differs from its tidy layout.
---@param source string
---@param tidy string
---@param name string
---@param shows_one_line boolean? Whether the report has only that line of the layout, and not the whole.
---@return expr.Error
function actions.untidiness(source, tidy, name, shows_one_line)
  local offset = 1
  while source:byte(offset) == tidy:byte(offset) do offset = offset + 1 end
  while source:find("^[\128-\191]", offset) and offset > 1 do offset = offset - 1 end
  local before = source:sub(1, offset - 1)
  local line, lead = select(2, before:gsub("\n", "")) + 1, before:reverse():match("^[^\n]*"):reverse()
  local column = (unicode.length(lead) or #lead) + 1
  local message = "this is not tidy; --format gives another layout"
  local shown = shows_one_line and core.display(tidy:match("^[^\n]*", offset - #lead)) or tidy:gsub("\n", "\n  ")
  return setmetatable({
    kind = "format", message = message, line = line, column = column, offset = offset, length = 0,
    report = ("%s:%d:%d: %s\n  %s"):format(name, line, column, message, shown),
  }, Untidiness)
end

---The source in its tidy layout. To `check`, it is a problem if that is not the layout it has.
---@param source string
---@param options expr.Options
---@param check boolean?
---@return string?, expr.Error?
function actions.format(source, options, check)
  local tidy, err = expr.format(source, options)
  if tidy and check and tidy ~= source then return nil, actions.untidiness(source, tidy, options.name) end
  return tidy, err
end

---@param workbench expr.cli.Workbench
---@param source string
---@param name string
---@param mode expr.cli.Mode
---@return expr.cli.Outcome
function actions.run(workbench, source, name, mode)
  local options = workbench.options
  options.name, options.template = name, mode.expand
  if mode.format then
    local tidy, err = actions.format(source, options, mode.check)
    return outcomes.of(tidy and mode.check and "ok: tidy" or tidy, err)
  elseif mode.check then
    local report = expr.check(source, options)
    local text = report.ok and "ok: " .. report.type or nil
    return { ok = report.ok, problems = report.problems, type = report.type, text = text }
  end

  local program, err = expr.compile(source, options)
  if not program then return outcomes.of(nil, err) end
  if mode.listing then return outcomes.of(actions.listing(program)) end
  if not mode.explain then return outcomes.of(program:text(workbench.env)) end
  local tree = program:explain(workbench.env)
  return outcomes.of(tostring(tree), tree.error)
end

return actions
