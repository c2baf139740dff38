-- What goes wrong only on some machines: with a 32-bit size_t, the x87, or a short long double.
-- `make cross` runs these there.
local expr = require("expr")
local cases = require("spec.support.cases")

describe("a count of more than 32 bits is not cut", function()
  describe("in #neon", function()
    cases("neon")({
      { "[1 TO 1e30]", error = "limit" },
      { "[1 TO 4294967297]", error = "limit" },
      { 'string.repeat("ab", 4294967297)', error = "limit" },
      { '"\\(1:4294967299d)"', error = "limit" },
      { '"\\(1:.4294967298f)"', error = "limit" },
      { '"abc"[4294967296]', error = "value" },
      { '"abc"[4294967296 TO 4294967297]', "" },
      { '"abc"[0 TO 4294967296]', "abc" },
    })
  end)

  cases("gambas")({
    { 'Mid("abcdef", 2)', "bcdef" },
    { 'RInStr("abab", "ab")', 3 },
  })

  cases("micromine", { n = 4294967297 })({
    options = { library = true },
    { 'left("abc", n)', "abc" },
    { 'right("abc", n)', "abc" },
    { 'slice("abc", n, n + 1)', "" },
  })
end)

describe("lengths that add up to more than 32 bits", function()
  it("pass the memory limit", function()
    local _, err = expr.expand(("~A::s~"):rep(4097), { A = { s = ("x"):rep(2 ^ 20) } })
    assert.matches("limits.memory", err.message, 1, true)
  end)
end)

describe("a high limit", function()
  it("on memory is kept as it was given", function()
    local options = { dialect = "gambas", limits = { memory = 3e9 } }
    local _, err = expr.eval("String(n, s)", { n = 2 ^ 30, s = ("x"):rep(16) }, options)
    assert.matches("more than 3000000000 bytes", err.message, 1, true)
  end)

  it("on memory lets a large value be made", function()
    local options = { dialect = "gambas", limits = { memory = 2 ^ 32 + 1 } }
    assert.equal(70000000, expr.eval("Len(Space(n))", { n = 70000000 }, options))
  end)

  it("on steps is kept as it was given", function()
    local env = { s = ("a"):rep(2 ^ 20), p = "*{" .. ("b"):rep(2 ^ 20) .. "}" }
    local _, err = expr.eval("s Like p", env, { dialect = "gambas", limits = { steps = 5e9 } })
    assert.matches("more than 5000000000 steps", err.message, 1, true)
  end)
end)

describe("a float is rounded once", function()
  -- Exactly, the sum is just above halfway between two floats. Rounded to 64 bits first, it is halfway, and goes down.
  cases("micromine")({ { "a + b", 1 + 2 ^ -52, env = { a = 1.0, b = 2 ^ -53 + 2 ^ -78 } } })
end)

describe("a Gambas Long meets a Float exactly", function()
  cases("gambas")({
    { "9007199254740993 > 9007199254740992.0", true },
    { "9007199254740992.0 < 9007199254740993", true },
    { "9007199254740993 = 9007199254740992", false },
    { "9007199254740992 = 9007199254740992.0", true },
    { "9223372036854775807 < 9223372036854775808.0", true },
    { "-9007199254740993 < -9007199254740992.0", true },
  })
end)
