-- The sections [book] and [inputs], which add to the host's options and may never contradict them.
local format1 = require("expr.book.format1")
local inputs = require("expr.book.inputs")
local places = require("expr.book.places")
local reader = require("expr.book.reader")

local settings = {}

local quote = places.quote

-- ---- [book]

---@param choices table<string, any>
---@param wanted string
---@return fun(text: string): any, string?
local function one_of(choices, wanted)
  return function(text) return choices[(text:match('^"(.*)"$') or text):lower()], wanted end
end

local read_boolean = one_of(format1.BOOLEANS, "true or false")

---Each gives a setting's value; or nil, and what it must be.
---@type table<string, fun(text: string): any, string?>
local READERS = {
  format = one_of({ ["1"] = 1 }, "1"),
  bits = one_of({ ["32"] = 32, ["64"] = 64 }, "32 or 64"),
  coerce = read_boolean,
  variables = read_boolean,
  decimal = one_of({ [","] = ",", ["."] = "." }, "a comma or a full stop"),
  missing = one_of({ error = "error", empty = "empty" }, "error or empty"),
  dialect = function(text) return (text:match('^"(.*)"$') or text):lower() end,
  trusted = function(text)
    local names = reader.items(text)
    if not names then return nil, "components and tags" end
    for i, name in ipairs(names) do
      names[i] = name:match("^~(.+)~$") or name
      if not (names[i]:find("^[%w_.]+$") or names[i]:find("^[%w_.]+::[^=]+$")) then
        return nil, "components and tags"
      end
    end
    return names, "components and tags"
  end,
}

