-- Reads and writes JSON. A book's tests need it wherever the module runs, and lua-cjson would round long numbers.
local core = require("expr.core")
local numerals = require("expr.numerals")
local unicode = require("expr.unicode")

local json = {}

local DEEPEST = 1000
local REPLACEMENT_CHARACTER = unicode.encode(0xFFFD)
local WORDS = { ["true"] = true, ["false"] = false, null = core.null }
local UNESCAPED = { b = "\b", f = "\f", n = "\n", r = "\r", t = "\t", ['"'] = '"', ["\\"] = "\\", ["/"] = "/" }

local quoting = assert(core.template('"~J::text~"', { escape = "json", limits = { memory = 2 ^ 30, steps = 2 ^ 30 } }))

---@param text string A byte that is not UTF-8 becomes U+FFFD.
---@return string
local function quote(text)
  text = text:gsub("[\128-\255][\128-\191]*", function(character)
    return unicode.length(character) and character or REPLACEMENT_CHARACTER
  end)
  return assert(quoting({ J = { text = text } }))
end

local Verbatim = {}

---A value that `encode` writes as `text`, such as `{}` or a number with all its digits.
---@param text string
---@return table
function json.verbatim(text) return setmetatable({ text }, Verbatim) end

---One line, with keys in the order of the alphabet. An empty table is an array.
---@param value table|string|number|boolean|lightuserdata
---@return string
function json.encode(value)
  if value == core.null then return "null" end
  if type(value) == "string" then return quote(value) end
  if type(value) == "number" then return numerals.write(value) end
  if type(value) ~= "table" then return tostring(value) end
  if getmetatable(value) == Verbatim then return value[1] end
  local parts = {}
  if value[1] ~= nil or next(value) == nil then
    for i, element in ipairs(value) do parts[i] = json.encode(element) end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  for key, member in pairs(value) do parts[#parts + 1] = quote(key) .. ":" .. json.encode(member) end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}"
end

-- Each reader below takes the text and the offset at which its value starts, and gives the value and the offset after.

---@param at integer
---@param why string It never quotes the text, which may hold secrets.
local function fail(at, why) error({ at = at, why = why }) end

---@param text string
---@param at integer
---@return string sign, integer at The first byte that is no blank, or "".
local function next_sign(text, at)
  local place, sign = text:match("^[ \t\r\n]*()(.?)", at)
  return sign, place
end

---@param text string
---@param at integer
---@return string, integer
local function read_escape(text, at)
  local plain = UNESCAPED[text:sub(at + 1, at + 1)]
  if plain then return plain, at + 2 end
  local code = tonumber(text:match("^\\u(%x%x%x%x)", at) or fail(at, "this is no escape"), 16)
  if code < 0xD800 or code >= 0xE000 then return unicode.encode(code), at + 6 end
  local low = code < 0xDC00 and text:match("^\\u([dD][c-fC-F]%x%x)", at + 6) or fail(at, "this is half a character")
  return unicode.encode(0x10000 + (code - 0xD800) * 0x400 + tonumber(low, 16) - 0xDC00), at + 12
end

---@param text string
---@param start integer
---@return string, integer
local function read_string(text, start)
  local plain, after = text:match('^"([^"\\]*)"()', start)
  if plain then return plain, after end
  local parts, at = {}, start + 1
  while true do
    local stop = text:match('()["\\]', at) or fail(start, "a string is never closed")
    parts[#parts + 1] = text:sub(at, stop - 1)
    if text:sub(stop, stop) == '"' then return table.concat(parts), stop + 1 end
    parts[#parts + 1], at = read_escape(text, stop)
  end
end

---@param text string
---@param at integer
---@return any, integer
local function read_word(text, at)
  local word = text:match("^[%w.+-]*", at)
  if WORDS[word] ~= nil then return WORDS[word], at + #word end
  local is_number = word:find("^%-?%d") and not word:find("^%-?0%d") and not (word .. " "):find("%.%D")
  local number, is_exact = numerals.read(word)
  if not (is_number and number) then fail(at, "expected a value") end
  if not is_exact then fail(at, "a number has more digits than a Lua number keeps; " .. numerals.ADVICE) end
  return number, at + #word
end

local read_value

---@param text string
---@param start integer
---@param depth integer
---@param closer "]"|"}"
---@return table, integer
local function read_container(text, start, depth, closer)
  if depth > DEEPEST then fail(start, "it is nested too deeply") end
  local container, count = {}, 0
  local sign, at = next_sign(text, start + 1)
  while sign ~= closer do
    if count > 0 then
      if sign ~= "," then fail(at, ("expected ',' or '%s'"):format(closer)) end
      sign, at = next_sign(text, at + 1)
    end
    count = count + 1
    local key = count ---@type integer|string
    if closer == "}" then
      if sign ~= '"' then fail(at, "expected a name in double quotes") end
      key, at = read_string(text, at)
      at = text:match("^[ \t\r\n]*:()", at) or fail(at, "expected ':'")
    end
    container[key], at = read_value(text, at, depth + 1)
    sign, at = next_sign(text, at)
  end
  return container, at + 1
end

---@param text string
---@param from integer
---@param depth integer
---@return any, integer
function read_value(text, from, depth)
  local sign, at = next_sign(text, from)
  if sign == '"' then return read_string(text, at) end
  if sign == "[" or sign == "{" then return read_container(text, at, depth, sign == "[" and "]" or "}") end
  return read_word(text, at)
end

---@param text string
---@return any
local function read_whole(text)
  local value, after = read_value(text, 1, 1)
  local sign, at = next_sign(text, after)
  if sign ~= "" then fail(at, "expected the end") end
  return value
end

---A number that Lua would change is refused.
---@param text string
---@return any value nil if there is none; null is `expr.null`.
---@return string? why
---@return integer? offset Of the fault.
function json.decode(text)
  local ok, outcome = pcall(read_whole, text)
  if ok then return outcome end
  if type(outcome) ~= "table" then error(outcome, 0) end
  return nil, outcome.why, outcome.at
end

return json
