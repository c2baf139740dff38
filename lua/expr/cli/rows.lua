-- Reads the rows of a replay one at a time, from CSV or from lines of JSON, and makes an env of each.
local core = require("expr.core")
local csv = require("expr.csv")
local files = require("expr.cli.files")
local inputs = require("expr.book.inputs")
local json = require("expr.json")
local places = require("expr.book.places")
local reader = require("expr.book.reader")
local refuse = require("expr.cli.arguments").refuse
local terminal = require("expr.cli.terminal")
local unicode = require("expr.unicode")

local rows = {}

---@class expr.cli.Row
---@field line integer
---@field cells string[] For a line of JSON, one: its text.
---@field object table? What a line of JSON holds.
---@field fault string? Why it cannot be read.

---What a book needs of the rows.
---@class expr.cli.Needs
---@field options expr.Options
---@field names string[] The inputs that it reads or declares.

---@class expr.cli.Rows
---@field name string
---@field titles string[]
---@field delimiter string
---@field next fun(): expr.cli.Row?
---@field env_maker fun(needs: expr.cli.Needs): fun(row: expr.cli.Row, env: table): string? It gives why it cannot.

local CHUNK, LONGEST_LINE = 2 ^ 16, 2 ^ 24

-- ---- CSV

---@param name string
---@return string
local function loosely(name) return (reader.trim(name):lower():gsub("^~(.*)~$", "%1"):gsub("::%%(.*)%%$", "::%1")) end

---The input that a column gives, if the book has a use for it. As in a table, a title may be in any case; and other
---columns are notes, which cannot spoil a row.
---@param needs expr.cli.Needs
---@return fun(title: string): expr.book.Path?
local function path_finder(needs)
  local exact, spellings, roots = {}, {}, {}
  for _, name in ipairs(needs.names) do
    local path = inputs.path_to(name, needs.options)
    exact[name], spellings[loosely(name)] = path, path
    if path and not path.is_tag then roots[path[1]] = true end
  end
  return function(title)
    local path = exact[title] or spellings[loosely(title)]
    if path then return path end
    path = inputs.path_to(reader.trim(title), needs.options)
    local types = needs.options.types
    return path and not path.is_tag and roots[path[1]] and (not types or inputs.declared(types, path)) and path or nil
  end
end

