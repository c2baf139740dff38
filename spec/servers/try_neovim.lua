-- Tries the two examples for Neovim. Neovim runs this file, which quits it with success only at the end.
-- luacheck: globals vim

-- ---- The module, inside Neovim

dofile("docs/examples/neovim.lua")

local LINES = { "log", "ERROR 1", "fine", "an error" }
local function expect(rule, wanted_lines, wanted_notice)
  local notice = ""
  vim.notify = function(message) notice = message end
  vim.api.nvim_buf_set_lines(0, 0, -1, true, LINES)
  vim.cmd("Keep " .. rule)
  local lines = vim.api.nvim_buf_get_lines(0, 0, -1, true)
  assert(vim.deep_equal(wanted_lines, lines), rule .. " left " .. vim.inspect(lines) .. notice)
  assert(notice:find(wanted_notice), rule .. " gave the notice: " .. notice)
end

expect('row = 1 Or contains(lower(line), "error")', { "log", "ERROR 1", "an error" }, "^$")
expect('starts_with(lien, "log")', LINES, "^Keep:1:13: .*did you mean 'line'")
expect("1 / (row - 3) > 0", LINES, "^Keep:1:.*zero")

-- ---- The language server, by the keys that a user presses

local folder = vim.fn.tempname()
vim.fn.mkdir(folder)
vim.fn.writefile({ "#!/bin/sh", ('exec luajit "%s/lua/lua-expr" "$@"'):format(vim.fn.getcwd()) }, folder .. "/lua-expr")
vim.fn.setfperm(folder .. "/lua-expr", "rwx------")
vim.env.PATH = folder .. ":" .. vim.env.PATH
vim.fn.writefile({ "Price", "many" }, folder .. "/prices.csv")
vim.fn.writefile({
  "[inputs]", "ACC::Type = string", "[table prices]", "file = prices.csv", "give price: integer = Price",
  "[define]", "# What it is.", 'sort="~ACC::Type~"', 'label = "é😀" + srot',
}, folder .. "/a.rules")

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "xt", false)
end

local function line(number) return vim.fn.getline(number) end

local function await(what, wanted, look)
  vim.wait(10000, function() return vim.deep_equal(wanted, look()) end, 20)
  assert(vim.deep_equal(wanted, look()), what .. " gave " .. vim.inspect(look()))
end

-- Neovim's own columns count bytes.
local function marked()
  local texts = {}
  for i, found in ipairs(vim.diagnostic.get(0)) do texts[i] = line(found.lnum + 1):sub(found.col + 1, found.end_col) end
  table.sort(texts)
  return texts
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), " ")
      return vim.trim((text:gsub("[^%w:.]+", " ")))
    end
  end
  return nil
end

dofile("docs/examples/neovim_rules.lua")
vim.cmd("silent edit! " .. folder .. "/a.rules")
assert(vim.bo.filetype == "expr", "the file type is " .. vim.bo.filetype)
await("opening", { "prices.csv", "srot" }, marked)
press("Ggl")
await("reading a problem", true, function() return (floating_text() or ""):find("did you mean sort") ~= nil end)

press("G$bcwsort<Esc>")
await("typing", { "prices.csv" }, marked)
vim.fn.writefile({ "Price", "12" }, folder .. "/prices.csv")
vim.cmd("silent write")
await("saving", {}, marked)

vim.cmd("silent only")
press("K")
await("hovering", "sort: string What it is.", floating_text)
press("gd")
await("going to the definition", { 8, 0 }, function() return vim.api.nvim_win_get_cursor(0) end)
press("gQ")
await("formatting", 'sort = "~ACC::Type~"', function() return line(10) end)

if vim.lsp.semantic_tokens then
  await("colouring", "variable", function()
    local tokens = vim.lsp.semantic_tokens.get_at_pos(0, 10, #line(11) - 1)
    return tokens and tokens[1] and tokens[1].type
  end)
end

-- Completions come later, and only while Neovim stays in insert mode. So they are caught where it would show them.
local offered
function vim.fn.complete(column, items) offered = line(11):sub(1, column - 1) .. (items[1] and items[1].word or "") end
vim.keymap.set("i", "<F2>", function() vim.wait(10000, function() return offered ~= nil end, 20) end)
press('GA + "~ACC::T<C-x><C-o><F2><Esc>')
await("completing", 'label = "é😀" + sort + "~ACC::Type~', function() return offered end)

local version = vim.version()
io.stdout:write(("hosts: Neovim %d.%d passed\n"):format(version.major, version.minor))
vim.cmd("quitall!")
