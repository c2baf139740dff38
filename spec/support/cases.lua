-- Table-driven specs. A case is { source, value, env =, options = }, where in place of the value may stand:
--   text = what p:text gives      holds = what p:test gives      null = true
--   error = a kind, or true       rejected = the same, from compile      exception = its name
-- and beside it: says = a part of the message, float = true (13 digits agree), template = true.
local assert = require("luassert")
local expr = require("expr")
local it = require("busted").it
local lua = require("spec.support.lua")
local same = require("spec.support.same")

local function check_fault(case, program, err)
  assert.is_table(err, "there is no error")
  if case.rejected then assert.is_nil(program, "compile accepts it") end
  local kind = case.exception and "exception" or case.error or case.rejected
  if kind ~= true then assert.equal(kind, err.kind, err.message) end
  if case.exception then assert.equal(case.exception, err.exception) end
  if case.says then assert.matches(case.says, err.message, 1, true) end
end

local function check_outcome(case, program, value, err)
  if case.error or case.rejected or case.exception then
    assert.is_falsy(value)
    return check_fault(case, program, err)
  end
  assert.is_nil(err, tostring(err))
  local wanted = case.null and expr.null or case.text or case.holds
  if wanted == nil then wanted = case[2] end
  assert.is_not_nil(wanted, "the case expects nothing")
  if case.float then
    assert.near(wanted, value, math.abs(wanted) * 1e-13)
  else
    assert.same(wanted, value)
  end
  assert.equal(lua.number_kind(wanted), lua.number_kind(value))
end

-- The one-shot call and explain take other ways through the engine: the second folds no constant.
local function check_other_ways(case, program, env, options)
  local value, err = program:eval(env)
  local again, late = (case.template and expr.expand or expr.eval)(case[1], env, options)
  assert.is_true(same(value, again) and tostring(err) == tostring(late), "the one-shot call differs")
  local tree = program:explain(env)
  assert.is_true(tree.value == "<secret>" or same(value, tree.value), "explain's value differs")
  assert.equal(err and err.kind, tree.error and tree.error.kind)
end

local function run(case, env, options)
  local program, err = (case.template and expr.template or expr.compile)(case[1], options)
  if not program then return check_outcome(case, nil, nil, err) end
  local method = (case.text and "text") or (case.holds ~= nil and "test") or "eval"
  check_outcome(case, program, program[method](program, env))
  check_other_ways(case, program, env, options)
end

-- Returns a function that makes one spec of each case in a list. The list's own `env` and `options` are defaults.
return function(dialect, default_env)
  return function(list)
    for _, case in ipairs(list) do
      local options = { dialect = dialect }
      for name, value in pairs(list.options or {}) do options[name] = value end
      for name, value in pairs(case.options or {}) do options[name] = value end
      it(("%q"):format(case[1]:sub(1, 100)), function() run(case, case.env or list.env or default_env, options) end)
    end
  end
end
