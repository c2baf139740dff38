-- Writes the manual's tables of functions from their rows: `make reference`.
--
-- A table stands under a line such as <!-- functions from contains -->. It runs from that function up to the next one
-- that starts a table on the page.
local expr = require("expr")

local MARKER = "<!%-%- functions from (%S+) %-%->\n"

local reference = {}

-- The functions that a page describes: a dialect's own, or the library's.
function reference.functions(page)
  if page ~= "library" then return expr.functions({ dialect = page }) end
  local own = #expr.functions({ dialect = "neon" })
  local all, added = expr.functions({ dialect = "neon", library = true }), {}
  for i = own + 1, #all do added[#added + 1] = all[i] end
  return added
end

local function row_of(entry)
  local source, result = entry.example:match("^(.*) => (.*)$")
  local cells = { "`" .. entry.signature .. "`", entry.help, ("`%s` → `%s`"):format(source, result) }
  for i, cell in ipairs(cells) do cells[i] = cell:gsub("|", "\\|") end
  return "| " .. table.concat(cells, " | ") .. " |\n"
end

-- The page as it is, and as it should be.
function reference.read(page)
  local file = assert(io.open("docs/" .. page .. ".md", "rb"))
  local text = file:read("*a")
  file:close()

  local tables, current = {}, nil
  for name in text:gmatch(MARKER) do tables[name] = {} end
  for _, entry in ipairs(reference.functions(page)) do
    current = assert(tables[entry.name] or current, ("no table in %s.md holds %s"):format(page, entry.name))
    current[#current + 1] = row_of(entry)
  end

  local lines, is_in_table = {}, false
  for line in text:gmatch("[^\n]*\n") do
    local name = line:match("^" .. MARKER)
    if name then
      assert(tables[name][1], ("%s.md starts a table with %s, which is no function"):format(page, name))
      lines[#lines + 1] = line .. "| Function | Gives | Example |\n| --- | --- | --- |\n" .. table.concat(tables[name])
    elseif not (is_in_table and line:find("^|")) then
      lines[#lines + 1] = line
    end
    is_in_table = name or is_in_table and line:find("^|")
  end
  return text, table.concat(lines)
end

-- Required, it is a module. Run, it rewrites the pages that have tables.
if ... then return reference end

assert(expr.eval('matches("", "")', nil, { dialect = "neon", library = true }), "this needs Neon and patterns")
for _, page in ipairs({ "library", "autostore", "gambas", "itp", "micromine", "neon" }) do
  local is_read, text, wanted = pcall(reference.read, page)
  if not is_read then
    io.stderr:write(text, "\n")
  elseif text ~= wanted then
    local file = assert(io.open("docs/" .. page .. ".md", "wb"))
    assert(file:write(wanted))
    assert(file:close())
  end
end
