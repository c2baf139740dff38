-- Seeded properties of books.
local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

-- How names are put together, by the type that results. $n, $s and $b stand for earlier names.
local FORMS = {
  n = { "$n + $n", "$n * $n", "$n / $n", "length($s)", "half($n)" },
  s = { "$s JOIN $s", "text($n)", "upper($s)", "same($s)" },
  b = { "$n < $n", "$s = $s", "$b AND $b", "$b OR $b" },
}
local WORDS = {
  autostore = { JOIN = "+", AND = "&", OR = "|" }, micromine = { JOIN = "+", AND = "&", OR = "|" },
  itp = { JOIN = "+" }, gambas = { JOIN = "&" }, neon = { JOIN = "&" },
}

-- Each name has its `text`, and that text `whole`, with all the names in it written out.
local function random_names(random, dialect, options)
  local names, by_type = {}, { n = {}, s = {}, b = {} }
  for i = 1, 10 do
    local wanted = ({ "n", "s", "b" })[i] or random:pick({ "n", "s", "b" })
    local name = { name = "v" .. i }
    if i <= 4 then
      -- A bare tag that is blank drops out of the text around it, which no value can do.
      repeat
        name.text = random:source(dialect, random:integer(0, 2), wanted):gsub("~A::([is])~",
          { i = "~A::n~", s = "~A::b~" })
      until expr.book("[define]\nv = " .. name.text, options)
      name.whole = name.text
    else
      local form, used = random:pick(FORMS[wanted]):gsub("%u+", WORDS[dialect]), {}
      name.text = form:gsub("%$(%l)", function(kind)
        table.insert(used, random:pick(by_type[kind]))
        return used[#used].name
      end)
      name.whole = form:gsub("%$%l", function() return "(" .. table.remove(used, 1).whole .. ")" end)
    end
    names[i] = name
    table.insert(by_type[wanted], name)
  end
  return names
end

local function outcome(program, env)
  local text, err = program:text(env)
  return { text = text, kind = err and err.kind, exception = err and err.exception }
end

describe("a book", function()
  each_dialect("gives for a name what its text gives when written out", function(dialect)
    local random, options, compared = Random.new(19), Random.options(dialect), 0
    for _ = 1, 120 do
      local names, lines = random_names(random, dialect, options), {}
      for i, name in ipairs(names) do table.insert(lines, random:integer(1, i), name.name .. " = " .. name.text) end
      local text = "[define]\n" .. table.concat(lines, "\n")
      -- A book refuses more than `compile` does, such as a type error in an operand that is skipped.
      local book = expr.book(text, options)
      for _, name in ipairs(book and names or {}) do
        local program, env = assert(expr.compile(name.whole, options)), random:env()
        local wanted, found = outcome(program, env), outcome(book:get(name.name), env)
        if wanted.kind ~= "limit" then assert.same(wanted, found, name.name .. " in " .. text) end
        compared = compared + 1
      end
    end
    assert.is_true(compared > 400, compared)
  end)

  each_dialect("takes the first rule whose condition holds, or stops at the first that fails", function(dialect)
    local random, options = Random.new(23), Random.options(dialect)
    for _ = 1, 60 do
      local lines, conditions = { "[decision d]" }, {}
      while #conditions < 6 do
        local source = random:source(dialect, 2, "b")
        if expr.book("[decision d]\n[rule r]\nwhen = " .. source, options) then
          conditions[#conditions + 1] = assert(expr.compile(source, options))
          lines[#lines + 1] = ("[rule %d]\nwhen = %s"):format(#conditions, source)
        end
      end
      local text = table.concat(lines, "\n")
      local program = assert(expr.book(text, options)):get("d")
      for _ = 1, 5 do
        local env, wanted = random:env(), { kind = "undecided" }
        for number = #conditions, 1, -1 do
          local holds, err = conditions[number]:test(env)
          wanted = err and { kind = err.kind, exception = err.exception } or holds and { text = tostring(number) }
            or wanted
        end
        if wanted.kind ~= "limit" then assert.same(wanted, outcome(program, env), text) end
      end
    end
  end)

  it("is loaded or refused, however its text is damaged", function()
    local fuzzed, random = require("spec.fuzz.readers.book"), Random.new(29)
    for _, seed in ipairs(fuzzed.seeds()) do
      assert.is_nil(select(2, expr.book(seed:match("^[^\1]*"), { read = function() return seed:match("[^\1]*$") end })))
      for _ = 1, 30 do
        local at, other = random:integer(1, #seed), random:pick(fuzzed.words)
        fuzzed.try(seed:sub(1, at - 1) .. (random:chance(70) and other or "") .. seed:sub(at + random:integer(0, 6)))
      end
    end
  end)
end)
