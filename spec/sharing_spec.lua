-- What one source works out only once, `try`, and the element that a loop fails at.
local cases = require("spec.support.cases")
local expr = require("expr")

local NEON = { dialect = "neon", library = true }

local function with(options)
  return setmetatable(options, { __index = NEON })
end

describe("a call that is repeated #neon", function()
  local long = ("Übersicht "):rep(1000)

  it("is paid for once", function()
    local options = with({ limits = { steps = 12000 } })
    local unlike = { s = long, t = "x" .. long, u = long }
    assert.equal("limit", select(2, expr.eval("fold(s) = fold(t) OR fold(u) = t", unlike, options)).kind)
    assert.is_false(expr.eval('fold(s) = t OR fold(s) = "a" OR fold(s) = "b"', { s = long, t = "x" }, options))
  end)

  it("is paid for once in a loop that does not change it, however it is named", function()
    local options, words = with({ limits = { steps = 40000 } }), {}
    for i = 1, 20 do words[i] = "w" .. i end
    local env = { s = long, words = words, docs = { { text = long }, { text = long .. "W20" } } }
    assert.is_false(expr.eval("any(words, w, ends_with(fold(s), w))", env, options))
    assert.is_false(expr.eval("LET t: String := s\nany(words, w, ends_with(fold(t), w))", env, options))
    assert.same({ false, true }, expr.eval("map(docs, d, any(words, w, ends_with(fold(d.text), w)))", env, options))
  end)

  it("is freed with the turn that it belongs to", function()
    local docs = {}
    for i = 1, 200 do docs[i] = long end
    local source = 'count(docs, d, upper(d) = "A" OR upper(d) = "B")'
    assert.equal(0, expr.eval(source, { docs = docs }, with({ limits = { memory = 100000 } })))
  end)

  it("is forgotten after a turn that failed", function()
    local source = "map(xs, x, try(length(upper(x)) + length(upper(x)) + number(x), -1))"
    assert.same({ -1, 16, -1, 5 }, expr.eval(source, { xs = { "abc", "12", "de", "3" } }, NEON))
  end)

  it("is worked out again if a host function may have changed the table that it reads", function()
    local xs = { 1 }
    local options = with({ functions = { grow = function() xs[#xs + 1] = 1; return 0 end } })
    assert.equal(3, expr.eval("sum(xs, x, x) + grow() + sum(xs, x, x)", { xs = xs }, options))
  end)
end)

describe("try", function()
  local functions = { down = function() error("down") end, raise = function() expr.raise("Gone") end }
  cases("autostore")({ options = { library = true, functions = functions }, env = { A = { n = 0 } },
    { "try(2, 1 / 0)", 2 },
    { "try(1 / ~A::n~, 7)", 7 },
    { 'try(~A::gone~, 1) + try(~A::gone~, 2) + try("a" * 2, 4) + try(raise(), 8)', 15 },
    { "try(try(1 / ~A::n~, 2 / ~A::n~), 3)", 3 },
    { "try(1, 2) / ~A::n~", error = "value" },
    { "try(~A::gone~, 1) + ~A::gone~", error = "name" },
    { "try(down(), 0)", error = "host" },
    { 'try(upper("~A::s~"), "")', error = "limit", options = { limits = { memory = 1000 } },
      env = { A = { s = ("x"):rep(2000) } } },
    { "try(1 / ~A::n~, 7)", 7, options = { tags = "text" } },
  })

  it("takes what a TRY lets through, and leaves a batch its signals #neon", function()
    assert.equal(2, expr.eval("try((TRY number(s) TRAP ObjectSubscriptException GIVES 1), 2)", { s = "x" }, NEON))
    local skipping = "try((TRY n * 2 TRAP DynamicConversionException DO NEXT FOR), 0)"
    assert.same({ 2 }, assert(expr.compile(skipping, NEON)):map({ { n = "x" }, { n = 1 } }))
  end)
end)

describe("a failure in a loop #neon", function()
  local function message(source, env) return select(2, expr.eval(source, env, NEON)).message end

  it("names the element, as a rule would and as people count", function()
    local xs = {}
    for i = 1, 30 do xs[i] = i end
    for position, ordinal in pairs({ "1st", "2nd", "3rd", "4th", [11] = "11th", [22] = "22nd" }) do
      assert.matches(("(in xs[%d], the %s element)"):format(position - 1, ordinal),
        message("sum(xs, x, 1 / (x - n))", { xs = xs, n = position }), 1, true)
    end
  end)

  it("names that of each loop around it, and of no other", function()
    assert.matches("[^)] %(in r%[1%], the 2nd element%) %(in rows%[0%], the 1st element%)$",
      message("any(rows, r, any(r, x, 1 / x > 5))", { rows = { { 1, 0 } } }))
    assert.not_matches("element", message("1 / (sum(xs, x, x) - 1)", { xs = { 1 } }))
  end)
end)
