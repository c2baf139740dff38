-- What `tokens`, `parse` and `format` promise of any source. The property specs and the fuzzer both ask it.
local expr = require("expr")

local editing = {}

function editing.text_of(source, item)
  return source:sub(item.offset, item.offset + item.length - 1)
end

-- A tree on one line, without its places: "(operator:+ constant=1 input:x)".
function editing.shape(node)
  local value = node.value == expr.null and "null" or node.value
  local parts = { node.kind .. (node.name and ":" .. node.name or "") }
  if value ~= nil then parts[1] = parts[1] .. "=" .. tostring(value) end
  for i, operand in ipairs(node) do parts[i + 1] = editing.shape(operand) end
  return #node > 0 and "(" .. table.concat(parts, " ") .. ")" or parts[1]
end

local function is_blank(text)
  return text:find("^%s*$") or expr.eval("1" .. text) == 1 and not text:find("[!-~]")
end

function editing.check_tokens(source, options)
  local tokens, done = assert(expr.tokens(source, options)), 0
  for _, token in ipairs(tokens) do
    assert(token.length > 0 and token.offset > done, "tokens overlap")
    assert(is_blank(source:sub(done + 1, token.offset - 1)), "tokens leave something out")
    done = token.offset + token.length - 1
  end
  assert(done <= #source and is_blank(source:sub(done + 1)), "tokens end elsewhere than the source")
  return tokens
end

local function check_node(node, first, last)
  assert(not getmetatable(node) and type(node.kind) == "string" and not (node.name and node.value), "a node is odd")
  assert(node.offset >= first and node.offset + node.length - 1 <= last, "spans do not nest")
  first = node.offset
  for _, operand in ipairs(node) do
    check_node(operand, first, node.offset + node.length - 1)
    first = operand.offset + operand.length
  end
end

local PLAIN = { ["“"] = '"', ["”"] = '"', ["‘"] = "'", ["’"] = "'", ["–"] = "-", ["−"] = "-" }

local function plain(text)
  return (text:gsub("\226[\128\136].", PLAIN))
end

local function spelling(source, tokens)
  local parts = {}
  for i, token in ipairs(tokens) do
    local text = plain(editing.text_of(source, token))
    parts[i] = token.kind .. ":" .. (token.kind == "keyword" and text:upper() or text)
  end
  return table.concat(parts, "\1")
end

-- Returns the formatted source, if it can be parsed.
function editing.check(source, options)
  local tokens = editing.check_tokens(source, options)
  local tree, err = expr.parse(source, options)
  local tidy, refusal = expr.format(source, options)
  if err and err.kind == "limit" then return nil end
  assert(tostring(err) == tostring(refusal), "parse and format refuse different sources")
  if not tree then return assert(not expr.compile(source, options), "parse refuses what compile accepts") and nil end

  check_node(tree, 1, #source)
  if tree.kind == "template" then return assert(tidy == source, "a template has changed") and tidy end
  for _, token in ipairs(tokens) do assert(token.kind ~= "error", "a sound source has an error token") end
  assert(spelling(source, tokens) == spelling(tidy, editing.check_tokens(tidy, options)), "format changes a token")
  local before, after = editing.shape(tree), editing.shape(assert(expr.parse(tidy, options)))
  -- A number that Lua cannot hold goes by its spelling.
  assert(before == after or before:find("constant:") and plain(before) == plain(after), "format changes the tree")
  assert(expr.format(tidy, options) == tidy, "a second pass of format changes something")
  return tidy
end

return editing
