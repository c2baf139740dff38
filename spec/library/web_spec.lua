local cases = require("spec.support.cases")

-- Each row is a text, and what the call gives for it as `s`: false for a value error.
local function on_texts(source, rows)
  local list = { options = { library = true } }
  for i, row in ipairs(rows) do
    list[i] = { source, row[2] or nil, env = { s = row[1] }, error = not row[2] and "value" or nil, says = row[3] }
  end
  cases("gambas")(list)
end

describe("the library's host", function()
  on_texts("host(s)", {
    { "A.Example.com.", "a.example.com" }, { " a.example:8443 ", "a.example" },
    { "BÜCHER.example", "bücher.example" },
    { "[2001:DB8::1]:80", "2001:db8::1" }, { "::1", "::1" }, { "192.0.2.1:80", "192.0.2.1" }, { "", "" },
    { "https://u:p@a.example/x?y@b.example", "a.example" }, { "//a.example#b", "a.example" },
    { "a.example/x?to=https://b.example", "a.example" }, { "https://a.example\\@b.example", "a.example" },
    { "https://a.example:80@b.example", "b.example" }, { "ana@a.example", "a.example" },
    { "/x", false }, { "file:///x", false }, { "a b", false }, { "a..example", false }, { "a.example:http", false },
    { "[::1", false }, { "[a]", false }, { "[::1]x", false }, { "ex%61mple.com", false }, { "a\0.example", false },
  })
end)

describe("the library's in_domain", function()
  on_texts('in_domain(s, "example.org", ".Example.com.") & "."', {
    { "example.com", "T." }, { "A.B.EXAMPLE.COM.:443", "T." }, { "https://a.example.org/", "T." }, { "", "." },
    { "badexample.com", "." }, { "example.com.other.test", "." }, { "com", "." },
    { "https://other.test/?x=.example.com", "." }, { "a b.example.com", false },
  })
  on_texts('in_domain("a.example", "a.example", s)', { { "", false }, { "*.example", false, "is not a domain" } })
end)

describe("the library's mail_address", function()
  on_texts("mail_address(s)", {
    { "Ana@Example.COM", "Ana@example.com" }, { "Silva, Ana <a+b@c.example>", "a+b@c.example" }, { " ", "" },
    { "a@b.example (Ana (x@y.example))", "a@b.example" }, { '"a b"@c.example', '"a b"@c.example' },
    { '"Boss \\" <boss@a.example>" <x@b.example>', "x@b.example" }, { "boss@a.example <x@b.example>", "x@b.example" },
    { "a@b.example, c@d.example", false, "several" }, { "a@b.example, C <c@d.example>", false, "several" },
    { "<a@b.example> <c@d.example>", false, "several" }, { "a@b.example <c>", false },
    { "Ana", false }, { "@b.example", false }, { "a@", false }, { "a@b@c.example", false }, { "<a@b.example", false },
    { '"Ana <a@b.example>', false }, { "a@b.example (Ana", false },
  })
end)

describe("the library's paths", function()
  on_texts('path_matches(s, "/users/{id}/files") & "."', {
    { "/users/7/files", "T." }, { "/users/a.b/files?x=/../y", "T." }, { "/users/.../files#z", "T." },
    { "/users//files", "." }, { "/users/7/files/", "." }, { "/users/7/8/files", "." }, { "/Users/7/files", "." },
    { "", "." }, { "/users/../files", false, "dots" }, { "/users/%2E/files", false }, { "/users/.%2e/files", false },
  })
  on_texts('"<" & path_part(s, "/f/{id}/{rest...}", "rest") & ">"', {
    { "/f/7/a%20/b/?q", "<a%20/b/>" }, { "/f/7/", "<>" }, { "/g/7/a", "<>" },
  })
  on_texts('path_part("/a/b", s, "x")', {
    { "/{x}/{y}", "a" }, { "/{x}/c", "" }, { "/{y}", false, 'no part named "x"' },
    { "/{x}.pdf", false, "whole segment" },
    { "/{x}/{}", false }, { "/{x:int}", false }, { "/{x...}/b", false, "last" }, { "/{x}/*", false, "{name...}" },
    { "/{x}?a", false, "query" },
  })
  on_texts('unescape(s, "url")', { { "a%20%c3%A9+%2520%00", "a é+%20\0" }, { "100%", false }, { "%2g", false } })
  on_texts('unescape("", s)', { { "html", false, '"url"' } })
  on_texts('is_address(s) & "."', { { "::ffff:192.0.2.1", "T." }, { "192.0.2.1:80", "." }, { "", "." } })
end)

describe("a list among the arguments #neon", function()
  cases("neon")({
    options = { library = true },
    env = { nets = { "192.0.2.0/24", "10.0.0.0/8" }, none = {}, ids = { 42, 43 }, mixed = { 42, "a" },
      map = { a = 1 } },
    { '[in_network("10.1.2.3", nets), in_network("::1", nets, ["::1"]), in_network("::1", none)]',
      { true, true, false } },
    { '[in_domain("a.b.example", ["c.example", "b.example"]), in_domain("a", none)]', { true, false } },
    { '[one_of(43, ids), one_of("b", ["a"], "b"), one_of("42", mixed), one_of("a", none)]',
      { true, true, false, false } },
    { 'one_of("42", ids)', error = true, says = "the list has a number where a string is needed" },
    { 'one_of("42", [42])', rejected = "type" },
    { 'in_network("::1", ids)', error = true, says = "the list has a number" },
    { 'in_network("::1", ["::1", "x"])', error = "value", says = '"x" is not a network' },
    { 'in_domain("a", map)', error = true, says = "dictionary" },
    { 'in_network("::1", "::ffff:192.0.2.0/95")', error = "value", says = "counts from 96" },
    { 'in_network("192.0.2.1", "::ffff:0.0.0.0/96")', true },
  })
end)
