-- A book's index, shared terms and probes never change an answer. Its explanation has none of them, and is the witness.
local Random = require("spec.support.random")
local expr = require("expr")
local same = require("spec.support.same")

local ROUNDS = tonumber(os.getenv("SPEC_ROUNDS")) or 100
local POLICIES = { "first", "first", "first", "any", "sum", "count", "max", "unique" }

-- Every name is a number from 0 to 4, or undecided. `scope` has what may be used, with @ for an argument.
local function number(random, scope, depth)
  local function part() return number(random, scope, depth - 1) end
  local forms = {
    function() return ("((%s + %s) MOD 5)"):format(part(), part()) end,
    function() return ("default(%s, 2)"):format(part()) end,
    function() return ("try(%s, 3)"):format(part()) end,
    function() return ("min(%s, 4)"):format(part()) end,
    function() return ("(sum(xs, x, x * %s) MOD 5)"):format(part()) end,
    function() return ("f(%s)"):format(part()) end,
  }
  if depth > 0 and random:chance(55) then return random:pick(forms)() end
  return (random:pick(scope):gsub("@", function() return random:pick({ "a", "o.n", "1" }) end))
end

local function decision(random, name, scope)
  local subjects = { number(random, scope, 1), number(random, scope, 1) }
  local policy = random:pick(POLICIES)
  local lines = { ("[decision %s]\npolicy = %s"):format(name, policy) }
  for i = 1, random:pick({ 2, 6, 12 }) do
    local second = random:pick({ "", " AND %s <> 1", " AND %s > 1", " OR %s = 4" }):format(subjects[2])
    lines[#lines + 1] = ("[rule r%d]\nwhen = %s = %d%s\nvalue = %s")
      :format(i, subjects[1], i % 5, second, policy == "any" and "f(1)" or number(random, scope, 1))
  end
  if policy == "first" and random:chance(70) then lines[#lines + 1] = "[otherwise]\nvalue = 0" end
  return table.concat(lines, "\n")
end

local function book(random)
  local scope, parts, asked = { "a", "o.n", "abs(a)", "length(s)", "length(upper(s))", "number(s)" }, {}, {}
  -- Others come first, so that the names' places are in more than one group.
  for i = 1, random:pick({ 0, 26, 60 }) do parts[i] = ("[define]\nunused%d = a"):format(i) end
  for i = 1, 8 do
    local has_parameter = random:chance(30)
    local name = "n" .. i .. (has_parameter and "(p)" or "")
    local own = has_parameter and { "p", "abs(p)", random:pick(scope), random:pick(scope) } or scope
    parts[#parts + 1] = random:chance(50) and decision(random, name, own)
      or ("[define]\n%s = %s"):format(name, number(random, own, 3))
    scope[#scope + 1] = name:gsub("%(p%)", "(@)")
    if not has_parameter then asked[#asked + 1] = name end
  end
  return table.concat(parts, "\n"), asked
end

describe("a book #neon", function()
  it("gives what its explanation gives, and asks the host the same", function()
    local random, values, calls = Random.new(7), 0, {}
    local options = { dialect = "neon", functions = { f = function(n) calls[#calls + 1] = n; return n end } }
    for _ = 1, ROUNDS do
      local text, asked = book(random)
      local loaded = assert(expr.book(text, options))
      for _, name in ipairs(asked) do
        local env = { a = random:pick({ 0, 1, 2, 3, 4 }), o = { n = random:pick({ 0, 1, 4 }) }, xs = { 1, 2 },
          s = random:pick({ "3", "04", "x" }) }
        calls = {}
        local value, err = loaded:eval(name, env)
        local our_calls = calls
        calls = {}
        local tree = loaded:get(name):explain(env)
        assert(same(value, tree.value) and (err and err.kind) == (tree.error and tree.error.kind),
          ("%s is %s, not %s, in\n%s"):format(name, tostring(err or value), tostring(tree.error or tree.value), text))
        assert(text:find("policy = any") or same(calls, our_calls), text)
        if value then values = values + 1 end
      end
    end
    assert.is_true(values > ROUNDS, values .. " values")
  end)
end)
