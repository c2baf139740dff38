local unicode = require("expr.unicode")

describe("UTF-8 in Lua code", function()
  it("has the first and the last character of each length", function()
    for code, bytes in pairs({
      [0] = "\0", [0x7F] = "\127", [0x80] = "\194\128", [0x7FF] = "\223\191", [0x800] = "\224\160\128",
      [0xD7FF] = "\237\159\191", [0xE000] = "\238\128\128", [0xFFFF] = "\239\191\191",
      [0x10000] = "\240\144\128\128", [0xFFFFF] = "\243\191\191\191", [0x10FFFF] = "\244\143\191\191",
    }) do
      assert.equal(bytes, unicode.encode(code))
      assert.equal(4, unicode.length("a" .. bytes .. bytes .. "b"))
    end
  end)

  it("finds what is cut short, overlong, a surrogate or past the end", function()
    for _, bytes in ipairs({
      "\128", "\226\130", "\192\128", "\224\159\191", "\240\143\191\191", "\237\160\128", "\244\144\128\128", "\255",
    }) do
      assert.same({ nil, 3 }, { unicode.length("é" .. bytes .. "a") })
    end
  end)
end)
