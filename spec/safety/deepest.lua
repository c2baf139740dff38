-- Takes each kind of nesting to the default limit. limits_spec.lua runs this with a small C stack.
local expr = require("expr")

-- What opens a level and what closes it. Each passes through as many levels of precedence as it can.
local LEVELS = {
  autostore = { { "NO | YES & YES == 1 < 1 + 1 * (", ")" }, { "YES ? ", " : 1" }, { "f(", ")" } },
  gambas = { { "1 Or 1 = 1 + 1 * 1 ^ 1 &/ 1 & Abs(", ")" }, { "1 Or 1 = 1 + 1 * 1 ^ 1 &/ 1 & String.Len(", ")" } },
  itp = { { "x Or x And x = x < x + x * x[", ",]" } },
  micromine = { { "x | x & x < x < x + x * IN(x, ", ")" }, { "x | x & x < x + x * if ", " then 1 else 2 fi" } },
  neon = {
    { 'x OR x AND x IN x < x < x + x * x ^ "\\(', ':5)"' }, { "x OR x AND x IN x < x < x + x * x ^ math.abs(", ")" },
    { "x OR x AND x IN x < x < x + x * x ^ (TRY x TRAP ObjectSubscriptException DO RETURN ", ")" },
    { '{"k": ', "}" }, { "[", "]" },
  },
}

local deep = {}
for _ = 1, 199 do deep = { k = deep } end

local function try(source, options)
  expr.check(source, options)
  assert(expr.tokens(source, options) and expr.parse(source, options) and expr.format(source, options))
  local program, err = expr.compile(source, options)
  assert(program or err.kind == "type", err)
  if not program then return end
  program:text({ x = 1, deep = deep })
  return tostring(program:explain({ x = 1, deep = deep }))
end

for _, dialect in ipairs(expr.dialects) do
  local options = { dialect = dialect, functions = { f = math.abs } }
  for _, level in ipairs(LEVELS[dialect]) do try(level[1]:rep(200) .. "1" .. level[2]:rep(200), options) end
  if dialect == "neon" then try('"\\(deep) \\(deep = deep)"', options) end
end

-- Each way to call back, with a callback that evaluates again without end.
local again
local function call_again() return assert(again()) end
local function recurse(source, env, options)
  local program = assert(expr.compile(source, options))
  again = function() return program(env) end
  assert(select(2, again()).kind == "host")
end

recurse("~A::x~", { A = call_again })
recurse("f()", nil, { functions = { f = call_again } })
recurse("x", setmetatable({}, { __index = call_again }), { dialect = "itp" })
local cause = setmetatable({}, { __tostring = function() return select(2, again()).message end })
recurse("~A::x~", { A = function() error(cause) end })
if expr.dialects[#expr.dialects] == "neon" then
  local nested = setmetatable({}, { __len = call_again })
  for depth = 1, 190 do
    nested = { nested }
    if depth == 1 or depth == 40 or depth == 190 then recurse("d = d", { d = nested }, { dialect = "neon" }) end
  end
end
print("done")
