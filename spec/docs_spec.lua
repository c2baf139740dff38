-- Runs the examples in the manual. A fenced block is one by its language:
--   lua        runs; `code --> values` must give those values, and what it prints must be the text block that follows
--   console    each `$ command` must print what stands under it
--   a dialect  each line is `source --> its text`, or `source --> KIND error`; on the library's page, with the library
--   ini        is a book, which must have no problem, not even a warning, and pass its tests
--   text       is what the Lua before it prints, or else a quotation from a file that the page links to
-- An ini or csv block is saved for the page's other blocks, if the line above it ends with a name: `a.rules`:
-- The book `mistakes.rules` is not checked. Blocks of sh and vim install or start things, and are not run here.
-- Every link and anchor must resolve.
local expr = require("expr")
local lua = require("spec.support.lua")
local shell = require("spec.support.shell")

local NOT_RUN = { sh = true, vim = true, csv = true }

local function read(path)
  local file = assert(io.open(path))
  local text = file:read("*a")
  file:close()
  return text
end

local function reader_of(files)
  return function(name) return files[name] or read("docs/examples/" .. name) end
end

local function run_book(block)
  local options = { read = reader_of(block.files), book = true }
  assert.is_nil(expr.check(block.code, options).problems[1])
  assert.is_nil(assert(expr.book(block.code, options)):run_tests().failures[1])
end

