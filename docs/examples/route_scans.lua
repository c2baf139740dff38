-- Routes scanned documents by AutoStore conditions, and names their files from templates.
--   lua5.4 route_scans.lua scan_config.lua
local expr = require("expr")
local rrt = require("expr.rrt")

local SCANNED_AT = 1772445600 -- 2 March 2026

local scans = {
  { file = "contract.pdf", pages = 12, from = "Omar", subject = "Lease", fields = { Type = "Contract", Amount = "" } },
  { file = "q1.pdf", pages = 8, from = "JANE", subject = "Report", fields = { Type = "", Amount = "" } },
  { file = "scan17.pdf", pages = 2, from = "Ana", subject = "Bill", fields = { Type = "Invoice", Amount = "1250" } },
  { file = "scan18.pdf", pages = 1, from = "Ana", subject = "Bill", fields = { Type = "Invoice", Amount = "" } },
  { file = "manual.pdf", pages = 140, from = "Li", subject = "Manual", fields = { Type = "", Amount = "" } },
  -- Pasted into the source, this type would rewrite the rule for invoices. Here it is only text.
  { file = "odd.pdf", pages = 1, from = "Li", subject = "Hello", fields = { Type = 'x" = "x" | "', Amount = "9999" } },
}

-- One resolver for each component that a tag can name.
local function env_for(scan, number)
  return {
    PCF = { FileName = scan.file },
    FRO = { PagesCount = scan.pages },
    IMA = { FromName = scan.from, Subject = scan.subject },
    ACC = scan.fields,
    STF = rrt.component({ values = { Counter = number }, clock = rrt.clock({ time = SCANNED_AT, utc = true }) }),
  }
end

-- A route with a mistake in it is reported and left out, so that the others still work.
local function load_routes(config)
  local routes = {}
  for _, route in ipairs(config.routes) do
    local options = { name = ("route '%s'"):format(route.name) }
    local template, err = expr.template(route.to, options)
    if template then err = select(2, expr.compile(route.when, options)) end
    if err then
      print(err .. "\n")
    else
      routes[#routes + 1] = { name = route.name, when = route.when, template = template }
    end
  end
  return assert(expr.rules(routes))
end

local config = assert(loadfile(assert(arg[1], "usage: route_scans.lua CONFIG"), "t", {}))()
local routes = load_routes(config)
for number, scan in ipairs(scans) do
  local env = env_for(scan, number)
  local route, errors = routes:first(env)
  for _, err in ipairs(errors or {}) do print(err) end
  if route then
    local path, err = route.template:eval(env)
    print(("%-13s %-9s %s"):format(scan.file, route.name, path or err))
  end
end
