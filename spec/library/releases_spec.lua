local cases = require("spec.support.cases")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local LIBRARY = { dialect = "gambas", library = true }

describe("the library's version", function()
  each_dialect("orders as Semantic Versioning does", function(dialect)
    local rising = { "0", "0.0.1", "0.9", "0.10", "1.0.0-0", "1.0.0-9", "1.0.0-10", "1.0.0--", "1.0.0-1a", "1.0.0-RC",
      "1.0.0-alpha", "1.0.0-alpha.1", "1.0.0-alpha.beta", "1.0.0-alpha-1", "1.0.0-beta.2", "1.0.0-beta.11", "1.0.0",
      "1.0.0.0.1", "1.0.0.1-rc", "1.0.0.1", "1.0.0.10", "1.0.1", "9", "100000000000000000000" }
    local options = { dialect = dialect, library = true }
    for i, low in ipairs(rising) do
      for j, high in ipairs(rising) do
        local source = ('version("%s") < version("%s")'):format(low, high)
        assert.equal(i < j, (assert(expr.compile(source, options)):test()), source)
      end
    end
  end)

  it("is the same for the ways to write one", function()
    for _, text in ipairs({ "v2", " V2.0 ", "02.0.0.0", "2.0.0+b7.x-1" }) do
      assert.is_true(expr.eval('version(s) = version("2.0.0")', { s = text }, LIBRARY), text)
    end
  end)

  it("refuses anything else", function()
    for _, text in ipairs({ "", "v", "latest", "1.", ".1", "1..2", "1.x", "1.2rc1", "1-", "1-a..b", "1+", "1 2", "-1",
      ("9"):rep(27) }) do
      assert.matches("is not a version", select(2, expr.eval("version(s)", { s = text }, LIBRARY)).message)
    end
  end)
end)

describe("the library's rollouts", function()
  cases("gambas")({
    options = LIBRARY,
    -- As Unleash's client for Node answers.
    { 'rollout("user509604", "checkout", 92) And Not rollout("user509604", "checkout", 91)', true },
    { 'rollout("user965146", "Feature.B3", 93) And Not rollout("user965146", "Feature.B3", 92)', true },
    { 'rollout("user186204", "f", 33) And Not rollout("user186204", "f", 32)', true },
    { 'rollout(122, "AB12A", 50) And Not rollout(155.0, "AB12A", "50.00")', true },
    { 'variant("user509604", "checkout", "a", 2, "b", 3, "c", 5)', "b" },
    { 'variant("user186204", "f", "z", 0, "a", 2, "b", 3, "c", 5)', "a" },
    { 'variant("user936415", "f", "a", 2, "b", 3, "c", 5)', "c" },

    { 'rollout("a", "f", 100) And Not rollout("a", "f", 0)', true },
    { 'rollout(" ", "f", 50)', error = "value", says = "blank" },
    { 'variant(Null, "f", "a", 1)', error = "value", says = "blank" },
    { 'rollout(0.5, "f", 50)', error = "value", says = "whole" },
    { 'rollout(1e30, "f", 50)', error = "value", says = "64 bits" },
    { 'rollout("a", "f", 100.01)', error = "value", says = "0 to 100" },
    { 'rollout("a", "f", -1)', error = "value" },
    { 'rollout("a", "f", "half")', error = "value" },
    { 'variant("k", "f", "a", 0)', error = "value", says = "every weight" },
    { 'variant("k", "f", "a", 2, "b", -1)', error = "value", says = "weight" },
    { 'variant("k", "f", "a", 1, "b")', error = "type", says = "pairs" },
    { 'variant("k", "f", 1, "a")', error = "type", says = "pairs" },
  })

  it("only add keys as the percentage rises, by hundredths too", function()
    local program, had = assert(expr.compile('rollout(key, "f", percent)', LIBRARY)), {}
    for _, percent in ipairs({ 0.01, 0.25, 0.99, 1, 1.5, 2 }) do
      local count = 0
      for key = 1, 20000 do
        local is_in = program:test({ key = key, percent = percent })
        assert(is_in or not had[key], key)
        had[key], count = is_in, count + (is_in and 1 or 0)
      end
      assert.near(percent * 200, count, 3 * math.sqrt(percent * 200))
    end
  end)
end)
