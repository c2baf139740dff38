local cases_for = require("spec.support.cases")
local expr = require("expr")

local function templates(dialect, escape, list)
  for _, case in ipairs(list) do case.template = true end
  list.options = { expressions = true, library = true, variables = true, escape = escape }
  cases_for(dialect, { n = 7, s = "a/b", nothing = expr.null, A = { x = "c/d", q = '"e/f"', ["$pin"] = "1 2" } })(list)
end

describe("{{ }} in a template", function()
  for _, dialect in ipairs(expr.dialects) do
    describe("of " .. dialect, function()
      templates(dialect, "path", {
        { '/{{ n + 1 }}/{{s}}/~A::x~/{{ "}}" }}', "/8/a_b/c_d/}}" },
        { "{{ s }}", "a_b" },
        { "{{ n", rejected = "syntax", says = "never closed" },
        { "{{ n } }", rejected = "syntax" },
        { "{{ }}", rejected = "syntax", says = "expected a value" },
      })
      templates(dialect, "json", {
        { '{"a":{{ n > 1 }},"b":"{{ n }}","c":{"d":{{n}}}}', '{"a":true,"b":"7","c":{"d":7}}' },
      })
      templates(dialect, nil, { { "{{ n }}", "7" }, { "{{ 1 }}{ {~A::x~}}", "1{ {c/d}}" } })
    end)
  end

  templates("autostore", "path", {
    { "{{ ~A::q~ }}/{{ ~A::x~ + ~A::x~ }}", "e_f/c_dc_d" },
    { '/{{ default("~A::y~", "") }}.pdf', "/_.pdf" },
    { "{{ n > 1 }}", "TRUE" },
    { "", "" },
  })
  templates("autostore", "shell", { { 'a "{{ s }}"', rejected = "syntax", says = "a value cannot be escaped inside" } })
  templates("autostore", "json", { { "[{{ s }}]", error = "value" } })
  templates("micromine", "json", { { '[{{ nothing }}, "{{ nothing }}", {{ 1 / 4 }}]', '[null, "", 0.25]' } })

  describe("#neon", function()
    templates("neon", "html", {
      { '{{ {"a": "<"}["a"] }} {{ [0.1 * 3] }}', "&lt; [0.3]" },
      { "{{ LET n := 1\nNOT (n = 1) }} {{ LET n := 2\nn }} {{ n }}", "FALSE 2 7" },
      { "{{ EXCEPTION AnException\n(TRY s TRAP AnException DO RETURN s) }}", rejected = true, says = "left early" },
    })
  end)

  it("is plain text without the option", function() assert.equal("{{ 1 + 1 }}", expr.expand("{{ 1 + 1 }}")) end)

  local OPTIONS = { template = true, expressions = true, variables = true, escape = "url" }

  it("gives a function the value and the expression's text", function()
    local options = { expressions = true, escape = function(text, name) return name .. "=" .. text end }
    assert.equal("1 + 1=2", expr.expand("{{ 1 + 1 }}", {}, options))
  end)

  it("is bound as data", function()
    local later = assert(assert(expr.template("/{{ a }}/{{ b }}", OPTIONS)):bind({ a = "{{ b }}" }))
    assert.same({ "b" }, later:inputs())
    assert.equal("/%7B%7B%20b%20%7D%7D/%2F", later({ b = "/" }))
    assert.equal("/%7B%7B%20b%20%7D%7D/1", later:bind({ b = 1 })())
  end)

  it("is checked, at its place in the template", function()
    local problem = expr.check('/a/{{ 1 + "b" }}', OPTIONS).problems[1]
    assert.same({ "type", 9 }, { problem.kind, problem.offset })
  end)

  it("is explained, with its secrets masked", function()
    local template = assert(expr.template('/{{ n + 1 }}/{{ "~A::%$pin%~" }}', OPTIONS))
    local tree = template:explain({ n = 1, A = { ["$pin"] = "hush" } })
    assert.equal(2, tree[1].value)
    assert.is_nil(tostring(tree):find("hush"))
  end)

  it("is parsed", function()
    local tree = assert(expr.parse("/{{ n + 1 }}/~A::x~", OPTIONS))
    assert.same({ "template", "operator", "input" }, { tree.kind, tree[1].kind, tree[2].kind })
  end)

  it("has tokens, also when it is broken", function()
    local kinds = {}
    for i, token in ipairs(expr.tokens('a{{ n + "}}" }} ~A::x~{{ 1', OPTIONS)) do kinds[i] = token.kind end
    assert.equal("text punctuation name operator string punctuation text tag punctuation number",
      table.concat(kinds, " "))
  end)
end)

describe("a template in another", function()
  -- Each case is the escape, the inner template, the outer one, and what that gives or the kind of its error.
  for _, case in ipairs({
    { "path", "/in/~A::x~", "{{ inner }}/~A::x~", "/in/a_b/a_b" },
    { "path", "../in/", "{{ inner }}/{{ inner }}", "../in//../in/" },
    { "path", "/in", '{{ default(inner, "/") }}{{ try(inner, "/") }}{{ YES ? inner : "/" }}', "/in/in/in" },
    { "path", "/in", '{{ lower(inner) }}/{{ inner + "" }}/{{ left(inner, 9) }}', "_in/_in/_in" },
    { "path", "/in/~A::co~", "{{ inner }}n", "/in/_con" },
    { "path", "a/~A::co~", "c{{ inner }}/{{ other }}", "ca/co/_a_b_" },
    { "url", "/~A::blank~", "{{ inner }}/~A::co~", error = "value" },
    { "url", "https://h/?q=~A::x~", "{{ inner }}&r=/~A::dots~/", "https://h/?q=a%2Fb&r=/../" },
    { "url", "~A::blank~", "/a/.{{ inner }}./b", error = "value" },
    { "html", "<b>~A::quote~</b>", "<p>{{ inner }}", "<p><b>&quot;&#39;</b>" },
    { "json", '{"a": "~A::x~"}', '[{{ inner }}, "{{ inner }}"]', '[{"a": "a/b"}, "{\\"a\\": \\"a/b\\"}"]' },
    { "json", '"~A::x~', "[{{ inner }}]", error = "value" },
    { "json", "-1", "[-{{ inner }}]", error = "value" },
    { "shell", "-o ~A::x~", "a {{ inner }} ~A::x~", "a -o 'a/b' 'a/b'" },
    { "shell", "~A::co~", "a {{ inner }}#", [[a ''\''co'\'''#]] },
    { "shell", 'b "', "a {{ inner }} ~A::x~", [[a 'b "' 'a/b']] },
    { "shell", "<E", "a <{{ inner }}", "a <'<E'" },
    { "csv", "~A::comma~,b", "{{ inner }},c {{ inner }}", '"1,5",b,"c ""1,5"",b"' },
  }) do
    it(("%s: %s in %s"):format(case[1], case[2], case[3]), function()
      local text = "[define]\nother: html = <a/b>\ninner: %s = %s\nouter: %s = %s\n"
      local book = assert(expr.book(text:format(case[1], case[2], case[1], case[3])))
      local env = { A = { x = "a/b", co = "co", blank = "", dots = "..", quote = "\"'", comma = "1,5" } }
      local value, err = book:eval("outer", env)
      assert.same({ case[4], case.error }, { value, err and err.kind })
      assert.equal(value, (book:get("outer"):bind(env):eval()))
    end)
  end
end)
