-- Tries a book on a file of rows, alone or against an older one. Nothing is kept of a row but counts.
local Tally = require("expr.cli.tally")
local answers = require("expr.cli.answers")
local core = require("expr.core")
local expr = require("expr")
local expr_book = require("expr.book")
local json = require("expr.json")
local rows = require("expr.cli.rows")
local terminal = require("expr.cli.terminal")

local replay = {}

---What one book made of one row.
---@class expr.cli.Result
---@field answers table<string, expr.cli.Answer> Without the names that are undecided.
---@field error expr.Error? From the book.
---@field fault string? Why the book was not asked, or its error in words.
---@field taken table?

---@class expr.cli.Player
---@field program expr.Program
---@field needs expr.cli.Needs
---@field fill (fun(row: expr.cli.Row, env: table): string?)?

---@param draft expr.book.Draft
---@param wanted string[] An old book may lack some of them.
---@return expr.cli.Player
local function player_of(draft, wanted)
  local names = {}
  for _, name in ipairs(wanted) do names[#names + 1] = not draft:why_not_asked(name) and name or nil end
  local program = assert(assert(expr_book.from_draft(draft)):get(names))
  local needs = { options = draft.options, names = program:inputs() }
  for key in pairs(needs.names[1] and draft.inputs or {}) do
    if not key:find("[]", 1, true) then table.insert(needs.names, key) end
  end
  return { program = program, needs = needs }
end

---@param data any
---@param copies table<table, table>
---@return any
local function copy(data, copies)
  if type(data) ~= "table" or copies[data] then return copies[data] or data end
  copies[data] = {}
  for key, member in pairs(data) do copies[data][key] = copy(member, copies) end
  return copies[data]
end

---@param player expr.cli.Player
---@param row expr.cli.Row
---@param shared expr.Env What --set and --inputs give, for every row.
---@return expr.cli.Result
local function play(player, row, shared)
  local env = copy(shared, {})
  local fault = row.fault or player.fill(row, env)
  if fault then return { answers = {}, fault = fault } end
  local audit = core.audit(player.program, env)
  local result = { answers = {}, error = audit.error, fault = audit.error and audit.error.message, taken = audit.taken }
  for _, step in ipairs(audit.error and {} or audit.steps) do
    local value = audit.value[step.name]
    if value ~= nil then result.answers[step.name] = answers.from_audit(step.text, value, true) end
  end
  return result
end

-- ---- Writing

---The columns that a replay adds. Each is a name's answer, or with no name the error.
---@class expr.cli.Column
---@field title string
---@field name string?
---@field is_old boolean

---@param names string[]
---@param has_old boolean
---@return expr.cli.Column[]
local function columns_of(names, has_old)
  local columns, is_taken = {}, {}
  for _, name in ipairs(names) do is_taken[name] = true end
  local function add(title, name, is_old)
    while title ~= name and is_taken[title] do title = title .. "_" end
    columns[#columns + 1], is_taken[title] = { title = title, name = name, is_old = is_old }, true
  end
  for i = 1, #names + 1 do
    if has_old then add("old_" .. (names[i] or "error"), names[i], true) end
    add(names[i] or "error", names[i], false)
  end
  return columns
end

---@alias expr.cli.Writer fun(row: expr.cli.Row, result: expr.cli.Result, old: expr.cli.Result?): string

---@param source expr.cli.Rows
---@param columns expr.cli.Column[]
---@return expr.cli.Writer writer, string header
local function csv_writer(source, columns)
  local width, tags, cells = #source.titles, {}, {}
  for i = 1, width + #columns do
    tags[i], cells[tostring(i)] = ("~C::%d~"):format(i), source.titles[i] or columns[i - width].title
  end
  local limits = { source = 2 ^ 26, memory = 2 ^ 30, steps = 2 ^ 30 }
  local line = table.concat(tags, source.delimiter) .. "\n"
  local template = assert(expr.template(line, { escape = "csv", limits = limits }))
  local keys, env = {}, { C = cells }
  for i = 1, #tags do keys[i] = tostring(i) end
  return function(row, result, old)
    for i = 1, width do cells[keys[i]] = row.cells[i] or "" end
    for i, column in ipairs(columns) do
      local own = column.is_old and old or result
      local answer = own.answers[column.name]
      cells[keys[width + i]] = answer and answer.text or not column.name and own.fault or ""
    end
    return assert(template(env))
  end, assert(template(env))
end

---@param source expr.cli.Rows
---@param columns expr.cli.Column[]
---@return expr.cli.Writer writer, string header
local function json_writer(source, columns)
  return function(row, result, old)
    local object = {}
    for key, member in pairs(row.object or {}) do object[key] = member end
    for i, title in ipairs(row.object and {} or source.titles) do object[title] = row.cells[i] end
    for _, column in ipairs(columns) do
      local own = column.is_old and old or result
      local answer = own.answers[column.name]
      object[column.title] = not column.name and own.fault or nil
      if answer then object[column.title] = answers.for_json(answer) end
    end
    return (next(object) and json.encode(object) or "{}") .. "\n"
  end, ""
end

local ROWS_IN_A_BATCH = 256

---Writes lines in batches. On a terminal, a run of more than a second shows how far it has come.
---@return fun(line: string?) add, fun() finish
local function output()
  local lines, count, started, progress = {}, 0, os.time(), ""
  local is_watched = terminal.is_attached(2)
  local function flush(next_progress)
    if progress ~= "" then io.stderr:write("\r", (" "):rep(#progress), "\r") end
    terminal.write(table.concat(lines))
    io.stderr:write(next_progress)
    lines, progress = {}, next_progress
  end
  return function(line)
    lines[#lines + 1], count = line, count + 1
    if count % ROWS_IN_A_BATCH > 0 then return end
    flush(is_watched and os.time() > started and ("%d rows so far"):format(count) or "")
  end, function() flush("") end
end

---@param draft expr.book.Draft
---@param old_draft expr.book.Draft?
---@param names string[]
---@param request expr.cli.Request
---@param shared expr.Env
---@return boolean ok Whether every row could be answered.
function replay.run(draft, old_draft, names, request, shared)
  local player, old_player = player_of(draft, names), old_draft and player_of(old_draft, names)
  local source = rows.open(request.rows, player.needs)
  player.fill = source.env_maker(player.needs)
  if old_player then old_player.fill = source.env_maker(old_player.needs) end
  local write, header = (request.json and json_writer or csv_writer)(source, columns_of(names, old_player ~= nil))
  local tally, add, finish = Tally.new(draft, names, source.name, old_player ~= nil), output()
  terminal.write(header)
  for row in source.next do
    local result, old = play(player, row, shared), old_player and play(old_player, row, shared)
    tally:count(row, result)
    add((not old or tally:count_changes(old, result)) and write(row, result, old) or nil)
  end
  finish()
  io.stderr:write(tally:summary(), "\n")
  return tally.bad_rows == 0
end

return replay
