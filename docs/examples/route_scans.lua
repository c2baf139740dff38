-- Routes scanned documents by AutoStore conditions, and names their files from templates.
--   lua5.4 route_scans.lua scan_config.lua
local expr = require("expr")
local rrt = require("expr.rrt")

local SCANNED_AT = 1772445600 -- 2 March 2026
local clock = rrt.clock({ time = SCANNED_AT, utc = true })

local scans = {
  { file = "contract.pdf", pages = 12, from = "Omar", subject = "Lease", type = "Contract" },
  { file = "q1.pdf", pages = 8, from = "JANE", subject = "Report" },
  { file = "scan17.pdf", pages = 2, from = "Ana", subject = "Bill", type = "Invoice", amount = "1.250,00 €" },
  { file = "scan18.pdf", pages = 1, from = "Ana", subject = "Bill", type = "Invoice", note = "a blank amount" },
  { file = "scan19.pdf", pages = 1, from = "Omar", subject = "Second REMINDER", due = "15 Jan 2026" },
  { file = "manual.pdf", pages = 140, from = "Li", subject = "Manual" },
  { file = "q2.pdf", pages = 9, from = "Ju\204\136rgen", subject = "Report", note = "an accent as a Mac encodes it" },
  { file = "passwd", pages = 1, from = "../../etc", subject = "Hello", note = "a name that climbs" },
  { file = "odd.pdf", pages = 1, from = "Li", subject = "Hi", type = 'x" = "x" | "', note = "a quote in a field" },
}

-- The capture stage knows the document.
local function captured(scan)
  return {
    PCF = { FileName = scan.file },
    FRO = rrt.component({ values = { PagesCount = scan.pages }, clock = clock }),
    IMA = { FromName = scan.from, Subject = scan.subject },
    ACC = { Type = scan.type or "", Amount = scan.amount, Due = scan.due },
  }
end

-- The routing stage, later, knows only its counter and the time.
local function routing(number)
  return { STF = rrt.component({ values = { Counter = number }, clock = clock }) }
end

-- A route with a mistake in it is reported and left out, so that the others still work.
local function load_routes(config)
  local routes = {}
  for _, route in ipairs(config.routes) do
    local options = { name = ("route '%s'"):format(route.name), escape = "path", library = true }
    local template, err = expr.template(route.to, options)
    if template then err = select(2, expr.compile(route.when, options)) end
    if err then
      print(err .. "\n")
    else
      routes[#routes + 1] = { name = route.name, when = route.when, template = template }
    end
  end
  return assert(expr.rules(routes, { library = true }))
end

-- The configuration gets no globals. Lua 5.1 ignores loadfile's last two arguments, and has setfenv instead.
local function read_config(path)
  local chunk, setfenv = assert(loadfile(path, "t", {})), rawget(_G, "setfenv")
  if setfenv then setfenv(chunk, {}) end
  return chunk()
end

local routes = load_routes(read_config(assert(arg[1], "usage: route_scans.lua CONFIG")))
local queue = {}
for _, scan in ipairs(scans) do
  local env = captured(scan)
  local route, errors = routes:first(env)
  for _, err in ipairs(errors or {}) do print(err) end
  if route then queue[#queue + 1] = { scan = scan, route = route.name, path = assert(route.template:bind(env)) } end
end

for number, job in ipairs(queue) do
  local path, err = job.path:eval(routing(number))
  local note = job.scan.note and "  (" .. job.scan.note .. ")" or ""
  print(("%-13s %-9s %s%s"):format(job.scan.file, job.route, path or err.message, note))
end
