-- Rule books: named values, decisions, tables, lists and tests in one file. docs/books.md is the manual.
local core = require("expr.core")
local decisions = require("expr.book.decisions")
local files = require("expr.book.files")
local loader = require("expr.book.loader")
local places = require("expr.book.places")
local tests = require("expr.book.tests")
local unicode = require("expr.unicode")

local books = {}

---@alias expr.Names string|string[]

---@class expr.Step
---@field name string
---@field text string? None if it is undecided.
---@field rule string? The title of the rule that was taken; or of several, with commas.
---@field file string
---@field line integer Of the name; or of its rule or row, if one was taken.

---@class expr.Trace
---@field text string?
---@field error string? Its place and its message.
---@field kind string? The error's.
---@field inputs table<string, string> Those that were read.
---@field steps expr.Step[] In the order in which they were finished.

---Immutable, reusable and re-entrant, as a program is.
---@class expr.Book
---@field package draft expr.book.Draft
---@field package programs table<expr.Names, expr.Program>
---@field package lists table A tree of the lists of names that have been asked for, with their programs at PROGRAM.
local Book = {}
local BOOK_METATABLE = { __index = Book, __name = "expr.book" }

local PROGRAM = {}
local eval = core.program_metatable.__index.eval

---@param place integer
---@param name string
---@param why string
---@param level integer How many calls lie between this one and the host.
local function bad_argument(place, name, why, level)
  error(("bad argument #%d to '%s' (%s)"):format(place, name, why), level + 2)
end

---@param self expr.Book
---@param names expr.Names
---@return expr.Program?, expr.Error?
local function make_program(self, names)
  local draft = self.draft
  for _, name in ipairs(type(names) == "table" and names or { names }) do
    local why = draft:why_not_asked(name --[[@as string]])
    if why then return nil, places.error(places.whole(draft.file), "name", why) end
  end
  return core.book_program(draft.compiled, names)
end

---@param self expr.Book
---@param names string[]
---@param method string
---@return expr.Program?, expr.Error?
local function get_list(self, names, method)
  if #names == 0 and next(names) then bad_argument(1, method, "a list of names expected, got another table", 3) end
  local node = self.lists
  for i = 1, #names do node = node and node[names[i]] end
  if node and node[PROGRAM] then return node[PROGRAM] end
  for i = 1, #names do
    if type(names[i]) ~= "string" then
      bad_argument(1, method, "a name must be a string, not a " .. type(names[i]), 3)
    end
  end
  local program, err = make_program(self, names)
  if not program then return nil, err end
  node = self.lists
  for _, name in ipairs(names) do
    node[name] = node[name] or {}
    node = node[name]
  end
  node[PROGRAM] = program
  return program
end

---@param self expr.Book
---@param names expr.Names
---@param method string
---@return expr.Program?, expr.Error?
local function get(self, names, method)
  local program, err
  if getmetatable(self) ~= BOOK_METATABLE then error(("call it with a colon, as in book:%s(...)"):format(method), 3) end
  if type(names) == "table" then
    program, err = get_list(self, names, method)
  elseif type(names) ~= "string" then
    bad_argument(1, method, "a name or a list of names expected, got " .. type(names), 2)
  else
    program = self.programs[names]
    if not program then program, err = make_program(self, names) end
    self.programs[names] = program
  end
  return program, err
end

---An ordinary program. For a list of names it gives a table of them, which leaves out those that are undecided.
---@param names expr.Names
---@return expr.Program?, expr.Error?
function Book:get(names)
  local program, err = get(self, names, "get")
  if program then return program end
  return nil, err
end

---@param names expr.Names
---@param env expr.Env?
---@return any, expr.Error?
function Book:eval(names, env)
  local programs = self.programs
  local program, err = programs and programs[names], nil ---@type expr.Program?, expr.Error?
  if not program then program, err = get(self, names, "eval") end
  if program then return eval(program, env) end
  return nil, err
end

