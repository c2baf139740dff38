-- Finds the header and the separator of a CSV file, and reads one that is too large to hold, a row at a time.
local core = require("expr.core")

local csv = {}

local SEPARATORS = { ",", ";", "\t" }
local MARK = "\239\187\191"
local MOST_ROWS_ABOVE = 1000
local LONGEST_ROW = 2 ^ 20

---A row that may be the header.
---@class expr.csv.Header
---@field cells string[]
---@field separator string A line feed, if the file has one column.
---@field rating number
---@field label integer As a spreadsheet counts.
---@field line integer
---@field offset integer
---@field next_line integer
---@field next_offset integer

---@param cells string[]
---@return boolean
local function is_empty(cells)
  for _, cell in ipairs(cells) do
    if cell:find("[^ \t]") then return false end
  end
  return true
end

---@param row expr.csv.Header
---@param best expr.csv.Header?
---@return boolean
local function is_better(row, best)
  if not best then return true end
  if row.rating ~= best.rating then return row.rating > best.rating end
  return row.line == best.line and #row.cells > #best.cells
end

---Reads the first rows with each separator in turn. The header is the earliest that rates best, and of two readings of
---it, that with more cells. So `Weight, kg;Price` has semicolons for one who knows of a "Price".
---@param text string UTF-8
---@param rate (fun(cells: string[]): number)?
---@param enough number? A rating that ends the search.
---@return expr.csv.Header? header Nil if the file has no row.
---@return { why: string, line: integer }? trouble The first row that no separator could read.
function csv.find_header(text, rate, enough)
  local start = text:sub(1, #MARK) == MARK and #MARK + 1 or 1
  local named, after = text:match('^"?[Ss][Ee][Pp]=([\t -!#-~])"?[^\r\n]*\r?\n?()', start)
  local readings, best, trouble = {}, nil, nil
  for i, separator in ipairs(named and { named } or SEPARATORS) do
    readings[i] = { separator = separator, next_offset = after or start, next_line = named and 2 or 1 }
  end
  for label = 1, MOST_ROWS_ABOVE do
    local failures, has_more = 0, false
    for i, last in ipairs(readings) do
      if last.next_offset <= #text then
        local cells, next_offset, lines = core.csv_row(text, last.next_offset, last.separator)
        local row = {
          cells = cells, separator = last.separator, label = label, line = last.next_line, offset = last.next_offset,
          next_line = last.next_line + lines, next_offset = next_offset,
        }
        readings[i], has_more = row, true
        if type(cells) == "string" then
          failures = failures + 1
          trouble = trouble or failures == #readings and { why = cells, line = row.line } or nil
        elseif not is_empty(cells) then
          row.rating = rate and rate(cells) or 0
          best = is_better(row, best) and row or best
        end
      end
    end
    if not has_more or best and best.rating >= (enough or rate and math.huge or 0) then break end
  end
  if best and #best.cells == 1 and not named then best.separator = "\n" end
  return best, trouble
end

-- ---- Streams

---@class expr.csv.Stream
---@field delimiter string A comma, if the file has one column.
---@field encoding string? Nil while there has been only ASCII.
---@field private source fun(): string?, string?
---@field private separator string
---@field private buffer string UTF-8, or bytes that are decoded row by row
---@field private offset integer
---@field private line integer
---@field private is_whole boolean? The buffer has the rest of the file.
---@field private refusal string? Why the file cannot be read further.
local Stream = {}
Stream.__index = Stream

---Gives a source of UTF-8 for one of UTF-16, which ends with nil and why if the bytes are bad. What may be half a
---character waits for the next piece.
---@param source fun(): string?
---@param start string The bytes that have been read already, with the mark.
---@return fun(): string?, string?
function csv.from_utf16(source, start)
  local mark, rest = start:sub(1, 2), start:sub(3) ---@type string, string?
  local refusal
  return function()
    if not rest or refusal then return nil, refusal end
    local piece = source()
    local bytes = rest .. (piece or "")
    local length = piece and #bytes - #bytes % 2 or #bytes
    local high = piece and length > 0 and bytes:byte(mark == "\255\254" and length or length - 1) or 0
    if high >= 0xD8 and high < 0xDC then length = length - 2 end
    rest = piece and bytes:sub(length + 1)
    local text, why, _, before = core.decode(mark .. bytes:sub(1, length))
    refusal = not text and why or nil
    return text or before or ""
  end
end

---Reads on until so many bytes wait, or the file has ended.
---@private
---@param wanted number
function Stream:fill(wanted)
  local pieces = { self.buffer:sub(self.offset) }
  local length = #pieces[1]
  while length < wanted and not self.is_whole do
    local piece, why = self.source()
    self.is_whole, self.refusal = not piece, why
    pieces[#pieces + 1], length = piece, length + #(piece or "")
  end
  self.buffer, self.offset = table.concat(pieces), 1
end

---The separators are ASCII, so an 8-bit file can be split before its encoding is known. The first row that has another
---byte settles it.
---@private
---@param cells string[]
---@param bytes string Of the whole row.
---@return string? why
function Stream:decode(cells, bytes)
  local text, encoding = core.decode("," .. bytes, self.encoding ~= "UTF-8")
  if not text then return encoding end
  self.encoding = self.encoding or encoding
  if encoding ~= self.encoding then return "this line is UTF-8, but earlier ones are not; save the file as UTF-8" end
  if encoding == "UTF-8" then return nil end
  for i, cell in ipairs(core.csv_row(text:sub(2), 1, self.separator)) do cells[i] = cell end
  return nil
end

---The next row that is not empty, from the header on. After a bad row it goes on, if it can.
---@return string[]|false|nil cells False for a bad row, and nil at the end.
---@return integer|string|nil line Or why the row is bad.
---@return integer? line Of a bad row.
function Stream:next()
  while true do
    local offset, line, waiting = self.offset, self.line, #self.buffer - self.offset + 1
    local cells, next_offset, lines, is_open = core.csv_row(self.buffer, offset, self.separator)
    local is_cut = (is_open or next_offset > #self.buffer) and not self.is_whole
    if is_cut and waiting <= LONGEST_ROW then
      self:fill(2 * waiting + 1)
    elseif is_cut and next_offset > #self.buffer then
      self.buffer, self.offset, self.is_whole = "", 1, true
      return false, "the row is longer than 1 MiB, so the rest of the file is not read", line
    elseif waiting == 0 or self.refusal and next_offset > #self.buffer and not self.buffer:find("[\r\n]", -1) then
      local refusal = self.refusal
      self.buffer, self.offset, self.refusal = "", 1, nil
      if refusal then return false, refusal, line end
      return nil
    else
      self.offset, self.line = next_offset, line + lines
      if type(cells) == "string" then return false, cells, line end
      local bytes = self.encoding ~= "UTF-16" and self.buffer:sub(offset, next_offset - 1) or ""
      local why = bytes:find("[^\1-\127]") and self:decode(cells, bytes)
      if why then return false, why, line end
      if not is_empty(cells) then return cells, line end
    end
  end
end

local START_SIZE = 65536

---Reads enough to settle what the file is, and moves to its header.
---@package
---@param rate (fun(cells: string[]): number)?
function Stream:open(rate)
  self:fill(START_SIZE)
  local text, why, line = core.decode(self.buffer, true)
  if not text and not line then
    self.buffer, self.is_whole, self.refusal = "", true, why
  elseif self.buffer:find("^\255\254") or self.buffer:find("^\254\255") then
    self.source = csv.from_utf16(self.is_whole and function() end or self.source, self.buffer)
    self.buffer, self.is_whole, self.encoding = "", false, "UTF-16"
    self:fill(START_SIZE)
  end
  local header = csv.find_header(self.buffer, rate and function(cells)
    local decoded = {}
    for i, cell in ipairs(cells) do decoded[i] = core.decode(cell, true) or cell end
    return rate(decoded)
  end)
  if header then self.separator, self.offset, self.line = header.separator, header.offset, header.line end
  self.delimiter = self.separator == "\n" and "," or self.separator
end

---Reads a file as a table's is read, in constant memory.
---@param source fun(): string? Gives the next bytes, or nil at the end.
---@param rate (fun(cells: string[]): number)? How many of the cells are known titles. Rows above the best are skipped.
---@return expr.csv.Stream
function csv.stream(source, rate)
  local stream = setmetatable({ source = source, buffer = "", offset = 1, line = 1, separator = "," }, Stream)
  stream:open(rate)
  return stream
end

return csv
