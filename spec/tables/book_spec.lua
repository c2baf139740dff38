-- A table as part of a book: its section, its policies, its code, and how it shows in errors and traces.
local expr = require("expr")
local support = require("spec.tables.support")

local FEES = "Size,Fee,Tier\n>=1,5,low\n>=10,5,high\n>=100,7,low\n"
local COLUMNS = "\nwhen Size: integer = n\ngive tier = Tier\ngive fee: integer = Fee"

describe("a table's policy", function()
  for _, case in ipairs({
    { "first", "t", "row 2" }, { "priority\norder = high, low", "t", "row 3" }, { "sum", "fee", 17 },
    { "min", "fee", 5 }, { "max", "fee", 7 }, { "count", "fee", 3 },
  }) do
    it("may be " .. case[1]:match("%a+"), function()
      local columns = case[2] == "fee" and COLUMNS:gsub("\ngive tier = Tier", "") or COLUMNS
      assert.equal(case[3], support.open("policy = " .. case[1] .. columns, FEES):eval(case[2], { n = 100 }))
    end)
  end

  it("may be all #neon", function()
    assert.same({ 5, 5 }, support.open("policy = all" .. COLUMNS, FEES, { dialect = "neon" }):eval("fee", { n = 10 }))
  end)

  it("names the rows that clash, and their file", function()
    for _, policy in ipairs({ "unique", "any" }) do
      local _, err = support.open("policy = " .. policy .. COLUMNS, FEES):eval("tier", { n = 10 })
      assert.matches("row 2.*row 3", err.message)
      assert.matches("t.csv", tostring(err), 1, true)
    end
  end)

  it("falls to [otherwise], or leaves the names undecided", function()
    assert.same({ t = "otherwise", fee = 0 },
      support.open(COLUMNS .. "\n[otherwise]\nfee = 0", FEES):eval({ "t", "fee", "tier" }, { n = 0 }))
    assert.equal("undecided", select(2, support.open(COLUMNS, FEES):eval("fee", { n = 0 })).kind)
  end)

  it("holds [otherwise] to a column's kind", function()
    local text = "[table t]\nfile = t.csv" .. COLUMNS .. '\n[otherwise]\nfee = "none"'
    local _, err = expr.book(text, { dialect = "itp", read = function() return FEES end })
    assert.same({ "type", 7 }, { err.kind, err.line })
  end)
end)