---@param source expr.cli.Rows
---@param needs expr.cli.Needs
---@return { place: integer, title: string, path: expr.book.Path, declared: expr.Type? }[]
local function columns_for(source, needs)
  local find_path, columns, titles = path_finder(needs), {}, {}
  for place, title in ipairs(source.titles) do
    local path = find_path(title)
    local spelling = table.concat(path or {}, "\n")
    if titles[spelling] then refuse("%s has two columns for %s", source.name, places.quote(title)) end
    if path then
      titles[spelling] = true
      local declared = inputs.declared(needs.options.types, path)
      columns[#columns + 1] = { place = place, title = places.quote(title), path = path, declared = declared }
    end
  end
  return columns
end

---@param source expr.cli.Rows
---@param needs expr.cli.Needs
---@return fun(row: expr.cli.Row, env: table): string?
local function csv_env_maker(source, needs)
  local columns, options = columns_for(source, needs), needs.options
  -- Blanks may be what a host was really given. But if the titles have them too, they only line up the columns.
  local is_padded = table.concat(source.titles, "\n"):find("\n ")
  return function(row, env)
    for _, column in ipairs(columns) do
      local text = row.cells[column.place] or ""
      if is_padded then text = reader.trim(text) end
      local value, why = text, nil ---@type any, string?
      if not column.path.is_tag then value, why = inputs.read(text, column.declared, options) end
      -- Where people write 4,90 they mean a thousand by 1.000.
      local may_be_grouped = options.decimal == "," and not column.declared
        or source.delimiter == ";" and not options.decimal
      if may_be_grouped and type(value) == "number" and text:find("^%-?[1-9]%d?%d?%.%d%d%d$") then
        why = "it is ambiguous; set decimal, and declare the input a number"
      end
      why = why or inputs.put(env, column.path, value)
      if why then return ("cannot read the cell under %s: %s"):format(column.title, why) end
    end
    return nil
  end
end

---A misspelt title makes a note of its column, and an input that may be missing would then be so in every row.
---@param source expr.cli.Rows
---@param needs expr.cli.Needs
local function warn_of_near_titles(source, needs)
  local find_path, is_given, absent = path_finder(needs), {}, {}
  for _, title in ipairs(source.titles) do is_given[loosely(title)] = true end
  for _, name in ipairs(needs.names) do absent[#absent + 1] = not is_given[loosely(name)] and name or nil end
  for _, title in ipairs(source.titles) do
    local hint = find_path(title) and "" or core.suggest(reader.trim(title), absent)
    if hint ~= "" then
      terminal.report(("lua-expr: the column %s is no input%s"):format(places.quote(title), hint), "warning")
    end
  end
end

---@param next_chunk fun(): string?
---@param name string
---@param needs expr.cli.Needs
---@return expr.cli.Rows
local function from_csv(next_chunk, name, needs)
  local find_path = path_finder(needs)
  local function count_inputs(titles)
    local count = 0
    for _, title in ipairs(titles) do count = count + (find_path(title) and 1 or 0) end
    return count
  end
  local stream = csv.stream(next_chunk, count_inputs)
  local titles, why, line = stream:next()
  if titles == false then refuse("%s:%d: %s", name, line or 1, why) end
  if not titles then refuse("%s is empty", name) end
  if needs.names[1] and count_inputs(titles) == 0 then
    refuse("%s has no column for any input; its header needs titles such as %s", name, places.quote(needs.names[1]))
  end

  local source = { name = name, titles = titles, delimiter = stream.delimiter }
  warn_of_near_titles(source, needs)
  function source.env_maker(book_needs) return csv_env_maker(source, book_needs) end
  function source.next()
    local cells, line_or_fault, faulty_line = stream:next()
    if cells == false then return { line = faulty_line, cells = {}, fault = line_or_fault } end
    if not cells then return nil end
    local has_more = #cells > #titles and table.concat(cells, "", #titles + 1):find("%S")
    return { line = line_or_fault, cells = cells, fault = has_more and "the row has more cells than the header" or nil }
  end
  return source
end

-- ---- Lines of JSON

---@param next_chunk fun(): string?
---@return fun(): string|false|nil line False for one that is too long.
local function line_reader(next_chunk)
  local chunk, at, follows_return = "", 1, false ---@type string?, integer, boolean
  return function()
    local parts, size = {}, 0
    while chunk do
      if follows_return and at <= #chunk then at, follows_return = chunk:match("^\n?()", at), false end
      local part, ending = chunk:match("^([^\r\n]*)(.?)", at)
      size, at = size + #part, at + #part + #ending
      if size <= LONGEST_LINE then parts[#parts + 1] = part end
      if ending ~= "" then
        follows_return = ending == "\r"
        return size <= LONGEST_LINE and table.concat(parts)
      end
      chunk, at = next_chunk(), 1
    end
    if size > 0 then return size <= LONGEST_LINE and table.concat(parts) end
    return nil
  end
end

---@param into table
---@param from table
local function merge(into, from)
  for key, value in pairs(from) do
    local is_record = type(value) == "table" and value[1] == nil and type(into[key]) == "table" and into[key][1] == nil
    if is_record then merge(into[key], value) else into[key] = value end
  end
end

---@param text string|false
---@return table? object, string? fault
local function read_object(text)
  if not text then return nil, "the line is longer than 16 MiB" end
  if not unicode.length(text) then return nil, "the line is not UTF-8" end
  if not text:find("^{") then return nil, "the line is not a JSON object" end
  local object, why = json.decode(text)
  return object, why and "the line is not valid JSON: " .. why
end

---@param next_chunk fun(): string?
---@param name string
---@return expr.cli.Rows
local function from_json(next_chunk, name)
  local next_line, line = line_reader(next_chunk), 0
  local source = { name = name, titles = { "row" }, delimiter = "," }
  function source.env_maker() return function(row, env) merge(env, row.object) end end
  function source.next()
    local text
    repeat
      text, line = next_line(), line + 1
      text = text and reader.trim((text:gsub("^\239\187\191", "")))
    until text ~= ""
    if text == nil then return nil end
    local object, fault = read_object(text)
    return { line = line, cells = { text or "" }, object = object, fault = fault }
  end
  return source
end

---The first bytes tell which form the file has, even from a pipe.
---@param path string
---@param needs expr.cli.Needs
---@return expr.cli.Rows
function rows.open(path, needs)
  local file, name = files.open(path)
  local function read()
    local chunk, why = file:read(CHUNK)
    return chunk or why and refuse("cannot read %s: %s", name, why) or nil
  end
  local first = read() ---@type string?
  local function next_chunk()
    local chunk = first or read()
    first = nil
    return chunk
  end
  local start = (first or ""):gsub("[^!-~]+", "", 16)
  if start:find('^%[{"') then refuse("%s is a JSON array; give one object on each line, as jq -c '.[]' does", name) end
  if not start:find('^{["}]') then return from_csv(next_chunk, name, needs) end
  if not (first and (first:find("^\255\254") or first:find("^\254\255"))) then return from_json(next_chunk, name) end
  local next_piece = csv.from_utf16(read, first)
  return from_json(function()
    local piece, why = next_piece()
    return piece or why and refuse("%s: %s", name, why) or nil
  end, name)
end

return rows
