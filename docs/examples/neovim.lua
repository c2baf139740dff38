-- `:Keep RULE` keeps the lines for which the rule holds:  :Keep row = 1 Or contains(lower(line), "error")
-- luacheck: read globals vim
local expr = require("expr")

local function keep(source)
  local options = { dialect = "itp", library = true, types = { line = "string", row = "integer" }, name = "Keep" }
  local rule, err = expr.compile(source, options)
  if not rule then return err end
  local kept = {}
  for row, line in ipairs(vim.api.nvim_buf_get_lines(0, 0, -1, true)) do
    local holds, fault = rule:test({ line = line, row = row })
    if fault then return fault end
    if holds then kept[#kept + 1] = line end
  end
  vim.api.nvim_buf_set_lines(0, 0, -1, true, kept)
end

vim.api.nvim_create_user_command("Keep", function(command)
  local err = keep(command.args)
  if err then vim.notify(tostring(err), vim.log.levels.WARN) end
end, { nargs = 1 })