---@return string[]
function Book:names()
  local names = {}
  for name in pairs(self.draft.names) do names[#names + 1] = name end
  table.sort(names, unicode.comes_before)
  return names
end

---The rules that any call took, in written order, and then [otherwise], whose number is 0.
---@param counts table<integer, integer>
---@return integer[]
local function rules_of_all_calls(counts)
  local rules = {}
  for number in pairs(counts) do rules[#rules + 1] = number end
  table.sort(rules, function(a, b) return a ~= 0 and (b == 0 or a < b) end)
  return rules
end

---@param draft expr.book.Draft
---@param found { name: string, text: string?, decision: integer?, rules: integer[]? }
---@param taken table<integer, table<integer, integer>> How often each decision took each rule.
---@return expr.Step
local function step_of(draft, found, taken)
  local decision, titles = draft.plan.decisions[found.decision], {}
  local rules = decision and decision.parameters and rules_of_all_calls(taken[found.decision]) or found.rules or {}
  local definition = decision and decision.section or draft.names[found.name].definition
  local step = { name = found.name, text = found.text or "(undecided)", file = draft.file, line = definition.line }
  for i, number in ipairs(rules) do
    local title, file, line = decisions.locate_rule(draft, decision, number)
    titles[i] = title
    if #rules == 1 then step.file, step.line = file, line end
  end
  step.rule = titles[1] and table.concat(titles, ", ")
  return step
end

---What was read and decided, in plain tables and strings, for an audit log. Secrets are masked.
---@param names expr.Names
---@param env expr.Env?
---@return expr.Trace
function Book:trace(names, env)
  local program, err = get(self, names, "trace")
  local audit = program and core.audit(program, env) or { error = err, inputs = {}, steps = {} }
  local trace = { text = audit.text, inputs = audit.inputs, steps = {} }
  for i, found in ipairs(audit.steps) do trace.steps[i] = step_of(self.draft, found, audit.taken) end
  err = audit.error
  if err then
    trace.error, trace.kind = ("%s:%d:%d: %s"):format(err.file, err.line, err.column, err.message), err.kind
  end
  return trace
end

---@return expr.TestReport
function Book:run_tests() return tests.run(self.draft, self) end

---@param draft expr.book.Draft
---@return expr.Book?, expr.Error?
function books.from_draft(draft)
  local book = draft.compiled and setmetatable({ draft = draft, programs = {}, lists = {} }, BOOK_METATABLE)
  if book then
    -- Only the checks needed this, and a host may keep a large book for long.
    draft.code = {}
    return book
  end
  for _, problem in ipairs(draft.problems) do
    if problem.severity == "error" then return nil, problem end
  end
  error("a book that is refused has an error")
end

---@param name string
---@param text any
---@param options any
local function check_arguments(name, text, options)
  if type(text) ~= "string" then bad_argument(1, name, "string expected, got " .. type(text), 2) end
  local fault = loader.fault_in(options)
  if fault then bad_argument(2, name, fault, 2) end
end

---@param text string
---@param options expr.Options?
---@return expr.Book?, expr.Error?
function books.from_text(text, options)
  check_arguments("book", text, options)
  return books.from_draft(loader.read(text, options, {}))
end

---@param path string
---@param options expr.Options?
---@return expr.Book?, expr.Error?
function books.from_file(path, options)
  check_arguments("load_book", path, options)
  local bytes, why = files.read(path, loader.limit(options, "book"))
  if not bytes then
    return nil, places.error(places.whole(options and options.name or path), "host", "cannot read the book: " .. why)
  end
  return books.from_draft(loader.read(bytes, options, { file = path, folder = files.folder_of(path) }))
end

---@param text string
---@param options expr.Options
---@return expr.Report
function books.check(text, options)
  check_arguments("check", text, options)
  local draft = loader.read(text, options, { warns = true })
  return { ok = not draft.has_errors, type = "book", problems = draft.problems }
end

return books
