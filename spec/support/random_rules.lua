-- Seeded lists of rules that share a few shapes, as real lists do, and inputs that fall on and around their constants.
local expr = require("expr")

local random_rules = {}

-- In a test, $N is a numeric subject, $S a textual one, $A an address, $W a host or a path, and $B a Boolean. Each
-- shape settles those once. $n, $s, $p, $a, $r, $w, $d and $u are constants that each rule draws anew: a number, a
-- string, a prefix, a network, a pattern, wildcards, a domain and a route.
local COMMON = {
  "$N = $n", "$n = $N", "$S = $s", "$N < $n", "$N >= $n", "$n <= $N", "$n > $N", "$S < $s", "$S >= $s", "$B",
  "one_of($N, $n, $n)", "one_of($S, $s, $s, $s)", "starts_with($S, $p)", "in_network($A, $a)",
  "in_network($A, $a, $a)", "contains($S, $p)", "$N < $N", "($N = $n OR $N > $n)", "($S = $s OR $S = $s)",
  "($N = $n OR $S = $s)", "(NOT($N > $n))", "(NOT(one_of($S, $s, $s)))", "$N > $n AND $N <= $n",
  "(($N > $n AND $N < $n) OR $N = $n)", "($S = $s OR starts_with($S, $p))",
  "(($N = $n AND $S = $s) OR ($N > $n AND $B))", "(NOT($N = $n AND $S = $s))",
  "ends_with($S, $p)", "matches($S, $r)", "(NOT(contains($S, $p)))", "(contains($S, $p) OR matches($S, $r) OR $N = $n)",
  "in_domain($W, $d)", "in_domain($W, $d, $d)", "path_matches($W, $u)",
}

local function subjects(read, quote)
  local u, v, s, t = read("u"), read("v"), quote("s"), quote("t")
  return {
    N = { u, u, v, "abs(" .. u .. ")", u .. " * 2", "length(" .. s .. ")", "default(" .. v .. ", 1)" },
    S = { s, s, t, "fold(" .. s .. ")", "left(trim(" .. t .. "), 2)" },
    A = { quote("ip") },
    W = { quote("web") },
    B = { read("flag"), "present(" .. t .. ")" },
  }
end

local function bare(name) return name end
local function tag(name) return "~A::" .. name .. "~" end

local DIALECTS = {
  autostore = { words = { AND = "&", OR = "|", NOT = "!" }, tests = { "$S == $s", "$N != $n", "~A::s~ = $s" },
    subjects = subjects(tag, function(name) return '"' .. tag(name) .. '"' end) },
  gambas = { fractions = true, subjects = subjects(bare, bare),
    tests = { "$S == $s", "$N <> $n", "$S Begins $p", "$S Not Begins $p", "$S Ends $p", "$B = False",
      "$S Like $w", "$S Not Like $w" } },
  itp = { subjects = subjects(bare, bare), tests = { "$N <> $n", "$S <> $s" } },
  micromine = { fractions = true, words = { AND = "&", OR = "|", NOT = "!" }, subjects = subjects(bare, bare),
    tests = { "IN($N, $n, $n)", "IN($S, $s, $s)", "$N == $n", "$S != $s", "$n < $N <= $n" } },
  neon = { fractions = true, subjects = subjects(function(name) return "A." .. name end, function(name)
    return ('A["%s"]'):format(name)
  end), tests = { "$N IN [$n, $n]", "$S NOT IN [$s]", "$n <= $N < $n", "string.hasPrefix($S, $p)", "$N <> $n",
    "sum([1, 2], x, x * A.u) > $n", "$S IN $s", "$p IN $S", "$p NOT IN $S", "$s IN [$S, $S]",
    "$N <> NIL", "$N <= $N < $n" } },
}

