-- Cuts a book's text into sections, entries and comments. It knows no section or key by name, and goes on after a
-- mistake, so an editor can use it on a book that is half typed. Offsets count bytes of the text, from 1.
local reader = {}

---@class expr.book.Span
---@field offset integer
---@field length integer

---@class expr.book.Mistake: expr.book.Span
---@field message string

---@class expr.book.Comment: expr.book.Span
---@field line integer

---One line of a continued entry's text.
---@class expr.book.Piece: expr.book.Span
---@field at integer Where it starts in the entry's text.
---@field line integer

---Its span is that of its key, as written.
---@class expr.book.Entry: expr.book.Span
---@field key string Without quotes.
---@field kind string? In lower case.
---@field text string
---@field line integer
---@field kind_offset integer?
---@field text_offset integer
---@field pieces expr.book.Piece[]? Only if it is continued.
---@field description string?
---@field section expr.book.Section

---Its span is that of its header, with the brackets.
---@class expr.book.Section: expr.book.Span
---@field word string In lower case.
---@field title string
---@field line integer
---@field title_offset integer
---@field description string?
---@field entries expr.book.Entry[]

---@class expr.book.Document
---@field text string
---@field starts integer[] The offset of each line.
---@field sections expr.book.Section[]
---@field comments expr.book.Comment[]
---@field mistakes expr.book.Mistake[]
---@field last_line { start: integer, text: string }? That was asked for, since one long line may have many problems.

local MOST_MISTAKES = 10000

-- What looks like an indent and is none: a no-break space, U+2000 to U+200B, an ideographic space, a byte-order mark.
local FALSE_BLANKS = { "^\194\160", "^\226\128[\128-\139\175]", "^\227\128\128", "^\239\187\191" }

---@param text string
---@return string trimmed, integer at Where that starts in `text`.
local function trim(text)
  local at = text:find("[^ \t]")
  if not at then return "", #text + 1 end
  return text:match("^.*[^ \t]", at), at
end
reader.trim = trim

---What the quotes that open at `at` hold, and where they close. Inside them, `""` is a quote.
---@param text string
---@param at integer
---@return string? inside, integer? close
local function unquote(text, at)
  local close = text:find('"', at + 1, true)
  while close and text:sub(close + 1, close + 1) == '"' do close = text:find('"', close + 2, true) end
  if not close then return nil end
  return (text:sub(at + 1, close - 1):gsub('""', '"')), close
end

