-- For exceptions.c: each of these unwinds the module's C frames.
local expr = require("expr")

local ok, message = pcall(expr.compile, "1", { limits = { steps = 0 } })
assert(not ok and message:find("limits.steps", 1, true), message)

local _, err = expr.eval("~A::n~", { A = function() error("no answer") end })
assert(err.kind == "host", err.message)

local resume = coroutine.wrap(expr.eval)
resume("~A::n~ * 2", { A = function() return coroutine.yield() end })
assert(resume(21) == 42)
