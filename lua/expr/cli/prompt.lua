-- The conversation on a terminal.
local actions = require("expr.cli.actions")
local arguments = require("expr.cli.arguments")
local expr = require("expr")
local outcomes = require("expr.cli.outcomes")
local terminal = require("expr.cli.terminal")

local prompt = {}

local HELP = [[
Type an expression. An unfinished one goes on in the next line; an empty line ends it. Or type one of:
  :set NAME=VALUE   :set ID::Name=VALUE   :dialect NAME   :library
  :check SOURCE     :explain SOURCE       :expand TEMPLATE
  :format SOURCE    :listing SOURCE
  help              quit, exit or Ctrl-D]]

local NAME = "<prompt>"
local MODES = { check = true, explain = true, expand = true, format = true, listing = true }
local SETTINGS = { set = true, dialect = true, library = true, q = true }
local BARE_WORDS = { help = true, quit = true, exit = true }

---@class expr.cli.Conversation
---@field workbench expr.cli.Workbench
---@field request expr.cli.Request
---@field unfinished { source: string, mode: expr.cli.Mode }?
---@field is_over boolean?
local Conversation = {}
Conversation.__index = Conversation

---The command that a line gives, and the rest of the line. A variable wins over a bare word; and in an unfinished
---source, `: b` is the end of a choice.
---@param line string
---@return string? command, string rest
function Conversation:command_in(line)
  local word = line:match("^%s*(%a+)%s*$")
  if BARE_WORDS[word] and self.workbench.env[word] == nil then return word, "" end
  local command, rest = line:match("^%s*:(%a*)%s*(.-)%s*$")
  if self.unfinished and not (MODES[command] or SETTINGS[command] or BARE_WORDS[command]) then command = nil end
  return command, rest or ""
end

---Whether more text could mend a source: it ends too soon, or inside a comment or a string that may span lines.
---@param source string
---@return boolean
function Conversation:wants_more(source)
  local options = self.workbench.options
  options.template = nil
  local _, err = expr.compile(source, options)
  if not err or err.kind ~= "syntax" or not source:find("%S") then return false end
  return err.offset > #source or err.message:find("is never closed", 1, true) ~= nil
end

---@param source string
---@param mode expr.cli.Mode
function Conversation:answer(source, mode)
  self.unfinished = nil
  outcomes.show(actions.run(self.workbench, source, NAME, mode), NAME, self.request.json)
end

---@param source string
---@param mode expr.cli.Mode
function Conversation:take_source(source, mode)
  if not mode.expand and self:wants_more(source) then
    self.unfinished = { source = source, mode = mode }
  else
    self:answer(source, mode)
  end
end

---@param line string
function Conversation:take_line(line)
  local unfinished, command, rest = self.unfinished, self:command_in(line)
  if not command and line:find("%S") then
    local source = unfinished and unfinished.source .. "\n" .. line or line
    self:take_source(source, unfinished and unfinished.mode or self.request)
    return
  end
  if unfinished then self:answer(unfinished.source, unfinished.mode) end
  if MODES[command] then
    self:take_source(rest, { [command] = true })
  elseif command == "set" then
    self.workbench:set(rest)
  elseif command == "dialect" then
    self.workbench:configure("dialect", rest)
  elseif command == "library" then
    self.workbench:configure("library", true)
  elseif command == "q" or command == "quit" or command == "exit" then
    self.is_over = true
  elseif command then
    print(HELP)
  end
end

---@param read_line fun(prompt: string): string?
function Conversation:take_turn(read_line)
  local dialect = self.workbench.options.dialect or "autostore"
  local line = read_line((self.unfinished and ("."):rep(#dialect) or dialect) .. "> ")
  if not line then print() end
  arguments.report_refusal(self.take_line, self, line or ":quit")
end

---@param workbench expr.cli.Workbench
---@param request expr.cli.Request
function prompt.converse(workbench, request)
  local conversation = setmetatable({ workbench = workbench, request = request }, Conversation)
  local read_line = terminal.line_reader()
  print(("lua-expr %s. Type help for help, quit to leave."):format(expr._VERSION))
  repeat
    -- Lua turns Ctrl-C into an error. It only drops what has been typed.
    local ok, problem = pcall(conversation.take_turn, conversation, read_line)
    if not ok and not tostring(problem):find("interrupted!") then error(problem, 0) end
    if not ok then conversation.unfinished = nil end
  until conversation.is_over
end

return prompt
