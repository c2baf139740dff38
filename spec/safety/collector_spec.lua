-- Hosts that do their worst while an evaluation is under way. The sanitizers watch these most closely.
local expr = require("expr")
local lua = require("spec.support.lua")

local function fresh(letter)
  return letter:rep(100)
end

describe("with the collector at its most eager", function()
  local calm
  setup(function() calm = lua.hurry_collector() end)
  teardown(function() calm() end)

  it("the whole workload gives the right results", function()
    for _, part in ipairs(dofile("spec/hosts/workload.lua")) do assert.has_no_error(part) end
  end)

  it("a program outlives its source and its options", function()
    local function compile()
      return expr.compile('"~A::' .. fresh("n") .. '~" + f() + 1', {
        name = fresh("c"), functions = { f = { function() return fresh("f") end, returns = "string" } },
      })
    end
    local program = compile()
    collectgarbage()
    local _, err = program({ A = { [fresh("n")] = "" } })
    assert.matches("^" .. fresh("c") .. ":1:%d+: cannot apply", tostring(err))
  end)

  it("a string that has been read outlives its owner", function()
    local env = { A = { s = fresh("a") } }
    local function drop()
      env.A.s, env.A = nil, nil
      collectgarbage()
      return fresh("b")
    end
    assert.equal(fresh("a") .. fresh("b") .. fresh("a"),
      expr.eval('"~A::s~" + drop() + "~A::s~"', env, { functions = { drop = drop } }))
  end)

  it("a table may be emptied while it is being read #neon", function()
    local outer = {}
    for _, key in ipairs({ "a", "b", "c" }) do
      outer[fresh(key)] = setmetatable({}, { __len = function()
        for name in pairs(outer) do outer[name] = nil end
        collectgarbage()
        return 0
      end })
    end
    assert.equal(('{"%s": [], "%s": null, "%s": null}'):format(fresh("a"), fresh("b"), fresh("c")),
      expr.eval("d.toString()", { d = outer }, { dialect = "neon" }))
  end)

  it("the rows may be dropped in mid-batch", function()
    local rows = {}
    local function drop()
      rows[1], rows[2] = nil, nil
      collectgarbage()
      return 1
    end
    rows[1], rows[2] = { A = drop }, { A = drop }
    assert.equal(2, select(2, assert(expr.compile("~A::n~")):map(rows)).row)
  end)

  it("a finaliser may evaluate the program that is running", function()
    local program = assert(expr.compile('"~A::s~"' .. (' + "~A::s~"'):rep(99)))
    local lengths, is_armed = {}, true
    local function arm()
      lua.on_collection(function()
        lengths[#lengths + 1] = #program({ A = function() return "z" end })
        if is_armed then arm() end
      end)
    end
    arm()
    while #lengths < 3 do assert.equal(fresh("y"):rep(100), program({ A = { s = fresh("y") } })) end
    is_armed = false
    assert.same({ 100, 100, 100 }, { lua.unpack(lengths, 1, 3) })
  end)
end)

describe("a host", function()
  it("that drops or closes a coroutine in mid-yield leaves nothing behind #yields", function()
    local program = assert(expr.compile('"~A::s~~A::s~" + "~B::wait~"'))
    local watched = setmetatable({}, { __mode = "k" })
    for i = 1, 10 do
      local env = { A = { s = fresh("a"):rep(100) }, B = coroutine.yield }
      local thread = coroutine.create(function() program(env) end)
      assert.same({ true, "wait" }, { coroutine.resume(thread) })
      watched[env] = true
      if i % 2 == 0 then assert.is_true(lua.close_coroutine(thread)) end
    end
    collectgarbage()
    assert.is_nil(next(watched))
  end)

  it("that recurses without end gets an error, and can go on", function()
    local program
    program = assert(expr.compile("again()", { functions = { again = function() return assert(program()) end } }))
    assert.equal("host", select(2, program()).kind)
    assert.equal(2, expr.eval("1 + 1"))
  end)

  it("that loads the module twice can use both", function()
    local loaded = { package.loaded.expr, package.loaded["expr.core"] }
    package.loaded.expr, package.loaded["expr.core"] = nil, nil
    local second = require("expr")
    package.loaded.expr, package.loaded["expr.core"] = loaded[1], loaded[2]

    local old, new = assert(expr.compile("1")), assert(second.compile("2"))
    assert.not_equal(expr, second)
    assert.same({ 1, 2, 2 }, { new.eval(old), old.eval(new), new:explain().value })
    assert.equal("Oops", select(2, second.eval("~A::x~", { A = function() expr.raise("Oops") end })).exception)
  end)

  it("that raises an exception of its own making gets a host error", function()
    local forged = setmetatable({}, getmetatable((select(2, pcall(expr.raise, "Real")))))
    assert.equal("host", select(2, expr.eval("~A::x~", { A = function() error(forged) end })).kind)
  end)

  it("that only compares and computes scalars makes no garbage", function()
    local program, env = assert(expr.compile('~A::n~ * 2 > 5 & "~A::s~" = "ab"')), { A = { n = 3, s = "AB" } }
    local wake_compiler = lua.rest_compiler()
    collectgarbage("stop")
    finally(function()
      collectgarbage("restart")
      wake_compiler()
    end)
    program(env)
    local before = collectgarbage("count")
    for _ = 1, 100 do program(env) end
    local after = collectgarbage("count")
    assert.equal(before, after)
  end)
end)
