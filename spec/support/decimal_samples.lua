-- Seeded Neon sources on numbers of every length and size, and what this build makes of them.
local Random = require("spec.support.random")
local expr = require("expr")

local samples = {}

-- With one right result, which every build must give; and those whose last digits depend on the library.
samples.EXACT = {
  "# + #", "# - #", "# * #", "# / #", "# MOD #", "# INTDIV #", "# ^ 7", "# ^ -3", "(IF # < # THEN 1 ELSE 0)",
  "math.floor(#)", "math.ceil(#)", "math.trunc(#)", "math.nearbyint(#)", "math.round(20, #)", "math.sqrt(#)",
  "math.ldexp(#, -6150)", 'parseNumber("\\(#:.25f)")',
}
samples.NEAR = { "# ^ #", "math.hypot(#, #)", "math.atan2(#, #)" }
for name in ([[cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh erf
  erfc lgamma tgamma]]):gmatch("%S+") do
  table.insert(samples.NEAR, "math." .. name .. "(#)")
end

-- A number's text. Unless it is `modest`, it may lie at either end of the range.
function samples.number(random, modest)
  if random:chance(10) then
    local zeros = ("0"):rep(random:integer(0, 32))
    return ("%s.%s%d"):format(random:pick({ "0", "1", "2", "-1" }), zeros, random:integer(0, 9))
  end
  local digits = {}
  for i = 1, random:pick({ 1, 2, 9, 17, 19, 20, 33, 34, 34 }) do digits[i] = random:integer(0, 9) end
  local point = random:pick({ 0, 0, 1, 1, 2, random:integer(-45, 45), modest and 3 or random:pick({ -6160, 6140 }) })
  return ("%s0.%se%d"):format(random:pick({ "", "", "-" }), table.concat(digits), point)
end

-- "-0.0125" as "-0.125e-1".
function samples.scientific(text)
  local sign, whole, fraction = text:match("^(%-?)(%d+)%.?(%d*)$")
  local zeros, digits = (whole .. fraction):match("^(0*)(.*)$")
  return digits == "" and "0" or ("%s0.%se%d"):format(sign, digits:match("^.*[1-9]"), #whole - #zeros)
end

-- A line for each source: its form, itself, and its value or the kind of its error.
function samples.lines()
  local random, lines = Random.new(7), {}
  for _, forms in ipairs({ samples.EXACT, samples.NEAR }) do
    for _, form in ipairs(forms) do
      for _ = 1, forms == samples.EXACT and 1500 or 200 do
        local source = form:gsub("#", function() return "(" .. samples.number(random, forms == samples.NEAR) .. ")" end)
        local text, err = assert(expr.compile(source, { dialect = "neon" })):text()
        lines[#lines + 1] = table.concat({ form, source, text and samples.scientific(text) or err.kind }, "\t")
      end
    end
  end
  return lines
end

return samples
