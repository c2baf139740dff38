local expr = require("expr")
local lua = require("spec.support.lua")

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

    it("can yield, under every method #yields", function()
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

  it("can yield in two evaluations of one program, side by side #yields", function()
    local program = assert(expr.compile('"~A::a~" + "-" + ask("b")', { functions = { ask = coroutine.yield } }))
    local function start() return coroutine.wrap(function() return program({ A = coroutine.yield }) end) end
    local one, two = start(), start()
    assert.same({ "a", "a", "b", "b" }, { one(), two(), one("1"), two("2") })
    assert.same({ "2-y", "1-x" }, { two("y"), one("x") })
  end)

  it("can yield in the middle of a set's rule, and of a call that its rules share #yields", function()
    local calls = 0
    local function count()
      calls = calls + 1
      return true
    end
    local rule = 'count() & is_date("260230", "~A::layout~")'
    local set = assert(expr.rules({ rule, rule }, { library = true, functions = { count = count } }))
    local run = coroutine.wrap(function() return set:all({ A = coroutine.yield }) end)
    assert.equal("layout", run())
    local matches, errors = run("none")
    assert.same({ 0, 2, 2 }, { #matches, #errors, calls })
  end)

  it("can raise after it has yielded #yields", function()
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

-- A userdata whose metatable is `metatable`.
local function object(metatable)
  local file = assert(io.tmpfile())
  file:close()
  debug.setmetatable(file, metatable)
  return file
end

describe("in the steady state, nothing is allocated for", function()
  local function garbage_of(work)
    local wake_compiler = lua.rest_compiler()
    collectgarbage("stop")
    for _ = 1, 3 do work() end
    local before = collectgarbage("count")
    for _ = 1, 100 do work() end
    local after = collectgarbage("count")
    collectgarbage("restart")
    wake_compiler()
    return after - before
  end

  for way, env_with in pairs(WAYS) do
    it(way, function()
      local tags = {}
      for i = 1, 200 do tags[i] = ('~A::n%d~ > 0 & "~A::n%d~" = "2"'):format(i, i) end
      local env = env_with(function() return 2 end)
      for _, source in ipairs({ "~A::x~ > 1", table.concat(tags, " & ") }) do
        local program = assert(expr.compile(source))
        assert.is_true(program(env))
        assert.equal(0, garbage_of(function() program(env) end))
      end
    end)
  end

  it("a host function that is given a long input", function()
    local program = assert(expr.compile('size("~A::s~")', { functions = { size = string.len } }))
    local env = { A = { s = ("x"):rep(100) } }
    assert.equal(0, garbage_of(function() program(env) end))
  end)

  it("a host function, even one that evaluates and yields #yields", function()
    local inner = assert(expr.compile("wait() + 1", { functions = { wait = coroutine.yield } }))
    local outer = assert(expr.compile("f() * 2", { functions = { f = function() return inner() end } }))
    local result
    local step = coroutine.wrap(function() while true do result = outer() end end)
    assert.equal(0, garbage_of(function() step(2) end))
    assert.equal(6, result)
  end)
end)

describe("an evaluation that has ended", function()
  it("keeps none of the host's values alive", function()
    local watched = setmetatable({}, { __mode = "k" })
    local function answer()
      local value = {}
      watched[value] = true
      return value
    end
    assert.equal("type", select(2, assert(expr.rules({ "~A::x~" })):first({ A = through_index(answer) }))[1].kind)
    collectgarbage()
    assert.is_nil(next(watched))
  end)

  it("leaves no answer for the next one", function()
    local program, count = assert(expr.compile('~A::n~ > 0 ? "~A::n~" : ""')), 0
    local env = { A = function() count = count + 1; return count end }
    assert.same({ "1", "2" }, { program(env), (program(env)) })
  end)
end)

describe("an object", function()
  local NEON = { dialect = "neon", objects = true }

  it("may be the env, or a row", function()
    local env, program = object({ __index = { A = { n = 1 } } }), assert(expr.compile("~A::n~ + 1"))
    assert.same({ 2, 2, 2 }, { program(env), expr.eval("~A::n~ + 1", env), (program:bind(env):eval()) })
    assert.equal(env, assert(expr.compile("~A::n~ > 0")):filter({ { A = { n = 0 } }, env })[1])
    assert.equal("name", select(2, expr.eval("~B::n~", env)).kind)
    assert.has_error(function() program(object({})) end)
  end)

  it("is a resolver only on request", function()
    local env = { A = object({ __index = function(_, name) return #name end }) }
    assert.equal(4, expr.eval("~A::abc~ + 1", env, { objects = true }))
    assert.matches("'objects'", select(2, expr.eval("~A::abc~", env)).message)
  end)

  it("is a record or a list only on request #neon", function()
    local list = object({ __len = function() return 3 end, __index = function(_, i) return i * 10 end })
    local env = { user = object({ __index = { age = 30, scores = list } }) }
    assert.equal(60, expr.eval("user.age + user.scores[LAST]", env, NEON))
    assert.is_true(expr.eval("20 IN user.scores", env, NEON))
    assert.equal(env.user, expr.eval("user", env, NEON))
    assert.equal("type", select(2, expr.eval("user.age", env, { dialect = "neon" })).kind)
  end)

  it("is a batch's rows only on request", function()
    local rows = object({ __len = function() return 2 end, __index = function(_, i) return { A = { n = i } } end })
    assert.same({ 1, 2 }, assert(expr.compile("~A::n~", { objects = true })):map(rows))
    assert.has_error(function() assert(expr.compile("~A::n~")):map(rows) end)
  end)

  it("may yield for each of a thousand elements that one operation reads #neon #yields", function()
    local list = object({ __len = function() return 1000 end, __index = function(_, i) return coroutine.yield(i) end })
    local step = coroutine.wrap(function() return expr.eval("1000 IN list", { list = list }, NEON) end)
    local answer = step()
    while type(answer) == "number" do answer = step(answer) end
    assert.is_true(answer)
  end)

  it("takes no more memory for one operation because its elements yield #neon #yields", function()
    local list = object({ __len = function() return 300 end, __index = function(_, i) return coroutine.yield(i) end })
    local options = setmetatable({ limits = { memory = 50000 } }, { __index = NEON })
    local sizes = { ["(l & [1]).size()"] = 301, ["l.reversed()[0]"] = 300, ["l.toString().length()"] = 1392 }
    for source, size in pairs(sizes) do
      local step = coroutine.wrap(function() return { expr.eval(source, { l = list }, options) } end)
      local answer = step()
      while type(answer) == "number" do answer = step(answer) end
      assert.same({ size }, answer)
    end
  end)

  it("shows neither its keys nor its methods #neon", function()
    assert.matches("cannot be listed", select(2, expr.eval("file.keys()", { file = io.stdout }, NEON)).message)
    assert.equal("type", select(2, expr.eval("file.close", { file = io.stdout }, NEON)).kind)
  end)
end)

describe("options", function()
  local function inheriting(defaults, own) return setmetatable(own or {}, { __index = defaults }) end

  it("take a callable table for a function, with or without types", function()
    local callable = setmetatable({ suffix = "!" }, { __call = function(self, text) return text .. self.suffix end })
    local functions = { f = callable, g = { callable, params = { "string" } } }
    assert.equal("x!!", expr.eval('f(g("x"))', nil, { functions = functions }))
  end)

  it("inherit limits, functions and types, and their own entries win", function()
    assert.equal("limit", select(2, expr.compile("1+2+3", { limits = inheriting({ source = 3 }) })).kind)
    assert.truthy(expr.compile("1+2+3", { limits = inheriting({ source = 3 }, { source = 9 }) }))
    local functions = inheriting(inheriting({ f = string.upper, g = error, version = "1" }), { g = string.reverse })
    assert.equal("BA", expr.eval('g(f("ab"))', nil, { functions = functions }))
    local typed = { f = inheriting({ returns = "string" }, { string.upper }) }
    assert.equal("string", expr.check('f("a")', { functions = typed }).type)
    local types = inheriting({ A = inheriting({ n = "integer" }) })
    assert.equal("integer", expr.check("~A::n~ + 1", { types = types }).type)
  end)
end)

describe("what a callback raises", function()
  local function failure(cause)
    return select(2, expr.eval("f()", nil, { functions = { f = function() error(cause, 0) end } }))
  end

  it("is told by its __tostring, if that works", function()
    local function told(tostring) return failure(setmetatable({}, { __tostring = tostring })).message end
    assert.equal("the function 'f' failed: locked", told(function() return "locked" end))
    assert.equal("the function 'f' failed: it raised a table", told(error))
    assert.equal("the function 'f' failed: it raised a table", told(function() return {} end))
  end)

  it("is raised again if it is Lua's lack of memory, and no later rule is tried", function()
    local set = assert(expr.rules({ "~A::x~", "YES" }))
    local function starve() error("not enough memory", 0) end
    assert.same({ false, "not enough memory" }, { pcall(set.first, set, { A = starve }) })
    assert.same({ false, "not enough memory" }, { pcall(failure, "not enough memory") })
  end)
end)
