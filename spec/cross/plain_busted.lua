-- Starts busted without the two C modules that it uses only for its clock and its colours.
package.loaded.system = { gettime = os.time, monotime = os.clock }
package.loaded.term = { isatty = function() return false end }
require("busted.runner")({ standalone = false, output = "plainTerminal" })
