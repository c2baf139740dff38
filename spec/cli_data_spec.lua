-- The command with lists of rules, JSON and the formatter.
local lua = require("spec.support.lua")
local shell = require("spec.support.shell")

-- Runs the command with a file that holds `bytes`, and is called FILE in the arguments and in what comes back.
local function run_with(bytes, arguments)
  local printed, report, status
  shell.with_file(bytes, function(path)
    printed, report, status = shell.run("lua-expr " .. arguments:gsub("FILE", path))
    printed, report = printed:gsub(path:gsub("%p", "%%%0"), "FILE"), report:gsub(path:gsub("%p", "%%%0"), "FILE")
  end)
  return printed, report, status
end

local function assert_refused(says, bytes, arguments)
  local printed, report, status = run_with(bytes, arguments)
  assert.same({ "", 2 }, { printed, status })
  assert.matches(says, report, 1, true)
end

describe("lua-expr --rules", function()
  local json = '[\n  "n > 50",\n  { "name": "é", "when": "100 / n > 1" }\n]\n'
  for form, bytes in pairs({
    Lua = 'return { "n > 50", { name = "é", when = "100 / n > 1" } }',
    ["a bare table after a comment"] = '-- Routes\n{ "n > 50", { name = "é", when = "100 / n > 1" } }',
    JSON = json,
    ["JSON with a mark and CRLF"] = "\239\187\191" .. json:gsub("\n", "\r\n"),
    ["JSON in UTF-16"] = "\255\254" .. json:gsub("é", "\233"):gsub(".", "%0\0"),
  }) do
    it("reads " .. form, function()
      assert.same({ "ok: 2 rules\n", "", 0 }, { run_with(bytes, "-d itp --rules FILE") })
      assert.same({ "rule 1: n > 50\nrule 2 (é): 100 / n > 1\n", "", 0 },
        { run_with(bytes, "-r FILE -s n=50.5 -d gambas") })
    end)
  end

  it("checks, though it has inputs, when it is told to", function()
    assert.equal("ok: 2 rules\n", (run_with(json, "--rules FILE --check -s n=0")))
  end)

  it("succeeds when nothing matches, and fails when a rule does", function()
    assert.same({ "no rule matches\n", "", 0 }, { run_with(json, "--rules FILE -s n=-1") })
    assert.matches("^rule 1:\nn > 5 +=> FALSE.*\n\nrule 2:\nn < 5 +=> TRUE",
      (run_with('["n > 5", "n < 5"]', "--rules FILE -s n=1 --explain")))
    assert.same({ "rule 2: n = 0\n", "FILE: rule 1:1:3: division by zero\n  1 / n > 1\n    ^\n", 1 },
      { run_with('["1 / n > 1", "n = 0"]', "--rules FILE -s n=0") })
  end)

  it("gives every problem with its rule", function()
    local printed, report, status = run_with('["1 +", "YES", "\\n(2"]', "--rules FILE")
    assert.same({ "", 1 }, { printed, status })
    assert.matches("^FILE: rule 1:1:4: expected a value.*\nFILE: rule 3:2:3: expected '%)'", report)
  end)

  it("succeeds with a warning", function()
    local printed, report, status = run_with('["n > 50 & n < 10"]', "--rules FILE --variables")
    assert.same({ "ok: 1 rule\n", 0 }, { printed, status })
    assert.matches("^FILE: rule 1:1:%d+: warning: .*never", report)
  end)

  it("takes an item with no source for a problem, whatever it is to do", function()
    for _, arguments in ipairs({ "", "-s n=1", "--listing", "--format" }) do
      local printed, report, status = run_with('["YES", { "if": "YES" }, null]', "--rules FILE " .. arguments)
      assert.same({ "", 1 }, { printed, status })
      assert.matches("^FILE: rule 2:.*FILE: rule 3:", report)
    end
  end)

  it("refuses a file in which a check would miss rules", function()
    assert_refused("has the key 'rules'", '{ "rules": ["1 +"] }', "--rules FILE")
    assert_refused("has the key 'rules'", 'rules = { "1 +" }', "--rules FILE")
    assert_refused("gap in its list, at rule 2", '{ "YES", misspelt, "1 +" }', "--rules FILE")
    assert_refused("no list of rules", "\n", "--rules FILE")
    assert_refused("no list of rules", 'local rules = { "1 +" }', "--rules FILE")
    assert.equal("ok: 0 rules\n", (run_with("[]", "--rules FILE")))
  end)

  it("lists a set's instructions", function()
    assert.matches("^rule 1: n > 50\n.*\nrule 2: .*VERDICT +no match\n$", (run_with(json, "-d itp -r FILE --listing")))
  end)
end)

