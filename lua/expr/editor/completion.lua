-- What may be typed at a place in an expression or a template.
--
-- A letter is put in at the cursor, and the token that it lands in tells what is being typed: a name in `a + x`, a
-- field in `order.x`, and nothing in `"x"`. So only the dialect's own lexer need know about strings and comments.
local Code = require("expr.editor.code")
local Scope = require("expr.editor.scope")
local core = require("expr.core")
local format1 = require("expr.book.format1")
local shapes = require("expr.editor.shapes")

local completion = {}

completion.PROBE = "x"

local LETTERS = Scope.LETTERS

---@param text string
---@param start string In lower case.
---@return boolean
local function starts_with(text, start) return text:sub(1, #start):lower() == start end

---Those meanings that start as what has been typed, in any case. A tag's own name will do too: `ty` finds ACC::Type.
---@param meanings expr.editor.Meaning[] Of two that are written alike, the first hides the second.
---@param typed string
---@param span expr.book.Span What each would replace.
---@param code expr.editor.Code? For the types of locals.
---@return expr.Completion[]
function completion.offer(meanings, typed, span, code)
  local offers, is_offered, start = {}, {}, typed:lower()
  for _, meaning in ipairs(meanings) do
    local name, text = meaning.name, meaning.text or meaning.name
    if not is_offered[text] and (starts_with(name, start) or starts_with(name:match("::(.*)") or name, start)) then
      local offer = Code.description(meaning, code and meaning.declared and code:typed(meaning) or meaning, span)
      ---@cast offer expr.Completion
      offer.text, offer.definition = text, nil
      offers[#offers + 1], is_offered[text] = offer, true
    end
  end
  return offers
end

---@param meaning expr.editor.Meaning
---@param changes table
---@return expr.editor.Meaning
function completion.changed(meaning, changes) return setmetatable(changes, { __index = meaning }) end

---Where a tag has been opened and is not closed before the cursor.
---@param code expr.editor.Code
---@param at integer
---@param token expr.editor.Token
---@return integer? tilde
local function open_tag(code, at, token)
  local text = code.source.text
  local tilde = text:sub(1, at - 1):match("^.*()~")
  if not tilde or not (code.scope.lexicon.has_tags or token.kind == "text" or token.kind == "tag") then return nil end
  local holder, typed = code:token_at(tilde), text:sub(tilde + 1, at - 1)
  if holder and holder.kind == "tag" and holder.offset < tilde then return nil end
  local rest = typed:match("^[." .. LETTERS .. "]*(.*)$")
  return (rest == "" or rest == ":" or rest:find('^::[^"\r\n]*$')) and tilde or nil
end

---Whether the dialect reads a name as one, and not as a keyword or as several words.
---@param scope expr.editor.Scope
---@param name string
---@return boolean
local function is_bare(scope, name)
  local first = (core.tokens(name, { dialect = scope.options.dialect }) or {})[1]
  return first ~= nil and first.kind == "name" and first.length == #name
end

---@param code expr.editor.Code
---@param index integer
---@param in_brackets boolean Only what Micromine writes in them.
---@return expr.editor.Meaning[]
local function words_at(code, index, in_brackets)
  local scope, meanings = code.scope, {}
  local function add(list)
    for _, meaning in ipairs(list) do meanings[#meanings + 1] = meaning end
  end
  -- An operator may have two words, as NOT IN has.
  local wants_operator = code.tokens[index].wants_operator
    or code:sign(index - 1):upper() == "NOT" and code.tokens[index - 1].wants_operator
  if in_brackets or not wants_operator then
    add(code:locals(index))
    add(scope.names)
    add(scope:variables())
    for i, meaning in ipairs(format1.habits(scope.options).brackets_names and meanings or {}) do
      if not meaning.signature and (in_brackets or not is_bare(scope, meaning.name)) then
        meanings[i] = completion.changed(meaning, { text = "[" .. meaning.name .. "]" })
      end
    end
    if in_brackets then return meanings end
    add(scope.lexicon.has_tags and scope:tags() or {})
    for _, called in ipairs(scope.functions) do
      meanings[#meanings + 1] = not called.name:find(".", 1, true) and called or nil
    end
  end
  for _, keyword in ipairs(wants_operator and scope.lexicon.following_keywords or scope.lexicon.first_keywords) do
    meanings[#meanings + 1] = { name = keyword, kind = "keyword" }
  end
  return meanings
end

---What may follow a dot: a record's fields, a module's functions, or methods.
---@param code expr.editor.Code
---@param index integer
---@return expr.editor.Meaning[]
local function members_at(code, index)
  local scope, meanings = code.scope, {}
  local outer, module = code:operand(index - 2, 0) or {}, code:dotted(index - 2)
  for _, name in ipairs(shapes.fields(outer.shape)) do
    -- A field that is no name needs a subscript, and cannot follow the dot.
    meanings[#meanings + 1] = name:find("^[" .. LETTERS .. "]+$") and scope:member(outer, name, "field") or nil
  end
  local prefix = module and scope:function_key(module) .. "."
  for _, called in ipairs(scope.functions) do
    local is_method = called.name:find("^%.") and outer.kind ~= "module"
    if prefix and scope:function_key(called.name):sub(1, #prefix) == prefix then
      meanings[#meanings + 1] = completion.changed(called, { name = called.name:sub(#prefix + 1) })
    elseif is_method and shapes.may_have_method(outer.shape, called.signature) then
      meanings[#meanings + 1] = completion.changed(called, { name = called.name:sub(2) })
    end
  end
  return meanings
end

---@param scope expr.editor.Scope
---@param source expr.book.Source
---@param at integer The cursor stands before this byte.
---@return expr.Completion[]
function completion.in_source(scope, source, at)
  local text = source.text:sub(1, at - 1) .. completion.PROBE .. source.text:sub(at)
  local code = Code.new(scope, { text = text, template = source.template, parameters = source.parameters })
  local token = code:token_at(at)
  local index = token and token.index
  if not (token and index) or token.declares then return {} end
  local function offer(meanings, first, typed_from, length)
    return completion.offer(meanings, text:sub(typed_from, at - 1), { offset = first, length = length }, code)
  end

  local tilde = open_tag(code, at, token)
  if tilde then
    local rest = source.text:match("^[.:%%" .. LETTERS .. "]*~", at) or ""
    -- That tilde may open the next tag.
    if source.text:find("^[." .. LETTERS .. "]+::", at + #rest) then rest = rest:sub(1, -2) end
    return offer(scope:tags(), tilde, tilde + 1, at - tilde + #rest)
  elseif token.text:find("^%[") and format1.habits(scope.options).brackets_names and token.kind ~= "text" then
    -- A bracket that is still open runs on to the end of the next field, or of the line.
    local rest = source.text:match("^[^][\r\n]*%]", at) or ""
    return offer(words_at(code, index, true), token.offset, token.offset + 1, at - token.offset + #rest)
  elseif token.kind ~= "name" and token.kind ~= "keyword" then
    return {}
  end
  local meanings = code:is_member(index) and members_at(code, index) or words_at(code, index, false)
  return offer(meanings, token.offset, token.offset, token.length - #completion.PROBE)
end

return completion
