local format = require("expr.editor.format")
local shell = require("spec.support.shell")

local NEON = "[book]\ndialect = neon\n\n"

describe("formatting a book", function()
  local a, b = '"' .. ("a"):rep(40) .. '"', '"' .. ("b"):rep(40) .. '"'
  local function long(text) return (text:gsub("A", a):gsub("B", b)) end

  for _, case in ipairs({
    { "nothing", "\n \n", "" },
    { "headers, keys and kinds", "  [ DEFINE ]\n   x  :  Integer=1+2  \n  y=x",
      "[define]\nx: integer = 1 + 2\ny = x\n" },
    { "blank lines", "\n\n[define]\nx = 1\n\n\n\ny = 2\n# About d.\n[decision   d]\n\n\n",
      "[define]\nx = 1\n\ny = 2\n\n# About d.\n[decision d]\n" },
    { "comments", " ;one \n\n[define]\n  #two\n  x=1\n#three", ";one\n\n[define]\n#two\nx = 1\n#three\n" },
    { "a short expression on two lines", "[define]\nx = 1\n\t+ 2", "[define]\nx = 1 + 2\n" },
    { "a long one", long("[define]\nsame = A=B"), long("[define]\nsame = A\n     = B\n") },
    { "one with a long key", long("[define]\nthey_are_the_same=A=B"),
      long("[define]\nthey_are_the_same = A\n  = B\n") },
    { "one that starts below its key", "[define]\nx =\n\t\t1+2", "[define]\nx =\n  1 + 2\n" },
    { "one with a comment between its lines", "[define]\nx=1+2\n# why\n     +3", "[define]\nx = 1+2\n# why\n  +3\n" },
    { "a template", "[define]\nt:  text=a  {{1+2}}\n\tb\n\t  c", "[define]\nt: text = a  {{1+2}}\n  b\n    c\n" },
    { "what is no code", '[test  a  b]\nA::x=1+2\n"a = b"=\n[table t]\nwhen  C=1+2\ngive x=a+b',
      '[test a  b]\nA::x = 1+2\n"a = b" =\n\n[table t]\nwhen  C = 1 + 2\ngive x = a+b\n' },
    { "a key that a blank would change", "[test t]\nA::=1", "[test t]\nA::= 1\n" },
    { "a bare date, which is refused", "[define]\nd=2026-03-05", "[define]\nd = 2026-03-05\n" },
    { "a mark and CRLF", "\239\187\191[define]\r\nx=1\n", "\239\187\191[define]\r\nx = 1\r\n" },
    { "declarations and their comments #neon", NEON .. "[define]\nx=LET a:=1 -- why\n      a+1",
      NEON .. "[define]\nx = LET a := 1 -- why\n  a + 1\n" },
    { "a comment that spans lines #neon", NEON .. "[define]\nx = 1 /* a\n     b */+\n   2",
      NEON .. "[define]\nx =\n  1 /* a\n    b */ + 2\n" },
  }) do
    it("tidies " .. case[1], function()
      assert.equal(case[3], format.book(case[2]))
      assert.equal(case[3], format.book(case[3]))
    end)
  end

  for _, case in ipairs({
    { "[define]\nx = 1\n  + * 2", "book:3:5: in x: " },
    { "[define]\nx = 1\nstray", "book:3:1: expected a %[section%]" },
    { "[book]\ndialect = lisp\n[define]\nx = 1", "book:2:11: " },
    { "[book]\nformat = 2", "of format 2" },
    { "[define]\nx = \255", "UTF%-8" },
  }) do
    it("refuses what it cannot read: " .. case[2], function()
      local tidy, err = format.book(case[1])
      assert.is_nil(tidy)
      assert.matches(case[2], tostring(err))
    end)
  end

  it("is what the command's --format does", function()
    shell.with_file("[define]\n# Two.\nx=1+1", function(path)
      assert.same({ "[define]\n# Two.\nx = 1 + 1\n", "", 0 }, { shell.run("lua-expr --format --book " .. path) })
      assert.equal(1, select(3, shell.run("lua-expr --format --check --book " .. path)))
    end)
  end)
end)
