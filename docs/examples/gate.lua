-- A request gate, shared by nginx_gate.lua and haproxy_gate.lua. docs/hosts.md tells how to run them.
-- ~REQ::…~ is the request. ~KEY::field~ is a field of the caller's API key, from the Redis hash "key:<API key>".
local expr = require("expr")

local gate = {}

-- The first rule that holds decides. Redis is asked only when a ~KEY::…~ tag is reached, and once for each field.
local rules = assert(expr.rules({
  -- A server behind the gate might read such a path as another one.
  { status = 400, when = 'contains("~REQ::path~", "..") | contains("~REQ::path~", "%")' },
  { status = 200, when = 'starts_with("~REQ::path~", "/public/") & one_of("~REQ::method~", "GET", "HEAD")' },
  { status = 401, when = '"~REQ::key~" = ""' },
  { status = 403, when = '"~KEY::state~" = "suspended"' },
  { status = 200, when = [[starts_with("~REQ::path~", "/admin/")
      & in_network("~REQ::address~", "127.0.0.1", "10.0.0.0/8", "fd00::/8") & "~KEY::role~" = "staff"]] },
  { status = 200, when = 'starts_with("~REQ::path~", "/api/") & one_of("~KEY::role~", "staff", "customer")' },
}, { library = true, name = "gate" }))

-- Gives "" for a field that is not there. Each call on the socket yields to the host, which serves others meanwhile.
local function read_field(socket, redis, hash, field)
  assert(socket:connect(redis.address, redis.port))
  assert(socket:send(("*3\r\n$4\r\nHGET\r\n$%d\r\n%s\r\n$%d\r\n%s\r\n"):format(#hash, hash, #field, field)))
  local reply = assert(socket:receive("*l"))
  if reply == "$-1" then return "" end
  local length = tonumber(reply:match("^%$(%d+)$") or error("Redis answered " .. reply, 0))
  local value = assert(socket:receive(length + 2))
  -- HAProxy gives what it has when the connection closes early.
  assert(#value == length + 2, "Redis's answer was cut short")
  return value:sub(1, length)
end

---@param request { method: string, path: string, address: string, key: string } `key` is "" if there is none.
---@param redis { address: string, port: integer, new_socket: function }
---@return integer status 200 lets the request through.
---@return string? fault What to log, when the status is 503.
function gate.decide(request, redis)
  local function ask_redis(field)
    local socket = redis.new_socket()
    local succeeded, outcome = pcall(read_field, socket, redis, "key:" .. request.key, field)
    socket:close()
    return succeeded and outcome or error(outcome, 0)
  end

  local rule, errors = rules:first({ REQ = request, KEY = ask_redis })
  -- `first` passes over a rule that fails, and that rule might have refused the request.
  if errors then return 503, ("rule %d: %s"):format(errors[1].rule, errors[1].message) end
  return rule and rule.status or 403
end

return gate
