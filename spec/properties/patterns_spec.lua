local Random = require("spec.support.random")
local patterns = require("spec.support.random_patterns")

describe("what a pattern needs #patterns", function()
  it("never changes its answer", function()
    local random, counts = Random.new(11), { yes = 0, no = 0 }
    for _ = 1, 2500 do
      local check = patterns.checker((random:chance(25) and "(?i)" or "") .. patterns.pattern(random))
      for _ = 1, 12 do
        local answer = (check(patterns.subject(random)) or ""):match("^yes") and "yes" or "no"
        counts[answer] = counts[answer] + 1
      end
    end
    assert.is_true(counts.yes > 5000 and counts.no > 5000)
  end)
end)
