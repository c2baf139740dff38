-- All that an expression may name, but for its own locals: a book's names, the inputs, functions and keywords.
local core = require("expr.core")
local format1 = require("expr.book.format1")
local inputs = require("expr.book.inputs")
local loader = require("expr.book.loader")
local shapes = require("expr.editor.shapes")

---What a word stands for. Its first fields become those of an expr.Description.
---@class expr.editor.Meaning
---@field name string
---@field kind string
---@field signature string?
---@field help string?
---@field example string?
---@field shape expr.Type? Its type, as far as that is known without looking at any code.
---@field definition expr.book.Span? In the book.
---@field file string? The one that it names.
---@field text string? How it is written, if not as its name.
---@field path string? Of an input: its keys, with a line feed after each.
---@field source expr.book.Source? Of a name in [define].
---@field declared integer? Of a local: which token declares it.
---@field value { first: integer, last: integer }? Of a LET: the tokens of its value.
---@field list integer? Of a loop's variable: the last token of its list.

---@class expr.editor.Lexicon
---@field first_keywords string[] Those that can start an operand,
---@field following_keywords string[] and those that can follow one.
---@field has_tags boolean
---@field functions_ignore_case boolean

---@class expr.editor.Scope
---@field options expr.Options For an expression.
---@field lexicon expr.editor.Lexicon
---@field names expr.editor.Meaning[] A book's, in written order.
---@field functions expr.editor.Meaning[]
---@field private text string All of the source or the book.
---@field private by_name table<string, expr.editor.Meaning>
---@field private by_function table<string, expr.editor.Meaning> Modules too.
---@field private declarations table<string, expr.book.Entry> By path: the first entry of [inputs] at or below it.
---@field private descriptions table<string, string> By path.
local Scope = {}
Scope.__index = Scope

---The bytes that a name or a tag's component may have, for use in a pattern's [set].
Scope.LETTERS = "%w_\128-\255"

---@param name string
---@return string
function Scope:function_key(name) return self.lexicon.functions_ignore_case and name:lower():gsub("%$$", "") or name end

---@param options expr.Options Fit for the core.
---@param text string
---@return expr.editor.Scope
function Scope.new(options, text)
  local self = setmetatable({
    options = options, lexicon = core.lexicon(options), text = text,
    names = {}, functions = {}, by_name = {}, by_function = {}, declarations = {}, descriptions = {},
  }, Scope)
  for _, listed in ipairs(core.functions(options)) do
    local module = listed.name:match("^([^.]+)%.")
    if module and not self:called(module) then self:add_function({ name = module, kind = "module" }) end
    local own = options.functions and options.functions[listed.name]
    listed.kind, listed.shape = "function", type(own) == "table" and own.returns or nil
    self:add_function(listed)
  end
  return self
end

