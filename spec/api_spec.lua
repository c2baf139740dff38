local cases = require("spec.support.cases")
local expr = require("expr")
local lua = require("spec.support.lua")

describe("the module", function()
  it("names its version and its dialects", function()
    assert.is_truthy(io.open(("rockspec/expr-%s-1.rockspec"):format(expr._VERSION)):close())
    assert.same({ "autostore", "gambas", "itp", "micromine" }, { lua.unpack(expr.dialects, 1, 4) })
  end)

  it("has Neon, or says what it needs", function()
    local ok, message = pcall(expr.compile, "1", { dialect = "neon" })
    assert.equal(expr.dialects[5] == "neon", ok)
    assert.is_truthy(ok or message:find("libintelrdfpmath-dev", 1, true))
  end)

  it("has the NULL light userdata for null", function()
    local NULLS = { ["(nil)"] = true, NULL = true }
    local address = tostring(expr.null):match("^userdata: (.*)$")
    assert.is_true(NULLS[address] or tonumber(address) == 0, address)
  end)
end)

describe("a program", function()
  local program = assert(expr.compile("~A::n~ + 1"))

  it("is a userdata that can be called and reused", function()
    assert.is_userdata(program)
    assert.same({ 2 }, { program({ A = { n = 1 } }) })
    assert.same({ 6 }, { program:eval({ A = { n = 5 } }) })
    assert.same({ "6" }, { program:text({ A = { n = 5 } }, "ignored") })
  end)

  it("needs no env", function()
    assert.equal(2, assert(expr.compile("1 + 1"))())
    assert.equal("name", select(2, program:eval(nil)).kind)
  end)

  it("fails closed as a condition", function()
    local holds, err = assert(expr.compile("1 / 0 == 1")):test()
    assert.is_false(holds)
    assert.equal("value", err.kind)
  end)

  it("lists its inputs, sorted and distinct", function()
    assert.same({ "A::%x%", "B::y" }, assert(expr.compile('~B::y~ > 1 | "~A::%x%~" = "~B::y~"')):inputs())
    assert.same({ "A::x" }, assert(expr.template("~A::x~~A::x~")):inputs())
    assert.same({ "Au g/t", "b" }, assert(expr.compile("b + [Au g/t] + ABS(b)", { dialect = "micromine" })):inputs())
    assert.same({}, assert(expr.compile("1")):inputs())
  end)

  it("does not count a LET among its inputs #neon", function()
    assert.same({ "a", "b" }, assert(expr.compile("LET k: Number := 2 k * b + a.n", { dialect = "neon" })):inputs())
  end)

  it("keeps what its options were when it was compiled", function()
    local options = { name = "first", functions = { f = function() return 1 end }, limits = { steps = 1000 } }
    local compiled = assert(expr.compile("f() / ~A::n~", options))
    options.name, options.functions.f, options.limits.steps = nil, nil, 1
    collectgarbage()
    assert.equal(1, compiled({ A = { n = 1 } }))
    assert.matches("^first:1:5:", tostring(select(2, compiled({ A = { n = 0 } }))))
  end)

  it("reads more inputs than a userdata has user values", function()
    local terms, values = {}, {}
    for i = 1, 40000 do terms[i], values["n" .. i] = "~A::n" .. i .. "~", 1 end
    assert.equal(40000, expr.eval(table.concat(terms, "+"), { A = values }))
  end)
end)

