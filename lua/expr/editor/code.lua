-- What the words of one expression or template mean. It goes by tokens and brackets alone, since a source that is being
-- typed seldom has a tree.
local format1 = require("expr.book.format1")
local shapes = require("expr.editor.shapes")

---@class expr.editor.Locals
---@field meaning expr.editor.Meaning
---@field outer expr.editor.Locals?

---@class expr.editor.Token: expr.Token, expr.book.Span
---@field text string
---@field index integer? Among those that are no comments.
---@field opener integer? For a closing bracket.
---@field locals expr.editor.Locals? Those that it can see, the innermost first.
---@field declares expr.editor.Meaning?
---@field wants_operator boolean? An operand stands before it.

---@class expr.editor.Code
---@field scope expr.editor.Scope
---@field source expr.book.Source
---@field all expr.editor.Token[]
---@field tokens expr.editor.Token[] Without the comments.
local Code = {}
Code.__index = Code

-- How many steps of a path, and of names that stand for paths, are followed. It also ends a circle of names.
local MOST_STEPS = 60
-- How many locals a word is compared with, so that a source of nothing but LETs takes linear time.
local MOST_LOCALS = 200

local OPENERS = { ["("] = true, ["["] = true, ["{"] = true, ["\\("] = true, ["{{"] = true }
local CLOSERS = { [")"] = true, ["]"] = true, ["}"] = true }
local VALUE_KINDS = { name = true, number = true, string = true, tag = true }
local VALUE_WORDS = { TRUE = true, FALSE = true, NIL = true }
-- These give some of their first argument's elements, or that argument itself.
local KEEPS_SHAPE = { filter = true, sort = true, distinct = true, default = true, try = true }

---A token's text if it is a mark or a keyword, and otherwise "".
---@param index integer
---@return string
function Code:sign(index)
  local token = self.tokens[index]
  local kind = token and token.kind
  return (kind == "punctuation" or kind == "keyword" or kind == "operator") and token.text or ""
end

---@param index integer
---@return boolean
function Code:is_name(index) return self.tokens[index] ~= nil and self.tokens[index].kind == "name" end

---@param index integer
---@return boolean
function Code:is_member(index) return self:sign(index - 1) == "." or self:sign(index - 1) == "->" end

-- ---- Brackets and locals

---@class expr.editor.Bracket
---@field outer expr.editor.Bracket?
---@field opener integer
---@field commas integer
---@field locals expr.editor.Locals?
---@field let expr.editor.Meaning? One whose value has not ended yet.
---@field element expr.editor.Meaning? A loop's variable, before the comma after it.

---@param index integer
---@return boolean
function Code:is_value(index)
  local kind = self.tokens[index] and self.tokens[index].kind
  return VALUE_KINDS[kind] or VALUE_WORDS[self:sign(index)] or false
end

---Nothing marks the end of a LET's value: it ends where an operand follows an operand, as at `b` in `LET a := f(1) b`.
---@param index integer
---@return boolean
function Code:starts_anew(index)
  local sign, before = self:sign(index), self.tokens[index - 1]
  if sign == "LET" or sign == "EXCEPTION" then return true end
  if not self.tokens[index].wants_operator or self:sign(before.opener or 0) == "\\(" then return false end
  if sign == "(" then return before.kind ~= "name" end
  return self:is_value(index) or sign == "{" or sign == "NOT" and self:sign(index + 1) ~= "IN"
end

---Whether a bracket holds the arguments of a function such as `any(list, name, condition)`.
---@param bracket expr.editor.Bracket
---@return boolean
function Code:is_loop(bracket)
  local called = self:is_name(bracket.opener - 1) and self.scope:called(self.tokens[bracket.opener - 1].text)
  return called and (called.signature or ""):find("%(list%[?, name,") ~= nil or false
end

---Takes note of a name that declares a local. One is seen from the end of its declaration to the end of its bracket.
---@param index integer
---@param bracket expr.editor.Bracket
function Code:declare(index, bracket)
  local token, before = self.tokens[index], self:sign(index - 1)
  local meaning = { name = token.text, kind = "local", declared = index }
  if before == "LET" then
    bracket.let = meaning
  elseif before == "AS" then
    bracket.locals = { meaning = meaning, outer = bracket.locals }
  elseif before == "," and bracket.commas == 1 and self:is_loop(bracket) then
    bracket.element, meaning.list = meaning, index - 2
  else
    return
  end
  token.declares = meaning
end

