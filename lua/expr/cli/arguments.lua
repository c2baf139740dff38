-- Reads the command line.
local core = require("expr.core")

local arguments = {}

---@class expr.cli.Flag
---@field name string
---@field letter string?
---@field value string? What the help calls its value, if it takes one.
---@field help string
---@field repeats boolean?
---@field is_option boolean? Whether it sets the module's option of the same name.

---@type expr.cli.Flag[]
local OWN_FLAGS = {
  { name = "check", letter = "c", help = "List every problem, without evaluating. With --types, inputs are checked." },
  { name = "explain", letter = "x", help = "Draw every subexpression with its value." },
  { name = "format", help = "Print the source in its tidy layout; with --check, fail unless it has that layout." },
  { name = "listing", help = "Print the instructions that it compiles to; their format may change." },
  { name = "rules", letter = "r", value = "FILE",
    help = "Check a list of rules; or with inputs and no --check, show those that match." },
  { name = "json", help = "Print the outcome and its problems as one JSON object." },
  { name = "expand", letter = "t", help = "The source is a template: replace its tags." },
  { name = "file", letter = "f", value = "FILE", help = "Read the source from FILE; - is standard input." },
  { name = "set", letter = "s", value = "NAME=VALUE", repeats = true,
    help = 'A variable: a number, true, false, null or text; "quotes" make it text. ID::Name=VALUE is a tag\'s text.' },
  { name = "inputs", letter = "i", value = "FILE",
    help = "Inputs from a data file: return { FRO = { Pages = 12 }, price = 2.5 }" },
  { name = "types", value = "FILE",
    help = 'Their types: return { FRO = { Pages = "integer" }, price = "number" }' },
  { name = "options", value = "FILE",
    help = "The host's own options, such as its functions, from a Lua file that returns them. Unlike a data file, it "
      .. "is your code, and runs with all your rights. Flags win over it." },
  { name = "help", letter = "h", help = "Show this." },
  { name = "version", help = "Show the version." },
}

---@type expr.cli.Flag[]
local BOOK_FLAGS = {
  { name = "book", letter = "b", value = "FILE",
    help = "Print the book's NAMEs, or all of them, for the inputs given. It takes --check, --explain, --format and "
      .. "--json." },
  { name = "test", help = "Run the book's tests, and list the rules that none of them took." },
  { name = "rows", value = "DATA",
    help = "Work out the NAMEs for each row of a CSV file, or each line of JSON, and sum up what was decided." },
  { name = "against", value = "OLD", help = "With --rows: write only the rows that the book OLD answers otherwise." },
  { name = "lsp", help = "Be a language server for books, on standard input and output." },
}

-- The module's options are flags too, if a word can be their value. These are not, as the command sets them itself
-- or has no use for them.
local NOT_FLAGS = { template = true, name = true, objects = true, errors = true }
local LETTERS = { dialect = "d", escape = "e", library = "l" }

---@param option { name: string, type: string, default: string?, help: string }
---@return expr.cli.Flag?
local function flag_for(option)
  local name, choices = option.name, option.type:gsub('"', "")
  local help = option.help:gsub("`", "")
  if option.default then help = help:gsub(": or ", ": " .. option.default .. " by default, or ") end
  local flag = { name = name, letter = LETTERS[name], help = help, is_option = true }
  if name == "dialect" or name == "escape" then
    flag.value = "NAME"
    if name == "escape" then flag.help = flag.help:gsub("%.$", ": path, url, html, json, shell or line.") end
  elseif option.type == "string[]" then
    flag.value, flag.repeats, flag.help = "NAME", true, flag.help .. " May be repeated."
  elseif option.type:find('^["%d]') then
    flag.value = choices
  elseif option.type ~= "boolean" then
    return nil
  end
  return not NOT_FLAGS[name] and flag or nil
end

