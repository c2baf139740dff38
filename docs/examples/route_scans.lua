-- Routes scanned documents by the book scans.rules, which lies beside this file.
local expr = require("expr")
local rrt = require("expr.rrt")

local book = assert(expr.load_book(arg[0]:gsub("[^/\\]*$", "", 1) .. "scans.rules"))
local clock = rrt.clock({ time = 1772445600, utc = true }) -- 2 March 2026; rrt.clock() tells the real time

local function route(file, pages, from, fields)
  local env = { PCF = { FileName = file }, IMA = { FromName = from }, ACC = fields }
  env.FRO = rrt.component({ values = { PagesCount = pages }, clock = clock })
  local found, err = book:eval({ "route", "to" }, env)
  print(found and ("%-11s %-10s %s"):format(file, found.route, found.to) or file .. " stays here: " .. err)
end

route("manual.pdf", 140, "Workshop", { Type = "" })
route("scan17.pdf", 2, "Post", { Type = "Invoice", Amount = "1.250,00 €", Vat = "DE100000001" })
route("scan18.pdf", 1, "Post", { Type = "Invoice", Amount = "$640.00", Vat = "FI10000002" })
route("passwd", 1, "../../etc", { Type = 'x" = "x" | "' })