---@param index integer
---@param bracket expr.editor.Bracket
function Code:follow_let(index, bracket)
  local let, sign = bracket.let, self:sign(index)
  if not let then return end
  if not let.value and (sign == ":=" or sign == "≔") then
    let.value = { first = index + 1, last = index }
  elseif let.value and self:starts_anew(index) then
    let.value.last, self.tokens[index].wants_operator = index - 1, nil
    bracket.let, bracket.locals = nil, { meaning = let, outer = bracket.locals }
  end
end

function Code:link()
  local top = { opener = 0, commas = 0 } ---@type expr.editor.Bracket
  for _, name in ipairs(self.source.parameters or {}) do
    top.locals = { meaning = { name = name, kind = "parameter" }, outer = top.locals }
  end
  local bracket = top
  for index, token in ipairs(self.tokens) do
    local sign = self:sign(index)
    token.wants_operator = self:is_value(index - 1) or CLOSERS[self:sign(index - 1)]
    self:follow_let(index, bracket)
    if token.kind == "name" then
      self:declare(index, bracket)
    elseif OPENERS[sign] then
      bracket = { outer = bracket, opener = index, commas = 0, locals = bracket.locals }
    elseif sign == "}}" then
      bracket = top
    elseif CLOSERS[sign] and bracket.outer then
      token.opener, bracket = bracket.opener, bracket.outer or top
    elseif sign == "," then
      bracket.locals = bracket.element and { meaning = bracket.element, outer = bracket.locals } or bracket.locals
      bracket.commas, bracket.element = bracket.commas + 1, nil
    end
    token.locals = bracket.locals
  end
end

