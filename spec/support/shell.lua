-- Runs shell commands, in which `lua-expr` is the checkout's own.
local shell = {}

local function take(path)
  local file = assert(io.open(path, "rb"))
  local text = file:read("a")
  file:close()
  os.remove(path)
  return text
end

-- Returns standard output, standard error and the exit status.
function shell.run(command)
  local out, err = os.tmpname(), os.tmpname()
  local script = "lua-expr() { lua5.4 lua/lua-expr \"$@\"; }\n{ %s\n} >%s 2>%s </dev/null"
  local pipe = assert(io.popen("bash", "w"))
  pipe:write(script:format(command, out, err))
  local _, _, status = pipe:close()
  return take(out), take(err), status
end

-- Calls `use` with the path of a temporary file that holds `bytes`.
function shell.with_file(bytes, use)
  local path = os.tmpname()
  assert(io.open(path, "wb")):write(bytes):close()
  local _ <close> = setmetatable({}, { __close = function() os.remove(path) end })
  use(path)
end

return shell
