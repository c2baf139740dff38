rockspec_format = "3.0"
package = "expr"
version = "0.2.0-1"

-- The project has no public address. `luarocks make` builds the checkout that it is run in, and needs none.
source = { url = "git+file://." }

description = {
  summary = "Evaluates other people's conditions, formulas and templates, without load",
  detailed = [[
One typed, bounded engine for five expression languages: AutoStore with its RRT tags, Neon, Micromine, Gambas and ITP.
It needs utf8proc. Neon is built where Intel's decimal floating-point library is installed, and
the library's patterns where PCRE2 is.]],
  license = "MIT",
}

dependencies = { "lua >= 5.1, < 5.6" }

external_dependencies = { UTF8PROC = { header = "utf8proc.h", library = "utf8proc" } }

build = {
  type = "make",
  variables = {
    BUILD = "build/rock",
    CFLAGS = "$(CFLAGS)",
    CPPFLAGS = "-I$(UTF8PROC_INCDIR)",
    LDFLAGS = "-L$(UTF8PROC_LIBDIR) -Wl,-rpath,$(UTF8PROC_LIBDIR)",
    LIBFLAG = "$(LIBFLAG)",
    LUA = "$(LUA)",
    LUA_INCDIR = "$(LUA_INCDIR)",
  },
  install_target = "install-module",
  install_variables = { LIBDIR = "$(LIBDIR)", LUADIR = "$(LUADIR)" },
  install = { bin = { ["lua-expr"] = "lua/lua-expr" } },
  copy_directories = { "docs" },
}
