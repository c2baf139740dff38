-- What the specs need that differs from one Lua to the next.
-- luacheck: std max
local versions = require("expr.versions")

local lua = { has_integers = versions.has_integers, load = versions.load_text, unpack = table.unpack or unpack }

-- The command that is running the specs. SPEC_LUA names another.
local first = 0
while arg and arg[first - 1] do first = first - 1 end
lua.command = os.getenv("SPEC_LUA") or arg and arg[first]

-- The ends of the 64-bit integers, or the nearest that this Lua holds.
lua.least_integer = math.mininteger or -2 ^ 63
lua.greatest_integer = math.maxinteger or 2 ^ 63 - 1024

-- "integer" or "float", or nil for what is no number. Without integers, the value alone tells.
lua.number_kind = math.type or function(value)
  if type(value) ~= "number" then return nil end
  return value % 1 == 0 and value >= -2 ^ 63 and value < 2 ^ 63 and "integer" or "float"
end

-- The number as an integer, or nil if it is none.
lua.to_integer = math.tointeger or function(number) return lua.number_kind(number) == "integer" and number or nil end

-- A userdata whose metatable has these fields; or where Lua code cannot make one, a table.
local function object(fields)
  if not newproxy then return setmetatable({}, fields) end
  local made = newproxy(true)
  for name, value in pairs(fields) do getmetatable(made)[name] = value end
  return made
end

-- Leaves garbage that calls `action` when it is collected.
function lua.on_collection(action) object({ __gc = action }) end

-- Before 5.4, a coroutine can only be dropped.
lua.close_coroutine = coroutine.close or function() return true end

-- Makes the collector as eager as it can be, and returns a function that undoes that.
function lua.hurry_collector()
  if _VERSION >= "Lua 5.4" then
    collectgarbage("incremental", 1, 1000, 1)
    return function() collectgarbage("incremental", 200, 100, 13) end
  end
  -- With less of a pause, these Luas go through the whole heap at every allocation.
  local pause, multiplier = collectgarbage("setpause", 100), collectgarbage("setstepmul", 1000)
  return function()
    collectgarbage("setpause", pause)
    collectgarbage("setstepmul", multiplier)
  end
end

-- LuaJIT's compiler allocates as it pleases. This rests it, and returns a function that wakes it.
function lua.rest_compiler()
  if not jit or not jit.status() then return function() end end
  jit.off()
  -- Code that has been compiled already can still set it going.
  jit.flush()
  return jit.on
end

return lua
