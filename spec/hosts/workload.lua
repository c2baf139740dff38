-- A little of everything that the module does. It returns a function that raises if a result is wrong.
local expr = require("expr")

local function expect(wanted, found, err)
  if found == wanted then return end
  -- A callback that runs out of memory is a fault of the host's, like any other that it has.
  error(type(err) == "table" and err.cause or ("wanted %s, got %s"):format(wanted, err or found), 0)
end

local function must(result, err)
  return result or expect("a result", result, err)
end

local long_chain = '"~A::s~"' .. (' + "~A::s~"'):rep(150)

local function autostore()
  local env = { A = { n = 12, s = ("x"):rep(50), e = "" }, F = function(name) return name .. "!" end }
  local twice = { function(s) return s .. s end, params = { "string" }, returns = "string" }
  local options = { functions = { twice = twice } }
  expect(true, expr.eval('2 * ~A::e~ + ~A::n~ == 24 & twice("~F::x~") = "X!X!"', env, options))
  expect(7550, #must(must(expr.compile(long_chain)):eval(env)))
  expect("12-y!", expr.expand("~A::n~-~F::y~", env))
  expect(13, expr.eval("~A::n~ + 1", env, { tags = "text" }))
  expect(2, #expr.check('~A::m~ + 1 > 2 | 1 + "a"', { types = { A = { n = "integer" } } }).problems)

  local tree = must(expr.compile('~A::n~ > 5 & "~F::x~" == "x!"')):explain(env)
  expect(true, tree.value, tree.error)
  expect("string", type(tostring(tree)))

  local list = { "1 / 0 == 1" }
  for i = 2, 40 do list[i] = { when = ('~A::n~ == %d & "~F::x~" != ""'):format(i) } end
  local matches, errors = must(expr.rules(list)):all(env)
  expect(list[12], matches[1], errors[2])
  expect("value", errors[1].kind)
end

local function others()
  expect(true, expr.eval('"A" Like "[A-C]*" And Left("ab") & n = "a2.5"', { n = 2.5 }, { dialect = "gambas" }))
  expect([[c:\b.ps]], expr.eval([=[f["c:", "ps"]]=], { f = [[a\b.doc]] }, { dialect = "itp" }))
  local rows = { { x = 1 }, setmetatable({}, { __index = function() return 5 end }) }
  expect(10, must(must(expr.compile("[x] * [#record]", { dialect = "micromine" })):map(rows))[2])
end

local function neon()
  local function refuse(list) expr.raise("No", list[2]) end
  local options = { dialect = "neon", exceptions = { "No" }, functions = { f = refuse } }
  local source = [[LET a: Array<Number> := [1 TO 300]
    {"k": "\(d) \(a[LAST] / 7:.2f) \((TRY f(a) TRAP No AS e GIVES e.info))"}]]
  expect('{"a": ["x"], "b": 0.1} 42.86 2', must(expr.eval(source, { d = { b = 0.1, a = { "x" } } }, options)).k)
end

return function()
  autostore()
  others()
  if expr.dialects[5] == "neon" then neon() end
end
