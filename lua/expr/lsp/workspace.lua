-- The files that an editor has open, and what is wrong with the books among them.
local Guide = require("expr.editor.book")
local Lines = require("expr.lsp.lines")
local core = require("expr.core")
local files = require("expr.book.files")
local loader = require("expr.book.loader")

---@class expr.lsp.Document
---@field uri string
---@field path string? None if it has never been saved.
---@field version integer?
---@field lines expr.lsp.Lines
---@field is_book boolean Or else a table's or a list's file.
---@field guide expr.editor.Guide?
---@field sheets table<string, string|false>? By path, the bytes of each file that the book has asked for.
---@field diagnostics table<string, table[]>? By URI.

---@class expr.lsp.Workspace
---@field options expr.Options
---@field encoding expr.lsp.Encoding
---@field documents table<string, expr.lsp.Document> By URI.
---@field private paths table<string, expr.lsp.Document>
local Workspace = {}
Workspace.__index = Workspace

local SEVERITIES = { error = 1, warning = 2 }
local SHEET_ENDINGS = { csv = true, tsv = true, txt = true }
local MARK = "\239\187\191"

---@param options expr.Options
---@param encoding expr.lsp.Encoding
---@return expr.lsp.Workspace
function Workspace.new(options, encoding)
  return setmetatable({ options = options, encoding = encoding, documents = {}, paths = {} }, Workspace)
end

-- ---- Paths

---@param path string
---@return string
local function plain(path) return (path:gsub("%f[^/]%./", "")) end

---"file:///c%3A/a%20b.rules" gives "c:/a b.rules" on Windows. Only a file of this machine has a path.
---@param uri string
---@return string?
local function path_of(uri)
  local path = uri:match("^file://(/.*)") or uri:match("^file://localhost(/.*)") or uri:match("^file:(/[^/].*)")
  path = path and path:gsub("%%(%x%x)", function(digits) return string.char(tonumber(digits, 16)) end)
  return path and package.config:sub(1, 1) ~= "/" and path:match("^/(%a:.*)") or path
end

---Editors escape paths each in their own way, so an open file keeps the URI that it came with.
---@param path string
---@return string
function Workspace:uri_of(path)
  path = plain(path)
  if self.paths[path] then return self.paths[path].uri end
  local escaped = path:gsub("[^A-Za-z0-9/._~-]", function(byte) return ("%%%02X"):format(byte:byte()) end)
  return "file://" .. (path:find("^/") and "" or "/") .. escaped
end

-- ---- Documents

---@param uri string
---@param text string
---@param version integer?
---@return expr.lsp.Document
function Workspace:put(uri, text, version)
  local document = self.documents[uri]
    or { uri = uri, path = path_of(uri), is_book = not SHEET_ENDINGS[uri:lower():match("%.(%a+)$")] }
  document.lines, document.version, document.guide = Lines.new(text, self.encoding), version, nil
  self.documents[uri] = document
  if document.path then self.paths[document.path] = document end
  return document
end

---@param uri string
function Workspace:close(uri)
  local path = path_of(uri)
  self.documents[uri] = nil
  if path then self.paths[path] = nil end
end

---Forgets what is known of the books that read a file.
---@param uri string
function Workspace:touch(uri)
  local path = path_of(uri)
  for _, document in pairs(self.documents) do
    if document.sheets and document.sheets[path] ~= nil then document.guide = nil end
  end
end

---Reads a book, with the editor's text of any file that it names and that is open, unsaved changes and all.
---@param document expr.lsp.Document
---@return expr.editor.Guide
function Workspace:guide(document)
  if document.guide then return document.guide end
  local options, sheets = loader.without(self.options, {}), {}
  local folder = document.path and files.folder_of(document.path)
  local open = options.read or folder and files.opener(folder) --[[@as function?]]
  function options.read(name)
    if not open then return nil, "the book has no folder until it is saved" end
    local path = plain((folder or "") .. name)
    local bytes, why = self.paths[path] and self.paths[path].lines.text, nil ---@type string?, string?
    if not bytes then bytes, why = open(name, loader.limit(options, "files")) end
    sheets[path] = bytes or false
    return bytes, why
  end
  options.name = document.path or document.uri
  document.guide = Guide.new(loader.read(document.lines.text, options, { warns = true }))
  document.sheets, document.diagnostics = sheets, nil
  return document.guide
