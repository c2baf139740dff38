local cases = require("spec.support.cases")("gambas")
local each_dialect = require("spec.support.each_dialect")
local expr = require("expr")

local function call(...) return ('in_network("%s")'):format(table.concat({ ... }, '", "')) end

describe("the library's in_network", function()
  local list = {
    options = { library = true },
    { call("10.1.2.3", "192.168.0.0/16", "::/0", "10.0.0.0/8", "11.0.0.0/8"), true },
    { call("10.1.2.3", "10.0.0.0/8", "10.0.0/8"), error = "value", says = '"10.0.0/8" is not a network' },
    { call("010.1.2.3", "10.0.0.0/8"), error = "value", says = "leading zero" },
    { call("::ffff:10.01.2.3", "10.0.0.0/8"), error = "value", says = "leading zero" },
    { call("10.1.2.3", "10.00.0.0/8"), error = "value", says = "leading zero" },
    { call("10.1.2.3"), error = true, says = "argument" },
    { 'in_network(1, "::/0")', error = "type" },
    { 'in_network(a, "::/0")', error = "value", env = { a = "::1\0" } },
  }
  for _, row in ipairs({
    { "172.16.0.0", "172.16.0.0/12", true }, { "172.31.255.255", "172.16.0.0/12", true },
    { "172.15.255.255", "172.16.0.0/12", false }, { "172.32.0.0", "172.16.0.0/12", false },
    { "255.255.255.255", "0.0.0.0/0", true }, { "10.0.0.1", "10.9.9.9/8", true },
    { "10.0.0.1", "10.0.0.1", true }, { "10.0.0.0", "10.0.0.1", false },
    { "2001:DB8::1", "2001:db8:0:0:0:0:0:0001", true }, { "::", "::/128", true }, { "::2", "::/127", false },
    { "febf:ffff::", "fe80::/10", true }, { "fec0::", "fe80::/10", false },
    { "1:2:3:4:5:6:7::", "1:2:3:4:5:6:0.7.0.0", true },
    { "::ffff:10.1.2.3", "10.0.0.0/8", true }, { "::FFFF:a01:203", "10.1.2.3", true },
    { "10.1.2.3", "::ffff:10.0.0.0/104", true }, { "10.1.2.3", "::ffff:0:0/96", true },
    { "10.1.2.3", "::fffe:0:0/95", false }, { "::fffe:0:1", "::fffe:0:0/95", true },
    { "10.1.2.3", "::/0", false }, { "::ffff:10.1.2.3", "::/0", false }, { "::10.1.2.3", "0.0.0.0/0", false },
    { "ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255", "ffff:ffff:ffff:ffff:ffff:ffff:255.255.255.255/128", true },
  }) do
    list[#list + 1] = { call(row[1], row[2]), row[3] }
  end
  for _, address in ipairs({
    "", "1.2.3", "1.2.3.4.5", "1.2.3.256", "1..2.3", " 1.2.3.4", "1.2.3.4:80", "1.2.3.4/32", "0x1.2.3.4", ":", ":::",
    ":1::", "1::2:", "1::2::3", "12345::", "g::", "1:2:3:4:5:6:7", "1:2:3:4:5:6:7:8:9", "1:2:3:4::5:6:7:8", "[::1]",
    "fe80::1%eth0", "1.2.3.4::", "::1.2.3.4:5", "1:2:3:4:5:6:7:1.2.3.4", "18446744073709551617.0.0.0",
  }) do
    list[#list + 1] = { call(address, "::/0"), error = "value", says = ('"%s" is not an IP address'):format(address) }
  end
  for _, network in ipairs({ "1.0.0.0/33", "::/129", "::/", "::/-1", "::/08", "::/8/8", "1.0.0.0/255.0.0.0" }) do
    list[#list + 1] = { call("::1", network), error = "value", says = "after the slash" }
  end
  cases(list)

  each_dialect("gives a condition", function(dialect)
    local program = assert(expr.compile(call("10.1.2.3", "::1", "10.0.0.0/8"), { dialect = dialect, library = true }))
    assert.is_true(program:test({}))
  end)

  it("refuses long text without paying for its length", function()
    local options = { dialect = "gambas", library = true, limits = { steps = 30 } }
    for _, source in ipairs({ 'in_network(s, "::/0")', 'in_network("::", s)' }) do
      assert.equal("value", select(2, expr.eval(source, { s = ("1"):rep(100000) }, options)).kind)
    end
  end)
end)
