-- Books of one table, `t`, whose file is given as text.
local assert = require("luassert")
local expr = require("expr")

local support = {}

local function text_of(entries) return "[table t]\nfile = t.csv\n" .. entries .. "\n" end

local function options_for(csv, more)
  local options = { dialect = "itp", read = function() return csv end }
  for key, value in pairs(more or {}) do options[key] = value end
  return options
end

function support.load(entries, csv, options) return expr.book(text_of(entries), options_for(csv, options)) end

function support.open(entries, csv, options)
  local book, err = support.load(entries, csv, options)
  return book or error(tostring(err), 2)
end

function support.refusal(entries, csv, options)
  local book, err = support.load(entries, csv, options)
  assert.is_nil(book)
  return err
end

function support.problems(entries, csv, options)
  options = options_for(csv, options)
  options.book = true
  return expr.check(text_of(entries), options).problems
end

-- Each problem as "line: message".
function support.messages(entries, csv, options)
  local messages = {}
  for i, problem in ipairs(support.problems(entries, csv, options)) do
    messages[i] = ("%d: %s"):format(problem.line, problem.message)
  end
  return messages
end

function support.quoted(cell) return '"' .. cell:gsub('"', '""') .. '"' end

-- Of text that has no character above U+07FF, but for the euro sign and one emoji.
function support.utf16(text, is_big_endian)
  local function unit(code)
    local high, low = math.floor(code / 256), code % 256
    return is_big_endian and string.char(high, low) or string.char(low, high)
  end
  local wide = { ["€"] = unit(0x20AC), ["😀"] = unit(0xD83D) .. unit(0xDE00) }
  return unit(0xFEFF) .. text:gsub("[^\128-\191][\128-\191]*", function(character)
    local first, second = character:byte(1, 2)
    return wide[character] or unit(second and first % 32 * 64 + second % 64 or first)
  end)
end

return support
