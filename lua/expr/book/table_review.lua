-- Says what `check` is to look for in a table, and puts what the core has found into words.
local format1 = require("expr.book.format1")
local places = require("expr.book.places")

local review = {}

---@class expr.book.Finding
---@field flaw "empty"|"hidden"|"overlap"|"gap"|"unranked"
---@field row integer
---@field [integer] integer The other rows.
---@field has_more boolean Of those.
---@field subjects string[] By column; "" where it does not matter.

---@class expr.book.Reviewed
---@field columns expr.book.Column[]
---@field policy string
---@field row_count integer
---@field header expr.book.Place
---@field place_of fun(row: integer): expr.book.Place

local RIVALRIES = { first = "hide", priority = "hide", unique = "clash", any = "clash if different" }

---@param columns expr.book.Column[]
---@param role string
---@return boolean
local function has_role(columns, role)
  for _, column in ipairs(columns) do
    if column.role == role then return true end
  end
  return false
end

---Adds to the plan for core.table. Under `all` or `sum` it is no mistake that no row matches, or several.
---@param plan table
---@param decision expr.book.Decision
function review.plan(plan, decision)
  plan.rivalry = RIVALRIES[decision.policy] or "none"
  plan.order = decision.order
  plan.seeks_gaps = format1.POLICIES_OF_ONE_RULE[decision.policy] and not decision.otherwise
    and not has_role(plan.columns, "key")
end

---@param words string[]
---@return string
local function joined(words)
  if #words < 2 then return words[1] or "" end
  return table.concat(words, ", ", 1, #words - 1) .. " and " .. words[#words]
end

---The core takes subjects that are written differently to be free of each other, but `x` and `x * 2` are not.
---@param columns expr.book.Column[]
---@return boolean
local function may_be_tied(columns)
  local user = {}
  for i, column in ipairs(columns) do
    for word, after in column.entry.text:gmatch("([%a_\128-\255][%w_.:%%\128-\255]*)(%(?)") do
      if after == "" and (user[word] or i) ~= i then return true end
      user[word] = i
    end
  end
  return false
end

---`Country is "FI" and Weight is 2.5`, or nil if the finding has no example.
---@param finding expr.book.Finding
---@param columns expr.book.Column[]
---@return string?
local function example(finding, columns)
  local parts, shown = {}, {}
  for i, subject in ipairs(finding.subjects) do
    if subject ~= "" then
      parts[#parts + 1] = ("%s is %s"):format(places.shorten(columns[i].entry.text), subject)
      shown[#shown + 1] = columns[i]
    end
  end
  if #parts == 0 then return nil end
  return joined(parts) .. (may_be_tied(shown) and ", if these can be so together" or "")
end

---What follows "row 7", given the other rows and the example.
---@type table<string, fun(finding: expr.book.Finding, rows: string, where: string?, _: expr.book.Reviewed): string>
local WORDING = {}

function WORDING.empty(_, _, _, reviewed)
  local guess = has_role(reviewed.columns, "key") and "; a blank key matches nothing" or ""
  return "can never be taken, since nothing matches it" .. guess
end

function WORDING.unranked() return "has a first output that 'order' does not list" end

function WORDING.hidden(finding, rows, where, reviewed)
  local is_one = #finding == 1 and not finding.has_more
  if is_one and where and not has_role(reviewed.columns, "when") then
    return ("can never be taken, since its key is given twice: %s is taken when %s"):format(rows, where)
  end
  local why = is_one and "%s matches all that it does, and %ss first" or "%s match all that it does, and %s first"
  return "can never be taken, since " .. why:format(rows, reviewed.policy == "priority" and "rank" or "come")
    .. (where and ", as when " .. where or "")
end

function WORDING.overlap(_, rows, where, reviewed)
  local how = reviewed.policy == "any" and "and their outputs differ" or "and the policy is unique"
  if not where then return ("overlaps %s: both match anything, %s"):format(rows, how) end
  local twice = has_role(reviewed.columns, "when") and "" or "; a key that is given twice can never be looked up"
  return ("overlaps %s: both match when %s, %s%s"):format(rows, where, how, twice)
end

---@param finding expr.book.Finding
---@param reviewed expr.book.Reviewed
---@return string
local function other_rows(finding, reviewed)
  local labels = {}
  for i, row in ipairs(finding) do labels[i] = reviewed.place_of(row).row end
  table.sort(labels)
  for i, label in ipairs(labels) do labels[i] = ("%d"):format(label) end
  labels[#labels + 1] = finding.has_more and "others" or nil
  return (#labels > 1 and "rows " or "row ") .. joined(labels)
end

local COUNTS = {
  { "empty", "%d more of its rows match nothing" },
  { "hidden", "%d more of its rows can never be taken" },
  { "overlap", "%d more of its rows overlap an earlier one" },
  { "gap", "it has %d more gaps" },
  { "unranked", "%d more of its rows have a first output that 'order' does not list" },
}

---@param draft expr.book.Draft
---@param findings { [integer]: expr.book.Finding, [string]: integer, has_more_gaps: boolean, ran_out: boolean }
---@param reviewed expr.book.Reviewed
function review.report(draft, findings, reviewed)
  local shown, last = {}, {}
  for _, finding in ipairs(findings) do
    local where, flaw = example(finding, reviewed.columns), finding.flaw
    local place = flaw == "gap" and reviewed.header or reviewed.place_of(finding.row)
    if flaw == "gap" then
      draft:warn(place, "there is a gap: no row matches when %s; add a row, or an [otherwise]", where or "anything")
    else
      draft:warn(place, "row %d %s", place.row, WORDING[flaw](finding, other_rows(finding, reviewed), where, reviewed))
    end
    shown[flaw], last[flaw] = (shown[flaw] or 0) + 1, place
  end
  for _, count in ipairs(COUNTS) do
    local flaw = count[1]
    local more = findings[flaw] - (shown[flaw] or 0)
    if more > 0 then
      draft:warn(last[flaw], "in %s, %s%s", reviewed.header.entry, count[2]:format(more),
        flaw == "gap" and findings.has_more_gaps and ", at least" or "")
    end
  end
  if reviewed.row_count == 0 then draft:warn(reviewed.header, "the table has no rows") end
  -- This is no mistake, so it stays a warning under `strict`.
  if findings.ran_out then
    draft:report(reviewed.header, "limit", "warning",
      "the table is too large to review whole (limits.steps), so it may have more mistakes")
  end
end

return review
