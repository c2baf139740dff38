-- Runs the examples in the manual. A fenced block is one by its language:
--   lua        runs; `code --> values` must give those values, and what it prints must be the text block that follows
--   console    each `$ command` must print what stands under it
--   a dialect  each line is `source --> its text`, or `source --> KIND error`; on the library's page, with the library
local expr = require("expr")
local lua = require("spec.support.lua")
local shell = require("spec.support.shell")

local DIALECTS = { autostore = true, gambas = true, itp = true, micromine = true, neon = true }

local function read(path)
  local file = assert(io.open(path))
  local text = file:read("*a")
  file:close()
  return text
end

local function run_lua(code, following)
  local printed = {}
  local globals = setmetatable({ expr = expr }, { __index = _G })
  function globals.print(value) printed[#printed + 1] = tostring(value) .. "\n" end
  function globals.expect(wanted, ...) assert.same(wanted, { ... }) end
  assert(lua.load(code:gsub("([^\n]-) +%-%-> ([^\n]*)", "expect({ %2 }, %1)"), "=example", globals))()
  assert.equal(following and following.language == "text" and following.code or "", table.concat(printed))
end

local function run_console(code)
  local transcript = {}
  for command in ("\n" .. code):gmatch("\n%$ ([^\n]*)") do
    transcript[#transcript + 1] = "$ " .. command .. "\n" .. shell.run("exec 2>&1; " .. command)
  end
  assert.equal(code, table.concat(transcript))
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

-- A build may lack Neon, patterns or lua-cjson, and then leaves out the examples that need them.
local function tags_of(block)
  local code = block.code
  local needs_patterns = code:find("matches%(") or code:find("extract%(") or code:find("substitute%(")
  return ((block.language .. code):find("neon") and " #neon" or "") .. (needs_patterns and " #patterns" or "")
    .. (block.language == "console" and code:find("%.json") and " #cjson" or "")
end

local pages = { "README.md" }
for path in shell.run("ls docs/*.md"):gmatch("[^\n]+") do pages[#pages + 1] = path end

for _, path in ipairs(pages) do
  describe(path, function()
    local text, blocks = read(path), {}
    for language, code in text:gmatch("\n```(%w+)\n(.-\n)```") do
      blocks[#blocks + 1] = { language = language, code = code }
    end
    for i, block in ipairs(blocks) do
      local title = "has a true example in block " .. i .. tags_of(block)
      if block.language == "lua" then
        it(title, function() run_lua(block.code, blocks[i + 1]) end)
      elseif block.language == "console" then
        it(title, function() run_console(block.code) end)
      elseif DIALECTS[block.language] then
        it(title, function() run_sources(block.code, block.language, path == "docs/library.md") end)
      end
    end

    for target in text:gmatch("%]%(([^)#]+)") do
      it("links to " .. target, function() assert.is_string(read((path:match(".*/") or "") .. target)) end)
    end
  end)
end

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
