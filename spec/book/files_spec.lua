-- The files that a book may read.
local expr = require("expr")
local shell = require("spec.support.shell")
local support = require("spec.book.support")

describe("a book's files", function()
  local function listing(name) return ('[list vips]\nfile = %s\n[define]\nvip = listed("ana", vips)\n'):format(name) end

  it("come from the option read, which is asked only for names below the folder", function()
    local asked = {}
    local function read(name)
      asked[#asked + 1] = name
      return "Ana"
    end
    assert.is_true(assert(expr.book(listing([["lists\a b.txt"]]), { read = read })):eval("vip"))
    for _, name in ipairs({ "../a", [[a\..\..\b]], "a/.. /b", "/etc/a", [[\\host\a]], "C:a", "a:stream", "nul.txt",
      "a\tb", "" }) do
      support.assert_refused(listing(name), 2, "cannot read", { read = read })
    end
    assert.same({ "lists/a b.txt" }, asked)
  end)

  it("say why they cannot be read", function()
    support.assert_refused(listing("a"), 2, "no option 'read'")
    support.assert_refused(listing("a"), 2, "'a': gone", { read = function() return nil, "gone" end })
    support.assert_refused(listing("a"), 2, "'a': broken", { read = function() error("broken", 0) end })
    support.assert_refused(listing("a"), 2, "gave a number", { read = function() return 1 end })
    assert.matches("^no/such.rules:1:1: cannot read the book: ", tostring(select(2, expr.load_book("no/such.rules"))))
  end)

  it("count toward one limit", function()
    local text = listing("a") .. "[list more]\nfile = b"
    local options = { read = function() return ("a"):rep(100) end, limits = { files = #text + 200 } }
    assert.is_not_nil(expr.book(text, options))
    options.limits.files = #text + 199
    support.assert_refused(text, 6, "limits.files", options)
  end)

  it("are followed through links only within the folder", function()
    local files = { ["in/lists/a.txt"] = "Ana", ["in-other/a.txt"] = "Ana" }
    local names = { "lists/a.txt", "near", "far", "door/a.txt", "pipe", "lists", "none" }
    for i, name in ipairs(names) do files["in/" .. i .. ".rules"] = listing(name) end
    shell.with_folder(files, function(folder)
      shell.run(("cd '%sin' && ln -s lists/a.txt near && ln -s ../in-other/a.txt far && ln -s ../in-other door "
        .. "&& mkfifo pipe && ln -s in ../alias"):format(folder))
      local outcomes = {}
      for i in ipairs(names) do
        local book, err = expr.load_book(folder .. "alias/" .. i .. ".rules")
        outcomes[i] = book and book:eval("vip") or err.message:match("leads out") or err.message:match("plain file")
          or err.line
      end
      assert.same({ true, true, "leads out", "leads out", "plain file", "plain file", 2 }, outcomes)
    end)
  end)

  it("are not read past the limit", function()
    assert.equal("limit", select(2, expr.load_book("/dev/zero")).kind)
  end)
end)
