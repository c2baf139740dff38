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
  { name = "either", row = scan, rule = function(i)
    return ('"~ACC::Type~" == "type%d" | "~ACC::User~" == "user%d"'):format(i, i + 3),
      ('row.ACC.Type == "type%d" or row.ACC.User == "user%d"'):format(i, i + 3)
  end },
  { name = "words", dialect = "itp",
    row = function(i) return { subject = "Re: your order no. " .. i .. " of last week" } end,
    rule = function(i)
      return ('contains(subject, "no. %d ")'):format(i), ('row.subject:find("no. %d ", 1, true)'):format(i)
    end },
  { name = "domains", dialect = "itp", row = function(i) return { name = "www.shop" .. i .. ".example" } end,
    rule = function(i)
      local ending = ".shop" .. i .. ".example"
      return ('in_domain(name, "%s")'):format(ending:sub(2)), ('row.name:sub(-%d) == "%s"'):format(#ending, ending)
    end },
  { name = "routes", dialect = "itp", row = function(i) return { path = "/users/ana/list" .. i .. "/7" } end,
    rule = function(i)
      return ('path_matches(path, "/users/{user}/list%d/{id}")'):format(i),
        ('row.path:find("^/users/[^/]+/list%d/[^/]+$")'):format(i)
    end },
  -- The index can rule none of these out.
  { name = "scan", row = scan, rule = function(i)
    return ("~FRO::Pages~ + %d < 40"):format(i), ("row.FRO.Pages + %d < 40"):format(i)
  end },
}
