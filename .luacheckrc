std = "lua54"
max_line_length = 120
exclude_files = { "build" }
include_files = { "**/*.lua", "lua/lua-expr", "rockspec/*.rockspec", ".luacheckrc", ".busted" }
files["spec/**/*.lua"] = { std = "+busted" }
