-- Help at a place in a book: with the format's own words here, and within an expression as for a single source.
local Code = require("expr.editor.code")
local Scope = require("expr.editor.scope")
local completion = require("expr.editor.completion")
local core = require("expr.core")
local csv = require("expr.csv")
local files = require("expr.book.files")
local format1 = require("expr.book.format1")
local glossary = require("expr.editor.glossary")
local inputs = require("expr.book.inputs")
local reader = require("expr.book.reader")
local shapes = require("expr.editor.shapes")

---@class expr.editor.Guide
---@field draft expr.book.Draft
---@field scope expr.editor.Scope
---@field private sources table<integer, expr.book.Source> By the line of their entry.
local Guide = {}
Guide.__index = Guide

-- A table's header is looked for in so many bytes.
local HEADER_ROOM = 2 ^ 16
-- How many levels of records a test is offered.
local DEEPEST_OFFERED = 5

---@param draft expr.book.Draft
---@return expr.editor.Guide
function Guide.new(draft)
  local sources = {}
  for entry, source in pairs(draft.code) do sources[entry.line] = source end
  return setmetatable({ draft = draft, scope = Scope.of_book(draft), sources = sources }, Guide)
end

---@generic T: expr.book.Span
---@param parts T[]
---@param offset integer
---@return T?
local function last_from(parts, offset)
  local found
  for _, part in ipairs(parts) do
    if part.offset > offset then break end
    found = part
  end
  return found
end

---The last section and entry that start at or before an offset.
---@param document expr.book.Document
---@param offset integer
---@return expr.book.Section?, expr.book.Entry?
local function parts_at(document, offset)
  local section = last_from(document.sections, offset)
  return section, section and last_from(section.entries, offset)
end

---The name in `net(l)`, or in Micromine's `[net weight]`.
---@param written string
---@return expr.editor.Meaning?
function Guide:name(written)
  return self.scope:name(written:match("^%[(.*)%]$") or reader.trim(written:match("^[^(]*")))
end

---@param section expr.book.Section
---@return string? name Of its file, from the book's folder.
---@return expr.book.Entry? entry
function Guide.file_of(section)
  for _, entry in ipairs((section.word == "table" or section.word == "list") and section.entries or {}) do
    if entry.key:lower() == "file" then return files.confine(entry.text:match('^"(.*)"$') or entry.text), entry end
  end
  return nil
end

-- ---- Describing

---@param key string Of an entry in [inputs] or a [test].
---@return expr.editor.Meaning?
function Guide:input(key)
  local path = inputs.path_to(key, self.draft.options)
  if not path then return nil end
  if path.is_tag then return self.scope:tag(path[1] .. "::" .. path[2]) end
  local meaning = self.scope:input(path[1] --[[@as string]])
  for i = 2, #path do meaning = meaning and self.scope:member(meaning, path[i], "field") end
  return meaning and completion.changed(meaning, { name = key })
end

---@class expr.editor.Word: expr.book.Span
---@field meaning expr.editor.Meaning?

