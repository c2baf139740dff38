local cases = require("spec.support.cases")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local LIBRARY = { library = true }

describe("the library's choices", function()
  cases("autostore", { M = { From = "ana", Blank = " ", Null = expr.null, Count = "7" } })({
    options = LIBRARY,
    { 'one_of(3, 1, 2, 3) & !one_of("A", "a") & one_of(YES, NO, ON)', true },
    { 'one_of(1, "1")', error = "type", says = "one type" },
    { 'default("~M::Dept~", "a") + default("~M::Blank~", "b") + default("~GONE::x~", "c")', "abc" },
    { "default(~M::Blank~, 1) + default(~M::Null~, 10) + default(~M::Count~, 1 / 0)", 18 },
    { 'default("~M::Dept~", "a")', "a", options = { missing = "keep" } },
    { "default(~M::Blank~, 1) + 1", 2, options = { types = { M = { Blank = "integer" } } } },
    { "present(~M::From~) & !present(~M::To~) & present(NO) & present(0)", true },
    { 'present("~M::To~") | "~M::To~" = ""', error = "name" },
    { 'default("to ~M::To~", "")', error = "name" },
    { "default(1 / 0, 1)", error = "value" },
    { "default(~A::x~, 1)", error = "host", env = { A = error } },
    { "default(1)", error = "type" },
  })
  cases("micromine")({ options = LIBRARY, { "one_of(NIL, 1)", null = true }, { "default(1 / 0, 2)", 2 } })
  cases("gambas")({ options = LIBRARY, { 'one_of(Null, "a", "") And one_of(1, 1.0)', true } })

  each_dialect("do without a missing variable", function(dialect)
    local options = { dialect = dialect, library = true, variables = true }
    local program = assert(expr.compile("default(n, 2) * 3", options))
    assert.same({ 6, 6, 6, 3 }, { program({}), program({ n = expr.null }), program({ n = " " }), (program({ n = 1 })) })
    assert.equal(6, program:bind({ n = "" }):eval({ n = 1 }))
  end)
end)

describe("a path that may be missing #neon", function()
  cases("neon", { order = { lines = { { sku = "a" } }, note = "", buyer = expr.null, total = 5 } })({
    options = LIBRARY,
    { 'default(order.seller.city, "a") & default(order.buyer.city, "b") & default(order.note, "c")', "abc" },
    { 'default(order.lines[7].sku, "?") & default(order.lines[LAST].sku, "?") & default(no.x[LAST - 1], "!")', "?a!" },
    { 'present(order["total"]) AND NOT present(order->tax)', true },
    { "default(order.total.cents, 0)", exception = "DynamicConversionException" },
    { "default(order.lines[order.place], 0)", exception = "ObjectSubscriptException" },
    { "default(order.tax, 0) + 1", 1, options = { types = { order = { tax = "number" } } } },
    { "default(order.tux, 0)", rejected = "name", options = { types = { order = { tax = "number" } } } },
    { "one_of(order.buyer, 1, NIL) AND one_of(1.0, 1)", true },
  })
end)

describe("a host's list", function()
  it("is present", function()
    local options = { dialect = "gambas", library = true }
    assert.is_true(expr.eval('listed("a", default(own, usual))', { own = expr.list({ "a" }) }, options))
  end)
end)
