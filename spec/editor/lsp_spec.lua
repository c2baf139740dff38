local client = require("spec.editor.client")
local colours = require("expr.lsp.colours")
local expr = require("expr")
local json = require("expr.json")
local shell = require("spec.support.shell")

local ask, notice, open, request = client.ask, client.notice, client.open, client.request

local URI, ITP = "untitled:a.rules", "[book]\ndialect = itp\n"
local START, STOP = request("start", "initialize"), request("stop", "shutdown") .. notice("exit")

-- Runs the command with a pipe for its input. Answers are found by their ids, and `shown` has each list of diagnostics
-- that a file was sent.
local function run(input, flags)
  local session = { answers = {}, shown = {} }
  shell.with_file(input, function(path)
    local output, complaints, status = shell.run(("cat %s | lua-expr --lsp %s"):format(path, flags or ""))
    assert.equal("", complaints)
    session.messages, session.status = client.messages(output), status
  end)
  for _, message in ipairs(session.messages) do
    if message.method == "textDocument/publishDiagnostics" then
      session.shown[message.params.uri] = session.shown[message.params.uri] or {}
      table.insert(session.shown[message.params.uri], message.params.diagnostics)
    elseif not message.method then
      session.answers[message.id] = message.error and message.error.code or message.result
    end
  end
  return session
end

local function talk(...)
  local session = run(START .. table.concat({ ... }) .. STOP)
  assert.equal(0, session.status)
  return session
end

local function range(line, first, after)
  return { start = { line = line, character = first }, ["end"] = { line = line, character = after } }
end

local function change(uri, ...)
  return notice("textDocument/didChange", { textDocument = { uri = uri, version = 2 }, contentChanges = { ... } })
end

local function ranges_of(diagnostics)
  local ranges = {}
  for i, diagnostic in ipairs(diagnostics) do ranges[i] = diagnostic.range end
  return ranges
end

