-- Runs before the specs. SPEC_LOCALE names a C locale to run them in.
local locale = os.getenv("SPEC_LOCALE")
if locale then assert(os.setlocale(locale), "the locale " .. locale .. " is not installed") end
