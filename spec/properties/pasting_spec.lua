-- Where each value is one that the vendor could paste safely, reading it as data gives what pasting gives.
local Random = require("spec.support.random")
local expr = require("expr")

local BARE = { "", "", " ", "0", "3", " 12 ", "-5", "+007", "2147483647", "yes", "OFF", '"ab"', '"a\\tb"', '""' }
local QUOTED = { "", "ab", "AB", "12", "1 | TRUE", "~B::b1~", " é " }
local OPERATORS = { "+", "+", "+", "-", "-", "*", "/", "<", "==", "=", "!=", "&", "|" }

local function operand(random, depth, source)
  local kind = random:integer(1, depth > 0 and 12 or 8)
  if kind <= 4 then return ("~B::b%d~"):format(random:integer(1, 4)) end
  if kind <= 6 then return tostring(random:integer(0, 9)) end
  if kind == 7 then return random:pick({ '"x~Q::q1~"', '"~Q::q1~~Q::q2~"', "YES" }) end
  if kind == 8 then return random:pick({ "~D::d1~~D::d2~", "~D::d1~00", "1~D::d2~" }) end
  if kind <= 10 then return random:pick({ "-", "+", "-", "!" }) .. operand(random, depth - 1, source) end
  return "(" .. source(random, depth - 1) .. ")"
end

local function source(random, depth)
  local parts = { operand(random, depth, source) }
  for _ = 1, random:integer(0, 3) do
    parts[#parts + 1] = random:pick(OPERATORS)
    parts[#parts + 1] = operand(random, depth, source)
  end
  local text = table.concat(parts, " ")
  return depth > 0 and random:chance(10) and ("%s ? %s : 1"):format(text, source(random, 0)) or text
end

local function values(random, prefix, choices)
  local found = {}
  for i = 1, 4 do found[prefix .. i] = random:pick(choices) end
  return found
end

describe("a tag read as data", function()
  it("gives the value that pasting gives", function()
    local random, compared, with_blank = Random.new(1), 0, 0
    for _ = 1, 20000 do
      local text = source(random, 2)
      local env = {
        B = values(random, "b", BARE), Q = values(random, "q", QUOTED), D = values(random, "d", { "", "4" }),
      }
      local pasted = text:gsub("~(%u)::(%w+)~", function(id, name) return env[id][name] end)
      -- "keep" stops a tag inside a pasted value from being read in its turn.
      local wanted = expr.eval(pasted, nil, { missing = "keep" })
      if wanted ~= nil then
        local found, err = expr.eval(text, env)
        if found ~= wanted or expr.eval(text, env, { tags = "text" }) ~= wanted then
          error(("%s\npasted: %s\nwanted %s, got %s"):format(text, pasted, wanted, err or found))
        end
        compared = compared + 1
        if text:gsub("~B::(%w+)~", env.B):find("  ") then with_blank = with_blank + 1 end
      end
    end
    assert.is_true(compared > 4000 and with_blank > 100, ("only %d and %d cases"):format(compared, with_blank))
  end)
end)
