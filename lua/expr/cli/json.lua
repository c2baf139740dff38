-- Writes JSON, and reads it through lua-cjson.
local expr = require("expr")
local refuse = require("expr.cli.arguments").refuse
local unicode = require("expr.unicode")

local json = {}

local REPLACEMENT_CHARACTER = unicode.encode(0xFFFD)
local LONG_NUMBER = ("%d"):rep(16)

local quoting = assert(expr.template('"~J::text~"', { escape = "json", limits = { memory = 2 ^ 30, steps = 2 ^ 30 } }))

---@param text string A byte that is not UTF-8 becomes U+FFFD.
---@return string
local function quote(text)
  text = text:gsub("[\128-\255][\128-\191]*", function(character)
    return unicode.length(character) and character or REPLACEMENT_CHARACTER
  end)
  return assert(quoting({ J = { text = text } }))
end

---One line, with keys in the order of the alphabet. An empty table is an array.
---@param value table|string|integer|boolean
---@return string
function json.encode(value)
  if type(value) == "string" then return quote(value) end
  if type(value) ~= "table" then return tostring(value) end
  local parts = {}
  if value[1] ~= nil or next(value) == nil then
    for i, element in ipairs(value) do parts[i] = json.encode(element) end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for key, member in pairs(value) do parts[#parts + 1] = quote(key) .. ":" .. json.encode(member) end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

---`{"a\"1": 12}` gives `{"a\u00221": "12"}`.
---@param text string Valid JSON.
---@return string
local function quote_numbers(text)
  text = text:gsub("\\.", { ['\\"'] = "\\u0022" })
  return (text:gsub('([^"]*)("?[^"]*"?)', function(between, quoted)
    return between:gsub("%-?%d[%d.eE+-]*", '"%0"') .. quoted
  end))
end

---cjson reads every number as a float, which would round a long identifier. Lua reads it again from its spelling.
---@param value any
---@param spelt any The same data, with each number as text.
---@return any
local function reread_numbers(value, spelt)
  if type(value) == "number" then return tonumber(spelt) end
  if type(value) == "table" then
    for key, member in pairs(value) do value[key] = reread_numbers(member, spelt[key]) end
  end
  return value
end

---@param text string
---@param name string
---@return any
function json.decode(text, name)
  local is_installed, cjson = pcall(require, "cjson")
  if not is_installed then
    refuse("%s is JSON, and reading that needs lua-cjson; install it, or give a Lua file", name)
  end
  local decoder = cjson.new()
  decoder.decode_invalid_numbers(false)
  local ok, data = pcall(decoder.decode, text)
  if not ok then
    local complaint, offset = data:match("^(.*) at character (%d+)$")
    local _, lines_before = text:sub(1, (tonumber(offset) or 1) - 1):gsub("\n", "")
    refuse("%s:%d: this is not valid JSON: %s", name, lines_before + 1, complaint or data)
  end
  return text:find(LONG_NUMBER) and reread_numbers(data, decoder.decode(quote_numbers(text))) or data
end

return json
