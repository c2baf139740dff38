local cases = require("spec.support.cases")

local LIBRARY = { library = true }

describe("the library's amounts", function()
  cases("autostore")({
    options = LIBRARY,
    { 'units("1.250,50 €", 2)', 125050 },
    { 'units("$1,250.50", 2)', 125050 },
    { 'units("12,34,567.5 INR", 0)', 1234568 },
    { 'units("(12.5)", 2) + units("3-", 0)', -1253 },
    { 'units("0.125", 2) * 100 + units("-0.125", 2)', 1287 },
    { 'units("1,250", 2)', error = "value", says = '"1,250" is ambiguous' },
    { 'units("1,250", 2, ".") + units("1,250", 2, ",")', 125125 },
    { 'units("1,250", 2, ";")', error = "value", says = "decimal mark" },
    { "units(7, 2) + units(1250, -2)", 713 },
    { 'units("30000000", 2)', error = "value", says = "32-bit" },
    { 'units("30000000", 2) > 0', true, options = { bits = 64 } },
    { 'units("1", 2000000000)', error = "value" },
    { 'number("1 250 000") + number("12.00") + number(3)', 1250015 },
    { 'number("2.5")', error = "value", says = "units" },
    { 'number("12,34,5")', error = "value", says = "is_number" },
    { 'is_number("l.25O") | is_number("") | is_number("1,250")', false },
    { 'is_number("2.5") & is_number("1,250", ",") & is_number(1)', true },
    { "round(1250, -2) + round(-1250, -2) + round(7, 2)", 7 },
    { "min(3, 1, 2) + max(3, 4) + abs(-5) + min(1)", 11 },
    { "abs(-2147483647 - 1)", error = "value" },
    { 'min("a", "b")', error = "type" },
  })
  cases("gambas")({
    options = LIBRARY,
    { 'number("1,5") + number("2")', 3.5 },
    { 'units("30000000", 2) + units(1.005, 2)', text = "3000000101" },
  })
  cases("micromine")({
    options = LIBRARY,
    { 'number("1.250,5") + units("0,07", 2)', 1257.5 },
    { "number(NIL)", null = true },
  })
end)

describe("the library's amounts, exactly #neon", function()
  cases("neon")({
    options = LIBRARY,
    { 'number("EUR 1\'250.10") + 0.2', text = "1250.3" },
    { 'number("12345678901234567890.123456789")', text = "12345678901234567890.123456789" },
    { "[round(0.125, 2), round(-2.5, 0), abs(-0.5), max(1, 1.5)]", text = "[0.13, -3, 0.5, 1.5]" },
    { "round(1, 0.5)", error = "value", says = "whole" },
    { "number(NIL)", rejected = "type" },
  })
end)

describe("words beside an amount", function()
  local SCALED = "thousands or millions"
  cases("autostore")({
    options = LIBRARY,
    { 'units("10 MIO", 2)', error = "value", says = SCALED },
    { 'units("TSD 1,250", 2)', error = "value", says = SCALED },
    { 'units("10 Mio. EUR", 2)', error = "value", says = SCALED },
    { 'units("$5k", 2)', error = "value", says = SCALED },
    { 'is_number("5 MIL") | is_number("2 MRD") | is_number("5 M€") | is_number("T€ 5") | is_number("5 M$")',
      false },
    { 'number("B$10") + number("10 MDL") + number("10 US$") + number("TND 10") + number("10 R$")', 50 },
    { 'units("1 250,00 kr", 2, ",")', error = "value", says = 'replace(text, "kr", "")' },
    { 'units("-kr. 100", 2)', error = "value", says = 'replace(text, "kr.", "")' },
    { 'units("100 zł", 2)', error = "value", says = 'replace(text, "zł", "")' },
    { 'units("1250.00 eur", 2)', error = "value", says = "upper(text)" },
    { 'units("1 or 2", 2)', error = "value", says = "is not an amount; test it" },
    { 'units("none", 2)', error = "value", says = "is not an amount; test it" },
    { 'units("", 2)', error = "value", says = "is not an amount; test it" },
  })
end)

describe("the forms of an amount", function()
  local list = { options = LIBRARY }
  for text, cents in pairs({
    ["EUR-12"] = -1200, ["12-CHF"] = -1200, ["ABC -12"] = -1200, ["US$-12"] = -1200, ["1.5E+1"] = 1500,
    ["1,25e-1"] = 13,
    ["-2E+3 EUR"] = -200000, ["1.234,-"] = 123400, ["12.-"] = 1200, ["480:-"] = 48000, ["CHF 1'250.–"] = 125000,
    ["-12,-- €"] = -1200, ["1.250.-"] = 125000,
  }) do
    list[#list + 1] = { ('units("%s", 2)'):format(text), cents }
  end
  for _, text in ipairs({ "INV-2031", "2031-INV", "INV–2031", "12E3", "1,234.5E+1", "E+1", "1,250,-", "12.50,-",
    ",-" }) do
    list[#list + 1] = { ('is_number("%s")'):format(text), false }
  end
  list[#list + 1] = { 'units("64.20 CR", 2)', error = "value", says = 'marks a credit, which is a sign' }
  list[#list + 1] = { 'units("$64.20 Dr.", 2)', error = "value", says = 'replace(text, "Dr.", "-")' }
  cases("autostore")(list)
end)

describe("an amount that is written", function()
  cases("gambas")({
    options = LIBRARY,
    { 'format_number(-1234.5, 2) & " " & format_number(-0.001, 2) & " " & format_number(1.005, 2)',
      "-1234.50 0.00 1.01" },
    { 'format_number(999999.5, 0, "1 234,5") & "/" & format_number(0.05, 3, "1,5")', "1 000 000/0,050" },
    { 'format_number(123456789, 1, "12,34,567.8") & "/" & format_number(1250, -2, "1’234")',
      "12,34,56,789.0/1’300" },
    { 'format_units(-5, 2) & " " & format_units(0, 2) & " " & format_units(123456, 0, "1,234.5")',
      "-0.05 0.00 123,456" },
    { "format_units(1.5, 2)", error = "value", says = "whole" },
    { 'format_number(1, 2, "1,234")', error = "value", says = "no decimal mark" },
    { 'format_number(1, 2, "#,##0.00")', error = "value", says = "sample" },
    { 'format_number(1, 2, "1.234.5")', error = "value", says = "sample" },
    { "format_number(1, 1e9)", error = "value", says = "places" },
  })
end)
