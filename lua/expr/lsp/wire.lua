-- The protocol's messages on a pair of files: headers, a blank line, and so many bytes of JSON.
local files = require("expr.book.files")
local json = require("expr.json")

local wire = {}

local LONGEST_MESSAGE = 2 ^ 27
-- No more of a header's line is kept than its end.
local LONGEST_HEADER = 200

-- On Windows, Lua's standard output makes CRLF of a line feed by itself.
local BLANK_LINE = package.config:sub(1, 1) == "/" and "\r\n\r\n" or "\n\n"

---@param input file*
---@return string? line Nil at the end of the input.
local function read_line(input)
  local line = ""
  while true do
    local byte = input:read(1)
    if not byte then return nil end
    if byte == "\n" then return line end
    line = line:sub(-LONGEST_HEADER) .. byte
  end
end

---Whatever stands before a length is passed over. So after a message of the wrong length, a later one is found again.
---@param input file*
---@return number? length Nil at the end of the input.
local function read_length(input)
  local length
  for line in read_line, input do
    if length and line:find("^\r?$") then return length end
    length = tonumber(line:lower():match("content%-length:[ \t]*(%d+)[ \t\r]*$") or "") or length
  end
  return nil
end

---An editor's text may have half of a surrogate pair, which JSON's reader refuses. U+FFFD takes as many columns.
---@param body string
---@return string
local function without_half_characters(body)
  local low_at
  return (body:gsub("()(\\.)(%x?%x?%x?%x?)", function(at, escape, digits)
    if escape ~= "\\u" or not digits:find("^[dD][89a-fA-F]..") or at == low_at then return nil end
    low_at = digits:find("^.[89abAB]") and body:find("^\\u[dD][c-fC-F]%x%x", at + 6)
    return not low_at and "\\ufffd" or nil
  end))
end

---@param input file*
---@return any message Nil if it cannot be read; and then with no `why` at the end of the input.
---@return string? why
function wire.read(input)
  local length = read_length(input)
  if not length then return nil end
  if length > LONGEST_MESSAGE then return nil, "the message is longer than 128 MiB" end
  local body = files.read_at_most(input, length - 1)
  if not body or #body < length then return nil end
  local message, why = json.decode(body)
  if why then message, why = json.decode(without_half_characters(body)) end
  return message, why and "the message is not valid JSON: " .. why
end

---@param output file*
---@param message table
---@return boolean is_written
function wire.write(output, message)
  message.jsonrpc = "2.0"
  local body = json.encode(message)
  return output:write("Content-Length: ", #body, BLANK_LINE, body) ~= nil and output:flush() ~= nil
end

return wire