---@param scope expr.editor.Scope
---@param source expr.book.Source
---@return expr.editor.Code
function Code.new(scope, source)
  local all = scope:tokens(source)
  local self = setmetatable({ scope = scope, source = source, all = all, tokens = {} }, Code)
  for _, token in ipairs(all) do
    token.text = source.text:sub(token.offset, token.offset + token.length - 1)
    if token.kind ~= "comment" then token.index, self.tokens[#self.tokens + 1] = #self.tokens + 1, token end
  end
  self:link()
  return self
end

---@param at integer
---@return expr.editor.Token?
function Code:token_at(at)
  for _, token in ipairs(self.all) do
    if at < token.offset + token.length then return at >= token.offset and token or nil end
  end
  return nil
end

---@param index integer
---@return expr.editor.Meaning[] innermost_first
function Code:locals(index)
  local found, locals = {}, self.tokens[index].locals
  while locals and #found < MOST_LOCALS do found[#found + 1], locals = locals.meaning, locals.outer end
  return found
end

-- ---- Meanings

---The names that lead up to a token, with its own: "math.abs". Nil if something else does, as in `f().abs`.
---@param index integer
---@return string?
function Code:dotted(index)
  if not self:is_name(index) then return nil end
  local name = self.tokens[index].text
  for _ = 1, MOST_STEPS do
    if not self:is_member(index) then return name end
    index = index - 2
    if not self:is_name(index) then break end
    name = self.tokens[index].text .. "." .. name
  end
  return nil
end

---@param index integer Of a name that follows no dot.
---@return expr.editor.Meaning?
function Code:look_up(index)
  local scope, name = self.scope, self.tokens[index].text
  name = format1.habits(scope.options).brackets_names and name:match("^%[(.*)%]$") or name
  if self:sign(index + 1) == "(" and (scope:name(name) or scope:called(name)) then
    return scope:name(name) or scope:called(name)
  end
  for _, meaning in ipairs(self:locals(index)) do
    if meaning.name == name then return meaning end
  end
  local called = scope:called(name)
  local is_module = called and called.kind == "module" and not scope:input(name)
  return scope:name(name) or is_module and called or self:sign(index + 1) ~= "(" and scope:variable(name) or called
end

---@param index integer
---@param steps integer? That have been followed.
---@return expr.editor.Meaning?
function Code:meaning(index, steps)
  local scope, token = self.scope, self.tokens[index]
  if token.kind == "tag" then return scope:tag(token.text:sub(2, -2)) end
  if token.kind == "keyword" and self:sign(index + 1) == "(" then return scope:called(token.text) end
  if token.kind ~= "name" then return nil end
  if not self:is_member(index) then return token.declares or self:look_up(index) end
  local called = scope:called(self:dotted(index) or "")
    or self:sign(index + 1) == "(" and scope:called("." .. token.text)
  if called then return called end
  local outer = self:operand(index - 2, (steps or 0) + 1)
  return outer and scope:member(outer, token.text, "field")
end

-- ---- Types

---@alias expr.editor.Typed { shape: expr.Type?, path: string?, kind: string? }

---The first token of the path or the call that ends at a token.
---@param index integer
---@return integer
function Code:start_of(index)
  while self.tokens[index] do
    local opener = self.tokens[index].opener
    if opener and not self.tokens[opener].wants_operator then return opener end
    if not opener and not self:is_member(index) then break end
    index = opener and opener - 1 or index - 2
  end
  return index
end

---What the tokens from `first` to `last` give, if they are one operand.
---@param first integer
---@param last integer
---@param steps integer
---@return expr.editor.Typed?
function Code:whole(first, last, steps) return self:start_of(last) == first and self:operand(last, steps + 1) or nil end

---@param opener integer
---@param closer integer
---@param wanted string
---@return integer? index Of the first such sign between them that is in no other bracket.
function Code:find_sign(opener, closer, wanted)
  local index, found = closer - 1, nil
  while index > opener do
    if self:sign(index) == wanted then found = index end
    index = (self.tokens[index].opener or index) - 1
  end
  return found
end

---A LET's value is checked with the declarations before it.
---@param let expr.editor.Meaning
---@return string?
function Code:type_of_let(let)
  local first, last = let.declared or 1, self.tokens[let.value.last]
  while first > 1 and self:sign(first - 1) ~= "{{" do first = first - 1 end
  return self.scope:type_of(self.source.text:sub(self.tokens[first].offset, last.offset + last.length - 1)
    .. "\n" .. let.name)
end

---A local or a name that merely stands for a path has that path's fields.
---@param meaning expr.editor.Meaning?
---@param steps integer?
---@return expr.editor.Typed?
function Code:typed(meaning, steps)
  steps = steps or 0
  if not meaning or steps > MOST_STEPS then return meaning end
  if meaning.list then
    local list = self:operand(meaning.list, steps + 1)
    return list and self.scope:member(list, 1, "local")
  elseif meaning.value then
    return self:whole(meaning.value.first, meaning.value.last, steps) or { shape = self:type_of_let(meaning) }
  elseif meaning.kind == "value" and meaning.source and not (meaning.source.template or meaning.source.type) then
    local code = Code.new(self.scope, meaning.source)
    local path = code:whole(1, #code.tokens, steps)
    return path and (type(path.shape) == "table" or not meaning.shape) and path or meaning
  end
  return meaning
end

---What the operand that ends at a token gives.
---@param index integer
---@param steps integer
---@return expr.editor.Typed?
function Code:operand(index, steps)
  local token = self.tokens[index]
  if not token or steps > MOST_STEPS then return nil end
  if token.kind == "string" then return { shape = "string" } end
  local opener = token.opener
  if not opener then return self:typed(self:meaning(index, steps), steps) end
  local follows_operand = self.tokens[opener].wants_operator
  if token.text == ")" and not follows_operand then return self:whole(opener + 1, index - 1, steps) end
  if token.text == ")" then
    local called = self:meaning(opener - 1, steps)
    if not (called and called.example and KEEPS_SHAPE[called.name]) then return self:typed(called, steps + 1) end
    return self:whole(opener + 1, (self:find_sign(opener, index, ",") or index) - 1, steps)
  end
  local outer = follows_operand and self:operand(opener - 1, steps + 1)
  if not outer or self:find_sign(opener, index, "TO") then return outer or nil end
  return self.scope:member(outer, index == opener + 2 and self.tokens[index - 1].text:match('^"(.*)"$') or 1, "field")
end

---The plain table that hosts get for a meaning.
---@param meaning expr.editor.Meaning
---@param typed expr.editor.Typed?
---@param span expr.book.Span
---@return expr.Description
function Code.description(meaning, typed, span)
  local definition = meaning.definition
  return {
    name = meaning.name, kind = meaning.kind, type = typed and typed.shape and shapes.name(typed.shape),
    signature = meaning.signature, help = meaning.help, example = meaning.example, file = meaning.file,
    definition = definition and { offset = definition.offset, length = definition.length },
    offset = span.offset, length = span.length,
  }
end

---The word that has byte `at`, or else the one that ends just before it.
---@param at integer
---@return expr.Description? description A local's `definition` is in this source, and any other in the book.
function Code:describe(at)
  for place = at, at - 1, -1 do
    local token = self:token_at(place)
    local meaning = token and token.index and self:meaning(token.index)
    if token and meaning then
      local description, declared = Code.description(meaning, self:typed(meaning), token), self.tokens[meaning.declared]
      if declared then description.definition = { offset = declared.offset, length = declared.length } end
      return description
    end
  end
  return nil
end

return Code
