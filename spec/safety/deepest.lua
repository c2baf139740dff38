-- Takes each kind of nesting to the default limit. limits_spec.lua runs this with a small C stack.
local expr = require("expr")

-- What opens a level and what closes it. Each passes through as many levels of precedence as it can.
local LEVELS = {
  autostore = { { "NO | YES & YES == 1 < 1 + 1 * (", ")" }, { "YES ? ", " : 1" }, { "f(", ")" } },
  gambas = { { "1 Or 1 = 1 + 1 * 1 ^ 1 &/ 1 & Abs(", ")" } },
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

local program = assert(expr.compile("~A::again~"))
local env = {}
function env.A() return assert(program(env)) end
assert(select(2, program(env)).kind == "host")
local cause = setmetatable({}, { __tostring = function() return select(2, program(env)).message end })
function env.A() error(cause) end
assert(select(2, program(env)).kind == "host")
print("done")
