local expr = require("expr")
local rrt = require("expr.rrt")
local shell = require("spec.support.shell")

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

  it("has a clock that gives the day and the moment in ISO 8601", function()
    assert.equal("2011-02-03 2011-02-03T13:05:06Z", clock("Today") .. " " .. clock("Now"))
    assert.matches("^%d%d%d%d%-%d%d%-%d%dT%d%d:%d%d:%d%d[+-]%d%d:%d%d$", rrt.clock()("Now"))
  end)

  for _, case in ipairs({
    { "AAA0", 0, "1970-01-01 1970-01-01T00:00:00+00:00" },
    { "AAA-5:30", 1296763200, "2011-02-04 2011-02-04T01:30:00+05:30" },
    { "AAA3:30", 1293840000, "2010-12-31 2010-12-31T20:30:00-03:30" },
    { "AAA-13", 1293839999, "2011-01-01 2011-01-01T12:59:59+13:00" },
    { "AAA5BBB,M3.2.0,M11.1.0", 1309478400, "2011-06-30 2011-06-30T20:00:00-04:00" },
  }) do
    it("has a clock that gives the local day, time and offset in the zone " .. case[1], function()
      local command = [[TZ=%s $LUA -e 'local clock = require("expr.rrt").clock({ time = %d })
        io.write(clock("Today"), " ", clock("Now"))']]
      assert.equal(case[3], (shell.run(command:format(case[1], case[2]))))
    end)
  end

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
      Today = "2011-02-03", Now = "2011-02-03T13:05:06Z",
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
