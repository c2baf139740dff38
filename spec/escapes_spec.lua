local Random = require("spec.support.random")
local cases = require("spec.support.cases")("autostore")
local expr = require("expr")
local shell = require("spec.support.shell")

local function escaping(escape, list)
  describe("escape = " .. tostring(escape), function()
    for _, case in ipairs(list) do
      case.template, case.env = true, { A = { x = case.x, y = case.y, ["$x"] = case.x }, WIN = { Root = "/srv/" } }
      case.options = { escape = escape, trusted = case.trusted, missing = case.missing }
    end
    cases(list)
  end)
end

escaping("path", {
  { "/in/~A::x~/a.pdf", "/in/.._.._etc/a.pdf", x = "../../etc" },
  { "~A::x~", "___________\194\161", x = '\\:*?"<>|\0\194\133\255\194\161' },
  { "/in/~A::x~", "/in/Müller", x = "Mu\204\136ller" },
  { "/in/~A::x~~A::y~/a", "/in/_/a", x = ".", y = "." },
  { "/in/.~A::x~./a", "/in/_/a", x = " " },
  { "~A::x~/a", "_/a", x = "" },
  { "D:~A::x~", "D:_", x = ".." },
  { "../ fixed /~A::x~", "../ fixed /a b", x = "\194\160a b " },
  { "D:\\~A::x~\\~A::y~.tar.gz", "D:\\_LPT1\\_Con .tar.gz", x = "LPT1", y = "Con " },
  { "/~A::x~/~A::y~", "/console/com0", x = "console", y = "com0" },
  { "/~A::x~.pdf", "/" .. ("a"):rep(251) .. ".pdf", x = ("a"):rep(251) },
  { "/~A::x~.pdfa", error = "value", says = "255", x = ("a"):rep(251) },
  { "/~A::%$x%~", error = "value", says = "<secret>", x = ("a"):rep(256) },
  { "~WIN::Root~~A::x~", "/srv/_", x = "..", trusted = { "WIN" } },
  { "~A::%x%~/~A::y~", "a/b/a_b", x = "a/b", y = "a/b", trusted = { "A::x" } },
  { "/~A::x~/~B::y~", "/a_/~B::y~", x = "a:", missing = "keep" },
  { "/~A::x~/~A::y~", "/Acme Inc/a.exe", x = "Acme Inc.", y = "a.exe. ." },
  { "/~A::x~.pdf/~A::x~~A::y~", "/_.pdf/_.pdf", x = " ", y = ".pdf" },
  { "/~A::x~/.~A::y~/~A::x~.~A::y~", "/.a/_/.a", x = ".a", y = "" },
  { "/~A::x~/~A::y~.txt", "/_com\194\178/_CONOUT$.txt", x = "com\194\178", y = "CONOUT$" },
  { "/~A::x~/~A::y~", "/com12/conin", x = "com12", y = "conin" },
  { "~A::x~", "a_fdp__.exe", x = "a\226\128\174fdp\226\129\166\216\156.exe" },
  { "no tags/..", "no tags/.." },
  { "", "" },
})

escaping("url", {
  { "/?q=~A::x~&k", "/?q=R%26D%20%C3%A9%2F-._~&k", x = "R&D é/-._~" },
  { "/u/~A::x~/f", error = "value", x = ".." },
  { "/u/.~A::x~?a", error = "value", x = "" },
  { "/~A::x~/~A::y~", error = "value", says = "host", x = "", y = "other.example" },
  { "~A::x~/~A::x~\\~A::y~", error = "value", x = "", y = "other.example" },
  { "~A::x~//other.example", error = "value", x = "" },
  { "HTTPS://~A::x~/~A::y~", error = "value", x = "", y = "other.example" },
  { "~A::x~/a/~A::x~/~A::y~", "/a//b", x = "", y = "b" },
  { "//~A::y~/~A::x~", "//b/", x = "", y = "b" },
  { "file://~A::x~/a", "file:///a", x = "" },
  { "/u/~A::x~.a?d=/~A::x~/#~A::x~", "/u/...a?d=/../#..", x = ".." },
})

