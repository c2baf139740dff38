-- Makes one spec for each dialect in this build, and gives the function its name.
local expr = require("expr")
local it = require("busted").it

return function(title, test)
  for _, dialect in ipairs(expr.dialects) do
    it(("%s, in %s"):format(title, dialect), function() test(dialect) end)
  end
end
