-- Each option is described once, in csrc/binding/options.c. The manual and the annotations must say the same.
local core = require("expr.core")
local expr = require("expr")
local versions = require("expr.versions")

local function part_of(path, pattern)
  local file = assert(io.open(path))
  local text = file:read("*a")
  file:close()
  return assert(text:match(pattern))
end

local function lines_for(line_for)
  local lines = {}
  for i, option in ipairs(core.options) do lines[i] = line_for(option) end
  return table.concat(lines, "\n")
end

describe("the options", function()
  it("are the manual's table, but for its links", function()
    local rows = part_of("docs/api.md", "| Option | Default | Meaning |\n[^\n]*\n(.-)\n\n"):gsub("%[(.-)%]%b()", "%1")
    assert.equal(lines_for(function(option)
      local default = option.default and "`" .. option.default .. "`" or "none"
      return ("| `%s` | %s | %s |"):format(option.name, default, option.help)
    end), rows)
  end)

  it("are the annotations' fields", function()
    assert.equal(lines_for(function(option)
      return ("---@field %s? %s %s"):format(option.name, option.type, option.help)
    end), part_of("lua/expr/init.lua", "@class expr.Options\n(.-)\n\n"))
  end)

  it("change nothing when they are given their defaults", function()
    local defaults = {}
    for _, option in ipairs(core.options) do
      if option.default then defaults[option.name] = versions.load_text("return " .. option.default, "", {})() end
    end
    for _, source in ipairs({ '"~A::b~" + "c"', "2147483647 + 1", "x", "upper(1)", "~A::n~ * 2", "~A::none~" }) do
      local env = { A = { b = "b", n = "1 + 2" }, x = 1 }
      local value, err = expr.eval(source, env)
      local same_value, same_err = expr.eval(source, env, defaults)
      assert.same({ value, tostring(err) }, { same_value, tostring(same_err) })
    end
  end)

  it("let a host function have a line of help", function()
    assert.equal(2, expr.eval('len("ab")', {}, { functions = { len = { string.len, help = "Counts bytes." } } }))
    assert.error_matches(function() expr.compile("1", { functions = { len = { string.len, help = 1 } } }) end,
      "the help of 'len' must be a string")
  end)
end)
