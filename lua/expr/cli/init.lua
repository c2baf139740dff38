-- The command `lua-expr`.
local Workbench = require("expr.cli.workbench")
local actions = require("expr.cli.actions")
local arguments = require("expr.cli.arguments")
local expr = require("expr")
local files = require("expr.cli.files")
local outcomes = require("expr.cli.outcomes")
local prompt = require("expr.cli.prompt")
local rule_lists = require("expr.cli.rule_lists")
local terminal = require("expr.cli.terminal")

local cli = {}

local SUCCESS, FAULT, WRONG_USAGE = 0, 1, 2

---@param workbench expr.cli.Workbench
---@param request expr.cli.Request
---@return expr.cli.Outcome
local function perform(workbench, request)
  if request.rules then return rule_lists.run(workbench, request) end
  if request.source then return actions.run(workbench, request.source, "<argument>", request) end
  local text, name = files.read_text(request.file or "-")
  -- The line end that closes a file is no part of a template.
  return actions.run(workbench, (text:gsub("\n$", "")), name, request)
end

---@param words string[]
---@return integer status
local function run(words)
  local request = arguments.parse(words)
  if request.help or request.version then
    print(request.help and arguments.help() or "lua-expr " .. expr._VERSION)
    return SUCCESS
  end
  local workbench = Workbench.new(request)
  if not (request.source or request.file or request.rules) and terminal.is_attached(0) then
    prompt.converse(workbench, request)
    return SUCCESS
  end
  local outcome = perform(workbench, request)
  outcomes.show(outcome, workbench.options.name, request.json)
  return outcome.ok and SUCCESS or FAULT
end

---@param words string[] The command's arguments.
---@return integer status
function cli.main(words)
  local status = arguments.report_refusal(run, words)
  if not status then io.stderr:write("Try 'lua-expr --help'.\n") end
  return status or WRONG_USAGE
end

return cli
