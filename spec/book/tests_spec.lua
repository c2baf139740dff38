-- A book's own tests.
local expr = require("expr")
local support = require("spec.book.support")

local function report_of(text, options) return assert(expr.book(text, options)):run_tests() end

describe("a book's expectation", function()
  for _, case in ipairs({
    { "itp", '"a b"', holds = { "a b", '"a b"' }, fails = { "A b", "a  b", "" } },
    { "itp", '""', holds = { "", '""' }, fails = { "null" } },
    { "itp", '"007"', holds = { "007" }, fails = { "7" } },
    { "itp", "1250", holds = { "1250", "1250.00", "1.25e3", "1 250" }, fails = { "1,250", "1251", "", "true" } },
    { "itp", "1 < 2", holds = { "true", "YES", "1" }, fails = { "false", "", "2" } },
    { "micromine", "0.1 + 0.2", holds = { "0.3", "0.30000000000000004" }, fails = { "0.30001" } },
    { "micromine", "NIL", holds = { "", "null", "NIL" }, fails = { "0" } },
    { "neon", "1 / 3", holds = { "0." .. ("3"):rep(34) }, fails = { "0." .. ("3"):rep(16), "0." .. ("3"):rep(33) } },
    { "neon", '[1.50, 2]', holds = { "[1.5,2.0]" }, fails = { "[2, 1.5]", "[1.5]", "[1.5, 2, 3]", "1.5" } },
    { "neon", '{"a": [TRUE]}', holds = { '{ "a": [true] }' }, fails = { '{"a": []}' } },
    { "itp", "1 / n", kind = ": error", holds = { "value", "by zero", "" }, fails = { "type", "overflow" } },
    { "itp", "1 / n", fails = { "value" } },
    { "itp", "1", kind = ": error", fails = { "value", "" } },
  }) do
    it(("judges %s%s #%s"):format(case[2], case.kind or "", case[1]), function()
      for outcome, texts in pairs({ [true] = case.holds or {}, [false] = case.fails }) do
        for _, text in ipairs(texts) do
          local book = ("[define]\nx = %s\n[test t]\nn = 0\nexpect x%s = %s"):format(case[2], case.kind or "", text)
          assert.equal(outcome, report_of(book, { dialect = case[1] }).ok, text)
        end
      end
    end)
  end
end)

describe("a book's tests", function()
  it("read an input by its type, or else as it looks #neon", function()
    local lines = 'code = 007\nid = 12\nn = 012\nok = yes\nnote =\ngap =\no.total = 4,90\no.tags = ["a"]\n'
    local show = '[define]\nx = [code, id, n, ok, note, gap, o.total, o.tags]\n[test t]\n' .. lines
    assert.same({}, report_of(support.NEON .. show
      .. 'expect x = ["007", 12, "012", "yes", "", "", "4,90", ["a"]]').failures)
    assert.same({}, report_of(support.NEON
      .. "decimal = ,\n[inputs]\ncode = any\nid = string\nn = integer\nok = boolean\n"
      .. "note = string?\ngap = number?\no.total = number\no.tags[] = string\n" .. show:gsub("%[code", "[code, code")
      .. 'expect x = ["007", "007", "12", 12, true, "", null, 4.9, ["a"]]').failures)
  end)

  it("report each failure at its line, and the rules that none took", function()
    local report = report_of(support.ITP .. [[
[decision size]
[rule big]
when = 100 / n < 2
[rule small]
when = n < 5
[otherwise]
[test good]
n = 99
expect size = big
[test bad]
n = 0
expect size = big
expect size: error = type
[test wrong]
n = 98
expect size = small
]])
    assert.same({ false, 1, 2 }, { report.ok, report.passed, report.failed })
    assert.equal("in [test bad]: expected 'big', but size fails (value) at book:5, "
      .. "in when of [rule big]: division by zero",
      report.failures[1].message)
    assert.same({ 14, 15, "value" }, { report.failures[1].line, report.failures[2].line,
      report.failures[1].cause.kind })
    assert.equal("book:18:15: in [test wrong]: expected 'small', but size is 'big'\n  expect size = small\n"
      .. (" "):rep(16) .. "^~~~~", tostring(report.failures[3]))
    assert.same({
      { file = "book", line = 6, decision = "size", rule = "small" },
      { file = "book", line = 8, decision = "size", rule = "otherwise" },
    }, report.unreached)
  end)

  it("judge a secret, and do not show it", function()
    local report = report_of(support.ITP .. "[inputs]\npin = secret integer\n[define]\nx = pin + 1\n"
      .. "[test a]\npin = 1233\nexpect x = 1234\n[test b]\npin = 1233\nexpect x = 5")
    assert.same({ 1, "in [test b]: expected '5', but x is '<secret>'" }, { report.passed, report.failures[1].message })
  end)
end)
