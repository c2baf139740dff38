-- A book's colours, as the protocol's semantic tokens.
local Code = require("expr.editor.code")
local reader = require("expr.book.reader")

local colours = {}

colours.TYPES = {
  "comment", "keyword", "string", "number", "operator", "variable", "parameter", "property", "function", "namespace",
  "type", "macro", "class",
}

local NUMBERS = {}
for i, name in ipairs(colours.TYPES) do NUMBERS[name] = i - 1 end

-- By the kind of a token or of a meaning, where that is not the name of a type itself.
local TYPE_OF_KIND = {
  text = "string", tag = "macro", name = "variable", ["local"] = "parameter", module = "namespace", field = "property",
  section = "keyword", setting = "keyword", kind = "type",
  value = "variable", decision = "variable", table = "variable", list = "variable", output = "variable",
}

---@param meaning expr.editor.Meaning?
---@return string?
local function type_of(meaning)
  if not meaning then return nil end
  return meaning.signature and "function" or TYPE_OF_KIND[meaning.kind] or NUMBERS[meaning.kind] and meaning.kind
end

---@alias expr.lsp.Painter fun(offset: integer, length: integer, type: string?)

---A token may span lines, and then has a part in each.
---@param guide expr.editor.Guide
---@param entry expr.book.Entry
---@param paint expr.lsp.Painter
local function paint_code(guide, entry, paint)
  local code = Code.new(guide.scope, guide.draft.code[entry])
  for _, token in ipairs(code.all) do
    local index, name = token.index or 0, type_of(token --[[@as any]])
    if token.kind == "name" and code:is_member(index) then
      name = code:sign(index + 1) == "(" and "function" or "property"
    elseif token.kind == "name" then
      name = type_of(code:meaning(index)) or name
    end
    for at, part in token.text:gmatch("()([^\n]+)") do
      paint(reader.offset_of(entry, token.offset + at - 1), #part, name)
    end
  end
end

---@param guide expr.editor.Guide
---@param entry expr.book.Entry
---@param paint expr.lsp.Painter
local function paint_entry(guide, entry, paint)
  for _, word in ipairs(guide:key_words(entry)) do
    paint(word.offset, word.length, type_of(word.meaning) or "property")
  end
  if entry.kind then paint(entry.kind_offset, #entry.kind, "type") end
  if guide.draft.code[entry] then
    paint_code(guide, entry, paint)
    return
  end
  for _, piece in ipairs(entry.pieces or { { offset = entry.text_offset, length = #entry.text } }) do
    paint(piece.offset, piece.length, entry.section.word == "inputs" and "type" or "string")
  end
end

---Five numbers for each token: its line and its start, each from the last token's; its length, type and modifiers.
---@param guide expr.editor.Guide
---@param lines expr.lsp.Lines
---@return integer[]
function colours.of(guide, lines)
  local spans, document = {}, guide.draft.document
  local function paint(offset, length, name)
    spans[#spans + 1] = length > 0 and name and { offset = offset, length = length, type = NUMBERS[name] } or nil
  end
  for _, comment in ipairs(document.comments) do paint(comment.offset, comment.length, "comment") end
  for _, section in ipairs(document.sections) do
    local header = guide:header_words(section)
    paint(header[1].offset, header[1].length, "keyword")
    paint(header[2].offset, header[2].length, type_of(header[2].meaning) or "class")
    for _, entry in ipairs(section.entries) do paint_entry(guide, entry, paint) end
  end
  table.sort(spans, function(a, b) return a.offset < b.offset end)

  local data, last = {}, { line = 0, character = 0 }
  for _, span in ipairs(spans) do
    local range, count = lines:range(span), #data
    local start = range.start
    data[count + 1] = start.line - last.line
    data[count + 2] = start.character - (start.line == last.line and last.character or 0)
    data[count + 3], data[count + 4], data[count + 5] = range["end"].character - start.character, span.type, 0
    last = start
  end
  return data
end

return colours
