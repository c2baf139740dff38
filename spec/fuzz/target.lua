-- Gives the function that takes one input from the fuzzer, and raises an error if a property does not hold of it.
-- A target is a dialect, "template", or a file in readers/, which gives:
--   try(data)  that function
--   seeds()    a list of first inputs
--   words      a list of texts for the fuzzer's dictionary
local target = os.getenv("EXPR_FUZZ") or "autostore"
local reader = io.open("spec/fuzz/readers/" .. target .. ".lua")
if reader then
  reader:close()
  return require("spec.fuzz.readers." .. target).try
end

local input = require("spec.fuzz.input")
local properties = require("spec.fuzz.properties")

local choices = properties[target] or properties.expression

-- Young garbage is then freed within a few runs, which is quick, and shows AddressSanitizer a stale pointer sooner.
local is_generational = _VERSION >= "Lua 5.4" and collectgarbage("generational")

local FINISHED = {}

local resume = coroutine.wrap(function(property, case)
  while true do
    local holds, why = pcall(property, case)
    if not holds then error(tostring(why), 0) end
    property, case = coroutine.yield(FINISHED)
  end
end)

return function(data)
  local case = input.read(data, target)
  if not case then return end
  if resume(choices[data:byte(input.PROPERTY) % #choices + 1], case) == FINISHED then return end
  -- A callback has yielded. Whatever the paused evaluation has not anchored is now freed.
  if is_generational then collectgarbage("step") end
  repeat until resume() == FINISHED
end
