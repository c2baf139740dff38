-- The costliest sources that we know of within the default limits: { dialect, source }. `env` has their inputs.
-- Those with a third item, their body, are loops that only the step limit ends.
local examples_of = require("spec.support.examples")
local expr = require("expr")

local function fill(piece, opening, closing)
  opening, closing = opening or "", closing or ""
  return opening .. piece:rep(math.floor((2 ^ 20 - #opening - #closing) / #piece)) .. closing
end

local list, map, proxy = {}, {}, {}
for i = 1, 100000 do list[i], map["key" .. i] = i + 0.1 / 3, i end
setmetatable(proxy, { __len = function() return 2 ^ 40 end, __index = function() return 1 end })

local env = {
  x = 1.5, big = 1e300, list = list, map = map, proxy = proxy, none = {},
  ascii = ("a"):rep(2 ^ 20), greek = ("Σ"):rep(2 ^ 19), digits = ("1"):rep(2 ^ 20), blank = (" "):rep(2 ^ 20),
}
env.A = { ascii = env.ascii, greek = env.greek, blank = env.blank }

local TRY = "(TRY %s TRAP ObjectSubscriptException GIVES 1)+"

local cases = {
  env = env,
  { "autostore", fill('"~A::greek~" = "~A::greek~" & ', "", "YES") },
  { "autostore", fill("~A::blank~~A::blank~+", "", "1") },
  { "autostore", fill("unknown|", "", "NO") },
  { "autostore", fill('1+"a"|', "", "NO") },
  { "itp", fill("[,]", "ascii") },
  { "micromine", fill("big%x+", "", "1") },
  { "micromine", fill("ROUND(x/7,9)+", "", "1") },
  { "micromine", fill("1+[digits]+", "", "1") },
  { "micromine", fill('#(x*1e20)=""|', "", "FALSE") },
  { "micromine", fill("x+", ("DEFINED("):rep(200), "1" .. (")"):rep(200)) },
  { "gambas", 'ascii Like String(9999, "*a") & "b"' },
  { "gambas", 'ascii Like "*{" & String(9999, "a,") & "}b"' },
  { "gambas", 'RInStr(ascii, Left(ascii, 9999) & "b")' },
  { "gambas", fill('InStr(ascii, Left(ascii, 200) & "ba")+', "", "1") },
  { "gambas", fill('Len(Replace(ascii, "a", ""))+', "", "1") },
  { "gambas", fill("Val(digits)&", "", " 1") },
  { "gambas", fill("x & ", "", "1") },
  { "neon", fill("x^x+", "", "1") },
  { "neon", fill("1.0000001^99999999999+", "", "1") },
  { "neon", fill("big*1e5000 MOD 7e-6000+", "", "1") },
  { "neon", fill("0 IN list OR ", "", "FALSE") },
  { "neon", fill("list=list AND ", "", "TRUE") },
  { "neon", fill("map=map AND ", "", "TRUE") },
  { "neon", fill("map.size()+", "", "1") },
  { "neon", fill("list.toString().length()+", "", "1") },
  { "neon", fill("[greek].toString().length()+", "", "1") },
  { "neon", fill("greek[500000]&", "", '""') },
  { "neon", fill("[1 TO 9e5 STEP 1/3].size()+", "", "1") },
  { "neon", "0 IN proxy" },
  { "neon", fill(TRY:format("map.unknown"), "", "1") },
  { "neon", fill("1+", ("{("):rep(99), "1" .. ("):1}"):rep(99)) },
  { "neon", fill("9", "0x") },
}

-- A call that is repeated is worked out once. So each copy gets its inputs through a choice of its own, such as `form`.
local function afresh(call, form)
  return ((" " .. call):gsub("([%(%[ ,%-])([%a_]+)", function(before, name)
    return (env[name] or name == "huge" or name == "wide") and before .. form:format(name, name)
  end))
end

-- These dialects have no loops, so a call is written out `count` times, or as often as a source has room for.
local CHAINS = {
  gambas = { link = "IsNull(%s) Or ", choice = "IIf(x > -%d, %%s, %%s)" },
  micromine = { link = "DEFINED(%s) + ", choice = "(if x > -%d then %%s else %%s fi)" },
}

local function chain_of(call, dialect, count)
  local links, length, forms = {}, 0, CHAINS[dialect]
  repeat
    links[#links + 1] = forms.link:format(afresh(call, forms.choice:format(#links)))
    length = length + #links[#links]
  until #links == count or length > 2 ^ 20 - 1000
  return table.concat(links) .. "FALSE"
end

-- Long text finds a charge that is too low for each byte, and short text one that is too low for each call.
local function long(piece) return piece:rep(math.floor(30000 / #piece)) end

env.t = {
  a = long("a"), sigma = long("Σ"), stray = long("\255"), blank = long(" "), wide_blank = long("\227\128\128"),
  marks = "a" .. long("\204\129\204\163"), sigma_marks = "aΣ" .. long("\204\129"), ligatures = long("ﬃΐ"),
  hangul = long("한"), quotes = long("\"'\1/%"), dots = long("../"), zeros = long("0") .. "1",
  groups = "1" .. long(",000"), almost = ("a"):rep(300) .. "ba", codes = long("%U%A"),
  reading = "%Y%m%d" .. long(" "), dollars = long("$0"),
  fraction = "2026-03-05T10:00:00." .. long("1") .. "Z", blank_date = "5" .. long(" ") .. "March x",
  short = "aΣ", amount = "(EUR 1.250.000,55)", wide_amount = "1234567890123456789012345678901234.56789",
  day = "9999-12-31T23:59:59+01:00", mail = "Thu, 5 Mar 2026 09:30:00 +0100", no_date = "Thursday, September 5th x",
  address = "ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255", pattern = "(?i)(\\w+)@[\\p{L}.]+",
  many = ("(a)"):rep(1000), lines = long("\n"), last_a = ("Σ"):rep(300) .. "a",
  version = "1" .. long(".1"), segments = long("/a"), route = long("/{a}"), labels = long("a.") .. "a",
  header = long("a ") .. "<a@b>", foreign_date = "sobota, 31 grudzień 2022", names = "%Y%j" .. long("%b "),
  months = "2026365" .. long("gru "), zone = "Asia/Gaza", far_day = "2100-03-28 02:30",
}
env.marks, env.places = ("&1&&"):rep(2 ^ 18), ("0"):rep(2 ^ 20)
env.quotes, env.spaced = ("\"'\1%"):rep(2 ^ 18), ("1 "):rep(2 ^ 19)
for _, call in ipairs({
  'String.InStr(greek, "x", 9, 1)', 'String.RInStr(greek, "Σx", 5e5)', "String.Code(greek, 5e5)",
  "String.Byte(greek, 5e5)", "String.Index(greek, 1e6)", "String.Comp(greek, greek, 9)", "Comp(ascii, ascii, 8)",
  "Comp(spaced, spaced, 8)", "Comp(blank, blank, 4)", "Format(x, ascii & 0)", 'Format(big, ",0")',
}) do
  cases[#cases + 1] = { "gambas", chain_of(call, "gambas") }
end

env.third, env.tiny, env.few, env.record = 1 / 3, 5e-324, { 0.1 / 3, 1e300, 2 }, { a = { b = 1 }, c = "x" }

env.few_keys = {}
for i = 1, 50 do env.few_keys["key_unknown" .. i] = i end

local TEXTS = { "t.a", "t.sigma", "t.stray", "t.short" }
local NUMBERS = { "third", "tiny", "big", "huge", "wide" }

-- Operators, and the calls that need more than one hard argument. Each row is forms, and then what $ stands for.
local BODIES = {
  { { "left($, 1e6)", "slice($, 1e6, 1e6)", "text([$])", "$[LAST]", "$[1 TO LAST]", "$ & $", "$ < $",
    "one_of($, t.a, t.sigma, t.stray)", "starts_with($, $)", "ends_with($, $)", '"\\($:^9)"' }, TEXTS },
  { { "contains(t.a, $)", "part(t.a, $, -1)", 'replace(t.a, $, "")', "$ IN t.a", "string.split(t.a, $)",
    'string.replaceAll(t.a, $, "b")' }, { '"a"', '"ab"', "t.almost" } },
  { { 'escape($, "url")', 'escape($, "shell")', 'escape($, "html")', 'escape($, "json")', 'escape($, "line")' },
    { "t.quotes", "t.sigma", "t.short" } },
  { { 'escape(left($, 80), "path")' }, { "t.quotes", "t.dots", "t.marks", "t.hangul", "t.short" } },
  { { "$", "$ + third", "$ * third", "$ / wide", "$ MOD 7e-6000", "$ INTDIV wide", "$ < third", "$ ^ 0.3",
    '"\\($:,.2f)"', "[$, $, $] = few" }, NUMBERS },
  -- Each of these has about the argument that it is slowest for.
  { { "math.exp($)", "math.exp2($)", "math.expm1($)", "math.sinh($)", "math.cosh($)" }, { "wide * 39001" } },
  { { "math.asin($)", "math.acos($)", "math.atanh($)", "math.erf(3 * $)", "math.erfc(160 * $)", "math.lgamma(-12 * $)",
    "math.tgamma(-17 * $)", "math.tgamma(2500 * $)" }, { "(wide * 2.2)" } },
  { { "string.trimCharacters($, $, $)", 'string.replaceOne($, t.almost, "b")', 'string.replaceOne($, "", "b")' },
    { "t.a", "t.lines", "t.blank", "t.sigma", "t.stray", "t.short" } },
  { { 'string.trimCharacters(t.a, t.last_a, "")', 'string.trimCharacters(t.sigma, "", "Σ")',
    "string.toCodePoint(t.short[1])", "string.fromCodePoint(x * 2)", TRY:format("x[huge]") .. "1",
    TRY:format("x[third]") .. "1", "(TRY record[record] TRAP DynamicConversionException AS e GIVES e.info)" }, { "" } },
  { { "1.0000001 ^ (99999999999 + b)", "x ^ x", "[1 TO 99 + x STEP third]", "math.odd(big)", "from_unix(third)",
    'from_unix(big / 1e291, "+01:00")', "default(t.none.none, 1)", "record.a.b", '{"a": x, "b": x}', "[x, x, x, x]",
    TRY:format("map.unknown") .. "1", TRY:format("record.unknown") .. "1",
    "(TRY t.a + 1 TRAP DynamicConversionException AS e GIVES e.info)", 'string.format(t.short, "^9")',
    'string.join([t.short, t.short], "")' }, { "" } },
  { { "is_date($)", "is_number($)" }, { "t.groups", "t.blank_date", "t.fraction", "t.mail", "t.no_date" } },
  { { "date(t.mail)", 'date("2026 09 Sun", "%Y %W %a")', "is_date(t.blank, t.reading)", "is_date(t.day, t.reading)",
    "is_date(t.months, t.names)", "path_matches(t.segments, t.route)", "from_zone(t.far_day, t.zone)",
    "format_number(huge, 9999)", "shorten(t.marks, 29000)", "format_date(t.day, t.codes)",
    "in_network(t.address, t.address, t.address)" }, { "" } },
  { { "sum($)", "min($)", "sort($)", "$ = $", "0 IN $", "$ & $", "$[1 TO LAST]", "$.toString()", "$ ISA Array<Number>",
    "$.find($[LAST])" }, { "list", "few" } },
  { { "$.size()", "$.keys()", "$ = $", "text($)", "$ ISA Dictionary<Object>", "t.a IN $" }, { "map", "record" } },
  { { "default(map.unknown, 1)", "default(record[t.a], 1)", "default(absent.a.b, 1)", TRY:format("map[t.a]") .. "1",
    TRY:format("few_keys.key_unknown") .. "1" }, { "" } },
  { { "sum(proxy)", "sum(proxy, c, c)", "proxy[b INTDIV 1]" }, { "" } },
  { { "matches(t.a, $)", "extract(t.sigma, $)", 'substitute(t.stray, $, "-")', "matches(t.short, $)" },
    { '"a*[bc]"', '"(?=.*x$)."', '"^(.|..)+\\\\d"', '""', "t.pattern", "t.many" } },
  { { 'substitute(t.short, "", t.dollars)', 'substitute(t.a, "a", "$0$0")' }, { "" } },
}

-- The body is repeated, so that the turn's own steps do not hide a cheap charge.
local LOOPS = [[LET huge: Number := big * 1e5000
LET wide: Number := 1 / (x * 2)
count(%s, a, count(%s, b, present([%s])) > 0)]]

local function loop_of(body, turns)
  local copies = {}
  for i = 1, 8 do copies[i] = afresh(body, "(IF a + b > -" .. i .. " THEN %s ELSE %s)") end
  return LOOPS:format(turns, turns, table.concat(copies, ", "))
end

local function add_loop(body) cases[#cases + 1] = { "neon", loop_of(body, "list"), body } end

for _, row in ipairs(BODIES) do
  for _, form in ipairs(row[1]) do
    for _, operand in ipairs(row[2]) do
      add_loop(operand == "" and form or (form:gsub("%$", function() return operand end)))
    end
  end
end

-- Every function: each argument of its example in turn gives way to the hard values of its type. Of those that the
-- function takes, the few with the most time for each step that they pay become cases.
local HARD = { s = {}, n = NUMBERS, l = { "list", "few" }, r = { "map", "record" }, b = {} }
for name in pairs(env.t) do table.insert(HARD.s, "t." .. name) end
table.sort(HARD.s)

local KEPT_FOR_EACH = 2

local function slowest_calls(example, hard, time)
  local timed = {}
  for changed, argument in ipairs(example.arguments) do
    for _, operand in ipairs(hard[argument.kind] or {}) do
      local call = example:with(function(_, position) return position == changed and operand end)
      local seconds = time(call)
      timed[#timed + 1] = seconds and { call = call, seconds = seconds }
    end
  end
  table.sort(timed, function(a, b) return a.seconds > b.seconds end)
  for i = #timed, KEPT_FOR_EACH + 1, -1 do timed[i] = nil end
  return timed
end

-- On a small budget; nil if the call fails.
local function time_loop(call)
  local options = { dialect = "neon", library = true }
  local _, err = expr.eval(loop_of(call, "[1]"), env, options)
  if err and err.kind ~= "limit" then return nil end
  options.limits = { steps = 100000 }
  local program, start = assert(expr.compile(loop_of(call, "list"), options)), os.clock()
  program:eval(env)
  return os.clock() - start
end

for _, example in ipairs(examples_of("neon")) do
  for _, slow in ipairs(slowest_calls(example, HARD, time_loop)) do add_loop(slow.call) end
end

local LONG = { s = { "ascii", "greek", "digits", "blank", "quotes", "spaced", "marks", "places" }, n = { "x", "big" } }

for dialect in pairs(CHAINS) do
  local function time_chain(call)
    local program = expr.compile(chain_of(call, dialect, 3), { dialect = dialect })
    local start = os.clock()
    return program and program:eval(env) ~= nil and os.clock() - start or nil
  end
  for _, example in ipairs(examples_of(dialect)) do
    local slow = slowest_calls(example, LONG, time_chain)[1]
    cases[#cases + 1] = slow and { dialect, chain_of(slow.call, dialect) }
  end
end

return cases