end

---@param document expr.lsp.Document
---@param name string As the book names it.
---@return string
function Workspace.path_from(document, name) return plain(files.folder_of(document.path or "") .. name) end

-- ---- Problems

---A problem with a whole file has a line, but no offset in it. One with no length gets a character, to be seen by.
---@param problem expr.Error
---@param lines expr.lsp.Lines
---@return table
local function diagnostic_of(problem, lines)
  local offset, length = problem.offset, problem.length
  if lines:position(offset).line + 1 ~= problem.line then offset = lines.starts[problem.line] or 1 end
  if length == 0 then length = #(lines.text:match("^[^\r\n][\128-\191]*", offset) or "") end
  return {
    range = lines:range({ offset = offset, length = length }), severity = SEVERITIES[problem.severity] or 1,
    source = "expr", code = problem.kind, message = problem.message,
  }
end

---@param path string
---@param bytes string|false
---@return expr.lsp.Lines
function Workspace:lines_of_sheet(path, bytes)
  if self.paths[path] then return self.paths[path].lines end
  local lines = Lines.new(core.decode(bytes or "", true) or "", self.encoding)
  -- An editor hides the mark of a file that it opens.
  if lines.text:sub(1, #MARK) == MARK then lines.starts[1] = #MARK + 1 end
  return lines
end

---The `file =` entries of a book, by the paths that they name.
---@param document expr.lsp.Document
---@param guide expr.editor.Guide
---@return table<string, expr.book.Span>
local function mentions_in(document, guide)
  local mentions = {}
  for _, section in ipairs(guide.draft.document.sections) do
    local name, entry = Guide.file_of(section)
    if name and entry then
      local path = Workspace.path_from(document, name)
      mentions[path] = mentions[path] or { offset = entry.text_offset, length = #entry.text }
    end
  end
  return mentions
end

---A problem in another file is shown there. Since that file is seldom open, it is shown at the book's `file =` too.
---@param document expr.lsp.Document
---@return table<string, table[]> by_uri
function Workspace:diagnose(document)
  local guide = self:guide(document)
  if document.diagnostics then return document.diagnostics end
  local own, sheets, mentions = {}, {}, mentions_in(document, guide)
  document.diagnostics = { [document.uri] = own }
  for _, problem in ipairs(guide.draft.problems) do
    local path = problem.file ~= guide.draft.file and Workspace.path_from(document, problem.file)
    if path then
      local uri = self:uri_of(path)
      sheets[path] = sheets[path] or self:lines_of_sheet(path, document.sheets[path])
      local diagnostic = diagnostic_of(problem, sheets[path])
      document.diagnostics[uri] = document.diagnostics[uri] or {}
      table.insert(document.diagnostics[uri], diagnostic)
      own[#own + 1] = mentions[path] and {
        range = document.lines:range(mentions[path]), severity = diagnostic.severity, source = "expr",
        code = problem.kind, message = ("%s:%d: %s"):format(problem.file, problem.line, problem.message),
        relatedInformation = { { location = { uri = uri, range = diagnostic.range }, message = problem.message } },
      }
    else
      own[#own + 1] = diagnostic_of(problem, document.lines)
    end
  end
  return document.diagnostics
end

---Those of every open book. Two books that find the same in one file show it once.
---@return table<string, table[]> by_uri
function Workspace:diagnostics()
  local all, is_shown = {}, {}
  for _, document in pairs(self.documents) do
    for uri, diagnostics in pairs(document.is_book and self:diagnose(document) or {}) do
      all[uri] = all[uri] or {}
      for _, diagnostic in ipairs(diagnostics) do
        local start = diagnostic.range.start
        local key = table.concat({ uri, start.line, start.character, diagnostic.message }, "\n")
        if not is_shown[key] then table.insert(all[uri], diagnostic) end
        is_shown[key] = true
      end
    end
  end
  return all
end

return Workspace
