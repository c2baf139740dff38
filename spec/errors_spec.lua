local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local function report(source, options, env)
  return tostring(select(2, expr.eval(source, env, options))) .. "\n"
end

describe("an error", function()
  it("has its place in lines, characters and bytes", function()
    local _, err = expr.eval('1 +\n("żółć" != TRUE)')
    assert.same({ kind = "type", message = "cannot compare a string with a Boolean", line = 2, column = 9, offset = 17,
      length = 2 }, err)
  end)

  it("joins to text on either side", function()
    local _, err = expr.compile("")
    assert.equal("<" .. tostring(err) .. ">", "<" .. err .. ">")
    assert.equal(tostring(err), "" .. err)
  end)

  it("still prints when it has been copied", function()
    local _, err = expr.compile("")
    assert.equal("copied", tostring(setmetatable({ message = "copied" }, getmetatable(err))))
  end)

  it("points at the operator", function()
    assert.equal([[
route.lua:1:7: cannot compare a string with a Boolean
  "YES" != TRUE
        ^~
]], report('"YES" != TRUE', { name = "route.lua" }))
  end)

  it("points at a run-time fault, on its own line", function()
    assert.equal([[
expression:3:5: division by zero
   10 / ~A::n~
      ^
]], report("1 +\r\n\r\t10 / ~A::n~\n", nil, { A = { n = 0 } }))
  end)

  it("underlines a whole tag", function()
    assert.equal([[
expression:1:1: ~A::e~ is empty; write (~A::e~ + 0) for a number, or "~A::e~" for a string
  ~A::e~ < 50
  ^~~~~~
]], report("\239\187\191~A::e~ < 50", nil, { A = { e = "" } }))
  end)

  it("points just past a source that stops short", function()
    assert.equal([[
expression:1:7: expected ')', found the end of the source
  (1 + 2
        ^
]], report("(1 + 2\n\n"))
  end)

  it("keeps its caret under wide characters", function()
    assert.equal([[
expression:1:6: cannot apply '-' to a string and an integer
  "日本" - 1
         ^
]], report('"日本" - 1'))
  end)

  it("cuts a long line down to the part around the caret", function()
    assert.equal([[
expression:1:403: division by zero
  ...+ 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 / 0 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 + 1 ...
                                             ^
]], report(("1 + "):rep(100) .. "1 / 0" .. (" + 1"):rep(100)))
  end)

  it("lets no control character or stray byte reach a terminal", function()
    assert.equal([[
expression:1:3: expected an operator, found '\x1B'
  1 �[2J�
    ^
]], report("1 \27[2J\255"))
    local _, err = assert(expr.compile('"~A::s~"')):test({ A = { s = "a\r\n\t\255\226\128\174" .. ("b"):rep(99) } })
    assert.matches([["a\r\n\t\xFF\u202E]] .. ("b"):rep(39) .. '..." is not', err.message, 1, true)
  end)
end)

describe("a source as people type and save it", function()
  local function value(source, dialect) return expr.eval(source, nil, { dialect = dialect }) end

  each_dialect("means what the clean one does", function(dialect)
    local typed = { "\239\187\1915 - 2", "5 -\r\n2\r\n", "5\r-\r2", "\n\t5\194\160-\194\1602\n\n", "5 – 2", "5 − 2" }
    for _, source in ipairs(typed) do
      assert.equal(3, value(source, dialect), source)
    end
    for _, source in ipairs({ "“a”", "”a”", '“a"', "“a“" }) do assert.equal("a", value(source, dialect), source) end
    assert.equal("say “hi” – ok", value('"say “hi” – ok"', dialect))
  end)

  each_dialect("names the cause of a near miss", function(dialect)
    for source, cause in pairs({
      ["\255\2541\0"] = "UTF-16", ["1\0+\0"] = "UTF-16", ["1,5 + 1"] = "decimal comma", ["TRUE && FALSE"] = "'&&'",
      ["TRUE || FALSE"] = "'||'", ["1 ~= 2"] = "'~='", ["1 === 1"] = "'==='", ["2 ** 3"] = "'**'", ["1 => 2"] = ">=",
    }) do
      local _, err = value(source, dialect)
      assert.equal("syntax", err.kind, source)
      assert.matches(cause, err.message, 1, true)
    end
  end)

  for _, case in ipairs({
    { "autostore", "1 <> 2", "'<>' is not an operator in the autostore dialect; write !=" },
    { "autostore", "YES and NO", "'and' is not an operator in the autostore dialect; write &" },
    { "autostore", "not YES", "'not' is not an operator in the autostore dialect; write !" },
    { "autostore", "7 % 2", "'%' is not an operator in the autostore dialect" },
    { "autostore", "1.5", "a number cannot have a decimal point: the autostore dialect has whole numbers only" },
    { "autostore", "'a'", "a string is written in double quotes" },
    { "itp", "1 == 1", "'==' is not an operator in the itp dialect; write =" },
    { "itp", "~A::x~", "only the autostore dialect and templates have tags" },
    { "gambas", "x ? 1 : 2", "'?' is not an operator in the gambas dialect; write IIf(condition, a, b)" },
    { "gambas", "s = 'abc'", "this opens a comment; a string is written in double quotes" },
    { "gambas", "1.2.3", "a number has digits before its one decimal point, as in 0.5" },
    { "micromine", '1 "a"', "expected an operator, found a string" },
  }) do
    it(("says what %s is in %s"):format(case[2], case[1]), function()
      assert.equal(case[3], select(2, value(case[2], case[1])).message)
    end)
  end

  it("ends a tag's search for its tilde at a typographic closing quote", function()
    assert.equal("~X::yx", expr.eval("“~X::y” + “~A::a~”", { A = { a = "x" } }))
  end)

  for _, dialect in ipairs({ "gambas", "micromine", "neon" }) do
    it("takes a pasted minus in an exponent, with a warning #" .. dialect, function()
      assert.equal(0.001, value("1e–3", dialect))
      assert.equal(3, expr.check("1e–3", { dialect = dialect }).problems[1].column)
    end)
  end

  it("takes a pasted apostrophe for a Gambas comment", function()
    assert.equal(1, value("1 ’ note", "gambas"))
  end)
end)
