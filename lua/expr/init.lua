-- Evaluates conditions, formulas and templates that other people wrote, without `load`. docs/api.md is the manual.
local core = require("expr.core")
local explanation = require("expr.explanation")

require("expr.versions").let_callbacks_yield(core)

-- The code for books and for editors takes far longer to load than all the rest, so it waits for its first use.
local require = require

---@alias expr.Dialect "autostore"|"gambas"|"itp"|"micromine"|"neon"

---A name such as "integer", "string[]", "table<string, number>" or "boolean?"; or a component's or a record's types.
---@alias expr.Type string|expr.Record|expr.RecordList

---@class expr.Record
---@field ["?"] (boolean|expr.Type)? `true` if the whole may be missing or null.
---@field [string] expr.Type

---@class expr.RecordList
---@field [1] expr.Record|expr.RecordList
---@field ["?"] boolean? `true` if the list may be missing or null.

---Variables, and for each component of a tag a table or a function.
---@alias expr.Env table<string, any>|userdata

---@alias expr.Escape "path"|"url"|"html"|"json"|"shell"|"line"|"csv"

---@alias expr.Zones fun(name: string): string?

---@alias expr.Escaper fun(text: string, tag: string): string

---@class expr.HostFunction
---@field [1] function
---@field params expr.Type[]?
---@field returns expr.Type?
---@field help string? A line for `expr.functions` and for editors.

---@class expr.Limits
---@field source integer? Bytes of source.
---@field depth integer? Levels of nesting, in the source and in host data.
---@field memory integer? Bytes that one evaluation allocates.
---@field steps integer? Work that grows with the data.
---@field book integer? Bytes of a book's text.
---@field files integer? Bytes of a book with its files.

---@class expr.Options
---@field dialect? expr.Dialect The language: or `"gambas"`, `"itp"`, `"micromine"`, `"neon"`.
---@field library? boolean Adds the library's functions.
---@field functions? table<string, function|expr.HostFunction> Your own functions, by name.
---@field types? table<string, expr.Type> The inputs' types.
---@field checks? "sample"|"read" With `"read"`, nothing in a table is checked against `types` until it is read.
---@field coerce? boolean Reads text as the number or the Boolean that `types` declares.
---@field decimal? "."|"," The decimal mark for `coerce`: or `","`.
---@field missing? "error"|"empty"|"keep" What a missing input gives: or `"empty"`, `"keep"`.
---@field null? any Your own null, or a list of nulls, such as `lyaml.null`.
---@field objects? boolean Lets rules read userdata that has `__index`.
---@field zones? expr.Zones A function that gives a time zone's TZif bytes, in place of the system's files.
---@field template? boolean Takes the source for a template, as `expr.template` does.
---@field expressions? boolean Lets a template hold `{{ expression }}`.
---@field escape? expr.Escape|expr.Escaper How a template keeps each value in its place.
---@field trusted? string[] The components and tags that a template does not escape.
---@field strict? boolean Makes warnings errors, so that a source that has one is refused.
---@field errors? "collect"|"stop" With `"stop"`, a rule set gives its first error and no rule.
---@field limits? expr.Limits Other limits: `{ source =, depth =, memory =, steps = }`.
---@field name? string What reports call the source.
---@field bits? 32|64 AutoStore: the width of an integer, 32 or 64.
---@field variables? boolean AutoStore: lets a bare name read `env`.
---@field tags? "data"|"text" AutoStore: `"text"` pastes values into the source. For trusted values only.
---@field exceptions? string[] Neon: the names of the exceptions that host functions raise.

---These are for books alone.
---@class expr.Options
---@field book? boolean For `check`, `complete` and `describe`: the source is a book.
---@field read? fun(name: string): string?, string? The bytes of a file that a book names; or nil, and why not.

---`tostring` and `..` give the whole report, with the source and a caret.
---@class expr.Error
---@field kind "syntax"|"name"|"type"|"value"|"limit"|"host"|"exception"|"undecided"
---@field message string
---@field line integer
---@field column integer In characters.
---@field offset integer In bytes, from 1.
---@field length integer In bytes.
---@field cause any For "host": what the callback raised.
---@field exception string? For "exception": its name.
---@field severity ("error"|"warning")? From `check`.
---@field row integer? From `filter` and `map`, from `expr.list`, or from a table.
---@field file string? From a book: the file that `line` and `column` are in.
---@field entry string? From a book: the entry in which it arose.
---@field rule integer? From a rule set, or from `check` on a list.

---@class expr.Report
---@field ok boolean False when a problem has the severity "error".
---@field type string The result's type.
---@field problems expr.Error[] In source order.

---@class expr.Function
---@field name string A method's starts with a dot.
---@field signature string Such as "pad(s, width[, fill])".
---@field help string?
---@field example string? "source => result". A host function has none.

---@alias expr.TokenKind
---| "number"|"string"|"tag"|"name"|"keyword"|"operator"|"punctuation"|"comment"|"text"|"error"

---@class expr.Token
---@field kind expr.TokenKind
---@field offset integer In bytes, from 1.
---@field length integer In bytes.

---A node of the tree as it was written. docs/editing.md lists the kinds.
---@class expr.Node
---@field kind string
---@field offset integer In bytes, from 1.
---@field length integer In bytes, without brackets around the node.
---@field name string?
---@field value (string|number|boolean|lightuserdata)? Of a constant.
---@field method boolean? For a call whose first operand stands before a dot.
---@field [integer] expr.Node Its operands, in source order.

