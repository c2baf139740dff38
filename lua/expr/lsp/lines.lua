-- Between the bytes of a text, which count from 1, and the protocol's lines and characters, which count from 0.
local reader = require("expr.book.reader")

---@alias expr.lsp.Encoding "utf-8"|"utf-16"|"utf-32"
---@alias expr.lsp.Position { line: integer, character: integer }
---@alias expr.lsp.Range { start: expr.lsp.Position, ["end"]: expr.lsp.Position }

---@class expr.lsp.Lines
---@field text string
---@field starts integer[]
---@field private encoding expr.lsp.Encoding
---@field private last { offset: integer, line: integer, character: integer }? So that a long line is counted only once.
local Lines = {}
Lines.__index = Lines

---@param text string
---@param encoding expr.lsp.Encoding
---@return expr.lsp.Lines
function Lines.new(text, encoding)
  local starts = { 1 }
  for sign, after in text:gmatch("([\r\n])()") do
    if sign == "\n" or text:sub(after, after) ~= "\n" then starts[#starts + 1] = after end
  end
  return setmetatable({ text = text, starts = starts, encoding = encoding }, Lines)
end

---How many of the encoding's units some text has.
---@param text string
---@return integer
function Lines:width(text)
  if self.encoding == "utf-8" or not text:find("[\128-\255]") then return #text end
  local _, characters = text:gsub("[^\128-\191]", "")
  local _, pairs_of_units = text:gsub("[\240-\244]", "")
  return characters + (self.encoding == "utf-16" and pairs_of_units or 0)
end

---@param offset integer
---@return expr.lsp.Position
function Lines:position(offset)
  offset = math.min(offset, #self.text + 1)
  local from = self.last
  if not (from and from.offset <= offset and offset < (self.starts[from.line + 1] or math.huge)) then
    local line, start = reader.line_at(self --[[@as any]], offset)
    from = { offset = start, line = line, character = 0 }
  end
  local character = from.character + self:width(self.text:sub(from.offset, offset - 1))
  self.last = { offset = offset, line = from.line, character = character }
  return { line = from.line - 1, character = character }
end

---@param span expr.book.Span
---@return expr.lsp.Range
function Lines:range(span)
  return { start = self:position(span.offset), ["end"] = self:position(span.offset + span.length) }
end

---A position past the end of its line, or of the text, stands for that end; and one inside a character for its start.
---@param position expr.lsp.Position
---@return integer
function Lines:offset(position)
  local start, left = self.starts[position.line + 1], position.character
  if not start then return #self.text + 1 end
  local line = self.text:match("^[^\r\n]*", start)
  for at, character in line:gmatch("()(.[\128-\191]*)") do
    left = left - self:width(character)
    if left < 0 then return start + at - 1 end
  end
  return start + #line
end

return Lines
