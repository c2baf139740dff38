-- A request gate, shared by nginx_gate.lua and haproxy_gate.lua. docs/hosts.md tells how to run them.
-- The rules are in a book. Its `account` is the Redis hash "key:<API key>".
local expr = require("expr")

local gate = {}

local book

---Puts a book in force if it loads and passes its own tests. Otherwise the one before it stays.
---@param path string
---@return boolean ok, string? fault
function gate.load(path)
  local new, err = expr.load_book(path)
  if new then err = select(2, new:get("status")) or new:run_tests().failures[1] end
  if err then return false, tostring(err) end
  book = new
  return true
end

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

---@param request { method: string, path: string, address: string, api_key: string } `api_key` is "" if there is none.
---@param redis { address: string, port: integer, new_socket: function }
---@return integer status 200 lets the request through.
---@return string? fault What to log, when the status is 503.
function gate.decide(request, redis)
  local function ask_redis(_, field)
    local socket = redis.new_socket()
    local succeeded, outcome = pcall(read_field, socket, redis, "key:" .. request.api_key, field)
    socket:close()
    return succeeded and outcome or error(outcome, 0)
  end

  local env = setmetatable({ account = setmetatable({}, { __index = ask_redis }) }, { __index = request })
  local status, err = book:eval("status", env)
  if err then return 503, ("%s:%d: %s"):format(err.file, err.line, err.message) end
  return status
end

return gate
