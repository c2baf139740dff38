-- The command with a book: asking, checking, testing and replaying.
local json = require("expr.json")
local shell = require("spec.support.shell")
local support = require("spec.book.support")

local BOOK = support.ITP .. [[
[inputs]
amount = integer
note = string?
pin = secret string?
[define]
share = 1000 / amount
code = default(pin, "none")
[decision route]
[rule approval]
when = share < 2
copies = 2
[rule odd]
when = default(note, "") = "odd"
[otherwise]
[test large]
amount = 800
expect route = approval
]]

local function run(arguments, files)
  files = files or {}
  files["a.rules"] = files["a.rules"] or BOOK
  return shell.run_in(files, (arguments:find("lua%-expr") and "" or "lua-expr --book a.rules ") .. arguments)
end

describe("lua-expr --book", function()
  it("prints one name bare, and several by their names", function()
    assert.same({ "approval\n", "", 0 }, { run("route -s amount=800") })
    assert.same({ "route = otherwise\ncopies is undecided\n", "", 0 }, { run("route copies -s amount=1") })
    assert.same({ "", 1 }, { run("copies -s amount=1"), (select(3, run("copies -s amount=1"))) })
  end)

  it("prints all names with no secret, and each fault once", function()
    assert.same({ "code = <secret>\n", "a.rules:8:14: in share: division by zero\n  share = 1000 / amount\n"
      .. (" "):rep(15) .. "^\n", 1 }, { run("-s amount=0 -s pin=0123") })
    assert.equal("0123\n", (run("code -s pin=0123")))
  end)

  it("gives values as JSON #neon", function()
    local files = { ["a.rules"] = support.NEON .. '[define]\na = 1 / 3\nb = ["x"]\nc = 1 > 2' }
    assert.matches('"values":{"a":0.' .. ("3"):rep(34) .. ',"b":["x"],"c":false}', run("--json", files), 1, true)
  end)

  it("explains", function() assert.matches("share.*=> 1", (run("route --explain -s amount=800"))) end)

  it("says that a name cannot be set, or is not there", function()
    assert.same({ "1\n", "lua-expr: share is a name of the book, so --set does not change it\n", 0 },
      { run("share -s amount=800 -s share=5") })
    assert.matches("^lua%-expr: amont is not among .*'amount'", (select(2, run("route -s amont=1"))))
    assert.matches("write --book before it", select(2, run("lua-expr a.rules route")), 1, true)
    assert.matches("did you mean 'route'", (select(2, run("rute"))))
  end)

  it("checks, and fails on a warning only if it is strict", function()
    assert.same({ "ok: 4 names, 1 test\n", "", 0 }, { run("--check") })
    local files = { ["a.rules"] = "[define]\nx = 007" }
    assert.equal(0, select(3, run("--check", files)))
    local printed, _, status = run("--check --strict --json", files)
    local problem = json.decode(printed).problems[1]
    assert.same({ 1, "a.rules", 2, "x", "error" },
      { status, problem.file, problem.line, problem.entry, problem.severity })
  end)

  it("runs the tests, and lists the rules that none took", function()
    assert.same({ "a.rules:14: no test takes 'odd' of route\na.rules:16: no test takes 'otherwise' of route\n"
      .. "ok: 1 test passed\n", "", 0 }, { run("--test") })
    local files = { ["a.rules"] = BOOK .. "expect copies = 3" }
    local printed, report, status = run("--test", files)
    assert.same({ "1 test failed, and 0 passed\n", "a.rules:20:", 1 },
      { printed:match("[^\n]*\n$"), report:sub(1, 11), status })
    assert.equal(2, #json.decode((run("--test --json", files))).tests.unreached)
  end)

  it("lists only the first rows of a table that no test took", function()
    local files = { ["a.rules"] = '[table t]\nfile = t.csv\nkey A = "~A::x~"', ["t.csv"] = "A\n" .. ("x\n"):rep(30) }
    assert.matches("t.csv:11: no test takes 'row 11' of t\nt.csv: nor 20 more rows\nok", run("--test", files), 1, true)
  end)

  it("takes the host's options from its own code", function()
    local files = { ["a.rules"] = '[define]\nx = double(2) + 0', ["o.lua"] = [[
      return { functions = { double = function(n) return math.floor(n * 2) end }, limits = { book = 100 },
        bits = 32 }]] }
    assert.equal(1, select(3, run("--check", files)))
    assert.equal("4\n", (run("x --options o.lua", files)))
    assert.equal("8589934592\n", (run("lua-expr 'double(4294967296)' --options o.lua --bits 64", files)))
    for text, says in pairs({ ["return 1"] = "must return a table", ["return { x = 1 }"] = "o.lua: unknown option",
      ["error('no')"] = "o.lua:1: no" }) do
      assert.matches(says, select(2, run("--options o.lua", { ["o.lua"] = text })), 1, true)
    end
  end)

  it("tidies", function()
    local files = { ["a.rules"] = "[define]\n# Why\nx=1+2\n" }
    assert.equal("[define]\n# Why\nx = 1 + 2\n", (run("--format", files)))
    assert.same({ "", "a.rules:3:2: this is not tidy; --format gives another layout\n  x = 1 + 2\n", 1 },
      { run("--format --check", files) })
    assert.equal("ok: tidy\n", (run("lua-expr -b a.rules --format | lua-expr -b - --format --check")))
  end)

  it("is a language server", function()
    local function message(text) return ("Content-Length: %d\r\n\r\n%s"):format(#text, text) end
    local printed, _, status = run("lua-expr --lsp < messages", {
      messages = message('{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}')
        .. message('{"jsonrpc":"2.0","id":2,"method":"shutdown"}') .. message('{"jsonrpc":"2.0","method":"exit"}'),
    })
    assert.same({ "hoverProvider", 0 }, { printed:match("hoverProvider"), status })
  end)
end)

describe("lua-expr --rows", function()
  local ROWS = "Id,amount,note\n=1,800,\n2,0,\n3,many,\n4,5,odd,x\n5,5,\"a, b\"\n6,0\n"

  it("writes each row with its answers, goes on after a bad one, and sums up", function()
    assert.same({ [[
Id,amount,note,route,copies,error
'=1,800,,approval,2,
2,0,,,,in share: division by zero
3,many,,,,cannot read the cell under 'amount': it is no number
4,5,odd,,,the row has more cells than the header
5,5,"a, b",otherwise,,
6,0,,,,in share: division by zero
]], [[
6 rows, 4 errors
Rules taken in route:
  approval: 1
  otherwise: 1
  never taken: odd
Undecided:
  copies: 1
Errors:
  a.rules:8:14: in share: division by zero (first at r.csv:3): 2
  cannot read the cell under 'amount': it is no number (first at r.csv:4): 1
  the row has more cells than the header (first at r.csv:5): 1
]], 1 }, { run("route copies --rows r.csv", { ["r.csv"] = ROWS }) })
  end)

  it("reads CSV as a spreadsheet saves it, and answers in kind", function()
    local rows = "\255\254" .. ("Claims;\r\n;\r\n AMOUNT ;Note\r\n800;\233\r\n1.000;\r\n"):gsub(".", "%0\0")
    local printed = run("route --rows r.csv", { ["r.csv"] = rows })
    assert.matches("^ AMOUNT ;Note;route;error\n800;é;approval;\n1.000;;;.*ambiguous", printed)
    assert.matches("\n1.000;;approval;\n", run("route --rows r.csv --decimal ,", { ["r.csv"] = rows }), 1, true)
  end)

  it("keeps the blanks around a cell, unless the titles have them too", function()
    assert.matches(",otherwise,\n$", (run("route --rows r", { r = "amount,note\n5, odd" })))
    assert.matches(",odd,\n$", (run("route --rows r", { r = "amount, note\n5, odd" })))
  end)

  it("reads and writes lines of JSON", function()
    local rows = '{"amount": 800, "x": [null]}\r\n\r\n{"amount": 12345678901234567891}\n[1]\n{"amount": 5}'
    for _, bytes in ipairs({ rows, "\239\187\191" .. rows, "\254\255" .. rows:gsub(".", "\0%0") }) do
      local printed, report, status = run("route copies --rows - --json -s note=odd < r", { r = bytes })
      assert.matches('^{"amount":800,"copies":2,"route":"approval","x":%[null%]}\n{"error":"[^\n]*more digits.*'
        .. 'not a JSON object.*\n{"amount":5,"route":"odd"}\n$', printed)
      assert.same({ "3", 1 }, { report:match("first at <stdin>:(%d)"), status })
    end
    assert.equal('row,route,error\n"{""amount"": 5}",otherwise,\n', (run("route --rows r", { r = '{"amount": 5}\n' })))
  end)

  it("writes only what an older book answers otherwise", function()
    local files = { ["old.rules"] = BOOK:gsub("share < 2", "share < 1"), ["r.csv"] = "amount\n800\n900\n5\n2000\n" }
    local printed, report, status = run("route --rows r.csv --against old.rules", files)
    assert.same({ "amount,old_route,route,old_error,error\n800,otherwise,approval,,\n900,otherwise,approval,,\n", 0 },
      { printed, status })
    assert.matches("^4 rows, 2 changed, 0 errors\n.*Changes in route:\n  otherwise %-> approval: 2\n$", report)
  end)

  it("warns of a title that is nearly an input, and of a name that the old book lacks", function()
    local _, report = run("route --rows r --against old", { r = "amount,notes\n5,odd", old = "[define]\nx = 1" })
    assert.matches("old has no 'route'.*the column 'notes' is no input; did you mean 'note'", report)
  end)

  it("compares secrets, and keeps them out of the summary", function()
    local files = { ["old.rules"] = BOOK:gsub('pin, "none"%)', '%0 + "x"'), ["r.csv"] = "pin\n1234\n" }
    local printed, report = run("code --rows r.csv --against old.rules", files)
    assert.same({ "1234,1234x,1234,,", "<secret> -> <secret>: 1" }, { printed:match("\n(.*)\n"), report:match("<.*1") })
  end)

  it("refuses a file that it cannot use", function()
    for rows, says in pairs({ [""] = "is empty", ["a,b\n1,2"] = "no column for any input",
      ['[{"a": 1}]'] = "JSON array",
      ["amount,Amount\n1,2"] = "two columns" }) do
      local printed, report, status = run("route --rows r", { r = rows })
      assert.same({ "", 2 }, { printed, status })
      assert.matches(says, report, 1, true)
    end
  end)

  it("shows on a terminal how far a long run has come", function()
    local files = { ["a.rules"] = support.ITP .. "[define]\nx = n" }
    local command = "(echo n; seq 40000; sleep 1.1; seq 40000) | $LUA lua/lua-expr -b a.rules --rows - >out"
    assert.matches("%d+ rows so far\r +\r.*80000 rows, 0 errors",
      (run(("script -qec '%s' /dev/null"):format(command), files)))
  end)

  it("keeps nothing of a row", function()
    local files = { ["o.lua"] = [[return { functions = { kept = function(n)
      if n % 5000 == 0 then collectgarbage() io.stderr:write(math.floor(collectgarbage("count")), " ") end
      return n
    end } }]], ["a.rules"] = support.ITP .. "[define]\nx = kept(n)", ["old.rules"] = "[define]\nx = 0" }
    local _, report = run("(echo n; seq 20000) | lua-expr -b a.rules --options o.lua --rows - --against old.rules",
      files)
    local early, late = report:match("^%d+ (%d+) %d+ (%d+) ")
    assert.is_true(late - early < 300, report)
    assert.matches("all others: 19980", report, 1, true)
  end)
end)
