-- Reads the command line.
local arguments = {}

arguments.HELP = [[
Usage: lua-expr [OPTION]... [SOURCE]

Evaluates an expression and prints its value. The source is the argument, a file or standard input.
With no source on a terminal, it is a prompt.

  -c, --check            list every problem, without evaluating; give --types to have inputs checked
  -x, --explain          draw every subexpression with its value
      --format           print the source in its tidy layout; with --check, fail unless it has that layout
      --listing          print the instructions that it compiles to; their format may change
  -r, --rules FILE       check a list of rules; or with inputs and no --check, show those that match
      --json             print the outcome and its problems as one JSON object
  -t, --expand           the source is a template: replace its tags
  -e, --escape KIND      keep a template's values in their places: path, url, html, json, shell or line
      --trusted NAME     a component or a tag that is not escaped; may be repeated
  -f, --file FILE        read the source from FILE; - is standard input
  -d, --dialect NAME     autostore (the default), gambas, itp, micromine or neon
  -s, --set NAME=VALUE   a variable: a number, true, false, null or text; "quotes" make it text
  -s, --set ID::Name=VALUE
                         the text of the tag ~ID::Name~
  -i, --inputs FILE      inputs from a data file, as in: return { FRO = { Pages = 12 }, price = 2.5 }
      --types FILE       their types, as in: return { FRO = { Pages = "integer" }, price = "number" }
      --coerce           read text as the number or the Boolean that --types declares
  -l, --library          add the library's functions: text, patterns, amounts, dates, addresses and lists
      --missing WHAT     an input that nobody supplies: error (the default), empty or keep
      --bits 32|64       the width of AutoStore's integers
      --variables        let an AutoStore source read variables; --set NAME=VALUE does so too
  -h, --help             show this
      --version          show the version
      --                 what follows is the source, even if it starts with -

A data file is Lua, or JSON if lua-cjson is installed. Rules are sources, or tables with a source under "when".

Examples:
  lua-expr '~FRO::Pages~ < 50' --set FRO::Pages=12
  lua-expr --explain '~FRO::Pages~ < 50 & "~ACC::Type~" = "memo"' -s FRO::Pages=70 -s ACC::Type=memo
  lua-expr --check '~ACC::Type~ = "memo" | 1 + "a" > 2'
  lua-expr --expand '/scans/~ACC::User~.pdf' --escape path --set ACC::User=ana
  lua-expr --dialect neon '(IF qty >= 3 THEN price * 0.9 ELSE price)' -s qty=3 -s price=19.9
  lua-expr --format '1+2*(3-4)'

Exit status: 0 for success, 1 for a fault in the expression or the rules, 2 for wrong usage.]]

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
---@field variables boolean?
---@field help boolean?
---@field version boolean?
---@field dialect string?
---@field inputs string?
---@field types string?
---@field missing string?
---@field bits string?
---@field escape string?
---@field coerce boolean?
---@field library boolean?
---@field trusted string[]
---@field set string[]

local SHORT = {
  c = "check", x = "explain", t = "expand", f = "file", d = "dialect", s = "set", i = "inputs", h = "help",
  e = "escape", l = "library", r = "rules",
}
local TAKES_VALUE = {
  check = false, explain = false, expand = false, variables = false, help = false, version = false,
  file = true, dialect = true, set = true, inputs = true, types = true, missing = true, bits = true,
  coerce = false, library = false, escape = true, trusted = true,
  format = false, listing = false, json = false, rules = true,
}
local CLASHES = {
  { "check", "explain" }, { "check", "listing" }, { "explain", "listing" }, { "explain", "format" },
  { "format", "listing" }, { "rules", "file" }, { "rules", "expand" },
}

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

---The option that a word names, and the value after its `=`. A word such as -2^2 names none.
---@param word string
---@return string?, string?
local function split_option(word)
  local letter = word:match("^%-(%a)$")
  if letter then return SHORT[letter] or letter end
  local name, value = word:match("^%-%-([%a-]+)=(.*)$")
  return name or word:match("^%-%-([%a-]+)$"), value
end

---@param words string[]
---@return expr.cli.Request
function arguments.parse(words)
  local request = { set = {}, trusted = {} } ---@type table<string, any>
  local options_ended, i = false, 1
  while words[i] do
    local word, name, value = words[i], nil, nil
    if not options_ended then name, value = split_option(word) end
    if word == "--" and not options_ended then
      options_ended = true
    elseif not name then
      if request.source then arguments.refuse("there is more than one source; put the whole of it in single quotes") end
      request.source = word
    elseif TAKES_VALUE[name] == nil then
      arguments.refuse("unknown option '%s'", word)
    elseif not TAKES_VALUE[name] then
      if value then arguments.refuse("--%s takes no value", name) end
      request[name] = true
    else
      if not value then i, value = i + 1, words[i + 1] end
      if not value then arguments.refuse("--%s needs a value", name) end
      if type(request[name]) == "table" then table.insert(request[name], value) else request[name] = value end
    end
    i = i + 1
  end
  if request.source and request.file then arguments.refuse("give a source or --file, not both") end
  if request.source and request.rules then arguments.refuse("give a source or --rules, not both") end
  if request.source == "-" then request.source, request.file = nil, "-" end
  for _, pair in ipairs(CLASHES) do
    if request[pair[1]] and request[pair[2]] then arguments.refuse("give --%s or --%s, not both", pair[1], pair[2]) end
  end
  if request.escape and not request.expand then arguments.refuse("--escape is for a template; give --expand too") end
  return request
end

return arguments
