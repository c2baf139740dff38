-- Each option is described once, in csrc/binding/options.c. The manual and the annotations must say the same.
local core = require("expr.core")
local expr = require("expr")
local versions = require("expr.versions")

local function part_of(path, pattern)
  local file = assert(io.open(path))
  local text = file:read("*a")
  file:close()
  return assert(text:match(pattern))
end

local function lines_for(line_for)
  local lines = {}
  for i, option in ipairs(core.options) do lines[i] = line_for(option) end
  return table.concat(lines, "\n")
end

describe("the options", function()
  it("are the manual's table, but for its links", function()
    local rows = part_of("docs/api.md", "| Option | Default | Meaning |\n[^\n]*\n(.-)\n\n"):gsub("%[(.-)%]%b()", "%1")
    assert.equal(lines_for(function(option)
      local default = option.default and "`" .. option.default .. "`" or "none"
      return ("| `%s` | %s | %s |"):format(option.name, default, option.help)
    end), rows)
  end)

  it("are the annotations' fields", function()
    assert.equal(lines_for(function(option)
      return ("---@field %s? %s %s"):format(option.name, option.type, option.help)
    end), part_of("lua/expr/init.lua", "@class expr.Options\n(.-)\n\n"))
  end)

  it("change nothing when they are given their defaults", function()
    local defaults = {}
    for _, option in ipairs(core.options) do
      if option.default then defaults[option.name] = versions.load_text("return " .. option.default, "", {})() end
    end
    for _, source in ipairs({ '"~A::b~" + "c"', "2147483647 + 1", "x", "upper(1)", "~A::n~ * 2", "~A::none~" }) do
      local env = { A = { b = "b", n = "1 + 2" }, x = 1 }
      local value, err = expr.eval(source, env)
      local same_value, same_err = expr.eval(source, env, defaults)
      assert.same({ value, tostring(err) }, { same_value, tostring(same_err) })
    end
  end)

  it("let a host function have a line of help", function()
    assert.equal(2, expr.eval('len("ab")', {}, { functions = { len = { string.len, help = "Counts bytes." } } }))
    assert.error_matches(function() expr.compile("1", { functions = { len = { string.len, help = 1 } } }) end,
      "the help of 'len' must be a string")
  end)
end)

local function outcome(source, env, options)
  local value, err = expr.eval(source, env, options)
  return err and err.kind .. ": " .. err.message or value
end

describe("strict", function()
  local doubtful, options = "~A::n~ > 2147483647 + 1", { strict = true }

  it("makes a warning an error in check", function()
    assert.equal("warning", expr.check(doubtful).problems[1].severity)
    local report = expr.check(doubtful, options)
    assert.same({ false, "error" }, { report.ok, report.problems[1].severity })
    assert.not_matches("warning", tostring(report.problems[1]))
  end)

  it("refuses the source in each call that compiles", function()
    local message = expr.check(doubtful).problems[1].message
    assert.equal(message, select(2, expr.compile(doubtful, options)).message)
    assert.equal(message, select(2, expr.eval(doubtful, {}, options)).message)
    local set, err = expr.rules({ "~A::n~ > 1", doubtful }, options)
    assert.same({ nil, message, 2 }, { set, err.message, err.rule, err.severity })
    assert.is_table(select(2, expr.template("~A::x~", { strict = true, coerce = true })))
    assert.is_table(select(2, expr.expand("~A::x~", { A = { x = 1 } }, { strict = true, coerce = true })))
  end)

  it("refuses a dead rule, and an error that only check would find", function()
    assert.equal(2, select(2, expr.rules({ "~A::n~ > 1", "~A::n~ > 1 & ~A::n~ < 0" }, options)).rule)
    assert.equal("type", select(2, expr.compile('~A::n~ > 1 | 1 - "a" > 2', options)).kind)
  end)

  it("leaves a sound source alone", function()
    local env = { A = { n = 2 } }
    assert.is_true(expr.eval("~A::n~ > 1", env, options))
    assert.is_true(expr.compile("~A::n~ > 1", options):bind(env):eval())
    assert.equal("~A::n~ > 1", expr.rules({ "~A::n~ > 1" }, options):first(env))
  end)
end)