---The parts of a key: `give price` has a setting and a name.
---@param entry expr.book.Entry
---@return expr.editor.Word[]
function Guide:key_words(entry)
  local section, word, rest = entry.section.word, reader.split_key(entry)
  local setting = glossary.find(glossary.KEYS[section], word)
  local takes_rest = section == "table" or section == "test"
  if not (setting and setting.name == word and (takes_rest or not rest)) then
    local is_input = section == "inputs" or section == "test"
    local meaning = is_input and self:input(entry.key) or not is_input and self:name(entry.key) or nil
    return { { offset = entry.offset, length = entry.length, meaning = meaning } }
  end
  local written = self.draft.document.text:sub(entry.offset, entry.offset + entry.length - 1)
  local first, after = written:match('^("?%a*"?)[ \t]*()')
  local is_name = word == "give" or word == "expect"
  return {
    { offset = entry.offset, length = #first, meaning = setting },
    rest and { offset = entry.offset + after - 1, length = entry.length - after + 1,
      meaning = is_name and self:name(rest) or nil },
  }
end

---The parts of a header, without its brackets.
---@param section expr.book.Section
---@return expr.editor.Word[]
function Guide:header_words(section)
  local first = self.draft.document.text:match("^%[[ \t]*()", section.offset)
  local is_named = section.word == "decision" or section.word == "table" or section.word == "list"
  return {
    { offset = first, length = #section.word,
      meaning = format1.SECTIONS[section.word] and glossary.find(glossary.SECTIONS, section.word) },
    { offset = section.title_offset, length = #section.title, meaning = is_named and self:name(section.title) or nil },
  }
end

---The parts of an entry, but for its code.
---@param entry expr.book.Entry
---@return expr.editor.Word[]
function Guide:entry_words(entry)
  local words, section, word = self:key_words(entry), entry.section, reader.split_key(entry)
  if entry.kind then
    local meaning = glossary.find(glossary.kinds(section.word, word), entry.kind)
    words[#words + 1] = { offset = entry.kind_offset, length = #entry.kind, meaning = meaning }
  end
  local file = word == "file" and Guide.file_of(section)
  for at, text in entry.text:gmatch(file and "()([^\n]+)" or "()([^ \t\n]+)") do
    local meaning = file and { name = file, kind = "file", file = file }
      or glossary.find(glossary.values(section.word, word), text)
    local offset = reader.offset_of(entry, at --[[@as integer]])
    words[#words + 1] = { offset = offset, length = #text, meaning = meaning }
  end
  return words
end

---@param entry expr.book.Entry
---@param at integer
---@return expr.Description?
function Guide:describe_code(entry, at)
  local description = Code.new(self.scope, self.draft.code[entry]):describe(at)
  if not description then return nil end
  description.offset = reader.offset_of(entry, description.offset)
  if description.kind == "local" then
    description.definition.offset = reader.offset_of(entry, description.definition.offset)
  elseif description.kind == "parameter" then
    local owner = entry ---@type expr.book.Part
    for _, section in ipairs(entry.section.word ~= "define" and self.draft.document.sections or {}) do
      if section.line < entry.line and (section.word == "decision" or section.word == "table") then owner = section end
    end
    description.definition = { offset = owner.offset, length = owner.length }
  end
  return description
end

---@param offset integer
---@return expr.Description?
function Guide:describe(offset)
  local section, entry = parts_at(self.draft.document, offset)
  local at = entry and self.draft.code[entry] and reader.at_offset(entry, offset)
  if entry and at then return self:describe_code(entry, at) end
  for _, word in ipairs(entry and self:entry_words(entry) or section and self:header_words(section) or {}) do
    if word.meaning and offset >= word.offset and offset <= word.offset + word.length then
      return Code.description(word.meaning, Code.new(self.scope, { text = "" }):typed(word.meaning), word)
    end
  end
  return nil
end

-- ---- Completing

---The titles of a table's file. Its header is taken to be the first of its fullest rows.
---@param section expr.book.Section
---@return expr.editor.Meaning[]
function Guide:columns(section)
  local name = Guide.file_of(section)
  local bytes = name and self.draft.open and self.draft.open(name, self.draft.room)
  local text = bytes and core.decode(bytes, true)
  local function titles_in(cells)
    local columns = {}
    for _, cell in ipairs(cells) do
      local title = reader.trim((cell:gsub("[ \t\r\n]+", " ")))
      local quoted = (title:find("=") or title:find(": ")) and '"' .. title:gsub('"', '""') .. '"' or nil
      columns[#columns + 1] = title ~= "" and { name = title, kind = "column", text = quoted } or nil
    end
    return columns
  end
  local header = text and csv.find_header(text:sub(1, HEADER_ROOM), function(cells) return #titles_in(cells) end)
  return header and titles_in(header.cells) or {}
end

---The titles that a decision's name may have.
---@param written string
---@return expr.editor.Meaning[]
function Guide:titles(written)
  local name, titles = self.draft.names[written], {}
  local decision = name and name.what == "decision" and name.decision
  for _, section in ipairs(decision and not decision.value and decision.sections or {}) do
    titles[#titles + 1] = { name = section.title, kind = "choice", help = section.description }
  end
  titles[#titles + 1] = titles[1] and decision and decision.otherwise and { name = "otherwise", kind = "choice" } or nil
  return titles
end

---The outputs that the other rules of a rule's decision give, each with its kind.
---@param section expr.book.Section
---@return expr.editor.Meaning[]
function Guide:outputs(section)
  local outputs, owner = {}, nil
  for _, each in ipairs(self.draft.document.sections) do
    if each.line < section.line and (each.word == "decision" or each.word == "table") then owner = each end
  end
  for _, meaning in ipairs(self.scope.names) do
    local name = self.draft.names[meaning.name]
    if name.output and name.decision.section == owner then
      local kind = name.output.template
      outputs[#outputs + 1] = completion.changed(meaning, { text = kind and name.name .. ": " .. kind })
    end
  end
  return outputs
end

---What a [test] can set: each tag, and each path down to a value or a list.
---@return expr.editor.Meaning[]
function Guide:settable()
  local meanings, types = {}, self.draft.options.types
  local function add(key, shape, depth)
    if not shapes.is_record(shape) then return table.insert(meanings, self:input(key) or nil) end
    if depth > DEEPEST_OFFERED then return end
    for _, field in ipairs(shapes.fields(shape)) do add(key .. "." .. field, shape[field], depth + 1) end
  end
  for _, variable in ipairs(self.scope:variables()) do add(variable.name, variable.shape, 1) end
  for _, tag in ipairs(not (types and format1.habits(self.draft.options).has_paths) and self.scope:tags() or {}) do
    meanings[#meanings + 1] = completion.changed(tag, { text = tag.name })
  end
  return meanings
end

---@param section expr.book.Section
---@return expr.editor.Meaning[]
function Guide:keys(section)
  local word, keys = section.word, {}
  for _, name in ipairs(word == "inputs" and select(2, self.scope:tag_names()) or {}) do
    keys[#keys + 1] = not self.draft.inputs[name] and { name = name, kind = "tag" } or nil
  end
  local others = word == "test" and self:settable() or (word == "rule" or word == "otherwise") and self:outputs(section)
  for _, list in ipairs({ glossary.KEYS[word] or {}, others or {} }) do
    for _, meaning in ipairs(list) do keys[#keys + 1] = meaning end
  end
  return keys
end

---What may be typed before the `=` of a line, or in its header.
---@param section expr.book.Section?
---@param lead string The line up to the cursor.
---@return expr.editor.Meaning[]? meanings, integer? first The byte of the line at which they start.
function Guide:line_words(section, lead)
  local header = lead:match("^[ \t]*%[[ \t]*()%a*$")
  if header then return glossary.SECTIONS, header end
  if not section or lead:find("^[ \t]*[#;[]") or lead:find("=") then return nil end
  local word, rest = lead:lower():match("^[ \t]*(%a+)[ \t]+()")
  local kind = lead:match(":[ \t]+()[%w(]*$")
  if kind then return glossary.kinds(section.word, word or ""), kind end
  if section.word == "table" and (word == "when" or word == "key") then return self:columns(section), rest end
  if section.word ~= "test" or word ~= "expect" then return self:keys(section), lead:match("^[ \t]*()") end
  local names = {}
  for _, name in ipairs(self.scope.names) do
    names[#names + 1] = not self.draft:why_not_asked(name.name) and name or nil
  end
  return names, rest
end

---What may be typed in the text of an entry that is no code.
---@param entry expr.book.Entry
---@param typed string
---@return expr.editor.Meaning[] meanings, integer first The byte of the text at which they start.
function Guide:value_words(entry, typed)
  local section, word, rest = entry.section, reader.split_key(entry)
  if section.word == "table" and word == "give" then return self:columns(section), 1 end
  if section.word == "test" and word == "expect" and not entry.kind then return self:titles(rest or ""), 1 end
  return glossary.values(section.word, word), typed:match("^.*[ \t]()") or 1
end

---The book is read again with a letter at the cursor, so that a blank or a new line there counts as part of an entry.
---@param offset integer
---@return expr.Completion[]
function Guide:complete(offset)
  local text = self.draft.document.text
  local probed = reader.read(text:sub(1, offset - 1) .. completion.PROBE .. text:sub(offset))
  local section, entry = parts_at(probed, offset)
  local at = entry and reader.at_offset(entry, offset)
  local source = at and entry and self.sources[entry.line]
  if entry and at and source then
    local code = entry.text:sub(1, at - 1) .. entry.text:sub(at + #completion.PROBE)
    source = { text = code, template = source.template, parameters = source.parameters }
    local offers = completion.in_source(self.scope, source, at)
    for _, offer in ipairs(offers) do offer.offset = offer.offset + offset - at end
    return offers
  end

  local _, start = reader.line_at(probed, offset)
  if entry and at then start = offset - at + 1 end
  local lead, meanings, first = text:sub(start, offset - 1), nil, nil
  if entry and at and not entry.pieces then
    meanings, first = self:value_words(entry, lead)
  elseif not at and offset >= start then
    meanings, first = self:line_words(section, lead)
  end
  if not (meanings and first) then return {} end
  local typed, rest = lead:sub(first), text:match("^[.:" .. Scope.LETTERS .. "]*", offset):gsub(":$", "")
  return completion.offer(meanings, typed, { offset = offset - #typed, length = #typed + #rest })
end

return Guide
