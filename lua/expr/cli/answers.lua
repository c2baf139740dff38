-- A name's answer in the two forms that the command writes: as its dialect prints it, and as JSON.
local core = require("expr.core")
local json = require("expr.json")
local numerals = require("expr.numerals")

local answers = {}

---@class expr.cli.Answer
---@field text string? None if the name is undecided, or fails.
---@field value any
---@field mask string? What stands for a secret where it was not asked for.
---@field error expr.Error?

local MASK = "<secret>"

---An audit masks the text of a secret, but not its value.
---@param text string?
---@param value any
---@param shows_secrets boolean
---@return expr.cli.Answer
function answers.from_audit(text, value, shows_secrets)
  if text ~= MASK then return { text = text, value = value } end
  if not shows_secrets then return { text = MASK, value = MASK } end
  return { text = type(value) == "string" and value or json.encode(value), value = value, mask = MASK }
end

---@param program expr.Program
---@param env expr.Env
---@param shows_secrets boolean
---@return expr.cli.Answer
function answers.of_one(program, env, shows_secrets)
  local audit = core.audit(program, env)
  return audit.error and { error = audit.error } or answers.from_audit(audit.text, audit.value, shows_secrets)
end

---A number keeps the digits of its text, which may be more than a float has.
---@param answer expr.cli.Answer
---@return any
function answers.for_json(answer)
  local text = answer.text or ""
  local is_numeral = type(answer.value) == "number" and text:find("^%-?%d") and numerals.normal(text)
  return is_numeral and json.verbatim(text) or answer.value
end

return answers
