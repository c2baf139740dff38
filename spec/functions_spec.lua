local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")
local reference = require("spec.reference")

local function by_name(options)
  local found = {}
  for _, entry in ipairs(expr.functions(options)) do
    assert.is_nil(found[entry.name], entry.name .. " is listed twice")
    found[entry.name] = entry
  end
  return found
end

describe("expr.functions", function()
  it("lists the library only if it is asked for", function()
    assert.same({}, expr.functions())
    assert.same({ name = "left", signature = "left(s, n)", help = "The first `n` characters, or as many as there are",
      example = 'left("Invoice", 3) => "Inv"' }, by_name({ library = true }).left)
  end)

  it("lists the host's first, by name, with their types and help", function()
    local functions = { b = print, a = { print, params = { "string", "integer?" }, help = "Logs." } }
    assert.same({
      { name = "a", signature = "a(string, integer?)", help = "Logs." },
      { name = "b", signature = "b(...)" },
    }, expr.functions({ functions = functions }))
  end)

  it("leaves out a function that another hides", function()
    local found = by_name({ dialect = "gambas", library = true, functions = { MID = print } })
    assert.is_truthy(found.MID and found.Left and found["String.Left"] and found.fold)
    assert.is_falsy(found.Mid or found.left)
  end)

  it("has functions for lists only where there are lists #neon", function()
    assert.is_nil(by_name({ library = true }).any)
    local found = by_name({ dialect = "neon", library = true })
    assert.is_truthy(found.any and found["math.abs"] and found[".size"])
  end)

  it("has functions for patterns only if they work", function()
    local options = { library = true }
    assert.equal(expr.eval('matches("", "")', nil, options) == true, by_name(options).matches ~= nil)
  end)

  it("refuses bad options", function()
    assert.error_matches(function() expr.functions({ dialect = "lisp" }) end, "lisp")
  end)
end)

local HAS_ZONES = expr.eval('in_zone("2026-01-01", "UTC")', nil, { library = true }) ~= nil

-- No constant is a list.
local INPUTS = { staff = expr.list({ "ana" }) }

local function check_example(entry, options)
  local source, wanted = entry.example:match("^(.*) => (.*)$")
  if source:find("_zone%(") and not HAS_ZONES then return end
  local program = assert(expr.compile(source, options))
  local text = assert(program:text(INPUTS))
  assert.equal(wanted, type(program:eval(INPUTS)) == "string" and '"' .. text .. '"' or text, source)
  local call = expr.parse(source, options)
  assert.equal(entry.name, (call.method and "." or "") .. call.name:gsub("%$$", ""))
end

-- The least and the most arguments that a signature shows; no most after "...".
local function counts_of(signature)
  local function count(list) return select(2, list:gsub("[%a_][%w_]*", "")) end
  local all = signature:match("%((.*)%)$")
  return count(all:match("^[^[]*")), not all:find("...", 1, true) and count(all) or nil
end

local function check_signature(entry, options)
  local function is_miscounted(count)
    local call = (entry.name:find("^%.") and "x" or "") .. entry.name .. "(" .. ("x, "):rep(count):sub(1, -3) .. ")"
    for _, problem in ipairs(expr.check(call, options).problems) do
      if problem.message:find("takes .*argument") or problem.message:find("takes a list") then return true end
    end
    return false
  end
  local least, most = counts_of(entry.signature)
  assert.is_false(is_miscounted(least) or is_miscounted(most or least), entry.signature)
  assert.is_true((least == 0 or is_miscounted(least - 1)) and (not most or is_miscounted(most + 1)), entry.signature)
end

describe("a function's row", function()
  local function check_rows(entries, options)
    for _, entry in ipairs(entries) do
      assert.matches("^[^\n]+$", entry.help)
      check_example(entry, options)
      check_signature(entry, options)
    end
  end

  each_dialect("is true of the dialect's own", function(dialect)
    check_rows(reference.functions(dialect), { dialect = dialect })
  end)

  it("is true of the library's #neon", function()
    check_rows(reference.functions("library"), { dialect = "neon", library = true })
  end)

  local function check_page(page)
    local text, wanted = reference.read(page)
    assert(text == wanted, ("docs/%s.md is out of date; run make reference"):format(page))
  end

  each_dialect("is in the dialect's page", check_page)
  it("is in the library's page #neon #patterns", function() check_page("library") end)
end)
