-- A line of help for each word of the books' format, and the words that each place in a book takes.
local core = require("expr.core")
local format1 = require("expr.book.format1")
local tables = require("expr.book.tables")

local glossary = {}

local SECTIONS = {
  book = "Settings for the whole book, such as its dialect.",
  inputs = "What the host gives, each with its type, as in `order.total = number`.",
  define = "Named values, which any expression of the book may use.",
  decision = "`[decision NAME]` chooses among the rules that follow it.",
  rule = "`[rule TITLE]` has a `when`, and the outputs that it gives if it is taken.",
  otherwise = "The outputs for when no rule or row holds.",
  table = "`[table NAME]` is a decision whose rules are the rows of a CSV file.",
  list = "`[list NAME]` holds items for `listed(x, NAME)`.",
  test = "`[test TITLE]` sets some inputs, and says what to `expect` of them.",
}

local KEYS = {
  format = "The version of the book's format: 1.",
  dialect = "The language of the book's expressions.",
  bits = "AutoStore: the width of an integer, 32 or 64.",
  coerce = "Reads an input's text as the number or the Boolean that `[inputs]` declares.",
  decimal = "The decimal mark of numbers that come as text: a comma or a full stop.",
  missing = "What an input that nobody supplies is: an `error`, or `empty`.",
  variables = "AutoStore: lets a bare name read an input.",
  trusted = "The components and tags that a template does not escape.",
  policy = "Which of the rules that hold are taken.",
  order = "The first output's values, the most important first.",
  when = "In a rule, its condition. In a table, `when COLUMN = value` tests the value against that column's cells.",
  value = "What the decision's own name gives, in place of the rule's title.",
  file = "A file at or below the book's folder.",
  dates = "The layout of the table's dates, such as `%d/%m/%Y`.",
  key = "`key COLUMN = value` looks the value up in a column whose cells are one item each.",
  give = "`give NAME = COLUMN` makes an output of a column.",
  items = "The list's items, split at commas and line ends.",
  kind = "How an item is matched.",
  expect = "`expect NAME = text` holds if the name has that value.",
}

local POLICIES = {
  first = "The first rule that holds.",
  unique = "The only rule that holds; two are an error.",
  any = "Any rule that holds; it is an error if their outputs differ.",
  priority = "The rule whose first output comes earliest in `order`.",
  all = "All the rules that hold, so that each output is a list.",
  sum = "The sum of each output, over the rules that hold.",
  min = "The least of each output, over the rules that hold.",
  max = "The greatest of each output, over the rules that hold.",
  count = "How many rules hold.",
}

local KINDS = {
  boolean = "True or false.",
  integer = "A whole number.",
  number = "A number.",
  string = "Text. A table or a list ignores its case, and blanks around it.",
  any = "A value of any type.",
  record = "Something with fields. `record?` may be missing.",
  secret = "Before a type: messages and traces mask the input.",
  text = "A template whose values go in as they are.",
  path = "A template for a file's path. No value can lead to another folder.",
  url = "A template whose values are escaped for a URL.",
  html = "A template whose values are escaped for HTML.",
  json = "A template whose values are escaped for JSON.",
  shell = "A template whose values are quoted for a shell.",
  line = "A template whose values cannot break the line.",
  csv = "A template whose values are quoted for a row of CSV.",
  exact = "Text that must be equal byte for byte.",
  phrase = "Whole words, anywhere in the value.",
  pattern = "A pattern, as for `matches`.",
  domain = "A domain, with all that are under it.",
  network = "An IP address or a network, such as `10.0.0.0/8`.",
  ["units(2)"] = "An amount, against a value that is in hundredths.",
  date = "A date.",
  version = "A version, such as `1.2.10`.",
  formula = "Each cell is an expression.",
  error = "Expects an error of this kind, or with these words.",
}

---@param kind string
---@param help table<string, string>
---@param ... string[]
---@return expr.editor.Meaning[]
local function words(kind, help, ...)
  local meanings = {}
  for _, list in ipairs({ ... }) do
    for _, name in ipairs(list) do meanings[#meanings + 1] = { name = name, kind = kind, help = help[name] } end
  end
  return meanings
end

glossary.SECTIONS = words("section", SECTIONS, format1.SECTIONS)

---The keys that the format defines, by the word of their section.
---@type table<string, expr.editor.Meaning[]>
glossary.KEYS = {
  book = words("setting", KEYS, format1.SETTINGS),
  decision = words("setting", KEYS, { "policy", "order" }),
  rule = words("setting", KEYS, { "when", "value" }),
  otherwise = words("setting", KEYS, { "value" }),
  table = words("setting", KEYS, tables.TABLE_KEYS),
  list = words("setting", KEYS, tables.LIST_KEYS),
  test = words("setting", KEYS, { "expect" }),
}

local TRUTHS, MARKS = words("choice", {}, { "true", "false" }), words("choice", {}, { ".", "," })
local POLICY_WORDS, CELL_KINDS = words("choice", POLICIES, format1.POLICIES), words("kind", KINDS, tables.KINDS)

local VALUES = {
  book = {
    format = words("choice", {}, { "1" }), dialect = words("choice", {}, core.dialects), coerce = TRUTHS,
    bits = words("choice", {}, { "32", "64" }), missing = words("choice", {}, { "error", "empty" }),
    decimal = MARKS, variables = TRUTHS,
  },
  decision = { policy = POLICY_WORDS },
  table = { policy = POLICY_WORDS, decimal = MARKS },
  list = { kind = CELL_KINDS },
}
local INPUT_TYPES = words("kind", KINDS, format1.TYPES, { "record", "secret" })

---What may follow the `=` of a setting.
---@param section string
---@param key string In lower case.
---@return expr.editor.Meaning[]
function glossary.values(section, key)
  return section == "inputs" and INPUT_TYPES or VALUES[section] and VALUES[section][key] or {}
end

local ENTRY_KINDS = words("kind", KINDS, format1.TYPES, format1.TEMPLATES)
local KINDS_BY_KEY = {
  table = {
    when = CELL_KINDS, key = CELL_KINDS, give = words("kind", KINDS, tables.KINDS, { "formula" }, format1.TEMPLATES),
  },
  test = { expect = words("kind", KINDS, { "error" }) },
}

---What may follow the colon of an entry.
---@param section string
---@param word string The first of its key, in lower case.
---@return expr.editor.Meaning[]
function glossary.kinds(section, word)
  if section == "define" or section == "rule" or section == "otherwise" then return ENTRY_KINDS end
  return KINDS_BY_KEY[section] and KINDS_BY_KEY[section][word] or {}
end

---@param meanings expr.editor.Meaning[]?
---@param word string
---@return expr.editor.Meaning?
function glossary.find(meanings, word)
  for _, meaning in ipairs(meanings or {}) do
    if meaning.name:match("^%w*") == word:lower():match("^%w+") and meaning.help then return meaning end
  end
  return nil
end

return glossary
