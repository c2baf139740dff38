-- As seed.lua, for a target in readers/: lua write_seeds.lua TARGET FOLDER
local reader, folder = require("spec.fuzz.readers." .. arg[1]), arg[2]

local function write(path, text)
  local file = assert(io.open(path, "wb"))
  assert(file:write(text))
  file:close()
end

for i, seed in ipairs(reader.seeds()) do write(("%s/seed-%d"):format(folder, i), seed) end

local function escape(byte) return ("\\x%02x"):format(byte:byte()) end
local entries = {}
for i, word in ipairs(reader.words) do entries[i] = '"' .. word:gsub("[^%w]", escape) .. '"\n' end
write(folder .. ".words", table.concat(entries))
