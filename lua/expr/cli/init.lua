-- The command `lua-expr`.
local Workbench = require("expr.cli.workbench")
local arguments = require("expr.cli.arguments")
local expr = require("expr")
local files = require("expr.cli.files")
local terminal = require("expr.cli.terminal")

local cli = {}

local SUCCESS, FAULT, WRONG_USAGE = 0, 1, 2

local PROMPT_HELP = [[
Type an expression, or one of:
  :set NAME=VALUE   :set ID::Name=VALUE   :dialect NAME
  :check SOURCE     :explain SOURCE       :expand TEMPLATE
  :help             :quit]]

---Calls a function, and reports wrong usage if that is what stops it.
---@param action function
---@param ... any
---@return integer? status
local function guarded(action, ...)
  local ok, outcome = pcall(action, ...)
  if ok then return outcome end
  if type(outcome) ~= "table" then error(outcome, 0) end
  io.stderr:write("lua-expr: ", outcome.usage, "\n")
  return WRONG_USAGE
end

---@param workbench expr.cli.Workbench
---@param request expr.cli.Request
---@param line string
local function obey(workbench, request, line)
  local command, rest = line:match("^%s*:(%a*)%s*(.-)%s*$")
  if not command then
    workbench:run(line, "<prompt>", request)
  elseif command == "check" or command == "explain" or command == "expand" then
    workbench:run(rest, "<prompt>", { [command] = true })
  elseif command == "set" then
    workbench:set(rest)
  elseif command == "dialect" then
    workbench:configure("dialect", rest)
  else
    print(PROMPT_HELP)
  end
end

---@param workbench expr.cli.Workbench
---@param request expr.cli.Request
local function converse(workbench, request)
  local read_line = terminal.line_reader()
  print(("lua-expr %s. Type :help for help, :quit to leave."):format(expr._VERSION))
  local function take_turn()
    local line = read_line((workbench.options.dialect or "autostore") .. "> ")
    if not line then print() end
    if not line or line:find("^%s*:quit%s*$") then return false end
    if line:find("%S") then guarded(obey, workbench, request, line) end
    return true
  end
  repeat
    -- Lua turns Ctrl-C into an error. It only drops the line.
    local ok, goes_on = pcall(take_turn)
    if not ok and not tostring(goes_on):find("interrupted!") then error(goes_on, 0) end
  until ok and not goes_on
end

---@param words string[]
---@return integer status
local function run(words)
  local request = arguments.parse(words)
  if request.help or request.version then
    print(request.help and arguments.HELP or "lua-expr " .. expr._VERSION)
    return SUCCESS
  end
  local workbench = Workbench.new(request)
  local source, name = request.source, "<argument>"
  if not source and not request.file and terminal.is_attached(0) then
    converse(workbench, request)
    return SUCCESS
  elseif not source then
    source, name = files.read_text(request.file or "-")
    -- The line end that closes a file is no part of a template.
    source = source:gsub("\n$", "")
  end
  return workbench:run(source, name, request) and SUCCESS or FAULT
end

---@param words string[] The command's arguments.
---@return integer status
function cli.main(words)
  local status = guarded(run, words)
  if status == WRONG_USAGE then io.stderr:write("Try 'lua-expr --help'.\n") end
  return status
end

return cli
