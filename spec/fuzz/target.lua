-- Takes one input from the fuzzer: a byte of settings, a source, and after each \1 the value of an input.
local Random = require("spec.support.random")
local editing = require("spec.support.editing")
local expr = require("expr")
local lua = require("spec.support.lua")
local same = require("spec.support.same")
local unicode = require("expr.unicode")

local target = os.getenv("EXPR_FUZZ") or "autostore"
local dialect = target == "template" and "autostore" or target
local compile = target == "template" and expr.template or expr.compile

local loop = { n = 1 }
loop.r = loop

local function proxy(content)
  return setmetatable({}, {
    __index = function(_, key) return content[key] end,
    __len = function() return #content end,
  })
end

local function has(settings, bit)
  return settings % (2 * bit) >= bit
end

local function make_env(settings, s, n, i)
  local env = { b = true, s = s, n = tonumber(n) or n, i = lua.to_integer(tonumber(i) or 3), o = expr.null, r = loop }
  env.l, env.d = { env.n, 2, s }, { n = env.n, [s] = { s } }
  env.A = { b = "yes", s = s, n = n, i = i, ["$p"] = s }
  if not has(settings, 1) then return env end
  local tags = env.A
  env.A, env.l, env.d = function(name) return tags[name] end, proxy(env.l), proxy(env.d)
  return proxy(env)
end

local function make_options(settings)
  local options = Random.options(dialect, has(settings, 2))
  options.missing = ({ "error", "empty", "keep", "error" })[math.floor(settings / 4) % 4 + 1]
  options.bits = has(settings, 16) and 64 or 32
  options.tags = has(settings, 32) and "text" or "data"
  options.variables = has(settings, 64)
  return options
end

local function check_error(err, source)
  if not err then return end
  assert(err.offset >= 1 and err.offset + err.length <= #source + 1, "an error lies outside the source")
  assert(#err.message > 0 and unicode.length(tostring(err)), "a report is empty, or is not UTF-8")
end

local function is_limit(err)
  return err and err.kind == "limit"
end

local function check_rule_set(source, options, env, program)
  local holds, err = program:test(env)
  local matches, errors = assert(expr.rules({ source, source, source }, options)):all(env)
  assert(#matches == (holds and 3 or 0) and #(errors or {}) == (err and 3 or 0), "a rule set differs from test")
  assert(not err or errors[3].kind == err.kind and errors[3].offset == err.offset, "a rule's error differs from test's")
end

return function(data)
  local settings = data:byte() or 0
  local source, s, n, i = data:sub(2):match("^([^\1]*)\1?([^\1]*)\1?([^\1]*)\1?(.*)$")
  local options, env = make_options(settings), make_env(settings, s, n, i)
  local program, refusal = compile(source, options)
  check_error(refusal, source)
  editing.check(source, setmetatable({ template = target == "template" }, { __index = options }))
  if compile == expr.compile then
    local report = expr.check(source, options)
    for _, problem in ipairs(report.problems) do check_error(problem, source) end
    assert(program or not report.ok, "check accepts what compile refuses")
  end
  if not program then return end

  local value, err = program:eval(env)
  check_error(err, source)
  check_error(select(2, program:text(env)), source)
  local tree = program:explain(env)
  assert(unicode.length(tostring(tree)), "a drawing is not UTF-8")
  if not is_limit(err) and not is_limit(tree.error) then
    assert(tree.value == "<secret>" or same(tree.value, value), "explain differs from eval")
    assert((err and err.kind) == (tree.error and tree.error.kind), "explain's error differs from eval's")
  end
  if not has(settings, 128) then return end
  program:inputs()
  program:map({ env, env })
  if compile == expr.compile then check_rule_set(source, options, env, program) end
end