---@type expr.cli.Flag[]
arguments.OPTION_FLAGS = {}
for _, option in ipairs(core.options) do arguments.OPTION_FLAGS[#arguments.OPTION_FLAGS + 1] = flag_for(option) end

---@type table<string, expr.cli.Flag>
local SPELLINGS = {}
for _, flags in ipairs({ OWN_FLAGS, BOOK_FLAGS, arguments.OPTION_FLAGS }) do
  for _, flag in ipairs(flags) do
    SPELLINGS["--" .. flag.name] = flag
    if flag.letter then SPELLINGS["-" .. flag.letter] = flag end
  end
end

local HELP = [[
Usage: lua-expr [OPTION]... [--] [SOURCE]
   or: lua-expr [OPTION]... --book FILE [NAME]...

Evaluates an expression and prints its value. The source is the argument, a file or standard input.
With no source on a terminal, it is a prompt. After --, the source may start with -.

%s

For a book of rules:
%s

How the source is read:
%s

A data file is JSON, or Lua with no globals. Rules are sources, or tables with a source under "when".

Examples:
  lua-expr '~FRO::Pages~ < 50' --set FRO::Pages=12
  lua-expr --explain '~FRO::Pages~ < 50 & "~ACC::Type~" = "memo"' -s FRO::Pages=70 -s ACC::Type=memo
  lua-expr --check '~ACC::Type~ = "memo" | 1 + "a" > 2'
  lua-expr --expand '/scans/~ACC::User~.pdf' --escape path --set ACC::User=ana
  lua-expr --dialect neon '(IF qty >= 3 THEN price * 0.9 ELSE price)' -s qty=3 -s price=19.9
  lua-expr --format '1+2*(3-4)'
  lua-expr --book docs/examples/scans.rules --test
  lua-expr --book docs/examples/scans.rules route to --rows docs/examples/scans.csv

Exit status: 0 for success, 1 for a fault in the expression, the rules, a test or a row,
2 for wrong usage or a file that cannot be read or written.]]

local HELP_INDENT, HELP_WIDTH = 24, 100

---@param flags expr.cli.Flag[]
---@return string
local function describe(flags)
  local lines = {}
  for _, flag in ipairs(flags) do
    local line = ("  %3s --%s %s"):format(flag.letter and "-" .. flag.letter .. "," or "", flag.name, flag.value or "")
    if #line > HELP_INDENT then lines[#lines + 1], line = line, "" end
    line = line .. (" "):rep(HELP_INDENT - #line)
    for word in flag.help:gmatch("%S+") do
      if #line + #word >= HELP_WIDTH then lines[#lines + 1], line = line, (" "):rep(HELP_INDENT) end
      line = line .. " " .. word
    end
    lines[#lines + 1] = line
  end
  return table.concat(lines, "\n")
end

---@return string
function arguments.help()
  return HELP:format(describe(OWN_FLAGS), describe(BOOK_FLAGS), describe(arguments.OPTION_FLAGS))
end

---@class expr.cli.Request
---@field source string?
---@field file string?
---@field check boolean?
---@field explain boolean?
---@field format boolean?
---@field listing boolean?
---@field json boolean?
---@field rules string?
---@field expand boolean?
---@field help boolean?
---@field version boolean?
---@field inputs string?
---@field types string?
---@field set string[]
---@field options string?
---@field book string?
---@field names string[] With a book, the words that are no flags.
---@field test boolean?
---@field rows string?
---@field against string?
---@field lsp boolean?
---@field settings table<string, any> The options of the module that flags have set.

-- The flags that each cannot go with, and the one that it needs.
local CLASHES = {
  { "check", "explain", "listing" }, { "explain", "listing", "format" }, { "format", "listing" },
  { "rules", "file", "expand" }, { "book", "rules", "file", "expand" }, { "test", "explain", "format", "listing" },
  { "rows", "check", "explain", "format", "listing", "test" },
  { "lsp", "book", "rules", "file", "check", "explain", "format", "listing" },
}
local NEEDS = { { "test", "book" }, { "rows", "book" }, { "against", "rows" } }

---Stops the command for wrong usage.
---@param format string
---@param ... any
function arguments.refuse(format, ...)
  error({ usage = format:format(...) })
end

---Calls a function and gives its result; or if `refuse` stops it, writes the reason and gives nil.
---@param action function
---@param ... any
---@return any
function arguments.report_refusal(action, ...)
  local ok, outcome = pcall(action, ...)
  if ok then return outcome end
  if type(outcome) ~= "table" then error(outcome, 0) end
  io.stderr:write("lua-expr: ", outcome.usage, "\n")
  return nil
end

---The flag that a word spells, and the value after its `=`. A word such as -2^2 spells none.
---@param word string
---@return expr.cli.Flag?, string?
local function split_flag(word)
  local spelling, value = word:match("^(%-%-[%a-]+)=(.*)$")
  spelling = spelling or word:match("^%-%a$") or word:match("^%-%-[%a-]+$")
  if spelling and not SPELLINGS[spelling] then arguments.refuse("unknown option '%s'", word) end
  return SPELLINGS[spelling], value
end

---@param request expr.cli.Request
---@param flag expr.cli.Flag
---@param value string|true
local function record(request, flag, value)
  local holder = flag.is_option and request.settings or request ---@type table<string, any>
  if flag.repeats then
    holder[flag.name] = holder[flag.name] or {}
    table.insert(holder[flag.name], value)
  elseif flag.value and flag.value:find("^%d") then
    holder[flag.name] = tonumber(value) or 0
  else
    holder[flag.name] = value
  end
end

---@param request expr.cli.Request
local function take_source(request)
  local source = request.names[1]
  -- As a source, a.rules means something only in a template, or in Neon.
  local may_be_source = request.expand or request.settings.dialect or request.options
  if source and source:find("^[%w_./\\-]+%.rules$") and not may_be_source then
    arguments.refuse("%s is a book; write --book before it", source)
  end
  if request.names[2] then arguments.refuse("there is more than one source; put the whole of it in single quotes") end
  for _, other in ipairs({ "file", "rules", "lsp" }) do
    if source and request[other] then arguments.refuse("give a source or --%s, not both", other) end
  end
  if source == "-" then request.file = "-" else request.source = source end
end

---@param request table<string, any>
local function refuse_clashes(request)
  for _, names in ipairs(CLASHES) do
    for i = 2, request[names[1]] and #names or 0 do
      if request[names[i]] then arguments.refuse("give --%s or --%s, not both", names[1], names[i]) end
    end
  end
  for _, names in ipairs(NEEDS) do
    if request[names[1]] and not request[names[2]] then arguments.refuse("--%s needs --%s", names[1], names[2]) end
  end
  if request.settings.escape and not request.expand then
    arguments.refuse("--escape is for a template; give --expand too")
  end
end

---@param words string[]
---@return expr.cli.Request
function arguments.parse(words)
  local request = { set = {}, names = {}, settings = {} } ---@type table<string, any>
  local flags_ended, i = false, 1
  while words[i] do
    local word, flag, value = words[i], nil, nil
    if not flags_ended then flag, value = split_flag(word) end
    if word == "--" and not flags_ended then
      flags_ended = true
    elseif not flag then
      table.insert(request.names, word)
    elseif not flag.value then
      if value then arguments.refuse("--%s takes no value", flag.name) end
      record(request, flag, true)
    else
      if not value then i, value = i + 1, words[i + 1] end
      if not value then arguments.refuse("--%s needs a value", flag.name) end
      record(request, flag, value)
    end
    i = i + 1
  end
  if not request.book then take_source(request) end
  refuse_clashes(request)
  return request
end

return arguments
