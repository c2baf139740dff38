-- What came of a source, a list of rules or a book, and how that is shown to a person or to a program.
local json = require("expr.json")
local terminal = require("expr.cli.terminal")

local outcomes = {}

---@class expr.cli.Outcome
---@field ok boolean
---@field problems expr.Error[]
---@field text string? For standard output, without the last line end.
---@field type string? From a check of one source.
---@field matches expr.cli.NumberedRule[]? From a list of rules.
---@field values table<string, any>? From a book, by name.
---@field tests { passed: integer, failed: integer, unreached: expr.RuleCount[] }? From a book's tests.

local PROBLEM_FIELDS = { "kind", "message", "line", "column", "offset", "length", "exception", "rule", "entry" }

---@param count integer
---@param noun string
---@return string
function outcomes.count_of(count, noun) return ("%d %s%s"):format(count, noun, count == 1 and "" or "s") end

---For a call that gave a text, an error or both.
---@param text string?
---@param err expr.Error?
---@return expr.cli.Outcome
function outcomes.of(text, err)
  return { ok = not err, problems = { err }, text = text }
end

---A problem's line and column count from the start of its rule, so they must not pass for a place in the file.
---@param problem expr.Error
---@param name string
---@return string
local function report_of(problem, name)
  local report = tostring(problem)
  if not problem.rule or problem.file then return report end
  return ("%s: rule %d%s"):format(name, problem.rule, report:match(":%d+:%d+: .*"))
end

---@param outcome expr.cli.Outcome
---@param name string
local function show_as_text(outcome, name)
  -- The last word is the answer, or else what went wrong.
  if outcome.text and not outcome.ok then terminal.print(outcome.text) end
  for _, problem in ipairs(outcome.problems) do terminal.report(report_of(problem, name), problem.severity) end
  if outcome.text and outcome.ok then terminal.print(outcome.text) end
end

---@param outcome expr.cli.Outcome
---@param name string
local function show_as_json(outcome, name)
  local problems = {}
  for i, problem in ipairs(outcome.problems) do
    problems[i] = { file = problem.file or name, severity = problem.severity or "error" }
    for _, field in ipairs(PROBLEM_FIELDS) do problems[i][field] = problem[field] end
  end
  terminal.print(json.encode({
    ok = outcome.ok, problems = problems, text = outcome.text, type = outcome.type, matches = outcome.matches,
    values = outcome.values, tests = outcome.tests,
  }))
end

---@param outcome expr.cli.Outcome
---@param name string Of the source or the list.
---@param as_json boolean?
function outcomes.show(outcome, name, as_json)
  if as_json then show_as_json(outcome, name) else show_as_text(outcome, name) end
end

return outcomes
