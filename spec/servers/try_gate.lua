-- try_gate.lua HOST PORT REDIS_PORT BOOK  sends requests to the gate of docs/examples/, and plays its Redis.
-- One program does both, so it knows what the gate asks, and chooses when and how to answer.
-- BOOK is a copy that the host reloads, or "" if it does not.
local socket = require("socket")

local host, port, redis_port, book = arg[1], tonumber(arg[2]), tonumber(arg[3]), arg[4]
local LOOPBACK, PATIENCE_SECONDS, AT_ONCE, RELOAD_SECONDS = "127.0.0.1", 10, 20, 2
local HASHES = {
  ["key:ana"] = { role = "staff" },
  ["key:li"] = { role = "customer" },
  ["key:max"] = { role = "staff", state = "suspended" },
}

local redis = assert(socket.bind(LOOPBACK, redis_port, 2 * AT_ONCE))
redis:settimeout(PATIENCE_SECONDS)

local checks = 0
local function expect(wanted, found, what)
  if found ~= wanted then error(("%s: expected %s, found %s"):format(what, wanted, tostring(found)), 2) end
  checks = checks + 1
end

local function wait_for_host()
  for _ = 1, PATIENCE_SECONDS * 10 do
    local probe = socket.connect(LOOPBACK, port)
    if probe then return probe:close() end
    socket.sleep(0.1)
  end
  error(host .. " did not start")
end

local function send(line, key, from)
  local client = assert(socket.connect(LOOPBACK, port, from or LOOPBACK, 0))
  client:settimeout(PATIENCE_SECONDS)
  assert(client:send(line .. " HTTP/1.0\r\n" .. (key and "X-Api-Key: " .. key .. "\r\n" or "") .. "\r\n"))
  return client
end

local function status_of(client)
  local response = assert(client:receive("*a"))
  client:close()
  local status = tonumber(response:match("^HTTP/1%.%d (%d+)"))
  assert((status == 200) == (response:find("welcome\n$") ~= nil), "the page must come with 200, and only then")
  return status
end

local function next_question()
  local connection = assert(redis:accept())
  connection:settimeout(PATIENCE_SECONDS)
  local function word()
    local length = tonumber(assert(connection:receive("*l")):match("^%$(%d+)$"))
    return assert(connection:receive(length + 2)):sub(1, length)
  end
  assert(connection:receive("*l") == "*3" and word() == "HGET", "the gate must send HGET")
  local hash = word()
  return { connection = connection, hash = hash, field = word() }
end

local function answer(question, reply)
  local value = (HASHES[question.hash] or {})[question.field]
  assert(question.connection:send(reply or value and ("$%d\r\n%s\r\n"):format(#value, value) or "$-1\r\n"))
  question.connection:close()
end

-- Returns the status, and the fields that Redis was asked for. `replies` overrides its answers, by field.
local function exchange(client, replies)
  local fields = {}
  while not socket.select({ client, redis }, nil, PATIENCE_SECONDS)[client] do
    local question = next_question()
    fields[#fields + 1] = question.field
    answer(question, replies and replies[question.field])
  end
  return status_of(client), table.concat(fields, " ")
end

local function try_rules()
  for _, case in ipairs({
    { 200, "GET /public/prices?off=10%25", asks = "" },
    { 200, "GET /public/prices", key = "max", asks = "" },
    { 401, "POST /public/prices", asks = "" },
    { 400, "GET /public/../admin/users", asks = "" },
    { 400, "GET /public/%2e%2e/admin/users", asks = "" },
    { 401, "GET /api/orders", asks = "" },
    { 200, "POST /api/orders", key = "li", asks = "state role" },
    { 403, "GET /api/orders", key = "nobody", asks = "state role" },
    { 403, "GET /api/orders", key = 'ana" | "a, b', asks = "state role" },
    { 403, "GET /api/orders", key = "max", asks = "state" },
    { 200, "GET /admin/users", key = "ana", asks = "state role" },
    { 403, "GET /admin/users", key = "li", asks = "state role" },
    { 403, "GET /admin/users", key = "ana", from = "127.0.0.2", asks = "state" },
    { 403, "GET /elsewhere", key = "ana", asks = "state" },
  }) do
    local status, asked = exchange(send(case[2], case.key, case.from))
    expect(("%d [%s]"):format(case[1], case.asks), ("%d [%s]"):format(status, asked), case[2])
  end
end

-- No question is answered until every request has asked its own, which a resolver that blocked could not do.
local function try_overlapping_requests()
  local clients = {}
  for i = 1, AT_ONCE do
    HASHES["key:user" .. i] = { role = i % 2 == 0 and "staff" or "customer" }
    clients[i] = send("GET /admin/users", "user" .. i)
  end
  for _, field in ipairs({ "state", "role" }) do
    local questions = {}
    for i = 1, AT_ONCE do questions[i] = next_question() end
    expect(200, status_of(send("GET /public/prices")), "a request while the others wait")
    for i = AT_ONCE, 1, -1 do
      assert(questions[i].field == field, "each request must ask for " .. field)
      answer(questions[i])
    end
  end
  for i = 1, AT_ONCE do expect(i % 2 == 0 and 200 or 403, status_of(clients[i]), "overlapping request " .. i) end
end

-- The key is suspended, and a later rule would let it in if the failed one were passed over.
local function try_failing_redis()
  for what, reply in pairs({ error = "-LOADING not ready\r\n", nothing = "", ["half a value"] = "$9\r\nsusp" }) do
    expect(503, exchange(send("GET /api/orders", "max"), { state = reply }), "Redis answers with " .. what)
  end

  local client, unanswered = send("GET /api/orders", "max"), next_question()
  expect(503, exchange(client), "Redis is silent")
  unanswered.connection:close()
  expect(200, exchange(send("GET /api/orders", "li")), "Redis is well again")

  redis:close()
  expect(503, status_of(send("GET /api/orders", "ana")), "Redis is down")
  expect(200, status_of(send("GET /public/prices")), "a public page while Redis is down")
end

local function try_reloading()
  local file = assert(io.open(book, "rb"))
  local original = file:read("*a")
  file:close()
  local function status_after_saving(text)
    file = assert(io.open(book .. ".new", "wb"))
    assert(file:write(text))
    file:close()
    assert(os.rename(book .. ".new", book))
    socket.sleep(RELOAD_SECONDS * 1.5)
    return status_of(send("GET /free/prices"))
  end
  local opened = original:gsub('starts_with%(path, "/public/"%)', '(%0 OR starts_with(path, "/free/"))')
  expect(200, status_after_saving(opened), "a good book")
  expect(200, status_after_saving(original .. "[rule"), "a book that does not load")
  expect(200, status_after_saving((original:gsub("\nvalue = 400", "\nvalue = 200"))), "a book that fails its tests")
  expect(401, status_after_saving(original), "the first book again")
end

wait_for_host()
try_rules()
try_overlapping_requests()
try_failing_redis()
if book ~= "" then try_reloading() end
print(("hosts: %s passed %d checks, with %d requests waiting at once"):format(host, checks, AT_ONCE))