local function run_lua(code, following, files)
  local printed, module = {}, setmetatable({}, { __index = expr })
  function module.load_book(path, options)
    if not files[path] then return expr.load_book(path, options) end
    return expr.book(files[path], setmetatable({ name = path, read = reader_of(files) }, { __index = options }))
  end
  local globals = setmetatable({ expr = module }, { __index = _G })
  function globals.require(name) return name == "expr" and module or require(name) end
  function globals.print(value) printed[#printed + 1] = tostring(value) .. "\n" end
  function globals.expect(wanted, ...) assert.same(wanted, { ... }) end
  assert(lua.load(code:gsub("([^\n]-) +%-%-> ([^\n]*)", "expect({ %2 }, %1)"), "=example", globals))()
  assert.equal(following and following.language == "text" and following.code or "", table.concat(printed))
end

local function run_console(code, files)
  shell.with_folder(files, function(folder)
    shell.run(("ln -s \"$PWD\"/* '%s'"):format(folder))
    local transcript = {}
    for command in ("\n" .. code):gmatch("\n%$ ([^\n]*)") do
      local printed = shell.run(("exec 2>&1; cd '%s'; %s"):format(folder, command))
      transcript[#transcript + 1] = "$ " .. command .. "\n" .. printed
    end
    assert.equal(code, table.concat(transcript))
  end)
end

local function outcome(source, dialect, library)
  local program, err = expr.compile(source, { dialect = dialect, library = library })
  if program then err = select(2, program:eval()) end
  return err and err.kind .. " error" or program:eval() == expr.null and "null" or program:text()
end

local function run_sources(code, dialect, library)
  for line in code:gmatch("[^\n]+") do
    local source, wanted = line:match("^(.-) +%-%-> (.*)$")
    assert.equal(wanted, outcome(source, dialect, library), source)
  end
end

-- A build may lack Neon or patterns, and then leaves out the examples that need them, also through a book.
local function tags_of(block)
  local code = block.language .. block.code
  for name in block.code:gmatch("[%w_/]+%.rules") do
    code = code .. (block.files[name] or name:find("^docs/") and read(name) or "")
  end
  local needs_patterns = code:find("matches%(") or code:find("extract%(") or code:find("substitute%(")
    or code:find("[:=] pattern")
  return (code:find("neon") and " #neon" or "") .. (needs_patterns and " #patterns" or "")
end

-- Each has its `language`, its `code`, and the page's `files`: of two with one name, the last one up to the block.
local function blocks_of(text)
  local blocks, files = {}, {}
  for start, language, code in text:gmatch("()\n```(%w+)\n(.-\n)```") do
    local name = text:sub(math.max(start - 80, 1), start):match("`([%w_-]+%.%a+)`:%s*$")
    name = (language == "ini" or language == "csv") and name or nil
    blocks[#blocks + 1] = { language = language, code = code, name = name, files = {} }
    if name then files[name] = files[name] or code end
  end
  for _, block in ipairs(blocks) do
    if block.name then files[block.name] = block.code end
    for name, code in pairs(files) do block.files[name] = code end
  end
  return blocks
end

local function squeeze(text) return (text:gsub("%s+", " "):gsub(" $", "")) end

local function without_blocks(text) return (text:gsub("\n```.-\n```", "")) end

-- As GitHub makes them: "## Traps that `check` warns of" is traps-that-check-warns-of.
local function anchors_of(text)
  local anchors = {}
  for heading in ("\n" .. without_blocks(text)):gmatch("\n#+ ([^\n]*)") do
    anchors[heading:lower():gsub("[^%w _-]", ""):gsub(" ", "-")] = true
  end
  return anchors
end

-- Each has the `target` as written, the `path` from the checkout's root, and an `anchor`, which may be "".
local function links_of(text, page)
  local links = {}
  for target in without_blocks(text):gmatch("%]%(([^)]+)%)") do
    local file, anchor = target:match("^([^#]*)#?(.*)$")
    local path = file == "" and page or (page:match(".*/") or "") .. file
    links[#links + 1] = { target = target, path = path, anchor = anchor }
  end
  return links
end

local function is_quoted_from(links, quotation)
  for _, link in ipairs(links) do
    if squeeze(read(link.path)):find(squeeze(quotation), 1, true) then return true end
  end
  return false
end

local pages = { "README.md" }
for path in shell.run("ls docs/*.md"):gmatch("[^\n]+") do pages[#pages + 1] = path end

for _, path in ipairs(pages) do
  describe(path, function()
    local text = read(path)
    local blocks, links = blocks_of(text), links_of(text, path)

    it("has no block that is indented or lacks a language, and so would be passed over", function()
      assert.equal(2 * #blocks, select(2, text:gsub("```", "")))
    end)

    for i, block in ipairs(blocks) do
      local title = "has a true example in block " .. i .. tags_of(block)
      if block.language == "lua" then
        it(title, function() run_lua(block.code, blocks[i + 1], block.files) end)
      elseif block.language == "console" then
        it(title, function() run_console(block.code, block.files) end)
      elseif block.language == "ini" then
        if block.name ~= "mistakes.rules" then it(title, function() run_book(block) end) end
      elseif block.language == "text" then
        if i == 1 or blocks[i - 1].language ~= "lua" then
          it(title, function() assert.is_true(is_quoted_from(links, block.code)) end)
        end
      elseif not NOT_RUN[block.language] then
        it(title, function() run_sources(block.code, block.language, path == "docs/library.md") end)
      end
    end

    for _, link in ipairs(links) do
      it("links to " .. link.target, function()
        local linked = read(link.path)
        assert.is_true(link.anchor == "" or anchors_of(linked)[link.anchor], "no such heading")
      end)
    end

    if path ~= "README.md" then
      it("is listed in the README", function() assert.matches("](" .. path .. ")", read("README.md"), 1, true) end)
    end
  end)
end

describe("the table of warnings", function()
  local rows = read("docs/debugging.md"):match("### Warnings.-\n| %-%-%-[^\n]*\n(.-\n)\n")
  for where, source in rows:gmatch("| ([%a, ]+) | `([^\n]-)` |[^\n]*") do
    for _, dialect in ipairs(expr.dialects) do
      -- "Gambas" names those that warn, and "All but Gambas" those that do not.
      if (where:lower():find(dialect) == nil) == (where:find("^All") ~= nil) then
        local tags = tags_of({ language = "", code = source, files = {} })
        it(("is right about %s #%s%s"):format(source, dialect, tags), function()
          local is_coerced = source:find('[Au] = "', 1, true) ~= nil
          local types = source:find("[Au]", 1, true) and { Au = is_coerced and "number?" or "string" } or nil
          local written = dialect == "autostore" and source:gsub("%(s%f[%W]", '("~A::s~"') or source
          local report = expr.check(written, { dialect = dialect, library = true, types = types, coerce = is_coerced })
          assert.is_true(report.ok)
          assert.equal("warning", report.problems[1].severity)
        end)
      end
    end
  end
end)

describe("the table of one source in five dialects", function()
  local columns = { "autostore", "neon", "micromine", "gambas", "itp" }
  local rows = read("docs/dialects.md"):match("## One source.-\n| %-%-%-[^\n]*\n(.-\n)\n")
  for source, rest in rows:gmatch("| `([^\n]-)` (|[^\n]*)") do
    local column = 0
    for wanted in rest:gmatch("| ([^|]*) ") do
      column = column + 1
      local dialect = columns[column]
      it(("is right about %s #%s"):format(source, dialect), function()
        local is_text = type(expr.eval(source, nil, { dialect = dialect })) == "string"
        assert.equal(wanted, (is_text and '"%s"' or "%s"):format(outcome(source, dialect)))
      end)
    end
  end
end)
