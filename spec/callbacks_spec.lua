local expr = require("expr")

local function through_index(answer)
  return setmetatable({}, { __index = function(_, name) return answer(name) end })
end

-- Each way for the host to answer ~A::name~ with its own code.
local WAYS = {
  ["a resolver function"] = function(answer) return { A = answer } end,
  ["a resolver's __index"] = function(answer) return { A = through_index(answer) } end,
  ["an inherited resolver"] = function(answer) return setmetatable({}, { __index = { A = answer } }) end,
  ["a resolver from the env's __index"] = function(answer) return through_index(function() return answer end) end,
}

for way, env_with in pairs(WAYS) do
  describe(way, function()
    it("is asked lazily, and once for each name", function()
      local asked = {}
      local env = env_with(function(name) asked[#asked + 1] = name; return 2 end)
      assert.is_true(expr.eval('~A::x~ * ~A::x~ == 4 & "~A::x~" == "2" | ~A::y~ > 0', env))
      assert.same({ "x" }, asked)
    end)

    it("has what it raises come back as a host error", function()
      local cause = {}
      local value, err = expr.eval("1 + ~A::x~", env_with(function() error(cause) end))
      assert.is_nil(value)
      assert.same({ "host", 5 }, { err.kind, err.column })
      assert.equal(cause, err.cause)
    end)

    it("can evaluate the same program", function()
      local program = assert(expr.compile('"<" + "~A::in~" + ">"'))
      local function env(depth) return env_with(function() return depth == 0 and "x" or program(env(depth - 1)) end) end
      assert.equal("<<<x>>>", program(env(2)))
    end)

    it("can yield, under every method", function()
      local program, env = assert(expr.compile("~A::x~ > 1")), env_with(coroutine.yield)
      local function answered(method, object, argument)
        local thread = coroutine.wrap(function() return object[method](object, argument) end)
        assert.equal("x", thread())
        collectgarbage()
        return thread(2)
      end
      assert.same({ true, true, "TRUE" },
        { answered("eval", program, env), answered("test", program, env), (answered("text", program, env)) })
      assert.is_true(answered("explain", program, env).value)
      assert.same({ true }, answered("map", program, { env }))
      assert.equal(env, answered("filter", program, { env })[1])
      assert.equal("~A::x~ > 1", answered("first", assert(expr.rules({ "~A::x~ < 1", "~A::x~ > 1" })), env))
    end)
  end)
end

describe("a callback", function()
  it("gets a field's name with its percent signs; a table is asked without them next", function()
    local asked = {}
    local function note(name) asked[#asked + 1] = name end
    expr.expand("~A::%f%~ ~B::%f%~", { A = note, B = through_index(note) }, { missing = "empty" })
    assert.same({ "%f%", "%f%", "f" }, asked)
  end)

  it("can yield in two evaluations of one program, side by side", function()
    local program = assert(expr.compile('"~A::a~" + "-" + ask("b")', { functions = { ask = coroutine.yield } }))
    local function start() return coroutine.wrap(function() return program({ A = coroutine.yield }) end) end
    local one, two = start(), start()
    assert.same({ "a", "a", "b", "b" }, { one(), two(), one("1"), two("2") })
    assert.same({ "2-y", "1-x" }, { two("y"), one("x") })
  end)

  it("can raise after it has yielded", function()
    local function late() coroutine.yield(); error("too late", 0) end
    local thread = coroutine.wrap(function() return expr.eval("f()", nil, { functions = { f = late } }) end)
    thread()
    assert.equal("the function 'f' failed: too late", select(2, thread()).message)
  end)

  it("gives a host error if it yields where nothing can", function()
    local err
    table.sort({ 1, 2 }, function() err = select(2, expr.eval("~A::x~", { A = coroutine.yield })) end)
    assert.equal("host", err.kind)
  end)

  it("is called each time that the source calls it", function()
    local count = 0
    local options = { functions = { next = function() count = count + 1; return count end } }
    assert.equal(123, expr.eval("next() * 100 + next() * 10 + next()", nil, options))
  end)

  it("can raise an exception in any dialect", function()
    local _, err = expr.eval("~A::x~", { A = function() expr.raise("Offline", 7) end })
    assert.same({ "exception", "Offline" }, { err.kind, err.exception })
  end)
end)
