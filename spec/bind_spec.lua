local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local same = require("spec.support.same")

local function bound(source, env, options) return assert(assert(expr.compile(source, options)):bind(env)) end

describe("p:bind", function()
  it("keeps an earlier stage's value as data, and leaves the program as it was", function()
    local template = assert(expr.template("/~A::x~/~B::y~"))
    local later = assert(template:bind({ A = { x = "~B::%$Pin%~" } }))
    assert.same({ { "A::x", "B::y" }, { "B::y" } }, { template:inputs(), later:inputs() })
    assert.equal("/~B::%$Pin%~/b", later({ B = { y = "b", ["$Pin"] = "4711" } }))
    assert.equal("/~B::%$Pin%~/b", later:bind({ A = { x = "late" }, B = { y = "b" } })())
  end)

  it("copies scalars, and reads tables in place #neon", function()
    local env = { n = 1, shop = { tax = 2 } }
    local program = bound("n + shop.tax", env, { dialect = "neon" })
    env.n, env.shop.tax, env.shop = 50, 3, nil
    collectgarbage()
    assert.equal(4, program())
  end)

  it("lists only what can still be read", function()
    for source, wanted in pairs({
      ['"~A::t~" = "invoice" & ~B::n~ > 1'] = {},
      ['~B::m~ & "~A::t~" = "invoice" & ~B::n~ > 1'] = { "B::m" },
      ["~A::n~ > 5 ? ~B::m~ : ~B::n~"] = { "B::m" },
      ["(~A::e~ + 0) == 0 | ~B::n~"] = {},
      ["(~A::n~ > 9 & ~B::m~) == NO | ~B::n~"] = {},
      ['"~A::long~" == "a" & ~B::n~'] = {},
    }) do
      local stage = { A = { t = "memo", n = "7", e = "", long = ("x"):rep(9999) } }
      assert.same(wanted, bound(source, stage):inputs(), source)
    end
  end)

  it("asks once for each input, may yield, and calls no host function #yields", function()
    local program = assert(expr.compile('f(~A::n~) & "~A::n~" != "~A::m~"', { functions = { f = error } }))
    local step = coroutine.wrap(function() return program:bind({ A = coroutine.yield }) end)
    assert.same({ "n", "m" }, { step(), step(1) })
    assert.same({ "A::m" }, step(nil):inputs())
  end)

  it("gives back a resolver's failure, at the tag", function()
    local program, err = assert(expr.compile("1 + ~A::n~")):bind({ A = error })
    assert.same({ nil, "host", 5 }, { program, err.kind, err.column })
  end)

  it("says that a name is missing, not its component, which an earlier stage had", function()
    assert.equal("the tag ~A::n~ has no value", select(2, bound("~A::n~", { A = {} })()).message)
  end)

  it("keeps a secret", function()
    local program = bound('"~A::%$Pin%~" + "!" > ~B::x~', { A = { ["$Pin"] = "4711" } })
    assert.not_matches("4711", tostring(program:explain({ B = { x = "a" } })))
    assert.not_matches("4711", tostring(select(2, bound('"~A::%$Pin%~"', { A = { ["$Pin"] = "4711" } }):test())))
  end)

  it("judges a file name by the values of every stage", function()
    local path = assert(expr.template("/in/~A::x~~B::y~/a", { escape = "path" })):bind({ A = { x = "." } })
    assert.equal("/in/_/a", path({ B = { y = "." } }))
  end)

  it("leaves a row's number to the batch", function()
    local program = bound("[#record]", { ["#record"] = 9 }, { dialect = "micromine" })
    assert.same({ 9, { 1, 2 } }, { program(), program:map({ {}, {} }) })
  end)

  -- Deals a whole env into an earlier stage and a later one, in which what is bound has another value.
  local function deal(random, whole)
    local early, late = {}, {}
    for _, name in ipairs({ "b", "i", "n", "o", "s", "l", "d", "r" }) do
      if random:chance(60) then early[name], late[name] = whole[name], "late" else late[name] = whole[name] end
    end
    if whole.A then early.A, late.A = deal(random, whole.A) end
    return early, late
  end

  each_dialect("gives what eval gives on one env laid over the other", function(dialect)
    local random, narrowed = Random.new(7), 0
    for _ = 1, 2500 do
      local source, whole = random:source(dialect, 4), random:env()
      local program = expr.compile(source, Random.options(dialect, random:chance(30)))
      if program then
        local early, late = deal(random, whole)
        local later = assert(program:bind(early))
        for _, method in ipairs({ "eval", "test" }) do
          local wanted, wanted_err = program[method](program, whole)
          local value, err = later[method](later, late)
          assert(same(wanted, value) and tostring(wanted_err) == tostring(err), source)
        end
        assert(tostring(program:explain(whole)) == tostring(later:explain(late)), source)
        if #later:inputs() < #program:inputs() then narrowed = narrowed + 1 end
      end
    end
    assert.is_true(narrowed > 300, narrowed .. " narrowed")
  end)
end)
