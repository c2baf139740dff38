-- From a book's bytes to what the core compiles, with every problem on the way.
local Draft = require("expr.book.draft")
local core = require("expr.core")
local decisions = require("expr.book.decisions")
local files = require("expr.book.files")
local format1 = require("expr.book.format1")
local places = require("expr.book.places")
local reader = require("expr.book.reader")
local settings = require("expr.book.settings")
local tables = require("expr.book.tables")
local tests = require("expr.book.tests")
local warnings = require("expr.book.warnings")

local loader = {}

local quote = places.quote

-- ---- The host's options

local DEFAULT_LIMITS = { book = 16 * 2 ^ 20, files = 64 * 2 ^ 20 }
local OWN_OPTIONS = { book = true, read = true }

-- In a book, each entry has its own kind.
local FOR_ONE_TEMPLATE = { template = true, escape = true, expressions = true }

---A table to write to, that has all that `original` has or inherits, but for the hidden keys.
---@param original table
---@param hidden table
---@return table
function loader.without(original, hidden)
  local copy = {}
  for key, value in next, original do
    if not hidden[key] then copy[key] = value end
  end
  if not getmetatable(original) then return copy end
  return setmetatable(copy, { __index = function(_, key) return (not hidden[key] or nil) and original[key] end })
end

---@param options expr.Options
---@return expr.Options
function loader.options_for_core(options)
  local own = loader.without(options, OWN_OPTIONS)
  if type(own.limits) == "table" then own.limits = loader.without(own.limits, DEFAULT_LIMITS) end
  return own
end

---@param options expr.Options?
---@param name "book"|"files"
---@return number
function loader.limit(options, name)
  return options and options.limits and options.limits[name] or DEFAULT_LIMITS[name]
end

---What is wrong with the host's options, if anything. That is a mistake in the call, and no problem of the book.
---@param options any
---@return string?
function loader.fault_in(options)
  if options == nil then return nil end
  if type(options) ~= "table" then return "table expected, got " .. type(options) end
  local refusal = places.refusal_of(loader.options_for_core(options))
  if refusal then return refusal end
  for name in pairs(DEFAULT_LIMITS) do
    local limit = loader.limit(options, name)
    if type(limit) ~= "number" or limit < 1 or limit ~= math.floor(limit) then
      return ("limits.%s must be a whole number, 1 or more"):format(name)
    end
  end
  local read = options.read
  if read ~= nil and type(read) ~= "function" and not (getmetatable(read) or {}).__call then
    return "option 'read' must be a function, not a " .. type(read)
  end
  return nil
end

---@param read fun(name: string): string?, string?
---@return expr.book.Opener
local function opener_through(read)
  return function(name)
    local ok, bytes, why = pcall(read, name)
    if ok and type(bytes) == "string" then return bytes end
    if ok and bytes then return nil, ("the option 'read' gave a %s, and no text"):format(type(bytes)) end
    why = ok and why or bytes
    return nil, why and tostring(why) or nil
  end
end

-- ---- Sections

---@param draft expr.book.Draft
---@param section expr.book.Section
local function read_definitions(draft, section)
  for _, entry in ipairs(section.entries) do
    local name, parameters = draft:read_name(entry.key, entry)
    if name and draft:declare({ name = name, parameters = parameters, what = "value", definition = entry }) then
      local form = draft:form_of(entry)
      local source = form and draft:add_entry(entry, form) or draft:add_broken_source()
      draft.plan.sources[source].parameters = parameters
      table.insert(draft.plan.names, { name = name, parameters = parameters, source = source })
    end
  end
end

---@param draft expr.book.Draft
---@param section expr.book.Section
local function read_list(draft, section)
  local name, parameters = draft:read_title(section)
  if parameters then draft:refuse(draft:header(section), "name", "a list has no parameters") end
  local is_new = name and draft:declare({ name = name, what = "list", definition = section })
  local list = #draft:without_repeats(section) == #section.entries and tables.read_list(draft, section) or nil
  if not is_new then return end
  local source = list and draft:add_source({ text = "" }, section) or draft:add_broken_source()
  table.insert(draft.plan.names, { name = name, list = list, source = source })
end

