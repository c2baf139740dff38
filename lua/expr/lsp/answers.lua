-- The answers to what an editor asks about one book, and the capabilities that announce them.
local Workspace = require("expr.lsp.workspace")
local colours = require("expr.lsp.colours")
local format = require("expr.editor.format")
local json = require("expr.json")
local loader = require("expr.book.loader")

local answers = {}

answers.CAPABILITIES = {
  completionProvider = { triggerCharacters = { "~", ".", ":", "[" } },
  hoverProvider = true,
  definitionProvider = true,
  documentFormattingProvider = true,
  semanticTokensProvider = { legend = { tokenTypes = colours.TYPES, tokenModifiers = {} }, full = true },
}

---@class expr.lsp.Question
---@field workspace expr.lsp.Workspace
---@field document expr.lsp.Document
---@field guide expr.editor.Guide
---@field offset integer Of the cursor, for a method that has one.
---@field takes_markdown boolean

-- The protocol's CompletionItemKind. Any other is a variable.
local ITEM_KINDS = {
  ["function"] = 3, field = 5, tag = 5, column = 5, module = 9, setting = 10, keyword = 14, section = 14, choice = 20,
  kind = 25,
}
local VARIABLE, MOST_ITEMS = 6, 1000

---"cents: integer", or "pad(s, width[, fill])".
---@param description expr.Description
---@return string
local function headline(description)
  return (description.signature or description.name) .. (description.type and ": " .. description.type or "")
end

---The list is cut to what has been typed, and so the editor must ask again after each letter.
---@param question expr.lsp.Question
---@return table
local function complete(question)
  local lines, items = question.document.lines, {}
  for i, offer in ipairs(question.guide:complete(question.offset)) do
    if i > MOST_ITEMS then break end
    -- The editor too keeps only what fits the typed text, and does not know that `ty` finds ~ACC::Type~.
    local typed = lines.text:sub(offer.offset, question.offset - 1)
    items[i] = {
      label = offer.text, kind = offer.signature and ITEM_KINDS["function"] or ITEM_KINDS[offer.kind] or VARIABLE,
      detail = offer.signature and headline(offer) or offer.type, documentation = offer.help,
      filterText = offer.text:sub(1, #typed) ~= typed and typed .. offer.name or nil,
      sortText = ("%04d"):format(i), textEdit = { range = lines:range(offer), newText = offer.text },
    }
  end
  return { isIncomplete = true, items = items }
end

---@param question expr.lsp.Question
---@return table?
local function hover(question)
  local description = question.guide:describe(question.offset)
  if not description then return nil end
  local function code(text) return question.takes_markdown and "```\n" .. text .. "\n```" or text end
  local parts = { code(headline(description)), description.help }
  parts[#parts + 1] = description.example and code(description.example)
  return {
    contents = { kind = question.takes_markdown and "markdown" or "plaintext", value = table.concat(parts, "\n\n") },
    range = question.document.lines:range(description),
  }
end

---@param question expr.lsp.Question
---@return table?
local function find_definition(question)
  local document, description = question.document, question.guide:describe(question.offset) or {}
  if description.file and document.path then
    local top = { line = 0, character = 0 }
    local uri = question.workspace:uri_of(Workspace.path_from(document, description.file))
    return { uri = uri, range = { start = top, ["end"] = top } }
  end
  return description.definition and { uri = document.uri, range = document.lines:range(description.definition) }
end

---One edit, which leaves out the lines at both ends that stay, so that a cursor there stays too. A book that cannot be
---tidied gets none: its problem is on show already.
---@param question expr.lsp.Question
---@return table?
local function tidy_up(question)
  local lines = question.document.lines
  local text, tidy = lines.text, format.book(lines.text, loader.without(question.workspace.options, { name = true }))
  if not tidy or tidy == text then return tidy and {} end
  local starts, first, last = lines.starts, 1, #lines.starts
  local function line(number) return text:sub(starts[number], (starts[number + 1] or 0) - 1) end
  while first < last and line(first) == tidy:sub(starts[first], starts[first + 1] - 1) do first = first + 1 end
  local start, stop, shift = starts[first], #text + 1, #tidy - #text
  while last > first and starts[last] + shift >= start do
    if line(last) ~= tidy:sub(starts[last] + shift, stop + shift - 1) then break end
    stop, last = starts[last], last - 1
  end
  local range = lines:range({ offset = start, length = stop - start })
  return { { range = range, newText = tidy:sub(start, stop + shift - 1) } }
end

---@param question expr.lsp.Question
---@return table
local function colour(question)
  local data = colours.of(question.guide, question.document.lines)
  return { data = json.verbatim("[" .. table.concat(data, ",") .. "]") }
end

---@type table<string, { answer: (fun(question: expr.lsp.Question): table?), has_cursor: boolean? }>
answers.METHODS = {
  ["textDocument/completion"] = { answer = complete, has_cursor = true },
  ["textDocument/hover"] = { answer = hover, has_cursor = true },
  ["textDocument/definition"] = { answer = find_definition, has_cursor = true },
  ["textDocument/formatting"] = { answer = tidy_up },
  ["textDocument/semanticTokens/full"] = { answer = colour },
}

return answers