describe("the env", function()
  local function variable(value, dialect, options)
    options = options or {}
    options.dialect, options.variables = dialect, true
    local result, err = expr.eval("x", { x = value }, options)
    return err and err.kind or result
  end

  it("gives each dialect its own kind of number", function()
    assert.equal("integer", lua.number_kind(variable(10000.0, "itp")))
    assert.equal("integer", lua.number_kind(variable(10000.0, "gambas")))
    assert.equal("integer", lua.number_kind(variable(3, "micromine")))
    assert.same({ "type", 0.5, 0.5 }, { variable(0.5, "itp"), variable(0.5, "gambas"), variable(0.5, "micromine") })
    assert.same({ "value", 2 ^ 40 }, { variable(2 ^ 40, "itp"), variable(2 ^ 40, "gambas") })
  end)

  for _, dialect in ipairs(expr.dialects) do
    it("passes false and any bytes through, and refuses what " .. dialect .. " cannot hold", function()
      assert.is_false(variable(false, dialect))
      assert.equal("a\0\255", variable("a\0\255", dialect))
      assert.same({ "name", "value", "value" },
        { variable(nil, dialect), variable(0 / 0, dialect), variable(-math.huge, dialect) })
      assert.same({ "type", "type" }, { variable(error, dialect), variable(io.stdout, dialect) })
    end)
  end

  it("has null only in a dialect that does", function()
    assert.same({ "type", expr.null }, { variable(expr.null, "itp"), variable(expr.null, "gambas") })
    assert.equal("", variable(nil, "itp", { missing = "empty" }))
    assert.equal(expr.null, variable(nil, "micromine", { missing = "empty" }))
    assert.equal("type", variable({}, "micromine"))
  end)

  it("is held to the declared types", function()
    assert.equal("type", variable("1", "micromine", { types = { x = "number" } }))
    assert.equal("type", variable(1.5, "micromine", { types = { x = "integer" } }))
    assert.equal(expr.null, variable(nil, "gambas", { types = { x = "integer?" } }))
    assert.equal("", variable(expr.null, "itp", { types = { x = "string?" } }))
    assert.equal("value", variable(nil, "itp", { types = { x = "(integer)?" } }))
    assert.equal("a", variable("a", "itp", { types = { x = "any" } }))
    assert.equal("type", variable({}, "itp", { types = { x = "integer[]" } }))
  end)

  it("is never written to", function()
    local frozen = { __index = { A = { n = 1 } }, __newindex = error }
    local env = setmetatable({}, frozen)
    assert.equal(2, expr.eval("~A::n~ + 1", env))
    assert.is_nil(next(env))
  end)

  it("gives a host error for a loop of __index tables", function()
    local env = {}
    setmetatable(env, { __index = env })
    assert.equal("host", select(2, expr.eval("~A::n~", env)).kind)
  end)
end)

