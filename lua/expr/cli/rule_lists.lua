-- What the command does with a list of rules.
local actions = require("expr.cli.actions")
local core = require("expr.core")
local expr = require("expr")
local files = require("expr.cli.files")
local outcomes = require("expr.cli.outcomes")

local rule_lists = {}

---@class expr.cli.NumberedRule
---@field rule integer
---@field when string
---@field name string?

---@param list any[]
---@return expr.cli.NumberedRule[]? rules nil if an item has no source.
local function numbered(list)
  local rules = {}
  for number, item in ipairs(list) do
    local rule = type(item) == "table" and item or { when = item }
    if type(rule.when) ~= "string" then return nil end
    local name = type(rule.name) == "string" and rule.name:match(".+") or nil
    rules[number] = { rule = number, when = rule.when, name = name }
  end
  return rules
end

---@param list expr.Rule[]
---@param options expr.Options
---@return expr.cli.Outcome
local function check(list, options)
  local report = expr.check(list, options)
  local text = report.ok and "ok: " .. outcomes.count_of(#list, "rule") or nil
  return { ok = report.ok, problems = report.problems, text = text }
end

---@param rules expr.cli.NumberedRule[]
---@param options expr.Options
---@param only_check boolean?
---@return expr.cli.Outcome
local function format(rules, options, only_check)
  local lines, problems = {}, {}
  for number, rule in ipairs(rules) do
    local tidy, err = actions.format(rule.when, options, only_check)
    if tidy then
      lines[#lines + 1] = ("rule %d: %s"):format(number, tidy)
    else
      problems[#problems + 1], err.rule = err, number
    end
  end
  if #problems > 0 then return { ok = false, problems = problems } end
  return outcomes.of(only_check and "ok: tidy" or table.concat(lines, "\n"))
end

---@param set expr.RuleSet Of numbered rules.
---@param env expr.Env
---@return expr.cli.Outcome
local function match(set, env)
  local matches, errors = set:all(env)
  local lines = {}
  for i, rule in ipairs(matches) do
    local name = rule.name and " (" .. rule.name .. ")" or ""
    lines[i] = core.display(("rule %d%s: %s"):format(rule.rule, name, rule.when))
  end
  local text = lines[1] and table.concat(lines, "\n") or "no rule matches"
  return { ok = not errors, problems = errors or {}, matches = matches, text = text }
end

---@param rules expr.cli.NumberedRule[]
---@param workbench expr.cli.Workbench
---@return expr.cli.Outcome
local function explain(rules, workbench)
  local drawings, problems = {}, {}
  for number, rule in ipairs(rules) do
    local tree = expr.compile(rule.when, workbench.options):explain(workbench.env)
    drawings[number] = ("rule %d:\n%s"):format(number, tostring(tree))
    if tree.error then problems[#problems + 1], tree.error.rule = tree.error, number end
  end
  return { ok = #problems == 0, problems = problems, text = table.concat(drawings, "\n\n") }
end

---@param workbench expr.cli.Workbench
---@param request expr.cli.Request
---@return expr.cli.Outcome
function rule_lists.run(workbench, request)
  local list, name = files.read_rules(request.rules)
  local options = workbench.options
  options.name = name
  local rules = numbered(list)
  -- Only a check takes an item with no source, and it says what is wrong.
  if not rules then return check(list, options) end
  if request.format then return format(rules, options, request.check) end
  local is_for_running = request.inputs or request.set[1] or request.listing or request.explain
  if request.check or not is_for_running then return check(list, options) end

  local set, err = expr.rules(rules, options)
  if not set then return outcomes.of(nil, err) end
  if request.explain then return explain(rules, workbench) end
  return request.listing and outcomes.of(actions.listing(set)) or match(set, workbench.env)
end

return rule_lists
