-- Reads files as people save them.
local book_files = require("expr.book.files")
local core = require("expr.core")
local expr = require("expr")
local json = require("expr.json")
local refuse = require("expr.cli.arguments").refuse
local versions = require("expr.versions")

local files = {}

-- A data file that runs longer than this is taken for an endless loop.
local MOST_INSTRUCTIONS = 100000000
local LONGEST_DATA_FILE = 64 * 2 ^ 20

---@param path string "-" is standard input.
---@return file* file, string name
function files.open(path)
  if path == "-" then return io.stdin, "<stdin>" end
  local file, problem = io.open(path, "rb")
  if not file then refuse("cannot read %s", problem) end
  return file, path
end

---@param path string
---@param most number Reading stops once there are more bytes than this.
---@return string bytes, string name
function files.read_bytes(path, most)
  local file, name = files.open(path)
  local bytes, failure = book_files.read_at_most(file, most)
  if path ~= "-" then file:close() end
  if not bytes then refuse("cannot read %s: %s", name, failure) end
  return bytes, name
end

---The text as UTF-8, with no mark and with plain line ends. An encoding that nothing marks is refused, not guessed.
---@param bytes string
---@param name string
---@return string
function files.decode(bytes, name)
  local text, why, line = core.decode(bytes)
  if not text then refuse("%s:%d: %s", name, line or 1, why) end
  return (text:gsub("^\239\187\191", ""):gsub("\r\n?", "\n"))
end

---@param path string
---@return string text, string name
local function read_text(path)
  local bytes, name = files.read_bytes(path, LONGEST_DATA_FILE)
  if #bytes > LONGEST_DATA_FILE then refuse("%s is longer than 64 MiB, the most for a data file", name) end
  return files.decode(bytes, name), name
end

---A file that is too long is not read to its end. Blanks then stand for it, which the module refuses in its own words.
---@param path string
---@param options expr.Options
---@return string source, string name
function files.read_source(path, options)
  local longest = math.min(options.limits and options.limits.source or 2 ^ 20, LONGEST_DATA_FILE)
  -- A line end takes four bytes in UTF-16.
  local most = 4 * longest + 8
  local bytes, name = files.read_bytes(path, most)
  if #bytes > most then return (" "):rep(math.floor(longest) + 1), name end
  -- The line end that closes a file is no part of a template.
  return (files.decode(bytes, name):gsub("\n$", "")), name
end

---@param text string
---@param name string
---@return any
local function read_json(text, name)
  local data, why, offset = json.decode(text)
  if not offset then return data end
  local _, lines_before = text:sub(1, offset - 1):gsub("\n", "")
  refuse("%s:%d: this is not valid JSON: %s", name, lines_before + 1, why)
end

local WORDS_OF_LUA = { ["end"] = true, ["then"] = true, ["do"] = true, ["<eof>"] = true }

---Lua's complaint quotes the text at the fault, which in a file of inputs may be a password.
---@param complaint any
---@param name string
---@return string
local function without_text(complaint, name)
  local line, reason = tostring(complaint):match("^.-:(%d+): (.*)$")
  if not line then return tostring(complaint) end
  reason = reason:gsub(" near .*", ""):gsub("'([^']*)'", function(word)
    return word:find("[%w\128-\255]") and not WORDS_OF_LUA[word] and "..." or nil
  end)
  return ("%s:%s: %s"):format(name, line, reason)
end

---Runs Lua in an environment that has only `null`. It returns a table, is one, or assigns to globals.
---@param text string
---@param name string
---@return any data nil if it does none of these.
local function run_lua(text, name)
  local globals = setmetatable({}, { __index = { null = expr.null } })
  local chunk, problem = versions.load_text(text, "@" .. name, globals)
  local is_bare_table = not chunk and text:gsub("%-%-%[%[.-%]%]", ""):gsub("%-%-[^\n]*", ""):find("^%s*{")
  if is_bare_table then chunk, problem = versions.load_text("return " .. text, "@" .. name, globals) end
  if not chunk and name:lower():find("%.json$") then return read_json(text, name) end
  if not chunk then
    refuse("%s; a data file is JSON, or Lua as in: return { price = 2.5 }", without_text(problem, name))
  end
  local ok, data = versions.run_bounded(chunk, MOST_INSTRUCTIONS, name .. " does not end")
  if not ok then refuse("%s", without_text(data, name)) end
  if data == nil and next(globals) then return setmetatable(globals, nil) end
  return data
end

---No Lua starts with `[` or with `{ "name":`, so the text tells which language it is in, even from a pipe.
---@param text string
---@param name string
---@return table?
local function parse_data(text, name)
  local is_json = text:find("^%s*%[") or text:gsub("\\.", ""):find('^%s*{%s*"[^"]*"%s*:')
  local data = (is_json and read_json or run_lua)(text, name)
  if data ~= nil and type(data) ~= "table" then refuse("%s must return a table, not a %s", name, type(data)) end
  return data
end

---Reads inputs or types, by their names.
---@param path string
---@return table
function files.read_data(path)
  local text, name = read_text(path)
  if text:find("^%s*%[") then refuse('%s must be an object with names, as in { "price": 2.5 }, not an array', name) end
  return parse_data(text, name) or {}
end

---Runs the host's own code, with every global.
---@param path string
---@return expr.Options
function files.read_options(path)
  local text, name = read_text(path)
  local chunk, outcome = versions.load_text(text, "@" .. name, _G)
  local ok = chunk ~= nil
  if chunk then ok, outcome = pcall(chunk) end
  if not ok then refuse("%s", tostring(outcome)) end
  if type(outcome) ~= "table" then refuse("%s must return a table, as in: return { functions = { ... } }", name) end
  return outcome
end

---Reads a list of rules. Whatever would hide some of them from a check is refused.
---@param path string
---@return expr.Rule[] list, string name
function files.read_rules(path)
  local text, name = read_text(path)
  local list, count = parse_data(text, name), 0
  if not list then refuse('%s gives no list of rules, as in: return { "n > 1" }', name) end
  for key in pairs(list) do
    if type(key) ~= "number" then
      refuse("%s must be a list of rules, and has the key '%s'; each rule is a source, or has one under 'when'", name,
        tostring(key))
    end
    count = count + 1
  end
  for number = 1, count do
    if list[number] == nil then refuse("%s has a gap in its list, at rule %d", name, number) end
  end
  return list, name
end

return files
