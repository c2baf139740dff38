-- Checks that the C files in its arguments include only what the table of folders in docs/architecture.md allows.
local uses = {}
for line in io.lines("docs/architecture.md") do
  local folder, used = line:match("^| `csrc/([%w/]+)` |.*|(.*)|$")
  if folder then
    local listed = { [folder] = true }
    for name in used:gmatch("[%w/]+") do
      -- With each row below those that it uses, there can be no circle.
      assert(uses[name], ("docs/architecture.md: %s uses %s, which is not above it"):format(folder, name))
      for further in pairs(uses[name]) do listed[further] = true end
    end
    uses[folder] = listed
  end
end

---The row for a path under csrc/. A subfolder that has none goes by its parent's.
local function row_of(path)
  local folder = path:match("^(.*)/")
  return folder and (uses[folder] and folder or row_of(folder))
end

local is_clean = true
for _, file in ipairs(arg) do
  local own, number = assert(row_of(file:match("^csrc/(.*)")), file .. " is in no folder of docs/architecture.md"), 0
  for line in io.lines(file) do
    number = number + 1
    local header = line:match('^#include "(.*)"')
    local is_lua = line:find('^#include [<"]lua') or line:find('^#include [<"]lauxlib')
    if is_lua and not uses[own].binding or header and not uses[own][row_of(header)] then
      io.stderr:write(("%s:%d: csrc/%s may not %s\n"):format(file, number, own, line:sub(2)))
      is_clean = false
    end
  end
end
os.exit(is_clean and 0 or 1)
