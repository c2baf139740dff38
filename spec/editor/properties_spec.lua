local Random = require("spec.support.random")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local format = require("expr.editor.format")
local reader = require("expr.book.reader")
local same = require("spec.support.same")

local ROUNDS = tonumber(os.getenv("SPEC_ROUNDS")) or 60

local COMMENTS = { gambas = " ' why", itp = " # why", neon = " -- why" }
local SCRAPS = { '"', "\\(", ")", "(", "[", "]", "~", "~A::", ".", ",", ":", "=", "{{", "}}", "\n", "\n  ", "\r", "ä",
  "😀", " ", "LET q := ", "any(l, e, ", "#", "\n[test t]\nexpect ", "\n[table t]\nwhen " }

-- The same tokens, with some of the blanks between them made line breaks, or comments of either sort.
local function spread(random, source, options, indent)
  local parts, done = {}, 0
  for _, token in ipairs(expr.tokens(source, options)) do
    local gap = source:sub(done + 1, token.offset - 1)
    if gap ~= "" and random:chance(15) then
      gap = (random:chance(30) and COMMENTS[options.dialect] or "") .. (random:chance(10) and "\n; between" or "")
        .. "\n" .. indent .. (" "):rep(random:integer(1, 5))
    end
    done = token.offset + token.length - 1
    parts[#parts + 1] = gap .. source:sub(token.offset, done)
  end
  return table.concat(parts)
end

local function untidy_book(random, options)
  local lines, indent = {}, random:pick({ "", "  ", "\t" })
  local function add(line)
    lines[#lines + 1] = random:pick({ "", "", "", "\n", "\n \n", "# note " .. #lines .. "\n" }) .. indent .. line
  end
  local function add_code(key, wanted)
    local source = spread(random, random:source(options.dialect, random:integer(1, 5), wanted), options, indent)
    add(key .. random:pick({ "=", "  =  ", " =\n" .. indent .. "   " }) .. source)
  end
  add("[ Define ]")
  add_code("one")
  add_code("a_name_that_is_long")
  add("note:  TEXT= a  {{ one }}\n" .. indent .. "    b\n" .. indent .. "  # c")
  add("[decision  route]")
  for number = 1, 2 do
    add(("[RULE no.  %d]"):format(number))
    add_code("when", "b")
    add_code("out", "s")
  end
  return (table.concat(lines, "\n"):gsub("\n", random:pick({ "\n", "\r\n", "\r" })))
end

-- The comments in order, and the names and sections that each describes.
local function comments_of(text)
  local document, comments = reader.read(text), {}
  for i, comment in ipairs(document.comments) do
    comments[i] = text:sub(comment.offset, comment.offset + comment.length - 1)
  end
  for _, section in ipairs(document.sections) do
    comments[section.title] = section.description
    for i, entry in ipairs(section.entries) do comments[section.title .. i] = entry.description end
  end
  return comments
end

local function mutilate(random, text)
  for _ = 1, random:integer(0, 3) do
    local at = text:match("^[\128-\191]*()", random:integer(1, #text))
    text = text:sub(1, at - 1) .. random:pick(SCRAPS) .. text:sub(at)
  end
  return text
end

describe("formatting random books", function()
  each_dialect("keeps their answers and comments, and a second pass changes nothing", function(dialect)
    local random, options, values = Random.new(31), Random.options(dialect), 0
    for round = 1, ROUNDS * 2 do
      local text = untidy_book(random, options)
      if round % 2 == 0 then text = mutilate(random, text) end
      local book, tidy = expr.book(text, options), format.book(text, options)
      assert(tidy or not book, text)
      if tidy then
        assert.equal(tidy, format.book(tidy, options), text)
        assert.same(comments_of(text), comments_of(tidy), text)
        local tidy_book, env = expr.book(tidy, options), random:env()
        assert.same(book and book:names(), tidy_book and tidy_book:names(), text)
        for _, name in ipairs(book and book:names() or {}) do
          local value, err = book:eval(name, env)
          local tidy_value, tidy_err = tidy_book:eval(name, env)
          assert(same(value, tidy_value) and (err and err.kind) == (tidy_err and tidy_err.kind), text)
          if value ~= nil then values = values + 1 end
        end
      end
    end
    assert.is_true(values > ROUNDS / 2, values .. " values")
  end)
end)

describe("help with random broken text", function()
  each_dialect("always has its spans at the cursor", function(dialect)
    local random, offered, described = Random.new(32), 0, 0
    for round = 1, ROUNDS do
      local options = Random.options(dialect, round % 3 > 0)
      local text = mutilate(random, round % 2 == 0 and untidy_book(random, options) or random:source(dialect, 4))
      options.book = round % 2 == 0
      for _ = 1, 5 do
        local offset = text:match("^[\128-\191]*()", random:integer(1, #text + 1))
        local found, description = expr.complete(text, offset, options), expr.describe(text, offset, options)
        offered, described = offered + #found, described + (description and 1 or 0)
        found[#found + 1] = description
        for _, span in ipairs(found) do
          local after = span.offset + span.length
          assert(span.offset >= 1 and span.offset <= offset and offset <= after and after <= #text + 1,
            ("%d in %q"):format(offset, text))
        end
      end
    end
    assert.is_true(offered > ROUNDS and described > ROUNDS / 5, offered .. " offered, " .. described .. " described")
  end)
end)
