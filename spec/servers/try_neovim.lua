-- Tries docs/examples/neovim.lua. Neovim runs this file, which quits it with success only at the end.
-- luacheck: globals vim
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

io.stdout:write("hosts: Neovim passed\n")
vim.cmd("quitall!")