escaping("html", { { '<a title="~A::x~">', '<a title="&lt;b&gt;&amp;&quot;&#39;é">', x = [[<b>&"'é]] } })
escaping("line", {
  { "To: ~A::x~\n", "To: a  b  é\n", x = "a\r\nb\0\194\133é" },
  { "~A::x~", "a  b", x = "a\226\128\168\226\128\169b" },
})

escaping("csv", {
  { "~A::x~,~A::y~\r\n", '"12"" pipe, steel",a b\r\n', x = '12" pipe, steel', y = "a b" },
  { "No. ~A::x~;=1\t~A::y~", '"No. a;b";=1\t"c\nd"', x = "a;b", y = "c\nd" },
  { "~A::x~,~A::y~, ~A::x~", "'=1+1,\"'@a,b\",' =1+1", x = "=1+1", y = "@a,b" },
  { "~A::x~;~A::y~", '-4.5e3;"+1.234,50"', x = "-4.5e3", y = "+1.234,50" },
  { "~A::x~~A::y~,~A::y~", "'-1+2,+2", x = "-1", y = "+2" },
  { "~A::x~,~A::y~", "\"'\ta\",'\239\188\157a", x = "\ta", y = "\239\188\157a" },
  { '"a, ""~A::x~""","~A::y~","b"', '"a, """",c""","\'=1","b"', x = '",c', y = "=1" },
  { '"~A::x~" cm,"a"~A::y~', '"1 cm","a"",b"', x = 1, y = '",b' },
  { "~A::x~,~A::x~", ",", x = "" },
})

escaping("json", {
  { '{"s": "~A::x~", "n": ~A::y~}', '{"s": "a\\"\\\\\\n\\u001f/é", "n": 2.5}', x = 'a"\\\n\31/é', y = 2.5 },
  { '["\\"~A::x~\\\\", ~A::x~, ~A::y~]', '["\\"TRUE\\\\", true, null]', x = true, y = expr.null },
  { "[~A::x~, ~A::y~]", "[-1.5e+3, false]", x = "-1.5e+3", y = "false" },
  { "[~A::x~]", error = "value", x = "1, 2" },
  { "[ ~A::x~]", error = "value", x = "007" },
  { "[  ~A::x~]", error = "value", x = "" },
  { '"~A::x~"', error = "value", says = "UTF-8", x = "\255" },
  { '"\\u00~A::x~"', rejected = "syntax" },
  { "[-~A::x~, ~A::x~.~A::y~, ~A::x~0]", "[-1, 1.5, 10]", x = 1, y = 5 },
  { "[-~A::x~]", error = "value", says = '"--1"', x = -1 },
  { "[~A::x~~A::y~]", error = "value", x = 1.5, y = 2.5 },
  { "[~A::x~0]", error = "value", x = true },
  { "f(~A::x~);", "f(1);", x = 1 },
  { '"\\~A::x~"', rejected = "syntax" },
})

escaping("shell", {
  { "ocr ~A::x~ out/~A::y~.txt", [[ocr 'it'\''s $HOME' out/''.txt]], x = "it's $HOME", y = "" },
  { [[a "b\"" 'c\' \' "${d}" $(e ~A::x~) f#~A::x~]], [[a "b\"" 'c\' \' "${d}" $(e '1') f#'1']], x = 1 },
  { 'a "~WIN::Root~" # c\n~A::x~', [[a "/srv/" # c]] .. "\n'1'", x = 1, trusted = { "WIN" } },
  { "a ~A::x~", error = "value", says = "NUL", x = "\0" },
})

escaping(function(text, name) return text ~= "nil" and name .. "=" .. text or nil end, {
  { "<~A::x~ ~WIN::Root~ ~B::y~>", "<A::x=7 /srv/ ~B::y~>", x = 7, trusted = { "WIN" }, missing = "keep" },
  { "~A::x~", "A::x=a", x = "a" },
  { "~A::y~", error = "type", says = "'escape'", y = "nil" },
})

describe("the option escape", function()
  it("refuses a tag wherever a shell would see through its quotes", function()
    for _, text in ipairs({
      'a "@"', "a '@'", "a `b @`", "a \\@", "a $@", "a $'\\' @'", 'a "$(b "@")"', "a # @", "a $((@))", "a <<E\n@\nE",
      'a "${b:-"@"}"', ("("):rep(40) .. "@", '"$(case a in a) b "@";; esac)"', "a \\\n#@", "a <\\\n<E\n@\nE", "a <<@",
      "a >&@", "a ${b:@}", "a[@]=1", "a=([@]=1)", "[[ @ -eq 1 ]]", "a $[@]", '"$(a #)"\n)" @', "$(a)#'\n@'",
      ('"$('):rep(5000) .. "@", ("a=("):rep(5000) .. "@",
    }) do
      assert.equal("syntax", select(2, expr.template(text:gsub("@", "~A::x~"), { escape = "shell" })).kind, text)
    end
  end)

  it("takes the command lines that people write", function()
    for _, text in ipairs({
      'cd "$(dirname "$0")" && a @', "a `date +%s` @", "a \\\n  -o @\\\n  @", "# don't\na @ # b", "a @ 2>&1 | b >&2 @",
      "a $((1 + (2 * $(b)))) @", "a <<'E' >@\nb\nE", "a <<< @", "[ -f @ ] && a [0-9]* f[ab].pdf @[0]", "[[ -f @ ]]",
      "[[ $? -eq 0 ]] && a @", "a ${b:-@} ${c:-'d'} ${e:-\"$f\"} ${#g} $# @", "case @ in a) b @;; esac", "a $'\\t' @",
      "for f in @/*; do (a \"$f\" \"$$\"); done; b=$(c @)", "a=(b c); d @",
    }) do
      assert(expr.template(text:gsub("@", "~A::x~"), { escape = "shell" }))
    end
  end)

  it("points at the tag that is at fault", function()
    local _, err = expr.expand("/~A::x~/~A::y~", { A = { x = "a", y = ("b"):rep(300) } }, { escape = "path" })
    assert.same({ 9, 6 }, { err.offset, err.length })
  end)

  it("is checked as an option, and leaves an expression alone", function()
    assert.error_matches(function() expr.template("", { escape = "sql" }) end, "'path', 'url'")
    assert.error_matches(function() expr.template("", { trusted = { A = true } }) end, "list of names")
    assert.equal("a/b", expr.eval('"~A::x~"', { A = { x = "a/b" } }, { escape = "path" }))
  end)

  local PIECES = { "", ".", "..", " ", "/", "\\", "a", "con", ":", "'", '"', "$(b)", "`c`", "\n", "*", "é", "\194\160" }
  local function value(random) return random:pick(PIECES) .. random:pick(PIECES) .. random:pick(PIECES) end

  it("keeps a path's levels, whatever the values", function()
    local random, path = Random.new(5), assert(expr.template("/in/~A::x~~A::y~/.~A::z~", { escape = "path" }))
    for _ = 1, 3000 do
      local result = path({ A = { x = value(random), y = value(random), z = value(random) } })
      assert.matches("^/in/[^/\\]*[^/\\. ][^/\\]*/[^/\\]*[^/\\. ][^/\\]*$", result)
    end
  end)

  it("gives a real shell each value as one word", function()
    local random, command = Random.new(6), assert(expr.template("printf '<%s>' ~A::x~", { escape = "shell" }))
    local commands, wanted = {}, {}
    for i = 1, 200 do
      local x = value(random)
      commands[i], wanted[i] = command({ A = { x = x } }), "<" .. x .. ">"
    end
    assert.equal(table.concat(wanted), (shell.run(table.concat(commands, "\n"))))
  end)

  -- Each command is run by `eval`, so that one which is not well formed ends only itself.
  it("lets neither dash nor bash run a value, whatever the template", function()
    local WORDS = {
      "echo ", "echo ", " ", " ", "a", "\n", ";", "'", '"', "`", "\\", "\\\n", "$", "$(", "$((", "((", "(", ")", ")",
      "))", "${a", "${a:-", "${a:", "}", "#", "<<E", "<", "\nE\n", ">&", "a[", "]=1", "a=(", "[[ ", " -eq 1 ]]", "$'",
      '"$(', ')"', "case a in a) ", ";; esac", "@", "@", "@",
    }
    local VALUES = { "a[$(say)]", "\nsay\n", '";say;"', "';say;'", "`say`", ");say;(", "\nE\nsay\n", "};say;" }
    local lines = { "say() { echo RAN >&9; }", [[dir=$(mktemp -d) && cd "$dir" || exit; trap 'rm -r "$dir"' EXIT]] }
    local random, quietly = Random.new(7), expr.template("(eval ~A::x~) 9>&1 >/dev/null 2>&1", { escape = "shell" })
    while #lines < 600 do
      local words = {}
      for i = 1, random:integer(2, 9) do words[i] = random:pick(WORDS) end
      local text, count = table.concat(words):gsub("@", "~A::x~")
      local template = count > 0 and expr.template(text, { escape = "shell" })
      if template then
        lines[#lines + 1] = quietly({ A = { x = template({ A = { x = random:pick(VALUES) } }) } })
      end
    end
    lines[#lines + 1] = "say 9>&1"
    shell.with_file(table.concat(lines, "\n"), function(path)
      for _, name in ipairs({ "sh", "bash" }) do assert.equal("RAN\n", (shell.run(name .. " " .. path)), name) end
    end)
  end)
end)

describe("check", function()
  local function warning(source, options)
    local report = expr.check(source, options)
    assert.is_true(report.ok and #report.problems <= 1, source)
    return report.problems[1] and report.problems[1].message or "none"
  end

  it("reads a template, and warns of what is nearly a tag", function()
    local options = { template = true }
    assert.equal("string", expr.check("/in/~A::x~", options).type)
    assert.matches("plain text", warning("/in/~A:x~.pdf", options))
    assert.matches("plain text", warning("/in/~A::x/y.pdf", options))
    assert.matches("script", warning('~A::%N%<?>RRV=Replace(RRV,"/","-")</?>~.pdf', options))
    assert.matches("script", warning("~A::N<?>RRV=Trim(RRV)</?>~", options))
    assert.equal("none", warning("~/in/~A::x~ ~ 5", options))
    assert.equal("name", expr.check("~A::y~", { template = true, types = { A = { x = "string" } } }).problems[1].kind)
  end)

  it("warns of a call or a tag inside a tag", function()
    local options = { template = true }
    assert.matches("write {{ upper(…) }}, with the option", warning("/in/~upper(A::x)~", options), 1, true)
    assert.matches("write upper(…) outside", warning('"~upper(~A::x~)~"'), 1, true)
    for _, text in ipairs({ "~A::~B::c~~", "~A::%~B::c~%~", "~A::x_~B::c~~", "~~B::c~::x~" }) do
      assert.matches("another tag", warning(text, options))
    end
    assert.equal("none", warning("~ana(old)/~A::%Weight (kg)%~~B::c~~", options))
  end)

  it("warns of a tag in another dialect's string", function()
    assert.matches("only the autostore", warning('"~A::x~" = "a"', { dialect = "itp" }))
  end)

  it("warns of a Windows path whose backslashes are escapes", function()
    assert.matches("\\t, not a folder", warning([["C:\temp\new"]]))
    assert.matches("\\n, not a folder", warning([["C:\\temp\new"]]))
    assert.matches("\\r, not a folder", warning([["\\server\reports"]], { dialect = "gambas" }))
    assert.equal("none", warning([["C:\\temp\\new\n" + "Total:\ttext"]]))
    assert.equal("none", warning([["C:\temp\new"]], { dialect = "itp" }))
  end)
end)
