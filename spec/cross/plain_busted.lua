-- Starts busted without the two C modules that it uses only for its clock and its colours.
package.loaded.system = { gettime = os.time, monotime = os.clock }
package.loaded.term = { isatty = function() return false end }

-- Lua 5.5 refuses an assignment to a loop's variable, and busted's own libraries have some. Such a file is loaded with
-- a copy of the variable in each loop. Ours are left as they are.
-- luacheck: read globals package.searchers package.searchpath
if _VERSION == "Lua 5.5" then
  table.insert(package.searchers, 2, function(name)
    local path = package.searchpath(name, package.path)
    if not path or not path:find("^/usr/share/") or loadfile(path) then return nil end
    local source = io.lines(path, "a")():gsub("%f[%w]for%s+([%w_]+)[^\n]-%sdo%f[%W]", "%0 local %1 = %1")
    return assert(load(source, "@" .. path)), path
  end)
end

require("busted.runner")({ standalone = false, output = "plainTerminal" })
