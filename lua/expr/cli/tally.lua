-- What a replay counts, and the summary of it. Its size depends on the book, and not on the number of rows.
local count_of = require("expr.cli.outcomes").count_of
local decisions = require("expr.book.decisions")
local places = require("expr.book.places")

---Counts by key, for the first so many keys.
---@class expr.cli.Counts
---@field [integer] { text: string, count: integer, place: integer }
---@field by_key table<string, table>
---@field others integer

-- Changes in a name such as a path are nearly all different.
local MOST_KINDS, MOST_LISTED = 1000, 20

---@return expr.cli.Counts
local function new_counts() return { by_key = {}, others = 0 } end

---@param counts expr.cli.Counts
---@param key string
---@param text string What stands for the key, if it is new.
---@param count integer?
local function add(counts, key, text, count)
  local kind = counts.by_key[key]
  if not kind and (count or #counts < MOST_KINDS) then
    kind = { text = text, count = 0, place = #counts + 1 }
    counts[#counts + 1], counts.by_key[key] = kind, kind
  end
  if kind then kind.count = kind.count + (count or 1) else counts.others = counts.others + 1 end
end

---Adds a heading and the most frequent kinds, if there are any.
---@param lines string[]
---@param heading string
---@param counts expr.cli.Counts
local function list(lines, heading, counts)
  if not counts[1] then return end
  table.sort(counts, function(a, b) return a.count > b.count or a.count == b.count and a.place < b.place end)
  lines[#lines + 1] = heading
  local others = counts.others
  for i, kind in ipairs(counts) do
    if i > MOST_LISTED then others = others + kind.count end
    lines[#lines + 1] = i <= MOST_LISTED and ("  %s: %d"):format(kind.text, kind.count) or nil
  end
  lines[#lines + 1] = others > 0 and ("  all others: %d"):format(others) or nil
end

---@class expr.cli.Tally
---@field draft expr.book.Draft
---@field names string[]
---@field file string Of the rows.
---@field rows integer
---@field bad_rows integer
---@field changed_rows integer?
---@field taken table
---@field undecided table<string, integer>
---@field causes expr.cli.Counts
---@field changes table<string, expr.cli.Counts>
local Tally = {}
Tally.__index = Tally

---@param draft expr.book.Draft
---@param names string[]
---@param file string
---@param compares boolean
---@return expr.cli.Tally
function Tally.new(draft, names, file, compares)
  local self = setmetatable({
    draft = draft, names = names, file = file, rows = 0, bad_rows = 0, changed_rows = compares and 0 or nil, taken = {},
    undecided = {}, causes = new_counts(), changes = {},
  }, Tally)
  for _, name in ipairs(names) do self.undecided[name], self.changes[name] = 0, new_counts() end
  return self
end

---A message quotes the row's data, so errors have the same cause if they have the same place and kind.
---@param row expr.cli.Row
---@param result expr.cli.Result
function Tally:count(row, result)
  local err, fault = result.error, result.fault
  self.rows = self.rows + 1
  decisions.add_taken(self.taken, result.taken or {})
  if not fault then
    for _, name in ipairs(self.names) do
      if not result.answers[name] then self.undecided[name] = self.undecided[name] + 1 end
    end
    return
  end
  self.bad_rows = self.bad_rows + 1
  local place = err and ("%s:%d:%d: "):format(err.file, err.line, err.column) or ""
  local text = ("%s%s (first at %s:%d)"):format(place, places.shorten(fault, 600), self.file, row.line or 0)
  add(self.causes, err and place .. err.kind or fault, text)
end

---@param result expr.cli.Result
---@param name string
---@return string words, any identity
local function outcome_of(result, name)
  local answer = result.answers[name]
  if not answer then return result.fault and "(error)" or "(undecided)", result.fault ~= nil and 1 or 0 end
  local text = answer.text or ""
  -- Each dialect has its own words for true and false.
  if type(answer.value) == "boolean" then return text, answer.value end
  return answer.mask or text == "" and '""' or text, type(answer.value) .. text
end

---@param old expr.cli.Result
---@param new expr.cli.Result
---@return boolean differs
function Tally:count_changes(old, new)
  local differs = false
  for _, name in ipairs(self.names) do
    local before, old_identity = outcome_of(old, name)
    local after, identity = outcome_of(new, name)
    if identity ~= old_identity then
      local change = places.shorten(before, 200) .. " -> " .. places.shorten(after, 200)
      differs = true
      add(self.changes[name], change, change)
    end
  end
  if differs then self.changed_rows = self.changed_rows + 1 end
  return differs
end

---A decision's rules are listed in written order. A long table's rows go by how often they were taken.
---@param lines string[]
function Tally:list_rules(lines)
  local found = {}
  decisions.each_rule(self.draft, self.taken, function(rule, count)
    local own = found[rule.decision] or { taken = new_counts(), never = {} }
    local title = places.shorten(rule.rule)
    found[rule.decision] = own
    if count > 0 then add(own.taken, rule.file .. rule.line, title, count) else table.insert(own.never, title) end
  end)
  for _, decision in ipairs(self.draft.plan.decisions) do
    local own, heading = found[decision.name], ("Rules taken in %s:"):format(places.shorten(decision.name))
    if own and decision.table and #own.taken > MOST_LISTED then
      list(lines, heading, own.taken)
    elseif own then
      lines[#lines + 1] = heading
      for _, rule in ipairs(own.taken) do lines[#lines + 1] = ("  %s: %d"):format(rule.text, rule.count) end
    end
    local never = own and #own.never or 0
    local shown = decision.table and math.min(never, MOST_LISTED) or never
    local more = never > shown and " and " .. count_of(never - shown, "more row") or ""
    lines[#lines + 1] = never > 0 and "  never taken: " .. table.concat(own.never, ", ", 1, shown) .. more or nil
  end
end

---@return string
function Tally:summary()
  local changed = self.changed_rows and (", %d changed"):format(self.changed_rows) or ""
  local lines = { ("%s%s, %s"):format(count_of(self.rows, "row"), changed, count_of(self.bad_rows, "error")) }
  self:list_rules(lines)
  local undecided = new_counts()
  for _, name in ipairs(self.names) do
    if self.undecided[name] > 0 then add(undecided, name, places.shorten(name), self.undecided[name]) end
  end
  list(lines, "Undecided:", undecided)
  list(lines, "Errors:", self.causes)
  for _, name in ipairs(self.names) do
    list(lines, ("Changes in %s:"):format(places.shorten(name)), self.changes[name])
  end
  return table.concat(lines, "\n")
end

return Tally
