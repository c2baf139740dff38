-- Constants that are searched are prepared as a table, but not for explain, which thus shows what must come of them.
local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local same = require("spec.support.same")

local function quoted(text) return '"' .. text .. '"' end

local function address(random)
  return random:pick({ "10.0.%d.%d", "::ffff:10.0.%d.%d", "fd00::%d:%d", "255.255.25%d.25%d" })
    :format(random:integer(0, 5), random:integer(0, 5))
end

local function domain(random)
  return random:pick({ "", "a.", "B.", "a.b.", "x" }) .. random:pick({ "a", "b.c", "C.", "d.e" })
end

-- Each gives a constant, and a subject that may match it.
local KINDS = {
  one_of = function(random)
    local function word() return ("ab"):rep(random:integer(0, 4)) .. random:pick({ "", "A", "é" }) end
    return quoted(word()), word()
  end,
  numbers = function(random, dialect)
    local fractions = dialect ~= "autostore" and dialect ~= "itp"
    return random:pick(fractions and { "0", "7", "2.0", "0.5", "0.05", "-0.5", "1e30" } or { "0", "7", "2", "-1" }),
      random:pick({ 0, 2, 7, -1, 0.5, -0.5, 5, 1e30 })
  end,
  in_network = function(random)
    local network = address(random)
    local length = (network:find(":") and 128 or 32) - random:pick({ 0, 0, 1, 2, 9, 17, 32 })
    return quoted(random:chance(1) and "x" or network .. "/" .. length), address(random)
  end,
  in_domain = function(random) return quoted(random:chance(1) and "*" or domain(random)), domain(random) end,
}
local ODD_SUBJECTS = { "", "a b", 1, true, expr.null, {} }

describe("prepared constants", function()
  each_dialect("give what the constants give one by one", function(dialect)
    local random, seen = Random.new(1), { [true] = 0, [false] = 0, failed = 0 }
    local options = { dialect = dialect, library = true, variables = dialect == "autostore" or nil }
    for _ = 1, 500 do
      local kind, constants = random:pick({ "one_of", "numbers", "in_network", "in_domain" }), {}
      for i = 1, random:integer(1, 7) do constants[i] = KINDS[kind](random, dialect) end
      local name = kind == "numbers" and "one_of" or kind
      local forms = { name .. "(x, %s)" }
      if dialect == "neon" then forms = { forms[1], name .. "(x, [%s])", "x IN [%s]", "x NOT IN [%s]" } end
      local source = random:pick(forms):format(table.concat(constants, ", "))
      local program = assert(expr.compile(source, options))
      for _ = 1, 4 do
        local env = { x = random:chance(20) and random:pick(ODD_SUBJECTS) or select(2, KINDS[kind](random, dialect)) }
        local value, err = program:eval(env)
        local tree = program:explain(env)
        assert(same(value, tree.value) and tostring(err) == tostring(tree.error), source .. " on " .. tostring(env.x))
        local outcome = value == true or value ~= false and "failed"
        seen[outcome] = seen[outcome] + 1
      end
    end
    assert.is_true(seen[true] > 200 and seen[false] > 200 and seen.failed > 100)
  end)

  it("cost the same however many there are #neon", function()
    local words, networks = {}, {}
    for i = 1, 2000 do words[i], networks[i] = quoted("w" .. i), quoted(("2001:db8:%x::/48"):format(i)) end
    local options = { dialect = "neon", library = true, limits = { steps = 10000 } }
    words, networks = table.concat(words, ", "), table.concat(networks, ", ")
    for _, test in ipairs({ "w IN [" .. words .. "]", "one_of(w, " .. words .. ")", "in_domain(w, " .. words .. ")",
      "in_network(ip, " .. networks .. ")" }) do
      local env = { w = "w2000", ip = "2001:db8:7d0::1", n = 100 }
      assert.equal(100, assert(expr.eval("count([1 TO n], i, i > 0 AND " .. test .. ")", env, options)))
    end
  end)
end)
