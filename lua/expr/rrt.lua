-- Ready-made resolvers for Runtime Replacement Tags.
local core = require("expr.core")
local expr = require("expr")
local unicode = require("expr.unicode")

local rrt = {}

---Gives the value for a tag's name, or nil if it has none.
---@alias expr.Resolver fun(name: string): string|number|boolean|nil

local DAYS = { "Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday" }
local MONTHS = {
  "January", "February", "March", "April", "May", "June",
  "July", "August", "September", "October", "November", "December",
}

-- The width comes from the source, which may be a stranger's.
local WIDEST_PADDING = 255

---Raises "bad argument" on behalf of the caller's caller, unless `settings` is a table whose keys `allowed` has.
---@param name string The function that was called.
---@param settings any
---@param allowed table<string, string> The Lua types that each key may have, between bars.
local function check_settings(name, settings, allowed)
  local problem = type(settings) ~= "table" and "table expected, got " .. type(settings) or nil
  for key, value in pairs(problem and {} or settings) do
    if not allowed[key] then
      problem = ("unknown option '%s'"):format(tostring(key))
    elseif not allowed[key]:find(type(value), 1, true) then
      problem = ("option '%s' must be a %s, not a %s"):format(key, allowed[key], type(value))
    end
  end
  if problem then error(("bad argument #1 to '%s' (%s)"):format(name, problem), 3) end
end

---@param zone ""|"!" Local time, or UTC.
---@param time integer?
---@return osdate
local function date_at(zone, time)
  return os.date(zone .. "*t", time) --[[@as osdate]]
end

---@param date osdate
---@return string
local function iso_date(date)
  return ("%04d-%02d-%02d"):format(date.year, date.month, date.day)
end

---How many whole minutes the local clock is ahead of UTC. Not every system's `%z` gives that.
---@param time integer
---@return integer
local function local_offset(time)
  local here, utc = date_at("", time), date_at("!", time)
  local days = here.year == utc.year and here.yday - utc.yday or here.year - utc.year
  return (days * 24 + here.hour - utc.hour) * 60 + here.min - utc.min
end

---@param time integer
---@param utc boolean?
---@return string
local function iso_moment(time, utc)
  local offset = utc and 0 or local_offset(time)
  local date, minutes = date_at("!", time + offset * 60), math.abs(offset)
  local zone = utc and "Z" or ("%s%02d:%02d"):format(offset < 0 and "-" or "+", math.floor(minutes / 60), minutes % 60)
  return ("%sT%02d:%02d:%02d%s"):format(iso_date(date), date.hour, date.min, date.sec, zone)
end

---Answers `Today` and `Now` in ISO 8601, and date codes such as `%Y`, always in English. Without a `time`, each
---answer is for the moment it is asked.
---@param settings { time: integer?, utc: boolean? }?
---@return expr.Resolver
function rrt.clock(settings)
  if settings == nil then settings = {} end
  check_settings("clock", settings, { time = "number", utc = "boolean" })
  local time, zone = settings.time and math.floor(settings.time), settings.utc and "!" or ""
  local ok, probe = pcall(os.date, "*t", time)
  if not (ok and probe) then error("bad argument #1 to 'clock' (option 'time' is no date)", 2) end
  return function(name)
    if name == "Today" then return iso_date(date_at(zone, time)) end
    if name == "Now" then return iso_moment(time or os.time(), zone == "!") end
    local code = name:match("^%%([aAbBdDHIjmMpSUwWyY])$")
    if not code then return nil end
    -- These codes are digits in every locale.
    if not code:find("[aAbBDp]") then return os.date(zone .. name, time) --[[@as string]] end
    local date = date_at(zone, time)
    if code == "D" then return tostring(date.day) end
    if code == "p" then return date.hour < 12 and "AM" or "PM" end
    local word = code:find("[aA]") and DAYS[date.wday] or MONTHS[date.month]
    return code:find("[ab]") and word:sub(1, 3) or word
  end
end

---Answers the listed environment variables, and no others.
---@param names string[]
---@return expr.Resolver
function rrt.environment(names)
  local problem = type(names) ~= "table" and "table expected, got " .. type(names) or nil
  local listed = {}
  for key, name in pairs(problem and {} or names) do
    if type(key) ~= "number" or key % 1 ~= 0 or type(name) ~= "string" then
      problem = "a list of names expected"
    else
      listed[name] = true
    end
  end
  if problem then error(("bad argument #1 to 'environment' (%s)"):format(problem), 2) end
  return function(name)
    return listed[name] and os.getenv(name) or nil
  end
end

local as_text = assert(expr.template("~item::text~"))

---The text that a tag with this value has in a template.
---@param value any
---@return string
local function text_of(value)
  if type(value) == "string" then return value end
  return as_text({ item = { text = value } }) or error("a " .. type(value) .. " has no text", 0)
end

---@param value any A list, or a value that stands for a list of one.
---@param selector string? Digits, or "*"; nil for the first item.
---@return any
local function select_item(value, selector)
  local list = type(value) == "table" and value or { value }
  if selector ~= "*" then
    local item = list[tonumber(selector or 1)]
    if item == nil and not selector then return "" end
    return item
  end
  local texts = {}
  for i, item in ipairs(list) do texts[i] = text_of(item) end
  return table.concat(texts, ",")
end

---@param value any
---@param width string Digits; a leading zero pads with zeros.
---@return string?
local function pad(value, width)
  if value == nil or tonumber(width) > WIDEST_PADDING then return nil end
  local text = text_of(value)
  local missing = tonumber(width) - (unicode.length(text) or #text)
  if width:sub(1, 1) ~= "0" then return (" "):rep(missing) .. text end
  local sign, rest = text:match("^(%-?)(.*)$")
  return sign .. ("0"):rep(missing) .. rest
end

---A component with reserved names, fields and date codes.
---@param settings { values: table<string, any>?, fields: table<string, any>?, clock: expr.Resolver? }
---@return expr.Resolver
function rrt.component(settings)
  check_settings("component", settings, { values = "table", fields = "table", clock = "function" })
  local values, fields, clock = settings.values or {}, settings.fields or {}, settings.clock

  ---@param name string
  ---@return any
  local function look_up(name)
    local field = name:match("^%%(.+)%%$")
    if not field then
      if values[name] == nil and clock then return clock(name) end
      return values[name]
    end
    local tested = fields[field] == nil and field:match("^(.+)#IsEmpty$")
    if not tested then return fields[field] end
    return fields[tested] == nil or text_of(select_item(fields[tested], "*")) == ""
  end

  ---@param name string
  ---@return any
  local function resolve_item(name)
    local value = look_up(name)
    if value ~= nil then return select_item(value) end
    local list, selector = name:match("^(.+),([0-9]+)$")
    if not list then list, selector = name:match("^(.+),(%*)$") end
    if list then value = look_up(list) end
    if value == nil then return nil end
    return select_item(value, selector)
  end

  -- The core reads a plain value from the two tables itself, and calls this for all else.
  return core.component(values, fields, function(name)
    local value = resolve_item(name)
    if value ~= nil then return value end
    local padded, width = name:match("^(.+):([0-9]+)$")
    return padded and pad(resolve_item(padded), width)
  end)
end

return rrt
