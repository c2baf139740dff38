-- Runs shell commands, in which `lua-expr` is the checkout's own, and $LUA is the Lua that runs the specs.
local lua = require("spec.support.lua")

local shell = {}

local function take(path)
  local file = assert(io.open(path, "rb"))
  local text = file:read("*a")
  file:close()
  os.remove(path)
  return text
end

-- Returns standard output, standard error and the exit status.
function shell.run(command)
  local out, err, status = os.tmpname(), os.tmpname(), os.tmpname()
  local script = "export LUA='%s'\nlua-expr() { $LUA lua/lua-expr \"$@\"; }\n( %s\n) >%s 2>%s </dev/null\necho $? >%s"
  local pipe = assert(io.popen("bash", "w"))
  pipe:write(script:format(lua.command, command, out, err, status))
  pipe:close()
  return take(out), take(err), tonumber(take(status))
end

-- Calls `use` with the path of a temporary file that holds `bytes`.
function shell.with_file(bytes, use)
  local path = os.tmpname()
  local file = assert(io.open(path, "wb"))
  file:write(bytes)
  file:close()
  local ok, problem = pcall(use, path)
  os.remove(path)
  if not ok then error(problem, 0) end
end

-- Calls `use` with a new folder that has these files. Its path ends with a slash.
function shell.with_folder(files, use)
  local folder = shell.run("mktemp -d"):gsub("\n", "/")
  for name, bytes in pairs(files) do
    if name:find("/") then shell.run(("mkdir -p '%s%s'"):format(folder, name:match(".*/"))) end
    local file = assert(io.open(folder .. name, "wb"))
    file:write(bytes)
    file:close()
  end
  local ok, problem = pcall(use, folder)
  shell.run(("rm -r '%s'"):format(folder))
  if not ok then error(problem, 0) end
end

-- Runs a shell command in such a folder, in which the checkout's own files can be seen too.
function shell.run_in(files, command)
  local printed, report, status
  shell.with_folder(files, function(folder)
    printed, report, status = shell.run(("ln -s \"$PWD\"/* '%s' && cd '%s' && %s"):format(folder, folder, command))
  end)
  return printed, report, status
end

return shell
