-- The language server for books: its life, and which message goes where. No message but `exit` ends it.
local Lines = require("expr.lsp.lines")
local Workspace = require("expr.lsp.workspace")
local answers = require("expr.lsp.answers")
local expr = require("expr")
local json = require("expr.json")
local loader = require("expr.book.loader")
local wire = require("expr.lsp.wire")

local lsp = {}

-- The protocol's own numbers.
local PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602
local INTERNAL_ERROR, NOT_INITIALIZED = -32603, -32002
local SYNC_BY_CHANGES, LOG_ERROR = 2, 1

local ENCODINGS = { ["utf-8"] = true, ["utf-16"] = true, ["utf-32"] = true }

---@class expr.lsp.Server
---@field options expr.Options
---@field output file*
---@field workspace expr.lsp.Workspace From `initialize` on.
---@field client table Its capabilities.
---@field published table<string, string> By URI, the last diagnostics that were sent, as JSON.
---@field is_shut_down boolean?
---@field status integer? Once it is to end.
local Server = {}
Server.__index = Server

---@param message table
function Server:send(message)
  if not wire.write(self.output, message) then self.status = 1 end
end

-- ---- Parameters

---@param code integer
---@param message string
local function refuse(code, message) error({ code = code, message = message }) end

---The value at a path such as "textDocument.uri", if it has the type. A "number" is a whole one, from 0.
---@param value any
---@param path string
---@param wanted type
---@return any
local function optional(value, path, wanted)
  for key in path:gmatch("[^.]+") do
    if type(value) ~= "table" then return nil end
    value = value[key]
  end
  if type(value) ~= wanted or wanted == "number" and (value < 0 or value % 1 ~= 0) then return nil end
  return value
end

---@param value any
---@param path string
---@param wanted type
---@return any
local function required(value, path, wanted)
  return optional(value, path, wanted) or refuse(INVALID_PARAMS, ("%s must be a %s"):format(path, wanted))
end

---@param lines expr.lsp.Lines
---@param value any
---@param path string
---@return integer
local function offset_at(lines, value, path)
  return lines:offset({
    line = required(value, path .. ".line", "number"), character = required(value, path .. ".character", "number"),
  })
end

-- ---- Requests

---@param params any
---@return table
function Server:initialize(params)
  self.client = optional(params, "capabilities", "table") or {}
  local encoding
  for _, offered in ipairs(optional(self.client, "general.positionEncodings", "table") or {}) do
    encoding = encoding or ENCODINGS[offered] and offered
  end
  local capabilities = loader.without(answers.CAPABILITIES, {})
  capabilities.positionEncoding = encoding or "utf-16"
  capabilities.textDocumentSync = { openClose = true, change = SYNC_BY_CHANGES, save = true }
  self.workspace = Workspace.new(self.options, capabilities.positionEncoding)
  return { capabilities = capabilities, serverInfo = { name = "lua-expr", version = expr._VERSION } }
end

---@param method string
---@param params any
---@return table?
function Server:answer(method, params)
  if self.is_shut_down then refuse(INVALID_REQUEST, "the server has been shut down") end
  if method == "initialize" then
    return self.workspace and refuse(INVALID_REQUEST, "the server is initialized already") or self:initialize(params)
  end
  if not self.workspace then refuse(NOT_INITIALIZED, "the first request must be 'initialize'") end
  self.is_shut_down = method == "shutdown"
  if self.is_shut_down then return nil end

  local handler = answers.METHODS[method] or refuse(METHOD_NOT_FOUND, "the server has no such method")
  local document = self.workspace.documents[required(params, "textDocument.uri", "string")]
  if not (document and document.is_book) then return nil end
  local offset = handler.has_cursor and offset_at(document.lines, params, "position") or 1
  local guide = self.workspace:guide(document)
  -- One that is too long, or is not UTF-8, has not been read.
  if guide.draft.document.text ~= document.lines.text then return nil end
  local formats = optional(self.client, "textDocument.hover.contentFormat", "table") or {}
  return handler.answer({
    workspace = self.workspace, document = document, guide = guide, offset = offset,
    takes_markdown = formats[1] == "markdown",
  })
end

-- ---- Notifications

---Sends each file's diagnostics if they have changed; and those of the file that the message was about in any case.
---@param subject string?
function Server:publish(subject)
  local all = self.workspace:diagnostics()
  for uri in pairs(self.published) do all[uri] = all[uri] or {} end
  for uri, diagnostics in pairs(all) do
    local text, document = json.encode(diagnostics), self.workspace.documents[uri]
    if text ~= self.published[uri] or uri == subject then
      local params = { uri = uri, version = document and document.version, diagnostics = json.verbatim(text) }
      self:send({ method = "textDocument/publishDiagnostics", params = params })
    end
    self.published[uri] = (document or diagnostics[1]) and text or nil
  end
