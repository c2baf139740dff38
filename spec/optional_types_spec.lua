local expr = require("expr")

local USER = { ["?"] = true, age = "integer" }

local function outcome(source, env, options)
  local value, err = expr.eval(source, env, options)
  return err and err.kind .. ": " .. err.message or value
end

describe("an optional component", function()
  local options = { types = { A = USER } }

  it("gives empty tags when it is missing or null", function()
    for _, env in ipairs({ {}, { A = expr.null } }) do
      assert.equal("<>", outcome('"<~A::age~>"', env, options))
      assert.equal("<>", expr.expand("<~A::age~>", env, options))
      assert.same({ '"~A::age~" = ""' }, expr.rules({ '"~A::age~" = ""', '"~A::age~" = "1"' }, options):all(env))
      assert.equal(outcome("~A::age~ + 1", { A = { age = "" } }, options), outcome("~A::age~ + 1", env, options))
    end
  end)

  it("is held to its fields when it is there", function()
    assert.equal(4, outcome("~A::age~ + 1", { A = { age = 3 } }, options))
    assert.equal("name: the tag ~A::age~ has no value", outcome('"~A::age~"', { A = {} }, options))
    assert.is_false(expr.check('"~A::?~"', options).ok)
  end)

  it("is required with false, and may inherit the mark", function()
    assert.matches("no component", outcome('"~A::age~"', {}, { types = { A = { ["?"] = false, age = "integer" } } }))
    assert.equal("", outcome('"~A::age~"', {}, { types = { A = setmetatable({}, { __index = USER }) } }))
  end)
end)

describe("an optional record #neon", function()
  local function neon(types, functions)
    return { dialect = "neon", library = true, types = types, functions = functions }
  end

  it("may be missing or null, and is otherwise checked", function()
    local source, options = "user <> NIL AND user.age > 1", neon({ user = USER })
    assert.is_false(outcome(source, {}, options))
    assert.is_false(outcome(source, { user = expr.null }, options))
    assert.is_true(outcome(source, { user = { age = 2 } }, options))
    assert.matches("^type: the field 'age' is a string", outcome(source, { user = { age = "2" } }, options))
    assert.matches("^type: the variable 'user' is a number", outcome(source, { user = 1 }, options))
    assert.matches("did you mean 'age'", outcome("user.aeg", {}, options))
    assert.equal(7, outcome("default(user.age, 7)", {}, options))
  end)

  it("may be a field, an element or a whole list", function()
    local options = neon({ order = { user = USER }, users = { USER }, lines = { ["?"] = true, { qty = "integer" } } })
    assert.is_true(outcome("order.user = NIL", { order = {} }, options))
    assert.is_true(outcome("order.user = NIL", { order = { user = expr.null } }, options))
    assert.equal(1, outcome("count(users, u, u <> NIL AND u.age > 1)", { users = { expr.null, { age = 2 } } }, options))
    assert.is_true(outcome("lines = NIL", {}, options))
    assert.equal(3, outcome("lines[0].qty", { lines = { { qty = 3 } } }, options))
    assert.matches("^name", outcome("users.size()", {}, options))
  end)

  it("may contain itself", function()
    local link = { ["?"] = true }
    link.next = link
    assert.is_true(outcome("head.next.next = NIL", { head = { next = {} } }, neon({ head = link })))
  end)

  it("may be a parameter or a result", function()
    local options = neon({ user = USER }, {
      known = { function(user) return type(user) == "table" end, params = { USER } },
      find = { function(age) return age > 0 and { age = age } or nil end, returns = USER },
    })
    assert.same({ false, false, false, true },
      outcome("[known(), known(NIL), known(user), known(find(1))]", {}, options))
    assert.is_true(outcome("find(0) = NIL AND find(2).age = 2", {}, options))
    assert.is_false(expr.check("find(1).aeg", options).ok)
  end)

  it('leaves "?" with a type as the name of a field', function()
    local options = neon({ r = { ["?"] = "string" } })
    assert.equal("a", outcome('r["?"]', { r = { ["?"] = "a" } }, options))
    assert.matches("^name", outcome("r = NIL", {}, options))
  end)
end)

describe("a metatable with neither __index nor __len #neon", function()
  it("makes no difference to a table", function()
    local types = { a = "integer[]", b = { { n = "integer" } }, c = "any" }
    local options = { dialect = "neon", library = true, types = types }
    local function env_of(mark, last)
      return { a = mark({ 1, last }), b = mark({ mark({ n = last }) }), c = mark({}) }
    end
    local function marked(list) return setmetatable(list, {}) end
    local function plain(list) return list end
    assert.matches("^type: element 1 is a string", outcome("a.size()", env_of(marked, "2"), options))
    assert.matches("^type: the field 'n' is a string", outcome("b.size()", env_of(marked, "2"), options))
    for _, last in ipairs({ 2, "2", 2.5, expr.null }) do
      for _, source in ipairs({ "a[0]", "a[LAST]", "1 IN a", "sum(a)", "a & c", "b[0].n", "c = []", "c.k" }) do
        assert.same(outcome(source, env_of(plain, last), options), outcome(source, env_of(marked, last), options))
      end
    end
  end)
end)
