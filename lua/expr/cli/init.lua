-- The command `lua-expr`.
local Workbench = require("expr.cli.workbench")
local actions = require("expr.cli.actions")
local arguments = require("expr.cli.arguments")
local books = require("expr.cli.books")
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
  if request.book then return books.run(workbench, request) end
  if request.rules then return rule_lists.run(workbench, request) end
  if request.source then return actions.run(workbench, request.source, "<argument>", request) end
  local source, name = files.read_source(request.file or "-", workbench.options)
  return actions.run(workbench, source, name, request)
end

---@param words string[]
---@return integer status
local function run(words)
  local request = arguments.parse(words)
  if request.help or request.version then
    terminal.print(request.help and arguments.help() or "lua-expr " .. expr._VERSION)
    return SUCCESS
  end
  local workbench = Workbench.new(request)
  if request.lsp then return require("expr.lsp").serve(workbench.options) end
  if not (request.source or request.file or request.rules or request.book) and terminal.is_attached(0) then
    prompt.converse(workbench, request)
    return SUCCESS
  end
  local outcome = perform(workbench, request)
  -- The lines of JSON that a replay writes are all rows.
  outcomes.show(outcome, workbench.options.name or "", request.json and not request.rows)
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
