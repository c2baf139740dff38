-- How loading a book grows with its size, and what asking it costs beside its program.
local expr = require("expr")

local function text_of(count, head, line)
  local lines = { head }
  for i = 1, count do lines[i + 1] = line:gsub("#", i):gsub("@", i - 1) end
  return table.concat(lines, "\n")
end

local SHAPES = {
  { "rules", "[decision route]", '[rule r#]\nwhen = "~A::t~" = "t#" & ~A::n~ < 50\nto: path = /f#/~A::s~.pdf' },
  { "names", "[define]\nv0 = ~A::n~", "v# = v@ + 1" },
  { "decisions", "", "[decision d#]\n[rule r]\nwhen = ~A::n~ > #\no# = #" },
}

local function least_time(work)
  local least = math.huge
  for _ = 1, 3 do
    collectgarbage()
    local start = os.clock()
    work()
    least = math.min(least, os.clock() - start)
  end
  return least
end

local function weigh(text)
  collectgarbage()
  local before, book = collectgarbage("count"), assert(expr.book(text))
  collectgarbage()
  return collectgarbage("count") - before, book
end

return function()
  for _, shape in ipairs(SHAPES) do
    local figures = {}
    for size, count in ipairs({ 2000, 20000 }) do
      local text = text_of(count, shape[2], shape[3])
      figures[size] = {
        load = least_time(function() assert(expr.book(text)) end), kept = weigh(text),
        check = least_time(function() assert(expr.check(text, { book = true }).ok) end),
      }
    end
    local small, large = figures[1], figures[2]
    print(("books     %-9s from 2,000 to 20,000: %4.1fx to load (%.2f s), %4.1fx the memory (%.0f MB), %4.1fx to check")
      :format(shape[1], large.load / small.load, large.load, large.kept / small.kept, large.kept / 1024,
        large.check / small.check))
  end

  local book, env = assert(expr.book(text_of(1000, SHAPES[1][2], SHAPES[1][3]))), { A = { t = "t500", n = 1, s = "a" } }
  local program = book:get("to")
  local by_name = least_time(function() for _ = 1, 200000 do book:eval("to", env) end end)
  local direct = least_time(function() for _ = 1, 200000 do program:eval(env) end end)
  print(("books     book:eval takes %.2f times as long as its program"):format(by_name / direct))
end
