-- A book's own [test] sections: reading them, and running them.
local core = require("expr.core")
local decisions = require("expr.book.decisions")
local format1 = require("expr.book.format1")
local inputs = require("expr.book.inputs")
local json = require("expr.json")
local numerals = require("expr.numerals")
local places = require("expr.book.places")
local reader = require("expr.book.reader")
local settings = require("expr.book.settings")

local tests = {}

local quote = places.quote

---@class expr.book.Test
---@field section expr.book.Section
---@field env table
---@field expectations { name: string, entry: expr.book.Entry }[]

---@class expr.TestReport
---@field ok boolean
---@field passed integer How many tests.
---@field failed integer
---@field failures expr.Error[] One for each `expect` that does not hold, at its line.
---@field unreached expr.RuleCount[] The rules and rows that no test took.

-- ---- Reading

---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param path expr.book.Path
---@return any value nil if it is refused.
local function read_value(draft, entry, path)
  local text, options = entry.text, draft.options
  local declared = inputs.declared(options.types, path)
  if options.types and not declared then
    draft:warn(draft:key(entry), "%s is not among the declared inputs, so nothing reads it", quote(entry.key))
  end
  if path.is_tag then return text end
  local is_json = (not declared or declared == "any" or declared == "any?") and text:find("^[[{]")
  local value, why = inputs.read(text, is_json and {} or declared, options)
  if why then draft:refuse(draft:text(entry), "value", "cannot read this as %s: %s", quote(entry.key), why) end
  return value
end

---@param draft expr.book.Draft
---@param test expr.book.Test
---@param entry expr.book.Entry
---@param given table<string, expr.book.Entry> The inputs so far, and the records around them, by their paths.
---@return nil
local function read_input(draft, test, entry, given)
  local path = draft:require_no_kind(entry) and settings.path_of(draft, entry)
  if not path or settings.refuse_if_name(draft, entry) then return end
  local earlier = given[table.concat(path, "\n")]
  if earlier then return draft:refuse_repeat(entry, earlier, entry.key) end
  for length = 1, #path do given[table.concat(path, "\n", 1, length)] = entry end
  local why = inputs.put(test.env, path, read_value(draft, entry, path))
  if why then draft:refuse(draft:key(entry), "value", "cannot set %s: %s", quote(entry.key), why) end
end

---@param draft expr.book.Draft
---@param test expr.book.Test
---@param entry expr.book.Entry
---@param written string
---@return nil
local function read_expectation(draft, test, entry, written)
  local name = draft:read_name(written, entry)
  local why = name and draft:why_not_asked(name)
  if why then return draft:refuse(draft:key(entry), "name", "%s", why) end
  if entry.kind and entry.kind ~= "error" then
    return draft:refuse(draft:kind(entry), "syntax", "the only kind for 'expect' is 'error'")
  end
  table.insert(test.expectations, { name = name, entry = entry })
end

---@param draft expr.book.Draft One that has all its names.
---@param section expr.book.Section
function tests.read(draft, section)
  local test, given, expects = { section = section, env = {}, expectations = {} }, {}, false
  for _, entry in ipairs(section.entries) do
    local word, rest = reader.split_key(entry)
    if word == "expect" and rest then
      expects = true
      read_expectation(draft, test, entry, rest)
    else
      read_input(draft, test, entry, given)
    end
  end
  if not expects then draft:warn(draft:header(section), "this test has no 'expect', so it cannot fail") end
  table.insert(draft.tests, test)
end

-- ---- Running

---@param a any
---@param b any
---@return boolean
local function is_same_data(a, b)
  if type(a) ~= "table" or type(b) ~= "table" then return a == b end
  for key, member in pairs(a) do
    if not is_same_data(member, b[key]) then return false end
  end
  for key in pairs(b) do
    if a[key] == nil then return false end
  end
  return true
end

---Numbers are compared as the dialect prints them: with all of Neon's digits, and without a float's last noise.
---@param text string
---@param value number
---@param printed string
---@param options expr.Options
---@return boolean
local function is_number(text, value, printed, options)
  local number = inputs.read_number(text, options)
  local wanted = numerals.normal(number and numerals.write(number) or text)
  return wanted ~= nil and wanted == numerals.normal(printed)
    or number == value and not format1.habits(options).has_decimals
end

---Whether the text, read as the value's type, is the value.
---@param text string
---@param value any
---@param printed string
---@param options expr.Options
---@return boolean
local function holds(text, value, printed, options)
  if type(value) == "string" then return value == text or value == text:match('^"(.*)"$') end
  if type(value) == "boolean" then return value == format1.BOOLEANS[text:lower()] end
  if type(value) == "number" then return is_number(text, value, printed, options) end
  if value == core.null then return text == "" or text:lower() == "null" or text:lower() == "nil" end
  return text == printed or is_same_data(json.decode(text), value)
end

local ERROR_KINDS = {
  syntax = true, name = true, type = true, value = true, limit = true, host = true, exception = true, undecided = true,
}

---A word that is a kind means only that kind: "value" is in too many messages.
---@param text string
---@param err expr.Error
---@return boolean
local function is_error(text, err)
  if ERROR_KINDS[text:lower()] then return err.kind == text:lower() end
  return err.message:find(text, 1, true) ~= nil or err.exception == text
end

---@param draft expr.book.Draft
---@param program expr.Program
---@param test expr.book.Test
---@param expectation { name: string, entry: expr.book.Entry }
---@param taken table
---@return expr.Error?
local function try(draft, program, test, expectation, taken)
  local entry, audit = expectation.entry, core.audit(program, test.env)
  local err = audit.error
  decisions.add_taken(taken, audit.taken)
  if entry.kind and err and is_error(entry.text, err) then return nil end
  if not entry.kind and not err then
    -- The audit's text masks a secret, and so it is the one for the message.
    local is_masked = type(audit.value) == "number" and not numerals.normal(audit.text)
    if holds(entry.text, audit.value, is_masked and program:text(test.env) or audit.text, draft.options) then
      return nil
    end
  end
  local wanted = (entry.kind and "the error " or "") .. quote(entry.text, 200)
  local found = err and ("fails (%s) at %s:%d, %s"):format(err.kind, err.file, err.line, err.message)
    or "is " .. quote(audit.text, 200)
  local failure = places.error(draft:text(entry), "value",
    ("in %s: expected %s, but %s %s"):format(places.label(test.section), wanted, expectation.name, found))
  failure.cause = err
  return failure
end

---@param draft expr.book.Draft
---@param book expr.Book
---@return expr.TestReport
function tests.run(draft, book)
  local report, taken = { passed = 0, failed = 0, failures = {}, unreached = {} }, {}
  for _, test in ipairs(draft.tests) do
    local failures, count = report.failures, #report.failures
    for _, expectation in ipairs(test.expectations) do
      local program, err = book:get(expectation.name)
      failures[#failures + 1] = err or try(draft, program --[[@as expr.Program]], test, expectation, taken)
    end
    local outcome = #failures == count and "passed" or "failed"
    report[outcome] = report[outcome] + 1
  end
  decisions.each_rule(draft, taken, function(rule, count)
    if count == 0 then table.insert(report.unreached, rule) end
  end)
  report.ok = report.failed == 0
  return report
end

return tests
