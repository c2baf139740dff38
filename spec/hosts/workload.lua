-- A little of everything that the module does. It returns a function that raises if a result is wrong.
local expr = require("expr")

local function expect(wanted, found, err)
  if found == wanted then return end
  -- A callback that runs out of memory is a fault of the host's, like any other that it has.
  error(type(err) == "table" and err.cause or ("wanted %s, got %s"):format(tostring(wanted), tostring(err or found)), 0)
end

local function must(result, err)
  return result or expect("a result", result, err)
end

local long_chain = '"~A::s~"' .. (' + "~A::s~"'):rep(150)

local function autostore()
  local env = { A = { n = 12, s = ("x"):rep(50), e = "" }, F = function(name) return name .. "!" end }
  local twice = { function(s) return s .. s end, params = { "string" }, returns = "string" }
  local options = { functions = { twice = twice } }
  expect(true, expr.eval('2 * ~A::e~ + ~A::n~ == 24 & twice("~F::x~") = "X!X!"', env, options))
  expect(7550, #must(must(expr.compile(long_chain)):eval(env)))
  expect("12-y!", expr.expand("~A::n~-~F::y~", env))
  expect(13, expr.eval("~A::n~ + 1", env, { tags = "text" }))
  expect(2, #expr.check('~A::m~ + 1 > 2 | 1 + "a"', { types = { A = { n = "integer" } } }).problems)

  local tree = must(expr.compile('~A::n~ > 5 & "~F::x~" == "x!"')):explain(env)
  expect(true, tree.value, tree.error)
  expect("string", type(tostring(tree)))

  local list = { "1 / 0 == 1" }
  for i = 2, 40 do list[i] = { when = ('~A::n~ == %d & "~F::x~" != ""'):format(i) } end
  local matches, errors = must(expr.rules(list)):all(env)
  expect(list[12], matches[1], errors[2])
  expect("value", errors[1].kind)
end

local function others()
  expect(true, expr.eval('"A" Like "[A-C]*" And Left("ab") & n = "a2.5"', { n = 2.5 }, { dialect = "gambas" }))
  expect([[c:\b.ps]], expr.eval([=[f["c:", "ps"]]=], { f = [[a\b.doc]] }, { dialect = "itp" }))
  local rows = { { x = 1 }, setmetatable({}, { __index = function() return 5 end }) }
  expect(10, must(must(expr.compile("[x] * [#record]", { dialect = "micromine" })):map(rows))[2])
end

local function neon()
  local function refuse(list) expr.raise("No", list[2]) end
  local options = { dialect = "neon", exceptions = { "No" }, functions = { f = refuse } }
  local source = [[LET a: Array<Number> := [1 TO 300]
    {"k": "\(d) \(a[LAST] / 7:.2f) \((TRY f(a) TRAP No AS e GIVES e.info))"}]]
  expect('{"a": ["x"], "b": 0.1} 42.86 2', must(expr.eval(source, { d = { b = 0.1, a = { "x" } } }, options)).k)

  expect(true, expr.eval([[LET big := math.exp(x) + math.exp2(x) + math.expm1(x) + math.sinh(x) + math.cosh(x)
    LET logs := math.log(x) + math.log2(x) + math.log10(x) + math.log1p(x) + math.lgamma(x) + math.acosh(1 / x)
    LET angles := math.asin(math.sin(x)) + math.acos(math.cos(x)) + math.atan(math.tan(x)) + math.atan2(x, x)
    LET rest := math.atanh(math.tanh(x)) + math.asinh(x) + math.erf(x) + math.erfc(x) + math.tgamma(x) + math.cbrt(x)
    math.intdiv(math.nearbyint(math.ldexp(big + logs + angles + rest + math.hypot(x, x), 2)), 1) = 1320]],
    { x = 0.5 }, options))
  expect(true, expr.eval([[LET lines := string.splitLines(string.replaceOne(s, "a", string.fromCodePoint(98)))
    lines.size() = 600 AND string.quoted(s).length() = 5402 AND string.toCodePoint(lines[0][0]) = 98
    AND string.isBlank(string.trimCharacters(lines[1], "a", "é"))
    AND (TRY s.length() + n[1e3000] TRAP ObjectSubscriptException AS e GIVES e.info.length()) = 3001]],
    { s = ("aé\n"):rep(600), n = 1 }, options))
end

-- The text is too long for the memory that an evaluation starts with, and the inputs keep the calls from being folded.
local texts = {
  s = ("Straße 1;"):rep(600), amount = "EUR 1.250,50", written = "5 March 2026", d = "2026-03-05T09:30Z", n = 2,
  address = "10.1.2.3", pattern = "(?:(ß)|.)*?;$",
}

local function library(source, dialect)
  expect(true, expr.eval(source, texts, { dialect = dialect or "itp", library = true }))
end

local function text()
  library([[length(lower(s) + upper(s) + fold(s) + trim(s) + pad(s, 6000)) = 28800
    And contains(replace(s, ";", "--"), "1--S") And starts_with(escape(s, "url"), "Stra%C3") And ends_with(s, ";")
    And left(s, n) + right(s, n) + slice(s, n, 3) + part(s, ";", -n) + text(n) = "St1;trStraße 12"]])
end

local function gambas()
  expect(true, expr.eval([[FromUrl(Url(s)) = UnQuote(Quote(s)) And UnBase64(Base64(s)) = s And Html(s) = s
    And Len(Shell(s)) = 6002 And String.Len(String.UCase(s) & String.LCase(s) & String.UCaseFirst(s)) = 16200
    And String.Left(s, n) & String.Right(s, n) & String.Mid(s, 5, n) & String.Chr(String.Code(s, 5)) = "St1;ßeß"
    And String.InStr(s, "E", n, gb.IgnoreCase) + String.RInStr(s, "ß") = 5402 And String.IsValid(s)
    And String.Index(s, String.Byte(s, 7)) = 7 And Comp(s, s, gb.Like) = String.Comp(s, s, gb.Natural + gb.IgnoreCase)
    And Subst("&1&2", s, n) = s & n And Val(Format(n * 1000, ",0.0")) = 2000 And Not IsNumber(s) And Not IsAscii(s)
    And Rol(n, 31) = 1 And Hyp(n, 0) = n]], texts, { dialect = "gambas" }))
end

local function amounts_and_dates()
  library([[is_number(amount) And units(amount, n) = 125050 And number(text(n)) = min(abs(-n), max(n, round(n, 0)))
    And is_date(written) And days_between(date(written), add_months(add_days(d, n), 1)) = 33
    And year(d) + month(d) + day(d) + hour(d) + minute(d) + weekday(d) = 2077 And format_date(d, s) = s
    And seconds_between("1970-01-01", from_unix(n)) = n And in_network(address, "10.0.0.0/8")
    And one_of(default(absent, n), 1, 2) And Not present(absent)]])
end

local function patterns()
  library([[matches(s, pattern) And extract(s, "(\w+) 1") = "Straße" And length(substitute(s, "\d", "$0$0")) = 6000]])
end

local function lists()
  library([[LET l: Array<Number> := map([1 TO 300], x, x * n)
    sum(l) = sum(l, x, x) AND min(l) + max(l) = 602 AND count(filter(map(l, x, text(x)), t, length(t) = 1)) = 4
    AND count([1, 2], x, any([1, 2], y, upper(s) = text(y)) OR all(l, y, y > x)) = 1]], "neon")
end

local function editing()
  expect(605, #must(expr.tokens(long_chain .. " + ~")))
  expect("A::s", must(expr.parse(long_chain))[2][1].name)
  expect(150, select(2, must(expr.format(long_chain)):gsub("\n%+", "")))
end

local has_patterns = expr.eval('matches("", "")', nil, { library = true })

return function()
  autostore()
  others()
  editing()
  text()
  gambas()
  amounts_and_dates()
  if has_patterns then patterns() end
  if expr.dialects[5] ~= "neon" then return end
  neon()
  lists()
end
