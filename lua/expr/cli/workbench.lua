-- The inputs and options that the command has been given.
local arguments = require("expr.cli.arguments")
local files = require("expr.cli.files")
local inputs = require("expr.book.inputs")
local loader = require("expr.book.loader")
local places = require("expr.book.places")

---@class expr.cli.Workbench
---@field env expr.Env
---@field options expr.Options
local Workbench = {}
Workbench.__index = Workbench

local refuse = arguments.refuse

---@param assignment string NAME=VALUE or ID::Name=VALUE
---@param options expr.Options? A book's, in place of the command's.
---@return expr.book.Path
function Workbench:set(assignment, options)
  local name, gap, text = assignment:match("^%s*([^=]-)(%s*)=(.*)$")
  if not name or name == "" then refuse("'%s' is not NAME=VALUE or ID::Name=VALUE", assignment) end
  -- Spaces after the = are the value's own, unless there are some before it too.
  if gap ~= "" then text = text:match("^%s*(.*)") end
  local known, value = options or self.options, text ---@type expr.Options, any
  local path, why = inputs.path_to(name, known)
  if not path then refuse("%s", why) end
  if not path.is_tag then
    value = inputs.read(text, inputs.declared(known.types, path), known)
    -- What is not of its declared type is for the rule to refuse, if that reads it.
    if value == nil then value, why = inputs.guess(text, known) end
    -- Whoever sets a variable for an AutoStore source means it to be read. A book says so itself.
    if not options then self.options.variables = true end
  end
  why = why or inputs.put(self.env --[[@as table]], path, value)
  if why then refuse("cannot set %s: %s", name, why) end
  return path
end

---Changes an option, unless the module refuses the new value.
---@param name string
---@param value any Nil changes nothing.
function Workbench:configure(name, value)
  if value == nil then return end
  local refusal = places.refusal_of({ [name] = value })
  if refusal then refuse("%s", refusal) end
  self.options[name] = value
end

---@param request expr.cli.Request
---@return expr.Options
local function read_options(request)
  local options = files.read_options(request.options)
  local fault = loader.fault_in(options)
  if fault then refuse("%s: %s", request.options, fault) end
  return (request.book or request.lsp) and loader.without(options, { name = true }) or loader.options_for_core(options)
end

---@param request expr.cli.Request
---@return expr.cli.Workbench
function Workbench.new(request)
  local self = setmetatable({
    env = request.inputs and files.read_data(request.inputs) or {},
    options = request.options and read_options(request) or {},
  }, Workbench)
  for _, flag in ipairs(arguments.OPTION_FLAGS) do self:configure(flag.name, request.settings[flag.name]) end
  self:configure("types", request.types and files.read_data(request.types))
  -- A book has a say in how they are read.
  for _, assignment in ipairs(request.book and {} or request.set) do self:set(assignment) end
  return self
end

return Workbench
