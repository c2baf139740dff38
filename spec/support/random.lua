-- Seeded random sources and inputs, for the property specs and as seeds for fuzzing.
local examples_of = require("spec.support.examples")
local expr = require("expr")
local lua = require("spec.support.lua")

local Random = {}
Random.__index = Random

-- Its own generator, so that a seed gives the same cases on every Lua, whatever else draws random numbers. It is
-- Park and Miller's, whose products a float holds exactly.
local MODULUS, MULTIPLIER = 2147483647, 48271

function Random.new(seed)
  return setmetatable({ state = seed * 1327217885 % (MODULUS - 1) + 1 }, Random)
end

function Random:integer(low, high)
  self.state = self.state * MULTIPLIER % MODULUS
  return low + self.state % (high - low + 1)
end

function Random:chance(percent)
  return self:integer(1, 100) <= percent
end

function Random:pick(list)
  return list[self:integer(1, #list)]
end

-- Forms by the type that they give. $b, $n and $s stand for a Boolean, a number and a string, $l for a list and $r
-- for a record. Those with no such operand end the recursion. Calls come from the functions' own examples.
local GRAMMARS = {
  autostore = {
    b = { "YES", "off", "~A::b~", "!$b", "$b & $b", "$b | $b", "$n < $n", "$s >= $s", "$s = $s", "$s == $s", "$n != $n",
      "$b = $b", "$b ? $b : $b" },
    n = { "0", "7", "2147483647", "~A::n~", "~A::i~", "~A::i~00", "-$n", "+$n", "$n + $n", "$n - $n", "$n * $n",
      "$n / $n",
      "$b ? $n : $n", "half($n)" },
    s = { '""', '"Ab"', '"ab\\n"', '"~A::s~"', "~A::s~", '"<~A::n~ ~A::%s%~>"', "$s + $s", "$b ? $s : $n", "same($s)" },
  },
  itp = {
    b = { "True", "false", "b", "Not $b", "$b And $b", "$b Or $b", "$n <= $n", "$s > $s", "$s = $s", "$b <> $b" },
    n = { "0", "0x1F", "-2147483648", "n", "i", "-$n", "$n + $n", "$n - $n", "$n * $n", "$n / $n", "$n % $n /* c */",
      "half($n)" },
    s = { '""', '"a""b"', '"c:\\t\\a.doc"', "s", "$s + $s", "$s[$s, $s]", "$s[, $s]", "same($s)" },
  },
  micromine = {
    b = { "TRUE", "{FALSE}", "NIL", "b", "!$b", "$b & $b", "$b | $b", "$b + $b", "$b / $b", "$n < $n <= $n", "$s = $n",
      "$n == $n", "$s != $s", "$n >= $s", "IN($n, $n, $s)", "DEFINED($n)", "DEFINED([o])" },
    n = { "0", "2.5", "1e300", "{Pi}", "n", "[i]", "o", "-$n", "$n + $n", "$n - $s", "$n * $b", "$n / $n", "$n % $n",
      "$n ^ $n", "if $b then $n elif $b then $n else $n fi", "MIN($n, $s, NIL)", "half($n)" },
    s = { '""', '"12"', '"x"', "s", "[s]", "#$n", "#$b", "$s + $s", "$s + $n", "same($s)" },
  },
  gambas = {
    b = { "True", "False", "b", "Not $b", "$b And $b", "$b Or $n", "$b Xor Not $n", "$n < $n", "$s = $n", "$s == $s",
      "$s Like $s", "$s Not Begins $s", "$s Ends $s", "IsNull(Val($s))" },
    n = { "0", "3", "2.5", "&HFFFF", "9223372036854775807", "-9223372036854775808", "n", "i", "o", "-$n", "Not $n",
      "$n + $n", "$n - $b", "$n * $s", "$n / $n", "$n \\ $n", "$n Mod $n", "$n ^ $n", "$n And $n", "half($n)",
      "gb.Like", "gb.Natural" },
    s = { '""', '"12"', '"a*[b-d]?{x,y} "', '"\\x41" "b"', "Null", "gb.Tab", "s", "$s & $n", "$s &/ $s", "same($s)",
      '"É&1 %4\\xC3&{2}"', '"1 000"', '"($,#0.0#E+0)%"', "Right$($s, $n)", "Format($n, $n)" },
  },
  -- An element takes the name of the input n, so that any operand in a loop's body may use it.
  neon = {
    b = { "TRUE", "FALSE", "b", "NOT $b", "$b AND $b", "$b OR $b", "$n < $n <= $n", "$s >= $s", "$l = $l", "$n <> $n",
      "$n IN $l", "$s NOT IN $s", "$s IN $r", "$l ISA Array<Number>", "o = NIL", "any($l, n, $b)", "all($l, n, $b)",
      "present(r.n)" },
    n = { "0", "3", "0.1", "1e30", "0xFF", "9223372036854775807", "n", "i", "r.n", "r->n", "-$n", "$n + $n", "$n - $n",
      "$n * $n", "$n / $n", "$n MOD $n", "$n INTDIV $n", "$n ^ $n", "$l[$n]", "$l[LAST - $n]", "$r[$s]",
      "(IF $b THEN $n ELSE $n)", "half($n)", "count($l, n, $b)", "sum($l)", "sum($l, n, n * $n)", "min($l)",
      "default(l[$n], $n)",
      "(TRY $n + fail() TRAP Oops AS e GIVES e.name.length() TRAP DynamicConversionException DO RETURN $n)" },
    s = { '""', '"né"', '@"\\"', '"n"', "s", "$s & $s", "$s[$n]", "$s[FIRST TO $n]", "$r.toString()", "same($s)",
      '"\\($n:+08,.2f) \\($l) \\($s:^7)"', "text(map($l, n, $s))",
      "(TRY str(r[$s]) TRAP ObjectSubscriptException AS e GIVES e.info.toString())" },
    l = { "[]", "[1 TO 4]", "l", "[$n, $n,]", "[$n TO $n STEP $n]", "$l & $l", "$l[$n TO LAST]", "filter($l, n, $b)",
      "map($l, n, n + $n)" },
    r = { "d", '{"n": 1}', '{"b": $n, "a": $n}' },
  },
}

-- Strings that the library reads, or nearly does.
local NOTATIONS = {
  '"2024-02-29"', '"9999-12-31T23:59:59.5-01:30"', '"Thu, 5 Mar 2026 09:30:00 +0100"', '"2026-W10-4"', '"1 250.5-"',
  '"%a %D %B %Y %I:%M %p %j %U"', '"(?i)^(a)(b)?"', '"[0-9]+|$"', '"(?<=n).*?"', '"<$0$$>"', '"::ffff:10.1.2.3"',
  '"fe80::/10"', '"url"',
}

local OPERAND = "%$([bnslr])"

local ends = setmetatable({}, {
  __index = function(cache, forms)
    local found = {}
    for _, form in ipairs(forms) do
      if not form:find(OPERAND) then found[#found + 1] = form end
    end
    cache[forms] = found
    return found
  end,
})

-- The grammars' lists are of numbers.
local function is_usual(item) return item.kind and (item.kind ~= "l" or type(item.value[1]) == "number") end

-- A dialect's examples, by the type that they give.
local calls = setmetatable({}, {
  __index = function(cache, dialect)
    local found = { b = {}, n = {}, s = {}, l = {}, r = {} }
    for _, example in ipairs(examples_of(dialect)) do
      if is_usual(example) and example.is_typed then table.insert(found[example.kind], example) end
    end
    cache[dialect] = found
    return found
  end,
})

function Random:operand(dialect, depth, wanted)
  local text = self:source(dialect, depth - self:integer(1, 2), wanted)
  return text:find("[ -]") and self:chance(75) and "(" .. text .. ")" or text
end

-- An example with some of its arguments changed. The others keep it likely to work.
function Random:call(dialect, depth, example)
  return example:with(function(argument)
    -- Specs change the blanks of a source without looking for strings.
    local looks_like_source = argument.text:find("%), ") or argument.text:find(" %+ ")
    if argument.kind == "s" and (looks_like_source or self:chance(10)) then return self:pick(NOTATIONS) end
    return is_usual(argument) and self:chance(60) and self:operand(dialect, depth, argument.kind)
  end)
end

-- Most operands have the type that their form asks for, so that most sources get past their first operator.
function Random:source(dialect, depth, wanted)
  if not GRAMMARS[dialect][wanted] or self:chance(3) then wanted = self:pick({ "b", "n", "s" }) end
  local forms, examples = GRAMMARS[dialect][wanted], calls[dialect][wanted]
  if depth > 0 and examples[1] and self:chance(40) then return self:call(dialect, depth, self:pick(examples)) end
  local form = self:pick(depth > 0 and forms or ends[forms])
  return (form:gsub(OPERAND, function(kind) return self:operand(dialect, depth, kind) end))
end

local INTEGERS = { 0, 1, -1, 2, 7, 100, 2147483647, -2147483648 }
local STRINGS = { "", " ", "ab", "AB", "12", "-5", "yes", "n", "né", '"q"', "1 | TRUE", "\255\0" }

-- Inputs that have the types in `Random.options`.
function Random:env()
  local env = {
    b = self:chance(50),
    i = self:pick(INTEGERS),
    n = self:chance(70) and self:pick(INTEGERS) or self:pick({ 0.5, -19.9, 1e300, lua.least_integer }),
    o = self:pick({ 3, expr.null }),
    s = self:pick(STRINGS),
    l = self:pick({ {}, { 1, 2.5, 3 } }),
    d = self:pick({ {}, { n = 1, ab = 2 } }),
    r = { n = self:pick(INTEGERS) },
  }
  env.A = { b = env.b, s = env.s, n = env.n, i = self:pick({ env.i, tostring(env.i), "" }) }
  return env
end

function Random.options(dialect, with_types)
  return {
    dialect = dialect,
    library = true,
    exceptions = { "Oops" },
    limits = { steps = 20000, memory = 2 ^ 20 },
    functions = {
      half = { function(n) return math.floor(n / 2) end, params = { "number" }, returns = "number" },
      same = { function(s) return s end, params = { "string" }, returns = "string" },
      fail = function() expr.raise("Oops", "why") end,
    },
    types = with_types and {
      b = "boolean", i = "integer", n = "number", o = "integer?", s = "string",
      l = "number[]", d = "table<string, number>", r = { n = "number" },
      A = { b = "boolean", i = "integer", n = "number", s = "string" },
    } or nil,
  }
end

return Random
