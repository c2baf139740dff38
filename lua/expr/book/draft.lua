-- A book while it is being read: the plan that the core will compile, where each part of that came from, and the
-- problems so far.
local core = require("expr.core")
local files = require("expr.book.files")
local format1 = require("expr.book.format1")
local places = require("expr.book.places")
local reader = require("expr.book.reader")

local quote = places.quote

---An expression or a template, as the core takes it.
---@class expr.book.Source
---@field text string
---@field type string? That its value must have.
---@field template string? "text", or an escape.
---@field parameters string[]? Those that it may use.

---@alias expr.book.Part expr.book.Section|expr.book.Entry
---@alias expr.book.Locator fun(at: integer, length: integer, source: integer): expr.book.Place?

---@class expr.book.Name
---@field name string
---@field parameters string[]?
---@field what "value"|"decision"|"table"|"list"|"output"
---@field definition expr.book.Part
---@field decision expr.book.Decision? That it is, or is an output of.
---@field output expr.book.Output?

---@class expr.book.Draft
---@field file string What errors call the book.
---@field document expr.book.Document
---@field options expr.Options The host's, with those of [book] and [inputs].
---@field warns boolean
---@field open expr.book.Opener?
---@field folder string What errors put before the name of a file.
---@field room number For how many more bytes of files.
---@field plan { sources: expr.book.Source[], names: table[], decisions: expr.book.Decision[], [string]: any }
---@field origins (expr.book.Part|expr.book.Locator)[] Of each source.
---@field code table<expr.book.Entry, expr.book.Source>
---@field names table<string, expr.book.Name>
---@field inputs table<string, expr.book.Entry>
---@field tests expr.book.Test[]
---@field problems expr.Error[]
---@field has_errors boolean?
---@field report_room number For how many more bytes of problems.
---@field compiled userdata?
---@field types table<string, string>? Of its names, also after an error.
---@field private types_tried table<string, boolean>
local Draft = {}
Draft.__index = Draft

-- Each problem costs about PROBLEM_SIZE and the length of its line.
local PROBLEM_SIZE = 1024

-- The core walks a type by recursion, so a book must not nest one as deeply as it likes.
local LONGEST_TYPE = 200

-- So that a book of nothing but misspelt names is not slow to refuse.
local MOST_CANDIDATES, MOST_HINTS = 2000, 100

---@param options expr.Options
---@param fields table Those of a draft that the loader knows.
---@return expr.book.Draft
function Draft.new(options, fields)
  fields.options, fields.plan = options, { sources = {}, names = {}, decisions = {} }
  fields.origins, fields.code, fields.names, fields.inputs, fields.tests = {}, {}, {}, {}, {}
  fields.problems, fields.types_tried = {}, {}
  return setmetatable(fields, Draft)
end

-- ---- Places

---@param section expr.book.Section
---@return expr.book.Place
function Draft:header(section)
  return places.in_book(self.file, self.document, section.offset, section.length, section)
end

---@param entry expr.book.Part A section's key is its header.
---@return expr.book.Place
function Draft:key(entry) return places.in_book(self.file, self.document, entry.offset, entry.length, entry) end

