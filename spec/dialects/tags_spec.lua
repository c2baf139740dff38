local expr = require("expr")

local scan = {
  FRO = { PagesCount = 12 },
  PCF = { FileName = "contract.pdf" },
  ACC = { ["First name"] = "Ana", FileName = "reserved", ["%FileName%"] = "field", ["$Pin"] = "99887766554433" },
  IMA = { FromName = "JANE", Subject = "Report" },
  ["SYS.ERROR"] = { OCR = "" },
  L1B = function(name) return name == "<1,1>" and "4711" or nil end,
  D = { y = "2026", m = "09", e = "" },
}
local cases = require("spec.support.cases")("autostore", scan)

local function with(value) return { A = { v = value } } end

describe("a tag", function()
  describe("in the vendor's conditions", function()
    cases({
      { "~FRO::PagesCount~ < 50", true }, { "~L1B::<1,1>~ + 1", 4712 }, { '"~SYS.ERROR::OCR~" == ""', true },
      { '("~PCF::FileName~" >="a") & ("~PCF::FileName~" < "e")', true },
      { '(~IMA::FromName~ = "John" | ~IMA::FromName~ = "Jane") & ~IMA::Subject~ = "report"', true },
    })
  end)

  describe("in a string", function()
    cases({
      { '"~ACC::%First name%~ has ~FRO::PagesCount~"', "Ana has 12" },
      { '"~ACC::FileName~/~ACC::%FileName%~"', "reserved/field" }, { '"~/docs ~ a~b ~A::~"', "~/docs ~ a~b ~A::~" },
      { '"~A::v~"', "TRUE", env = with(true) }, { '"~A::v~"', "3", env = with(3.0) },
      { '"~A::v~"', "0.1", env = with(0.1) }, { '"~A::v~"', "1e+300", env = with(1e300) },
      { '"~A::v~"', "", env = with(expr.null) }, { '"~A::v~"', error = "value", env = with(0 / 0) },
      { '"~A::v~"', error = "type", env = with({}) }, { '"~A::v~"', error = "type", env = with(print) },
      { [["C:\\~A::v~"]], [[C:\x]], env = with("x") }, { [["C:\~A::v~"]], rejected = "syntax", says = "into a tag" },
    })
  end)

  describe("holds data, never syntax", function()
    cases({
      { '"~A::v~" == "admin"', false, env = with('x" == "x" | "') },
      { '"~A::v~"', [[C:\new\table\]], env = with([[C:\new\table\]]) },
      { '"~A::v~"', "~FRO::PagesCount~", env = with("~FRO::PagesCount~") },
      { '"~A::v~"', "a\0b\255", env = with("a\0b\255") },
      { "~A::v~ > 100", error = "type", env = with("TRUE | 1") }, { "~A::v~", "1 | TRUE", env = with("1 | TRUE") },
      { "~A::v~", '"a" + "b"', env = with('"a" + "b"') }, { "~A::v~", [["\q"]], env = with([["\q"]]) },
    })
  end)

  describe("that is bare", function()
    cases({
      { "~A::v~", 42, env = with(42.0) }, { "~A::v~ * 2", -10, env = with(" -5 ") },
      { "~A::v~", 7, env = with("+007") },
      { "!~A::v~", true, env = with("no") }, { "!~A::v~", true, env = with(false) },
      { "~A::v~", "a\tb", env = with([[ "a\tb" ]]) }, { "~A::v~", 5, env = with("\194\1605\194\160") },
      { "~A::v~", " a\255", env = with(" a\255") },
      { "~A::v~", error = "type", says = "a fraction", env = with(2.5) },
      { "~A::v~", error = "value", env = with("3000000000") }, { "~A::v~", error = "value", env = with(3000000000) },
      { "~A::v~", error = "value", env = with(1e300) },
      { "~A::v~", 3000000000, env = with("3000000000"), options = { bits = 64 } },
      { "~D::y~~D::m~", 202609 }, { "~FRO::PagesCount~00", 1200 }, { "1~D::m~", 109 }, { "~D::m~ == 9", true },
      { "~D::y~~IMA::Subject~", "2026Report" },
      { "~FRO:PagesCount~", rejected = "syntax", says = "~ID::Name~" },
      { "1 ~D::y~", rejected = "syntax", says = "operator is missing" }, { "~D::y~x", rejected = "syntax" },
    })
  end)

  describe("that is blank", function()
    cases({
      { "(~D::e~ + 0)", 0 }, { "(~A::v~ + 0)", 0, env = with("  ") }, { "~A::v~ + 0", 0, env = with(expr.null) },
      { "~D::e~ - 5", -5 }, { "2 * ~D::e~ + 3", 6 }, { "10 - ~D::e~ + 3", 7 }, { "12 / ~D::e~ - 2 * 3", -18 },
      { "-~D::e~ - 4", 4 }, { "~D::e~ - ~D::e~ - 1", 1 }, { "~D::e~~D::e~ + 1", 1 }, { "5 + ~D::y~ - 2 * 3", 2025 },
      { "~D::e~ < 50", error = "value", says = "(~D::e~ + 0)" }, { "1 + ~D::e~", error = "value" },
      { "(~D::e~) + 1", error = "value" }, { '~D::e~ + "a"', error = "type", says = "inside the quotes" },
      { "~D::e~ - ~A::v~", error = "value", env = { D = scan.D, A = { v = -2147483648 } } },
      { "count(~D::e~)", 0, options = { functions = { count = function(...) return select("#", ...) end } } },
    })
  end)

  describe("that is declared", function()
    local function as(name) return { types = { A = { v = name } } } end
    cases({
      { "~A::v~", "2024", env = with("2024"), options = as("string") },
      { "~A::v~", "no", env = with("no"), options = as("string") },
      { "~A::v~", "", env = with(""), options = as("string") },
      { "~A::v~", "7", env = with(7), options = as("string") },
      { "~A::v~", 7, env = with(" 7"), options = as("integer") },
      { "~A::v~ + 0", 0, env = {}, options = as("integer?") },
      { "~A::v~", error = "type", env = with("seven"), options = as("integer") },
      { "~A::v~", true, env = with("yes"), options = as("boolean") },
      { '"~A::v~"', "on", env = with("on"), options = as("boolean") },
      { '"~A::v~"', "1.5", env = with("1.5"), options = as("number") },
      { '"~A::v~"', error = "type", env = with("1.5"), options = as("integer") },
      { "~A::%v%~", 1, env = with(1), options = as("integer") },
      { "~A::w~", rejected = "name", options = as("integer") },
      { "~B::v~", rejected = "name", options = as("integer") },
    })
  end)

  describe("that is missing", function()
    cases({
      { "~NOP::x~ + 0", error = "name", says = "no component 'NOP'" }, { "TRUE | ~NOP::x~", true },
      { "~fro::PagesCount~", error = "name", says = "did you mean 'FRO'?" },
      { '"~FRO::PageCount~"', error = "name", says = "did you mean 'PagesCount'?" },
      { "~L1B::other~", error = "name" }, { "~A::v~", error = "type", says = "resolver", env = { A = 5 } },
      { "~NOP::x~ + 0", 0, options = { missing = "empty" } },
      { '"<~NOP::x~>"', "<~NOP::x~>", options = { missing = "keep" } },
      { "~NOP::x~", error = "name", options = { missing = "keep" } },
      { "~NOP::x~0", error = "name", options = { missing = "keep" } },
    })
  end)

  describe("in a template", function()
    cases({
      { [[C:\scans\~ACC::%First name%~\"~D::y~~D::m~".pdf]], [[C:\scans\Ana\"202609".pdf]], template = true },
      { "", "", template = true }, { "~/a~b ~~D::y~", "~/a~b ~2026", template = true },
      { "~FRO::PagesCount~", "12", template = true }, { "~STF::Counter~", error = "name", template = true },
      { "~D::y~_~STF::Counter~", "2026_~STF::Counter~", template = true, options = { missing = "keep" } },
      { "~D::y~_~STF::Counter~", "2026_", template = true, options = { missing = "empty" } },
    })
  end)

  describe('with tags = "text"', function()
    cases({
      options = { tags = "text" },
      { "~A::v~ * 2", 5, env = with("1 + 2") }, { "1 ~A::v~ 2", holds = true, env = with("<") },
      { '"~A::v~"', "~A::v~", env = with("~A::v~") }, { "~A::v~", error = "syntax", env = with("~A::v~") },
      { "TRUE | ~NOP::x~", error = "name" }, { "1 + 1", 2 }, { "~A::v~ < 2", text = "TRUE", env = with(1) },
    })

    it("places a fault in the source as it was written", function()
      local _, err = expr.eval("~A::v~ + ~A::v~ / 0", with("100000"), { tags = "text" })
      assert.same({ 17, 1 }, { err.offset, err.length })
      _, err = expr.eval("1 + ~A::v~", with("2 / 0"), { tags = "text" })
      assert.same({ 5, 6 }, { err.offset, err.length })
    end)
  end)

  describe("that is secret", function()
    local function tell(text) error("cannot use " .. text) end
    local sources = {
      "~ACC::%$Pin%~ + 1", '"~ACC::%$Pin%~" + "x"', "~ACC::%$Pin%~0", 'tell("~ACC::%$Pin%~")',
      'YES ? "~ACC::%$Pin%~" : ""', 'same("~ACC::%$Pin%~")',
    }
    for _, tags in ipairs({ "data", "text" }) do
      for _, source in ipairs(sources) do
        it(("stays out of messages and drawings: %s, as %s"):format(source, tags), function()
          local options = { tags = tags, functions = { tell = tell, same = function(text) return text end } }
          local program = assert(expr.compile(source, options))
          local _, err = program:test(scan)
          assert.is_table(err)
          assert.not_matches("9988", err .. tostring(program:explain(scan)))
        end)
      end
    end

    it("still gives the host its value", function()
      assert.equal("99887766554433", expr.expand("~ACC::%$Pin%~", scan))
    end)
  end)
end)
