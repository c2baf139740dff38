local expr = require("expr")
local lua = require("spec.support.lua")
local shell = require("spec.support.shell")

local BEYOND_ASCII = { ["é"] = "\0\233", ["😀"] = "\216\61\222\0" }

local function utf16(text, order)
  local big_endian = "\254\255" .. text:gsub(".[\128-\191]*", function(character)
    return BEYOND_ASCII[character] or "\0" .. character
  end)
  return order == "BE" and big_endian or (big_endian:gsub("(.)(.)", "%2%1"))
end

describe("lua-expr", function()
  for command, printed in pairs({
    ["lua-expr '~A::n~ < 50' --set A::n=12"] = "TRUE",
    ["lua-expr -5"] = "-5",
    ["lua-expr -s n=2 -- -n"] = "-2",
    ["lua-expr --dialect=gambas -s n=2.5 -s t=007 -s q='\"1\"' -s b=true '(n * 2) & t & q & b'"] = "50071T",
    ["lua-expr 'n + 1' -s n=1"] = "2",
    ["lua-expr -t 'a/~A::x~/~B::y~' -s A::x='b=c' --missing keep"] = "a/b=c/~B::y~",
    ["lua-expr -d micromine -s '[Au g/t] = 2' '[Au g/t] * 2'"] = "4",
    ["lua-expr -t '<~A::x~>' -s '~A::x~= a'"] = "< a>",
    ["lua-expr -d itp -s '[n]=2' n"] = "2",
    ["lua-expr --bits 64 '65536 * 65536'"] = "4294967296",
    ["lua-expr --check '1 < 2'"] = "ok: boolean",
    ["echo '1 + 1' | lua-expr"] = "2",
    ["echo '~A::x~' | lua-expr -t - -s A::x=1"] = "1",
    ["lua-expr -t '~W::r~/~A::x~' -e path --trusted W -s W::r=/in -s A::x=../a"] = "/in/.._a",
    ["lua-expr -d itp 'n + 1' -s n=007 --coerce --types <(echo 'n = \"integer\"')"] = "8",
    ["lua-expr --library 'units(\"1.250,50\", 2)'"] = "125050",
    ["lua-expr --check -t '/~A::x~'"] = "ok: string",
    ["lua-expr --version"] = "lua-expr " .. expr._VERSION,
  }) do
    it("runs " .. command, function() assert.same({ printed .. "\n", "", 0 }, { shell.run(command) }) end)
  end

  it("reports a fault on standard error, with status 1", function()
    assert.same({ "", "<argument>:1:3: division by zero\n  1 / 0\n    ^\n", 1 }, { shell.run("lua-expr '1 / 0'") })
    assert.equal(1, select(3, shell.run("lua-expr --check '1 + YES'")))
    local drawing, report, status = shell.run("lua-expr --explain '1 / 0'")
    assert.same({ "1 / 0  <- division by zero\n|- 1\n`- 0\n", 1 }, { drawing, status })
    assert.matches("^<argument>:1:3:", report)
  end)

  it("succeeds when there are only warnings", function()
    local printed, report, status = shell.run("lua-expr --check '5 – 2'")
    assert.same({ "ok: integer\n", 0 }, { printed, status })
    assert.matches("^<argument>:1:3: warning:", report)
  end)

  for arguments, says in pairs({
    ["--frobnicate"] = "unknown option", ["1 + 1"] = "more than one source", ["-d"] = "needs a value",
    ["-d cobol 1"] = "unknown dialect", ["-s x 1"] = "NAME=VALUE", ["-c -x 1"] = "not both", ["-f x 1"] = "not both",
    ["--check=yes"] = "takes no value", ["--bits many 1"] = "32 or 64", ["-f spec/no-such-file"] = "cannot read",
    ["-f spec"] = "cannot read", ["-s A:x=1 1"] = "two colons", ["-s A=1 -s A::x=1 1"] = "not a table",
    ["--listing -c 1"] = "not both", ["--format -x 1"] = "not both", ["--rules x 1"] = "not both",
    ["--rules x -t"] = "not both", ["--rules spec/no-such-file --json"] = "cannot read",
    ["--test"] = "needs --book", ["-b x --against y"] = "needs --rows", ["-b x --rows y -c"] = "not both",
    ["--lsp 1"] = "not both", ["-b spec/no-such-file"] = "cannot read",
    ["-e path 1"] = "--expand", ["-t -e sql 1"] = "'path', 'url'",
  }) do
    it("gives status 2 for " .. arguments, function()
      local printed, report, status = shell.run("lua-expr " .. arguments)
      assert.same({ "", 2 }, { printed, status })
      assert.matches(says, report, 1, true)
    end)
  end

  it("has a flag, with its help, for each option of the module that a word can set", function()
    local help = shell.run("lua-expr --help"):gsub("%s+", " ")
    local of_no_use = { template = true, objects = true, errors = true }
    for _, option in ipairs(require("expr.core").options) do
      if (option.type == "boolean" or option.type:find('^"')) and not of_no_use[option.name] then
        assert.matches("--" .. option.name, help, 1, true)
        assert.matches(option.help:gsub("`", ""):match("^[^:]*"), help, 1, true)
      end
    end
    assert.equal("3\n", (shell.run("lua-expr --tags text '1 ~A::sign~ 2' -s A::sign=+")))
  end)

  it("has examples in its help that run", function()
    local count = 0
    for example in shell.run("lua-expr --help"):gmatch("\n  (lua%-expr [^\n]*)") do
      if expr.dialects[5] or not example:find("neon") then
        count = count + 1
        assert.equal(example:find("--check", 1, true) and 1 or 0, select(3, shell.run(example)), example)
      end
    end
    assert.is_true(count >= 4)
  end)

  local text = '"é😀" +\n"~A::x~"\n'
  for form, bytes in pairs({
    ["plain UTF-8"] = text, ["a byte-order mark and CRLF"] = "\239\187\191" .. text:gsub("\n", "\r\n"),
    ["UTF-16LE"] = utf16(text:gsub("\n", "\r\n"), "LE"), ["UTF-16BE"] = utf16(text, "BE"),
  }) do
    it("reads a source saved with " .. form, function()
      shell.with_file(bytes, function(path)
        assert.equal("é😀!\n", (shell.run("lua-expr -s 'A::x=!' -f " .. path)))
        assert.matches(path .. ":2:2: ", select(2, shell.run("lua-expr -f " .. path)), 1, true)
      end)
    end)
  end

  it("refuses to guess an encoding", function()
    for bytes, says in pairs({ ['1\n"\233"'] = ":2: this line is not UTF-8", ["1\0"] = "NUL bytes",
      ["\255\254\0\216"] = ":1: this line is not UTF-16" }) do
      shell.with_file(bytes, function(path)
        assert.matches(says, select(2, shell.run("lua-expr -f " .. path)), 1, true)
      end)
    end
  end)

  it("takes inputs and types from data files", function()
    for _, data in ipairs({ "return { A = { n = 2 } }", "{ A = { n = 2 } }", utf16("A = { n = 2 }\r\n", "LE") }) do
      shell.with_file(data, function(path) assert.equal("4\n", (shell.run("lua-expr '~A::n~ * 2' -i " .. path))) end)
    end
    shell.with_file('return { code = "string" }', function(path)
      assert.equal("121\n", (shell.run("lua-expr 'code + \"1\"' -s code=12 --types " .. path)))
      assert.matches("did you mean 'code'", (select(2, shell.run("lua-expr -c -d itp cod --types " .. path))))
    end)
  end)

  it("reads a data file's variables in AutoStore only when it is told to", function()
    shell.with_file("n = 2", function(path)
      assert.equal(1, select(3, shell.run("lua-expr n -i " .. path)))
      assert.equal("2\n", (shell.run("lua-expr n --variables -i " .. path)))
    end)
  end)

  it("sets a field of a record, and loses no digit in silence #neon", function()
    assert.equal("3.5\n", (shell.run("lua-expr -d neon order.total -s order.total=3.5")))
    assert.equal(2, select(3, shell.run("lua-expr -d neon x -s x=1234567890123456.78")))
  end)

  it("gives a data file null, and nothing to call", function()
    shell.with_file("x = null", function(path)
      assert.equal("True\n", (shell.run("lua-expr -d gambas 'IsNull(x)' -i " .. path)))
    end)
    for _, data in ipairs({ "os.exit(0)", "return 1", "return {", "x = #_G", "\27Lua", "\27LJ" }) do
      shell.with_file(data, function(path) assert.equal(2, select(3, shell.run("lua-expr 1 -i " .. path)), data) end)
    end
  end)

  it("stops a data file that does not end", function()
    for _, data in ipairs({ "while true do end", "local function again() return again() end again()" }) do
      shell.with_file(data, function(path)
        local _, report, status = shell.run("timeout 100 $LUA lua/lua-expr 1 -i " .. path)
        assert.equal(2, status)
        assert.matches(path .. " does not end", report, 1, true)
      end)
    end
  end)

  it("sets a large whole number exactly, or not at all", function()
    assert.equal("9007199254740993\n", (shell.run("lua-expr -d gambas 'n + 1' -s n=9007199254740992")))
    local printed, report = shell.run("lua-expr -d gambas n -s n=9007199254740993")
    assert.equal(lua.has_integers and "9007199254740993\n" or "", printed)
    assert.equal(not lua.has_integers, report:find("has no integers") ~= nil)
  end)

  describe("on a terminal", function()
    -- script(1) gives the command one.
    local function on_terminal(settings, arguments, typed)
      local form = "printf '%s' | %s script -qec \"$LUA lua/lua-expr %s\" /dev/null"
      return (shell.run(form:format(typed or "", settings, arguments)))
    end

    it("colours a problem, unless NO_COLOR is set", function()
      assert.matches("\27[1;31m^", on_terminal("TERM=xterm NO_COLOR=", "1/0"), 1, true)
      assert.matches("^[^\27]*division by zero[^\27]*$", on_terminal("TERM=xterm NO_COLOR=1", "1/0"))
    end)

    it("is a prompt that outlives mistakes", function()
      local typed = [[1 +\n:dialect cobol\n:dialect gambas\n:set n=21\nn * 2\n:check n & 1\n:help\n:quit\n]]
      assert.matches("expected a value.*unknown dialect.*gambas> .*42.*ok: string.*:explain SOURCE",
        on_terminal("TERM=dumb", "", typed))
    end)

    -- The terminal echoes what is typed at any moment, so only the command's own output goes to the file.
    local function conversation(arguments, typed)
      local printed
      shell.with_file("", function(path)
        on_terminal("TERM=dumb", arguments .. " >" .. path .. " 2>&1", typed)
        printed = shell.run("tail -n +2 " .. path)
      end)
      return printed
    end

    it("knows help, exit and quit, unless a variable has the name", function()
      assert.matches("^itp> Type an expression.*Ctrl%-D\nitp> $", conversation("-d itp", [[help\nexit\n7\n]]))
      assert.equal("itp> ", conversation("-d itp", [[ quit \n7\n]]))
      assert.equal("itp> 3\nitp> ", conversation("-d itp -s exit=3", [[exit\n:exit\n7\n]]))
    end)

    it("goes on with an unfinished source", function()
      assert.equal("itp> ...> ...> 9\nitp> ", conversation("-d itp", [[(1 +\n2\n) * 3\nquit\n]]))
      assert.equal("itp> ...> 2\nitp> ", conversation("-d itp", [[1 /* and\nthen */ + 1\nquit\n]]))
      assert.equal("itp> ...> ok: boolean\nitp> ", conversation("-d itp", [[:check 1 <\n2\nquit\n]]))
      assert.equal("autostore> .........> 3\nautostore> ", conversation("", [[NO ? 2\n: 3\nquit\n]]))
    end)

    it("goes on with a raw string #neon", function()
      assert.equal("neon> ....> a\nb\nneon> ", conversation("-d neon", [[@@"a\nb"@@\nquit\n]]))
    end)

    it("gives up an unfinished source at an empty line, a command or the end of the input", function()
      local report = "itp> ...> <prompt>:1:4: expected a value, found the end of the source\n  1 +\n     ^\n"
      assert.equal(report .. "itp> 5\nitp> ", conversation("-d itp", [[1 +\n\n5\nquit\n]]))
      assert.equal(report, conversation("-d itp", [[1 +\nquit\n5\n]]))
      assert.matches("expected a value", conversation("-d itp", [[1 +\n]]))
    end)

    it("turns the library on, and leaves at :q", function()
      assert.equal("itp> itp> 2\nitp> ", conversation("-d itp", [[:library\nlength("ab")\n:q\n7\n]]))
    end)

    it("does not wait for more where that cannot help", function()
      assert.does_not.match("...>", conversation("-d itp", [["open\n1 + )\n:expand (1 +\n:check\nquit\n]]), 1, true)
    end)
  end)
end)
