-- Reads files as people save them.
local expr = require("expr")
local json = require("expr.cli.json")
local refuse = require("expr.cli.arguments").refuse
local unicode = require("expr.unicode")
local versions = require("expr.versions")

local files = {}

-- A data file that runs longer than this is taken for an endless loop.
local MOST_INSTRUCTIONS = 100000000

---@param bytes string After the byte-order mark.
---@param high 0|1 Which byte of a pair is the high one.
---@return string? text nil if it is not UTF-16 after all.
local function from_utf16(bytes, high)
  if #bytes % 2 == 1 then return nil end
  local function unit(at) return at < #bytes and bytes:byte(at + high) * 256 + bytes:byte(at + 1 - high) or 0 end
  local characters, at = {}, 1
  while at < #bytes do
    local code, low = unit(at), unit(at + 2)
    if code >= 0xD800 and code < 0xDC00 and low >= 0xDC00 and low < 0xE000 then
      code, at = 0x10000 + (code - 0xD800) * 0x400 + (low - 0xDC00), at + 2
    end
    characters[#characters + 1], at = unicode.encode(code), at + 2
  end
  return table.concat(characters)
end

---The text as UTF-8, with no mark and with plain line ends. An encoding that nothing marks is refused, not guessed.
---@param bytes string
---@param name string
---@return string
local function decode(bytes, name)
  local high = ({ ["\255\254"] = 1, ["\254\255"] = 0 })[bytes:sub(1, 2)]
  local text = high and from_utf16(bytes:sub(3), high) or bytes
  text = text:gsub("^\239\187\191", ""):gsub("\r\n?", "\n")
  if text:find("\0", 1, true) then
    refuse("%s has NUL bytes, as UTF-32 has, or UTF-16 with no byte-order mark; save it as UTF-8", name)
  end
  local valid, stray = unicode.length(text)
  if not valid then
    local _, lines_before = text:sub(1, stray):gsub("\n", "")
    refuse("%s:%d: this line is not UTF-8; save the file as UTF-8", name, lines_before + 1)
  end
  return text
end

---@param path string "-" is standard input.
---@return string text, string name
function files.read_text(path)
  local file, problem = io.stdin, nil ---@type file*?, string?
  if path ~= "-" then file, problem = io.open(path, "rb") end
  if not file then refuse("cannot read %s", problem) end
  local name = path == "-" and "<stdin>" or path
  local bytes, failure = file:read("*a")
  if path ~= "-" then file:close() end
  if not bytes then refuse("cannot read %s: %s", name, failure) end
  return decode(bytes, name), name
end

---Runs Lua in an environment that has only `null`. It returns a table, is one, or assigns to globals.
---@param text string
---@param name string
---@return any data nil if it does none of these.
local function run_lua(text, name)
  local globals = setmetatable({}, { __index = { null = expr.null } })
  local chunk, problem = versions.load_text(text, "@" .. name, globals)
  local is_bare_table = not chunk and text:gsub("%-%-%[%[.-%]%]", ""):gsub("%-%-[^\n]*", ""):find("^%s*{")
  if is_bare_table then chunk, problem = versions.load_text("return " .. text, "@" .. name, globals) end
  if not chunk and name:lower():find("%.json$") then return json.decode(text, name) end
  if not chunk then refuse("%s; a data file is JSON, or Lua as in: return { price = 2.5 }", problem) end
  local ok, data = versions.run_bounded(chunk, MOST_INSTRUCTIONS, name .. " does not end")
  if not ok then refuse("%s", tostring(data)) end
  if data == nil and next(globals) then return setmetatable(globals, nil) end
  return data
end

---No Lua starts with `[` or with `{ "name":`, so the text tells which language it is in, even from a pipe.
---@param text string
---@param name string
---@return table?
local function parse_data(text, name)
  local is_json = text:find("^%s*%[") or text:gsub("\\.", ""):find('^%s*{%s*"[^"]*"%s*:')
  local data = (is_json and json.decode or run_lua)(text, name)
  if data ~= nil and type(data) ~= "table" then refuse("%s must return a table, not a %s", name, type(data)) end
  return data
end

---Reads inputs or types, by their names.
---@param path string
---@return table
function files.read_data(path)
  local text, name = files.read_text(path)
  if text:find("^%s*%[") then refuse('%s must be an object with names, as in { "price": 2.5 }, not an array', name) end
  return parse_data(text, name) or {}
end

---Reads a list of rules. Whatever would hide some of them from a check is refused.
---@param path string
---@return expr.Rule[] list, string name
function files.read_rules(path)
  local text, name = files.read_text(path)
  local list, count = parse_data(text, name), 0
  if not list then refuse('%s gives no list of rules, as in: return { "n > 1" }', name) end
  for key in pairs(list) do
    if type(key) ~= "number" then
      refuse("%s must be a list of rules, and has the key '%s'; each rule is a source, or has one under 'when'", name,
        tostring(key))
    end
    count = count + 1
  end
  for number = 1, count do
    if list[number] == nil then refuse("%s has a gap in its list, at rule %d", name, number) end
  end
  return list, name
end

return files
