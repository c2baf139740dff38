local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local same = require("spec.support.same")

describe("on random sources", function()
  each_dialect("what check accepts has no type error on inputs of the declared types", function(dialect)
    local random, options, accepted = Random.new(2), Random.options(dialect, true), 0
    for _ = 1, 3000 do
      local source = random:source(dialect, 3)
      local report, program = expr.check(source, options), expr.compile(source, options)
      assert(report.ok == (program ~= nil), "check and compile disagree on " .. source)
      -- Touching tags are of type any, and the sign that a blank tag leaves is not in the source.
      if program and not source:find("~00") then
        accepted = accepted + 1
        for _ = 1, 3 do
          local _, err = program:eval(random:env())
          if err and err.kind == "type" then error(tostring(err)) end
        end
      end
    end
    assert.is_true(accepted > 1000, accepted .. " accepted")
  end)

  each_dialect("explain gives what eval gives", function(dialect)
    local random, options, values = Random.new(3), Random.options(dialect), 0
    for _ = 1, 2000 do
      local source, env = random:source(dialect, 4), random:env()
      local program = expr.compile(source, options)
      if program then
        local value, err = program:eval(env)
        local tree = program:explain(env)
        -- Explain folds no constant, so it runs out of steps sooner.
        local is_cut_short = tree.error and tree.error.kind == "limit"
        assert(is_cut_short or same(value, tree.value) and tostring(err) == tostring(tree.error), source)
        if value ~= nil then values = values + 1 end
      end
    end
    assert.is_true(values > 500, values .. " values")
  end)
end)