describe("lua-expr with a JSON file", function()
  it("takes inputs and types from it", function()
    assert.equal("4 é\n", (run_with('{"A": {"n": 4, "t": "\\u00e9"}}', "-t '~A::n~ ~A::t~' -i FILE")))
    assert.equal("True\n", (run_with('{"a\\"": 1, "x": null}', "-d gambas 'IsNull(x)' -i FILE")))
    assert.equal("ok: integer\n", (run_with('{"n": "integer"}', "-d itp -c n --types FILE")))
    assert.equal("2\n", (shell.run([[echo '{"n": 2}' | lua-expr -d itp n -i -]])))
  end)

  it("keeps the digits of a long number, or refuses it", function()
    local data = '{"a\\\\": "\\" 1", "B": {"s": "1234567890123456789", "x": -1.5e1}}'
    assert.equal("1234567890123456789 -15\n", (run_with(data, "-t '~B::s~ ~B::x~' -i FILE")))
    assert.equal(lua.has_integers and "9007199254740993\n" or "",
      (run_with('{"n": 9007199254740993}', "-d gambas n -i FILE")))
    assert_refused("FILE:2: this is not valid JSON: a number has more digits", '{"a": 1,\n"b": 12345678901234567891}',
      "1 -i FILE")
  end)

  it("names the line of a mistake", function()
    assert_refused("FILE:3: this is not valid JSON", '{\n"n": 1,\n}', "1 -i FILE")
    assert_refused("FILE:1: this is not valid JSON", '{"n": NaN}', "1 -i FILE")
    assert_refused("not an array", "[1]", "1 -i FILE")
  end)

  it("needs no lua-cjson", function()
    local without = [[$LUA -e 'package.preload.cjson = error' lua/lua-expr ]]
    assert.matches('^{"ok":true', (shell.run(without .. "--json --rules docs/examples/rules.json")))
  end)
end)

describe("lua-expr in a pipeline", function()
  it("fails if it cannot write", function()
    for _, arguments in ipairs({ "--format 1+1", "--json 1", "--help", "-b docs/examples/scans.rules --test",
      "-b docs/examples/scans.rules route --rows docs/examples/scans.csv" }) do
      local _, report, status = shell.run("lua-expr " .. arguments .. " >/dev/full")
      assert.same({ "lua-expr: cannot write to standard output", 2 }, { report:match("^.-output"), status })
    end
  end)

  it("stops reading at the limit", function()
    for arguments, wanted in pairs({ [""] = 1, ["--book -"] = 1, ["1 --inputs -"] = 2 }) do
      local _, report, status = shell.run("yes | lua-expr " .. arguments)
      assert.same({ "longer than", wanted }, { report:match("longer than"), status })
    end
  end)

  it("does not echo a faulty file of inputs", function()
    for _, bytes in ipairs({ 'pin = "hunter2', "pin = 1 hunter2 3", "pin = hunter2.x", "pin = 2hunter", "goto hunter2",
      '{"pin": hunter2}', '{"pin": "hunter2' }) do
      local _, report, status = run_with(bytes, "1 -i FILE")
      assert.same({ "FILE:1:", 2 }, { report:match("FILE:1:"), status, report:match("hunter") })
    end
  end)
end)

describe("lua-expr --json #cjson", function()
  local function decoded(printed, report, status)
    assert.equal("", report)
    local outcome = require("cjson").decode(printed)
    assert.equal(outcome.ok and 0 or 1, status)
    return outcome
  end

  it("gives a fault", function()
    assert.same({ ok = false, problems = { {
      file = "<argument>", severity = "error", kind = "value", message = "division by zero",
      line = 1, column = 3, offset = 3, length = 1,
    } } }, decoded(shell.run("lua-expr --json '1 / 0'")))
  end)

  it("gives a check's type and warnings", function()
    local outcome = decoded(shell.run("lua-expr --json --check '5 – 2'"))
    assert.same({ true, "integer", "warning" }, { outcome.ok, outcome.type, outcome.problems[1].severity })
  end)

  it("gives a list's matches and problems", function()
    local outcome = decoded(run_with('["1 / n > 1", {"when": "n = 0", "name": "none"}]', "--json -r FILE -s n=0"))
    assert.same({ { rule = 2, name = "none", when = "n = 0" } }, outcome.matches)
    assert.same({ 1, "FILE" }, { outcome.problems[1].rule, outcome.problems[1].file })
    assert.equal(2, decoded(run_with('["YES", 7]', "--json -r FILE")).problems[1].rule)
  end)

  it("writes any bytes as valid JSON", function()
    local outcome = decoded(run_with([[A = { t = "\"\\\n\0é\255" }]], "--json -t '~A::t~' -i FILE"))
    assert.equal('"\\\n\0é\239\191\189', outcome.text)
  end)
end)

describe("lua-expr --format", function()
  it("prints the tidy layout, or the fault", function()
    assert.same({ "1 + 2 * (3 - 4)\n", "", 0 }, { shell.run("lua-expr --format '1+2*(3-4)'") })
    assert.equal(1, select(3, shell.run("lua-expr --format '1 +'")))
  end)

  it("with --check, points to the first difference", function()
    assert.same({ "", 'FILE:1:6: this is not tidy; --format gives another layout\n  "é" + "b"\n', 1 },
      { run_with('"é" +"b"\n', "--format --check -f FILE") })
  end)

  it("finds its own output tidy, however it is saved", function()
    local tidy = shell.run("lua-expr -d itp --format '" .. ("quantity>100 or "):rep(9) .. "x'")
    assert.matches("\n.", tidy)
    for _, bytes in ipairs({ tidy, tidy:sub(1, -2), "\239\187\191" .. tidy:gsub("\n", "\r\n") }) do
      assert.same({ "ok: tidy\n", "", 0 }, { run_with(bytes, "-d itp --format --check -f FILE") })
    end
  end)

  it("takes a list of rules", function()
    assert.equal("rule 1: 1 < 2\nrule 2: 2 < 3\n", (run_with('["1 < 2", "2<3"]', "--format -r FILE")))
    assert.same({ "", "FILE: rule 2:1:2: this is not tidy; --format gives another layout\n  2 < 3\n", 1 },
      { run_with('["1 < 2", "2<3"]', "--format --check -r FILE") })
  end)
end)
