-- What is valid in a book's text, but probably not what was meant. The core warns of the expressions themselves.
local core = require("expr.core")
local format1 = require("expr.book.format1")
local places = require("expr.book.places")

local warnings = {}

local quote = places.quote

-- ---- Text that is taken as it stands

---@param line string Without its indent.
---@param template string?
---@return string?
local function lookalike(line, template)
  if line:find("^[#;]") then return "a comment" end
  local word = line:match("^%[[ \t]*(%a+)[] \t]")
  if word and line:find("%]$") and format1.SECTIONS[word:lower()] then return "a section" end
  local is_markup = template == "html" or template == "json"
  local key = line:match(is_markup and "^([^=]*) =" or "^([^=]*)=") or ""
  key = #key < 100 and key:gsub("^[Ee]xpect +", ""):gsub(":[ \t]+%a+%??", "") or ""
  return key:find("^[%a_][%w_.:]*[ \t]*$") and "an entry" or nil
end

---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param what string
local function review_continuation(draft, entry, what)
  for _, piece in ipairs(entry.pieces or {}) do
    local indent, line = entry.text:sub(piece.at, piece.at + piece.length - 1):match("^([ \t]*)(.*)$")
    local likeness = piece.line > entry.line and lookalike(line, entry.kind)
    if likeness then
      draft:warn(draft:text(entry, piece.at + #indent, #line), "this looks like %s, but it is indented, and so it is "
        .. "part of %s; if that is not meant, indent it no further than %s", likeness, what, quote(entry.key))
    end
  end
end

-- The templates whose own language has no use for quotes around the whole, or for braces around a word.
local IS_PLAIN = { text = true, path = true, url = true, line = true }

---@param draft expr.book.Draft
---@param entry expr.book.Entry
local function review_template(draft, entry)
  review_continuation(draft, entry, "the template")
  local kind, first_line = entry.kind, entry.text:match("^[^\n]*")
  local remark = first_line:match((kind == "path" or kind == "url") and "[^ \t][ \t]+()[#;]"
    or kind == "shell" and "[^ \t][ \t]+()#" or "[^ \t][ \t]+()[#;][ \t]+%a")
  if remark and not first_line:find("^[^{]*}}", remark) then
    draft:warn(draft:text(entry, remark, #first_line - remark + 1),
      "this looks like a comment, but it is part of the template; a comment needs a line of its own")
  end
  if not IS_PLAIN[kind] then return end
  if entry.text:find('^"[^"]*"$') and (kind == "path" or kind == "url") then
    draft:warn(draft:text(entry), "a template needs no quotes; these become part of the %s", kind)
  end
  for at, word in (" " .. entry.text):gmatch("()[^{]{([%w_]+)}") do
    if draft.names[word] or draft.inputs[word] then
      draft:warn(draft:text(entry, at --[[@as integer]], #word + 2),
        "this is plain text; for the value, write {{ %s }}", word)
    end
  end
end

---A blank line ends a template, so the next paragraph of a letter is taken for an entry if it has an `=`.
---@param draft expr.book.Draft
---@param template expr.book.Entry
---@param following expr.book.Entry?
local function review_following(draft, template, following)
  local starts = draft.document.starts
  if following and following.offset - starts[following.line] > template.offset - starts[template.line] then
    draft:warn(draft:key(following), "this is a new entry, since a blank line has ended the template %s; indent it no "
      .. 'further, or write {{ "" }} on the blank line', quote(template.key))
  end
end

-- ---- Names that are nearly alike

local LONGEST_NAME = 48

---Two names are one slip apart if they share a key: the name itself, or the name less one letter. So all pairs are
---found in linear time. Names that differ in a digit or in a word of one letter, as `rate_a` does, are a series; and
---those that differ in their first letter, as `height` does, are other words.
---@param name string
---@return string[]
local function keys_of(name)
  local lower = name:lower()
  local plain, place = lower:gsub("[_ ]", ""), 0
  local keys = { plain }
  for word in (#name <= LONGEST_NAME and lower or ""):gmatch("[^_ ]+") do
    for letter in word:gmatch(".") do
      place = place + 1
      if #word > 1 and place > 1 and letter:find("%a") then
        keys[#keys + 1] = plain:sub(1, place - 1) .. plain:sub(place + 1)
      end
    end
  end
  return keys
end

---Of two names that share a key: whether one is likely to be a slip for the other. A plural, as in `prices` and
---`price`, is how a table and its output are named.
---@param a string
---@param b string
---@param are_rivals boolean? Whether one stands where the other is wanted.
---@return boolean
local function is_slip(a, b, are_rivals)
  local x, y = a:lower():gsub("[_ ]", ""), b:lower():gsub("[_ ]", "")
  if x == y then return a ~= b and not a:find("%d[_ ]%d") and not b:find("%d[_ ]%d") end
  if #x > #y then x, y = y, x end
  if not are_rivals and (y == x .. "s" or #y < 5) or #y < 3 then return false end
  local first, last = 1, #x
  while x:byte(first) == y:byte(first) do first = first + 1 end
  while last > first and x:byte(last) == y:byte(last) do last = last - 1 end
  return #x < #y or last == first or last == first + 1 and x:sub(first, last) == y:sub(first, last):reverse()
end

---@class expr.book.Neighbours
---@field [string] expr.book.Name[] The first few names that have each key.

local MOST_NEIGHBOURS = 4

---@param neighbours expr.book.Neighbours
---@param name string
---@param is_rival fun(other: expr.book.Name): boolean
---@return expr.book.Name?
local function find_neighbour(neighbours, name, is_rival)
  for _, key in ipairs(keys_of(name)) do
    for _, other in ipairs(neighbours[key] or {}) do
      if is_slip(name, other.name, is_rival(other)) then return other end
    end
  end
  return nil
end

---Two outputs of one decision are rivals if no rule has both.
---@param a expr.book.Name
---@param b expr.book.Name
---@return boolean? nil if they are not outputs of one decision.
local function are_rivals(a, b)
  if not a.output or not b.output or a.decision ~= b.decision then return nil end
  for rule in pairs(a.output.sources) do
    if b.output.sources[rule] then return false end
  end
  return not (a.output.column and b.output.column)
end

---@param draft expr.book.Draft
---@return expr.book.Neighbours
local function review_names(draft)
  local names, neighbours = {}, {}
  for _, name in pairs(draft.names) do names[#names + 1] = name end
  table.sort(names, function(a, b) return a.definition.line < b.definition.line end)
  for _, name in ipairs(names) do
    local other = find_neighbour(neighbours, name.name, function(rival) return are_rivals(name, rival) or false end)
    if other and are_rivals(name, other) ~= false then
      draft:warn(draft:key(name.definition), "%s is nearly %s, on line %d; if both are meant, make them less alike",
        quote(name.name), quote(other.name), other.definition.line)
    end
    for _, key in ipairs(keys_of(name.name)) do
      neighbours[key] = neighbours[key] or {}
      if #neighbours[key] < MOST_NEIGHBOURS then table.insert(neighbours[key], name) end
    end
  end
  return neighbours
end

-- ---- Expressions

---@class expr.book.Token: expr.Token
---@field text string

---The options that tell how a source is spelt. The rest would be read again for each entry, at the cost of their size.
---@param draft expr.book.Draft
---@return expr.Options
local function spelling_of(draft) return { dialect = draft.options.dialect, variables = true } end

---@param draft expr.book.Draft
---@param source expr.book.Source
---@param tokens expr.book.Token[]
---@return table<string, boolean> words Those that are no input: parameters, and what a LET or a loop may name.
local function local_words(draft, source, tokens)
  local words = {}
  for _, parameter in ipairs(source.parameters or {}) do words[parameter] = true end
  for i = 2, format1.habits(draft.options).has_paths and #tokens - 1 or 0 do
    local before, after = tokens[i - 1].text, tokens[i + 1].text
    if before == "LET" or before == "," and after == "," then words[tokens[i].text] = true end
  end
  return words
end

---With no declared inputs, any word that is no name of the book is read from the env, and so a slip goes unnoticed.
---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param source expr.book.Source
---@param tokens expr.book.Token[]
---@param neighbours expr.book.Neighbours
local function review_words(draft, entry, source, tokens, neighbours)
  local is_local = local_words(draft, source, tokens)
  for i, token in ipairs(tokens) do
    local word = token.text:match("^%[(.*)%]$") or token.text
    local before, after = tokens[i - 1] and tokens[i - 1].text, tokens[i + 1] and tokens[i + 1].text
    if token.kind == "name" and not draft.names[word] and not is_local[word] and before ~= "." and after ~= "(" then
      local section = entry.section.word
      local other = find_neighbour(neighbours, word, function() return false end)
      if other and other.definition ~= entry then
        draft:warn(draft:text(entry, token.offset, token.length),
          "%s is read as an input, but it is nearly the name %s; mend it, or declare it in [inputs]", quote(word),
          quote(other.name))
      elseif word == entry.text and (section == "rule" or section == "otherwise") and entry.key:lower() ~= "when" then
        local program = core.compile(word, spelling_of(draft))
        if program and program:inputs()[1] then
          draft:warn(draft:text(entry), '%s is read as an input; for the word itself write "%s", or else declare it in '
            .. "[inputs]", quote(word), places.shorten(word))
        end
      end
    end
  end
end

---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param source expr.book.Source
---@param neighbours expr.book.Neighbours
---@return nil
local function review_expression(draft, entry, source, neighbours)
  local text, options = source.text, draft.options
  if text:find("^0%d+$") then
    return draft:warn(draft:text(entry), 'this is the number %s; to keep its zeros, write "%s"',
      places.shorten(text:match("^0*(%d.*)$")), places.shorten(text))
  end
  local at, word = text:match('^"[^"{]*(){{ *([%a_][%w_]*)[^"]*"$')
  if at and (draft.names[word] or draft.inputs[word]) then
    draft:warn(draft:text(entry, at, 2), "{{ }} works only in a template; drop the quotes, and write %s: text = ...",
      places.shorten(entry.key))
  end
  local reads_any_word = not options.types and (options.variables or (options.dialect or "autostore") ~= "autostore")
  if not reads_any_word and not text:find("%d%d%d%d%-%d%d%-%d%d") then return end
  local tokens = core.tokens(text, spelling_of(draft)) or {}
  for _, token in ipairs(tokens) do
    token.text = text:sub(token.offset, token.offset + token.length - 1)
    local date = token.kind == "number" and text:match("^%d%d%d%d%-%d%d%-%d%d%f[%D]", token.offset)
    if date and draft.is_bare_date(date) then
      draft:warn(draft:text(entry, token.offset, #date), 'this is worked out as a sum; for a date, write "%s"', date)
    end
  end
  if reads_any_word then review_words(draft, entry, source, tokens, neighbours) end
end

---@param draft expr.book.Draft One that has been read whole.
function warnings.review(draft)
  local neighbours = review_names(draft)
  for _, section in ipairs(draft.document.sections) do
    if section.word == "rule" and section.title:lower() == "otherwise" then
      draft:warn(draft:header(section), "this is an ordinary rule; the one for when no other holds is [otherwise]")
    end
    for i, entry in ipairs(section.entries) do
      local source = draft.code[entry]
      if source and source.template then
        review_template(draft, entry)
        review_following(draft, entry, section.entries[i + 1])
      elseif source then
        review_expression(draft, entry, source, neighbours)
      elseif section.word == "test" then
        review_continuation(draft, entry, "the text")
      end
    end
  end
end

return warnings
