-- How the benchmarks take time and memory.
local lua = require("spec.support.lua")

local measure = { ROUNDS = 9 }

local LEAST_SECONDS = 0.05

-- The seconds that one call takes, over enough calls for the clock to tell.
function measure.time(work)
  collectgarbage()
  local start, calls = os.clock(), 0
  repeat
    work()
    calls = calls + 1
  until os.clock() - start >= LEAST_SECONDS
  return (os.clock() - start) / calls
end

-- The best of a few, for work that is slow.
function measure.least_time(work)
  return math.min(measure.time(work), measure.time(work), measure.time(work))
end

-- The best time of each, taken in turns, so that a busy moment falls on both.
function measure.race(first, second)
  local a, b = math.huge, math.huge
  for _ = 1, measure.ROUNDS do a, b = math.min(a, measure.time(first)), math.min(b, measure.time(second)) end
  return a, b
end

-- The bytes that a call allocates, those that its result keeps, and that result.
function measure.weigh(work)
  local wake_compiler = lua.rest_compiler()
  -- Lua shrinks its own stack and string table a step at each collection.
  for _ = 1, 8 do collectgarbage() end
  collectgarbage("stop")
  local before = collectgarbage("count")
  local result = work()
  local allocated = collectgarbage("count") - before
  collectgarbage("restart")
  collectgarbage()
  local kept = collectgarbage("count") - before
  wake_compiler()
  return allocated * 1024, kept * 1024, result
end

function measure.list_of(count, make)
  local list = {}
  for i = 1, count do list[i] = make(i) end
  return list
end

return measure
