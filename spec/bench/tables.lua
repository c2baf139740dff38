-- Tables and lists: workloads beside plain Lua, and the shapes of file whose growth is measured.
local expr = require("expr")

local tables = {}

local function list_of(count, make)
  local list = {}
  for i = 1, count do list[i] = make(i) end
  return list
end

local function scattered(i) return i * 7919 % 10000019 end

-- Each has the entries of a table, its header, its row `i`, and inputs that take that row.
tables.shapes = {
  { name = "bands", header = "Zone,Weight,Price,Carrier",
    entries = "when Zone = zone\nwhen Weight: number = weight\ngive out: number = Price\ngive carrier = Carrier",
    row = function(i) return ("z%d,[%d..%d),%d.5,c%d"):format(i % 50, i - i % 50, i - i % 50 + 50, i, i % 7) end,
    env = function(i) return { zone = "z" .. i % 50, weight = i } end },
  { name = "register", header = "Id,Limit,Number,Name",
    entries = "key Id = id\nwhen Limit: number = amount\ngive out: integer = Number\ngive name = Name",
    row = function(i) return ("k%d,<=%d,%d,n%d"):format(scattered(i), i, i, i) end,
    env = function(i) return { id = "K" .. scattered(i), amount = 1 } end },
  { name = "phrases", header = "Name,Number",
    entries = "key Name: phrase = text\ngive out: integer = Number",
    row = function(i) return ("S%d AB,%d"):format(scattered(i), i) end,
    env = function(i) return { text = ("Invoice from s%d ab, due in 30 days"):format(scattered(i)) } end },
}

function tables.file_of(shape, count) return shape.header .. "\n" .. table.concat(list_of(count, shape.row), "\n") end

-- With `take` as expr.book, it loads; as expr.check, it reviews too.
function tables.read(take, shape, file)
  local options = { dialect = "micromine", book = true, read = function() return file end }
  return assert(take("[table t]\nfile = t.csv\n" .. shape.entries, options))
end

-- The inputs of `count` rows, spread over a table of `size`.
function tables.envs_of(shape, size, count)
  return list_of(count, function(i) return shape.env(scattered(i) % size + 1) end)
end

local function summing(envs, find)
  return function()
    local sum = 0
    for i = 1, #envs do
      local value = find(envs[i])
      sum = sum + (value == true and 1 or value or 0)
    end
    return sum
  end
end

local function listed(items, kind, envs)
  local list = assert(expr.list(items, kind))
  for _, env in ipairs(envs) do env.list = list end
  return summing(envs, assert(expr.compile("listed(x, list)", { dialect = "itp", library = true })))
end

-- Each `make` takes the number of inputs, and gives our side and Lua's.
tables.workloads = {
  { name = "table", beside = "a Lua loop over 10,000 rows", make = function(count)
    local shape = tables.shapes[1]
    local envs = tables.envs_of(shape, 10000, count)
    local rows = list_of(10000, function(i) return { "z" .. i % 50, i - i % 50, i - i % 50 + 50, i + 0.5 } end)
    return summing(envs, tables.read(expr.book, shape, tables.file_of(shape, #rows)):get("out")),
      summing(envs, function(env)
        for i = 1, #rows do
          local row = rows[i]
          if row[1] == env.zone and row[2] <= env.weight and env.weight < row[3] then return row[4] end
        end
      end)
  end },
  { name = "load", beside = "splitting 100 rows into Lua tables, of 100,000", make = function(count)
    local shape = tables.shapes[1]
    local file, env = tables.file_of(shape, 100 * count), shape.env(100 * count)
    return function() return tables.read(expr.book, shape, file):eval("out", env) end, function()
      local rows = {}
      for line in file:gmatch("[^\n]+") do
        local row = {}
        for cell in line:gmatch("[^,]+") do row[#row + 1] = tonumber(cell) or cell end
        rows[#rows + 1] = row
      end
      return rows[#rows][3]
    end
  end },
  { name = "listed", beside = "Lua that parses and bisects 50,000 networks", make = function(count)
    local starts = list_of(50000, function(i) return 10 * 2 ^ 24 + i * 512 end)
    local function text_of(number)
      local function part(place) return math.floor(number / 256 ^ place) % 256 end
      return ("%d.%d.%d.%d"):format(part(3), part(2), part(1), part(0))
    end
    local envs = list_of(count, function(i) return { x = text_of(starts[1] + scattered(i)) } end)
    return listed(list_of(#starts, function(i) return text_of(starts[i]) .. "/24" end), "network", envs),
      summing(envs, function(env)
        local a, b, c, d = env.x:match("^(%d+)%.(%d+)%.(%d+)%.(%d+)$")
        local address, low, high = ((a * 256 + b) * 256 + c) * 256 + d, 1, #starts
        while low < high do
          local middle = high - math.floor((high - low) / 2)
          if starts[middle] <= address then low = middle else high = middle - 1 end
        end
        return address < starts[low] + 256
      end)
  end },
  { name = "phrases", beside = "a Lua loop over 1,000 phrases", make = function(count)
    local phrases = list_of(1000, function(i) return "shop " .. i * 3 end)
    local padded = list_of(#phrases, function(i) return " " .. phrases[i] .. " " end)
    local envs = list_of(count, function(i) return { x = ("Your order from Shop %d is on its way"):format(i) } end)
    return listed(phrases, "phrase", envs), summing(envs, function(env)
      local text = " " .. env.x:lower() .. " "
      for i = 1, #padded do
        if text:find(padded[i], 1, true) then return true end
      end
    end)
  end },
}

return tables