local NUMBERS = { -1, 0, 1, 2, 3, 4, 6, 7, 12 }
local FRACTIONS = { 0.5, 2.5, 2.75 }
local STRINGS = { "", "a", "ab", "AB", "abc", "ac", "b", "ß", "SS", "12", "2026-03-05", "2026-11-30", "a\255" }
local PREFIXES = { "", "a", "ab", "A", "2026-", "b" }
local NETWORKS = { "10.0.0.0/8", "10.1.0.0/16", "10.1.2.3", "0.0.0.0/0", "192.168.0.0/24", "fe80::/10", "::/0" }
local ADDRESSES = { "10.1.2.3", "10.2.0.0", "::ffff:10.1.0.0", "192.168.0.255", "192.168.1.0", "fe80::1", "::1" }
local PATTERNS = { "a", "(?i)ab", "^a.*c$", "b|12", "20[0-9]+-03", "(?i)ss", "ab?c", "[a-c]", "26-.*-30" }
local WILDCARDS = { "ab*", "*BC", "a?", "2026-*-30", "*-03-*", "{ab,b}", "*", "ss", "[a" }
local DOMAINS = { "example", "a.example", "B.example.", "b.a.example", "other" }
local ROUTES = { "/a", "/a/{x}", "/{x}/bc", "/a/{rest...}", "/{x}", "/a/bc/{y}/de" }
local WEB = { "a.example", "https://u@B.A.example.:80/a", "b.example.other", "xa.example", "/a", "/a/bc?q=/de", "/a/",
  "/a/bc/1/de", "/a/../b", "a b:c", "" }
local STRANGERS = { "ab", " 12", "", 12, 12.0, -0.0, 0.5, 1e300, true, expr.null, expr.null, {}, print }

local function number(random, dialect)
  return random:pick(DIALECTS[dialect].fractions and random:chance(20) and FRACTIONS or NUMBERS)
end

local function shape(random, dialect, most_tests)
  local language, tests = DIALECTS[dialect], {}
  for i = 1, random:integer(1, most_tests or 3) do
    local chosen = {}
    tests[i] = random:pick(random:chance(30) and language.tests or COMMON):gsub("%$([NSAWB])", function(class)
      chosen[class] = random:chance(90) and chosen[class] or random:pick(language.subjects[class])
      return chosen[class]
    end)
  end
  return (table.concat(tests, " AND "):gsub("%u%u+", language.words or {}))
end

local function fill(random, dialect, form)
  local pools = { s = STRINGS, p = PREFIXES, a = NETWORKS, r = PATTERNS, d = DOMAINS, u = ROUTES, w = WILDCARDS }
  return (form:gsub("%$([nspardwu])", function(class)
    if class == "n" then return (tostring(number(random, dialect)):gsub(",", ".")) end
    return '"' .. random:pick(pools[class]):gsub("\255", "z") .. '"'
  end))
end

-- `count` sources that compile with these options. With `has_extras`, some also have any condition at all.
function random_rules.list(random, options, count, has_extras)
  local dialect, shapes, list = options.dialect, {}, {}
  local conjunction = (DIALECTS[dialect].words or {}).AND or "AND"
  for i = 1, random:integer(1, 3) do shapes[i] = shape(random, dialect) end
  while #list < count do
    local source = fill(random, dialect, random:chance(95) and random:pick(shapes) or shape(random, dialect))
    if has_extras and random:chance(15) then
      local extra = "(" .. random:source(dialect, 1, "b") .. ")"
      source = table.concat(random:chance(70) and { source, conjunction, extra } or { extra, conjunction, source }, " ")
    end
    if expr.compile(source, options) then list[#list + 1] = source end
  end
  return list
end

-- One source that is a long OR, mostly of tests of a few subjects against constants.
function random_rules.long_or(random, options)
  local dialect, shapes, operands = options.dialect, {}, {}
  for i = 1, random:integer(1, 3) do shapes[i] = shape(random, dialect, 1) end
  while #operands < 50 do
    local source = fill(random, dialect, random:chance(97) and random:pick(shapes) or shape(random, dialect, 1))
    if expr.compile(source, options) then operands[#operands + 1] = "(" .. source .. ")" end
  end
  return table.concat(operands, " " .. ((DIALECTS[dialect].words or {}).OR or "OR") .. " ")
end

-- An env for them. `untidiness` is the percentage of inputs that are missing or of any type.
function random_rules.env(random, dialect, untidiness)
  local env = random:env()
  local tidy = { u = number(random, dialect), v = number(random, dialect), s = random:pick(STRINGS),
    t = random:pick(STRINGS), ip = random:pick(ADDRESSES), web = random:pick(WEB), flag = random:chance(50) }
  for _, name in ipairs({ "u", "v", "s", "t", "ip", "web", "flag" }) do
    env[name] = tidy[name]
    if random:chance(untidiness) then env[name] = random:chance(70) and random:pick(STRANGERS) or nil end
    env.A[name] = env[name]
  end
  return env
end

return random_rules
