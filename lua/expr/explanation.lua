-- The tree that `explain` returns, and its drawing.
local display = require("expr.core").display

local explanation = {}

---One subexpression. Its operands are at 1..n.
---@class expr.Explanation
---@field source string The subexpression's text.
---@field name string? What a LET calls it.
---@field value any nil if it gave none. A secret is "<secret>".
---@field error expr.Error? The fault that stopped it, which arose here or in an operand.
---@field skipped true? Set if it was not evaluated.
---@field [integer] expr.Explanation

---What the core reports of one subexpression.
---@class expr.TraceRecord
---@field parent integer The index of its parent's record; 0 for the root.
---@field first integer Its first byte in the source.
---@field last integer
---@field precedence integer? Of a binary operator.
---@field is_choice true?
---@field skipped true?
---@field value any
---@field shown string? The value, made short; nil if it gave none.
---@field error expr.Error? Only where the fault arose.
---@field name string?
---@field whole string The source that it is in. The core gives this only for the root of each.
---@field order integer? For such a root: when it ran.

-- A longer `source` is cut from the whole when it is asked for: a chain's links together are the square of its length.
local LONGEST_STORED_SOURCE = 256
local LONGEST_DRAWN_SOURCE = 48
local MOST_DRAWN_OPERANDS = 12
local DRAWN_AT_EACH_END = 4
local DEEPEST_DRAWN = 24
local MOST_DRAWN_LINES = 200
local LONGEST_NESTED_CHAIN = 3

---@type table<expr.Explanation, expr.TraceRecord>
local records = setmetatable({}, { __mode = "k" })

---The columns that a text takes on a terminal.
---@param text string
---@return integer
local function width(text)
  return (select(2, display(text)))
end

---Fit for one line of a terminal.
---@param text string
---@return string
local function tidy(text)
  return (display((text:gsub("[\t\r\n ]*[\t\r\n][\t\r\n ]*", " "))))
end

