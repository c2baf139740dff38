local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local shell = require("spec.support.shell")

local MEBIBYTE = 1048576

local function outcome(source, env, options)
  local value, err = expr.eval(source, env, options)
  return err and err.kind or value
end

local function nested(opening, inner, closing, depth)
  return opening:rep(depth) .. inner .. closing:rep(depth)
end

describe("the limit on a source's length", function()
  it("allows a source that is at it, and no longer", function()
    assert.equal(1, outcome((" "):rep(MEBIBYTE - 1) .. "1"))
    assert.equal("limit", outcome((" "):rep(MEBIBYTE) .. "1"))
    assert.same({ 2, "limit" },
      { outcome("1+1", nil, { limits = { source = 3 } }), outcome("1+1", nil, { limits = { source = 2 } }) })
    assert.equal("limit", select(2, expr.template("abc", { limits = { source = 2 } })).kind)
  end)

  it("holds for pasted text too", function()
    assert.equal("limit", outcome("~A::v~", { A = { v = "1 + 1 + 1" } }, { tags = "text", limits = { source = 8 } }))
  end)

  it("has a ceiling for all the rules of a set", function()
    local list, long = {}, "YES" .. (" "):rep(MEBIBYTE - 3)
    for i = 1, 65 do list[i] = long end
    local _, err = expr.rules(list)
    assert.same({ "limit", 65 }, { err.kind, err.rule })
  end)
end)

describe("the limit on depth", function()
  each_dialect("allows nesting that is at it, and no deeper", function(dialect)
    local options = { dialect = dialect, functions = { f = math.abs } }
    for _, opening in ipairs({ "(", "f(" }) do
      assert.equal(7, outcome(nested(opening, "7", ")", 200), nil, options))
      assert.equal("limit", outcome(nested(opening, "7", ")", 201), nil, options))
    end
    assert.equal("limit", outcome(nested("- ", "7", "", 100000), nil, options))
    options.limits = { depth = math.huge }
    assert.equal("limit", outcome(nested("(", "7", ")", 1001), nil, options))
  end)

  it("does the same for the host's data #neon", function()
    local options = { dialect = "neon", limits = { depth = 3 } }
    assert.equal("[[[1]]]", outcome("t.toString()", { t = { { { 1 } } } }, options))
    assert.equal("limit", outcome("t.toString()", { t = { { { { 1 } } } } }, options))
  end)

  each_dialect("does not count a chain", function(dialect)
    assert.equal(100001, outcome("x" .. ("+x"):rep(100000), { x = 1 }, { dialect = dialect, variables = true }))
  end)

  it("does not count a ladder", function()
    assert.equal(2, outcome(("NO ? 1 : "):rep(20000) .. "2"))
    assert.is_true(outcome(("~A::k~ == 1 | "):rep(50000) .. "~A::k~ == 2", { A = { k = 2 } }))
    assert.equal(2, outcome(("if NIL then 1 els"):rep(20000) .. "e 2 fi", nil, { dialect = "micromine" }))
  end)

  it("keeps the deepest sources inside a C stack of 256 KiB", function()
    local printed, report = shell.run("ulimit -s ${SPEC_STACK_KIB:-256} && $LUA spec/safety/deepest.lua")
    assert.same({ "done\n", "" }, { printed, report })
  end)
end)

describe("the limit on memory", function()
  it("allows what is at it, and no more", function()
    local options = { limits = { memory = 10 } }
    assert.equal("abcdeabcde", outcome('"~A::s~~A::s~"', { A = { s = "abcde" } }, options))
    assert.equal("limit", outcome('"~A::s~~A::s~!"', { A = { s = "abcde" } }, options))
  end)

  it("lets a long chain of strings run in a small multiple of its result", function()
    local source = '"~A::s~"' .. (' + "~A::s~"'):rep(79999)
    assert.equal(800000, #outcome(source, { A = { s = "0123456789" } }, { limits = { memory = 4000000 } }))
  end)
end)

describe("the limit on steps", function()
  it("allows what is at it, and no more #neon", function()
    local options = { dialect = "neon", limits = { steps = 3 } }
    assert.is_false(outcome("0 IN t", { t = { 1, 2, 3 } }, options))
    assert.equal("limit", outcome("0 IN t", { t = { 1, 2, 3, 4 } }, options))
    assert.equal("limit", outcome("0 IN t", { t = { 1 / 3 } }, options))
  end)
end)

describe("whatever grows with its data is charged:", function()
  local long, list, map = ("1"):rep(100000), {}, {}
  for i = 1, 5000 do list[i], map["k" .. i] = "x", i end
  local env = { s = long, l = list, d = map, n = 100000, A = { s = long, t = long } }
  for dialect, sources in pairs({
    autostore = { '"~A::s~" = "~A::t~"', '"~A::s~" < "~A::t~"', '"~A::s~" + "a"', '"~A::s~."', "~A::s~0", "f(s)" },
    itp = { "s[,]", "s = s", "s + s" },
    micromine = { "1 + [s]", "[s] < [s]", "ABS([s])", ("1e300 % (1 / n / 1e290) + "):rep(10) .. "1" },
    gambas = {
      "Space(n)", 'String(n, "a")', 's Like "*1*2"', "s == s", "s Begins s", "s Ends s", "s &/ s", 'InStr(s, "12111")',
      'RInStr(s, "2")', 'Replace(s, "1", "")', "Trim(s)", "UCase(s)", "Val(s)", "CInt(s)", "s + 1",
    },
    neon = {
      "[1 TO n]", '"y" IN l', '"12111" IN s', "s IN d", "l = l", "d = d", "l & l", "l[0 TO n]",
      "l.reversed()", "d.keys()",
      "d.size()", "l.toString()", "[s].toString()", "l ISA Array<String>", "s.length()", "s[n - 1]", "str(n * 1e6000)",
      '"\\(n:100000d)"', '"\\(n:.100000f)"', '"\\(n:0100000,d)"', 'string.repeat("a", n)', 'string.padLeft("", "a", n)',
      'string.split(s, "1")', 'string.join(l, "")', "string.upper(s)", "n ^ 0.5 ^ 0.5 ^ 0.5", "n * 1e6000 MOD 7e-6000",
    },
  }) do
    for _, source in ipairs(sources) do
      it(("%s #%s"):format(source, dialect), function()
        local options = {
          dialect = dialect, variables = true, limits = { steps = 1000 }, functions = { f = string.len },
        }
        assert.equal("limit", outcome(source, env, options))
      end)
    end
  end

  it("a size that no memory holds #neon", function()
    local doubling = { 'LET s0: String := "0123456789abcdef"' }
    for i = 1, 40 do doubling[i + 1] = ("LET s%d: String := s%d & s%d"):format(i, i - 1, i - 1) end
    for _, source in ipairs({
      "[1 TO 1e30]", 'string.repeat("ab", 1e30)', '"\\(1:99999999999999999999999)"',
      table.concat(doubling, "\n") .. "\ns40",
    }) do
      assert.equal("limit", outcome(source, nil, { dialect = "neon" }))
    end
  end)
end)
