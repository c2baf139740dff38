-- The words of format 1. Books are stored, so a word here keeps its meaning for ever.
local format1 = {}

---@alias expr.book.Words { [integer]: string, [string]: true }

---An array that is also a set.
---@param text string
---@return expr.book.Words
local function words(text)
  local list = {}
  for word in text:gmatch("%S+") do list[#list + 1], list[word] = word, true end
  return list
end

format1.SECTIONS = words("book inputs define decision rule otherwise table list test")
format1.SETTINGS = words("format dialect bits coerce decimal missing variables trusted")
format1.POLICIES = words("first unique any priority all sum min max count")
format1.POLICIES_OF_ONE_RULE = words("first unique any priority")
format1.TYPES = words("boolean integer number string any")
format1.TEMPLATES = words("text path url html json shell line csv")
format1.TEMPLATES_OF_ONE_LINE = words("path url shell line csv")

---The ways to write a Boolean, in lower case.
---@type table<string, boolean>
format1.BOOLEANS = {
  ["true"] = true, yes = true, on = true, ["1"] = true, ["false"] = false, no = false, off = false, ["0"] = false,
}

---@class expr.book.Habits
---@field brackets_names boolean? A name may be written [in brackets], and then hold anything.
---@field has_paths boolean? A dot in an input's name leads into a record.
---@field has_decimals boolean? Its fractions are exact, and not floats.

---@type table<string, expr.book.Habits>
local HABITS = { micromine = { brackets_names = true }, neon = { has_paths = true, has_decimals = true }, other = {} }

---What a dialect changes in the text around its expressions.
---@param options expr.Options
---@return expr.book.Habits
function format1.habits(options) return HABITS[options.dialect] or HABITS.other end

return format1
