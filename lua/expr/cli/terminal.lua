-- Where answers and problems are written, and how a line is read.
local refuse = require("expr.cli.arguments").refuse
local versions = require("expr.versions")

local terminal = {}

---@param descriptor 0|2
---@return boolean
function terminal.is_attached(descriptor)
  return versions.succeeds("test -t " .. descriptor)
end

---Writes to standard output at once. If that fails the command does, or `lua-expr ... > new && mv new old` would lose
---a file.
---@param text string
function terminal.write(text)
  local ok, why = io.stdout:write(text)
  if ok then ok, why = io.stdout:flush() end
  if not ok then refuse("cannot write to standard output: %s", why) end
end

---@param text string
function terminal.print(text) terminal.write(text .. "\n") end

---@type boolean?
local has_colour

---@param report string
---@param severity ("error"|"warning")?
function terminal.report(report, severity)
  if has_colour == nil then
    has_colour = (os.getenv("NO_COLOR") or "") == "" and os.getenv("TERM") ~= "dumb" and terminal.is_attached(2)
  end
  if has_colour then
    local colour = severity == "warning" and "\27[1;33m" or "\27[1;31m"
    report = report:gsub("^[^\n]*", "\27[1m%0\27[0m"):gsub("%^~*$", colour .. "%0\27[0m")
  end
  io.stderr:write(report, "\n")
end

---A function that shows a prompt and reads a line: with editing, if the `readline` rock is there.
---@return fun(prompt: string): string?
function terminal.line_reader()
  local found, readline = pcall(require, "readline")
  if found then
    readline.set_options({ histfile = "", completion = false })
    return readline.readline
  end
  return function(prompt)
    io.stdout:write(prompt)
    io.stdout:flush()
    return io.stdin:read("*l")
  end
end

return terminal
