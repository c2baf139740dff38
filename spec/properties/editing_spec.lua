local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local editing = require("spec.support.editing")
local expr = require("expr")
local same = require("spec.support.same")

local ROUNDS = tonumber(os.getenv("SPEC_ROUNDS")) or 600

local BLANKS = { "", "", " ", " ", "  ", "\n", "\r\n\t", "\194\160" }
local COMMENTS = {
  gambas = { "' why\n", "\n’ “so”\n" },
  itp = { "# why\n", "/* a */", "\n/* a\nb */\n", "\n/* c */", "# " .. ("long "):rep(12) .. "\n" },
  neon = { " -- why\n", "/* a */", "\n/* a\nb */\n", "\n/* c */", "\n–– so\n" },
}
local SCRAPS = { '"', "“", "”", "\\", "\\(", ")", "(", "[", "]", "~", "~A::x~", "@", "@a@", "/*", "--", "−", "–", "'",
  "&H", "%", ".", ":", "1", "e", "\n", "\0", "\255", " " }

-- The same tokens, in any case and with anything between them. Some no longer parse.
local function untidy(random, source, options)
  local parts, done = {}, 0
  for _, token in ipairs(expr.tokens(source, options)) do
    local text, comments = editing.text_of(source, token), COMMENTS[options.dialect]
    local gap = source:sub(done + 1, token.offset - 1)
    if gap ~= "" or token.kind == "punctuation" and random:chance(30) then
      gap = comments and random:chance(10) and random:pick(comments) or random:pick(BLANKS)
    end
    if token.kind == "keyword" and options.dialect ~= "neon" then text = random:pick({ text:lower(), text:upper() }) end
    if text == "-" then text = random:pick({ "-", "−", "–" }) end
    if token.kind == "string" and random:chance(30) then text = text:gsub('^"(.*)"$', "“%1”") end
    parts[#parts + 1], done = gap .. text, token.offset + token.length - 1
  end
  return table.concat(parts)
end

local function mutilate(random, source)
  for _ = 1, random:integer(1, 3) do
    local at = random:integer(0, #source)
    source = source:sub(1, at) .. random:pick(SCRAPS) .. source:sub(at + random:integer(1, 3))
  end
  return source
end

local function source_for(random, dialect)
  local source = random:source(dialect, random:integer(1, 6))
  if dialect ~= "neon" or random:chance(70) then return source end
  return ("EXCEPTION E.F LET n: Number := %s\nLET l: Array<Number> := %s\n%s"):format(
    random:source(dialect, 4, "n"), random:source(dialect, 2, "l"), source)
end

local function check(source, options)
  local ok, result = pcall(editing.check, source, options)
  return ok and result or assert(ok, ("%s: %q"):format(tostring(result), source)) and nil
end

describe("the editing tools, on random sources", function()
  each_dialect("keep their promises, and the value", function(dialect)
    local random, options, values = Random.new(14), Random.options(dialect), 0
    for _ = 1, ROUNDS do
      local source, env = untidy(random, source_for(random, dialect), options), random:env()
      local tidy = check(source, options)
      if tidy then
        local value, err = expr.eval(source, env, options)
        local tidy_value, tidy_err = expr.eval(tidy, env, options)
        assert(same(value, tidy_value) and (err and err.kind) == (tidy_err and tidy_err.kind), source)
        if value ~= nil then values = values + 1 end
      end
    end
    assert.is_true(values > ROUNDS / 10, values .. " values")
  end)

  each_dialect("keep them when the source is mutilated", function(dialect)
    local random, options, broken = Random.new(15), Random.options(dialect), 0
    for round = 1, ROUNDS do
      options.template = round % 10 == 0
      if not check(mutilate(random, source_for(random, dialect)), options) then broken = broken + 1 end
    end
    assert.is_true(broken > ROUNDS / 3 and broken < ROUNDS, broken .. " broken")
  end)

  each_dialect("give one layout, of at most 80 columns, whatever the blanks were", function(dialect)
    local random, options, long = Random.new(16), Random.options(dialect), 0
    for _ = 1, ROUNDS do
      local source = random:source(dialect, 7)
      -- A string is never broken, nor tidied inside.
      local tidy = not source:find("\\%(") and expr.format(source, options)
      if tidy then
        assert.equal(tidy, expr.format((source:gsub("%), ", " )\n,"):gsub(" %+ ", "\t+\n")), options))
        for line in tidy:gmatch("[^\n]+") do assert(#line:gsub("[\128-\191]", "") <= 80, line) end
        if tidy:find("\n") then long = long + 1 end
      end
    end
    assert.is_true(long > ROUNDS / 10, long .. " long")
  end)

  each_dialect("give a tree that survives JSON #cjson", function(dialect)
    local cjson, random, options = require("cjson"), Random.new(17), Random.options(dialect)
    for _ = 1, ROUNDS / 4 do
      local tree = expr.parse(source_for(random, dialect), options)
      if tree then assert.equal(tree.kind, cjson.decode(cjson.encode(tree)).kind) end
    end
  end)
end)
