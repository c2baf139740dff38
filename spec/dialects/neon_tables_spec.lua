local expr = require("expr")

local NEON = { dialect = "neon" }
local cases = require("spec.support.cases")("neon", {
  tags = { "a", "b" }, user = { name = "Ana", age = 30 }, node = { value = 1, next = { value = 2, next = expr.null } },
  none = {}, grid = { { 1, 2 }, { 3, 4 } }, odd = { [true] = 1 }, holes = { 1, print },
})

local function proxy(content, log)
  return setmetatable({}, {
    __index = function(_, key)
      if log then log[#log + 1] = key end
      return content[key]
    end,
    __len = function() return #content end,
  })
end

describe("Neon, on the host's tables, #neon", function()
  cases({
    { "tags[0] & tags[LAST]", "ab" }, { "tags[2]", error = "value", says = "an array of 2 elements" },
    { "grid[1, 0]", 3 },
    { "tags[1 TO 9]", { "b" } }, { "tags & tags", { "a", "b", "a", "b" } }, { "tags.reversed()", { "b", "a" } },
    { '"b" IN tags AND "name" IN user AND "x" NOT IN none AND 1 NOT IN none', true }, { 'tags.find("b")', 1 },
    { "1 IN user", exception = "DynamicConversionException" }, { "user[0]", exception = "DynamicConversionException" },
    { 'user.name & user["name"] & user->name', "AnaAnaAna" }, { "user.keys()", { "age", "name" } },
    { "user.size()", 2 },
    { "user.nmae", exception = "ObjectSubscriptException", says = "did you mean 'name'?" },
    { '(TRY user.nick TRAP ObjectSubscriptException GIVES "anon")', "anon" },
    { "node->next->value", 2 }, { "node->next->next = NIL", true }, { "node->next->next->value", error = "value" },
    { "NIL->value", error = "value" }, { "(IF FALSE THEN NIL->value ELSE 1)", 1 },
    { "user", text = '{"age": 30, "name": "Ana"}' }, { "none", text = "[]" }, { "none = [] AND none = {}", true },
    { 'user = {"name": "Ana", "age": 30}', true }, { "user = tags", false }, { "grid = [[1, 2], [3, 4]]", true },
    { "tags ISA Array<String> AND NOT (tags ISA Array<Number>)", true }, { "user ISA Dictionary<Object>", true },
    { "user ISA Array<Object> OR user ISA Array<Number>", false }, { 'string.join(tags, "+")', "a+b" },
    { 'string.join(grid, "")', exception = "DynamicConversionException" },
    { "odd.keys()", exception = "DynamicConversionException" }, { "holes[1]", error = "type", says = "a function" },
  })

  describe("looking for a value of another type", function()
    local wrong = "DynamicConversionException"
    cases({
      env = { id = "42", n = 42, ids = { 42, 43 }, mixed = { 42, "a" }, empty = {}, gaps = { expr.null, 1 },
        nulls = { expr.null }, rows = { { 1 } } },
      { "id NOT IN ids", exception = wrong, says = "cannot look for a string in an array of numbers" },
      { "id IN gaps", exception = wrong }, { "TRUE IN mixed", exception = wrong }, { "[42] IN ids", exception = wrong },
      { "n IN rows", exception = wrong }, { 'n IN [TRUE, "a"]', exception = wrong },
      { "ids.find(id)", error = "value" },
      { "(TRY (IF id IN ids THEN 1 ELSE 0).toString() TRAP " .. wrong .. " AS e GIVES e.info)", "to Number" },
      { "id IN mixed", false }, { "id IN empty", false }, { "NIL IN ids", false }, { "id IN nulls", false },
      { "n IN ids", true }, { "2.5 IN gaps", false },
    })
  end)

  describe("with declared types", function()
    local function as(types) return { types = types } end
    cases({
      { "user.age + 1", 31, options = as({ user = { name = "string", age = "integer" } }) },
      { "user.rloe", rejected = "name", says = "'role'", options = as({ user = { role = "string" } }) },
      { "user.role", error = "type", says = "has no value", options = as({ user = { role = "string" } }) },
      { "user.role = NIL", true, options = as({ user = { role = "string?" } }) },
      { '"role" IN user', false, options = as({ user = { role = "string?" } }) },
      { "user.name", error = "type", options = as({ user = { name = "number" } }) },
      { "tags.size()", error = "type", options = as({ tags = "number[]" }) },
      { "tags.size()", error = "type", options = as({ tags = "table<string, string>" }) },
      { "tags[0] + 1", rejected = "type", options = as({ tags = "string[]" }) },
      { 'd["b"]', error = "value", env = { d = { a = 1 } }, options = as({ d = "table<string, integer>" }) },
      { "list[LAST]", error = "type", says = "element 9", env = { list = { 1, 2, 3, 4, 5, 6, 7, 8, 9, "ten" } },
        options = as({ list = "integer[]" }) },
    })

    it("follows a record that contains its own type", function()
      local node = { value = "number" }
      node.next = node
      local options = { dialect = "neon", types = { node = node } }
      assert.equal(2, expr.eval("node->next->value", { node = { value = 1, next = { value = 2 } } }, options))
    end)
  end)

  it("hands a table back as it is", function()
    local list = { 1 }
    assert.equal(list, expr.eval("t.list", { t = { list = list } }, NEON))
  end)

  it("reads only what it needs, through __index and __len", function()
    local log = {}
    assert.equal(30, expr.eval("a[LAST]", { a = proxy({ 10, 20, 30 }, log) }, NEON))
    assert.is_true(expr.eval('"k" IN d', { d = proxy({ k = false }, log) }, NEON))
    assert.same({ 3, "k" }, log)
  end)

  it("pays as much on a large table as on a small one", function()
    local list, map = {}, {}
    for i = 1, 100000 do list[i], map["k" .. i] = i, i end
    local options = { dialect = "neon", limits = { steps = 5, memory = 1 } }
    assert.is_true(expr.eval('a[LAST] = 100000 AND "k9" IN d', { a = list, d = map }, options))
  end)

  it("walks a long proxy, and asks for each element once", function()
    local content, log = {}, {}
    for i = 1, 6000 do content[i] = "item" .. i end
    assert.equal("item6000", expr.eval("(a & a).reversed()[0]", { a = proxy(content, log) }, NEON))
    assert.equal(6000, #log)
  end)

  it("keeps thousands of tables in hand", function()
    local rows = {}
    for i = 1, 6000 do rows[i] = { n = i } end
    assert.same({ 6000, 1 }, expr.eval("[r.reversed()[0].n, r.reversed()[LAST].n]", { r = rows }, NEON))
  end)

  it("reports what __index and __len raise, and a __len that gives no length", function()
    local function fail() error("no", 0) end
    for metatable, kind in pairs({
      [{ __len = fail }] = "host", [{ __len = function() return 1 end, __index = fail }] = "host",
      [{ __len = function() return "1" end }] = "value", [{ __len = function() return -1 end }] = "value",
    }) do
      assert.equal(kind, select(2, expr.eval("a[0]", { a = setmetatable({}, metatable) }, NEON)).kind)
    end
  end)

  it("gives a limit error for a table that contains itself", function()
    local loop = {}
    loop[1] = loop
    for _, source in ipairs({ "t.toString()", "t = t", "t IN t", '"\\(t)"' }) do
      assert.equal("limit", select(2, expr.eval(source, { t = loop }, NEON)).kind)
    end
  end)
end)
