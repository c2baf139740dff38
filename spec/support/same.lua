-- Whether two results are the same: by content, with integers and floats kept apart.
local lua = require("spec.support.lua")

local function same(a, b)
  if rawequal(a, b) then return lua.number_kind(a) == lua.number_kind(b) end
  if type(a) ~= "table" or type(b) ~= "table" then return false end
  for key, value in pairs(a) do
    if not same(value, b[key]) then return false end
  end
  for key in pairs(b) do
    if a[key] == nil then return false end
  end
  return true
end

return same