---@param value any
---@return string
local function spell(value)
  if type(value) == "number" then return ("%d"):format(value) end
  if type(value) ~= "table" then return tostring(value) end
  local names, is_listed = {}, {}
  for _, name in pairs(value) do
    if not is_listed[name] then names[#names + 1], is_listed[name] = name, true end
  end
  table.sort(names)
  return table.concat(names, ", ")
end

---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param key string
---@return boolean is_read
local function read_setting(draft, entry, key)
  local text
  if key == "trusted" then text = draft:require_no_kind(entry) and entry.text else text = draft:setting(entry) end
  if not text then return false end
  local value, wanted = READERS[key](text)
  local hosts = draft.options[key]
  if value == nil then
    draft:refuse(draft:text(entry), "value", "%s must be %s, not %s", key, wanted, quote(text))
  elseif key == "format" then
    return true
  elseif hosts ~= nil and spell(hosts) ~= spell(value) then
    draft:refuse(draft:text(entry), "value", "the book sets %s to %s, but its host sets it to %s", key,
      quote(spell(value)), quote(spell(hosts)))
  else
    local refusal = places.refusal_of({ [key] = value })
    if not refusal then
      draft.options[key] = value
      return true
    end
    draft:refuse(draft:text(entry), "value", "%s", places.shorten(refusal, 200))
  end
  return false
end

---@param document expr.book.Document
---@param word string
---@return expr.book.Entry[]
local function entries_of(document, word)
  local entries = {}
  for _, section in ipairs(document.sections) do
    if section.word == word then
      for _, entry in ipairs(section.entries) do entries[#entries + 1] = entry end
    end
  end
  return entries
end

---A later format may mean anything by the rest of its text, so this comes before all other problems, and alone.
---@param draft expr.book.Draft
---@return boolean
function settings.knows_format(draft)
  for _, entry in ipairs(entries_of(draft.document, "book")) do
    if entry.key:lower() == "format" and (tonumber(entry.text:match("^%d+") or "") or 1) > 1 then
      draft:refuse(draft:text(entry), "value", "this book is of format %s, and this release reads only format 1",
        places.shorten(entry.text))
      return false
    end
  end
  return true
end

---@param draft expr.book.Draft
---@return boolean knows_dialect Without that, no expression can be judged.
function settings.read_book(draft)
  local given, knows_dialect = {}, true
  for _, entry in ipairs(entries_of(draft.document, "book")) do
    local key = entry.key:lower()
    if not format1.SETTINGS[key] then
      local hint = draft:suggest(key, format1.SETTINGS)
      draft:refuse(draft:key(entry), "name", "a book cannot set %s%s", quote(entry.key),
        hint ~= "" and hint or "; its settings are " .. table.concat(format1.SETTINGS, ", "))
    elseif given[key] then
      draft:refuse_repeat(entry, given[key], key)
    else
      given[key] = entry
      if not read_setting(draft, entry, key) and key == "dialect" then knows_dialect = false end
    end
  end
  return knows_dialect
end

-- ---- [inputs]

local DEEPEST_PATH = 100

---The option `types`, as it grows. The host's tables are never written to: each one on the way is copied first.
---@class expr.book.Declaring
---@field draft expr.book.Draft
---@field owners table<table, "book"|"host"> For each table that may be written to, who declared it first.
local Declaring = {}
Declaring.__index = Declaring

---@param node table?
---@return table
function Declaring:writable(node)
  if node and self.owners[node] then return node end
  local copy = node and setmetatable({ node[1], ["?"] = node["?"] }, { __index = node }) or {}
  self.owners[copy] = node and "host" or "book"
  return copy
end

---@param entry expr.book.Entry
---@param found expr.Type
---@return nil
function Declaring:refuse_clash(entry, found)
  local what = type(found) == "string" and quote(found) or found[1] and "a list of records" or "a record"
  self.draft:refuse(self.draft:key(entry), "type", "%s does not fit what the host or another line declares here: %s",
    quote(entry.key), what)
end

---The record or the list in which the path's last key lies.
---@param entry expr.book.Entry
---@param path expr.book.Path
---@return table?
function Declaring:holder_of(entry, path)
  local node = self.draft.options.types ---@type table
  for i = 1, #path - 1 do
    local child = node[path[i]]
    if type(child) == "string" or child and (child[1] ~= nil) ~= (path[i + 1] == 1) then
      return self:refuse_clash(entry, child)
    end
    node[path[i]] = self:writable(child)
    node = node[path[i]]
  end
  return node
end

---@param text string
---@return string
local function bare(text) return (text:gsub("secret ", ""):gsub(" ", "")) end

---@param entry expr.book.Entry
---@param path expr.book.Path
---@param text string
---@return nil
function Declaring:declare_value(entry, path, text)
  while path[#path] == 1 do path[#path], text = nil, text .. "[]" end
  if not self.draft:is_type(text) then
    local hint = self.draft:suggest(text:match("%a*"), { "boolean", "integer", "number", "string", "record" })
    return self.draft:refuse(self.draft:text(entry), "type", "%s is no type%s", quote(entry.text), hint ~= "" and hint
      or "; write boolean, integer, number, string (also for a date) or any, with ? if it may be missing")
  end
  local holder, key = self:holder_of(entry, path), path[#path]
  local found = holder and holder[key]
  if found and (type(found) ~= "string" or bare(found) ~= bare(text)) then return self:refuse_clash(entry, found) end
  if holder and not (found and found:find("secret")) then holder[key] = text end
end

---`record?` marks what other lines have declared: a record, or a list of them. With no such lines, any field will do.
---@param entry expr.book.Entry
---@param path expr.book.Path
---@param text string
---@return nil
function Declaring:declare_record(entry, path, text)
  local is_list, is_optional = text:find("[]", 1, true) ~= nil, text:find("?", 1, true) ~= nil
  if path[#path] == 1 then path[#path], is_list = nil, true end
  local holder, key = self:holder_of(entry, path), path[#path]
  if not holder then return end
  local found = holder[key]
  if not found then
    holder[key] = "table<string, any>" .. (is_list and "[]" or "") .. (is_optional and "?" or "")
  elseif type(found) == "string" or is_list and not found[1] then
    self:refuse_clash(entry, found)
  elseif is_optional and not found["?"] then
    if self.owners[found] ~= "book" then return self:refuse_clash(entry, found) end
    found["?"] = true
  end
end

---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@return expr.book.Path?
local function path_of(draft, entry)
  local path, why = inputs.path_to(entry.key, draft.options)
  if not path then return draft:refuse(draft:key(entry), "name", "%s", why) end
  if #path > DEEPEST_PATH then return draft:refuse(draft:key(entry), "limit", "this input is nested too deeply") end
  if not path.is_tag and not format1.habits(draft.options).brackets_names and (path[1]):find("[ \t.[]") then
    return draft:refuse(draft:key(entry), "name", "%s is no input's name in this dialect%s", quote(entry.key),
      entry.key:find("[.[]") and "; records and lists need dialect = neon" or "")
  end
  return path
end
settings.path_of = path_of

---@param draft expr.book.Draft
---@return nil
local function warn_of_idle_coerce(draft)
  if not draft.options.coerce or draft.options.types then return end
  local place = places.whole(draft.file)
  for _, entry in ipairs(entries_of(draft.document, "book")) do
    if entry.key:lower() == "coerce" then place = draft:key(entry) end
  end
  draft:warn(place, "coerce changes nothing until [inputs] says which inputs are numbers or Booleans")
end

---@param draft expr.book.Draft
---@return nil
function settings.read_inputs(draft)
  local entries = entries_of(draft.document, "inputs")
  if not entries[1] then return warn_of_idle_coerce(draft) end
  local declaring, records, given = setmetatable({ draft = draft, owners = {} }, Declaring), {}, {}
  draft.options.types = declaring:writable(draft.options.types)
  for _, entry in ipairs(entries) do
    local path = path_of(draft, entry)
    local text = path and (draft:setting(entry) or "any"):lower():gsub("[ \t]+", " ")
    local spelling = path and table.concat(path, "\n")
    if given[spelling] then
      draft:refuse_repeat(entry, given[spelling], entry.key)
    elseif path and text and spelling then
      given[spelling], draft.inputs[entry.key] = entry, entry
      if text:find("^record%??$") or text:find("^record%[%]%??$") then
        records[#records + 1] = { entry = entry, path = path, text = text, depth = #path }
      else
        declaring:declare_value(entry, path, text)
      end
    end
  end
  -- An inner record first, since an outer one with nothing in it yet would be taken for a dictionary.
  table.sort(records, function(a, b) return a.depth > b.depth or a.depth == b.depth and a.entry.line < b.entry.line end)
  for _, record in ipairs(records) do declaring:declare_record(record.entry, record.path, record.text) end
end

---A name hides an input of the same spelling, so to declare or to set that input is a mistake.
---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@return boolean
function settings.refuse_if_name(draft, entry)
  local path = inputs.path_to(entry.key, draft.options)
  local name = path and not path.is_tag and draft.names[path[1]]
  if name then
    draft:refuse(draft:key(entry), "name", "%s cannot be an input: it is a name of the book, from line %d%s",
      quote(name.name), name.definition.line, entry.section.word == "test" and "; is 'expect' missing?" or "")
  end
  return name and true or false
end

return settings
