-- Rule sets of each shape, by the number of a rule: its source, the same in Lua, and the env of a row.
local function address(i) return ("10.%d.%d"):format(math.floor(i / 256) % 256, i % 256) end

local function scan(i)
  return { FRO = { Pages = i % 60 }, ACC = { User = "user" .. i % 5, Type = "type" .. i * 19 % 20000 } }
end

local function order(i) return { order = { total = i * 9 + 0.25, weight = i % 70 } } end

return {
  { name = "route", row = scan, rule = function(i)
    return ('"~ACC::Type~" = "TYPE%d" & ~FRO::Pages~ > %d'):format(i, i % 30),
      ('row.ACC.Type == "type%d" and row.FRO.Pages > %d'):format(i, i % 30)
  end },
  { name = "second", row = scan, rule = function(i)
    return ('~FRO::Pages~ > %d & "~ACC::Type~" == "type%d"'):format(i % 30, i),
      ('row.FRO.Pages > %d and row.ACC.Type == "type%d"'):format(i % 30, i)
  end },
  { name = "tiers", dialect = "neon", row = order, rule = function(i)
    return ("%d <= order.total < %d"):format(i * 10, i * 10 + 10),
      ("%d <= row.order.total and row.order.total < %d"):format(i * 10, i * 10 + 10)
  end },
  -- Every range overlaps every other, on two subjects.
  { name = "overlaps", dialect = "neon", row = order, rule = function(i)
    return ("order.total > %d AND order.weight < %d"):format(i * 500, i * 7919 % 100003),
      ("row.order.total > %d and row.order.weight < %d"):format(i * 500, i * 7919 % 100003)
  end },
  { name = "prefixes", dialect = "itp", row = function(i) return { path = "/team" .. i .. "/a.pdf" } end,
    rule = function(i)
      local prefix = "/team" .. i .. "/"
      return ('starts_with(path, "%s")'):format(prefix), ('row.path:sub(1, %d) == "%s"'):format(#prefix, prefix)
    end },
  -- The Lua side is given the address as a number.
  { name = "networks", dialect = "itp", row = function(i) return { ip = address(i) .. ".7", number = i * 256 + 7 } end,
    rule = function(i)
      local half = math.floor(i / 65536) * 128
      return ('in_network(ip, "%s.%d/25")'):format(address(i), half),
        ("row.number >= %d and row.number < %d"):format(i % 65536 * 256 + half, i % 65536 * 256 + half + 128)
    end },
  -- The index can rule none of these out.
  { name = "scan", row = scan, rule = function(i)
    return ("~FRO::Pages~ + %d < 40"):format(i), ("row.FRO.Pages + %d < 40"):format(i)
  end },
  { name = "words", row = scan, rule = function(i)
    return ('contains("~ACC::Type~", "e%d")'):format(i), ('row.ACC.Type:find("e%d", 1, true)'):format(i)
  end },
}