end

---Each is given the workspace, the file's URI and the parameters.
---@type table<string, fun(workspace: expr.lsp.Workspace, uri: string, params: table)>
local FILE_EVENTS = {}

FILE_EVENTS["textDocument/didOpen"] = function(workspace, uri, params)
  local text = required(params, "textDocument.text", "string")
  workspace:put(uri, text, optional(params, "textDocument.version", "number"))
end

FILE_EVENTS["textDocument/didChange"] = function(workspace, uri, params)
  local lines = (workspace.documents[uri] or refuse(INVALID_PARAMS, "the file is not open")).lines
  local text = lines.text
  for i, change in ipairs(required(params, "contentChanges", "table")) do
    local new = required(change, "text", "string")
    if optional(change, "range", "table") then
      if i > 1 then lines = Lines.new(text, workspace.encoding) end
      local first, after = offset_at(lines, change, "range.start"), offset_at(lines, change, "range.end")
      new = text:sub(1, first - 1) .. new .. text:sub(math.max(first, after))
    end
    text = new
  end
  workspace:put(uri, text, optional(params, "textDocument.version", "number"))
end

-- Saving a book reads its files again, for an editor that does not watch them.
FILE_EVENTS["textDocument/didSave"] = function(workspace, uri)
  if workspace.documents[uri] then workspace.documents[uri].guide = nil end
end

FILE_EVENTS["textDocument/didClose"] = Workspace.close

function Server:ask_to_watch_files()
  if not optional(self.client, "workspace.didChangeWatchedFiles.dynamicRegistration", "boolean") then return end
  local registration = {
    id = "files", method = "workspace/didChangeWatchedFiles",
    registerOptions = { watchers = { { globPattern = "**/*.{csv,tsv,txt}" } } },
  }
  self:send({ id = "files", method = "client/registerCapability", params = { registrations = { registration } } })
end

---@param method string
---@param params any
function Server:take_notice(method, params)
  local workspace = self.workspace
  if method == "exit" then self.status = self.is_shut_down and 0 or 1 end
  if not workspace or self.is_shut_down then return end
  if method == "initialized" then
    self:ask_to_watch_files()
  elseif method == "workspace/didChangeWatchedFiles" then
    for _, change in ipairs(required(params, "changes", "table")) do
      workspace:touch(required(change, "uri", "string"))
    end
    self:publish()
  elseif FILE_EVENTS[method] then
    local uri = required(params, "textDocument.uri", "string")
    FILE_EVENTS[method](workspace, uri, params)
    workspace:touch(uri)
    self:publish(uri)
  end
end

-- ---- Messages

---@param failure any What was raised.
---@return { code: integer, message: string }
local function error_of(failure)
  return type(failure) == "table" and failure.code and failure or { code = INTERNAL_ERROR, message = tostring(failure) }
end

---@param message any
function Server:take(message)
  local method = optional(message, "method", "string")
  local id = type(message) == "table" and (type(message.id) == "number" or type(message.id) == "string") and message.id
  if method and id then
    local ok, outcome = pcall(self.answer, self, method, message.params)
    self:send({ id = id, result = ok and (outcome or expr.null) or nil, error = not ok and error_of(outcome) or nil })
  elseif method and message.id == nil then
    local ok, failure = pcall(self.take_notice, self, method, message.params)
    local params = not ok and { type = LOG_ERROR, message = method .. ": " .. error_of(failure).message }
    if params then self:send({ method = "window/logMessage", params = params }) end
  elseif type(message) ~= "table" or message.result == nil and message.error == nil then
    self:send({ id = id or expr.null, error = { code = INVALID_REQUEST, message = "this is no request" } })
  end
end

---Serves one editor, until it says `exit` or goes away.
---@param options expr.Options? The host's.
---@param input file*? Standard input and output, unless others are given.
---@param output file*?
---@return integer status 0 if the editor has asked for `shutdown` first.
function lsp.serve(options, input, output)
  local server = setmetatable({ options = options or {}, output = output or io.stdout, published = {} }, Server)
  repeat
    local message, why = wire.read(input or io.stdin)
    if why then
      server:send({ id = expr.null, error = { code = PARSE_ERROR, message = why } })
    elseif message == nil then
      server:take_notice("exit")
    else
      server:take(message)
    end
  until server.status
  return server.status
end

return lsp
