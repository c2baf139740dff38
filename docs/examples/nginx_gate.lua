-- Puts gate.lua in front of an nginx location; see nginx.conf.
-- luacheck: read globals ngx
local gate = require("gate")

local nginx_gate = {}

local RELOAD_SECONDS = 2

---@param path string
function nginx_gate.load(path) assert(gate.load(path)) end

---Loads the book anew every few seconds, with any files that it names. A bad one is logged once, and changes nothing.
---@param path string
function nginx_gate.keep_reloading(path)
  local last_fault
  assert(ngx.timer.every(RELOAD_SECONDS, function()
    local _, fault = gate.load(path)
    if fault and fault ~= last_fault then ngx.log(ngx.ERR, "gate: the old book stays in force: ", fault) end
    last_fault = fault
  end))
end

local function new_socket()
  local socket = ngx.socket.tcp()
  socket:settimeout(2000)
  return socket
end

function nginx_gate.guard(redis_address, redis_port)
  local status, fault = gate.decide({
    method = ngx.req.get_method(),
    path = ngx.var.request_uri:match("^[^?]*"),
    address = ngx.var.remote_addr,
    api_key = ngx.var.http_x_api_key or "",
  }, { address = redis_address, port = redis_port, new_socket = new_socket })
  if fault then ngx.log(ngx.ERR, "gate: ", fault) end
  if status ~= 200 then return ngx.exit(status) end
end

return nginx_gate
