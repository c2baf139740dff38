local expr = require("expr")
local rrt = require("expr.rrt")

describe("expr.rrt", function()
  local clock = rrt.clock({ time = 1296738306, utc = true })

  it("has a clock that answers date codes in English", function()
    local answers = {}
    for code in ("aAbBdDHIjmMpSUwWyY"):gmatch(".") do answers[#answers + 1] = clock("%" .. code) end
    assert.equal("Thu Thursday Feb February 03 3 13 01 034 02 05 PM 06 05 4 05 11 2011", table.concat(answers, " "))
    assert.is_nil(clock("%c"))
    assert.is_nil(clock("Y"))
  end)

  it("has a clock that reads the local time, unless it is told another", function()
    assert.equal(os.date("%H", 0), rrt.clock({ time = 0 })("%H"))
    assert.is_true(tonumber(rrt.clock()("%Y")) >= 2024)
  end)

  it("answers only the listed environment variables", function()
    assert.equal(os.getenv("PATH"), expr.expand("~WIN::PATH~", { WIN = rrt.environment({ "PATH" }) }))
    assert.is_nil(rrt.environment({ "HOME" })("PATH"))
  end)

  describe("has a component", function()
    local env = { STF = rrt.component({
      values = { FileName = "Test", Counter = 7, Below = -7, Files = { "a", 2.0, true }, None = {}, Off = false },
      fields = { Customer = "Acme", Note = "", FileName = "field", Pages = { 4, 5 } },
      clock = clock,
    }) }
    for name, wanted in pairs({
      FileName = "Test", ["%FileName%"] = "field", ["%Y"] = "2011", Off = "FALSE",
      ["Counter:03"] = "007", ["Counter:3"] = "  7", ["Below:04"] = "-007", ["FileName:2"] = "Test",
      ["%Note#IsEmpty%"] = "TRUE", ["%Customer#IsEmpty%"] = "FALSE", ["%Unknown#IsEmpty%"] = "TRUE",
      Files = "a", ["Files,2"] = "2", ["Files,*"] = "a,2,TRUE", ["%Pages%,2"] = "5", ["%Pages%,2:02"] = "05", None = "",
      Customer = false, ["Files,4"] = false, ["Counter:999999999"] = false, ["Unknown,*"] = false,
    }) do
      it(("that answers %s with %s"):format(name, wanted or "nothing"), function()
        assert.equal(wanted or nil, (expr.expand("~STF::" .. name .. "~", env)))
      end)
    end
  end)

  it("raises for a mistake in its settings", function()
    assert.error_matches(function() rrt.clock({ zone = 1 }) end, "unknown option 'zone'")
    assert.error_matches(function() rrt.clock({ time = 0 / 0 }) end, "is no date")
    assert.error_matches(function() rrt.environment({ 0 / 0 }) end, "a list of names")
    assert.error_matches(function() rrt.component({ values = 1 }) end, "must be a table")
    assert.error_matches(function() rrt.component() end, "table expected")
    assert.error_matches(function() rrt.environment({ PATH = true }) end, "a list of names")
  end)
end)
