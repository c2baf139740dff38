-- The index never changes a match, an order, an error, or what the host is asked.
local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

-- How a rule opens: $v is an input, $k a constant. Then how it goes on.
local OPENINGS = {
  autostore = {
    "~A::$v~ = $k", '"~A::$v~" = $k', '$k == "~A::$v~"', "(~A::$v~ == $k | ~A::$v~ = $k)", "~A::$v~ != $k",
  },
  gambas = { "$v = $k", "$v == $k", "$k = $v", "($v = $k Or $v = $k)", "$v = $k And $v > $k", "$v <> $k" },
  itp = { "$v = $k", "$k = $v", "($v = $k Or $v = $k)", "$v <> $k" },
  micromine = { "[$v] = $k", "$v = $k", "$k == [$v]", "IN([$v], $k, $k)", "([$v] = $k | [$v] = $k)", "[$v] > $k" },
  neon = { "$v = $k", "$v IN [$k, $k]", "($v = $k OR $v = $k)", "$v NOT IN [$k]", "$k = $v" },
}
local AND = { autostore = " & ", gambas = " And ", itp = " And ", micromine = " & ", neon = " AND " }
local CONSTANTS = { '"ab"', '"AB"', '"ß"', '"12"', '""', "12", "0", "7" }
local VALUES = { "ab", "Ab", "SS", "ß", "12", " 12", "", 12, 12.0, 7, 0, -0.0, 0.5, true, expr.null, {}, print }

local function rule(random, dialect, options)
  while true do
    local text = random:pick(OPENINGS[dialect]):gsub("%$v", random:pick({ "u", "u", "v" }))
    text = text:gsub("%$k", function() return random:pick(CONSTANTS) end)
    if random:chance(50) then text = text .. AND[dialect] .. "(" .. random:source(dialect, 1, "b") .. ")" end
    if expr.compile(text, options) then return text end
  end
end

local function logging(content, log)
  return setmetatable({}, { __index = function(_, name)
    if name == "A" then return logging(content.A, log) end
    if not log[name] then log[#log + 1], log[name] = name, true end
    return content[name]
  end })
end

local function describe_outcome(matches, errors, log)
  local lines = { table.concat(log, " ") }
  for _, match in ipairs(matches) do lines[#lines + 1] = match.number end
  for _, err in ipairs(errors or {}) do lines[#lines + 1] = err.rule .. " " .. err end
  return table.concat(lines, "\n")
end

local function plain_loop(list, env, stops)
  local matches, errors = {}, {}
  for number, item in ipairs(list) do
    local holds, err = item.program:test(env)
    if err then errors[#errors + 1], err.rule = err, number end
    if holds then matches[#matches + 1] = item end
    if holds and stops then break end
  end
  return matches, errors
end

describe("a rule set", function()
  each_dialect("gives what a plain loop over its rules gives", function(dialect)
    local random, matched = Random.new(4), 0
    for _ = 1, 40 do
      local options, list = Random.options(dialect), {}
      options.missing = random:pick({ "error", "empty" })
      for number = 1, 30 do
        local when = rule(random, dialect, options)
        list[number] = { when = when, number = number, program = expr.compile(when, options) }
      end
      local set = assert(expr.rules(list, options))
      for _ = 1, 15 do
        local content = random:env()
        for _, name in ipairs({ "u", "v" }) do
          content[name] = random:chance(90) and random:pick(VALUES) or nil
          content.A[name] = content[name]
        end
        for _, method in ipairs({ "all", "first" }) do
          local ours, theirs = {}, {}
          local env_for = random:chance(50) and logging or function() return content end
          local matches, errors = set[method](set, env_for(content, ours))
          local wanted, wanted_errors = plain_loop(list, env_for(content, theirs), method == "first")
          assert.equal(describe_outcome(wanted, wanted_errors, theirs),
            describe_outcome(method == "all" and matches or { matches }, errors, ours))
          matched = matched + #wanted
        end
      end
    end
    assert.is_true(matched > 500, matched .. " matches")
  end)
end)
