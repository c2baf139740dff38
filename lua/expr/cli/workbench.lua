-- The inputs and options that the command has been given.
local arguments = require("expr.cli.arguments")
local expr = require("expr")
local files = require("expr.cli.files")
local versions = require("expr.versions")

---@class expr.cli.Workbench
---@field env expr.Env
---@field options expr.Options
local Workbench = {}
Workbench.__index = Workbench

local refuse = arguments.refuse

local EXACT_DIGITS = 15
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

---@param name string
---@param text string
---@return any
function Workbench:read_variable(name, text)
  local declared = (self.options.types or {})[name]
  if self.options.coerce and type(declared) == "string" and not declared:find("^any") then return text end
  local value = variable_value(text, declared)
  if not versions.is_float(value) then return value end
  local whole = text:match("^[+-]?(%d+)$")
  local digits = text:gsub("[eE].*", ""):gsub("%D", ""):match("^0*(.-)0*$")
  if whole and not versions.has_integers and math.abs(value) <= 2 ^ 63 then
    if ("%.0f"):format(math.abs(value)) ~= whole then
      refuse("this Lua has no integers, and a float cannot hold %s exactly; write it in the source", text)
    end
  elseif self.options.dialect == "neon" and #digits > EXACT_DIGITS then
    refuse("%s has more digits than a Lua float keeps; write it in the source, with LET", text)
  end
  return value
end

---The keys that lead to an input, and whether it is a tag. A name may be written as a source writes it.
---@param name string
---@return string[], boolean
function Workbench:path_to(name)
  local component, member = (name:match("^~(.+)~$") or name):match("^(.-)::(.+)$")
  if component then return { component, member }, true end
  if name:find("^~?[%w_.]+:") and self.options.dialect ~= "micromine" then
    refuse("a tag has two colons, as in ID::Name=VALUE, and '%s' has one", name)
  end
  if self.options.dialect ~= "neon" then return { name:match("^%[(.+)%]$") or name }, false end
  local path = {}
  for key in (name .. "."):gmatch("(.-)%.") do path[#path + 1] = key end
  return path, false
end

---@param assignment string NAME=VALUE or ID::Name=VALUE
function Workbench:set(assignment)
  local name, gap, text = assignment:match("^%s*([^=]-)(%s*)=(.*)$")
  if not name or name == "" then refuse("'%s' is not NAME=VALUE or ID::Name=VALUE", assignment) end
  -- Spaces after the = are the value's own, unless there are some before it too.
  if gap ~= "" then text = text:match("^%s*(.*)") end
  local path, is_tag = self:path_to(name)
  local owner, key = self.env, table.remove(path)
  for _, step in ipairs(path) do
    if owner[step] == nil then owner[step] = {} end
    if type(owner[step]) ~= "table" then refuse("cannot set %s: %s is not a table", name, step) end
    owner = owner[step]
  end
  if is_tag then
    owner[key] = text
  else
    -- Whoever sets a variable for an AutoStore source means it to be read.
    owner[key], self.options.variables = self:read_variable(name, text), true
  end
end

---Changes an option, unless the module refuses the new value.
---@param name string
---@param value any
function Workbench:configure(name, value)
  local ok, problem = pcall(expr.check, "1", { [name] = value })
  if not ok then refuse("%s", tostring(problem):match("%((.*)%)$")) end
  self.options[name] = value
end

---@param request expr.cli.Request
---@return expr.cli.Workbench
function Workbench.new(request)
  local self = setmetatable({ env = request.inputs and files.read_data(request.inputs) or {}, options = {} }, Workbench)
  for _, flag in ipairs(arguments.OPTION_FLAGS) do self:configure(flag.name, request.options[flag.name]) end
  self:configure("types", request.types and files.read_data(request.types))
  for _, assignment in ipairs(request.set) do self:set(assignment) end
  return self
end

return Workbench
