-- The differences between Luas that Lua code must make up for. The C half is csrc/binding/versions.h.
local versions = {}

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
  wrap(core, "eval expand trace")
  wrap(core.program_metatable, "__call")
  wrap(core.program_metatable.__index, "eval test text bind filter map")
  wrap(core.rules_metatable.__index, "first all")
end

---How many characters the text has; or bytes, if it is not UTF-8.
---@param text string
---@return integer
function versions.length(text)
  local utf8 = rawget(_G, "utf8")
  if utf8 then return utf8.len(text) or #text end
  local rest, count = text:gsub("[\194-\223][\128-\191]", "."):gsub("[\224-\239][\128-\191][\128-\191]", ".")
    :gsub("[\240-\244][\128-\191][\128-\191][\128-\191]", "."):gsub("[\128-\255]", "")
  return count == 0 and #rest or #text
end

return versions
