-- Seeded random sources and inputs, for the property specs and as seeds for fuzzing.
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
-- for a record. Those with no such operand end the recursion.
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
      "$n ^ $n", "if $b then $n elif $b then $n else $n fi", "MIN($n, $s, NIL)", "ROUND($n, $n)", "ROUNDSIG($n, $n)",
      "LN($n)", "CUTHIGHS($n, $n)", "half($n)" },
    s = { '""', '"12"', '"x"', "s", "[s]", "#$n", "#$b", "$s + $s", "$s + $n", "same($s)" },
  },
  gambas = {
    b = { "True", "False", "b", "Not $b", "$b And $b", "$b Or $n", "$b Xor Not $n", "$n < $n", "$s = $n", "$s == $s",
      "$s Like $s", "$s Not Begins $s", "$s Ends $s", "IsNull($s)", "Even($n)", "CBool($n)", "IsNumber($s)",
      "IsInteger($s)", "IsAlnum($s)", "IsNan($n)", "BTst($n, $n)", "String.IsValid($s)", "IsNull(Val($s))" },
    n = { "0", "3", "2.5", "&HFFFF", "9223372036854775807", "-9223372036854775808", "n", "i", "o", "-$n", "Not $n",
      "$n + $n", "$n - $b", "$n * $s", "$n / $n", "$n \\ $n", "$n Mod $n", "$n ^ $n", "$n And $n", "Len($s)",
      "InStr($s, $s, $n)", "RInStr($s, $s, $n, 1)", "Asc($s, $n)", "Round($n, $n)", "Abs($n)", "Max($n, $n)",
      "CInt($n)", "CLong($s)", "IIf($b, $n, $n)", "half($n)", "gb.Like", "gb.Natural", "Comp($s, $s, $n)",
      "Shl($n, $n)", "Shr($n, $n)", "Ror($n, $n)", "BChg($n, $n)", "Hyp($n, $n)", "Ang($n, $n)", "Sinh($n)",
      "IsInf($n)", "String.Len($s)", "String.InStr($s, $s, $n, $n)", "String.RInStr($s, $s, $n)", "String.Code($s, $n)",
      "String.Byte($s, $n)", "String.Index($s, $n)", "String.Comp($s, $s, $n)" },
    s = { '""', '"12"', '"a*[b-d]?{x,y} "', '"\\x41" "b"', "Null", "gb.Tab", "s", "$s & $n", "$s &/ $s", "Left($s, $n)",
      "Right$($s, $n)", "Mid($s, $n, $n)", "Replace($s, $s, $s)", "Trim($s)", "String($n, $s)", "Hex($n, $n)",
      "Chr($n)", "Str($n)", "same($s)", '"É&1 %4\\xC3&{2}"', '"1 000"', '"($,#0.0#E+0)%"', "Format($n, $s)",
      "Format($n, $n)", "Subst($s, $s, $n)", "Oct($n, $n)", "Html($s)", "Url($s)", "FromUrl($s)", "Quote($s)",
      "UnQuote($s)", "Shell($s)", "Base64($s)", "UnBase64($s)", "String.Left($s, $n)", "String.Right($s, $n)",
      "String.Mid($s, $n, $n)", "String.UCase($s)", "String.LCase($s)", "String.UCaseFirst($s)", "String.Chr($n)" },
  },
  neon = {
    b = { "TRUE", "FALSE", "b", "NOT $b", "$b AND $b", "$b OR $b", "$n < $n <= $n", "$s >= $s", "$l = $l", "$n <> $n",
      "$n IN $l", "$s NOT IN $s", "$s IN $r", "$l ISA Array<Number>", "o = NIL", "math.odd($n)",
      "string.hasSuffix($s, $s)", "string.isBlank($s)" },
    n = { "0", "3", "0.1", "1e30", "0xFF", "9223372036854775807", "n", "i", "r.n", "r->n", "-$n", "$n + $n", "$n - $n",
      "$n * $n", "$n / $n", "$n MOD $n", "$n INTDIV $n", "$n ^ $n", "$l[$n]", "$l[LAST - $n]", "$l.size()",
      "$l.find($n)", "string.toCodePoint($s)", "string.splitLines($s).size()",
      "math.exp($n) + math.exp2($n) - math.expm1($n)", "math.log($n) + math.log2(n) - math.log10(i) * math.log1p(n)",
      "math.sin($n) + math.cos(n) * math.tan($n)", "math.asin(0.1) + math.acos($n)", "math.atan2($n, math.atan($n))",
      "math.sinh($n) - math.cosh(n) * math.tanh($n)", "math.asinh($n) + math.acosh(3) - math.atanh(0.1)",
      "math.erf($n) + math.erfc($n)", "math.lgamma($n) / math.tgamma($n)", "math.hypot($n, math.cbrt($n))",
      "math.ldexp($n, math.nearbyint($n))", "math.intdiv($n, $n)",
      "$s.length()", "$r[$s]", "math.round($n, $n)", "math.sqrt($n)", "(IF $b THEN $n ELSE $n)", "half($n)",
      "(TRY $n + fail() TRAP Oops AS e GIVES e.name.length() TRAP DynamicConversionException DO RETURN $n)" },
    s = { '""', '"né"', '@"\\"', '"n"', "s", "$s & $s", "$s[$n]",
      "$s[FIRST TO $n]", '"\\($n:+08,.2f) \\($l) \\($s:^7)"',
      "str($n)", "$r.toString()", "string.padLeft($s, $s, $n)", "string.join(string.split($s, $s), $s)",
      "string.replaceAll($s, $s, $s)", "string.format($s, $s)", "same($s)", "string.replaceOne($s, $s, $s)",
      "string.trimCharacters($s, $s, $s)", "string.quoted($s)", "string.fromCodePoint($n)",
      "(TRY str(r[$s]) TRAP ObjectSubscriptException AS e GIVES e.info.toString())" },
    l = { "[]", "[1 TO 4]", "l", "[$n, $n,]", "[$n TO $n STEP $n]", "$l & $l", "$l[$n TO LAST]", "$l.reversed()" },
    r = { "d", '{"n": 1}', '{"b": $n, "a": $n}' },
  },
}

