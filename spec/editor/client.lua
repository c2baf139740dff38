-- Messages for the language server, and what it writes back.
local json = require("expr.json")

local client = {}

function client.frame(body) return ("Content-Length: %d\r\n\r\n%s"):format(#body, body) end

function client.notice(method, params)
  return client.frame(json.encode({ jsonrpc = "2.0", method = method, params = params }))
end

function client.request(id, method, params)
  return client.frame(json.encode({ jsonrpc = "2.0", id = id, method = method, params = params }))
end

function client.open(uri, text)
  return client.notice("textDocument/didOpen", { textDocument = { uri = uri, version = 1, text = text } })
end

function client.ask(id, method, uri, line, character)
  local position = { line = line, character = character }
  return client.request(id, "textDocument/" .. method, { textDocument = { uri = uri }, position = line and position })
end

-- The output must be nothing but whole messages.
function client.messages(output)
  local messages, at = {}, 1
  while at <= #output do
    local length, start = output:match("^Content%-Length: (%d+)\r\n\r\n()", at)
    at = assert(start, "stray output") + tonumber(length)
    messages[#messages + 1] = assert(json.decode(output:sub(start, at - 1)))
  end
  return messages
end

return client
