-- Reads files as people save them.
local expr = require("expr")
local refuse = require("expr.cli.arguments").refuse

local files = {}

-- A data file that runs longer than this is taken for an endless loop.
local MOST_INSTRUCTIONS = 100000000

---@param bytes string After the byte-order mark.
---@param unit string How `string.unpack` reads two bytes.
---@return string? text nil if it is not UTF-16 after all.
local function from_utf16(bytes, unit)
  if #bytes % 2 == 1 then return nil end
  local characters, at = {}, 1
  while at < #bytes do
    local code = unit:unpack(bytes, at)
    local low = at + 2 < #bytes and unit:unpack(bytes, at + 2) or 0
    if code & 0xFC00 == 0xD800 and low & 0xFC00 == 0xDC00 then
      code, at = 0x10000 + ((code & 0x3FF) << 10 | low & 0x3FF), at + 2
    end
    characters[#characters + 1], at = utf8.char(code), at + 2
  end
  return table.concat(characters)
end

---The text as UTF-8, with no mark and with plain line ends. An encoding that nothing marks is refused, not guessed.
---@param bytes string
---@param name string
---@return string
local function decode(bytes, name)
  local unit = ({ ["\255\254"] = "<I2", ["\254\255"] = ">I2" })[bytes:sub(1, 2)]
  local text = unit and from_utf16(bytes:sub(3), unit) or bytes
  text = text:gsub("^\239\187\191", ""):gsub("\r\n?", "\n")
  if text:find("\0", 1, true) then
    refuse("%s has NUL bytes, as UTF-32 has, or UTF-16 with no byte-order mark; save it as UTF-8", name)
  end
  local valid, stray = utf8.len(text)
  if not valid then
    local _, lines_before = text:sub(1, stray):gsub("\n", "")
    refuse("%s:%d: this line is not UTF-8; save the file as UTF-8", name, lines_before + 1)
  end
  return text
end

---@param path string "-" is standard input.
---@return string text, string name
function files.read_text(path)
  local file, problem = io.stdin, nil
  if path ~= "-" then file, problem = io.open(path, "rb") end
  if not file then refuse("cannot read %s", problem) end
  local name = path == "-" and "<stdin>" or path
  local bytes, failure = file:read("a")
  if path ~= "-" then file:close() end
  if not bytes then refuse("cannot read %s: %s", name, failure) end
  return decode(bytes, name), name
end

---Runs a Lua file in an environment that has only `null`. It returns a table, is one, or assigns to globals.
---@param path string
---@return table
function files.read_data(path)
  local text, name = files.read_text(path)
  local globals = setmetatable({}, { __index = { null = expr.null } })
  local chunk, problem = load(text:find("^%s*{") and "return " .. text or text, "@" .. name, "t", globals)
  if not chunk then refuse("%s; a data file is Lua, as in: return { price = 2.5 }", problem) end
  local thread = coroutine.create(chunk)
  debug.sethook(thread, function() error(name .. " does not end", 0) end, "", MOST_INSTRUCTIONS)
  local ok, data = coroutine.resume(thread)
  if not ok then refuse("%s", tostring(data)) end
  if data ~= nil and type(data) ~= "table" then refuse("%s must return a table, not a %s", name, type(data)) end
  return data or setmetatable(globals, nil)
end

return files
