-- What the specs of books share.
local assert = require("luassert")
local expr = require("expr")

local support = { ITP = "[book]\ndialect = itp\n", NEON = "[book]\ndialect = neon\n" }

-- Each problem as "LINE severity: message".
function support.problems(text, options)
  local lines = {}
  for i, problem in ipairs(expr.check(text, setmetatable({ book = true }, { __index = options })).problems) do
    lines[i] = ("%d %s: %s"):format(problem.line, problem.severity, problem.message)
  end
  return lines
end

-- The book must have just this problem, and a load must fail with it.
function support.assert_refused(text, line, says, options)
  local book, err = expr.book(text, options)
  assert.is_nil(book)
  assert.matches(says, err.message, 1, true)
  assert.same({ ("%d error: %s"):format(line, err.message) }, support.problems(text, options))
end

return support
