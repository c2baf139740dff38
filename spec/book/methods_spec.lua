-- A book as its host sees it: its methods and its options.
local expr = require("expr")
local support = require("spec.book.support")

local CLAIMS = support.ITP .. [[
[inputs]
amount = integer
pin = secret string
[define]
Zero = 0
is_large = 1000 / amount < 2
code = pin + "x"
twice(n) = 2 * n
[decision route]
[rule approval]
when = is_large
copies = twice(1)
[otherwise]
]]

describe("a book", function()
  local book
  setup(function() book = assert(expr.book(CLAIMS, { name = "claims.rules" })) end)

  it("lists its names by their bytes", function()
    assert.same({ "Zero", "code", "copies", "is_large", "route", "twice" }, book:names())
  end)

  it("gives a name, or a table of those that are decided", function()
    assert.same({ "approval" }, { book:eval("route", { amount = 800 }) })
    assert.same({ route = "otherwise", Zero = 0 }, book:eval({ "route", "copies", "Zero" }, { amount = 1 }))
    assert.same({}, book:eval({}))
    assert.equal("undecided", select(2, book:eval("copies", { amount = 1 })).kind)
  end)

  it("makes each program once", function()
    assert.is_true(rawequal(book:get("route"), book:get("route")))
    local names = { "route", "Zero" }
    assert.is_true(rawequal(book:get(names), book:get({ "route", "Zero" })))
    names[2] = nil
    assert.same({ route = "otherwise" }, book:eval(names, { amount = 1 }))
  end)

  it("gives an error for what cannot be asked, and raises one for a wrong call", function()
    local value, err = book:eval({ "route", "copeis" })
    assert.same({ nil, "name", "the book has no name 'copeis'; did you mean 'copies'?" },
      { value, err.kind, err.message })
    assert.matches("has parameters", select(2, book:get("twice")).message)
    assert.matches("methods_spec.lua:%d+: bad argument #1 to 'eval'", (select(2, pcall(function() book:eval() end))))
    assert.matches("methods_spec.lua:%d+: bad argument #1 to 'get'", (select(2, pcall(function() book:get({ 1 }) end))))
    assert.error_matches(function() book:eval({ amount = 1 }) end, "a list of names expected")
    assert.error_matches(function() book.eval("route", {}) end, "with a colon")
  end)

  it("points a fault into its file, and names the entry", function()
    local _, err = book:eval("route", { amount = 0 })
    assert.equal("claims.rules:8:17: in is_large: division by zero\n  is_large = 1000 / amount < 2\n" .. (" "):rep(18)
      .. "^",
      tostring(err))
    assert.same({ "value", "is_large", "claims.rules" }, { err.kind, err.entry, err.file })
  end)

  it("traces what was read and decided", function()
    assert.same({
      text = "approval", inputs = { amount = "800" },
      steps = {
        { name = "is_large", text = "True", file = "claims.rules", line = 8 },
        { name = "route", text = "approval", rule = "approval", file = "claims.rules", line = 12 },
      },
    }, book:trace("route", { amount = 800, pin = "1234" }))
    local trace = book:trace("route", { amount = 0 })
    assert.same({ "claims.rules:8:17: in is_large: division by zero", "value" },
      { trace.error, trace.kind, trace.text })
    assert.equal("name", book:trace("nothing").kind)
    trace = book:trace("code", { pin = "1234" })
    assert.same({ "<secret>", "<secret>", "<secret>" }, { trace.text, trace.inputs.pin, trace.steps[1].text })
  end)

  it("lets a callback yield, and keeps what it raised #yields", function()
    local env = setmetatable({}, { __index = function(_, name) return coroutine.yield(name) end })
    for method, wanted in pairs({ eval = "approval", trace = book:trace("route", { amount = 800 }) }) do
      local resume = coroutine.wrap(function() return book[method](book, "route", env) end)
      assert.equal("amount", resume())
      assert.same(wanted, resume(800))
    end
    local cause = {}
    local _, err = book:eval("route", setmetatable({}, { __index = function() error(cause) end }))
    assert.is_true(err.kind == "host" and err.cause == cause)
  end)

  it("adds to the host's options, and changes none of them", function()
    local defaults = { types = { A = { n = "integer" } }, limits = { book = 200, steps = 1000 }, bits = 64,
      escape = "url" }
    local text = "[book]\nbits = 64\n[inputs]\nA::s = string\nA::n = integer\n"
      .. "[define]\nx: text = ~A::s~ {{ ~A::n~ + 1 }}"
    local loaded = assert(expr.book(text, setmetatable({}, { __index = defaults })))
    assert.equal("a b 4294967297", loaded:eval("x", { A = { s = "a b", n = 4294967296 } }))
    assert.same({ A = { n = "integer" } }, defaults.types)
  end)

  it("takes a table's [otherwise] with the kinds of its columns, or with none", function()
    local head = "[table t]\nfile = t\nkey A: integer = 1\ngive n: integer = N\ngive s = S\n"
      .. "give f: formula = N\n[otherwise]\n"
    local options = { read = function() return "A,N,S\n2,3,x" end }
    for _, lines in ipairs({ 'n = 7\ns = "y"\nf = 8', "n: integer = 7\ns: text = y\nf: formula = 8" }) do
      assert.same({ n = 7, s = "y", f = 8 }, assert(expr.book(head .. lines, options)):eval({ "n", "s", "f" }))
    end
    support.assert_refused(head .. "s: path = /y", 8, "one kind", options)
    support.assert_refused(head .. "value = 1", 8, "give value = COLUMN", options)
  end)

  it("is the same however its file is saved", function()
    local text = CLAIMS:gsub("approval", "é")
    for _, bytes in ipairs({
      "\239\187\191" .. text:gsub("\n", "\r\n"), text:gsub("\n", " \t\r"),
        "\255\254" .. text:gsub("é", "\233"):gsub(".", "%0\0"),
      "\254\255" .. text:gsub("é", "\233"):gsub(".", "\0%0"), (text:gsub("[^\n]+", "    %0")),
    }) do
      local loaded = assert(expr.book(bytes))
      assert.same({ "é", 8 }, { loaded:eval("route", { amount = 800 }),
        select(2, loaded:eval("route", { amount = 0 })).line })
    end
  end)
end)
