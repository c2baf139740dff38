-- Fuzzes the language server. An input is a book, which is asked about at some places, and after a \1 raw messages.
local book = require("spec.fuzz.readers.book")
local client = require("spec.editor.client")
local format = require("expr.editor.format")
local serve = require("expr.lsp").serve

local lsp = {}

local URI, INTERNAL_ERROR, PLACES = "untitled:a", -32603, 3
local OPTIONS = { limits = { steps = 5000, memory = 2 ^ 20 } }

local function output_for(input)
  local at, written = 1, {}
  local pipe = { flush = function() return true end }
  function pipe.read(_, count)
    at = at + count
    return at - count <= #input and input:sub(at - count, at - 1) or nil
  end
  function pipe.write(_, ...)
    written[#written + 1] = table.concat({ ... })
    return true
  end
  serve(OPTIONS, pipe, pipe)
  return table.concat(written)
end

function lsp.try(data)
  local text, raw = data:match("^([^\1]*)\1?(.*)$")
  local input = { client.request(0, "initialize"), client.open(URI, text), client.ask(1, "semanticTokens/full", URI) }
  local _, line_count = text:gsub("\n", "")
  for place = 1, PLACES do
    local line, character = #data * place % (line_count + 1), #data * place % 23
    input[#input + 1] = client.ask(2, "completion", URI, line, character)
    input[#input + 1] = client.ask(3, "hover", URI, line, character)
  end
  local messages = client.messages(output_for(table.concat(input) .. client.ask(4, "formatting", URI) .. raw))
  assert(messages[1].result.capabilities and messages[2].params.diagnostics, messages[2].params.message)
  for _, message in ipairs(messages) do
    assert(not message.error or message.error.code ~= INTERNAL_ERROR, message.error and message.error.message)
  end
  for _, number in ipairs(type(messages[3].result) == "table" and messages[3].result.data or {}) do
    assert(number >= 0, "colours are out of order")
  end
  local tidy = format.book(text, OPTIONS)
  assert(not tidy or format.book(tidy, OPTIONS) == tidy, "a second pass of format changes something")
end

function lsp.seeds()
  local seeds, position = {}, { line = 1, character = 2 }
  local change = { range = { start = position, ["end"] = position }, text = "ä" }
  for i, seed in ipairs(book.seeds()) do seeds[i] = seed:match("^[^\1]*") end
  seeds[#seeds + 1] = "[define]\nx = 1\1" .. client.ask(5, "definition", URI, 1, 0)
    .. client.notice("textDocument/didChange", { textDocument = { uri = URI }, contentChanges = { change } })
  return seeds
end

lsp.words = book.words

return lsp
