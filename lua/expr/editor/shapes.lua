-- Looks into the types that a host or [inputs] declares.
local unicode = require("expr.unicode")

local shapes = {}

-- As for the core, which stops following a chain of `__index` tables too.
local LONGEST_INHERITANCE = 100

---@param shape expr.Type?
---@return boolean
function shapes.is_record(shape) return type(shape) == "table" and shape[1] == nil end

---The sorted fields of a record, with those that it inherits.
---@param shape expr.Type?
---@return string[]
function shapes.fields(shape)
  local fields, is_listed = {}, {}
  local layer = shapes.is_record(shape) and shape or nil ---@type any
  for _ = 1, LONGEST_INHERITANCE do
    if type(layer) ~= "table" then break end
    for key, member in next, layer do
      if type(key) == "string" and type(member) ~= "boolean" and not is_listed[key] then
        fields[#fields + 1], is_listed[key] = key, true
      end
    end
    local metatable = getmetatable(layer)
    layer = type(metatable) == "table" and metatable.__index
  end
  table.sort(fields, unicode.comes_before)
  return fields
end

---What a record or a dictionary has under a key; or with the key 1, what a list holds.
---@param shape expr.Type?
---@param key string|1
---@return expr.Type?
function shapes.member(shape, key)
  if type(shape) == "table" then
    local member = shape[key] ---@type any
    return type(member) ~= "boolean" and member or nil
  end
  if not shape then return nil end
  local secrecy, bare = shape:match("^secret ") or "", shape:gsub("^secret +", ""):gsub("%?$", "")
  local inner = key == 1 and bare:match("^(.*)%[%]$") or bare:match("^table *< *string *, *(.*)>$")
  return inner and secrecy .. inner
end

---As [inputs] spells it: "number?", "record[]".
---@param shape expr.Type
---@return string
function shapes.name(shape)
  if type(shape) == "string" then return shape end
  return (shape[1] and shapes.name(shape[1]) .. "[]" or "record") .. (shape["?"] == true and "?" or "")
end

-- The kinds of value that have a method, by what its signature calls the receiver.
local RECEIVERS = { text = "^string%??$", array = "%[%]%??$", dictionary = "^table", container = "[]>]%??$" }

---@param shape expr.Type?
---@param signature string Such as "text.length()".
---@return boolean
function shapes.may_have_method(shape, signature)
  local name, pattern = shapes.name(shape or "any"):gsub("^secret +", ""), RECEIVERS[signature:match("^%a*")]
  if shapes.is_record(shape) then return false end
  return not pattern or name:find(pattern) ~= nil or name:find("^any%??$") ~= nil
end

return shapes