---As many characters from one end of a tidy text as fit in some columns.
---@param text string
---@param columns integer
---@param from_end boolean
---@return string
local function cut(text, columns, from_end)
  local characters, kept = {}, ""
  for character in text:gmatch("[^\128-\191][\128-\191]*") do characters[#characters + 1] = character end
  for i = 1, #characters do
    local longer = from_end and characters[#characters + 1 - i] .. kept or kept .. characters[i]
    if width(longer) > columns then break end
    kept = longer
  end
  return kept
end

---@param record expr.TraceRecord
---@return string
local function short_source(record)
  local whole, first, last = record.whole, record.first, record.last
  local reach = 4 * LONGEST_DRAWN_SOURCE
  local head = tidy(whole:sub(first, math.min(last, first + reach)))
  if last - first <= reach and width(head) <= LONGEST_DRAWN_SOURCE then return head end

  local half = math.floor((LONGEST_DRAWN_SOURCE - #" ... ") / 2)
  local tail = cut(tidy(whole:sub(math.max(first, last - reach), last)), half, true)
  head = cut(head, half, false)
  -- Cut at a space where there is one: half a number would pass for a whole one.
  return (head:match("^(.*%S) ") or head) .. " ... " .. (tail:match(" (%S.*)$") or tail)
end

---@param err expr.Error
---@return string
local function blame(err)
  return "<- " .. err.message
end

---@param record expr.TraceRecord
---@param node expr.Explanation
---@return string
local function outcome(record, node)
  if record.skipped then return "(skipped)" end
  if record.error then return blame(record.error) end
  if record.shown then return "=> " .. record.shown end
  return node.error and "(failed)" or "(left early)"
end

---The operand that carries on the node's chain: `a + b` in `a + b - c`, or the next rung of a ladder of choices.
---@param node expr.Explanation
---@return expr.Explanation?
local function next_link(node)
  local record = records[node]
  local link = record.is_choice and node[3] or record.precedence and #node == 2 and node[1]
  local linked = records[link]
  -- A link that is skipped or at fault itself must keep its line.
  if not linked or linked.skipped or linked.error then return nil end
  if record.is_choice then return linked.is_choice and link or nil end
  return linked.precedence == record.precedence and linked.first == record.first and #link == 2 and link or nil
end

---The operands to draw. A long chain leans one way in the tree, but is flat to its author.
---@param node expr.Explanation
---@return expr.Explanation[]
local function operands_of(node)
  local links, link = { node }, next_link(node)
  while link do
    links[#links + 1] = link
    link = next_link(link)
  end
  if #links <= LONGEST_NESTED_CHAIN then return links[1] end

  local operands, innermost = {}, links[#links]
  if records[innermost].is_choice then
    for _, rung in ipairs(links) do
      for i = 1, rung == innermost and 3 or 2 do operands[#operands + 1] = rung[i] end
    end
  else
    operands[1] = innermost[1]
    for i = #links, 1, -1 do operands[#operands + 1] = links[i][2] end
  end
  return operands
end

---Of many operands, keeps those at the ends and the last that was evaluated, with a count for each gap.
---@param operands expr.Explanation[]
---@return (expr.Explanation|integer)[]
local function abridge(operands)
  if #operands <= MOST_DRAWN_OPERANDS then return operands end
  local decisive = #operands
  while decisive > 1 and operands[decisive].skipped do decisive = decisive - 1 end
  local kept = {}
  for i, operand in ipairs(operands) do
    if i <= DRAWN_AT_EACH_END or i > #operands - DRAWN_AT_EACH_END or i == decisive then
      kept[#kept + 1] = operand
    elseif type(kept[#kept]) == "number" then
      kept[#kept] = kept[#kept] + 1
    else
      kept[#kept + 1] = 1
    end
  end
  return kept
end

---@param lines { [1]: string, [2]: string }[] Each is a label and an outcome.
---@param node expr.Explanation
---@param branch string What leads up to this node.
---@param trunk string What leads up to its operands.
---@param depth integer
local function add_lines(lines, node, branch, trunk, depth)
  local record = records[node]
  local source = short_source(record)
  local is_its_own_value = source == record.shown or type(record.value) == "boolean" and source:upper() == record.shown
  local label = record.name and record.name .. " := " or ""
  lines[#lines + 1] = { branch .. label .. source, is_its_own_value and "" or outcome(record, node) }
  if record.skipped or #node == 0 then return end
  if depth >= DEEPEST_DRAWN or #lines >= MOST_DRAWN_LINES then
    lines[#lines + 1] = { trunk .. "`- ...", node.error and not record.error and blame(node.error) or "" }
    return
  end
  local operands = abridge(operands_of(node))
  for i, operand in ipairs(operands) do
    local is_last = i == #operands
    local twig = trunk .. (is_last and "`- " or "|- ")
    if type(operand) == "number" then
      lines[#lines + 1] = { twig .. "... " .. operand .. " more", "" }
    else
      ---@cast operand expr.Explanation
      add_lines(lines, operand, twig, trunk .. (is_last and "   " or "|  "), depth + 1)
    end
  end
end

local metatable = { __name = "expr.explanation" }

---@param node expr.Explanation
---@return string
function metatable.__tostring(node)
  local lines, widest = {}, 0
  add_lines(lines, node, "", "", 0)
  for _, line in ipairs(lines) do widest = math.max(widest, width(line[1])) end
  for i, line in ipairs(lines) do
    lines[i] = line[2] == "" and line[1] or line[1] .. (" "):rep(widest + 2 - width(line[1])) .. line[2]
  end
  return table.concat(lines, "\n")
end

---@param node expr.Explanation
---@param key any
---@return string?
function metatable.__index(node, key)
  local record = records[node]
  return key == "source" and record.whole:sub(record.first, record.last) or nil
end

---@param a expr.Explanation
---@param b expr.Explanation
---@return boolean
local function ran_before(a, b)
  local first, second = records[a], records[b]
  if first.order ~= second.order then return (first.order or 0) < (second.order or 0) end
  return first.first < second.first
end

---@param trace expr.TraceRecord[] Parents come before their operands.
---@return expr.Explanation
function explanation.build(trace)
  local nodes, callers = {}, {}
  for i, record in ipairs(trace) do
    local node = setmetatable({ name = record.name, value = record.value, skipped = record.skipped }, metatable)
    record.whole, records[node], nodes[i] = record.whole or trace[record.parent].whole, record, node
    if record.last - record.first < LONGEST_STORED_SOURCE then
      node.source = record.whole:sub(record.first, record.last)
    end
    if record.parent > 0 then table.insert(nodes[record.parent], node) end
    if record.parent > 0 and record.order then callers[nodes[record.parent]] = true end

    -- A fault stops everything around it, up to a TRY that traps it, which then has a value or a fault of its own.
    local stopped = record.error and i or 0
    while stopped > 0 and (stopped == i or not (trace[stopped].shown or trace[stopped].error)) do
      nodes[stopped].error = record.error
      stopped = trace[stopped].parent
    end
  end
  for caller in pairs(callers) do table.sort(caller, ran_before) end
  return nodes[1]
end

return explanation
