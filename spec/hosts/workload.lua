-- A little of everything that the module does, as a list of functions that raise if a result is wrong. Each is short,
-- since the failing allocator runs one as many times as it allocates.
local examples_of = require("spec.support.examples")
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
  expect(3001, expr.eval("(TRY n[1e3000] TRAP ObjectSubscriptException AS e GIVES e.info.length())",
    { n = 1 }, options))
end

-- Too long for the memory that an evaluation starts with.
local LONG = ("Straße 1;"):rep(600)

-- Every function, with an input for its first argument so that it is not folded: as in its example, and on a long text.
local calls = {}
for _, dialect in ipairs({ "gambas", "micromine", expr.dialects[5] }) do
  local own, is_new = { dialect = dialect }, {}
  for _, entry in ipairs(expr.functions(own)) do is_new[entry.name] = true end
  own.library = true
  for _, example in ipairs(examples_of(dialect)) do
    local first = example.arguments[1]
    if first and (is_new[example.name] or dialect == (expr.dialects[5] or "micromine")) then
      local program = must(expr.compile(example:with(function(_, position) return position == 1 and "x" end), own))
      for _, value in ipairs({ first.value, example.kind == "s" and first.kind == "s" and LONG or nil }) do
        calls[#calls + 1] = { program = program, env = { x = value }, text = program:text({ x = value }) }
      end
    end
  end
end

local function library(source, dialect)
  local env = { s = LONG, n = 2, pattern = "(?:(ß)|.)*?;$" }
  expect(true, expr.eval(source, env, { dialect = dialect or "itp", library = true }))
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
  local chain = '"~A::s~"' .. (' + "~A::s~"'):rep(40)
  expect(165, #must(expr.tokens(chain .. " + ~")))
  expect("A::s", must(expr.parse(chain))[2][1].name)
  expect(150, select(2, must(expr.format(long_chain)):gsub("\n%+", "")))
end

local FILES = {
  ["prices.csv"] = 'Zone;Weight;Price\n"FI, SE";[0..2);5\n"FI, SE";>=2;10\nnot(FI, SE);>0;24\n',
  ["senders.csv"] = "Name,Team\nMüller GmbH,buying\nBerg & Co,finance\n",
}
local BOOK = [[
[book]
dialect = itp
[inputs]
weight = number
zone = string
page = secret string
[define]
twice(n) = n * 2
total = twice(price) + 1
[table prices]
file = prices.csv
when Zone = zone
when Weight: number = weight
give price: number = Price
[table senders]
file = senders.csv
key Name: phrase = page
give team = Team
[list near]
items = F*, SE
[decision route]
[rule big]
when = total > 20
to = team
[rule hidden]
when = total > 30 And listed(zone, near)
to = "nobody"
]]
local BOOK_OPTIONS = { book = true, read = function(name) return FILES[name] end }
local PARCEL = { zone = "se", weight = 3, page = "From Berg & Co, with thanks" }

local function load_book() return must(expr.book(BOOK, { read = BOOK_OPTIONS.read })) end

local function check_book() expect(1, #must(expr.check(BOOK, BOOK_OPTIONS)).problems) end

local book = load_book()

local function run_book()
  expect("finance", must(book:eval({ "to", "total" }, PARCEL)).to)
  expect("big", must(book:trace("route", PARCEL)).text)
  expect("string", type(tostring(must(book:get("to")):explain(PARCEL))))
end

local function prepared_list()
  local env = { ip = "10.1.2.3", deny = must(expr.list({ "10.0.0.0/8", "2001:db8::/32" }, "network")) }
  expect(true, expr.eval("listed(ip, deny)", env, { dialect = "itp", library = true }))
end

local parts = { autostore, others, editing, load_book, check_book, run_book, prepared_list }
if expr.eval('matches("", "")', nil, { library = true }) then parts[#parts + 1] = patterns end
if expr.dialects[5] == "neon" then
  parts[#parts + 1] = neon
  parts[#parts + 1] = lists
end
for _, call in ipairs(calls) do
  parts[#parts + 1] = function() expect(call.text, call.program:text(call.env)) end
end
return parts