---@param meaning expr.editor.Meaning
function Scope:add_function(meaning)
  self.functions[#self.functions + 1], self.by_function[self:function_key(meaning.name)] = meaning, meaning
end

---@param draft expr.book.Draft
---@param name expr.book.Name
---@return expr.editor.Meaning
local function meaning_of_name(draft, name)
  local part = name.definition
  local help = part.description
  if name.what == "output" and not help then
    help = ("An output of %s.\n%s"):format(name.decision.name, name.decision.section.description or ""):gsub("\n$", "")
  end
  return {
    name = name.name, kind = name.what, help = help, shape = (draft.types or {})[name.name], source = draft.code[part],
    signature = name.parameters and ("%s(%s)"):format(name.name, table.concat(name.parameters, ", ")),
    definition = part.title and { offset = part.title_offset, length = #part.title } or part,
  }
end

---@param draft expr.book.Draft
---@return expr.editor.Scope
function Scope.of_book(draft)
  local self = Scope.new(draft.options, draft.document.text)
  for spelling, name in pairs(draft.names) do
    self.by_name[spelling] = meaning_of_name(draft, name)
    self.names[#self.names + 1] = self.by_name[spelling]
  end
  table.sort(self.names, function(a, b) return a.definition.offset < b.definition.offset end)
  for key, entry in pairs(draft.inputs) do
    local path = ""
    for _, step in ipairs(inputs.path_to(key, draft.options) or {}) do
      path = path .. step .. "\n"
      local first = self.declarations[path]
      if not first or entry.line < first.line then self.declarations[path] = entry end
    end
    self.descriptions[path] = entry.description
  end
  return self
end

---None for a source that is past a limit. Types and functions change no token, and would be read anew at each call.
---@param source expr.book.Source
---@return expr.editor.Token[]
function Scope:tokens(source)
  local options, is_in_book = self.options, source.template ~= nil
  return core.tokens(source.text, {
    dialect = options.dialect, bits = options.bits, limits = options.limits, tags = options.tags,
    template = is_in_book or options.template, expressions = is_in_book or options.expressions,
  }) or {}
end

---@param name string
---@return expr.editor.Meaning?
function Scope:name(name) return self.by_name[name] end

---A function, a module, or with a dot first a method.
---@param name string
---@return expr.editor.Meaning?
function Scope:called(name) return self.by_function[self:function_key(name)] end

-- ---- Inputs

---@param outer { shape: expr.Type?, path: string? }
---@param key string|1
---@param kind string
---@return expr.editor.Meaning?
function Scope:member(outer, key, kind)
  local shape, path = shapes.member(outer.shape, key), outer.path and outer.path .. key .. "\n"
  return shape and {
    name = tostring(key), kind = kind, shape = shape, path = path,
    help = self.descriptions[path], definition = self.declarations[path],
  }
end

---@param name string
---@return expr.editor.Meaning?
function Scope:input(name) return self:member({ shape = self.options.types, path = "" }, name, "variable") end

---@return boolean
function Scope:has_variables() return not self.lexicon.has_tags or self.options.variables == true end

---Until types are declared, any name may be a variable.
---@param name string
---@return expr.editor.Meaning?
function Scope:variable(name)
  if not self:has_variables() then return nil end
  return self:input(name) or not self.options.types and { name = name, kind = "variable", shape = "any" } or nil
end

---Where there are no records, what is declared as one is the component of some tags.
---@return expr.editor.Meaning[]
function Scope:variables()
  local variables, has_paths = {}, format1.habits(self.options).has_paths
  for _, name in ipairs(self:has_variables() and shapes.fields(self.options.types) or {}) do
    local variable = self:input(name)
    variables[#variables + 1] = variable and (has_paths or type(variable.shape) == "string") and variable or nil
  end
  return variables
end

---@param name string Such as "ACC::Type".
---@return expr.editor.Meaning?
function Scope:tag(name)
  local id, member = name:match("^(.-)::(.+)$")
  local component = id and self:input(id)
  local tag = component
    and (self:member(component, member, "tag") or self:member(component, member:match("^%%(.+)%%$") or "", "tag"))
  tag = tag or id and not self.options.types and { kind = "tag" } or nil
  if tag then tag.name, tag.text = name, "~" .. name .. "~" end
  return tag
end

---Those that are declared, and those that the text has anywhere.
---@return string[] names, string[] used
function Scope:tag_names()
  local declared, used = {}, {}
  for _, id in ipairs(shapes.fields(self.options.types)) do
    local component = self.options.types[id]
    for _, member in ipairs(shapes.fields(component)) do
      declared[#declared + 1] = type(component[member]) == "string" and id .. "::" .. member or nil
    end
  end
  for name in self.text:gmatch("~([." .. Scope.LETTERS .. "]+::[.%%" .. Scope.LETTERS .. "]+)~") do
    used[#used + 1] = name
  end
  return declared, used
end

---Until types are declared, the best guess is those that are used elsewhere.
---@return expr.editor.Meaning[]
function Scope:tags()
  local tags, declared, used = {}, self:tag_names()
  for _, name in ipairs(self.options.types and declared or used) do tags[#tags + 1] = self:tag(name) end
  return tags
end

---The type of some code, for which a book's plain names count as inputs.
---@param text string
---@return string?
function Scope:type_of(text)
  local options = loader.without(self.options, { template = true, expressions = true, escape = true, strict = true })
  if self.names[1] then options.types = loader.without(self.options.types or {}, {}) end
  for _, name in ipairs(self.names) do
    if name.shape and format1.TYPES[name.shape:match("^%a*")] then options.types[name.name] = name.shape end
  end
  local report = core.check(text, options)
  return report.ok and report.type or nil
end

return Scope
