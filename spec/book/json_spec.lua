-- JSON and plain numbers, as tests, data files and replays have them.
local expr = require("expr")
local json = require("expr.json")
local lua = require("spec.support.lua")
local numerals = require("expr.numerals")

describe("JSON", function()
  it("is read", function()
    assert.same({ a = { 1, -2.5, 1000, true, false, expr.null, {} }, ["é\n"] = '😀"/\\' },
      json.decode(' {"a" : [1, -2.5,1E3, true, false, null, {}],\r\n"\\u00e9\\n": "\\ud83d\\ude00\\"\\/\\\\"} '))
    assert.is_false(json.decode("false"))
  end)

  for text, offset in pairs({
    [""] = 1, ["[1,]"] = 4, ["[1 2]"] = 4, ['{"a":1,}'] = 8, ["{a:1}"] = 2, ['{"a" 1}'] = 5, ['["a'] = 2, ["1 1"] = 3,
    ['"\\x"'] = 2, ['"\\ud83d"'] = 2, ['"\\ude00"'] = 2, ["01"] = 1, ["1."] = 1, [".5"] = 1, ["+1"] = 1, ["NaN"] = 1,
    ["0x10"] = 1, ["[,1]"] = 2, [("["):rep(2000)] = 1001,
  }) do
    it("refuses " .. text:sub(1, 20), function()
      local value, _, at = json.decode(text)
      assert.same({ nil, offset }, { value, at })
    end)
  end

  it("keeps a number exact, or refuses it", function()
    for _, text in ipairs({ "12345678901234567891",
      "0.10000000000000001", "1e400", "1e-400", "9223372036854775809" }) do
      assert.matches("more digits", select(2, json.decode(text)), 1, true)
    end
    for _, text in ipairs({ "0.30000000000000004", "9007199254740992", "1e+20", "-0.000125" }) do
      assert.equal(numerals.normal(text), numerals.normal(json.encode(json.decode(text))))
    end
    local odd = json.decode("9007199254740993")
    assert.equal(lua.has_integers and "9007199254740993" or nil, odd and json.encode(odd))
  end)

  it("is written", function()
    assert.equal('{"a":[1,0.1,null,false,[]],"b":{},"c":"\\"\239\191\189"}',
      json.encode({ c = '"\255', b = json.verbatim("{}"), a = { 1, 0.1, expr.null, false, {} } }))
  end)
end)