-- The library's calls are the same in every dialect. $d is a date, $p a pattern, and $a an address.
local LIBRARY = {
  b = { "contains($s, $s)", "starts_with($s, $s)", "ends_with($s, $s)", "matches($s, $p)", "is_number($s)",
    'is_number($s, ",")', "is_date($s)", 'is_date($s, "%y%m%d")', "in_network($a, $a)", "one_of($n, $n, $n)",
    'in_network($a, "10.0.0.0/8", "fe80::/10")', "one_of($s, $s)", "present($s)", "present($n)" },
  n = { "length($s)", "number($s)", 'number("(EUR 1.250,00)", ",")', "units($s, $n)", 'units("1 250.5-", 2)', "abs($n)",
    "round($n, $n)", "min($n, $n)", "max($n, $n, $n)", "default($n, $n)", "days_between($d, $d)", "year($d)",
    "seconds_between($d, $d)", "month($d)", "day($d)", "hour($d)", "minute($d)", "weekday($d)" },
  s = { "lower($s)", "upper($s)", "trim($s)", "fold($s)", "left($s, $n)", "right($s, $n)", "slice($s, $n, $n)",
    "part($s, $s, $n)", "replace($s, $s, $s)", "pad($s, $n)", 'pad($s, 9, "0")', "text($n)", "text($b)", "$d",
    'escape($s, "path")', 'escape($s, "url")', "extract($s, $p)", "extract($s, $p, $n)", 'substitute($s, $p, "<$0$$>")',
    "substitute($s, $p, $s)", "default($s, $s)", 'format_date($d, "%a %D %B %Y %I:%M %p %j %U")' },
  d = { '"2024-02-29"', '"9999-12-31T23:59:59.5-01:30"', 'date("Thu, 5 Mar 2026 09:30:00 +0100")', 'date("2026-W10-4")',
    'date("3/4/26", "%d/%m/%y")', "date($s)", "add_days($d, $n)", "add_months($d, $n)", "from_unix($n)",
    'from_unix($n, "+05:45")' },
  p = { '"(?i)^(a)(b)?"', '"[0-9]+|$"', '"(?<=n).*?"', '""', "$s" },
  a = { '"10.1.2.3"', '"::ffff:10.1.2.3"', '"fe80::1"', "$s" },
}

-- An element takes the name of the input n, so that any operand in the body may use it.
local LOOPS = {
  b = { "any($l, n, $b)", "all($l, n, $b)", "any($l, n, n > $n)", "present(r.n)" },
  n = { "count($l)", "count($l, n, $b)", "sum($l)", "sum($l, n, n * $n)", "min($l)", "max($l)", "default(l[$n], $n)" },
  s = { "text(map($l, n, $s))" },
  l = { "filter($l, n, $b)", "map($l, n, n + $n)" },
}

local OPERAND = "%$([bnslrdpa])"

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

function Random:forms(dialect, depth, wanted)
  local own = GRAMMARS[dialect][wanted]
  if own and not (depth > 0 and self:chance(35)) then return own end
  return dialect == "neon" and self:chance(40) and LOOPS[wanted] or LIBRARY[wanted] or own
end

-- Most operands have the type that their form asks for, so that most sources get past their first operator.
function Random:source(dialect, depth, wanted)
  if not wanted or self:chance(3) then wanted = self:pick({ "b", "n", "s" }) end
  local forms = self:forms(dialect, depth, wanted)
  return (self:pick(depth > 0 and forms or ends[forms]):gsub(OPERAND, function(operand)
    local text = self:source(dialect, depth - self:integer(1, 2), operand)
    return text:find("[ -]") and self:chance(75) and "(" .. text .. ")" or text
  end))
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
