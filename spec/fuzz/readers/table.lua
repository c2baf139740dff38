-- Fuzzes the CSV reader and cells. An input's first three bytes choose two kinds and a policy, and the rest is a file.
local csv = require("expr.csv")
local expr = require("expr")
local tables = require("expr.book.tables")
local unicode = require("expr.unicode")

local fuzz = {}

local POLICIES = { "first", "unique", "any", "first\ndecimal = ,\ndates = %d/%m/%y" }
local SUBJECTS = { "", "ab c", "a.example.com", "10.0.0.1", "2026-03-05", "1.2", 0, 5, 2.5, true }

local function pick(list, byte) return list[(byte or 0) % #list + 1] end

local function rows_of(file, piece_size)
  local at, rows = 1, {}
  local stream = csv.stream(function()
    at = at + piece_size
    return at - piece_size <= #file and file:sub(at - piece_size, at - 1) or nil
  end)
  for cells, line in stream.next, stream do
    rows[#rows + 1] = cells and line .. ":" .. table.concat(cells, "\0") or line
    assert(unicode.length(rows[#rows]) and #rows <= #file, "a stream gives bad text, or does not end")
  end
  return table.concat(rows, "\1")
end

local function try_table(file, kind, other_kind, policy)
  local text = ("[table t]\nfile = t\npolicy = %s\nwhen A: %s = x\nwhen B: %s = x\ngive c: %s = C"):format(policy, kind,
    other_kind, other_kind)
  local options = { dialect = "micromine", book = true, limits = { steps = 20000 }, read = function() return file end }
  local report, book = expr.check(text, options), expr.book(text, options)
  assert(report.ok == (book ~= nil), "a check and a load disagree")
  local is_dead = {}
  for _, problem in ipairs(report.problems) do
    assert(problem.line >= 1 and problem.column >= 1 and unicode.length(tostring(problem)), "a report is spoilt")
    is_dead[problem.message:match("^(row %d+) can never be taken") or ""] = true
  end
  for _, x in ipairs(book and SUBJECTS or {}) do
    assert(not is_dead[book:eval("t", { x = x }) or false], "a row that can never be taken was")
    book:eval("c", { x = x })
  end
end

function fuzz.try(data)
  local file, kind = data:sub(4), pick(tables.KINDS, data:byte(1))
  assert(rows_of(file, 1) == rows_of(file, #file), "a stream depends on how it is cut")
  try_table(file, kind, pick(tables.KINDS, data:byte(2)), pick(POLICIES, data:byte(3)))
  local items = {}
  for line in file:gmatch("[^\n]+") do items[#items + 1] = line end
  local list = expr.list(items, kind)
  for _, x in ipairs(list and SUBJECTS or {}) do
    expr.eval("listed(x, l)", { x = x, l = list }, { dialect = "micromine", library = true })
  end
end

local CELLS = {
  string = { '"ab*, ""c, d"""', "not(*c)" }, exact = { "ab c", '""""""' }, phrase = { "ab", '"not(c, é)"' },
  pattern = { "^a.+c$", "(b|c)" }, domain = { "example.com", "not(com)" }, network = { "10.0.0.0/8", "fd00::/8" },
  number = { "[0..2.5)", '">=1e3, 5%"' }, integer = { "1..9", "not(<5)" }, ["units(2)"] = { "<=99.50", "0.05" },
  date = { ">=2026-03-01", "1.1.2026..5 March 2026" }, version = { "[1..2)", ">1.2-rc.1" }, boolean = { "yes", "0" },
}

function fuzz.seeds()
  local seeds = {}
  for i, kind in ipairs(tables.KINDS) do
    local a, b = CELLS[kind][1], CELLS[kind][2]
    local file = ("A,B,C\r\n%s,-,\n%s,%s,\n-,%s,\n"):format(a, b, a, b)
    for policy = 0, #POLICIES - 1 do seeds[#seeds + 1] = string.char(i - 1, i - 1, policy) .. file end
  end
  seeds[#seeds + 1] = "\0\6\0sep=;\nTitle\nA;B;C\nM\252ller;1,5;1.250,00 \128\n"
  seeds[#seeds + 1] = "\0\0\0\255\254" .. ("A\tB\tC\na\t\"b\n\"\tc"):gsub(".", function(byte) return byte .. "\0" end)
  return seeds
end

fuzz.words = { "not(", "..", ">=", "<", '""', "*", "%", ";", "\t", "\r\n", "sep=", "#N/A", "E+15", "€", "::", "/0" }

return fuzz
