local cases = require("spec.support.cases")
local expr = require("expr")

local OPTIONS = { dialect = "neon", library = true }
local LINES = { { sku = "a", price = 0.1, qty = 1 }, { sku = "b", price = 0.1, qty = 2 } }

local function up_to(count)
  local numbers = {}
  for i = 1, count do numbers[i] = i end
  return numbers
end

describe("the library's lists #neon", function()
  cases("neon", { lines = LINES, none = {}, xs = up_to(6000), word = "w", mixed = { 1, "a" } })({
    options = OPTIONS,
    { "sum(lines, l, l.price * l.qty) = 0.3", true },
    { 'any(lines, l, l.sku = "b") AND all(lines, l, l.qty > 0)', true },
    { "all(none, x, FALSE) AND NOT any(none, x, TRUE)", true },
    { "[count(lines, l, l.qty > 1), count(lines), sum(none), sum([1, 2.5]), max([4, 9]), min(xs)]",
      text = "[1, 2, 0, 3.5, 9, 1]" },
    { "map(filter(lines, l, l.qty > 1), l, l.sku)", { "b" } },
    { "map([1, 2], a, map([3, 4], b, a * b))", { { 3, 4 }, { 6, 8 } } },
    { "any([1, 0], x, 1 / x = 1) AND NOT all([2, 0], x, 1 / x = 1)", true },
    { "sum(lines, lines, lines.qty) + count(lines)", 5 },
    { "map([1, 2], x, sum([10], x, x) + x)", { 11, 12 } },
    { "map(mixed, x, (TRY x + 1 TRAP DynamicConversionException GIVES 0))", { 2, 0 } },
    { "(TRY sum(mixed, x, x) TRAP DynamicConversionException GIVES -1)", -1 },
    { "sum(xs, x, (IF x < 3 THEN 0 ELSE word.length()))", 5998 },
    { 'map(xs, x, word & str(x))[LAST] & filter(map(xs, x, str(x)), s, s > "998")[0]', "w6000999" },
    { "min(none)", error = "value", says = "empty" },
    { "sum(mixed)", exception = "DynamicConversionException", says = "element 1 is a string" },
    { "any(word, x, TRUE)", exception = "DynamicConversionException", says = "'any' needs a list" },
    { "count(lines[0])", exception = "DynamicConversionException" },
    { "any(xs, x, x)", exception = "DynamicConversionException", says = "Boolean" },
    { 'sum(["a"])', rejected = "type" },
    { "max([1], [2])", rejected = "type" },
    { 'any([1], x, x = "a")', rejected = "type" },
    { 'map([1], x, "a")[0] + 1', rejected = "type" },
    { "any(xs)", rejected = "type", says = "a name" },
    { "any(xs, 1, TRUE)", rejected = "type", says = "a name" },
    { "any(xs, x, TRUE, 1)", rejected = "type" },
    { "any(xs, x, TRUE) AND x > 1", error = "name" },
    { "any(xs, a, any(xs, b, a + b < 0))", error = "limit", options = { limits = { steps = 100000 } } },
    { 'count(xs, x, string.repeat("a", 1000) & str(x) = "")', 0, options = { limits = { memory = 10000 } } },
    { 'map(xs, x, string.repeat("a", 1000))', error = "limit", options = { limits = { memory = 10000 } } },
  })

  it("checks the body against a declared list of records", function()
    local options = { dialect = "neon", library = true, types = { lines = { { price = "number" } } } }
    local program = assert(expr.compile("sum(filter(lines, l, l.price > 0), l, l.price)", options))
    assert.same({ "lines" }, program:inputs())
    assert.equal(0.2, program({ lines = LINES }))
    local lines = up_to(20)
    for i = 1, 20 do lines[i] = { price = i < 20 and 1 or "1" } end
    assert.equal("type", select(2, program({ lines = lines })).kind)
    assert.matches("'price'", expr.check("sum(lines, l, l.pirce)", options).problems[1].message)
  end)

  it("lets a callback in the body yield at every turn #yields", function()
    local options = { dialect = "neon", library = true, functions = { ask = coroutine.yield } }
    local program = assert(expr.compile("sum(xs, x, ask(x) + ask(x))", options))
    local step = coroutine.wrap(function() return program({ xs = up_to(300) }) end)
    local answer = step()
    for _ = 1, 600 do answer = step(answer) end
    assert.equal(300 * 301, answer)
  end)

  it("explains the element that decided", function()
    local tree = expr.compile("any(xs, x, x > 1 OR x < 0)", OPTIONS):explain({ xs = { 1, 5, 9 } })
    assert.equal(table.concat({
      "any(xs, x, x > 1 OR x < 0)  => TRUE",
      "|- xs                       => [1, 5, ...]",
      "|- x                        => 5",
      "`- x > 1 OR x < 0           => TRUE",
      "   |- x > 1                 => TRUE",
      "   |  |- x                  => 5",
      "   |  `- 1",
      "   `- x < 0                 (skipped)",
    }, "\n"), tostring(tree))
  end)

  it("gives each rule of a set its own budget", function()
    local rule = "sum(xs, x, x) > 0"
    local set = expr.rules({ rule, rule, rule }, { dialect = "neon", library = true, limits = { steps = 3000 } })
    assert.equal(3, #set:all({ xs = up_to(1000) }))
  end)
end)

describe("the functions that order and reshape lists #neon", function()
  local itself = {}
  itself[1] = itself
  cases("neon")({
    options = { library = true },
    env = { rows = { { id = "a", n = 2 }, { id = "b", n = 1 }, { id = "c", n = 2 } },
      mixed = { 1, "1", 1.0, true, "1" },
      none = {}, nested = { { "a" }, {}, { { "b" }, { k = 1 } } }, itself = itself,
      h = { one = "a", two = { "a", "b" } } },
    { '[sort([10, 9.5, -1]), sort(["b", "B", "a"]), sort(none)]', text = '[[-1, 9.5, 10], ["B", "a", "b"], []]' },
    { "map(sort(rows, r, -r.n), r, r.id)", { "a", "c", "b" } },
    { "sort(rows, r, r.id)[LAST].n", 2 },
    { "sort(mixed)", error = true, says = "element 3 is a Boolean, not a number or a string" },
    { "sort([0, 1], i, mixed[i])", error = true, says = "element 1 is a string, not a number" },
    { "sort([1], n, n > 0)", rejected = "type", says = "key" },
    { "sort([[1]])", rejected = "type", says = "key" },
    { "distinct(mixed)", { 1, "1", true } },
    { "distinct([NIL, 2.50, NIL, 2.5, 1])", text = "[null, 2.5, 1]" },
    { "distinct(rows)", error = true, says = "element 0" },
    { "flatten(nested)", text = '["a", "b", {"k": 1}]' },
    { "flatten([[[1]], [[2]]])[1] + 1", 3 },
    { "flatten(itself)", error = "limit" },
    { "flatten(h)", error = true, says = "dictionary" },
    { "[mean([0.1, 0.2]), median([9, 1, 2]), median([4, 1, 9, 2])]", text = "[0.15, 2, 3]" },
    { "mean(none)", error = "value", says = "empty" },
    { "median(none)", error = "value", says = "empty" },
    { 'median(["a"])', rejected = "type" },
    { '[list_of(h.one), list_of(h["two"]), list_of(h.none.more), list_of(absent)]',
      text = '[["a"], ["a", "b"], [], []]' },
    { "count(list_of(h))", 1 },
    { "sort([1 TO 1000])[0]", error = "limit", options = { limits = { steps = 5000 } } },
  })
  cases("itp")({
    options = { library = true },
    { "mean(1)", error = "name", says = "for lists" },
    { "list_of(1)", error = "name", says = "for lists" },
  })

  it("are one call each for the tools", function()
    local options = { dialect = "neon", library = true }
    local call = assert(expr.parse("sort(l, n, -n)", options))
    assert.same({ "call", "sort", "input", "local", "operator" },
      { call.kind, call.name, call[1].kind, call[2].kind, call[3].kind })
    assert.matches("^sort%(l, n, %-n%) +=> %[2, 1%]",
      tostring(expr.compile("sort(l, n, -n)", options):explain({ l = { 1, 2 } })))
  end)
end)
