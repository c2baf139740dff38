-- The books in format1/ are as people have stored them. Every release must open them, and give the answers that their
-- tests expect. Add to them, but never change a line.
local expr = require("expr")

describe("a stored book of format 1", function()
  for name, test_count in pairs({ ["text"] = 3, ["policies #neon"] = 3, ["dialects"] = 1, ["tables"] = 3 }) do
    it("gives the same answers: " .. name, function()
      local path = "spec/book/format1/" .. name:match("%a+") .. ".rules"
      local report = assert(expr.load_book(path)):run_tests()
      assert.is_nil(report.failures[1])
      assert.equal(test_count, report.passed)
    end)
  end

  for _, dialect in ipairs(expr.dialects) do
    it("gives the same answers in " .. dialect, function()
      assert.is_nil(assert(expr.load_book("spec/book/format1/dialects.rules",
        { dialect = dialect })):run_tests().failures[1])
    end)
  end
end)
