-- Where Luas differ, and the module must not: or must say so.
local cases = require("spec.support.cases")
local expr = require("expr")
local lua = require("spec.support.lua")
local rrt = require("expr.rrt")
local versions = require("expr.versions")

describe("a whole number that no float holds", function()
  local ODD = "9007199254740993" -- 2 ^ 53 + 1

  -- Either the very number, or a refusal.
  local function check(digits, value, err)
    if lua.has_integers then return assert.equal(digits, tostring(value)) end
    assert.is_nil(value)
    assert.equal("value", err.kind)
    assert.matches("take it as text", err.message, 1, true)
  end

  for _, dialect in ipairs({ "autostore", "gambas", "neon" }) do
    local function compile(source, functions)
      return assert(expr.compile(source, { dialect = dialect, bits = 64, variables = true, functions = functions }))
    end

    it("is never rounded as a result, and is given as text #" .. dialect, function()
      for source, digits in pairs({ [ODD] = ODD, ["x + 1"] = ODD, ["-x - 1"] = "-" .. ODD,
        ["9223372036854775807"] = "9223372036854775807" }) do
        check(digits, compile(source):eval({ x = 2 ^ 53 }))
        assert.equal(digits, compile(source):text({ x = 2 ^ 53 }))
      end
      local results, err = compile("x + 1"):map({ { x = 1 }, { x = 2 ^ 53 } })
      check(ODD, results and results[2], err)
    end)

    it("is never rounded as a host function's argument #" .. dialect, function()
      local given
      local _, err = compile("f(x + 1)", { f = function(n) given = n; return 1 end }):eval({ x = 2 ^ 53 })
      check(ODD, given, err)
    end)

    it("may be a step on the way, and its even neighbours are results #" .. dialect, function()
      assert.equal(1, compile("x + 1 - x"):eval({ x = 2 ^ 53 }))
      assert.equal(2 ^ 53 + 2, compile("x + 2"):eval({ x = 2 ^ 53 }))
      assert.equal(-2 ^ 63, compile("-9223372036854775807 - 1"):eval())
      assert.matches("=> " .. ODD, tostring(compile("x + 1 > x"):explain({ x = 2 ^ 53 })), 1, true)
    end)
  end

  it("is never rounded inside a list #neon", function()
    local list, err = expr.eval("[1, " .. ODD .. "]", nil, { dialect = "neon" })
    check(ODD, list and list[2], err)
  end)
end)

describe("2.5 is never cut to 2", function()
  local env = { x = 2.5, A = { x = 2.5 } }
  local half = { function() return 2.5 end, returns = "integer" }
  cases("itp", env)({ { "x", error = "type" }, { "f()", error = "type", options = { functions = { f = half } } } })
  cases("gambas", env)({ { "x * 2 = 5", true }, { "x", error = "type", options = { types = { x = "integer" } } } })
  cases("autostore", env)({ { '"~A::x~"', "2.5" }, { "~A::x~ + 1", error = "type" } })

  it("as a limit, or as bits", function()
    for _, limit in ipairs({ "source", "depth", "memory", "steps" }) do
      assert.error_matches(function() expr.compile("1", { limits = { [limit] = 2.5 } }) end, "must be a whole number")
    end
    assert.error_matches(function() expr.compile("1", { bits = 32.5 }) end, "must be 32 or 64")
  end)

  local function list_of(length, item)
    return setmetatable({}, { __len = function() return length end, __index = function() return item end })
  end

  it("as the length of the rows, or of the rules", function()
    assert.same({ 1, 1 }, assert(expr.compile("1")):map(list_of(2, {})))
    assert.equal("value", select(2, assert(expr.compile("1")):map(list_of(2.5, {}))).kind)
    assert.same({ "YES", "YES" }, assert(expr.rules(list_of(2, "YES"))):all())
    assert.error_matches(function() expr.rules(list_of(2.5, "YES")) end, "length is not an integer")
  end)

  it("as the length of a list #neon", function()
    assert.equal("value", select(2, expr.eval("l.size()", { l = list_of(2.5, 1) }, { dialect = "neon" })).kind)
  end)
end)

describe("a bad argument is told from the caller's line:", function()
  local program, rules = assert(expr.compile("1")), assert(expr.rules({}))
  local first = _VERSION == "Lua 5.5" and 1 or 2 -- the older ones count the object that is called
  for says, call in pairs({
    ["bad argument #1 to 'eval' (string expected, got no value)"] = function() expr.eval() end,
    ["bad argument #3 to 'expand' (table expected, got number)"] = function() expr.expand("", nil, 1) end,
    ["bad argument #1 to 'rules' (table expected, got expr.program)"] = function() expr.rules(program) end,
    ["bad argument #1 to 'raise' (string expected, got light userdata)"] = function() expr.raise(expr.null) end,
    ["bad argument #1 to 'test' (table expected, got string)"] = function() program:test("env") end,
    ["bad argument #1 to 'first' (table expected, got number)"] = function() rules:first(1) end,
    ["bad argument #1 to 'text' (expr.program expected, got no value)"] = function() program.text() end,
    [("bad argument #%d to 'program' (table expected, got boolean)"):format(first)] = function() program(true) end,
    ["bad argument #1 to 'clock' (option 'time' is no date)"] = function() rrt.clock({ time = 1e300 }) end,
  }) do
    it(says, function()
      local line = debug.getinfo(call, "S").linedefined
      assert.equal(("spec/versions_spec.lua:%d: %s"):format(line, says), select(2, pcall(call)))
    end)
  end

  it("under pcall, it still names the function", function()
    assert.matches("^bad argument #1 to 'expr[%a.]*%.eval'", select(2, pcall(expr.eval, 1)))
    assert.matches("^bad argument #1 to 'expr[%a.]*%.compile'", select(2, pcall(expr.compile, 1)))
  end)
end)

describe("a data file's loader", function()
  it("takes no bytecode", function()
    assert.is_nil((versions.load_text(string.dump(function() end), "=dump", {})))
  end)
end)
