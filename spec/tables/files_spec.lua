-- Files as people save them, read as a table and as a stream.
local csv = require("expr.csv")
local support = require("spec.tables.support")

local FLOATS = { dialect = "micromine" }
local SHIPPING = "when Country = country\nwhen Weight (kg): number = weight\ngive price: number = Price"
  .. "\ngive note = Note"
local PLAIN = 'Country,Weight (kg),Price,Note\n"FI, SE",[0..2.5),4.90,\n"FI, SE",>=2.5,"1,009.90","a ""b""\nc"\n'
  .. "Türkiye,-,12.00,\n"
local EUROPEAN = 'Country;Weight (kg);Price;Note\r\nFI, SE;[0..2,5);4,90 €;\r\n'
  .. 'FI, SE;>=2,5;1.009,90 €;"a ""b""\r\nc"\r\nTürkiye;;12,00 €;\r\n'

local SAVED = {
  plainly = PLAIN,
  ["in Europe"] = "\239\187\191" .. EUROPEAN,
  ["as Windows-1252"] = EUROPEAN:gsub("ü", "\252"):gsub("€", "\128"),
  ["as Unicode text"] = support.utf16((EUROPEAN:gsub(";", "\t"))),
  ["as big-endian UTF-16"] = support.utf16(PLAIN, true),
  ["on an old Mac"] = PLAIN:gsub("\n", "\r"),
  ["with a sep line"] = "sep=|\r\n" .. EUROPEAN:gsub(";", "|"),
  ["with no last line end, and short rows"] = PLAIN:gsub(",\n", "\n"):sub(1, -2),
  ["with blanks around cells"] = PLAIN:gsub(',"1', ' , "1'):gsub('90",', '90" ,'):gsub(",%-,", ", - ,"),
  ["with a title and empty rows"] = 'Prices; "2026",,,\n,,,\n' .. PLAIN:gsub("Country", " COUNTRY ") .. ",,,\n\n",
  ["with a title that wraps"] = PLAIN:gsub("Weight %(kg%)", '"Weight\n(kg)"'),
}

describe("a table", function()
  for title, file in pairs(SAVED) do
    it("may be saved " .. title, function()
      local book = support.open(SHIPPING, file, FLOATS)
      assert.equal(4.9, book:eval("price", { country = "se", weight = 2.4 }))
      assert.same({ price = 1009.9, note = 'a "b"\nc' },
        book:eval({ "price", "note" }, { country = "FI", weight = 2.5 }))
      assert.equal(12, book:eval("price", { country = "TÜRKIYE", weight = 1 }))
    end)
  end

  it("counts rows as a spreadsheet does, and lines as an editor does", function()
    local book = support.open("key A = x", 'sep=;\nTitle\n\nA;B\na;"1\n2"\n;\nb;3\n')
    local step = book:trace("t", { x = "b" }).steps[1]
    assert.same({ "row 6", "t.csv", 8 }, { step.rule, step.file, step.line })
  end)

  it("of one column has no separator", function()
    assert.equal("row 2", support.open("key A = x", "A\nLi, Wei; Jr\n"):eval("t", { x = "li, wei; jr" }))
  end)

  it("in Windows-1252 gets a warning", function()
    assert.matches("Windows-1252", support.messages("key A = x", "A\nd\146Ar\231ay \171\233t\233\187\n")[1], 1, true)
  end)

  it("draws the line of the cell, below a line break", function()
    assert.equal("t.csv:3:4: row 2, column 'B': \"x\" is not a number\n  b\",x\n     ^",
      tostring(support.refusal("give b: number = B", 'A,B\r\n"a\r\nb",x\r\n')))
  end)

  for _, case in ipairs({
    { "a workbook", "PK\3\4\20\0\6\0", 1, "Save As" },
    { "an old workbook", "\208\207\17\224\161\177", 1, "workbook" },
    { "UTF-32", "\255\254\0\0A\0\0\0", 1, "UTF-32" },
    { "UTF-16 with no mark", "A\0\n\0", 1, "byte-order mark" },
    { "a NUL", "A\nb\0", 2, "NUL" },
    { "half a character of UTF-16", "\255\254A\0\n\0\61\216", 2, "not UTF-16" },
    { "Cyrillic", "A\nb\n\200\226\224\237\238\226\n", 3, "Western" },
    { "Polish", "A\nWroc\179aw\n", 2, "Western" },
    { "Mac Roman", "A\r\nM\159ller\n", 2, "Western" },
    { "two encodings", "A\nMüller\nM\252ller\n", 3, "though others are" },
    { "an empty file", "\n\n", 1, "empty" },
    { "a quote that is never closed", 'A,B\n1,2\n"x,1\ny,2\n', 3, "never closed" },
    { "one in the header", '"A,B\n', 1, "never closed" },
    { "a quote that the next cell's closes", 'A,B\n"x,1\n"y",2\n', 2, "closing quote" },
    { "a separator that is not in quotes", "A,B\nFI, SE,1\n", 2, "more cells than the header" },
    { "a title that is there twice", "A,a\n1,2\n", 1, "two columns" },
  }) do
    it("refuses " .. case[1], function()
      local err = support.refusal("key A = x", case[2])
      assert.same({ "t.csv", case[3] }, { err.file, err.line })
      assert.matches(case[4], err.message, 1, true)
    end)
  end

  it("says which titles there are, if it lacks one", function()
    assert.same({
      "3: t.csv has no column 'Contry'; did you mean 'Country'?", "4: t.csv has no column 'Sum'; row 2 has Id, Country",
    }, support.messages("key Contry = x\ngive s = Sum\ngive i = Id", "Title\nId,Country\n"))
    assert.matches("sep=|", support.refusal("key Country = x", "Id|Name|Country\n").message, 1, true)
  end)
end)

