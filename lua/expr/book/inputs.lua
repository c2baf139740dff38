-- Inputs as people write them down: in a book's tests, after --set, and in the cells of a CSV file.
local core = require("expr.core")
local format1 = require("expr.book.format1")
local json = require("expr.json")
local numerals = require("expr.numerals")
local places = require("expr.book.places")
local reader = require("expr.book.reader")
local versions = require("expr.versions")

local inputs = {}

---Where an input is in an env. In a declaration, the key 1 stands for every element of a list.
---@class expr.book.Path
---@field [integer] string|integer
---@field is_tag boolean?

local CONSTANTS = { ["true"] = true, ["false"] = false, null = core.null }

---`order.lines[].price` gives order, lines, 1 and price. A key may be written `["user-agent"]`.
---@param name string
---@return expr.book.Path?
local function steps_of(name)
  local path, at = {}, 1
  name = "." .. name
  while at <= #name do
    local key, after = name:match("^%.([^.[]+)()", at)
    if not key then key, after = name:match('^%["([^"]*)"%]()', at) end
    if not key then key, after = 1, name:match("^%[%]()", at) end
    if not after then return nil end
    path[#path + 1], at = key, after
  end
  return path
end

---A name may be written as a source writes it.
---@param name string
---@param options expr.Options
---@return expr.book.Path? path, string? why
function inputs.path_to(name, options)
  local habits = format1.habits(options)
  local component, member = (name:match("^~(.+)~$") or name):match("^(.-)::(.+)$")
  if component then return { component, member, is_tag = true } end
  if habits.brackets_names then return { name:match("^%[(.+)%]$") or name } end
  if name:find("^~?[%w_.]+:") then
    return nil, ("a tag has two colons, as in ID::Name, and %s has one"):format(places.quote(name))
  end
  if not habits.has_paths then return { name:match("^%[(.+)%]$") or name } end
  local path = steps_of(name)
  return path, not path and ("%s is no input's name; a list is given whole, as JSON"):format(places.quote(name)) or nil
end

---@param types table<string, expr.Type>?
---@param path expr.book.Path
---@return expr.Type?
function inputs.declared(types, path)
  local declared = types ---@type any
  for _, key in ipairs(path) do
    if type(declared) == "table" then
      declared = declared[key] or path.is_tag and declared[tostring(key):match("^%%(.+)%%$") or key] or nil
    elseif declared and declared:find("^any") then
      return "any"
    elseif declared then
      declared = declared:match("^table *< *string *, *(.*)>%??$")
    end
  end
  return declared
end

---@param env table
---@param path expr.book.Path
---@param value any
---@return string? why Not.
function inputs.put(env, path, value)
  for i = 1, #path do
    local key = path[i]
    if key == 1 then return "a list is given whole, as JSON" end
    if i == #path then
      env[key] = value
    else
      if env[key] == nil then env[key] = {} end
      if type(env[key]) ~= "table" then return ("%s is not a table"):format(places.quote(key --[[@as string]])) end
      env = env[key]
    end
  end
  return nil
end

---A dialect of floats would round a fraction anyway, but never a whole number in silence.
---@param text string
---@param options expr.Options
---@return number? number, string? why Neither, if the text is no plain number.
local function read_plain_number(text, options)
  local number, is_exact = numerals.read(text)
  if not number or is_exact then return number end
  local is_whole = text:find("^[+-]?%d+$")
  if is_whole and not versions.has_integers and math.abs(number) <= 2 ^ 63 then
    return nil, ("this Lua has no integers, and a float cannot hold %s exactly; write it in the source"):format(text)
  elseif is_whole or format1.habits(options).has_decimals or math.abs(number) == math.huge then
    return nil, places.shorten(text) .. " has more digits than a Lua number keeps; " .. numerals.ADVICE
  end
  return number
end

local AMOUNT = assert(core.compile('if mark == "" then number(s) else number(s, mark) fi',
  { dialect = "micromine", library = true }))
local DIGITS_OF_A_FLOAT = 15

---Reads a plain number, or an amount as the library does. Where the decimal mark is a comma, 1.250 is 1250.
---@param text string
---@param options expr.Options
---@return number? number, string? why
function inputs.read_number(text, options)
  local number, why = read_plain_number(text, options)
  if why or number and not (options.decimal == "," and text:find(".", 1, true)) then return number, why end
  if select(2, text:gsub("%d", "")) > DIGITS_OF_A_FLOAT and not number then return nil, "it is no plain number" end
  local amount, err = AMOUNT({ s = text, mark = options.decimal or "" })
  if amount or number then return amount or number end
  return nil, err and err.message:find("ambiguous") and "it is ambiguous; set decimal" or "it is no number"
end

---@param text string
---@return any value, string? why
local function read_json(text)
  local value, why = json.decode(text)
  return value, why and "it is not valid JSON: " .. why
end

---With no type to go by, as --set reads it. A code such as 007 is text.
---@param text string
---@param options expr.Options
---@return any value, string? why
function inputs.guess(text, options)
  local constant = CONSTANTS[text:lower()]
  if constant ~= nil then return constant end
  local number, why
  if not text:find("^[+-]?0%d") then number, why = read_plain_number(text, options) end
  if number or why then return number, why end
  return text:match('^"(.*)"$') or text
end

---The value that a variable or a field gets from a text. A tag's value is the text itself.
---@param text string
---@param declared expr.Type?
---@param options expr.Options
---@return any value, string? why
function inputs.read(text, declared, options)
  local plain = type(declared) == "string" and declared:gsub("^secret +", ""):match("^(%a+)%??$")
  if not declared or plain == "any" then return inputs.guess(text, options) end
  if plain == "string" then return not options.coerce and text:match('^"(.*)"$') or text end
  local word = reader.trim(text)
  if word:lower() == "null" then return core.null end
  if plain and options.coerce then return text end
  if word == "" then return core.null end
  if not plain then return read_json(word) end
  if plain ~= "boolean" then return inputs.read_number(word, options) end
  local truth = format1.BOOLEANS[word:lower()]
  return truth, truth == nil and "it is neither true nor false" or nil
end

return inputs
