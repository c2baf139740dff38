local expr = require("expr")

local function explain(source, env, options)
  return assert(expr.compile(source, options)):explain(env)
end

local function drawing(...)
  return tostring(explain(...)) .. "\n"
end

describe("explain", function()
  it("gives a node for each subexpression", function()
    assert.same({
      source = "(~A::n~ < 50) & ~A::ok~", value = false,
      { source = "~A::n~ < 50", value = false, { source = "~A::n~", value = 70 }, { source = "50", value = 50 } },
      { source = "~A::ok~", skipped = true },
    }, explain("(~A::n~ < 50) & ~A::ok~", { A = { n = 70 } }))
  end)

  it("draws the clause that decided, and what was skipped", function()
    assert.equal([[
~A::n~ * 2 + 1 < 50 & "~A::t~" = "memo" | no  => FALSE
|- ~A::n~ * 2 + 1 < 50 & "~A::t~" = "memo"    => FALSE
|  |- ~A::n~ * 2 + 1 < 50                     => FALSE
|  |  |- ~A::n~ * 2 + 1                       => 141
|  |  |  |- ~A::n~ * 2                        => 140
|  |  |  |  |- ~A::n~                         => 70
|  |  |  |  `- 2
|  |  |  `- 1
|  |  `- 50
|  `- "~A::t~" = "memo"                       (skipped)
`- no                                         => FALSE
]], drawing('~A::n~ * 2 + 1 < 50 & "~A::t~" = "memo" | no', { A = { n = 70 } }))
  end)

  it("draws a fault where it arose, and gives it to every node that it stopped", function()
    local tree = explain("1 + 10 / ~A::n~", { A = { n = 0 } })
    assert.equal([[
1 + 10 / ~A::n~  (failed)
|- 1
`- 10 / ~A::n~   <- division by zero
   |- 10
   `- ~A::n~     => 0]], tostring(tree))
    assert.equal(tree.error, tree[2].error)
    assert.is_nil(tree.value)
    assert.is_nil(tree[2][2].error)
  end)

  it("draws a long chain flat, and keeps its ends and the link that decided", function()
    local tests = {}
    for i = 1, 40 do tests[i] = "k = " .. i end
    assert.equal([[
k = 1 Or k = 2 Or k ... Or k = 39 Or k = 40  => TRUE
|- k = 1                                     => FALSE
|  |- k                                      => 20
|  `- 1
|- k = 2                                     => FALSE
|  |- k                                      => 20
|  `- 2
|- k = 3                                     => FALSE
|  |- k                                      => 20
|  `- 3
|- k = 4                                     => FALSE
|  |- k                                      => 20
|  `- 4
|- ... 15 more
|- k = 20                                    => TRUE
|  |- k                                      => 20
|  `- 20
|- ... 16 more
|- k = 37                                    (skipped)
|- k = 38                                    (skipped)
|- k = 39                                    (skipped)
`- k = 40                                    (skipped)
]], drawing(table.concat(tests, " Or "), { k = 20 }, { dialect = "itp" }))
  end)

  it("draws a long ladder of choices flat", function()
    assert.equal([[
NO ? 1 : NO ? 2 : NO ? 3 : YES ? 4 : 5  => 4
|- NO                                   => FALSE
|- 1                                    (skipped)
|- NO                                   => FALSE
|- 2                                    (skipped)
|- NO                                   => FALSE
|- 3                                    (skipped)
|- YES                                  => TRUE
|- 4
`- 5                                    (skipped)
]], drawing("NO ? 1 : NO ? 2 : NO ? 3 : YES ? 4 : 5"))
  end)

  it("shortens a long value in the drawing alone", function()
    local tree = explain('"~A::s~"', { A = { s = ("x"):rep(500) } })
    assert.equal('"~A::s~"  => "' .. ("x"):rep(56) .. '..."', tostring(tree))
    assert.equal(500, #tree.value)
  end)

  it("stops drawing at a depth, and still names a fault below it", function()
    local text = drawing(("-("):rep(40) .. "1 / 0" .. (")"):rep(40))
    assert.equal(26, select(2, text:gsub("\n", "")))
    assert.matches("`%- %.%.%. +<%- division by zero\n$", text)
  end)

  it("gives the source of every link of a very long chain", function()
    local source = "1" .. (" + 1"):rep(5000)
    local tree = explain(source)
    assert.same({ 5001, source, source:sub(1, -5) }, { tree.value, tree.source, tree[1].source })
  end)

  it("masks a secret and all that comes of it but a Boolean", function()
    assert.equal([[
"~A::%$Pin%~" + "!" == "x"  => FALSE
|- "~A::%$Pin%~" + "!"      => <secret>
|  |- "~A::%$Pin%~"         => <secret>
|  `- "!"
`- "x"
]], drawing('"~A::%$Pin%~" + "!" == "x"', { A = { ["$Pin"] = "hunter2" } }))
  end)

  it("shows a blank tag, a NIL, and a template's tags", function()
    assert.equal("~A::e~ + 1  => 1\n|- ~A::e~   => (empty)\n`- 1\n", drawing("~A::e~ + 1", { A = { e = "" } }))
    assert.equal("1 / 0  => NIL\n|- 1\n`- 0\n", drawing("1 / 0", nil, { dialect = "micromine" }))
    local template = expr.template("a/~A::x~")
    assert.equal('a/~A::x~   => "a/1"\n`- ~A::x~  => "1"', tostring(template:explain({ A = { x = 1 } })))
  end)

  it("calls the host just as eval does", function()
    local log = {}
    local function note(name) log[#log + 1] = name; return 1 end
    local program = assert(expr.compile('~A::x~ + f("call") > ~A::x~ | ~A::y~ > 0', { functions = { f = note } }))
    assert.is_string(tostring(program:explain({ A = note })))
    assert.same({ "x", "call" }, log)
  end)

  it("shows of the host's tables only what was read #neon", function()
    local function shown(source, env, types)
      local drawn = drawing(source, env, { dialect = "neon", library = true, types = types })
      assert.not_matches("hunter2", drawn)
      return drawn:match("%- d +=> ([^\n]*)")
    end
    assert.equal('{"x-beta": "1", ...}', shown('d["x-beta"] = "1"', { d = { ["x-beta"] = "1", auth = "hunter2" } }))
    assert.equal('{"a": 1, ...}', shown("d.a + d.b", { d = { a = 1, auth = "hunter2" } }))
    assert.equal('[1: "b", ...]', shown('[d, d[1]]', { d = { "hunter2", "b" } }))
    assert.equal('{"a": [0.1, 2]}', shown("sum(d.a, x, x)", { d = { a = { 0.1, 2 } } }))
    assert.equal('{"a": 1, ...}', shown("d.a", { d = { a = 1, b = "hunter2" } }, { d = { a = "any", b = "any" } }))
    assert.equal("{...}", shown('d["~A::$p~"]', { A = { ["$p"] = "hunter2" }, d = { hunter2 = 1 } }))
    local cycle = {}
    cycle.d = cycle
    assert.matches('^{"d": {"d": ', shown("d.d.d", { d = cycle }))
  end)

  it("shows a trapped exception, and containers briefly #neon", function()
    local proxy = setmetatable({}, { __len = error })
    assert.equal([=[
[(TRY d.b TRAP ... 0), [1 TO 400], p]               => [0, (an array of 400), [...]]
|- (TRY d.b TRAP ObjectSubscriptException GIVES 0)  => 0
|  |- d.b                                           <- there is no key "b" (ObjectSubscriptException)
|  |  `- d                                          => {...}
|  `- 0
|- [1 TO 400]                                       => (an array of 400)
|  |- 1
|  `- 400
`- p                                                => [...]
]=], drawing("[(TRY d.b TRAP ObjectSubscriptException GIVES 0), [1 TO 400], p]", { d = { a = 1 }, p = proxy },
      { dialect = "neon" }))
  end)
end)