describe("coerce", function()
  it("is warned of once if there are no types", function()
    for _, source in ipairs({ "x > 1", { "x > 1", "y > 1" } }) do
      local report = expr.check(source, { dialect = "itp", coerce = true })
      assert.same({ true, 1 }, { report.ok, #report.problems })
      assert.matches("without 'types'", report.problems[1].message)
    end
    assert.same({}, expr.check("x > 1", { dialect = "itp", coerce = true, types = { x = "number" } }).problems)
  end)

  it("reads a decimal comma, and then no point", function()
    local options = { dialect = "gambas", coerce = true, decimal = ",", types = { x = "number" } }
    assert.equal(-1.25, outcome("x", { x = " -1,250 " }, options))
    assert.equal(150, outcome("x", { x = "1,5e2" }, options))
    for _, text in ipairs({ "1.250", "1.250,5", "1,2,3", ("1"):rep(300) .. ",5x" }) do
      assert.matches("^value: .*a comma for a fraction", outcome("x", { x = text }, options))
    end
    assert.error_matches(function() expr.compile("1", { decimal = ";" }) end, "must be '.' or ',', not ';'")
  end)
end)

describe("declared tables #neon", function()
  it("have every field of a record checked, and the first by name reported", function()
    local types, record = {}, {}
    for i = 10, 49 do types["f" .. i], record["f" .. i] = "integer", i end
    record.f33, record.f48 = "x", "y"
    local options = { dialect = "neon", types = { r = types } }
    assert.matches("^type: the field 'f33'", outcome("r.f10", { r = record }, options))
  end)

  it("have a dictionary's values checked only when they are read", function()
    local options, env = { dialect = "neon", types = { h = "table<string, string>" } }, { h = { a = "x", b = {} } }
    assert.equal("x", outcome("h.a", env, options))
    assert.matches("^type: the field 'b'", outcome("h.b", env, options))
    assert.matches("^type: ", outcome("h.a", { h = { 1 } }, options))
  end)

  it('have only what is read checked with checks = "read"', function()
    local options = { dialect = "neon", types = { u = { id = "string", ages = "integer[]" } } }
    local env = { u = { id = "a", ages = { 1, "2" } } }
    assert.matches("^type: element 1", outcome("u.id", env, options))
    options.checks = "read"
    assert.same({ "a", 1 }, outcome("[u.id, u.ages[0]]", env, options))
    assert.matches("^type: element 1", outcome("u.ages[1]", env, options))
  end)
end)

describe("the option null", function()
  local none, other = setmetatable({}, { __tojson = tostring }), io.stdout

  it("is null as a variable, a field, an element, a result and when bound #neon", function()
    for _, null in ipairs({ none, other }) do
      local options = { dialect = "neon", null = { none, other, expr.null } }
      options.functions = { f = function() return null end }
      local env = { x = null, r = { a = null }, l = { 1, null }, t = {}, n = 0 }
      for _, source in ipairs({ "x = NIL", "r.a = NIL", "l[1] = NIL", "f() = NIL", "t <> NIL AND n <> NIL" }) do
        assert.is_true(outcome(source, env, options))
        assert.is_true(expr.compile(source, options):bind(env):eval())
      end
      assert.equal(expr.null, outcome("x", env, options))
    end
  end)

  it("is an empty tag, and a missing component", function()
    local options = { null = none }
    assert.equal("<>", expr.expand("<~A::x~>", { A = { x = none } }, options))
    assert.equal("<>", expr.expand("<~A::x~>", { A = function() return none end }, options))
    assert.matches("no component 'A'", outcome('"~A::x~"', { A = none }, options))
  end)

  it("must have an identity", function()
    for _, null in ipairs({ false, "null", 0, { none, "" } }) do
      assert.error_matches(function() expr.compile("1", { null = null }) end, "option 'null' must be a table")
    end
  end)

  it("is needed: what is no value is never taken for a missing one", function()
    local long = versions.load_text("return 5LL", "", {})
    for _, value in ipairs({ none, other, print, coroutine.create(outcome), long and long() }) do
      assert.matches("^type: ", outcome("DEFINED([x])", { x = value }, { dialect = "micromine" }))
      assert.matches("^type: ", outcome("present(x)", { x = value }, { dialect = "itp", library = true }))
      assert.matches("^type: ", outcome('default(~A::x~, 1)', { A = { x = value } }, { library = true }))
    end
    assert.is_false(outcome("DEFINED([x])", { x = none }, { dialect = "micromine", null = none }))
  end)
end)

describe("what Lua code has of the core", function()
  it("makes an error that prints as any other", function()
    local err = core.problem({ kind = "name", message = "no", file = "a.rules", line = 7, text = "é = b + c",
      offset = 6, length = 1, severity = "warning" })
    assert.same({ "name", "a.rules", 7, 5, "warning" }, { err.kind, err.file, err.line, err.column, err.severity })
    assert.equal("a.rules:7:5: warning: no\n  é = b + c\n      ^", tostring(err))
    local beyond = core.problem({ message = "no", text = "ab", offset = 99, length = 99 })
    assert.same({ 3, 0 }, { beyond.offset, beyond.length })
  end)

  it("finds the nearest name", function()
    assert.equal("; did you mean 'policy'?", core.suggest("polcy", { "order", "policy" }))
    assert.equal("", core.suggest("zzz", { "order", "policy" }))
  end)

  it("finds where a path leads", function()
    local file, is_regular = core.real_path("spec/../Makefile")
    assert.same({ core.real_path("./Makefile"), true }, { file, is_regular })
    assert.is_false(select(2, core.real_path("spec")))
    assert.is_nil((core.real_path("spec/nothing")))
    assert.is_nil((core.real_path("Makefile\0")))
  end)
end)

describe("a secret type", function()
  it("keeps a value that does not fit out of the message #neon", function()
    local types = { pin = "secret integer?", user = { keys = "secret integer[]", by = "table<string, secret number>" } }
    local options = { dialect = "neon", types = types, coerce = true, checks = "read" }
    local env = { pin = "hunter2", user = { keys = { "hunter2" }, by = { a = "hunter2" } } }
    for _, source in ipairs({ "pin", "user.keys[0]", "user.by.a" }) do
      assert.matches("^value: .* is <secret>, which", outcome(source, env, options))
    end
    assert.equal(7, outcome("pin", { pin = "7" }, options))
  end)

  it("must have a type after it", function()
    for _, name in ipairs({ "secret", "secretstring", "secret secret string" }) do
      assert.error_matches(function() expr.compile("1", { types = { x = name } }) end, "is not one of")
    end
  end)
end)

describe("the check of a list", function()
  it("stops at a rule that is too large for limits.memory", function()
    local problems = expr.check({ "1 +", ("1+"):rep(5000) .. "1 > 0", "1 +" }, { limits = { memory = 1e5 } }).problems
    assert.same({ 2, "limit", 2 }, { #problems, problems[2].kind, problems[2].rule })
  end)

  it("ends on a list that only claims to be long", function()
    assert.is_false(expr.check(setmetatable({}, { __len = function() return 1e15 end })).ok)
  end)
end)
