-- Reads a book's [table] and [list] sections. The core reads the cells; this finds the columns, and the places.
local core = require("expr.core")
local csv = require("expr.csv")
local format1 = require("expr.book.format1")
local places = require("expr.book.places")
local reader = require("expr.book.reader")
local review = require("expr.book.table_review")

local quote = places.quote

local tables = {}

tables.KINDS = {
  "string", "exact", "phrase", "pattern", "domain", "network", "number", "integer", "units(2)", "date", "version",
  "boolean",
}
tables.TABLE_KEYS = { "file", "policy", "order", "decimal", "dates", "when", "key", "give" }
tables.LIST_KEYS = { "file", "items", "kind" }

local MOST_COLUMNS, LONGEST_TEXT, BEYOND_ANY_CELL = 256, 2 ^ 28, 2 ^ 30

---One use of a column, as core.table takes it.
---@class expr.book.Column
---@field role "when"|"key"|"give"|"code"
---@field kind string
---@field title string
---@field entry expr.book.Entry
---@field position integer? In a row of the file.
---@field subject integer? The same for conditions whose subjects are written alike.
---@field output expr.book.Output?
---@field cells string[]? The core gives a column of code those that are not blank,
---@field rows integer[]? and their rows.

---A file that has been decoded.
---@class expr.book.Sheet
---@field name string
---@field text string
---@field entry string What messages call its section.
---@field header expr.csv.Header

-- ---- Files

---@param draft expr.book.Draft
---@param section expr.book.Section
---@param entry expr.book.Entry
---@return expr.book.Sheet?
local function open_file(draft, section, entry)
  local file = draft:read_file(entry)
  if not file then return nil end
  local text, encoding, line = core.decode(file.bytes, true)
  local whole = places.whole(file.name, line)
  whole.entry = places.label(section)
  if not text then return draft:refuse(whole, "syntax", "%s", encoding) end
  if #text > LONGEST_TEXT then return draft:refuse(whole, "limit", "the file is longer than 256 MiB; split it") end
  if encoding == "Windows-1252" then
    draft:warn(whole, "the file is not UTF-8, so it is read as Windows-1252; to be sure of its accents, save it as %s",
      section.word == "table" and "CSV UTF-8" or "UTF-8")
  end
  return { name = file.name, text = text, entry = whole.entry }
end

---The place of some bytes, given where a line at or before them starts.
---@param sheet expr.book.Sheet
---@param line integer
---@param start integer
---@param first integer
---@param last integer
---@return expr.book.Place
local function place_in(sheet, line, start, first, last)
  local text = sheet.text
  local stop = text:find("[\r\n]", start) or #text + 1
  while stop < first do
    line, start = line + 1, stop + (text:sub(stop, stop + 1) == "\r\n" and 2 or 1)
    stop = text:find("[\r\n]", start) or #text + 1
  end
  return {
    file = sheet.name, line = line, text = text:sub(start, stop - 1), at = math.max(first - start + 1, 1),
    length = math.max(last - first + 1, 0), offset = first, entry = sheet.entry,
  }
end

---@param sheet expr.book.Sheet
---@param row { label: integer, line: integer, offset: integer }
---@param position integer? Nil for the whole row.
---@return expr.book.Place
local function place_of_cell(sheet, row, position)
  local first, last = core.csv_cell(sheet.text, row.offset, sheet.header.separator, position or BEYOND_ANY_CELL)
  local place = place_in(sheet, row.line, row.offset, position and first or row.offset, last)
  place.row = row.label
  return place
end

---@param prepared userdata
---@param row integer
---@return { label: integer, line: integer, offset: integer }
local function row_of(prepared, row)
  local label, line, offset = core.table_row(prepared, row)
  return { label = label, line = line, offset = offset }
end

---@param draft expr.book.Draft
---@param place expr.book.Place
---@param problem { kind: string, message: string, is_warning: boolean }
---@param where string
---@return nil
local function report(draft, place, problem, where)
  if problem.is_warning then return draft:warn(place, "%s%s", where, problem.message) end
  draft:refuse(place, problem.kind, "%s%s", where, problem.message)
end

