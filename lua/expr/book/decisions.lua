-- The sections [decision], [rule] and [otherwise], and what a [table] shares with them.
local format1 = require("expr.book.format1")
local places = require("expr.book.places")
local reader = require("expr.book.reader")
local tables = require("expr.book.tables")

local decisions = {}

local quote = places.quote

---@class expr.book.Output
---@field name string
---@field sources table<integer, integer> By the number of a rule; 0 is [otherwise].
---@field entry expr.book.Entry The first that gives it.
---@field type string?
---@field template string?
---@field column integer?
---@field formulas integer[]?

---@class expr.book.Decision
---@field name string
---@field parameters string[]?
---@field source integer
---@field policy string
---@field order string[]?
---@field rules { title: string, when: integer }[]?
---@field table userdata?
---@field subjects integer[]?
---@field otherwise boolean?
---@field outputs expr.book.Output[]
---@field value expr.book.Output? The one that is called `value`.
---@field section expr.book.Section
---@field sections table<integer, expr.book.Section> Those of its rules, by their numbers.
---@field file string? A table's.
---@field row_count integer?
---@field locate_row (fun(row: integer): string, string, integer)? Its title, its file and its line.

---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@param entry expr.book.Entry
local function read_policy(draft, decision, entry)
  local text = draft:setting(entry)
  if text and format1.POLICIES[text:lower()] then
    decision.policy = text:lower()
  elseif text then
    local hint = draft:suggest(text, format1.POLICIES)
    draft:refuse(draft:text(entry), "value", "%s is no policy%s", quote(text),
      hint ~= "" and hint or "; the policies are " .. table.concat(format1.POLICIES, ", "))
  end
end

