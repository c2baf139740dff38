local expr = require("expr")

local list = assert(expr.list({ "a", "b" }))
local env = { x = "a", l = list, A = { x = "a", l = list }, F = function() return list end, r = { l = list } }
local SOURCES = {
  autostore = { 'listed("~A::x~", ~A::l~)' }, gambas = { "listed(x, l)" }, itp = { "listed(x, l)" },
  micromine = { "listed([x], [l])" }, neon = { "listed(x, l)", "listed(x, r.l)" },
}

describe("a list as an input", function()
  for _, dialect in ipairs(expr.dialects) do
    it("is searched in " .. dialect .. ", however it is declared", function()
      for _, name in ipairs({ false, "list", "any" }) do
        local types = name and { x = "string", l = name, A = { x = "string", l = name }, r = { l = name } } or nil
        local options = { dialect = dialect, library = true, types = types }
        for _, source in ipairs(SOURCES[dialect]) do
          assert.same({}, expr.check(source, options).problems)
          local program = assert(expr.compile(source, options))
          assert.same({ true, true, true }, { program(env), program:bind(env)(), program:explain(env).value })
        end
      end
    end)
  end

  it("may come from a resolver", function()
    assert.is_false(expr.eval('listed("c", ~F::l~)', env, { library = true }))
  end)

  it("is held to its declared type", function()
    local options = { dialect = "itp", library = true, types = { x = "list", l = "string" } }
    assert.matches("is a string, but is declared as list", select(2, expr.eval('listed("a", x)', env, options)).message)
    assert.matches("is a list, but is declared as string", select(2, expr.eval('l = "a"', env, options)).message)
  end)

  it("is no value of its own", function()
    for _, source in ipairs({ "~A::l~", '"~A::l~"', "~A::l~ + 1", "f(~A::l~)" }) do
      local value, err = expr.eval(source, env, { functions = { f = type } })
      assert.same({ nil, "type" }, { value, err.kind })
      assert.matches("a list", err.message)
    end
  end)

  it("is neither compared nor printed with the table that it is in #neon", function()
    for _, source in ipairs({ "r = { \"l\": [] }", '"\\(r)"' }) do
      assert.matches("prepared list", select(2, expr.eval(source, env, { dialect = "neon" })).message)
    end
  end)
end)
