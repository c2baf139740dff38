-- Fuzzes books. An input is a book, and after a \1 the text of any file that it names.
local expr = require("expr")
local format1 = require("expr.book.format1")
local unicode = require("expr.unicode")

local book = {}

local ENV = { n = 3, s = "ab", b = true, l = { 1, 2 }, r = { n = 1 }, A = { n = "3", s = "a/b", ["$p"] = "hunter2" } }

local function check_error(err, text)
  if not err then return end
  assert(err.file and err.line >= 1 and err.column >= 1 and #err.message > 0, "an error has no place")
  assert(unicode.length(tostring(err)), "a report is not UTF-8")
  local is_as_given = err.file == "book" and unicode.length(text)
  assert(not is_as_given or err.offset + err.length <= #text + 1, "an error lies outside the book")
end

local function try_name(loaded, name, text)
  local program, refusal = loaded:get(name)
  if not program then return check_error(refusal, text) end
  local printed, err = program:text(ENV)
  local trace = loaded:trace(name, ENV)
  check_error(err, text)
  tostring(program:explain(ENV))
  if err and err.kind == "limit" or trace.kind == "limit" then return end
  assert(trace.kind == (err and err.kind) and (trace.text == printed or trace.text == "<secret>"), "a trace differs")
  for _, step in ipairs(trace.steps) do
    assert(not (step.text or ""):find("hunter2") or text:find("hunter2"), "a trace shows a secret")
  end
end

function book.try(data)
  local text, file = data:match("^([^\1]*)\1?(.*)$")
  local options = { limits = { steps = 5000, memory = 2 ^ 20 }, book = true, read = function() return file end }
  local report = expr.check(text, options)
  local loaded, err = expr.book(text, options)
  for _, problem in ipairs(report.problems) do check_error(problem, text) end
  check_error(err, text)
  local last = report.problems[#report.problems]
  assert(report.ok == (loaded ~= nil) or last and last.kind == "limit", "a check and a load disagree")
  if not loaded then return end
  for _, name in ipairs(loaded:names()) do try_name(loaded, name, text) end
  for _, failure in ipairs(loaded:run_tests().failures) do check_error(failure, text) end
end

local SHAPES = {
  "[define]\na = n + 1\nc: integer = a\n  * a\nt: path = /{{ c }}/~A::s~\nf(x, y) = x + y\ng = f(a, c)\n",
  "[inputs]\nn = integer\ns = secret string\nA::s = string?\nA = record?\n[define]\n"
    .. "t: json =\n  [\"{{ s }}\", {{ n }}]\n",
  '[decision d]\n[rule a]\nwhen = n > 5\no = 1\n[rule c]\nwhen = s = "ab"\n[otherwise]\no = 2\n'
    .. '[define]\nx = try(o, 0)\n',
  "[decision d(x)]\npolicy = sum\n[rule a]\nwhen = x > 1\nvalue = x\n[define]\ny = d(n) + d(2)\n[test t]\n"
    .. "n = 2\nexpect y = 4\n",
  "[decision d]\npolicy = priority\norder = c, a\n[rule a]\nwhen = b\n[rule c]\nwhen = b\n"
    .. "[test t]\nexpect d: error = name\n",
  "[table t]\nfile = t.csv\npolicy = all\nwhen N: number = n\nkey S = s\ngive o: formula = O\n\1N,S,O\n1..5,ab,n + 1\n",
  '[list v]\nitems = ab, "c, d"\n[define]\nx = listed(s, v)\np: text = ~A::$p~\n[test t]\n'
    .. 'r = {"n": [1]}\nexpect x = no\n',
}

function book.seeds()
  local seeds = {}
  for _, dialect in ipairs(expr.dialects) do
    for _, shape in ipairs(SHAPES) do
      seeds[#seeds + 1] = ("[book]\ndialect = %s\nvariables = true\n%s"):format(dialect, shape)
    end
  end
  return seeds
end

book.words = { "when = ", "value = ", "expect ", ": error = ", "order = ", "{{ ", " }}", "\n  ", "\r\n", "[]",
  "record?" }
for _, word in ipairs(format1.SECTIONS) do table.insert(book.words, "\n[" .. word .. " x]\n") end
for _, words in ipairs({ format1.SETTINGS, format1.POLICIES, format1.TYPES, format1.TEMPLATES }) do
  for _, word in ipairs(words) do table.insert(book.words, word) end
end

return book