---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@param entry expr.book.Entry
---@return nil
local function read_order(draft, decision, entry)
  if decision.policy ~= "priority" and decision.policy ~= "all" then
    return draft:refuse(draft:key(entry), "value", "order is only for policy = priority, or all")
  end
  local items, starts = reader.items(entry.text)
  if not items or not items[1] then
    return draft:refuse(draft:text(entry), "syntax", "%s", items and "order lists nothing" or starts)
  end
  local is_listed = {}
  for i, item in ipairs(items) do
    if is_listed[item] then
      draft:refuse(draft:text(entry, starts[i], #item), "value", "order lists %s twice", quote(item))
    end
    is_listed[item] = true
  end
  decision.order = draft:require_no_kind(entry) and items or nil
end

---Reads `policy` and `order`, and gives the section's other entries.
---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@return expr.book.Entry[]
local function read_settings(draft, decision)
  local given, others = {}, {}
  for _, entry in ipairs(draft:without_repeats(decision.section)) do
    local key = entry.key:lower()
    if key == "policy" or key == "order" then given[key] = entry else others[#others + 1] = entry end
  end
  local problem_count, otherwise = #draft.problems, decision.sections[0]
  if given.policy then read_policy(draft, decision, given.policy) end
  if #draft.problems > problem_count then return others end
  if given.order then read_order(draft, decision, given.order) end
  if decision.policy == "priority" and not decision.order then
    decision.policy = "unique"
    if not given.order then
      draft:refuse(draft:text(given.policy), "value", "policy = priority needs order = a, b, c")
    end
  end
  decision.otherwise = otherwise and format1.POLICIES_OF_ONE_RULE[decision.policy]
  if otherwise and not decision.otherwise then
    draft:refuse(draft:header(otherwise), "syntax",
      "[otherwise] is only for a policy that takes one rule, and not for %s", decision.policy)
    decision.sections[0] = nil
  end
  return others
end

---An output has one kind. A type need be written only once, but an escape each time, since it changes how the text is
---read. A table's column of plain values goes with an [otherwise] that is `text`.
---@param output expr.book.Output
---@param form { type: string?, template: string? }
---@param is_column boolean
---@return boolean
local function kinds_agree(output, form, is_column)
  if is_column and not output.template and form.template == "text" then return (output.type or "string") == "string" end
  return output.template == form.template and (not output.type or not form.type or output.type == form.type)
end

---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@param name string
---@return expr.book.Output?
local function find_output(draft, decision, name)
  if name:lower() == "value" then return decision.value end
  local known = draft.names[name]
  return known and known.decision == decision and known.output or nil
end

-- A table's [otherwise] may repeat these kinds of its columns, and is then an expression as ever.
local ONLY_FOR_COLUMNS = { formula = true, date = true, version = true }

---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@param number integer Of the rule.
---@param entry expr.book.Entry
---@return nil
local function read_output(draft, decision, number, entry)
  local name, parameters = draft:read_name(entry.key, entry)
  if not name then return end
  if parameters then
    draft:refuse(draft:key(entry), "name", "an output has no parameters of its own; it takes those of its decision")
  end
  local output = find_output(draft, decision, name)
  local repeats_column = output and output.column and entry.kind == output.entry.kind and ONLY_FOR_COLUMNS[entry.kind]
  local form = repeats_column and {} or draft:form_of(entry)
  if not output then
    output = draft:add_output(decision, name, entry)
    if not output then return end
    output.template = form and form.template
  elseif output.sources[number] then
    -- An earlier one that was refused has no place, and has its own error.
    local earlier = draft.origins[output.sources[number]]
    if type(earlier) == "table" then draft:refuse_repeat(entry, earlier, name) end
    return
  elseif form and not kinds_agree(output, form, output.entry.section.word == "table") then
    local function named(kind) return kind and "the kind " .. quote(kind) or "no kind" end
    form = draft:refuse(draft:kind(entry), "type", "%s has %s here and %s on line %d; give it one kind in all rules",
      quote(name), named(entry.kind), named(output.template or output.type), output.entry.line)
  end
  output.type = output.type or form and form.type
  output.sources[number] = form and draft:add_entry(entry, form) or draft:add_broken_source()
end

---@param draft expr.book.Draft
---@param section expr.book.Section
---@return nil
local function refuse_for_no_when(draft, section)
  for _, entry in ipairs(section.entries) do
    if draft:suggest(entry.key, { "when" }) ~= "" or entry.key:lower() == "if" then
      return draft:refuse(draft:key(entry), "syntax", "%s has no 'when'; is %s meant for it?", places.label(section),
        quote(entry.key))
    end
  end
  draft:refuse(draft:header(section), "syntax", "%s has no 'when'; a rule that always holds is [otherwise]",
    places.label(section))
end

---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@param number integer
local function read_rule(draft, decision, number)
  local section, when = decision.sections[number], nil
  for _, entry in ipairs(section.entries) do
    if entry.key:lower() ~= "when" then
      read_output(draft, decision, number, entry)
    elseif number == 0 then
      draft:refuse(draft:key(entry), "syntax", "[otherwise] has no 'when': it is taken if no rule holds")
    elseif when then
      draft:refuse(draft:key(entry), "syntax", "'when' is given twice; join the two conditions in one")
    else
      when = entry
    end
  end
  if number == 0 then return end
  if section.title == "" then
    draft:refuse(draft:header(section), "syntax", "a rule needs a title, as in [rule large]")
  end
  if not when then refuse_for_no_when(draft, section) end
  local is_sound = when and (when.kind == "boolean" or draft:require_no_kind(when))
  local source = when and is_sound and draft:add_entry(when, { type = when.kind }) or draft:add_broken_source()
  decision.rules[number] = { title = section.title, when = source }
end

---What can be settled only once all the rules are read.
---@param draft expr.book.Draft
---@param decision expr.book.Decision
local function finish(draft, decision)
  for _, output in ipairs(decision.outputs) do
    -- A column that is given with no kind holds strings, but its [otherwise] may give anything.
    local has_kind = not output.column or output.entry.kind
    for _, number in pairs(output.sources) do
      local source = draft.plan.sources[number]
      if has_kind and not source.template then source.type = source.type or output.type end
    end
  end
  local value = decision.value
  if not value then return end
  if decision.section.word == "table" and value.entry.section.word == "otherwise" then
    draft:refuse(draft:key(value.entry), "syntax", "either every rule has 'value' or none has, and the table's rows "
      .. "have none; add give value = COLUMN")
  end
  for number = decision.sections[0] and 0 or 1, #decision.sections do
    if not value.sources[number] then
      draft:refuse(draft:header(decision.sections[number]), "syntax",
        "either every rule has 'value' or none has; this one has none, and line %d has one", value.entry.line)
    end
  end
end

---@param draft expr.book.Draft
---@param section expr.book.Section A [decision] or a [table].
---@param sections table<integer, expr.book.Section> Its rules from 1, and [otherwise] at 0.
function decisions.read(draft, section, sections)
  local name, parameters = draft:read_title(section)
  local decision = { ---@type expr.book.Decision
    name = name or "", parameters = parameters, source = draft:add_source({ text = "" }, section), policy = "first",
    outputs = {}, section = section, sections = sections,
  }
  local is_new = name and draft:declare({
    name = name, parameters = parameters, what = section.word, definition = section, decision = decision,
  })
  local first_source, entries = #draft.origins + 1, read_settings(draft, decision)
  if section.word == "table" then
    tables.read_table(draft, section, entries, decision)
  else
    for _, entry in ipairs(entries) do
      draft:refuse(draft:key(entry), "name", "a decision has only policy and order%s",
        draft:suggest(entry.key, { "policy", "order" }):match(".+") or "; is a [rule TITLE] missing above this line?")
    end
  end
  if not decision.table then decision.rules, decision.subjects = {}, nil end
  for number = 1, #sections do read_rule(draft, decision, number) end
  if sections[0] then read_rule(draft, decision, 0) end
  finish(draft, decision)
  for number = first_source, parameters and #draft.origins or 0 do
    draft.plan.sources[number].parameters = parameters
  end

  if is_new and (decision.table or section.word == "decision") then
    table.insert(draft.plan.decisions, decision)
    return
  end
  -- The core gets only the names of what could not be read, so that those who use them get no errors.
  local lost = { is_new and name or nil }
  for _, output in ipairs(decision.outputs) do lost[#lost + 1] = output ~= decision.value and output.name or nil end
  for _, each in ipairs(lost) do
    table.insert(draft.plan.names, { name = each, parameters = parameters, source = draft:add_broken_source() })
  end
end

---The title of a rule or a row, and where it is.
---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@param number integer
---@return string title, string file, integer line
function decisions.locate_rule(draft, decision, number)
  if number > 0 and decision.locate_row then return decision.locate_row(number) end
  local section = decision.sections[number]
  return number == 0 and "otherwise" or section.title, draft.file, section.line
end

---@class expr.RuleCount
---@field decision string
---@field rule string Its title.
---@field file string
---@field line integer

---Calls `visit` for each rule and row of the book, in written order, with how often it was taken.
---@param draft expr.book.Draft
---@param taken table<integer, table<integer, integer>> By decision and rule.
---@param visit fun(rule: expr.RuleCount, count: integer)
function decisions.each_rule(draft, taken, visit)
  for index, decision in ipairs(draft.plan.decisions) do
    local counts, last = taken[index] or {}, decision.row_count or #decision.rules
    for place = 1, decision.otherwise and last + 1 or last do
      local number = place % (last + 1)
      local title, file, line = decisions.locate_rule(draft, decision, number)
      visit({ decision = decision.name, rule = title, file = file, line = line }, counts[number] or 0)
    end
  end
end

---Adds the counts of one evaluation to those so far.
---@param total table<integer, table<integer, integer>>
---@param taken table<integer, table<integer, integer>>
function decisions.add_taken(total, taken)
  for decision, counts in pairs(taken) do
    total[decision] = total[decision] or {}
    for rule, count in pairs(counts) do total[decision][rule] = (total[decision][rule] or 0) + count end
  end
end

return decisions
