-- The differences between Luas that Lua code must make up for. The C half is csrc/binding/versions.h.
-- luacheck: std max
---@diagnostic disable: deprecated, undefined-global
local versions = {}

versions.has_integers = math.type ~= nil

---Whether the value is a float, as every number is before Lua 5.3.
---@param value any
---@return boolean
function versions.is_float(value)
  return type(value) == "number" and (not math.type or math.type(value) == "float")
end

---In Lua 5.1 and LuaJIT, a call from C cannot yield. So in a coroutine the core returns a request for the call, with
---its whole stack; the call is made here, and the core is resumed with that stack.
---@param core table The module `expr.core`, whose functions are wrapped in place.
function versions.let_callbacks_yield(core)
  if _VERSION ~= "Lua 5.1" then return end
  local request, pcall, select = core.call_request, pcall, select
  local serve

  local function finish(first, ...)
    if first == request then return serve(...) end
    return first, ...
  end

  local resume = core.resume
  function serve(place, ...)
    local succeeded, outcome = pcall(select(place, ...))
    return finish(resume(succeeded, outcome, ...))
  end

  -- The core looks for the name `wrapped`, to tell a bad argument from the caller's side.
  local function wrap(functions, names)
    for name in names:gmatch("%S+") do
      local wrapped = functions[name]
      functions[name] = function(...) return finish(wrapped(...)) end
    end
  end
  wrap(core, "audit eval expand trace")
  wrap(core.program_metatable, "__call")
  wrap(core.program_metatable.__index, "eval test text bind filter map")
  wrap(core.rules_metatable.__index, "first all")
end

---Compiles source text, and never bytecode, with a table for its globals.
---@param text string
---@param name string
---@param globals table
---@return function?, string?
function versions.load_text(text, name, globals)
  if not setfenv or jit then return load(text, name, "t", globals) end
  if text:byte() == 27 then return nil, "attempt to load a binary chunk" end
  local chunk, problem = loadstring(text, name)
  return chunk and setfenv(chunk, globals), problem
end

---Runs a chunk as `pcall` does, but raises `complaint` in it after so many instructions.
---@param chunk function
---@param instructions integer
---@param complaint string
---@return boolean, any
function versions.run_bounded(chunk, instructions, complaint)
  -- LuaJIT calls no hook from compiled code, and has one hook for all coroutines.
  if jit then jit.off(chunk, true) end
  local thread = coroutine.create(chunk)
  debug.sethook(thread, function() error(complaint, 0) end, "", instructions)
  local ok, outcome = coroutine.resume(thread)
  debug.sethook(thread)
  return ok, outcome
end

---Whether a shell command succeeds.
---@param command string
---@return boolean
function versions.succeeds(command)
  local outcome = os.execute(command)
  return outcome == true or outcome == 0
end

return versions
