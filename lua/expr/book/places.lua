-- Places in a book and its files, and the errors that point to them.
local core = require("expr.core")
local reader = require("expr.book.reader")

local places = {}

---@class expr.book.Place
---@field file string
---@field line integer
---@field text string The line that is drawn.
---@field at integer A byte of that line, from 1.
---@field length integer
---@field offset integer? In the file.
---@field entry string? What the place is part of.
---@field row integer?

local LONGEST_QUOTATION = 60

---Someone's text, made fit for a message.
---@param text string
---@param longest integer?
---@return string
function places.shorten(text, longest)
  longest = longest or LONGEST_QUOTATION
  if #text > longest then text = text:sub(1, longest + 1):gsub("[^\128-\191]?[\128-\191]*$", "", 1) .. "..." end
  return (core.display((text:gsub("\n", "\\n"))))
end

---@param text string
---@param longest integer?
---@return string
function places.quote(text, longest) return "'" .. places.shorten(text, longest) .. "'" end

---Why the core refuses some options, if it does: the reason in "bad argument #2 to 'check' (the reason)". Any other
---error, such as a want of memory, is no fault of theirs and is raised again.
---@param options table
---@return string?
function places.refusal_of(options)
  local ok, complaint = pcall(core.check, "1", options)
  if ok then return nil end
  return tostring(complaint):match("bad argument [^(]*%((.*)%)$") or error(complaint, 0)
end

---What messages call a section or an entry: `[rule big]`, `cents`, or `when of [rule big]`.
---@param part expr.book.Section|expr.book.Entry
---@return string
function places.label(part)
  local section = part.section
  if not section then
    return ("[%s]"):format(places.shorten(part.title == "" and part.word or part.word .. " " .. part.title))
  end
  return places.shorten(part.key) .. (section.word == "define" and "" or " of " .. places.label(section))
end

---@param file string
---@param document expr.book.Document
---@param offset integer
---@param length integer
---@param part (expr.book.Section|expr.book.Entry)?
---@return expr.book.Place
function places.in_book(file, document, offset, length, part)
  local line, start, text = reader.line_at(document, offset)
  return {
    file = file, line = line, text = text, at = offset - start + 1, length = length, offset = offset,
    entry = part and places.label(part),
  }
end

---For what has no line to draw, such as a file that cannot be read.
---@param file string
---@param line integer?
---@return expr.book.Place
function places.whole(file, line) return { file = file, line = line or 1, text = "", at = 1, length = 0 } end

---@param place expr.book.Place
---@param kind string
---@param message string
---@param severity ("error"|"warning")?
---@return expr.Error
function places.error(place, kind, message, severity)
  local at = math.min(place.at, #place.text + 1)
  local err = core.problem({
    kind = kind, message = message, severity = severity, file = place.file, line = place.line, text = place.text,
    offset = at, length = math.min(place.length, #place.text + 1 - at),
  })
  err.offset, err.length, err.entry, err.row = place.offset or at, place.length, place.entry, place.row
  return err
end

---An error of the core's, which knows only one source, as users get it: at its place in a file, and naming its entry.
---@param err expr.Error
---@param place expr.book.Place
---@param advice string?
---@return expr.Error
function places.move(err, place, advice)
  local lead = place.entry and err.kind ~= "undecided" and ("in %s: "):format(place.entry) or ""
  local message = lead .. err.message .. (advice or "")
  local moved = places.error(place, err.kind, message, err.severity)
  moved.cause, moved.exception, moved.row = err.cause, err.exception, err.row or moved.row
  return moved
end

return places
