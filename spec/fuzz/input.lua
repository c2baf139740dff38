-- What the bytes from the fuzzer mean: a header, a source, and after each \1 the value of an input (s, n and i).
-- Each setting has a byte of the header to itself, so that one mutation changes one setting.
local Random = require("spec.support.random")
local expr = require("expr")
local lua = require("spec.support.lua")
local rrt = require("expr.rrt")

local input = { yields = false }

local function pause()
  if input.yields then coroutine.yield() end
end

local function pausing(action)
  return function(...)
    pause()
    return action(...)
  end
end

local declared = Random.options(nil, true)
declared.functions.half[1] = pausing(declared.functions.half[1])
declared.functions.same[1] = pausing(declared.functions.same[1])
declared.functions.fail = pausing(declared.functions.fail)
for name, type_name in pairs({ u = "number", v = "number?", t = "string", ip = "string", flag = "boolean" }) do
  declared.types[name], declared.types.A[name] = type_name, type_name
end
declared.types.A["$p"] = "string"

local ROOMY, CRAMPED = { steps = 5000, memory = 2 ^ 17 }, { steps = 5000, memory = 200, depth = 5 }
local NONE = {}

-- An option, and its values. One that is listed twice is drawn twice as often.
local OPTIONS = {
  { "functions", NONE, declared.functions },
  { "library", true, true, true, false },
  { "types", NONE, NONE, NONE, declared.types },
  { "coerce", false, true },
  { "missing", "error", "empty", "keep" },
  { "bits", 32, 64 },
  { "tags", "data", "data", "text" },
  { "variables", false, true },
  { "objects", true, true, true, false },
  { "limits", ROOMY, ROOMY, ROOMY, ROOMY, ROOMY, declared.limits, { steps = 30 }, CRAMPED },
  { "escape", NONE, "path", "url", "html", "json", "shell", "line", "csv", pausing(string.upper) },
  { "trusted", NONE, NONE, NONE, { "A::n", "B" } },
  { "expressions", false, false, true },
  { "checks", "sample", "read" },
  { "decimal", NONE, NONE, ".", "," },
}

-- Every other option is set by `input.read`, or would only change what a property expects.
local ELSEWHERE = "dialect template exceptions name null zones strict errors"
for _, known in ipairs(require("expr.core").options) do
  local is_drawn = ELSEWHERE:find("%f[%a]" .. known.name .. "%f[%A]")
  for _, option in ipairs(OPTIONS) do is_drawn = is_drawn or option[1] == known.name end
  assert(is_drawn, "the fuzzer knows nothing of the option " .. known.name)
end

-- The places in the header. The options follow these.
input.PROPERTY, input.FUNCTIONS = 1, 5
local VIEW, YIELDS, CHOICE = 2, 3, 4
input.HEADER_SIZE = CHOICE + #OPTIONS

local function lazy_fields(content)
  return {
    __index = function(_, key)
      pause()
      return content[key]
    end,
    __len = function() return #content end,
  }
end

local function proxy(content)
  return setmetatable({}, lazy_fields(content))
end

-- A result may be one of these, and so a table always has the same one.
local objects = setmetatable({}, { __mode = "k" })

local function object(content)
  objects[content] = objects[content] or new_object(lazy_fields(content)) -- luacheck: read globals new_object
  return objects[content]
end

local function resolver(content)
  return pausing(function(name)
    assert(name ~= "fail", "the resolver has failed")
    return content[name]
  end)
end

local function component(content)
  return rrt.component({ values = proxy(content), fields = content })
end

local function wrapped(wrap, wrap_tags)
  return function(content)
    local l, d = type(content.l) == "table" and wrap(content.l), type(content.d) == "table" and wrap(content.d)
    local env = {}
    for name, value in pairs(content) do env[name] = value end
    env.A, env.l, env.d = wrap_tags(content.A), l or env.l, d or env.d
    return wrap(env)
  end
end

local function plain(content)
  return content
end

-- The ways in which a host may hand over the same inputs.
local VIEWS = {
  plain, plain, plain, plain, plain, plain, plain, wrapped(plain, resolver),
  wrapped(proxy, proxy), wrapped(proxy, resolver), wrapped(proxy, component), wrapped(object, object),
}

-- Every table is made once and filled anew, since a run takes only some microseconds.
local options = { exceptions = NONE }
local tags, list, ring = { b = "yes", flag = true }, { 0, 2, 0 }, { n = 1 }
local content = { A = tags, b = true, flag = true, l = list, o = expr.null, r = ring }
local case = { options = options, content = content, proxy = proxy }
ring.r = ring

local function fill_inputs(s, n_text, i_text)
  local n, i = tonumber(n_text) or n_text, lua.to_integer(tonumber(i_text) or 3)
  if options.coerce then n, i = n_text, i_text end
  content.s, content.t, content.ip, content.n, content.u, content.i, content.v = s, i_text, s, n, n, i, i
  tags.s, tags.t, tags.ip, tags.n, tags.u, tags.i, tags.v, tags["$p"] = s, i_text, s, n_text, n, i_text, i, s
  list[1], list[3] = n, options.types and 3 or s
  content.d = { n = n, [s] = options.types and 2 or list }
end

-- The case that `data` stands for, or nil if it is too short. `choice` is a byte for a property's own use.
function input.read(data, target)
  if #data < input.HEADER_SIZE then return nil end
  local header = { data:byte(1, input.HEADER_SIZE) }
  for place, option in ipairs(OPTIONS) do
    local value = option[header[CHOICE + place] % (#option - 1) + 2]
    if value == NONE then value = nil end
    options[option[1]] = value
  end
  options.exceptions = options.functions and declared.exceptions
  options.template, options.dialect = target == "template", target
  if options.template then
    options.dialect = expr.dialects[header[CHOICE] % #expr.dialects + 1]
  else
    options.escape, options.trusted = nil, nil
  end

  local source, s, n, i = data:match("^([^\1]*)\1?([^\1]*)\1?([^\1]*)\1?(.*)$", input.HEADER_SIZE + 1)
  fill_inputs(s, n, i)
  input.yields = header[YIELDS] % 2 == 1
  case.source, case.choice, case.view = source, header[CHOICE], VIEWS[header[VIEW] % #VIEWS + 1]
  case.env = case.view(content)
  return case
end

return input
