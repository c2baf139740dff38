-- The example in each function's row, taken apart, so that specs can call every function without naming any.
local expr = require("expr")

local Example = {}
Example.__index = Example

-- As the grammars in random.lua write them.
local function kind_of(value)
  if type(value) == "table" then return (value[1] ~= nil or next(value) == nil) and "l" or "r" end
  return ({ boolean = "b", number = "n", string = "s" })[type(value)]
end

-- The source, with each argument replaced by what `replace(argument, position)` gives, if anything. An argument has
-- its `text`, its `value` and the `kind` of that. One that is no constant, such as a loop's body, stays.
function Example:with(replace)
  local pieces, done = {}, 0
  for position, argument in ipairs(self.arguments) do
    pieces[position] = self.source:sub(done + 1, argument.offset - 1) .. (replace(argument, position) or argument.text)
    done = argument.offset + #argument.text - 1
  end
  return table.concat(pieces) .. self.source:sub(done + 1)
end

local function take_apart(entry, options)
  local source = entry.example:match("^(.*) => ")
  local value = expr.eval(source, nil, options)
  if value == nil then return nil end
  local example = { name = entry.name, source = source, value = value, kind = kind_of(value), arguments = {} }
  example.is_typed = expr.check(source, options).type ~= "any"
  for _, node in ipairs(assert(expr.parse(source, options))) do
    local text = source:sub(node.offset, node.offset + node.length - 1)
    local given = expr.eval(text, nil, options)
    if kind_of(given) then
      table.insert(example.arguments, { text = text, offset = node.offset, value = given, kind = kind_of(given) })
    end
  end
  return setmetatable(example, Example)
end

-- Those of a dialect's own functions and of the library's that can be written in it.
return function(dialect)
  local options, examples = { dialect = dialect, library = true }, {}
  for _, entry in ipairs(expr.functions(options)) do
    examples[#examples + 1] = take_apart(entry, options)
  end
  return examples
end
