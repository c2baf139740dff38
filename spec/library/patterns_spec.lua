local expr = require("expr")
local cases_for = require("spec.support.cases")
local lua = require("spec.support.lua")

local LIBRARY = { library = true }
local cases = cases_for("autostore")
local U_UMLAUT, HAN, ACCENT, HALF_FLAG = "\195\188", "\230\188\162", "\204\129", "\240\159\135\166"

local MATCHES = 'matches("~A::s~", "~A::p~")'
local EXTRACT = 'extract("~A::s~", "~A::p~")'
local SUBSTITUTE = 'substitute("~A::s~", "~A::p~", "~A::with~")'

local function given(subject, pattern, with) return { A = { s = subject, p = pattern, with = with or "-" } } end

local function limited(limits) return { library = true, limits = limits } end

describe("#patterns", function()
  describe("matches", function()
    cases {
      options = LIBRARY,
      { [[matches("Your Invoice", "(?i)\\binvoice\\b")]], true },
      { [[matches("Your Invoice", "invoice")]], false },
      { 'matches("", "")', true },
      { MATCHES, false, env = given("admin\n", "^admin$") },
      { MATCHES, true, env = given("a\nadmin\nb", "(?m)^admin$") },
      { MATCHES, true, env = given("a\r\nadmin\rb", "(?m)^admin$") },
      { MATCHES, false, env = given("a\r\nb", "(?m)^$") },
      { MATCHES, true, env = given("a\r\nb", "\\sb") },
      { MATCHES, true, env = given("a\r\nb", "(?sx) .b # comment") },
      { MATCHES, true, env = given("a\r\nb", "[^a]\\Qb") },
      { MATCHES, true, env = given("\197\191\226\132\170y", "(?i)sky") },
      { MATCHES, true, env = given("M" .. U_UMLAUT .. "ller", "^\\w{6}$") },
      { MATCHES, true, env = given("a\0b", "^a\0b$") },
      { MATCHES, true, env = given("a\255\195b", "^a..b$") },
      { MATCHES, false, env = given("\255admin", "^admin") },
      { 'matches("a", "(")', error = "value", says = 'the pattern "(" is wrong at its end: missing closing' },
      { MATCHES, error = "value", says = "near character 2", env = given("a", U_UMLAUT .. ")b") },
      { MATCHES, error = "value", says = "near character 3", env = given("a", "ab)") },
      { MATCHES, error = "value", says = "near character 3", env = given("a", "a|*") },
      { MATCHES, error = "value", says = "near character 4", env = given("a", "[z-a]") },
      { MATCHES, error = "value", says = "UTF-8", env = given("a", "\255") },
      { MATCHES, error = "value", env = given("a", "\\C") },
      { MATCHES, error = "value", says = "recursion", env = given("a", "(?R)") },
      { MATCHES, error = "value", says = "split it", env = given("a", ("a"):rep(32769)) },
      { MATCHES, true, env = given("a", ("("):rep(100) .. "a" .. (")"):rep(100)) },
      { MATCHES, error = "value", says = "nested", env = given("a", ("("):rep(101) .. "a" .. (")"):rep(101)) },
      { MATCHES, true, env = given(("a"):rep(400), "(a)" .. ("(?1)"):rep(399)) },
      { MATCHES, error = "value", says = "too often", env = given("a", "(a)" .. ("(?1)"):rep(400)) },
      { MATCHES, error = "limit", env = given("aaaac", "(*LIMIT_MATCH=1)(a|b)*c") },
      { 'NO & matches("a", "(")', false },
      { 'matches("a", 1)', error = "type", says = "a pattern must be a string" },
      { 'matches(1, "a")', error = "type" },
      { 'matches("a")', error = "type", says = "takes 2 arguments" },
    }
  end)

  describe("extract", function()
    cases {
      options = LIBRARY,
      { 'extract("ab", "a.")', "ab" },
      { 'extract("ab", "(a)(b)")', "a" },
      { 'extract("ab", "(a)(b)", 2)', "b" },
      { 'extract("ab", "(a)(b)", 0)', "ab" },
      { 'extract("ab", "x")', "" },
      { 'extract("b", "(a)?(b)")', "b" },
      { 'extract("b", "(a?)(b)")', "" },
      { 'extract("c", "(a)|(b)|c")', "" },
      { 'extract("ab", "(?<x>a)(?<y>b)", "y")', "b" },
      { 'extract("b", "(?J)(?<x>a)|(?<x>b)", "x")', "b" },
      { 'extract("b", "(?<x>a)?b", "x")', "" },
      { 'extract("z", "(?<x>a)", "y")', error = "value", says = 'no group named "y"' },
      { EXTRACT, "AB-17", env = given("Ref: AB-17\r\nTotal", "Ref: (.+)") },
      { 'extract("a", "(a)(b)?", 2)', "" },
      { 'extract("x", "(a)", 2)', error = "value", says = "no group 2; it has 1" },
      { 'extract("a", "a", -1)', error = "value" },
      { EXTRACT, "\255\0", env = given("<\255\0>", "<(.*)>") },
      { 'extract("~A::s~", "~A::p~", 1500)', "", env = given("", "x" .. ("(a)"):rep(1500)) },
    }
  end)

  describe("substitute", function()
    cases {
      options = LIBRARY,
      { SUBSTITUTE, "2026-12-21", env = given("21.12.2026", "(\\d+)\\.(\\d+)\\.(\\d+)", "$3-$2-$1") },
      { SUBSTITUTE, "$1 $2", env = given("1 2", "\\d", "$$$0") },
      { SUBSTITUTE, "a0", env = given("a", "(a)", "$10") },
      { SUBSTITUTE, "[a][]", env = given("ab", "(a)|b", "[$1]") },
      { SUBSTITUTE, "-a-b--d-", env = given("abxd", "x*") },
      { SUBSTITUTE, "-" .. HAN .. "-\255-", env = given(HAN .. "\255", "") },
      { SUBSTITUTE, "---", env = given("a", "|a") },
      { SUBSTITUTE, "-aa", env = given("aaa", "^a") },
      { SUBSTITUTE, "a-a-", env = given("aa", "a\\K") },
      { SUBSTITUTE, "a-\r\nb-", env = given("a\r\nb", "(?m)$") },
      { SUBSTITUTE, "same", env = given("same", "x") },
      { SUBSTITUTE, error = "value", says = "write $$", env = given("a", "x", "5$") },
      { SUBSTITUTE, error = "value", says = "write $$", env = given("a", "(a)", "${1}") },
      { SUBSTITUTE, error = "value", says = "no group 1", env = given("a", "x", "$1") },
      { SUBSTITUTE, error = "value", env = given("a", "(?=(?1))(?(DEFINE)(a\\K))") },
    }
  end)

  describe("null", function()
    cases_for("micromine") {
      options = LIBRARY,
      { 'matches(NIL, "a")', null = true },
      { 'extract("a", NIL)', null = true },
    }
    cases_for("gambas") {
      options = LIBRARY,
      { 'Matches(Null, "^$")', true },
      { 'Substitute("ab", Null, "-")', "-a-b-" },
      { 'Substitute("ab", "a", Null)', "b" },
    }
  end)

  describe("a constant pattern", function()
    it("is an error in check if it is bad", function()
      assert.is_false(expr.check('NO & matches("~A::s~", "(")', LIBRARY).ok)
      assert.is_true(expr.check('NO & matches("~A::s~", "()")', LIBRARY).ok)
    end)

    it("is compiled into the program, and then needs no memory", function()
      local options = limited { memory = 3000 }
      local source = ('matches("~A::s~", "%s")'):format("^[0-9]{4}-[a-z]+$")
      local program = assert(expr.compile(source, options))
      collectgarbage()
      local env = given("2026-x", "^[0-9]{4}-[a-z]+$")
      assert.is_true(program:eval(env))
      local many = assert(expr.compile((source .. " & "):rep(8) .. "YES", options))
      assert.is_true(many:eval(env))
      local unlike = {}
      for i = 1, 8 do unlike[i] = ('matches("~A::s~", "~A::p~|%d")'):format(i) end
      assert.equal("limit", select(2, expr.eval(table.concat(unlike, " & "), env, options)).kind)
    end)

    it("is compiled once even if it is a long list of words", function()
      local words = {}
      for i = 1, 600 do words[i] = i % 10 == 0 and "bot" .. i .. "[a-z]{1,9}" or "word" .. i end
      local program = assert(expr.compile(('matches("~A::s~", "(%s)/")'):format(table.concat(words, "|")), LIBRARY))
      assert.matches("a pattern", require("expr.core").listing(program), 1, true)
      assert.is_true(program(given("bot600x/")))
    end)

    it("gives the same answers once it has been used often", function()
      local program = assert(expr.compile('extract("~A::s~", "^(?:(a)|b)*(c)$")', LIBRARY))
      for _ = 1, 20 do
        assert.equal("a", program(given("bac")))
        assert.equal("", program(given("cb")))
        assert.equal("c", program(given(("b"):rep(3000) .. "c")))
      end
    end)

    it("still serves a finalizer that runs after that of its machine code", function()
      local answer
      local function leave_garbage()
        local program = assert(expr.compile('extract("~A::s~", "b(.)")', LIBRARY))
        lua.on_collection(function() answer = program(given("bac")) end)
        for _ = 1, 20 do program(given("bac")) end
      end
      collectgarbage("stop")
      leave_garbage()
      collectgarbage("restart")
      collectgarbage()
      assert.equal("a", answer)
    end)

    it("fails only when it is reached, if it was bound", function()
      local program = assert(expr.compile(MATCHES, { library = true, types = { A = { s = "string", p = "string" } } }))
      assert.is_true(program:bind({ A = { p = "a" } }):eval({ A = { s = "a" } }))
      assert.equal("value", select(2, program:bind({ A = { p = "(" } }):eval({ A = { s = "a" } })).kind)
    end)

    it("gets a warning for a backspace, and for an only group that is optional", function()
      local function warning(source)
        local problem = expr.check(source, { library = true, dialect = "gambas" }).problems[1]
        return problem and problem.message or "none"
      end
      assert.matches("backspace", warning([[matches(s, "\bpaid\b")]]))
      assert.equal("none", warning([[matches(s, "\\bpaid\\b")]]))
      assert.matches("optional", warning('extract(s, "[0-9]+(,[0-9]+)?")'))
      assert.matches("optional", warning('extract(s, "[0-9]+(?:,([0-9]+))*")'))
      assert.equal("none", warning('extract(s, "[0-9]+(,[0-9]+)?", 1)'))
      assert.equal("none", warning('extract(s, "a?([0-9]+(?:,[0-9]+)?)")'))
      assert.matches("no group named", warning('extract(s, "(a)", "b")'))
    end)

    it("is explained as it is written", function()
      local tree = assert(expr.compile('matches("~A::s~", "b+")', LIBRARY)):explain(given("abc"))
      assert.equal("b+", tree[2].value)
    end)
  end)

  it("keeps a secret pattern out of messages and explanations", function()
    local program = assert(expr.compile('matches("a", "~A::%$p%~")', LIBRARY))
    for _, pattern in ipairs { "hunter2", "hunter2)" } do
      local env = { A = { ["$p"] = pattern } }
      local _, err = program:eval(env)
      local shown = tostring(program:explain(env)) .. tostring(err)
      assert.matches("<secret>", shown, 1, true)
      assert.is_nil(shown:find("hunter2"))
    end
  end)

  describe("limits", function()
    local short_runs = (("a"):rep(2999) .. "b"):rep(3)
    -- Each makes few callouts, and so would pass if only those were counted.
    for name, case in pairs {
      ["a scan that moves"] = { "a*\\d", ("a"):rep(5000) },
      ["a lookahead"] = { "(?=.*+$)\\d", ("y"):rep(5000) },
      ["a repeat that falls short"] = { "a{3000}", short_runs },
      ["the same, spelt oddly"] = { "(?x)(?C1) \\Qa\\E (?#) {3000}", short_runs },
      ["a backreference"] = { "(?i)^(a++)c.*?\\1", ("a"):rep(3000) .. "c" .. short_runs },
      ["a lookbehind"] = { "(?<=a{6000})\\w", ("a"):rep(5000) },
      ["a long cluster"] = { "\\X{2}", "a" .. ACCENT:rep(4000) },
      ["a row of flags"] = { "^\\X*+\\d", HALF_FLAG:rep(4000) },
      ["a large class"] = { "^[^" .. ("\\p{Han}"):rep(500) .. "]*+\\d", ("a"):rep(20000) },
      ["a script run"] = { "^(*sr:\\w+)\\W", ("a"):rep(5000) },
      ["deep recursion"] = { "^(a(?2)(?1)?+)(b?)\\d", ("a"):rep(3000) },
      ["ranges that ignore case"] = { "(?i)" .. ("[\\x{100}-\\x{10ffff}]"):rep(5), "" },
      ["a letter that comes in one case only"] = { "(?i)a\\db", ("aB" .. ("."):rep(100)):rep(5000) },
    } do
      it("charge for " .. name, function()
        local _, err = expr.eval(MATCHES, given(case[2], case[1]), limited { steps = 300000 })
        assert.matches("limits.steps", err and err.message or "no error", 1, true)
      end)
    end

    it("say so if backtracking is the cause", function()
      local subject, options = given(("a"):rep(40) .. "!"), limited { steps = 100000 }
      assert.matches("backtracks", select(2, expr.eval('matches("~A::s~", "^(a+)+$")', subject, options)).message)
      local _, err = expr.eval(MATCHES, given(("a"):rep(200000), "\\d|\\s|\\w\\W"), options)
      assert.equal("limit", err.kind)
      assert.is_nil(err.message:find("backtracks"))
    end)

    it("charge little for a pattern whose text is absent", function()
      local page = ("Dear Madam, "):rep(20000)
      for _, pattern in ipairs { "(?s)Dear.*Sir", "(?i)\\b(sir|lord)\\b", "\\w+ \\QS.r\\E", "[Ss]ir\\d+|Lord" } do
        assert.is_false(expr.eval(MATCHES, given(page, pattern), limited { steps = 50000 }), pattern)
      end
    end)

    it("charge for an item that only a newer PCRE2 has", function()
      local set = "^(?[" .. ("[\\p{Han}]+"):rep(500) .. "[a]])*+\\d"
      local _, err = expr.eval(MATCHES, given(("a"):rep(20000), set), limited { steps = 300000 })
      assert.is_true(err.kind == "limit" or err.message:find("is wrong near character") ~= nil)
    end)

    it("charge for backtracking's memory, and give it back", function()
      local env = given(("a"):rep(2000), "^(?:a|b)*$")
      assert.matches("limits.memory", select(2, expr.eval(MATCHES, env, limited { memory = 100000 })).message, 1, true)
      assert.is_true(expr.eval((MATCHES .. " & "):rep(20) .. "YES", env, limited { memory = 2000000 }))
    end)

    it("let ordinary patterns read 100 KB", function()
      local text = ("The quick brown fox wrote to bob@example.com about M" .. U_UMLAUT .. "ller's invoice.\n"):rep(1400)
      for _, pattern in ipairs {
        "\\s+", "(?i)e", "\\X", "(?i)\\b(receipt|order|payment|refund)\\b", "[\\w.+-]+@[\\w-]+\\.[a-z]{4,}",
        "(\\w+) \\1", '^(?:[^"\\\\]|\\\\.)*$', "(?<!\\w)fox",
      } do
        assert.is_string((expr.eval(SUBSTITUTE, given(text, pattern), LIBRARY)), pattern)
      end
    end)
  end)
end)

describe("a build #without_pcre2", function()
  cases {
    options = LIBRARY,
    { 'matches("a", "a")', error = "name", says = "libpcre2-dev" },
    { 'extract("a", "a")', error = "name", says = "libpcre2-dev" },
    { 'substitute("a", "a", "b")', error = "name", says = "libpcre2-dev" },
  }
end)
