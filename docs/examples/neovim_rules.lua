-- Help with .rules files in Neovim 0.7 or later. Copy this file into ~/.config/nvim/plugin/.
-- luacheck: globals vim

-- If your books call the host's functions, add: "--options", "/path/to/options.lua"
local COMMAND = { "lua-expr", "--lsp" }

-- One server does for all books. Neovim 0.7 has only start_client.
local client
local function attach(buffer)
  if not (client and vim.lsp.get_client_by_id(client)) then
    client = (vim.lsp.start or vim.lsp.start_client)({ name = "expr", cmd = COMMAND })
  end
  if client then vim.lsp.buf_attach_client(buffer, client) end
end

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
  pattern = "*.rules",
  callback = function(event)
    -- Other programs have .rules files too, and Neovim would take a book for one of theirs.
    vim.bo.filetype, vim.bo.commentstring, vim.bo.omnifunc = "expr", "# %s", "v:lua.vim.lsp.omnifunc"
    attach(event.buf)
    local function map(keys, action) vim.keymap.set("n", keys, function() action() end, { buffer = event.buf }) end
    map("K", vim.lsp.buf.hover)
    map("gd", vim.lsp.buf.definition)
    map("gQ", vim.lsp.buf.format or vim.lsp.buf.formatting)
    map("gl", vim.diagnostic.open_float)
  end,
})
