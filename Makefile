# make            builds the module into build/
# make LUA=luajit the same for another Lua (lua5.1 to lua5.5), into build/luajit/; every target takes it
# make demo       installs any missing Debian package, builds, and routes some scanned documents
# make test       the same, and then runs the specs; INSTALL_PACKAGES=no installs nothing
# make install    honours PREFIX and DESTDIR
# make bench      and the other development targets are in spec/checks.mk

include csrc/lua.mk

NEON ?= auto
PATTERNS ?= auto
BUILD ?= build$(if $(filter-out lua5.4,$(LUA_NAME)),/$(LUA_NAME))
CFLAGS ?= -O2 -g
LIBFLAG ?= -shared
DECIMAL_LIBS ?= -lbidgcc000
PATTERN_LIBS ?= -lpcre2-8
INSTALL_PACKAGES ?= yes

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LUADIR ?= $(PREFIX)/share/lua/$(LUA_VERSION)
LIBDIR ?= $(PREFIX)/lib/lua/$(LUA_VERSION)

ifeq ($(NEON),auto)
  WITH_NEON := $(shell echo 'int main(void) { return 0; }' | $(CC) $(CPPFLAGS) -include bid_conf.h -x c - -o /dev/null \
    $(LDFLAGS) $(DECIMAL_LIBS) 2>/dev/null && echo yes || echo no)
else ifneq ($(filter yes no,$(NEON)),)
  WITH_NEON := $(NEON)
else
  $(error NEON must be auto, yes or no)
endif

ifeq ($(PATTERNS),auto)
  WITH_PATTERNS := $(shell echo 'int main(void) { return 0; }' | $(CC) $(CPPFLAGS) -DPCRE2_CODE_UNIT_WIDTH=8 -include pcre2.h \
    -x c - -o /dev/null $(LDFLAGS) $(PATTERN_LIBS) 2>/dev/null && echo yes || echo no)
else ifneq ($(filter yes no,$(PATTERNS)),)
  WITH_PATTERNS := $(PATTERNS)
else
  $(error PATTERNS must be auto, yes or no)
endif

SOURCES := $(wildcard csrc/*/*.c csrc/*/*/*.c)
LIBS := -lutf8proc -lm
OWN_FLAGS := -std=c11 -Wall -Wextra -Icsrc $(addprefix -I,$(LUA_INCDIR))
ifeq ($(WITH_NEON),yes)
  OWN_FLAGS += -DEXPR_WITH_NEON
  LIBS := $(DECIMAL_LIBS) $(LIBS)
else
  SOURCES := $(filter-out csrc/dialects/neon/% csrc/value/decimal%,$(SOURCES))
endif
ifeq ($(WITH_PATTERNS),yes)
  OWN_FLAGS += -DEXPR_WITH_PATTERNS
  LIBS := $(PATTERN_LIBS) $(LIBS)
else
  SOURCES := $(filter-out csrc/library/pattern_%,$(SOURCES))
endif

OBJECTS := $(SOURCES:csrc/%.c=$(BUILD)/objects/%.o)
MODULE := $(BUILD)/expr/core.so
# A short rule is mostly calls into Lua, and -fno-plt saves a jump on each.
COMPILE := $(CC) $(OWN_FLAGS) -fPIC -fvisibility=hidden -fno-plt $(CPPFLAGS) $(CFLAGS)
RUN_LUA := LUA_PATH='lua/?.lua;lua/?/init.lua;;' LUA_CPATH='$(BUILD)/?.so;;' $(LUA)

BUILD_PACKAGES := gcc libc6-dev $(LUA_PACKAGES) libutf8proc-dev $(if $(filter no,$(NEON)),,libintelrdfpmath-dev) \
  $(if $(filter no,$(PATTERNS)),,libpcre2-dev)
TEST_PACKAGES := $(BUILD_PACKAGES) lua-busted
need = @INSTALL_PACKAGES=$(INSTALL_PACKAGES) sh .ci/need-packages $(1)

.PHONY: all static demo run-demo test install install-module uninstall clean FORCE
all: $(MODULE)

# The file changes only when the settings do, and everything is then built again.
$(BUILD)/settings: FORCE
	@mkdir -p $(@D)
	@echo '$(COMPILE) $(LDFLAGS) $(LIBS)' | cmp -s - $@ || { echo '$(COMPILE) $(LDFLAGS) $(LIBS)' > $@; \
	  echo "NEON=$(NEON): building $(if $(filter yes,$(WITH_NEON)),with Neon,without Neon; it needs libintelrdfpmath-dev)"; \
	  echo "PATTERNS=$(PATTERNS): building $(if $(filter yes,$(WITH_PATTERNS)),with patterns,without patterns; they need libpcre2-dev)"; }

$(BUILD)/objects/%.o: csrc/%.c $(BUILD)/settings
	@mkdir -p $(@D)
	@echo "  compile $<"
	@$(COMPILE) -MMD -MP -c $< -o $@

# --exclude-libs hides the decimal library's symbols, so that luaopen_expr_core is the only one.
$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	@echo "  link    $@"
	@$(CC) $(LIBFLAG) $(CFLAGS) $^ -o $@ -Wl,--exclude-libs,ALL $(LDFLAGS) $(LIBS)

# For a host that links the module in: the core as one object, in which every other symbol is local.
static: $(BUILD)/libexpr.a
$(BUILD)/libexpr.a: $(OBJECTS)
	@echo "  link    $@"
	@$(LD) -r $^ -o $(BUILD)/expr.o
	@objcopy --localize-hidden $(BUILD)/expr.o
	@$(AR) rcs $@ $(BUILD)/expr.o

# Each runs make again, which then sees what has just been installed.
demo:
	$(call need,$(BUILD_PACKAGES))
	@$(MAKE) --no-print-directory run-demo

test:
	$(call need,$(TEST_PACKAGES))
	@$(MAKE) --no-print-directory specs

run-demo: $(MODULE)
	@$(RUN_LUA) docs/examples/route_scans.lua docs/examples/scan_config.lua

install-module: $(MODULE)
	install -d '$(DESTDIR)$(LIBDIR)/expr' '$(DESTDIR)$(LUADIR)/expr/cli'
	install -m 755 $(MODULE) '$(DESTDIR)$(LIBDIR)/expr'
	install -m 644 lua/expr/*.lua '$(DESTDIR)$(LUADIR)/expr'
	install -m 644 lua/expr/cli/*.lua '$(DESTDIR)$(LUADIR)/expr/cli'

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
-include spec/servers.mk
-include $(OBJECTS:.o=.d)
