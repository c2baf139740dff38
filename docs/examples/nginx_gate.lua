-- Puts gate.lua in front of an nginx location; see nginx.conf.
-- luacheck: read globals ngx
local gate = require("gate")

local function new_socket()
  local socket = ngx.socket.tcp()
  socket:settimeout(2000)
  return socket
end

return function(redis_address, redis_port)
  local status, fault = gate.decide({
    method = ngx.req.get_method(),
    path = ngx.var.request_uri:match("^[^?]*"),
    address = ngx.var.remote_addr,
    key = ngx.var.http_x_api_key or "",
  }, { address = redis_address, port = redis_port, new_socket = new_socket })
  if fault then ngx.log(ngx.ERR, "gate: ", fault) end
  if status ~= 200 then return ngx.exit(status) end
end