describe("a table", function()
  it("works in every dialect", function()
    for _, dialect in ipairs(expr.dialects) do
      local entries = dialect == "autostore" and COLUMNS:gsub("= n\n", "= ~A::n~\n") or COLUMNS
      assert.equal(5, support.open(entries, FEES, { dialect = dialect }):eval("fee", { n = 3, A = { n = 3 } }))
    end
  end)

  it("may give its own value, and take parameters", function()
    local book = assert(expr.book("[table fee(n)]\nfile = f\nwhen Size: integer = n\ngive value: integer = Fee\n"
      .. "[define]\nboth = fee(1) + fee(2)", { dialect = "itp", read = function() return "Size,Fee\n1,10\n2,5" end }))
    assert.equal(15, book:eval("both"))
  end)

  it("takes an undecided subject for a blank one", function()
    local book = support.open('when A = o\n[decision d]\n[rule r]\nwhen = FALSE\no = "a"', 'A\na\n""""""\n')
    assert.equal("row 3", book:eval("t"))
  end)

  it("finds a row by either of two subjects that match several items", function()
    local book = support.open("policy = sum\nwhen A: phrase = a\nwhen B: domain = b\ngive n: integer = N",
      "A,B,N\nred,org,1\nred,x.org,2\nblue,org,4\nblue,com,8\ngreen,org,16\n-,-,32\n")
    assert.equal(39, book:eval("n", { a = "blue and red", b = "x.org" }))
  end)

  it("takes the right row when it is large, whether it is dense, keyed or neither", function()
    for _, row_of in ipairs({
      function(i) return i % 40, i - i % 40, 39 end,
      function(i) return i, i * 7 % 2000, 3 end,
      function(i) return i % 400, i * 7 % 2000, 900 end,
    }) do
      local lines = { "A,B,N" }
      for i = 1, 2000 do
        local a, low, width = row_of(i)
        lines[i + 1] = ("%d,%d..%d,%d"):format(a, low, low + width, i)
      end
      local book = support.open("when A: integer = a\nwhen B: number = b\ngive n: integer = N",
        table.concat(lines, "\n"))
      for i = 1, 2000, 7 do
        local env, wanted = { a = row_of(i), b = select(2, row_of(i)) + i % 5 }, nil
        for k = 2000, 1, -1 do
          local a, low, width = row_of(k)
          if a == env.a and low <= env.b and env.b <= low + width then wanted = k end
        end
        assert.equal(wanted, (book:eval("n", env)))
      end
    end
  end)

  it("keeps little for a row, even where all its ranges overlap", function()
    local lines = { "A,B,C,N" }
    for i = 1, 5000 do
      local a, b, c = i * 7 % 1000, i * 13 % 997, i * 31 % 991
      lines[i + 1] = ("%d..%d,%d..%d,%d..%d,%d"):format(a, a + 200, b, b + 200, c, c + 200, i)
    end
    local file = table.concat(lines, "\n")
    local entries = "when A: integer = a\nwhen B: integer = b\nwhen C: integer = c\ngive n: integer = N"
    local function in_use()
      for _ = 1, 4 do collectgarbage() end
      return collectgarbage("count") * 1024
    end
    local before, book = in_use(), support.open(entries, file)
    assert.is_true((in_use() - before) / #lines < 300)
    assert.equal(2, book:eval("n", { a = 210, b = 210, c = 210 }))
  end)

  it("pays for the rows that it must test", function()
    local book = support.open("when A = x", "A\n" .. ("not(a*)\n"):rep(5000), { limits = { steps = 1000 } })
    assert.equal("limit", select(2, book:eval("t", { x = "a" })).kind)
  end)

  it("shows its row in explain and in a trace", function()
    local book = support.open(COLUMNS, FEES)
    assert.matches("row 2 of t.csv", tostring(book:get("fee"):explain({ n = 1 })), 1, true)
    local steps = book:trace("fee", { n = 1 }).steps
    assert.same({ "row 2", "t.csv", 2 }, { steps[#steps].rule, steps[#steps].file, steps[#steps].line })
  end)

  it("lives as long as a program that uses it", function()
    local program = support.open(COLUMNS, FEES):get("tier")
    collectgarbage()
    collectgarbage()
    assert.equal("low", program({ n = 1 }))
  end)

  for entries, words in pairs({
    [""] = "needs a column", ["when = x"] = "write when COLUMN =", ["give = Fee"] = "write give NAME =",
    ["give fee ="] = "write give fee = COLUMN", ["give fee(x) = Fee"] = "no parameters",
    ["wehn Size = n"] = "did you mean 'when'", ["columns = 3"] = "it takes file, policy",
    ["when Size: numbr = n"] = "did you mean 'number'", ["when Size: units(x) = n"] = "is no kind here",
    ["give fee: money = Fee"] = "and for code, formula", ["decimal = ;\nkey Size = n"] = "write decimal =",
    ["dates = dd/mm/yyyy\nkey Size = n"] = "a year, a month and a day", ["dates = %Q\nkey Size = n"] = "no code",
    ['when Size: integer = "a"'] = "string", [("key Size = n\n"):rep(257)] = "at most 256 columns",
  }) do
    it("is refused with " .. entries:sub(1, 30):gsub("\n", "; "), function()
      assert.matches(words, support.refusal(entries, FEES).message, 1, true)
    end)
  end

  it("needs a file", function()
    assert.matches("needs file = NAME", select(2, expr.book("[table t]\nkey A = 1")).message, 1, true)
  end)
end)

describe("a column of code", function()
  local ENTRIES = "key Id = id\ngive to: path = To\ngive half: formula = Half"

  it("holds templates or formulas", function()
    local book = support.open(ENTRIES, "Id,To,Half\na,,\nb,/in/{{ name }}.pdf,n / 2\n")
    assert.same({ to = "/in/x_y.pdf", half = 4 }, book:eval({ "to", "half" }, { id = "b", name = "x/y", n = 8 }))
    assert.same({}, book:eval({ "to", "half" }, { id = "a" }))
  end)

  it("has its mistakes marked within the cell", function()
    local err = support.refusal(ENTRIES, 'Id,To,Half\na,/,1\nb,/," ""a"" +\r\n 1 +* 2"\n')
    assert.same({ "t.csv", 4, 5, 3 }, { err.file, err.line, err.column, err.row })
    assert.matches("^in %[table t%], row 3, column 'Half': ", err.message)
  end)

  it("fails in the row that was taken, though another has the same formula", function()
    local _, err = support.open(ENTRIES, "Id,To,Half\na,/,1 / n\nb,/,1 / n\n"):eval("half", { id = "b", n = 0 })
    assert.same({ "value", "t.csv", 3, 3 }, { err.kind, err.file, err.line, err.row })
  end)

  it("is refused a bare date, and a path on two lines", function()
    assert.matches("in quotes", support.refusal(ENTRIES, "Id,To,Half\na,/,2026-03-05\n").message)
    assert.matches("one line", support.refusal(ENTRIES, 'Id,To,Half\na,"/\nb",1\n').message)
  end)
end)
