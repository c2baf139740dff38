-- Only what Lua 5.1 to 5.4 and LuaJIT all have. A file that makes up for their differences says `std max` itself.
std = "min"
max_line_length = 120
exclude_files = { "build" }
include_files = { "**/*.lua", "lua/lua-expr", "rockspec/*.rockspec", ".luacheckrc", ".busted" }
files["spec/**/*.lua"] = { std = "+busted" }
