-- The inputs and options that the command has been given, and what it does with a source under them.
local expr = require("expr")
local files = require("expr.cli.files")
local refuse = require("expr.cli.arguments").refuse
local terminal = require("expr.cli.terminal")

---@class expr.cli.Workbench
---@field env expr.Env
---@field options expr.Options
local Workbench = {}
Workbench.__index = Workbench

local CONSTANTS = { ["true"] = true, ["false"] = false, null = expr.null }

---@param text string
---@param declared expr.Type?
---@return any
local function variable_value(text, declared)
  local quoted = text:match('^"(.*)"$')
  if quoted or declared == "string" or declared == "string?" then return quoted or text end
  if CONSTANTS[text:lower()] ~= nil then return CONSTANTS[text:lower()] end
  -- A code such as 007 is text.
  local is_number = text:find("^[+-]?%.?%d[%d.eE+-]*$") and not text:find("^[+-]?0%d")
  return is_number and tonumber(text) or text
end

---@param assignment string NAME=VALUE or ID::Name=VALUE
function Workbench:set(assignment)
  local name, text = assignment:match("^([^=]+)=(.*)$")
  if not name then refuse("'%s' is not NAME=VALUE or ID::Name=VALUE", assignment) end
  local component, member = (name:match("^~(.+)~$") or name):match("^(.-)::(.+)$")
  if not component then
    self.env[name], self.options.variables = variable_value(text, (self.options.types or {})[name]), true
    return
  end
  if self.env[component] == nil then self.env[component] = {} end
  if type(self.env[component]) ~= "table" then refuse("cannot set %s: %s is not a table", name, component) end
  self.env[component][member] = text
end

---Changes an option, unless the module refuses the new value.
---@param name string
---@param value any
function Workbench:configure(name, value)
  local ok, problem = pcall(expr.check, "1", { [name] = value })
  if not ok then refuse("%s", problem:match("%((.*)%)$")) end
  self.options[name] = value
end

---@param source string
---@return boolean
function Workbench:report_problems(source)
  local report = expr.check(source, self.options)
  for _, problem in ipairs(report.problems) do terminal.report(problem) end
  if report.ok then print("ok: " .. report.type) end
  return report.ok
end

---@param program expr.Program
---@return expr.Error?
function Workbench:draw(program)
  local tree = program:explain(self.env)
  print(tostring(tree))
  return tree.error
end

---Evaluates, expands, checks or explains a source, and prints the outcome.
---@param source string
---@param name string
---@param mode { check: boolean?, explain: boolean?, expand: boolean? }
---@return boolean succeeded
function Workbench:run(source, name, mode)
  self.options.name = name
  if mode.check and not mode.expand then return self:report_problems(source) end
  local program, err = (mode.expand and expr.template or expr.compile)(source, self.options)
  local text = mode.check and "ok: string" or nil
  if program and mode.explain then
    err = self:draw(program)
  elseif program and not mode.check then
    text, err = program:text(self.env)
  end
  if err then terminal.report(err) elseif text then print(text) end
  return not err
end

---@param inputs table?
---@return boolean
local function has_variable(inputs)
  for _, input in pairs(inputs or {}) do
    if type(input) ~= "table" and type(input) ~= "function" then return true end
  end
  return false
end

---@param request expr.cli.Request
---@return expr.cli.Workbench
function Workbench.new(request)
  local self = setmetatable({ env = request.inputs and files.read_data(request.inputs) or {}, options = {} }, Workbench)
  self:configure("dialect", request.dialect)
  self:configure("missing", request.missing)
  self:configure("bits", request.bits and (tonumber(request.bits) or 0))
  self:configure("types", request.types and files.read_data(request.types))
  -- Whoever gives an AutoStore source a variable means it to be read.
  self.options.variables = has_variable(self.env) or has_variable(self.options.types)
  for _, assignment in ipairs(request.set) do self:set(assignment) end
  return self
end

return Workbench
