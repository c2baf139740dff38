-- The little of UTF-8 that Lua code needs. Lua's own `utf8` came with 5.3, and lets surrogates through there.
local unicode = {}

local SEQUENCES = {
  "^[\194-\223][\128-\191]()",
  "^[\225-\236\238\239][\128-\191][\128-\191]()",
  "^\224[\160-\191][\128-\191]()",
  "^\237[\128-\159][\128-\191]()",
  "^\240[\144-\191][\128-\191][\128-\191]()",
  "^[\241-\243][\128-\191][\128-\191][\128-\191]()",
  "^\244[\128-\143][\128-\191][\128-\191]()",
}

---@param text string
---@return integer? count Of its characters; nil if it is not UTF-8.
---@return integer? stray Then, the position of the first byte that is wrong.
function unicode.length(text)
  local count, at = #text, text:find("[\128-\255]")
  while at do
    local after
    for i = 1, #SEQUENCES do after = after or text:match(SEQUENCES[i], at) end
    if not after then return nil, at end
    count, at = count - (after - at - 1), text:find("[\128-\255]", after)
  end
  return count
end

---@param code integer
---@return string
function unicode.encode(code)
  if code < 0x80 then return string.char(code) end
  local tail, room = "", 0x40 -- what the first byte can hold: half as much for each byte after it
  repeat
    tail, code, room = string.char(0x80 + code % 0x40) .. tail, math.floor(code / 0x40), room / 2
  until code < room
  return string.char(0x100 - 2 * room + code) .. tail
end

---Orders texts by their bytes. Lua's own `<` goes by the C locale.
---@param a string
---@param b string
---@return boolean
function unicode.comes_before(a, b)
  local at = 1
  while a:byte(at) and a:byte(at) == b:byte(at) do at = at + 1 end
  return (a:byte(at) or -1) < (b:byte(at) or -1)
end

return unicode