---A key that may hold an `=`, and its length as written: `"a=b"`, `when "a=b"`, or Micromine's `[a=b]`.
---@param line string
---@return string? key, integer? length
local function enclosed_key(line)
  local key = line:match("^%[[^][]*%]")
  local close = key and #key ---@type integer?
  if not key then
    local word = line:match('^(%a+[ \t]+)"') or line:match('^()"') and ""
    if not word then return nil end
    key, close = unquote(line, #word + 1)
    key = key and word .. key
  end
  if close and (line:find("^[ \t]*=", close + 1) or line:find("^[ \t]*:[ \t][^=]*=", close + 1)) then
    return key, close
  end
  return nil
end

---@class expr.book.Reading
---@field document expr.book.Document
---@field line integer
---@field section expr.book.Section?
---@field entry expr.book.Entry? The last one, while lines may continue it.
---@field indent string? That entry's. It is set after a faulty line too, whose continuation is then passed over.
---@field more { indent: string, text: string, offset: integer, line: integer }[]? The lines that continue it.
---@field above string[]? The comments right above this line.
local Reading = {}
Reading.__index = Reading

---@param offset integer
---@param length integer
---@param message string
---@return nil
function Reading:mistake(offset, length, message)
  local mistakes = self.document.mistakes
  if #mistakes < MOST_MISTAKES then
    mistakes[#mistakes + 1] = { offset = offset, length = length, message = message }
  end
end

---@return string?
function Reading:description() return self.above and table.concat(self.above, "\n") end

---@param lines { indent: string }[]
---@return integer
local function common_indent(lines)
  local common = lines[1].indent
  for _, line in ipairs(lines) do
    local length = 0
    while length < #common and common:byte(length + 1) == line.indent:byte(length + 1) do length = length + 1 end
    common = common:sub(1, length)
  end
  return #common
end

---Joins the lines of the last entry. "a = x", "    y", "      z" gives "x\ny\n  z". If nothing follows the `=`, the
---text starts with the next line.
function Reading:close_entry()
  local entry, more = self.entry, self.more
  self.entry, self.indent, self.more = nil, nil, nil
  if not entry or not more then return end
  local texts, pieces, at = {}, {}, 1
  local function add(text, offset, line)
    texts[#texts + 1], pieces[#pieces + 1] = text, { at = at, offset = offset, length = #text, line = line }
    at = at + #text + 1
  end
  if entry.text ~= "" then add(entry.text, entry.text_offset, entry.line) end
  local common = common_indent(more)
  for _, line in ipairs(more) do
    add(line.indent:sub(common + 1) .. line.text, line.offset - #line.indent + common, line.line)
  end
  entry.text, entry.text_offset, entry.pieces = table.concat(texts, "\n"), pieces[1].offset, pieces
end

---@param text string
---@param offset integer
function Reading:take_header(text, offset)
  local inside = text:match("^%[(.*)%]$")
  local remark = text:match("%][ \t]*()[#;]")
  if remark and (not inside or text:find("%][ \t]+[#;]")) then
    self:mistake(offset + remark - 1, #text - remark + 1, "a comment needs a line of its own")
    inside = trim(text:sub(2, remark - 1)):sub(1, -2)
  elseif not inside then
    local is_closed = text:find("]", 1, true)
    self:mistake(offset, #text, is_closed and "nothing may follow the ']' of a section" or "this '[' is never closed")
    inside = text:match("^%[([^]]*)")
  end
  local word, after = inside:match("^[ \t]*([^ \t]*)()")
  local title, at = trim(inside:sub(after))
  self.section = {
    word = word:lower(), title = title, line = self.line, offset = offset, length = #text,
    title_offset = offset + after + at - 1, description = self:description(), entries = {},
  }
  table.insert(self.document.sections, self.section)
end

---@param text string A line with no `=`.
---@return string
local function why_no_entry(text)
  local key = text:match("^([%w_]+):[ \t]")
  if key and #key < 40 then return ("an entry has an '=': write %s = ..."):format(key) end
  if text:find("^//") or text:find("^%-%-") then return "a comment starts with '#' or ';'" end
  return "expected a [section], or key = text; to continue an entry, indent the line and leave no blank line above it"
end

---@param text string
---@param offset integer
---@return nil
function Reading:take_entry(text, offset)
  local key, length = enclosed_key(text)
  local equals = text:find("=", (length or 0) + 1, true)
  if not equals then return self:mistake(offset, #text, why_no_entry(text)) end
  local head = text:sub(1, equals - 1)
  local colon, kind, kind_at = head:match("^.*():[ \t]", (length or 0) + 1), nil, nil
  if colon then kind, kind_at = trim(head:sub(colon + 1)) end
  if not key or not length then
    key = trim(colon and head:sub(1, colon - 1) or head)
    length = #key
  elseif colon and head:find(":", length + 1, true) < colon then
    return self:mistake(offset, #head, "an entry has at most one kind")
  end
  if key == "" then return self:mistake(offset, equals, "this entry has no key") end
  if kind == "" then
    return self:mistake(offset + colon - 1, 1, "a kind must follow this colon, as in to: path = ...")
  end
  if not self.section then
    return self:mistake(offset, length, "an entry needs a section above it, such as [define]")
  end

  local rest, at = trim(text:sub(equals + 1))
  local entry = {
    key = key, text = rest, line = self.line, offset = offset, length = length,
    text_offset = offset + equals + at - 1, section = self.section,
  }
  if kind then entry.kind, entry.kind_offset = kind:lower(), offset + colon + kind_at - 1 end
  entry.description = self:description()
  self.entry, self.section.entries[#self.section.entries + 1] = entry, entry
end

---@param text string
---@return boolean
local function starts_with_false_blank(text)
  if text:byte() < 128 then return false end
  for _, blank in ipairs(FALSE_BLANKS) do
    if text:find(blank) then return true end
  end
  return false
end

---How wide a tab is depends on the editor. So a line is indented further only if its indent starts with the entry's.
---@param line string Without its line end.
---@param start integer
function Reading:take_line(line, start)
  local text, at = trim(line)
  local indent, offset, outer = line:sub(1, at - 1), start + at - 1, self.indent
  if text == "" then
    self:close_entry()
  elseif outer and #indent > #outer and indent:sub(1, #outer) == outer then
    self.more = self.more or {}
    self.more[#self.more + 1] = { indent = indent, text = text, offset = offset, line = self.line }
  elseif text:find("^[#;]") then
    table.insert(self.document.comments, { line = self.line, offset = offset, length = #text })
    self.above = self.above or {}
    self.above[#self.above + 1] = text:match("^[#;]+[ \t]?(.*)")
    return
  elseif outer and outer:sub(1, #indent) ~= indent then
    self:mistake(start, #indent, "tabs and spaces are mixed, so it is unclear whether this line continues the entry")
  elseif starts_with_false_blank(text) then
    self:mistake(offset, 1, "this line starts with a no-break space or the like; indent with plain spaces or tabs")
  else
    self:close_entry()
    if text:find("^%[") and not enclosed_key(text) then
      self:take_header(text, offset)
    else
      self.indent = indent
      self:take_entry(text, offset)
    end
  end
  self.above = nil
end

---@param text string UTF-8, with any line ends, and perhaps a byte-order mark.
---@return expr.book.Document
function reader.read(text)
  local document = { text = text, starts = {}, sections = {}, comments = {}, mistakes = {} }
  local reading = setmetatable({ document = document, line = 0 }, Reading)
  local start = text:sub(1, 3) == "\239\187\191" and 4 or 1
  while start <= #text + 1 do
    local line, after = text:match("^([^\r\n]*)\r?\n?()", start)
    reading.line = reading.line + 1
    document.starts[reading.line] = start
    reading:take_line(line, start)
    start = math.max(after, start + #line + 1)
  end
  reading:close_entry()
  return document
end

---The place of the last item that is at most `wanted`; or 1.
---@param items any[] In rising order.
---@param wanted integer
---@param field string? Of each item, if it is no number.
---@return integer
local function bisect(items, wanted, field)
  local low, high = 1, #items
  while low < high do
    local middle = math.ceil((low + high) / 2)
    if (field and items[middle][field] or items[middle]) <= wanted then low = middle else high = middle - 1 end
  end
  return low
end

---@param document expr.book.Document
---@param offset integer
---@return integer line, integer start, string text
function reader.line_at(document, offset)
  local line = bisect(document.starts, offset)
  local start, last = document.starts[line], document.last_line
  if not last or last.start ~= start then last = { start = start, text = document.text:match("^[^\r\n]*", start) } end
  document.last_line = last
  return line, start, last.text
end

---Where byte `at` of an entry's text is in the file.
---@param entry expr.book.Entry
---@param at integer
---@return integer
function reader.offset_of(entry, at)
  if not entry.pieces then return entry.text_offset + at - 1 end
  local piece = entry.pieces[bisect(entry.pieces, at, "at")]
  return piece.offset + at - piece.at
end

---Which byte of an entry's text is at an offset in the file. The place just after a line's text counts too.
---@param entry expr.book.Entry
---@param offset integer
---@return integer?
function reader.at_offset(entry, offset)
  local pieces = entry.pieces or { { at = 1, offset = entry.text_offset, length = #entry.text } }
  local piece = pieces[bisect(pieces, offset, "offset")]
  return offset >= piece.offset and offset <= piece.offset + piece.length and piece.at + offset - piece.offset or nil
end

---`When Weight (kg)` gives "when" and "Weight (kg)".
---@param entry expr.book.Entry
---@return string word, string? rest
function reader.split_key(entry)
  local word, rest = entry.key:match("^([^ \t]+)[ \t]+(.+)$")
  return (word or entry.key):lower(), rest
end

---Splits at commas and line ends. `a, "b, c",` gives a and `b, c`: only an item in quotes may be empty.
---@param text string
---@return string[]? items
---@return integer[]|string places Where each starts in `text`; or why there are no items.
function reader.items(text)
  local items, places, at = {}, {}, text:find("[^ \t,\n]")
  while at do
    local item, last
    if text:sub(at, at) == '"' then
      item, last = unquote(text, at)
      if not item or item:find("\n", 1, true) then return nil, "a quote is never closed" end
      if text:find("^[ \t]*[^ \t,\n]", last + 1) then return nil, "a comma must follow an item in quotes" end
    else
      item = trim(text:match("^[^,\n]*", at))
      last = at + #item - 1
    end
    items[#items + 1], places[#places + 1] = item, at
    at = text:find("[^ \t,\n]", last + 1)
  end
  return items, places
end

return reader
