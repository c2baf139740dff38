local Random = require("spec.support.random")
local core = require("expr.core")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local random_rules = require("spec.support.random_rules")
local unicode = require("expr.unicode")

local function listing(source, options)
  return (core.listing(assert(expr.compile(source, options))):gsub("  +", " "))
end

local function assert_well_formed(text)
  local count = 0
  for line in text:gmatch("([^\n]*)\n") do
    if not line:find("^rule %d+: ") then
      assert(tonumber(line:match("^ *(%d+)  [%u_]+")) == count, text)
      count = count + 1
    end
  end
  for target in text:gmatch("goto (%-?%d+)") do assert(tonumber(target) >= 0 and tonumber(target) < count, text) end
  assert(count > 0 and unicode.length(text) and not text:gsub("\n", ""):find("%c"), text)
end

describe("a listing", function()
  it("shows no constant of a program that has a secret bound", function()
    local program = assert(expr.compile('"~A::$pin~" + "!" = "~B::typed~"'))
    assert.not_matches("hunter2", core.listing(assert(program:bind({ A = { ["$pin"] = "hunter2" } }))))
    assert.matches("hunter2", core.listing(assert(program:bind({ B = { typed = "hunter2" } }))))
  end)

  local neon = { dialect = "neon", library = true, functions = { f = print } }
  for _, case in ipairs({
    { "~A::n~ * 2", nil, "MULTIPLY_CONSTANT r0 = ~A::n~ * 2 ; * @8" },
    { '~A::n~ > 1 | "~A::n~" = "x"', nil, 'if ~A::n~#1 <> "x" goto' },
    { "~A::n~ + 1", { tags = "text" }, "PASTE r0 = (~A::n~)" },
    { "nope(1)", nil, "FAIL name error " },
    { "x + 2.0", { dialect = "gambas" }, "r0 = $x + 2.0" },
    { "x + 1e300", { dialect = "gambas" }, "r0 = $x + 1e+300" },
    { "x - 0.10000000000000000001", neon, "r0 = $x - 0.10000000000000000001" },
    { 'x = "a\\nb"', neon, 'if $x <> "a\\nb" goto 3' },
    { "x & [1, 2, 3, 4, 5, 6, 7]", neon, "APPLY r0 = ($x, [1, 2, 3, 4, 5, 6, ...]) ; & @3" },
    { "x IN [1, 2, 3, 4, 5, 6, 7]", neon, "APPLY r0 = ($x, (a table of constants)) ; IN @3" },
    { 'f({"a": NIL}, x, x, x, x, x, x)', neon, 'CALL r0 = ({"a": null}, $x, $x, $x, $x, $x, ...) ; f @1' },
    { "any(xs, x, x.ok)", neon, "NEXT r1 = next of r0, or goto 5 ; any @1\n 3 FIELD r" },
    { "order.ok", neon, 'FIELD r0 = $order["ok"]' },
    { "EXCEPTION Oops (TRY f() TRAP Oops GIVES 0)", neon, 'CATCH r0 = exception "Oops", or goto' },
  }) do
    it("names the operands of " .. case[1] .. (case[2] == neon and " #neon" or ""), function()
      assert.matches(case[3], listing(case[1], case[2]), 1, true)
    end)
  end

  it("heads each rule of a set, and names the terms that they share #neon", function()
    local text = core.listing(assert(expr.rules({ "o.total > 1", "o.total < 0" }, neon))):gsub("  +", " ")
    assert.matches("^rule 1: o.total > 1\n.*t0 = r0\n.*no match\nrule 2: ", text)
    assert.matches("rule 2: o.total < 0\n[^\n]*if t0 is known.*; < @9", text)
    assert.equal("", core.listing(assert(expr.rules({}))))
  end)

  it("has room for the longest line #neon", function()
    local long = '"' .. ("é"):rep(100) .. '"'
    local list = "[" .. (long .. ","):rep(9) .. "]"
    assert_well_formed(core.listing(assert(expr.compile("f(" .. (list .. ","):rep(9) .. "x)", neon))))
  end)

  it("is only of a program or a rule set", function()
    for _, other in ipairs({ "1", {}, io.stdout, expr.null }) do
      assert.has_error(function() core.listing(other) end)
    end
  end)

  each_dialect("numbers its lines, and jumps only to them", function(dialect)
    local random, options, listed = Random.new(5), Random.options(dialect), 0
    for _ = 1, 300 do
      local program = expr.compile(random:source(dialect, 4), options)
      if program then
        listed = listed + 1
        assert_well_formed(core.listing(program))
      end
    end
    assert.is_true(listed > 100)
    assert_well_formed(core.listing(assert(expr.rules(random_rules.list(random, options, 50, true), options))))
  end)
end)
