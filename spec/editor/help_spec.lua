local expr = require("expr")

local CURSOR = "¦"

local function split(marked)
  local offset = assert(marked:find(CURSOR, 1, true))
  return marked:sub(1, offset - 1) .. marked:sub(offset + #CURSOR), offset
end

-- What is offered at the cursor, as each would be written.
local function offers(marked, options)
  local source, offset = split(marked)
  local texts = {}
  for i, offer in ipairs(expr.complete(source, offset, options)) do texts[i] = offer.text end
  return table.concat(texts, " ")
end

-- The source once the first offer is taken.
local function completed(marked, options)
  local source, offset = split(marked)
  local offer = expr.complete(source, offset, options)[1]
  return source:sub(1, offer.offset - 1) .. offer.text .. source:sub(offer.offset + offer.length)
end

local function described(marked, options)
  local source, offset = split(marked)
  return expr.describe(source, offset, options)
end

local function headline(marked, options)
  local found = described(marked, options)
  return found and ("%s %s: %s"):format(found.kind, found.signature or found.name, found.type or "-") or ""
end

local function each(cases, outcome, options)
  for _, case in ipairs(cases) do
    it(case[1]:gsub("[%c#]", " "):sub(-70), function() assert.equal(case[2], outcome(case[1], options)) end)
  end
end

describe("help with an AutoStore source", function()
  local options = { library = true, types = {
    ACC = { Type = "string", Total = "number?" }, FRO = { Pages = "integer" },
  } }

  each({
    { "~¦", "~ACC::Total~ ~ACC::Type~ ~FRO::Pages~" },
    { '"~ACC::Ty¦', "~ACC::Type~" },
    { '"No. ~acc:¦" = "~ACC::Type~"', "~ACC::Total~ ~ACC::Type~" },
    { "1 + ) (pa¦", "~FRO::Pages~ part pad path_matches path_part" },
    { "ye¦", "years_between year YES" },
    { '"pa¦"', "" },
    { '"~ACC::Type~pa¦"', "" },
    { "~FRO::Pages~¦", "" },
    { "12¦", "" },
  }, offers, options)

  each({
    { '"~ACC::T¦" = "a"', '"~ACC::Total~" = "a"' },
    { '"~ACC::Ty¦po~ a"', '"~ACC::Type~ a"' },
    { '"~F¦~ACC::Type~"', '"~FRO::Pages~~ACC::Type~"' },
    { "sta¦rt(1", "starts_with(1" },
  }, completed, options)

  each({
    { '"~ACC::To¦tal~" & & ', "tag ACC::Total: number?" },
    { "~¦ACC::%Type%~", "tag ACC::%Type%: string" },
    { "~ACC::No¦pe~", "" },
    { "pad¦(", "function pad(s, width[, fill]): -" },
    { "1 ¦+ 2", "" },
  }, headline, options)

  it("offers the tags that it has elsewhere, until types are declared", function()
    assert.equal("~A::pages~", offers("~A::pages~ > 1 & ~¦"))
  end)

  it("offers variables only if they are allowed", function()
    assert.equal("", offers("siz¦", { types = { size = "integer" } }))
    assert.equal("size", offers("siz¦", { types = { size = "integer" }, variables = true }))
  end)

  it("gives a function's help, and where its name is", function()
    local own = { functions = { vat = { print, params = { "string" }, returns = "number", help = "Adds the tax." } } }
    assert.same({ name = "vat", kind = "function", signature = "vat(string)", type = "number", help = "Adds the tax.",
      offset = 5, length = 3 }, described("1 + v¦at(2", own))
  end)
end)

describe("help with a Neon source #neon", function()
  local options = { dialect = "neon", library = true, types = {
    order = { total = "number", tags = "string[]", lines = { { price = "number", sku = "string" } },
      buyer = { ["?"] = true, name = "secret string", ["e-mail"] = "string" } },
    rates = "table<string, number>", ["größe"] = "integer",
  } }

  each({
    { "order.¦", "buyer lines tags total" },
    { "(order . t¦ +", "tags total" },
    { "order.buyer->¦", "name" },
    { "order.lines[order.lines.size() - 1].¦", "price sku" },
    { "order.lines[0 TO 1][0].¦", "price sku" },
    { '(order["buyer"]).¦', "name" },
    { "order.tags.¦", "toString size reversed find" },
    { "order.buyer.name.¦", "toString length" },
    { "math.sq¦", "sqrt" },
    { "sum(order.lines, line, line.p¦", "price" },
    { "sum(order.lines, line, lin¦", "line" },
    { "sum(order.lines, lin¦", "" },
    { "sum(order.lines, line, 1) + lin¦", "" },
    { "map(filter(order.lines, a, a.price > 1), b, b.¦)", "price sku" },
    { "LET who := order.buyer\nwho.¦", "name" },
    { "LET who := wh¦", "" },
    { 'LET who := "\\(1)a" wh¦', "who" },
    { "LET wh¦", "" },
    { "(TRY 1 TRAP E AS oops GIVES oo¦", "oops" },
    { '"Dear \\(order.buyer.¦', "name" },
    { "order.total > 1 A¦", "AND AS" },
    { "1 NOT I¦", "INTDIV ISA IN" },
    { "1 -- ord¦", "" },
    { '"ä😀" & grö¦', "größe" },
    { '"~¦"', "" },
  }, offers, options)

  each({
    { "order.li¦nes[", "field lines: record[]" },
    { "order.buy¦er", "field buyer: record?" },
    { "rates.e¦ur", "field eur: number" },
    { "any(order.tags, tag, ¦tag = ", "local tag: string" },
    { "LET net := order.total * 2\nLET big := net > 9\n¦big AND AND", "local big: boolean" },
    { "LET order := 1 LET x := order¦", "local order: number" },
    { "order.tags.si¦ze()", "function container.size(): -" },
    { "math.a¦bs(", "function math.abs(x): -" },
    { "ma¦th.abs(", "module math: -" },
    { "no¦pe", "" },
  }, headline, options)

  it("knows where a local is declared", function()
    assert.same({ offset = 5, length = 3 }, described("LET net := 1 2 * n¦et", options).definition)
  end)

  it("helps inside the braces of a template, and with its tags", function()
    local template = setmetatable({ template = true, expressions = true }, { __index = options })
    assert.equal("total", offers("Pay {{ order.to¦", template))
    assert.equal("", offers("{{ order.total }}ord¦", template))
    assert.equal("~order::total~", offers("Pay ~order::to¦", template))
  end)

  it("takes a path of any length", function()
    assert.equal("toString", offers("order" .. (".a[1]"):rep(5000) .. ".toS¦", options))
  end)
end)

describe("help in the other dialects", function()
  it("writes a Micromine field in brackets where it must be", function()
    local options = { dialect = "micromine", types = { ["Au ppm"] = "number", Auger = "string", ["if"] = "number" } }
    assert.equal("[Au ppm] Auger", offers("1 + au¦", options))
    assert.equal("[Au ppm] [Auger] [if]", offers("[¦", options))
    assert.equal("[Au ppm] * [Auger]", completed("[Au p¦ * [Auger]", options))
    assert.equal("[Auger] * 2", completed("[Aug¦ust] * 2", options))
    assert.equal("variable Au ppm: number", headline("[Au¦ ppm]", options))
  end)

  it("ignores the case of a Gambas function", function()
    assert.equal("Left", described('LE¦FT$("a"', { dialect = "gambas" }).name)
    assert.equal("Left", offers("string.lef¦", { dialect = "gambas" }))
  end)

  it("offers what the types inherit", function()
    local types = setmetatable({ size = "integer" }, { __index = { side = "string" } })
    assert.equal("side size", offers("Not si¦ # why", { dialect = "itp", types = types }))
  end)
end)

describe("help with a book #neon", function()
  local BOOK = [[
[book]
dialect = neon

[inputs]
# Before tax.
order.total = number
order.lines[].price = number

[define]
broken = 1 + * 2
# What the buyer pays.
# With tax.
gross = order.total * 1.24
first_line = order.lines[0]
net(line) = line.price

[list vips]
items = a, b

[table rates]
file = rates.csv
key Country = "FI"
give rate: number = Rate

# Where it goes.
[decision route]

[rule large]
when = gross > 100
to: path = /large/{{ gross }}

]]
  local options = { book = true, read = function() return "Rates of 2026\nCountry,Rate,a=b\nFI,24,\n" end }
  local function after_book(outcome) return function(marked) return outcome(BOOK .. marked, options) end end

  each({
    { "[ru¦", "rule" },
    { "[rule small]\n¦", "when value to: path" },
    { "[rule small]\nwhen = gr¦", "gross" },
    { "[rule small]\r\nwhen = TRUE\r\n  AND first_line.¦\r\n", "price" },
    { "[rule small]\nwhen = 1 <\n  gr¦", "gross" },
    { "[rule small]\nto: pa¦", "path" },
    { "[rule small]\nto: path = /gr¦", "" },
    { "[rule small]\nto: path = /{{ ro¦", "route round rollout" },
    { "[define]\nf(count_of) = count_¦", "count_of" },
    { "[define]\n# gr¦", "" },
    { "[decision d]\npolicy = ¦", "first unique any priority all sum min max count" },
    { "[book]\nd¦", "dialect decimal" },
    { "[inputs]\nx = secret s¦", "string secret" },
    { "[table t]\nfile = rates.csv\nwhen ¦", 'Country Rate "a=b"' },
    { "[table t]\nfile = rates.csv\ngive x = r¦", "Rate" },
    { "[table t]\nwhen Rate: n¦", "network number" },
    { "[list l]\nkind = ph¦", "phrase" },
    { "[test t]\n¦", "expect order.lines order.total" },
    { "[test t]\nexpect r¦", "rates rate route" },
    { "[test t]\nexpect route = ¦", "large" },
  }, after_book(offers))

  each({
    { "[define]\nx = gro¦ss", "value gross: number" },
    { "[define]\nx = 1\n  + ra¦te", "output rate: number" },
    { "[define]\nx = listed(1, v¦ips)", "list vips: list" },
    { "[define]\nx = ne¦t(", "value net(line): any" },
    { "[define]\n¦x = first_line", "value x: record" },
    { "[define]\na = b\nb = a\nx = a.¦c", "" },
    { "[test t]\norder.to¦tal = 1", "field order.total: number" },
    { "[test t]\nexpect rou¦te = large", "decision route: string" },
    { "[deci¦sion d]", "section decision: -" },
    { "[decision d]\npolicy = uni¦que", "choice unique: -" },
    { "[inputs]\nx = secret str¦ing?", "kind string: -" },
    { "[define]\nx: u¦rl = a", "kind url: -" },
  }, after_book(headline))

  it("gives the comment above a name or an input, and where that is", function()
    local function definition(marked)
      local found = described(BOOK .. marked, options)
      local span = found.definition
      return { found.help, (BOOK .. split(marked)):sub(span.offset, span.offset + span.length - 1) }
    end
    assert.same({ "What the buyer pays.\nWith tax.", "gross" }, definition("[define]\nx = ¦gross"))
    assert.same({ "Before tax.", "order.total" }, definition("[define]\nx = order.¦total"))
    assert.same({ nil, "order.lines[].price" }, definition("[define]\nx = first_line.¦price"))
    assert.same({ "An output of route.\nWhere it goes.", "to" }, definition("[define]\nx = ¦to"))
    assert.same({ nil, "y" }, definition("[define]\nx =\n  LET y := 1\n  ¦y"))
    assert.same({ nil, "[decision d(n)]" }, definition("[decision d(n)]\n[rule a]\nwhen = ¦n"))
  end)

  it("helps to name a dialect", function()
    assert.equal("[book]\ndialect = gambas\n", completed("[book]\ndialect = g¦am\n", options))
  end)

  it("offers [inputs] the tags that are not declared yet", function()
    assert.equal("A::y", offers("[inputs]\nA::x = string\n¦\n[define]\nn = ~A::x~ + ~A::y~", options))
  end)

  it("has nothing for bytes that are no text", function()
    assert.equal("", offers("[define]\n# \255\nx = ¦", options))
  end)
end)

for _, name in ipairs({ "complete", "describe" }) do
  it("expr." .. name .. " raises for a wrong argument", function()
    assert.error_matches(function() expr[name](nil, 1) end, "#1 to '" .. name .. "' %(string expected")
    assert.error_matches(function() expr[name]("a") end, "#2 .*number expected")
    for _, offset in ipairs({ 0, 3, 1.5, 0 / 0 }) do
      assert.error_matches(function() expr[name]("a", offset) end, "from 1 to 2")
    end
    assert.error_matches(function() expr[name]("a", 1, { dialekt = "itp" }) end, "#3 .*unknown option")
    assert.error_matches(function() expr[name]("a", 1, { book = 1 }) end, "must be a boolean")
  end)
end