-- One sheet, as LibreOffice 7.4 has saved it in each locale, and in several encodings.
describe("a price list from LibreOffice", function()
  local ENTRIES = "\nkey SKU = sku\nwhen Quantity: integer = n\ngive price: number = Unit price (EUR)\n"
    .. "give discount: number = Discount\ngive weight: number = Weight\ngive since: date = Since\n"
    .. "give stocked: boolean = In stock"
  local NAMES = { "t", "price", "discount", "weight", "since", "stocked" }

  for locale, layout in pairs({
    ["en-US"] = "%m/%d/%y", ["en-GB"] = "%d/%m/%y", ["de-DE"] = "%d.%m.%y", ["de-CH"] = "%d.%m.%y",
    ["fr-FR"] = "%d/%m/%y", ["fi-FI"] = "%d.%m.%y", ["sv-SE"] = "%y-%m-%d", ["pl-PL"] = "%Y-%m-%d",
  }) do
    it("gives the same answers in " .. locale, function()
      local file = assert(io.open("spec/tables/saved/" .. locale .. ".csv", "rb"))
      local book = support.open("dates = " .. layout .. ENTRIES, file:read("*a"), FLOATS)
      file:close()
      assert.same({ t = "row 5", price = 0.29, discount = 0.055, weight = 0.012, since = "2026-03-04", stocked = true },
        book:eval(NAMES, { sku = "bolt m8", n = 100 }))
      assert.same(
        { t = "row 7", price = 1249.9, discount = 0.1, weight = 41.25, since = "2026-12-31", stocked = false },
        book:eval(NAMES, { sku = "TÜR, GROSS", n = 1 }))
      assert.equal(-12500, book:eval("price", { sku = "crédit", n = 1 }))
    end)
  end
end)

describe("a stream", function()
  local function read(text, piece_size, rate)
    local at, rows = 1, {}
    local stream = csv.stream(function()
      at = at + piece_size
      return at - piece_size <= #text and text:sub(at - piece_size, at - 1) or nil
    end, rate)
    repeat
      local cells, line, bad_line = stream:next()
      if cells then rows[#rows + 1] = line .. ":" .. table.concat(cells, "|") end
      if cells == false then rows[#rows + 1] = bad_line .. "!" .. line end
    until cells == nil
    return rows, stream
  end

  it("gives the same rows however the file is cut", function()
    local text = "a;b\r\n" .. ('"ü\r\n""€""";😀\r\n;\r\n'):rep(5000) .. "x;y"
    local western = text:gsub("😀", "!"):gsub("ü", "\252"):gsub("€", "\128")
    local files = { ["UTF-8"] = "\239\187\191" .. text, ["UTF-16"] = support.utf16(text), ["Windows-1252"] = western }
    for encoding, bytes in pairs(files) do
      for _, size in ipairs({ 1, 7, 4096, #bytes }) do
        local rows, stream = read(bytes, size)
        assert.same({ 5002, "1:a|b", "15002:x|y", ";", encoding },
          { #rows, rows[1], rows[5002], stream.delimiter, stream.encoding })
        local cells = 'ü\n"€"|' .. (bytes == western and "!" or "😀")
        for i = 2, 5001 do assert(rows[i] == 3 * i - 4 .. ":" .. cells, rows[i]) end
      end
    end
  end)

  it("starts at the row that has the known titles", function()
    local function rate(cells) return cells[1] == "Größe" and 1 or 0 end
    assert.same({ "2:Größe|b", "3:1,5|2" }, (read("Title, of, it\nGr\246\223e\tb\n1,5\t2\n", 100, rate)))
    assert.same({ "2:a|b" }, (read("\na,b\n", 100, rate)))
  end)

  it("goes on after a bad row", function()
    local rows = read('a,b\n"x"y,1\nü,2\n\252,3\n"z,4\n5,6\n', 3)
    for i, row in ipairs(rows) do rows[i] = row:gsub("!.*", "!") end
    assert.same({ "1:a|b", "2!", "3:ü|2", "4!", "5!", "6:5|6" }, rows)
    assert.matches("^3!this line is UTF%-8, but", read("a\n\252\nü\n", 3)[3])
  end)

  it("does not let a quote or a line swallow the memory", function()
    local rows = read('a,b\n"x,1\n' .. (("y"):rep(999) .. ",2\n"):rep(3000), 65536)
    assert.equal(3002, #rows)
    assert.matches("^2!this quote is never closed", rows[2])
    assert.matches("^2!the row is longer", read("a,b\n" .. ("y"):rep(5e6), 65536)[2])
    assert.matches("^2!the row has more than", read("a,b\n" .. (","):rep(20000), 65536)[2])
  end)

  it("refuses what is not text, once", function()
    assert.same({ "1!this is a workbook, not text; in the spreadsheet, choose Save As and then CSV UTF-8" },
      (read("PK\3\4\200\n\0\1\n\2", 4)))
    assert.same({ "1:a", "2:b", "3!this line is not UTF-16; save the file as UTF-8" },
      (read(support.utf16("a\nb\nc") .. "\0\220", 100)))
    assert.same({}, (read("", 1)))
  end)
end)