---Gives each [rule] and [otherwise] to the last [decision] or [table] above it.
---@param draft expr.book.Draft
---@return table<expr.book.Section, table<integer, expr.book.Section>> rules From 1, with [otherwise] at 0.
local function gather_rules(draft)
  local rules_of, owner, is_lost = {}, nil, false
  for _, section in ipairs(draft.document.sections) do
    local word, rules = section.word, rules_of[owner]
    if word == "decision" or word == "table" then
      owner, rules_of[section] = section, {}
    elseif not format1.SECTIONS[word] then
      -- It may be a misspelt [decision], whose rules are not at fault.
      if draft:suggest(word, { "decision", "table" }) ~= "" then owner, is_lost = nil, true end
    elseif word ~= "rule" and word ~= "otherwise" or is_lost and not owner then -- luacheck: ignore 542
    elseif not owner or word == "rule" and owner.word == "table" then
      draft:refuse(draft:header(section), "syntax", "this %s needs a [decision NAME] above it%s",
        word == "rule" and "rule" or "[otherwise]", owner and "; a table's rules are its rows" or "")
    elseif word == "rule" then
      rules[#rules + 1] = section
      if rules[0] then
        draft:warn(draft:header(section),
          "this rule is tried before the [otherwise] on line %d; move it up, or start a new [decision]", rules[0].line)
      end
    elseif rules[0] then
      draft:refuse_repeat(section, rules[0], "[otherwise]")
    else
      rules[0] = section
    end
  end
  return rules_of
end

---@param draft expr.book.Draft
local function read_sections(draft)
  local rules_of = gather_rules(draft)
  for _, section in ipairs(draft.document.sections) do
    local word = section.word
    if word == "define" then
      read_definitions(draft, section)
    elseif word == "list" then
      read_list(draft, section)
    elseif rules_of[section] then
      decisions.read(draft, section, rules_of[section])
    elseif not format1.SECTIONS[word] then
      local hint = draft:suggest(word, format1.SECTIONS)
      draft:refuse(draft:header(section), "syntax", "there is no section %s%s", quote(word),
        hint ~= "" and hint or "; the sections are " .. table.concat(format1.SECTIONS, ", "))
    end
  end
  for _, section in ipairs(draft.document.sections) do
    if section.word == "test" then tests.read(draft, section) end
    for _, entry in ipairs(section.word == "inputs" and section.entries or {}) do
      settings.refuse_if_name(draft, entry)
    end
  end
end

-- ---- The core's errors

---What a slip in the book's own form looks like to the core, which sees only an expression.
---@param draft expr.book.Draft
---@param err expr.Error
---@param entry expr.book.Entry
---@return string?
local function advice_for(draft, err, entry)
  local text, key, message = entry.text, entry.key, err.message
  local is_unknown_word = err.kind == "name" and message:find("is not de") and not message:find("did you mean")
  if not err.severity or draft.code[entry].template or err.kind ~= "syntax" and not is_unknown_word then return nil end
  local may_be_text = entry.section.word ~= "table" and key:lower() ~= "when" and #key <= 40
  if text:find("^[#;]", err.offset) then
    return "; a comment needs a line of its own, indented no further than its entry"
  elseif may_be_text and (text:find("^/") or text:find("^%a:\\") or text:find("^https?://")) then
    return ("; for a template, write %s: %s = ..."):format(key, text:find("^http") and "url" or "path")
  elseif may_be_text and text:find("^%a[%a ,.!'\128-\255]*$") and (is_unknown_word or message:find("^expected")) then
    return ("; for plain text, put it in quotes, or write %s: text = ..."):format(key)
  elseif is_unknown_word and not draft.options.dialect and message:find("'variables'") then
    return "; a book is in AutoStore unless its [book] has a line such as dialect = neon"
  end
  return nil
end

---@param draft expr.book.Draft
---@return fun(err: expr.Error, source: integer): expr.Error?
local function locator(draft)
  return function(err, source)
    if err.severity and draft:is_full() and draft.has_errors then return nil end
    local origin = draft.origins[source]
    local place, advice
    if type(origin) == "function" then
      place = origin(err.offset, err.length, source)
    elseif origin.section then
      ---@cast origin expr.book.Entry
      place, advice = draft:text(origin, err.offset, err.length), advice_for(draft, err, origin)
    else
      place = draft:key(origin)
    end
    if err.severity and draft.options.strict then err.severity = "error" end
    if not place or err.severity and not draft:admits(place, err.severity) then return nil end
    return places.move(err, place, advice)
  end
end

---@param draft expr.book.Draft
local function compile(draft)
  draft.plan.warns, draft.plan.locate = draft.warns, locator(draft)
  local compiled, problems, types = core.book(draft.plan, draft.options)
  draft.types = types
  for _, problem in ipairs(problems) do table.insert(draft.problems, problem) end
  draft.compiled = not draft.has_errors and compiled or nil
end

---The book's own come first, by their places, and then each file's in the order in which the files are met.
---@param draft expr.book.Draft
local function sort_problems(draft)
  local problems, ranks = draft.problems, { [draft.file] = 0 }
  for i, problem in ipairs(problems) do ranks[problem], ranks[problem.file] = i, ranks[problem.file] or i end
  table.sort(problems, function(a, b)
    if a.file ~= b.file then return ranks[a.file] < ranks[b.file] end
    if a.line ~= b.line then return a.line < b.line end
    if a.column ~= b.column then return a.column < b.column end
    return ranks[a] < ranks[b]
  end)
  if draft:is_full() then
    table.insert(problems, places.error(places.whole(draft.file), "limit",
      "the check stops here: there are too many problems to list", draft.has_errors and "error" or "warning"))
  end
end

---@param draft expr.book.Draft
---@param bytes string
---@param most number
---@return boolean
local function read_text(draft, bytes, most)
  local whole, options = places.whole(draft.file), draft.options
  if #bytes > most or draft.room < 0 then
    draft:refuse(whole, "limit", "the book is longer than %.0f bytes (limits.%s)",
      math.min(most, draft.room + #bytes), #bytes > most and "book" or "files")
  elseif options.missing == "keep" or options.tags == "text" then
    draft:refuse(whole, "value", "a book cannot be read with %s",
      options.missing == "keep" and 'missing = "keep"' or 'tags = "text"')
  else
    local text, why, line = core.decode(bytes)
    if not text then draft:refuse(places.whole(draft.file, line), "syntax", "%s", why) end
    draft.document = reader.read(text or "")
  end
  return not draft.has_errors
end

-- In bytes: for about 30,000 problems, and 100.
local CHECK_REPORT_SIZE, LOAD_REPORT_SIZE = 2 ^ 25, 2 ^ 17

---@class expr.book.Task
---@field warns boolean? Whether to find every problem, and not just the first.
---@field folder string? The book's, if it may read files there.
---@field file string? What errors call it, if the options do not say.

---@param bytes string
---@param options expr.Options?
---@param task expr.book.Task
---@return expr.book.Draft
function loader.read(bytes, options, task)
  options = options or {}
  local draft = Draft.new(loader.without(loader.options_for_core(options), FOR_ONE_TEMPLATE), {
    file = options.name or task.file or "book", warns = task.warns or options.strict or false,
    document = reader.read(""), report_room = task.warns and CHECK_REPORT_SIZE or LOAD_REPORT_SIZE,
    open = options.read and opener_through(options.read) or task.folder and files.opener(task.folder),
    folder = not options.read and task.folder or "", room = loader.limit(options, "files") - #bytes,
  })
  draft.options.library, draft.options.checks = true, "read"
  if read_text(draft, bytes, loader.limit(options, "book")) and settings.knows_format(draft) then
    for _, mistake in ipairs(draft.document.mistakes) do
      draft:refuse(places.in_book(draft.file, draft.document, mistake.offset, mistake.length), "syntax", "%s",
        mistake.message)
    end
    if settings.read_book(draft) then
      settings.read_inputs(draft)
      read_sections(draft)
      if draft.warns then warnings.review(draft) end
      -- A load gives one error, and what the core says of a faulty text may be only a consequence.
      if task.warns or not draft.has_errors then compile(draft) end
    end
  end
  sort_problems(draft)
  return draft
end

return loader