describe("a host function", function()
  local functions = {
    join = function(...) return table.concat({ ... }, "-") end,
    nothing = function() end,
    pad = {
      function(text, count, gap) return text .. ((gap or "") .. text):rep(count - 1) end,
      params = { "string", "integer", "string?" }, returns = "string",
    },
    wrong = { function() return "text" end, returns = "integer" },
    Mixed = function() return 1 end,
    mixed = function() return 2 end,
  }
  cases("gambas", { join = "variable" })({
    options = { functions = functions },
    { 'join(1, 2, join, "a")', "1-2-variable-a" }, { "nothing()", null = true }, { 'pad("a", 2)', "aa" },
    { 'pad("a", 2, ",")', "a,a" }, { 'pad("a")', error = "type", says = "2 to 3 arguments" },
    { 'pad("a", "2")', error = "type", says = "argument 2 of 'pad' must be an integer, not a string" },
    { "wrong()", error = "type", says = "declared as integer" }, { "mixed() & MIXED()", "21" },
    { "jion(1)", error = "name", says = "did you mean 'join'?" }, { "join(1 2)", rejected = "syntax" },
    { "quit()", error = "name", env = { quit = error } },
  })
  cases("micromine")({
    options = { functions = functions },
    { 'pad("a", 0.5 + 1)', error = "value", says = "a fraction" }, { 'pad("a", 1 / 0)', error = "value" },
  })

  it("takes and gives Neon's containers as tables #neon", function()
    local options = {
      dialect = "neon", functions = { count = { function(t) return { #t } end, params = { "number[]" } } },
    }
    assert.equal(2, expr.eval("count([5, 6])[0]", nil, options))
    assert.equal("DynamicConversionException", select(2, expr.eval('count([5, "6"])', nil, options)).exception)
  end)

  it("holds a dictionary to the record that it is passed for #neon", function()
    local get = { function(point) return point.x end, params = { { x = "number", y = "number?" } } }
    local options = { dialect = "neon", functions = { get = get } }
    assert.equal(1, expr.eval('get({"x": 1})', nil, options))
    for _, source in ipairs({ 'get({"x": "a"})', 'get({"y": 1})' }) do
      assert.equal("DynamicConversionException", select(2, expr.eval(source, nil, options)).exception)
    end
  end)
end)

describe("a mistake in the call", function()
  local program, rules = assert(expr.compile("1")), assert(expr.rules({}))
  local function with(options) return function() expr.compile("1", options) end end
  local deep = {}
  for _ = 1, 300 do deep = { inner = deep } end

  for says, call in pairs({
    ["string expected, got table"] = function() expr.compile({}) end,
    ["string expected, got number"] = function() expr.eval(1) end,
    ["#2 to 'eval' (table expected, got string)"] = function() expr.eval("1", "env") end,
    ["table expected, got boolean"] = with(true),
    ["unknown dialect 'gambass'; did you mean 'gambas'?"] = with({ dialect = "gambass" }),
    ["unknown option 'dialekt'; did you mean 'dialect'?"] = with({ dialekt = "itp" }),
    ["an option's name must be a string"] = with({ "itp" }),
    ["option 'name' must be a string"] = with({ name = 1 }),
    ["option 'missing' must be 'error', 'empty' or 'keep'"] = with({ missing = "skip" }),
    ["option 'bits' must be 32 or 64"] = with({ bits = 16 }),
    ["limits.steps must be a whole number"] = with({ limits = { steps = 0 } }),
    ["unknown limit 'time'"] = with({ limits = { time = 1 } }),
    ["'int', the type for 'x', is not one of"] = with({ types = { x = "int" } }),
    ["'table<string, number', the type"] = with({ types = { x = "table<string, number" } }),
    ["the type for 'x' must be a string or a table"] = with({ types = { x = 1 } }),
    ['write an array\'s type as "string[]"'] = with({ types = { x = { "string" } } }),
    ["nested too deeply"] = with({ types = deep }),
    ["option 'functions' has names for keys"] = with({ functions = { print } }),
    ["the function 'f' must be a function"] = with({ functions = { f = 1 } }),
    ["the unknown field 'param'"] = with({ functions = { f = { print, param = {} } } }),
    ["the params of 'f' must be a list"] = with({ functions = { f = { print, params = "string" } } }),
    ["option 'exceptions' must be a list of names"] = with({ exceptions = { A = true } }),
    ["expr.program expected, got FILE*"] = function() program.eval(io.stdout) end,
    ["expr.program expected, got expr.rules"] = function() program.test(rules) end,
    ["expr.program expected, got light userdata"] = function() program.explain(expr.null) end,
    ["expr.program expected, got table"] = function() program.inputs({}) end,
    ["expr.rules expected, got expr.program"] = function() rules.all(program) end,
    ["the rules must be an array"] = function() expr.rules({ when = "YES" }) end,
    ["item 2 must be a source"] = function() expr.rules({ "YES", { to = 1 } }) end,
    ["the rows must be an array"] = function() program:map({ A = {} }) end,
    ["an exception needs a name"] = function() expr.raise("") end,
  }) do
    it("raises: " .. says, function()
      assert.error_matches(call, "bad argument")
      assert.error_matches(call, says, 1, true)
    end)
  end

  it("says so when expr.raise has no host function around it", function()
    assert.matches("outside a host function.* Oops", tostring(select(2, pcall(expr.raise, "Oops"))))
  end)

  it("is none when the options inherit their values", function()
    assert.equal(3.5, expr.eval("7 / 2", nil, setmetatable({}, { __index = { dialect = "gambas" } })))
  end)
end)