---@param draft expr.book.Draft
---@param place expr.book.Place
---@param kind string
---@param others string?
---@return nil
local function refuse_kind(draft, place, kind, others)
  local hint = draft:suggest(kind, tables.KINDS)
  return draft:refuse(place, "syntax", "%s is no kind here%s", quote(kind),
    hint ~= "" and hint or "; the kinds are " .. table.concat(tables.KINDS, ", ") .. (others or ""))
end

---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param known string[]
local function refuse_key(draft, entry, known)
  local hint = draft:suggest(reader.split_key(entry), known)
  draft:refuse(draft:key(entry), "name", "a %s has no setting %s%s", entry.section.word, quote(entry.key),
    hint ~= "" and hint or "; it takes " .. table.concat(known, ", "))
end

-- ---- Lists

---The lines that are neither blank nor comments.
---@param sheet expr.book.Sheet
---@return string[] items
---@return fun(number: integer): expr.book.Place
local function read_lines(sheet)
  local text, items, lines, starts = sheet.text, {}, {}, {}
  local line, start = 1, text:find("^\239\187\191") and 4 or 1
  while start <= #text do
    local stop = text:find("[\r\n]", start) or #text + 1
    local item = reader.trim(text:sub(start, stop - 1))
    if item ~= "" and item:sub(1, 1) ~= "#" then
      local count = #items + 1
      items[count], lines[count], starts[count] = item, line, start
    end
    line, start = line + 1, stop + (text:sub(stop, stop + 1) == "\r\n" and 2 or 1)
  end
  return items, function(number)
    local first = text:find("[^ \t]", starts[number]) --[[@as integer]]
    return place_in(sheet, lines[number], starts[number], first, first + #items[number] - 1)
  end
end

-- An item of these kinds never has a blank and a #, so that can only start a comment.
local TAKES_REMARKS = { domain = true, network = true, number = true, integer = true, date = true, version = true }

-- The commas in `1,5` and `a{1,2}`.
local DOUBTFUL_COMMAS = { number = "%d(),%d", pattern = "(),%S" }

---@param draft expr.book.Draft
---@param section expr.book.Section
---@param given table<string, expr.book.Entry>
---@param kind string
---@return string[]? items
---@return (fun(number: integer): expr.book.Place)?
local function read_items(draft, section, given, kind)
  if given.file and given.items or not (given.file or given.items) then
    return draft:refuse(draft:header(section), "syntax", "a list needs either file = NAME or items = a, b, c")
  elseif given.file then
    local sheet = open_file(draft, section, given.file)
    if not sheet then return nil end
    if not sheet.text:find("%S") then
      draft:warn(draft:text(given.file), "this file is empty, as a failed download leaves one; if it is meant to be, "
        .. "put a # comment in it")
    end
    local items, locate = read_lines(sheet)
    for i = 1, TAKES_REMARKS[kind] and #items or 0 do items[i] = items[i]:sub(1, (items[i]:find("[ \t]#") or 0) - 1) end
    return items, locate
  end
  local entry = given.items
  local items, starts = reader.items(entry.text)
  if not items then return draft:refuse(draft:text(entry), "syntax", "%s", starts) end
  local noun = kind:find("^units") and "number" or kind
  local bare = entry.text:gsub('"[^"]*"', function(quoted) return (" "):rep(#quoted) end)
  local comma = DOUBTFUL_COMMAS[noun] and bare:match(DOUBTFUL_COMMAS[noun])
  if comma then
    return draft:refuse(draft:text(entry, comma, 1), "syntax",
      "this comma could be part of a %s; put a blank after it to split two items, or the %s in quotes", noun, noun)
  end
  local remark = bare:match("\n()# ")
  if remark then
    draft:warn(draft:text(entry, remark, 1), "this is an item, since it is indented; a comment starts its line")
  end
  return draft:require_no_kind(entry) and items or nil,
    function(number) return draft:text(entry, starts[number], #items[number]) end
end

---@param draft expr.book.Draft
---@param section expr.book.Section
---@return expr.List?
function tables.read_list(draft, section)
  local given = {}
  for _, entry in ipairs(section.entries) do
    local key = entry.key:lower()
    if key == "file" or key == "items" or key == "kind" then
      given[key] = entry
    else
      refuse_key(draft, entry, tables.LIST_KEYS)
    end
  end
  local kind = not given.kind and "string" or draft:setting(given.kind)
  if not kind then return nil end
  kind = kind:lower()
  if not core.is_cell_kind(kind) then return refuse_kind(draft, draft:text(given.kind), kind) end
  local items, locate = read_items(draft, section, given, kind)
  if not (items and locate) then return nil end
  local problems, list = core.book_list(items, kind, draft.warns, draft.options)
  for _, problem in ipairs(problems) do report(draft, locate(problem.item), problem, "") end
  return list
end

-- ---- A table's section

---@param text string
---@return string
local function unquoted(text) return text:match('^"(.*)"$') or text end

---@param draft expr.book.Draft
---@param entry expr.book.Entry
---@param title string
---@param subject integer
---@return expr.book.Column?
local function read_condition(draft, entry, title, subject)
  local kind = entry.kind or "string"
  if not core.is_cell_kind(kind) then return refuse_kind(draft, draft:kind(entry), kind) end
  return { role = reader.split_key(entry), kind = kind, title = unquoted(title), entry = entry, subject = subject }
end

-- The type of an output, by its column's kind; but for strings.
local TYPES = { number = "number", integer = "integer", units = "integer", boolean = "boolean" }

---@param draft expr.book.Draft
---@param decision expr.book.Decision
---@param entry expr.book.Entry
---@param written string
---@return expr.book.Column?
local function read_give(draft, decision, entry, written)
  local name, parameters = draft:read_name(written, entry)
  if parameters then
    draft:refuse(draft:key(entry), "name", "an output has no parameters of its own; it takes those of its table")
  end
  local output = name and draft:add_output(decision, name, entry)
  if not output then return nil end
  -- Any cell may be blank, so "number?" says no more than "number".
  local kind = (entry.kind or "string"):gsub("%?$", "")
  local column = { role = "give", kind = kind, title = unquoted(entry.text), entry = entry, output = output }
  if kind == "formula" or format1.TEMPLATES[kind] then
    column.role, column.kind, output.template = "code", "string", kind ~= "formula" and kind or nil
  elseif core.is_cell_kind(kind) then
    output.type = TYPES[kind:match("^%a+")] or "string"
  else
    return refuse_kind(draft, draft:kind(entry), kind,
      "; and for code, formula, " .. table.concat(format1.TEMPLATES, ", "))
  end
  if entry.text == "" then return draft:refuse(draft:key(entry), "syntax", "write give %s = COLUMN", name) end
  return draft:require_one_line(entry, "a column's title") and column or nil
end

---@type table<string, fun(text: string): string?>
local FLAW_OF_SETTING = {
  decimal = function(text) return text ~= "." and text ~= "," and "write decimal = . or decimal = ," or nil end,
  dates = function(text)
    local flaw = core.layout_flaw(text)
    return flaw and flaw .. ", as in dates = %d/%m/%Y"
  end,
}

---@param draft expr.book.Draft
---@param entry expr.book.Entry `decimal` or `dates`.
---@param word string
---@return string?
local function read_setting(draft, entry, word)
  local text = draft:setting(entry)
  local flaw = text and FLAW_OF_SETTING[word](unquoted(text))
  if flaw then return draft:refuse(draft:text(entry), "value", "%s", flaw) end
  return text and unquoted(text)
end

---@param draft expr.book.Draft
---@param entries expr.book.Entry[]
---@param decision expr.book.Decision
---@return table? plan For core.table, but for what the file will say. Nil if there is a mistake.
---@return expr.book.Entry? file
local function read_entries(draft, entries, decision)
  local columns, outputs, settings, file, read_count = {}, {}, {}, nil, 0
  local subjects = {} -- by their text
  for _, entry in ipairs(entries) do
    local word, rest = reader.split_key(entry)
    local read ---@type any
    if (word == "when" or word == "key") and rest then
      table.insert(decision.subjects, draft:add_entry(entry))
      subjects[entry.text] = subjects[entry.text] or #decision.subjects
      read = read_condition(draft, entry, rest, subjects[entry.text])
      columns[#columns + 1] = read
    elseif word == "give" and rest then
      read = read_give(draft, decision, entry, rest)
      outputs[#outputs + 1] = read
    elseif word == "when" or word == "key" or word == "give" then
      draft:refuse(draft:key(entry), "syntax", "write %s %s", word,
        word == "give" and "NAME = COLUMN" or "COLUMN = the value to look for in it")
    elseif word == "file" and not rest then
      file, read = entry, entry
    elseif FLAW_OF_SETTING[word] and not rest then
      read = read_setting(draft, entry, word)
      settings[word] = read
    else
      refuse_key(draft, entry, tables.TABLE_KEYS)
    end
    read_count = read_count + (read and 1 or 0)
  end
  for i, column in ipairs(outputs) do columns[#columns + 1], column.output.column = column, i end
  local plan = { columns = columns, decimal = settings.decimal, dates = settings.dates, warns = draft.warns }
  return read_count == #entries and plan or nil, file
end

-- ---- A table's header

local fold

---Titles are compared without their case, and with any run of blanks or line breaks as one blank.
---@param title string
---@return string
local function title_key(title)
  fold = fold or core.compile("fold(title)", { dialect = "itp", library = true })
  title = title:gsub("\194\160", " "):gsub("[ \t\r\n]+", " "):gsub("^ ", ""):gsub(" $", "")
  return fold({ title = title }) or title
end

---@param draft expr.book.Draft
---@param sheet expr.book.Sheet
---@param column expr.book.Column
local function refuse_missing(draft, sheet, column)
  local titles = {}
  for _, cell in ipairs(sheet.header.cells) do titles[#titles + 1] = cell:match("[^ \t].*") end
  local hint, all = draft:suggest(column.title, titles), table.concat(titles, ", ")
  if hint == "" then hint = ("; row %d has %s"):format(sheet.header.label, places.shorten(all, 200)) end
  if #titles == 1 and all:find("|") then hint = hint .. "; if | splits its cells, start it with the line sep=|" end
  local entry = column.entry
  draft:refuse(column.output and draft:text(entry) or draft:key(entry), "name", "%s has no column %s%s",
    places.shorten(sheet.name, 200), quote(column.title), hint)
end

---Finds the header, and the position of each column in it.
---@param draft expr.book.Draft
---@param sheet expr.book.Sheet
---@param columns expr.book.Column[]
---@return boolean
local function find_columns(draft, sheet, columns)
  local is_named, count = {}, 0
  for _, column in ipairs(columns) do
    local key = title_key(column.title)
    count, is_named[key] = count + (is_named[key] and 0 or 1), true
  end
  ---@param cells string[]
  ---@return integer, table<string, integer[]>
  local function rate(cells)
    local found, positions = 0, {}
    for position, cell in ipairs(cells) do
      local key = title_key(cell)
      if is_named[key] then
        found, positions[key] = found + (positions[key] and 0 or 1), positions[key] or {}
        table.insert(positions[key], position)
      end
    end
    return found, positions
  end

  local header, trouble = csv.find_header(sheet.text, rate, count)
  if not header or trouble and header.rating == 0 then
    draft:refuse(places.whole(sheet.name, trouble and trouble.line), "syntax", "%s",
      trouble and trouble.why or "the file is empty; it needs at least a row of titles")
    return false
  end
  sheet.header = header
  local is_sound, positions = true, select(2, rate(header.cells))
  for _, column in ipairs(columns) do
    local found = positions[title_key(column.title)]
    if not found then
      refuse_missing(draft, sheet, column)
    elseif found[2] then
      draft:refuse(place_of_cell(sheet, header, found[2]), "name", "two columns have the title %s; rename one",
        quote(column.title))
    end
    column.position, is_sound = found and found[1], is_sound and found ~= nil and not found[2]
  end
  return is_sound
end

-- ---- A table's cells

---"row 7, column 'Price': ", or "row 7: " where there is no such column.
---@param sheet expr.book.Sheet
---@param label integer
---@param position integer
---@return string
local function cell_name(sheet, label, position)
  local title = reader.trim(sheet.header.cells[position] or "")
  return ("row %d%s"):format(label, title ~= "" and ", column " .. quote(title) or "")
end

---Where byte `at` of a cell's trimmed text is in the file, which has its quotes doubled and may have CRLF for its LF.
---@param text string
---@param first integer Where the cell starts.
---@param at integer
---@return integer
local function offset_in_cell(text, first, at)
  local is_quoted = text:sub(first, first) == '"'
  local offset = text:match("^[ \t\r\n]*()", is_quoted and first + 1 or first)
  for _ = 2, at do
    local pair = text:sub(offset, offset + 1)
    offset = offset + (is_quoted and (pair == '""' or pair == "\r\n") and 2 or 1)
  end
  return offset
end

---@param draft expr.book.Draft
---@param text string
---@param template string?
---@return string?
local function flaw_in_code(draft, text, template)
  if format1.TEMPLATES_OF_ONE_LINE[template] and text:find("\n") then
    return ("a %s template must be on one line"):format(template)
  end
  local is_date = not template and draft.is_bare_date(text)
  return is_date and 'this would be worked out as a sum; a date goes in quotes, as in "2026-03-05"' or nil
end

---Makes a source of each cell of a column of templates or formulas.
---@param draft expr.book.Draft
---@param sheet expr.book.Sheet
---@param prepared userdata
---@param column expr.book.Column
local function add_code(draft, sheet, prepared, column)
  local formulas, rows, template = {}, column.rows or {}, column.output.template
  local position = column.position --[[@as integer]]
  local function locate(at, length, source)
    local row = row_of(prepared, rows[source - formulas[1] + 1])
    local first = core.csv_cell(sheet.text, row.offset, sheet.header.separator, position)
    local place = place_in(sheet, row.line, row.offset, offset_in_cell(sheet.text, first, at),
      offset_in_cell(sheet.text, first, at + length) - 1)
    place.row, place.entry = row.label, ("%s, %s"):format(sheet.entry, cell_name(sheet, row.label, position))
    return place
  end
  for i, text in ipairs(column.cells) do
    formulas[i] = draft:add_source({ text = text, template = template }, locate)
    local why = flaw_in_code(draft, text, template)
    if why then
      local place = locate(1, #text, formulas[i])
      draft:refuse(place, "syntax", "%s: %s", cell_name(sheet, place.row, position), why)
    end
  end
  column.output.formulas, column.cells = formulas, nil
end

---@param draft expr.book.Draft
---@param section expr.book.Section
---@param entries expr.book.Entry[] All but `policy` and `order`.
---@param decision expr.book.Decision
---@return nil
function tables.read_table(draft, section, entries, decision)
  decision.subjects = {}
  local plan, file = read_entries(draft, entries, decision)
  local header = draft:header(section)
  if not file then return draft:refuse(header, "syntax", "a table needs file = NAME") end
  local sheet = open_file(draft, section, file)
  if not (plan and sheet) then return end
  if #plan.columns == 0 then return draft:refuse(header, "syntax", "a table needs a column: add when, key or give") end
  if #plan.columns > MOST_COLUMNS then
    return draft:refuse(header, "limit", "a table may use at most %d columns", MOST_COLUMNS)
  end
  if not find_columns(draft, sheet, plan.columns) then return end

  local titles = sheet.header
  plan.separator, plan.offset, plan.line = titles.separator, titles.next_offset, titles.next_line
  plan.label, plan.width = titles.label, #titles.cells
  review.plan(plan, decision)
  local prepared, problems, findings, row_count = core.table(sheet.text, plan, draft.options)
  for _, problem in ipairs(problems) do
    if draft:is_full() and draft.has_errors then break end
    report(draft, place_of_cell(sheet, problem, problem.position), problem,
      cell_name(sheet, problem.label, problem.position) .. ": ")
  end
  if not prepared then return end

  for _, column in ipairs(plan.columns) do
    if column.role == "code" then add_code(draft, sheet, prepared, column) end
  end
  if draft.warns then
    review.report(draft, findings, {
      columns = plan.columns, policy = decision.policy, row_count = row_count, header = place_of_cell(sheet, titles),
      place_of = function(row) return place_of_cell(sheet, row_of(prepared, row)) end,
    })
  end
  local name = sheet.name -- and not the sheet, whose text can go unless it has code
  decision.table, decision.file, decision.row_count = prepared, name, row_count
  function decision.locate_row(row)
    local label, line = core.table_row(prepared, row)
    return ("row %d"):format(label), name, line
  end
end

return tables
