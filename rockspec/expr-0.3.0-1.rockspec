rockspec_format = "3.0"
package = "expr"
version = "0.3.0-1"

-- The project has no public address. `luarocks make` builds the checkout that it is run in, and needs none.
source = { url = "git+file://." }

description = {
  summary = "Evaluates conditions, formulas and templates that other people wrote, without load",
  detailed = [[
Typed, bounded and fast, with errors that point at the cause. It speaks five real languages: AutoStore, Neon, Micromine,
Gambas and ITP. Rule books keep named values, decisions, tables and their tests in one file, which the command tests and
replays, and serves to editors. A library adds functions for text, patterns, amounts, time, versions and the web.
It needs utf8proc. Neon also needs mpdecimal or Intel's decimal library, and patterns need PCRE2. The rest builds
without them, and the build's last lines say what was left out.]],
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
