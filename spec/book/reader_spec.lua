-- The reader of a book's text, as the loader and the editor use it.
local reader = require("expr.book.reader")

local function entry_of(lines)
  local document = reader.read("[define]\n" .. lines)
  assert.same({}, document.mistakes)
  return document.sections[1].entries[1]
end

describe("a book's reader", function()
  for line, wanted in pairs({
    ["a = b = c"] = { "a", "b = c" },
    ["a=b"] = { "a", "b" },
    ["  a \t=\t b  # c \t"] = { "a", "b  # c" },
    ["a ="] = { "a", "" },
    ["to: Path = /a: b"] = { "to", "/a: b", "path" },
    ["ACC::Type = x"] = { "ACC::Type", "x" },
    ["when Time: start: date = x"] = { "when Time: start", "x", "date" },
    ['"a = ""b"": c": text = x'] = { 'a = "b": c', "x", "text" },
    ['when ">= 5": number = x'] = { "when >= 5", "x", "number" },
    ['when Size (") = "x"'] = { 'when Size (")', '"x"' },
    ['when "Big" ones = x'] = { 'when "Big" ones', "x" },
    ["[Au = g/t] = [Ag]"] = { "[Au = g/t]", "[Ag]" },
  }) do
    it("splits " .. line, function()
      local entry = entry_of(line)
      assert.same(wanted, { entry.key, entry.text, entry.kind })
    end)
  end

  for lines, text in pairs({
    ["a = x\n    y\n      z  \nb = 1"] = "x\ny\n  z",
    ["a =\n\t\ty\n\tz"] = "\ty\nz",
    ["a = x\n\n  b = y"] = "x",
    ["  a = x\n  b = y"] = "x",
    ["a = x\n# left out\n  y"] = "x\ny",
    ["a = x\n  # kept\n  [kept]"] = "x\n# kept\n[kept]",
    ["a = x\r  y\r\n  z"] = "x\ny\nz",
  }) do
    it(("joins %q"):format(lines), function() assert.equal(text, entry_of(lines).text) end)
  end

  it("gives every part's place, in the text as it was given", function()
    local text = "\239\187\191# Who\r\n; and why\r\n [ Rule  a [b] ]\r\n# Where\r\nto: text = é\r\n    more\r\n"
    local document = reader.read(text)
    local section = document.sections[1]
    local entry = section.entries[1]
    assert.same({ "rule", "a [b]", 3, "Who\nand why" },
      { section.word, section.title, section.line, section.description })
    assert.equal("[ Rule  a [b] ]", text:sub(section.offset, section.offset + section.length - 1))
    assert.same({ text:find("a %["), text:find("to:"), text:find("text"), (text:find("é")) },
      { section.title_offset, entry.offset, entry.kind_offset, entry.text_offset })
    assert.same({ "Where", 5, 3 }, { entry.description, entry.line, #document.comments })
    local more = text:find("more")
    assert.same({ more, 4 }, { reader.offset_of(entry, 4), reader.at_offset(entry, more) })
    assert.is_nil(reader.at_offset(entry, more - 1))
    assert.same({ 6, more - 4, "    more" }, { reader.line_at(document, more) })
  end)

  for line, says in pairs({
    ["[rule a"] = "never closed",
    ["[rule a] b"] = "nothing may follow",
    ["[rule a] # see [1]"] = "line of its own",
    ["dialect: neon"] = "write dialect = ...",
    ["// note"] = "starts with '#'",
    ["& b"] = "indent the line",
    ["= 1"] = "no key",
    ["a: = 1"] = "a kind must follow",
    ['"a": b: c = 1'] = "at most one kind",
    ["\194\160b = 1"] = "no-break space",
    ["  a = 1\n\tb = 2"] = "tabs and spaces",
  }) do
    it(("goes on after %q"):format(line), function()
      local document = reader.read("[define]\n" .. line .. "\n\nlast = 1")
      assert.equal(1, #document.mistakes)
      assert.matches(says, document.mistakes[1].message, 1, true)
      local entries = document.sections[#document.sections].entries
      assert.equal("last", entries[#entries].key)
    end)
  end

  it("passes over the lines that continue a faulty one", function()
    assert.equal(1, #reader.read("a = 1\n  + 2\n  + 3").mistakes)
  end)

  it("splits items", function()
    assert.same({ { "a b", 'c, "d"', "", "e" }, { 1, 7, 19, 23 } }, { reader.items('a b , "c, ""d""",\n"", e,') })
    assert.same({ nil, "a quote is never closed" }, { reader.items('"a\nb"') })
    assert.same({ nil, "a comma must follow an item in quotes" }, { reader.items('"a" b') })
  end)
end)