---Immutable, reusable and re-entrant. Calling it is `eval`.
---@class expr.Program
---@field eval fun(self: expr.Program, env: expr.Env?): any, expr.Error?
---@field test fun(self: expr.Program, env: expr.Env?): boolean, expr.Error? False on any fault.
---@field text fun(self: expr.Program, env: expr.Env?): string?, expr.Error? The value as its dialect prints it.
---@field inputs fun(self: expr.Program): string[] The sorted names that it can read.
---@field bind fun(self: expr.Program, env: expr.Env?): expr.Program?, expr.Error? Fixes the inputs that `env` has.
---@field filter fun(self: expr.Program, rows: expr.Env[]): expr.Env[]?, expr.Error?
---@field map fun(self: expr.Program, rows: expr.Env[]): any[]?, expr.Error?
---@overload fun(env: expr.Env?): any, expr.Error?
local Program = core.program_metatable.__index

---A source under `when`, and whatever else the host keeps with it.
---@class expr.RuleTable
---@field when string
---@field name any If it is a string, the rule's errors have it.
---@field [any] any

---@alias expr.Rule string|expr.RuleTable

---@class expr.RuleSet
---@field first fun(self: expr.RuleSet, env: expr.Env?): expr.Rule?, expr.Error[]?
---@field all fun(self: expr.RuleSet, env: expr.Env?): expr.Rule[], expr.Error[]?

local explain = core.trace

---Evaluates once, and gives every subexpression's value. `tostring` draws the tree.
---@param env expr.Env?
---@return expr.Explanation
---@return expr.Error? error Only if the source is too large to explain. The tree is then one node, with this error.
function Program:explain(env)
  local trace, too_large = explain(self, env)
  if too_large then return explanation.build(trace), too_large end
  return explanation.build(trace)
end

local expr = { _VERSION = "0.3.0" }

---@type fun(source: string, options: expr.Options?): expr.Program?, expr.Error?
expr.compile = core.compile

---Compiles and evaluates in one go.
---@type fun(source: string, env: expr.Env?, options: expr.Options?): any, expr.Error?
expr.eval = core.eval

---Compiles a text with tags in it. The program's value is the text with its tags replaced.
---@type fun(text: string, options: expr.Options?): expr.Program?, expr.Error?
expr.template = core.template

---Replaces a text's tags in one go.
---@type fun(text: string, env: expr.Env?, options: expr.Options?): string?, expr.Error?
expr.expand = core.expand

---Finds every problem in a source, a list of rules or a book, without evaluating it.
---@type fun(source: string|expr.Rule[], options: expr.Options?): expr.Report
expr.check = core.check

core.check_books_with(function(text, options)
  if options.book then return require("expr.book").check(text, options) end
  return core.check(text, require("expr.book.loader").options_for_core(options))
end)

---Compiles a book from its text. It opens no file but through the option `read`.
---@type fun(text: string, options: expr.Options?): expr.Book?, expr.Error?
function expr.book(...) return require("expr.book").from_text(...) end

---The same from a file. Other files are read only at or below its folder.
---@type fun(path: string, options: expr.Options?): expr.Book?, expr.Error?
function expr.load_book(...) return require("expr.book").from_file(...) end

---@type fun(list: expr.Rule[], options: expr.Options?): expr.RuleSet?, expr.Error?
expr.rules = core.rules

---Everything in a source but its blanks, however broken it is. Only a limit makes it fail.
---@type fun(source: string, options: expr.Options?): expr.Token[]?, expr.Error?
expr.tokens = core.tokens

---The tree as it was written, in plain tables.
---@type fun(source: string, options: expr.Options?): expr.Node?, expr.Error?
expr.parse = core.parse

---The source in its one canonical layout.
---@type fun(source: string, options: expr.Options?): string?, expr.Error?
expr.format = core.format

---What may be typed where the cursor stands before byte `offset`, in a source or a book, however broken.
---@type fun(source: string, offset: integer, options: expr.Options?): expr.Completion[]
function expr.complete(...) return require("expr.editor").complete(...) end

---What the word at byte `offset` stands for: its type, and its help or description.
---@type fun(source: string, offset: integer, options: expr.Options?): expr.Description?
function expr.describe(...) return require("expr.editor").describe(...) end

---Immutable, and shared between programs. `#list` is how many items it was made of.
---@class expr.List

---Prepares a list for the library's `listed`. Pass it as an input. An error has the item's number in `row`.
---@type fun(items: (string|number|boolean)[], kind: string?, options: expr.Options?): expr.List?, expr.Error?
expr.list = core.list

---The functions that the options allow: the host's, the dialect's and the library's.
---@type fun(options: expr.Options?): expr.Function[]
expr.functions = core.functions

---Raises a Neon exception from inside a host function.
---@type fun(name: string, info: any)
expr.raise = core.raise

---The null value. It equals `cjson.null`.
---@type lightuserdata
expr.null = core.null

---The sorted names of the dialects in this build.
---@type expr.Dialect[]
expr.dialects = core.dialects

---What this build has. `decimals` names the library behind Neon's numbers.
---@type { neon: boolean, patterns: boolean, decimals: ("intel"|"mpdecimal")? }
expr.features = core.features

return expr
