-- What must hold of any case from input.lua. A run checks one property, so that it stays short.
local core = require("expr.core")
local editing = require("spec.support.editing")
local expr = require("expr")
local random_patterns = require("spec.support.random_patterns")
local same = require("spec.support.same")

local count_characters = utf8 and utf8.len or require("expr.unicode").length -- luacheck: read globals utf8

local function check_error(err, source)
  if not err then return end
  assert(err.offset >= 1 and err.offset + err.length <= #source + 1, "an error lies outside the source")
  assert(#err.message > 0 and count_characters(tostring(err)), "a report is empty, or is not UTF-8")
end

local function is_limit(err)
  return err and err.kind == "limit"
end

local function same_error(a, b)
  if not a or not b then return a == b end
  -- Only a plain table can be searched for a name to suggest.
  local is_said_alike = a.message == b.message or a.kind == "name"
  return a.kind == b.kind and a.offset == b.offset and a.length == b.length and is_said_alike
end

local function fail(what, wanted, found)
  error(("%s\nwanted: %s\nfound: %s"):format(what, tostring(wanted), tostring(found)), 0)
end

-- Two ways to the same result may differ in when they reach a limit, and in nothing else.
local function check_same(what, wanted, wanted_err, value, err)
  if is_limit(wanted_err) or is_limit(err) or same(wanted, value) and same_error(wanted_err, err) then return end
  fail(what, wanted_err or wanted, err or value)
end

-- Makes a property of a program into one of a case.
local function compiled(property)
  return function(case)
    local program = expr.compile(case.source, case.options)
    if program then property(case, program) end
  end
end

local METHODS = { "eval", "test", "text" }

local function evaluation(case)
  local program, refusal = expr.compile(case.source, case.options)
  if not program then return check_error(refusal, case.source) end
  check_error(select(2, program[METHODS[case.choice % #METHODS + 1]](program, case.env)), case.source)
end

local function single_use(case)
  local value, err = (case.options.template and expr.expand or expr.eval)(case.source, case.env, case.options)
  check_error(err, case.source)
  if value == nil then return end
  local wanted, wanted_err = assert(expr.compile(case.source, case.options)):eval(case.env)
  check_same("a source that is run once differs from its program", wanted, wanted_err, value, err)
end

local function checking(case)
  local report = expr.check(case.source, case.options)
  check_error(report.problems[case.choice % math.max(#report.problems, 1) + 1], case.source)
  if report.ok then assert(expr.compile(case.source, case.options)) end
end

local callbacks = compiled(function(case, program)
  local wanted, wanted_err = program:eval(case.content)
  check_same("__index differs from a plain table", wanted, wanted_err, program:eval(case.proxy(case.content)))
end)

local batches = compiled(function(case, program)
  local rows = { case.env, case.env }
  local holds, wanted_err = program:test(case.env)
  local kept, err = program:filter(rows)
  check_error(select(2, program:map(rows)), case.source)
  -- Micromine's [#record] is the row's number, which only a batch has.
  if case.source:find("#", 1, true) then return end
  check_same("filter differs from test", holds, wanted_err, kept ~= nil and #kept == 2, err)
end)

local explaining = compiled(function(case, program)
  local tree = program:explain(case.env)
  -- The drawing is Lua code, which is slow and gives the fuzzer nothing to steer by.
  if case.choice % 16 == 0 then assert(count_characters(tostring(tree)), "a drawing is not UTF-8") end
  if case.choice % 16 == 1 then assert(count_characters(core.listing(program)), "a listing is not UTF-8") end
  -- A value that is secret, or too large to keep, is not in the tree.
  if tree.value == "<secret>" or tree.value == nil and not tree.error then return end
  check_same("explain differs from eval", tree.value, tree.error, program:eval(case.env))
end)

-- Each bit of `choice` says whether these inputs are bound. One that is has the `decoy` for its later value.
local DEALT = {
  { "s" }, { "n" }, { "i", "o" }, { "b", "flag" }, { "l", "r" }, { "d", "$p" }, { "u", "t" }, { "v", "ip" },
}

local function deal(whole, choice, decoy)
  local early, late = {}, {}
  for _, names in ipairs(DEALT) do
    for _, name in ipairs(names) do
      late[name] = whole[name]
      if choice % 2 == 1 and whole[name] ~= nil then early[name], late[name] = whole[name], decoy or whole[name] end
    end
    choice = math.floor(choice / 2)
  end
  return early, late
end

local binding = compiled(function(case, program)
  -- With tags, any name may be a component, which is bound tag by tag. Without, A is a variable, and is bound whole.
  local has_tags = case.options.dialect == "autostore" or case.options.template
  local early, late = deal(case.content, case.choice, not has_tags and "late")
  early.A, late.A = deal(case.content.A, case.choice, "late")
  if not has_tags then early.A = case.content.A end
  local later, refusal = program:bind(case.view(early))
  if not later then
    assert(has_tags, refusal) -- only a resolver can fail
    return check_error(refusal, case.source)
  end
  assert(#later:inputs() <= #program:inputs(), "bind adds an input")
  local wanted, wanted_err = program:eval(case.env)
  check_same("bind changes a result", wanted, wanted_err, later:eval(case.view(late)))
end)

-- What gives each kind of text its structure. No value may add one of these.
local STRUCTURE = { path = "[/\\]", url = "[/?#&= ]", html = "[<>\"']", line = "%c" }

local escaping = compiled(function(case, program)
  local structure, text = STRUCTURE[case.options.escape], program:eval(case.content)
  if not structure or not text or case.options.trusted then return end
  local harmless = {}
  for name in pairs(case.content.A) do harmless[name] = "1" end
  local wanted = program:eval(setmetatable({ A = harmless }, { __index = case.content }))
  if not wanted then return end
  assert(select(2, text:gsub(structure, "")) == select(2, wanted:gsub(structure, "")), "a value has escaped")
end)

local function tokens(case)
  local found, err = expr.tokens(case.source, case.options)
  assert(found or is_limit(err), "tokens refuses a source")
  check_error(select(2, expr.parse(case.source, case.options)), case.source)
end

local function formatting(case)
  -- The whole of `editing.check` is mostly Lua code.
  if case.choice % 4 == 0 then
    case.options.limits = nil
    return editing.check(case.source, case.options)
  end
  local tidy = expr.format(case.source, case.options)
  if not tidy then return end
  assert(expr.format(tidy, case.options) == tidy, "a second pass of format changes something")
  local wanted, wanted_err = expr.eval(case.source, case.env, case.options)
  local value, err = expr.eval(tidy, case.env, case.options)
  assert(same(wanted, value) and (err and err.kind) == (wanted_err and wanted_err.kind), "format changes a result")
end

-- Other constants for a rule. The index forks only where four rules are alike.
local VARIANTS = {
  {},
  { ["1"] = "2", ["2"] = "3", ["3"] = "12", ["7"] = "6", ["8"] = "16", ["12"] = "7", a = "ab", ab = "ac", AB = "a" },
  { ["1"] = "7", ["2"] = "0", ["4"] = "12", ["6"] = "7", ["16"] = "24", a = "AB", ab = "abc", abc = "a", SS = "ab" },
  { ["1"] = "12", ["3"] = "7", ["4"] = "2", ["6"] = "1", ["7"] = "4", ["12"] = "1", ab = "AB", ac = "ab", SS = "a" },
}

-- The source's parts between each \2, and variants of them until there are four: "n > 1\2b" also gives "n > 2" and "b".
local function rule_list(case)
  local list = {}
  for _, variant in ipairs(VARIANTS) do
    for part in case.source:gmatch("[^\2]+") do list[#list + 1] = part:gsub("%w+", variant) end
    if #list >= #VARIANTS then break end
  end
  return list
end

local function rule_sets(case)
  local list, stops = rule_list(case), case.choice % 2 == 1
  local set, refusal = expr.rules(list, case.options)
  if not set then
    return assert(is_limit(refusal) or not expr.compile(list[refusal.rule], case.options), "a set refuses a sound rule")
  end
  local matches, errors = set[stops and "first" or "all"](set, case.env)
  matches, errors = stops and { matches } or matches, errors or {}
  local matched, failed = 0, 0
  for number, source in ipairs(list) do
    local holds, err = assert(expr.compile(source, case.options)):test(case.env)
    -- A set skips and shares work, so it reaches a limit elsewhere.
    if is_limit(err) or is_limit(errors[failed + 1]) and errors[failed + 1].rule == number then return end
    if err then
      failed = failed + 1
      if not same_error(err, errors[failed]) then fail("a rule's error differs from test's", err, errors[failed]) end
      assert(errors[failed].rule == number, "an error has the wrong rule")
    elseif holds then
      matched = matched + 1
      assert(matches[matched] == source, "a set misses a match")
      if stops then break end
    end
  end
  assert(#matches == matched and #errors == failed, "a set gives more than test does")
end

local function list_checking(case)
  local list = rule_list(case)
  local report = expr.check(list, case.options)
  local problem = report.problems[case.choice % math.max(#report.problems, 1) + 1]
  if problem then check_error(problem, list[problem.rule] or "") end
  if report.ok then assert(expr.rules(list, case.options)) end
end

-- The source's first half is a pattern, and the rest its subject.
local function pattern_filter(case)
  local half = math.floor(#case.source / 2)
  random_patterns.checker(case.source:sub(1, half))(case.source:sub(half + 1))
end

-- One that is listed twice is drawn twice as often. `lists` are those that take several rules.
return {
  template = { evaluation, evaluation, single_use, checking, callbacks, batches, explaining, binding, binding, escaping,
    escaping, tokens, formatting },
  expression = { evaluation, evaluation, evaluation, evaluation, evaluation, single_use, checking, callbacks, batches,
    explaining, binding, binding, tokens, formatting, rule_sets, list_checking, pattern_filter },
  lists = { [rule_sets] = true, [list_checking] = true },
}
