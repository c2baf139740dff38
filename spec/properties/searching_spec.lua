-- The substring search agrees with Lua's own, from either end. Texts of few letters that repeat are its hard cases.
local Random = require("spec.support.random")
local expr = require("expr")

local GAMBAS = { dialect = "gambas" }
local first = assert(expr.compile("InStr(text, needle, start)", GAMBAS))
local last = assert(expr.compile("RInStr(text, needle)", GAMBAS))

local function check(text, needle, start)
  local env, latest = { text = text, needle = needle, start = start }, 0
  for place = 1, #text do
    if text:sub(place, place + #needle - 1) == needle then latest = place end
  end
  if first:eval(env) ~= (text:find(needle, start, true) or 0) or last:eval(env) ~= latest then
    error(("the search for %q in %q from %d is wrong"):format(needle, text, start))
  end
end

local function word(random, letters, longest)
  local chosen = {}
  for i = 1, random:integer(1, longest) do chosen[i] = random:pick(letters) end
  return table.concat(chosen)
end

describe("searching", function()
  it("finds what a plain search finds", function()
    local random = Random.new(1)
    for _ = 1, 3000 do
      local letters = random:pick({ { "a", "b" }, { "a", "a", "b" }, { "a", "b", "\255" } })
      local unit = word(random, letters, 4)
      local needle = word(random, { unit, unit, unit, letters[1], letters[3] or "b" }, 8)
      -- A run of first letters makes the search give up its simple way.
      local text = needle:sub(1, 1):rep(random:pick({ 0, 40 }))
        .. word(random, { needle:sub(2), needle:sub(1, -2), unit, "a", "b" }, 20)
      check(text, needle, random:integer(1, 5))
    end
  end)

  it("finds it in a long text too, wherever it stands", function()
    local random = Random.new(2)
    for _ = 1, 300 do
      local needle = word(random, { "a", "b", "\255" }, random:pick({ 1, 3, 40 }))
      local decoy = needle:sub(1, 1) .. ("c"):rep(#needle - 2) .. needle:sub(-1)
      local filler = { "c", ("c"):rep(50), "a", needle:sub(2), decoy }
      check(word(random, filler, 200) .. needle .. word(random, { "c" }, 40):sub(2), needle, random:integer(1, 40))
    end
  end)

  it("charges little for an ordinary text, and fails rather than miss what lies beyond the budget", function()
    local env = { text = ("the invoice is in the mail "):rep(40000) .. "inside", needle = "inside" }
    local function find(steps)
      return expr.eval("InStr(text, needle)", env, { dialect = "gambas", limits = { steps = steps } })
    end
    assert.equal(1080001, find(5000))
    assert.equal("limit", select(2, find(1000)).kind)
  end)

  it("stays within the default limits where every place all but matches", function()
    local half = ("a"):rep(2 ^ 19)
    local env = { text = half:rep(8) .. "b" .. half:rep(2), needle = half .. "b" .. half, start = 1 }
    assert.equal(7 * #half + 1, first:eval(env))
    env.text = half .. "b" .. half:rep(9)
    assert.equal(1, last:eval(env))
  end)
end)
