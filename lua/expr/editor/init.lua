-- expr.complete and expr.describe: an editor's help, for a single source or for a book. docs/editing.md is the manual.
local Code = require("expr.editor.code")
local Guide = require("expr.editor.book")
local Scope = require("expr.editor.scope")
local completion = require("expr.editor.completion")
local loader = require("expr.book.loader")

local editor = {}

---Its span is that of the word in the source.
---@class expr.Description: expr.book.Span
---@field name string
---@field kind string docs/editing.md lists them.
---@field type string?
---@field signature string? Of a function, or of a name that has parameters.
---@field help string? In a book, the comment above a name or an input.
---@field example string?
---@field definition expr.book.Span?
---@field file string? The one that `file =` names.

---Its span is what `text` replaces.
---@class expr.Completion: expr.Description
---@field text string

---@param name string
---@param source any
---@param offset any
---@param options any
---@return integer offset
local function check_arguments(name, source, offset, options)
  local place, why = 3, loader.fault_in(options)
  if type(source) ~= "string" then
    place, why = 1, "string expected, got " .. type(source)
  elseif type(offset) ~= "number" then
    place, why = 2, "number expected, got " .. type(offset)
  elseif not (offset >= 1 and offset <= #source + 1 and offset % 1 == 0) then
    place, why = 2, ("the offset must be a whole number from 1 to %d"):format(#source + 1)
  elseif not why and options and options.book ~= nil and type(options.book) ~= "boolean" then
    why = "option 'book' must be a boolean"
  end
  if why then error(("bad argument #%d to '%s' (%s)"):format(place, name, why), 3) end
  return math.floor(offset)
end

---@param text string
---@param options expr.Options
---@return expr.editor.Guide? guide Nil for what is too long, or is not UTF-8.
local function guide_to(text, options)
  local draft = loader.read(text, options, { warns = true })
  return draft.document.text == text and Guide.new(draft) or nil
end

---@param source string
---@param options expr.Options?
---@return expr.editor.Scope
local function scope_of(source, options) return Scope.new(loader.options_for_core(options or {}), source) end

---What may be typed where the cursor stands before byte `offset`.
---@param source string
---@param offset integer
---@param options expr.Options?
---@return expr.Completion[]
function editor.complete(source, offset, options)
  offset = check_arguments("complete", source, offset, options)
  if not (options and options.book) then
    return completion.in_source(scope_of(source, options), { text = source }, offset)
  end
  local guide = guide_to(source, options)
  return guide and guide:complete(offset) or {}
end

---What the word at byte `offset` stands for.
---@param source string
---@param offset integer
---@param options expr.Options?
---@return expr.Description?
function editor.describe(source, offset, options)
  offset = check_arguments("describe", source, offset, options)
  if not (options and options.book) then
    return Code.new(scope_of(source, options), { text = source }):describe(offset)
  end
  local guide = guide_to(source, options)
  return guide and guide:describe(offset)
end

return editor
