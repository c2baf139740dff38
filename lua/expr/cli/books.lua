-- What the command does with a book.
local actions = require("expr.cli.actions")
local answers = require("expr.cli.answers")
local book_files = require("expr.book.files")
local core = require("expr.core")
local expr_book = require("expr.book")
local files = require("expr.cli.files")
local inputs = require("expr.book.inputs")
local json = require("expr.json")
local loader = require("expr.book.loader")
local outcomes = require("expr.cli.outcomes")
local replay = require("expr.cli.replay")
local terminal = require("expr.cli.terminal")

local books = {}

local count_of = outcomes.count_of

-- A large table has many rows that no test takes. `--json` has them all.
local MOST_ROWS_LISTED = 10

---@param path string
---@param options expr.Options
---@param warns boolean?
---@return expr.book.Draft
local function read(path, options, warns)
  local bytes, name = files.read_bytes(path, loader.limit(options, "book"))
  local folder = path ~= "-" and book_files.folder_of(path) or nil
  return loader.read(bytes, options, { warns = warns, file = name, folder = folder })
end

---@param path string
---@param options expr.Options
---@param only_check boolean?
---@return expr.cli.Outcome
local function format(path, options, only_check)
  local bytes, name = files.read_bytes(path, loader.limit(options, "book"))
  local text = #bytes > loader.limit(options, "book") and bytes or files.decode(bytes, name)
  options.name = name
  local tidy, err = require("expr.editor.format").book(text, options)
  if not tidy then return outcomes.of(nil, err) end
  if not only_check then return outcomes.of((tidy:gsub("\n$", ""))) end
  return tidy == text and outcomes.of("ok: tidy") or outcomes.of(nil, actions.untidiness(text, tidy, name, true))
end

---@param draft expr.book.Draft
---@param book expr.Book
---@return expr.cli.Outcome
local function test(draft, book)
  local report, lines, counts = book:run_tests(), {}, {}
  for _, rule in ipairs(report.unreached) do
    counts[rule.decision] = (counts[rule.decision] or 0) + 1
    local line = ("%s:%d: no test takes '%s' of %s"):format(rule.file, rule.line, rule.rule, rule.decision)
    local more = rule.file == draft.file and 0 or counts[rule.decision] - MOST_ROWS_LISTED
    if more > 0 then line = ("%s: nor %s"):format(rule.file, count_of(more, "more row")) end
    lines[more > 1 and #lines or #lines + 1] = core.display(line)
  end
  lines[#lines + 1] = not draft.tests[1] and "ok, but the book has no tests"
    or report.ok and ("ok: %s passed"):format(count_of(report.passed, "test"))
    or ("%s failed, and %d passed"):format(count_of(report.failed, "test"), report.passed)
  for _, failure in ipairs(report.failures) do table.insert(draft.problems, failure) end
  local figures = { passed = report.passed, failed = report.failed, unreached = report.unreached }
  return { ok = report.ok, problems = draft.problems, text = table.concat(lines, "\n"), tests = figures }
end

---Those that a host can ask for, in written order.
---@param draft expr.book.Draft
---@return string[]
local function every_name(draft)
  local names = {}
  for name in pairs(draft.names) do names[#names + 1] = not draft:why_not_asked(name) and name or nil end
  table.sort(names, function(a, b) return draft.names[a].definition.line < draft.names[b].definition.line end)
  return names
end

---Each name is worked out by itself, so that one that fails does not hide the rest. A single one is printed bare, for a
---script. Secrets are shown only to whoever asks for them by name.
---@param book expr.Book
---@param names string[]
---@param request expr.cli.Request
---@param env expr.Env
---@return expr.cli.Outcome
local function answer(book, names, request, env)
  local is_bare, lines, values, problems, is_reported = #request.names == 1, {}, {}, {}, {}
  for _, name in ipairs(names) do
    local program = assert(book:get(name))
    local text, err
    if request.listing then
      text = actions.listing(program)
    elseif request.explain then
      local tree = program:explain(env)
      text, err = tostring(tree), tree.error
    else
      local found = answers.of_one(program, env, request.names[1] ~= nil)
      text, err, values[name] = found.text, found.error, found.text and answers.for_json(found)
      if text and not is_bare then text = ("%s = %s"):format(name, text):gsub("\n", "\n  ") end
    end
    if err and err.kind == "undecided" and not is_bare then text, err = text or name .. " is undecided", nil end
    if err and not is_reported[tostring(err)] then problems[#problems + 1], is_reported[tostring(err)] = err, true end
    lines[#lines + 1] = text
  end
  return {
    ok = not problems[1], problems = problems, values = next(values) and values or json.verbatim("{}"),
    text = lines[1] and table.concat(lines, (request.explain or request.listing) and "\n\n" or "\n"),
  }
end

---@param workbench expr.cli.Workbench
---@param draft expr.book.Draft
---@param assignment string
local function set(workbench, draft, assignment)
  local path, types = workbench:set(assignment, draft.options), draft.options.types
  local name, why = table.concat(path, path.is_tag and "::" or "."), nil
  if not path.is_tag and draft.names[path[1]] then
    why = "is a name of the book, so --set does not change it"
  elseif types and not inputs.declared(types, path) then
    local declared = {}
    for key in pairs(draft.inputs) do declared[#declared + 1] = key end
    why = "is not among the book's inputs" .. draft:suggest(name, declared)
  end
  if why then terminal.report(core.display(("lua-expr: %s %s"):format(name, why)), "warning") end
end

---@param workbench expr.cli.Workbench
---@param request expr.cli.Request
---@return expr.cli.Outcome
function books.run(workbench, request)
  if request.format then return format(request.book, workbench.options, request.check) end
  local draft = read(request.book, workbench.options, request.check)
  local book = expr_book.from_draft(draft)
  if not book then return { ok = false, problems = draft.problems } end
  if request.test then return test(draft, book) end
  local names = request.names[1] and request.names or every_name(draft)
  for _, name in ipairs(request.names) do
    local _, err = book:get(name)
    if err then return outcomes.of(nil, err) end
  end
  if request.check then
    local figures = count_of(#book:names(), "name") .. ", " .. count_of(#draft.tests, "test")
    return { ok = true, problems = draft.problems, text = "ok: " .. figures }
  end

  for _, assignment in ipairs(request.set) do set(workbench, draft, assignment) end
  if not request.rows then return answer(book, names, request, workbench.env) end
  local old = request.against and read(request.against, workbench.options)
  if old and not old.compiled then return { ok = false, problems = old.problems } end
  for _, name in ipairs(old and names or {}) do
    if old and not old.names[name] then
      terminal.report(("lua-expr: %s has no '%s', so that counts as undecided"):format(old.file, name), "warning")
    end
  end
  return { ok = replay.run(draft, old, names, request, workbench.env), problems = {} }
end

return books