describe("the language server", function()
  it("shows problems as they are typed, also after a syntax error", function()
    local shown = talk(
      open(URI, ITP .. '[inputs]\nsize = integer\n[define]\na = 1 + * 2\nstray\nb = sise\n'),
      change(URI, { range = range(5, 8, 10), text = "" }, { range = range(6, 0, 0), text = "# " }),
      change(URI, { text = ITP })
    ).shown[URI]
    assert.same({ range(5, 8, 9), range(6, 0, 5), range(7, 4, 8) }, ranges_of(shown[1]))
    assert.equal(1, #shown[2])
    assert.same({ 1, "name" }, { shown[2][1].severity, shown[2][1].code })
    assert.matches("did you mean 'size'", shown[2][1].message)
    assert.same({}, shown[3])
  end)

  for encoding, column in pairs({ ["utf-8"] = 16, ["utf-16"] = 12, ["utf-32"] = 11 }) do
    for name, line_end in pairs({ LF = "\n", CRLF = "\r\n", CR = "\r" }) do
      it(("counts in %s, with %s"):format(encoding, name), function()
        local text = (ITP .. '[define]\nb = "b"\nä = "é😀" + b + $\n'):gsub("\n", line_end)
        local offered = encoding ~= "utf-16" and { capabilities = { general = { positionEncodings = { encoding } } } }
        local session = run(request(1, "initialize", offered or nil) .. open(URI, text)
          .. ask(2, "hover", URI, 4, column) .. ask(3, "definition", URI, 4, column)
          .. change(URI, { range = range(4, column + 4, column + 5), text = "b" }))
        assert.equal(encoding, session.answers[1].capabilities.positionEncoding)
        assert.same({ range(4, column + 4, column + 5) }, ranges_of(session.shown[URI][1]))
        assert.same({ contents = { kind = "plaintext", value = "b: string" }, range = range(4, column, column + 1) },
          session.answers[2])
        assert.same({ uri = URI, range = range(3, 0, 1) }, session.answers[3])
        assert.same({}, session.shown[URI][2])
      end)
    end
  end

  it("completes a tag that is half typed", function()
    local text = '[inputs]\n# Its sort.\nACC::Type = string\n[define]\nx = "😀~ty'
    assert.same({ isIncomplete = true, items = { {
      label = "~ACC::Type~", kind = 5, detail = "string", documentation = "Its sort.", filterText = "~tyACC::Type",
      sortText = "0001", textEdit = { range = range(4, 7, 10), newText = "~ACC::Type~" },
    } } }, talk(open(URI, text), ask(1, "completion", URI, 4, 99)).answers[1])
  end)

  it("has the help of the host's functions, in Markdown for an editor that takes it", function()
    shell.with_file('return { functions = { vat = { print, returns = "integer", help = "The tax." } } }', function(path)
      local capabilities = { textDocument = { hover = { contentFormat = { "markdown" } } } }
      local session = run(request(1, "initialize", { capabilities = capabilities }) .. open(URI, "[define]\nx = vat(1)")
        .. ask(2, "hover", URI, 1, 5), "--options " .. path)
      assert.same({ {} }, session.shown[URI])
      assert.equal("```\nvat(...): integer\n```\n\nThe tax.", session.answers[2].contents.value)
    end)
  end)

  it("colours each line of a token by itself", function()
    local lines = { "[book]", "dialect = itp", "# 😀", "[define]", 'f(n): string = "😀" + /* a', "  b */ text(n)",
      "t: path = /~A::x~{{ f(1) }}" }
    local session = run(request(1, "initialize", { capabilities = { general = { positionEncodings = { "utf-8" } } } })
      .. open(URI, table.concat(lines, "\r\n")) .. ask(2, "semanticTokens/full", URI))
    local data, line, start, seen = session.answers[2].data, 1, 0, {}
    for i = 1, #data, 5 do
      line, start = line + data[i], data[i + 1] + (data[i] == 0 and start or 0)
      seen[#seen + 1] = colours.TYPES[data[i + 3] + 1] .. " " .. lines[line]:sub(start + 1, start + data[i + 2])
    end
    assert.same({ "keyword book", "keyword dialect", "string itp", "comment # 😀", "keyword define", "function f(n)",
      "type string", 'string "😀"', "operator +", "comment /* a", "comment b */", "function text", "parameter n",
      "variable t", "type path", "string /", "macro ~A::x~", "function f", "number 1" }, seen)
  end)

  it("formats only the lines that change, and nothing of a broken book", function()
    local answers = talk(
      open(URI, "[define]\r\n# ä\r\nx=1\r\n  +2\r\ny = 3\r\n"), ask(1, "formatting", URI),
      change(URI, { text = "[define]\n" }), ask(2, "formatting", URI),
      change(URI, { text = "[define]\nx=1+" }), ask(3, "formatting", URI)
    ).answers
    local lines = { start = { line = 2, character = 0 }, ["end"] = { line = 4, character = 0 } }
    assert.same({ { range = lines, newText = "x = 1 + 2\r\n" } }, answers[1])
    assert.same({ {}, expr.null }, { answers[2], answers[3] })
  end)
end)

describe("the language server, with a table", function()
  local TEXT = '[table t]\nfile = ./größe 1.csv\ngive price: number = Price\n'
  local folder, book, sheet

  setup(function()
    folder = shell.run("mktemp -d"):gsub("\n", "")
    book, sheet = "file://" .. folder .. "/a.rules", "file://" .. folder .. "/gr%C3%B6%C3%9Fe%201.csv"
    local file = assert(io.open(folder .. "/größe 1.csv", "wb"))
    file:write("\239\187\191Name,Price\r\nä😀,many\r\n")
    file:close()
  end)
  teardown(function() shell.run("rm -r " .. folder) end)

  it("shows a bad cell in its file, and at the line that names the file", function()
    local session = talk(open(book, TEXT), ask(1, "definition", book, 1, 10),
      notice("textDocument/didClose", { textDocument = { uri = book } }))
    assert.same({ range(1, 4, 8) }, ranges_of(session.shown[sheet][1]))
    assert.same({ range(1, 7, 20) }, ranges_of(session.shown[book][1]))
    assert.matches("^größe 1.csv:2: row 2, column 'Price'", (session.shown[book][1][1].message:gsub("^%./", "")))
    assert.equal(sheet, session.answers[1].uri)
    assert.same({ {}, {} }, { session.shown[book][2], session.shown[sheet][2] })
  end)

  it("goes by the editor's text of the file while that is open", function()
    local shown = talk(open(book, TEXT), open(sheet, "Price\n1\n"),
      notice("textDocument/didClose", { textDocument = { uri = sheet } })).shown[book]
    assert.same({ 1, 0, 1 }, { #shown[1], #shown[2], #shown[3] })
  end)

  it("reads a file again when the editor says that it has changed", function()
    local new = "file://" .. folder .. "/new.csv"
    local watching = { workspace = { didChangeWatchedFiles = { dynamicRegistration = true } } }
    local before = request(1, "initialize", { capabilities = watching }) .. notice("initialized")
      .. open(book, "[table t]\nfile = new.csv\ngive p = P")
    local after = notice("workspace/didChangeWatchedFiles", { changes = { { uri = new, type = 1 } } })
    shell.with_file(before, function(first)
      shell.with_file(after, function(last)
        local messages = client.messages(shell.run(([[out=%s/out
          { cat %s; for _ in {1..400}; do grep -qs publishDiagnostics $out && break; sleep 0.05; done
            printf 'P\n1\n' >%s/new.csv; cat %s; } | lua-expr --lsp >$out
          cat $out]]):format(folder, first, folder, last)))
        assert.equal("client/registerCapability", messages[2].method)
        assert.matches("cannot read 'new.csv'", messages[3].params.diagnostics[1].message)
        assert.same({}, messages[4].params.diagnostics)
      end)
    end)
  end)

  it("says why a book that has never been saved has no files", function()
    assert.matches("until it is saved", talk(open(URI, TEXT)).shown[URI][1][1].message)
  end)
end)

describe("the language server's life", function()
  it("answers nothing before initialize or after shutdown", function()
    local session = run(ask(1, "hover", URI, 0, 0) .. open(URI, "x") .. START .. request(2, "initialize")
      .. request(3, "shutdown") .. ask(4, "hover", URI, 0, 0) .. notice("exit") .. request(5, "shutdown"))
    assert.same({ -32002, -32600, expr.null, -32600 }, { session.answers[1], session.answers[2], session.answers[3],
      session.answers[4], session.answers[5] })
    assert.same({ {}, 0 }, { session.shown, session.status })
  end)

  it("fails if it is ended with no shutdown", function()
    for _, input in ipairs({ "", START .. notice("exit"), START .. "Content-Length: 9\r\n\r\n{" }) do
      assert.equal(1, run(input).status)
    end
  end)

  for name, case in pairs({
    ["what is no JSON"] = { client.frame("{ä"), -32700 },
    ["an empty message"] = { client.frame(""), -32700 },
    ["nesting without end"] = { client.frame(("["):rep(100000)), -32700 },
    ["a length that is too short"] = { 'Content-Length: 3\r\n\r\n{"id":1}', -32700 },
    ["a length past all reason"] = { "Content-Length: " .. ("9"):rep(30) .. "\r\n\r\n{}", -32700 },
    ["no length"] = { "Content-Length: -1\r\nhello\0\255\r\n\r\n{}" },
    ["a number"] = { client.frame("7"), -32600 },
    ["false"] = { client.frame("false"), -32600 },
    ["a batch"] = { client.frame("[]"), -32600 },
    ["an odd id"] = { client.frame('{"id":{},"method":"shutdown"}'), -32600 },
    ["an odd method"] = { client.frame('{"id":1,"method":7}'), -32600 },
    ["an answer to no question"] = { client.frame('{"id":1,"result":null}') },
    ["an unknown request"] = { request(1, "textDocument/rename"), -32601 },
    ["an unknown notification"] = { notice("$/cancelRequest", { id = 1 }) },
    ["no parameters"] = { request(1, "textDocument/hover", expr.null), -32602 },
    ["a position before the text"] = { ask(1, "hover", URI, -1, 0.5), -32602 },
    ["a position far after it"] = { ask(1, "completion", URI, 1e300, 2 ^ 53) },
    ["a file that is not open"] = { ask(1, "hover", "file:///", 0, 0) .. change("x", { text = "" }) },
    ["a change with no text"] = { change(URI, { range = range(0, 0, 1) }) },
    ["bytes that are no UTF-8"] = { (open("b", "[define]\nx = ?"):gsub("%?", "\255")) .. ask(1, "hover", "b", 1, 0) },
  }) do
    it("goes on after " .. name, function()
      local session = talk(open(URI, "[define]\nx = 1"), case[1], ask("then", "hover", URI, 1, 0))
      local codes = {}
      for _, message in ipairs(session.messages) do codes[#codes + 1] = message.error and message.error.code end
      assert.same({ case[2] }, codes)
      assert.equal("x: integer", session.answers["then"].contents.value)
    end)
  end

  it("takes half a character as one column", function()
    local text = json.verbatim([["[define]\nx = \"\ud83d\ud83d\ude00\\\\ud800\" + $"]])
    assert.same({ range(1, 19, 20) }, ranges_of(talk(open(URI, text)).shown[URI][1]))
  end)
end)
