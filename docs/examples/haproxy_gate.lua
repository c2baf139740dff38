-- Offers gate.lua as the HAProxy action `lua.gate ADDRESS PORT`, which sets txn.gate to a status; see haproxy.cfg.
-- luacheck: read globals core
local gate = require("gate")

assert(gate.load("docs/examples/gate.rules"))

local function new_socket()
  local socket = core.tcp()
  socket:settimeout(2)
  return socket
end

core.register_action("gate", { "http-req" }, function(txn, redis_address, redis_port)
  local status, fault = gate.decide({
    method = txn.sf:method(),
    path = txn.sf:path(),
    address = txn.sf:src(),
    api_key = txn.sf:req_fhdr("x-api-key"),
  }, { address = redis_address, port = tonumber(redis_port), new_socket = new_socket })
  if fault then txn:Warning("gate: " .. fault) end
  txn:set_var("txn.gate", status)
end, 2)
