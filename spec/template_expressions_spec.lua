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
