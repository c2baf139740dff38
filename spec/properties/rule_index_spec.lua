-- The index never changes a match, an order, an error, or what the host is asked.
local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local random_rules = require("spec.support.random_rules")

-- An env that answers the names that `is_lazy` has through __index functions, and logs each the first time.
local function logging(content, is_lazy, log, path)
  local own = {}
  for name, value in pairs(content) do
    if not is_lazy[name] then own[name] = value end
  end
  if not path then own.A = logging(content.A, is_lazy, log, "A.") end
  return setmetatable(own, { __index = function(_, name)
    local entry = (path or "") .. name
    if not log[entry] then log[#log + 1], log[entry] = entry, true end
    return content[name]
  end })
end

local function describe_outcome(matches, errors, log)
  local lines = { table.concat(log, " ") }
  for _, match in ipairs(matches) do lines[#lines + 1] = match.number .. " " .. match.when end
  for _, err in ipairs(errors or {}) do lines[#lines + 1] = err.rule .. " " .. err end
  return table.concat(lines, "\n")
end

local function plain_loop(list, env, stops)
  local matches, errors = {}, {}
  for number, item in ipairs(list) do
    local holds, err = item.program:test(env)
    if err then errors[#errors + 1], err.rule = err, number end
    if holds then matches[#matches + 1] = item end
    if holds and stops then break end
  end
  return matches, errors
end

local ROUNDS = tonumber(os.getenv("SPEC_ROUNDS")) or 60

describe("a rule set", function()
  each_dialect("gives what a plain loop over its rules gives", function(dialect)
    local random, matched = Random.new(4), 0
    for round = 1, ROUNDS do
      local options, list = Random.options(dialect), {}
      options.library, options.missing = true, random:pick({ "error", "empty" })
      -- Only a long list has enough rules in a branch for forks within forks.
      local count = round % 20 == 0 and 500 or 30
      for number, when in ipairs(random_rules.list(random, options, count, true)) do
        list[number] = { when = when, number = number, program = expr.compile(when, options) }
      end
      local set = assert(expr.rules(list, options))
      for _ = 1, 10 do
        local content, is_lazy = random_rules.env(random, dialect, 10), {}
        local laziness = random:pick({ 0, 0, 40, 100 })
        for _, name in ipairs({ "u", "v", "s", "t", "ip", "web", "flag", "n", "b" }) do
          is_lazy[name] = random:chance(laziness)
        end
        local env_for = laziness > 0 and logging or function() return content end
        for _, method in ipairs({ "all", "first" }) do
          local ours, theirs = {}, {}
          local env = env_for(content, is_lazy, ours)
          local matches, errors = set[method](set, env)
          local wanted, wanted_errors = plain_loop(list, env_for(content, is_lazy, theirs), method == "first")
          assert.equal(describe_outcome(wanted, wanted_errors, theirs),
            describe_outcome(method == "all" and matches or { matches }, errors, ours))
          matched = matched + #wanted
        end
      end
    end
    assert.is_true(matched > 500, matched .. " matches")
  end)
end)

-- `explain` runs each operand of an OR by itself.
describe("a long OR", function()
  each_dialect("gives what its operands give in turn", function(dialect)
    local random, outcomes = Random.new(22), {}
    for _ = 1, ROUNDS / 2 do
      local options = Random.options(dialect)
      options.library, options.missing = true, random:pick({ "error", "empty" })
      options.limits = nil
      local source = random_rules.long_or(random, options)
      local program = assert(expr.compile(source, options))
      for _ = 1, 20 do
        local content, ours, theirs = random_rules.env(random, dialect, 20), {}, {}
        local is_lazy = { u = random:chance(50), s = random:chance(50), t = true }
        local value, err = program:eval(logging(content, is_lazy, ours))
        local tree = program:explain(logging(content, is_lazy, theirs))
        assert.same({ tree.value, tostring(tree.error), theirs }, { value, tostring(err), ours }, source)
        outcomes[tostring(value)] = true
      end
    end
    assert.is_true(outcomes["true"] and outcomes["false"] and outcomes["nil"])
  end)
end)
