# make            builds the module into build/
# make LUA=luajit the same for another Lua (lua5.1 to lua5.5), into build/luajit/; every target takes it
# make demo       installs any missing Debian package, builds, and tests and replays a book that routes scans
# make test       the same, and then runs the specs; INSTALL_PACKAGES=no installs nothing
# make install    honours PREFIX and DESTDIR
# make bench      and the other development targets are in spec/checks.mk

CFLAGS ?= -O2 -g
include csrc/machine.mk
include csrc/lua.mk

BUILD ?= build$(if $(filter-out lua5.4,$(LUA_NAME)),/$(LUA_NAME))
INSTALL_PACKAGES ?= yes

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/$(LUA_VERSION)
LIBDIR ?= $(PREFIX)/lib/lua/$(LUA_VERSION)

SOURCES := $(wildcard csrc/*/*.c csrc/*/*/*.c)
LIBS := $(UTF8PROC_LIBS) -lm
OWN_FLAGS := -std=c11 -Wall -Wextra -Icsrc $(addprefix -I,$(LUA_INCDIR)) $(MACHINE_FLAGS)
ifeq ($(WITH_NEON),yes)
  OWN_FLAGS += -DEXPR_WITH_NEON
  LIBS := $(if $(filter intel,$(DECIMAL_LIBRARY)),$(DECIMAL_LIBS),$(MPDECIMAL_LIBS)) $(LIBS)
  SOURCES := $(filter-out $(patsubst %,csrc/operations/decimal128/%.c,$(filter-out $(DECIMAL_LIBRARY),intel mpdecimal)),$(SOURCES))
else
  SOURCES := $(filter-out csrc/dialects/neon/% csrc/operations/decimal%,$(SOURCES))
endif
ifeq ($(WITH_PATTERNS),yes)
  OWN_FLAGS += -DEXPR_WITH_PATTERNS
  LIBS := $(PATTERN_LIBS) $(LIBS)
else
  SOURCES := $(filter-out csrc/patterns/pcre%,$(SOURCES))
endif

OBJECTS := $(SOURCES:csrc/%.c=$(BUILD)/objects/%.o)
MODULE := $(BUILD)/expr/core.$(MODULE_SUFFIX)
# A short rule is mostly calls into Lua, and -fno-plt saves a jump on each.
# A Lua that is built as C++ raises an error as an exception, which needs -fexceptions to pass through our functions.
# Vectorising would undo value_copy, which moves a word at a time on purpose.
COMPILE := $(CC) $(OWN_FLAGS) -fPIC -fvisibility=hidden -fno-plt -fexceptions -fno-tree-slp-vectorize \
  $(CPPFLAGS) $(CFLAGS)
RUN_LUA := LUA_PATH='lua/?.lua;lua/?/init.lua;;' LUA_CPATH='$(BUILD)/?.so;;' $(LUA)

BUILD_PACKAGES := gcc libc6-dev $(LUA_PACKAGES) libutf8proc-dev $(if $(filter no,$(NEON)),,libintelrdfpmath-dev) \
  $(if $(filter no,$(PATTERNS)),,libpcre2-dev)
TEST_PACKAGES := $(BUILD_PACKAGES) lua-busted lua-cjson tzdata
need = @INSTALL_PACKAGES=$(INSTALL_PACKAGES) sh .ci/need-packages $(1)

# What the module has, what it lacks, and how to get that.
packages = Install $(1) (Debian), $(2) (Alpine), $(3) (Fedora) or $(4) (Homebrew), and build again
GET_DECIMALS := $(call packages,libintelrdfpmath-dev,mpdecimal-dev,mpdecimal-devel,mpdecimal)
GET_PATTERNS := $(call packages,libpcre2-dev,pcre2-dev,pcre2-devel,pcre2)
without = expr is built WITHOUT $(2), $(if $(filter no,$($(1))),as $(1)=no asks.,since $(3). $(4).)
REPORT = echo "NEON=$(NEON): $(if $(DECIMAL_LIBRARY),expr is built with Neon (DECIMALS=$(DECIMAL_LIBRARY)),$\
  $(call without,NEON,the Neon dialect,$(NEON_OBSTACLE),$(GET_DECIMALS)))"; \
  echo "PATTERNS=$(PATTERNS): $(if $(filter yes,$(WITH_PATTERNS)),expr is built with patterns,$\
  $(call without,PATTERNS,the functions for patterns,they need PCRE2 10.32 or later,$(GET_PATTERNS)))"

.PHONY: all static demo run-demo test install install-module uninstall clean FORCE
all: $(MODULE)

# The file changes only when the settings do, and everything is then built again.
$(BUILD)/settings: FORCE
	$(if $(filter yesno,$(NEON)$(WITH_NEON)),$(error NEON=yes, but $(NEON_OBSTACLE). $(GET_DECIMALS)))
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(LDFLAGS) $(LIBS)' | cmp -s - $@ || { echo '$(COMPILE) $(LDFLAGS) $(LIBS)' > $@; $(REPORT); }

$(BUILD)/objects/%.o: csrc/%.c $(BUILD)/settings
	@mkdir -p $(@D)
	@echo "  compile $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	@echo "  link    $@"
	@$(CC) $(LIBFLAG) $(CFLAGS) $^ -o $@ $(ONE_EXPORT) $(LDFLAGS) $(LIBS) $(MODULE_LIBS)

# For a host that links the module in: the core as one object, in which every other symbol is local.
static: $(BUILD)/libexpr.a
$(BUILD)/libexpr.a: $(OBJECTS)
	@echo "  link    $@"
	@$(CC) $(TARGET_FLAGS) -r -nostdlib $^ -o $(BUILD)/expr.o
	@$(LOCALISE) $(BUILD)/expr.o
	@$(AR) rcs $@ $(BUILD)/expr.o

# Each runs make again, which then sees what has just been installed.
demo:
	$(call need,$(BUILD_PACKAGES))
	@$(MAKE) --no-print-directory run-demo

test:
	$(call need,$(TEST_PACKAGES))
	@$(MAKE) --no-print-directory specs

run-demo: $(MODULE)
	@$(RUN_LUA) lua/lua-expr --book docs/examples/scans.rules --test
	@$(RUN_LUA) docs/examples/route_scans.lua
	@$(RUN_LUA) lua/lua-expr --book docs/examples/scans.rules route to --rows docs/examples/scans.csv

install-module: $(MODULE)
	install -d '$(DESTDIR)$(LIBDIR)/expr'
	install -m 755 $(MODULE) '$(DESTDIR)$(LIBDIR)/expr'
	for folder in lua/expr lua/expr/*/; do install -d '$(DESTDIR)$(LUADIR)/'$${folder#lua/} && \
	  install -m 644 $$folder/*.lua '$(DESTDIR)$(LUADIR)/'$${folder#lua/} || exit; done
	@$(REPORT)

# The installed command finds the module even where Lua would not look.
install: install-module
	install -d '$(DESTDIR)$(BINDIR)'
	{ echo '#!/usr/bin/env $(LUA)'; \
	  echo 'package.path = "$(LUADIR)/?.lua;$(LUADIR)/?/init.lua;" .. package.path'; \
	  echo 'package.cpath = "$(LIBDIR)/?.so;" .. package.cpath'; \
	  sed 1d lua/lua-expr; } > '$(DESTDIR)$(BINDIR)/lua-expr'
	chmod 755 '$(DESTDIR)$(BINDIR)/lua-expr'

uninstall:
	rm -rf '$(DESTDIR)$(LIBDIR)/expr' '$(DESTDIR)$(LUADIR)/expr' '$(DESTDIR)$(BINDIR)/lua-expr'

clean:
	rm -rf $(BUILD)

include spec/checks.mk
include spec/cross/cross.mk
-include spec/servers.mk
-include $(OBJECTS:.o=.d)
