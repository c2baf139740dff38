-- Where the rules of a time zone come from. What they mean is in spec/library/.
local expr = require("expr")
local shell = require("spec.support.shell")

local NOON = "2026-07-01T12:00:00Z"

-- A TZif file of the first version, with one fixed offset of whole hours.
local function zone_file(hours)
  local seconds = hours * 3600
  return "TZif" .. ("\0"):rep(35) .. "\1\0\0\0\2" .. "\0\0" .. string.char(math.floor(seconds / 256), seconds % 256) ..
    "\0\0" .. "X\0"
end

local function hour_in(zone, zones)
  local options = { dialect = "itp", library = true, zones = zones }
  local hour, err = expr.eval("hour(in_zone(m, z))", { m = NOON, z = zone }, options)
  return hour or err
end

describe("the option zones", function()
  it("is asked once for each zone, by all programs", function()
    local asked = {}
    local function zones(name)
      asked[#asked + 1] = name
      return zone_file(#name)
    end
    assert.same({ 15, 16, 15 }, { hour_in("A/b", zones), hour_in("A/bc", zones), hour_in("A/b", zones) })
    collectgarbage()
    assert.equal(16, coroutine.wrap(hour_in)("A/bc", zones))
    assert.same({ "A/b", "A/bc" }, asked)
  end)

  it("replaces the system's zones, and is not called by check", function()
    assert.equal("value", hour_in("Europe/Helsinki", function() end).kind)
    local options = { dialect = "itp", library = true, zones = error }
    assert.same({}, expr.check('in_zone(m, "A/b")', options).problems)
  end)

  it("gives a host error if it fails, or gives no bytes", function()
    local cause = {}
    assert.equal(cause, hour_in("A/b", function() error(cause) end).cause)
    assert.matches("bytes or nil, not a table", hour_in("A/b", function() return {} end).message)
    assert.error_matches(function() hour_in("A/b", {}) end, "option 'zones' must be a function")
  end)

  it("keeps only so many", function()
    local count = 0
    local function zones()
      count = count + 1
      return zone_file(1)
    end
    for i = 1, 1100 do assert.equal(13, hour_in("A/z" .. i, zones)) end
    assert.same({ 13, 13, 1101 }, { hour_in("A/z1100", zones), hour_in("A/z1", zones), count })
  end)
end)

describe("the folder TZDIR", function()
  it("has the zones, and nothing leads out of it", function()
    local folder = shell.run("mktemp -d"):match("[^\n]+")
    finally(function() shell.run("rm -r '" .. folder .. "'") end)
    shell.run(("cd '%s' && mkdir -p in/A/Folder && ln -s b in/A/Alias && ln -s ../../inner in/A/Out"):format(folder))
    for _, name in ipairs({ "in/A/b", "inner" }) do
      local file = assert(io.open(folder .. "/" .. name, "wb"))
      file:write(zone_file(5))
      file:close()
    end
    local function printed(zone)
      local command = "TZDIR='%s/in' $LUA lua/lua-expr -l -d itp 'hour(in_zone(m, z))' -s m=%s -s z=%s 2>/dev/null"
      return (shell.run(command:format(folder, NOON, zone)))
    end
    assert.same({ "17\n", "17\n" }, { printed("A/b"), printed("A/Alias") })
    for _, zone in ipairs({ "A/Out", "../inner", "A/Folder", "Europe/Helsinki" }) do assert.equal("", printed(zone)) end
  end)
end)
