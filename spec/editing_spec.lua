local editing = require("spec.support.editing")
local expr = require("expr")
local lua = require("spec.support.lua")

-- A case is { dialect, source, what is wanted }, with any further options by name.
local function each_case(cases, outcome)
  for _, case in ipairs(cases) do
    it(("%s #%s"):format(case[2]:gsub("[%c#]", " "), case[1]), function()
      local options = { dialect = case[1], library = true, template = case.template, tags = case.tags }
      options.expressions = case.template
      assert.equal(case[3], outcome(case[2], options))
      editing.check(case[2], options)
    end)
  end
end

describe("expr.tokens", function()
  each_case({
    { "autostore", '"a~A::x~"+1~A::y~?on:f(1)', 's:"a t:~A::x~ s:" o:+ n:1 t:~A::y~ o:? k:on o:: n:f p:( n:1 p:)' },
    { "autostore", '"a\\qb" + ~A + "c~A::x~d', 's:"a e:\\q s:b" o:+ e:~ n:A o:+ s:"c t:~A::x~ e:d' },
    { "autostore", "99999999999 12ab $", "e:99999999999 e:12ab e:$" },
    { "autostore", 'a "~A::x~~A::y~ ', 't:a " t:~A::x~ t:~A::y~ t: ', template = true },
    { "autostore", " \n", "" },
    { "itp", 'a{{ x+"}}" }}~A::b~{{ y', 't:a p:{{ n:x o:+ s:"}}" p:}} t:~A::b~ p:{{ n:y', template = true },
    { "gambas", "%101 %101 & &HF ’ why", "n:%101 o:% n:101 o:& n:&HF c:’ why" },
    { "gambas", '& "a" \' c\n"b" gb.Tab', 'o:& s:"a" c:\' c s:"b" n:gb p:. n:Tab' },
    { "itp", '"a""b" # c\n/* d */ "e\n1 /* f', 's:"a""b" c:# c c:/* d */ e:"e n:1 e:/* f' },
    { "itp", "-2147483648", "o:- n:2147483648" },
    { "micromine", "[a b]*.5+{Pi}+[]+[c", "n:[a b] o:* n:.5 o:+ p:{ n:Pi p:} o:+ e:[] o:+ e:[c" },
    { "neon", '"a\\( f("\\(y)") /*c*/ :.2f)"',
      's:"a p:\\( n:f p:( s:" p:\\( n:y p:) s:" p:) c:/*c*/ p:: s:.2f p:) s:"' },
    { "neon", '"\\(1 + )b" & a.IN IN @"x', 's:" p:\\( n:1 o:+ p:) s:b" o:& n:a p:. n:IN k:IN e:@"x' },
  }, function(source, options)
    local seen = {}
    for i, token in ipairs(expr.tokens(source, options)) do
      seen[i] = token.kind:sub(1, 1) .. ":" .. editing.text_of(source, token)
    end
    return table.concat(seen, " ")
  end)

  it("tells apart the kinds that share an initial", function()
    assert.same({ { kind = "name", offset = 1, length = 1 }, { kind = "number", offset = 3, length = 2 } },
      expr.tokens("x 12"))
    assert.same({ { kind = "text", offset = 1, length = 1 }, { kind = "tag", offset = 2, length = 6 } },
      expr.tokens("x~A::b~", { template = true }))
  end)

  it("gives each stray mark a token of its own", function()
    assert.equal(100000, #expr.tokens(("."):rep(100000), { dialect = "micromine" }))
  end)

  it("goes on past limits.depth #neon", function()
    editing.check_tokens(('"\\('):rep(5000), { dialect = "neon" })
    assert.equal(5000, #expr.tokens(("("):rep(5000)))
  end)
end)

describe("expr.parse", function()
  each_case({
    { "autostore", "~A::x~ - 2 * 3", "(operator:- input:A::x (operator:* constant=2 constant=3))" },
    { "autostore", 'no ? "~A::x~" : 1~A::y~', "(choice constant=false (string input:A::x) (touching input:A::y))" },
    { "autostore", "default(x, nope(abs()))", "(call:default input:x (call:nope call:abs))" },
    { "autostore", 'matches("a", "b")', "(call:matches constant=a constant=b)" },
    { "autostore", "~A::x~", "(template input:A::x)", template = true },
    { "autostore", "", "template", template = true },
    { "itp", "a{{ try(1 / x, 0) }}~A::x~",
      "(template (call:try (operator:/ constant=1 input:x) constant=0) input:A::x)", template = true },
    { "autostore", "1 ~A::op~ 2", "(template input:A::op)", tags = "text" },
    { "gambas", 'null not  like "a" "b"', "(operator:Not Like constant=null (string constant=a constant=b))" },
    { "gambas", "iif(a, -1, gb.Binary)", "(call:iif input:a constant=-1 constant=0)" },
    { "itp", 'not f[, "x"]', "(operator:Not (operator:[ input:f constant=x))" },
    { "micromine", "IN([a b], 1, 2 < x <= 3)",
      "(call:IN input:a b constant=1 (chain:< <= constant=2 input:x constant=3))" },
    { "micromine", "if a then b elif c then d else e fi", "(choice input:a input:b (choice input:c input:d input:e))" },
    { "neon", "a.b[LAST - 1]", "(subscript (member:b input:a) (operator:- position:LAST constant=1))" },
    { "neon", "a[FIRST TO 1].size()", "(call:size (slice input:a position:FIRST constant=1))" },
    { "neon", "sum(x, x, math . abs(x))", "(call:sum input:x local:x (call:math.abs local:x))" },
    { "neon", '{"a": [1 TO 2], "b": []}', "(dictionary constant=a (range constant=1 constant=2) constant=b array)" },
    { "neon", '"\\(x:5)" ISA Array< String >', "(operator:ISA (string input:x) type:Array<String>)" },
    { "neon", "LET a ≔ b a", "(let:a input:b local:a)" },
    { "gambas", "string.len(gb.like)", "(call:string.len constant=4)" },
    { "neon", "1e6000", "constant:1e6000" },
    { "neon", "LET a: Number := b LET c: Object := a c",
      "(let:a type:Number input:b (let:c type:Object local:a local:c))" },
    { "neon", "(TRY 1 TRAP A AS e GIVES e TRAP B DO RAISE C TRAP D DO EXIT FOR)",
      "(try constant=1 (trap:A local:e local:e) (trap:B (statement:RAISE exception:C)) (trap:D statement:EXIT FOR))" },
  }, function(source, options) return editing.shape(assert(expr.parse(source, options))) end)

  it("marks a method #neon", function()
    assert.is_true(expr.parse("a.size()", { dialect = "neon" }).method)
    assert.is_nil(expr.parse("size(a)", { dialect = "neon" }).method)
  end)

  it("places a node without its brackets, and a tag without its quotes", function()
    assert.same({ kind = "string", offset = 3, length = 8, { kind = "input", name = "A::x", offset = 4, length = 6 } },
      expr.parse('(("~A::x~"))'))
  end)

  it("hides the call to a template's escape function", function()
    assert.equal("(template input:A::x)", editing.shape(expr.parse("~A::x~", { template = true, escape = print })))
  end)

  it("spells an integer that this Lua cannot hold", function()
    local node = expr.parse("9007199254740993", { bits = 64 })
    assert.equal("9007199254740993", lua.has_integers and tostring(node.value) or node.name)
  end)

  it("takes a chain of any length", function()
    local node, depth = assert(expr.parse(("1+"):rep(50000) .. "1")), 0
    while node[1] do node, depth = node[1], depth + 1 end
    assert.equal(50000, depth)
  end)
end)

describe("expr.format", function()
  local a, b = '"' .. ("a"):rep(36) .. '"', '"' .. ("b"):rep(36) .. '"'
  local function lines(text) return (text:gsub("%f[%a]A%f[%A]", a):gsub("B", b)) end

  each_case({
    { "autostore", " ( ( 1 ) )*- - 2~A::x~3?! ! on:f ( 1 ,2 )\n", "((1)) * - -2~A::x~3 ? !!ON : f(1, 2)" },
    { "autostore", "“a’–~A::x~”–1", '"a’–~A::x~" - 1' },
    { "autostore", '"a”"', '"a”"' },
    { "autostore", ' "\0"', ' "\0"' },
    { "autostore", " 1+~A::x~ ", " 1+~A::x~ ", tags = "text" },
    { "autostore", " 1+1 ", " 1+1 ", template = true },
    { "autostore", lines("A=B"), lines("A = B") },
    { "autostore", lines("A=B&A=1|no"), lines("A = B\n  & A = 1\n| NO") },
    { "autostore", lines("f(A,1,B,2,A)"), lines("f(A, 1,\n  B, 2,\n  A)") },
    { "autostore", lines("A=B?A:B"), lines("A = B\n? A\n: B") },
    { "autostore", 'function("' .. ("a"):rep(76) .. '")', 'function(\n "' .. ("a"):rep(76) .. '")' },
    { "gambas", 'a not like"a""b"and%1 mod&hf ’ it’s', 'a Not Like "a" "b" And %1 Mod &hf \' it’s' },
    { "itp", "“a””b”[ ,x ]", '"a""b"[, x]' },
    { "itp", "# head\n\n a and # why\n b/*c*/or(/*d*/c\n/*e*/)",
      "# head\na And # why\n    b /*c*/ Or (/*d*/ c\n  /*e*/)" },
    { "neon", lines("a AND -- why\n(x = A OR x = B)"), lines("a AND -- why\n  (x = A\n    OR x = B)") },
    { "neon", lines("a AND\n-- why\n(x = A OR x = B)"), lines("a AND\n  -- why\n  (x = A\n    OR x = B)") },
    { "neon", lines("a AND\n/*c*/(x = A OR x = B)"), lines("a AND\n  /*c*/ (x = A\n    OR x = B)") },
    { "neon", lines("LET a := -- why\n(x = A OR x = B) a"), lines("LET a := -- why\n  (x = A\n    OR x = B)\na") },
    { "neon", "f( -- why\na,b)", "f( -- why\n  a, b)" },
    { "itp", "try( 1/x,0 )", "try(1 / x, 0)" },
    { "itp", "{{1+x}}", "{{1+x}}", template = true },
    { "micromine", "= if[a]then{ true }else 1e−5 fi", "=if [a] then {TRUE} else 1e-5 fi" },
    { "neon", '{ "a":[ 1,2, ] }[ "a" ] . size ( )−−1', '{"a": [1, 2,]}["a"].size() - -1' },
    { "neon", "LET a≔1 LET b:=a b", "LET a ≔ 1\nLET b := a\nb" },
    { "neon", "1  .toString()", "1 .toString()" },
    { "neon", '“\\( a+−−1:”>9)”&@x@“a”b”@x@', '"\\( a+−−1:”>9)" & @x@"a”b"@x@' },
    { "neon", "EXCEPTION E.F LET a:Array< Number >:=b NOT c", "EXCEPTION E.F\nLET a: Array<Number> := b\nNOT c" },
    { "neon", "LET a: Number := b\n(a)\n[1]", "LET a: Number := b\n(a)[1]" },
    { "neon", "LET a: Number := b\n-1 a", "LET a: Number := b - 1\na" },
    { "neon", "LET a: Boolean := b ISA Number\n= c a", "LET a: Boolean := b ISA Number\n    = c\na" },
    { "neon", "a ISA Array<Number>NOT IN(b)", "a ISA Array<Number> NOT IN (b)" },
    { "neon", lines("(IF x THEN A ELSE B)"), lines("(IF x\n  THEN A\n  ELSE B)") },
  }, function(source, options) return assert(expr.format(source, options)) end)

  for _, case in ipairs({
    { "neon", "math.abs", "math . abs( -1 )+math.abs( -1 )", "math . abs(-1) + math.abs(-1)", 101 },
    { "neon", "math.abs", "math --c\n.abs(math .abs(-1))", "math --c\n.abs(math .abs(-1))", 1 },
    { "neon", "math.abs", "math . sign(2)+math. abs(2)", "math.sign(2) + math. abs(2)", 3 },
    { "neon", "math .abs", "math .abs(2)+math. abs(2)", "math .abs(2) + math.abs(2)", 102 },
    { "gambas", "String.Len", 'string . len("ab")+String.Len("")', 'string . len("ab") + String.Len("")', 102 },
  }) do
    it(("keeps the blanks that decide whether %s is the host's #%s"):format(case[2], case[1]), function()
      local options = { dialect = case[1], functions = { [case[2]] = function() return 100 end } }
      assert.equal(case[4], expr.format(case[3], options))
      assert.equal(case[4], expr.format(case[4], options))
      assert.equal(case[5], expr.eval(case[3], {}, options))
      assert.equal(case[5], expr.eval(case[4], {}, options))
    end)
  end
end)

for _, name in ipairs({ "tokens", "parse", "format" }) do
  local tool = expr[name]

  describe("expr." .. name, function()
    it("raises for a wrong argument", function()
      assert.error_matches(function() tool(1) end, "string expected")
      assert.error_matches(function() tool("1", { dialekt = "itp" }) end, "unknown option")
    end)

    it("keeps to limits.source", function()
      local result, err = tool("1 + 1", { limits = { source = 4 } })
      assert.same({ nil, "limit" }, { result, err.kind })
      assert.matches("limits.source", err.message, 1, true)
    end)

    it("takes a small source under any limit, and a large one under a high limit", function()
      assert.equal(1, select("#", tool(("1 + "):rep(30) .. "1", { limits = { memory = 1 } })))
      local source = ("1 + "):rep(5000) .. "1"
      local result, err = tool(source, { limits = { memory = 2 ^ 18 } })
      assert.same({ nil, "limit" }, { result, err.kind })
      assert.matches("limits.memory", err.message, 1, true)
      assert(tool(source, { limits = { memory = 2 ^ 23 } }))
    end)

    it("allocates no more than limits.memory #neon", function()
      local wake = lua.rest_compiler()
      local pieces = { "1+", "x.y+", "f(1)+", '"\\n\\n\\n\\(1)"&', "/**/", "EXCEPTION e ", "((((1))))+", "$" }
      for _, piece in ipairs(pieces) do
        for _, count in ipairs({ 300, 1000, 2000, 3000, 5000, 30000 }) do
          local source, options = piece:rep(count) .. "1", { dialect = "neon", limits = { memory = 2 ^ 20 } }
          collectgarbage("stop")
          local before = collectgarbage("count")
          tool(source, options)
          local taken = collectgarbage("count") - before
          collectgarbage("restart")
          assert(taken <= 1024, ("%d of %s take %.0f KiB"):format(count, piece, taken))
        end
      end
      wake()
    end)
  end)
end
