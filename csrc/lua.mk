# What follows from LUA, the interpreter's name or path: its version, headers, library and Debian packages.

LUA ?= lua5.4

# One of lua5.1 to lua5.5, or luajit. The interpreter is asked only if its name does not tell, as it may not be installed.
KNOWN_LUAS := lua5.1 lua5.2 lua5.3 lua5.4 lua5.5 luajit
LUA_NAME := $(or $(filter $(KNOWN_LUAS),$(notdir $(LUA))), \
  $(shell $(LUA) -e 'print(jit and "luajit" or "lua" .. _VERSION:sub(5))' 2>/dev/null), \
  $(error LUA=$(LUA) does not run; name an interpreter, such as one of: $(KNOWN_LUAS)))
LUA_VERSION := $(patsubst lua%,%,$(subst luajit,lua5.1,$(LUA_NAME)))

ifeq ($(LUA_NAME),luajit)
  LUA_FOLDERS := luajit-2.1 luajit-2.0
  LUA_LIBS ?= -lluajit-5.1
  LUA_PACKAGES := luajit2 libluajit2-5.1-dev
else
  LUA_FOLDERS := $(LUA_NAME) lua$(subst .,,$(LUA_VERSION)) lua-$(LUA_VERSION)
  LUA_LIBS ?= -l$(LUA_NAME)
  LUA_PACKAGES := $(LUA_NAME) lib$(LUA_NAME)$(if $(filter 5.1,$(LUA_VERSION)),-0)-dev
endif

# The interpreter's own prefix comes first. A folder that does not name its version must prove it: a module built with
# another Lua's headers may load, and then crash.
LUA_PREFIXES := $(patsubst %/bin/,%,$(dir $(shell command -v $(firstword $(LUA))))) \
  $(foreach prefix,$(HOMEBREW_PREFIX),$(prefix)/opt/lua@$(LUA_VERSION) $(prefix)) /usr/local /usr
lua_headers_in = $(wildcard $(LUA_FOLDERS:%=$(1)/include/%/lua.h)) $(shell grep -lsE \
  'LUA_VERSION_NUM[[:space:]]+$(subst .,0,$(LUA_VERSION))|LUA_VERSION_MINOR_N[[:space:]]+$(LUA_VERSION:5.%=%)' \
  $(1)/include/lua.h $(1)/include/lua/lua.h)
ifeq ($(origin LUA_INCDIR),undefined)
  LUA_INCDIR := $(patsubst %/lua.h,%,$(firstword $(foreach prefix,$(LUA_PREFIXES),$(call lua_headers_in,$(prefix)))))
endif

# Debian has two LuaJITs, and installing one removes the other. Either will do.
ifneq ($(and $(filter luajit,$(LUA_NAME)),$(LUA_INCDIR),$(shell command -v $(firstword $(LUA)))),)
  LUA_PACKAGES :=
endif
