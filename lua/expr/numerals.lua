-- Plain numbers such as -12.5 and 1e3, read and written with no regard to the C locale and no silent rounding.
local versions = require("expr.versions")

local numerals = {}

---What to do with a number that is not exact.
numerals.ADVICE = "give it as text, and read that with number(x)"

-- A float keeps any number of this many digits.
local SAFE_DIGITS = 15

---One spelling for each value, with no decimal mark: "+12.50" and "1.25E1" both give "125e-1".
---@param text string
---@return string? normal nil if it is no plain number.
function numerals.normal(text)
  local sign, whole, fraction, rest = text:match("^([+-]?)(%d*)%.?(%d*)(.*)$")
  local exponent = rest == "" and "0" or #rest < 10 and rest:match("^[eE]([+-]?%d+)$")
  if not exponent or whole .. fraction == "" then return nil end
  local all = whole .. fraction
  local first = all:find("[1-9]")
  if not first then return "0" end
  local digits, after = all:match("^(.*[1-9])()", first)
  return ("%s%se%d"):format(sign == "-" and "-" or "", digits, tonumber(exponent) + #whole - after + 1)
end

---The shortest text that reads as the number again.
---@param number number
---@return string
function numerals.write(number)
  if not versions.is_float(number) then return tostring(number) end
  if number % 1 == 0 and math.abs(number) <= 2 ^ 63 then return ("%.0f"):format(number) end
  local text
  for digits = SAFE_DIGITS, SAFE_DIGITS + 2 do
    text = ("%." .. digits .. "g"):format(number):gsub("[^%w+-]+", ".")
    if tonumber(numerals.normal(text) or "") == number then break end
  end
  return text
end

---@param text string
---@return number? number nil if it is no plain number.
---@return boolean? is_exact Whether the number has the digits of the text. 0.1 has; 12345678901234567891 has not.
function numerals.read(text)
  local number = #text <= SAFE_DIGITS and text:find("^[+-]?%d*%.?%d*$") and tonumber(text)
  if number then return number, true end
  local normal = numerals.normal(text)
  if not normal then return nil end
  number = tonumber(text:find("^[+-]?%d+$") and text or normal) or math.huge
  return number, numerals.normal(numerals.write(number)) == normal
end

return numerals
