-- Gives a book its one layout. It works line by line, so that each comment stays where it is.
local core = require("expr.core")
local loader = require("expr.book.loader")
local places = require("expr.book.places")
local reader = require("expr.book.reader")

local format = {}

local INDENT = "  "
-- After a key that is no longer than this, further lines start under the `=`.
local LONGEST_ALIGNED_KEY = 12

---@param text string
---@return string[]
local function lines_of(text)
  local lines = {}
  for line in (text .. "\n"):gmatch("([^\n]*)\n") do lines[#lines + 1] = line end
  return lines
end

---@param head string All that stands before the text, with the `=`.
---@param text string
---@param starts_below boolean
---@param indent string
---@return string[]
local function lay_out(head, text, starts_below, indent)
  local lines = lines_of(text)
  for i = starts_below and 1 or 2, #lines do lines[i] = indent .. lines[i] end
  if starts_below then table.insert(lines, 1, head) else lines[1] = text == "" and head or head .. " " .. lines[1] end
  return lines
end

---The entry that the reader makes of some lines, if they are just one.
---@param lines string[]
---@return expr.book.Entry?
local function read_back(lines)
  local document = reader.read("[define]\n" .. table.concat(lines, "\n"))
  local entries = document.sections[1].entries
  return not (document.mistakes[1] or entries[2]) and entries[1] or nil
end

---`key: kind =`. A key such as `a:` would change its meaning with a blank after it, and stays as it is.
---@param text string The book's.
---@param entry expr.book.Entry
---@return string
local function head_of(text, entry)
  local key = text:sub(entry.offset, entry.offset + entry.length - 1)
  local head = key .. (entry.kind and ": " .. entry.kind or "") .. " ="
  local again = read_back({ head })
  if again and again.key == entry.key and again.kind == entry.kind then return head end
  return key .. text:match("^[^=]*=", entry.offset + entry.length)
end

---The reader takes from continued lines the indent that they share, and in a comment that spans lines that would be a
---change. So a layout is used only if what is read back from it tidies to the same.
---@param head string
---@param tidy string
---@param starts_below boolean
---@param options expr.Options
---@return string[]?
local function lay_out_code(head, tidy, starts_below, options)
  local width = #head:gsub("[\128-\191]", "") - 1
  local indent = not starts_below and width <= LONGEST_ALIGNED_KEY + 1 and (" "):rep(width) or INDENT
  local lines = lay_out(head, tidy, starts_below, indent)
  local again = read_back(lines)
  if again and (again.text == tidy or core.format(again.text, options) == tidy) then return lines end
  return not starts_below and lay_out_code(head, tidy, true, options) or nil
end

---Puts an entry's new lines in place of its old ones. Those that it no longer needs become false.
---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param lines (string|false)[]
---@return expr.Error?
local function put_entry(draft, entry, lines)
  local numbers, source = { entry.line }, draft.code[entry]
  for _, piece in ipairs(entry.pieces or {}) do
    if piece.line ~= entry.line then numbers[#numbers + 1] = piece.line end
  end
  local head = head_of(draft.document.text, entry)
  local starts_below = entry.pieces ~= nil and entry.pieces[1].line ~= entry.line
  local new
  if source and not source.template then
    local tidy, err = core.format(entry.text, draft.options)
    if not tidy then return places.move(err, draft:text(entry, err.offset, err.length)) end
    -- A comment of the book's between its lines would lose its place.
    local is_unbroken = numbers[#numbers] - entry.line + 1 == #numbers
    new = is_unbroken and lay_out_code(head, tidy, starts_below, draft.options)
  end
  for i, line in ipairs(lay_out(head, entry.text, starts_below, INDENT)) do lines[numbers[i]] = not new and line end
  if new then lines[entry.line] = table.concat(new, "\n") end
  return nil
end

---The first problem that leaves it unclear how the book is to be read.
---@param draft expr.book.Draft
---@param text string
---@return expr.Error?
local function obstacle(draft, text)
  local document, is_grave = draft.document, {}
  for _, mistake in ipairs(document.mistakes) do is_grave[reader.line_at(document, mistake.offset)] = true end
  for _, section in ipairs(document.sections) do
    for _, entry in ipairs(section.word == "book" and section.entries or {}) do is_grave[entry.line] = true end
  end
  for _, problem in ipairs(draft.problems) do
    if problem.severity == "error" and (is_grave[problem.line] or document.text ~= text) then return problem end
  end
  return nil
end

---One blank line stands before each section, above its description, and never are there two.
---@param document expr.book.Document
---@param lines (string|false)[] Nil for a blank one.
---@return string
local function join(document, lines)
  local is_comment, wants_gap = {}, {}
  for _, comment in ipairs(document.comments) do is_comment[comment.line] = true end
  for _, section in ipairs(document.sections) do
    local first = section.line
    while is_comment[first - 1] do first = first - 1 end
    wants_gap[first] = true
  end
  local parts = {}
  for number = 1, #document.starts do
    if lines[number] == nil then
      wants_gap[number + 1] = true
    elseif lines[number] then
      parts[#parts + 1] = (wants_gap[number] and parts[1] and "\n" or "") .. lines[number] .. "\n"
    end
  end
  return table.concat(parts)
end

---It keeps the book's byte-order mark, and ends every line as the first ends. No other file is read.
---@param text string UTF-8
---@param options expr.Options?
---@return string? tidy, expr.Error? error
function format.book(text, options)
  local draft = loader.read(text, loader.without(options or {}, { read = true, strict = true }), {})
  local document, lines, err = draft.document, {}, obstacle(draft, text)
  if err then return nil, err end
  for _, comment in ipairs(document.comments) do
    lines[comment.line] = text:sub(comment.offset, comment.offset + comment.length - 1)
  end
  for _, section in ipairs(document.sections) do
    lines[section.line] = "[" .. section.word .. (section.title ~= "" and " " or "") .. section.title .. "]"
    for _, entry in ipairs(section.entries) do
      err = put_entry(draft, entry, lines)
      if err then return nil, err end
    end
  end
  local line_end = text:match("^[^\r\n]*(\r?\n?)"):match(".+") or "\n"
  return text:sub(1, document.starts[1] - 1) .. join(document, lines):gsub("\n", line_end)
end

return format