---@param entry expr.book.Entry
---@return expr.book.Place
function Draft:kind(entry)
  if not entry.kind then return self:key(entry) end
  return places.in_book(self.file, self.document, entry.kind_offset, #entry.kind, entry)
end

---@param entry expr.book.Entry
---@param at integer?
---@param length integer?
---@return expr.book.Place
function Draft:text(entry, at, length)
  at = at or 1
  length = length or #entry.text - at + 1
  local first = reader.offset_of(entry, at)
  local after = length > 0 and reader.offset_of(entry, at + length - 1) + 1 or first
  return places.in_book(self.file, self.document, first, after - first, entry)
end

-- ---- Problems

---@return boolean
function Draft:is_full() return self.report_room <= 0 end

---Whether the report takes a problem at this place. A full one still takes its first error, or the book would load.
---@param place expr.book.Place
---@param severity "error"|"warning"
---@return boolean
function Draft:admits(place, severity)
  local is_first_error = severity == "error" and not self.has_errors
  self.has_errors = self.has_errors or is_first_error
  if self:is_full() then return is_first_error end
  self.report_room = self.report_room - PROBLEM_SIZE - #place.text
  return true
end

---@param place expr.book.Place
---@param kind string
---@param severity "error"|"warning"
---@param message string
function Draft:report(place, kind, severity, message)
  if self:admits(place, severity) then table.insert(self.problems, places.error(place, kind, message, severity)) end
end

---@param place expr.book.Place
---@param kind string
---@param format string
---@param ... any
---@return nil
function Draft:refuse(place, kind, format, ...) self:report(place, kind, "error", format:format(...)) end

---@param place expr.book.Place
---@param format string
---@param ... any
---@return nil
function Draft:warn(place, format, ...)
  if self.warns then self:report(place, "value", self.options.strict and "error" or "warning", format:format(...)) end
end

---@param word string
---@param known string[]
---@return string
function Draft.suggest(_, word, known) return core.suggest(word, known) end

---@param part expr.book.Part
---@param earlier expr.book.Part
---@param name string
---@return nil
function Draft:refuse_repeat(part, earlier, name)
  self:refuse(self:key(part), "name", "%s is given twice; it is on line %d too", quote(name), earlier.line)
end

-- ---- Entries

---@param entry expr.book.Entry
---@param what string
---@return boolean
function Draft:require_one_line(entry, what)
  local pieces = entry.pieces
  if not pieces then return true end
  local stray = pieces[pieces[1].line == entry.line and 2 or 1]
  self:refuse(self:text(entry, stray.at, stray.length), "syntax",
    "this line is indented, so it continues %s, but %s must be on one line", quote(entry.key), what)
  return false
end

---@param entry expr.book.Entry
---@return boolean
function Draft:require_no_kind(entry)
  if entry.kind then self:refuse(self:kind(entry), "syntax", "%s takes no kind", quote(entry.key)) end
  return not entry.kind
end

---The text of an entry that is a word or the like, such as `policy`.
---@param entry expr.book.Entry
---@return string?
function Draft:setting(entry)
  if not (self:require_no_kind(entry) and self:require_one_line(entry, "a setting")) then return nil end
  local remark = entry.text:match("[ \t]()[#;]")
  if remark then return self:refuse(self:text(entry, remark), "syntax", "a comment needs a line of its own") end
  return entry.text
end

---A section's entries, of which a setting may be given once. A table may test one column twice.
---@param section expr.book.Section
---@return expr.book.Entry[]
function Draft:without_repeats(section)
  local entries, given = {}, {}
  for _, entry in ipairs(section.entries) do
    local word, rest = reader.split_key(entry)
    if not rest and given[word] then
      self:refuse_repeat(entry, given[word], word)
    else
      entries[#entries + 1], given[word] = entry, not rest and entry or given[word]
    end
  end
  return entries
end

---@param text string
---@return boolean
function Draft:is_type(text)
  if #text > LONGEST_TYPE then return false end
  if self.types_tried[text] == nil then self.types_tried[text] = not places.refusal_of({ types = { x = text } }) end
  return self.types_tried[text]
end

local KINDS = {}
for _, words in ipairs({ format1.TYPES, format1.TEMPLATES }) do
  for _, word in ipairs(words) do KINDS[#KINDS + 1], KINDS[word] = word, true end
end

---What an entry's kind makes of its text: `{ type = }`, `{ template = }` or neither. Nil for an unknown kind.
---@param entry expr.book.Entry
---@return { type: string?, template: string? }?
function Draft:form_of(entry)
  local kind = entry.kind
  if not kind then return {} end
  if format1.TEMPLATES[kind] then return { template = kind } end
  if self:is_type(kind) and not kind:find("secret") then return { type = kind } end
  local hint = self:suggest(kind, KINDS)
  return self:refuse(self:kind(entry), "syntax", "%s is no kind%s", quote(kind), hint ~= "" and hint
    or "; give a type (boolean, integer, number, string), or for a template " .. table.concat(format1.TEMPLATES, ", "))
end

---@param source expr.book.Source
---@param origin expr.book.Part|expr.book.Locator
---@return integer
function Draft:add_source(source, origin)
  local number = #self.origins + 1
  self.plan.sources[number], self.origins[number] = source, origin
  return number
end

local function nowhere() return nil end

---Stands in for what has been refused. It has no type, so its users get no errors of their own, and its own is dropped.
---@return integer
function Draft:add_broken_source() return self:add_source({ text = "" }, nowhere) end

---Whether text such as 2026-03-05 or 5/3/2026 is a date, which would be worked out as a sum.
---@param text string
---@return boolean
function Draft.is_bare_date(text)
  local first, _, second, third = text:match("^%(?(%d%d?%d?%d?)([-/.])(%d%d?)%2(%d%d?%d?%d?)%)?$")
  if not first then return false end
  if #first ~= 4 then first, third = third, first end
  local a, b = tonumber(second, 10), tonumber(third, 10)
  return #first == 4 and math.min(a, b) >= 1 and math.min(a, b) <= 12 and math.max(a, b) <= 31
end

---@param entry expr.book.Entry
---@param form { type: string?, template: string? }?
---@return integer
function Draft:add_entry(entry, form)
  local source = { text = entry.text, type = form and form.type, template = form and form.template }
  local template = source.template
  if format1.TEMPLATES_OF_ONE_LINE[template] and not self:require_one_line(entry, "a " .. template .. " template") then
    return self:add_broken_source()
  elseif not template and Draft.is_bare_date(entry.text) then
    self:refuse(self:text(entry), "syntax",
      '%s would be worked out as a sum; a date goes in quotes, as in "2026-03-05"', entry.text)
    return self:add_broken_source()
  end
  self.code[entry] = source
  return self:add_source(source, entry)
end

-- ---- Names

---The core knows what each dialect can spell. But Micromine can spell any name, so what is more likely a slip of the
---pen is refused here, unless it is in brackets.
---@param name string
---@return string? why
local function slip_in(name)
  if name:find("^[^%w_\128-\255]") then
    return "; if this line was to continue an entry, indent it and leave no blank line above it"
  end
  if name:find("[-<>!:+*/&|]$") then return "; an entry is name = text" end
  local kind = name:match("^.*:(.*)$")
  return kind and KINDS[kind:lower():gsub("%?$", "")] and "; put a blank after the colon" or nil
end

---`net(l)` gives "net" and { "l" }.
---@param text string
---@param part expr.book.Part
---@return string? name, string[]? parameters
function Draft:read_name(text, part)
  local enclosed = format1.habits(self.options).brackets_names and text:match("^%[([^]]+)%]$")
  if enclosed then return enclosed end
  local head, list = text:match("^([^(]*)%((.*)%)$")
  local name = head and reader.trim(head) or text
  local why = name == "" and "" or slip_in(name)
  if why then return self:refuse(self:key(part), "name", "%s is no name%s", quote(text), why) end
  if not list then return name end
  local parameters, is_taken = {}, {}
  for item in (list .. ","):gmatch("([^,]*),") do
    local parameter = reader.trim(item)
    if parameter == "" or is_taken[parameter] then
      self:refuse(self:key(part), "name", "each parameter of %s needs a name of its own", quote(name))
      return name
    end
    parameters[#parameters + 1], is_taken[parameter] = parameter, true
  end
  return name, parameters
end

---@param section expr.book.Section
---@return string? name, string[]? parameters
function Draft:read_title(section)
  if section.title ~= "" then return self:read_name(section.title, section) end
  return self:refuse(self:header(section), "name", "a %s needs a name, as in [%s NAME]", section.word, section.word)
end

---Why a host or a test cannot ask for a name, if it cannot.
---@param name string
---@return string?
function Draft:why_not_asked(name)
  local known = self.names[name]
  if known and known.parameters then
    return ("%s has parameters, so only an expression can use it; define a name that calls it"):format(quote(name))
  elseif known then
    return known.what == "list" and ("%s is a list, which only 'listed' can use"):format(quote(name)) or nil
  end
  local names = {}
  for other in pairs(self.names) do
    if #names == MOST_CANDIDATES or #self.problems > MOST_HINTS then break end
    names[#names + 1] = other
  end
  return ("the book has no name %s%s"):format(quote(name), self:suggest(name, names))
end

---@param name expr.book.Name
---@return boolean is_new
function Draft:declare(name)
  local earlier = self.names[name.name]
  if earlier then self:refuse_repeat(name.definition, earlier.definition, name.name) end
  self.names[name.name] = earlier or name
  return not earlier
end

---@param decision expr.book.Decision
---@param name string
---@param entry expr.book.Entry
---@return expr.book.Output?
function Draft:add_output(decision, name, entry)
  local word, output = name:lower(), { name = name, sources = {}, entry = entry }
  if word == "policy" or word == "order" then
    return self:refuse(self:key(entry), "name", "%s cannot be an output; as a setting, it goes right under %s",
      quote(name), places.label(decision.section))
  elseif word == "value" then
    if decision.value then return self:refuse_repeat(entry, decision.value.entry, name) end
    output.name, decision.value = decision.name, output
  elseif not self:declare({
    name = name, parameters = decision.parameters, what = "output", definition = entry, decision = decision,
    output = output,
  }) then
    return nil
  end
  table.insert(decision.outputs, output)
  return output
end

-- ---- Files

---@param entry expr.book.Entry `file = NAME`
---@return { name: string, bytes: string }?
function Draft:read_file(entry)
  if not (self:require_no_kind(entry) and self:require_one_line(entry, "a file's name")) then return nil end
  local written = entry.text:match('^"(.*)"$') or entry.text
  local name, why = files.confine(written)
  local bytes
  if name and self.open then bytes, why = self.open(name, self.room) end
  if not bytes then
    why = why or self.open and "it is not there" or "this book was given as text, with no option 'read'"
    return self:refuse(self:text(entry), "value", "cannot read %s: %s", quote(written), places.shorten(why, 200))
  end
  self.room = math.max(self.room - #bytes, -1)
  if self.room < 0 then
    return self:refuse(self:text(entry), "limit", "with %s, the book and its files are too large (limits.files)",
      quote(written))
  end
  return { name = self.folder .. name, bytes = bytes }
end

return Draft
